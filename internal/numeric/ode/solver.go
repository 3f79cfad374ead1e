package ode

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/math/dense"
)

const (
	epsilon = 0x1p-52
	// tiny is the error that is always allowed, and a state that decays past
	// underflow becomes 0. Both keep clear of subnormal numbers, which are slow.
	tiny, underflow = 1e-302, 1e-300
)

// A Solver holds the workspace for runs of one system, whose parameters may
// change between runs. It serves one goroutine. Use Solve for rows at even
// times, or Start and Step for an open-ended run.
type Solver struct {
	// Outline, if set, gets from Solve the points of each adaptive step, as the
	// function [Outline] gives them after the start.
	Outline func(t float64, state []float64)

	sys              analysis.System
	inTime, inStates *marks    // of sys, if it is a System that has them
	small            quadField // sys, if it has the method Rates
	lower            []float64 // by state: 0 for a population, else -Inf
	floor            []float64 // by state: the absolute part of the tolerance

	x, rate          []float64 // at t
	next, nextRate   []float64 // at the end of an attempt; once it is accepted, at its start
	stage, stageRate []float64
	row, point       []float64 // for the caller
	probe, jac       []float64
	entry, swing     []float64 // see noteShortSteps and swings
	rounding         []float64 // of each rate, where the system can tell
	parts            []part
	radau            *radau // made when first needed

	run
}

// A run is the part of a Solver that each start resets.
type run struct {
	options Options
	stats   Stats

	t, h          float64 // the time, and the step to try next
	before, taken float64 // the start and length of the last step
	last          scheme  // of the last step
	prepared      bool    // whether its interpolant is ready
	outward       int     // a population that the attempt pushed below 0, or -1

	stiff           bool
	votes, patience int // steps that spoke for the other method, and how many it takes
	switched        int // the number of steps at the last switch

	roughness
}

type scheme uint8

const (
	byEuler scheme = iota
	byExplicit
	byRadau
)

// NewSolver returns a solver for sys.
func NewSolver(sys analysis.System) *Solver {
	n := sys.Dim()
	s := &Solver{sys: sys, parts: make([]part, n, max(n, 4))}
	if marked, ok := sys.(*System); ok {
		s.sys, s.inTime, s.inStates = marked.System, marked.inTime, marked.inStates
	}
	carve(n, &s.lower, &s.floor, &s.x, &s.rate, &s.next, &s.nextRate, &s.stage, &s.stageRate, &s.row, &s.point, &s.probe, &s.entry, &s.swing, &s.rounding)
	for i := range n {
		if !sys.NonNegative(i) {
			s.lower[i] = math.Inf(-1)
		}
	}
	s.small = s.quadField()
	return s
}

// carve makes vectors of length n from one allocation. Each has room for a quad.
func carve(n int, vectors ...*[]float64) {
	room := max(n, 4)
	block := make([]float64, room*len(vectors))
	for i, v := range vectors {
		*v = block[i*room:][:n:room]
	}
}

// Start begins an open-ended run at t = 0, by an adaptive method.
func (s *Solver) Start(start []float64, options Options) error {
	if options.Method == RK4 {
		return errors.New("an open-ended run needs an adaptive method")
	}
	if err := options.checkStepping(); err != nil {
		return err
	}
	if err := s.reset(start, options); err != nil {
		return err
	}
	return s.begin()
}

// Time returns the time that the run has reached.
func (s *Solver) Time() float64 { return s.t }

// State returns the state at Time. It is the solver's own, and valid until the next step.
func (s *Solver) State() []float64 { return s.x }

func (s *Solver) reset(start []float64, options Options) error {
	if len(start) != len(s.x) {
		return fmt.Errorf("the start has %d values for %d states", len(start), len(s.x))
	}
	for i, x := range start {
		if !dense.Finite(x) || x < s.lower[i] {
			return fmt.Errorf("state %d cannot start at %g", i, x)
		}
	}
	options.RelTol = cmp.Or(options.RelTol, DefaultRelTol)
	options.MaxSteps = cmp.Or(options.MaxSteps, DefaultMaxSteps)
	if s.inTime != nil && options.Step == 0 {
		options.Step = options.End / 100
	}
	s.run = run{options: options, patience: minPatience, outward: -1}
	copy(s.x, start)
	s.clearNoise()
	if options.Method == Stiff {
		s.turnStiff()
	}
	return nil
}

