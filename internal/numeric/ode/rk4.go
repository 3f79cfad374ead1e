package ode

import (
	"context"

	"example.com/ecogen/internal/math/dense"
)

// FixedSteps returns how RK4 reaches the time t: by whole steps, and then by one
// of length rest, unless that is 0.
func (o Options) FixedSteps(t float64) (steps int, rest float64) {
	slack := 8 * epsilon * t // 3*0.1 is 0.3
	steps = int(t / o.Step)
	if float64(steps+1)*o.Step-t <= slack {
		steps++
	}
	if rest = t - float64(float64(steps)*o.Step); rest <= slack {
		rest = 0
	}
	return steps, rest
}

// fixedRows steps along the multiples of the step. A row between two of them
// comes from a shorter step to the side, so the rows never change the run.
func (s *Solver) fixedRows(ctx context.Context, row func(float64, []float64) error) error {
	o := &s.options
	for i := 1; i < o.Points; i++ {
		t := o.Time(i)
		steps, rest := o.FixedSteps(t)
		for s.stats.Steps < steps {
			if s.stats.Steps%pollEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if err := s.rk4(s.x, o.Step); err != nil {
				return err
			}
			s.stats.Steps++
			s.t = float64(s.stats.Steps) * o.Step
		}
		if rest == 0 {
			copy(s.row, s.x)
		} else if err := s.rk4(s.row, rest); err != nil {
			return err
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

// rk4 sets next, which may be s.x, to the state one classical step later.
func (s *Solver) rk4(next []float64, h float64) error {
	x := s.x
	n := len(x)
	y, f, sum, lower := s.stage[:n], s.stageRate[:n], s.nextRate[:n], s.lower[:n]
	s.sys.RHS(sum, s.t, x)
	for i := range x {
		y[i] = x[i] + h/2*sum[i]
	}
	for _, reach := range [2]float64{h / 2, h} {
		s.sys.RHS(f, s.t+h/2, y)
		for i := range x {
			y[i] = x[i] + reach*f[i]
			sum[i] += 2 * f[i]
		}
	}
	s.sys.RHS(f, s.t+h, y)
	s.stats.Evaluations += 4
	for i := range x {
		next[i] = x[i] + h/6*(sum[i]+f[i])
		if !dense.Finite(next[i]) {
			return s.fail(Diverged, i)
		}
		if next[i] < lower[i] {
			s.stats.WentNegative = true
		}
	}
	return nil
}
