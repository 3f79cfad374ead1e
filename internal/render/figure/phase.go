package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/stability"
)

// A Portrait is what a phase portrait shows. Any part may be missing.
type Portrait struct {
	Runs       []*Run
	Equilibria []*equilibria.Equilibrium // from equilibria.Analyze
	// System gives the direction field and nullclines of two states, and the
	// graph of the rate of one.
	System analysis.System
}

// Phase draws a panel for each pair of the listed states, or else of the
// model's first four. A model of one state gets its rate against the state.
func Phase(m *model.Model, portrait Portrait, states ...int) *Figure {
	f := &Figure{Title: "Phase portrait of " + m.Name}
	portrait.Runs = started(portrait.Runs)
	if m.Time != nil {
		portrait.System = nil // the field does not stand still
	}
	states = f.choose(m, states, 4)
	axes := portrait.axes(m)
	f.listStarts(portrait.Runs)
	if len(m.States) == 1 {
		f.panels = []*panel{portrait.phaseLine(axes[0])}
	}
	for k, j := range states {
		for _, i := range states[:k] {
			p := &panel{x: axes[i], y: axes[j]}
			if len(m.States) == 2 && portrait.System != nil {
				f.addField(p, m, plane{portrait.System, i, j})
			}
			portrait.project(p, func(state []float64) xy { return xy{state[i], state[j]} })
			f.panels = append(f.panels, p)
		}
	}
	f.listShapes([]entry{
		{label: words("start"), shape: cross},
		{label: words("stable"), shape: disc},
		{label: words("saddle"), shape: halfDisc},
		{label: words("unstable"), shape: ring},
		{label: words("stability not settled"), shape: diamond},
	})
	f.columns, f.size = 1, vg.Point{X: 290, Y: 250}
	if len(f.panels) > 1 {
		f.columns, f.size = 3, vg.Point{X: 135, Y: 135}
	}
	return f
}

// axes returns an axis for each state. They hold the runs, and the equilibria
// that are not so far off that the runs would shrink to a corner.
func (portrait Portrait) axes(m *model.Model) []axis {
	axes := make([]axis, len(m.States))
	for i := range axes {
		axes[i].caption = captionOf(m.States[i].Variable)
		for _, r := range portrait.Runs {
			axes[i].add(r.extents[i].lo)
			axes[i].add(r.extents[i].hi)
		}
	}
	visited := slices.Clone(axes)
	for _, e := range portrait.Equilibria {
		near := true
		for i, x := range e.State {
			size := visited[i].magnitude()
			near = near && (size == 0 || math.Abs(x) <= 2*size)
		}
		for i := 0; near && i < len(axes); i++ {
			axes[i].add(e.State[i])
		}
	}
	for i := range axes {
		axes[i].extent = axes[i].padded()
	}
	return axes
}

// project adds the runs and the equilibria to p. Of equilibria that fall on
// one point, the symbol is that of a stable one, and the label names all.
func (portrait Portrait) project(p *panel, onto func(state []float64) xy) {
	for k, r := range portrait.Runs {
		l := line{style: series(k), directed: true}
		l.style.Width = 1.1
		for _, state := range r.orbit {
			if state == nil {
				l.points = append(l.points, xy{x: math.NaN()})
			} else {
				l.points = append(l.points, onto(state))
			}
		}
		p.lines = append(p.lines, l)
		p.marks = append(p.marks, mark{at: l.points[0], shape: cross, color: hue(k)})
	}
	sorted := slices.Clone(portrait.Equilibria)
	slices.SortStableFunc(sorted, func(a, b *equilibria.Equilibrium) int { return int(shapeOf(a)) - int(shapeOf(b)) })
	for _, e := range sorted {
		at := onto(e.State)
		i := slices.IndexFunc(p.marks, func(m mark) bool { return m.shape != cross && p.coincide(m.at, at) })
		if i < 0 {
			i, p.marks = len(p.marks), append(p.marks, mark{at: at, shape: shapeOf(e)})
		}
		if e.Name() != "" {
			p.marks[i].label = p.marks[i].label.and(symbol(e.Name()))
		}
	}
}

// coincide reports whether the eye would take two points for one.
func (p *panel) coincide(a, b xy) bool {
	return math.Abs(a.x-b.x) <= p.x.width()/200 && math.Abs(a.y-b.y) <= p.y.width()/200
}

func shapeOf(e *equilibria.Equilibrium) shape {
	switch s := e.Stability; {
	case s == nil:
		return diamond
	case s.Verdict == stability.Stable:
		return disc
	case s.Verdict != stability.Unstable:
		return diamond
	case s.Type == "saddle" || s.Type == "saddle-focus":
		return halfDisc
	}
	return ring
}

// listShapes adds to the legend those entries whose shapes are in sight.
func (f *Figure) listShapes(entries []entry) {
	for _, e := range entries {
		if slices.ContainsFunc(f.panels, func(p *panel) bool {
			return slices.ContainsFunc(p.marks, func(m mark) bool { return m.shape == e.shape && p.holds(m.at) })
		}) {
			f.legend = append(f.legend, e)
		}
	}
}

// phaseLine draws the rate of a single state, with the runs along its axis.
func (portrait Portrait) phaseLine(x axis) *panel {
	p := &panel{x: x, y: axis{caption: caption{"rate of change", rateOf(x.caption.symbol)}}}
	p.lines = []line{{points: []xy{{x.lo, 0}, {x.hi, 0}}, style: hairline}}
	if sys := portrait.System; sys != nil {
		const samples = 400
		graph, rate := line{style: nullclineStyles[0]}, []float64{0}
		for k := range samples + 1 {
			if at := x.at(float64(k) / samples); at >= 0 || !sys.NonNegative(0) {
				sys.RHS(rate, 0, []float64{at})
				graph.points = append(graph.points, xy{at, rate[0]})
			}
		}
		p.lines = append(p.lines, graph)
	}
	p.fitY()
	portrait.project(p, func(state []float64) xy { return xy{state[0], 0} })
	return p
}

// rateOf sets the derivative of a state.
func rateOf(state text) text {
	return slices.Concat(words("d"), state, words("/d"), symbol("t"))
}
