package report

// This file explains a refuted claim about trajectories or bifurcations, and a
// parameter that may be to blame.

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/dynamics"
	"example.com/ecogen/internal/lang/model"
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

func (t *Terminal) outcomes(m Audited, f *audit.Finding) {
	t.field("claimed", asPrinted(f.Claim.Formula.Syntax))
	for _, o := range f.Outcomes {
		t.field("found", o.Account)
		t.field("", o.Method)
	}
	t.fieldOfItems("reproduce", Reproduction(m, f), " ", ` \`)
}

// outcomeReproduction returns the command that shows what an outcome describes.
func outcomeReproduction(m Audited, f *audit.Finding) []string {
	o := f.Outcomes[0]
	scenario := "--scenario " + shellWord(f.Claim.In.Name)
	if o.Formula.Kind == model.Converges {
		command := []string{"ecogen simulate " + shellWord(m.Argument), scenario}
		if o.To > 0 {
			command = append(command, fmt.Sprintf("--time %g", o.To))
		}
		return command
	}
	span := fmt.Sprintf("%s=%s:%s", o.Formula.Variable.Name(), significant(o.From, 6), significant(o.To, 6))
	return []string{"ecogen bifurcate " + shellWord(m.Argument), scenario, "--vary " + shellWord(span)}
}

func (t *Terminal) fit(m Audited, fit *dynamics.Fit) {
	t.located(m, fit.Scenario.Span.Start, t.Paint(Yellow, "a possibility:")+" "+FitText(fit))
	labels := make([]string, len(fit.Claims))
	for i, c := range fit.Claims {
		labels[i] = quotedLabel(c)
	}
	t.field("affects", strings.Join(labels, ", "))
	t.Blank()
}

// FitText says what a changed parameter would explain.
func FitText(fit *dynamics.Fit) string {
	share := choice(fit.Explained == fit.Failing, "each", strconv.Itoa(fit.Explained)) + " of the " + strconv.Itoa(fit.Failing)
	text := fmt.Sprintf("scenario %s may have been computed with %s = %s in place of %s. "+
		"Tuned to one printed number, that value gives %s that fail",
		fit.Scenario.Name, fit.Param, fit.Value, fit.Given, share)
	if fit.Kept > 0 {
		text += fmt.Sprintf(", and keeps the %s", counted(fit.Kept, "that holds", "that hold"))
	}
	return text + "."
}

type fitJSON struct {
	Scenario  string   `json:"scenario"`
	Parameter string   `json:"parameter"`
	Given     string   `json:"given"`
	Value     string   `json:"value"`
	Explained int      `json:"explained"`
	Failing   int      `json:"failing"`
	Kept      int      `json:"kept"`
	Claims    []string `json:"claims"`
}

func newFitJSON(fit *dynamics.Fit) fitJSON {
	out := fitJSON{fit.Scenario.Name, fit.Param, fit.Given, fit.Value, fit.Explained, fit.Failing, fit.Kept, nil}
	for _, c := range fit.Claims {
		out.Claims = append(out.Claims, c.Label)
	}
	return out
}
