package simd

import "math"

// The inverses of the circular functions come down to one angle, and those of
// the hyperbolic functions to one logarithm.

// angle returns the angle of the point (x, y) in [0, π/2], for x, y ≥ 0, and 0
// at the origin. The smaller over the larger is a tangent q ≤ 1. Past tan(π/8),
// atan q = π/4 + atan((q − 1)/(q + 1)) keeps the series short.
func (g *graph) angle(y, x value) value {
	q := g.op(Div, g.min(x, y), g.max(x, y))
	q = g.choose(g.op(Equal, x, y), g.op(And, g.above(x, 0), g.number(1)), q) // 0/0 and Inf/Inf
	far := g.above(q, math.Sqrt2-1)
	u := g.choose(far, g.op(Div, g.plus(q, -1), g.plus(q, 1)), q)
	square := g.op(Mul, u, u)
	tail := g.series(square, 20, func(i int) float64 { return float64(i%2*2-1) / float64(2*i+3) })
	a := g.op(Add, g.op(MulAdd, tail, g.op(Mul, square, u), u), g.op(And, far, g.number(math.Pi/4)))
	return g.choose(g.op(Less, x, y), g.op(Sub, g.number(math.Pi/2), a), a)
}

// upperAngle is angle for any x.
func (g *graph) upperAngle(y, x value) value {
	a := g.angle(y, g.abs(x))
	return g.choose(g.below(x, 0), g.op(Sub, g.number(math.Pi), a), a)
}

func (g *graph) atan2(y, x value) value {
	return g.op(Or, g.upperAngle(g.abs(y), x), g.op(And, g.below(y, 0), g.bits(signBit)))
}

func (g *graph) atan(x value) value { return g.op(Or, g.angle(g.abs(x), g.number(1)), g.signOf(x)) }

// leg returns √(1 − x²), rounded once under the root.
func (g *graph) leg(x value) value { return g.op(Sqrt, g.op(NegMulAdd, x, x, g.number(1))) }

func (g *graph) asin(x value) value { return g.op(Or, g.angle(g.abs(x), g.leg(x)), g.signOf(x)) }

func (g *graph) acos(x value) value { return g.upperAngle(g.leg(x), x) }

// log1p returns log(1 + u). What rounding took from the sum comes back through the slope.
func (g *graph) log1p(u value) value {
	w := g.plus(u, 1)
	high, low := g.splitLog(w)
	lost := g.op(Div, g.op(Sub, u, g.plus(w, -1)), w)
	return g.finishLog(w, g.op(Add, high, g.op(Add, low, lost)))
}

// area returns log(1 + u), for a u that tends to 2x. Where x is so large that
// its square might overflow, that is log x + log 2.
func (g *graph) area(x, u value) value {
	large := g.above(x, 0x1p60)
	return g.op(Add, g.log1p(g.choose(large, x, u)), g.op(And, large, g.number(math.Ln2)))
}

// asinh uses √(x² + 1) − 1 = x²/(√(x² + 1) + 1), which does not cancel.
func (g *graph) asinh(x value) value {
	size := g.abs(x)
	root := g.op(Sqrt, g.op(MulAdd, x, x, g.number(1)))
	return g.op(Or, g.area(size, g.op(MulAdd, size, g.op(Div, size, g.plus(root, 1)), size)), g.signOf(x))
}

func (g *graph) acosh(x value) value {
	root := g.op(Sqrt, g.op(MulSub, x, x, g.number(1)))
	return g.op(Or, g.area(x, g.op(Add, g.plus(x, -1), root)), g.below(x, 1)) // a mask that is set is a NaN
}

// atanh uses (1 + x)/(1 − x) = 1 + 2x/(1 − x).
func (g *graph) atanh(x value) value {
	size := g.abs(x)
	u := g.op(Div, g.op(Add, size, size), g.op(Sub, g.number(1), size))
	return g.op(Or, g.times(g.log1p(u), 0.5), g.signOf(x))
}
