package interval

import (
	"math"
	"math/big"
)

// guardBits are carried through a series to absorb its rounding errors.
const guardBits = 32

// maxAngleBits bounds the size of an angle that is worth reducing.
const maxAngleBits = 4096

// BigPi encloses π with ends of the given number of bits, by Machin's formula.
func BigPi(bits uint) Big {
	arccot := func(n, bitsPerTerm int64) Big {
		s := BigFromRat(big.NewRat(1, n), bits+guardBits)
		return atanh(s, s.Mul(s).Neg(), int64(bits+guardBits)/bitsPerTerm+1)
	}
	return arccot(5, 4).scale(4).Sub(arccot(239, 15).scale(2)).Round(bits)
}

// taylorTerms returns how many terms of a series with factorials in steps of
// the given size reach the precision of x, if the argument is below 2^-small.
func (x Big) taylorTerms(step, small int64) int64 {
	n := int64(2)
	for gained := int64(0); gained < int64(x.Prec()); n++ {
		gained += small + int64(big.NewInt(n).BitLen()) - 1
	}
	return n/step + 1
}

// at returns the single number v, with guard bits beyond the precision of x.
func (x Big) at(v *big.Float) Big { return Big{lo: v, hi: v}.Round(x.Prec() + guardBits) }

// rising applies an increasing function, which f encloses at a single number.
func (x Big) rising(f func(Big) Big) Big {
	lo := f(x.at(x.lo))
	if x.lo.Cmp(x.hi) == 0 {
		return x.span(lo.lo, lo.hi, x.Domain)
	}
	return x.span(lo.lo, f(x.at(x.hi)).hi, x.Domain)
}

// exponent returns the least e ≥ 0 such that |x| < 2^e.
func (x Big) exponent() int {
	if x.lo.IsInf() || x.hi.IsInf() {
		return math.MaxInt32
	}
	return max(x.lo.MantExp(nil), x.hi.MantExp(nil), 0)
}

// Exp returns e^x.
func (x Big) Exp() Big { return x.rising(Big.exp) }

// exp halves the single number x until the series is short, and squares back.
func (x Big) exp() Big {
	if x.exponent() > 20 { // then e^|x| > 2^maxExponent
		huge := x.span(x.integer(1).scale(maxExponent).lo, bigInf, Defined)
		if x.lo.Sign() < 0 {
			return x.integer(1).Quo(huge)
		}
		return huge
	}
	const small = 8
	halvings := x.exponent() + small
	return power(taylor(x.scale(-halvings), 0, 1, x.taylorTerms(1, small)), 1<<halvings)
}

// Log returns the natural logarithm of x, which is defined above 0.
func (x Big) Log() Big {
	switch {
	case x.hi.Sign() <= 0:
		return x.wholeLine(Undefined)
	case x.lo.Sign() <= 0:
		return x.span(bigNegInf, x.at(x.hi).log().hi, max(x.Domain, Partial))
	}
	return x.rising(Big.log)
}

// log takes roots of the single number x until it is near 1, and then uses
// log x = 2 atanh((x-1)/(x+1)).
func (x Big) log() Big {
	if x.hi.IsInf() {
		return x.wholeLine(Defined)
	}
	one := x.integer(1)
	for roots := 0; ; roots++ {
		if s := x.Sub(one).Quo(x.Add(one)); s.Abs().Float().Hi < 0x1p-6 {
			return atanh(s, s.PowInt(2), int64(x.Prec())/12+1).scale(roots + 1)
		}
		x = x.Sqrt()
	}
}

