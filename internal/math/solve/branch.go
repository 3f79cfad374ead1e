package solve

import (
	"slices"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A branch is a cell in the making: its free variables have yet to satisfy zero.
type branch struct {
	cell
	zero []equation

	// Consequences of the conditions, for the free variables. They serve only to
	// discard factors and cases early, so any of them may be forgotten.
	nonZero []poly.Poly
	signs   signs

	// A variable that subresultants have begun to eliminate. Turning to another
	// before it is gone could undo their progress for ever.
	focus   poly.Var
	focused bool
}

type equation struct {
	poly.Poly
	stripped    bool // of the factors known not to vanish
	irreducible bool
}

// newBranch returns the whole system as one case, or false if a condition that
// has no unknowns fails.
func newBranch(w *work.Meter, at algebraic.Point, sys System) (branch, bool) {
	c := cell{at: at, free: sys.Vars}
	for i, ps := range [][]poly.Poly{sys.NonZero, sys.Positive, sys.NonNegative} {
		signs := []logic.Signs{logic.NonZero, logic.Positive, logic.NonNegative}[i]
		for _, p := range ps {
			cond := condition{at.Partial(w, p), signs}
			if !assigns(at, cond.p) {
				c.conditions = append(c.conditions, cond)
			} else if !cond.allows(at.Sign(w, cond.p)) {
				return branch{}, false
			}
		}
	}
	return c.open(w, sys.Zero), true
}

// open returns the branch that imposes equations on a cell without a chain.
func (c cell) open(w *work.Meter, zero []poly.Poly) branch {
	b := branch{cell: c, signs: knownSigns(c.conditions)}
	for _, cond := range c.conditions {
		if cond.signs != logic.NonNegative {
			b.nonZero = append(b.nonZero, c.at.Partial(w, cond.p))
		}
	}
	for _, p := range zero {
		b = b.require(c.at.Partial(w, p))
	}
	return b
}

// require returns b with the equation p = 0.
func (b branch) require(p poly.Poly) branch {
	b.zero = with(b.zero, equation{Poly: p})
	return b
}

// exclude returns b with the condition p ≠ 0, or false if p is the number 0.
func (b branch) exclude(w *work.Meter, p poly.Poly) (branch, bool) {
	if assigns(b.at, p) {
		return b, b.at.Sign(w, p) != 0
	}
	b.conditions = with(b.conditions, condition{p, logic.NonZero})
	b.nonZero = with(b.nonZero, p)
	return b, true
}

// without returns b less its equation i.
func (b branch) without(i int) branch {
	b.zero = slices.Delete(slices.Clone(b.zero), i, i+1)
	return b
}

// rewrite applies f to each polynomial in the free variables that has v.
func (b *branch) rewrite(v poly.Var, f func(poly.Poly) poly.Poly) {
	b.zero, b.nonZero = slices.Clone(b.zero), slices.Clone(b.nonZero)
	for i, e := range b.zero {
		if e.Has(v) {
			b.zero[i] = equation{Poly: f(e.Poly)}
		}
	}
	for i, p := range b.nonZero {
		if p.Has(v) {
			b.nonZero[i] = f(p).PrimitivePart()
		}
	}
}

// simplify decides what has no unknowns and tidies the equations. It returns
// false if it finds that the branch is empty.
func (b *branch) simplify(w *work.Meter) bool {
	var known []poly.Poly
	for _, p := range b.nonZero {
		if !assigns(b.at, p) {
			known = append(known, p)
		} else if b.at.Sign(w, p) == 0 {
			return false
		}
	}
	b.nonZero = known

	var zero []equation
	for _, e := range b.zero {
		if !e.stripped && !e.IsZero() {
			e.Poly, e.stripped = b.strip(w, e.Poly), true
		}
		switch {
		case assigns(b.at, e.Poly):
			if b.at.Sign(w, e.Poly) != 0 {
				return false
			}
		case b.signs.definite(e.Poly):
			return false
		case !slices.ContainsFunc(zero, func(d equation) bool { return d.Equal(e.Poly) }):
			zero = append(zero, e)
		}
	}
	b.zero = zero
	return true
}

// strip divides p by what is known not to vanish. Elimination brings in powers
// of earlier pivots, and dividing is much cheaper than finding them by factoring.
func (b branch) strip(w *work.Meter, p poly.Poly) poly.Poly {
	p = p.PrimitivePart()
	if p.TotalDegree() <= 1 {
		return p
	}
	for _, d := range b.nonZero {
		for q, ok := p.Quo(w, d); ok; q, ok = p.Quo(w, d) {
			p = q
		}
	}
	return p.PrimitivePart()
}

// neverZero reports whether p is seen not to vanish anywhere in the branch.
func (b branch) neverZero(w *work.Meter, p poly.Poly) bool {
	if assigns(b.at, p) {
		return b.at.Sign(w, p) != 0
	}
	return b.signs.definite(p) || slices.ContainsFunc(b.nonZero, func(known poly.Poly) bool { return p.Divides(w, known) })
}

// factors returns the distinct irreducible factors of p.
func factors(w *work.Meter, p poly.Poly) []poly.Poly {
	if p.TotalDegree() == 1 {
		return []poly.Poly{p.PrimitivePart()}
	}
	_, powers := p.Factor(w)
	list := make([]poly.Poly, len(powers))
	for i, f := range powers {
		list[i] = f.Poly
	}
	return list
}

// reducible finds an equation that splits, and returns its factors. It marks
// those that do not, in a slice that simplify has made the branch's own.
func (b branch) reducible(w *work.Meter) (i int, split []poly.Poly, ok bool) {
	for i, e := range b.zero {
		if e.irreducible {
			continue
		}
		split = factors(w, e.Poly)
		if len(split) != 1 || !split[0].Equal(e.Poly) || b.neverZero(w, e.Poly) {
			return i, split, true
		}
		b.zero[i].irreducible = true
	}
	return 0, nil, false
}

// split solves the cases in which one of the factors is the first to vanish. It
// returns the case that none does, or false if there is no such case.
func (s solver) split(b branch, factors []poly.Poly) (rest branch, ok bool) {
	for _, f := range factors {
		if !b.neverZero(s.w, f) {
			zero := b
			zero.zero = with(b.zero, equation{Poly: f, stripped: true, irreducible: true})
			s.solve(zero)
		}
		b, ok = b.exclude(s.w, f)
		if !ok {
			return b, false
		}
	}
	return b, true
}
