package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

var (
	black = rgb(0x000000)
	white = rgb(0xffffff)
	grey  = rgb(0x666666)
	faint = rgb(0xc4c4c4)

	// palette is Okabe and Ito's, for readers with any common colour blindness.
	// Yellow is left out, as too pale for a line. Four dark colours of Paul Tol's follow.
	palette = []color.RGBA{
		rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9), black,
		rgb(0x882255), rgb(0x999933), rgb(0x332288), rgb(0x117733),
	}

	// dashes tell series apart without colour. Their number is prime to that
	// of the palette, so the first 66 pairs are distinct.
	dashes = [][]vg.Length{nil, {6, 2}, {1.4, 1.6}, {6, 1.6, 1.4, 1.6}, {3, 2}, {10, 2, 3, 2}}

	hairline = draw.LineStyle{Color: black, Width: 0.6}
)

func hue(i int) color.RGBA { return palette[i%len(palette)] }

// series returns the style of the i-th of several lines.
func series(i int) draw.LineStyle {
	return draw.LineStyle{Color: hue(i), Width: 1.3, Dashes: dashes[i%len(dashes)]}
}

// A shape is the symbol of a mark.
type shape uint8

const (
	noShape shape = iota
	disc
	ring
	halfDisc
	diamond
	square
	triangle
	cross
)

// markRadius is about the half width of every shape.
const markRadius vg.Length = 3.2

// draw draws s around a point. A nil colour is black.
func (s shape) draw(c draw.Canvas, at vg.Point, ink color.Color) {
	if ink == nil {
		ink = black
	}
	outlined := func(p vg.Path, fill color.Color) {
		c.SetColor(fill)
		c.Fill(p)
		c.SetLineStyle(draw.LineStyle{Color: ink, Width: 0.9})
		c.Stroke(p)
	}
	const r = markRadius
	switch s {
	case disc:
		outlined(polygon(at, r, 24, 0), ink)
	case ring:
		outlined(polygon(at, r, 24, 0), white)
	case halfDisc:
		p := polygon(at, r, 24, math.Pi/2)
		outlined(p, white)
		c.Fill(append(p[:13:13], vg.PathComp{Type: vg.CloseComp}))
	case diamond:
		outlined(polygon(at, 1.2*r, 4, 0), white)
	case square:
		outlined(polygon(at, 0.8*r, 4, math.Pi/4), ink)
	case triangle:
		outlined(polygon(at, r, 3, math.Pi/2), ink)
	case cross:
		const d = 0.75 * r
		style := draw.LineStyle{Color: ink, Width: 1.1}
		c.StrokeLine2(style, at.X-d, at.Y-d, at.X+d, at.Y+d)
		c.StrokeLine2(style, at.X-d, at.Y+d, at.X+d, at.Y-d)
	}
}

// polygon returns a regular polygon whose first corner is at the given angle.
func polygon(centre vg.Point, radius vg.Length, corners int, angle float64) vg.Path {
	var p vg.Path
	p.Move(centre.Add(polar(radius, angle)))
	for i := 1; i < corners; i++ {
		p.Line(centre.Add(polar(radius, angle+2*math.Pi*float64(i)/float64(corners))))
	}
	p.Close()
	return p
}

// arrowhead draws a head of the given length around a point.
func arrowhead(c draw.Canvas, at vg.Point, angle float64, length vg.Length, ink color.Color) {
	c.FillPolygon(ink, []vg.Point{
		at.Add(polar(0.55*length, angle)),
		at.Add(polar(0.58*length, angle+2.5)),
		at.Add(polar(-0.22*length, angle)),
		at.Add(polar(0.58*length, angle-2.5)),
	})
}

func polar(radius vg.Length, angle float64) vg.Point {
	sin, cos := math.Sincos(angle)
	return vg.Point{X: radius * vg.Length(cos), Y: radius * vg.Length(sin)}
}

func distance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)))
}

func heading(from, to vg.Point) float64 {
	return math.Atan2(float64(to.Y-from.Y), float64(to.X-from.X))
}
