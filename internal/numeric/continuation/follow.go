package continuation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/seq"
)

// Lengths of steps, in coordinates.
const (
	firstStep    = 1e-2
	shortestStep = 1e-13
	cornerStep   = 1e-9
	longestStep  = 0.2
	// crossingStep is the longest step that may pass a branch point. A longer one
	// could be leaping between two curves that only come close.
	crossingStep = 1e-5
	// clearance is kept around a branch point, where Newton's method is ill conditioned.
	clearance = 2e-4
	maxTurn   = 0.12   // radians in one step
	atRest    = 1e-9   // the least rest of a node
	maxNodes  = 50_000 // in each direction from a seed
)

// An ending is the reason why a curve was followed no further.
type ending uint8

const (
	leftRange  ending = iota
	closedLoop        // it came back to its seed
	asymptote         // states tend to zero or to infinity while the parameter comes to rest
	leftDomain        // the field is undefined ahead, or a state would be negative
	brokenOff         // the field jumps ahead
	stalled           // for no known reason
)

// A curve is a connected set of equilibria in one chart. It may pass the range a little.
type curve struct {
	*chart
	nodes    []*node
	ends     [2]ending
	events   []*event
	onSwitch bool // so that the Jacobian does not decide its stability
}

// follow returns the curve through a seed, by pseudo-arclength continuation.
func (t *tracer) follow(c *chart, seed *node) *curve {
	v := &curve{chart: c}
	v.nodes, v.ends[1] = t.walk(c, seed)
	if v.ends[0] = v.ends[1]; v.ends[1] != closedLoop {
		var back []*node
		back, v.ends[0] = t.walk(c, seed.reversed())
		slices.Reverse(back)
		v.nodes = append(seq.Map(back, (*node).reversed), v.nodes[1:]...)
	}
	v.clearCrossings()
	v.onSwitch = v.runsAlongSwitch()
	for k, n := range v.nodes[1:] {
		n.s = v.nodes[k].s + distance(v.nodes[k].z, n.z)
	}
	return v
}

func (n *node) reversed() *node {
	return &node{z: n.z, t: floats.ScaleTo(make([]float64, len(n.t)), -1, n.t), positive: !n.positive, rest: n.rest}
}

// walk follows a curve in the direction of the seed's tangent.
func (t *tracer) walk(c *chart, seed *node) ([]*node, ending) {
	nodes, h, resting := []*node{seed}, firstStep, 0.0
	for len(nodes) < maxNodes && t.ctx.Err() == nil {
		a := nodes[len(nodes)-1]
		h = min(h, t.stepLimit(c, a))
		b := c.advance(a, h)
		if b == nil && h > shortestStep {
			h /= 2
			continue
		}
		if b == nil {
			if b = c.passObstacle(a); b == nil {
				if c.at(c.place(along(a.z, 1e-6, a.t))); !c.defined() {
					return nodes, leftDomain
				}
				if !c.samePiece(along(a.z, -switchStep, a.t), along(a.z, switchStep, a.t)) {
					return nodes, brokenOff
				}
				return nodes, stalled
			}
			h = distance(a.z, b.z)
		}
		if !t.admissible(c, b) {
			return nodes, leftDomain
		}
		around := distance(a.z, seed.z)+distance(seed.z, b.z) <= 1.01*distance(a.z, b.z)
		if len(nodes) > 2 && around && floats.Dot(a.t, seed.t) > 0.9 && c.passesThrough(a, b, seed.z) {
			return append(nodes, &node{z: seed.z, t: seed.t, positive: seed.positive}), closedLoop
		}
		nodes = append(nodes, b)
		if resting += h; math.Abs(b.t[c.last()]) > min(b.rest, 1e4*atRest) {
			resting = 0
		}
		switch {
		case !t.span.reaches(b.z[c.last()]):
			return nodes, leftRange
		case resting > 1.5:
			return nodes, asymptote
		case floats.Norm(b.z, math.Inf(1)) > maxCoordinate:
			return nodes, leftDomain
		case distance(a.t, b.t) < maxTurn/2:
			h *= 1.7
		}
	}
	return nodes, stalled
}

