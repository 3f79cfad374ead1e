package equilibria

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/math/dense"
)

const (
	maxIterations = 200
	// tolerance is the relative size of a step, or of a rate, that counts as 0.
	tolerance = 1e-11
	// singular is the share of the largest singular value below which one counts as 0.
	singular = 1e-13
)

// Near returns the equilibrium of sys at t = 0 that Newton's method reaches from
// guess. It need not be the nearest, and nothing is proved. Where equilibria form
// a continuum, it is one of them. Each rate there is below 10⁻¹¹ of the size of
// its terms.
//
// Near fails if the method does not converge, or ends with a population below 0.
func Near(sys analysis.System, guess []float64) ([]float64, error) {
	if len(guess) != sys.Dim() {
		return nil, fmt.Errorf("the guess has %d values, but the model has %d states", len(guess), sys.Dim())
	}
	x, size := slices.Clone(guess), make([]float64, len(guess))
	defined := true
	newton := dense.Newton{Steps: maxIterations, MinStep: tolerance, MaxStep: 1} // so that a flat spot does not throw x far away
	newton.Linearize = func(x []float64) (*mat.Dense, []float64) {
		for i := range size {
			size[i] = cmp.Or(max(math.Abs(x[i]), math.Abs(guess[i])), 1)
		}
		jacobian, rate := linearize(sys, x, size)
		defined = jacobian != nil
		return jacobian, rate
	}
	newton.Step = func(j *mat.Dense, f []float64) []float64 { return dense.SolveSVD(j, f, len(f), singular) }
	newton.Move = func(x, step []float64, damping float64) {
		for i := range x {
			x[i] -= size[i] * step[i] / damping
		}
	}
	for newton.Solve(x) {
		if root := settle(sys, x, size); isRoot(sys, root) {
			return admissible(sys, root)
		}
	}
	if !defined {
		return nil, fmt.Errorf("the search from %v reached %v, where the model or its Jacobian is undefined", guess, x)
	}
	return nil, fmt.Errorf("found no equilibrium near %v; try another guess", guess)
}

// linearize returns the Jacobian and the rates, or nil if they are undefined.
// States are in units of size, and each equation is scaled to the norm 1, so that
// the model's own units do not matter.
func linearize(sys analysis.System, x, size []float64) (*mat.Dense, []float64) {
	n := len(x)
	rate, jacobian := make([]float64, n), make([]float64, n*n)
	sys.RHSJacobian(rate, jacobian, 0, x)
	for i := range n {
		row := jacobian[i*n:][:n]
		floats.Mul(row, size)
		unit := cmp.Or(floats.Norm(row, 1)+math.Abs(rate[i]), 1)
		if !dense.Finite(unit) || !dense.Finite(1/unit) {
			return nil, nil
		}
		floats.Scale(1/unit, row)
		rate[i] /= unit
	}
	return mat.NewDense(n, n, jacobian), rate
}

// settle sets to 0 the states that are all but 0, if their rates then vanish exactly.
func settle(sys analysis.System, x, size []float64) []float64 {
	var absent []int
	face, rate := slices.Clone(x), make([]float64, len(x))
	for i := range x {
		if math.Abs(x[i]) <= 100*tolerance*size[i] {
			face[i], absent = 0, append(absent, i)
		}
	}
	sys.RHS(rate, 0, face)
	if !slices.ContainsFunc(absent, func(i int) bool { return rate[i] != 0 }) {
		return face
	}
	return x
}

// isRoot reports whether each rate is small beside its terms.
func isRoot(sys analysis.System, x []float64) bool {
	jacobian, rate := linearize(sys, x, x)
	return jacobian != nil && floats.Norm(rate, math.Inf(1)) <= tolerance
}

func admissible(sys analysis.System, x []float64) ([]float64, error) {
	for i := range x {
		if x[i] < 0 && sys.NonNegative(i) {
			return nil, fmt.Errorf("the search ended at %v, where state %d is negative; try another guess", x, i)
		}
	}
	return x, nil
}
