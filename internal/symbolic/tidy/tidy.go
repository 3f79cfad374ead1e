// Package tidy writes a rational function as briefly as a careful author would.
//
// A function is factored first. A factor that is a sum is then cut in two
// where the halves factor well or cancel against the denominator, and each
// half is treated alike. The most promising cuts are tried, as is every let
// whose factors are all present, and the shortest formula wins. Some cuts come
// from the weak division of logic synthesis (Brayton and McMullen, 1982).
//
// A result is defined exactly where its function is: no divisor is lost, and
// none is gained that could vanish.
package tidy

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

const (
	// searchBudget is the work that one formula may take. Past it, the
	// function is written expanded.
	searchBudget = 20_000_000
	// maxTerms is the longest sum that is worth cutting.
	maxTerms = 120
)

// A Tidier writes the functions of one ring. It remembers its results, so it
// and those made from it serve one goroutine.
type Tidier struct {
	w        *work.Meter
	ring     *algebra.Ring
	lets     []*abbreviation
	sign     func(poly.Poly) int
	factored map[string]product // by polynomial
	cuts     map[string][]cut   // by sum and divisors
	written  map[string]*expr.Expr
	cost     func(*expr.Expr) int
}

// New returns a Tidier that may use every let of m.
func New(w *work.Meter, ring *algebra.Ring, m *model.Model) *Tidier {
	t := &Tidier{
		w: w, ring: ring, sign: func(poly.Poly) int { return 0 },
		factored: map[string]product{}, cuts: map[string][]cut{},
		written: map[string]*expr.Expr{}, cost: expr.Fold(nodeCost),
	}
	for _, l := range m.Lets {
		t.lets = append(t.lets, &abbreviation{value: l.Value, symbols: expr.Symbols(l.Value)})
	}
	return t
}

// Metered returns a Tidier like t that charges w.
func (t *Tidier) Metered(w *work.Meter) *Tidier {
	u := *t
	u.w = w
	return &u
}

// Using returns a Tidier like t with only the lets that keep accepts.
func (t *Tidier) Using(keep func(let *expr.Expr) bool) *Tidier {
	u := *t
	u.lets = slices.DeleteFunc(slices.Clone(t.lets), func(a *abbreviation) bool { return !keep(a.value) })
	u.cuts, u.written = map[string][]cut{}, map[string]*expr.Expr{}
	return &u
}

// Knowing returns a Tidier like t that turns each irreducible factor the way
// in which it is positive. The function gives its sign, or 0 if that is open.
func (t *Tidier) Knowing(sign func(poly.Poly) int) *Tidier {
	u := *t
	u.sign, u.written = sign, map[string]*expr.Expr{}
	return &u
}

// Expr returns a short formula for f.
func (t *Tidier) Expr(f poly.Frac) *expr.Expr {
	if f.IsZero() {
		return expr.Zero
	}
	var e *expr.Expr
	if t.w.Try(searchBudget, func(w *work.Meter) {
		u := t.Metered(w)
		e = u.write(u.product(f), true)
	}) {
		return e
	}
	return t.ring.FracExpr(f)
}

// Simplify returns the shortest of e itself, e with each term tidied, and e
// tidied as a whole. Divisors of e that cancel may go.
func (t *Tidier) Simplify(e *expr.Expr) *expr.Expr {
	if e.Op() == expr.OpLet && !slices.ContainsFunc(t.lets, func(a *abbreviation) bool { return a.value == e }) {
		return t.Simplify(e.Args()[0])
	}
	plain := e
	if e.Op() == expr.OpSum {
		var terms []*expr.Expr
		for _, term := range e.Terms() {
			terms = append(terms, t.Simplify(term))
		}
		plain = sum(terms...)
	} else if slices.ContainsFunc(e.Factors(), hidesSign) {
		plain = t.multiply(e)
	}
	var f poly.Frac
	var defined bool
	t.w.Try(searchBudget/10, func(w *work.Meter) { f, defined = t.ring.Converter(w, nil).Frac(e) })
	if !defined {
		return plain
	}
	return t.shorter(t.Expr(f), plain)
}

// Negated returns a short formula for -e.
func (t *Tidier) Negated(e *expr.Expr) *expr.Expr {
	if e.Op() == expr.OpLet {
		return expr.Neg(e)
	}
	return t.Simplify(sum(expr.Neg(e)))
}

// shorter prefers a to b, unless a is nil or longer.
func (t *Tidier) shorter(a, b *expr.Expr) *expr.Expr {
	if a == nil || t.cost(b) < t.cost(a) {
		return b
	}
	return a
}

