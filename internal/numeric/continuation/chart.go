package continuation

// A chart gives coordinates to one face. A state that is present has its
// logarithm for a coordinate, and its equation is divided by it. So units do not
// matter, no state can turn negative, and the branch that a transcritical point
// shares with a smaller face is out of sight: the boundary lies at infinity,
// where a curve runs straight and the parameter comes to rest.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/seq"
)

// An axis maps a coordinate z to a value: exp z if it is 0, and otherwise
// axis·sinh z, which is linear near zero and logarithmic far from it.
type axis float64

const logarithmic axis = 0

func (a axis) value(z float64) float64 {
	if a == logarithmic {
		return math.Exp(z)
	}
	return float64(a) * math.Sinh(z)
}

func (a axis) coordinate(x float64) float64 {
	if a == logarithmic {
		return math.Log(x)
	}
	return math.Asinh(x / float64(a))
}

// slope returns dx/dz at the value x.
func (a axis) slope(x float64) float64 { return math.Hypot(x, float64(a)) }

type chart struct {
	*field
	face   []model.Sign
	states []int  // those that are not absent
	axes   []axis // of these states, and last of the parameter
	laws   []law
	blocks []block

	system        *linear
	x, step, unit []float64 // scratch
}

// A law is a combination of conservation laws that gives one state in terms of
// those that are the pivot of no law.
type law struct {
	pivot   int
	weights []float64 // by state; 1 at the pivot
	mix     []float64 // by law of the field
}

// newChart returns the chart of a face that the flow does not leave. scales has
// a typical size for each state.
func newChart(f *field, face []model.Sign, scales []float64, parameter axis) *chart {
	c := &chart{field: f, face: face, x: make([]float64, f.n)}
	for i, sign := range face {
		switch sign {
		case model.Present:
			c.states, c.axes = append(c.states, i), append(c.axes, logarithmic)
		case model.Any:
			c.states, c.axes = append(c.states, i), append(c.axes, axis(scales[i]))
		}
	}
	c.axes = append(c.axes, parameter)
	c.system, c.step, c.unit = newLinear(len(c.axes)), make([]float64, len(c.axes)), make([]float64, len(c.axes))
	c.reduceLaws(scales)
	c.findBlocks()
	return c
}

// reduceLaws runs Gauss-Jordan elimination on the laws. It pivots on the largest
// state that is present, which is the one least hurt by cancellation.
func (c *chart) reduceLaws(scales []float64) {
	for k, weights := range c.weights {
		c.laws = append(c.laws, law{weights: slices.Clone(weights), mix: make([]float64, len(c.weights))})
		c.laws[k].mix[k] = 1
	}
	for k := range c.laws {
		l, best := &c.laws[k], -1.0
		for i, weight := range l.weights {
			merit := math.Abs(weight) * scales[i]
			if c.face[i] == model.Absent {
				merit = 0
			}
			if weight != 0 && merit > best {
				l.pivot, best = i, merit
			}
		}
		floats.Scale(1/l.weights[l.pivot], l.mix)
		floats.Scale(1/l.weights[l.pivot], l.weights)
		for j, other := range c.laws {
			if j == k {
				continue
			}
			factor := other.weights[l.pivot]
			floats.AddScaled(other.mix, -factor, l.mix)
			for i, weight := range l.weights {
				if other.weights[i] -= factor * weight; math.Abs(other.weights[i]) < 1e-12*math.Abs(factor*weight) {
					other.weights[i] = 0
				}
			}
		}
	}
}

// lawOf returns the law whose pivot is state i, or nil.
func (c *chart) lawOf(i int) *law {
	for k := range c.laws {
		if c.laws[k].pivot == i {
			return &c.laws[k]
		}
	}
	return nil
}

// independent returns the states that are coordinates of the level set.
func (c *chart) independent() []int {
	var states []int
	for i := range c.n {
		if c.lawOf(i) == nil {
			states = append(states, i)
		}
	}
	return states
}

