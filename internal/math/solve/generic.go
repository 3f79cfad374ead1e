package solve

// A system with parameters is solved once for nearly all their values. The tree
// of cases is that of Real, cut off wherever a case needs a coincidence.

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A Decomposition describes the solutions of a system with parameters. At values
// of them for which no exception has a solution, each isolated solution of the
// system belongs to exactly one of the chains.
type Decomposition struct {
	Chains     []Chain
	Exceptions []Exception
	Families   bool // there may also be solutions that are not isolated among the complex ones
}

// A Chain is a triangular system. Its solutions that meet the inequalities of
// the whole system, and at which nothing in NonZero vanishes, solve the whole.
type Chain struct {
	Links   []Link // each in the parameters, its own unknown and those before it
	NonZero []poly.Poly
}

// An Exception is a coincidence: Zero vanishes at a solution of the links, of
// which there is at most one.
type Exception struct {
	Links []Link
	Zero  poly.Poly
}

// Generic decomposes a system. Every variable outside sys.Vars is a parameter.
func Generic(w *work.Meter, sys System) Decomposition {
	s := solver{w: w, found: &findings{generic: new(Decomposition)}}
	if b, ok := newBranch(w, algebraic.Point{}, sys); ok {
		s.solve(b)
	}
	return *s.found.generic
}

// solveGeneric takes the next step in a simplified case.
func (s solver) solveGeneric(b branch) {
	d := s.found.generic
	inParameters := func(e equation) bool { return !slices.ContainsFunc(b.free, e.Has) }
	if i := slices.IndexFunc(b.zero, inParameters); i >= 0 {
		for _, f := range factors(s.w, b.zero[i].Poly) {
			if !b.neverZero(s.w, f) {
				d.except(Exception{Zero: f})
			}
		}
		return
	}
	if len(b.zero) < len(b.free) {
		d.Families = true
	} else if len(b.zero) == 0 {
		d.add(s.w, b.cell)
	} else if i, split, ok := b.reducible(s.w); ok {
		s.split(b.without(i), split)
	} else if e, ok := b.coincidence(); ok {
		d.except(e)
	} else {
		s.eliminate(b)
	}
}

// coincidence finds two equations in the same single unknown. Being irreducible,
// they share a root only where their resultant vanishes, which would be far
// larger than they are.
func (b branch) coincidence() (Exception, bool) {
	for _, v := range b.free {
		var alone []poly.Poly
		for _, e := range b.zero {
			if !slices.ContainsFunc(except(b.free, v), e.Has) {
				alone = append(alone, e.Poly)
			}
		}
		if len(alone) > 1 {
			slices.SortStableFunc(alone, func(p, q poly.Poly) int { return p.Degree(v) - q.Degree(v) })
			return Exception{Links: []Link{{v, alone[0]}}, Zero: alone[1]}, true
		}
	}
	return Exception{}, false
}

func (d *Decomposition) except(e Exception) {
	sameLink := func(a, b Link) bool { return a.Poly.Equal(b.Poly) }
	same := func(f Exception) bool { return f.Zero.Equal(e.Zero) && slices.EqualFunc(f.Links, e.Links, sameLink) }
	if !slices.ContainsFunc(d.Exceptions, same) {
		d.Exceptions = append(d.Exceptions, e)
	}
}

// add records a cell without free variables, unless it breaks its own conditions.
func (d *Decomposition) add(w *work.Meter, c cell) {
	chain := Chain{Links: slices.Clone(c.chain)}
	slices.Reverse(chain.Links)
	for _, cond := range c.conditions {
		if cond.signs != logic.NonNegative && chain.Implies(w, cond.p) {
			return
		}
		if cond.signs == logic.NonZero && !slices.ContainsFunc(chain.NonZero, cond.p.Equal) {
			chain.NonZero = append(chain.NonZero, cond.p)
		}
	}
	d.Chains = append(d.Chains, chain)
}

// Implies reports whether p reduces to zero by the links, and so vanishes at
// every solution of the chain, whatever the parameters are.
func (c Chain) Implies(w *work.Meter, p poly.Poly) bool {
	// Arbitrary numbers for the parameters rule out most p at little cost.
	arbitrary := func(v poly.Var) *big.Rat {
		if slices.ContainsFunc(c.Links, func(l Link) bool { return l.Var == v }) {
			return nil
		}
		return big.NewRat(101+37*int64(v*v+v), 1)
	}
	var symbolic, numeric []Link
	for _, l := range slices.Backward(c.Links) {
		symbolic = append(symbolic, l)
		if q := l.Poly.Partial(w, arbitrary); q.Has(l.Var) {
			numeric = append(numeric, Link{l.Var, q.PrimitivePart()})
		}
	}
	return reduce(w, p.Partial(w, arbitrary), numeric).IsZero() && reduce(w, p, symbolic).IsZero()
}
