package dense

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestFinite(t *testing.T) {
	for _, x := range []float64{0, -1, math.MaxFloat64, math.SmallestNonzeroFloat64, math.Inf(1), math.Inf(-1), math.NaN()} {
		want := !math.IsNaN(x) && !math.IsInf(x, 0)
		if Finite(x) != want || AllFinite([]float64{1, x}) != want {
			t.Errorf("%v: finite should be %v", x, want)
		}
	}
}

func TestEigenvalues(t *testing.T) {
	// The companion matrix of (z - 1)(z + 3)(z² + 2z + 5).
	a := mat.NewDense(4, 4, []float64{-4, -6, -4, 15, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0})
	got, want := Eigenvalues(a), []complex128{1, -1 + 2i, -1 - 2i, -3}
	if !slices.EqualFunc(got, want, func(z, w complex128) bool { return Simple.Hides(cmplx.Abs(z-w), 1) }) {
		t.Errorf("got %v, want %v", got, want)
	}
	if radius := SpectralRadius(got); math.Abs(radius-3) > 1e-12 {
		t.Errorf("the radius is %v, want 3", radius)
	}
	a.Set(2, 3, math.NaN())
	if got := Eigenvalues(a); got != nil {
		t.Errorf("got %v from a matrix with NaN", got)
	}
}

func TestNoiseHidesADoubleZero(t *testing.T) {
	for _, c := range []float64{0.1, 0.3, 7, 1e5} {
		a := mat.NewDense(2, 2, []float64{c, -c * c, 1, -c}) // nilpotent
		if z := Eigenvalues(a)[0]; !Double.Hides(real(z), a.Norm(2)) {
			t.Errorf("c = %v: %v is taken to have a sign", c, z)
		}
	}
}
