package tidy

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
)

const (
	leafCost    = 2
	nestingCost = 5
	maxCost     = 1 << 30
)

// Cost measures the printed length of e: 2 for each name or number, and 1 for
// each exponent, pair of brackets or leading minus sign. A let is one name.
// A fraction inside a fraction is hard to read, and costs 5 more.
func Cost(e *expr.Expr) int { return expr.Fold(nodeCost)(e) }

func nodeCost(e *expr.Expr, args []int) int {
	cost := 0
	switch e.Op() {
	case expr.OpSum:
		if isNegative(e.Args()[0]) {
			cost++
		}
		for _, term := range e.Args() {
			if isDivisor(term) {
				cost += leafCost // the 1 above the bar
			}
		}
	case expr.OpProduct:
		for _, f := range e.Args() {
			if f.Op() == expr.OpSum {
				cost++
			}
		}
		if slices.ContainsFunc(e.Args(), isDivisor) && slices.ContainsFunc(e.Args(), holdsFraction) {
			cost += nestingCost
		}
		if e.Args()[0] == expr.Int(-1) {
			cost -= leafCost
		}
		if !slices.ContainsFunc(e.Args(), func(f *expr.Expr) bool { return f != expr.Int(-1) && !isDivisor(f) }) {
			cost += leafCost // the 1 above the bar
		}
	case expr.OpPower:
		if e.Args()[0].Op() == expr.OpSum {
			cost++
		}
		if e.Args()[1] == expr.Int(-1) {
			cost -= leafCost
		} else if e.Args()[1].Op() == expr.OpConst {
			cost--
		}
	case expr.OpCall:
		cost = leafCost
	default:
		return leafCost
	}
	for _, a := range args {
		cost = min(cost+a, maxCost)
	}
	return cost
}

func isNegative(e *expr.Expr) bool {
	c, _ := e.Split()
	return c.Sign() < 0
}

func isDivisor(e *expr.Expr) bool {
	_, exponent := e.Power()
	return exponent.Op() == expr.OpConst && isNegative(exponent)
}

// holdsFraction reports whether e is a sum, or a power of one, with a fraction
// among its terms or one bracket further in.
func holdsFraction(e *expr.Expr) bool {
	within := func(e *expr.Expr, test func(*expr.Expr) bool) bool {
		base, _ := e.Power()
		return base.Op() == expr.OpSum && slices.ContainsFunc(base.Terms(), func(term *expr.Expr) bool {
			return slices.ContainsFunc(term.Factors(), test)
		})
	}
	return within(e, func(f *expr.Expr) bool { return isDivisor(f) || within(f, isDivisor) })
}

// sum adds terms, the positive ones first and then the simple ones first.
func sum(terms ...*expr.Expr) *expr.Expr {
	var flat []*expr.Expr
	for _, term := range terms {
		if _, rest := term.Split(); rest.Op() == expr.OpSum && term == expr.Neg(rest) {
			for _, inner := range rest.Terms() {
				flat = append(flat, expr.Neg(inner))
			}
		} else {
			flat = append(flat, term.Terms()...)
		}
	}
	rank := func(e *expr.Expr) int {
		_, rest := e.Split()
		n := len(rest.Factors())
		if rest == expr.One {
			n = 0
		}
		if isNegative(e) {
			return maxCost + n
		}
		return n
	}
	slices.SortStableFunc(flat, func(a, b *expr.Expr) int { return rank(a) - rank(b) })
	return expr.Add(flat...)
}

// multiply puts parameters first, then lets, states, brackets and functions.
// It takes the sign out of a bracket whose terms are all negative.
func (t *Tidier) multiply(factors ...*expr.Expr) *expr.Expr {
	var all []*expr.Expr
	for _, f := range expr.Mul(factors...).Factors() {
		if base, exponent := f.Power(); hidesSign(f) {
			all = append(all, expr.Pow(expr.Int(-1), exponent))
			f = expr.Pow(sum(expr.Neg(base)), exponent)
		}
		all = append(all, f)
	}
	rank := func(e *expr.Expr) int {
		switch base, exponent := e.Power(); {
		case base.Op() == expr.OpCall || exponent.Op() == expr.OpConst && !isWhole(exponent):
			return 4
		case base.Op() == expr.OpSum:
			return 3
		case base.Op() == expr.OpSymbol && t.ring.IsState(t.ring.Var(base)):
			return 2
		case base.Op() == expr.OpLet:
			return 1
		}
		return 0
	}
	slices.SortStableFunc(all, func(a, b *expr.Expr) int { return rank(a) - rank(b) })
	return sum(expr.Mul(all...)) // -(a + b) is -a - b
}

// hidesSign reports whether f is a whole power of a sum of negative terms.
func hidesSign(f *expr.Expr) bool {
	base, exponent := f.Power()
	return base.Op() == expr.OpSum && isWhole(exponent) &&
		!slices.ContainsFunc(base.Terms(), func(e *expr.Expr) bool { return !isNegative(e) })
}

func isWhole(e *expr.Expr) bool {
	_, whole := e.Int()
	return whole
}
