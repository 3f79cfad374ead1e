package decide

// This file translates exists(E) and count(E). That there are k equilibria is
// said with k copies of the state. That there are fewer needs the state
// eliminated, which package prove can do only for equations of low degree.

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

// maxCounted is the largest count that is told from all larger ones.
const maxCounted = 3

// defineCounts defines the variable of each count in a comparison.
func (t *translator) defineCounts(f *model.Formula) {
	for _, e := range t.model.Equilibria {
		if t.counted[e] || !f.Left.Has(e.Count()) && !f.Right.Has(e.Count()) {
			continue
		}
		t.counted[e] = true
		t.inexact++
		n := t.ring.Var(e.Count())
		atLeast, fewer := t.atLeast(e, maxCounted+1), t.fewerThan(e, maxCounted+1)
		definition := above(n, big.NewRat(maxCounted+1, 1), logic.NonNegative)
		for k := maxCounted; k >= 0; k-- {
			exactly := logic.And(above(n, big.NewRat(int64(k), 1), logic.Zero), fewer[k])
			more := logic.And(above(n, big.NewRat(int64(k+1), 1), logic.NonNegative), atLeast[k], definition)
			definition = logic.Or(exactly, more)
		}
		t.definitions = append(t.definitions, definition)
	}
}

// atLeast returns k formulas, of which the i-th says that a further copy of
// the state is the equilibrium e and differs from the copies before it.
func (t *translator) atLeast(e *model.Equilibrium, k int) []*logic.Formula {
	t.inexact++
	var copies [][]poly.Var
	var formulas []*logic.Formula
	for range k {
		state, f := t.copyOf(e)
		for _, other := range copies {
			var differences []*logic.Formula
			for i, v := range state {
				differences = append(differences, logic.Atom(poly.Variable(v).Sub(poly.Variable(other[i])), logic.NonZero))
			}
			f = logic.And(f, logic.Or(differences...))
		}
		copies, formulas = append(copies, state), append(formulas, f)
	}
	return formulas
}

// copyOf returns new variables and the statement that they are the equilibrium e.
func (t *translator) copyOf(e *model.Equilibrium) ([]poly.Var, *logic.Formula) {
	state := make([]poly.Var, len(t.model.States))
	for i := range state {
		state[i] = t.ring.Fresh()
	}
	var options []*logic.Formula
	for _, face := range faces(t.w, t.model, e.Signs) {
		t.w.Spend(10_000) // also ends a where that refers to its own equilibrium
		values := maps.Clone(t.values)
		var positive []poly.Var
		var parts []*logic.Formula
		for i, v := range state {
			values[t.ring.State(i)] = poly.FracOf(poly.Variable(v))
			switch face[i] {
			case model.Absent:
				values[t.ring.State(i)] = poly.Frac{}
				parts = append(parts, logic.Atom(poly.Variable(v), logic.Zero))
			case model.Present:
				positive = append(positive, v)
			}
		}
		inner, pinned := t.with(values, positive).pin(state, positive)
		for _, v := range positive {
			parts = append(parts, cmp.Or(pinned[v], logic.Atom(poly.Variable(v), logic.Positive)))
		}
		options = append(options, logic.And(append(parts, inner.isEquilibrium(e))...))
	}
	return state, logic.Or(options...)
}

// isEquilibrium says that the field is defined, real and zero, and that the
// further condition of e holds.
func (t *translator) isEquilibrium(e *model.Equilibrium) *logic.Formula {
	parts := []*logic.Formula{t.guard(t.model.Denominators)}
	for _, rate := range t.model.Rest() {
		f, defined := t.convert.Frac(rate)
		if !defined {
			return logic.False
		}
		parts = append(parts, t.areReal(t.doubts(f)), logic.Quotient(t.ring.Reduce(t.w, f.Num()), logic.Zero))
	}
	if e.Where != nil {
		parts = append(parts, t.guard(divisors(e.Where)), t.when(e.Where, true))
	}
	return logic.And(parts...)
}

// censusBudget is the work allowed for eliminating the state.
const censusBudget = 4_000_000

// fewerThan returns k formulas, of which the i-th holds wherever at most i
// equilibria are e, counting from 0.
func (t *translator) fewerThan(e *model.Equilibrium, k int) []*logic.Formula {
	solutions := t.census(e)
	// reached[i] says that more than i of the solutions so far are there.
	reached := slices.Repeat([]*logic.Formula{logic.False}, k)
	for _, s := range solutions {
		for i := k - 1; i > 0; i-- {
			reached[i] = logic.Or(reached[i], logic.And(reached[i-1], s))
		}
		reached[0] = logic.Or(reached[0], s)
	}
	for i := range reached {
		t.w.Spend(int64(reached[i].Size()))
		reached[i] = logic.Not(reached[i])
	}
	return reached
}

// census returns conditions on the parameters, each of which gives one more
// equilibrium e.
func (t *translator) census(e *model.Equilibrium) []*logic.Formula {
	before := t.inexact
	unknowns, f := t.copyOf(e)
	exact, last := t.inexact == before, poly.Var(-1)
	for i, k := len(e.Signs)-1, 0; i >= 0 && k < t.along; i-- {
		if e.Signs[i] != model.Absent {
			last, k = unknowns[i], k+1
		}
	}
	t.inexact++
	// A root or a kink of the state is one more unknown, with its definition.
	for _, v := range t.ring.Support(f.Polys()...) {
		k := t.ring.Kernel(v)
		if k != nil && t.moves(v, unknowns) {
			unknowns, f = append(unknowns, v), logic.And(f, t.defineKernel(v, false),
				logic.Or(logic.Not(t.offTheLine(k)), logic.Atom(poly.Variable(v), logic.Zero))) // one value, where any would do
			exact = exact && !isTranscendental(k) && (k.Name != algebra.Root || k.Index == 2 || len(t.doubts(poly.FracOf(poly.Variable(v)))) == 0)
		}
	}
	var census prove.Census
	if !exact || !t.w.Try(censusBudget, func(w *work.Meter) {
		census = prove.CountAlong(w, logic.And(t.background, f), unknowns, t.ring.Fresh, last)
	}) {
		return nil
	}
	t.definitions = append(t.definitions, census.Roots)
	return census.Solutions
}

// counts returns the equilibria that f counts or says to exist.
func counts(m *model.Model, f *model.Formula) []*model.Equilibrium {
	return slices.DeleteFunc(slices.Clone(m.Equilibria), func(e *model.Equilibrium) bool {
		used := slices.ContainsFunc(terms(f), func(term *expr.Expr) bool { return term.Has(e.Count()) })
		f.Walk(func(g *model.Formula) { used = used || g.Kind == model.Exists && g.Equilibrium == e })
		return !used
	})
}
