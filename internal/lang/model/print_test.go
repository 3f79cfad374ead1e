package model_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/ecogen/internal/lang/expr"
)

func TestExpressionsPrintAsPeopleWriteThem(t *testing.T) {
	m := parse(t, "param a, b, K\nlet F = a x\nx' = 1")
	for _, text := range []string{
		"a*x*(1 - x/K) - F", "-a*x/(b*(1 + x)^2)", "1/sqrt(x)", "x^(3/2)", "x^(-a)", "2*x/3", "0.035*x", "3*x/16",
		"1e-9*x", "(-2)^x", "(x^a)^b", "-(a + b)", "a - (b + x)", "exp(-a*x)", "x'^2 + jacobian[1, 1]",
		"piecewise(a, t >= 2, 0)", "piecewise(a, t > 2 and x <= K, 0)", "piecewise(1, x = K, 2)", "piecewise(a, t < 1, b, t < 2, x)",
	} {
		e, err := m.Term(text)
		if err != nil {
			t.Fatal(err)
		}
		same(t, text, e, text)
	}
}

func randomExpr(random *rand.Rand, depth int) *expr.Expr {
	if depth == 0 {
		if random.IntN(3) == 0 {
			return expr.Const(big.NewRat([]int64{-7, -1, 1, 2, 3}[random.IntN(5)], []int64{1, 1, 2, 3, 40}[random.IntN(5)]))
		}
		return []*expr.Expr{expr.Symbol("a"), expr.Symbol("e"), expr.Symbol("x"), expr.Pi}[random.IntN(4)]
	}
	a, b := randomExpr(random, depth-1), randomExpr(random, random.IntN(depth))
	switch kind := random.IntN(11); {
	case kind == 0:
		return expr.Add(a, b)
	case kind == 1:
		return expr.Sub(a, b)
	case kind == 2 && b != expr.Zero:
		return expr.Div(a, b)
	case kind == 3 && a != expr.Zero:
		return expr.Pow(a, randomExpr(random, 0))
	case kind == 4:
		return expr.Call("min", a, expr.Call("sin", b))
	case kind == 5:
		return expr.Sqrt(a)
	case kind == 6:
		return expr.Call("atan2", expr.Call("floor", a), b)
	case kind == 7:
		return expr.Piecewise(a, b, randomExpr(random, depth-1))
	case kind == 8:
		inner := expr.Piecewise(expr.Call("abs", randomExpr(random, 1)), expr.One, b)
		return expr.Piecewise(a, []*expr.Expr{b, expr.One}[random.IntN(2)], inner)
	}
	return expr.Mul(a, b)
}

func TestPrintedExpressionsParseBack(t *testing.T) {
	m := parse(t, "param a, e\nx' = 1")
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		e := randomExpr(random, 1+random.IntN(4))
		if back, err := m.Term(e.String()); err != nil || back.Canonical() != e.Canonical() {
			t.Errorf("%s reads back as %v, %v", e, back, err)
		}
	}
}
