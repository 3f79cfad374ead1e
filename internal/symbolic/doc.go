// Package symbolic is the group of packages that give exact answers about a
// model. They may import the groups lang and math.
//
//   - algebra carries expressions over to polynomials and back.
//   - exact evaluates expressions at one point, in a logic of yes, no and unknown.
//   - piecewise says where an expression jumps, has a kink or ends.
//   - tidy writes a rational function briefly.
//   - rootbox encloses the real roots of systems that need not be rational.
//   - equilibria finds every admissible equilibrium at given parameters.
//   - stability says what the eigenvalues do at an equilibrium.
//   - closedform solves for the equilibria with the parameters left symbolic.
//   - nextgen finds the basic reproduction number of an epidemic model.
package symbolic
