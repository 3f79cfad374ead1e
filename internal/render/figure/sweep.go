package figure

import (
	"errors"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/regime"
	"example.com/ecogen/internal/numeric/sweep"
)

// A SweepPicture gathers what a figure can show of a sweep, in bounded memory.
type SweepPicture struct {
	model     *model.Model
	grid      sweep.Grid
	stability bool
	axes      []int // of the grid: the one across, and the one up if there is one

	curve Run   // the parameter takes the place of time
	cells *Grid // nil for a curve
}

// NewSweepPicture returns an empty picture of the stable equilibria, or else of
// the final states. A parameter with a single value takes up no axis.
func NewSweepPicture(m *model.Model, grid sweep.Grid, stability bool) (*SweepPicture, error) {
	p := &SweepPicture{model: m, grid: grid, stability: stability}
	for k, axis := range grid {
		if axis.From != axis.To {
			p.axes = append(p.axes, k)
		}
	}
	switch {
	case len(p.axes) > 2:
		return nil, errors.New("a figure can show one or two varied parameters, not more")
	case len(p.axes) == 0:
		p.axes = []int{0}
	}
	if len(p.axes) == 2 {
		p.cells = NewGrid(grid[p.axes[0]], grid[p.axes[1]])
	} else if stability {
		p.cells = NewGrid(grid[p.axes[0]], sweep.Axis{})
	}
	return p, nil
}

// Add records the rows of a chunk, which must follow those before.
func (p *SweepPicture) Add(c *sweep.Chunk) {
	at := p.grid.Cursor(c.First)
	for row := range int(c.Len()) {
		i, j := at.Index[p.axes[0]], 0
		if len(p.axes) == 2 {
			j = at.Index[p.axes[1]]
		}
		switch {
		case p.cells == nil:
			p.curve.Add(at.Values[p.axes[0]], c.State(row))
		case !p.stability:
			p.cells.SetState(i, j, c.State(row))
		case c.Labels[row] == regime.None:
			p.cells.SetStable(i, j, "")
		case c.Labels[row] != "":
			p.cells.SetStable(i, j, c.Labels[row])
		}
		at.Next()
	}
}

// Figure draws the rows so far.
func (p *SweepPicture) Figure() *Figure {
	switch {
	case p.cells == nil:
		param := p.model.Params[p.grid[p.axes[0]].Param]
		return graphs("Final states of "+p.model.Name+" against "+param.Name, p.model, captionOf(param.Variable), &p.curve)
	case p.stability:
		return StabilityMap(p.model, p.cells)
	}
	return StateMap(p.model, p.cells)
}