// findBlocks splits the Jacobian on the face and the level set into its irreducible blocks.
func (c *chart) findBlocks() {
	zeros := map[*expr.Expr]*expr.Expr{}
	for i, sign := range c.face {
		if sign == model.Absent {
			zeros[c.model.States[i].Symbol] = expr.Zero
		}
	}
	onFace, states := expr.Substitution(zeros), c.independent()
	depends := func(i, j int) bool {
		return (c.face[i] != model.Absent || c.face[j] == model.Absent) && onFace(c.slopes[i][j]) != expr.Zero
	}
	for _, indices := range expr.Blocks(len(states), func(row, column int) bool {
		i, j := states[row], states[column]
		return depends(i, j) || slices.ContainsFunc(c.laws, func(l law) bool { return l.weights[j] != 0 && depends(i, l.pivot) })
	}) {
		members := seq.Map(indices, func(k int) int { return states[k] })
		c.blocks = append(c.blocks, newBlock(members, c.face[members[0]] == model.Absent))
	}
}

// last is the index of the parameter among the coordinates.
func (c *chart) last() int { return len(c.states) }

// place returns the state at the coordinates z, in scratch memory, and the parameter.
func (c *chart) place(z []float64) (x []float64, p float64) {
	for k, i := range c.states {
		c.x[i] = c.axes[k].value(z[k])
	}
	return c.x, c.axes[c.last()].value(z[c.last()])
}

// coordinates is the inverse of place. It returns nil for a state off the face.
func (c *chart) coordinates(x []float64, p float64) []float64 {
	for i, sign := range c.face {
		if sign == model.Absent && x[i] != 0 || sign == model.Present && x[i] <= 0 {
			return nil
		}
	}
	z := make([]float64, len(c.axes))
	for k, i := range c.states {
		z[k] = c.axes[k].coordinate(x[i])
	}
	z[c.last()] = c.axes[c.last()].coordinate(p)
	return z
}

// linearize factors the derivative of the equations F at z, bordered below by a
// row, and sets c.step to the Newton step that is orthogonal to that row.
func (c *chart) linearize(z, border []float64) bool {
	x, p := c.place(z)
	if c.at(x, p); !c.defined() {
		return false
	}
	last := c.last()
	for k, i := range c.states {
		c.unit[k] = c.axes[k].slope(x[i])
	}
	c.unit[last] = c.axes[last].slope(p)
	for k, i := range c.states {
		row, slopes, value, drift := c.system.row(k), c.jacobian[i*c.n:], c.rate[i], c.drift[i]
		l := c.lawOf(i)
		if l != nil {
			slopes, value, drift = l.weights, floats.Dot(l.weights, x)-floats.Dot(l.mix, c.level), -floats.Dot(l.mix, c.levelDrift)
		}
		for column, j := range c.states {
			row[column] = slopes[j] * c.unit[column]
		}
		row[last], c.step[k] = drift*c.unit[last], -value
		if l == nil && c.axes[k] == logarithmic {
			row[k] -= value // x·∂(f/x)/∂log x = x·∂f/∂x − f
		}
	}
	copy(c.system.row(last), border)
	c.step[last] = 0
	if !c.system.factor() {
		return false
	}
	c.system.solve(c.step)
	return dense.AllFinite(c.step)
}

// tangent sets t to the unit tangent at the last point of linearize, on the side of its border.
func (c *chart) tangent(t []float64) {
	clear(t)
	t[c.last()] = 1
	c.system.solve(t)
	normalize(t)
}

// restingSpeed returns the rest of a node at the last point of linearize. It is
// well above the effect of rounding on the parameter, which a term such as
// 1 − exp(−x) makes grow without bound as x vanishes.
func (c *chart) restingSpeed() float64 {
	clear(c.step)
	for k, i := range c.states {
		if c.lawOf(i) == nil {
			c.step[k] = 0x1p-53 * c.rateSize[i] * math.Cos(float64(k))
		}
	}
	if c.system.solve(c.step); norm(c.step) > rounding {
		return 1 // the point is lost in noise
	}
	return max(atRest, 1e5*math.Abs(c.step[c.last()]))
}

