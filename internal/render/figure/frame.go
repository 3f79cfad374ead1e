package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// place returns the point of the page for p. One that is far outside the frame
// is brought nearer, so that clipping does not overflow.
func (f frame) place(p xy) vg.Point {
	share := func(x float64, e extent) vg.Length { return vg.Length(max(-1e6, min((x-e.lo)/e.width(), 1e6))) }
	size := f.Size()
	return f.Min.Add(vg.Point{X: size.X * share(p.x, f.x.extent), Y: size.Y * share(p.y, f.y.extent)})
}

func (p *panel) holds(at xy) bool { return p.x.holds(at.x) && p.y.holds(at.y) }

func (f frame) draw(c draw.Canvas) {
	if f.image != nil {
		c.DrawImage(f.Rectangle, f.image)
	}
	if f.shades != nil {
		f.drawShades(c)
	}
	for _, m := range f.regions {
		if at := f.place(m.at); m.label.width(labelSize)/2 < min(at.X-f.Min.X, f.Max.X-at.X) {
			m.label.draw(c, at.Sub(vg.Point{Y: labelSize / 3}), centred, labelSize, black)
		}
	}
	for _, a := range f.flow {
		const half = 4
		at := f.place(a.at)
		angle := math.Atan2(a.velocity.y/f.y.width()*f.Size().Y.Points(), a.velocity.x/f.x.width()*f.Size().X.Points())
		c.StrokeLines(draw.LineStyle{Color: faint, Width: 0.5}, []vg.Point{at.Add(polar(-half, angle)), at.Add(polar(half, angle))})
		arrowhead(c, at.Add(polar(half, angle)), angle, 3.4, faint)
	}

	labels := newLabeller(f.Rectangle)
	strokes := make([][][]vg.Point, len(f.lines))
	var heads []vg.Point
	for i, l := range f.lines {
		strokes[i] = c.ClipLinesXY(f.pieces(l)...)
		c.StrokeLines(l.style, strokes[i]...)
		for _, stroke := range strokes[i] {
			labels.avoidLine(stroke, i)
		}
		if l.directed && len(strokes[i]) > 0 {
			heads = drawHeads(c, strokes[i][0], l.style, heads)
		} else if len(l.points) == 1 && f.holds(l.points[0]) {
			disc.draw(c, f.place(l.points[0]), l.style.Color)
		}
	}
	f.drawAxes(c)

	marks := slices.DeleteFunc(slices.Clone(f.marks), func(m mark) bool { return !f.holds(m.at) })
	for _, m := range slices.Backward(marks) {
		m.shape.draw(c, f.place(m.at), m.color)
		labels.avoidMark(f.place(m.at))
	}
	for _, m := range marks {
		labels.nearPoint(c, m.label, f.place(m.at))
	}
	var shown []text
	for i, l := range slices.Backward(f.lines) {
		if l.name == nil || l.repeat && slices.ContainsFunc(shown, func(t text) bool { return slices.Equal(t, l.name) }) {
			continue
		}
		if labels.alongLine(c, l.name, i, strokes[i], l.style.Color) {
			shown = append(shown, l.name)
		}
	}
}

// pieces returns the unbroken parts of l on the page, without the points that
// make no visible difference.
func (f frame) pieces(l line) (pieces [][]vg.Point) {
	offChord := func(a, b, p vg.Point) float64 {
		u, v := b.Sub(a), p.Sub(a)
		return offSegment(u.Dot(u).Points(), u.Dot(v).Points(), v.Dot(v).Points())
	}
	var piece []vg.Point
	for i, p := range l.points {
		if !p.finite() {
			continue
		}
		if piece = append(piece, f.place(p)); i+1 == len(l.points) || !l.points[i+1].finite() {
			pieces, piece = append(pieces, simplify(piece, 0.03, offChord)), nil
		}
	}
	return pieces
}

// drawHeads puts a few arrowheads on a stroke, clear of its ends and of the
// heads already there, and returns them all.
func drawHeads(c draw.Canvas, stroke []vg.Point, style draw.LineStyle, heads []vg.Point) []vg.Point {
	const spacing, most = 110, 4
	steps := resample(stroke, 1)
	for i, n := min(len(steps)*2/5, spacing/2), 0; i >= 5 && i < len(steps)-8 && n < most; i++ {
		crowded := func(p vg.Point) bool { return distance(p, steps[i]) < 14 }
		if !slices.ContainsFunc(heads, crowded) && distance(steps[i], steps[len(steps)-1]) > 9 {
			arrowhead(c, steps[i], heading(steps[i-2], steps[i+2]), 6.5, style.Color)
			heads = append(heads, steps[i])
			i, n = i+spacing, n+1
		}
	}
	return heads
}

// resample returns points at equal distances along a stroke.
func resample(stroke []vg.Point, step vg.Length) (points []vg.Point) {
	var next vg.Length // how far into the segment the next point lies
	for i := 1; i < len(stroke); i++ {
		a, b := stroke[i-1], stroke[i]
		length := distance(a, b)
		for ; next < length; next += step {
			points = append(points, a.Add(b.Sub(a).Scale(next/length)))
		}
		next -= length
	}
	return points
}

func (f frame) drawAxes(c draw.Canvas) {
	c.SetLineStyle(hairline)
	c.Stroke(f.Path())
	baseline := f.Min.Y - tickLength - labelSize - 0.5
	for _, t := range f.xTicks {
		x := f.place(xy{t.value, f.y.lo}).X
		c.StrokeLine2(hairline, x, f.Min.Y, x, f.Min.Y-tickLength)
		if f.xTitle != nil {
			t.label.draw(c, vg.Point{X: x, Y: baseline}, centred, labelSize, black)
		}
	}
	for i, t := range f.xTitle {
		t.draw(c, vg.Point{X: c.Center().X, Y: baseline - 1.5 - leading*vg.Length(i+1)}, centred, titleSize, black)
	}
	for _, t := range f.yTicks {
		y := f.place(xy{f.x.lo, t.value}).Y
		c.StrokeLine2(hairline, f.Min.X, y, f.Min.X-tickLength, y)
		t.label.draw(c, vg.Point{X: f.Min.X - tickLength - 2, Y: y - labelSize/3}, flushRight, labelSize, black)
	}
	drawUpward(c, f.yTitle, vg.Point{X: f.Min.X - f.indent, Y: c.Center().Y})
}

// drawUpward draws the title of a vertical axis, its last line through a point.
func drawUpward(c draw.Canvas, title []text, at vg.Point) {
	c.Push()
	defer c.Pop()
	c.Translate(at)
	c.Rotate(math.Pi / 2)
	for i, t := range title {
		t.draw(c, vg.Point{Y: leading * vg.Length(len(title)-1-i)}, centred, titleSize, black)
	}
}
