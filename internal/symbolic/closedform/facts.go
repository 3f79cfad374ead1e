package closedform

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

// facts holds the signs of irreducible polynomials: those that coefficients
// show, and those that have been learnt. A copy learns apart from its source.
type facts struct {
	plain    *algebra.Converter
	positive []poly.Poly
}

// sign returns the sign of the irreducible p, or 0 if it is open.
func (k facts) sign(p poly.Poly) int {
	if sign := k.plain.Sign(p); sign != 0 {
		return sign
	}
	for _, q := range k.positive {
		for _, side := range []int{1, -1} {
			if side < 0 {
				q = q.Neg()
			}
			// p is ±q, or exceeds it on that side by terms of one sign.
			if excess := p.Sub(q); excess.IsZero() || k.plain.Sign(excess) == side {
				return side
			}
		}
	}
	return 0
}

// split writes g, which is not zero, as sign·(a positive quantity)·Π open.
func (k facts) split(w *work.Meter, g poly.Frac) (sign int, open []poly.Factor) {
	var factors []poly.Factor
	sign = k.plain.Sign(g.Num())
	if sign == 0 {
		scale, all := g.Num().Factor(w)
		sign, factors = scale.Sign(), all
	}
	for _, d := range g.DenFactors() {
		factors = append(factors, poly.Factor{Poly: d.Poly, Exp: -d.Exp})
	}
	for _, f := range factors {
		if s := k.sign(f.Poly); s == 0 {
			open = append(open, f)
		} else if f.Exp%2 != 0 {
			sign *= s
		}
	}
	return sign, open
}

// signOf returns the sign of g wherever it is defined, or 0 if that is open.
func (k facts) signOf(w *work.Meter, g poly.Frac) int {
	if g.IsZero() {
		return 0
	}
	sign, open := k.split(w, g)
	if slices.ContainsFunc(open, func(f poly.Factor) bool {
		return f.Exp > 0 || f.Exp%2 != 0 || !k.plain.IsReal(poly.FracOf(f.Poly))
	}) {
		return 0
	}
	return sign
}

// learn adds what follows from g being defined and positive.
func (k facts) learn(w *work.Meter, g poly.Frac) facts {
	if g.IsZero() {
		return k
	}
	sign, open := k.split(w, g)
	if len(open) == 1 && open[0].Exp%2 != 0 && k.plain.IsReal(g) {
		k.positive = include(k.positive, scaled(open[0].Poly, sign))
	}
	return k
}

// assume learns from the strict polynomial inequalities of an assumption.
func (k facts) assume(w *work.Meter, c *algebra.Converter, a *model.Formula) facts {
	switch {
	case a.Kind == model.And:
		for _, part := range a.Args {
			k = k.assume(w, c, part)
		}
	case a.Kind == model.Compare && (a.Relation == model.Greater || a.Relation == model.Less):
		gap := expr.Sub(a.Left, a.Right)
		if a.Relation == model.Less {
			gap = expr.Neg(gap)
		}
		if g, ok := c.Frac(gap); ok {
			k = k.learn(w, g)
		}
	}
	return k
}

func scaled(p poly.Poly, sign int) poly.Poly {
	if sign < 0 {
		return p.Neg()
	}
	return p
}
