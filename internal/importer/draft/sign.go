package draft

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/logic"
)

// signs is the set of signs that a term may have where it is defined.
type signs = logic.Signs

const (
	negative, zero, positive, anySign = logic.Negative, logic.Zero, logic.Positive, logic.Any

	// pole marks a term that divides by exactly 0. A factor of 0 need not cancel it.
	pole signs = 1 << 3
)

// maxDivisor is the number of nodes in the largest divisor that is worked out.
const maxDivisor = 500

// signsOf returns a function that reads the signs of a term off those of
// its symbols. absent is a symbol that is known to be 0, or nil.
func signsOf(known map[*expr.Expr]signs, absent *expr.Expr) (of func(*expr.Expr) signs) {
	inline, without := expr.Inliner(), expr.Substitution(map[*expr.Expr]*expr.Expr{absent: expr.Zero})
	size := expr.Fold(func(_ *expr.Expr, args []int) int {
		n := 1
		for _, a := range args {
			n = min(n+a, maxDivisor)
		}
		return n
	})
	// vanishes finds a divisor such as exp(x) - 1, whose terms do not show that it is 0.
	vanishes := func(e *expr.Expr) bool { return size(e) < maxDivisor && without(inline(e)) == expr.Zero }
	of = expr.Fold(func(e *expr.Expr, args []signs) signs {
		if slices.Contains(args, anySign|pole) {
			return anySign | pole
		}
		switch e.Op() {
		case expr.OpConst:
			r, _ := e.Rat()
			return signOf(r)
		case expr.OpLet:
			return args[0]
		case expr.OpSum:
			return reduce(args, signs.Plus) & dominatedSigns(e)
		case expr.OpProduct:
			return reduce(args, signs.Times) & rateSigns(e.Args(), args, of)
		case expr.OpPower:
			base := args[0]
			if absent != nil && base&zero != 0 && args[1]&negative != 0 && vanishes(e.Args()[0]) {
				base = zero
			}
			return powerSigns(base, args[1], e.Args()[1])
		case expr.OpCall:
			return callSigns(e.Name(), args)
		}
		if s, ok := known[e]; ok {
			return s
		}
		return anySign
	})
	return of
}

func signOf(r *big.Rat) signs { return logic.SignOf(r.Sign()) }

func reduce(args []signs, combine func(a, b signs) signs) signs {
	s := args[0]
	for _, a := range args[1:] {
		s = combine(s, a)
	}
	return s
}

func withoutLets(e *expr.Expr) *expr.Expr {
	for e.Op() == expr.OpLet {
		e = e.Args()[0]
	}
	return e
}

// dominatedSigns finds the sign of a sum such as 1 + tanh(u), whose constant outweighs the rest.
func dominatedSigns(sum *expr.Expr) signs {
	constant, swing, reached := new(big.Rat), new(big.Rat), zero
	for _, term := range sum.Terms() {
		c, rest := term.Split()
		switch rest = withoutLets(rest); {
		case rest == expr.One:
			constant.Add(constant, c)
			continue
		case rest.Op() != expr.OpCall:
			return anySign
		case rest.Name() == "tanh":
			reached = 0
		case rest.Name() != "sin" && rest.Name() != "cos":
			return anySign
		}
		swing.Add(swing, new(big.Rat).Abs(c))
	}
	switch new(big.Rat).Abs(constant).Cmp(swing) {
	case 1:
		return signOf(constant)
	case 0:
		return signOf(constant) | reached
	}
	return anySign
}