// Pow returns x^y. It is defined for x > 0, for x = 0 and y ≥ 0, and for x < 0
// and whole y.
func (x Big) Pow(y Big) Big {
	d := max(x.Domain, y.Domain)
	whole := y.lo.Cmp(y.hi) == 0 && y.lo.IsInt()
	switch lo, hi := x.lo.Sign(), x.hi.Sign(); {
	case whole && y.exponent() <= 30:
		n, _ := y.lo.Int64()
		return x.PowInt(int(n)).atBest(d)
	case lo < 0 && y.holdsInteger():
		return x.wholeLine(max(d, Partial))
	case hi < 0, hi == 0 && y.hi.Sign() < 0:
		return x.wholeLine(Undefined)
	case lo < 0, lo == 0 && y.lo.Sign() <= 0:
		d = max(d, Partial)
	}
	switch {
	case x.hi.Sign() > 0:
		log := x.Round(x.Prec() + guardBits).Log()
		log.Domain = d
		return log.Mul(y).Exp().Round(max(x.Prec(), y.Prec()))
	case y.lo.Sign() > 0:
		return x.span(bigZero, bigZero, d)
	}
	return x.span(bigZero, bigOne, d)
}

func (x Big) holdsInteger() bool {
	return x.lo.IsInf() || new(big.Float).SetInt(ceiling(x.lo)).Cmp(x.hi) <= 0
}

// ceiling returns the least integer that is not below the finite number x.
func ceiling(x *big.Float) *big.Int {
	n, accuracy := x.Int(nil)
	if accuracy == big.Below {
		n.Add(n, big.NewInt(1))
	}
	return n
}

// Sin returns the sine of x.
func (x Big) Sin() Big { return x.sine(0) }

// Cos returns the cosine of x.
func (x Big) Cos() Big { return x.sine(1) }

// Tan returns the tangent of x, which is undefined at its poles.
func (x Big) Tan() Big { return x.Sin().Quo(x.Cos()) }

// sine returns sin(x + shift·π/2): the hull of its values at the ends and at
// each multiple of π/2 that may lie between them.
func (x Big) sine(shift int64) Big {
	if x.exponent() > maxAngleBits || x.Width().Cmp(big.NewFloat(7)) > 0 {
		return x.span(big.NewFloat(-1), bigOne, x.Domain)
	}
	bits := x.Prec() + guardBits + uint(x.exponent())
	halfPi := BigPi(bits).scale(-1)
	quarter := func(k *big.Int) int64 { return int64(k.Bit(0)+2*k.Bit(1)) + shift }
	at := func(v Big) Big {
		k := ceiling(v.Quo(halfPi).Sub(v.integer(1).scale(-1)).lo)
		r := v.Sub(BigFromInt(k, bits).Mul(halfPi)).Round(v.Prec())
		return sineAt(r, quarter(k), r.taylorTerms(2, 0))
	}
	y := at(x.at(x.lo)).Hull(at(x.at(x.hi)))
	quarters := x.Quo(halfPi)
	for k := ceiling(quarters.lo); new(big.Float).SetInt(k).Cmp(quarters.hi) <= 0; k.Add(k, big.NewInt(1)) {
		if q := quarter(k); q&1 == 1 {
			y = y.Hull(x.integer(1 - q&2))
		}
	}
	return x.span(greater(y.lo, big.NewFloat(-1)), lesser(y.hi, bigOne), x.Domain)
}

// Sinh returns the hyperbolic sine of x.
func (x Big) Sinh() Big { return x.rising(Big.sinh) }

func (x Big) sinh() Big {
	if x.exponent() == 0 {
		return x.Mul(taylor(x.PowInt(2), 1, 2, x.taylorTerms(2, 0)))
	}
	return x.exp().Sub(x.Neg().exp()).scale(-1)
}

// Cosh returns the hyperbolic cosine of x.
func (x Big) Cosh() Big { return x.Abs().rising(Big.cosh) }

func (x Big) cosh() Big { return x.exp().Add(x.Neg().exp()).scale(-1).Max(x.integer(1)) }

// Tanh returns the hyperbolic tangent of x.
func (x Big) Tanh() Big {
	return x.rising(func(v Big) Big {
		if v.exponent() == 0 {
			return v.sinh().Quo(v.cosh())
		}
		one := v.integer(1)
		return one.Sub(v.integer(2).Quo(v.scale(1).exp().Add(one)))
	})
}
