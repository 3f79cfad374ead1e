package draft

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
)

// signs is the set of signs that a term may have where it is defined.
type signs = builtin.Signs

const (
	negative, zero, positive, anySign = builtin.Negative, builtin.Zero, builtin.Positive, builtin.Any

	// pole marks a term that divides by exactly 0. A factor of 0 need not cancel it.
	pole signs = 1 << 3
)

// maxDivisor is the number of nodes in the largest divisor that is worked out.
const maxDivisor = 500

// signsOf returns a function that reads the signs of a term off those of
// its symbols. To the rule of signs it adds what keeps the rates of published
// models from turning negative. absent is a symbol that is known to be 0, or nil.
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
		case expr.OpSum:
			return e.Signs(args) & dominatedSigns(e)
		case expr.OpProduct:
			return e.Signs(args) & rateSigns(e.Args(), args, of)
		case expr.OpPower:
			if args[1]&negative != 0 && (args[0] == zero || absent != nil && args[0]&zero != 0 && vanishes(e.Args()[0])) {
				return anySign | pole
			}
		}
		if s, ok := known[e]; ok {
			return s
		}
		return e.Signs(args)
	})
	return of
}

func signOf(r *big.Rat) signs { return builtin.SignOf(r.Sign()) }

// dominatedSigns finds the sign of a sum such as 1 + tanh(u), whose constant outweighs the rest.
func dominatedSigns(sum *expr.Expr) signs {
	constant, swing, reached := new(big.Rat), new(big.Rat), zero
	for _, term := range sum.Terms() {
		c, rest := term.Split()
		switch rest := rest.Body(); {
		case rest == expr.One:
			constant.Add(constant, c)
			continue
		case rest.Function().Range == builtin.BelowOne:
			reached = 0
		case rest.Function().Range != builtin.UpToOne:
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
		c, v := expMinusOne(base.Body())
		if n, _ := exponent.Int(); n != -1 || v == nil || len(v.Factors()) > maxFactors {
			continue
		}
		for j, u := range factors {
			for k, w := range v.Factors() {
				ratio := proportion(u.Body(), w.Body())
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
			if f := rest.Body(); f.Function().Name == "exp" && terms[1-i] == expr.Neg(expr.Const(c)) {
				return c, f.Args()[0].Body()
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
		next := new(big.Rat).Quo(c, below)
		if ratio != nil && ratio.Cmp(next) != 0 {
			return nil
		}
		ratio = next
	}
	return ratio
}
