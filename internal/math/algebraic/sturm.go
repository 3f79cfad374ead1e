package algebraic

// The algorithms here run on floating intervals, long intervals and exact
// numbers alike. They branch only on certain signs, so whichever arithmetic
// gets to the end is right. Polynomials have their lowest coefficient first, and
// the highest is not zero. Integer makes a whole number of the arithmetic.

import "slices"

// A Scalar is a real number whose sign may be unknown.
type Scalar[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	Neg() T
	Sign() (sign int, certain bool)
}

// Inertia counts the roots of p left of, on and right of the imaginary axis, by
// the method of [Point.RootCounts]. It fails if a sign is uncertain.
func Inertia[T Scalar[T]](p []T, integer func(int64) T) (left, axis, right int, ok bool) {
	index, common, ok := cauchyIndex(alternate(p, T.Neg, integer(0)))
	if !ok {
		return 0, 0, 0, false
	}
	axis, ok = RealRoots(common, integer)
	n := len(p) - 1
	left = (n - axis + index) / 2
	return left, axis, n - axis - left, ok
}

// RealRoots adds up the distinct real roots of p, of gcd(p, p'), and so on. It
// fails if a sign is uncertain.
func RealRoots[T Scalar[T]](p []T, integer func(int64) T) (count int, ok bool) {
	for len(p) > 1 {
		distinct, common, ok := cauchyIndex(slices.Clone(p), derivative(p, integer))
		if !ok {
			return 0, false
		}
		count, p = count+distinct, common
	}
	return count, true
}

func derivative[T Scalar[T]](p []T, integer func(int64) T) []T {
	d := make([]T, len(p)-1)
	for i := range d {
		d[i] = p[i+1].Mul(integer(int64(i + 1)))
	}
	return d
}

// cauchyIndex returns the index of g/f over the real line and gcd(f, g), from
// their Sturm chain. It overwrites f and g.
func cauchyIndex[T Scalar[T]](f, g []T) (index int, common []T, ok bool) {
	above, _ := f[len(f)-1].Sign()
	for len(g) > 0 {
		lead := g[len(g)-1]
		sign, certain := lead.Sign()
		if !certain || above == 0 {
			return 0, nil, false
		}
		if sign == 0 {
			g = g[:len(g)-1]
			continue
		}
		if (len(f)-len(g))%2 != 0 {
			index += above * sign
		}
		for ; len(f) >= len(g); f = f[:len(f)-1] {
			factor, offset := f[len(f)-1].Quo(lead), len(f)-len(g)
			for i, c := range g[:len(g)-1] {
				f[offset+i] = f[offset+i].Sub(factor.Mul(c))
			}
		}
		for i, c := range f {
			f[i] = c.Neg()
		}
		f, g, above = g, f, sign
	}
	return index, f, true
}
