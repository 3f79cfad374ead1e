package exact_test

import (
	"context"
	"errors"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"example.com/ecogen/internal/dev/exprtest"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
)

// A fixture is the point a = 2, z = 0, n = -3, tau = log 2, x⁵ = x + 1,
// y = sqrt(x) and q = x·exp(-y), with no value for free. It breaks the declared
// signs of z and n on purpose.
type fixture struct {
	t    testing.TB
	m    *model.Model
	ring *algebra.Ring
	*exact.Point
}

func newFixture(t testing.TB) fixture {
	f := fixture{t: t, m: modeltest.Parse(t, "param a, z, n, tau, q, free\nx' = a*z*n\ny' = tau*q*free")}
	f.ring = algebra.NewRing(f.m)
	at := algebraic.Point{}.With(0, big.NewRat(2, 1)).With(1, new(big.Rat)).With(2, big.NewRat(-3, 1))
	for i, text := range []string{"x^5 - x - 1", "y^2 - x"} {
		roots, _ := at.Extend(nil, f.ring.State(i), f.frac(text).Num())
		at = roots[len(roots)-1]
	}
	f.Point = exact.New(nil, f.ring, at, map[poly.Var]poly.Frac{3: f.frac("log(2)"), 4: f.frac("x*exp(-y)")})
	return f
}

func (f fixture) term(text string) *expr.Expr {
	f.t.Helper()
	e, err := f.m.Term(text)
	if err != nil {
		f.t.Fatal(err)
	}
	return e
}

func (f fixture) frac(text string) poly.Frac {
	value, _ := f.ring.Converter(nil, nil).Frac(f.term(text))
	return value
}

func (f fixture) eval(text string) exact.Value { return f.Value(f.term(text)) }

func TestSigns(t *testing.T) {
	f := newFixture(t)
	for text, want := range map[string]int{
		"sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)":           0,
		"sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3) + 1e-1000": 1,
		"(7 + 5*sqrt(a))^(1/3) - 1 - sqrt(2)":               0,
		"x^5 - x - 1 - 1e-40":                               -1,
		"y^10 - x - 1":                                      0,
		"sqrt(x) - y":                                       0,
		"1/x - x^4 + 1":                                     0,
		"1/(x^5 - x - 1 - 1e-300)":                          -1,
		"sqrt(n^2) + n":                                     0,
		"sqrt((1 - x)^2) + 1 - x":                           0,
		"sqrt(n)*sqrt(n - 9) + 6":                           0,
		"(1 + sqrt(n))^3 + 8":                               0,
		"sqrt(3 + 4*sqrt(-1)) - 2 - sqrt(-1)":               0,
		"sqrt(-3 - 4*sqrt(-1)) - 1 + 2*sqrt(-1)":            0,
		"abs(1 + sqrt(n)) - a":                              0,
		"exp(pi*sqrt(-1)) + 1":                              0,
		"exp(-tau) - 1/2":                                   0,
		"exp(-a*tau) - 1/4 - 1e-400":                        -1,
		"q*exp(y) - y^2":                                    0,
		"log(q) - log(x) + y":                               0,
		"exp(sqrt(2)*sqrt(8)) - exp(4)":                     0,
		"exp(x)*(sqrt(2)*sqrt(3) - sqrt(6))":                0,
		"sin(x)^2 + cos(x)^2 - 1":                           0,
		"a^x*a^y - 2^(x + y)":                               0,
		"log10(500*a) + n":                                  0,
		"sign(x^5 - x - 1)":                                 0,
		"max(y^2, x) - min(x, 3)":                           0,
		"exp(1/a)*exp(1/n) - exp(1/6)":                      0,
		"exp(1/a)*exp(1/n) - exp(1/6 + 1e-90)":              -1,
		"a^0.37*2^0.11 - 4^0.24":                            0,
		"z^z - 1":                                           0,
		"z^x":                                               0,
		"n^exp(tau) - 9":                                    0,
		"a^(a^26) - 1":                                      1,
		"exp(-1e9*a)":                                       1,
	} {
		if got, certain := f.eval(text).Sign(); got != want || !certain {
			t.Errorf("sign of %s = %d (certain: %v), want %d", text, got, certain, want)
		}
	}
}

