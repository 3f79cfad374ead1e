package ode

import (
	"math"
	"slices"
	"testing"
)

// y = t·exp(-t) peaks at 1/e, in the first millionth of the run.
func TestOutlineKeepsABriefPeak(t *testing.T) {
	var peak, last float64
	err := Outline(t.Context(), system(t, "x' = -x; y' = x - y"), vec{1, 0}, Options{End: 1e6}, func(time float64, state []float64) {
		if time < last {
			t.Fatalf("t turns back from %g to %g", last, time)
		}
		peak, last = max(peak, state[1]), time
	})
	if err != nil || last != 1e6 || !near(peak, 1/math.E, 1e-3) {
		t.Errorf("the peak is %g and the end %g, with error %v", peak, last, err)
	}
}

func TestRowsAndOutlineFromOneRun(t *testing.T) {
	collect := func(into *[]float64) func(float64, []float64) {
		return func(time float64, state []float64) { *into = append(append(*into, time), state...) }
	}
	for _, text := range []string{"x' = x (1 - y); y' = y (x - 1)", "x' = 1e5 (y - x); y' = 1 - x y", "x' = x (1 - x/2) - piecewise(x/2, x > 1.5, 0); y' = x"} {
		sys, start, options := system(t, text), vec{1, 2}, Options{End: 20, Points: 37}
		var rows, points [2][]float64 // apart, and together
		for k, outline := range []func(float64, []float64){nil, collect(&points[1])} {
			s := NewSolver(sys)
			s.Outline = outline
			_, err := s.Solve(t.Context(), start, options, func(time float64, state []float64) error {
				collect(&rows[k])(time, state)
				return nil
			})
			if err != nil {
				t.Fatal(err)
			}
		}
		if err := Outline(t.Context(), sys, start, options, collect(&points[0])); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(rows[0], rows[1]) || !slices.Equal(points[0][1+len(start):], points[1]) {
			t.Errorf("%s: the rows or the outline depend on the other", text)
		}
	}
}
