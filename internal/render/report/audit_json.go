package report

import (
	"cmp"
	"slices"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/dynamics"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/render/wording"
	"example.com/ecogen/internal/seq"
)

// AuditDocument is the JSON form of an audit. Its fields are a contract.
type AuditDocument struct {
	Schema int              `json:"schema"`
	Models []auditModelJSON `json:"models"`
}

type auditModelJSON struct {
	Model   string          `json:"model"`
	File    string          `json:"file"`
	Caveat  string          `json:"caveat,omitempty"`
	Claims  []claimJSON     `json:"claims"`
	Slips   []auditSlipJSON `json:"slips,omitempty"`
	Fits    []fitJSON       `json:"possibilities,omitempty"`
	Unnamed []string        `json:"unnamed_equilibria,omitempty"`
}

type auditSlipJSON struct {
	Edit   string   `json:"edit"`
	Let    string   `json:"let,omitempty"`
	Claims []string `json:"claims"`
}

// The maps of a claim, but for its witness, are keyed by part.
type claimJSON struct {
	Label      string            `json:"label"`
	Line       int               `json:"line"`
	Column     int               `json:"column"`
	Verdict    string            `json:"verdict"`
	Method     string            `json:"method"`
	WrongParts []string          `json:"wrong_parts,omitempty"`
	Correct    map[string]string `json:"correct,omitempty"`
	Witness    map[string]string `json:"witness,omitzero"`

	Absent       bool                  `json:"absent,omitempty"`
	Values       map[string]valuesJSON `json:"values,omitempty"`
	Edits        map[string]string     `json:"edits,omitempty"`
	RightFor     map[string]string     `json:"right_for,omitempty"`
	RightAt      string                `json:"right_at,omitempty"`
	Directions   []directionJSON       `json:"directions,omitempty"`
	CorrectClaim string                `json:"correct_claim,omitempty"`
	Eigenvalues  [][2]float64          `json:"eigenvalues,omitempty"`
	Notes        []string              `json:"notes,omitempty"`
}

type valuesJSON struct {
	Printed string `json:"printed"`
	True    string `json:"true,omitempty"`
	Recheck string `json:"recheck"`
}

type directionJSON struct {
	If      string `json:"if"`
	Then    string `json:"then"`
	Verdict string `json:"verdict"`
}

// AuditJSON returns the findings on some models for encoding/json.
func AuditJSON(models []wording.Audited) AuditDocument {
	return AuditDocument{Schema: 1, Models: seq.Map(models, newAuditModelJSON)}
}

func newAuditModelJSON(m wording.Audited) auditModelJSON {
	return auditModelJSON{
		Model: m.Model.Name, File: m.Model.File.Name, Caveat: choice(m.Scanned, wording.ScanCaveat, ""),
		Claims:  seq.Map(m.Findings, func(f *audit.Finding) claimJSON { return newClaimJSON(m.Model.File, f) }),
		Slips:   seq.Map(m.Slips, newSlipJSON),
		Fits:    seq.Map(m.Fits, newFitJSON),
		Unnamed: seq.Map(m.Unnamed, wording.SignPattern),
	}
}

func newSlipJSON(slip *audit.Slip) auditSlipJSON {
	return auditSlipJSON{slip.Description, slip.Let, seq.Map(slip.Findings, func(f *audit.Finding) string { return f.Claim.Label })}
}

func newClaimJSON(file *source.File, f *audit.Finding) claimJSON {
	c := claimJSON{
		Label: f.Claim.Label, Verdict: f.Verdict.String(), Method: f.Method, Absent: f.Absent, Notes: f.Claim.Notes,
		Correct: map[string]string{}, Values: map[string]valuesJSON{}, Edits: map[string]string{}, RightFor: map[string]string{},
	}
	c.Line, c.Column = file.Position(f.Claim.Span.Start)
	if f.Witness != nil {
		c.Witness = make(map[string]string)
		for _, x := range slices.Concat(f.Witness.Params, f.Witness.States) {
			c.Witness[x.Name] = x.Exact
		}
	}
	for _, fault := range f.Faults {
		key := fault.Part
		if key == "" && len(f.Faults) > 1 { // equalities joined by "and"
			key = syntax.Format(cmp.Or(fault.Subject, fault.Printed))
		}
		c.addFault(key, fault)
	}
	for _, d := range f.Directions {
		c.Directions = append(c.Directions, directionJSON{syntax.Format(d.If), syntax.Format(d.Then), d.Verdict.String()})
	}
	if f.Condition != nil {
		c.CorrectClaim = syntax.Format(f.Condition.Claim())
	}
	if f.Cause != nil {
		c.Edits[""] = f.Cause.Description
	}
	if f.RightAt != nil {
		c.RightAt = f.RightAt.Name
	}
	if f.Spectrum != nil {
		c.Eigenvalues = seq.Map(f.Spectrum.Eigenvalues, complexJSON)
	}
	return c
}

func (c *claimJSON) addFault(key string, f *audit.Fault) {
	if f.Part != "" {
		c.WrongParts = append(c.WrongParts, f.Part)
	}
	if f.Correct != nil {
		c.Correct[key] = syntax.Format(f.Correct)
	}
	if f.PrintedValue != "" {
		c.Values[key] = valuesJSON{f.PrintedValue, f.TrueValue, string(f.Recheck)}
	}
	if f.Slip != nil {
		c.Edits[key] = f.Slip.Description
	}
	if f.RightFor != nil {
		c.RightFor[key] = syntax.Format(f.RightFor)
	}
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
