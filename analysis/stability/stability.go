// Package stability linearises a model at a point, in floating point. For
// verdicts that are proved, see [example.com/ecogen/analysis/equilibria.Find].
package stability

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/math/dense"
)

// A Verdict is what the linearisation at an equilibrium shows.
type Verdict string

// The verdicts.
const (
	Stable        Verdict = "stable"        // every eigenvalue has a negative real part
	Unstable      Verdict = "unstable"      // one has a positive real part
	Nonhyperbolic Verdict = "nonhyperbolic" // none has, and one lies on the imaginary axis
	Undecided     Verdict = "undecided"     // the field is not differentiable, or a sign is out of reach
)

// A Result describes the Jacobian at a point.
type Result struct {
	Eigenvalues []complex128 // the largest real part first
	// Verdict has a meaning only if the point is an equilibrium. It is never
	// Nonhyperbolic, which floating point cannot show: a largest real part
	// that is too close to 0 to trust its sign gives Undecided.
	Verdict Verdict
}

// At linearises sys at the given time and state. It fails if the state has the
// wrong length, or if the Jacobian is not finite there.
func At(sys analysis.System, t float64, state []float64) (*Result, error) {
	n := sys.Dim()
	if len(state) != n {
		return nil, fmt.Errorf("the state has %d values, but the model has %d states", len(state), n)
	}
	entries := make([]float64, n*n)
	sys.Jacobian(entries, t, state)
	if k := slices.IndexFunc(entries, func(x float64) bool { return !dense.Finite(x) }); k >= 0 {
		return nil, fmt.Errorf("the derivative of rate %d in state %d is %v at %v", k/n, k%n, entries[k], state)
	}
	jacobian := mat.NewDense(n, n, entries)
	values := dense.Eigenvalues(jacobian)
	if values == nil {
		return nil, errors.New("the eigenvalues did not converge")
	}
	r := &Result{Eigenvalues: values, Verdict: Undecided}
	switch growth := real(values[0]); {
	case dense.Double.Hides(growth, jacobian.Norm(2)):
	case growth < 0:
		r.Verdict = Stable
	case growth > 0:
		r.Verdict = Unstable
	}
	return r, nil
}
