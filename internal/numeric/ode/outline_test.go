package ode

import (
	"math"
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
