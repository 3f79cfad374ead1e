package report

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/internal/numeric/sweep"
)

// A SweepTable words the rows of a sweep as CSV. Goroutines may share it.
type SweepTable struct {
	Header []string

	model *model.Model
	grid  sweep.Grid
	// The values of an axis recur, and to copy one is cheaper than to print it.
	cells [][]string // by axis, then by value; nil for a long axis
}

// NewSweepTable returns a table of the varied parameters, followed by the
// stable equilibria or else by the states.
func NewSweepTable(m *model.Model, grid sweep.Grid, stability bool) *SweepTable {
	const longest = 1 << 14
	t := &SweepTable{model: m, grid: grid, cells: make([][]string, len(grid))}
	for k, axis := range grid {
		p := m.Params[axis.Param]
		t.Header = append(t.Header, m.Heading(p.Name, p.Span))
		if axis.N <= longest {
			for i := range axis.N {
				t.cells[k] = append(t.cells[k], string(appendNumberCell(nil, axis.At(i))))
			}
		}
	}
	if stability {
		t.Header = append(t.Header, "stable")
		return t
	}
	for _, state := range m.States {
		t.Header = append(t.Header, m.Heading(state.Name, state.Span))
	}
	return t
}

// Format sets the text of a chunk to its rows.
func (t *SweepTable) Format(c *sweep.Chunk) {
	text, at := c.Text[:0], t.grid.Cursor(c.First)
	var label []byte
	for i := range int(c.Len()) {
		for k, cells := range t.cells {
			if cells != nil {
				text = append(text, cells[at.Index[k]]...)
			} else {
				text = appendNumberCell(text, at.Values[k])
			}
			text = append(text, ',')
		}
		for _, x := range c.State(i) {
			text = append(appendNumberCell(text, x), ',')
		}
		if len(c.Labels) > 0 {
			if i == 0 || c.Labels[i] != c.Labels[i-1] {
				label = appendTextCell(label[:0], cmp.Or(c.Labels[i], "NaN"))
			}
			text = append(append(text, label...), ',')
		}
		text[len(text)-1] = '\n'
		at.Next()
	}
	c.Text = text
}

// Warnings sums up what went wrong in the rows, one message for each kind.
func (t *SweepTable) Warnings(troubles sweep.Troubles, rows sweep.Rows) (warnings []string) {
	warn := func(count int64, what string) {
		if count > 0 {
			warnings = append(warnings, fmt.Sprintf("at %d of %d points, %s", count, rows.Len(), what))
		}
	}
	if troubles.Failed > 0 {
		warn(troubles.Failed, "there is no result and the row says NaN\n  first at "+t.point(troubles.Row)+": "+t.explain(troubles.Cause))
	}
	warn(troubles.Negative, "rk4 took a population below 0; try a shorter --step, or the default method")
	warn(troubles.Sliding, "the solution slides along a jump of its equations, and has fewer correct digits")
	return warnings
}

// point names the values of a row.
func (t *SweepTable) point(row int64) string {
	var parts []string
	for k, x := range t.grid.Cursor(row).Values {
		parts = append(parts, t.Header[k]+" = "+string(appendNumberCell(nil, x)))
	}
	return strings.Join(parts, ", ")
}

func (t *SweepTable) explain(cause error) string {
	end, ok := errors.AsType[*ode.Error](cause)
	switch {
	case !ok:
		return cause.Error()
	case end.Cause == ode.TooLong:
		return end.Error() + "; --max-steps raises the limit"
	}
	return end.Describe(t.model.States[end.State].Name)
}
