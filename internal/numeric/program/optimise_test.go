package program_test

import (
	"math"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/numeric/program"
)

func TestOptimiseSavesOperations(t *testing.T) {
	for _, c := range []struct {
		rate                  string
		operations, divisions int // after fusing
	}{
		{"a x - b x y - x^2", 3, 0},
		{"a + b x + a x^2 + b x^3", 3, 0},
		{"x (1 - x/a)", 2, 0},
		{"x/(1 + a x) + y/(1 + a x)^2", 4, 1},
		{"x/(a + x) + y/(a + x)", 4, 2}, // 1/(a + x) could overflow
		{"sqrt(1 - x/a)", 3, 1},
	} {
		m := modeltest.Parse(t, "param a, b\nx' = "+c.rate+"\ny' = a b")
		inputs := program.InputsOf(m)
		p, err := program.Optimise(inputs, m.RightSides()[:1])
		if err != nil {
			t.Fatal(err)
		}
		operations, divisions := len(p.Code[p.Body:])-len(p.Fusions()), 0
		for _, in := range p.Code[p.Body:] {
			if in.Op == program.Div {
				divisions++
			}
		}
		if operations != c.operations || divisions != c.divisions {
			t.Errorf("%s takes %d operations with %d divisions, want %d with %d", c.rate, operations, divisions, c.operations, c.divisions)
		}
		got := make([]float64, 1)
		p.NewEvaluator([]float64{3, 0.7}).Eval(got, 0, []float64{1.1, 0.4})
		point := map[*expr.Expr]float64{inputs.Params[0]: 3, inputs.Params[1]: 0.7, inputs.States[0]: 1.1, inputs.States[1]: 0.4}
		if want := expr.Evaluator(point)(m.RightSides()[0]); !(math.Abs(got[0]-want) < 1e-14) {
			t.Errorf("%s is %v, want %v", c.rate, got[0], want)
		}
	}
}
