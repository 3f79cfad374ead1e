package figure

import (
	"math"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/numeric/sweep"
)

func TestSweepPicture(t *testing.T) {
	m := modeltest.Parse(t, "param a, b, c\nx' = a + b + c - x")
	// The second parameter is fixed, and the third descends.
	grid := sweep.Grid{sweep.NewAxis(0, 0, 1, 2), sweep.NewAxis(1, 5, 5, 1), sweep.NewAxis(2, 1, 0, 2)}
	draw := func(grid sweep.Grid, c *sweep.Chunk) *Figure {
		p, err := NewSweepPicture(m, grid, c.Labels != nil)
		if err != nil {
			t.Fatal(err)
		}
		c.Rows = grid.Rows()
		p.Add(c)
		return p.Figure()
	}
	const low, high = maxCells / 4, maxCells * 3 / 4 // an image counts from its top left

	f := draw(grid, &sweep.Chunk{Labels: []string{"E1", "none", "E1 [+0]", ""}})
	wantStrings(t, f, "[+0]")
	if len(f.legend) != 4 {
		t.Fatalf("the legend has %d entries, want 4", len(f.legend))
	}
	for k, at := range [][2]int{{low, high}, {low, low}, {high, low}, {high, high}} { // none, E1, both, no result
		if got := f.panels[0].image.At(at[0], at[1]); got != f.legend[k].fill {
			t.Errorf("pixel %v is %v, want %v", at, got, f.legend[k].fill)
		}
	}

	f = draw(grid, &sweep.Chunk{States: []float64{1e-60, 2e-60, 3e-60, math.NaN()}})
	if img := f.panels[0].image; img.At(low, low) != shade(0) || img.At(high, low) != shade(1) || img.At(high, high) != white || len(f.legend) != 1 {
		t.Error("the map of states lacks its darkest, lightest or failed cell, or the legend for that")
	}

	if frame := draw(grid[:2], &sweep.Chunk{Labels: []string{"E1", "E2"}}).layout().frames[0]; frame.yTicks != nil || len(frame.regions) != 2 {
		t.Errorf("a strip has the vertical ticks %v and %d labels, want none and 2", frame.yTicks, len(frame.regions))
	}
}
