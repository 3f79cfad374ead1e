package exact_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/ecogen/internal/dev/exprtest"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
)

// An expression and its normal form must agree wherever the expression is
// defined, even at the zeros, ties and kinks that floats cannot test.
func TestNormalFormsAtDegeneratePoints(t *testing.T) {
	m := modeltest.Parse(t, "param a, c real\nx' = a*c*x")
	leaves := append(m.ParamSymbols(), m.States[0].Symbol)
	r := rand.New(rand.NewPCG(9, 10))
	const trials = 1000
	equal := 0
	for range trials {
		e := exprtest.Random(r, 2+r.IntN(3), leaves...)
		coordinates := []int64{1 + r.Int64N(2), r.Int64N(4) - 2, r.Int64N(3)}
		var at algebraic.Point
		for v, value := range coordinates {
			at = at.With(poly.Var(v), big.NewRat(value, 1))
		}
		err := work.Run(context.Background(), 200_000, func(w *work.Meter) {
			ring := algebra.NewRing(m)
			p := exact.New(w, ring, at, nil)
			if p.Value(e).Defined() != exact.Yes {
				return
			}
			f, ok := ring.Converter(w, nil).Frac(e)
			gap := p.Frac(f).Sub(p.Value(e))
			if !ok || gap.Defined() == exact.No || gap.IsZero() == exact.No {
				t.Errorf("at %v, %v is %s but %v is %s", coordinates, e, p.Value(e).Decimal(6), ring.FracExpr(f), p.Frac(f).Decimal(6))
			} else if gap.IsZero() == exact.Yes {
				equal++
			}
		})
		if err != nil {
			t.Logf("%v: %v", e, err)
		}
	}
	if equal < trials/2 {
		t.Errorf("only %d of %d pairs were found equal", equal, trials)
	}
}
