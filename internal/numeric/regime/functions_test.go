package regime

import (
	"math"
	"math/rand/v2"
	"testing"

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
		"sinh": {functions["sinh"], interval.Float.Sinh}, "cosh": {functions["cosh"], interval.Float.Cosh},
		"tanh": {functions["tanh"], interval.Float.Tanh},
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
