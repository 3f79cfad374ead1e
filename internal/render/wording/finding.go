package wording

// This file words one finding: why its claim fails, and the evidence.

import (
	"regexp"
	"slices"
	"strings"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/seq"
)

// mostCompared is the most comparisons that are shown short of Full detail.
const mostCompared = 8

func field(label string, lines ...doc.Inline) doc.Block { return doc.Field{Label: label, Lines: lines} }

// abridged returns n, which plain text cuts short after limit bytes.
func abridged(n *syntax.Node, limit int) doc.Math {
	return doc.Math{Formula: n, Spelling: syntax.Abridge(n, limit)}
}

// entry words a finding, but for a slip that has been told above it. That may be nil.
func (w *Writer) entry(f *audit.Finding, told *audit.Slip) doc.Entry {
	c := f.Claim
	e := doc.Entry{Link: w.link(c), Place: w.place(c.Span.Start), Verdict: f.Verdict.String()}
	if c.In != nil {
		e.Context = append(e.Context, doc.Words(" in "+c.In.Name))
	}
	if c.At != nil {
		e.Context = append(e.Context, doc.Words(" at "), doc.Name(c.At.Name))
	}
	switch {
	case f.Verdict == decide.Refuted:
		e.Summary, e.Body = w.Prose(diagnosis(f)), w.contrast(f, told)
	case w.detail == Full:
		e.Body = []doc.Block{doc.Display{Formula: c.Formula.Syntax}, doc.Paragraph{Text: doc.Aside{Inline: w.Prose(f.Method)}}}
	default:
		e.Summary = w.Prose(f.Method)
	}
	e.Body = append(e.Body, w.evidence(f, told)...)
	if f.Verdict == decide.Refuted || w.detail == Full {
		for _, note := range c.Notes {
			e.Body = append(e.Body, doc.Field{Label: "note", Lines: []doc.Inline{doc.Words(note)}, Quoted: true})
		}
	}
	return e
}

// evidence returns what is known of a claim as a whole, whatever its verdict.
// A field that is added here appears in every outline and every medium.
func (w *Writer) evidence(f *audit.Finding, told *audit.Slip) []doc.Block {
	blocks := w.slip(f.Cause, told)
	if f.RightAt != nil {
		blocks = append(blocks, field("but", doc.Say("as printed, it is true at %s", doc.Name(f.RightAt.Name))))
	}
	if f.Verdict != decide.Refuted {
		return blocks
	}
	for _, o := range f.Outcomes {
		blocks = append(blocks, w.outcome(o))
	}
	if w.detail == Stable {
		return blocks
	}
	if f.Witness != nil && len(f.Outcomes) == 0 {
		blocks = append(blocks, w.witness(f)...)
	}
	if command := w.reproduction(f); command != nil {
		blocks = append(blocks, field("reproduce", command))
	}
	return blocks
}

// faultEvidence returns what is known of the i-th wrong part of a claim.
func (w *Writer) faultEvidence(f *audit.Finding, i int, told *audit.Slip) (blocks []doc.Block) {
	fault := f.Faults[i]
	if fault.Repeated {
		blocks = append(blocks, field("because", doc.Words("it is listed more often than it occurs")))
	}
	if fault.RightFor != nil {
		blocks = append(blocks, field("but", doc.Say("what is printed is exactly %s", doc.Formula(fault.RightFor))))
	}
	if i+1 == len(f.Faults) || f.Faults[i+1].Slip != fault.Slip {
		blocks = append(blocks, w.slip(fault.Slip, told)...)
	}
	return blocks
}

func isNews(slip, told *audit.Slip) bool {
	return slip != nil && (told == nil || told.Description != slip.Description)
}

func (w *Writer) slip(slip, told *audit.Slip) []doc.Block {
	if !isNews(slip, told) {
		return nil
	}
	return []doc.Block{field("slip", w.Prose(slip.Description))}
}

// diagnosis says in a few words why a claim is refuted.
func diagnosis(f *audit.Finding) string {
	switch {
	case f.Absent:
		return f.Claim.At.Name + " does not exist in this scenario"
	case len(f.Outcomes) > 0:
		return outcomeDiagnosis(f)
	case f.Witness == nil:
		return f.Method
	case len(f.Directions) == 2 && f.Directions[0].Verdict == f.Directions[1].Verdict:
		return "both directions fail"
	case len(f.Directions) == 2:
		return "one direction fails"
	case len(f.Faults) == 0 && f.Claim.In != nil:
		return "it is false in this scenario"
	case len(f.Faults) == 0:
		return "it has a counterexample"
	case f.Faults[0].Part == "":
		return "the printed " + faultNoun(f) + " is wrong"
	case len(f.Faults) == 1:
		return partName(f, f.Faults[0]) + " is wrong"
	}
	parts := make([]string, len(f.Faults))
	for i, fault := range f.Faults {
		parts[i] = fault.Part
	}
	nouns := faultNoun(f) + "s"
	if faultNoun(f) == "entry" {
		nouns = "entries"
	}
	return nouns + " " + seq.Enumerate(parts, "and") + " are wrong"
}

