package report

// This file explains one refuted claim on the terminal.

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

const (
	fieldWidth     = 14  // of the labels in a finding, with their indent
	longestPrinted = 600 // bytes of a formula that the reader has in the file anyway
	mostCompared   = 8
)

func (t *Terminal) field(label, text string) { t.Wrap(fieldLabel(label), text) }

func fieldLabel(label string) string { return padCell("  "+label+" ", fieldWidth, false) }

func asPrinted(n *syntax.Node) string { return syntax.Abridge(n, longestPrinted) }

func (t *Terminal) refutation(m Audited, f *audit.Finding) {
	t.located(m, f.Claim.Span.Start, t.verdictOn(f)+": "+Diagnosis(f))
	if len(f.Outcomes) > 0 {
		t.outcomes(m, f)
	} else {
		t.explanation(m, f)
	}
	for _, note := range f.Claim.Notes {
		t.field("note", note)
	}
	t.Blank()
}

func (t *Terminal) explanation(m Audited, f *audit.Finding) {
	if len(f.Faults) == 0 {
		t.field("claimed", asPrinted(f.Claim.Formula.Syntax))
	}
	for i, fault := range f.Faults {
		t.fault(m, f, fault)
		if fault.Slip != nil && (i+1 == len(f.Faults) || f.Faults[i+1].Slip != fault.Slip) {
			t.field("slip", fault.Slip.Description)
		}
	}
	for _, d := range f.Directions {
		t.field(d.Verdict.String(), asPrinted(syntax.New(syntax.Implies, "", d.If, d.Then)))
	}
	if f.Condition != nil {
		t.field("correct", t.Paint(Green, conditionText(f.Condition)))
	}
	if f.Cause != nil {
		t.field("slip", f.Cause.Description)
	}
	if f.RightAt != nil {
		t.field("but", "as printed, it is true at "+f.RightAt.Name)
	}
	if f.Witness != nil {
		t.witness(m, f)
	}
}

// conditionText spares the reader a second copy of a long conclusion.
func conditionText(c *audit.Condition) string {
	if _, short := syntax.FormatWithin(c.Conclusion, Width/2); short || c.Formula == nil {
		return syntax.Format(c.Claim())
	}
	return "it holds " + choice(c.Necessary, "iff ", "if ") + syntax.Format(c.Formula)
}

// Diagnosis says in a few words why a claim is refuted.
func Diagnosis(f *audit.Finding) string {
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
		return "the printed " + FaultNoun(f) + " is wrong"
	}
	parts := make([]string, len(f.Faults))
	for i, fault := range f.Faults {
		parts[i] = fault.Part
	}
	noun := FaultNoun(f)
	if len(parts) == 1 {
		return noun + " " + parts[0] + " is wrong"
	}
	return choice(noun == "entry", "entries", noun+"s") + " " + listed(parts) + " are wrong"
}

