package wording

// This file explains a refuted claim about trajectories or bifurcations, and a
// parameter that may be to blame.

import (
	"fmt"
	"regexp"
	"strconv"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/dynamics"
	"example.com/ecogen/internal/lang/model"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/symbolic/exact"
)

func outcomeDiagnosis(f *audit.Finding) string {
	switch o := f.Outcomes[0]; {
	case o.Truth != exact.No:
		return "it is false in this scenario"
	case o.Formula.Kind == model.Converges:
		return "a run does not go there"
	case o.Formula.Kind == model.StableRange:
		return f.Claim.At.Name + " is not stable throughout"
	}
	return "there is no such point at that value"
}

var longDecimal = regexp.MustCompile(`\d+\.\d{6,}`)

func sixDigits(decimal string) string {
	x, _ := strconv.ParseFloat(decimal, 64) // the pattern admits only numbers
	return Significant(x, 6)
}

func (w *Writer) outcome(o dynamics.Outcome) doc.Block {
	if w.detail == Stable {
		return field("found", w.Prose(longDecimal.ReplaceAllStringFunc(o.Account, sixDigits)))
	}
	return field("found", w.Prose(o.Account), doc.Aside{Inline: w.Prose(o.Method)})
}

// outcomeReproduction returns the command that shows what an outcome describes.
func (w *Writer) outcomeReproduction(f *audit.Finding) doc.Command {
	o := f.Outcomes[0]
	scenario := "--scenario " + shellWord(f.Claim.In.Name)
	if o.Formula.Kind == model.Converges {
		command := []string{"ecogen simulate " + shellWord(w.Argument), scenario}
		if o.To > 0 {
			command = append(command, fmt.Sprintf("--time %g", o.To))
		}
		return command
	}
	span := fmt.Sprintf("%s=%s:%s", o.Formula.Variable.Name(), Significant(o.From, 6), Significant(o.To, 6))
	return []string{"ecogen bifurcate " + shellWord(w.Argument), scenario, "--vary " + shellWord(span)}
}

// fitNotice says what a changed parameter would explain.
func (w *Writer) fitNotice(fit *dynamics.Fit) doc.Notice {
	share := strconv.Itoa(fit.Explained)
	if fit.Explained == fit.Failing {
		share = "each"
	}
	text := fmt.Sprintf("scenario %s may have been computed with %s = %s in place of %s. "+
		"Tuned to one printed number, that value gives %s of the %d that fail",
		fit.Scenario.Name, fit.Param, fit.Value, fit.Given, share, fit.Failing)
	if fit.Kept > 0 {
		text += ", and keeps the " + Counted(fit.Kept, "that holds", "that hold")
	}
	var affected doc.Links
	for _, c := range fit.Claims {
		affected = append(affected, w.link(c))
	}
	return doc.Notice{
		Place: w.place(fit.Scenario.Span.Start), Heading: "a possibility",
		Text: w.Prose(text + "."), Body: []doc.Block{field("affects", affected)},
	}
}
