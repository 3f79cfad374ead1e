package regime

// The route for a face whose equations are not rational, or too large to
// eliminate. The region is cut into tiles, whose corners get a full search by
// package equilibria. Their equilibria are then followed to each point of the
// tile by Newton's method. This misses one that reaches no corner of its tile.
// The tiles depend on the region alone, and so does the answer.

import (
	"math"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/equilibria"
)

// tilesAlong is the number of tiles on each axis, by the number of axes. A
// region with more is first cut into lines.
var tilesAlong = []int{1: 32, 2: 8, 3: 4, 4: 2}

const (
	inset     = 0.0007 // keeps corners off the edges, where values are often degenerate
	leastStep = 1.0 / 512
	accuracy  = 1e-9 // the relative error that is assumed of a converged state
)

// followed is a face with its equations, for Newton's method.
type followed struct {
	branch
	signs    []model.Sign
	unknowns []int
	rows     [][]output // for each equation its slopes, and then its value
}

func (f *face) follow() *followed {
	result := &followed{branch: branch{start: f.tape.section()}, signs: f.signs, unknowns: f.unknowns}
	for i, e := range f.equations {
		e = f.restrict(e)
		if e == expr.Zero {
			continue
		}
		if i < len(f.signs) && f.signs[i] == model.Present {
			e = perCapita(e, f.model.States[i].Symbol)
		}
		var row []output
		for _, j := range f.unknowns {
			row = append(row, f.tape.output(expr.Diff(e, f.model.States[j].Symbol)))
		}
		result.rows = append(result.rows, append(row, f.tape.output(e)))
	}
	examiner{face: f}.examine(&result.branch)
	return result
}

// perCapita divides a rate by its state if that is a factor, so that Newton's
// method is not drawn to the neighbouring face.
func perCapita(rate, state *expr.Expr) *expr.Expr {
	if expr.Substitution(map[*expr.Expr]*expr.Expr{state: expr.Zero})(rate) != expr.Zero {
		return rate
	}
	var terms []*expr.Expr
	for _, term := range rate.Terms() {
		terms = append(terms, expr.Div(term, state))
	}
	return expr.Add(terms...)
}

// newton holds the buffers of a frame for following equilibria. The loop runs at
// every point of a map, so it is not that of package dense, which allocates.
type newton struct {
	tile    int // the number of its first corner
	corners []corner
	matrix  []float64
	state   []float64
	last    []float64
	reached []float64 // the distinct states so far, end to end
}

type corner struct {
	values []float64
	result *equilibria.Result // nil if the search failed
}

// followAll judges the equilibria of the followed faces.
func (f *frame) followAll(values []float64) bool {
	if len(f.followed) == 0 {
		return true
	}
	if len(values) >= len(tilesAlong) || !f.enterTile(values) {
		return false
	}
	for _, face := range f.followed {
		if !f.followFace(face, values) {
			return false
		}
	}
	return true
}

// enterTile fetches the corners around a point, and reports whether all were searched.
func (f *frame) enterTile(values []float64) bool {
	n, tile := tilesAlong[len(values)], 0
	for k, x := range slices.Backward(values) {
		tile *= n + 1
		if share := (x - f.lo[k]) / (f.hi[k] - f.lo[k]); share > 0 {
			tile += int(min(share*float64(n), float64(n-1)))
		}
	}
	if f.newton.corners == nil || f.newton.tile != tile {
		f.newton.tile, f.newton.corners = tile, f.newton.corners[:0]
		for which := range 1 << len(values) {
			f.newton.corners = append(f.newton.corners, f.corner(tile, which))
		}
	}
	return !slices.ContainsFunc(f.newton.corners, func(c corner) bool { return c.result == nil })
}

// corner returns one of those of a tile. Each bit of which moves it along an axis.
func (p *plan) corner(tile, which int) (c corner) {
	n, number, stride := tilesAlong[len(p.varied)], tile, 1
	for k := range p.varied {
		number += (which >> k & 1) * stride
		index := number / stride % (n + 1)
		c.values = append(c.values, p.inside(k, inset+float64((1-2.3*inset)*float64(index))/float64(n)))
		stride *= n + 1
	}
	c.result = p.anchors.get(number, func() *equilibria.Result {
		result, _ := equilibria.Find(p.ctx, p.model.Model, assign(p.setting, p.varied, c.values), equilibria.Options{})
		return result
	})
	return c
}

