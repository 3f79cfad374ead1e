package decide

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/rootbox"
)

// maxConjunctions bounds the disjunctive normal form that intervals are tried on.
const maxConjunctions = 8

// exclude tries to show by branch and bound that f has no solution. Intervals
// see the transcendental functions themselves, not just their tangents.
func (s *search) exclude(f *logic.Formula, kernels []poly.Var, budget int64) prove.Answer {
	var fracs []poly.Frac
	for _, v := range kernels {
		fracs = append(fracs, poly.FracOf(poly.Variable(v)))
	}
	// Intervals would drop the points where a kernel is complex or infinite.
	proved := len(s.doubts(fracs...)) == 0 && !slices.ContainsFunc(kernels, func(v poly.Var) bool {
		k := s.ring.Kernel(v)
		return (k.Name == algebra.Power || k.Name == "log") && k.Args[0].IsZero()
	})
	finished := proved && s.w.Try(budget, func(w *work.Meter) {
		for _, atoms := range conjunctions(f) {
			proved = proved && s.excludeAtoms(w, atoms)
		}
	})
	if finished && proved {
		return prove.Answer{Status: prove.Impossible, Method: "interval branch and bound"}
	}
	return prove.Answer{}
}

// conjunctions returns f as alternatives, each a list of atoms that all hold.
func conjunctions(f *logic.Formula) [][]*logic.Formula {
	if f.Op == logic.OpAtom {
		return [][]*logic.Formula{{f}}
	}
	var all [][]*logic.Formula
	if f.Op == logic.OpAnd {
		all = append(all, nil)
	}
	for _, a := range f.Args {
		if f.Op == logic.OpOr {
			all = append(all, conjunctions(a)...)
		} else {
			var product [][]*logic.Formula
			for _, right := range conjunctions(a) {
				for _, left := range all {
					product = append(product, slices.Concat(left, right))
				}
			}
			all = product
		}
		if len(all) > maxConjunctions {
			work.GiveUp()
		}
	}
	return all
}

func (s *search) excludeAtoms(w *work.Meter, atoms []*logic.Formula) bool {
	// A variable that only has a domain need not be searched.
	isDomain := func(atom *logic.Formula) bool {
		vars := atom.Vars()
		return atom.Size() == 1 && len(vars) == 1 && s.ring.Kernel(vars[0]) == nil
	}
	used := s.ring.Support(logic.And(slices.DeleteFunc(slices.Clone(atoms), isDomain)...).Polys()...)
	positive := map[poly.Var]bool{}
	var constraints []rootbox.Constraint
	for _, atom := range atoms {
		if v := atom.Vars()[0]; isDomain(atom) && (!slices.Contains(used, v) || atom.Signs == logic.Positive && atom.Factors[0].Poly.Equal(poly.Variable(v)) && !atom.Factors[0].Squared) {
			positive[v] = true
			continue
		}
		var factors []*expr.Expr
		for _, f := range atom.Factors {
			factors = append(factors, expr.Pow(s.ring.PolyExpr(f.Poly), expr.Int(int64(f.With(f.Poly).Exp))))
		}
		constraints = append(constraints, rootbox.Constraint{Expr: expr.Mul(factors...), Rel: atom.Signs})
	}
	var vars []rootbox.Var
	for _, v := range used {
		if s.ring.Kernel(v) == nil {
			vars = append(vars, rootbox.Var{Symbol: s.ring.Expr(v), Positive: positive[v]})
		}
	}
	if len(vars) == 0 || slices.ContainsFunc(vars, func(v rootbox.Var) bool { return v.Symbol.Op() != expr.OpSymbol }) {
		return false
	}
	proved, _ := rootbox.Unsatisfiable(w, vars, constraints)
	return proved
}
