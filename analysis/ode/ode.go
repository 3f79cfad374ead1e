// Package ode solves the equations of a model, given as a generated package or
// as a spec. The page docs/simulation.md describes the methods and their limits.
package ode

import (
	"context"
	"fmt"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/lang/opaque"
	engine "example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/spec"
)

// A Method is a way of stepping.
type Method uint8

// The methods.
const (
	Auto   Method = iota // DOP853, and Radau while the problem is stiff
	DOP853               // Dormand-Prince, of order 8
	Radau                // Radau IIA, of order 5
	RK4                  // the classical method, with a fixed step
)

var methods = [...]engine.Method{Auto: engine.Auto, DOP853: engine.Explicit, Radau: engine.Stiff, RK4: engine.RK4}

// Options describe a run, which starts at t = 0. Only End is required.
type Options struct {
	End    float64 // the last time
	Points int     // the number of evenly spaced rows, both ends included; 0 means 2
	Method Method
	// Step is the step of RK4. For the other methods it is the longest step,
	// if not 0. Set it below the width of any pulse in a generated model.
	Step float64
	// One step may err in a state x by RelTol*|x| + AbsTol. The zero values
	// give about six correct digits in each state, however small.
	RelTol, AbsTol float64
	// MaxSteps limits the attempts of an adaptive method. 0 means 20 million.
	MaxSteps int
}

// An Error says that the solution ends early: it blows up, its equations are
// undefined or drive a population below 0, or it takes too many steps.
type Error struct {
	Time   float64 // that the run reached
	reason string
}

// Error says when and why the solution ends. It counts states from 0.
func (e *Error) Error() string { return e.reason }

// A Solver keeps its workspace from run to run, and so allocates nothing after
// the first. The parameters of its system may change between runs. It serves
// one goroutine.
type Solver struct{ inner *engine.Solver }

// NewSolver returns a solver for sys.
func NewSolver(sys analysis.System) *Solver { return &Solver{engine.NewSolver(sys)} }

// Solve integrates from start and calls row at each time, with a state that is
// valid only during the call. It fails if the start or the options are invalid,
// with the error of row or ctx, or with an *Error after the rows so far.
func (s *Solver) Solve(ctx context.Context, start []float64, o Options, row func(t float64, state []float64) error) error {
	if int(o.Method) >= len(methods) {
		return fmt.Errorf("there is no method %d", o.Method)
	}
	_, err := s.inner.Solve(ctx, start, engine.Options{
		End: o.End, Points: o.Points, Method: methods[o.Method],
		Step: o.Step, RelTol: o.RelTol, AbsTol: o.AbsTol, MaxSteps: o.MaxSteps,
	}, row)
	if end, ok := err.(*engine.Error); ok {
		return &Error{end.Time, end.Error()}
	}
	return err
}

// A Problem is a spec at given parameters, ready to be solved.
type Problem struct {
	System analysis.System // serves one goroutine
	Starts [][]float64     // those of the scenario; there may be none
	End    float64         // the time of the scenario, or 0 if it gives none
}

// NewProblem returns m in the named scenario, with overrides such as "K=4". An
// empty name takes the model's only scenario, or else its defaults, or else its
// first scenario.
func NewProblem(m *spec.Model, scenario string, set ...string) (*Problem, error) {
	inner := opaque.Unwrap(m)
	setting, err := inner.Choose(scenario, set)
	if err != nil {
		return nil, err
	}
	p := &Problem{Starts: engine.Starts(inner, setting)}
	if p.System, err = engine.NewSystem(inner, setting.Floats()); err != nil {
		return nil, err
	}
	if setting.Time != nil {
		p.End, _ = setting.Time.Float64()
	}
	return p, nil
}
