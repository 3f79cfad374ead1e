package interval

import (
	"fmt"
	"math"
	"math/big"
)

// A Big is an interval whose ends have a chosen number of bits. An operation
// works to the greater precision of its operands. The zero value is not valid.
type Big struct {
	lo, hi *big.Float // never changed once set
	Domain Domain
}

// maxExponent bounds the binary exponent of an end. Past it the end moves
// outward to 0 or infinity, as adding numbers costs their difference in scale.
const maxExponent = 1 << 20

var (
	bigZero   = new(big.Float)
	bigOne    = big.NewFloat(1)
	bigInf    = big.NewFloat(inf)
	bigNegInf = big.NewFloat(-inf)
)

func floor(bits uint) *big.Float { return new(big.Float).SetPrec(bits).SetMode(big.ToNegativeInf) }
func ceil(bits uint) *big.Float  { return new(big.Float).SetPrec(bits).SetMode(big.ToPositiveInf) }

// BigFromRat encloses r with ends of the given number of bits.
func BigFromRat(r *big.Rat, bits uint) Big {
	n, d := new(big.Float).SetInt(r.Num()), new(big.Float).SetInt(r.Denom())
	return fresh(floor(bits).Quo(n, d), ceil(bits).Quo(n, d), Defined)
}

// BigFromInt encloses n with ends of the given number of bits.
func BigFromInt(n *big.Int, bits uint) Big {
	return fresh(floor(bits).SetInt(n), ceil(bits).SetInt(n), Defined)
}

// BigFromEnds encloses the numbers from lo to hi with ends of the given number
// of bits.
func BigFromEnds(lo, hi *big.Float, bits uint) Big { return Big{lo: lo, hi: hi}.Round(bits) }

// fresh makes an interval of two new ends, which it may change.
func fresh(lo, hi *big.Float, d Domain) Big {
	limit(lo, -1)
	limit(hi, 1)
	return Big{lo, hi, d}
}

// limit moves x in the given direction until its exponent is within bounds.
func limit(x *big.Float, outward int) {
	sign, bits := x.Sign(), x.Prec()
	switch e := x.MantExp(nil); {
	case e > maxExponent && sign == outward:
		x.SetInf(sign < 0)
	case e > maxExponent:
		x.SetMantExp(x.SetInt64(int64(sign)), maxExponent-1).SetPrec(bits)
	case e < -maxExponent && sign == outward:
		x.SetMantExp(x.SetInt64(int64(sign)), -maxExponent).SetPrec(bits)
	case e < -maxExponent:
		x.SetInt64(0)
	}
}

// span encloses the numbers from lo to hi at the precision of x.
func (x Big) span(lo, hi *big.Float, d Domain) Big {
	return fresh(floor(x.Prec()).Set(lo), ceil(x.Prec()).Set(hi), d)
}

func (x Big) wholeLine(d Domain) Big { return x.span(bigNegInf, bigInf, d) }

func (x Big) integer(n int64) Big {
	return Big{lo: floor(x.Prec()).SetInt64(n), hi: ceil(x.Prec()).SetInt64(n)}
}

func (x Big) atBest(d Domain) Big { return Big{x.lo, x.hi, max(x.Domain, d)} }

// scale returns x·2^k.
func (x Big) scale(k int) Big {
	return fresh(new(big.Float).SetMantExp(x.lo, k), new(big.Float).SetMantExp(x.hi, k), x.Domain)
}

// Prec returns the number of bits in each end.
func (x Big) Prec() uint { return max(x.lo.Prec(), x.hi.Prec()) }

// Round returns x with ends of the given number of bits.
func (x Big) Round(bits uint) Big {
	return fresh(floor(bits).Set(x.lo), ceil(bits).Set(x.hi), x.Domain)
}

// Lo returns the lower end, which may be -Inf.
func (x Big) Lo() *big.Float { return new(big.Float).Set(x.lo) }

// Hi returns the upper end, which may be +Inf.
func (x Big) Hi() *big.Float { return new(big.Float).Set(x.hi) }

// Float returns the narrowest Float that holds x.
func (x Big) Float() Float {
	lo, loError := x.lo.Float64()
	hi, hiError := x.hi.Float64()
	if loError == big.Above {
		lo = down(lo)
	}
	if hiError == big.Below {
		hi = up(hi)
	}
	return Float{lo, hi, x.Domain}
}

// Big encloses x with ends of the given number of bits.
func (x Float) Big(bits uint) Big {
	return Big{big.NewFloat(x.Lo), big.NewFloat(x.Hi), x.Domain}.Round(bits)
}

