package dynamics

// A run is looked at each time that t doubles, so that it costs at most twice
// what it must, and so that decay like a power of t shows as a steady ratio.
//
// Small numbers are not taken for zero. Near a saddle an invader may be at 1e-50
// while all else is still, so each state must be at rest relative to its own
// size, or else be falling.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/piecewise"
)

const (
	maxSteps   = 100_000 // at runTolerance
	maxWindows = 400
	nearby     = 1e-4   // an equilibrium, relative to the greatest size of each state
	negligible = 1e-9   // a size or a movement, likewise
	boundless  = 1e40   // times the size of the start and of every equilibrium
	underflow  = 1e-290 // below this a state may have lost its digits
)

// A course is the initial value problem of one start.
type course struct {
	model   *model.Model
	setting *model.Setting // with that start alone
	start   []float64
	known   *equilibria.Result
	field   *program.Field
}

// A box holds the least and the greatest value of each state.
type box struct{ lo, hi []float64 }

func boxAt(state []float64) box { return box{slices.Clone(state), slices.Clone(state)} }

func (b box) include(state []float64) {
	for i, x := range state {
		b.lo[i], b.hi[i] = min(b.lo[i], x), max(b.hi[i], x)
	}
}

func (b box) width(i int) float64 { return b.hi[i] - b.lo[i] }

func (b box) height(i int) float64 { return max(-b.lo[i], b.hi[i]) }

func (b box) size() float64 { return max(-slices.Min(b.lo), slices.Max(b.hi)) }

// reach is the distance from a point to the farthest corner.
func (b box) reach(point, scale []float64) float64 {
	return max(distance(b.lo, point, scale), distance(b.hi, point, scale))
}

// distance returns the greatest difference of a state, relative to its two values
// and to its scale, if there is one.
func distance(a, b, scale []float64) (d float64) {
	for i := range a {
		size := max(math.Abs(a[i]), math.Abs(b[i]))
		if scale != nil {
			size = max(size, scale[i])
		}
		if size > 0 {
			d = max(d, math.Abs(a[i]-b[i])/size)
		}
	}
	return d
}

// A run is one integration of a course.
type run struct {
	*limitSet
	sys     *program.System
	solver  *ode.Solver
	state   []float64 // at the end of the last window
	scale   []float64 // the greatest size of each state so far
	windows []box     // what each has covered
	orbit   orbit
}

// follow integrates until the limit set is evident or the work is spent. Each state
// of the start is first moved by a relative amount near nudge.
func (c *course) follow(ctx context.Context, tolerance, nudge float64) *limitSet {
	r := &run{limitSet: &limitSet{course: c}, sys: c.system(), state: slices.Clone(c.start), scale: make([]float64, len(c.start))}
	for i := range r.state {
		r.state[i] *= 1 + nudge*math.Cos(float64(2*i))
	}
	marked, err := ode.SystemOf(c.field, c.setting.Floats())
	if err != nil {
		return r.fail(err)
	}
	r.solver = ode.NewSolver(marked)
	if err := r.solver.Start(r.state, ode.Options{RelTol: tolerance}); err != nil {
		return r.fail(err)
	}
	r.time = 1
	if jacobian := linearize(r.sys, r.state, nil); jacobian != nil && mat.Norm(jacobian, 1) > 0 {
		r.time = 1 / mat.Norm(jacobian, 1)
	}
	// A method of order eight needs twice the steps for a hundredth of the error.
	budget := int(maxSteps * math.Pow(runTolerance/tolerance, 1.0/6))
	for ; len(r.windows) < maxWindows && ctx.Err() == nil; r.time *= 2 {
		window := boxAt(r.state)
		r.orbit.restart(r.windows, r.scale)
		for r.solver.Time() < r.time {
			budget--
			if budget < 0 {
				r.time = r.solver.Time()
				return r.trend()
			}
			window.include(r.solver.State())
			if err := r.solver.Step(r.time); err != nil {
				return r.fail(err)
			}
			if r.hasUnderflowed() || r.isCycling() {
				return r.limitSet
			}
		}
		copy(r.state, r.solver.State())
		window.include(r.state)
		r.record(window)
		if r.isCaptured() || r.hasSettled() || r.isCreeping() || r.hasEscaped() {
			return r.limitSet
		}
	}
	return r.trend()
}

// valuesAt returns the parameters and the given state, by symbol.
func (c *course) valuesAt(state []float64) map[*expr.Expr]float64 {
	values := make(map[*expr.Expr]float64)
	for i, x := range c.setting.Floats() {
		values[c.model.Params[i].Symbol] = x
	}
	for i, x := range state {
		values[c.model.States[i].Symbol] = x
	}
	return values
}

func (c *course) system() *program.System { return c.field.NewSystem(c.setting.Floats()) }

