package rootbox

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/work"
)

// An expander rewrites expressions as sums of monomials. A monomial is a product
// of rational powers of bases, and a base is anything that does not multiply
// out: an unknown, a call, a sum under a root. Each rewriting keeps the value
// wherever the original is defined on the domain, and may be defined elsewhere.
type expander struct {
	w        *work.Meter
	positive map[*expr.Expr]bool // the positive unknowns
	memo     map[*expr.Expr]*expr.Expr
}

const (
	maxTerms   = 400
	maxDegree  = 16
	termCost   = 200     // of building one monomial
	expandWork = 400_000 // for one rewriting, past which we do without it
)

// expanding runs f with a share of w, and reports whether that was enough.
func expanding(w *work.Meter, vars []Var, f func(*expander)) bool {
	x := &expander{positive: map[*expr.Expr]bool{}, memo: map[*expr.Expr]*expr.Expr{}}
	for _, v := range vars {
		x.positive[v.Symbol] = v.Positive
	}
	return w.Try(expandWork, func(w *work.Meter) { x.w = w; f(x) })
}

// isPositive reports whether the form of e shows it to be above 0.
func (x *expander) isPositive(e *expr.Expr) bool {
	x.w.Spend(1)
	switch e.Op() {
	case expr.OpConst:
		r, _ := e.Rat()
		return r.Sign() > 0
	case expr.OpSum, expr.OpProduct:
		return !slices.ContainsFunc(e.Args(), func(a *expr.Expr) bool { return !x.isPositive(a) })
	case expr.OpPower:
		return x.isPositive(e.Args()[0])
	}
	return x.positive[e] || e == expr.Pi || e.Function().Signs != nil && e.Function().Signs(builtin.Any, builtin.Any) == builtin.Positive
}

func (x *expander) expand(e *expr.Expr) *expr.Expr {
	if len(e.Args()) == 0 {
		return e
	}
	if done, ok := x.memo[e]; ok {
		return done
	}
	x.w.Spend(termCost / 4)
	args := make([]*expr.Expr, len(e.Args()))
	for i, a := range e.Args() {
		args[i] = x.expand(a)
	}
	var out *expr.Expr
	switch {
	case e.Op() == expr.OpLet:
		out = args[0]
	case e.Op() == expr.OpProduct && slices.ContainsFunc(args, isSum):
		out = x.product(args...)
	case e.Op() == expr.OpPower:
		out = x.power(args[0], args[1])
	case isCall(e, "exp"): // exp(2u - v) = exp(u)^2/exp(v)
		var factors []*expr.Expr
		for _, t := range args[0].Terms() {
			c, rest := t.Split()
			factors = append(factors, expr.Pow(expr.Call("exp", rest), expr.Const(c)))
		}
		out = expr.Mul(factors...)
	default:
		out = e.With(args)
	}
	x.memo[e] = out
	return out
}

func isSum(e *expr.Expr) bool { return e.Op() == expr.OpSum }

// product multiplies out factors that are already expanded.
func (x *expander) product(factors ...*expr.Expr) *expr.Expr {
	out := factors[0]
	for _, f := range factors[1:] {
		n := len(out.Terms()) * len(f.Terms())
		if n > maxTerms {
			work.GiveUp()
		}
		x.w.Spend(int64(n) * termCost)
		terms := make([]*expr.Expr, 0, n)
		for _, s := range out.Terms() {
			for _, t := range f.Terms() {
				terms = append(terms, expr.Mul(s, t))
			}
		}
		out = expr.Add(terms...)
	}
	return out
}

func (x *expander) negate(sum *expr.Expr) *expr.Expr { return x.product(expr.Int(-1), sum) }

func (x *expander) power(base, exponent *expr.Expr) *expr.Expr {
	if n, whole := exponent.Int(); whole {
		if isSum(base) && 1 < n && n <= maxDegree {
			return x.product(slices.Repeat([]*expr.Expr{base}, n)...)
		}
		return expr.Pow(base, exponent)
	}
	var outside, inside []*expr.Expr // only positive factors may leave a root
	for _, f := range base.Factors() {
		if b, k := f.Power(); x.isPositive(b) {
			outside = append(outside, expr.Pow(b, expr.Mul(k, exponent)))
		} else {
			inside = append(inside, f)
		}
	}
	return expr.Mul(append(outside, expr.Pow(expr.Mul(inside...), exponent))...)
}

// degree returns the rational exponent of base in a monomial, or else 0.
func degree(monomial, base *expr.Expr) *big.Rat {
	for _, f := range monomial.Factors() {
		if b, k := f.Power(); b.Canonical() == base.Canonical() {
			if r, ok := k.Rat(); ok {
				return r
			}
		}
	}
	return new(big.Rat)
}

func leastDegree(monomials []*expr.Expr, base *expr.Expr) *big.Rat {
	least := degree(monomials[0], base)
	for _, m := range monomials[1:] {
		if d := degree(m, base); d.Cmp(least) < 0 {
			least = d
		}
	}
	return least
}

// bases lists the bases of the monomials, other than numbers.
func bases(monomials []*expr.Expr) []*expr.Expr {
	var all []*expr.Expr
	for _, m := range monomials {
		for _, f := range m.Factors() {
			if b, _ := f.Power(); b.Op() != expr.OpConst && !slices.Contains(all, b.Canonical()) {
				all = append(all, b.Canonical())
			}
		}
	}
	return all
}

// numerator writes e as sum·scale, where scale is never 0 and takes with it
// the denominators and the positive factors common to all monomials.
func (x *expander) numerator(e *expr.Expr) (sum, scale *expr.Expr) {
	sum, scale = x.expand(e), expr.One
	for range maxDegree { // once for each storey of a compound fraction
		terms := slices.Clone(sum.Terms())
		common := expr.One
		for _, b := range bases(terms) {
			if d := leastDegree(terms, b); d.Sign() < 0 || d.Sign() > 0 && x.isPositive(b) {
				common = expr.Mul(common, expr.Pow(b, expr.Const(d)))
			}
		}
		if common == expr.One {
			break
		}
		x.w.Spend(int64(len(terms)) * termCost)
		inverse := expr.Div(expr.One, common)
		for i, t := range terms {
			terms[i] = x.expand(expr.Mul(t, inverse))
		}
		sum, scale = expr.Add(terms...), expr.Mul(scale, common)
	}
	return sum, scale
}

// nest writes a sum of monomials by Horner's rule, so that far from the origin
// an interval sees the sign of the leading term rather than ∞ - ∞. Exponentials
// lead; after them comes whichever base occurs most often.
func (x *expander) nest(sum *expr.Expr) *expr.Expr {
	terms := sum.Terms()
	var base *expr.Expr
	var with []*expr.Expr
	for _, b := range bases(terms) {
		having := slices.DeleteFunc(slices.Clone(terms), func(t *expr.Expr) bool { return degree(t, b).Sign() <= 0 })
		if len(having) < 2 {
			continue
		}
		if base == nil || isCall(b, "exp") && !isCall(base, "exp") ||
			isCall(b, "exp") == isCall(base, "exp") && len(having) > len(with) {
			base, with = b, having
		}
	}
	if base == nil {
		return sum
	}
	x.w.Spend(int64(len(with)) * termCost / 2)
	without := slices.DeleteFunc(slices.Clone(terms), func(t *expr.Expr) bool { return slices.Contains(with, t) })
	common := expr.Pow(base, expr.Const(leastDegree(with, base)))
	for i, t := range with {
		with[i] = expr.Div(t, common)
	}
	return expr.Add(expr.Mul(common, x.nest(expr.Add(with...))), x.nest(expr.Add(without...)))
}
