package report

import (
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/stability"
)

// The JSON of ecogen bifurcate. Every number is finite and no array is null.
type (
	diagramJSON struct {
		settingJSON
		Vary      string               `json:"vary"`
		From      float64              `json:"from"`
		To        float64              `json:"to"`
		Gaps      []string             `json:"gaps"`
		Notes     []string             `json:"notes"`
		Conserved []string             `json:"conserved"`
		Points    []bifurcationJSON    `json:"points"`
		Stable    []stableIntervalJSON `json:"stable"`
		Branches  []branchJSON         `json:"branches"`
	}
	bifurcationJSON struct {
		Kind      continuation.Kind      `json:"kind"`
		Parameter float64                `json:"parameter"`
		State     []float64              `json:"state"`
		Frequency *float64               `json:"frequency,omitempty"`
		Lyapunov  *float64               `json:"lyapunov,omitempty"`
		Form      continuation.Form      `json:"form,omitempty"`
		Direction continuation.Direction `json:"direction,omitempty"`
		Names     []string               `json:"names"`
		Branches  []int                  `json:"branches"`
	}
	stableIntervalJSON struct {
		From   float64  `json:"from"`
		To     float64  `json:"to"`
		Names  []string `json:"names"`
		Branch int      `json:"branch"`
	}
	branchJSON struct {
		Name    string             `json:"name"`
		Names   []string           `json:"names"`
		Closed  bool               `json:"closed"`
		Samples []branchSampleJSON `json:"samples"`
	}
	branchSampleJSON struct {
		Parameter float64           `json:"parameter"`
		State     []float64         `json:"state"`
		Stability stability.Verdict `json:"stability"`
		Name      string            `json:"name,omitempty"`
	}
)

// BifurcationsJSON returns a diagram as a value for encoding/json. Branches are
// numbered from 1, as in the text.
func BifurcationsJSON(d *continuation.Diagram) any {
	return diagramJSON{
		settingJSON: newSettingJSON(d.Model, d.Setting, d.Param),
		Vary:        d.Model.Params[d.Param].Name, From: d.From, To: d.To,
		Gaps: append([]string{}, d.Gaps...), Notes: append([]string{}, d.Remarks...), Conserved: seq.Map(d.Laws, lawText),
		Points: seq.Map(d.Points, newBifurcationJSON),
		Stable: seq.Map(d.Intervals, func(i continuation.Interval) stableIntervalJSON {
			return stableIntervalJSON{i.From, i.To, append([]string{}, i.Names...), i.Branch + 1}
		}),
		Branches: seq.Map(d.Branches, func(b *continuation.Branch) branchJSON {
			return branchJSON{b.Name(), branchNames(b), b.Closed, seq.Map(b.Samples, func(s continuation.Sample) branchSampleJSON {
				return branchSampleJSON{s.Parameter, s.State, s.Stability, s.Name()}
			})}
		}),
	}
}

func newBifurcationJSON(p *continuation.Point) bifurcationJSON {
	j := bifurcationJSON{
		Kind: p.Kind, Parameter: p.Parameter, State: p.State, Form: p.Form, Direction: p.Direction,
		Names: append([]string{}, p.Names...), Branches: seq.Map(p.Branches, func(k int) int { return k + 1 }),
	}
	if p.Kind == continuation.Hopf {
		j.Frequency, j.Lyapunov = &p.Frequency, &p.Lyapunov
	}
	return j
}
