package figure

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/numeric/sweep"
)

// maxCells is as many cells across a map as print can show.
const maxCells = 1000

// A Grid gathers the results of a sweep over two parameters in bounded memory.
// Where there are more values than a map can show, a cell keeps the last that
// falls in it.
type Grid struct {
	x, y          sweep.Axis
	width, height int
	classes       []int32     // by cell: 1 + an index of names, or 0 for none
	names         []string    // of the classes
	states        [][]float64 // by state, then by cell
}

// NewGrid returns an empty grid with x across and y up. If y is zero, it is a strip.
func NewGrid(x, y sweep.Axis) *Grid {
	g := &Grid{x: x, y: y, width: max(1, min(x.N, maxCells)), height: max(1, min(y.N, maxCells))}
	g.classes = make([]int32, g.width*g.height)
	return g
}

func (g *Grid) isStrip() bool { return g.y.N == 0 }

// cell returns the cell for the i-th value of x and the j-th of y.
func (g *Grid) cell(i, j int) int {
	index := func(k, cells int, r sweep.Axis) int {
		k = int(float64(k) * float64(cells) / float64(max(r.N, 1)))
		if r.From > r.To {
			return cells - 1 - k
		}
		return k
	}
	return index(j, g.height, g.y)*g.width + index(i, g.width, g.x)
}

// SetStable records the names of the stable equilibria, separated by spaces, at
// the i-th value of x and the j-th of y, for StabilityMap. A point that is never
// set stays blank.
func (g *Grid) SetStable(i, j int, names string) {
	class := slices.Index(g.names, names)
	if class < 0 {
		class, g.names = len(g.names), append(g.names, names)
	}
	g.classes[g.cell(i, j)] = int32(class) + 1
}

// maxMaps is how many states a StateMap shows.
const maxMaps = 6

// SetState records the final state at the i-th value of x and the j-th of y,
// for StateMap. A point that is never set, or is NaN, stays blank.
func (g *Grid) SetState(i, j int, state []float64) {
	for len(g.states) < min(len(state), maxMaps) {
		g.states = append(g.states, slices.Repeat([]float64{math.NaN()}, len(g.classes)))
	}
	for k := range g.states {
		g.states[k][g.cell(i, j)] = state[k]
	}
}

// panel returns the axes of g over an image with the given ink at each pixel.
func (g *Grid) panel(m *model.Model, ink func(cell, x, y int) color.RGBA) *panel {
	scale := func(r sweep.Axis) axis {
		e := between(r.From, r.To).opened()
		half := 0.5 / float64(max(r.N-1, 1))
		return axis{between(e.at(-half), e.at(1+half)), captionOf(m.Params[r.Param].Variable)}
	}
	// Large cells get many pixels, or viewers would blur their edges.
	across, up := maxCells/g.width, maxCells/g.height
	img := image.NewRGBA(image.Rect(0, 0, g.width*across, g.height*up))
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			img.SetRGBA(x, img.Rect.Dy()-1-y, ink(y/up*g.width+x/across, x, y))
		}
	}
	p := &panel{x: scale(g.x), y: axis{extent: between(0, 1)}, image: img, strip: g.isStrip()}
	if !p.strip {
		p.y = scale(g.y)
	}
	return p
}

// regionFills are Paul Tol's light scheme, which is safe for colour-blind
// readers and takes black lettering.
var regionFills = []color.RGBA{
	rgb(0x77aadd), rgb(0xeedd88), rgb(0xee8866), rgb(0x99ddff), rgb(0x44bb99), rgb(0xffaabb), rgb(0xaaaa00), rgb(0xbbcc33),
}

func noResult() entry { return entry{label: words("no result"), fill: white} }

// StabilityMap draws the regions in which the same equilibria are stable. They
// are outlined and named in place, so the map also reads without colour.
func StabilityMap(m *model.Model, g *Grid) *Figure {
	f := &Figure{Title: "Stable equilibria of " + m.Name, columns: 1, size: vg.Point{X: 280, Y: 260}}
	if g.isStrip() {
		f.size.Y = 40
	}
	fills, labels := make([]color.RGBA, len(g.names)+1), make([]text, len(g.names)+1)
	fills[0] = white
	rank := 0
	for _, name := range slices.Sorted(slices.Values(g.names)) {
		class := slices.Index(g.names, name) + 1
		fills[class], labels[class] = rgb(0xdddddd), words("none")
		if name != "" {
			lap := float64(rank / len(regionFills))
			fills[class], labels[class] = blend(regionFills[rank%len(regionFills)], black, lap/(lap+3)), nil
			for one := range strings.FieldsSeq(name) {
				if strings.HasPrefix(one, "[") { // a pattern of signs, whose 0 is no subscript
					labels[class] = labels[class].and(words(one))
				} else {
					labels[class] = labels[class].and(symbol(one))
				}
			}
			rank++
		}
		f.legend = append(f.legend, entry{label: slices.Concat(labels[class], words(" stable")), fill: fills[class]})
	}
	if slices.Contains(g.classes, 0) {
		f.legend = append(f.legend, noResult())
	}
	across, up := maxCells/g.width, maxCells/g.height
	p := g.panel(m, func(cell, x, y int) color.RGBA {
		const outline = 2 // pixels
		left, under := y/up*g.width+max(x-outline, 0)/across, max(y-outline, 0)/up*g.width+x/across
		if g.classes[left] != g.classes[cell] || g.classes[under] != g.classes[cell] {
			return grey
		}
		return fills[g.classes[cell]]
	})
	for class, at := range g.centres() {
		if g.isStrip() {
			at.y = 0.5
		}
		if at.finite() && class > 0 {
			p.regions = append(p.regions, mark{at: xy{p.x.at(at.x), p.y.at(at.y)}, label: labels[class]})
		}
	}
	f.panels = []*panel{p}
	return f
}

