// Package figure draws results for print: time series, phase portraits,
// bifurcation diagrams and sweeps.
//
// Each kind of figure has a function that turns results into panels of lines
// and marks in the units of the data. Layout and drawing are common to all,
// and go through the canvases of gonum/plot, so the formats look alike.
package figure

import (
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/ecogen/internal/math/dense"
)

// A Figure is a grid of panels under one legend.
type Figure struct {
	// Title is the text for readers who cannot see an SVG. It is not drawn,
	// since a paper has its own captions.
	Title string

	panels  []*panel
	columns int
	size    vg.Point // of the frame of each panel
	sharedX bool     // only the lowest panel of a column names the horizontal axis
	legend  []entry
	note    string // under the panels: what is left out
}

// A panel is a pair of axes and what is drawn in them, from the back.
type panel struct {
	x, y  axis
	flow  []arrow
	lines []line
	marks []mark

	// A map has these instead.
	image   image.Image // fills the frame
	shades  *axis       // what its colours measure, if anything
	regions []mark      // labels to be centred on their points
	strip   bool        // its height means nothing
}

// An xy is a point in the units of the data.
type xy struct{ x, y float64 }

func (p xy) finite() bool { return dense.Finite(p.x) && dense.Finite(p.y) }

// A line joins its points, with a gap at each that is not finite.
type line struct {
	points   []xy
	style    draw.LineStyle
	directed bool // it has arrowheads
	name     text // written beside it
	repeat   bool // the name is needed only if no line in front of it shows the same
}

// An arrow shows only the direction of a velocity.
type arrow struct{ at, velocity xy }

// A mark is a symbol at a point, with a label nearby.
type mark struct {
	at    xy
	shape shape
	color color.Color
	label text
}

// An entry of the legend has one of a line, a shape and a fill.
type entry struct {
	label text
	line  draw.LineStyle
	shape shape
	fill  color.Color
}

// maxPanels is as many panels as stay legible on a page.
const maxPanels = 12

// stack arranges panels that have the same horizontal axis.
func (f *Figure) stack() {
	f.sharedX = true
	switch n := len(f.panels); {
	case n <= 1:
		f.columns, f.size = 1, vg.Point{X: 330, Y: 205}
	case n <= 3:
		f.columns, f.size = 1, vg.Point{X: 330, Y: 115}
	default:
		f.columns, f.size = 2, vg.Point{X: 205, Y: 135}
	}
}

// fitY sets the vertical axis to hold everything in the panel.
func (p *panel) fitY() {
	var e extent
	for _, l := range p.lines {
		for _, q := range l.points {
			e.add(q.y)
		}
	}
	for _, m := range p.marks {
		e.add(m.at.y)
	}
	p.y.extent = e.padded()
}
