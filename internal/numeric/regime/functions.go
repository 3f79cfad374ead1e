package regime

import (
	"math"

	"example.com/ecogen/internal/math/interval"
)

// A function is one of those of the language. It may ignore its second argument.
type function func(a, b ball) ball

// own holds the functions that balls do not simply take from package interval.
var own = map[string]function{
	"exp": exp, "log": log,
	"sinh": hyperbolic(math.Sinh, interval.Float.Sinh), "cosh": hyperbolic(math.Cosh, interval.Float.Cosh),
	"tanh":  hyperbolic(math.Tanh, interval.Float.Tanh),
	"log10": unary(func(x interval.Float) interval.Float { return x.Log().Quo(interval.Exact(10).Log()) }),
	"sign":  unary(func(x interval.Float) interval.Float { return x.Quo(x.Abs()) }),
}

// functionNamed returns a function of the language on balls, or nil.
func functionNamed(name string) function {
	if enclosure, ok := interval.Functions[name]; ok && own[name] == nil {
		return binary(enclosure.Float)
	}
	return own[name]
}

func unary(f func(interval.Float) interval.Float) function {
	return binary(func(x, _ interval.Float) interval.Float { return f(x) })
}

func binary(f func(x, y interval.Float) interval.Float) function {
	return func(a, b ball) ball {
		if !a.finite() || !b.finite() {
			return undefined
		}
		return ballOfInterval(f(a.interval(), b.interval()))
	}
}

// Package interval sums a series for each end, which takes microseconds. So on a
// narrow ball the common functions take their value from package math, and their
// radius from a bound on the slope.
const (
	narrow       = 0x1p-10
	slopeGrowth  = 1 + 4*narrow // across a narrow ball
	libraryError = 16 * ulp     // package math errs by a few units in the last place
)

// around returns the image of a, given the value at its middle and a bound on the slope there.
func (a ball) around(value, slope float64) ball {
	return ball{value, a.radius*slope*slopeGrowth + math.Abs(value)*libraryError + underflow}
}

// narrowInRatio reports whether a is positive, and narrow relative to its size.
func (a ball) narrowInRatio() bool { return a.mid > underflow && a.radius < narrow*a.mid }

func exp(a, _ ball) ball {
	if !(a.radius < narrow) {
		return unary(interval.Float.Exp)(a, a)
	}
	value := math.Exp(a.mid)
	return a.around(value, value)
}

func log(a, _ ball) ball {
	if !a.narrowInRatio() {
		return unary(interval.Float.Log)(a, a)
	}
	return a.around(math.Log(a.mid), 1/a.mid)
}

func sqrt(a, _ ball) ball {
	if !a.narrowInRatio() {
		return unary(interval.Float.Sqrt)(a, a)
	}
	value := math.Sqrt(a.mid)
	return a.around(value, 0.5/value)
}

func pow(a, b ball) ball {
	if !a.narrowInRatio() {
		return binary(interval.Float.Pow)(a, b)
	}
	power := b.mul(log(a, a))
	return exp(power, power)
}

// hyperbolic returns sinh, cosh or tanh, none of which is steeper than 1 + |value|.
func hyperbolic(quick func(float64) float64, wide func(interval.Float) interval.Float) function {
	return func(a, _ ball) ball {
		if !(a.radius < narrow) {
			return unary(wide)(a, a)
		}
		value := quick(a.mid)
		return a.around(value, 1+math.Abs(value))
	}
}
