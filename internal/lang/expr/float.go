package expr

import "math"

// The functions that package math lacks, or defines otherwise.

// Select is piecewise in floating point: a if c > 0, b if c ≤ 0, and NaN if c is.
func Select(c, a, b float64) float64 {
	switch {
	case c > 0:
		return a
	case c <= 0:
		return b
	}
	return c
}

// Atan2 returns the angle of the point (x, y) in (−π, π], and 0 at the origin.
// Adding 0 turns −0, which is no number of the language, into 0.
func Atan2(y, x float64) float64 { return math.Atan2(y+0, x+0) }

// Factorial returns n! for a whole n ≥ 0, and otherwise NaN.
func Factorial(n float64) float64 {
	if n < 0 || n != math.Floor(n) {
		return math.NaN()
	}
	product := 1.0
	for k := 2.0; k <= min(n, 171); k++ { // 171! overflows
		product *= k
	}
	return product
}