// centres returns for each class the middle of the largest square inside it, as
// shares of the map, or NaN if that is too small for a label.
func (g *Grid) centres() []xy {
	const n = 100
	centres := slices.Repeat([]xy{{x: math.NaN()}}, len(g.names)+1)
	best := slices.Repeat([]int{n / 20}, len(centres))
	class := func(i, j int) int32 { return g.classes[j*g.height/n*g.width+i*g.width/n] }
	var side [n][n]int // of the largest square that ends here
	for i := 1; i < n; i++ {
		for j := 1; j < n; j++ {
			c := class(i, j)
			if c == class(i-1, j) && c == class(i, j-1) && c == class(i-1, j-1) {
				side[i][j] = 1 + min(side[i-1][j], side[i][j-1], side[i-1][j-1])
			}
			if s := side[i][j]; s > best[c] {
				best[c], centres[c] = s, xy{(float64(2*i-s) + 1) / (2 * n), (float64(2*j-s) + 1) / (2 * n)}
			}
		}
	}
	return centres
}

// StateMap draws a panel for each final state, in shades that grow lighter
// with it, beside their scale.
func StateMap(m *model.Model, g *Grid) *Figure {
	f := &Figure{Title: "Final states of " + m.Name, columns: 1, size: vg.Point{X: 260, Y: 240}}
	for _, i := range f.choose(m, nil, maxMaps) {
		var values []float64
		if i < len(g.states) {
			values = g.states[i]
		}
		shades := &axis{caption: captionOf(m.States[i].Variable)}
		for _, v := range values {
			shades.add(v)
			if !dense.Finite(v) && f.legend == nil {
				f.legend = []entry{noResult()}
			}
		}
		shades.extent = shades.opened()
		p := g.panel(m, func(cell, _, _ int) color.RGBA {
			if values == nil || !dense.Finite(values[cell]) {
				return white
			}
			return shade((values[cell] - shades.lo) / shades.width())
		})
		p.shades = shades
		f.panels = append(f.panels, p)
	}
	if len(f.panels) > 1 {
		f.columns, f.size = 2, vg.Point{X: 155, Y: 150}
	}
	return f
}

// shade interpolates the viridis scale, whose lightness rises evenly.
func shade(share float64) color.RGBA {
	stops := [...]uint32{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725}
	at := max(0, min(share, 1)) * float64(len(stops)-1)
	i := min(int(at), len(stops)-2)
	return blend(rgb(stops[i]), rgb(stops[i+1]), at-float64(i))
}

func blend(a, b color.RGBA, share float64) color.RGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	return color.RGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 0xff}
}

// shadesWidth is the room that drawShades needs right of a frame.
func (f frame) shadesWidth(height vg.Length) vg.Length {
	if f.shades == nil {
		return 0
	}
	return 21 + widest(f.shades.ticks(height, 20, false)) + leading*vg.Length(len(f.shades.caption.lines(height, titleSize))) + gutter
}

// drawShades draws the scale of a map.
func (f frame) drawShades(c draw.Canvas) {
	const steps = 256
	img := image.NewRGBA(image.Rect(0, 0, 8, steps))
	for k := range 8 * steps {
		img.SetRGBA(k%8, k/8, shade(1-float64(k/8)/(steps-1)))
	}
	bar := vg.Rectangle{Min: vg.Point{X: f.Max.X + 6, Y: f.Min.Y}, Max: f.Max.Add(vg.Point{X: 14})}
	c.DrawImage(bar, img)
	c.SetLineStyle(hairline)
	c.Stroke(bar.Path())
	height := f.Size().Y
	ticks := f.shades.ticks(height, 20, false)
	for _, t := range ticks {
		y := f.Min.Y + height*vg.Length((t.value-f.shades.lo)/f.shades.width())
		c.StrokeLine2(hairline, bar.Max.X, y, bar.Max.X+tickLength, y)
		t.label.draw(c, vg.Point{X: bar.Max.X + tickLength + 2, Y: y - labelSize/3}, flushLeft, labelSize, black)
	}
	title := f.shades.caption.lines(height, titleSize)
	drawUpward(c, title, vg.Point{X: f.Max.X + f.shadesWidth(height) - gutter - 2, Y: c.Center().Y})
}
