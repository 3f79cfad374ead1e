package continuation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/dense"
)

// explore follows the curves through the seeds, then any that scattered starts
// find, and all that branch off them.
func (t *tracer) explore(seeds []seed) {
	if len(t.field.angles) > 0 {
		note(&t.Remarks, "equilibria are left out where the argument of sin, cos or tan passes ±%d", maxAngle)
		seeds = slices.DeleteFunc(seeds, func(s seed) bool {
			t.field.evaluate(s.x, s.p)
			return t.field.woundUp()
		})
	}
	slices.SortStableFunc(seeds, func(a, b seed) int { return floats.Count(nonzero, a.x) - floats.Count(nonzero, b.x) })
	for k, s := range seeds {
		if t.proceed() && !t.known(s) {
			t.start(s, true)
		}
		t.progress("branches", k+1, len(seeds))
	}
	done := t.branchOff(0)
	t.scatter()
	t.branchOff(done)
	for _, s := range seeds {
		if t.proceed() && !t.known(s) {
			note(&t.Gaps, "an equilibrium at %s could not be followed; it may be a multiple root", t.where(s.p))
			break
		}
	}
}

func nonzero(x float64) bool { return x != 0 }

// proceed reports whether more curves may be followed.
func (t *tracer) proceed() bool {
	if len(t.curves) >= maxCurves || t.nodes >= maxAllNodes || t.events >= maxAllEvents {
		note(&t.Gaps, "there are too many branches to follow them all")
		return false
	}
	return t.ctx.Err() == nil
}

func (t *tracer) known(s seed) bool {
	return slices.ContainsFunc(t.curves, func(v *curve) bool { return v.holds(s.x, s.p) })
}

// start follows the curve through s. Unless s is known to be isolated, it must be
// a regular point, lest it belong to a family.
func (t *tracer) start(s seed, isolated bool) {
	c := t.chartAt(s)
	n := c.project(c.coordinates(s.x, s.p))
	if n == nil || !isolated && (math.Abs(n.t[c.last()]) < 10*n.rest || slices.ContainsFunc(c.spectraAt(n), spectrum.singular)) {
		return
	}
	if n.t[c.last()] < 0 {
		n = n.reversed()
	}
	if v := t.follow(c, n); len(v.nodes) > 1 {
		v.findEvents()
		t.curves, t.nodes, t.events = append(t.curves, v), t.nodes+len(v.nodes), t.events+len(v.events)
	}
}

// offer follows the curve through the result of a search, if there is one and it is new.
func (t *tracer) offer(c *chart, n *node) {
	if n == nil || !t.span.reaches(n.z[c.last()]) || floats.Norm(n.z, math.Inf(1)) > maxCoordinate || !t.admissible(c, n) || !t.proceed() {
		return
	}
	if s := c.seedAt(n); c.onLevelSet(s) && !t.known(s) {
		t.start(s, false)
	}
}

// seedAt returns the equilibrium at n, with zeros in place of rounding errors.
func (c *chart) seedAt(n *node) seed {
	x, p := c.place(n.z)
	x = slices.Clone(x)
	for k, i := range c.states {
		if c.axes[k] != logarithmic && math.Abs(n.z[k]) < 1e-12 {
			x[i] = 0
		}
	}
	return seed{x, p}
}

// onLevelSet checks the laws that hold only absent states, and so are no equations of the chart.
func (c *chart) onLevelSet(s seed) bool {
	c.at(s.x, s.p)
	return !slices.ContainsFunc(c.laws, func(l law) bool {
		return c.face[l.pivot] == model.Absent && math.Abs(floats.Dot(l.mix, c.level)) > 1e-12*floats.Norm(c.level, 1)
	})
}

// chartAt returns the chart of the smallest face that holds s and that the flow does not leave.
func (t *tracer) chartAt(s seed) *chart {
	face := make([]model.Sign, len(s.x))
	for i, x := range s.x {
		switch {
		case x == 0:
			face[i] = model.Absent
		case t.signed(i):
			face[i] = model.Any
		default:
			face[i] = model.Present
		}
	}
	key := string(face)
	if t.charts[key] == nil {
		for i := t.leak(face); i >= 0; i = t.leak(face) {
			face[i] = model.Any
		}
		t.charts[key] = newChart(t.field, face, t.scales, t.span.axis)
	}
	return t.charts[key]
}

// leak returns an absent state whose rate is not zero all over the face, or -1.
func (t *tracer) leak(face []model.Sign) int {
	for range 12 {
		s := t.randomSeed(face)
		t.field.evaluate(s.x, s.p)
		for i, rate := range t.field.rate {
			if face[i] == model.Absent && math.Abs(rate) > 0 {
				return i
			}
		}
	}
	return -1
}

// randomSeed returns a point of a face, within a few decades of the scales.
func (t *tracer) randomSeed(face []model.Sign) seed {
	s := seed{make([]float64, len(face)), t.From + t.random.Float64()*(t.To-t.From)}
	if t.random.IntN(3) == 0 {
		s.p = t.span.axis.value(t.span.lo + t.random.Float64()*(t.span.hi-t.span.lo))
	}
	spread := 0.5 + 3*t.random.Float64()
	for i, sign := range face {
		if sign != model.Absent {
			s.x[i] = t.scales[i] * math.Exp(spread*t.random.NormFloat64())
		}
		if sign == model.Any && t.random.IntN(2) == 0 {
			s.x[i] = -s.x[i]
		}
	}
	return s
}

