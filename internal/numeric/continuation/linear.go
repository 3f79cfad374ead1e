package continuation

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"example.com/ecogen/internal/math/dense"
)

var routines gonum.Implementation

// A linear system is a square matrix with room for its LU factors, so that
// the corrector, unlike a dense.Newton, allocates nothing.
type linear struct {
	n        int
	a        []float64 // row by row
	rowScale []float64
	pivots   []int
}

func newLinear(n int) *linear {
	return &linear{n, make([]float64, n*n), make([]float64, n), make([]int, n)}
}

func (l *linear) row(i int) []float64 { return l.a[i*l.n:][:l.n] }

// factor replaces the matrix by its factors, unless it is singular or not finite.
// Rows are first brought to one size, so that units do not sway the pivoting.
func (l *linear) factor() bool {
	for i := range l.n {
		largest := 0.0
		for _, x := range l.row(i) {
			largest = max(largest, math.Abs(x))
		}
		if l.rowScale[i] = 1 / largest; !dense.Finite(largest) || !dense.Finite(l.rowScale[i]) {
			return false
		}
		floats.Scale(l.rowScale[i], l.row(i))
	}
	return routines.Dgetf2(l.n, l.n, l.a, l.n, l.pivots)
}

// solve replaces b by A⁻¹b.
func (l *linear) solve(b []float64) {
	floats.Mul(b, l.rowScale)
	routines.Dgetrs(blas.NoTrans, l.n, 1, l.a, l.n, l.pivots, b, 1)
}

// positive reports whether the determinant is positive.
func (l *linear) positive() bool {
	positive := true
	for i, pivot := range l.pivots {
		if (pivot != i) != (l.row(i)[i] < 0) {
			positive = !positive
		}
	}
	return positive
}

func norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

func normalize(v []float64) { floats.Scale(1/norm(v), v) }

func distance(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += (a[i] - b[i]) * (a[i] - b[i])
	}
	return math.Sqrt(sum)
}

// along returns z + h·t.
func along(z []float64, h float64, t []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(z)), z, h, t)
}
