package ode

import (
	"math"
	"slices"

	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/numeric/program"
)

// Landmarks in t are known beforehand, and steps end at them. Those in the
// states show only once a step is made. Error control deals with one jump,
// since the stages fall on both sides of it. But they may all miss what lies
// between two landmarks, and a step that has missed something is taken back.

// marks are compiled markTerms.
type marks struct {
	terms       *program.Evaluator
	counts      int // the first terms count by their integer part, the rest by their sign
	jumps       bool
	here, there []float64
}

// justAfter returns a time past any landmark at t, which rounding blurs a little.
func justAfter(t float64) float64 { return math.Nextafter(t*(1+4*epsilon), math.Inf(1)) }

// landmark returns the last time before the first landmark after from, or to if
// there is none until then. The path gives the state at a time.
func (m *marks) landmark(from, to float64, path func(t float64) []float64) float64 {
	from = justAfter(from) // the last step may have ended on a landmark
	if from >= to {
		return to
	}
	m.phase(m.here, from, path(from))
	if m.phase(m.there, to, path(to)); slices.Equal(m.here, m.there) {
		return to
	}
	for {
		middle := from + (to-from)/2
		if middle <= from || middle >= to || to < tiny {
			return max(from, min(to, tiny))
		}
		if m.phase(m.there, middle, path(middle)); slices.Equal(m.here, m.there) {
			from = middle
		} else {
			to = middle
		}
	}
}

// noStates is the path for marks in t alone.
func noStates(float64) []float64 { return nil }

// phase sets out to numbers that stay the same from one landmark to the next.
func (m *marks) phase(out []float64, t float64, state []float64) {
	m.terms.Eval(out, t, state)
	for i, x := range out {
		switch {
		case i < m.counts && dense.Finite(x):
			out[i] = math.Floor(x)
		case x < 0:
			out[i] = -1
		default:
			out[i] = 1
		}
	}
}

// passJump takes the rates from the far side of a landmark in t, if the run
// stands at one. The next step then has no jump to cross.
func (s *Solver) passJump() {
	m, after := s.inTime, justAfter(s.t)
	m.phase(m.here, s.t, nil)
	if m.phase(m.there, after, nil); slices.Equal(m.here, m.there) {
		return
	}
	s.sys.RHS(s.stageRate, after, s.x)
	s.stats.Evaluations++
	if !dense.AllFinite(s.stageRate) {
		return
	}
	copy(s.rate, s.stageRate)
	if s.stiff {
		s.radau.restart(s.options.RelTol)
	}
}

// shortfall returns the factor by which the estimate of an attempt's error may fall
// short. Across a jump the methods lose their order, on which the estimate rests.
func (s *Solver) shortfall(end float64) float64 {
	m := s.inStates
	m.phase(m.here, s.t, s.x)
	if m.phase(m.there, end, s.next); slices.Equal(m.here[:m.counts], m.there[:m.counts]) {
		return 1
	}
	return 100
}

// maxStretches is how many stretches between landmarks are looked at in one
// step. If so many do not matter, they are the stairs of a fine rounding.
const maxStretches = 16

// missed returns a time within the last step, between two landmarks in the
// states, at which the field is not what the step took it to be.
func (s *Solver) missed() (t float64, found bool) {
	path := func(t float64) []float64 {
		s.At(s.probe, t)
		return s.probe
	}
	from := s.inStates.landmark(s.before, s.t, path)
	for range maxStretches {
		to := s.inStates.landmark(from, s.t, path)
		if to >= s.t {
			break
		}
		if s.strays(from, to) {
			return from + (to-from)/2, true
		}
		from = to
	}
	return 0, false
}

// strays reports whether the field midway between two times of the last step
// would move a state away from it by more than the tolerance.
func (s *Solver) strays(from, to float64) bool {
	width, n := to-from, len(s.x)
	s.At(s.probe, from+width/2)
	s.sys.RHS(s.stageRate, from+width/2, s.probe)
	s.stats.Evaluations++
	s.At(s.probe, from)
	s.At(s.stage, to)
	for i, f := range s.stageRate {
		memory := width
		if s.last == byRadau { // a stiff state soon forgets
			memory = min(width, 1/math.Abs(s.jac[i*n+i]))
		}
		gap := f - (s.stage[i]-s.probe[i])/width
		if !(memory*math.Abs(gap) <= s.tolerance(i, s.options.RelTol, s.next[i])) {
			return true
		}
	}
	return false
}

// takeBack undoes the last step if it has missed something, and aims the next attempt there.
func (s *Solver) takeBack() bool {
	t, found := s.missed()
	if !found {
		return false
	}
	s.x, s.next = s.next, s.x
	s.rate, s.nextRate = s.nextRate, s.rate
	s.t, s.h = s.before, t-s.before
	s.stats.Steps--
	s.stats.Rejected++
	if s.last == byRadau {
		s.stats.StiffSteps--
	}
	if s.stiff {
		s.radau.restart(s.options.RelTol)
	}
	return true
}
