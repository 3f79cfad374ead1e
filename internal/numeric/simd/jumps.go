package simd

import (
	"math"

	"example.com/ecogen/internal/lang/builtin"
)

// The functions that jump give the very numbers of the scalar code.

// piecewise returns a where c > 0, b where c ≤ 0, and c where that is NaN.
func (g *graph) piecewise(c, a, b value) value {
	return g.choose(g.op(Equal, c, c), g.choose(g.above(c, 0), a, b), c)
}

func (g *graph) floor(x value) value {
	nearest := g.op(Round, x)
	return g.op(Sub, nearest, g.op(And, g.op(Less, x, nearest), g.number(1)))
}

func (g *graph) ceil(x value) value { return g.neg(g.floor(g.neg(x))) }

// factorial looks up the factorial of the last multiple of 8, and multiplies on from there.
func (g *graph) factorial(n value) value {
	const stride, overflows = 8, 176
	product := g.number(1)
	for k := float64(stride); k <= overflows; k += stride {
		product = g.choose(g.below(n, k), product, g.number(builtin.Named("factorial").Unary(k)))
	}
	multiple := g.times(g.floor(g.times(n, 1.0/stride)), stride)
	for i := 1.0; i < stride; i++ {
		k := g.plus(multiple, i)
		product = g.choose(g.op(Less, n, k), product, g.op(Mul, product, k))
	}
	return g.choose(g.op(Equal, n, g.abs(g.op(Round, n))), product, g.number(math.NaN()))
}
