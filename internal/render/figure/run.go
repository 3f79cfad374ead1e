package figure

import (
	"math"
	"slices"
)

// A Run gathers the rows of one solution in bounded memory, and keeps what a
// figure can show of them. The zero value is empty.
type Run struct {
	traces  []trace // by state
	extents []extent
	orbit   [][]float64 // nil marks a gap
}

// Add records the state at t, which must not turn back. It copies the state.
func (r *Run) Add(t float64, state []float64) {
	if r.traces == nil {
		r.traces, r.extents = make([]trace, len(state)), make([]extent, len(state))
	}
	for i, x := range state {
		r.traces[i].add(xy{t, x})
		r.extents[i].add(x)
	}
	if r.orbit = append(r.orbit, slices.Clone(state)); len(r.orbit) == maxOrbit {
		r.thinOrbit()
	}
}

// A trace is a graph over an axis. When it is full, it is cut into columns
// narrower than a line, and each keeps its first, lowest, highest and last
// point. So the picture stays the same, and no peak is lost.
type trace []xy

const (
	traceColumns = 1024
	maxTrace     = 8 * traceColumns
)

func (t *trace) add(p xy) {
	if *t = append(*t, p); len(*t) == maxTrace {
		*t = t.thinned()
	}
}

func (t trace) thinned() trace {
	origin, width := t[0].x, (t[len(t)-1].x-t[0].x)/traceColumns
	column := func(p xy) float64 { return math.Floor((p.x - origin) / width) }
	kept := make(trace, 0, maxTrace)
	for first := 0; first < len(t); {
		last, lowest, highest := first, first, first
		for last+1 < len(t) && (width == 0 || column(t[last+1]) == column(t[first])) {
			last++
			if t[last].y < t[lowest].y || math.IsNaN(t[lowest].y) {
				lowest = last
			}
			if t[last].y > t[highest].y || math.IsNaN(t[highest].y) {
				highest = last
			}
		}
		for _, i := range slices.Compact([]int{first, min(lowest, highest), max(lowest, highest), last}) {
			kept = append(kept, t[i])
		}
		first = last + 1
	}
	return kept
}

const (
	maxOrbit = 1 << 15
	stretch  = 1 << 9 // points of an orbit that are dropped together
)

// thinOrbit frees at least a third of the orbit. Points go where it is
// straight. If that is not enough, as after many laps of a cycle, then every
// other stretch goes whole: keeping every other point would cut the corners.
func (r *Run) thinOrbit() {
	const tolerance = 2e-4 // of the range of each state
	var kept [][]float64
	for rest := r.orbit; len(rest) > 0; {
		gap := slices.IndexFunc(rest, func(p []float64) bool { return p == nil })
		if gap < 0 {
			kept = append(kept, simplify(rest, tolerance, r.offChord)...)
			break
		}
		kept = append(append(kept, simplify(rest[:gap], tolerance, r.offChord)...), nil)
		rest = rest[gap+1:]
	}
	r.orbit = kept
	if len(kept) <= maxOrbit*2/3 {
		return
	}
	r.orbit = nil
	for i := 0; i < len(kept); i += 2 * stretch {
		if i+2*stretch >= len(kept) {
			r.orbit = append(r.orbit, kept[i:]...)
		} else {
			r.orbit = append(append(r.orbit, kept[i:i+stretch]...), nil)
		}
	}
}

// simplify returns the points of a path that the method of Douglas and Peucker
// keeps. It works by stretches, since its worst case is quadratic.
func simplify[P any](path []P, tolerance float64, offChord func(a, b, p P) float64) []P {
	kept := slices.Clone(path[:min(len(path), 1)])
	var split func(first, last int)
	split = func(first, last int) {
		farthest, worst := 0, tolerance*tolerance
		for i := first + 1; i < last; i++ {
			if d := offChord(path[first], path[last], path[i]); d > worst {
				farthest, worst = i, d
			}
		}
		if farthest == 0 {
			kept = append(kept, path[last])
			return
		}
		split(first, farthest)
		split(farthest, last)
	}
	for first := 0; first < len(path)-1; first += stretch {
		split(first, min(first+stretch, len(path)-1))
	}
	return kept
}

// offChord returns the square of the distance from p to the segment ab, with
// each state in units of its range.
func (r *Run) offChord(a, b, p []float64) float64 {
	var uu, uv, vv float64
	for i, e := range r.extents {
		if w := e.width(); w > 0 {
			u, v := (b[i]-a[i])/w, (p[i]-a[i])/w
			uu, uv, vv = uu+u*u, uv+u*v, vv+v*v
		}
	}
	return offSegment(uu, uv, vv)
}

// offSegment returns the square of the distance from v to the segment from 0 to
// u, given their inner products.
func offSegment(uu, uv, vv float64) float64 {
	if uv <= 0 {
		return vv
	}
	along := min(uv/uu, 1)
	return vv - 2*along*uv + along*along*uu
}

// started returns the runs that have a row.
func started(runs []*Run) []*Run {
	return slices.DeleteFunc(slices.Clone(runs), func(r *Run) bool { return r == nil || r.traces == nil })
}
