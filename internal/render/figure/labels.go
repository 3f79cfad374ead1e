package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A labeller places the labels of a frame one by one, each at the best of many
// spots. A label never leaves the frame or covers a mark or another label: it
// is dropped if it must. It crosses as little of the lines as it can.
type labeller struct {
	frame vg.Rectangle
	taken []vg.Rectangle
	inked map[[2]int]int // by cell of a fine grid: the foremost line that crosses it
}

const cellSize vg.Length = 1.5

// noLine owns the leaders.
const noLine = -1

func newLabeller(frame vg.Rectangle) *labeller {
	return &labeller{frame: frame, inked: map[[2]int]int{}}
}

func cellOf(p vg.Point) [2]int { return [2]int{int(p.X / cellSize), int(p.Y / cellSize)} }

func (l *labeller) avoidLine(stroke []vg.Point, line int) {
	for _, p := range resample(stroke, cellSize) {
		l.inked[cellOf(p)] = line
	}
}

func (l *labeller) avoidMark(at vg.Point) {
	l.taken = append(l.taken, around(at, vg.Point{X: markRadius, Y: markRadius}))
}

func around(centre, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// A spot is a place for a label.
type spot struct {
	box  vg.Rectangle
	cost float64
}

// beside returns the box of t at a gap from a point, in the given direction.
func beside(t text, at vg.Point, angle float64, gap vg.Length) vg.Rectangle {
	half := vg.Point{X: t.width(labelSize)/2 + 1, Y: labelSize/2 + 0.5}
	toward := polar(1, angle)
	push := func(x vg.Length) vg.Length { return max(-1, min(1.5*x, 1)) }
	return around(at.Add(toward.Scale(gap)).Add(vg.Point{X: push(toward.X) * half.X, Y: push(toward.Y) * half.Y}), half)
}

func (l *labeller) free(box vg.Rectangle) bool {
	inside := box.Min.X > l.frame.Min.X && box.Max.X < l.frame.Max.X && box.Min.Y > l.frame.Min.Y && box.Max.Y < l.frame.Max.Y
	return inside && !slices.ContainsFunc(l.taken, func(r vg.Rectangle) bool { return overlap(r, box) })
}

// ink counts the cells within so many of a box that are crossed by any line but
// the given one.
func (l *labeller) ink(box vg.Rectangle, within, line int) (cells float64) {
	lo, hi := cellOf(box.Min), cellOf(box.Max)
	for i := lo[0] - within; i <= hi[0]+within; i++ {
		for j := lo[1] - within; j <= hi[1]+within; j++ {
			if owner, ok := l.inked[[2]int{i, j}]; ok && (owner != line || line == noLine) {
				cells++
			}
		}
	}
	return cells
}

// leader returns the line from a mark to its label, or nil if they are adjacent.
func leader(at vg.Point, box vg.Rectangle) []vg.Point {
	nearest := vg.Point{X: max(box.Min.X, min(at.X, box.Max.X)), Y: max(box.Min.Y, min(at.Y, box.Max.Y))}
	if distance(at, nearest) <= 8 {
		return nil
	}
	return []vg.Point{at.Add(polar(markRadius+1, heading(at, nearest))), nearest}
}

// write draws t at s, if a spot was found.
func (l *labeller) write(c draw.Canvas, t text, s spot, ink color.Color) bool {
	if math.IsInf(s.cost, 1) {
		return false
	}
	l.taken = append(l.taken, s.box)
	t.draw(c, s.box.Min.Add(vg.Point{X: 1, Y: 2.4}), flushLeft, labelSize, ink)
	return true
}

// nearPoint labels a mark, with a leader if the label has to stand off.
func (l *labeller) nearPoint(c draw.Canvas, t text, at vg.Point) {
	if t == nil {
		return
	}
	best := spot{cost: math.Inf(1)}
	for _, gap := range []vg.Length{markRadius + 1.6, 12, 18, 26, 36, 48} {
		for i := range 16 {
			angle := math.Pi/4 + float64(i)*math.Pi/8
			box, cost := beside(t, at, angle, gap), gap.Points()+1-math.Cos(angle-math.Pi/4)
			if cost >= best.cost || !l.free(box) {
				continue
			}
			cost += 4 * l.ink(box, 0, noLine)
			for _, p := range resample(leader(at, box), cellSize) {
				if !l.free(vg.Rectangle{Min: p, Max: p}) {
					cost += 8
				}
			}
			if cost < best.cost {
				best = spot{box, cost}
			}
		}
	}
	if stroke := leader(at, best.box); l.write(c, t, best, black) && stroke != nil {
		c.StrokeLines(draw.LineStyle{Color: black, Width: 0.45}, stroke)
		l.avoidLine(stroke, noLine)
	}
}

// alongLine names a line near its middle, but away from other lines, which the
// name could be taken to mean. It reports whether there was room.
func (l *labeller) alongLine(c draw.Canvas, t text, line int, strokes [][]vg.Point, ink color.Color) bool {
	best := spot{cost: math.Inf(1)}
	for _, stroke := range strokes {
		steps := resample(stroke, 3)
		for i := 1; i+1 < len(steps); i++ {
			offCentre := math.Abs(float64(i)/float64(len(steps)) - 0.5)
			angle := heading(steps[i-1], steps[i+1])
			for _, side := range []float64{angle + math.Pi/2, angle - math.Pi/2} {
				box, cost := beside(t, steps[i], side, 2.4), 4*offCentre-math.Sin(side)/2
				if cost >= best.cost || !l.free(box) {
					continue
				}
				if cost += l.ink(box, 3, line) / 2; l.ink(box, 0, noLine) == 0 && cost < best.cost {
					best = spot{box, cost}
				}
			}
		}
	}
	return l.write(c, t, best, ink)
}
