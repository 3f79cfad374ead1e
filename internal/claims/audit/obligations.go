package audit

// This file gives verdicts on claims about all solutions, from the obligations
// to which their checkers reduce them.

import (
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/model"
)

// judgeObligations proves a claim if all its obligations are proved, and
// refutes it only by one that is exact.
func (q *inquiry) judgeObligations() {
	onParameters := func(f *model.Formula) bool {
		return !f.Any(func(part *model.Formula) bool {
			return !part.IsConnective() && (part.Kind != model.Compare || len(q.statesOf(part.Left))+len(q.statesOf(part.Right)) > 0)
		})
	}
	if err := checker.Obstacle(q.model, q.Claim.Formula); err != nil {
		q.Method = err.Error()
		return
	}
	if q.Claim.At != nil || !checker.IsGlobal(q.conclusion) || !onParameters(&model.Formula{Kind: model.And, Args: q.given}) {
		q.Method = "a claim on all solutions is judged only as a conclusion, under conditions on the parameters"
		return
	}
	var parts []part
	for _, o := range checker.Of(q.conclusion).Obligations(q.model, q.conclusion) {
		d := q.decidePart(implies(o.Region, o.Formula), decide.Thorough)
		if d.Verdict != decide.Proved && !o.Exact {
			d = decide.Decision{Verdict: decide.Undecided, Method: "it would suffice that " + o.Description + ", which was not proved"}
		}
		parts = append(parts, part{decision: d})
	}
	whole := conjunction(parts)
	if i := slices.IndexFunc(parts, func(p part) bool { return p.decision.Verdict == decide.Refuted }); i >= 0 {
		whole = parts[i].decision
	}
	if q.settle(whole) {
		q.markAll()
	}
}