func (r *run) record(window box) {
	r.windows = append(r.windows, window)
	r.live = r.live[:0]
	for i := range r.scale {
		r.scale[i] = max(r.scale[i], window.height(i))
		if r.scale[i] > 0 {
			r.live = append(r.live, i)
		}
	}
}

// window returns the one that ended so many windows ago.
func (r *run) window(ago int) box { return r.windows[len(r.windows)-1-ago] }

// fail ends a run that the solver cannot continue.
func (r *run) fail(err error) *limitSet {
	var early *ode.Error
	if !errors.As(err, &early) {
		r.reason = "cannot be followed: " + err.Error()
		return r.limitSet
	}
	r.time, r.reason = early.Time, "cannot be followed: "+early.Describe(r.model.States[early.State].Name)
	if early.Cause == ode.Negative {
		r.kind, r.firm, r.drained = drains, true, early.State
		r.reason = fmt.Sprintf("ends near t = %s, where %s is driven below 0", decimal(r.time, roughDigits), r.model.States[early.State].Name)
	}
	if early.Cause == ode.BlowUp {
		r.kind, r.firm = escapes, true
		r.reason = fmt.Sprintf("blows up: %s passes all bounds near t = %s", r.model.States[early.State].Name, decimal(r.time, roughDigits))
	}
	return r.limitSet
}

// hasUnderflowed reports whether a state that has left the range of floats would
// now be growing again, so that the rest of the run is fiction.
func (r *run) hasUnderflowed() bool {
	state := r.solver.State()
	var sunk []int
	for _, i := range r.live {
		if math.Abs(state[i]) < underflow {
			sunk = append(sunk, i)
		}
	}
	if len(sunk) == 0 || leading(restrict(linearize(r.sys, state, nil), sunk)) <= 0 {
		return false
	}
	r.kind, r.firm, r.time = sinks, true, r.solver.Time()
	r.reason = fmt.Sprintf("cannot be followed past t = %s: %s falls too low for floating point, and would recover",
		decimal(r.time, roughDigits), r.model.States[sunk[0]].Name)
	return true
}

// nearest returns the candidate that is closest to a state, or nil if there are none.
func nearest(candidates []*equilibria.Equilibrium, state, scale []float64) (e *equilibria.Equilibrium, gap float64) {
	gap = math.Inf(1)
	for _, candidate := range candidates {
		if d := distance(state, candidate.State, scale); e == nil || d < gap {
			e, gap = candidate, d
		}
	}
	return e, gap
}

func (r *run) arrive(kind ending, e *equilibria.Equilibrium) {
	r.kind, r.equilibrium, r.limit = kind, e, e.State
}

// isCaptured reports whether the run is close to an equilibrium that attracts the
// live states: far closer than to any other, and so close that the field is as good
// as linear. That is, A⁻¹J is near the identity, for the Jacobians A there and J here.
func (r *run) isCaptured() bool {
	e, gap := nearest(r.known.Equilibria, r.state, r.scale)
	isRival := func(other *equilibria.Equilibrium) bool {
		return other != e && distance(r.state, other.State, r.scale) < 100*gap
	}
	if gap > nearby || slices.ContainsFunc(r.known.Equilibria, isRival) {
		return false
	}
	there := restrict(linearize(r.sys, e.State, r.known.Laws), r.live)
	here := restrict(linearize(r.sys, r.state, r.known.Laws), r.live)
	var ratio mat.Dense
	if leading(there) >= 0 || here == nil || ratio.Solve(there, here) != nil {
		return false
	}
	for a, i := range r.live {
		ratio.Set(a, a, ratio.At(a, a)-1)
		for b, k := range r.live {
			if math.Abs(ratio.At(a, b))*r.scale[k]/r.scale[i] > 0.1/float64(len(r.live)) {
				return false
			}
		}
	}
	// A weak focus may have an unstable cycle close around it.
	if len(r.windows) < 2 || r.window(0).reach(e.State, r.scale) > max(r.window(1).reach(e.State, r.scale)/2, negligible) {
		return false
	}
	r.arrive(captured, e)
	r.firm = true
	return true
}

