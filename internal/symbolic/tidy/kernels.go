package tidy

// The ring splits powers and logarithms of products. This file joins them again.

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/symbolic/algebra"
)

// joinLogs writes the terms log(a) - log(b) of p as log(a/b), where all
// arguments but one are positive, and returns the rest of p.
func (t *Tidier) joinLogs(p poly.Poly) (joined []*expr.Expr, rest poly.Poly) {
	c := t.ring.Converter(t.w, nil)
	var logs []poly.Term
	argument := func(term poly.Term) poly.Frac { return t.ring.Kernel(term.Powers[0].Var).Args[0] }
	for _, term := range p.Terms() {
		if degree(term) == 1 && t.ring.Kernel(term.Powers[0].Var) != nil && t.ring.Kernel(term.Powers[0].Var).Name == "log" {
			logs = append(logs, term)
		}
	}
	if len(logs) < 2 {
		return nil, p
	}
	doubtful := func(term poly.Term) bool { return !c.IsReal(poly.FracOf(poly.Variable(term.Powers[0].Var))) }
	lead := max(0, slices.IndexFunc(logs, doubtful))
	product := poly.FracOf(poly.Int(1))
	for i, term := range logs {
		ratio := new(big.Rat).Quo(term.Coef, logs[lead].Coef)
		if i != lead && doubtful(term) || !ratio.IsInt() || ratio.Num().BitLen() != 1 {
			return nil, p
		}
		product = product.Mul(t.w, argument(term).Pow(t.w, ratio.Sign()))
	}
	return []*expr.Expr{expr.Mul(expr.Const(logs[lead].Coef), expr.Call("log", t.Expr(product)))}, p.Sub(poly.FromTerms(logs))
}

// joinPowers writes aⁿ/bⁿ as (a/b)ⁿ for positive a and b, and returns the rest.
func (t *Tidier) joinPowers(powers []poly.Power) (joined []*expr.Expr, rest []poly.Power) {
	c, base := t.ring.Converter(t.w, nil), poly.FracOf(poly.Int(1))
	var exponent poly.Frac
	for _, p := range powers {
		k := t.ring.Kernel(p.Var)
		if k == nil || k.Name != algebra.Power || c.Sign(poly.Variable(p.Var)) <= 0 || !exponent.IsZero() && !exponent.Equal(k.Args[1]) {
			rest = append(rest, p)
			continue
		}
		exponent, base = k.Args[1], base.Mul(t.w, k.Args[0].Pow(t.w, p.Exp))
	}
	if len(powers)-len(rest) < 2 {
		return nil, powers
	}
	return []*expr.Expr{expr.Pow(t.Expr(base), t.Expr(exponent))}, rest
}