// FaultNoun names the kind of thing that the faults of a finding are.
func FaultNoun(f *audit.Finding) string {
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

func faultName(f *audit.Finding, fault *audit.Fault) string {
	if fault.Subject != nil {
		return syntax.Abridge(fault.Subject, Width/2)
	}
	return strings.TrimSpace(FaultNoun(f) + " " + fault.Part)
}

// faultLead returns what stands before the printed and the correct formula.
func faultLead(f *audit.Finding, fault *audit.Fault) string {
	switch {
	case fault.Subject != nil:
		return faultName(f, fault) + " = "
	case fault.Part != "":
		return faultName(f, fault) + ": "
	}
	return ""
}

// definition returns "name = body" if n is a lone let, and else "".
func definition(m Audited, n *syntax.Node) string {
	for _, let := range m.Model.Lets {
		if n.Kind == syntax.Name && n.Text == let.Name {
			return let.Name + " = " + asPrinted(let.Syntax)
		}
	}
	return ""
}

// correction returns the correct formula, or "" if it would only repeat the subject.
func correction(fault *audit.Fault) string {
	if fault.Correct == nil || fault.Subject != nil && asPrinted(fault.Correct) == asPrinted(fault.Subject) {
		return ""
	}
	return syntax.Format(fault.Correct)
}

func (t *Terminal) fault(m Audited, f *audit.Finding, fault *audit.Fault) {
	lead := faultLead(f, fault)
	t.field("printed", lead+t.Paint(Red, asPrinted(fault.Printed)))
	if body := definition(m, fault.Printed); body != "" {
		t.field("", body)
	}
	if correct := correction(fault); correct != "" {
		t.field("correct", lead+t.Paint(Green, correct))
	}
	if fault.Repeated {
		t.field("because", "it is listed more often than it occurs")
	}
	if fault.RightFor != nil {
		t.field("but", "what is printed is exactly "+syntax.Format(fault.RightFor))
	}
}

// witness prints where a claim fails, what happens there, and how to see it.
func (t *Terminal) witness(m Audited, f *audit.Finding) {
	var point []string
	for _, c := range WitnessPoint(f) {
		point = append(point, c.Name+" = "+c.Short)
	}
	t.fieldOfItems("witness", point, ", ", ",")

	label := "there"
	there := func(format string, args ...any) {
		t.field(label, fmt.Sprintf(format, args...))
		label = ""
	}
	for _, fault := range f.Faults {
		switch {
		case fault.TrueValue != "":
			there("%s: printed %s, true %s (recheck: %s)", faultName(f, fault), fault.PrintedValue, fault.TrueValue, fault.Recheck)
		case fault.PrintedValue != "":
			there("%s: printed %s (recheck: %s)", faultName(f, fault), fault.PrintedValue, fault.Recheck)
		}
	}
	for _, c := range f.Comparisons[:min(len(f.Comparisons), mostCompared)] {
		outcome := "fails"
		if c.Holds {
			outcome = "holds"
		}
		there("%s %s: %s against %s", syntax.Abridge(c.Formula, Width/2), outcome, c.Left, c.Right)
	}
	for _, c := range f.Counts {
		there("count(%s) = %s", c.Equilibrium.Name, c.Value)
	}
	if s := f.Spectrum; s != nil && len(s.Eigenvalues) > 0 {
		there("the %s %s", choice(len(s.Eigenvalues) == 1, "eigenvalue is", "eigenvalues are"), strings.Join(EigenvalueTexts(s.Eigenvalues), ", "))
		if s.Failing != nil {
			there("Routh-Hurwitz fails: %s = %s is not positive", syntax.Format(s.Failing), s.Value)
		}
	}
	if m.Model.Time == nil {
		t.fieldOfItems("reproduce", Reproduction(m, f), " ", ` \`)
	}
}

// fieldOfItems prints items with a separator, and breaks lines only between
// them, where it puts the mark.
func (t *Terminal) fieldOfItems(label string, items []string, separator, mark string) {
	if len(items) == 0 {
		return
	}
	line := fieldLabel(label) + items[0]
	for _, item := range items[1:] {
		if Columns(Safe(line+separator+item+mark)) > Width {
			t.Line(line + mark)
			line = fieldLabel("") + item
		} else {
			line += separator + item
		}
	}
	t.Line(line)
}

// Reproduction returns the command that analyses the model at a finding's
// witness, in pieces that belong on one line. Where there is nothing to analyse,
// it is the audit itself.
func Reproduction(m Audited, f *audit.Finding) []string {
	if len(f.Outcomes) > 0 {
		return outcomeReproduction(m, f)
	}
	if f.Witness == nil || m.Model.Time != nil {
		return []string{"ecogen audit " + shellWord(m.Argument)}
	}
	command := []string{"ecogen analyze " + shellWord(m.Argument)}
	if f.Claim.In != nil {
		command = append(command, "--scenario "+shellWord(f.Claim.In.Name))
	}
	for _, p := range freeParams(f) {
		command = append(command, "--set "+shellWord(p.Name+"="+p.Exact))
	}
	return command
}

// WitnessPoint returns the coordinates of a finding's witness that a reader
// needs: those that matter, and that the claim's scenario does not give.
func WitnessPoint(f *audit.Finding) []audit.Coordinate {
	return slices.DeleteFunc(slices.Concat(freeParams(f), f.Witness.States), func(c audit.Coordinate) bool { return !c.Matters })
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
