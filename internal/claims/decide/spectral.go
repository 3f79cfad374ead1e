package decide

// This file states where the eigenvalues of the Jacobian lie, through the
// coefficients c₁, …, cₙ of each irreducible block and their Hurwitz
// determinants Δ₁, …, Δₙ.

import (
	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/symbolic/piecewise"
)

// spectral translates a property of the eigenvalues.
func (t *translator) spectral(conditions []checker.Roots, truth bool) *logic.Formula {
	blocks, ok := t.blocks()
	if !ok {
		return t.unknown()
	}
	parts := make([]*logic.Formula, len(conditions))
	for i, roots := range conditions {
		none := truth != roots.Some
		var byBlock []*logic.Formula
		for _, c := range blocks {
			byBlock = append(byBlock, t.noneIn(roots.Place, c, none))
		}
		parts[i] = all(none, byBlock...)
	}
	return logic.Or(all(truth, parts...), t.atKink())
}

// noneIn translates "no root of the polynomial c lies in this place".
func (t *translator) noneIn(place checker.Place, c []*expr.Expr, truth bool) *logic.Formula {
	switch place {
	case checker.NotLeft:
		return t.allLeft(c, truth)
	case checker.Right:
		return t.noneRight(c, truth)
	case checker.Left:
		return t.noneRight(mirrored(c), truth)
	case checker.Axis:
		return t.offAxis(c, truth)
	case checker.NotReal:
		return t.allReal(c, truth)
	}
	return t.unknown()
}

// blocks returns the characteristic coefficients of each irreducible block of
// the Jacobian, or false if an entry is undefined.
func (t *translator) blocks() ([][]*expr.Expr, bool) {
	if t.coefficients != nil {
		return t.coefficients, true
	}
	jacobian, defined := t.jacobian, true
	if jacobian == nil {
		jacobian = t.model.Jacobian()
	}
	nonzero := func(i, j int) bool {
		entry, ok := t.convert.Frac(jacobian[i][j])
		defined = defined && ok
		return !entry.IsZero()
	}
	var blocks [][]*expr.Expr
	for _, block := range expr.Blocks(len(jacobian), nonzero) {
		n := int64(len(block))
		t.w.Spend(20 * n * n * n * n)
		matrix := make([][]*expr.Expr, n)
		for row, i := range block {
			for _, j := range block {
				entry := expr.Zero
				if nonzero(i, j) {
					entry = jacobian[i][j]
				}
				matrix[row] = append(matrix[row], entry)
			}
		}
		blocks = append(blocks, expr.Characteristic(matrix))
	}
	return blocks, defined
}

// atKink says that the field has no derivative, so that anything may be true.
func (t *translator) atKink() *logic.Formula {
	var ties []*logic.Formula
	for _, e := range withoutJacobian(t.model) {
		ties = append(ties, t.compare(e, expr.Zero, logic.Zero, true))
	}
	t.inexact += len(ties)
	return logic.Or(ties...)
}

// withoutJacobian returns terms of which one vanishes wherever the field may have
// no derivative. An infinite slope counts even outside the blocks on the diagonal.
func withoutJacobian(m *model.Model) []*expr.Expr {
	return append(piecewise.Rough(m), piecewise.Steep(m)...)
}

// each translates "each of the terms has one of the signs".
func (t *translator) each(terms []*expr.Expr, signs logic.Signs, truth bool) *logic.Formula {
	parts := make([]*logic.Formula, len(terms))
	for i, e := range terms {
		parts[i] = t.compare(e, expr.Zero, signs, truth)
	}
	return all(truth, parts...)
}

func (t *translator) allLeft(c []*expr.Expr, truth bool) *logic.Formula {
	return t.each(checker.LienardChipart(c), logic.Positive, truth)
}

// noneRight translates "no root has a positive real part". Such a polynomial
// is a limit of stable ones, so no coefficient or determinant is negative. Up
// to degree 3 that suffices; λ⁴ + c₂λ² + c₄ also needs real roots in λ².
func (t *translator) noneRight(c []*expr.Expr, truth bool) *logic.Formula {
	weak := t.each(checker.LienardChipart(c), logic.NonNegative, truth)
	switch {
	case len(c) <= 3:
		return weak
	case len(c) == 4:
		discriminant := expr.Sub(expr.Mul(c[1], c[1]), expr.Mul(expr.Int(4), c[3]))
		return all(truth, weak, t.each(expr.Hurwitz(c)[1:2], logic.NonNegative, truth),
			all(!truth, t.each(c[:1], logic.Positive, truth), t.each([]*expr.Expr{discriminant}, logic.NonNegative, truth)))
	}
	t.inexact++
	if truth {
		return weak
	}
	return t.allLeft(c, false)
}

// mirrored returns the coefficients for the roots with their signs changed.
func mirrored(c []*expr.Expr) []*expr.Expr {
	flipped := append([]*expr.Expr{}, c...)
	for k := 0; k < len(c); k += 2 {
		flipped[k] = expr.Neg(c[k])
	}
	return flipped
}

// allReal translates "all roots are real": the Hankel matrix of their power
// sums is positive semidefinite (Hermite). Up to degree 3 its determinant, the
// discriminant, decides.
func (t *translator) allReal(c []*expr.Expr, truth bool) *logic.Formula {
	n := len(c)
	sums := []*expr.Expr{expr.Int(int64(n))}
	for k := 1; k <= 2*n-2; k++ { // Newton's identities
		var terms []*expr.Expr
		for i := 1; i < k && i <= n; i++ {
			terms = append(terms, expr.Mul(c[i-1], sums[k-i]))
		}
		if k <= n {
			terms = append(terms, expr.Mul(expr.Int(int64(k)), c[k-1]))
		}
		sums = append(sums, expr.Neg(expr.Add(terms...)))
	}
	var minors []*expr.Expr
	for size := 1; size <= n; size++ {
		hankel := make([][]*expr.Expr, size)
		for i := range hankel {
			hankel[i] = sums[i : i+size]
		}
		minors = append(minors, expr.Determinant(hankel))
	}
	if n <= 3 {
		return t.each(minors[n-1:], logic.NonNegative, truth)
	}
	t.inexact++
	if truth {
		return t.each(minors, logic.NonNegative, true)
	}
	return t.each(minors, logic.Positive, false)
}

// offAxis translates "no root has real part zero".
func (t *translator) offAxis(c []*expr.Expr, truth bool) *logic.Formula {
	n := len(c)
	noZeroRoot := t.each(c[n-1:], logic.NonZero, truth)
	switch {
	case n == 1:
		return noZeroRoot
	case n <= 3: // ±iω are roots exactly if Δₙ₋₁ = 0 and ω² = c₂ is positive
		return all(truth, noZeroRoot, all(!truth, t.each(expr.Hurwitz(c)[n-2:n-1], logic.NonZero, truth), t.each(c[1:2], logic.NonPositive, truth)))
	}
	t.inexact++
	if truth {
		return noZeroRoot
	}
	// Both the even and the odd part vanish at some λ² = z < 0.
	z := t.ring.Expr(t.ring.Fresh())
	halves := []*expr.Expr{expr.One, expr.Zero}
	for k, coefficient := range c {
		halves[(k+1)%2] = expr.Add(expr.Mul(halves[(k+1)%2], z), coefficient)
	}
	return logic.Or(noZeroRoot, logic.And(t.each([]*expr.Expr{z}, logic.Negative, true), t.each(halves, logic.Zero, true)))
}
