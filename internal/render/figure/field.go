package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/lang/model"
)

// nullclineStyles are grey, so that colour is left to the runs.
var nullclineStyles = [2]draw.LineStyle{
	{Color: grey, Width: 0.8},
	{Color: grey, Width: 0.8, Dashes: []vg.Length{4, 2.5}},
}

// A plane is a system of two states, with state x across and state y up.
type plane struct {
	system analysis.System
	x, y   int
}

func (s plane) velocity(at xy) xy {
	var state, rate [2]float64
	state[s.x], state[s.y] = at.x, at.y
	s.system.RHS(rate[:], 0, state[:])
	return xy{rate[s.x], rate[s.y]}
}

// admissible returns the part of an axis that a state can reach.
func (s plane) admissible(state int, e extent) extent {
	if s.system.NonNegative(state) {
		e.lo = max(e.lo, 0)
	}
	return e
}

// addField adds the direction field and the nullclines to p.
func (f *Figure) addField(p *panel, m *model.Model, s plane) {
	const arrows = 15
	xs, ys := s.admissible(s.x, p.x.extent), s.admissible(s.y, p.y.extent)
	for i := range arrows {
		for j := range arrows {
			at := xy{xs.at((float64(i) + 0.5) / arrows), ys.at((float64(j) + 0.5) / arrows)}
			if v := s.velocity(at); v.finite() && v != (xy{}) {
				p.flow = append(p.flow, arrow{at, v})
			}
		}
	}
	rates := [2]func(xy) float64{
		func(at xy) float64 { return s.velocity(at).x },
		func(at xy) float64 { return s.velocity(at).y },
	}
	for k, state := range []int{s.x, s.y} {
		if points := zeroSet(rates[k], xs, ys); points != nil {
			p.lines = append(p.lines, line{points: points, style: nullclineStyles[k]})
			label := slices.Concat(rateOf(symbol(m.States[state].Name)), words(" = 0"))
			f.legend = append(f.legend, entry{label: label, line: nullclineStyles[k]})
		}
	}
}

// zeroSet returns the curves in a box on which g vanishes, with gaps between.
// It finds those across which g changes sign, by marching squares, and the
// coordinate axes, where a population's rate vanishes at the edge of the box.
func zeroSet(g func(xy) float64, xs, ys extent) (points []xy) {
	const cells = 160
	// The grid keeps just inside the box, clear of the zeros on its edges.
	node := func(i, j int) xy {
		return xy{xs.at((float64(i) + 1e-3) / (cells + 3e-3)), ys.at((float64(j) + 1e-3) / (cells + 3e-3))}
	}
	var values [cells + 1][cells + 1]float64
	for i := range values {
		for j := range values[i] {
			values[i][j] = g(node(i, j))
		}
	}

	var crossings []xy
	var links [][]int // by crossing: those that it is joined to
	known := map[[4]int]int{}
	cross := func(found []int, i, j, k, l int) []int {
		if !(values[i][j] <= 0 && values[k][l] > 0 || values[i][j] > 0 && values[k][l] <= 0) {
			return found
		}
		index, ok := known[[4]int{i, j, k, l}]
		if !ok {
			root, ok := bisect(g, node(i, j), node(k, l))
			if !ok {
				return found
			}
			index, crossings, links = len(crossings), append(crossings, root), append(links, nil)
			known[[4]int{i, j, k, l}] = index
		}
		return append(found, index)
	}
	for i := range cells {
		for j := range cells {
			found := cross(nil, i, j, i+1, j)
			found = cross(found, i+1, j, i+1, j+1)
			found = cross(found, i, j+1, i+1, j+1)
			found = cross(found, i, j, i, j+1)
			for ; len(found) >= 2; found = found[2:] {
				a, b := found[0], found[1]
				links[a], links[b] = append(links[a], b), append(links[b], a)
			}
		}
	}

	gap := xy{x: math.NaN()}
	for _, chain := range chains(links) {
		for _, i := range chain {
			points = append(points, crossings[i])
		}
		points = append(points, gap)
	}
	if xs.lo == 0 && vanishes(g, xy{0, ys.lo}, xy{0, ys.hi}) {
		points = append(points, xy{0, ys.lo}, xy{0, ys.hi}, gap)
	}
	if ys.lo == 0 && vanishes(g, xy{xs.lo, 0}, xy{xs.hi, 0}) {
		points = append(points, xy{xs.lo, 0}, xy{xs.hi, 0}, gap)
	}
	return points
}

// bisect finds where g changes sign between a and b, and reports whether that
// is a zero rather than a pole or a jump.
func bisect(g func(xy) float64, a, b xy) (xy, bool) {
	ga, gb := g(a), g(b)
	initial := math.Abs(ga - gb)
	for range 16 {
		middle := xy{(a.x + b.x) / 2, (a.y + b.y) / 2}
		if gm := g(middle); (gm > 0) == (ga > 0) {
			a, ga = middle, gm
		} else {
			b, gb = middle, gm
		}
	}
	return a, math.Abs(ga-gb) < initial/4
}

// vanishes reports whether g is zero all along the segment from a to b.
func vanishes(g func(xy) float64, a, b xy) bool {
	const samples = 32
	for k := range samples {
		share := (float64(k) + 0.5) / samples
		if g(xy{a.x + share*(b.x-a.x), a.y + share*(b.y-a.y)}) != 0 {
			return false
		}
	}
	return true
}

// chains takes a graph of degree at most two apart into its paths and cycles,
// so that a pattern of dashes runs on along each.
func chains(links [][]int) (all [][]int) {
	for _, degree := range []int{1, 2} {
		for first := range links {
			if len(links[first]) != degree {
				continue
			}
			chain := []int{first}
			for at := first; len(links[at]) > 0; {
				next := links[at][0]
				links[at] = links[at][1:]
				links[next] = slices.DeleteFunc(links[next], func(i int) bool { return i == at })
				at, chain = next, append(chain, next)
			}
			all = append(all, chain)
		}
	}
	return all
}