func TestDomains(t *testing.T) {
	f := newFixture(t)
	const hardZero = "(sin(pi/6) - 1/2)"
	for text, want := range map[string][3]exact.Truth{ // defined, real, zero
		"1/z":                   {exact.No, exact.No, exact.Unknown},
		"z/(y^2 - x)":           {exact.No, exact.No, exact.Unknown},
		"log(z)":                {exact.No, exact.No, exact.Unknown},
		"z^(-x)":                {exact.No, exact.No, exact.Unknown},
		"z^(-1/2)":              {exact.No, exact.No, exact.Unknown},
		"tan(pi/a)":             {exact.No, exact.No, exact.Unknown},
		"free + 1/z":            {exact.No, exact.No, exact.Unknown},
		"sqrt(1 - x)":           {exact.Yes, exact.No, exact.No},
		"sqrt(y^2 - x)":         {exact.Yes, exact.Yes, exact.Yes},
		hardZero:                {exact.Yes, exact.Yes, exact.Unknown},
		"1 + sqrt" + hardZero:   {exact.Yes, exact.Unknown, exact.No},
		"1 + abs" + hardZero:    {exact.Yes, exact.Yes, exact.No},
		"1/" + hardZero:         {},
		"z*free":                {},
		"log(n)":                {},
		"n^(1/3)":               {},
		"max(sqrt(n), sqrt(a))": {},
	} {
		v := f.eval(text)
		if got := [3]exact.Truth{v.Defined(), v.IsReal(), v.IsZero()}; got != want {
			t.Errorf("%s: defined, real, zero = %v, want %v", text, got, want)
		}
	}
}

func TestDecimal(t *testing.T) {
	f := newFixture(t)
	for _, c := range []struct {
		text   string
		digits int
		want   string
	}{
		{"x", 12, "1.16730397826"},
		{"tau", 20, "0.69314718055994530942"},
		{"a/3", 3, "0.667"},
		{"-1/8", 2, "-0.13"},
		{"exp(-3*tau)", 2, "0.13"},
		{"exp(-3*tau) - 1e-100", 2, "0.12"},
		{"1 - sqrt(n)", 4, "1 - 1.732i"},
		{"x^5 - x - 1 + 1e-70", 4, "1e-70"},
		{"sin(pi/6) - 1/2", 4, "0"},
		{"1/z", 4, "undefined"},
	} {
		if got := f.eval(c.text).Decimal(c.digits); got != c.want {
			t.Errorf("%s to %d digits = %s, want %s", c.text, c.digits, got, c.want)
		}
	}
}

