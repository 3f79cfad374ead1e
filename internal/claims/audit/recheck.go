package audit

// This file gets a second opinion on a witness from package recheck.

import (
	"math/cmplx"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/recheck"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
)

// recheck evaluates the failing comparisons of f again. It agrees if, for one
// of them, it finds the exact gap between the sides to within a thousandth.
func (q *inquiry) recheck(f *model.Formula) Recheck {
	opinion := OutOfFloats
	checker.Lower(q.model, f).Walk(func(g *model.Formula) {
		if opinion == Agrees || g.Kind != model.Compare || q.witness.Truth(g) != exact.No {
			return
		}
		gap := q.inFloats(g.Left) - q.inFloats(g.Right)
		if cmplx.IsNaN(gap) || cmplx.IsInf(gap) {
			return
		}
		opinion = TooClose
		if want := q.witness.Value(g.Left).Sub(q.witness.Value(g.Right)).Complex(); cmplx.Abs(gap-want) < 1e-3*cmplx.Abs(want) {
			opinion = Agrees
		}
	})
	return opinion
}

// inFloats returns the second evaluator's value of e at the witness, or NaN.
func (q *inquiry) inFloats(e *expr.Expr) complex128 {
	z, floats := q.rectangular(q.spellReproduction(e)), q.witness.Floats()
	re, errRe := recheck.Eval(z.re, floats)
	im, errIm := recheck.Eval(z.im, floats)
	if errRe != nil || errIm != nil {
		return cmplx.NaN()
	}
	return complex(re, im)
}

// A complexExpr is a formula by its real and imaginary parts.
type complexExpr struct{ re, im *expr.Expr }

func (a complexExpr) times(b complexExpr) complexExpr {
	return complexExpr{expr.Sub(expr.Mul(a.re, b.re), expr.Mul(a.im, b.im)), expr.Add(expr.Mul(a.re, b.im), expr.Mul(a.im, b.re))}
}

func (a complexExpr) power(n int) complexExpr {
	switch {
	case n < 0:
		norm := expr.Add(expr.Mul(a.re, a.re), expr.Mul(a.im, a.im))
		return complexExpr{expr.Div(a.re, norm), expr.Div(expr.Neg(a.im), norm)}.power(-n)
	case n == 0:
		return complexExpr{expr.One, expr.Zero}
	case n%2 == 1:
		return a.times(a.power(n - 1))
	}
	return a.times(a).power(n / 2)
}

// rectangular splits e at the witness, since the second evaluator knows only
// real numbers and printed eigenvalues have square roots of negative ones.
// What it cannot split it leaves whole, to come out as NaN.
func (q *inquiry) rectangular(e *expr.Expr) complexExpr {
	return expr.Fold(func(e *expr.Expr, args []complexExpr) complexExpr {
		isComplex := false
		for i, a := range args {
			isComplex = isComplex || a != complexExpr{e.Args()[i], expr.Zero}
		}
		base, exponent := e.Power()
		n, whole := exponent.Int()
		halves, half := expr.Mul(expr.Int(2), exponent).Int()
		switch {
		case !whole && half && q.isNegative(base):
			return complexExpr{expr.Zero, expr.Sqrt(expr.Neg(args[0].re))}.power(halves)
		case !isComplex:
		case e.Op() == expr.OpLet:
			return args[0]
		case e.Op() == expr.OpPower && whole:
			return args[0].power(n)
		case e.Op() == expr.OpSum, e.Op() == expr.OpProduct:
			z := args[0]
			for _, a := range args[1:] {
				if e.Op() == expr.OpSum {
					z = complexExpr{expr.Add(z.re, a.re), expr.Add(z.im, a.im)}
				} else {
					z = z.times(a)
				}
			}
			return z
		}
		return complexExpr{e, expr.Zero}
	})(e)
}

func (q *inquiry) isNegative(e *expr.Expr) bool {
	sign, certain := q.witness.Value(e).Sign()
	return certain && sign < 0
}
