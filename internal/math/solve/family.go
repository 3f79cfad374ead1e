package solve

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

const (
	sampleWork = 30_000_000 // to decide whether a cell has a regular point
	maxDepth   = 12         // of singular parts within singular parts

	// A detail is a question whose answer leaves the result complete either way.
	detailWork  = 500_000
	maxDetails  = 64
	failureCost = 8 // a detail that proves too hard counts as this many
)

// A stratum is a cell that has a regular point, and so a real dimension equal to
// its number of free variables.
type stratum struct {
	cell
	sample algebraic.Point
}

// explore collects the solutions in a cell that has free variables.
func (s solver) explore(c cell) {
	var sample algebraic.Point
	var found bool
	if !s.try(sampleWork, func(s solver) { sample, found = c.regular().sample(s.w) }) {
		s.found.incomplete = true
	}
	if !found {
		s.singular(c)
		return
	}
	s.found.strata = append(s.found.strata, stratum{c, sample})
	// The family's equations cover the singular part too, but there it may have
	// points that stand apart, as y² = x²(x - 1) has at the origin.
	if !c.convex() {
		s.detail(func(s solver) { s.singular(c) })
	}
}

// detail runs f as far as the allowance for details goes.
func (s solver) detail(f func(solver)) {
	if s.found.details >= maxDetails {
		return
	}
	s.found.details++
	incomplete := s.found.incomplete
	if !s.try(detailWork, f) {
		s.found.details += failureCost
	}
	s.found.incomplete = incomplete
}

// convex reports whether the cell is cut from a polyhedron by strict conditions.
// If it has a regular point, all its points are then limits of regular ones.
func (c cell) convex() bool {
	curved := func(p poly.Poly) bool { return p.TotalDegree() > 1 }
	return !slices.ContainsFunc(c.chain, func(l Link) bool { return curved(l.Poly) }) &&
		!slices.ContainsFunc(c.conditions, func(cond condition) bool { return cond.signs == logic.NonNegative && curved(cond.p) })
}

// regular returns the part of the cell where each root is simple and each
// inequality is strict.
func (c cell) regular() cell {
	c.conditions = slices.Clone(c.conditions)
	for i, cond := range c.conditions {
		if cond.signs == logic.NonNegative && !assigns(c.at, cond.p) {
			c.conditions[i].signs = logic.Positive
		}
	}
	for _, l := range c.chain {
		if l.Poly.Degree(l.Var) > 1 {
			c.conditions = append(c.conditions, condition{l.Poly.Derivative(l.Var), logic.NonZero})
		}
	}
	return c
}

// singular solves the rest of the cell: for each condition that regular adds or
// tightens, the case that it is the first to fail.
func (s solver) singular(c cell) {
	if c.depth == maxDepth {
		s.found.incomplete = true
		return
	}
	part := cell{at: c.at, fixed: c.fixed, free: c.free, depth: c.depth + 1}
	var zero []poly.Poly
	for _, l := range c.chain {
		part.free, zero = with(part.free, l.Var), append(zero, l.Poly)
	}
	slices.Sort(part.free)
	strict := c.regular().conditions
	for i, cond := range strict {
		if i < len(c.conditions) && cond.signs == c.conditions[i].signs {
			continue
		}
		part.conditions = slices.Concat(strict[:i], c.conditions[min(i+1, len(c.conditions)):])
		s.solve(part.open(s.w, with(zero, cond.p)))
	}
}

