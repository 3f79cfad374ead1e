package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/internal/numeric/program"
)

// The sizes of the work.
const (
	runs     = 256  // of RK4, over which the first parameter goes from 0.9 to 1.1 times its value
	steps    = 250  // in each of them; a repetition must be short to escape other processes
	stepSize = 0.01 // of RK4

	rows = 11 // of an adaptive solve, evenly spaced in time
	// absoluteShare is every solver's absolute tolerance as a share of its
	// relative one. It is the ratio of SciPy's defaults.
	absoluteShare = 1e-3
)

// A problem is a model with the numbers of its usual scenario.
type problem struct {
	model         *model.Model
	field         *program.Field
	params, start []float64
	end           float64
	varied        []float64 // the first parameter, by run
}

func newProblem(name string) (*problem, error) {
	m, err := load.Load(name)
	if err != nil {
		return nil, err
	}
	setting, err := m.Choose("", nil)
	if err != nil {
		return nil, err
	}
	if len(m.Params) == 0 || len(setting.Starts) == 0 || setting.Time == nil {
		return nil, fmt.Errorf("%s needs a parameter, and a scenario with a start and a time", name)
	}
	p := &problem{model: m, params: setting.Floats(), start: ode.Starts(m, setting)[0]}
	p.end, _ = setting.Time.Float64()
	for run := range runs {
		p.varied = append(p.varied, p.params[0]*(0.9+0.2*float64(run)/(runs-1)))
	}
	p.field, err = program.CompileField(m)
	return p, err
}

// fieldAtStart returns the rates at the start, and then the Jacobian there.
func (p *problem) fieldAtStart() []float64 {
	n := len(p.start)
	out := make([]float64, n+n*n)
	p.field.NewSystem(p.params).RHSJacobian(out[:n], out[n:], 0, p.start)
	return out
}

// finalStates returns the state of each run after so many steps of RK4.
func (p *problem) finalStates(steps int) ([]float64, error) {
	params := slices.Clone(p.params)
	system := p.field.NewSystem(params)
	solver := ode.NewSolver(system)
	options := ode.Options{Method: ode.RK4, Step: stepSize, End: stepSize * float64(steps)}
	out := make([]float64, 0, runs*len(p.start))
	keep := func(t float64, state []float64) error {
		if t > 0 {
			out = append(out, state...)
		}
		return nil
	}
	for _, params[0] = range p.varied {
		system.SetParams(params)
		if _, err := solver.Solve(context.Background(), p.start, options, keep); err != nil {
			return nil, err
		}
	}
	return out, nil
}

// trajectory returns the rows of an adaptive solve, one after another.
func (p *problem) trajectory(relTol, absTol float64) ([]float64, error) {
	out := make([]float64, 0, rows*len(p.start))
	options := ode.Options{End: p.end, Points: rows, RelTol: relTol, AbsTol: absTol}
	_, err := ode.Solve(context.Background(), p.field.NewSystem(p.params), p.start, options,
		func(_ float64, state []float64) error {
			out = append(out, state...)
			return nil
		})
	return out, err
}

// distance compares two tables of n columns. It returns their greatest
// difference, as a share of the greatest value in that column of want.
func distance(got, want []float64, n int) (worst float64) {
	if len(got) != len(want) {
		return math.Inf(1)
	}
	scale := make([]float64, n)
	for k, x := range want {
		scale[k%n] = max(scale[k%n], math.Abs(x))
	}
	for k, x := range want {
		if got[k] != x {
			worst = max(worst, math.Abs(got[k]-x)/scale[k%n])
		}
	}
	if math.IsNaN(worst) {
		return math.Inf(1)
	}
	return worst
}
