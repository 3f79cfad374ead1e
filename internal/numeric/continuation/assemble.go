package continuation

import (
	"cmp"
	"math"
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/stability"
)

// coincident is the distance along a curve within which two places are one.
const coincident = 1e-9

// A station is a Sample in the making.
type station struct {
	Sample
	node   *node // nil at a limit, which has no coordinates
	event  bool  // stability and names are undefined here
	points []*Point
}

// assemble turns the curves into the branches, points and intervals of the diagram.
func (t *tracer) assemble() error {
	slices.SortStableFunc(t.curves, compareCurves)
	meetings, err := t.gather()
	if err != nil {
		return err
	}
	for _, v := range t.curves {
		if err := t.ctx.Err(); err != nil {
			return err
		}
		v.findRenamings()
		stations := t.stations(v)
		v.label(stations)
		t.addBranches(v, t.withLimits(v, stations, meetings))
	}
	for _, m := range meetings {
		if t.span.contains(m.Parameter) {
			t.describe(m)
			t.Points = append(t.Points, m.Point)
		}
	}
	slices.SortStableFunc(t.Points, func(a, b *Point) int {
		if math.Abs(a.Parameter-b.Parameter) > 1e-12*math.Abs(a.Parameter) {
			return cmp.Compare(a.Parameter, b.Parameter)
		}
		return slices.Compare(a.State, b.State)
	})
	slices.SortStableFunc(t.Intervals, func(a, b Interval) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return nil
}

// compareCurves orders curves as papers do: by how many states are present, then by which.
func compareCurves(a, b *curve) int {
	return cmp.Or(len(a.states)-len(b.states), slices.Compare(a.states, b.states))
}

// findRenamings adds an event wherever a where clause changes the names away from a bifurcation.
func (v *curve) findRenamings() {
	names := seq.Map(v.nodes, v.namesAt)
	for k, b := range v.nodes[1:] {
		a := v.nodes[k]
		if slices.Equal(names[k], names[k+1]) {
			continue
		}
		likeA := func(n *node) bool { return slices.Equal(v.namesAt(n), names[k]) }
		for range 6 {
			if middle := v.between(a, b, 0.5); middle != nil && likeA(middle) {
				a = middle
			} else if middle != nil {
				b = middle
			}
		}
		n := bisect(a, b, likeA)
		if !slices.ContainsFunc(v.events, func(e *event) bool { return distance(e.z, n.z) < 1e-6 }) {
			v.events = append(v.events, &event{node: n})
		}
	}
	v.sortEvents()
}

// stations merges the nodes and the events of v, with a node between any two events.
func (t *tracer) stations(v *curve) []station {
	var all []station
	add := func(n *node, event bool) {
		s := v.seedAt(n)
		all = append(all, station{Sample: Sample{Parameter: t.span.snap(s.p), State: s.x}, node: n, event: event})
	}
	nodes := v.nodes
	for _, e := range v.events {
		for ; len(nodes) > 0 && nodes[0].s <= e.s+coincident; nodes = nodes[1:] {
			if nodes[0].s < e.s-coincident {
				add(nodes[0], false)
			}
		}
		if last := len(all) - 1; last < 0 || !all[last].event {
			add(e.node, true)
		} else if previous := all[last].node; distance(previous.z, e.z) > coincident {
			add(cmp.Or(v.between(previous, e.node, 0.5), interpolate(previous, e.node, 0.5)), false)
			add(e.node, true)
		}
		if e.point != nil {
			all[len(all)-1].moveTo(e.point)
		}
	}
	for _, n := range nodes {
		add(n, false)
	}
	return all
}

func (s *station) moveTo(p *Point) {
	s.Parameter, s.State, s.points = p.Parameter, p.State, append(s.points, p)
}

// label gives each station the stability and the names that hold from it to the next.
func (v *curve) label(stations []station) {
	for first := 0; first < len(stations); {
		end := first + 1
		for end < len(stations) && !stations[end].event {
			end++
		}
		stretch := stations[first:end]
		if first = end; stretch[0].event && len(stretch) > 1 {
			v.labelRegular(stretch[1:])
			stretch[0].Stability, stretch[0].Names = stretch[1].Stability, stretch[1].Names
		} else {
			v.labelRegular(stretch)
		}
	}
}

// labelRegular labels stations that have no bifurcation between them. So where
// rounding hides the sign of an eigenvalue, it is the same as elsewhere.
func (v *curve) labelRegular(stretch []station) {
	verdicts := seq.Map(stretch, func(s station) stability.Verdict { return verdictOf(v.spectraAt(s.node)) })
	stable, unstable := slices.Contains(verdicts, stability.Stable), slices.Contains(verdicts, stability.Unstable)
	names := v.namesAt(stretch[len(stretch)/2].node)
	for k, verdict := range verdicts {
		if v.onSwitch {
			verdict = stability.Undecided
		} else if verdict == stability.Nonhyperbolic && stable {
			verdict = stability.Stable
		} else if verdict == stability.Nonhyperbolic && unstable && slices.ContainsFunc(stretch[k].node.spectra, spectrum.singular) {
			verdict = stability.Unstable
		}
		stretch[k].Stability, stretch[k].Names = verdict, names
	}
}

// withLimits adds the points to which the ends of v tend, and notes ends that are in doubt.
func (t *tracer) withLimits(v *curve, stations []station, meetings []*meeting) []station {
	if v.onSwitch {
		note(&t.Gaps, "a branch lies where the equations change from one formula to another, so its stability and its bifurcations are not known")
	}
	for end, ending := range v.ends {
		outer := stations[end*(len(stations)-1)]
		s, ok := t.limit(v, end)
		if !ok {
			switch inside := t.From < outer.Parameter && outer.Parameter < t.To && !t.approachesZero(v, end); {
			case inside && ending == stalled:
				note(&t.Gaps, "a branch could not be followed past %s", t.where(outer.Parameter))
			case inside && ending == brokenOff:
				note(&t.Gaps, "a branch breaks off at %s, where the equations jump", t.where(outer.Parameter))
			}
			continue
		}
		limit := station{Sample: Sample{t.span.snap(s.p), s.x, outer.Stability, outer.Names}}
		if point := t.attach(meetings, v, end, s); point != nil {
			limit.moveTo(point)
		}
		stations = slices.Insert(stations, end*len(stations), limit)
	}
	return stations
}

// addBranches adds the parts of a curve that lie within the range.
func (t *tracer) addBranches(v *curve, stations []station) {
	stations = t.withEnds(v, stations)
	outside := func(s station) bool { return !t.span.contains(s.Parameter) }
	closed := v.ends[0] == closedLoop
	if k := slices.IndexFunc(stations, outside); closed && k >= 0 {
		stations, closed = slices.Concat(stations[k:len(stations)-1], stations[:k]), false
	}
	for len(stations) > 0 {
		n := slices.IndexFunc(stations, outside)
		if n < 0 {
			n = len(stations)
		}
		if slices.ContainsFunc(stations[:n], func(s station) bool { return s.Parameter != stations[0].Parameter }) {
			t.addBranch(v, stations[:n], closed)
		}
		stations = stations[min(n+1, len(stations)):]
	}
}

// withEnds adds a station wherever the curve passes an end of the range.
func (t *tracer) withEnds(v *curve, stations []station) []station {
	for _, p := range []float64{t.From, t.To} {
		for k := 1; k < len(stations); k++ {
			a, b := stations[k-1], stations[k]
			if min(a.Parameter, b.Parameter) >= p || max(a.Parameter, b.Parameter) <= p {
				continue
			}
			edge := station{Sample: a.Sample, node: a.node}
			if a.node != nil && b.node != nil {
				edge.node = v.atParameter(a.node, b.node, p)
				edge.State = v.seedAt(edge.node).x
			}
			edge.Parameter = p
			stations = slices.Insert(stations, k, edge)
		}
	}
	return stations
}

// atParameter returns the point between a and b at which the parameter is p.
func (c *chart) atParameter(a, b *node, p float64) *node {
	last := c.last()
	target := c.axes[last].coordinate(p)
	guess := bisect(a, b, func(n *node) bool { return (n.z[last] < target) == (a.z[last] < target) })
	normal := make([]float64, len(a.z))
	normal[last] = guess.t[last]
	return cmp.Or(c.correct(slices.Clone(guess.z), normal, 1, 10), guess)
}

func (t *tracer) addBranch(v *curve, stations []station, closed bool) {
	index := len(t.Branches)
	b := &Branch{Face: slices.Clone(v.face), Closed: closed, Samples: seq.Map(stations, func(s station) Sample { return s.Sample })}
	for i := range b.Face {
		if t.Model.States[i].Domain == model.Real {
			b.Face[i] = model.Any
		}
	}
	last := &b.Samples[len(b.Samples)-1]
	last.Stability, last.Names = b.Samples[len(b.Samples)-2].Stability, b.Samples[len(b.Samples)-2].Names
	for _, s := range stations {
		for _, p := range s.points {
			p.Branches = union(p.Branches, []int{index})
		}
	}
	t.Branches = append(t.Branches, b)
	t.addIntervals(index, stations, closed)
}

// addIntervals adds the stable stretches of a branch.
func (t *tracer) addIntervals(branch int, stations []station, closed bool) {
	if k := slices.IndexFunc(stations, func(s station) bool { return s.event }); closed && k >= 0 {
		stations = slices.Concat(stations[k:len(stations)-1], stations[:k+1])
	}
	for first, k := 0, 1; k < len(stations); k++ {
		a, b := stations[first], stations[k]
		// Past a pitchfork, a stable curve holds a second equilibrium for the same values.
		turns := k+1 < len(stations) && b.event && (b.Parameter-a.Parameter)*(stations[k+1].Parameter-b.Parameter) < 0
		if k+1 < len(stations) && !turns && b.Stability == a.Stability && slices.Equal(b.Names, a.Names) {
			continue
		}
		from, to := min(a.Parameter, b.Parameter), max(a.Parameter, b.Parameter)
		if t.span.open && t.span.axis.coordinate(from) < t.span.lo {
			from = 0
		}
		if first = k; a.Stability == stability.Stable && from < to {
			t.Intervals = append(t.Intervals, Interval{from, to, branch, a.Names})
		}
	}
}
