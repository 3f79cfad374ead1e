// Package dense is the floating-point linear algebra of small matrices:
// eigenvalues, and Newton's method. What it finds is a suggestion, for exact
// arithmetic to confirm or for a report to call numerical.
//
// Eigenvalues come from the QR algorithm, which finds those of a matrix within
// rounding of the given one; [Noise] says how far that moves them (Golub and Van
// Loan, Matrix Computations, chapter 7). Newton's method takes steps of least
// squares, so it also serves where roots are not isolated, and damps them by a
// bound on their length or by backtracking (Dennis and Schnabel, Numerical Methods
// for Unconstrained Optimization and Nonlinear Equations, chapters 6 and 10).
package dense

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return 0*x == 0 }

// AllFinite reports whether every x is finite.
func AllFinite(xs []float64) bool {
	for _, x := range xs {
		if !Finite(x) {
			return false
		}
	}
	return true
}
