package continuation

import (
	"strings"
	"testing"

	"example.com/ecogen/internal/symbolic/stability"
)

func TestSwitchingSurfaces(t *testing.T) {
	for _, c := range []struct {
		name, text string
		from, to   float64
		points     []want
		stable     []float64
		gap        string
	}{
		{"a corner", "x' = p - x - piecewise(x - 1, x > 1, 0)", 0.5, 3, nil, []float64{0.5, 3}, ""},
		{"a small jump", "x' = p - x - piecewise(0.001, x > 1, 0)", 0.5, 3, nil, []float64{0.5, 1, 1.001, 3}, "breaks off"},
		{"a quota", "x' = x (1 - x/10) - piecewise(p, x > 2, 0)", 0.5, 3, []want{{fold, 2.5}}, []float64{0.5, 2.5}, "breaks off"},
		{"steps", "x' = x (1 - x/10) - p floor(x)", 0.21, 0.42, nil, []float64{1.6 / 7, 0.3, 0.35, 0.4}, "breaks off"},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := draw(t, parse(t, "param p = 1;"+c.text), "p", Options{From: c.from, To: c.to})
			checkPoints(t, d, 1e-9, c.points...)
			checkIntervals(t, d, c.stable...)
			if gaps := strings.Join(d.Gaps, "; "); !strings.Contains(gaps, c.gap) || c.gap == "" && gaps != "" {
				t.Errorf("the gaps are %q, want %q", gaps, c.gap)
			}
		})
	}
}

// The formula for the Jacobian at 0 is p - 1, but the slope beside it is p.
func TestABranchAlongASwitchingSurfaceHasNoStability(t *testing.T) {
	d := draw(t, parse(t, "param p = 1; x' = p x - piecewise(0, x > 0, x)"), "p", Options{From: 0.5, To: 2})
	checkPoints(t, d, 0)
	if len(d.Branches) != 1 || d.Branches[0].Samples[0].Stability != stability.Undecided || len(d.Gaps) == 0 {
		t.Errorf("got %d branches, the intervals %v and the gaps %q", len(d.Branches), d.Intervals, d.Gaps)
	}
}
