package audit

// This file gives verdicts on claims about trajectories and bifurcations. Package
// dynamics tests each such part of a claim. The parts do not depend on the state,
// so what is left, with their truth put in, is a question for package decide.

import (
	"cmp"
	"slices"
	"strings"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/claims/dynamics"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
)

// mostOpen bounds the parts of unknown truth for which both values are tried.
const mostOpen = 3

// truths gives the truth of some parts of a claim.
type truths map[*model.Formula]exact.Truth

func (t truths) of(f *model.Formula) exact.Truth {
	return exact.Evaluate(f, func(part *model.Formula) exact.Truth { return t[part] })
}

// judgeDynamics gives the verdict on a claim with a part that is tested numerically.
func (q *inquiry) judgeDynamics() {
	f := q.Claim.Formula
	firm, likely := make(truths), make(truths)
	f.Walk(func(part *model.Formula) {
		if checker.IsNumerical(part) {
			o := q.dynamics.Run(checker.Of(part).Test, q.Claim, part)
			q.Outcomes = append(q.Outcomes, o)
			likely[part] = o.Truth
			if !o.Tentative {
				firm[part] = o.Truth
			}
		}
	})
	q.Method = grounds(q.Outcomes)

	// Where a parameter is varied, the equilibrium need not exist at its given value.
	needsContext := q.Claim.At != nil && mentions(f, model.Converges)
	switch {
	case firm.of(f) == exact.No:
		q.explainOutcomes(firm)
	case likely.of(f) == exact.Yes && !needsContext:
		q.Verdict = decide.Supported
	default:
		q.judgeRemainder(firm, likely, needsContext)
	}
}

func grounds(outcomes []dynamics.Outcome) string {
	var texts []string
	for _, o := range outcomes {
		if o.Method != "" {
			o.Account += " (" + o.Method + ")"
		}
		texts = append(texts, o.Account)
	}
	return strings.Join(slices.Compact(texts), "; ")
}

// explainOutcomes refutes a claim by the outcomes that make it false.
func (q *inquiry) explainOutcomes(firm truths) {
	q.Outcomes = decisive(q.Claim.Formula, firm, q.Outcomes)
	q.Verdict, q.Method = decide.Refuted, grounds(q.Outcomes)
	first := q.Outcomes[0]
	q.Witness = &Witness{coordinates(q.model.ParamSymbols(), first.Params), coordinates(q.model.StateSymbols(), first.State)}
	for _, o := range q.Outcomes {
		if o.Correct == nil {
			continue
		}
		printed := o.Formula.Syntax
		if !o.Correct.IsFormula() { // a value, for the last slot
			printed = printed.Args[len(printed.Args)-1]
		}
		q.Faults = append(q.Faults, &Fault{Printed: printed, Correct: o.Correct})
	}
}

// decisive returns the outcomes to which f owes its truth or falsity, conclusions first.
func decisive(f *model.Formula, firm truths, outcomes []dynamics.Outcome) (found []dynamics.Outcome) {
	truth := firm.of(f)
	if truth == exact.Unknown {
		return nil
	}
	if i := slices.IndexFunc(outcomes, func(o dynamics.Outcome) bool { return o.Formula == f }); i >= 0 {
		return outcomes[i : i+1 : i+1]
	}
	for _, arg := range f.Args {
		switch more := decisive(arg, firm, outcomes); {
		case f.Kind == model.Implies:
			found = append(more, found...)
		case f.Kind != model.And && f.Kind != model.Or, firm.of(arg) == truth:
			found = append(found, more...)
		}
	}
	return found
}

func coordinates(symbols []*expr.Expr, values []exact.Value) []Coordinate {
	const digits = 40
	list := make([]Coordinate, len(values))
	for i, v := range values {
		list[i] = Coordinate{Name: symbols[i].Name(), Exact: v.Decimal(digits), Short: short(v)}
		if r, ok := v.Rat(); ok {
			list[i].Exact = r.RatString()
		}
	}
	return list
}

// judgeRemainder settles a claim that its outcomes alone do not.
func (q *inquiry) judgeRemainder(firm, likely truths, needsContext bool) {
	isAlgebraic := q.Claim.Formula.Any(func(f *model.Formula) bool { return len(f.Args) == 0 && !checker.IsNumerical(f) })
	if !isAlgebraic && !needsContext {
		return
	}
	q.context = q.judge.Context(q.Claim.In, q.Claim.At)
	if d, all := q.inEveryCase(firm, decide.Refuted); all {
		q.Verdict, q.Absent, q.Method = decide.Refuted, d.Absent, d.Method+"; "+q.Method
		q.Outcomes = nil
		if d.Witness != nil {
			q.Witness = q.describe(d.Witness)
			q.markFormula(q.Claim.Formula)
		}
	} else if d, all := q.inEveryCase(likely, decide.Proved, decide.Supported); all {
		q.Verdict = decide.Supported
		if isAlgebraic {
			q.Method += "; the rest is " + d.Verdict.String() + ": " + d.Method
		}
	} else if d.Verdict == decide.Undecided && d.Method != "" {
		q.Method += "; " + d.Method
	}
}

// constants stand for the parts of a claim whose truth is known.
var constants = map[exact.Truth]*model.Formula{
	exact.Yes: model.Comparison(expr.Zero, model.Equal, expr.Zero),
	exact.No:  model.Comparison(expr.Zero, model.NotEqual, expr.Zero),
}

// inEveryCase reports whether the claim has one of the verdicts whatever is true
// of the outcomes that are not known. It returns the last decision.
func (q *inquiry) inEveryCase(known truths, verdicts ...decide.Verdict) (d decide.Decision, all bool) {
	open := slices.DeleteFunc(slices.Clone(q.Outcomes), func(o dynamics.Outcome) bool { return known[o.Formula] != exact.Unknown })
	if len(open) > mostOpen {
		return d, false
	}
	for bits := range 1 << len(open) {
		guess := make(truths)
		for i, o := range open {
			guess[o.Formula] = exact.TruthOf(bits>>i&1 == 1)
		}
		f := checker.Rewrite(q.Claim.Formula, func(part *model.Formula) *model.Formula { return constants[cmp.Or(known[part], guess[part])] })
		d = q.ask(q.context, f, nil, decide.Thorough)
		if !slices.Contains(verdicts, d.Verdict) {
			return d, false
		}
	}
	return d, true
}

// fit looks for a parameter that would explain the failing numbers of a scenario.
func (a *audit) fit(s *model.Scenario) *dynamics.Fit {
	var refuted []*model.Claim
	for _, f := range a.report.Findings {
		if f.Claim.In == s && f.Verdict == decide.Refuted && (len(f.Outcomes) > 0 || mentions(f.Claim.Formula, model.Approx)) {
			refuted = append(refuted, f.Claim)
		}
	}
	if len(refuted) == 0 {
		return nil
	}
	fit := a.dynamics.Fit(s)
	if fit == nil {
		return nil
	}
	fit.Claims = slices.DeleteFunc(fit.Claims, func(c *model.Claim) bool { return !slices.Contains(refuted, c) })
	if len(fit.Claims) == 0 {
		return nil
	}
	return fit
}
