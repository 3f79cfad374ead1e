package interval

// The inverse circular and hyperbolic functions. Each comes down to the series
// of atanh or to a logarithm, by formulas that do not cancel.

import "math/big"

// analytic is what the formulas of this file need of Float and Big.
type analytic[T any] interface {
	number[T]
	Sqrt() T
	Log() T
	Intersect(T) (T, bool)
	Max(T) T
	Atan() T
	Asinh() T
	signs() (lo, hi int)
	rough() Float
	atBest(Domain) T
	halfPi() T
	// terms is how many atanh needs for an argument below 1/8.
	terms() int64
}

func (x Float) rough() Float { return x }
func (x Big) rough() Float   { return x.Float() }

func (Float) halfPi() Float { return FloatPi().Mul(Exact(0.5)) }
func (x Big) halfPi() Big   { return BigPi(x.Prec()).scale(-1) }

func (Float) terms() int64 { return 10 }
func (x Big) terms() int64 { return int64(x.Prec())/6 + 1 }

// atanAt encloses the arc tangent of a narrow x. It halves the angle until the
// series is short.
func atanAt[T analytic[T]](x T) T {
	one := x.integer(1)
	switch size := x.Abs().rough(); {
	case size.Hi <= 0.125:
		return atanh(x, power(x.Abs(), 2).Neg(), x.terms())
	case size.Lo <= 2:
		half := atanAt(x.Quo(one.Add(one.Add(power(x.Abs(), 2)).Sqrt())))
		return half.Add(half)
	case x.rough().Hi < 0:
		return atanAt(x.Neg()).Neg()
	}
	return x.halfPi().Sub(atanAt(one.Quo(x)))
}

// cosineOf returns √(1 - x²).
func cosineOf[T analytic[T]](x T) T { return x.integer(1).Sub(x).Mul(x.integer(1).Add(x)).Sqrt() }

func asinAt[T analytic[T]](x T) T {
	half := atanAt(x.Quo(x.integer(1).Add(cosineOf(x))))
	return half.Add(half)
}

func acosAt[T analytic[T]](x T) T {
	if x.rough().Lo < 0 {
		return x.halfPi().Sub(asinAt(x))
	}
	half := atanAt(cosineOf(x).Quo(x.integer(1).Add(x)))
	return half.Add(half)
}

func asinhAt[T analytic[T]](x T) T {
	one := x.integer(1)
	switch size := x.Abs().rough(); {
	case size.Hi <= 0.125:
		s := x.Quo(one.Add(power(x.Abs(), 2)).Sqrt())
		return atanh(s, power(s.Abs(), 2), x.terms())
	case x.rough().Hi < 0:
		return asinhAt(x.Neg()).Neg()
	case size.Lo <= 2:
		return x.Add(one.Add(power(x, 2)).Sqrt()).Log()
	}
	return x.Log().Add(one.Add(one.Add(power(one.Quo(x), 2)).Sqrt()).Log())
}

// atan2 encloses the angle of the point (x, y), in (-π, π]. It jumps across
// the negative x axis and at the origin.
func atan2[T analytic[T]](y, x T) T {
	left, right := x.signs()
	bottom, top := y.signs()
	quarter := y.halfPi()
	switch {
	case left > 0:
		return y.Quo(x).Atan()
	case bottom > 0:
		return quarter.Sub(x.Quo(y).Atan())
	case top < 0:
		return quarter.Add(x.Quo(y).Atan()).Neg()
	case bottom == 0 && right < 0:
		return quarter.Add(quarter).Add(y.Quo(x).Atan())
	}
	pi := quarter.Add(quarter)
	return pi.Hull(pi.Neg()).atBest(max(Partial, x.rough().Domain, y.rough().Domain))
}

func (x Float) signs() (lo, hi int) { return floatSign(x.Lo), floatSign(x.Hi) }
func (x Big) signs() (lo, hi int)   { return x.lo.Sign(), x.hi.Sign() }

