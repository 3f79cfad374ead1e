// Package audit proves or refutes the claims of a model, as the command
// "ecogen audit" does.
package audit

import (
	"context"
	"slices"

	engine "example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/opaque"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/spec"
)

// A Verdict says what is known of a claim.
type Verdict string

// The verdicts.
const (
	Proved    Verdict = "proved"    // exactly, for the claim's whole context
	Refuted   Verdict = "refuted"   // by a confirmed witness
	Supported Verdict = "supported" // no proof, but no counterexample was found
	Undecided Verdict = "undecided" // it could not be tested
)

// A Finding is the verdict on one claim.
type Finding struct {
	Label   string
	Verdict Verdict
	// Method says what settled the claim, or what was tried, or why nothing was.
	Method string
	// Faults are the wrong parts of a refuted equality.
	Faults []Fault
	// Witness is a point at which a refuted claim fails. It gives each parameter
	// and state by name: a fraction, or 40 digits. It has no states if the
	// claim's equilibrium does not exist.
	Witness map[string]string
}

// A Fault is a wrong formula. Its terms are in the .eco language.
type Fault struct {
	// Part is "i,j" for an entry of a matrix and "k" for a member of a tuple or
	// a set, counted from 1. It is empty for a claim of one part.
	Part    string
	Printed string
	// Correct is proved to be right in place of Printed. It is empty if no such
	// formula was found. For a claim about trajectories or bifurcations it is the
	// true limit, value or range, as computed.
	Correct string
	// Edit describes, for a reader, a small change that is proved to mend the
	// formula. It is empty if none was found.
	Edit string
}

// Claims judges the claims of m, in parallel, and returns the findings in the
// order of the file. Equal models give equal findings on every machine. The
// only error is that of ctx.
func Claims(ctx context.Context, m *spec.Model) ([]Finding, error) {
	reports, err := engine.Run(ctx, []*model.Model{opaque.Unwrap(m)}, nil)
	if err != nil {
		return nil, err
	}
	findings := make([]Finding, len(reports[0].Findings))
	for i, f := range reports[0].Findings {
		findings[i] = export(f)
	}
	return findings, nil
}

func export(f *engine.Finding) Finding {
	out := Finding{Label: f.Claim.Label, Verdict: Verdict(f.Verdict.String()), Method: f.Method}
	for _, fault := range f.Faults {
		exported := Fault{Part: fault.Part, Printed: syntax.Format(fault.Printed)}
		if fault.Correct != nil {
			exported.Correct = syntax.Format(fault.Correct)
		}
		if fault.Slip != nil {
			exported.Edit = fault.Slip.Description
		}
		out.Faults = append(out.Faults, exported)
	}
	if f.Witness != nil {
		out.Witness = make(map[string]string)
		for _, c := range slices.Concat(f.Witness.Params, f.Witness.States) {
			out.Witness[c.Name] = c.Exact
		}
	}
	return out
}