// begin evaluates the field at the start, and guesses a first step in which no
// state changes by much. Error control soon mends a bad guess.
func (s *Solver) begin() error {
	s.eval(s.rate, 0, s.x)
	s.stats.Evaluations++
	s.h = cmp.Or(s.options.End, 1) / 100
	for i, f := range s.rate {
		if !dense.Finite(f) {
			return s.fail(Undefined, i)
		}
		if x := math.Abs(s.x[i]); x > 0 && s.h*math.Abs(f) > 0.1*x {
			s.h = 0.1 * x / math.Abs(f)
		}
	}
	return nil
}

// Step takes one step, which ends at limit at the latest. The limit must lie
// after Time, and may be infinite. The error is an *Error.
func (s *Solver) Step(limit float64) error {
	limit = min(limit, math.MaxFloat64)
	if s.noisy {
		s.measureNoise()
	}
	if s.inTime != nil && s.inTime.jumps {
		s.passJump()
	}
	for retry := false; ; retry = true {
		attempts := s.stats.Steps + s.stats.Rejected
		if attempts >= s.options.MaxSteps || s.t >= limit {
			return s.fail(TooLong, 0)
		}
		if attempts%window == 0 && s.sliding == 0 {
			s.watchProgress()
		}
		if s.sliding > 0 {
			return s.slide(limit)
		}
		s.noteShortSteps()
		if s.h < s.shortest() {
			return s.cross(limit)
		}

		end := s.endOfStep(limit)
		h := end - s.t
		err, by := s.try(h)
		if err <= 1 && s.inStates != nil {
			err *= s.shortfall(end)
		}
		if err <= 1 {
			err = larger(err, s.settle(end))
		}
		if err <= 1 {
			s.accept(end, by)
			s.adapt(err, retry)
			if s.inStates != nil && s.takeBack() {
				continue
			}
			return nil
		}
		s.stats.Rejected++
		s.h = min(s.h, h) * max(0.2, s.stepFactor(err))
		if s.stiff {
			s.radau.stale = !s.radau.current
		} else if !retry {
			s.measureNoise()
		}
	}
}

// endOfStep returns the time at which the next attempt ends.
func (s *Solver) endOfStep(limit float64) float64 {
	h := s.h
	if longest := s.options.Step; longest > 0 && h > longest {
		h = max(longest, s.shortest())
	}
	end := s.t + h
	if end > limit {
		end = limit
	}
	if s.inTime != nil {
		end = s.inTime.landmark(s.t, end, noStates)
	}
	return end
}

// try sets s.next, and returns the error as a multiple of the tolerance.
func (s *Solver) try(h float64) (err float64, by scheme) {
	s.outward, s.prepared = -1, false
	if s.stiff {
		return s.tryRadau(h), byRadau
	}
	return s.tryExplicit(h), byExplicit
}

// tolerance returns the error allowed in state i on its way to next.
func (s *Solver) tolerance(i int, relative, next float64) float64 {
	return relative*larger(magnitude(s.x[i]), magnitude(next)) + s.floor[i]
}

// settle makes s.next admissible and evaluates the field there. It returns the
// correction as a multiple of the tolerance, or Inf if the attempt is void.
func (s *Solver) settle(end float64) (err float64) {
	zeros, vanished := false, false
	for i, x := range s.next {
		if x >= underflow {
			continue
		}
		if x < s.lower[i] {
			err = larger(err, -x/s.tolerance(i, s.options.RelTol, 0))
			s.next[i] = 0
		} else if math.Abs(x) < min(underflow, math.Abs(s.x[i])) {
			s.next[i] = 0
		}
		if s.next[i] == 0 {
			zeros, vanished = true, vanished || s.x[i] != 0
		}
	}
	s.sys.RHS(s.nextRate, end, s.next)
	s.stats.Evaluations++
	if vanished {
		s.afterVanishing(end)
	}
	if zeros {
		s.checkBoundary(s.nextRate, end, s.next)
	}
	if s.outward >= 0 || s.firstUndefined() >= 0 {
		return math.Inf(1)
	}
	return err
}

