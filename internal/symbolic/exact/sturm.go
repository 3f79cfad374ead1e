package exact

// The algorithms here run on floating intervals, long intervals and exact
// numbers alike. They branch only on certain signs, so whichever arithmetic
// gets to the end is right. Polynomials have their highest coefficient first.

import "slices"

type scalar[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	Neg() T
	Sign() (sign int, certain bool)
}

// An arithmetic is known by how it makes a whole number.
type arithmetic[T scalar[T]] func(n int64) T

// characteristic returns det(λI - a) by Berkowitz's method, which never divides.
// Bordering a block M by a column C, a row R and a corner d convolves its
// polynomial with 1, -d, -RC, -RMC, -RM²C, ….
func (integer arithmetic[T]) characteristic(a [][]T) []T {
	zero, one := integer(0), integer(1)
	dot := func(row, column []T) T {
		sum := zero
		for i, c := range column {
			sum = sum.Add(row[i].Mul(c))
		}
		return sum
	}
	p := []T{one}
	for k := range a {
		series := []T{one, a[k][k].Neg()}
		column := make([]T, k)
		for i := range column {
			column[i] = a[i][k]
		}
		for step := range k {
			if step > 0 {
				next := make([]T, k)
				for i := range next {
					next[i] = dot(a[i], column)
				}
				column = next
			}
			series = append(series, dot(a[k], column).Neg())
		}
		slices.Reverse(series)
		next := make([]T, k+2)
		for i := range next {
			next[i] = dot(series[k+1-i:], p[:min(i+1, k+1)])
		}
		p = next
	}
	return p
}

// inertia counts the roots of p left of, on and right of the imaginary axis, by
// the method of algebraic.Point.RootCounts. The leading coefficient is not zero.
func (integer arithmetic[T]) inertia(p []T) (Counts, bool) {
	n := len(p) - 1
	zero := []T{integer(0)}
	parts := [2][]T{slices.Repeat(zero, n+1), slices.Repeat(zero, n+1)}
	for k, c := range p {
		if k&2 != 0 {
			c = c.Neg()
		}
		parts[k&1][k] = c
	}
	index, common, ok := cauchyIndex(parts[0], parts[1])
	if !ok {
		return Counts{}, false
	}
	axis, ok := integer.realRoots(common)
	left := (n - axis + index) / 2
	return Counts{Left: left, Axis: axis, Right: n - axis - left}, ok
}

// realRoots adds up the distinct real roots of p, of gcd(p, p'), and so on.
func (integer arithmetic[T]) realRoots(p []T) (count int, ok bool) {
	for len(p) > 1 {
		slope := make([]T, len(p)-1)
		for i := range slope {
			slope[i] = p[i].Mul(integer(int64(len(slope) - i)))
		}
		var distinct int
		if distinct, p, ok = cauchyIndex(slices.Clone(p), slope); !ok {
			return 0, false
		}
		count += distinct
	}
	return count, true
}

// cauchyIndex returns the index of g/f over the real line and gcd(f, g), from
// their Sturm chain. It overwrites f and g.
func cauchyIndex[T scalar[T]](f, g []T) (index int, common []T, ok bool) {
	above, _ := f[0].Sign()
	for len(g) > 0 {
		sign, certain := g[0].Sign()
		if !certain || above == 0 {
			return 0, nil, false
		}
		if sign == 0 {
			g = g[1:]
			continue
		}
		if (len(f)-len(g))%2 != 0 {
			index += above * sign
		}
		for ; len(f) >= len(g); f = f[1:] {
			factor := f[0].Quo(g[0])
			for i := 1; i < len(g); i++ {
				f[i] = f[i].Sub(factor.Mul(g[i]))
			}
		}
		for i, c := range f {
			f[i] = c.Neg()
		}
		f, g, above = g, f, sign
	}
	return index, f, true
}