// Add returns x + y.
func (x Big) Add(y Big) Big {
	bits := max(x.Prec(), y.Prec())
	return fresh(floor(bits).Add(x.lo, y.lo), ceil(bits).Add(x.hi, y.hi), max(x.Domain, y.Domain))
}

// Sub returns x - y.
func (x Big) Sub(y Big) Big {
	bits := max(x.Prec(), y.Prec())
	return fresh(floor(bits).Sub(x.lo, y.hi), ceil(bits).Sub(x.hi, y.lo), max(x.Domain, y.Domain))
}

// Neg returns -x.
func (x Big) Neg() Big { return Big{new(big.Float).Neg(x.hi), new(big.Float).Neg(x.lo), x.Domain} }

// product sets z to a·b. Zero times an infinite end is zero.
func product(z, a, b *big.Float) *big.Float {
	if a.Sign() == 0 || b.Sign() == 0 {
		return z
	}
	return z.Mul(a, b)
}

// pick returns a if the sign of by is not negative, and otherwise b.
func pick(by, a, b *big.Float) *big.Float {
	if by.Sign() >= 0 {
		return a
	}
	return b
}

func lesser(a, b *big.Float) *big.Float {
	if a.Cmp(b) <= 0 {
		return a
	}
	return b
}

func greater(a, b *big.Float) *big.Float {
	if a.Cmp(b) >= 0 {
		return a
	}
	return b
}

// Mul returns x·y.
func (x Big) Mul(y Big) Big {
	bits, d := max(x.Prec(), y.Prec()), max(x.Domain, y.Domain)
	lower := func(a *big.Float) *big.Float { return product(floor(bits), a, pick(a, y.lo, y.hi)) }
	upper := func(a *big.Float) *big.Float { return product(ceil(bits), a, pick(a, y.hi, y.lo)) }
	switch {
	case y.lo.Sign() >= 0:
		return fresh(lower(x.lo), upper(x.hi), d)
	case y.hi.Sign() <= 0:
		return fresh(lower(x.hi), upper(x.lo), d)
	}
	return fresh(lesser(lower(x.lo), lower(x.hi)), greater(upper(x.lo), upper(x.hi)), d)
}

// Quo returns x/y, which is undefined where y is 0.
func (x Big) Quo(y Big) Big {
	bits, d := max(x.Prec(), y.Prec()), max(x.Domain, y.Domain)
	switch lo, hi := y.lo.Sign(), y.hi.Sign(); {
	case lo == 0 && hi == 0:
		return x.wholeLine(Undefined)
	case hi <= 0:
		return x.Neg().Quo(y.Neg())
	case lo < 0:
		return x.Mul(y.wholeLine(max(d, Partial)))
	case lo == 0:
		y.lo, d = bigZero, max(d, Partial) // never -0
	}
	lo := quotient(floor(bits), x.lo, pick(x.lo, y.hi, y.lo))
	return fresh(lo, quotient(ceil(bits), x.hi, pick(x.hi, y.lo, y.hi)), d)
}

// quotient sets z to a/b. Zero divided by an end at zero is zero.
func quotient(z, a, b *big.Float) *big.Float {
	if a.Sign() == 0 {
		return z
	}
	return z.Quo(a, b)
}

// PowInt returns x^n, with 0^0 = 1.
func (x Big) PowInt(n int) Big {
	if n == 0 {
		return x.integer(1).atBest(x.Domain)
	}
	var y Big
	switch m := uint(max(n, -n)); {
	case n%2 == 0 || x.lo.Sign() >= 0:
		y = power(x.Abs(), m)
	case x.hi.Sign() <= 0:
		y = power(x.Neg(), m).Neg()
	default:
		zero := x.integer(0)
		y = power(x.Neg().Max(zero), m).Neg().Hull(power(x.Max(zero), m))
	}
	if n < 0 {
		return x.integer(1).Quo(y)
	}
	return y
}

// Sqrt returns the square root of x, which is undefined below 0.
func (x Big) Sqrt() Big {
	switch {
	case x.hi.Sign() < 0:
		return x.wholeLine(Undefined)
	case x.lo.Sign() < 0:
		x = x.span(bigZero, x.hi, max(x.Domain, Partial))
	}
	return x.span(sqrtEnd(x.lo, x.Prec(), false), sqrtEnd(x.hi, x.Prec(), true), x.Domain)
}

