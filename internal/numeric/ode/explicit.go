package ode

import (
	"math"

	"example.com/ecogen/internal/math/dense"
)

// A part is what the explicit method keeps of one state. Holding its stages
// together spares the loops below their bounds checks.
type part struct {
	x     float64     // at the start of the step
	k     [16]float64 // the stages
	dense [7]float64
}

// stages evaluates the field eleven times, the last time at s.stage and into
// s.stageRate. Each sum takes the newest stage last, so that the rest of it
// need not wait for the right-hand side.
func (s *Solver) stages(h float64) {
	parts, t := s.parts, s.t
	n := len(parts)
	x, rate, y, f := s.x[:n], s.rate[:n], s.stage[:n], s.stageRate[:n]

	for i := range parts {
		p := &parts[i]
		p.x, p.k[0] = x[i], rate[i]
		y[i] = p.x + h*a10*rate[i]
	}
	s.eval(f, t+c1*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[1] = f[i]
		y[i] = p.x + h*(a20*p.k[0]) + h*a21*f[i]
	}
	s.eval(f, t+c2*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[2] = f[i]
		y[i] = p.x + h*(a30*p.k[0]) + h*a32*f[i]
	}
	s.eval(f, t+c3*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[3] = f[i]
		y[i] = p.x + h*(a40*p.k[0]+a42*p.k[2]) + h*a43*f[i]
	}
	s.eval(f, t+c4*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[4] = f[i]
		y[i] = p.x + h*(a50*p.k[0]+a53*p.k[3]) + h*a54*f[i]
	}
	s.eval(f, t+c5*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[5] = f[i]
		y[i] = p.x + h*(a60*p.k[0]+a63*p.k[3]+a64*p.k[4]) + h*a65*f[i]
	}
	s.eval(f, t+c6*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[6] = f[i]
		y[i] = p.x + h*(a70*p.k[0]+a73*p.k[3]+a74*p.k[4]+a75*p.k[5]) + h*a76*f[i]
	}
	s.eval(f, t+c7*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[7] = f[i]
		y[i] = p.x + h*(a80*p.k[0]+a83*p.k[3]+a84*p.k[4]+a85*p.k[5]+a86*p.k[6]) + h*a87*f[i]
	}
	s.eval(f, t+c8*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[8] = f[i]
		y[i] = p.x + h*(a90*p.k[0]+a93*p.k[3]+a94*p.k[4]+a95*p.k[5]+a96*p.k[6]+a97*p.k[7]) + h*a98*f[i]
	}
	s.eval(f, t+c9*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[9] = f[i]
		y[i] = p.x + h*(aa0*p.k[0]+aa3*p.k[3]+aa4*p.k[4]+aa5*p.k[5]+aa6*p.k[6]+aa7*p.k[7]+aa8*p.k[8]) + h*aa9*f[i]
	}
	s.eval(f, t+ca*h, y)
	for i := range parts {
		p := &parts[i]
		p.k[10] = f[i]
		y[i] = p.x + h*(ab0*p.k[0]+ab3*p.k[3]+ab4*p.k[4]+ab5*p.k[5]+ab6*p.k[6]+ab7*p.k[7]+ab8*p.k[8]+ab9*p.k[9]) + h*aba*f[i]
	}
	s.eval(f, t+h, y)
}

// tryExplicit sets s.next by one Dormand-Prince step, and returns its error as
// a multiple of the tolerance.
func (s *Solver) tryExplicit(h float64) float64 {
	if s.small != nil {
		s.quadStages(h)
	} else {
		s.stages(h)
	}
	s.stats.Evaluations += 11

	parts := s.parts
	f, next := s.stageRate[:len(parts)], s.next[:len(parts)]
	var err5, err3, sum float64 // of squares
	for i := range parts {
		p := &parts[i]
		k := &p.k
		k[11] = f[i]
		slope := b0*k[0] + b5*k[5] + b6*k[6] + b7*k[7] + b8*k[8] + b9*k[9] + ba*k[10] + bb*k[11]
		next[i] = p.x + h*slope
		scale := h / s.tolerance(i, s.options.RelTol, next[i])
		by5 := scale * (e0*k[0] + e5*k[5] + e6*k[6] + e7*k[7] + e8*k[8] + e9*k[9] + ea*k[10] + eb*k[11])
		by3 := scale * (slope - low0*k[0] - low8*k[8] - lowb*k[11])
		err5, err3 = larger(err5, by5*by5), larger(err3, by3*by3)
		sum += by5*by5 + by3*by3
	}
	switch {
	case !(sum < 1e300):
		return math.Inf(1)
	case err5 < 1e-200:
		return 0
	}
	// The estimates of orders 5 and 3 combine into one that shrinks as h⁸.
	return err5 / math.Sqrt(err5+0.01*err3)
}

// explicitStiffness estimates h|λ| for the dominant eigenvalue λ, from the two
// evaluations at the end of the step that was just accepted.
func (s *Solver) explicitStiffness() float64 {
	var rise, run float64
	for i, x := range s.x {
		scale := 1 / (math.Abs(x) + s.floor[i]/s.options.RelTol)
		rise += scale * math.Abs(s.rate[i]-s.stageRate[i])
		run += scale * math.Abs(x-s.stage[i])
	}
	if run == 0 {
		return 0
	}
	return s.taken * rise / run
}

// weigh sums the stages of the step itself. The interpolant gives stages 1 to 4 no weight.
func (p *part) weigh(w *[16]float64) float64 {
	k := &p.k
	return w[0]*k[0] + w[5]*k[5] + w[6]*k[6] + w[7]*k[7] + w[8]*k[8] + w[9]*k[9] + w[10]*k[10] + w[11]*k[11] + w[12]*k[12]
}

// prepareExplicit computes the interpolant of the last step.
func (s *Solver) prepareExplicit() {
	h := s.taken
	for i := range s.parts {
		s.parts[i].k[12] = s.rate[i]
	}
	for j := range denseRows {
		for i := range s.parts {
			p := &s.parts[i]
			s.stage[i] = p.x + h*(p.weigh(&denseRows[j])+dot(denseRows[j][13:13+j], p.k[13:]))
		}
		s.eval(s.stageRate, s.before+denseNodes[j]*h, s.stage)
		for i, f := range s.stageRate {
			s.parts[i].k[13+j] = f
		}
	}
	s.stats.Evaluations += len(denseRows)
	for i := range s.parts {
		p := &s.parts[i]
		change := s.x[i] - p.x
		p.dense[0] = change
		p.dense[1] = h*p.k[0] - change
		p.dense[2] = 2*change - h*(p.k[0]+p.k[12])
		for j := range denseWeights {
			w := &denseWeights[j]
			p.dense[3+j] = h * (p.weigh(w) + w[13]*p.k[13] + w[14]*p.k[14] + w[15]*p.k[15])
		}
		if !dense.Finite(p.dense[3]) { // an added stage left the domain: the cubic remains
			clear(p.dense[3:])
		}
	}
}

// interpolateExplicit sets state to the solution at the fraction u of the last step.
func (s *Solver) interpolateExplicit(state []float64, u float64) {
	if !s.prepared {
		s.prepareExplicit()
		s.prepared = true
	}
	v := 1 - u
	for i := range s.parts {
		p := &s.parts[i]
		d := &p.dense
		state[i] = p.x + u*(d[0]+v*(d[1]+u*(d[2]+v*(d[3]+u*(d[4]+v*(d[5]+u*d[6]))))))
	}
}

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
