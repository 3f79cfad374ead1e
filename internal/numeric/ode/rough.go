package ode

import (
	"math"
	"slices"

	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/numeric/program"
)

// Relative error control fails in three places, and each has its rule.
//
// A small state whose rate is a difference of large terms is known only up to
// their rounding, so that noise joins its tolerance (measureNoise).
//
// No step is short enough at a jump of the field that feeds an empty state, or
// where a population dies out. Once steps are as short as the clock can tell,
// one Euler step crosses the place, unless it is a pole (cross).
//
// Where the field points at a jump from both sides, the solution slides along
// it. Short Euler steps to and fro converge to that motion (slide).
type roughness struct {
	noisy   bool    // whether s.floor holds noise
	short   bool    // whether steps are so short that s.entry is set
	grace   float64 // the time until which a crossing leaves the clock too coarse
	sliding int     // Euler steps left, unless the field swings again

	// The time and the rejections at the start of the window.
	windowTime     float64
	windowRejected int
}

const (
	window       = 256  // attempts between looks at the progress
	slidingStep  = 2e-7 // as a fraction of the run
	slidingSteps = 1000 // without a swing, before sliding ends
)

// dust is a size whose square is close to underflow.
const dust = 1e-150

func isDust(x float64) bool { return x != 0 && math.Abs(x) < dust }

// shortest returns the shortest step that the clock resolves.
func (s *Solver) shortest() float64 { return larger(2*epsilon*s.t, tiny) }

func (s *Solver) clearNoise() {
	for i := range s.floor {
		s.floor[i] = s.options.AbsTol + tiny
	}
}

// measureNoise evaluates the Jacobian, and sets the absolute tolerances to what
// rounding does to each state in one step. They are kept only if they matter,
// and then renewed at each step, since an old one would swamp a falling state.
func (s *Solver) measureNoise() {
	s.jacobian(s.t, s.x)
	s.noisy = false
	n := len(s.x)
	// In short steps the rounding of t counts too. Of the two sides, one may hold a jump.
	earlier, later := s.rate, s.rate
	if s.h < 1e-5*s.t {
		earlier, later = s.stageRate, s.nextRate
		s.sys.RHS(earlier, s.t-s.shortest(), s.x)
		s.sys.RHS(later, s.t+s.shortest(), s.x)
		s.stats.Evaluations += 2
	}
	if spec, ok := s.sys.(*program.System); ok {
		spec.Rounding(s.rounding, s.t, s.x)
	}
	for i, x := range s.x {
		f := s.rate[i]
		jitter := min(math.Abs(f-earlier[i]), math.Abs(f-later[i]), 1e-4*math.Abs(f))
		memory := min(s.h, 1/math.Abs(s.jac[i*n+i]))
		noise := memory * (larger(16*epsilon*s.sensitivity(i, s.x), 4*s.rounding[i]) + jitter)
		if s.t < s.grace && x*f >= 0 {
			noise += 4 * s.shortest() * math.Abs(f)
		}
		s.floor[i] = s.options.AbsTol + tiny
		if dense.Finite(noise) && noise > 0.1*s.options.RelTol*math.Abs(x) {
			s.floor[i] += noise
			s.noisy = true
		}
	}
}

// noteShortSteps keeps the rates from when the steps became very short. On the
// way from there to a pole they grow by orders of magnitude; before a jump they do not.
func (s *Solver) noteShortSteps() {
	short := s.h < 1e-9*s.t
	if short && !s.short {
		copy(s.entry, s.rate)
	}
	s.short = short
}

// cross takes the shortest step, whatever its error, or says why the solution ends here.
func (s *Solver) cross(limit float64) error {
	h := s.shortest()
	if s.short && s.t >= s.grace {
		if err := s.pole(h); err != nil {
			return err
		}
	}
	if err := s.euler(min(s.t+h, limit)); err != nil {
		return err
	}
	s.h, s.grace, s.noisy = 2*h, s.t*(1+1e-6), true
	return nil
}

