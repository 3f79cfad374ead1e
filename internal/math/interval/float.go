package interval

import (
	"fmt"
	"math"
	"math/big"
)

// A Float is the set of real numbers from Lo to Hi. Lo may be -Inf and Hi may
// be +Inf, but not the reverse, and neither is NaN. The zero value is exactly 0.
//
// Each operation finds its own rounding error and moves an end only if it must,
// so exact results stay exact. Conversions to float64 keep the compiler from
// fusing a product into a later sum.
type Float struct {
	Lo, Hi float64
	Domain Domain
}

var inf = math.Inf(1)

// Below tiny, the rounding error of a product may itself underflow.
const tiny = 0x1p-960

// Exact returns the interval that holds only the finite number x.
func Exact(x float64) Float { return Float{Lo: x, Hi: x} }

// FloatFromRat returns the narrowest Float that holds r.
func FloatFromRat(r *big.Rat) Float { return BigFromRat(r, 53).Float() }

// FloatPi encloses π.
func FloatPi() Float { return Float{Lo: math.Pi, Hi: up(math.Pi)} }

func wholeLine(d Domain) Float { return Float{-inf, inf, d} }

func (Float) integer(n int64) Float { return Exact(float64(n)) }

func (x Float) atBest(d Domain) Float { return Float{x.Lo, x.Hi, max(x.Domain, d)} }

func up(x float64) float64   { return math.Nextafter(x, inf) }
func down(x float64) float64 { return math.Nextafter(x, -inf) }

// addDown returns a + b rounded down, by Knuth's two-sum.
func addDown(a, b float64) float64 {
	s := a + b
	t := s - a
	if err := (a - (s - t)) + (b - t); err >= 0 {
		return s
	}
	return down(s) // also after an overflow, which makes err NaN
}

// mulDown returns a·b rounded down. Zero times an infinite end is zero.
func mulDown(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	p := float64(a * b)
	if math.Abs(p) < tiny {
		return belowTiny(p, a, b)
	}
	if math.FMA(a, b, -p) >= 0 {
		return p
	}
	return down(p)
}

// quoDown returns a/b rounded down, for b ≥ 0 and a, b not both infinite.
func quoDown(a, b float64) float64 {
	if a == 0 || b == inf {
		return 0
	}
	q := a / math.Abs(b)
	if math.Abs(q) < tiny || math.Abs(a) < tiny {
		return belowTiny(q, a, 1)
	}
	if math.FMA(-q, b, a) >= 0 {
		return q
	}
	return down(q)
}

// belowTiny steps down from x, but not past zero if a and b share a sign.
func belowTiny(x, a, b float64) float64 {
	if (a > 0) == (b > 0) {
		return max(down(x), 0)
	}
	return down(x)
}

func mulUp(a, b float64) float64 { return -mulDown(-a, b) }
func quoUp(a, b float64) float64 { return -quoDown(-a, b) }

// Add returns x + y.
func (x Float) Add(y Float) Float {
	return Float{addDown(x.Lo, y.Lo), -addDown(-x.Hi, -y.Hi), max(x.Domain, y.Domain)}
}

// Sub returns x - y.
func (x Float) Sub(y Float) Float { return x.Add(y.Neg()) }

// Neg returns -x.
func (x Float) Neg() Float { return Float{-x.Hi, -x.Lo, x.Domain} }

// Mul returns x·y.
func (x Float) Mul(y Float) Float {
	d := max(x.Domain, y.Domain)
	if x.Lo >= 0 && y.Lo >= 0 {
		return Float{mulDown(x.Lo, y.Lo), mulUp(x.Hi, y.Hi), d}
	}
	return Float{
		min(mulDown(x.Lo, y.Lo), mulDown(x.Lo, y.Hi), mulDown(x.Hi, y.Lo), mulDown(x.Hi, y.Hi)),
		max(mulUp(x.Lo, y.Lo), mulUp(x.Lo, y.Hi), mulUp(x.Hi, y.Lo), mulUp(x.Hi, y.Hi)),
		d,
	}
}

