package wording

// This file puts what a refuted claim prints beside what is correct.

import (
	"slices"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/seq"
)

func pair(part string, subject, printed, correct *syntax.Node) doc.Pair {
	return doc.Pair{PrintedLabel: "printed", CorrectLabel: "correct", Part: part, Subject: subject, Printed: printed, Correct: correct}
}

// contrast returns a pair for each wrong part of a claim, and one for the whole.
func (w *Writer) contrast(f *audit.Finding, told *audit.Slip) (blocks []doc.Block) {
	claimed := f.Claim.Formula.Syntax
	whole := pair("", nil, claimed, nil)
	whole.PrintedLabel, whole.Whole = "claimed", true
	if len(f.Outcomes) > 0 {
		if w.detail == Full && len(f.Faults) > 0 {
			whole.CorrectLabel, whole.Correct = "computed", corrected(claimed, f.Faults)
		}
		return []doc.Block{whole}
	}
	if w.detail == Full {
		blocks = w.background(f, told)
	}
	for i, fault := range f.Faults {
		whole.Printed = nil
		blocks = append(blocks, w.faultPair(f, fault))
		blocks = append(blocks, w.faultEvidence(f, i, told)...)
	}
	for _, d := range f.Directions {
		direction := abridged(syntax.New(syntax.Implies, "", d.If, d.Then), doc.LongFormula)
		whole.Grounds = append(whole.Grounds, field(d.Verdict.String(), direction))
	}
	if f.Condition != nil {
		whole.Preface, whole.Correct = w.condition(f.Condition)
	}
	if whole.Printed == nil && whole.Correct == nil {
		return append(blocks, whole.Grounds...)
	}
	return append(blocks, whole)
}

// condition spares the reader a second copy of a long conclusion.
func (w *Writer) condition(c *audit.Condition) (preface string, formula *syntax.Node) {
	_, short := syntax.FormatWithin(c.Conclusion, doc.ShortFormula)
	switch {
	case short || c.Formula == nil || w.detail == Full:
		return "", c.Claim()
	case c.Necessary:
		return "it holds iff ", c.Formula
	}
	return "it holds if ", c.Formula
}

// background returns the claim with its wrong parts marked, unless the pairs
// show all of it, and the mended definitions that no pair shows.
func (w *Writer) background(f *audit.Finding, told *audit.Slip) (blocks []doc.Block) {
	claimed := doc.Display{Formula: f.Claim.Formula.Syntax}
	slips := []*audit.Slip{f.Cause}
	var shown []string
	for _, fault := range f.Faults {
		claimed.Wrong = append(claimed.Wrong, fault.Printed)
		if !slices.Contains(slips, fault.Slip) {
			slips = append(slips, fault.Slip)
		}
		if mendsPrintedName(fault) {
			shown = append(shown, fault.Printed.Text)
		}
	}
	if len(f.Faults) > 0 {
		first := f.Faults[0]
		if first.Part != "" || first.Subject == nil || claimed.Formula.Kind != syntax.Compare || w.let(first.Printed.Text) != nil {
			blocks = append(blocks, claimed)
		}
	}
	for _, slip := range slips {
		if isNews(slip, told) {
			blocks = append(blocks, w.mendedLets(slip, shown...)...)
		}
	}
	return blocks
}

// mendedLets returns, in Full detail, the definitions that a slip mends.
func (w *Writer) mendedLets(slip *audit.Slip, except ...string) (pairs []doc.Block) {
	for _, d := range w.Written.Lets {
		mended := slip.Lets[d.Name.Text]
		if mended != nil && w.detail == Full && !slices.Contains(except, d.Name.Text) {
			pairs = append(pairs, pair("definition", Defined(&d), d.Body, mended))
		}
	}
	return pairs
}

func mendsPrintedName(fault *audit.Fault) bool {
	return fault.Printed.Kind == syntax.Name && fault.Slip != nil && fault.Slip.Lets[fault.Printed.Text] != nil
}

// faultPair looks behind a printed name, since the mistake is in what it stands for.
func (w *Writer) faultPair(f *audit.Finding, fault *audit.Fault) doc.Pair {
	p := pair("", fault.Subject, fault.Printed, fault.Correct)
	if fault.Part != "" {
		p.Part = partName(f, fault)
	}
	if p.Subject != nil && p.Correct != nil && syntax.Abridge(p.Correct, doc.LongFormula) == syntax.Abridge(p.Subject, doc.LongFormula) {
		p.Correct = nil
	}
	if let := w.modelLet(p.Printed.Text); let != nil && p.Printed.Kind == syntax.Name {
		p.Definition = let.Syntax
		if w.detail == Full && mendsPrintedName(fault) {
			return pair("definition", p.Printed, let.Syntax, fault.Slip.Lets[let.Name])
		}
	}
	if fault.Slip != nil && fault.Slip.Let != "" {
		p.Suspects = w.restingOn(fault.Slip)
	}
	return p
}

// corrected returns n with the corrections of faults, or nil if one has none.
func corrected(n *syntax.Node, faults []*audit.Fault) *syntax.Node {
	if i := slices.IndexFunc(faults, func(f *audit.Fault) bool { return f.Printed == n }); i >= 0 {
		return faults[i].Correct
	}
	args := seq.Map(n.Args, func(a *syntax.Node) *syntax.Node { return corrected(a, faults) })
	if slices.Contains(args, nil) {
		return nil
	}
	return n.With(args...)
}

// restingOn returns the names of the lets that a slip edits, and of those that use them.
func (w *Writer) restingOn(slip *audit.Slip) map[string]bool {
	names := map[string]bool{}
	for name := range slip.Lets {
		names[name] = true
	}
	for before := 0; len(names) > before; {
		before = len(names)
		for _, d := range w.Written.Lets {
			if d.Body.Any(func(n *syntax.Node) bool { return names[n.Text] }) {
				names[d.Name.Text] = true
			}
		}
	}
	return names
}
