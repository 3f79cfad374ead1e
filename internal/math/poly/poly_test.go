package poly

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/ecogen/internal/math/work"
)

var x, y, z = Variable(0), Variable(1), Variable(2)

// A source makes random values from a fixed seed.
type source struct{ *rand.Rand }

func newSource() source { return source{rand.New(rand.NewPCG(3, 4))} }

// rat is mostly a small integer, but also a fraction, a value at the edge of
// a word, or a multiple of the first prime.
func (s source) rat() *big.Rat {
	r := big.NewRat(int64(s.IntN(9)+1)*int64(1-2*s.IntN(2)), 1)
	switch s.IntN(24) {
	case 0, 1:
		r.Quo(r, big.NewRat(int64(s.IntN(12)+1), 1))
	case 2:
		r.SetInt64([]int64{math.MaxInt64, math.MinInt64, -math.MaxInt64, 1 << 32, 1 << 62}[s.IntN(5)])
	case 3:
		r.Mul(r, new(big.Rat).SetUint64(firstPrimes()[0]))
	}
	return r
}

func (s source) poly(vars, terms, degree int) Poly {
	ts := make([]Term, terms)
	for i := range ts {
		ts[i].Coef = s.rat()
		for range s.IntN(degree + 1) {
			ts[i].Powers = append(ts[i].Powers, Power{Var(s.IntN(vars)), 1})
		}
	}
	return FromTerms(ts)
}

func (s source) nonconstant(vars, terms, degree int) Poly {
	for {
		if p := s.poly(vars, terms, degree); !p.IsConstant() {
			return p
		}
	}
}

type point []*big.Rat

func (s source) point(vars int) point {
	at := make(point, vars)
	for i := range at {
		at[i] = big.NewRat(int64(s.IntN(2001)-1000), int64(s.IntN(5)+1))
	}
	return at
}

func (at point) get(v Var) *big.Rat { return at[v] }

// value evaluates p with math/big alone.
func (at point) value(p Poly) *big.Rat {
	sum := new(big.Rat)
	for _, t := range p.Terms() {
		for _, f := range t.Powers {
			for range f.Exp {
				t.Coef.Mul(t.Coef, at[f.Var])
			}
		}
		sum.Add(sum, t.Coef)
	}
	return sum
}

func product(ps ...Poly) Poly {
	r := Int(1)
	for _, p := range ps {
		r = r.Mul(nil, p)
	}
	return r
}

func wantPoly(t *testing.T, what string, got, want Poly) {
	t.Helper()
	if !got.Equal(want) || got.Key() != want.Key() {
		t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
	}
}