// Quo returns x/y, which is undefined where y is 0.
func (x Float) Quo(y Float) Float {
	d := max(x.Domain, y.Domain)
	switch {
	case y.Lo == 0 && y.Hi == 0:
		return wholeLine(Undefined)
	case y.Hi <= 0:
		return x.Neg().Quo(y.Neg())
	case y.Lo < 0:
		return x.Mul(wholeLine(max(d, Partial)))
	case y.Lo == 0:
		d = max(d, Partial)
	}
	underLo, underHi := y.Hi, y.Lo
	if x.Lo < 0 {
		underLo = y.Lo
	}
	if x.Hi < 0 {
		underHi = y.Hi
	}
	return Float{quoDown(x.Lo, underLo), quoUp(x.Hi, underHi), d}
}

// PowInt returns x^n, with 0^0 = 1.
func (x Float) PowInt(n int) Float {
	if n == 0 {
		return Float{1, 1, x.Domain}
	}
	var y Float
	switch m := uint(max(n, -n)); {
	case n%2 == 0 || x.Lo >= 0:
		y = power(x.Abs(), m)
	case x.Hi <= 0:
		y = power(x.Neg(), m).Neg()
	default:
		y = Float{-power(Float{Hi: -x.Lo}, m).Hi, power(Float{Hi: x.Hi}, m).Hi, x.Domain}
	}
	if n < 0 {
		return Exact(1).Quo(y)
	}
	return y
}

// Sqrt returns the square root of x, which is undefined below 0.
func (x Float) Sqrt() Float {
	switch {
	case x.Hi < 0:
		return wholeLine(Undefined)
	case x.Lo < 0:
		x = Float{0, x.Hi, max(x.Domain, Partial)}
	}
	lo, hi := math.Sqrt(x.Lo), math.Sqrt(x.Hi) // correctly rounded by IEEE 754
	if mulUp(lo, lo) > x.Lo {
		lo = down(lo)
	}
	if mulDown(hi, hi) < x.Hi {
		hi = up(hi)
	}
	return Float{lo, hi, x.Domain}
}

// Abs returns |x|.
func (x Float) Abs() Float { return Float{max(x.Lo, -x.Hi, 0), max(-x.Lo, x.Hi), x.Domain} }

// Min returns the lesser of x and y.
func (x Float) Min(y Float) Float {
	return Float{min(x.Lo, y.Lo), min(x.Hi, y.Hi), max(x.Domain, y.Domain)}
}

// Max returns the greater of x and y.
func (x Float) Max(y Float) Float { return x.Neg().Min(y.Neg()).Neg() }

// Hull returns the least interval that holds x and y.
func (x Float) Hull(y Float) Float {
	d := max(x.Domain, y.Domain)
	switch {
	case x.Domain == y.Domain:
	case x.Domain == Undefined:
		return y.atBest(Partial)
	case y.Domain == Undefined:
		return x.atBest(Partial)
	}
	return Float{min(x.Lo, y.Lo), max(x.Hi, y.Hi), d}
}

// Intersect returns what x and y have in common, and whether there is any.
func (x Float) Intersect(y Float) (Float, bool) {
	z := Float{max(x.Lo, y.Lo), min(x.Hi, y.Hi), max(x.Domain, y.Domain)}
	return z, z.Lo <= z.Hi && z.Domain != Undefined
}

// Contains reports whether v may be a value of x.
func (x Float) Contains(v float64) bool { return x.Domain != Undefined && x.Lo <= v && v <= x.Hi }

// Sign returns the sign of x. It is certain if x is defined throughout and all
// of it has that sign; otherwise the sign returned is 0.
func (x Float) Sign() (sign int, certain bool) {
	return signOf(floatSign(x.Lo), floatSign(x.Hi), x.Domain)
}

func floatSign(x float64) int {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// Mid returns a finite number in x, the middle one if x is bounded.
func (x Float) Mid() float64 {
	lo, hi := max(x.Lo, -math.MaxFloat64), min(x.Hi, math.MaxFloat64)
	return min(max(float64(lo/2)+float64(hi/2), lo), hi)
}

// Width returns Hi - Lo, rounded up.
func (x Float) Width() float64 { return math.Abs(addDown(x.Lo, -x.Hi)) }

// String returns the ends in brackets.
func (x Float) String() string {
	if x.Domain == Undefined {
		return "undefined"
	}
	return fmt.Sprintf("[%g, %g]", x.Lo, x.Hi)
}
