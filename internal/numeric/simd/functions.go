package simd

import "math"

// The elementary functions are expanded without branches: reduce the argument,
// sum a Taylor series, and blend in the special cases.

const (
	signBit      = 1 << 63
	mantissaBits = 52
	exponentBias = 1023

	// ln 2 in two parts, the first so short that its product with an exponent is exact.
	ln2High = 0x1.62e42fefp-1
	ln2Low  = math.Ln2 - ln2High
)

func (g *graph) neg(x value) value { return g.op(Xor, x, g.bits(signBit)) }

func (g *graph) signOf(x value) value { return g.op(And, x, g.bits(signBit)) }

func (g *graph) abs(x value) value { return g.op(AndNot, g.bits(signBit), x) }

// choose returns yes where the mask is set, and no elsewhere.
func (g *graph) choose(mask, yes, no value) value { return g.op(Blend, no, yes, mask) }

func (g *graph) below(x value, limit float64) value { return g.op(Less, x, g.number(limit)) }

func (g *graph) above(x value, limit float64) value { return g.op(Less, g.number(limit), x) }

func (g *graph) is(x value, f float64) value { return g.op(Equal, x, g.number(f)) }

func (g *graph) plus(x value, f float64) value { return g.op(Add, x, g.number(f)) }

func (g *graph) times(x value, f float64) value { return g.op(Mul, x, g.number(f)) }

// atMost keeps NaN, as Min does with its second operand.
func (g *graph) atMost(x value, limit float64) value { return g.op(Min, g.number(limit), x) }

func (g *graph) sign(x value) value {
	return g.choose(g.above(g.abs(x), 0), g.op(Or, g.signOf(x), g.number(1)), x)
}

// min joins the bits of both orders, so that NaN wins and −0 is less than 0.
func (g *graph) min(x, y value) value { return g.op(Or, g.op(Min, x, y), g.op(Min, y, x)) }

func (g *graph) max(x, y value) value { return g.neg(g.min(g.neg(x), g.neg(y))) }

// series returns the sum of coefficient(i) xⁱ over i < terms. The even and the
// odd terms go through Horner's rule apart, which halves the wait.
func (g *graph) series(x value, terms int, coefficient func(i int) float64) value {
	square := g.op(Mul, x, x)
	var sums [2]value
	for i := terms - 1; i >= 0; i-- {
		c := g.number(coefficient(i))
		if sum := sums[i%2]; sum != nothing {
			c = g.op(MulAdd, sum, square, c)
		}
		sums[i%2] = c
	}
	return g.op(MulAdd, sums[1], x, sums[0])
}

func inverseFactorial(n int) float64 {
	product := 1.0
	for i := 2; i <= n; i++ {
		product *= float64(i)
	}
	return 1 / product
}

// twoTo returns 2ᵏ for a whole k from −1022 to 1023. Adding 2⁵² leaves a whole
// number in the last bits.
func (g *graph) twoTo(k value) value {
	return g.shift(ShiftLeft, g.plus(k, 1<<mantissaBits+exponentBias), mantissaBits)
}

// splitExp returns a whole k and a small q with exp(x + low) = 2ᵏ (1 + q).
// There need be no low.
func (g *graph) splitExp(x, low value) (k, q value) {
	x = g.op(Max, g.number(-750), g.atMost(x, 750)) // past these the result is 0 or +Inf
	k = g.op(Round, g.times(x, math.Log2E))
	r := g.op(NegMulAdd, k, g.number(ln2Low), g.op(NegMulAdd, k, g.number(ln2High), x))
	if low != nothing {
		r = g.op(Add, r, low)
	}
	tail := g.series(r, 12, func(i int) float64 { return inverseFactorial(i + 2) })
	return k, g.op(MulAdd, tail, g.op(Mul, r, r), r)
}

// joinExp returns 2ᵏ (1 + q). It scales twice, to reach the subnormals and +Inf.
func (g *graph) joinExp(k, q value) value {
	half := g.op(Round, g.times(k, 0.5))
	scale := g.twoTo(half)
	return g.op(Mul, g.op(MulAdd, q, scale, scale), g.twoTo(g.op(Sub, k, half)))
}

func (g *graph) exp(x value) value { return g.joinExp(g.splitExp(x, nothing)) }

// expm1 returns exp(x) − 1 for x from −700 to 700.
func (g *graph) expm1(x value) value {
	k, q := g.splitExp(x, nothing)
	scale := g.twoTo(k)
	return g.op(MulAdd, q, scale, g.plus(scale, -1))
}

// signedExpm1 is expm1 for any x. Far from 0 nothing cancels.
func (g *graph) signedExpm1(x value) value {
	return g.choose(g.below(g.abs(x), 40), g.expm1(x), g.plus(g.exp(x), -1))
}

// halfExp returns exp(|x|)/2, which is finite a little longer than exp(|x|).
func (g *graph) halfExp(x value) value {
	k, q := g.splitExp(g.abs(x), nothing)
	return g.joinExp(g.plus(k, -1), q)
}

func (g *graph) cosh(x value) value {
	half := g.halfExp(x)
	return g.op(Add, half, g.op(Div, g.number(0.25), half))
}

func (g *graph) sinh(x value) value {
	e := g.expm1(g.abs(x))
	near := g.times(g.op(Add, e, g.op(Div, e, g.plus(e, 1))), 0.5)
	return g.op(Or, g.choose(g.below(g.abs(x), 20), near, g.halfExp(x)), g.signOf(x))
}

func (g *graph) tanh(x value) value {
	e := g.expm1(g.times(g.atMost(g.abs(x), 20), 2))
	return g.op(Or, g.op(Div, e, g.plus(e, 2)), g.signOf(x))
}

