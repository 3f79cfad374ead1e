package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/symbolic/stability"
)

// branchStyles are in the order of the legend.
var branchStyles = []struct {
	label string
	line  draw.LineStyle
}{
	stableArc:    {"stable", draw.LineStyle{Color: black, Width: 1.7}},
	unstableArc:  {"unstable", draw.LineStyle{Color: black, Width: 0.9, Dashes: []vg.Length{4, 2.5}}},
	unsettledArc: {"stability not settled", draw.LineStyle{Color: black, Width: 1.1, Dashes: []vg.Length{1.1, 1.8}}},
}

const (
	stableArc = iota
	unstableArc
	unsettledArc
)

// pointStyles have the abbreviations of MatCont.
var pointStyles = map[continuation.Kind]struct {
	label string
	shape shape
}{
	continuation.BranchPoint: {"BP", square},
	continuation.Fold:        {"LP", triangle},
	continuation.Hopf:        {"H", disc},
}

// Bifurcation draws the listed states of d against its parameter, or else all,
// a panel for each. Points of one kind are numbered from the left.
func Bifurcation(d *continuation.Diagram, states ...int) *Figure {
	m, param := d.Model, d.Model.Params[d.Param]
	f := &Figure{Title: "Bifurcation diagram of " + m.Name + " in " + param.Name}
	arcs, labels := arcsOf(d), pointLabels(d.Points)
	for _, i := range f.choose(m, states, maxPanels) {
		p := &panel{
			x: axis{between(d.From, d.To).opened(), captionOf(param.Variable)},
			y: axis{caption: captionOf(m.States[i].Variable)},
		}
		p.addArcs(arcs, i)
		for k, point := range d.Points {
			p.marks = append(p.marks, mark{at: xy{point.Parameter, point.State[i]}, shape: pointStyles[point.Kind].shape, label: labels[k]})
		}
		p.fitBranches()
		p.joinLabels()
		f.panels = append(f.panels, p)
	}
	for kind, style := range branchStyles {
		if slices.ContainsFunc(arcs, func(a arc) bool { return a.kind == kind }) {
			f.legend = append(f.legend, entry{label: words(style.label), line: style.line})
		}
	}
	f.listShapes([]entry{
		{label: words("BP, branch point"), shape: square},
		{label: words("LP, fold"), shape: triangle},
		{label: words("H, Hopf point"), shape: disc},
	})
	if len(d.Gaps) > 0 {
		f.note = strings.TrimSpace(f.note + " Branches or points may be missing.")
	}
	f.stack()
	return f
}

// An arc is a part of a branch with one name and one kind of stability.
type arc struct {
	samples []continuation.Sample
	name    string
	kind    int // an index of branchStyles
	hue     int
}

// arcsOf cuts the branches into arcs, the stable ones first. Arcs of one name
// share a hue, as do the unnamed arcs of a branch.
func arcsOf(d *continuation.Diagram) (arcs []arc) {
	kindOf := func(s continuation.Sample) int {
		switch s.Stability {
		case stability.Stable:
			return stableArc
		case stability.Unstable:
			return unstableArc
		}
		return unsettledArc
	}
	for index, b := range d.Branches {
		for first, last := 0, 1; last < len(b.Samples); last++ {
			s, next := b.Samples[first], b.Samples[last]
			if last == len(b.Samples)-1 || kindOf(next) != kindOf(s) || next.Name() != s.Name() {
				arcs = append(arcs, arc{b.Samples[first : last+1], s.Name(), kindOf(s), index})
				first = last
			}
		}
	}
	slices.SortStableFunc(arcs, func(a, b arc) int { return a.kind - b.kind })
	hues := map[string]int{}
	for i, a := range arcs {
		key := cmp.Or(a.name, fmt.Sprint(a.hue))
		if _, ok := hues[key]; !ok {
			hues[key] = len(hues)
		}
		arcs[i].hue = hues[key]
	}
	return arcs
}