// pole reports the state whose rate has grown most, if that shows a pole.
func (s *Solver) pole(h float64) error {
	worst, growth := -1, 100.0
	for i, f := range s.rate {
		if g := f / s.entry[i]; g > growth && s.entry[i] != 0 && h*math.Abs(f) > 1e-10*math.Abs(s.x[i]) {
			worst, growth = i, g
		}
	}
	if worst < 0 {
		return nil
	}
	// Even a logarithm gains a visible share of its size in the last step.
	if x, f := s.x[worst], s.rate[worst]; x*f > 0 && h*f/x > 1e-5 {
		return s.fail(BlowUp, worst)
	}
	return s.fail(Singular, worst)
}

// euler takes one Euler step.
func (s *Solver) euler(end float64) error {
	for i, x := range s.x {
		s.next[i] = x + (end-s.t)*s.rate[i]
	}
	s.outward = -1
	s.settle(end)
	undefined := s.firstUndefined()
	for i, x := range s.x {
		// Near the end of the range of floats, stages overflow before the state does.
		if size := math.Abs(x); size > 1e300 || undefined >= 0 && size > 1e100 && x*s.rate[i] > 0 {
			return s.fail(BlowUp, i)
		}
	}
	switch {
	case undefined >= 0:
		return s.fail(Undefined, undefined)
	case s.outward >= 0:
		return s.fail(Negative, s.outward)
	}
	s.accept(end, byEuler)
	if s.stiff {
		s.radau.restart(s.options.RelTol)
	}
	return nil
}

// watchProgress starts sliding if the last window got nowhere, and trial Euler
// steps with the clock stopped show the field swinging to and fro.
func (s *Solver) watchProgress() {
	pace, rejected := (s.t-s.windowTime)/window, s.stats.Rejected-s.windowRejected
	s.windowTime, s.windowRejected = s.t, s.stats.Rejected
	h := slidingStep * max(s.t, s.options.End)
	// Between equal and opposite rates, steps may settle on a length that is never rejected.
	if heldBack := rejected >= window/16 || s.h < 2*pace; !heldBack || pace > h {
		return
	}
	s.jacobian(s.t, s.x)
	if h = min(h, 1e-3/s.spectralRadius()); !(pace < h) {
		return
	}
	y, f, g := s.stage, s.stageRate, s.nextRate
	copy(y, s.x)
	copy(f, s.rate)
	clear(s.swing)
	swings := 0
	for range slidingSteps {
		for i := range y {
			y[i] += h * f[i]
		}
		s.eval(g, s.t, y)
		s.stats.Evaluations++
		if s.swings(f, g) {
			swings++
		}
		f, g = g, f
	}
	switch {
	case swings < 3:
	case s.options.AbsTol < dust && slices.ContainsFunc(s.x, isDust):
		// The jumps may come from a product of two such states that underflows.
		s.options.AbsTol = dust
		s.clearNoise()
	default:
		s.h, s.sliding = h, slidingSteps
	}
}

// swings reports whether a rate jumps from f to g against its last jump.
func (s *Solver) swings(f, g []float64) (back bool) {
	for i := range f {
		if jump := g[i] - f[i]; math.Abs(jump) > 0.01*(math.Abs(f[i])+math.Abs(g[i])) {
			jump = math.Copysign(1, jump)
			back = back || jump == -s.swing[i]
			s.swing[i] = jump
		}
	}
	return back
}

func (s *Solver) slide(limit float64) error {
	if err := s.euler(s.endOfStep(limit)); err != nil {
		return err
	}
	s.stats.SlidingSteps++
	s.sliding--
	s.noisy = false
	if s.swings(s.nextRate, s.rate) {
		s.sliding = slidingSteps
	}
	if s.sliding == 0 {
		s.clearNoise()
		s.windowTime = s.t
	}
	return nil
}
