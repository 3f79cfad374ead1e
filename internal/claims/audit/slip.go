package audit

// This file traces wrong formulas to small edits, and gathers the claims that
// one edit mends.

import (
	"cmp"
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/claims/mend"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

// mendFault searches for an edit of a fault, which stands in statement. The
// mended formula becomes the correct one if there is no other, or if the edit
// is in plain sight and leaves it about as short.
func (q *inquiry) mendFault(fault *Fault, statement *syntax.Node) {
	if fault.Correct != nil && (fault.RightFor != nil || isNumeral(fault.Printed)) {
		return // no edit would say more than the correction does
	}
	edit, found := mend.Search(q.ctx, q.model, q.context, q.Claim, fault.Part)
	if !found {
		return
	}
	mended, longest := counterpart(fault.Printed, q.Claim.Formula.Syntax, edit.Mended), maxFormula
	if isPolynomial := fault.Subject == nil && q.conclusion.Kind != model.Eigenvalues; isPolynomial && mended != nil && !mended.Has(syntax.Name) {
		return // 0 = 0 is true, and mends nothing
	}
	fault.Slip = &Slip{Edit: edit}
	if mended == nil || fault.Correct != nil && (edit.Let != "" || isNegatedSum(mended)) {
		return
	}
	if fault.Correct != nil {
		longest = 2 * len(syntax.Format(fault.Correct))
	}
	mended = mend.GatherDivisors(q.withLets(mended, edit.Lets))
	if _, short := syntax.FormatWithin(mended, longest); short && q.proves(replace(statement, fault.Printed, mended)) {
		fault.Correct = mended
	}
}

func isNumeral(n *syntax.Node) bool {
	return n.Kind == syntax.Number || n.Kind == syntax.Negate && isNumeral(n.Args[0])
}

func isNegatedSum(n *syntax.Node) bool {
	return n.Kind == syntax.Negate && n.Args[0].Kind == syntax.Sum
}

// counterpart returns the node of edited that stands where n does in original.
func counterpart(n, original, edited *syntax.Node) *syntax.Node {
	if original == n {
		return edited
	}
	for i := range min(len(original.Args), len(edited.Args)) {
		if found := counterpart(n, original.Args[i], edited.Args[i]); found != nil {
			return found
		}
	}
	return nil
}

func replace(n, before, after *syntax.Node) *syntax.Node {
	return mend.Replace(n, func(node *syntax.Node) *syntax.Node { return map[*syntax.Node]*syntax.Node{before: after}[node] })
}

// withLets writes out the lets in a term that have, or rest on, new bodies.
func (a *audit) withLets(term *syntax.Node, bodies map[string]*syntax.Node) *syntax.Node {
	written := make(map[string]*syntax.Node)
	writeOut := func(n *syntax.Node) *syntax.Node {
		if n.Kind != syntax.Name {
			return nil
		}
		return written[n.Text]
	}
	for _, let := range a.model.Lets {
		if body := mend.Replace(cmp.Or(bodies[let.Name], let.Syntax), writeOut); body != let.Syntax {
			written[let.Name] = body
		}
	}
	return mend.Replace(term, writeOut)
}

// slipsInLets returns the distinct slips of faults that edit a let, the most
// often found first.
func (a *audit) slipsInLets() (slips []*Slip) {
	found := make(map[string]int)
	for _, f := range a.report.Findings {
		for _, fault := range f.Faults {
			if slip := fault.Slip; slip != nil && slip.Let != "" {
				found[slip.Key]++
				if found[slip.Key] == 1 {
					slips = append(slips, slip)
				}
			}
		}
	}
	slices.SortStableFunc(slips, func(a, b *Slip) int { return found[b.Key] - found[a.Key] })
	return slips
}

// trace blames a refuted claim on the first of the slips whose mended let makes
// it provable. That brings in the theorems that rest on a wrong formula, and
// makes faults agree on one edit where each alone had a choice. A theorem that
// none of them mends may have a slip of its own.
func (q *inquiry) trace(slips []*Slip) {
	for _, slip := range slips {
		if len(q.Faults) > 0 && !slices.ContainsFunc(q.Faults, func(f *Fault) bool { return f.Slip == nil || f.Slip.Key != slip.Key }) {
			return
		}
		i := slices.IndexFunc(q.model.Lets, func(l model.Let) bool { return l.Name == slip.Let })
		if i >= 0 && !q.uses(q.Claim.Formula.Syntax, q.model.Lets[i].Value) {
			continue
		}
		mended, err := q.model.Reread(q.Claim.Formula.Syntax, slip.Lets)
		if err != nil || !q.holds(mended, decide.Thorough) {
			continue
		}
		if len(q.Faults) == 0 {
			q.Cause = slip
		}
		for _, fault := range q.Faults {
			fault.Slip = slip
		}
		return
	}
	// If one side of an "iff" holds always or never, an edit could only make nonsense of the other.
	constant := q.Claim.Formula.Kind == model.Iff && q.Condition != nil && q.Condition.Formula == nil
	if len(q.Faults) == 0 && (q.isTheorem() && !constant || q.isBound()) {
		if edit, found := mend.Search(q.ctx, q.model, q.context, q.Claim, ""); found && (q.isTheorem() || q.editsOnlyTheBound(edit)) {
			q.Cause = &Slip{Edit: edit}
		}
	}
}

// isTheorem reports whether the claim is an "iff" or is about an equilibrium's
// existence or type. A mere inequality is made true by many edits, such as
// turning it around, and so none of them is evidence of a slip.
func (q *inquiry) isTheorem() bool {
	return mentions(q.Claim.Formula, model.Iff, model.Exists) || q.Claim.Formula.Any(checker.IsSpectral)
}

// isBound reports whether the claim bounds a derivative along solutions by
// parameters alone, as W' + d*W <= M does. A sharp M is evidence of a slip.
func (q *inquiry) isBound() bool {
	f := q.Claim.Formula
	if f.Kind != model.Compare || len(expr.Symbols(f.Right)) == 0 || len(q.statesOf(f.Right)) > 0 {
		return false
	}
	return f.Syntax.Args[0].Has(syntax.Prime)
}

// editsOnlyTheBound reports whether the relation and its left side are as printed.
func (q *inquiry) editsOnlyTheBound(edit mend.Edit) bool {
	printed := q.Claim.Formula.Syntax
	return edit.Mended.Text == printed.Text && edit.Mended.Args[0] == printed.Args[0] &&
		!slices.ContainsFunc(q.model.Lets, func(l model.Let) bool { return edit.Lets[l.Name] != nil && q.uses(printed.Args[0], l.Value) })
}

// collectSlips makes equal edits one Slip, and lists it with its findings.
func (a *audit) collectSlips() {
	byKey := make(map[string]*Slip)
	share := func(slip *Slip, f *Finding) *Slip {
		if slip == nil {
			return nil
		}
		if byKey[slip.Key] == nil {
			byKey[slip.Key], a.report.Slips = slip, append(a.report.Slips, slip)
		}
		slip = byKey[slip.Key]
		if !slices.Contains(slip.Findings, f) {
			slip.Findings = append(slip.Findings, f)
		}
		return slip
	}
	for _, f := range a.report.Findings {
		f.Cause = share(f.Cause, f)
		for _, fault := range f.Faults {
			fault.Slip = share(fault.Slip, f)
		}
	}
}
