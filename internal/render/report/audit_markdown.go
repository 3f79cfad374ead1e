package report

// This file writes an audit as a page of Markdown. The page is kept under
// version control, so it leaves out what the last bits of a float could change:
// witnesses, times of integration, and digits past the sixth.

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/syntax"
)

// A markdown is a page in the making.
type markdown struct {
	strings.Builder
	folder string // of the models' files, as seen from the page
}

// AuditMarkdown returns the counts and then a section for each model with a
// refuted claim. Places link to the models' files in folder.
func AuditMarkdown(models []Audited, folder string) string {
	page := &markdown{folder: folder}
	page.WriteString("| Model | Claims | Proved | Refuted | Supported | Undecided |\n|---|--:|--:|--:|--:|--:|\n")
	for _, m := range models {
		fmt.Fprintf(&page.Builder, "| %s | %d | %d | %d | %d | %d |\n", markdownText(m.Model.Name), len(m.Findings),
			m.Count(decide.Proved), m.Count(decide.Refuted), m.Count(decide.Supported), m.Count(decide.Undecided))
	}
	for _, m := range models {
		if m.Count(decide.Refuted) > 0 {
			page.model(m)
		}
	}
	return page.String()
}

func (page *markdown) paragraph(format string, args ...any) {
	fmt.Fprintf(&page.Builder, "\n"+format+"\n", args...)
}

func (page *markdown) model(m Audited) {
	page.paragraph("## %s", markdownText(m.Model.Name))
	for _, about := range []string{m.Model.Title, m.Model.Source} {
		if about != "" {
			page.paragraph("%s.", markdownText(about))
		}
	}
	for _, slip := range m.Slips {
		if len(slip.Findings) > 1 {
			labels := make([]string, len(slip.Findings))
			for i, f := range slip.Findings {
				labels[i] = quotedLabel(f.Claim)
			}
			page.paragraph("**One slip is behind %s.** %s.", markdownText(listed(labels)), slip.Description)
		}
	}
	for _, fit := range m.Fits {
		page.paragraph("**A possibility:** %s", markdownText(FitText(fit)))
	}
	for _, f := range m.Findings {
		if f.Verdict == decide.Refuted {
			page.finding(m, f)
		}
	}
}

func (page *markdown) finding(m Audited, f *audit.Finding) {
	line, _ := m.Model.File.Position(f.Claim.Span.Start)
	page.paragraph("### %s", markdownText(quotedLabel(f.Claim)+claimContext(f.Claim)))
	page.paragraph("[Line %d](%s/%s#L%[1]d): %[4]s.", line, page.folder, m.Model.File.Name, markdownText(Diagnosis(f)))
	page.paragraph("```diff\n%s```", difference(m, f))
	for _, o := range f.Outcomes {
		page.paragraph("Found: %s.", markdownText(longDecimal.ReplaceAllStringFunc(o.Account, sixDigits)))
	}
	for i, fault := range f.Faults {
		if fault.Slip != nil && (i == 0 || f.Faults[i-1].Slip != fault.Slip) {
			page.paragraph("Slip: %s.", fault.Slip.Description)
		}
		if fault.RightFor != nil {
			page.paragraph("What is printed is exactly `%s`.", syntax.Format(fault.RightFor))
		}
	}
	if f.Cause != nil {
		page.paragraph("Slip: %s.", f.Cause.Description)
	}
	if f.RightAt != nil {
		page.paragraph("As printed, it is true at %s.", markdownText(f.RightAt.Name))
	}
	for _, note := range f.Claim.Notes {
		page.paragraph("> Note: %s", markdownText(note))
	}
}

// difference returns what is printed, marked -, and what is right, marked +.
func difference(m Audited, f *audit.Finding) string {
	var lines strings.Builder
	add := func(mark, formula string) {
		for i, line := range foldText(Safe(formula), Width-8) {
			lines.WriteString(mark + choice(i == 0, " ", "     ") + line + "\n")
		}
	}
	if len(f.Faults) == 0 || len(f.Outcomes) > 0 {
		add("-", asPrinted(f.Claim.Formula.Syntax))
		if f.Condition != nil {
			add("+", conditionText(f.Condition))
		}
		return lines.String()
	}
	for _, fault := range f.Faults {
		lead := faultLead(f, fault)
		add("-", lead+asPrinted(fault.Printed))
		if body := definition(m, fault.Printed); body != "" {
			add("-", body)
		}
		if correct := correction(fault); correct != "" {
			add("+", lead+correct)
		}
	}
	return lines.String()
}

var longDecimal = regexp.MustCompile(`\d+\.\d{6,}`)

func sixDigits(decimal string) string {
	x, _ := strconv.ParseFloat(decimal, 64) // the pattern admits only numbers
	return significant(x, 6)
}

var markdownMark = regexp.MustCompile("[\\\\`*_\\[\\]<>|#&$~]")

func markdownText(text string) string { return markdownMark.ReplaceAllString(Safe(text), `\$0`) }
