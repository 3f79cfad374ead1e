package dynamics

// This file has the linear algebra, in floating point.

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/symbolic/equilibria"
)

// linearize returns the Jacobian at a state, or nil if it is not finite.
//
// Each conservation law c gives a zero eigenvalue that says nothing of stability.
// Subtracting a multiple of ccᵀ moves it to the left, and changes nothing within
// the level sets.
func linearize(sys *program.System, state []float64, laws []equilibria.Law) *mat.Dense {
	n := len(state)
	entries := make([]float64, n*n)
	sys.Jacobian(entries, 0, state)
	if !dense.AllFinite(entries) {
		return nil
	}
	jacobian := mat.NewDense(n, n, entries)
	size := mat.Norm(jacobian, math.Inf(1))
	for _, law := range laws {
		c := weights(law)
		jacobian.RankOne(jacobian, -size/mat.Dot(c, c), c, c)
	}
	return jacobian
}

func weights(law equilibria.Law) *mat.VecDense {
	c := mat.NewVecDense(len(law.Weights), nil)
	for i, weight := range law.Weights {
		c.SetVec(i, float(weight))
	}
	return c
}

// restrict returns the rows and columns of some states, or nil if there are none
// or a is nil.
func restrict(a *mat.Dense, states []int) *mat.Dense {
	if a == nil || len(states) == 0 {
		return nil
	}
	part := mat.NewDense(len(states), len(states), nil)
	for r, i := range states {
		for c, k := range states {
			part.Set(r, c, a.At(i, k))
		}
	}
	return part
}

// eigenvalues returns those of a, or nil if a is nil or they cannot be found.
func eigenvalues(a *mat.Dense) []complex128 {
	if a == nil {
		return nil
	}
	return dense.Eigenvalues(a)
}

// leading returns the greatest real part of an eigenvalue of a, or 0 if that is
// lost in rounding or unknown.
func leading(a *mat.Dense) float64 {
	values := eigenvalues(a)
	if values == nil || dense.Simple.Hides(real(values[0]), mat.Norm(a, math.Inf(1))) {
		return 0
	}
	return real(values[0])
}

// pairSums returns the product of λᵢ + λₖ over all pairs of eigenvalues. It
// changes sign at a Hopf point, and at a neutral saddle.
func pairSums(values []complex128) float64 {
	product := complex(1, 0)
	for i, z := range values {
		for _, w := range values[:i] {
			product *= z + w
		}
	}
	return real(product)
}

// hasNeutralPair reports whether the two eigenvalues whose sum is least are real.
func hasNeutralPair(values []complex128) bool {
	least, neutral := math.Inf(1), false
	for i, z := range values {
		for _, w := range values[:i] {
			if size := math.Hypot(real(z+w), imag(z+w)); size < least {
				least, neutral = size, imag(z) == 0 && imag(w) == 0
			}
		}
	}
	return neutral
}

// newton moves u to a simple zero of residual, with slopes by finite differences,
// and reports whether it found one. Steps are whole, so that it fails soon from afar.
func newton(u []float64, residual func(r, u []float64)) bool {
	const nudge = 1e-7
	n := len(u)
	if n == 0 {
		return true
	}
	r, shifted, size := make([]float64, n), make([]float64, n), make([]float64, n)
	slopes := mat.NewDense(n, n, nil)
	method := dense.Newton{Steps: 12, MinStep: 1e-10}
	method.Linearize = func(u []float64) (*mat.Dense, []float64) {
		residual(r, u)
		for k, x := range u {
			size[k] = max(math.Abs(x), 1e-6)
			u[k] = x + nudge*size[k]
			residual(shifted, u)
			u[k] = x
			for i := range r {
				slopes.Set(i, k, (shifted[i]-r[i])/(nudge*size[k]))
			}
		}
		if !dense.AllFinite(slopes.RawMatrix().Data) {
			return nil, nil
		}
		return slopes, r
	}
	method.Step = func(j *mat.Dense, f []float64) []float64 {
		step := dense.SolveLU(j, f, mat.ConditionTolerance)
		if step != nil {
			floats.Div(step, size)
		}
		return step
	}
	method.Move = func(u, step []float64, _ float64) {
		floats.Mul(step, size)
		floats.Sub(u, step)
	}
	return method.Solve(u)
}