// rateSigns finds the sign of a product such as u/(1 - exp(-u/k)), the form of
// Hodgkin and Huxley's rates: exp(v) - 1 has the sign of v, and u*u is not negative.
func rateSigns(factors []*expr.Expr, each []signs, of func(*expr.Expr) signs) signs {
	const maxFactors = 20
	if len(factors) > maxFactors {
		return anySign
	}
	for i, f := range factors {
		base, exponent := f.Power()
		c, v := expMinusOne(withoutLets(base))
		if n, _ := exponent.Int(); n != -1 || v == nil || len(v.Factors()) > maxFactors {
			continue
		}
		for j, u := range factors {
			for k, w := range v.Factors() {
				ratio := proportion(withoutLets(u), withoutLets(w))
				if j == i || ratio == nil {
					continue
				}
				s := signOf(c).Times(signOf(ratio)).Times(zero | positive)
				for l, other := range each {
					if l != i && l != j {
						s = s.Times(other)
					}
				}
				for l, other := range v.Factors() {
					if l != k {
						s = s.Times(of(other))
					}
				}
				return s
			}
		}
	}
	return anySign
}

// expMinusOne returns c and v if e is c (exp(v) - 1), and otherwise nil.
func expMinusOne(e *expr.Expr) (c *big.Rat, v *expr.Expr) {
	if terms := e.Terms(); len(terms) == 2 {
		for i, term := range terms {
			c, rest := term.Split()
			if rest = withoutLets(rest); rest.Op() == expr.OpCall && rest.Name() == "exp" && terms[1-i] == expr.Neg(expr.Const(c)) {
				return c, withoutLets(rest.Args()[0])
			}
		}
	}
	return nil, nil
}

// proportion returns the constant a/b, or nil if there is none or b is a constant.
func proportion(a, b *expr.Expr) *big.Rat {
	if b.Op() == expr.OpConst || len(a.Terms()) != len(b.Terms()) {
		return nil
	}
	coefficients := map[*expr.Expr]*big.Rat{}
	for _, term := range b.Terms() {
		c, rest := term.Split()
		coefficients[rest.Canonical()] = c
	}
	var ratio *big.Rat
	for _, term := range a.Terms() {
		c, rest := term.Split()
		below := coefficients[rest.Canonical()]
		if below == nil {
			return nil
		}
		if c = new(big.Rat).Quo(c, below); ratio != nil && ratio.Cmp(c) != 0 {
			return nil
		}
		ratio = c
	}
	return ratio
}

func powerSigns(base, exponent signs, written *expr.Expr) signs {
	n, whole := written.Int()
	s := positive
	switch {
	case base == zero && exponent == positive:
		return zero
	case base == zero && exponent&negative != 0:
		return anySign | pole
	case base == zero: // 0^0 is 1
		return zero | positive
	case whole && n%2 != 0:
		s = base &^ zero
	case !whole && base&negative != 0 && !isFraction(written):
		s |= negative // the exponent may turn out odd
	}
	return s | base&zero
}

// isFraction reports whether e is a number that is not whole. Only what is not negative has such a real power.
func isFraction(e *expr.Expr) bool {
	r, ok := e.Rat()
	return ok && !r.IsInt()
}

func callSigns(name string, args []signs) signs {
	switch name {
	case "pi", "exp", "cosh":
		return positive
	case "sign", "sinh", "tanh", "asin", "atan", "asinh", "atanh":
		return args[0]
	case "acos", "acosh":
		return zero | positive
	case "sin", "tan":
		if args[0] == zero {
			return zero
		}
	case "factorial":
		if args[0]&negative == 0 {
			return positive
		}
	case "atan2": // it is 0 or pi on the axis
		return args[0] | args[0]&zero<<1
	case "floor":
		return args[0] | args[0]&positive>>1
	case "ceil":
		return args[0] | args[0]&negative<<1
	case "piecewise":
		// A condition of exactly 0 may be positive at once, so that both branches count.
		switch args[0] {
		case positive:
			return args[1]
		case negative:
			return args[2]
		}
		return args[1] | args[2]
	case "abs":
		return args[0].Squared()
	case "max":
		return (args[0] | args[1]) &^ (negative &^ (args[0] & args[1]))
	case "min":
		return (args[0] | args[1]) &^ (positive &^ (args[0] & args[1]))
	}
	return anySign
}
