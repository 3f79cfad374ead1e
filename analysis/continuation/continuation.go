// Package continuation follows every admissible equilibrium of a model over a
// range of one parameter, and locates its bifurcations. The page
// docs/bifurcations.md says how, and what can be missed.
package continuation

import (
	"context"

	"example.com/ecogen/analysis/stability"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/opaque"
	engine "example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/spec"
)

// Options say what to vary, and choose the other parameters.
type Options struct {
	Param    string
	From, To float64 // in either order

	// Scenario and Set are as in [example.com/ecogen/analysis/equilibria.Options].
	Scenario string
	Set      []string
	// Negative follows equilibria with negative states too.
	Negative bool
}

// A Diagram holds the equilibria of a model over a range of one parameter.
type Diagram struct {
	Branches []Branch
	Points   []Point    // by parameter
	Stable   []Interval // by From; they overlap where several equilibria are stable
	Gaps     []string   // known reasons why branches or points may be missing
}

// A Branch is a curve of equilibria on which the same states are absent.
type Branch struct {
	Samples []Sample // in order along the curve, its bifurcations among them
	Closed  bool     // the last sample repeats the first
}

// A Sample is one equilibrium. Its name and stability hold up to the next sample.
type Sample struct {
	Parameter float64
	State     []float64 // in the order of the model's states
	Name      string    // from the model's equilibrium statements; may be empty
	Stability stability.Verdict
}

// A Kind is a kind of bifurcation.
type Kind string

// The values of Kind.
const (
	BranchPoint Kind = "branchpoint"
	Fold        Kind = "fold"
	Hopf        Kind = "hopf"
)

// A Point is a bifurcation.
type Point struct {
	Kind      Kind
	Parameter float64
	State     []float64
	Names     []string // of the equilibria that meet there
	Branches  []int    // the indices of those that pass through it or end there

	// Form is "transcritical" or "pitchfork" for a branch point, and
	// "supercritical", "subcritical" or "degenerate" for a Hopf point. Direction
	// is "forward" or "backward". Each is empty where none fits.
	Form, Direction string
	// A Hopf point has the eigenvalues ±i·Frequency, and a first Lyapunov
	// coefficient that is scaled as in MatCont.
	Frequency, Lyapunov float64
}

// An Interval is a range of the parameter over which a branch is stable.
type Interval struct {
	From, To float64
	Branch   int // its index
	Names    []string
}

// Trace returns the diagram of m. It fails if the options do not fit the model,
// if the equations depend on time, or if ctx ends.
func Trace(ctx context.Context, m *spec.Model, options Options) (*Diagram, error) {
	inner := opaque.Unwrap(m)
	param, err := engine.ParamNamed(inner, options.Param)
	if err != nil {
		return nil, err
	}
	varied := engine.Options{Param: param, From: options.From, To: options.To, Negative: options.Negative}
	setting, err := inner.ChooseVarying(options.Scenario, options.Set, model.Range{Param: param, From: options.From, To: options.To})
	if err != nil {
		return nil, err
	}
	traced, err := engine.Trace(ctx, inner, setting, varied)
	if err != nil {
		return nil, err
	}
	d := &Diagram{Gaps: traced.Gaps}
	for _, b := range traced.Branches {
		samples := make([]Sample, len(b.Samples))
		for k, s := range b.Samples {
			samples[k] = Sample{s.Parameter, s.State, s.Name(), stability.Verdict(s.Stability)}
		}
		d.Branches = append(d.Branches, Branch{samples, b.Closed})
	}
	for _, p := range traced.Points {
		d.Points = append(d.Points, Point{
			Kind: Kind(p.Kind), Parameter: p.Parameter, State: p.State, Names: p.Names, Branches: p.Branches,
			Form: string(p.Form), Direction: string(p.Direction), Frequency: p.Frequency, Lyapunov: p.Lyapunov,
		})
	}
	for _, i := range traced.Intervals {
		d.Stable = append(d.Stable, Interval(i))
	}
	return d, nil
}
