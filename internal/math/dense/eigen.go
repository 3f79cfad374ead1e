package dense

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Eigenvalues returns those of a square matrix in the order of [SortEigenvalues],
// or nil if an entry is not finite or the QR algorithm fails.
func Eigenvalues(matrix mat.Matrix) []complex128 {
	values := UnsortedEigenvalues(matrix)
	SortEigenvalues(values)
	return values
}

// UnsortedEigenvalues is [Eigenvalues] in the order of the Schur form, which for a
// triangular matrix does not depend on their sizes.
func UnsortedEigenvalues(matrix mat.Matrix) []complex128 {
	n, _ := matrix.Dims()
	for k := range n * n {
		if !Finite(matrix.At(k/n, k%n)) {
			return nil
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(matrix, mat.EigenNone) {
		return nil
	}
	return eigen.Values(nil)
}

// SortEigenvalues puts the largest real part first, and a pair with its upper member first.
func SortEigenvalues(values []complex128) {
	slices.SortFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(math.Abs(imag(a)), math.Abs(imag(b))), cmp.Compare(imag(b), imag(a)))
	})
}

// SpectralRadius returns the greatest modulus of the eigenvalues, or 0 if there are none.
func SpectralRadius(values []complex128) float64 {
	radius := 0.0
	for _, z := range values {
		radius = max(radius, cmplx.Abs(z))
	}
	return radius
}

// Noise is how far rounding may move an eigenvalue, as a share of the size of its
// matrix. It is a multiple of the precision ε at a simple eigenvalue, and of √ε at
// a double one.
type Noise float64

const (
	// Double suits a sign that is reported as it stands.
	Double Noise = 1e-7
	// Simple suits a sign that other evidence will test, where it would be worse
	// to overlook a slow rate beside a fast one.
	Simple Noise = 1e-12
)

// Hides reports whether x, a part of an eigenvalue of a matrix of the given size, may be 0.
func (n Noise) Hides(x, size float64) bool { return math.Abs(x) <= float64(n)*size }
