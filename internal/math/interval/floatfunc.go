package interval

import "math"

// Package math promises no error bounds, and its results differ between
// architectures. So the functions here sum their own series in interval
// arithmetic, after reducing the argument by a constant that is split into a
// short head, whose multiples are exact, and an enclosed tail.
const (
	ln2Head    = 0x1.62e42feep-1
	halfPiHead = 0x1.921fb544p0
)

var (
	ln2Tail    = around(math.Ln2 - ln2Head)
	halfPiTail = around(math.Pi/2 - halfPiHead)
)

func around(x float64) Float { return Float{Lo: down(x), Hi: up(x)} }

// reduce encloses x - k·(head + tail).
func reduce(x, k, head float64, tail Float) Float {
	return Exact(x).Sub(Exact(k).Mul(Exact(head))).Sub(Exact(k).Mul(tail))
}

// rising applies an increasing function, given by its enclosure at a point.
func (x Float) rising(f func(float64) Float) Float {
	if x.Lo == x.Hi {
		return f(x.Lo).atBest(x.Domain)
	}
	return Float{f(x.Lo).Lo, f(x.Hi).Hi, x.Domain}
}

// Exp returns e^x.
func (x Float) Exp() Float { return x.rising(expAt) }

func expAt(x float64) Float {
	switch {
	case x > 710:
		return Float{Lo: math.MaxFloat64, Hi: inf}
	case x < -746:
		return Float{Hi: math.SmallestNonzeroFloat64}
	}
	k := math.Round(x / math.Ln2)
	half := int(k) / 2 // 2^k itself may be out of range
	y := taylor(reduce(x, k, ln2Head, ln2Tail), 0, 1, 14)
	return y.Mul(Exact(math.Ldexp(1, half))).Mul(Exact(math.Ldexp(1, int(k)-half)))
}

// Log returns the natural logarithm of x, which is defined above 0.
func (x Float) Log() Float {
	switch {
	case x.Hi <= 0:
		return wholeLine(Undefined)
	case x.Lo <= 0:
		return Float{-inf, logAt(x.Hi).Hi, max(x.Domain, Partial)}
	}
	return x.rising(logAt)
}

func logAt(x float64) Float {
	if x == inf {
		return wholeLine(Defined)
	}
	m, k := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, k = float64(2*m), k-1
	}
	s := Exact(m).Sub(Exact(1)).Quo(Exact(m).Add(Exact(1)))
	y := atanh(s, s.PowInt(2), 11)
	return y.Add(y).Add(reduce(0, float64(-k), ln2Head, ln2Tail))
}

// Pow returns x^y. It is defined for x > 0, for x = 0 and y ≥ 0, and for x < 0
// and whole y.
func (x Float) Pow(y Float) Float {
	d := max(x.Domain, y.Domain)
	switch {
	case y.Lo == y.Hi && y.Lo == math.Floor(y.Lo) && math.Abs(y.Lo) < 1<<30:
		return x.PowInt(int(y.Lo)).atBest(d)
	case x.Lo < 0 && math.Ceil(y.Lo) <= y.Hi:
		return wholeLine(max(d, Partial))
	case x.Hi < 0, x.Hi == 0 && y.Hi < 0:
		return wholeLine(Undefined)
	case x.Lo < 0, x.Lo == 0 && y.Lo <= 0:
		d = max(d, Partial)
	}
	switch {
	case x.Hi > 0:
		log := x.Log()
		log.Domain = d
		return log.Mul(y).Exp()
	case y.Lo > 0:
		return Float{0, 0, d}
	}
	return Float{0, 1, d}
}

// Sin returns the sine of x.
func (x Float) Sin() Float { return x.sine(0) }

// Cos returns the cosine of x.
func (x Float) Cos() Float { return x.sine(1) }

// Tan returns the tangent of x, which is undefined at its poles.
func (x Float) Tan() Float { return x.Sin().Quo(x.Cos()) }

// sine returns sin(x + shift·π/2): the hull of its values at the ends and at
// each multiple of π/2 that may lie between them.
func (x Float) sine(shift int64) Float {
	if x.Width() > 7 || x.Abs().Hi > 0x1p45 {
		return Float{-1, 1, x.Domain}
	}
	at := func(v float64) Float {
		k := math.Round(v / (math.Pi / 2))
		return sineAt(reduce(v, k, halfPiHead, halfPiTail), int64(k)+shift, 10)
	}
	y := at(x.Lo).Hull(at(x.Hi))
	quarters := x.Add(x).Quo(FloatPi())
	for k := int64(math.Ceil(quarters.Lo)); float64(k) <= quarters.Hi; k++ {
		if (k+shift)&1 == 1 {
			y = y.Hull(Exact(float64(1 - (k+shift)&2)))
		}
	}
	return Float{max(y.Lo, -1), min(y.Hi, 1), x.Domain}
}

// Sinh returns the hyperbolic sine of x.
func (x Float) Sinh() Float { return x.rising(sinhAt) }

func sinhAt(x float64) Float {
	if math.Abs(x) <= 1 {
		return Exact(x).Mul(taylor(Exact(x).PowInt(2), 1, 2, 10))
	}
	return expAt(x).Sub(expAt(-x)).Quo(Exact(2))
}

// Cosh returns the hyperbolic cosine of x.
func (x Float) Cosh() Float { return x.Abs().rising(coshAt) }

func coshAt(x float64) Float { return expAt(x).Add(expAt(-x)).Quo(Exact(2)).Max(Exact(1)) }

// Tanh returns the hyperbolic tangent of x.
func (x Float) Tanh() Float {
	return x.rising(func(v float64) Float {
		if math.Abs(v) <= 1 {
			return sinhAt(v).Quo(coshAt(v))
		}
		return Exact(1).Sub(Exact(2).Quo(expAt(float64(2 * v)).Add(Exact(1))))
	})
}
