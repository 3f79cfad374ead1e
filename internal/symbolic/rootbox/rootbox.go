// Package rootbox finds the real roots of systems that need not be rational, by
// branch and prune in interval arithmetic over the whole unbounded domain
// (Neumaier, Interval Methods for Systems of Equations, 1990).
//
// A box is discarded when propagation through the expression graph empties it
// or when an equation provably keeps one sign on it, and it is settled when
// Krawczyk's operator shows that it holds exactly one root. Plain intervals
// learn nothing from ∞ - ∞ or 0/0, so the equations are joined by consequences
// that behave better at the ends of the domain: their numerators, and what is
// left after eliminating the unknowns that occur linearly.
//
// A point at which an expression is undefined or not real satisfies nothing.
package rootbox

import (
	"cmp"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/work"
)

// A Var is an unknown. It ranges over the real numbers, or those above 0.
type Var struct {
	Symbol   *expr.Expr
	Positive bool
}

// A System asks for the points at which all of Zero vanish and none of NonZero
// does. Its expressions hold no symbols but Vars.
type System struct {
	Vars          []Var
	Zero, NonZero []*expr.Expr
}

// A Result is what is known of the roots of a system.
type Result struct {
	// Roots are distinct, and in lexicographic order.
	Roots []*Root
	// Complete means that every root is listed and certified.
	Complete bool
	// Covered gives an open range for each unknown. Every root inside all of
	// them is listed and certified. It is nil if no such region is known.
	Covered []interval.Float
	// Continuum is a point that, on numerical evidence, lies on a curve or
	// surface of roots. It is nil if none was met. Roots omits such points.
	Continuum []float64
}

// Limits on one call of Solve, which returns what it knows on reaching any.
const (
	solveWork   = 40_000_000
	boxesPerVar = 2000
	maxRoots    = 300
	round       = 200 // boxes between two sortings, and two looks for a continuum
)

// Solve finds the roots of s and says how much of the domain that accounts for.
// It is meant for a handful of unknowns, and spends at most some 10^8 units.
func Solve(w *work.Meter, s System) Result {
	f := newFinder(w, s)
	queue := []box{wholeDomain(s.Vars)}
	w.Try(solveWork, func(w *work.Meter) {
		p := newPruner(w, s.Vars, s.constraints())
		// Breadth first, so that one stubborn corner cannot starve the rest,
		// but when there are too many boxes, those of everyday size go first.
		for n := 1; len(queue) > 0 && n <= boxesPerVar*max(len(s.Vars), 1) && len(f.roots) < maxRoots; n++ {
			if n%round == 0 {
				slices.SortStableFunc(queue, func(a, b box) int { return cmp.Compare(a.remoteness(), b.remoteness()) })
				if f.probe(w, queue[len(queue)/2].centre()) {
					return
				}
			}
			rest := f.examine(w, p, slices.Clone(queue[0]))
			queue = append(queue[1:], rest...)
		}
	})
	open := append(f.undecided, queue...)
	if len(open) > 0 {
		w.Try(solveWork, func(w *work.Meter) {
			for i := 0; i < len(open); i += 1 + len(open)/16 {
				f.probe(w, open[i].centre())
			}
			f.search(w)
			f.tryFractions(w)
		})
	}
	return Result{f.found(open), len(open) == 0, avoiding(wholeDomain(s.Vars), open), f.continuum}
}

func (s System) constraints() []Constraint {
	var all []Constraint
	for _, e := range s.Zero {
		all = append(all, Constraint{e, logic.Zero})
	}
	for _, e := range s.NonZero {
		all = append(all, Constraint{e, logic.NonZero})
	}
	return all
}

// A finder gathers the roots of one system.
type finder struct {
	System
	all        *equations // those of Zero that are not identically 0
	square     *equations // as many of them as there are unknowns, or nil
	surplus    []*expr.Expr
	isolated   []*isolation // of the square system, admissible or not
	roots      []*Root      // the admissible ones among them
	loose      []*Root      // not isolated, or not certainly admissible
	undecided  []box
	continuum  []float64
	sideChecks *tape // NonZero, then surplus
}

func newFinder(w *work.Meter, s System) *finder {
	s.Zero = slices.DeleteFunc(slices.Clone(s.Zero), func(e *expr.Expr) bool { return e == expr.Zero })
	f := &finder{System: s, all: newEquations(w, s.Vars, s.Zero)}
	switch {
	case len(s.Zero) == len(s.Vars):
		f.square = f.all
	case len(s.Zero) > len(s.Vars):
		var chosen []*expr.Expr
		chosen, f.surplus = f.all.independent(w)
		if len(chosen) == len(s.Vars) {
			f.square = newEquations(w, s.Vars, chosen)
		}
	}
	f.sideChecks = compile(s.Vars, slices.Concat(s.NonZero, f.surplus)...)
	return f
}

// examine settles b, or returns the parts of it that need another look.
func (f *finder) examine(w *work.Meter, p *pruner, b box) []box {
	if !p.prune(w, b) || slices.ContainsFunc(f.isolated, func(i *isolation) bool { return i.region.holds(b) }) {
		return nil
	}
	if f.square != nil && b.bounded() {
		before := slices.Clone(b)
		found, possible := f.square.isolate(w, b)
		switch {
		case !possible:
			return nil
		case found != nil:
			f.admit(w, found)
			return nil
		case b.halved(before):
			return []box{b}
		}
	}
	parts := p.split(b)
	if parts == nil {
		f.undecided = append(f.undecided, b)
	}
	return parts
}

// found lists the isolated roots, and those of the others that pruning, which
// has left only the open boxes, does not show to be false.
func (f *finder) found(open []box) []*Root {
	roots := f.roots
	for _, r := range f.loose {
		if slices.ContainsFunc(open, f.around(r.Point, sameRoot).meets) && !f.among(roots, r.Point, sameRoot) {
			roots = append(roots, r)
		}
	}
	slices.SortFunc(roots, func(a, b *Root) int { return slices.Compare(a.Point, b.Point) })
	return roots
}
