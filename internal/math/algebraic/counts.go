package algebraic

import (
	"slices"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// RootCounts locates the roots of the polynomial that has the given coefficients
// at pt, the highest first and not zero. Counting with multiplicity, it returns
// how many lie left of, on and right of the imaginary axis, and how many are real.
//
// Split p(iω) into f = a₀ωⁿ - a₂ωⁿ⁻² + … and g = a₁ωⁿ⁻¹ - a₃ωⁿ⁻³ + …. The Cauchy
// index of g/f is left - right, and the real roots of gcd(f, g) are the roots on
// the axis (Gantmacher, The Theory of Matrices, chapter 15). Routh's table is the
// Sturm chain of f and g; as a chain it needs no special cases.
func (pt Point) RootCounts(w *work.Meter, coefficients []poly.Poly) (left, axis, right, reals int) {
	n := len(coefficients) - 1
	p := make([]poly.Poly, n+1)
	for i, c := range coefficients {
		c = pt.Partial(w, c)
		if pt.top.sign(w, c) != 0 {
			p[n-i] = c
		}
	}
	zeros := slices.IndexFunc(p, func(c poly.Poly) bool { return !c.IsZero() })
	p, n = p[zeros:], n-zeros
	index, axis := pt.top.axisCounts(w, p)
	left = (n - axis + index) / 2
	return left, axis + zeros, n - axis - left, pt.top.realCount(w, p) + zeros
}

// axisCounts returns left - right, and the number of roots on the axis.
func (l *level) axisCounts(w *work.Meter, p []poly.Poly) (index, axis int) {
	for t := range tier(cheapTiers) {
		f, g := alternate(l.evaluateAll(w, p, t), interval.Big.Neg, t.integer(0))
		if index, ok := coprimeIndex(w, f, g, t); ok {
			return index, 0
		}
	}
	v, exact := l.inFreshVariable(w, p)
	f, g := alternate(exact.Coefficients(v), poly.Poly.Neg, poly.Poly{})
	index, common := l.index(w, poly.FromCoefficients(w, v, f), poly.FromCoefficients(w, v, g), v)
	return index, l.exactRealCount(w, common, v)
}

// alternate returns the f and g of RootCounts. Coefficients come lowest first.
func alternate[T any](p []T, neg func(T) T, zero T) (f, g []T) {
	n := len(p) - 1
	parts := [2][]T{slices.Repeat([]T{zero}, n+1), slices.Repeat([]T{zero}, n)}
	for k := range p {
		c := p[n-k]
		if k&2 != 0 {
			c = neg(c)
		}
		parts[k&1][n-k] = c
	}
	return parts[0], parts[1]
}

// realCount returns the number of real roots, with multiplicity.
func (l *level) realCount(w *work.Meter, p []poly.Poly) int {
	for t := range tier(cheapTiers) {
		f := l.evaluateAll(w, p, t)
		if count, ok := coprimeIndex(w, f, derivative(f, t.integer), t); ok {
			return count
		}
	}
	v, exact := l.inFreshVariable(w, p)
	return l.exactRealCount(w, exact, v)
}

// exactRealCount adds up the distinct real roots of p, of gcd(p, p'), and so on.
func (l *level) exactRealCount(w *work.Meter, p poly.Poly, v poly.Var) (count int) {
	for p.Has(v) {
		p = l.reduce(w, p)
		distinct, common := l.index(w, p, p.Derivative(v), v)
		count, p = count+distinct, common
	}
	return count
}

// inFreshVariable returns a multiple of the polynomial with the coefficients p,
// in a variable that the tower does not use.
func (l *level) inFreshVariable(w *work.Meter, p []poly.Poly) (poly.Var, poly.Poly) {
	var v poly.Var
	for l.find(v) != nil {
		v++
	}
	return v, l.reduce(w, poly.FromCoefficients(w, v, p))
}

// index returns the Cauchy index of g/f over the real line, and gcd(f, g).
func (l *level) index(w *work.Meter, f, g poly.Poly, v poly.Var) (index int, common poly.Poly) {
	chain := l.sturm(w, f, g, v)
	for i, q := range chain[1:] {
		if p := chain[i]; (p.Degree(v)-q.Degree(v))%2 != 0 {
			index += l.sign(w, p.Leading(v)) * l.sign(w, q.Leading(v))
		}
	}
	return index, chain[len(chain)-1]
}

// coprimeIndex is index in interval arithmetic, which overwrites f and g. It
// fails if a leading sign is uncertain or there is a common divisor.
func coprimeIndex(w *work.Meter, f, g []interval.Big, t tier) (index int, ok bool) {
	w.Spend(t.cost(2 * len(f) * len(f)))
	index, common, ok := cauchyIndex(f, g)
	return index, ok && len(common) == 1
}