// stepLimit returns the longest step from n.
func (t *tracer) stepLimit(c *chart, n *node) float64 {
	speed, limit := math.Abs(n.t[c.last()]), longestStep
	if speed < 1e-3 {
		limit = 1
	}
	p := t.span.axis.value(n.z[c.last()])
	return min(limit, (t.span.to-t.span.from)/t.effort.steps/(speed*t.span.axis.slope(p)))
}

// admissible reports whether no state is negative that should not be. Only one
// that was zero at the seed, on a face that the flow can leave, is at risk.
func (t *tracer) admissible(c *chart, n *node) bool {
	for k, i := range c.states {
		if c.face[i] == model.Any && !t.signed(i) && n.z[k] < -rounding {
			return false
		}
	}
	return true
}

// advance takes a step of length h, or returns nil if that is too long to be safe.
func (c *chart) advance(a *node, h float64) *node {
	b := c.stepAlong(a.z, a.t, h)
	if b == nil || h > switchStep && !c.samePiece(a.z, b.z) {
		return nil
	}
	if b.positive == a.positive || h <= crossingStep && distance(a.t, b.t) < 1e-3 {
		return b
	}
	return nil
}

// stepAlong predicts along a direction and corrects across it. It returns nil
// unless the curve keeps close to that direction.
func (c *chart) stepAlong(z, direction []float64, h float64) *node {
	b := c.correct(along(z, h, direction), direction, h, 7)
	if b == nil || distance(b.t, direction) > maxTurn || distance(z, b.z) > h*(1+maxTurn*maxTurn/2) {
		return nil
	}
	return b
}

// passObstacle gets past a point where short steps fail: a singular point, by a
// longer step, or a corner of min, max, abs or piecewise, by the tangent of the far side.
func (c *chart) passObstacle(a *node) *node {
	if beyond := along(a.z, cornerStep/100, a.t); c.linearize(beyond, a.t) {
		turned := make([]float64, len(a.t))
		if c.tangent(turned); distance(turned, a.t) > maxTurn/2 {
			for range 2 {
				if b := c.stepAlong(a.z, turned, cornerStep); b != nil && distance(b.t, turned) < distance(b.t, a.reversed().t) {
					return b
				}
				floats.Scale(-1, turned)
			}
		}
	}
	return c.stepAlong(a.z, a.t, clearance)
}

// passesThrough reports whether the equilibrium z lies on the curve between a and b.
func (c *chart) passesThrough(a, b *node, z []float64) bool {
	h, fromA := distance(a.z, b.z), distance(a.z, z)
	if fromA > 1.01*h+rounding {
		return false
	}
	fromB := distance(b.z, z)
	if fromA+fromB > 1.01*h+rounding {
		return false
	}
	guess := interpolate(a, b, fromA/(fromA+fromB))
	floats.AddScaled(guess.z, floats.Dot(guess.t, along(z, -1, guess.z)), guess.t)
	if distance(guess.z, z) < rounding {
		return true
	}
	n := c.correct(guess.z, guess.t, h, 10)
	return n != nil && distance(n.z, z) < 10*rounding
}

// holds reports whether an equilibrium lies on v.
func (v *curve) holds(x []float64, p float64) bool {
	z := v.coordinates(x, p)
	if z == nil {
		return false
	}
	for k, b := range v.nodes[1:] {
		if v.passesThrough(v.nodes[k], b, z) {
			return true
		}
	}
	return false
}

// clearCrossings drops the nodes next to each branch point. Interpolation across
// the gap is more accurate than they are.
func (v *curve) clearCrossings() {
	for k := 1; k < len(v.nodes); k++ {
		centre := v.nodes[k]
		if centre.positive == v.nodes[k-1].positive {
			continue
		}
		near := func(n *node) bool { return distance(n.z, centre.z) < clearance && distance(n.t, centre.t) < maxTurn/4 }
		first, last := k, k
		for first > 1 && near(v.nodes[first-1]) {
			first--
		}
		for last < len(v.nodes)-1 && near(v.nodes[last]) {
			last++
		}
		v.nodes, k = slices.Delete(v.nodes, first, last), first
	}
}
