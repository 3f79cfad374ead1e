package report

// This file lays out an audit for the terminal: first what is wrong, then what
// is open, then the counts.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/model"
)

// An Audited model is a report with where its model came from.
type Audited struct {
	*audit.Report
	Argument string // what names the model on a command line
	Scanned  bool   // it is a bundled transcription of a scanned paper
}

// ScanCaveat goes with every list of findings on the bundled papers.
const ScanCaveat = "The bundled papers are model-transcribed, and we check scanned text: " +
	"a mistake may be the scan's and not the authors'."

// Audit prints the findings on some models. With all set, it lists the proved
// claims too.
func (t *Terminal) Audit(models []Audited, all bool) {
	for _, m := range models {
		if m.Count(decide.Refuted) > 0 {
			t.auditHeading(m, "refuted")
			t.refutations(m)
			for _, fit := range m.Fits {
				t.fit(m, fit)
			}
		}
	}
	for _, m := range models {
		t.unsettled(m)
	}
	if all {
		for _, m := range models {
			if m.Count(decide.Proved) > 0 {
				t.auditHeading(m, "proved")
				t.verdictList(m, decide.Proved)
			}
		}
	}
	var remarks []string
	if !all && slices.ContainsFunc(models, func(m Audited) bool { return m.Count(decide.Proved) > 0 }) {
		remarks = append(remarks, "Add --all to list the proved claims with their methods.")
	}
	if slices.ContainsFunc(models, func(m Audited) bool { return m.Scanned }) {
		remarks = append(remarks, ScanCaveat)
	}
	for _, m := range models {
		if len(m.Findings) == 0 {
			remarks = append(remarks, m.Model.Name+` makes no claims. Add lines such as: claim "eq 4" at E2: x = m/a`)
		}
	}
	for _, remark := range remarks {
		t.Wrap("", remark)
	}
	if len(remarks) > 0 {
		t.Blank()
	}
	t.auditCounts(models)
}

func (t *Terminal) auditHeading(m Audited, topic string) {
	heading := m.Model.Name + ", " + topic
	if m.Model.Title != "" {
		heading += ": " + m.Model.Title
	}
	t.Wrap("", t.Paint(Bold, heading))
	t.Line(strings.Repeat("-", min(Columns(Safe(heading)), Width)))
	t.Blank()
}

// refutations prints the refuted claims in the order of the file, except that
// those with a slip in common stand together under it.
func (t *Terminal) refutations(m Audited) {
	printed := make(map[*audit.Finding]bool)
	show := func(f *audit.Finding) {
		if !printed[f] {
			printed[f] = true
			t.refutation(m, f)
		}
	}
	for _, f := range m.Findings {
		if f.Verdict != decide.Refuted || printed[f] {
			continue
		}
		for _, slip := range m.Slips {
			if len(slip.Findings) > 1 && slices.Contains(slip.Findings, f) {
				t.slip(m, slip)
				for _, consequence := range slip.Findings {
					show(consequence)
				}
			}
		}
		show(f)
	}
}

func (t *Terminal) slip(m Audited, slip *audit.Slip) {
	span := slip.Findings[0].Claim.Span
	if i := slices.IndexFunc(m.Model.Lets, func(l model.Let) bool { return l.Name == slip.Let }); i >= 0 {
		span = m.Model.Lets[i].Span
	}
	labels := make([]string, len(slip.Findings))
	for i, f := range slip.Findings {
		labels[i] = quotedLabel(f.Claim)
	}
	t.located(m, span.Start, t.Paint(Yellow, fmt.Sprintf("one slip, %d consequences:", len(labels)))+" "+slip.Description)
	t.field("affects", strings.Join(labels, ", "))
	t.Blank()
}

// unsettled prints the claims that are neither proved nor refuted, and the
// equilibria that have no name.
func (t *Terminal) unsettled(m Audited) {
	if m.Count(decide.Supported)+m.Count(decide.Undecided)+len(m.Unnamed) == 0 {
		return
	}
	t.auditHeading(m, "left open")
	t.verdictList(m, decide.Undecided)
	t.verdictList(m, decide.Supported)
	if len(m.Unnamed) > 0 {
		patterns := make([]string, len(m.Unnamed))
		for i, signs := range m.Unnamed {
			patterns[i] = SignPattern(signs)
		}
		t.located(m, m.Model.Equilibria[0].Span.Start,
			"the model can also have equilibria of these unnamed kinds: "+strings.Join(patterns, ", "))
		t.Blank()
	}
}

// SignPattern writes the signs of an equilibrium as the language does.
func SignPattern(signs []model.Sign) string {
	return "(" + strings.Join(strings.Split(string(signs), ""), ", ") + ")"
}

// verdictList prints a line for each claim with a verdict, and its grounds.
func (t *Terminal) verdictList(m Audited, v decide.Verdict) {
	for _, f := range m.Findings {
		if f.Verdict == v {
			t.located(m, f.Claim.Span.Start, t.verdictOn(f)+": "+f.Method)
		}
	}
	if m.Count(v) > 0 {
		t.Blank()
	}
}

// located prints a message after file:line:column, which is never broken, so
// that editors can follow it.
func (t *Terminal) located(m Audited, offset int, message string) {
	line, column := m.Model.File.Position(offset)
	place := fmt.Sprintf("%s:%d:%d: ", m.Model.File.Name, line, column)
	if Columns(Safe(place)) > Width {
		t.Line(place)
		t.Wrap("    ", message)
		return
	}
	lines := foldText(Safe(place+message), Width)
	t.Line(lines[0])
	if len(lines) > 1 {
		t.Wrap("    ", strings.Join(lines[1:], " "))
	}
}

// verdictOn returns a claim's verdict, label and context.
func (t *Terminal) verdictOn(f *audit.Finding) string {
	style := Yellow
	switch f.Verdict {
	case decide.Proved:
		style = Green
	case decide.Refuted:
		style = Red
	}
	return t.Paint(style, f.Verdict.String()) + " " + t.Paint(Bold, quotedLabel(f.Claim)) + claimContext(f.Claim)
}

func claimContext(c *model.Claim) (text string) {
	if c.In != nil {
		text += " in " + c.In.Name
	}
	if c.At != nil {
		text += " at " + c.At.Name
	}
	return text
}

func quotedLabel(c *model.Claim) string { return `"` + c.Label + `"` }

func (t *Terminal) auditCounts(models []Audited) {
	verdicts := []decide.Verdict{decide.Proved, decide.Refuted, decide.Supported, decide.Undecided}
	rows := [][]string{{"model", "claims"}}
	for _, v := range verdicts {
		rows[0] = append(rows[0], v.String())
	}
	for _, m := range models {
		row := []string{m.Model.Name, strconv.Itoa(len(m.Findings))}
		for _, v := range verdicts {
			row = append(row, strconv.Itoa(m.Count(v)))
		}
		rows = append(rows, row)
	}
	t.Table("", rows, 1, 2, 3, 4, 5)
}