// write returns the shortest formula that it finds for p. A formula that
// stands alone absorbs its minus sign where it can: (b - a)/c, not -(a - b)/c.
func (t *Tidier) write(p product, alone bool) *expr.Expr {
	key := p.key(alone)
	if e, ok := t.written[key]; ok {
		return e
	}
	t.w.Spend(int64(200 + 100*len(p.factors)))
	best := t.byFactors(p, alone)
	for i, f := range p.factors {
		if f.Exp == 1 && f.Poly.Len() > 1 && f.Poly.Len() <= maxTerms {
			for _, e := range t.distributed(p, i, alone) {
				best = t.shorter(best, e)
			}
		}
	}
	for _, a := range t.lets {
		if rest, exp := t.extract(p, a); exp != 0 {
			best = t.shorter(best, t.multiply(t.write(rest, alone), expr.Pow(a.value, expr.Int(int64(exp)))))
		}
	}
	t.written[key] = best
	return best
}

// byFactors writes each factor of p on its own.
func (t *Tidier) byFactors(p product, alone bool) *expr.Expr {
	if p.isSum() {
		return t.expanded(p.factors[0].Poly.Scale(p.scale))
	}
	sides, scale := t.orientation(p, alone)
	var powers []poly.Power
	for _, f := range p.factors {
		if f.Poly.Len() == 1 {
			powers = append(powers, poly.Power{Var: f.Poly.Vars()[0], Exp: f.Exp})
		}
	}
	factors := append([]*expr.Expr{expr.Const(scale)}, t.monomial(powers)...)
	for i, f := range p.factors {
		if f.Poly.Len() == 1 {
			continue
		}
		base := t.write(product{big.NewRat(int64(sides[i]), 1), []poly.Factor{{Poly: f.Poly, Exp: 1}}}, true)
		factors = append(factors, expr.Pow(base, expr.Int(int64(f.Exp))))
	}
	return t.multiply(factors...)
}

// expanded writes p as a sum of monomials.
func (t *Tidier) expanded(p poly.Poly) *expr.Expr {
	t.w.Spend(int64(100 * p.Len()))
	terms, p := t.joinLogs(p)
	for _, term := range p.Terms() {
		terms = append(terms, expr.Mul(expr.Const(term.Coef), expr.Mul(t.monomial(term.Powers)...)))
	}
	return sum(terms...)
}

// monomial writes the powers as factors. The ring splits exp(a + b) into
// exp(a)*exp(b); they are joined again if that reads back as the same kernels.
func (t *Tidier) monomial(powers []poly.Power) []*expr.Expr {
	factors, powers := t.joinPowers(powers)
	var exponentials []poly.Power
	exponent, product := poly.Frac{}, poly.FracOf(poly.Int(1))
	for _, p := range powers {
		if k := t.ring.Kernel(p.Var); k != nil && k.Name == "exp" {
			exponentials = append(exponentials, p)
			exponent = exponent.Add(t.w, k.Args[0].Mul(t.w, poly.FracOf(poly.Int(int64(p.Exp)))))
			product = product.Mul(t.w, poly.FracOf(poly.Variable(p.Var)).Pow(t.w, p.Exp))
		} else {
			factors = append(factors, t.power(p.Var, p.Exp))
		}
	}
	if len(exponentials) > 1 {
		if split, _ := t.ring.Converter(t.w, nil).Call("exp", exponent); split.Equal(product) {
			return append(factors, expr.Call("exp", t.Expr(exponent)))
		}
	}
	for _, p := range exponentials {
		factors = append(factors, t.power(p.Var, p.Exp))
	}
	return factors
}

// power writes vⁿ, tidying inside a kernel.
func (t *Tidier) power(v poly.Var, n int) *expr.Expr {
	k, exponent := t.ring.Kernel(v), expr.Int(int64(n))
	if k == nil || len(k.Args) == 0 {
		return expr.Pow(t.ring.Expr(v), exponent)
	}
	args := make([]*expr.Expr, len(k.Args))
	for i, a := range k.Args {
		args[i] = t.Expr(a)
	}
	switch k.Name {
	case "exp":
		return expr.Call("exp", t.multiply(exponent, args[0]))
	case algebra.Root:
		return expr.Pow(args[0], expr.Const(big.NewRat(int64(n), int64(k.Index))))
	case algebra.Power:
		return expr.Pow(expr.Pow(args[0], args[1]), exponent)
	}
	return expr.Pow(expr.Call(k.Name, args...), exponent)
}
