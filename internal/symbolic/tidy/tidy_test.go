package tidy

import (
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/symbolic/algebra"
)

const declarations = `
param r, K, a, h, e, m, psi, vartheta, beta, gamma, mu, tau
let F = a x/(1 + a h x)
let R = beta/(gamma + mu)
let N = x + y + z
let Q = r/(x - y)
x' = 0
y' = 0
z' = 0
`

func frac(t *testing.T, m *model.Model, ring *algebra.Ring, text string) poly.Frac {
	t.Helper()
	e, err := m.Term(text)
	if err != nil {
		t.Fatal(err)
	}
	f, _ := ring.Converter(nil, nil).Frac(e)
	return f
}

func TestExpr(t *testing.T) {
	m := modeltest.Parse(t, declarations)
	ring := algebra.NewRing(m)
	tidier := New(nil, ring, m)
	for _, want := range []string{
		"0", "-1", "1 - psi/vartheta", "K*(r - h)/r", "K*(h - r)/r", "-h - m", "-r*x/K",
		"e*F - m", "1/R", "mu*(R - 1)/beta", "beta*x*y/N", "m/(a*(e - h*m))",
		"(a - h)^2 + 4*K*m", "(r + K)*(a + h) - e*m", "beta*exp(-mu*tau)", "sqrt(m/(e - h*m))",
		"r - 2*r*x/K - a*y/(1 + a*h*x)^2", "r*exp(-(a + h)^2/K)",
	} {
		if got := tidier.Expr(frac(t, m, ring, want)).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestLetsKeepTheDomain(t *testing.T) {
	m := modeltest.Parse(t, declarations)
	ring := algebra.NewRing(m)
	// 1/Q is shorter, but undefined at x = y.
	if got := New(nil, ring, m).Expr(frac(t, m, ring, "(x - y)/r")).String(); got != "(x - y)/r" {
		t.Errorf("got %s", got)
	}
}

func TestSimplifyTakesTheSignOutOfADenominator(t *testing.T) {
	m := modeltest.Parse(t, declarations)
	e, err := m.Term("(e - h)/(-a - e/F)")
	if err != nil {
		t.Fatal(err)
	}
	if got := New(nil, algebra.NewRing(m), m).Simplify(e).String(); got != "-(e - h)/(a + e/F)" {
		t.Errorf("got %s", got)
	}
}

func TestUsing(t *testing.T) {
	m := modeltest.Parse(t, declarations)
	ring := algebra.NewRing(m)
	tidier := New(nil, ring, m).Using(func(let *expr.Expr) bool { return let.Name() != "R" })
	if got := tidier.Expr(frac(t, m, ring, "R N")).String(); got != "beta*N/(gamma + mu)" {
		t.Errorf("got %s", got)
	}
}

func TestRandomFunctionsKeepTheirValue(t *testing.T) {
	m := modeltest.Parse(t, declarations)
	ring := algebra.NewRing(m)
	tidier := New(nil, ring, m)
	leaves := append(m.ParamSymbols(), m.StateSymbols()...)
	leaves = append(leaves, expr.One, expr.Int(2), m.Lets[0].Value, m.Lets[1].Value, m.Lets[2].Value)
	rng := rand.New(rand.NewPCG(1, 2))
	var random func(depth int) *expr.Expr
	random = func(depth int) *expr.Expr {
		if depth == 0 {
			return leaves[rng.IntN(len(leaves))]
		}
		a, b := random(depth-1), random(rng.IntN(depth))
		return []*expr.Expr{expr.Add(a, b), expr.Sub(a, b), expr.Mul(a, b), expr.Div(a, b)}[rng.IntN(4)]
	}
	for range 200 {
		e := random(3)
		f, ok := ring.Converter(nil, nil).Frac(e)
		if !ok {
			continue
		}
		short := tidier.Expr(f)
		if text := short.String(); strings.Contains(text, "/(-") || strings.Contains(text, "/-") {
			t.Errorf("a denominator of %s opens with a minus sign", text)
		}
		if back := frac(t, m, ring, short.String()); !back.Equal(f) {
			t.Errorf("%s became %s", e, short)
		}
	}
}
