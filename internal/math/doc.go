// Package math is the group of packages that compute with numbers and
// polynomials. They know nothing of models, and import no other group.
//
//   - work bounds a computation by counting its steps.
//   - poly is exact arithmetic on polynomials and rational functions.
//   - interval encloses real numbers in outward-rounded intervals.
//   - algebraic computes exactly with real algebraic numbers.
//   - logic holds statements about the signs of polynomials.
//   - solve finds every real solution of a polynomial system.
//   - prove decides whether such a statement can hold, and gives a point or a proof.
//   - dense is floating-point linear algebra and Newton's method.
package math