// hasSettled reports whether each state has come to rest or is vanishing.
func (r *run) hasSettled() bool {
	const evidence = 3 // windows
	if len(r.windows) <= evidence {
		return false
	}
	limit := slices.Clone(r.state)
	var dying []int
	for _, i := range r.live {
		isPopulation, left := r.sys.NonNegative(i), r.window(0).height(i)
		if isPopulation && r.state[i] == r.window(0).lo[i] {
			left = r.state[i]
		}
		resting, vanishing := true, left <= negligible*r.scale[i]
		for ago := range evidence {
			now, before := r.window(ago), r.window(ago+1)
			size := now.height(i)
			resting = resting && now.width(i) <= 100*negligible*size && now.width(i) <= max(before.width(i), 1e-14*size)
			isNoise := size < underflow || !isPopulation && size < 1e-13*r.scale[i]
			vanishing = vanishing && (size < 0.9*before.height(i) || isNoise)
		}
		switch {
		case vanishing && isPopulation:
			limit[i], dying = 0, append(dying, i)
		case vanishing:
			limit[i] = 0
		case !resting:
			return false
		}
	}
	// Populations in a deep trough are not dying if they can invade.
	for _, state := range [][]float64{limit, r.state} {
		if rate := leading(restrict(linearize(r.sys, state, nil), dying)); rate*r.time > 10 {
			return false
		}
	}
	r.kind, r.firm, r.limit = settles, true, limit
	if e, gap := nearest(r.known.Equilibria, limit, nil); gap < nearby {
		r.arrive(settles, e)
	}
	if rate := leading(restrict(linearize(r.sys, r.limit, r.known.Laws), r.live)); rate*r.time > 1e-3 && r.isUnstable(rate) {
		r.kind, r.firm = lingers, false
	}
	return true
}

// isUnstable reports whether a rate of growth at the limit is more than the
// error of the limit could explain.
func (r *run) isUnstable(rate float64) bool {
	return rate > limitError*mat.Norm(linearize(r.sys, r.limit, nil), 1)
}

// isCreeping reports whether the run nears an equilibrium that is not hyperbolic
// like a power of t. Waiting longer would not help: rounding may carry a run
// across a point that attracts from one side only.
func (r *run) isCreeping() bool {
	e, gap := nearest(r.known.Equilibria, r.state, r.scale)
	if gap > nearby || !r.isClosingIn(e, 0.2) || e.Stability.Counts.Axis == 0 || r.growthAt(e.State) > 0 {
		return false
	}
	r.arrive(settles, e)
	r.firm = true
	return true
}

// isClosingIn reports whether, over the last windows, each state has come closer
// to e, and the distance has shrunk by a ratio that is no less than least.
func (r *run) isClosingIn(e *equilibria.Equilibrium, least float64) bool {
	const evidence = 4 // windows
	if len(r.windows) <= evidence {
		return false
	}
	for ago := range evidence {
		now, before := r.window(ago), r.window(ago+1)
		if ratio := now.reach(e.State, r.scale) / before.reach(e.State, r.scale); ratio < least || !(ratio < 0.95) {
			return false
		}
		for _, i := range r.live {
			off := func(b box) float64 { return max(b.hi[i]-e.State[i], e.State[i]-b.lo[i]) }
			if off(now) > max(0.95*off(before), limitError*math.Abs(e.State[i]), underflow) {
				return false
			}
		}
	}
	return true
}

func (r *run) hasEscaped() bool {
	size := max(1, boxAt(r.start).size())
	for _, e := range r.known.Equilibria {
		size = max(size, boxAt(e.State).size())
	}
	i := slices.IndexFunc(r.state, func(x float64) bool { return math.Abs(x) > boundless*size })
	if i < 0 {
		return false
	}
	r.kind, r.firm = escapes, true
	r.reason = fmt.Sprintf("grows without bound: %s is %s at t = %s", r.model.States[i].Name, decimal(r.state[i], 2), decimal(r.time, roughDigits))
	return true
}

// trend says what can be said of a run whose work is spent.
func (r *run) trend() *limitSet {
	const manyPeaks = 50
	r.reason = "has not settled by t = " + decimal(r.time, roughDigits)
	if e, _ := nearest(r.known.Equilibria, r.state, r.scale); e != nil && r.isClosingIn(e, 0) && r.growthAt(e.State) <= 0 {
		r.arrive(settles, e)
	} else if r.isAtSeam() { // then the peaks may be the solver's chatter
		r.reason += ", and may be sliding along a seam where the equations jump"
	} else if r.orbit.count >= manyPeaks && len(r.windows) > 2 && r.isSustained() {
		r.kind, r.firm, r.extent = wanders, true, r.window(0)
	}
	return r.limitSet
}

// isAtSeam reports whether a small move of the solver's state could reach a seam.
func (r *run) isAtSeam() bool {
	const small = 1e-5
	state := r.solver.State()
	values := r.valuesAt(state)
	return slices.ContainsFunc(piecewise.OfField(r.model), func(e *expr.Expr) bool {
		here, reach := expr.Evaluator(values)(e), 0.0
		for i, x := range r.model.StateSymbols() {
			for _, move := range []float64{-small, small} {
				values[x] = state[i] + move*max(r.scale[i], math.Abs(state[i]))
				reach += math.Abs(expr.Evaluator(values)(e) - here)
			}
			values[x] = state[i]
		}
		return math.Abs(here) <= reach
	})
}

// isSustained reports whether the oscillating state swings as widely as before.
func (r *run) isSustained() bool {
	i := r.orbit.watched
	return r.window(0).width(i) > max(0.9*r.window(2).width(i), nearby*r.scale[i])
}
