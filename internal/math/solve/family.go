package solve

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/algebraic"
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

// A sheet is a cell that has a regular point, and so a real dimension equal to
// its number of free variables.
type sheet struct {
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
	s.found.sheets = append(s.found.sheets, sheet{c, sample})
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
	return !slices.ContainsFunc(c.chain, func(l link) bool { return curved(l.p) }) &&
		!slices.ContainsFunc(c.conditions, func(cond condition) bool { return cond.relation == nonNegative && curved(cond.p) })
}

// regular returns the part of the cell where each root is simple and each
// inequality is strict.
func (c cell) regular() cell {
	c.conditions = slices.Clone(c.conditions)
	for i, cond := range c.conditions {
		if cond.relation == nonNegative && !assigns(c.at, cond.p) {
			c.conditions[i].relation = positive
		}
	}
	for _, l := range c.chain {
		if l.p.Degree(l.v) > 1 {
			c.conditions = append(c.conditions, condition{l.p.Derivative(l.v), nonZero})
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
		part.free, zero = with(part.free, l.v), append(zero, l.p)
	}
	slices.Sort(part.free)
	strict := c.regular().conditions
	for i, cond := range strict {
		if i < len(c.conditions) && cond.relation == c.conditions[i].relation {
			continue
		}
		part.conditions = slices.Concat(strict[:i], c.conditions[min(i+1, len(c.conditions)):])
		s.solve(part.open(s.w, with(zero, cond.p)))
	}
}

// result leaves out the points and sheets that are part of a larger sheet.
func (s solver) result(sys System) Result {
	r := Result{Complete: !s.found.incomplete}
	slices.SortStableFunc(s.found.sheets, func(a, b sheet) int { return cmp.Compare(len(b.free), len(a.free)) })
	var kept []sheet
	absorbed := func(part sheet) bool {
		return slices.ContainsFunc(kept, func(whole sheet) bool { return s.absorbs(whole, part) })
	}
	for _, sh := range s.found.sheets {
		if absorbed(sh) {
			continue
		}
		kept = append(kept, sh)
		// Sheets over conjugate roots have the same equations.
		f := sh.family(s.w, sys)
		if !slices.ContainsFunc(r.Families, func(g Family) bool { return slices.EqualFunc(f.Zero, g.Zero, poly.Poly.Equal) }) {
			r.Families = append(r.Families, f)
		}
	}
	for _, pt := range s.found.points {
		if !absorbed(sheet{cell{at: pt}, pt}) {
			r.Points = append(r.Points, pt)
		}
	}
	return r
}

// family describes the sheet by its own equations, and by those of the system
// that do not plainly follow from them.
func (sh sheet) family(w *work.Meter, sys System) Family {
	zero := sh.equations(w)
	given, _ := newBranch(w, sh.at, sys)
	// Where a leading coefficient vanishes, a link says nothing of its variable.
	firm := slices.DeleteFunc(slices.Clone(sh.chain), func(l link) bool {
		lead := sh.at.Partial(w, leading(l.p, l.v))
		return slices.ContainsFunc(factors(w, lead), func(f poly.Poly) bool { return !given.neverZero(w, f) })
	})
	// Where a variable is fixed at one irrational root, the others come with it.
	irrational := slices.ContainsFunc(sh.fixed, func(l link) bool {
		_, rational := sh.at.Rat(l.v)
		return !rational
	})
	if irrational || len(firm) < len(sh.chain) {
		for _, e := range given.zero {
			rest := sh.at.Partial(w, reduce(w, e.Poly, firm))
			if !rest.IsZero() && !slices.ContainsFunc(zero, func(p poly.Poly) bool { return divides(w, p, rest) }) {
				zero = append(zero, primitive(e.Poly))
			}
		}
	}
	return Family{Zero: zero, Free: slices.Clone(sh.free), Sample: sh.sample}
}

// absorbs reports whether part satisfies the equations of a sheet of higher
// dimension, and cannot be shown to keep its distance from it.
func (s solver) absorbs(whole, part sheet) bool {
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

// approaches reports whether a sheet that shares the equations of c has regular
// points in a tiny box around pt.
func (s solver) approaches(c cell, pt algebraic.Point) bool {
	var box []condition
	for _, l := range c.chain {
		box = append(box, around(s.w, pt, l.v)...)
	}
	for _, v := range c.free {
		box = append(box, around(s.w, pt, v)...)
	}
	zero := c.equations(s.w)
	return slices.ContainsFunc(s.found.sheets, func(sh sheet) bool {
		if len(sh.free) != len(c.free) || !slices.EqualFunc(sh.equations(s.w), zero, poly.Poly.Equal) {
			return false
		}
		inside := sh.regular()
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
	return []condition{{poly.Const(radius).Add(offset), positive}, {poly.Const(radius).Sub(offset), positive}}
}
