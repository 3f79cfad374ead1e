package closedform

// This file asks package prove for the signs that coefficients do not show.

import (
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
	"example.com/ecogen/internal/math/work"
)

// proofBudget is the work for one sign. An author would not go far either.
const proofBudget = 200_000

// implies reports whether p is proved positive wherever the given polynomials
// are, on the face and under the model's assumptions.
func (f *Face) implies(w *work.Meter, given []poly.Poly, p poly.Poly) bool {
	counterexample, known := []*logic.Formula{logic.Atom(p, logic.NonPositive)}, f.facts
	for _, q := range slices.Concat(given, f.facts.positive) {
		counterexample, known = append(counterexample, logic.Atom(q, logic.Positive)), known.learn(w, poly.FracOf(q))
	}
	for _, v := range f.ring.Support(logic.And(counterexample...).Polys()...) {
		switch x, k := poly.Variable(v), f.ring.Kernel(v); {
		case k != nil && k.Name == "log" && known.signOf(w, k.Args[0]) > 0: // it is real
		case !f.facts.plain.IsReal(poly.FracOf(x)):
			return false
		case f.facts.plain.Sign(x) > 0:
			counterexample = append(counterexample, logic.Atom(x, logic.Positive))
		case f.ring.Domain(v) == model.NonNegative:
			counterexample = append(counterexample, logic.Atom(x, logic.NonNegative))
		}
	}
	problem := prove.Problem{Formula: logic.And(counterexample...), Fresh: f.ring.Clone().Fresh}
	return prove.Solve(w, proofBudget, problem).Status == prove.Impossible
}

// simplest returns conditions that are all positive just where the given ones
// are. Products are taken apart, and what the others imply is left out.
func (k *Kind) simplest(w *work.Meter, conditions []poly.Frac) []poly.Frac {
	var given, kept []poly.Poly
	for _, g := range conditions {
		if g.IsZero() || len(g.DenFactors()) > 0 || g.Num().Len() > maxTerms {
			return conditions // a divisor also says where the others apply
		}
		given = append(given, g.Num())
	}
	for _, p := range given {
		kept = include(kept, k.takeApart(w, given, p)...)
	}
	longestFirst := slices.SortedStableFunc(slices.Values(kept), func(p, q poly.Poly) int { return q.Len() - p.Len() })
	for _, p := range longestFirst {
		if others := slices.DeleteFunc(slices.Clone(kept), p.Equal); k.implies(w, others, p) {
			kept = others
		}
	}
	conditions = nil
	for _, p := range kept {
		conditions = append(conditions, poly.FracOf(p))
	}
	return conditions
}

// takeApart returns the factors of the positive p whose signs follow from what
// is given, each turned to be positive, and then the rest of p.
func (k *Kind) takeApart(w *work.Meter, given []poly.Poly, p poly.Poly) (parts []poly.Poly) {
	_, factors := p.Factor(w)
	if len(factors) < 2 {
		return []poly.Poly{p}
	}
	for _, f := range factors {
		for _, q := range []poly.Poly{f.Poly, f.Poly.Neg()} {
			if k.implies(w, given, q) {
				p, _ = p.Quo(w, q.Pow(w, f.Exp))
				parts = append(parts, q)
				break
			}
		}
	}
	return append(parts, p)
}
