package rootbox

import (
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/work"
)

// A pivot is an equation a·y^k + b = 0 in which a and b are free of the
// unknown y. The exponent k is 1 unless y is positive.
type pivot struct {
	equation, unknown int
	a, b, power       *expr.Expr // the last is y^k
}

// consequences returns expressions that vanish wherever all the given sums of
// monomials do, by eliminating one linear unknown after another. Among them is
// each pivot, written so that its unknown occurs once; solved marks these
// unknowns, whose ranges follow from those of the rest.
func consequences(w *work.Meter, vars []Var, sums []*expr.Expr) (pivots, eliminants []*expr.Expr, solved []bool) {
	solved = make([]bool, len(vars))
	for len(sums) > 0 {
		var p *pivot
		expanding(w, vars, func(x *expander) { p = x.choosePivot(vars, sums) })
		if p == nil {
			break
		}
		y := vars[p.unknown].Symbol
		solved[p.unknown] = true
		expanding(w, vars, func(x *expander) {
			pivots = append(pivots, expr.Add(expr.Mul(x.nest(p.a), p.power), x.nest(p.b)))
		})
		var rest []*expr.Expr
		for i, e := range sums {
			switch {
			case i == p.equation:
			case !e.Has(y):
				rest = append(rest, e)
			default:
				expanding(w, vars, func(x *expander) {
					if e, _ := x.numerator(x.eliminate(e, p)); e != expr.Zero {
						rest, eliminants = append(rest, e), append(eliminants, e)
					}
				})
			}
		}
		sums = rest
	}
	return pivots, eliminants, solved
}

// coefficients returns those of sum as a polynomial in a power of an unknown,
// constant term first, or nil if it is not one.
func (x *expander) coefficients(sum, power *expr.Expr) []*expr.Expr {
	y, unit := power.Power()
	var terms [maxDegree + 1][]*expr.Expr
	top := 0
	for _, t := range sum.Terms() {
		x.w.Spend(termCost / 10)
		n := 0
		var others []*expr.Expr
		for _, f := range t.Factors() {
			base, exponent := f.Power()
			if !f.Has(y) {
				others = append(others, f)
				continue
			}
			k, whole := expr.Div(exponent, unit).Int()
			if base != y || !whole || k < 0 || k > maxDegree {
				return nil
			}
			n = k
		}
		if n > 0 {
			t = expr.Mul(others...)
		}
		terms[n], top = append(terms[n], t), max(top, n)
	}
	c := make([]*expr.Expr, top+1)
	for n := range c {
		c[n] = expr.Add(terms[n]...)
	}
	return c
}

// choosePivot returns the pivot that promises the shortest results, or nil.
func (x *expander) choosePivot(vars []Var, sums []*expr.Expr) *pivot {
	neverZero := func(e *expr.Expr) bool { return x.isPositive(e) || x.isPositive(x.negate(e)) }
	var best *pivot
	least := 0
	for j, v := range vars {
		for i, e := range sums {
			power := v.Symbol
			for _, t := range e.Terms() {
				if k := degree(t, v.Symbol); v.Positive && k.Sign() > 0 {
					power = expr.Pow(v.Symbol, expr.Const(k))
				}
			}
			line := x.coefficients(e, power)
			if len(line) != 2 {
				continue
			}
			polynomial, degrees := true, 0
			for _, other := range sums {
				c := x.coefficients(other, power)
				polynomial, degrees = polynomial && c != nil, degrees+len(c)
			}
			b, a := line[0], line[1]
			cost := degrees * (2*len(a.Terms()) + len(b.Terms()))
			if !polynomial {
				// Then -b/a must be substituted, and a = 0 would force b = 0.
				if !neverZero(a) && !neverZero(b) {
					continue
				}
				if len(a.Terms())+len(b.Terms()) > 2 { // a sum ends up under a function
					cost += maxTerms
				}
			}
			if best == nil || cost < least {
				best, least = &pivot{i, j, a, b, power}, cost
			}
		}
	}
	return best
}

// eliminate removes the unknown of p from sum. For a polynomial of degree n in
// p.power it returns the resultant Σ cₖ·(-b)^k·a^(n-k), which vanishes at common
// roots even if a does.
func (x *expander) eliminate(sum *expr.Expr, p *pivot) *expr.Expr {
	c, minusB := x.coefficients(sum, p.power), x.negate(p.b)
	if c == nil {
		y, k := p.power.Power()
		value := expr.Pow(expr.Div(minusB, p.a), expr.Div(expr.One, k))
		return expr.Substitution(map[*expr.Expr]*expr.Expr{y: value})(sum)
	}
	out, power := c[len(c)-1], expr.One
	for k := len(c) - 2; k >= 0; k-- {
		power = x.product(power, p.a)
		out = expr.Add(x.product(out, minusB), x.product(c[k], power))
	}
	return out
}
