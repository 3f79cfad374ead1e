package decide

// This file says where kernels are real. A branch of a conditional counts only
// where it is taken.

import (
	"slices"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/symbolic/algebra"
)

// margin returns what must not be negative if k is to stay on the real line,
// or false if it plainly stays there.
func (t *translator) margin(k *algebra.Kernel) (poly.Frac, bool) {
	if k == nil || !slices.Contains([]string{algebra.Root, algebra.Power, "log", "asin"}, k.Name) {
		return poly.Frac{}, false
	}
	u := k.Args[0]
	if k.Name == "asin" {
		u = poly.FracOf(poly.Int(1)).Sub(t.w, u.Pow(t.w, 2))
	}
	return u, !u.IsZero() && t.convert.Sign(u.Num())*t.convert.Sign(u.Den()) <= 0
}

// doubts returns the kernels under the fractions that may leave the real line.
// A conditional answers for those in its branches.
func (t *translator) doubts(fracs ...poly.Frac) []poly.Var {
	hasMargin := func(v poly.Var) bool {
		_, ok := t.margin(t.ring.Kernel(v))
		return ok
	}
	return slices.DeleteFunc(t.ring.Evaluated(variables(fracs)...), func(v poly.Var) bool {
		if k := t.ring.Kernel(v); k != nil && k.Name == algebra.Piecewise {
			return !slices.ContainsFunc(t.support(k.Args[1:]...), hasMargin)
		}
		return !hasMargin(v)
	})
}

// support returns the variables of the fractions and of the kernels in them.
func (t *translation) support(fracs ...poly.Frac) []poly.Var {
	return t.ring.Support(variables(fracs)...)
}

func variables(fracs []poly.Frac) (vars []poly.Poly) {
	for _, f := range fracs {
		for _, v := range f.Vars() {
			vars = append(vars, poly.Variable(v))
		}
	}
	return vars
}

// areReal says that no kernel among the doubts leaves the real line.
func (t *translator) areReal(doubts []poly.Var) *logic.Formula {
	var conditions []*logic.Formula
	for _, v := range doubts {
		k := t.ring.Kernel(v)
		if margin, ok := t.margin(k); ok {
			conditions = append(conditions, logic.Quotient(margin, logic.NonNegative))
			continue
		}
		conditions = append(conditions, logic.Not(t.inBranchTaken(k, func(branch poly.Frac) *logic.Formula {
			return logic.Not(t.areReal(t.doubts(branch)))
		})))
	}
	return logic.And(conditions...)
}

// inBranchTaken says that the branch which the conditional k takes has a property.
func (t *translator) inBranchTaken(k *algebra.Kernel, property func(poly.Frac) *logic.Formula) *logic.Formula {
	t.w.Spend(100 * int64(t.ring.Len())) // shared branches are searched and written out each time
	return logic.Or(
		logic.And(logic.Quotient(k.Args[0], logic.Positive), property(k.Args[1])),
		logic.And(logic.Quotient(k.Args[0], logic.NonPositive), property(k.Args[2])))
}

// offTheLine says that an argument of k may be complex or undefined. Nothing
// is known of k there, so that its definition can always be satisfied.
func (t *translator) offTheLine(k *algebra.Kernel) *logic.Formula {
	off := func(args ...poly.Frac) *logic.Formula {
		reasons := []*logic.Formula{logic.Not(t.areReal(t.doubts(args...)))}
		for _, a := range args {
			reasons = append(reasons, logic.Product(logic.Zero, a.DenFactors()...))
		}
		return logic.Or(reasons...)
	}
	if k.Name == algebra.Piecewise {
		return logic.Or(off(k.Args[0]), t.inBranchTaken(k, func(branch poly.Frac) *logic.Formula { return off(branch) }))
	}
	return off(k.Args...)
}
