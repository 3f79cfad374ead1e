package decide

import (
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/prove"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

// inStarredVariables tries a stability theorem the way papers prove it. The
// equilibrium equations serve only to simplify the diagonal of the Jacobian,
// by subtracting x'/x, and are then forgotten. What holds for all values of the
// coordinates holds at the equilibrium, and no chart disturbs the hypotheses.
func (t *trial) inStarredVariables() (Decision, bool) {
	if t.at == nil || !t.inhabited || !usesSpectrum(t.formula) || usesReproduction(t.formula) {
		return Decision{}, false
	}
	var answer prove.Answer
	t.w.Try(t.budget/8, func(w *work.Meter) {
		ring := algebra.NewRing(t.model)
		tr, _, conditions := t.face(w, ring, t.at.Signs)
		tr.jacobian = t.model.Jacobian()
		for i, rest := range t.model.Rest() {
			if t.at.Signs[i] == model.Present {
				tr.jacobian[i][i] = expr.Sub(tr.jacobian[i][i], expr.Div(rest, t.model.States[i].Symbol))
			}
		}
		f := logic.And(logic.And(conditions...), tr.guard(t.divisors), tr.when(t.formula, false), logic.And(tr.definitions...))
		answer = prove.Solve(w, t.budget/10, prove.Problem{Formula: logic.And(f, tr.defineKernels(f, false)), Fresh: ring.Fresh})
	})
	method := answer.Method + ", with the coordinates left free"
	return Decision{Verdict: Proved, Method: method, Proofs: []*prove.Step{answer.Proof}}, answer.Status == prove.Impossible
}