// withinOne returns the part of x in [-1, 1], and records whether that is all.
func withinOne[T analytic[T]](x T) T {
	one := x.integer(1)
	inside, ok := x.Intersect(one.Hull(one.Neg()))
	if !ok {
		return one.atBest(Undefined)
	}
	if _, excess := x.Abs().Sub(one).signs(); excess > 0 {
		return inside.atBest(Partial)
	}
	return inside
}

// pointwise adapts a formula to Float.rising, which may ask for an infinite end.
func pointwise(f func(Float) Float) func(float64) Float {
	return func(v float64) Float { return f(Float{Lo: min(v, down(inf)), Hi: max(v, up(-inf))}) }
}

// pointwiseBig is pointwise for Big.rising.
func pointwiseBig(f func(Big) Big) func(Big) Big {
	return func(v Big) Big {
		if !v.lo.IsInf() {
			return f(v)
		}
		far := v.span(big.NewFloat(0x1p64), bigInf, Defined)
		if v.lo.Sign() < 0 {
			far = far.Neg()
		}
		return f(far)
	}
}

// Atan returns the arc tangent of x.
func (x Float) Atan() Float { return x.rising(pointwise(atanAt[Float])) }

// Atan returns the arc tangent of x.
func (x Big) Atan() Big { return x.rising(pointwiseBig(atanAt[Big])) }

// Atan2 returns the angle of the point (abscissa, x). The result is Partial
// where that may jump.
func (x Float) Atan2(abscissa Float) Float { return atan2(x, abscissa) }

// Atan2 returns the angle of the point (abscissa, x). The result is Partial
// where that may jump.
func (x Big) Atan2(abscissa Big) Big { return atan2(x, abscissa) }

// Asin returns the arc sine of x, which is defined in [-1, 1].
func (x Float) Asin() Float { return withinOne(x).rising(pointwise(asinAt[Float])) }

// Asin returns the arc sine of x, which is defined in [-1, 1].
func (x Big) Asin() Big { return withinOne(x).rising(asinAt[Big]) }

// Acos returns the arc cosine of x, which is defined in [-1, 1].
func (x Float) Acos() Float {
	return withinOne(x).rising(func(v float64) Float { return acosAt(Exact(v)).Neg() }).Neg()
}

// Acos returns the arc cosine of x, which is defined in [-1, 1].
func (x Big) Acos() Big { return withinOne(x).rising(func(v Big) Big { return acosAt(v).Neg() }).Neg() }

// Asinh returns the inverse hyperbolic sine of x.
func (x Float) Asinh() Float { return x.rising(pointwise(asinhAt[Float])) }

// Asinh returns the inverse hyperbolic sine of x.
func (x Big) Asinh() Big { return x.rising(pointwiseBig(asinhAt[Big])) }

// Acosh returns the inverse hyperbolic cosine of x, which is defined from 1 up.
func (x Float) Acosh() Float { return x.Sub(Exact(1)).Quo(Exact(2)).Sqrt().Asinh().Mul(Exact(2)) }

// Acosh returns the inverse hyperbolic cosine of x, which is defined from 1 up.
func (x Big) Acosh() Big { return x.Sub(x.integer(1)).scale(-1).Sqrt().Asinh().scale(1) }

// Atanh returns the inverse hyperbolic tangent of x, which is defined in (-1, 1).
func (x Float) Atanh() Float { return areaTangent(withinOne(x)) }

// Atanh returns the inverse hyperbolic tangent of x, which is defined in (-1, 1).
func (x Big) Atanh() Big { return areaTangent(withinOne(x)) }

// areaTangent uses sinh(atanh x) = x/√(1 - x²), with the two sides of 0 apart
// so that a pole on one does not spread to the other.
func areaTangent[T analytic[T]](x T) T {
	zero, one := x.integer(0), x.integer(1)
	side := func(u T) T { return u.Quo(one.Sub(u).Sqrt()).Quo(one.Add(u).Sqrt()) }
	return side(x.Max(zero)).Sub(side(x.Neg().Max(zero))).Asinh()
}