// faultNoun names the kind of thing that the faults of a finding are.
func faultNoun(f *audit.Finding) string {
	conclusion := f.Claim.Formula
	for conclusion.Kind == model.Implies {
		conclusion = conclusion.Args[1]
	}
	switch first := f.Faults[0]; {
	case conclusion.Kind == model.Eigenvalues:
		return "eigenvalue"
	case strings.Contains(first.Part, ","):
		return "entry"
	case first.Part != "":
		return "member"
	case conclusion.Kind == model.Approx:
		return "number"
	case first.Subject == nil:
		return "polynomial"
	}
	return "formula"
}

func partName(f *audit.Finding, fault *audit.Fault) string {
	return strings.TrimSpace(faultNoun(f) + " " + fault.Part)
}

// witness says where a claim fails, and what happens there.
func (w *Writer) witness(f *audit.Finding) (blocks []doc.Block) {
	var point doc.Items
	for _, c := range slices.Concat(freeParams(f), f.Witness.States) {
		if c.Matters {
			point = append(point, w.Assignment(c.Name, c.Short))
		}
	}
	switch {
	case point != nil:
		blocks = append(blocks, field("witness", point))
	case w.detail == Full && f.Claim.In != nil:
		blocks = append(blocks, field("witness", doc.Words("the parameters of scenario "+f.Claim.In.Name)))
	case w.detail == Full:
		blocks = append(blocks, field("witness", doc.Words("the point in the command below")))
	}
	if lines := w.atWitness(f); lines != nil {
		blocks = append(blocks, field("there", lines...))
	}
	return blocks
}

func (w *Writer) atWitness(f *audit.Finding) (lines []doc.Inline) {
	say := func(sentence string, inlines ...doc.Inline) { lines = append(lines, doc.Say(sentence, inlines...)) }
	fails := doc.Strong{Inline: doc.Words("fails")}
	for _, fault := range f.Faults {
		var name doc.Inline = doc.Words(partName(f, fault))
		if fault.Subject != nil {
			name = abridged(fault.Subject, doc.ShortFormula)
		}
		recheck := doc.Aside{Inline: doc.Words("(recheck: " + fault.Recheck + ")")}
		switch {
		case fault.TrueValue != "":
			say("%s: printed %s, true %s %s", name, w.Value(fault.PrintedValue), w.Value(fault.TrueValue), recheck)
		case fault.PrintedValue != "":
			say("%s: printed %s %s", name, w.Value(fault.PrintedValue), recheck)
		}
	}
	for i, c := range f.Comparisons {
		if i == mostCompared && w.detail != Full {
			break
		}
		var outcome doc.Inline = fails
		if c.Holds {
			outcome = doc.Words("holds")
		}
		say("%s %s: %s against %s", abridged(c.Formula, doc.ShortFormula), outcome, w.Value(c.Left), w.Value(c.Right))
	}
	for _, c := range f.Counts {
		say("count(%s) = %s", doc.Name(c.Equilibrium.Name), w.Value(c.Value))
	}
	if s := f.Spectrum; s != nil && len(s.Eigenvalues) > 0 {
		sentence := "the eigenvalues are %s"
		if len(s.Eigenvalues) == 1 {
			sentence = "the eigenvalue is %s"
		}
		say(sentence, w.Values(EigenvalueTexts(s.Eigenvalues)))
		if s.Failing != nil {
			say("Routh-Hurwitz %s: %s = %s is not positive", fails, doc.Formula(s.Failing), w.Value(s.Value))
		}
	}
	return lines
}

// reproduction returns the command that analyses the model at a finding's
// witness. Where there is nothing to analyse, it is the audit itself, or nil.
func (w *Writer) reproduction(f *audit.Finding) doc.Command {
	switch {
	case len(f.Outcomes) > 0:
		return w.outcomeReproduction(f)
	case f.Witness != nil && w.Model.Time == nil:
		command := doc.Command{"ecogen analyze " + shellWord(w.Argument)}
		if f.Claim.In != nil {
			command = append(command, "--scenario "+shellWord(f.Claim.In.Name))
		}
		for _, p := range freeParams(f) {
			command = append(command, "--set "+shellWord(p.Name+"="+p.Exact))
		}
		return command
	case w.detail == Full:
		return doc.Command{"ecogen audit " + shellWord(w.Argument)}
	}
	return nil
}

// freeParams returns those of a witness that the claim's scenario leaves open.
func freeParams(f *audit.Finding) (free []audit.Coordinate) {
	for i, p := range f.Witness.Params {
		if f.Claim.In == nil || f.Claim.In.Values[i] == nil {
			free = append(free, p)
		}
	}
	return free
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./:=+-]+$`)

func shellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(source.Visible(word), "'", `'\''`) + "'"
}