// afterVanishing deals with states that have just become 0.
func (s *Solver) afterVanishing(end float64) {
	if s.stiff {
		s.radau.stale = true // the old Jacobian would bring them back
	}
	if s.firstUndefined() < 0 {
		return
	}
	// Underflow must not turn x/(x + y) into 0/0, so they stay as they were.
	for i, x := range s.x {
		if s.next[i] == 0 && math.Abs(x) < 1e3*underflow {
			s.next[i] = x
		}
	}
	s.sys.RHS(s.nextRate, end, s.next)
	s.stats.Evaluations++
}

// firstUndefined returns a state whose next value or rate is not finite, or -1.
func (s *Solver) firstUndefined() int {
	for i, f := range s.nextRate {
		if !dense.Finite(f) || !dense.Finite(s.next[i]) {
			return i
		}
	}
	return -1
}

func (s *Solver) accept(end float64, by scheme) {
	s.before, s.taken, s.t, s.last = s.t, end-s.t, end, by
	s.x, s.next = s.next, s.x
	s.rate, s.nextRate = s.nextRate, s.rate
	s.stats.Steps++
}

// eval sets rate to the field at y, after raising its negative populations to 0.
func (s *Solver) eval(rate []float64, t float64, y []float64) {
	raised := false
	for i, lower := range s.lower[:len(y)] {
		if y[i] < lower {
			y[i], raised = 0, true
		}
	}
	s.sys.RHS(rate, t, y)
	if raised {
		s.checkBoundary(rate, t, y)
	}
}

// checkBoundary looks for an absent population with a negative rate. If the
// errors of the other states can explain that rate, it is taken as 0.
func (s *Solver) checkBoundary(rate []float64, t float64, y []float64) {
	evaluated := false
	for i, f := range rate {
		if !(f < 0 && y[i] == s.lower[i]) {
			continue
		}
		if !evaluated {
			s.jacobian(t, y)
			evaluated = true
		}
		if -f <= min(100*s.options.RelTol, 1e-6)*s.sensitivity(i, y) {
			rate[i] = 0
		} else {
			s.outward = i
		}
	}
}

// jacobian sets s.jac. An infinite slope, as of sqrt(x) at 0, is left out: the
// matrix only guides iterations and estimates.
func (s *Solver) jacobian(t float64, y []float64) {
	if s.jac == nil {
		s.jac = make([]float64, len(y)*len(y))
	}
	s.sys.Jacobian(s.jac, t, y)
	s.stats.Jacobians++
	for i, slope := range s.jac {
		if !dense.Finite(slope) {
			s.jac[i] = 0
		}
	}
}

// sensitivity returns Σ |J_ij y_j|: the change in rate i per relative change in the states.
func (s *Solver) sensitivity(i int, y []float64) (sum float64) {
	for j, slope := range s.jac[i*len(y):][:len(y)] {
		sum += math.Abs(slope * y[j])
	}
	return sum
}

// At sets state to the solution at a time t within the last step.
func (s *Solver) At(state []float64, t float64) {
	if t >= s.t {
		copy(state, s.x)
		return
	}
	u := (t - s.before) / s.taken
	switch s.last {
	case byExplicit:
		s.interpolateExplicit(state, u)
	case byRadau:
		for i, x := range s.next {
			state[i] = x + s.radau.past[i].at(u)
		}
	default:
		for i, x := range s.next {
			state[i] = x + u*(s.x[i]-x)
		}
	}
	for i, lower := range s.lower {
		state[i] = max(state[i], lower)
	}
}