// addArcs draws one state of the arcs, the stable ones on top. Many branches
// may lie on one level line, as all do that lack the state. Their dashes would
// merge and look solid, so each is drawn only where the level is still free.
func (p *panel) addArcs(arcs []arc, state int) {
	type level struct {
		y    float64
		span extent
	}
	var levels []level
	for _, a := range arcs {
		l := line{style: branchStyles[a.kind].line}
		l.style.Color = hue(a.hue)
		var xs, ys extent
		for _, s := range a.samples {
			l.points = append(l.points, xy{s.Parameter, s.State[state]})
			xs.add(s.Parameter)
			ys.add(s.State[state])
		}
		if ys.width() <= 1e-9*ys.magnitude() {
			free := []extent{xs}
			for _, other := range levels {
				if math.Abs(other.y-ys.lo) <= 1e-9*ys.magnitude() {
					free = without(free, other.span)
				}
			}
			levels = append(levels, level{ys.lo, xs})
			l.points = nil
			for _, e := range free {
				l.points = append(l.points, xy{e.lo, ys.lo}, xy{e.hi, ys.lo}, xy{x: math.NaN()})
			}
		}
		if l.points == nil {
			continue
		}
		if a.name != "" {
			l.name, l.repeat = symbol(a.name), a.kind != stableArc
		}
		p.lines = append(p.lines, l)
	}
	slices.Reverse(p.lines)
}

// without removes a span from each of the extents.
func without(extents []extent, span extent) (rest []extent) {
	for _, e := range extents {
		for _, part := range []extent{{e.lo, min(e.hi, span.lo), true}, {max(e.lo, span.hi), e.hi, true}} {
			if part.width() > 1e-7*e.magnitude() {
				rest = append(rest, part)
			}
		}
	}
	return rest
}

func pointLabels(points []*continuation.Point) []text {
	total, seen := map[continuation.Kind]int{}, map[continuation.Kind]int{}
	for _, p := range points {
		total[p.Kind]++
	}
	labels := make([]text, len(points))
	for i, p := range points {
		label := pointStyles[p.Kind].label
		if seen[p.Kind]++; total[p.Kind] > 1 {
			label += fmt.Sprint(seen[p.Kind])
		}
		labels[i] = words(label)
	}
	return labels
}

// joinLabels gives one label, such as "BP1, 2, 3", to like marks that touch.
func (p *panel) joinLabels() {
	heads := make([]int, len(p.marks)) // by mark: the one that bears its label
	for i, m := range p.marks {
		heads[i] = i
		k := slices.IndexFunc(p.marks[:i], func(other mark) bool {
			return other.shape == m.shape && math.Abs(other.at.x-m.at.x) < p.x.width()/40 && math.Abs(other.at.y-m.at.y) < p.y.width()/40
		})
		if k >= 0 {
			heads[i] = heads[k]
			head := &p.marks[heads[i]]
			head.label, p.marks[i].label = head.label.and(words(strings.TrimLeft(m.label[0].chars, "BPLH"))), nil
		}
	}
}

// fitBranches is fitY, except that a branch that runs off to infinity leaves
// the frame rather than flatten the others. Such a branch is far from zero
// over only a sliver of the parameter's range.
func (p *panel) fitBranches() {
	var usual float64
	for _, m := range p.marks {
		usual = max(usual, math.Abs(m.at.y))
	}
	for _, l := range p.lines {
		var steps []xy // the width of each, and its height
		for i := 1; i < len(l.points); i++ {
			if a, b := l.points[i-1], l.points[i]; a.finite() && b.finite() {
				steps = append(steps, xy{math.Abs(b.x - a.x), max(math.Abs(a.y), math.Abs(b.y))})
			}
		}
		slices.SortFunc(steps, func(a, b xy) int { return cmp.Compare(b.y, a.y) })
		var width float64
		for _, s := range steps {
			if width += s.x; width > p.x.width()/20 {
				usual = max(usual, s.y)
				break
			}
		}
	}
	p.fitY()
	if usual > 0 && p.y.magnitude() > 6*usual {
		var e extent
		for _, l := range p.lines {
			for _, q := range l.points {
				e.add(max(-2*usual, min(q.y, 2*usual)))
			}
		}
		p.y.extent = e.padded()
	}
}
