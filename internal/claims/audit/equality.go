package audit

// This file judges an equality part by part, so that a finding names exactly
// the entries or members that are wrong.

import (
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
)

// A part is an equality, or one entry or member of it, with its decision.
type part struct {
	name     string // as Fault.Part
	formula  *model.Formula
	decision decide.Decision
	repeated bool // as Fault.Repeated
}

// isEquality reports whether f gives formulas or numbers for some quantities.
func isEquality(f *model.Formula) bool {
	switch f.Kind {
	case model.Compare:
		return f.Relation == model.Equal
	case model.Approx, model.Eigenvalues, model.Charpoly:
		return true
	case model.And:
		return !slices.ContainsFunc(f.Args, func(g *model.Formula) bool {
			return !isEquality(g) || g.Kind != model.Compare && g.Kind != model.Approx
		})
	}
	return false
}

func (q *inquiry) judgeEquality() {
	whole, parts := q.decideParts()
	wrong := slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return p.decision.Verdict != decide.Refuted })
	if len(wrong) > 0 && !whole.Absent {
		whole = q.commonRefutation(wrong)
	}
	if !q.settle(whole) {
		return
	}
	for _, hypothesis := range q.given {
		q.markFormula(hypothesis)
	}
	if q.conclusion.Kind == model.Eigenvalues {
		q.explainEigenvalues(parts)
	} else {
		for _, p := range wrong {
			q.Faults = append(q.Faults, q.explainPart(p))
		}
	}
	q.RightAt = q.rightElsewhere()
}

// decideParts returns the decisions on the conclusion and on its parts.
func (q *inquiry) decideParts() (decide.Decision, []part) {
	if q.conclusion.Kind == model.And {
		var parts []part
		for _, f := range q.conclusion.Args {
			d := q.decidePart(f, decide.Thorough)
			if d.Absent {
				return d, nil
			}
			parts = append(parts, part{name: f.Part, formula: f, decision: d})
		}
		return conjunction(parts), parts
	}
	whole := q.ask(q.context, q.Claim.Formula, nil, decide.Thorough)
	if q.conclusion.Kind != model.Eigenvalues {
		return whole, []part{{formula: q.conclusion, decision: whole}}
	}
	if whole.Verdict == decide.Proved || whole.Absent {
		return whole, nil
	}
	return whole, q.decideMembers()
}

// decideMembers judges each printed eigenvalue alone, and then together with
// the good ones before it: of a value that is listed too often, the later
// copies are the wrong ones.
func (q *inquiry) decideMembers() []part {
	var parts []part
	good := &model.Formula{Kind: model.Eigenvalues, Partial: true}
	for k, value := range q.conclusion.Values {
		p := part{name: strconv.Itoa(k + 1)}
		p.formula = &model.Formula{Kind: model.Eigenvalues, Partial: true, Values: q.conclusion.Values[k : k+1]}
		p.decision = q.decidePart(p.formula, decide.Thorough)
		if p.decision.Verdict != decide.Refuted {
			more := &model.Formula{Kind: model.Eigenvalues, Partial: true, Values: append(slices.Clone(good.Values), value)}
			if len(good.Values) > 0 {
				p.formula, p.decision = more, q.decidePart(more, decide.Thorough)
			}
			p.repeated = p.decision.Verdict == decide.Refuted
			if !p.repeated {
				good = more
			}
		}
		parts = append(parts, p)
	}
	return parts
}

// conjunction returns the worst verdict of the parts, with the methods of all
// the parts that have it.
func conjunction(parts []part) decide.Decision {
	for _, verdict := range []decide.Verdict{decide.Refuted, decide.Undecided, decide.Supported, decide.Proved} {
		var methods []string
		for _, p := range parts {
			if p.decision.Verdict == verdict && !slices.Contains(methods, p.decision.Method) {
				methods = append(methods, p.decision.Method)
			}
		}
		if len(methods) > 0 {
			return decide.Decision{Verdict: verdict, Method: strings.Join(methods, "; ")}
		}
	}
	return decide.Decision{Verdict: decide.Undecided, Method: "there is nothing to compare"}
}

// commonRefutation returns a refutation at whose witness all the wrong parts
// fail, if there is one to be had, and else that of the first.
func (q *inquiry) commonRefutation(wrong []part) decide.Decision {
	if len(wrong) == 1 {
		return wrong[0].decision
	}
	someHolds := &model.Formula{Kind: model.Or}
	for _, p := range wrong {
		someHolds.Args = append(someHolds.Args, p.formula)
	}
	for _, p := range wrong {
		if p.decision.Witness.Truth(someHolds) == exact.No {
			return p.decision
		}
	}
	if d := q.decidePart(someHolds, decide.Quick); d.Verdict == decide.Refuted {
		return d
	}
	return wrong[0].decision
}

// explainPart describes a wrong part that is not an eigenvalue.
func (q *inquiry) explainPart(p part) *Fault {
	fault := &Fault{Part: p.name}
	switch p.formula.Kind {
	case model.Charpoly:
		q.explainCharpoly(fault)
		q.mendFault(fault, p.formula.Syntax)
	case model.Approx:
		q.markFormula(p.formula)
		q.explainNumber(fault, p.formula)
	default:
		q.markFormula(p.formula)
		q.explainFormula(fault, p.formula)
		q.mendFault(fault, p.formula.Syntax)
	}
	q.confirm(fault, p.formula)
	return fault
}

// confirm gets a second opinion on a part that fails at the witness, and drops
// the values of one that does not.
func (q *inquiry) confirm(fault *Fault, f *model.Formula) {
	if q.witness.Truth(f) == exact.Yes {
		fault.PrintedValue, fault.TrueValue = "", ""
		return
	}
	fault.Recheck = q.recheck(f)
}
