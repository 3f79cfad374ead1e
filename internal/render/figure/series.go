package figure

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/model"
)

// TimeSeries draws runs of m against time.
func TimeSeries(m *model.Model, runs []*Run) *Figure {
	return graphs("Time series of "+m.Name, m, caption{"time", symbol("t")}, runs...)
}

// graphs draws the states of m over an axis. Those of a single run share a panel
// if they are few and of like size. Otherwise each has its own, with a line for each run.
func graphs(title string, m *model.Model, over caption, runs ...*Run) *Figure {
	f := &Figure{Title: title}
	runs = started(runs)
	states := f.choose(m, nil, maxPanels)
	x := axis{caption: over}
	for _, r := range runs {
		x.add(r.traces[0][0].x)
		x.add(r.traces[0][len(r.traces[0])-1].x)
	}
	x.extent = x.opened()

	if len(runs) == 1 && len(states) > 1 && alike(runs[0], states) {
		p := &panel{x: x}
		for k, i := range states {
			name := captionOf(m.States[i].Variable)
			p.lines = append(p.lines, line{points: runs[0].traces[i], style: series(k)})
			f.legend = append(f.legend, entry{label: name.brief(), line: series(k)})
			p.y.caption.symbol = p.y.caption.symbol.and(name.symbol)
		}
		f.panels = []*panel{p}
	} else {
		for _, i := range states {
			p := &panel{x: x, y: axis{caption: captionOf(m.States[i].Variable)}}
			for k, r := range runs {
				p.lines = append(p.lines, line{points: r.traces[i], style: series(k)})
			}
			f.panels = append(f.panels, p)
		}
		f.listStarts(runs)
	}
	for _, p := range f.panels {
		p.fitY()
	}
	f.stack()
	return f
}

// alike reports whether the states can be read off one axis: each that changes
// at all does so over a visible share of it.
func alike(r *Run, states []int) bool {
	var all extent
	for _, i := range states {
		all.add(r.extents[i].lo)
		all.add(r.extents[i].hi)
	}
	return len(states) <= len(dashes) && !slices.ContainsFunc(states, func(i int) bool {
		e := r.extents[i]
		return e.width() > 0 && e.width() < all.width()/15
	})
}

// choose returns the states to draw: those asked for, or else the model's
// first, with a note if that is not all.
func (f *Figure) choose(m *model.Model, states []int, most int) []int {
	if len(states) > 0 {
		return states
	}
	if len(m.States) > most {
		f.note = fmt.Sprintf("The first %d of %d states.", most, len(m.States))
	}
	for i := range min(len(m.States), most) {
		states = append(states, i)
	}
	return states
}

// listStarts adds the runs to the legend, if there are several but not a crowd.
func (f *Figure) listStarts(runs []*Run) {
	if len(runs) < 2 || len(runs) > 12 {
		return
	}
	for k, r := range runs {
		label := fmt.Sprint("start ", k+1)
		if start := r.orbit[0]; len(start) <= 5 {
			numbers := make([]string, len(start))
			for i, x := range start {
				numbers[i] = minus(strconv.FormatFloat(x, 'g', 6, 64))
			}
			label = "from (" + strings.Join(numbers, ", ") + ")"
		}
		f.legend = append(f.legend, entry{label: words(label), line: series(k)})
	}
}
