package stability

// The QR algorithm errs by about 10⁻¹⁶ of the largest eigenvalue, and by the
// k-th root of that at a k-fold one. A slow rate beside a fast one drowns in
// this, so doubtful eigenvalues are polished on the characteristic polynomial,
// whose coefficients are known to many more digits.

import (
	"cmp"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
)

const (
	// doubtful is the share of the largest entry below which a real part, or
	// a gap between eigenvalues, has lost too many digits.
	doubtful = 1e-4
	// maxSweeps bounds the polishing, which is slow only at multiple roots.
	maxSweeps = 300
)

// eigenvalues returns those of every block. With the characteristic
// polynomials of the blocks, which may be nil, doubtful ones are polished.
func (a linearisation) eigenvalues(w *work.Meter, factors []polynomial) []complex128 {
	var roots []complex128
	for k, block := range a.blocks {
		var p polynomial
		if factors != nil {
			p = factors[k]
		}
		roots = append(roots, a.blockEigenvalues(w, block, p)...)
	}
	return roots
}

func (a linearisation) blockEigenvalues(w *work.Meter, block []int, p polynomial) []complex128 {
	n := len(block)
	matrix, largest := mat.NewDense(n, n, nil), 0.0
	for i, row := range block {
		for j, column := range block {
			matrix.Set(i, j, a.values[row][column])
			largest = max(largest, math.Abs(matrix.At(i, j)))
		}
	}
	if n == 1 {
		return []complex128{complex(matrix.At(0, 0), 0)}
	}
	roots := dense.UnsortedEigenvalues(matrix)
	if roots == nil {
		roots = make([]complex128, n)
	}
	for i, z := range roots {
		if cmplx.IsNaN(z) || cmplx.IsInf(z) {
			roots[i] = complex(math.Copysign(math.MaxFloat64, real(z)), 0)
		}
	}
	if p == nil {
		return roots
	}
	for i, z := range roots {
		near := func(other complex128) bool { return cmplx.Abs(z-other) <= doubtful*largest }
		if math.Abs(real(z)) <= doubtful*largest || slices.ContainsFunc(roots[:i], near) {
			return polish(w, p, roots)
		}
	}
	return roots
}

// polish improves all roots of p at once by Aberth's iteration,
// z ← z - 1/(p'(z)/p(z) - Σ 1/(z - other)), in which only p'/p needs many digits.
func polish(w *work.Meter, p polynomial, roots []complex128) []complex128 {
	for len(p) > 1 && mayVanish(p[len(p)-1]) {
		p = p[:len(p)-1]
	}
	slices.SortStableFunc(roots, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)) })
	live := roots[:len(p)-1]
	clear(roots[len(live):])
	coefficients := make([]*big.Float, len(p))
	for k, c := range p {
		coefficients[k] = c.Mid()
	}
	for i, z := range live {
		if z == 0 {
			z = complex(max(float64(dense.Double)*cmplx.Abs(live[0]), 1e-150), 0)
		}
		// The iteration would keep equal roots equal and real ones real.
		live[i] = z * (1 + cmplx.Rect(1e-3, float64(i+1)))
	}
	for sweep, moved := 0, true; moved && sweep < maxSweeps; sweep++ {
		w.Spend(int64(50 * len(p) * len(p)))
		moved = false
		for i, z := range live {
			pull := logDerivative(coefficients, z)
			for j, other := range live {
				if j != i {
					pull -= 1 / (z - other)
				}
			}
			if step := 1 / pull; !cmplx.IsNaN(step) && !cmplx.IsInf(z-step) {
				live[i] -= step
				moved = moved || cmplx.Abs(step) > 4e-16*cmplx.Abs(z)
			}
		}
	}
	return roots
}

// logDerivative returns p'(z)/p(z), by Horner's rule at the precision of the
// coefficients.
func logDerivative(coefficients []*big.Float, z complex128) complex128 {
	bits := coefficients[len(coefficients)-1].Prec()
	mul := func(a, b *big.Float) *big.Float { return new(big.Float).SetPrec(bits).Mul(a, b) }
	mulAdd := func(a, b, c [2]*big.Float) [2]*big.Float {
		re, im := mul(a[0], b[0]), mul(a[0], b[1])
		re.Sub(re, mul(a[1], b[1])).Add(re, c[0])
		im.Add(im, mul(a[1], b[0])).Add(im, c[1])
		return [2]*big.Float{re, im}
	}
	if cmplx.IsNaN(z) || cmplx.IsInf(z) {
		return cmplx.NaN()
	}
	zero := new(big.Float)
	x := [2]*big.Float{big.NewFloat(real(z)), big.NewFloat(imag(z))}
	value, slope := [2]*big.Float{zero, zero}, [2]*big.Float{zero, zero}
	for _, c := range coefficients {
		slope = mulAdd(slope, x, value)
		value = mulAdd(value, x, [2]*big.Float{c, zero})
	}
	conjugate := [2]*big.Float{value[0], new(big.Float).Neg(value[1])}
	norm := mulAdd(value, conjugate, [2]*big.Float{zero, zero})[0]
	if norm.Sign() == 0 {
		return cmplx.Inf()
	}
	ratio := mulAdd(slope, conjugate, [2]*big.Float{zero, zero})
	return complex(toFloat(ratio[0].Quo(ratio[0], norm)), toFloat(ratio[1].Quo(ratio[1], norm)))
}

// reconcile removes the rounding noise from the parts that the exact counts
// show to be zero, and makes conjugates equal.
func reconcile(roots []complex128, counts exact.Counts) {
	by := func(part func(complex128) float64) func(a, b complex128) int {
		share := func(z complex128) float64 { return math.Abs(part(z)) / max(cmplx.Abs(z), math.SmallestNonzeroFloat64) }
		return func(a, b complex128) int { return cmp.Compare(share(a), share(b)) }
	}
	slices.SortStableFunc(roots, by(func(z complex128) float64 { return imag(z) }))
	for i, z := range roots[:counts.Real] {
		roots[i] = complex(real(z), 0)
	}
	for rest := roots[counts.Real:]; len(rest) >= 2; rest = rest[2:] {
		mirror := cmplx.Conj(rest[0])
		slices.SortStableFunc(rest[1:], func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a-mirror), cmplx.Abs(b-mirror)) })
		rest[1] = mirror
	}
	slices.SortStableFunc(roots, by(func(z complex128) float64 { return real(z) }))
	for i, z := range roots[:counts.Axis] {
		roots[i] = complex(0, imag(z))
	}
}

// toFloat rounds x to a finite float64 of the same sign.
func toFloat(x *big.Float) float64 {
	f, _ := x.Float64()
	if x.Sign() == 0 {
		return 0
	}
	return math.Copysign(min(max(math.Abs(f), math.SmallestNonzeroFloat64), math.MaxFloat64), f)
}

func mayVanish(x interval.Big) bool {
	sign, _ := x.Sign()
	return sign == 0
}