// followFace judges the equilibria that can be reached from the corners. It is
// in doubt if they are fewer than every corner has, or a family is near.
func (f *frame) followFace(face *followed, values []float64) bool {
	fewest, most := math.MaxInt, 0
	for _, c := range f.newton.corners {
		count := 0
		for _, e := range c.result.Equilibria {
			if slices.Equal(e.Face, face.signs) {
				count++
			}
		}
		fewest, most = min(fewest, count), max(most, count)
		f.neutral = f.neutral || len(c.result.Families) > 0
	}
	if most > 0 && len(face.rows) < len(face.unknowns) {
		return false
	}
	f.newton.reached = f.newton.reached[:0]
	admissible := 0
	for _, c := range f.newton.corners {
		for _, e := range c.result.Equilibria {
			if !slices.Equal(e.Face, face.signs) || !f.travel(face, e.State, c.values, values) || !f.newton.isNew() {
				continue
			}
			if !f.judge(&face.branch) {
				return false
			}
			if face.admits(f.newton.state) {
				admissible++
			}
		}
		if fewest == most && admissible == most {
			break
		}
	}
	return admissible >= fewest
}

func (face *followed) admits(state []float64) bool {
	return !slices.ContainsFunc(face.unknowns, func(i int) bool { return face.signs[i] == model.Present && state[i] <= 0 })
}

// isNew records the state, unless it has been reached before.
func (n *newton) isNew() bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= 100*accuracy*math.Abs(x)+1e-14 }
	for earlier := range slices.Chunk(n.reached, len(n.state)) {
		if slices.EqualFunc(earlier, n.state, near) {
			return false
		}
	}
	n.reached = append(n.reached, n.state...)
	return true
}

// travel carries an equilibrium along a straight line of parameters, in steps
// that shrink where Newton's method fails. It leaves the end in memory.
func (f *frame) travel(face *followed, start, from, to []float64) bool {
	n := &f.newton
	n.last = append(n.last[:0], start...)
	for done, step := 0.0, 1.0; done < 1; {
		next := min(done+step, 1)
		for k := range to {
			f.memory[k] = rounded(to[k] + (1-next)*(from[k]-to[k]))
		}
		n.state = append(n.state[:0], n.last...)
		if f.converge(face) {
			done, step = next, 2*step
			copy(n.last, n.state)
			continue
		}
		step /= 4
		if step < leastStep {
			return false
		}
	}
	for i, x := range n.state {
		f.memory[len(to)+i] = ball{x, accuracy*math.Abs(x) + 1e-13*math.Abs(start[i])}
	}
	f.next = face.start
	return true
}

// converge runs Newton's method for as long as each step is much shorter than
// the last, which keeps it from jumping to another equilibrium.
func (f *frame) converge(face *followed) bool {
	n, width := &f.newton, len(face.unknowns)+1
	for limit := math.Inf(1); ; {
		for i, x := range n.state {
			f.memory[len(f.varied)+i] = rounded(x)
		}
		f.next, n.matrix = face.start, n.matrix[:0]
		solved := true
		for _, row := range face.rows {
			for _, entry := range row {
				n.matrix = append(n.matrix, f.value(entry).mid)
			}
			residual := f.value(row[width-1])
			solved = solved && math.Abs(residual.mid) <= 4*residual.radius
		}
		if solved {
			return true
		}
		eliminate(n.matrix, width)
		length := 0.0
		for k, i := range face.unknowns {
			step := n.matrix[k*width+width-1]
			n.state[i] -= step
			length += math.Abs(step) / (math.Abs(n.last[i]) + 1e-9)
		}
		if !(length < limit) {
			return false
		}
		limit = length / 2
	}
}

// eliminate is Gauss-Jordan elimination on rows of the given width, which leaves
// the solution in the last column. Pivoting passes over dependent rows, which
// conservation laws bring.
func eliminate(matrix []float64, width int) {
	row := func(i int) []float64 { return matrix[i*width:][:width] }
	height := len(matrix) / width
	for k := range width - 1 {
		best := k
		for i := k + 1; i < height; i++ {
			if math.Abs(row(i)[k]) > math.Abs(row(best)[k]) {
				best = i
			}
		}
		pivot, scale := row(k), 1/row(best)[k]
		for j, x := range row(best) {
			row(best)[j] = pivot[j]
			pivot[j] = x * scale
		}
		for i := range height {
			if factor := row(i)[k]; i != k {
				for j, x := range pivot {
					row(i)[j] -= factor * x
				}
			}
		}
	}
}
