package continuation

// Bifurcations are the zeros of monitors. The real part of each eigenvalue is
// one, rather than a determinant or a Hurwitz determinant of them all: so two
// that vanish at once do not hide each other, and a neutral saddle is no zero.

import (
	"cmp"
	"math"
	"slices"

	"example.com/ecogen/internal/math/dense"
)

// A monitor is a continuous function along a curve, with the error of its value.
type monitor func(*node) (value, noise float64)

// sign returns 0 if rounding leaves the sign in doubt.
func (m monitor) sign(n *node) int {
	switch value, noise := m(n); {
	case value > noise:
		return 1
	case value < -noise:
		return -1
	}
	return 0
}

// An event is a place on a curve where stability or names may change.
type event struct {
	*node
	kind      Kind // empty if it is no bifurcation
	block     *block
	frequency float64
	turns     bool // the parameter turns back
	rising    int  // the sign of dλ/dp for the real eigenvalue that crosses, if it is known
	point     *Point
}

// A root is a zero of a monitor, or a jump across zero, in a short bracket.
type root struct {
	at, before, after *node
	jump              bool
}

// findEvents locates the bifurcations of v.
func (v *curve) findEvents() {
	if v.onSwitch {
		return
	}
	v.eachEigenvalue(func(b, k int) { v.exposeDips(v.realPart(b, k)) })
	v.eachEigenvalue(func(b, k int) {
		for _, r := range v.roots(v.realPart(b, k)) {
			v.addCrossing(r, b, k)
		}
	})
	// Where a centre turns into a saddle, no real part changes sign.
	for b := range v.blocks {
		for _, r := range v.roots(func(n *node) (float64, float64) {
			s := v.spectraAt(n)[b]
			return s.determinant(), s.noise
		}) {
			if !r.jump && !v.knows(r, &v.blocks[b]) {
				v.events = append(v.events, v.singularEvent(r, &v.blocks[b]))
			}
		}
	}
	// Nor does one along the curved branch of a pitchfork.
	for _, r := range v.roots(func(n *node) (float64, float64) { return n.t[v.last()], atRest / 10 }) {
		if !v.knows(r, nil) {
			v.events = append(v.events, v.singularEvent(r, nil))
		}
	}
	v.sortEvents()
}

func (v *curve) sortEvents() {
	slices.SortStableFunc(v.events, func(a, b *event) int { return cmp.Compare(a.s, b.s) })
}

func (v *curve) eachEigenvalue(visit func(block, k int)) {
	for b := range v.blocks {
		for k := range v.blocks[b].states {
			visit(b, k)
		}
	}
}

func (v *curve) realPart(block, k int) monitor {
	return func(n *node) (float64, float64) {
		s := v.spectraAt(n)[block]
		return real(s.values[k]), s.noise
	}
}

// knows reports whether a zero eigenvalue is recorded in the bracket of r: one of
// the given block, or if that is nil, of any block of present states.
func (v *curve) knows(r root, b *block) bool {
	return slices.ContainsFunc(v.events, func(e *event) bool {
		return r.before.s <= e.s && e.s <= r.after.s && (e.kind == Fold || e.kind == BranchPoint) &&
			(e.block == b || b == nil && !e.block.absent)
	})
}

// addCrossing records that eigenvalue k of a block crosses the imaginary axis.
func (v *curve) addCrossing(r root, b, k int) {
	s := v.spectraAt(r.at)[b]
	frequency := imag(s.values[k])
	// Rounding splits a double zero by its square root.
	split := math.Abs(frequency) < 1e3*s.noise || math.Abs(frequency) < 1e7*s.noise &&
		v.spectraAt(r.before)[b].determinant()*v.spectraAt(r.after)[b].determinant() < 0
	switch {
	case r.jump:
		v.events = append(v.events, &event{node: r.at})
	case frequency == 0 || split:
		e := v.singularEvent(r, &v.blocks[b])
		if !e.turns {
			e.rising = v.realPart(b, k).sign(r.after) * cmp.Compare(r.after.t[v.last()], 0)
		}
		v.events = append(v.events, e)
	case frequency > 0:
		v.events = append(v.events, &event{node: r.at, kind: Hopf, block: &v.blocks[b], frequency: frequency})
	}
}

