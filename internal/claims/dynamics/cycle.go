package dynamics

// This file recognises a periodic orbit. The maxima of one state are a Poincaré
// section: the orbit is periodic if the whole state recurs at them.

import (
	"math"
	"slices"
)

const (
	longestCycle = 16   // in maxima
	recurrence   = 1e-6 // relative to the swing of each state
)

// A peak is a maximum of the watched state.
type peak struct {
	time   float64
	state  []float64
	extent box // of the run since the peak before
}

// An orbit collects the latest peaks of a run.
type orbit struct {
	watched int
	peaks   []peak
	count   int // of all peaks so far

	time   float64 // of the last step
	rising bool
	extent box
	rate   []float64
}

// restart chooses the state that swung the most in the last window.
func (o *orbit) restart(windows []box, scale []float64) {
	if len(windows) == 0 {
		return
	}
	last, best := windows[len(windows)-1], o.watched
	for i := range scale {
		if scale[i] > 0 && (scale[best] == 0 || last.width(i)/scale[i] > 2*last.width(best)/scale[best]) {
			best = i
		}
	}
	if best != o.watched {
		o.watched, o.peaks, o.rising = best, nil, false
	}
}

// isCycling notes the last step, and reports whether it has closed a cycle.
func (r *run) isCycling() bool {
	if !r.findPeak() {
		return false
	}
	for length := 1; length <= longestCycle && 3*length < len(r.orbit.peaks); length++ {
		if !r.recurs(length, 0, recurrence) || !r.recurs(length, length, recurrence) || !r.orbit.keepsTime(length) {
			continue
		}
		// Peaks that close in from both sides recur first after two rounds.
		if length%2 == 0 && r.recurs(length/2, 0, 1000*recurrence) {
			length /= 2
		}
		peaks := r.orbit.peaks[len(r.orbit.peaks)-1-length:]
		r.kind, r.period, r.time = cycles, peaks[length].time-peaks[0].time, r.solver.Time()
		r.measureCycle()
		r.firm = !r.mayBeFocus()
		return true
	}
	return false
}

// keepsTime reports whether the last two rounds of so many peaks took equally long.
// Near a heteroclinic cycle the peaks recur too, but ever more slowly.
func (o *orbit) keepsTime(length int) bool {
	ago := func(rounds int) float64 { return o.peaks[len(o.peaks)-1-rounds*length].time }
	latest, earlier := ago(0)-ago(1), ago(1)-ago(2)
	return math.Abs(latest-earlier) < 0.01*latest
}

// findPeak reports whether the last step passed a peak, and records it.
func (r *run) findPeak() bool {
	o, state := &r.orbit, r.solver.State()
	if o.rate == nil {
		o.rate, o.extent = make([]float64, len(state)), boxAt(state)
	}
	isRising := func(state []float64) bool {
		r.sys.RHS(o.rate, 0, state)
		return o.rate[o.watched] > 0
	}
	before, after, wasRising := o.time, r.solver.Time(), o.rising
	o.time, o.rising = after, isRising(state)
	if !wasRising || o.rising {
		o.extent.include(state)
		return false
	}
	top := make([]float64, len(state))
	for range 36 {
		middle := (before + after) / 2
		if r.solver.At(top, middle); isRising(top) {
			before = middle
		} else {
			after = middle
		}
	}
	o.extent.include(top)
	o.peaks = append(o.peaks[max(len(o.peaks)-3*longestCycle, 0):], peak{before, top, o.extent})
	o.extent = boxAt(top)
	o.count++
	return true
}

// recurs reports whether the peak so many peaks ago repeats the one length before
// it. A state that is dying out need not, and one that is growing from next to
// nothing does not.
func (r *run) recurs(length, ago int, tolerance float64) bool {
	last := len(r.orbit.peaks) - 1 - ago
	round := r.orbit.peaks[last-length : last+1]
	now, then := round[length].state, round[0].state
	extent := boxAt(now)
	for _, p := range round[1:] {
		extent.include(p.extent.lo)
		extent.include(p.extent.hi)
	}
	if watched := r.orbit.watched; extent.width(watched) < nearby*extent.height(watched) || extent.height(watched) < negligible*r.scale[watched] {
		return false // it is the solver's noise
	}
	for i := range now {
		dying := extent.height(i) <= negligible*r.scale[i] && (math.Abs(now[i]) <= math.Abs(then[i]) || !r.sys.NonNegative(i))
		if !dying && math.Abs(now[i]-then[i]) > tolerance*extent.width(i)+1e-12*extent.height(i) {
			return false
		}
	}
	return true
}

// measureCycle goes round once more, and looks between the steps for the extremes.
func (r *run) measureCycle() {
	const looks = 32 // for each step
	r.extent = boxAt(r.solver.State())
	state := slices.Clone(r.state)
	for from := r.solver.Time(); from < r.time+r.period && r.solver.Step(math.Inf(1)) == nil; from = r.solver.Time() {
		for k := 1.0; k <= looks; k++ {
			r.solver.At(state, from+(r.solver.Time()-from)*k/looks)
			r.extent.include(state)
		}
	}
}

// mayBeFocus reports whether the cycle could be a spiral into an equilibrium,
// damped too weakly to show in one round.
func (r *run) mayBeFocus() bool {
	for _, e := range r.known.Equilibria {
		switch decay := -r.growthAt(e.State) * r.period; {
		case decay > 0 && decay < 100*recurrence, decay == 0 && r.extent.reach(e.State, r.scale) < 0.02:
			return true
		}
	}
	return false
}