// splitLog returns log x as a sum, for a positive finite x. With x = 2ᵉ (1 + f)
// and s = f/(2 + f), it is e ln 2 + 2 (s + s³/3 + s⁵/5 + …).
func (g *graph) splitLog(x value) (high, low value) {
	tiny := g.below(x, 0x1p-1022)
	x = g.choose(tiny, g.times(x, 0x1p54), x)
	e := g.op(Or, g.shift(ShiftRight, x, mantissaBits), g.number(1<<mantissaBits))
	e = g.op(Sub, g.plus(e, -(1<<mantissaBits+exponentBias)), g.op(And, tiny, g.number(54)))
	m := g.op(Or, g.op(And, x, g.bits(1<<mantissaBits-1)), g.number(1))
	large := g.above(m, math.Sqrt2)
	e = g.op(Add, e, g.op(And, large, g.number(1)))
	f := g.plus(g.choose(large, g.times(m, 0.5), m), -1)

	s := g.op(Div, f, g.plus(f, 2))
	twice, square := g.op(Add, s, s), g.op(Mul, s, s)
	// What rounding took from 2s is the remainder of the division, times 2/(2 + f) = 1 − s.
	remainder := g.op(NegMulAdd, s, f, g.op(Sub, f, twice))
	tail := g.series(square, 11, func(i int) float64 { return 2 / float64(2*i+3) })
	low = g.op(MulAdd, tail, g.op(Mul, square, s), g.op(NegMulAdd, remainder, s, remainder))
	return g.addExactly(g.times(e, ln2High), twice, g.op(MulAdd, e, g.number(ln2Low), low))
}

// addExactly returns a + b, rounded, and the error of that plus low. Unless a
// is zero it must be the larger.
func (g *graph) addExactly(a, b, low value) (sum, rest value) {
	sum = g.op(Add, a, b)
	return sum, g.op(Add, g.op(Add, g.op(Sub, a, sum), b), low)
}

// finishLog returns log, or what the logarithm is if x is not positive and finite.
func (g *graph) finishLog(x, log value) value {
	log = g.choose(g.below(x, math.Inf(1)), log, x)
	log = g.choose(g.is(x, 0), g.number(math.Inf(-1)), log)
	return g.op(Or, log, g.below(x, 0)) // a mask that is set is a NaN
}

func (g *graph) log(x value) value {
	high, low := g.splitLog(x)
	return g.finishLog(x, g.op(Add, high, low))
}

func (g *graph) log10(x value) value { return g.times(g.log(x), math.Log10E) }

// pow returns exp(y log |x|), with the product in twice the precision, and the
// special cases of math.Pow.
func (g *graph) pow(x, y value) value {
	size := g.abs(x)
	high, low := g.splitLog(size)
	high, low = g.addExactly(high, low, g.number(0))
	high = g.finishLog(size, high)
	product := g.op(Mul, y, high)
	low = g.op(MulAdd, y, low, g.op(MulSub, y, high, product))
	power := g.joinExp(g.splitExp(product, g.op(And, g.below(g.abs(product), 750), low)))

	isWhole := func(v value) value { return g.op(Equal, g.op(Round, v), v) }
	one := g.op(Or, g.is(y, 0), g.op(And, g.is(size, 1), g.op(Or, isWhole(y), g.is(x, 1))))
	odd := g.op(AndNot, isWhole(g.times(y, 0.5)), isWhole(y))
	power = g.op(Or, g.choose(one, g.number(1), power), g.op(And, odd, g.signOf(x)))
	negative := g.op(And, g.below(x, 0), g.above(x, math.Inf(-1)))
	return g.op(Or, power, g.op(AndNot, isWhole(y), negative))
}

// maxAngle bounds the arguments of sin, cos and tan, which are NaN from there
// on. Neighbouring numbers of that size are a sixteenth of a radian apart.
const maxAngle = 1 << 48

// turnBy returns sin(x − nπ/2), for a whole n that brings the angle within
// about π/2 of zero, and negated where the whole number flips is odd.
func (g *graph) turnBy(x, n, flips value) value {
	r := x
	for _, part := range []float64{0x1.921fb54442d18p0, 0x1.1a62633145c07p-54, -0x1.f1976b7ed8fbcp-110} { // of π/2
		r = g.op(NegMulAdd, n, g.number(part), r)
	}
	square := g.op(Mul, r, r)
	tail := g.series(square, 11, func(i int) float64 { return float64(i%2*2-1) * inverseFactorial(2*i+3) })
	sine := g.op(MulAdd, tail, g.op(Mul, square, r), r)
	sine = g.op(Max, g.number(-1), g.atMost(sine, 1))
	sine = g.op(Xor, sine, g.shift(ShiftLeft, g.plus(flips, 3<<(mantissaBits-1)), 63))
	return g.choose(g.below(g.abs(x), maxAngle), sine, g.number(math.NaN()))
}

// sin uses sin x = (−1)ᵏ sin(x − kπ).
func (g *graph) sin(x value) value {
	size := g.abs(x)
	k := g.op(Round, g.times(size, 1/math.Pi))
	return g.op(Xor, g.turnBy(size, g.op(Add, k, k), k), g.signOf(x))
}

// cos uses cos x = (−1)ᵏ sin(x − (k − ½)π).
func (g *graph) cos(x value) value {
	size := g.abs(x)
	k := g.op(Round, g.op(MulAdd, size, g.number(1/math.Pi), g.number(0.5)))
	return g.turnBy(size, g.plus(g.op(Add, k, k), -1), k)
}

func (g *graph) tan(x value) value { return g.op(Div, g.sin(x), g.cos(x)) }
