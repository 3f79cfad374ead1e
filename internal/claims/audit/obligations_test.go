package audit

import (
	"slices"
	"testing"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// The claim under test is "x' >= 0 where x = 0", which takes the place of stable.
func TestOnlyExactObligationsRefute(t *testing.T) {
	defer func(all []*checker.Checker) { checker.All = all }(checker.All)
	for _, c := range []struct {
		claim string
		exact bool
		want  decide.Verdict
	}{
		{"stable if a >= b", true, decide.Proved},
		{"stable if a >= b", false, decide.Proved},
		{"stable", true, decide.Refuted},
		{"stable", false, decide.Undecided},
		{"not stable", true, decide.Undecided},
		{"stable if x > 1", true, decide.Undecided},
	} {
		inflow := &checker.Checker{Kind: model.Stable, Obligations: func(m *model.Model, _ *model.Formula) []checker.Obligation {
			return []checker.Obligation{{
				Region:  model.Comparison(m.States[0].Symbol, model.Equal, expr.Zero),
				Formula: model.Comparison(m.Rest()[0], model.GreaterEqual, expr.Zero),
				Exact:   c.exact,
			}}
		}}
		checker.All = slices.Concat([]*checker.Checker{inflow}, checker.All)
		m := modeltest.Parse(t, "param a, b\nx' = a - b - x\nclaim \"1\": "+c.claim)
		reports, err := Run(t.Context(), []*model.Model{m}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if f := reports[0].Findings[0]; f.Verdict != c.want {
			t.Errorf("%s, exact %v: %v (%s), want %v", c.claim, c.exact, f.Verdict, f.Method, c.want)
		}
	}
}
