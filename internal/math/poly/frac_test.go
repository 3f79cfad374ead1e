package poly

import (
	"math/big"
	"slices"
	"testing"
)

// frac draws on a few factors, so that cancellation is common.
func (s source) frac() Frac {
	pool := []Poly{x, y, x.Add(y), x.Sub(y), product(x, z).Add(Int(1)), product(z, z).Add(y), Int(-2)}
	pick := func() Poly { return pool[s.IntN(len(pool))] }
	return NewFrac(nil, product(pick(), s.poly(3, s.IntN(2)+1, 1)), product(pick(), pick(), pick()))
}

// wantFrac checks that f is num/den in lowest terms.
func wantFrac(t *testing.T, what string, f Frac, num, den Poly) {
	t.Helper()
	wantPoly(t, what, product(f.Num(), den), product(num, f.Den()))
	wantPoly(t, what+" is reduced", GCD(nil, f.Num(), f.Den()), Int(1))
	wantPoly(t, what+" has its factors", expand(nil, f.DenFactors()), f.Den().PrimitivePart())
	if g := NewFrac(nil, num, den); !f.Equal(g) {
		t.Fatalf("%s: %v differs from %v", what, f, g)
	}
}

func TestFracAgreesWithCrossMultiplication(t *testing.T) {
	s := newSource()
	for range 300 {
		f, g := s.frac(), s.frac()
		a, b, c, d := f.Num(), f.Den(), g.Num(), g.Den()
		wantFrac(t, "Add", f.Add(nil, g), product(a, d).Add(product(b, c)), product(b, d))
		wantFrac(t, "Sub", f.Add(nil, g).Sub(nil, g), a, b)
		wantFrac(t, "Mul", f.Mul(nil, g), product(a, c), product(b, d))
		if !g.IsZero() {
			wantFrac(t, "Quo", f.Quo(nil, g), product(a, d), product(b, c))
			wantFrac(t, "Pow", g.Pow(nil, -2), product(d, d), product(c, c))
		}
		num := product(a.SubstituteFraction(nil, 1, c, d), d.Pow(nil, b.Degree(1)))
		den := product(b.SubstituteFraction(nil, 1, c, d), d.Pow(nil, a.Degree(1)))
		h, ok := f.Substitute(nil, 1, g)
		if ok == den.IsZero() {
			t.Fatalf("%v at %v: got %v", f, g, ok)
		}
		if ok {
			wantFrac(t, "Substitute", h, num, den)
		}
	}
}

func TestFracRefusesAPole(t *testing.T) {
	if _, ok := NewFrac(nil, z, x.Sub(y)).Substitute(nil, 0, FracOf(y)); ok {
		t.Error("substituted into a pole")
	}
}

func TestFracKeepsConstantsAbove(t *testing.T) {
	f := NewFrac(nil, z, x.Scale(big.NewRat(-2, 3)))
	if got := f.String(); got != "(-3/2*x2)/(x0)" || !slices.Equal(f.Vars(), []Var{0, 2}) {
		t.Errorf("got %s in %v", got, f.Vars())
	}
}

func TestFracCancelsPartsOfAFactorLeftWhole(t *testing.T) {
	long, short := x.Pow(nil, 1000).Sub(Int(1)), x.Sub(Int(1))
	f := NewFrac(nil, Int(1), long)
	wantFrac(t, "Mul", f.Mul(nil, FracOf(short)), short, long)
	wantFrac(t, "Add", f.Add(nil, NewFrac(nil, y, short)), short.Add(product(y, long)), product(short, long))
}
