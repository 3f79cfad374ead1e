package recheck

import (
	"math"
	"math/big"
	"testing"

	"example.com/ecogen/internal/lang/expr"
)

func TestEval(t *testing.T) {
	x, y := expr.Symbol("x"), expr.Symbol("in")
	tiny := expr.Const(big.NewRat(-1, 1e18))
	// A graph of 200 levels whose tree has 2^200 leaves. It tends to cos z = z.
	shared := x
	for range 200 {
		shared = expr.Call("cos", expr.Call("max", shared, expr.Neg(shared)))
	}
	for _, c := range []struct {
		name string
		e    *expr.Expr
		want float64
	}{
		{"a symbol", x, 3},
		{"a constant", expr.Int(-7), -7},
		{"-x^2", expr.Neg(expr.Pow(x, expr.Int(2))), -9},
		{"y^x^y", expr.Pow(y, expr.Pow(x, y)), 512},
		{"x - y - 1", expr.Sub(expr.Sub(x, y), expr.One), 0},
		{"x/y/pi", expr.Div(expr.Div(x, y), expr.Pi), 1.5 / math.Pi},
		{"-1e-18*x", expr.Mul(tiny, x), -3e-18},
		{"min(max(x, y), 5)*y", expr.Mul(expr.Call("min", expr.Call("max", x, y), expr.Int(5)), y), 6},
		{"a let", expr.Add(expr.Let("F", expr.Sqrt(x)), y), math.Sqrt(3) + 2},
		{"a shared graph", shared, 0.7390851332151607},
	} {
		got, err := Eval(c.e, map[*expr.Expr]float64{x: 3, y: 2})
		if err != nil || !(math.Abs(got-c.want) <= 1e-15*math.Abs(c.want)) {
			t.Errorf("%s: got %v, %v; want %v", c.name, got, err, c.want)
		}
	}
}

func TestNoValue(t *testing.T) {
	for _, e := range []*expr.Expr{expr.Symbol("z"), expr.Unknown("count(E)")} {
		if got, err := Eval(e, nil); err == nil {
			t.Errorf("%v = %v, want an error", e, got)
		}
	}
}
