package dense

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Newton is a damped Newton iteration for f(x) = 0. The caller chooses the units
// of f and the coordinates of a step, so that a size of 1 is large in both.
type Newton struct {
	// Linearize returns the Jacobian and f at x, or nil to give up.
	Linearize func(x []float64) (j *mat.Dense, f []float64)
	// Step solves j·step = f, as by [SolveLU], [SolveSVD] or [SolveRidge], or returns nil.
	Step func(j *mat.Dense, f []float64) []float64
	// Move takes step/damping from x. It may refuse, if the next step will differ.
	Move func(x, step []float64, damping float64)
	// Residual, if set, returns f in the units of the last linearization, or nil
	// outside its domain. A step is then damped until it lowers ‖f‖₂.
	Residual func(x []float64) []float64

	Steps     int     // how many are left
	MaxStep   float64 // if set, longer steps are damped to this, in the maximum norm
	MinStep   float64 // a shorter step is the last
	Tolerance float64 // a smaller ‖f‖₁ needs no step
}

// Solve moves x, and reports whether it came to rest. A short step alone does not
// show a root: steps of least squares also lead to minima of ‖f‖, and into poles.
func (n *Newton) Solve(x []float64) bool {
	for n.Steps > 0 {
		n.Steps--
		j, f := n.Linearize(x)
		if j == nil {
			return false
		}
		if floats.Norm(f, 1) < n.Tolerance {
			return true
		}
		step := n.Step(j, f)
		if step == nil || floats.HasNaN(step) {
			return false
		}
		length, damping := floats.Norm(step, math.Inf(1)), 1.0
		if n.MaxStep > 0 {
			damping = max(1, length/n.MaxStep)
		}
		switch {
		case length < n.MinStep:
			n.Move(x, step, 1)
			return true
		case n.Residual == nil:
			n.Move(x, step, damping)
		case !n.backtrack(x, step, damping, floats.Norm(f, 2)):
			return false
		}
	}
	return false
}

// backtrack quarters the step until it brings ‖f‖₂ below the given size.
func (n *Newton) backtrack(x, step []float64, damping, size float64) bool {
	const tries = 9
	trial := make([]float64, len(x))
	for range tries {
		copy(trial, x)
		n.Move(trial, step, damping)
		if f := n.Residual(trial); f != nil && floats.Norm(f, 2) < size {
			copy(x, trial)
			return true
		}
		damping *= 4
	}
	return false
}

// SolveLU returns a⁻¹b, or nil unless the condition number of a is below the limit.
func SolveLU(a *mat.Dense, b []float64, limit float64) []float64 {
	var lu mat.LU
	var x mat.VecDense
	lu.Factorize(a)
	if lu.Cond() >= limit || lu.SolveVecTo(&x, false, mat.NewVecDense(len(b), b)) != nil {
		return nil
	}
	return x.RawVector().Data
}

// SolveSVD returns the shortest x that brings a·x closest to b, or nil. It uses at
// most rank singular values, and none below the share cutoff of the greatest.
func SolveSVD(a *mat.Dense, b []float64, rank int, cutoff float64) []float64 {
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDThin) {
		return nil
	}
	x := mat.NewVecDense(a.RawMatrix().Cols, nil)
	rank = min(rank, svd.Rank(cutoff))
	if rank > 0 {
		svd.SolveVecTo(x, mat.NewVecDense(len(b), b), rank)
	}
	return x.RawVector().Data
}

// SolveRidge returns aᵀ(aaᵀ + μI)⁻¹b, which minimises ‖a·x - b‖² + μ‖x‖², or nil.
// As μ → 0 that is the result of [SolveSVD], at a fraction of the cost.
func SolveRidge(a *mat.Dense, b []float64, mu float64) []float64 {
	var normal mat.SymDense
	normal.SymOuterK(1, a)
	for i := range b {
		normal.SetSym(i, i, normal.At(i, i)+max(mu, 1e-14*normal.At(i, i))) // rounding would lose less
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&normal) {
		return nil
	}
	var x mat.VecDense
	y := mat.NewVecDense(len(b), nil)
	_ = cholesky.SolveVecTo(y, mat.NewVecDense(len(b), b)) // a poor condition is expected, and the next residual shows the harm
	x.MulVec(a.T(), y)
	return x.RawVector().Data
}
