package ode

import (
	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/math/dense"
)

// Sunk returns a state that was present at the start, and is 0 at time t although
// it would grow if rare, or -1. It has passed below the range of floats, and the
// true solution may have it back.
func Sunk(sys analysis.System, start []float64, t float64, state []float64) int {
	n := len(state)
	var jac []float64
	for i, x := range state {
		if x != 0 || start[i] <= 0 || !sys.NonNegative(i) {
			continue
		}
		if jac == nil {
			jac = make([]float64, n*n)
			sys.Jacobian(jac, t, state)
		}
		if growth := jac[i*n+i]; growth > 0 && dense.Finite(growth) {
			return i
		}
	}
	return -1
}
