package exact

// This file settles domains and branches by exact signs, so that every number
// it builds is defined and real.

import (
	"math/big"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/symbolic/algebra"
)

// maxExponentBits bounds whole exponents.
const maxExponentBits = 30

func (v Value) powInt(n int) Value {
	switch {
	case v.defined != Yes || n == 1:
		return v
	case n == 0:
		return v.re.p.one.value()
	case n < 0:
		return v.inverse().powInt(-n)
	case v.im.isZero():
		return v.re.powInt(n).value()
	}
	half := v.powInt(n / 2)
	return half.Mul(half).Mul(v.powInt(n % 2))
}

// pow returns the principal value of v^exponent.
func (v Value) pow(exponent Value) Value {
	if defined := v.defined.And(exponent.defined); defined != Yes {
		return Value{defined: defined}
	}
	if q, ok := exponent.Rat(); ok && q.Num().BitLen() <= maxExponentBits {
		if n := int(q.Num().Int64()); q.IsInt() {
			return v.powInt(n)
		} else if q.Denom().Cmp(big.NewInt(2)) == 0 {
			return v.sqrt().powInt(n)
		}
	}
	sign, certain := v.Sign()
	switch {
	case !certain || sign < 0:
		return unknown
	case sign > 0 && exponent.IsReal() == Yes:
		return v.re.pow(exponent.re).value()
	case sign > 0:
		return exponent.Mul(v.re.log().value()).exp()
	}
	switch sign, _ := exponent.Sign(); {
	case sign > 0:
		return v
	case sign < 0:
		return undefined
	}
	return unknown
}

// sqrt returns the root with a positive real part, or else on the upper half of
// the imaginary axis.
func (v Value) sqrt() Value {
	p := v.re.p
	side, certain := v.im.Sign()
	switch {
	case !certain:
		return unknown
	case side == 0:
		return Value{Yes, v.re.max(p.zero).sqrt(), v.re.Neg().max(p.zero).sqrt()}
	}
	// With (a + bi)² = v, a² is (|v| + Re v)/2, which is positive, and 2ab is Im v.
	two := p.integer(2)
	a := v.norm().sqrt().Add(v.re).Quo(two).sqrt()
	return Value{Yes, a, v.im.Quo(two.Mul(a))}
}

func (v Value) exp() Value {
	size := v.re.exp()
	return Value{Yes, size.Mul(v.im.cos()), size.Mul(v.im.sin())}
}

// hyperbolic returns the hyperbolic sine and cosine.
func (v Value) hyperbolic() (sinh, cosh Value) {
	up, down, half := v.exp(), v.neg().exp(), v.re.p.rational(big.NewRat(1, 2)).value()
	return up.Sub(down).Mul(half), up.Add(down).Mul(half)
}

// circular returns the sine and the cosine.
func (v Value) circular() (sin, cos Value) {
	sinh, cosh := v.im.value().hyperbolic()
	s, c := v.re.sin(), v.re.cos()
	return Value{Yes, s.Mul(cosh.re), c.Mul(sinh.re)}, Value{Yes, c.Mul(cosh.re), s.Mul(sinh.re).Neg()}
}

func (v Value) log() Value {
	switch sign, certain := v.Sign(); {
	case !certain || sign < 0:
		return unknown
	case sign == 0:
		return undefined
	}
	return v.re.log().value()
}

// call applies pi, piecewise or a function that has no Definition.
func (p *Point) call(name string, args []Value) Value {
	if name == algebra.Piecewise {
		return conditional(args[0], args[1], args[2])
	}
	defined := Yes
	for _, a := range args {
		defined = defined.And(a.defined)
	}
	if defined != Yes {
		return Value{defined: defined}
	}
	switch name {
	case expr.Pi.Name():
		return p.pi().value()
	case "exp":
		return args[0].exp()
	case "log":
		return args[0].log()
	case "sin":
		sin, _ := args[0].circular()
		return sin
	case "cos":
		_, cos := args[0].circular()
		return cos
	case "abs", "sign", "min", "max":
		return kink(name, args[0], args[len(args)-1])
	}
	if a, b := args[0], args[len(args)-1]; a.IsReal().And(b.IsReal()) == Yes {
		return callReal(name, a.re, b.re)
	}
	return unknown
}

// callReal applies a function that is known only of real numbers. All but
// atan2 ignore y.
func callReal(name string, x, y *number) Value {
	switch name {
	case "asin":
		return x.arcsine()
	case "atan":
		return x.odd("atan").value()
	case "atan2":
		return angle(x, y)
	case "asinh":
		return x.asinh()
	case "floor":
		return x.floor()
	case "ceil":
		return x.Neg().floor().neg()
	case "factorial":
		return x.factorial()
	}
	if interval.Functions[name].Big != nil && builtin.Named(name).Arity() == 1 { // smooth and real on the whole line
		return x.call(name).value()
	}
	return unknown
}

// kink applies abs or sign to a, or min or max to a and b.
func kink(name string, a, b Value) Value {
	if a.IsReal().And(b.IsReal()) != Yes {
		if name == "abs" {
			return a.norm().value().sqrt()
		}
		return unknown
	}
	switch name {
	case "abs":
		return a.re.max(a.re.Neg()).value()
	case "max":
		return a.re.max(b.re).value()
	case "min":
		return a.re.Neg().max(b.re.Neg()).Neg().value()
	}
	if sign, certain := a.Sign(); certain {
		return a.re.p.integer(int64(sign)).value()
	}
	return unknown
}
