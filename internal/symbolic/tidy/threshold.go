package tidy

import (
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/poly"
)

// Threshold says p > 0 in the user's names, as R0 > 1 or R1 > R2. The
// difference of the two sides has the sign of p. They are nil if no lets serve.
func (t *Tidier) Threshold(p poly.Poly) (larger, smaller *expr.Expr) {
	type side struct {
		name   *expr.Expr
		value  poly.Frac
		square bool // value is that of name², which is rational
	}
	c, one := t.ring.Converter(t.w, nil), poly.FracOf(poly.Int(1))
	sides := []side{{name: expr.One, value: one}}
	for _, let := range t.TotalLets() {
		s := side{name: let}
		s.value, _ = c.Frac(let)
		if c.Sign(s.value.Den()) <= 0 {
			continue
		}
		if num := s.value.Num(); num.Len() == 1 && c.Sign(num) > 0 {
			square := num.Pow(t.w, 2)
			if reduced := t.ring.Reduce(t.w, square); !reduced.Equal(poly.FracOf(square)) {
				s.value, s.square = reduced.Quo(t.w, poly.FracOf(s.value.Den()).Pow(t.w, 2)), true
			}
		}
		if len(s.value.DenFactors()) > 0 && c.Sign(s.value.Den()) > 0 {
			sides = append(sides, s)
		}
	}
	for i, a := range sides {
		for _, b := range sides[i+1:] {
			if i > 0 && a.square != b.square {
				continue
			}
			switch ratio, _ := a.value.Sub(t.w, b.value).Num().Quo(t.w, p); c.Sign(ratio) {
			case 1:
				return a.name, b.name
			case -1:
				return b.name, a.name
			}
		}
	}
	return nil, nil
}