// singularEvent tells a fold from a branch point.
func (v *curve) singularEvent(r root, b *block) *event {
	e := &event{node: r.at, kind: BranchPoint, block: b, turns: r.before.t[v.last()]*r.after.t[v.last()] < 0}
	if e.turns && r.before.positive == r.after.positive && (b == nil || !b.absent) {
		e.kind = Fold
	}
	return e
}

// roots returns a root for each certain change of sign between the nodes.
func (v *curve) roots(m monitor) []root {
	var roots []root
	previous := -1
	for k, n := range v.nodes {
		sign := m.sign(n)
		if sign == 0 {
			continue
		}
		if previous >= 0 && m.sign(v.nodes[previous]) != sign {
			first, last := previous, k
			for last-first > 2 { // too far apart to interpolate, so doubtful signs must do
				middle := (first + last) / 2
				if value, _ := m(v.nodes[middle]); value*float64(sign) > 0 {
					last = middle
				} else {
					first = middle
				}
			}
			roots = append(roots, v.locate(m, v.nodes[first], v.nodes[last]))
		}
		previous = k
	}
	return roots
}

// locate narrows a bracket along the curve until a cubic is as good as the curve,
// and then solves on the cubic, which a branch point does not upset.
func (v *curve) locate(m monitor, a, b *node) root {
	above := func(n *node) bool { value, _ := m(n); return value > 0 }
	for range 60 {
		length, turn := distance(a.z, b.z), distance(a.t, b.t)
		if length < 1e-4 && turn < 1e-3 || a.positive != b.positive && length < 10*clearance && turn < 0.02 {
			break
		}
		middle := v.between(a, b, 0.5)
		if middle == nil || m.sign(middle) == 0 {
			if middle = v.between(a, b, 0.3); middle == nil || m.sign(middle) == 0 {
				break
			}
		}
		if above(middle) == above(a) {
			a = middle
		} else {
			b = middle
		}
	}
	r := root{before: a, after: b, at: bisect(a, b, func(n *node) bool { return above(n) == above(a) })}
	atA, _ := m(a)
	atB, _ := m(b)
	value, noise := m(r.at)
	r.jump = !dense.Finite(value) || math.Abs(value) > 1e3*noise && math.Abs(value) > 0.1*min(math.Abs(atA), math.Abs(atB))
	return r
}

// bisect returns the point of the cubic from a to b where a property of a is lost.
func bisect(a, b *node, likeA func(*node) bool) *node {
	lo, hi := 0.0, 1.0
	for length := distance(a.z, b.z); (hi-lo)*length > 1e-15 && hi-lo > 1e-15; {
		if middle := (lo + hi) / 2; likeA(interpolate(a, b, middle)) {
			lo = middle
		} else {
			hi = middle
		}
	}
	return interpolate(a, b, (lo+hi)/2)
}

// exposeDips adds a node wherever m crosses zero and comes back between two nodes.
func (v *curve) exposeDips(m monitor) {
	for k := 1; k+1 < len(v.nodes); k++ {
		if n := v.dip(m, v.nodes[k-1], v.nodes[k], v.nodes[k+1]); n != nil {
			if n.s > v.nodes[k].s {
				k++
			}
			v.nodes = slices.Insert(v.nodes, k, n)
		}
	}
}

// dip searches by golden section around b, if |m| is least there, for a point
// where m has the other sign. It stops once the slopes show that there is none.
func (v *curve) dip(m monitor, a, b, c *node) *node {
	sign := m.sign(a)
	if sign == 0 || m.sign(b) == -sign || m.sign(c) != sign || a.positive != c.positive {
		return nil
	}
	height := func(n *node) float64 { value, _ := m(n); return value * float64(sign) }
	if height(b) > height(a) || height(b) >= height(c) {
		return nil
	}
	const golden = 0.381966
	for c.s-a.s > 1e-9 {
		left, right := b.s-a.s, c.s-b.s
		if slope := max((height(a)-height(b))/left, (height(c)-height(b))/right); height(b) > 4*slope*max(left, right) {
			return nil
		}
		var n *node
		if left > right {
			n = v.between(a, b, 1-golden)
		} else {
			n = v.between(b, c, golden)
		}
		if n == nil || m.sign(n) == -sign {
			return n
		}
		switch lower := height(n) < height(b); {
		case lower && left > right:
			b, c = n, b
		case lower:
			a, b = b, n
		case left > right:
			a = n
		default:
			c = n
		}
	}
	return nil
}
