package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Distances on the page, in points.
const (
	margin     vg.Length = 6
	tickLength vg.Length = 3
	leading    vg.Length = 12.5 // from one line of type to the next
	gutter     vg.Length = 10   // between panels
	keyWidth   vg.Length = 22   // of the sample in an entry of the legend
)

// A layout is a figure measured: every panel has a frame of the same size, and
// the page is as large as they and their lettering need.
type layout struct {
	size   vg.Point
	frames []frame
	legend [][]entry // by row
	note   text
}

// A frame is a panel with its place on the page.
type frame struct {
	*panel
	vg.Rectangle
	xTicks, yTicks []tick
	xTitle, yTitle []text    // no xTitle means that the panel below has the numbers too
	indent         vg.Length // from the frame to its yTitle
}

func (f *Figure) layout() *layout {
	l := &layout{}
	if f.note != "" {
		l.note = words(f.note)
	}
	rows := (len(f.panels) + f.columns - 1) / f.columns
	numbers := make([]vg.Length, f.columns) // the widest label on a vertical axis
	titles := make([]vg.Length, f.columns)
	overhang := make([]vg.Length, f.columns) // of what stands out to the right
	below := make([]vg.Length, rows)
	for i, p := range f.panels {
		row, column := i/f.columns, i%f.columns
		fr := frame{
			panel:  p,
			xTicks: p.x.ticks(f.size.X, min(34, f.size.X/7), true),
			yTitle: p.y.caption.lines(f.size.Y, titleSize),
		}
		if !p.strip {
			fr.yTicks = p.y.ticks(f.size.Y, 20, false)
		}
		if !f.sharedX || i+f.columns >= len(f.panels) {
			fr.xTitle = p.x.caption.lines(f.size.X, titleSize)
			if !f.sharedX || row == rows-1 {
				below[row] = max(below[row], tickLength+leading*vg.Length(1+len(fr.xTitle))+2)
			}
		}
		numbers[column] = max(numbers[column], widest(fr.yTicks))
		overhang[column] = max(overhang[column], fr.shadesWidth(f.size.Y))
		for _, t := range fr.xTicks {
			beyond := f.size.X * vg.Length((t.value-p.x.hi)/p.x.width())
			overhang[column] = max(overhang[column], beyond+t.label.width(labelSize)/2)
		}
		titles[column] = max(titles[column], leading*vg.Length(len(fr.yTitle)))
		l.frames = append(l.frames, fr)
	}

	lefts := make([]vg.Length, f.columns)
	x := margin
	for column := range lefts {
		numbers[column] += tickLength + 8
		lefts[column] = x + titles[column] + numbers[column] - 3
		x = lefts[column] + f.size.X + max(gutter, overhang[column])
	}
	l.size.X = x + 2
	l.legend = wrap(f.legend, l.size.X-2*margin)

	bottoms := make([]vg.Length, rows)
	y := margin
	if l.note != nil {
		y += leading
	}
	for row := range slices.Backward(bottoms) {
		bottoms[row] = y + below[row]
		y = bottoms[row] + f.size.Y + gutter
	}
	l.size.Y = y + leading*vg.Length(len(l.legend))
	for i := range l.frames {
		corner := vg.Point{X: lefts[i%f.columns], Y: bottoms[i/f.columns]}
		l.frames[i].Rectangle = vg.Rectangle{Min: corner, Max: corner.Add(f.size)}
		l.frames[i].indent = numbers[i%f.columns]
	}
	l.size = vg.Point{X: vg.Length(math.Ceil(l.size.X.Points())), Y: vg.Length(math.Ceil(l.size.Y.Points()))}
	return l
}

// sampleWidth is the room for the sample of e, with the space after it.
func (e entry) sampleWidth() vg.Length {
	if e.line.Width > 0 {
		return keyWidth + 4
	}
	return 13
}

// width includes the space before the next entry.
func (e entry) width() vg.Length { return e.sampleWidth() + e.label.width(labelSize) + 12 }

// wrap breaks a legend into the fewest rows of the given width, and makes them
// about equally long.
func wrap(entries []entry, width vg.Length) [][]entry {
	fill := func(width vg.Length) (rows [][]entry) {
		var used vg.Length
		for _, e := range entries {
			if used += e.width(); rows == nil || used > width {
				rows, used = append(rows, nil), e.width()
			}
			rows[len(rows)-1] = append(rows[len(rows)-1], e)
		}
		return rows
	}
	rows := fill(width)
	for ; width > 0 && len(fill(width)) == len(rows); width -= 10 {
		rows = fill(width)
	}
	return rows
}

func (l *layout) draw(canvas vg.Canvas) {
	c := draw.NewCanvas(canvas, l.size.X, l.size.Y)
	c.SetColor(white)
	c.Fill(c.Path())
	for _, fr := range l.frames {
		fr.draw(draw.Canvas{Canvas: canvas, Rectangle: fr.Rectangle})
	}
	l.drawLegend(c)
	l.note.draw(c, vg.Point{X: l.size.X / 2, Y: margin}, centred, labelSize, grey)
}

// drawLegend draws above the panels, where it can hide nothing.
func (l *layout) drawLegend(c draw.Canvas) {
	for i, row := range l.legend {
		var width vg.Length
		for _, e := range row {
			width += e.width()
		}
		middle := (l.frames[0].Min.X + l.size.X) / 2
		at := vg.Point{X: min(middle-width/2, l.size.X-width), Y: l.size.Y - 10 - leading*vg.Length(i)}
		for _, e := range row {
			switch key := at.Add(vg.Point{X: 5}); {
			case e.line.Width > 0:
				c.StrokeLine2(e.line, at.X, at.Y, at.X+keyWidth, at.Y)
			case e.fill != nil:
				box := polygon(key, 6, 4, math.Pi/4)
				c.SetColor(e.fill)
				c.Fill(box)
				c.SetLineStyle(hairline)
				c.Stroke(box)
			default:
				e.shape.draw(c, key, nil)
			}
			e.label.draw(c, at.Add(vg.Point{X: e.sampleWidth(), Y: -labelSize / 3}), flushLeft, labelSize, black)
			at.X += e.width()
		}
	}
}
