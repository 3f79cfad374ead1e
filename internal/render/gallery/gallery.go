// Package gallery chooses the figures of a model, and computes them.
package gallery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/internal/render/figure"
	"example.com/ecogen/internal/symbolic/equilibria"
)

// A Plate is a figure of a model.
type Plate struct {
	// Name tells it from the model's other plates, and is fit for a file's
	// name: "base-time", "base-phase", "base-bifurcation-K".
	Name     string
	Scenario string // "" for the declared defaults
	Caption  string
	Figure   *figure.Figure // nil if there is nothing to show
	// Problems are the computations that failed. The figure has what came before.
	Problems []error
}

// Draw returns the plates of m, by scenario: its time series if it has a start,
// its phase portrait, and a bifurcation diagram for each parameter that its
// claims vary. A model without scenarios is drawn at its declared defaults.
//
// A scenario that leaves a parameter open is skipped, as a mere base for others.
// Draw fails if that leaves none, or if ctx ends.
func Draw(ctx context.Context, m *model.Model) ([]Plate, error) {
	scenes, err := scenesOf(m)
	if err != nil {
		return nil, err
	}
	var jobs []func() []Plate
	for _, s := range scenes {
		jobs = append(jobs, func() []Plate { return s.solutions(ctx) })
		for _, v := range variations(m, s.setting.Scenario) {
			jobs = append(jobs, func() []Plate { return []Plate{s.diagram(ctx, v)} })
		}
	}
	plates := make([][]Plate, len(jobs))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, job := range jobs {
		group.Go(func() error {
			plates[i] = job()
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(plates...), nil
}

// A scene is a model at one set of values.
type scene struct {
	model    *model.Model
	setting  *model.Setting
	scenario string
}

// Scenarios returns the names of the scenarios of m, or else "" for its declared defaults.
func Scenarios(m *model.Model) (names []string) {
	if len(m.Scenarios) == 0 {
		return []string{""}
	}
	for _, s := range m.Scenarios {
		names = append(names, s.Name)
	}
	return names
}

func scenesOf(m *model.Model) (scenes []scene, err error) {
	for _, name := range Scenarios(m) {
		var setting *model.Setting
		if setting, err = m.Choose(name, nil); err == nil {
			scenes = append(scenes, scene{m, setting, name})
		}
	}
	if scenes == nil {
		return nil, err
	}
	return scenes, nil
}

func (s scene) plate(kind, subject string) Plate {
	return Plate{
		Name:     cmp.Or(s.scenario, "defaults") + "-" + kind,
		Scenario: s.scenario,
		Caption:  fmt.Sprintf("%s, with %s.", subject, s.setting.Name),
	}
}

const (
	// defaultTime is the length of a run where the scenario gives none.
	defaultTime = 100
	// rows draw a run that ends early, and are enough for a few hundred smooth laps of a cycle.
	rows = 50_001
)

// Curve returns a solution to draw. A run that ends early is drawn by its rows,
// since its last steps may be on the way to infinity, and so is one of fixed steps.
func Curve(ctx context.Context, system analysis.System, start []float64, options ode.Options) (*figure.Run, error) {
	if run := new(figure.Run); options.Method != ode.RK4 && ode.Outline(ctx, system, start, options, run.Add) == nil {
		return run, nil
	}
	run := new(figure.Run)
	_, err := ode.Solve(ctx, system, start, options, func(t float64, state []float64) error {
		run.Add(t, state)
		return nil
	})
	return run, err
}

// solutions returns the time series and the phase portrait.
func (s scene) solutions(ctx context.Context) []Plate {
	m := s.model
	series, phase := s.plate("time", "Time series"), s.plate("phase", "Phase portrait")
	system, err := ode.NewSystem(m, s.setting.Floats())
	if err != nil {
		series.Problems = []error{err}
		return []Plate{series}
	}
	portrait := figure.Portrait{System: system}

	options := ode.Options{End: defaultTime, Points: rows}
	if s.setting.Time != nil {
		options.End, _ = s.setting.Time.Float64()
	}
	for k, start := range ode.Starts(m, s.setting) {
		run, err := Curve(ctx, system, start, options)
		if stop, ok := errors.AsType[*ode.Error](err); ok {
			err = errors.New(stop.Describe(m.States[stop.State].Name))
		}
		if err != nil {
			series.Problems = append(series.Problems, fmt.Errorf("start %d: %w", k+1, err))
		}
		portrait.Runs = append(portrait.Runs, run)
	}

	if m.Time == nil {
		if result, err := equilibria.Analyze(ctx, m, s.setting, equilibria.Options{}); err != nil {
			phase.Problems = append(phase.Problems, err)
		} else {
			portrait.Equilibria = result.Equilibria
		}
	}
	phase.Figure = figure.Phase(m, portrait)
	if len(portrait.Runs) == 0 {
		return []Plate{phase}
	}
	series.Figure = figure.TimeSeries(m, portrait.Runs)
	return []Plate{series, phase}
}

func (s scene) diagram(ctx context.Context, v variation) Plate {
	name := s.model.Params[v.param].Name
	p := s.plate("bifurcation-"+name, "Bifurcation diagram in "+name)
	d, err := continuation.Trace(ctx, s.model, s.setting, continuation.Options{Param: v.param, From: v.from, To: v.to})
	if err != nil {
		p.Problems = []error{err}
		return p
	}
	p.Figure = figure.Bifurcation(d)
	return p
}
