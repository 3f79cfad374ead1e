package dense

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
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

// plain returns Newton's method in the given coordinates, with steps by the SVD.
func plain(f func(x []float64) []float64, jacobian func(x []float64) []float64) *Newton {
	return &Newton{
		Steps: 50, MinStep: 1e-12,
		Linearize: func(x []float64) (*mat.Dense, []float64) { return mat.NewDense(len(f(x)), len(x), jacobian(x)), f(x) },
		Step:      func(j *mat.Dense, f []float64) []float64 { return SolveSVD(j, f, len(f), 1e-13) },
		Move:      func(x, step []float64, damping float64) { floats.AddScaled(x, -1/damping, step) },
	}
}

func TestDampingTamesTheArctangent(t *testing.T) {
	f := func(x []float64) []float64 { return []float64{math.Atan(x[0])} }
	slope := func(x []float64) []float64 { return []float64{1 / (1 + x[0]*x[0])} }
	whole, bounded, searched := plain(f, slope), plain(f, slope), plain(f, slope)
	bounded.MaxStep, searched.Residual = 1, f
	for name, n := range map[string]*Newton{"whole": whole, "bounded": bounded, "searched": searched} {
		x := []float64{10}
		if found := n.Solve(x) && math.Abs(x[0]) < 1e-12; found != (n != whole) {
			t.Errorf("%s steps end at %v", name, x)
		}
	}
}

func TestShortestStepsMeetACircleOnTheRadius(t *testing.T) {
	n := plain(func(x []float64) []float64 { return []float64{x[0]*x[0] + x[1]*x[1] - 1} },
		func(x []float64) []float64 { return []float64{2 * x[0], 2 * x[1]} })
	if x := []float64{3, 4}; !n.Solve(x) || !floats.EqualApprox(x, []float64{0.6, 0.8}, 1e-12) {
		t.Errorf("got %v, want (0.6, 0.8)", x)
	}
}

func TestSolvers(t *testing.T) {
	regular, singular := mat.NewDense(2, 2, []float64{2, 1, 1, 3}), mat.NewDense(2, 2, []float64{1, 2, 2, 4})
	b := []float64{5, 10}
	for i, c := range []struct{ got, want []float64 }{
		{SolveLU(regular, b, 1e14), []float64{1, 3}},
		{SolveLU(singular, b, 1e14), nil},
		{SolveSVD(singular, b, 2, 1e-13), []float64{1, 2}},
		{SolveSVD(regular, b, 0, 1e-13), []float64{0, 0}},
		{SolveRidge(singular, b, 1e-10), []float64{1, 2}},
		{SolveRidge(singular, b, 25), []float64{0.5, 1}},
	} {
		if !floats.EqualApprox(c.got, c.want, 1e-9) {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
}
