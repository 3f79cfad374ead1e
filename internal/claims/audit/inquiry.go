package audit

import (
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/exact"
)

const (
	// guessBudget bounds the algebra behind one set of candidates.
	guessBudget = 10_000_000
	// maxFormula is the length in bytes past which a formula helps no reader.
	maxFormula = 6000
)

// An inquiry is the work on one claim. It serves one goroutine.
type inquiry struct {
	*audit
	*Finding
	context *decide.Context
	// The claim reads "conclusion if given", with no hypotheses for most.
	given      []*model.Formula
	conclusion *model.Formula

	witness *decide.Witness    // of a refutation
	points  []*decide.Witness  // see samples
	solver  *closedform.Solver // see guess
}

// inquire judges a claim, and explains it if it is false.
func (a *audit) inquire(claim *model.Claim) *inquiry {
	q := &inquiry{audit: a, Finding: &Finding{Claim: claim}, conclusion: claim.Formula}
	if claim.Formula.Any(checker.IsNumerical) {
		q.judgeDynamics()
		return q
	}
	q.context = a.judge.Context(claim.In, claim.At)
	for q.conclusion.Kind == model.Implies {
		q.given = append(q.given, q.conclusion.Args[0])
		q.conclusion = q.conclusion.Args[1]
	}
	switch {
	case claim.Formula.Any(checker.IsGlobal):
		q.judgeObligations()
	case isEquality(q.conclusion):
		q.judgeEquality()
	default:
		q.judgeStatement()
	}
	return q
}

// settle records the decision on the whole claim. It reports whether there is
// a failure at a point to explain.
func (q *inquiry) settle(d decide.Decision) bool {
	q.Verdict, q.Method, q.Absent, q.witness = d.Verdict, d.Method, d.Absent, d.Witness
	if d.Verdict != decide.Refuted || d.Witness == nil {
		return false
	}
	q.Witness = q.describe(d.Witness)
	return !d.Absent
}

// ask decides f in a context.
func (a *audit) ask(c *decide.Context, f, whole *model.Formula, budget int64) decide.Decision {
	d, err := c.Decide(a.ctx, f, whole, budget)
	if err != nil {
		return decide.Decision{Verdict: decide.Undecided, Method: err.Error()}
	}
	return d
}

// decidePart decides a part of the conclusion, under the claim's hypotheses.
func (q *inquiry) decidePart(f *model.Formula, budget int64) decide.Decision {
	return q.ask(q.context, q.supposing(f), q.Claim.Formula, budget)
}

func (q *inquiry) supposing(f *model.Formula) *model.Formula {
	for _, hypothesis := range slices.Backward(q.given) {
		f = implies(hypothesis, f)
	}
	return f
}

// read resolves a formula of our own making as if the file had it. It returns
// nil if the formula is too long or means nothing there.
func (q *inquiry) read(formula *syntax.Node) *model.Formula {
	if _, whole := syntax.FormatWithin(formula, maxFormula); !whole {
		return nil
	}
	f, err := q.model.Reread(formula, nil)
	if err != nil {
		return nil
	}
	return f
}

// proves reports whether a formula could stand for the claim's conclusion.
func (q *inquiry) proves(formula *syntax.Node) bool {
	f := q.read(formula)
	return f != nil && q.holds(q.supposing(f), decide.Thorough)
}

// holds reports whether f is proved in the claim's context. The witness is
// tried first, as it exposes most wrong guesses.
func (q *inquiry) holds(f *model.Formula, budget int64) bool {
	return q.witness.Truth(f) != exact.No && q.ask(q.context, f, nil, budget).Shown()
}

// samples returns the witness and some more points of the context.
func (q *inquiry) samples() []*decide.Witness {
	if q.points == nil {
		q.points = append([]*decide.Witness{q.witness}, q.context.Samples(q.ctx)...)
	}
	return q.points
}

// guess runs symbolic work that proposes formulas. If the work is too much,
// there are merely fewer proposals.
func (q *inquiry) guess(f func(w *work.Meter, s *closedform.Solver)) {
	if q.solver == nil {
		q.solver = closedform.New(q.model)
	}
	_ = work.Run(q.ctx, guessBudget, func(w *work.Meter) { f(w, q.solver) })
}

// forms proposes short formulas for e in the claim's context, best first.
func (q *inquiry) forms(e *expr.Expr) (forms []*expr.Expr) {
	var signs []model.Sign
	if q.Claim.At != nil {
		signs = q.Claim.At.Signs
	}
	q.guess(func(w *work.Meter, s *closedform.Solver) { forms = s.Forms(w, signs, e) })
	if len(forms) == 0 {
		forms = []*expr.Expr{expr.Inliner()(e)}
	}
	if q.Claim.In == nil {
		return forms
	}
	values := make(map[*expr.Expr]*expr.Expr)
	for i, value := range q.Claim.In.Values {
		if value != nil {
			values[q.model.Params[i].Symbol] = value
		}
	}
	return append(forms, expr.Substitution(values)(expr.Inliner()(forms[0])))
}

// mentions reports whether f has a part of one of the kinds.
func mentions(f *model.Formula, kinds ...model.Kind) bool {
	return f.Any(func(part *model.Formula) bool { return slices.Contains(kinds, part.Kind) })
}

func implies(hypothesis, conclusion *model.Formula) *model.Formula {
	return &model.Formula{Kind: model.Implies, Args: []*model.Formula{hypothesis, conclusion}}
}
