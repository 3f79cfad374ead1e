package ode

import "math"

const (
	maxGrowth = 10
	// The explicit method is stable up to h|λ| = 6, but at tight tolerances
	// stiffness holds it back well before that.
	stiffAbove, mildBelow = 1.5, 3
	minPatience           = 12
)

// stepFactor returns the change of step that should bring err somewhat below 1.
func (s *Solver) stepFactor(err float64) float64 {
	root := math.Sqrt(math.Sqrt(err))
	if s.stiff {
		return 0.85 / root
	}
	return 0.85 / math.Sqrt(root)
}

// adapt chooses the next step and method after a step with the given error.
func (s *Solver) adapt(err float64, retried bool) {
	factor := s.stepFactor(err)
	if factor > maxGrowth {
		factor = maxGrowth
	}
	if retried && factor > 1 {
		factor = 1
	}
	if s.stiff {
		s.stats.StiffSteps++
		factor = s.radau.accepted(s.taken, factor)
	}
	// A step that was cut short says nothing against the longer one.
	if h := s.taken * factor; h > s.h || s.taken > s.h/2 {
		s.h = min(h, math.MaxFloat64)
	}
	if s.options.Method == Auto {
		s.chooseMethod(factor)
	}
}

// chooseMethod switches once enough steps have spoken for the other method.
func (s *Solver) chooseMethod(growth float64) {
	var other bool
	switch {
	case s.stiff:
		other = growth < 2 && s.taken*s.radau.radius < mildBelow
	case s.votes > 0 || s.stats.Steps%8 == 0:
		other = s.explicitStiffness() > stiffAbove
	}
	if !other {
		s.votes = max(s.votes-1, 0)
		return
	}
	if s.votes++; s.votes < minPatience || !s.stiff && s.votes < s.patience {
		return
	}
	switch {
	case !s.stiff:
		s.turnStiff()
	case s.stats.Steps-s.switched < 3*minPatience: // it was not worth it
		s.stiff, s.patience = false, 2*s.patience
	default:
		s.stiff, s.patience = false, minPatience
	}
	s.votes, s.switched = 0, s.stats.Steps
}

func (s *Solver) turnStiff() {
	if s.radau == nil {
		s.radau = newRadau(len(s.x))
	}
	s.stiff = true
	s.radau.restart(s.options.RelTol)
}

// spectralRadius estimates the largest |λ| of s.jac by the power method. It
// starts from the states themselves, so units and absent populations do not count.
func (s *Solver) spectralRadius() float64 {
	v, w, n := s.stage, s.stageRate, len(s.x)
	for i, x := range s.x {
		v[i] = x * (1 - 1.7*float64(i%2)) / float64(1+i%3) // not along a smooth mode
	}
	// Each round multiplies by J twice. Two rounds let v settle, and two count.
	radius := 1.0
	for round := range 4 {
		for i := range w {
			w[i] = dot(s.jac[i*n:][:n], v)
		}
		var size float64
		for i := range v {
			v[i] = dot(s.jac[i*n:][:n], w)
			size = larger(size, magnitude(v[i]))
		}
		if size == 0 {
			return 0
		}
		for i := range v {
			v[i] /= size
		}
		if round >= 2 {
			radius *= math.Sqrt(math.Sqrt(size))
		}
	}
	return radius
}