func wantValue(t *testing.T, what string, at point, p Poly, want *big.Rat) {
	t.Helper()
	wantPoly(t, what+" is canonical", p, FromTerms(p.Terms()))
	if got := at.value(p); got.Cmp(want) != 0 {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func TestArithmeticAgreesWithEvaluation(t *testing.T) {
	s := newSource()
	for range 400 {
		vars := []int{1, 3, 10, 40, 300}[s.IntN(5)]
		p, q, at, c := s.poly(vars, s.IntN(30), 6), s.poly(vars, s.IntN(30), 6), s.point(vars), s.rat()
		a, b, pq := at.value(p), at.value(q), p.Mul(nil, q)
		wantValue(t, "Add", at, p.Add(q), new(big.Rat).Add(a, b))
		wantValue(t, "Sub", at, p.Sub(q), new(big.Rat).Sub(a, b))
		wantValue(t, "Scale", at, p.Scale(c), new(big.Rat).Mul(a, c))
		wantValue(t, "Mul", at, pq, new(big.Rat).Mul(a, b))
		wantValue(t, "Eval", at, Const(p.Eval(nil, at.get)), a)
		wantValue(t, "Partial", at, p.Partial(nil, func(v Var) *big.Rat { return []*big.Rat{nil, at[v]}[v%2] }), a)
		wantPoly(t, "Leibniz", pq.Derivative(0), product(p.Derivative(0), q).Add(product(p, q.Derivative(0))))
		if Compare(p, q) != -Compare(q, p) || (p.Key() == q.Key()) != p.Equal(q) {
			t.Fatalf("Compare and Key disagree on %v and %v", p, q)
		}
		got, ok := pq.Quo(nil, q)
		if ok == q.IsZero() || ok && !got.Equal(p) {
			t.Fatalf("(%v)/(%v) = %v, %v", pq, q, got, ok)
		}
		if _, ok := pq.Add(Int(1)).Quo(nil, q); ok && !q.IsConstant() {
			t.Fatalf("%v divides 1", q)
		}
	}
}

func TestDecompositionsRecompose(t *testing.T) {
	s := newSource()
	for range 300 {
		p, v := s.poly(4, s.IntN(8), 5).Mul(nil, s.poly(4, 1, 2)), Var(s.IntN(5))
		wantPoly(t, "Coefficients", FromCoefficients(nil, v, p.Coefficients(v)), p)
		if d := p.Degree(v); len(p.Coefficients(v)) != d+1 || p.Has(v) != (d > 0) || p.Has(v) != slices.Contains(p.Vars(), v) {
			t.Fatalf("degree of %v in x%d", p, v)
		}
		c, q := p.Primitive()
		wantPoly(t, "Primitive", q.Scale(c), p)
		plus, minus := p.SplitSigns()
		wantPoly(t, "SplitSigns", plus.Sub(minus), p)
		if np, nm := p.Signs(); np != plus.Len() || nm != minus.Len() {
			t.Fatalf("signs of %v: %d, %d", p, np, nm)
		}
		m, rest := p.MonomialContent()
		wantPoly(t, "MonomialContent", product(rest, FromTerms([]Term{{big.NewRat(1, 1), m}})), p)
		wantPoly(t, "Rename", p.Rename(func(u Var) Var { return min(u, 2) }), p.Substitute(nil, 3, z))
		wantPoly(t, "Pow", p.Pow(nil, 3), product(p, p, p))
	}
}

func TestSubstituteFraction(t *testing.T) {
	s := newSource()
	for range 200 {
		p, num, den, at := s.poly(3, 6, 6), s.poly(3, 3, 2), s.nonconstant(3, 3, 2), s.point(3)
		moved := slices.Clone(at)
		moved[1] = new(big.Rat).Quo(at.value(num), at.value(den))
		want := new(big.Rat).Mul(moved.value(p), at.value(den.Pow(nil, p.Degree(1))))
		wantValue(t, "SubstituteFraction", at, p.SubstituteFraction(nil, 1, num, den), want)
	}
}

func TestString(t *testing.T) {
	p := Sum(product(x, x, y).Scale(big.NewRat(-3, 2)), z.Neg(), Int(1))
	if got, want := p.String(), "-3/2*x0^2*x1 - x2 + 1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestManyVariablesAndHighDegrees(t *testing.T) {
	var sum Poly
	for v := range Var(3000) {
		sum = sum.Add(Variable(v))
	}
	wantPoly(t, "GCD", GCD(nil, product(sum, x.Add(y)), product(sum, x.Sub(z))), sum)
	wantFactors(t, []Factor{{sum, 1}, {x.Add(y), 1}})
	minusOne := func(n int) Poly { return x.Pow(nil, n).Sub(Int(1)) }
	wantPoly(t, "GCD", GCD(nil, minusOne(10000), minusOne(7500)), minusOne(2500))
	if q, _ := minusOne(10000).Quo(nil, minusOne(1)); q.Len() != 10000 {
		t.Errorf("the geometric series has %d terms", q.Len())
	}
}

func TestBlowUpsEndInAnError(t *testing.T) {
	for name, f := range map[string]func(*work.Meter){
		"terms":       func(w *work.Meter) { Sum(x, y, z, Int(1)).Pow(w, 10000) },
		"exponent":    func(w *work.Meter) { x.Pow(w, maxExp).Mul(w, x) },
		"coefficient": func(w *work.Meter) { Int(3).Pow(w, 1<<40) },
		"value":       func(w *work.Meter) { x.Pow(w, maxExp).Eval(w, point{big.NewRat(1<<60, 7)}.get) },
		"denominator": func(w *work.Meter) { FracOf(Sum(x, y, z)).Pow(w, -10000) },
		"least power": func(w *work.Meter) { FracOf(x).Pow(w, math.MinInt) },
	} {
		if err := work.Run(t.Context(), 1e6, f); !errors.Is(err, work.ErrExhausted) {
			t.Errorf("%s: got %v, want ErrExhausted", name, err)
		}
	}
}
