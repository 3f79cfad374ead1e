package continuation

import (
	"cmp"
	"math"
	"slices"

	"example.com/ecogen/internal/lang/model"
)

// A meeting is a Point with what each curve saw of it.
type meeting struct {
	*Point
	curve *curve // on which it was placed
	event *event
	arms  []arm
}

// An arm is a curve as it leaves a point in one direction.
type arm struct {
	*curve
	next    *node
	outward float64 // the sign that turns the tangent of next away from the point
	turns   bool    // it leaves at a right angle to the axis of the parameter
}

// separation measures how far s is from a point, relative to the sizes involved.
func (t *tracer) separation(s seed, point *Point) (parameter, state float64) {
	for i, x := range s.x {
		size := max(math.Abs(x), math.Abs(point.State[i]))
		if t.signed(i) {
			size += t.scales[i]
		}
		if size > 0 {
			state = max(state, math.Abs(x-point.State[i])/size)
		}
	}
	return math.Abs(s.p-point.Parameter) / t.span.axis.slope(s.p), state
}

// gather merges the events of all curves into points, and describes them.
func (t *tracer) gather() ([]*meeting, error) {
	var meetings []*meeting
	// A branch point is placed best on a curve that passes straight through it.
	for _, turns := range []bool{false, true} {
		for _, v := range t.curves {
			if err := t.ctx.Err(); err != nil {
				return nil, err
			}
			for _, e := range v.events {
				if e.kind != "" && e.turns == turns {
					meetings = t.join(meetings, v, e)
				}
			}
		}
	}
	for _, m := range meetings {
		if m.Kind != Hopf {
			continue
		}
		if err := t.field.compileForms(); err != nil {
			return nil, err
		}
		m.Lyapunov, m.Form = m.curve.lyapunov(m.event)
	}
	return meetings, nil
}

// join adds an event to its meeting, which may be new.
func (t *tracer) join(meetings []*meeting, v *curve, e *event) []*meeting {
	s := v.seedAt(e.node)
	reach := 1e-7 * t.span.axis.slope(s.p)
	k := slices.IndexFunc(meetings, func(m *meeting) bool {
		if m.Kind != e.kind || math.Abs(s.p-m.Parameter) > reach || math.Abs(m.Frequency-e.frequency) > 1e-6*e.frequency {
			return false
		}
		parameter, state := t.separation(s, m.Point)
		if e.kind == BranchPoint && (m.curve != v || math.Abs(m.event.s-e.s) > clearance) {
			return state < 1e-4
		}
		return parameter < 1e-9 && state < 1e-8
	})
	if k < 0 {
		point := &Point{Kind: e.kind, Parameter: t.span.snap(s.p), State: s.x, Frequency: e.frequency}
		k, meetings = len(meetings), append(meetings, &meeting{Point: point, curve: v, event: e})
	}
	m := meetings[k]
	if e.point = m.Point; e.kind == BranchPoint && e.block != nil && e.block.absent && m.curve == v {
		m.Invaders = union(m.Invaders, e.block.states)
	}
	// A node that falls on the point itself belongs to neither side.
	if after := slices.IndexFunc(v.nodes, func(n *node) bool { return n.s > e.s+coincident }); after >= 0 {
		m.arms = append(m.arms, arm{v, v.nodes[after], 1, e.turns})
	}
	if before := slices.IndexFunc(v.nodes, func(n *node) bool { return n.s >= e.s-coincident }); before > 0 {
		m.arms = append(m.arms, arm{v, v.nodes[before-1], -1, e.turns})
	}
	return meetings
}

// attach returns the branch point, if any, at which an end of v tends to s.
func (t *tracer) attach(meetings []*meeting, v *curve, end int, s seed) *Point {
	var nearest *meeting
	n, outwards := v.outermost(end)
	least := 1e-6 + 10*math.Abs(n.t[v.last()])
	for _, m := range meetings {
		if parameter, state := t.separation(s, m.Point); m.Kind == BranchPoint && parameter < least && state < 1e-3 {
			nearest, least = m, parameter
		}
	}
	if nearest == nil {
		return nil
	}
	a := arm{curve: v, next: n, outward: -outwards}
	// The parameter comes to rest as a power of the invaders: 1 as a rule, 2 at a pitchfork.
	inner := v.nodes[1+end*(len(v.nodes)-3)]
	for k, i := range v.states {
		if slices.Contains(nearest.Invaders, i) && s.x[i] == 0 {
			a.turns = math.Log(n.t[v.last()]/inner.t[v.last()])/(n.z[k]-inner.z[k]) > 1.5
			break
		}
	}
	nearest.arms = append(nearest.arms, a)
	return nearest.Point
}

// describe names the equilibria that meet at m, and gives a branch point its form and direction.
func (t *tracer) describe(m *meeting) {
	var names []string
	for _, a := range m.arms {
		names = append(names, a.namesAt(a.next)...)
	}
	for _, e := range t.Model.Equilibria {
		if slices.Contains(names, e.Name) {
			m.Names = append(m.Names, e.Name)
		}
	}
	if m.Kind != BranchPoint {
		return
	}
	var directions []Direction
	var forms []Form
	for _, a := range m.arms {
		if a.curve == m.curve && a.turns == m.event.turns && len(m.arms) <= 2 || a.curve == m.curve && m.Invaders != nil {
			continue
		}
		if a.turns {
			forms = append(forms, Pitchfork)
		} else if a.curve != m.curve {
			forms = append(forms, Transcritical)
		}
		x := a.seedAt(a.next).x
		if a.turns || slices.ContainsFunc(m.Invaders, func(i int) bool { return x[i] > 0 }) {
			switch m.event.rising * cmp.Compare(a.outward*a.next.t[a.last()], 0) {
			case 1:
				directions = append(directions, Forward)
			case -1:
				directions = append(directions, Backward)
			}
		}
	}
	m.Form, m.Direction = unanimous(forms), unanimous(directions)
	m.Invaders = slices.DeleteFunc(m.Invaders, func(i int) bool { return t.Model.States[i].Domain == model.Real })
}

// unanimous returns the value of all the items, or the zero value if they differ.
func unanimous[T comparable](items []T) (value T) {
	if items = slices.Compact(items); len(items) == 1 {
		return items[0]
	}
	return value
}

func union(a, b []int) []int {
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}
