package algebra

// This file brings functions to a normal form, so that exp(a + b) and
// exp(a)*exp(b), or sqrt(4*K^2*u) and 2*K*sqrt(u), meet in the same kernels.
// Every rule holds for principal values, on the whole domain of its left side.

import (
	"math/big"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

const (
	// maxRootIndex is the largest n for which u^(1/n) is kept algebraic.
	maxRootIndex = 12
	// maxMultiple is the largest k for which exp(k*u) becomes exp(u)^k.
	maxMultiple = 16
	// maxExponent bounds whole exponents; no polynomial could hold more.
	maxExponent = 1 << 20
)

func (c *Converter) kernel(name string, args ...poly.Frac) poly.Frac {
	return c.variable(c.ring.kernelVar(Kernel{Name: name, Args: args}))
}

// Call applies a function of package expr. It reports false if the value is
// defined nowhere.
func (c *Converter) Call(name string, args ...poly.Frac) (poly.Frac, bool) {
	switch name {
	case "exp":
		return c.exp(args[0]), true
	case "log":
		return c.log(args[0])
	case "sin":
		sin, _ := c.sincos(args[0])
		return sin, true
	case "cos":
		_, cos := c.sincos(args[0])
		return cos, true
	case "abs", "sign", "min", "max":
		return c.kink(name, args), true
	case "asin", "atan":
		return c.arc(name, args[0]), true
	case "atan2":
		return c.angle(args[0], args[1]), true
	case "asinh":
		return c.asinh(args[0])
	case "floor", "ceil":
		return c.round(name, args[0]), true
	case "factorial":
		return c.factorial(args[0])
	case Piecewise:
		return c.piecewise(args[0], args[1], args[2]), true
	}
	if f := builtin.Named(name); f != nil && f.Definition != "" {
		return c.formula(f.Definition, args)
	}
	return c.kernel(name, args...), true
}

// formula converts a formula of builtin.Table at the given arguments.
func (c *Converter) formula(text string, args []poly.Frac) (poly.Frac, bool) {
	x, y, inner := expr.Symbol("x"), expr.Symbol("y"), *c
	inner.memo = map[*expr.Expr]converted{x: {args[0], true}, y: {args[len(args)-1], true}}
	return inner.Frac(expr.Formula(text, x, y))
}

// kink resolves abs, sign, min and max where the deciding sign is plain.
func (c *Converter) kink(name string, args []poly.Frac) poly.Frac {
	decider := args[0]
	if len(args) == 2 {
		decider = args[0].Sub(c.w, args[1])
	}
	sign := c.fracSign(decider)
	switch {
	case sign == 0 && !decider.IsZero():
		return c.kernel(name, args...)
	case name == "sign":
		return integer(int64(sign))
	case name == "abs":
		return decider.Mul(c.w, integer(int64(sign)))
	case (name == "max") == (sign > 0):
		return args[0]
	}
	return args[1]
}

// summands writes u as Σ times·unit with small whole numbers of times and
// with units whose coefficient is positive.
func (c *Converter) summands(u poly.Frac, each func(times int, unit poly.Frac)) {
	den := poly.FracOf(u.Den())
	for _, t := range u.Num().Terms() {
		times := t.Coef.Sign()
		if t.Coef.Num().CmpAbs(big.NewInt(maxMultiple)) <= 0 {
			times = int(t.Coef.Num().Int64())
		}
		t.Coef = new(big.Rat).Quo(t.Coef, big.NewRat(int64(times), 1))
		each(times, poly.FracOf(poly.FromTerms([]poly.Term{t})).Quo(c.w, den))
	}
}

func (c *Converter) exp(u poly.Frac) poly.Frac {
	product := integer(1)
	c.summands(u, func(times int, unit poly.Frac) {
		product = product.Mul(c.w, c.expOfUnit(unit).Pow(c.w, times))
	})
	return product
}

// expOfUnit uses exp(k*log(b)) = b^k.
func (c *Converter) expOfUnit(unit poly.Frac) poly.Frac {
	for _, v := range unit.Num().Vars() {
		if k := c.ring.Kernel(v); k != nil && k.Name == "log" && unit.Num().Degree(v) == 1 {
			if value, ok := c.Pow(k.Args[0], unit.Quo(c.w, poly.FracOf(poly.Variable(v)))); ok {
				return value
			}
		}
	}
	return c.kernel("exp", unit)
}

// sincos expands by the addition formulas. Multiples of π/2 are exact.
func (c *Converter) sincos(u poly.Frac) (sin, cos poly.Frac) {
	sin, cos = integer(0), integer(1)
	c.summands(u, func(times int, unit poly.Frac) {
		s, k, undone := c.sincosOfArc(unit)
		if !undone {
			s, k = c.kernel("sin", unit), c.kernel("cos", unit)
		}
		switch ratio, _ := Rational(unit.Quo(c.w, c.kernel("pi"))); {
		case ratio != nil && ratio.Cmp(big.NewRat(1, 1)) == 0:
			s, k = integer(0), integer(-1)
		case ratio != nil && ratio.Cmp(big.NewRat(1, 2)) == 0:
			s, k = integer(1), integer(0)
		}
		if times < 0 {
			s, times = s.Neg(), -times
		}
		for range times {
			sin, cos = sin.Mul(c.w, k).Add(c.w, cos.Mul(c.w, s)), cos.Mul(c.w, k).Sub(c.w, sin.Mul(c.w, s))
		}
	})
	return sin, cos
}

// positiveFactors writes u = rest·Π base^Exp with bases that are plainly
// positive: small primes and polynomials.
func (c *Converter) positiveFactors(u poly.Frac) (factors []poly.Factor, rest poly.Frac) {
	scale, all := u.Num().Factor(c.w)
	for _, d := range u.DenFactors() {
		all = append(all, poly.Factor{Poly: d.Poly, Exp: -d.Exp})
	}
	rest = integer(int64(scale.Sign()))
	factors = append(c.primeFactors(scale.Num(), 1), c.primeFactors(scale.Denom(), -1)...)
	for _, f := range all {
		if c.Sign(f.Poly) > 0 {
			factors = append(factors, f)
		} else {
			rest = rest.Mul(c.w, poly.FracOf(f.Poly).Pow(c.w, f.Exp))
		}
	}
	return factors, rest
}

// primeFactors splits the primes below 100 off |n|^side.
func (c *Converter) primeFactors(n *big.Int, side int) []poly.Factor {
	var factors []poly.Factor
	n = new(big.Int).Abs(n)
	for p := int64(2); p < 100 && n.BitLen() > 1; p++ {
		exp := 0
		for ; new(big.Int).Rem(n, big.NewInt(p)).Sign() == 0; exp += side {
			c.w.Spend(int64(1 + n.BitLen()/256))
			n.Quo(n, big.NewInt(p))
		}
		if exp != 0 {
			factors = append(factors, poly.Factor{Poly: poly.Int(p), Exp: exp})
		}
	}
	if n.BitLen() > 1 {
		factors = append(factors, poly.Factor{Poly: poly.Const(new(big.Rat).SetInt(n)), Exp: side})
	}
	return factors
}

func (c *Converter) log(u poly.Frac) (poly.Frac, bool) {
	if u.IsZero() {
		return u, false
	}
	factors, rest := c.positiveFactors(u)
	var sum poly.Frac
	if !rest.Equal(integer(1)) {
		sum = c.kernel("log", rest)
	}
	for _, f := range factors {
		sum = sum.Add(c.w, c.logOfFactor(f.Poly).Mul(c.w, integer(int64(f.Exp))))
	}
	return sum, true
}

// logOfFactor undoes an exponential, a power or a root that is positive.
func (c *Converter) logOfFactor(p poly.Poly) poly.Frac {
	if k := c.loneKernel(p); k != nil {
		switch k.Name {
		case "exp":
			return k.Args[0]
		case Root, Power:
			inner, _ := c.log(k.Args[0])
			return inner.Mul(c.w, k.exponent())
		}
	}
	return c.kernel("log", poly.FracOf(p))
}

// loneKernel returns the kernel that the irreducible p is, or nil.
func (c *Converter) loneKernel(p poly.Poly) *Kernel {
	if p.Len() != 1 || p.TotalDegree() != 1 {
		return nil
	}
	return c.ring.Kernel(p.Vars()[0])
}

func (k *Kernel) exponent() poly.Frac {
	if k.Name == Root {
		return constant(big.NewRat(1, int64(k.Index)))
	}
	return k.Args[1]
}

// Pow returns the principal value of base^exponent. It reports false if that
// divides by zero identically.
func (c *Converter) Pow(base, exponent poly.Frac) (poly.Frac, bool) {
	q, rational := Rational(exponent)
	switch {
	case exponent.IsZero():
		return integer(1), true
	case base.IsZero() && c.fracSign(exponent) != 0:
		return base, c.fracSign(exponent) > 0
	case base.IsZero():
		return c.kernel(Power, base, exponent), true
	case rational && q.Denom().Cmp(big.NewInt(maxRootIndex)) <= 0:
		if q.Num().CmpAbs(big.NewInt(maxExponent)) > 0 {
			work.GiveUp()
		}
		return c.rationalPower(base, int(q.Num().Int64()), int(q.Denom().Int64())), true
	}
	factors, rest := c.positiveFactors(base)
	product := integer(1)
	if !rest.Equal(product) {
		// This base may vanish, and then u^(n-1) is not u^n/u.
		product = c.kernel(Power, rest, exponent)
	}
	for _, f := range factors {
		product = product.Mul(c.w, c.powerOfFactor(f.Poly, exponent).Pow(c.w, f.Exp))
	}
	return product, true
}

// powerOfFactor raises a positive factor to each summand of the exponent.
func (c *Converter) powerOfFactor(p poly.Poly, exponent poly.Frac) poly.Frac {
	if k := c.loneKernel(p); k != nil && k.Name == "exp" {
		return c.exp(k.Args[0].Mul(c.w, exponent))
	} else if k != nil && (k.Name == Root || k.Name == Power) {
		value, _ := c.Pow(k.Args[0], k.exponent().Mul(c.w, exponent))
		return value
	}
	base, product := poly.FracOf(p), integer(1)
	c.summands(exponent, func(times int, unit poly.Frac) {
		if q, ok := Rational(unit); ok && q.Num().BitLen() < 20 && q.Denom().Cmp(big.NewInt(maxRootIndex)) <= 0 {
			product = product.Mul(c.w, c.rationalPower(base, times*int(q.Num().Int64()), int(q.Denom().Int64())))
		} else {
			product = product.Mul(c.w, c.kernel(Power, base, unit).Pow(c.w, times))
		}
	})
	return product
}

// rationalPower returns base^(p/n) for a base other than zero.
func (c *Converter) rationalPower(base poly.Frac, p, n int) poly.Frac {
	whole := base.Pow(c.w, p/n)
	if n == 1 {
		return whole
	}
	factors, radicand := c.positiveFactors(base)
	root := integer(1)
	for _, f := range factors {
		inside := (f.Exp%n + n) % n
		root = root.Mul(c.w, poly.FracOf(f.Poly).Pow(c.w, (f.Exp-inside)/n))
		radicand = radicand.Mul(c.w, poly.FracOf(f.Poly).Pow(c.w, inside))
	}
	if !radicand.Equal(integer(1)) {
		root = root.Mul(c.w, c.variable(c.ring.kernelVar(Kernel{Root, []poly.Frac{radicand}, n})))
	}
	return whole.Mul(c.w, root.Pow(c.w, p%n))
}