func TestRat(t *testing.T) {
	f := newFixture(t)
	for text, want := range map[string]*big.Rat{
		"n/a": big.NewRat(-3, 2), "exp(-tau)": big.NewRat(1, 2), "(x - x^5)*22/7": big.NewRat(-22, 7),
		"x": nil, "x^5 - x + 1e-90*y": nil, "sqrt(n)": nil, "sin(pi/6)": nil,
	} {
		if got, ok := f.eval(text).Rat(); ok != (want != nil) || ok && got.Cmp(want) != 0 {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func TestSmooth(t *testing.T) {
	f := newFixture(t)
	for text, want := range map[string]exact.Truth{
		"abs(n) + max(x, y)": exact.Yes, "a + exp(abs(z))": exact.No, "min(x, y^2)": exact.No, "sign(free)": exact.Unknown,
	} {
		if got := f.Smooth(f.term(text)); got != want {
			t.Errorf("Smooth(%s) = %v, want %v", text, got, want)
		}
	}
}

func TestAssignedKernel(t *testing.T) {
	f := newFixture(t)
	root := f.frac("sqrt(free)")
	p := exact.New(nil, f.ring, algebraic.Point{}.With(root.Vars()[0], big.NewRat(3, 1)), nil)
	if got := p.Frac(root).Decimal(5); got != "3" {
		t.Errorf("the root is %s, want the 3 that the point assigns", got)
	}
}

func TestEnclosed(t *testing.T) {
	f := newFixture(t)
	f.Point = exact.Enclosed(nil, f.ring, map[poly.Var]poly.Frac{4: f.frac("exp(-x)")}, func(bits uint) map[poly.Var]interval.Big {
		if bits > 400 {
			return nil
		}
		two := interval.BigFromInt(big.NewInt(2), bits)
		return map[poly.Var]interval.Big{f.ring.State(0): two.Sqrt(), f.ring.State(1): two}
	})
	for text, want := range map[string]exact.Truth{
		"y^2 - 4": exact.Yes, "q*exp(x) - 1": exact.Yes, "(x + y)^2 - x^2 - 4*x - 4": exact.Yes,
		"x^2 - 2 + 1e-80": exact.No, "x^2 - 2": exact.Unknown,
	} {
		if got := f.eval(text).IsZero(); got != want {
			t.Errorf("%s is zero: %v, want %v", text, got, want)
		}
	}
	if x, ok := f.Enclose(f.term("x^2"), 200); !ok || x.Accuracy() < 200 || !x.Float().Contains(2) {
		t.Errorf("x² is enclosed by %v, %v", x, ok)
	}
}

func TestMetered(t *testing.T) {
	f := newFixture(t)
	e := f.term("(x + y)^9 - sqrt((x + y)^18)")
	for limit, want := range map[int64]error{300: work.ErrExhausted, 1e8: nil} {
		err := work.Run(context.Background(), limit, func(w *work.Meter) {
			if got := f.Metered(w).Value(e).IsZero(); got != exact.Yes {
				t.Errorf("zero: %v", got)
			}
		})
		if !errors.Is(err, want) {
			t.Errorf("with %d units: %v, want %v", limit, err, want)
		}
	}
}

// Values must agree with floats, and so must the field's normal forms: adding
// and removing a huge number hides the value from the cheap intervals.
func TestAgainstFloats(t *testing.T) {
	f := newFixture(t)
	floats := map[*expr.Expr]float64{}
	var leaves []*expr.Expr
	for _, name := range []string{"a", "n", "tau", "q", "x", "y"} {
		leaves = append(leaves, f.term(name))
		floats[f.term(name)] = real(f.eval(name).Complex())
	}
	reference := exprtest.Evaluator(floats)
	r := rand.New(rand.NewPCG(3, 4))
	const trials = 1000
	compared := 0
	for range trials {
		e := exprtest.Random(r, 1+r.IntN(4), leaves...)
		want := reference(e)
		if cmplx.IsNaN(want) {
			continue
		}
		v := f.Value(e)
		if v.Defined() == exact.Unknown {
			continue
		}
		compared++
		if got := v.Complex(); !(cmplx.Abs(got-want) < 1e-7*cmplx.Abs(want)) {
			t.Errorf("%v = %v, want %v", e, got, want)
		}
		huge := f.eval("1e70*x")
		re := v.RealPart()
		sign, certain := re.Add(huge).Sub(huge).Sign()
		if plain, _ := re.Sign(); certain && sign != plain {
			t.Errorf("%v has the sign %d by its normal form, and %d by intervals", e, sign, plain)
		}
	}
	if compared < trials/2 {
		t.Errorf("only %d comparisons in %d trials", compared, trials)
	}
}

func BenchmarkRationalPoint(b *testing.B) {
	m := modeltest.Bundled(b, "competition")
	ring, jacobian := algebra.NewRing(m), m.Jacobian()
	var at algebraic.Point
	for v := range ring.Len() {
		at = at.With(poly.Var(v), big.NewRat(int64(v+2), int64(3+v%5)))
	}
	for b.Loop() {
		p := exact.New(nil, ring, at, nil)
		for _, row := range jacobian {
			for _, e := range row {
				p.Value(e).Sign()
			}
		}
	}
}
