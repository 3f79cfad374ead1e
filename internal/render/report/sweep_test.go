package report

import (
	"math"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/internal/numeric/sweep"
)

func TestSweepTable(t *testing.T) {
	m := modeltest.Parse(t, "param a, b\nx' = a - b x")
	grid := sweep.Grid{sweep.NewAxis(1, 1, 2, 2), sweep.NewAxis(0, 0, 1, 100_001)} // one axis is too long to keep as text
	rows := sweep.Rows{First: 100_000, End: 100_003}
	for want, c := range map[string]*sweep.Chunk{
		"1,1,0.5\n2,0,NaN\n2,1e-05,-3\n":      {Rows: rows, States: []float64{0.5, math.NaN(), -3}},
		"1,1,E1 E2\n2,0,E1 E2\n2,1e-05,NaN\n": {Rows: rows, Labels: []string{"E1 E2", "E1 E2", ""}},
	} {
		if NewSweepTable(m, grid, c.Labels != nil).Format(c); string(c.Text) != want {
			t.Errorf("got %q, want %q", c.Text, want)
		}
	}
}

type discardedTable struct{ *SweepTable }

func (discardedTable) Write(*sweep.Chunk) error { return nil }

// BenchmarkSweep times a row of competition from the grid to its text.
func BenchmarkSweep(b *testing.B) {
	m := modeltest.Bundled(b, "competition")
	setting, err := m.Choose("", nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range []struct {
		name    string
		options ode.Options
	}{
		{"1 step", ode.Options{Method: ode.RK4, Step: 0.01, End: 0.01}},
		{"1000 steps", ode.Options{Method: ode.RK4, Step: 0.01, End: 10}},
		{"adaptive", ode.Options{End: 10}},
	} {
		b.Run(c.name, func(b *testing.B) {
			grid := sweep.Grid{sweep.NewAxis(0, 0, 15, b.N)}
			job, err := sweep.FinalStates(m, setting, grid, c.options)
			if err == nil {
				_, err = job.Run(b.Context(), grid.Rows(), discardedTable{NewSweepTable(m, grid, false)})
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
