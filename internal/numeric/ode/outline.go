package ode

import (
	"context"
	"math"

	"example.com/ecogen/analysis"
)

// Outline solves sys by an adaptive method, and calls point so often that
// straight lines between the points draw the solution. Evenly spaced rows would
// miss a spike; these points crowd wherever the steps do.
func Outline(ctx context.Context, sys analysis.System, start []float64, options Options, point func(t float64, state []float64)) error {
	s := NewSolver(sys)
	s.Outline = point
	if err := s.Start(start, options); err != nil {
		return err
	}
	point(0, start)
	return s.reach(ctx, options.End, options.End)
}

// outlineStep gives s.Outline the points of the last step.
func (s *Solver) outlineStep() {
	const perStep, perRun = 8, 2000 // points, at least
	n := max(perStep, math.Ceil(perRun*(s.taken/s.options.End)))
	if s.last == byEuler {
		n = 1
	}
	for left := n - 1; left >= 0; left-- {
		t := s.t - s.taken*(left/n)
		s.At(s.point, t)
		s.Outline(t, s.point)
	}
}
