// Package solve finds every real solution of a system of polynomial equations
// and inequalities, exactly.
//
// Variables are eliminated one at a time, by substitution where an equation is
// linear in one and by subresultants otherwise. Each step that needs something
// not to vanish, be it a factor, a pivot or a subresultant, splits off the case
// that it does. No case is lost and none overlap, so the solutions come out
// as disjoint cells: triangular systems that imply the equations they came from
// (Wang, Elimination Methods, chapter 2). A cell with an equation for every
// variable is solved from the bottom up, with nothing left to check but signs.
//
// A cell with free variables may still have few real points, as x² + y² = 0 has.
// Its regular points, where each root is simple and each inequality strict, lie
// over an open set, so finitely many samples decide whether there are any. If so
// the cell is a family. Its other points satisfy one more equation, and are
// solved for anew.
package solve

import (
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A System asks for the real values of Vars at which each polynomial has the
// sign that its list names.
type System struct {
	Vars                                 []poly.Var
	Zero, NonZero, Positive, NonNegative []poly.Poly
}

// A Result holds the solutions of a system, in an order that depends only on
// the system.
type Result struct {
	Points   []algebraic.Point // isolated solutions, each once
	Families []Family          // those of higher dimension first
	Complete bool              // whether Points and Families are certain to cover every solution
}

// A Family is a continuum of solutions: the points that satisfy Zero and the
// system's inequalities. It need not be connected.
type Family struct {
	Zero   []poly.Poly
	Free   []poly.Var      // its coordinates near Sample; their number is its dimension
	Sample algebraic.Point // one of its points
}

// Real solves a system. The point at assigns the variables that are not among
// sys.Vars, and every point of the result extends it.
func Real(w *work.Meter, at algebraic.Point, sys System) Result {
	s := solver{w: w, found: new(findings)}
	if b, ok := newBranch(w, at, sys); ok {
		s.solve(b)
	}
	return s.result(sys)
}

// A solver walks the tree of cases.
type solver struct {
	w     *work.Meter
	found *findings
}

// findings holds what the cells have given so far.
type findings struct {
	points     []algebraic.Point
	strata     []stratum
	incomplete bool
	details    int // asked so far

	generic *Decomposition // takes the place of the above if there are parameters
}

// try runs f on a share of the work, and reports whether it finished.
func (s solver) try(limit int64, f func(solver)) bool {
	return s.w.Try(limit, func(w *work.Meter) { f(solver{w, s.found}) })
}

// solve finds the solutions in one case.
func (s solver) solve(b branch) {
	s.w.Spend(int64(16 + len(b.zero) + len(b.nonZero)))
	if !b.simplify(s.w) {
		return
	}
	if s.found.generic != nil {
		s.solveGeneric(b)
	} else if len(b.zero) == 0 {
		s.finish(b.cell)
	} else if i, v, ok := b.univariate(); ok {
		s.assign(b, i, v)
	} else if i, factors, ok := b.reducible(s.w); ok {
		s.split(b.without(i), factors)
	} else {
		s.eliminate(b)
	}
}

// finish collects the solutions in a cell.
func (s solver) finish(c cell) {
	if len(c.free) > 0 {
		s.explore(c)
		return
	}
	s.found.points = append(s.found.points, c.lift(s.w, c.at)...)
}
