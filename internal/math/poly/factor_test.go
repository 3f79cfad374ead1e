package poly

import (
	"math/big"
	"slices"
	"testing"

	"example.com/ecogen/internal/math/work"
)

func TestGCDFindsPlantedDivisors(t *testing.T) {
	s := newSource()
	for range 600 {
		vars := []int{1, 2, 3, 5, 12}[s.IntN(5)]
		g, a := s.nonconstant(vars, s.IntN(12)+1, 5), s.nonconstant(vars, s.IntN(12)+1, 4)
		b := product(a, s.poly(vars, s.IntN(3), 2)).Add(Int(1)) // coprime to a
		wantPoly(t, "GCD", GCD(nil, product(g, a), product(g, b)), g.PrimitivePart())
	}
}

func TestGCDSurvivesUnluckyPrimes(t *testing.T) {
	prime := Int(int64(firstPrimes()[0]))
	for _, g := range []Poly{Int(1), x.Add(y), product(prime, x, y).Add(Int(1)), Sum(x, y, prime, Int(1))} {
		a := Sum(x, y, Int(2))
		wantPoly(t, "GCD", GCD(nil, product(g, a), product(g, a.Add(prime))), g)
	}
}

func TestSqrt(t *testing.T) {
	s := newSource()
	for range 300 {
		p := s.nonconstant(s.IntN(5)+1, s.IntN(8)+1, 4)
		square := product(p, p)
		if r, ok := square.Sqrt(nil); !ok || r.terms[0].coef.sign() < 0 || !product(r, r).Equal(square) {
			t.Fatalf("root of %v: %v, %v", square, r, ok)
		}
		for _, q := range []Poly{square.Neg(), square.Add(square), square.Add(Int(1)), square.Add(x.Sub(y))} {
			if r, ok := q.Sqrt(nil); ok {
				wantPoly(t, "square of the root", product(r, r), q)
			}
		}
	}
}

// wantFactors checks that Factor recovers the given irreducible factors, and
// that SquareFree groups them by exponent.
func wantFactors(t *testing.T, planted []Factor) {
	t.Helper()
	p := expand(nil, planted).Scale(big.NewRat(-2, 3))
	for i := range planted {
		planted[i].Poly = planted[i].Poly.PrimitivePart()
	}
	planted = gather(planted)
	c, got := p.Factor(nil)
	if !slices.EqualFunc(got, planted, func(a, b Factor) bool { return a.Exp == b.Exp && a.Poly.Equal(b.Poly) }) {
		t.Fatalf("Factor:\n got %v\nwant %v", got, planted)
	}
	wantPoly(t, "product of Factor", expand(nil, got).Scale(c), p)
	c, got = p.SquareFree(nil)
	wantPoly(t, "product of SquareFree", expand(nil, got).Scale(c), p)
	for _, f := range planted {
		if !slices.ContainsFunc(got, func(g Factor) bool { return g.Exp == f.Exp && f.Poly.Divides(nil, g.Poly) }) {
			t.Fatalf("SquareFree: %v lacks %v", got, f)
		}
	}
}

// eisenstein returns a polynomial that is irreducible by Eisenstein's
// criterion at 2, and has no content since its constant term in v is a number.
func (s source) eisenstein(vars int) Poly {
	v, degree := Var(s.IntN(vars)), s.IntN(4)+1
	coefficient := func() Poly {
		p := s.poly(vars, 3, 3).Coefficients(v)[0]
		return Poly{terms: p.terms}.scale(fromInt64(2), one)
	}
	cs := []Poly{Int(int64(4*s.IntN(9) - 14))}
	for range degree - 1 {
		cs = append(cs, coefficient())
	}
	return FromCoefficients(nil, v, append(cs, coefficient().Add(Int(1))))
}

func TestFactorFindsPlantedFactors(t *testing.T) {
	s := newSource()
	for range 250 {
		vars := []int{1, 2, 3, 6}[s.IntN(4)]
		var planted []Factor
		for range s.IntN(3) + 1 {
			planted = append(planted, Factor{s.eisenstein(vars), 1 + s.IntN(6)/5})
		}
		wantFactors(t, append(planted, Factor{x, s.IntN(2)}))
	}
}

func TestFactorSplitsSparseProductsInManyVariables(t *testing.T) {
	// Every variable has degree 3 and occurs in both factors.
	a, b := Int(1), Int(2)
	for v := range Var(15) {
		u, next := Variable(v), Variable((v+1)%15)
		a, b = a.Add(product(u, next)), b.Add(product(u, u, next))
	}
	wantFactors(t, []Factor{{a, 1}, {b, 1}})
}

func TestFactorCyclotomicPolynomials(t *testing.T) {
	for n := 1; n <= 40; n++ {
		divisors := 0
		for d := 1; d <= n; d++ {
			if n%d == 0 {
				divisors++
			}
		}
		for _, base := range []Poly{Int(1), y} {
			p := x.Pow(nil, n).Sub(base.Pow(nil, n))
			_, got := p.Factor(nil)
			wantPoly(t, "product", expand(nil, got), p)
			if len(got) != divisors {
				t.Errorf("%v has %d factors, want %d", p, len(got), divisors)
			}
		}
	}
}

// The minimal polynomial of √2 + √3 + √5 + √7 splits modulo every prime.
func TestFactorSwinnertonDyerPolynomials(t *testing.T) {
	p := x
	for _, n := range []int64{2, 3, 5, 7} {
		p = Resultant(nil, p.Substitute(nil, 0, x.Sub(y)), product(y, y).Sub(Int(n)), 1)
	}
	wantFactors(t, []Factor{{p, 1}, {p.Substitute(nil, 0, x.Add(Int(1))), 1}})
}

// The operations that a prover repeats most must cost about one pass over
// their operands, and must not be free.
func TestCommonCasesAreCheapAndMetered(t *testing.T) {
	s := newSource()
	a, b, small := s.poly(30, 1000, 8), s.poly(30, 1000, 8), product(x, y).Add(z)
	ab, bb := product(a, small), product(b, small)
	for name, run := range map[string]func(*work.Meter){
		"irreducible":  func(w *work.Meter) { a.Factor(w) },
		"small factor": func(w *work.Meter) { ab.Factor(w) },
		"coprime":      func(w *work.Meter) { GCD(w, a, b) },
		"small GCD":    func(w *work.Meter) { GCD(w, ab, bb) },
		"fraction":     func(w *work.Meter) { NewFrac(w, ab, bb) },
	} {
		if err := work.Run(t.Context(), 200*int64(a.Len()), run); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if work.Run(t.Context(), int64(a.Len()), run) == nil {
			t.Errorf("%s cost less than a unit for each term", name)
		}
	}
}
