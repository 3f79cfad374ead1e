package derive

import (
	"context"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// These limits keep proofs a small part of a derivation.
const (
	maxProvedStates = 5
	maxProofs       = 24
	proofBudget     = decide.Quick / 3
)

// newProver returns a function that asks the auditor for a short proof that e
// is positive at all equilibria with some signs.
func newProver(ctx context.Context, m *model.Model) func(signs []model.Sign, e *expr.Expr) bool {
	judge, faces, asked := decide.New(m), map[string]*model.Equilibrium{}, 0
	return func(signs []model.Sign, e *expr.Expr) bool {
		asked++
		if asked > maxProofs || len(m.States) > maxProvedStates {
			return false
		}
		if faces[string(signs)] == nil {
			faces[string(signs)] = &model.Equilibrium{Signs: signs}
		}
		positive := model.Comparison(e, model.Greater, expr.Zero)
		decision, _ := judge.Context(nil, faces[string(signs)]).Decide(ctx, positive, nil, proofBudget) // undecided if ctx has ended
		return decision.Verdict == decide.Proved
	}
}