// sqrtEnd bounds the root of x through an integer root, because big.Float's
// Sqrt does not promise to round in the direction asked for.
func sqrtEnd(x *big.Float, bits uint, upward bool) *big.Float {
	if x.Sign() == 0 || x.IsInf() {
		return x
	}
	shift := int(bits) + 2 - x.MantExp(nil)/2
	n, _ := new(big.Float).SetMantExp(x, 2*shift).Int(nil) // exact
	root := new(big.Int).Sqrt(n)
	if upward && new(big.Int).Mul(root, root).Cmp(n) < 0 {
		root.Add(root, big.NewInt(1))
	}
	z := new(big.Float).SetInt(root)
	return z.SetMantExp(z, -shift)
}

// Abs returns |x|.
func (x Big) Abs() Big {
	n := x.Neg()
	return x.span(greater(greater(x.lo, n.lo), bigZero), greater(x.hi, n.hi), x.Domain)
}

// Min returns the lesser of x and y.
func (x Big) Min(y Big) Big {
	z := Big{lesser(x.lo, y.lo), lesser(x.hi, y.hi), max(x.Domain, y.Domain)}
	return z.Round(max(x.Prec(), y.Prec()))
}

// Max returns the greater of x and y.
func (x Big) Max(y Big) Big { return x.Neg().Min(y.Neg()).Neg() }

// Hull returns the least interval that holds x and y.
func (x Big) Hull(y Big) Big {
	switch {
	case x.Domain == y.Domain:
	case x.Domain == Undefined:
		return y.atBest(Partial)
	case y.Domain == Undefined:
		return x.atBest(Partial)
	}
	z := Big{lesser(x.lo, y.lo), greater(x.hi, y.hi), max(x.Domain, y.Domain)}
	return z.Round(max(x.Prec(), y.Prec()))
}

// Intersect returns what x and y have in common, and whether there is any.
func (x Big) Intersect(y Big) (Big, bool) {
	z := Big{greater(x.lo, y.lo), lesser(x.hi, y.hi), max(x.Domain, y.Domain)}
	return z.Round(max(x.Prec(), y.Prec())), z.lo.Cmp(z.hi) <= 0 && z.Domain != Undefined
}

// Sign returns the sign of x. It is certain if x is defined throughout and all
// of it has that sign; otherwise the sign returned is 0.
func (x Big) Sign() (sign int, certain bool) { return signOf(x.lo.Sign(), x.hi.Sign(), x.Domain) }

// Mid returns a finite number in x, the middle one if x is bounded.
func (x Big) Mid() *big.Float {
	if x.lo.IsInf() || x.hi.IsInf() {
		return new(big.Float).Set(lesser(greater(x.lo, bigZero), x.hi))
	}
	z := new(big.Float).SetPrec(x.Prec()).Add(x.lo, x.hi)
	return z.SetMantExp(z, -1)
}

// Width returns the distance between the ends, rounded up.
func (x Big) Width() *big.Float { return ceil(x.Prec()).Sub(x.hi, x.lo) }

// Accuracy returns a number b such that the width of x is at most 2^-b times
// the size of any number in it. It is math.MaxInt if x is a single number, and
// at most 0 if nothing of the kind is known.
func (x Big) Accuracy() int {
	width := x.Width()
	if _, certain := x.Sign(); !certain || width.IsInf() {
		return 0
	}
	if width.Sign() == 0 {
		return math.MaxInt
	}
	return min(x.lo.MantExp(nil), x.hi.MantExp(nil)) - 1 - width.MantExp(nil)
}

// Decimal rounds the number that x encloses to so many significant digits, in the
// manner of the verb %g, with ties away from zero. The relative width of x must be
// at most 2^-bits, and that well below a unit of the last digit. Near a tie it asks
// compare for the sign of the number less the tie.
func (x Big) Decimal(digits int, bits uint, compare func(tie *big.Rat) int) string {
	// After widening, a value that is a tie lies strictly between the ends.
	slack := new(big.Float).SetMantExp(x.Abs().hi, -int(bits))
	x = x.Add(BigFromEnds(new(big.Float).Neg(slack), slack, bits))
	lo, hi := x.lo.Text('g', digits), x.hi.Text('g', digits)
	if lo == hi {
		return lo
	}
	below, _ := new(big.Rat).SetString(lo)
	tie, _ := new(big.Rat).SetString(hi)
	tie.Add(tie, below).Mul(tie, big.NewRat(1, 2))
	if side := compare(tie); side > 0 || side == 0 && tie.Sign() > 0 {
		return hi
	}
	return lo
}

// String returns the ends in brackets, to about 20 digits.
func (x Big) String() string {
	if x.Domain == Undefined {
		return "undefined"
	}
	return fmt.Sprintf("[%.20g, %.20g]", x.lo, x.hi)
}
