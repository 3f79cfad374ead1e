// Package interval encloses real numbers in outward-rounded intervals (Moore,
// Interval Analysis, 1966), and functions by series with bounded remainders.
//
// [Float] has float64 ends and is fast; [Big] has ends of any precision. Both
// are immutable values, both allow infinite ends, and both give the same bits
// on every architecture. They share their series, but each has its own arithmetic,
// since a type parameter would slow that of Float.
//
// An operation encloses its values at those arguments where it is defined and
// real, and records in the result's [Domain] whether that was all of them. The
// record passes through later operations, so it is enough to look at the end.
package interval

// A Domain says where a computation was defined among its arguments.
// The result of an operation is never better than its worst operand.
type Domain uint8

const (
	// Defined means defined, and continuous, throughout.
	Defined Domain = iota
	// Partial means perhaps undefined somewhere, or even everywhere, or else
	// perhaps with a jump.
	Partial
	// Undefined means certainly defined nowhere. The ends then mean nothing.
	Undefined
)

// number is what Float and Big have in common, for formulas that serve both.
type number[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	Neg() T
	Abs() T
	Hull(T) T
	integer(int64) T
}

// power returns x^n by repeated squaring. It is tight if x has one sign.
func power[T number[T]](x T, n uint) T {
	if n == 1 {
		return x
	}
	half := power(x, n/2)
	if n%2 == 0 {
		return half.Mul(half)
	}
	return half.Mul(half).Mul(x)
}

// taylor encloses the sum over k ≥ 0 of z^k first!/(first + k·step)! from its
// leading terms, for |z| ≤ 1. It gives exp, and with z = ±x², sin, cos and sinh.
// Each term beyond the second is at most half the one before, so what is left
// out, divided by its own first term, lies in [0, 2].
func taylor[T number[T]](z T, first, step, terms int64) T {
	one := z.integer(1)
	sum := z.integer(0).Hull(z.integer(2))
	for k := terms; k > 0; k-- {
		n := first + k*step
		if step == 2 {
			n *= n - 1
		}
		sum = one.Add(sum.Mul(z).Quo(z.integer(n)))
	}
	return sum
}

// sineAt encloses sin(r + quarter·π/2) for |r| ≤ 1.
func sineAt[T number[T]](r T, quarter, terms int64) T {
	z := power(r.Abs(), 2).Neg()
	var y T
	if quarter&1 == 0 {
		y = r.Mul(taylor(z, 1, 2, terms))
	} else {
		y = taylor(z, 0, 2, terms)
	}
	if quarter&2 != 0 {
		return y.Neg()
	}
	return y
}

// atanh encloses s + s·z/3 + s·z²/5 + …, for |z| ≤ 1/2. That is the inverse
// hyperbolic tangent of s when z = s², and its arc tangent when z = -s².
func atanh[T number[T]](s, z T, terms int64) T {
	one := s.integer(1)
	sum := s.integer(0).Hull(one)
	for k := terms - 1; k >= 0; k-- {
		sum = one.Quo(s.integer(2*k + 1)).Add(sum.Mul(z))
	}
	return s.Mul(sum)
}

// signOf is Sign for an interval whose ends have the signs lo and hi.
func signOf(lo, hi int, d Domain) (sign int, certain bool) {
	if d != Defined || lo != hi {
		return 0, false
	}
	return lo, true
}
