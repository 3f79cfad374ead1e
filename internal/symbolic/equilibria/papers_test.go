package equilibria

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/stability"
)

func choose(t testing.TB, name, scenario string, sets ...string) (*model.Model, *model.Setting) {
	t.Helper()
	m, err := load.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	setting, err := m.Choose(scenario, sets)
	if err != nil {
		t.Fatal(err)
	}
	return m, setting
}

func eachScenario(t testing.TB, f func(name string, m *model.Model, setting *model.Setting)) {
	for _, name := range load.Papers() {
		m, err := load.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range m.Scenarios {
			_, setting := choose(t, name, s.Name)
			f(name+"/"+s.Name, m, setting)
		}
	}
}

// The values were computed apart from this program, in 60-digit arithmetic.
func TestReferenceValues(t *testing.T) {
	for _, c := range []struct {
		model, scenario string
		sets            []string
		name            string
		state           []float64
		verdict         stability.Verdict
		leading         complex128 // to within tolerance; 0 if not on record
		tolerance       float64
	}{
		{"harvest", "sim4", nil, "E3", []float64{0.686875, 1.979315476, 0}, stability.Unstable, 0.9786012, 1e-7},
		{"harvest", "sim4", nil, "E4", []float64{0.9633408072, 1.421995516, 0.589793722}, stability.Stable, 0, 0},
		{"refuge", "table4", nil, "E2", []float64{0.7618358728, 0.8164965809, 0.311515727}, stability.Stable, -0.000637, 1e-6},
		{"refuge", "table5", nil, "E1", []float64{0.8, 4.705882353, 0}, stability.Stable, 0, 0},
		{"competition", "base", []string{"vartheta=2"}, "E8", []float64{0.1654066967, 0.2270302041, 0.3433857082, 0.08090834479}, stability.Stable, 0, 0},
		{"fear", "table9", nil, "E3", []float64{98.66541428, 0, 4.553788352}, stability.Stable, 0, 0},
		{"fear", "table10", nil, "E4", []float64{11.74086933, 8.320562609, 6.101035477}, stability.Stable, -0.02853468 + 0.3979988i, 1e-7},
	} {
		m, setting := choose(t, c.model, c.scenario, c.sets...)
		r, err := Analyze(context.Background(), m, setting, Options{})
		if err != nil {
			t.Fatal(err)
		}
		i := slices.IndexFunc(r.Equilibria, func(e *Equilibrium) bool {
			return slices.EqualFunc(e.State, c.state, func(a, b float64) bool { return math.Abs(a-b) <= 5e-10*b })
		})
		if i < 0 {
			t.Errorf("%s %s: %v is not among %s", c.model, c.scenario, c.state, outline(r))
			continue
		}
		e := r.Equilibria[i]
		if s := e.Stability; e.Name() != c.name || s.Verdict != c.verdict || c.leading != 0 && cmplx.Abs(s.Eigenvalues[0]-c.leading) > c.tolerance {
			t.Errorf("%s %s: got %s, %s with %v; want %s, %s with %v", c.model, c.scenario, e.Name(), s.Verdict, s.Eigenvalues, c.name, c.verdict, c.leading)
		}
	}
}

func TestPapersAreComplete(t *testing.T) {
	eachScenario(t, func(name string, m *model.Model, setting *model.Setting) {
		r, err := Analyze(context.Background(), m, setting, Options{})
		if err != nil || !r.Complete || len(r.Equilibria) == 0 {
			t.Fatalf("%s: error %v in %+v", name, err, r)
		}
		for _, e := range r.Equilibria {
			if s := e.Stability; !e.Certified || !s.Certain || s.Remark != "" {
				t.Errorf("%s %v: certified %v, certain %v, remark %q", name, e.State, e.Certified, s.Certain, s.Remark)
			}
			values := map[*expr.Expr]float64{}
			for i, x := range slices.Concat(setting.Floats(), e.State) {
				values[slices.Concat(m.ParamSymbols(), m.StateSymbols())[i]] = x
			}
			for _, rate := range m.Rest() {
				if residual := expr.Evaluator(values)(rate); !(math.Abs(residual) < 1e-11) {
					t.Errorf("%s %v: residual %g", name, e.State, residual)
				}
			}
		}
	})
}

func BenchmarkPapers(b *testing.B) {
	eachScenario(b, func(name string, m *model.Model, setting *model.Setting) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Analyze(context.Background(), m, setting, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	})
}