// result leaves out the points and strata that are part of a larger stratum.
func (s solver) result(sys System) Result {
	r := Result{Complete: !s.found.incomplete}
	slices.SortStableFunc(s.found.strata, func(a, b stratum) int { return cmp.Compare(len(b.free), len(a.free)) })
	var kept []stratum
	absorbed := func(part stratum) bool {
		return slices.ContainsFunc(kept, func(whole stratum) bool { return s.absorbs(whole, part) })
	}
	for _, st := range s.found.strata {
		if absorbed(st) {
			continue
		}
		kept = append(kept, st)
		// Strata over conjugate roots have the same equations.
		f := st.family(s.w, sys)
		if !slices.ContainsFunc(r.Families, func(g Family) bool { return slices.EqualFunc(f.Zero, g.Zero, poly.Poly.Equal) }) {
			r.Families = append(r.Families, f)
		}
	}
	for _, pt := range s.found.points {
		if !absorbed(stratum{cell{at: pt}, pt}) {
			r.Points = append(r.Points, pt)
		}
	}
	return r
}

// family describes the stratum by its own equations, and by those of the system
// that do not plainly follow from them.
func (st stratum) family(w *work.Meter, sys System) Family {
	zero := st.equations(w)
	given, _ := newBranch(w, st.at, sys)
	// Where a leading coefficient vanishes, a link says nothing of its variable.
	firm := slices.DeleteFunc(slices.Clone(st.chain), func(l Link) bool {
		lead := st.at.Partial(w, l.Poly.Leading(l.Var))
		return slices.ContainsFunc(factors(w, lead), func(f poly.Poly) bool { return !given.neverZero(w, f) })
	})
	// Where a variable is fixed at one irrational root, the others come with it.
	irrational := slices.ContainsFunc(st.fixed, func(l Link) bool {
		_, rational := st.at.Rat(l.Var)
		return !rational
	})
	if irrational || len(firm) < len(st.chain) {
		for _, e := range given.zero {
			rest := st.at.Partial(w, reduce(w, e.Poly, firm))
			if !rest.IsZero() && !slices.ContainsFunc(zero, func(p poly.Poly) bool { return p.Divides(w, rest) }) {
				zero = append(zero, e.PrimitivePart())
			}
		}
	}
	return Family{Zero: zero, Free: slices.Clone(st.free), Sample: st.sample}
}

// absorbs reports whether part satisfies the equations of a stratum of higher
// dimension, and cannot be shown to keep its distance from it.
func (s solver) absorbs(whole, part stratum) bool {
	if len(whole.free) <= len(part.free) {
		return false
	}
	for _, p := range whole.equations(s.w) {
		if part.sample.Sign(s.w, p) != 0 || !vanishes(s.w, part.at, reduce(s.w, p, part.chain)) {
			return false
		}
	}
	near := true
	if !whole.convex() {
		s.detail(func(s solver) { near = s.approaches(whole.cell, part.sample) })
	}
	return near
}

// approaches reports whether a stratum that shares the equations of c has regular
// points in a tiny box around pt.
func (s solver) approaches(c cell, pt algebraic.Point) bool {
	var box []condition
	for _, l := range c.chain {
		box = append(box, around(s.w, pt, l.Var)...)
	}
	for _, v := range c.free {
		box = append(box, around(s.w, pt, v)...)
	}
	zero := c.equations(s.w)
	return slices.ContainsFunc(s.found.strata, func(st stratum) bool {
		if len(st.free) != len(c.free) || !slices.EqualFunc(st.equations(s.w), zero, poly.Poly.Equal) {
			return false
		}
		inside := st.regular()
		inside.conditions = append(inside.conditions, box...)
		_, found := inside.search(s.w)
		return found
	})
}

// around returns conditions that hold v within about 2⁻⁴⁰ of its value at pt.
func around(w *work.Meter, pt algebraic.Point, v poly.Var) []condition {
	x := poly.Variable(v)
	centre, _ := pt.Enclose(w, x, 48).Mid().Rat(nil)
	radius := big.NewRat(1, 1<<40)
	if centre.Sign() != 0 {
		radius.Mul(radius, centre).Abs(radius)
	}
	offset := x.Sub(poly.Const(centre))
	return []condition{{poly.Const(radius).Add(offset), logic.Positive}, {poly.Const(radius).Sub(offset), logic.Positive}}
}