// A node is a point of a curve.
type node struct {
	z, t []float64 // coordinates and unit tangent
	s    float64   // the length of the curve up to here
	// positive is the sign of det [∂F/∂z; t], which changes where two curves cross.
	positive bool
	// rest is the speed of the parameter, along the curve, below which it has reached its limit.
	rest    float64
	spectra []spectrum // by block; see chart.spectraAt
}

// Limits of Newton's method, in coordinates.
const (
	converged = 1e-10 // after a step this short, the error is rounding
	rounding  = 1e-7  // steps this short that no longer shrink are noise
	maxStride = 1.5
	// maxCoordinate keeps values and their squares within the range of a float64.
	maxCoordinate = 300
)

// correct runs Newton's method from z, which it takes over, in the plane
// orthogonal to normal. It returns nil if that many iterations do not suffice.
// Errors must be small beside reach, the distance to the points that z is told from.
func (c *chart) correct(z, normal []float64, reach float64, iterations int) *node {
	previous, slack := math.Inf(1), max(reach/1000, 1e-14)
	for range iterations {
		if !c.linearize(z, normal) {
			return nil
		}
		length := norm(c.step)
		floats.AddScaled(z, min(1, maxStride/length), c.step)
		if length < min(converged, slack) || length < min(rounding, slack) && length > 0.9*previous {
			if length > 1e-14 && !c.linearize(z, normal) {
				return nil
			}
			n := &node{z: z, t: make([]float64, len(z)), positive: c.system.positive(), rest: c.restingSpeed()}
			if c.tangent(n.t); !dense.AllFinite(n.t) {
				return nil
			}
			return n
		}
		previous = length
	}
	return nil
}

// project finds a point of some curve near z, which it takes over. Each step is
// the shortest that solves the linearised equations, and moves the parameter
// too, so a loop attracts it however few values of the parameter it spans.
func (c *chart) project(z []float64) *node {
	t := make([]float64, len(z))
	for k := range t {
		t[k] = math.Sin(float64(k + 1)) // no special direction
	}
	for range 30 {
		if !c.linearize(z, t) {
			return nil
		}
		c.tangent(t)
		floats.AddScaled(c.step, -floats.Dot(c.step, t), t)
		length := norm(c.step)
		if length < 1e-6 {
			return c.correct(z, t, 1, 8)
		}
		floats.AddScaled(z, min(1, maxStride/length), c.step)
	}
	return nil
}

// interpolate returns the point a fraction u of the way from a to b on the cubic
// that has their tangents. Its error falls with the fourth power of their distance.
func interpolate(a, b *node, u float64) *node {
	n := &node{z: make([]float64, len(a.z)), t: make([]float64, len(a.z)), s: a.s + u*(b.s-a.s), positive: a.positive}
	h, v := distance(a.z, b.z), 1-u
	for k := range n.z {
		chord := b.z[k] - a.z[k]
		n.z[k] = a.z[k] + u*u*(3-2*u)*chord + h*u*v*(v*a.t[k]-u*b.t[k])
		n.t[k] = 6*u*v*chord/h + v*(1-3*u)*a.t[k] + u*(3*u-2)*b.t[k]
	}
	normalize(n.t)
	return n
}

// between returns the point of the curve a fraction u of the way from a to b, or nil.
func (c *chart) between(a, b *node, u float64) *node {
	guess := interpolate(a, b, u)
	n := c.correct(slices.Clone(guess.z), guess.t, distance(a.z, b.z), 10)
	if n == nil || distance(n.z, guess.z) > distance(a.z, b.z)/2 {
		return nil
	}
	n.s = guess.s
	return n
}