// scatter looks for curves that no probe met and no branch point leads to: on the
// faces known so far, in the interior, and in a small model on every face.
func (t *tracer) scatter() {
	var charts []*chart
	add := func(c *chart) {
		if len(c.states) > 0 && !slices.ContainsFunc(charts, func(d *chart) bool { return slices.Equal(c.face, d.face) }) {
			charts = append(charts, c)
		}
	}
	add(t.chartAt(seed{x: t.scales}))
	for _, v := range t.curves {
		add(v.chart)
	}
	if n := len(t.scales); n <= 5 {
		for present := range 1 << n {
			x := make([]float64, n)
			for i := range x {
				x[i] = float64(present >> i & 1)
			}
			if c := t.chartAt(seed{x: x}); len(c.states) == floats.Count(nonzero, x) {
				add(c)
			}
		}
	}
	for k := 0; k < t.effort.starts && t.proceed(); k++ {
		c := charts[k%len(charts)]
		s := t.randomSeed(c.face)
		t.offer(c, c.project(c.coordinates(s.x, s.p)))
	}
}

// branchOff follows what meets the curves from that index on, new ones included,
// and returns their number.
func (t *tracer) branchOff(first int) int {
	for k := first; k < len(t.curves) && t.proceed(); k++ {
		v := t.curves[k]
		for _, e := range v.events {
			switch {
			case e.kind != BranchPoint || !t.proceed():
			case e.block != nil && e.block.absent:
				t.invade(v.seedAt(e.node), e.block.states)
			default:
				t.cross(v.chart, e.node)
			}
		}
		for end := range v.ends {
			if limit, ok := t.limit(v, end); ok && v.ends[end] == asymptote {
				t.descend(limit)
			}
		}
	}
	return len(t.curves)
}

// invade looks next to s for equilibria with few of the invaders. How few is few
// is not known, so it tries many sizes.
func (t *tracer) invade(s seed, invaders []int) {
	for size := 1e-2; size > 1e-15; size /= 100 {
		t.introduce(s, invaders, size)
		if t.signed(invaders[0]) {
			t.introduce(s, invaders, -size)
		}
	}
}

// introduce solves for an equilibrium with a given amount of the first invader.
func (t *tracer) introduce(s seed, invaders []int, size float64) {
	x, f := slices.Clone(s.x), t.field
	for _, i := range invaders {
		x[i] = size * t.scales[i]
	}
	// What the invaders feed comes with them, as the recovered do with the infected.
	for fed := true; fed; {
		fed = false
		f.at(x, s.p)
		for i, rate := range f.rate {
			if balance := -rate / f.jacobian[i*f.n+i]; x[i] == 0 && math.Abs(rate) > 0 {
				if x[i], fed = balance, true; !dense.Finite(balance) || balance == 0 || balance < 0 && !t.signed(i) {
					x[i] = math.Abs(size) * t.scales[i]
				}
			}
		}
	}
	c := t.chartAt(seed{x: x})
	pinned := make([]float64, len(c.axes))
	pinned[slices.Index(c.states, invaders[0])] = 1
	t.offer(c, c.correct(c.coordinates(x, s.p), pinned, 1, 30))
}

// cross looks all around a branch point for the other curves of the same face.
// Unlike a null vector, this also serves where more than two meet.
func (t *tracer) cross(c *chart, n *node) {
	direction := make([]float64, len(n.z))
	for _, radius := range []float64{3e-2, 1e-3} {
		for range 12 {
			for k := range direction {
				direction[k] = t.random.NormFloat64()
			}
			t.offer(c, c.project(along(n.z, radius, direction)))
		}
	}
}

// descend looks for the curve of a smaller face on which another has ended at s.
func (t *tracer) descend(s seed) {
	c := t.chartAt(s)
	z := c.coordinates(s.x, s.p)
	z[c.last()] += (t.span.hi - t.span.lo) * 1e-5
	t.offer(c, c.project(z))
}

// outermost returns the node at end 0 or 1 of v, and the sign that turns its tangent outwards.
func (v *curve) outermost(end int) (*node, float64) {
	return v.nodes[end*(len(v.nodes)-1)], float64(2*end - 1)
}

// approachesZero reports whether v was followed towards the open end of the range.
func (t *tracer) approachesZero(v *curve, end int) bool {
	n, _ := v.outermost(end)
	return t.span.open && v.ends[end] != closedLoop && n.z[v.last()] < t.span.lo+math.Log(1e4)
}

// limit returns the point to which an end of v tends, if it is not reached in the
// chart but is finite: some states vanish, or the parameter does.
func (t *tracer) limit(v *curve, end int) (s seed, ok bool) {
	n, outwards := v.outermost(end)
	s = v.seedAt(n)
	if t.approachesZero(v, end) {
		s.p = 0
	} else if v.ends[end] != asymptote {
		return s, false
	}
	for k, i := range v.states {
		switch speed := outwards * n.t[k]; {
		case math.Abs(speed) < 0.01:
		case speed < 0 && v.axes[k] == logarithmic:
			s.x[i] = 0
		default:
			return s, false
		}
	}
	return s, true
}
