package regime

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
)

func TestQuickFunctionsEncloseTheirRange(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	exponent := ball{mid: -2.7}
	for name, c := range map[string]struct {
		quick function
		sure  func(interval.Float) interval.Float
	}{
		"exp": {exp, interval.Float.Exp}, "log": {log, interval.Float.Log}, "sqrt": {sqrt, interval.Float.Sqrt},
		"sinh": {own["sinh"], interval.Float.Sinh}, "cosh": {own["cosh"], interval.Float.Cosh},
		"tanh": {own["tanh"], interval.Float.Tanh},
		"pow":  {pow, func(x interval.Float) interval.Float { return x.Pow(interval.Exact(exponent.mid)) }},
	} {
		for range 500 {
			a := ball{mid: math.Pow(10, 8*random.Float64()-6)}
			a.radius = min(a.mid, 1) * narrow * math.Pow(10, -16*random.Float64())
			got := c.quick(a, exponent)
			for _, x := range []float64{a.mid - 0.999*a.radius, a.mid + 0.999*a.radius} {
				want := c.sure(interval.Exact(x))
				if math.Abs(x-a.mid) <= a.radius && !(got.mid-got.radius <= want.Hi && want.Lo <= got.mid+got.radius) {
					t.Fatalf("%s of %v is %v, which misses %v", name, a, got, want)
				}
			}
		}
	}
}

func TestTapeAgreesWithEveryFunctionOfTheTable(t *testing.T) {
	inputs := []*expr.Expr{expr.Symbol("x"), expr.Symbol("y")}
	for _, f := range builtin.Table {
		code := newTape(inputs)
		code.section()
		out := code.output(expr.Call(f.Name, inputs[:f.Arity()]...))
		enclosed := false
		for _, x := range []float64{-0.375, 0.625, 1.5, 3} {
			m := machine{code: code.code, memory: slices.Clone(code.memory)}
			m.memory[0], m.memory[1] = ball{mid: x}, ball{mid: 0.875}
			got, want := m.value(out), f.Float(x, 0.875)
			enclosed = enclosed || got.finite()
			if got.finite() && !(math.Abs(got.mid-want) <= 1e-12 && got.radius <= 1e-12) {
				t.Errorf("%s of %v is %v, want %v", f.Name, x, got, want)
			}
		}
		if !enclosed {
			t.Errorf("%s has no enclosure", f.Name)
		}
	}
}
