package archtest

import (
	"strings"
	"testing"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/claims/derive"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/emit/golang"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/internal/numeric/sweep"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/nextgen"
)

// logisticMap returns x ↦ r x (1 - x). Its fixed point 1 - 1/r is stable for
// 1 < r < 3, where the flow with that right side has a stable equilibrium at 1.
func logisticMap(t *testing.T) *model.Model {
	m := *modeltest.Parse(t, `
param r
x' = r x (1 - x)
infected x
equilibrium E0 = (0)
equilibrium E = (+)
scenario s { r = 4, start (0.1), time 10 }
claim "proved" at E: x = 1 - 1/r
claim "proved too" at E: eigenvalues = {2 - r}
claim "proved also": exists(E) iff r > 1
claim "refuted" at E: x = 1
claim "undecided 1" at E: stable if r > 2
claim "undecided 2" at E0: unstable
claim "undecided 3" at E0: reproduction = r
claim "undecided 4" in s: converges to E
claim "undecided 5" in s: branchpoint at r ~ 1.0
claim "undecided 6" in s at E: stable for r from 1.0 to 3.0
`)
	m.Class = &model.Class{Name: "a map", Rest: func(state, next *expr.Expr) *expr.Expr { return expr.Sub(next, state) }}
	return &m
}

func TestEnginesForFlowsRefuseAMap(t *testing.T) {
	m, ctx := logisticMap(t), t.Context()
	setting, err := m.Choose("s", nil)
	if err != nil {
		t.Fatal(err)
	}
	failure := func(_ any, err error) error { return err }
	for engine, err := range map[string]error{
		"analyze":   failure(equilibria.Analyze(ctx, m, setting, equilibria.Options{})),
		"R0":        failure(nextgen.Split(nil, m, nil)),
		"derive":    failure(derive.Derive(ctx, m, derive.Options{})),
		"simulate":  failure(ode.NewSystem(m, setting.Floats())),
		"bifurcate": failure(continuation.Trace(ctx, m, setting, continuation.Options{From: 1, To: 2})),
		"sweep":     failure(sweep.FinalStates(m, setting, nil, ode.Options{End: 1})),
		"stability": failure(sweep.Stability(ctx, m, setting, nil)),
		"gen":       failure(golang.Source(m)),
	} {
		if err == nil || !strings.Contains(err.Error(), "is a map") {
			t.Errorf("%s: got %v, want a refusal that names the class", engine, err)
		}
	}
}

func TestAMapIsNeverJudgedAsAFlow(t *testing.T) {
	reports, err := audit.Run(t.Context(), []*model.Model{logisticMap(t)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range reports[0].Findings {
		if !strings.HasPrefix(f.Claim.Label, f.Verdict.String()) || f.Verdict == decide.Undecided && !strings.Contains(f.Method, "is a map") {
			t.Errorf("%q is %v: %s", f.Claim.Label, f.Verdict, f.Method)
		}
	}
}
