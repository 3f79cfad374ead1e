package algebra_test

import (
	"context"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"example.com/ecogen/internal/dev/exprtest"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

const declarations = "param a, b, c real\nstate x\nx' = a*b*c*x"

// The normal form, its reduction and the signs read off it must agree with
// principal values in floating point, all over the declared domains.
func TestNormalFormKeepsValues(t *testing.T) {
	m := modeltest.Parse(t, declarations)
	a, b, c, x := m.Params[0].Symbol, m.Params[1].Symbol, m.Params[2].Symbol, m.States[0].Symbol
	r := rand.New(rand.NewPCG(1, 2))
	const trials = 4000
	compared := 0
	for range trials {
		e := exprtest.Random(r, 2+r.IntN(3), a, b, c, x, expr.Pi)
		at := map[*expr.Expr]float64{a: 0.2 + 2*r.Float64(), b: 0.2 + 2*r.Float64(), c: 4*r.Float64() - 3, x: 2 * r.Float64()}
		value := exprtest.Evaluator(at)
		want := value(e)
		if cmplx.IsNaN(want) {
			continue
		}
		err := work.Run(context.Background(), 200_000, func(w *work.Meter) {
			ring := algebra.NewRing(m)
			converter := ring.Converter(w, nil)
			f, ok := converter.Frac(e)
			if !ok {
				t.Errorf("%v is %v at %v, but is said to be defined nowhere", e, want, at)
				return
			}
			reduced := ring.Reduce(w, f.Num()).Quo(w, poly.FracOf(f.Den()))
			for _, form := range []*expr.Expr{ring.FracExpr(f), ring.FracExpr(reduced)} {
				if got := value(form); cmplx.Abs(got-want) > 1e-6*cmplx.Abs(want) {
					t.Errorf("%v is %v at %v, but its form %v is %v", e, want, at, form, got)
				} else if !cmplx.IsNaN(got) {
					compared++
				}
			}
			if converter.IsReal(f) && imag(want) != 0 || converter.NonNegative(f) && (imag(want) != 0 || real(want) < 0) {
				t.Errorf("%v is %v at %v, against what its form shows", e, want, at)
			}
			if sign, num := converter.Sign(f.Num()), value(ring.PolyExpr(f.Num())); sign != 0 && !cmplx.IsNaN(num) &&
				(imag(num) != 0 || real(num)*float64(sign) <= 0) {
				t.Errorf("the numerator of %v is %v at %v, but has the sign %d", e, num, at, sign)
			}
		})
		if err != nil {
			t.Logf("%v: %v", e, err)
		}
	}
	if compared < trials {
		t.Errorf("only %d comparisons in %d trials", compared, trials)
	}
}

func TestIdentities(t *testing.T) {
	m := modeltest.Parse(t, declarations)
	for text, want := range map[string]bool{
		"exp(a + c) - exp(a)*exp(c)":            true,
		"exp(-log(2)) - 1/2":                    true,
		"sqrt(4*a^2*c) - 2*a*sqrt(c)":           true,
		"log(a*b^2/6) - log(a/2) - log(b*b/3)":  true,
		"(a*b)^c - a^c*b^c":                     true,
		"a^(c + 1) - a*exp(c*log(a))":           true,
		"sin(2*c) - 2*sin(c)*cos(c)":            true,
		"sin(c)^2 + cos(c)^2 - 1":               true,
		"cos(c + pi) + cos(c)":                  true,
		"cosh(c)^2 - sinh(c)^2 - 1":             true,
		"(1 + sqrt(c))^2 - 1 - c - 2*sqrt(c)":   true,
		"abs(-a - x) - a - x":                   true,
		"max(a, a + b) - a - b":                 true,
		"sqrt(c^2) - c":                         false,
		"sqrt(c*(c - 1)) - sqrt(c)*sqrt(c - 1)": false,
		"sqrt(1/c) - 1/sqrt(c)":                 false,
		"log(c^2) - 2*log(c)":                   false,
		"sign(x) - 1":                           false,
		"(c^2)^a - c^(2*a)":                     false,
	} {
		e, err := m.Term(text)
		if err != nil {
			t.Fatal(err)
		}
		ring := algebra.NewRing(m)
		f, ok := ring.Converter(nil, nil).Frac(e)
		if got := ring.Reduce(nil, f.Num()).IsZero(); !ok || got != want {
			t.Errorf("%s: defined %v, zero %v; want zero %v", text, ok, got, want)
		}
	}
}
