package tidy

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// letBudget is the work that factoring one let may take.
const letBudget = 200_000

// An abbreviation is a let, which is factored when it first might serve.
type abbreviation struct {
	value    *expr.Expr
	symbols  []*expr.Expr
	resolved bool
	product  product     // no factors if the let is of no use
	poles    []poly.Poly // the factors of its divisors as written that may vanish
}

// resolve reports whether a has factors and might serve in p: at most one of
// its symbols is foreign to p.
func (t *Tidier) resolve(a *abbreviation, p product) bool {
	polys := make([]poly.Poly, len(p.factors))
	for i, f := range p.factors {
		polys[i] = f.Poly
	}
	support, foreign := t.ring.Support(polys...), 0
	for _, s := range a.symbols {
		if !slices.Contains(support, t.ring.Var(s)) {
			foreign++
		}
	}
	if foreign > 1 {
		return false
	}
	t.factorOnce(a)
	return len(a.product.factors) > 0
}

func (t *Tidier) factorOnce(a *abbreviation) {
	if !a.resolved {
		t.w.Try(letBudget, func(w *work.Meter) { a.product, a.poles = t.Metered(w).factorLet(a.value) })
		a.resolved = true
	}
}

func (t *Tidier) factorLet(let *expr.Expr) (value product, poles []poly.Poly) {
	c := t.ring.Converter(t.w, nil)
	f, ok := c.Frac(let)
	if !ok || f.IsZero() {
		return product{}, nil
	}
	expr.Walk(func(e *expr.Expr) {
		base, exponent := e.Power()
		if n, ok := exponent.Rat(); !ok || n.Sign() > 0 {
			return
		}
		divisor, _ := c.Frac(base)
		for _, d := range t.factor(divisor.Num()).factors {
			if c.Sign(d.Poly) == 0 {
				poles = append(poles, d.Poly)
			}
		}
	}, let)
	return t.product(f), poles
}

// extract writes p as rest·a^exp with exp = ±1 if p holds the factors of a, and
// a is defined wherever p is. Otherwise exp is 0. If a has a sum among its
// factors, p may lack those that are positive parameters.
func (t *Tidier) extract(p product, a *abbreviation) (rest product, exp int) {
	if !t.resolve(a, p) || slices.ContainsFunc(a.poles, func(d poly.Poly) bool { return p.exponent(d) >= 0 }) {
		return p, 0
	}
	hasSum := slices.ContainsFunc(a.product.factors, func(f poly.Factor) bool { return f.Poly.Len() > 1 })
	for _, exp := range []int{1, -1} {
		missing := func(f poly.Factor) bool {
			spare := hasSum && f.Poly.Len() == 1 && t.ring.Domain(f.Poly.Vars()[0]) == model.Positive
			return !spare && p.exponent(f.Poly)/(exp*f.Exp) < 1
		}
		if !slices.ContainsFunc(a.product.factors, missing) {
			return p.times(a.product, -exp), exp
		}
	}
	return p, 0
}

// TotalLets returns the usable lets whose divisors are never zero.
func (t *Tidier) TotalLets() []*expr.Expr {
	var lets []*expr.Expr
	for _, a := range t.lets {
		if t.factorOnce(a); len(a.product.factors) > 0 && len(a.poles) == 0 {
			lets = append(lets, a.value)
		}
	}
	return lets
}
