// Package ode solves initial value problems.
//
// The default method is the explicit Dormand-Prince pair of order 8. It hands
// over to Radau IIA of order 5 while the problem is stiff. Both control the
// error of each state relative to that state, since a population of 1e-16 may
// come back, and both evaluate the field only where populations are not
// negative. Where relative control asks the impossible, at a jump of the field
// or in rounding noise, the rules in rough.go apply.
//
// The methods are those of Hairer, Nørsett and Wanner, Solving Ordinary
// Differential Equations I (DOP853), and of Hairer and Wanner, volume II (RADAU5).
package ode

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/math/dense"
)

// A Method is a way of stepping.
type Method uint8

// The methods.
const (
	Auto     Method = iota // Explicit or Stiff, as the problem demands
	Explicit               // Dormand-Prince 8(5,3)
	Stiff                  // Radau IIA of order 5
	RK4                    // the classical method, with a fixed step
)

// MethodNames are the names that users type, by Method.
var MethodNames = []string{Auto: "auto", Explicit: "dop853", Stiff: "radau", RK4: "rk4"}

// Defaults and limits of Options.
const (
	DefaultRelTol   = 1e-10
	DefaultMaxSteps = 20_000_000

	minRelTol, maxRelTol = 1e-14, 0.1
	maxFixedSteps        = 1e9
)

// Options describe a run, which starts at t = 0.
type Options struct {
	// End is the last time. To Start it is only a hint of the time scale, and may be 0.
	End float64
	// Points is the number of evenly spaced rows, both ends included. 0 means 2.
	Points int
	Method Method
	// Step is the step of RK4. For the other methods it is the longest step, if not 0.
	Step float64
	// One step may err in a state x by RelTol*|x| + AbsTol. A RelTol of 0 means DefaultRelTol.
	RelTol, AbsTol float64
	// MaxSteps limits the attempts of an adaptive method. 0 means DefaultMaxSteps.
	MaxSteps int
}

// Check reports options that Solve would refuse.
func (o Options) Check() error {
	switch {
	case !(o.End > 0 && dense.Finite(o.End)):
		return fmt.Errorf("the time must be positive and finite, not %g", o.End)
	case o.Points < 0 || o.Points == 1:
		return fmt.Errorf("there must be at least 2 points, one for each end, not %d", o.Points)
	case o.Method == RK4 && o.Step == 0:
		return errors.New("the method rk4 needs a step")
	case o.Method == RK4 && o.End/o.Step > maxFixedSteps:
		return fmt.Errorf("a step of %g takes more than %g steps to reach t = %g", o.Step, float64(maxFixedSteps), o.End)
	}
	return o.checkStepping()
}

func (o Options) checkStepping() error {
	switch {
	case o.Method > RK4:
		return fmt.Errorf("there is no method %d", o.Method)
	case !(o.Step >= 0 && dense.Finite(o.Step)):
		return fmt.Errorf("the step must be positive and finite, not %g", o.Step)
	case o.RelTol != 0 && !(o.RelTol >= minRelTol && o.RelTol <= maxRelTol):
		return fmt.Errorf("the relative tolerance must lie between %g and %g, not at %g", minRelTol, maxRelTol, o.RelTol)
	case !(o.AbsTol >= 0 && dense.Finite(o.AbsTol)):
		return fmt.Errorf("the absolute tolerance must be finite and not negative, not %g", o.AbsTol)
	case o.MaxSteps < 0:
		return fmt.Errorf("the limit on steps must be positive, not %d", o.MaxSteps)
	}
	return nil
}

// Time returns the time of row i, from 0.
func (o Options) Time(i int) float64 {
	last := max(o.Points, 2) - 1
	if i == last {
		return o.End
	}
	if t := o.End * float64(i) / float64(last); dense.Finite(t) { // in this order, 3/10 is 0.3
		return t
	}
	return o.End / float64(last) * float64(i)
}

// Stats count the work of a run.
type Stats struct {
	Steps, Rejected        int
	StiffSteps             int // those of Steps that Radau IIA took
	SlidingSteps           int // those that followed a jump of the field, to first order only
	Evaluations, Jacobians int
	// WentNegative says that RK4, which corrects nothing, took a population below 0.
	WentNegative bool
}

// Solve integrates sys from start and calls row at each of the evenly spaced
// times, with a state that is valid only during the call. It returns the error
// of row or ctx, or an *Error if the solution ends early.
func Solve(ctx context.Context, sys analysis.System, start []float64, options Options, row func(t float64, state []float64) error) (Stats, error) {
	return NewSolver(sys).Solve(ctx, start, options, row)
}

// Solve is the function Solve without its allocations.
func (s *Solver) Solve(ctx context.Context, start []float64, options Options, row func(t float64, state []float64) error) (Stats, error) {
	options.Points = cmp.Or(options.Points, 2)
	if err := options.Check(); err != nil {
		return Stats{}, err
	}
	if err := s.reset(start, options); err != nil {
		return Stats{}, err
	}
	copy(s.row, start)
	err := row(0, s.row)
	if err == nil {
		err = s.begin()
	}
	switch {
	case err != nil:
	case options.Method == RK4:
		err = s.fixedRows(ctx, row)
	default:
		err = s.adaptiveRows(ctx, row)
	}
	return s.stats, err
}

// pollEvery is the number of steps or rows between looks at the context.
const pollEvery = 64

func (s *Solver) adaptiveRows(ctx context.Context, row func(float64, []float64) error) error {
	o := &s.options
	for i := 1; i < o.Points; i++ {
		t := o.Time(i)
		if err := s.reach(ctx, t, o.End); err != nil {
			return err
		}
		s.At(s.row, t)
		// The time of a blow-up is itself only as good as the tolerance. A row
		// within that doubt of it would be a finite number for an infinite one.
		if doubt := min(100*o.RelTol, 1e-6) * t; s.h < doubt {
			err := s.reach(ctx, min(t+doubt, o.Time(i+1)), math.Inf(1))
			if failure, ok := errors.AsType[*Error](err); ok && failure.Cause == BlowUp {
				return err
			}
		}
		if err := row(t, s.row); err != nil {
			return err
		}
		if i%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// reach steps until the time is at least t, and never past limit.
func (s *Solver) reach(ctx context.Context, t, limit float64) error {
	for s.t < t {
		if s.stats.Steps%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		inRun := s.t < s.options.End // and not in a look beyond it
		if err := s.Step(limit); err != nil {
			return err
		}
		if s.Outline != nil && inRun {
			s.outlineStep()
		}
	}
	return nil
}

// magnitude is math.Abs for a value whose sign seldom changes: a branch that is foreseen takes no time.
func magnitude(x float64) float64 {
	if x < 0 {
		return -x
	}
	return x
}

// larger is max without its care for NaN, which costs time.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
