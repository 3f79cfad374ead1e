package generated

import (
	"math"
	"slices"
	"testing"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/claims/recheck"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
)

// A contest is one model at one point, ready to be computed in three ways.
type contest struct {
	generated, evaluator analysis.System
	govaluate            *recheck.Compiled
	state, inputs        []float64
}

func newContest(t testing.TB, g Model) contest {
	m := modeltest.Bundled(t, g.Name)
	n := len(g.States)
	inputs := make([]float64, n+len(g.Params)+1) // the last is the time, 0
	for i := range len(inputs) - 1 {
		inputs[i] = 0.3 + 1/float64(i+2)
	}
	params := inputs[n : len(inputs)-1]
	field, err := program.CompileField(m)
	if err != nil {
		t.Fatal(err)
	}
	return contest{g.New(params), field.NewSystem(params), interpret(t, m), inputs[:n], inputs}
}

func interpret(t testing.TB, m *model.Model) *recheck.Compiled {
	inputs := append(slices.Concat(m.StateSymbols(), m.ParamSymbols()), m.Time)
	c, err := recheck.Compile(inputs, slices.Concat(m.RightSides(), slices.Concat(m.Jacobian()...))...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestModelsAgreeWithGovaluate(t *testing.T) {
	for _, g := range Models() {
		c, n := newContest(t, g), len(g.States)
		got, want := make([]float64, n+n*n), make([]float64, n+n*n)
		if err := c.govaluate.Eval(want, c.inputs); err != nil {
			t.Fatal(err)
		}
		for _, system := range []analysis.System{c.generated, c.evaluator} {
			system.RHSJacobian(got[:n], got[n:], 0, c.state)
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-13*(1+math.Abs(b)) }) {
				t.Errorf("%s by %T:\n got %v\nwant %v", g.Name, system, got, want)
			}
		}
	}
}

func BenchmarkRHSJacobian(b *testing.B) {
	for _, g := range Models() {
		c, n := newContest(b, g), len(g.States)
		out := make([]float64, n+n*n)
		through := func(system analysis.System) func(*testing.B) {
			return func(b *testing.B) {
				for b.Loop() {
					system.RHSJacobian(out[:n], out[n:], 0, c.state)
				}
			}
		}
		b.Run(g.Name+"/generated", through(c.generated))
		b.Run(g.Name+"/evaluator", through(c.evaluator))
		b.Run(g.Name+"/govaluate", func(b *testing.B) {
			for b.Loop() {
				if err := c.govaluate.Eval(out, c.inputs); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
