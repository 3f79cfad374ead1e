package program

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
)

// Three common forms lose all their digits where a population is rare: Ivlev's
// 1 − exp(−u), the log(1 + u) of a negative binomial, and a switch 1 + tanh(u).
// Rounded to 0, the first would stop a population's decline at 1e-16. Lowering
// computes each by a formula that does not cancel.

// uncancel returns the values of the pairs c − c·exp(u) and c ± c·tanh(u) among
// the terms of a sum, and the terms that are left.
func (l *lowering) uncancel(terms []*expr.Expr) (pairs []signed, left []*expr.Expr) {
	open := make(map[*expr.Expr]bool, len(terms))
	for _, term := range terms {
		open[term.Canonical()] = true
	}
	for _, term := range terms {
		factors := term.Factors()
		for i, f := range factors {
			if f.Op() != expr.OpCall || f.Name() != "exp" && f.Name() != "tanh" || !open[term.Canonical()] {
				continue
			}
			c, u := expr.Mul(slices.Delete(slices.Clone(factors), i, i+1)...), f.Args()[0]
			opposite := expr.Neg(c)
			switch {
			case f.Name() == "exp" && open[opposite.Canonical()]:
				pairs = append(pairs, l.scale(c, l.apply(Expm1, l.value(u))))
				open[term.Canonical()], open[opposite.Canonical()] = false, false
			case f.Name() == "tanh" && open[c.Canonical()]:
				pairs = append(pairs, l.signed(expr.Mul(c, onePlusTanh(u))))
				open[term.Canonical()], open[c.Canonical()] = false, false
			case f.Name() == "tanh" && open[opposite.Canonical()]:
				pairs = append(pairs, l.signed(expr.Mul(opposite, onePlusTanh(expr.Neg(u)))))
				open[term.Canonical()], open[opposite.Canonical()] = false, false
			}
		}
	}
	if pairs == nil {
		return nil, terms
	}
	return pairs, slices.DeleteFunc(slices.Clone(terms), func(term *expr.Expr) bool { return !open[term.Canonical()] })
}

// onePlusTanh returns 1 + tanh(u) as 2/(1 + exp(−2u)).
func onePlusTanh(u *expr.Expr) *expr.Expr {
	return expr.Div(expr.Int(2), expr.Add(expr.One, expr.Call("exp", expr.Mul(expr.Int(-2), u))))
}

// scale returns c·v.
func (l *lowering) scale(c *expr.Expr, v Value) signed {
	if c == expr.One || expr.Neg(c) == expr.One {
		return signed{v, c != expr.One}
	}
	s := l.signed(c)
	return signed{l.times(s.value, v), s.negative}
}

// log returns the logarithm of e.
func (l *lowering) log(e *expr.Expr) Value {
	if e.Op() == expr.OpSum && slices.Contains(e.Args(), expr.One) {
		return l.apply(Log1p, l.value(expr.Sub(e, expr.One)))
	}
	return l.apply(call("log"), l.value(e))
}
