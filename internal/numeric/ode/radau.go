package ode

import (
	"math"

	"example.com/ecogen/internal/math/dense"
)

// Radau IIA collocates a cubic at three nodes (Hairer and Wanner, Solving
// Ordinary Differential Equations II, IV.8). With Z the changes of the state at
// the nodes and F the rates there, a step solves A⁻¹Z = hF by Newton's method.
// A⁻¹ has one real eigenvalue and a complex pair, so in its eigenvectors each
// iteration is one real and one complex linear system, whose factors serve for
// many steps; a dense.Newton would factor anew each time.
const (
	sqrt6        = 2.449489742783178098197284074705891391965947480656670128432692567
	node0, node1 = (4 - sqrt6) / 10, (4 + sqrt6) / 10

	realRoot    = 3.637834252744495732
	complexRoot = 2.681082873627752134 - 3.050430199247410569i

	maxIterations = 7
	// diverged is the error of an attempt whose iteration fails. It about halves the step.
	diverged = 10
)

// The left eigenvectors of A⁻¹ take values at the nodes to modes.
func realMode(a, b, c float64) float64 {
	return 4.17871859155190428*a + 0.32768282076106237*b + 0.52337644549944951*c
}

func complexMode(a, b, c float64) complex128 {
	return complex(-4.17871859155190428*a-0.32768282076106237*b+0.47662355450055044*c,
		0.50287263494578682*a-2.57192694985560522*b+0.59603920482822492*c)
}

// The right eigenvectors take them back. Their last entries are 1.
const (
	fromReal0, fromComplex0 = 0.09443876248897524, -0.14125529502095421 - 0.03002919410514742i
	fromReal1, fromComplex1 = 0.25021312296533332, 0.20412935229379994 + 0.38294211275726192i
)

// A cubic is the change of one state at the fraction u of a step: c₀u + c₁u² + c₂u³.
type cubic [3]float64

// cubicThrough returns the cubic with the values z at the nodes.
func cubicThrough(z *[3]float64) cubic {
	return cubic{
		(13+7*sqrt6)/3*z[0] + (13-7*sqrt6)/3*z[1] + 1.0/3*z[2],
		(-23-22*sqrt6)/3*z[0] + (-23+22*sqrt6)/3*z[1] - 8.0/3*z[2],
		(10+15*sqrt6)/3*z[0] + (10-15*sqrt6)/3*z[1] + 10.0/3*z[2],
	}
}

func (c *cubic) at(u float64) float64    { return u * (c[0] + u*(c[1]+u*c[2])) }
func (c *cubic) slope(u float64) float64 { return c[0] + u*(2*c[1]+3*u*c[2]) }

// radau is the workspace of the stiff method.
type radau struct {
	z           [][3]float64
	trial, past []cubic      // of the attempt, and of the last step
	y, f        [3][]float64 // the states and rates at the nodes
	real, scale []float64
	complex     []complex128
	realLU      *lu[float64]
	complexLU   *lu[complex128]

	relTol, newtonTol float64
	pastStep          float64 // 0 if past is not set
	factored          float64 // the step for which the factors hold
	stale, current    bool    // the Jacobian must be renewed; it was taken at this very state
	radius            float64 // of its spectrum
	contraction       float64 // of the last iteration
}

func newRadau(n int) *radau {
	r := &radau{
		z: make([][3]float64, n), trial: make([]cubic, n), past: make([]cubic, n),
		complex: make([]complex128, n), realLU: newRealLU(n), complexLU: newComplexLU(n),
	}
	carve(n, &r.real, &r.scale, &r.y[0], &r.y[1], &r.y[2], &r.f[0], &r.f[1], &r.f[2])
	return r
}

// restart forgets the earlier steps. The error estimate shrinks as h⁴ and the
// error itself as h⁶, so the estimate is held to a power 2/3 of the tolerance.
func (r *radau) restart(relTol float64) {
	r.pastStep, r.stale, r.current = 0, true, false
	r.relTol = 0.1 * math.Cbrt(relTol*relTol)
	r.newtonTol = max(10*epsilon/r.relTol, min(0.03, math.Sqrt(r.relTol)))
}

// accepted keeps the cubic of a step, and returns the factor for the next one:
// 1 in place of a small change, if that saves a factorisation.
func (r *radau) accepted(h, factor float64) float64 {
	r.trial, r.past = r.past, r.trial
	r.pastStep, r.current = h, false
	r.stale = r.stale || r.contraction > 1e-3
	if !r.stale && factor > 0.95 && factor < 1.2 {
		return 1
	}
	return factor
}

// tryRadau sets s.next by one Radau step, and returns its error as a multiple of the tolerance.
func (s *Solver) tryRadau(h float64) float64 {
	r := s.radau
	if r.stale || math.Abs(h-r.factored) > 1e-6*h {
		s.measureNoise()
		r.radius = s.spectralRadius()
		for i := range r.scale {
			r.scale[i] = s.tolerance(i, r.relTol, h*s.rate[i])
		}
		r.stale, r.current, r.factored = false, true, h
		if !r.realLU.factor(realRoot/h, s.jac, r.scale) || !r.complexLU.factor(complexRoot*complex(1/h, 0), s.jac, r.scale) {
			return diverged
		}
	}
	if !s.collocate(h) {
		return diverged
	}
	for i, x := range s.x {
		s.next[i] = x + r.z[i][2]
		r.trial[i] = cubicThrough(&r.z[i])
	}
	// The defect at the start is the usual estimate. It misses how far the cubic
	// strays between the nodes in a stiff state, which the second one measures.
	err := s.defect(h, 0, s.rate)
	if err > 1 {
		return err
	}
	const inside = 0.85
	for i, x := range s.x {
		s.stage[i] = x + r.trial[i].at(inside)
	}
	s.eval(s.stageRate, s.t+inside*h, s.stage)
	s.stats.Evaluations++
	return larger(err, s.defect(h, inside, s.stageRate))
}

// defect turns the gap between the field and the slope of the cubic at u into
// an error of the state, through (γ/h − J)⁻¹, as a multiple of the tolerance.
func (s *Solver) defect(h, u float64, rate []float64) (err float64) {
	r := s.radau
	for i, f := range rate {
		r.real[i] = f - r.trial[i].slope(u)*(1/h)
	}
	r.realLU.solve(r.real)
	for i, e := range r.real {
		err = max(err, math.Abs(e)/s.tolerance(i, r.relTol, s.next[i]))
	}
	if math.IsNaN(err) {
		return math.Inf(1)
	}
	return err
}

// collocate solves for z, starting from the cubic of the last step, and reports whether it converged.
func (s *Solver) collocate(h float64) bool {
	r := s.radau
	clear(r.z)
	for i, x := range s.x {
		if r.pastStep > 0 && x != 0 {
			past, z, ratio := r.past[i], &r.z[i], h/r.pastStep
			end := past.at(1)
			z[0], z[1], z[2] = past.at(1+node0*ratio)-end, past.at(1+node1*ratio)-end, past.at(1+ratio)-end
		}
	}
	var previous float64
	r.contraction = 0
	for round := range maxIterations {
		size := s.iterate(h)
		switch {
		case !dense.Finite(size):
			return false
		case size < r.newtonTol/10:
			return true
		case round > 0:
			r.contraction = size / previous
			if r.contraction < 1 && size*r.contraction/(1-r.contraction) < r.newtonTol {
				return true
			}
			// Rounding stops the iteration somewhere; well within the tolerance, that is no failure.
			if r.contraction >= 1 && round > 1 {
				return size < 0.1
			}
		}
		previous = size
	}
	return false
}

// iterate improves z by one Newton step, and returns its size as a multiple of the tolerance.
func (s *Solver) iterate(h float64) (size float64) {
	r := s.radau
	s.outward = -1 // only the last iterate counts
	n := len(s.x)
	state, zs, re, co := s.x, r.z[:n], r.real[:n], r.complex[:n]
	y0, y1, y2, f0, f1, f2 := r.y[0][:n], r.y[1][:n], r.y[2][:n], r.f[0][:n], r.f[1][:n], r.f[2][:n]
	for i, x := range state {
		z := &zs[i]
		y0[i], y1[i], y2[i] = x+z[0], x+z[1], x+z[2]
	}
	s.eval(f0, s.t+node0*h, y0)
	s.eval(f1, s.t+node1*h, y1)
	s.eval(f2, s.t+h, y2)
	realShift, complexShift := realRoot/h, times(1/h, complexRoot)
	for i := range zs {
		z := &zs[i]
		re[i] = realMode(f0[i], f1[i], f2[i]) - realShift*realMode(z[0], z[1], z[2])
		co[i] = complexMode(f0[i], f1[i], f2[i]) - complexShift*complexMode(z[0], z[1], z[2])
	}
	s.stats.Evaluations += 3
	r.realLU.solve(re)
	r.complexLU.solve(co)
	for i, x := range state {
		z := &zs[i]
		d0 := fromReal0*re[i] + real(fromComplex0*co[i])
		d1 := fromReal1*re[i] + real(fromComplex1*co[i])
		d2 := re[i] + real(co[i])
		z[0], z[1], z[2] = z[0]+d0, z[1]+d1, z[2]+d2
		sum := math.Abs(d0) + math.Abs(d1) + math.Abs(d2)
		size = max(size, sum/(3*s.tolerance(i, r.relTol, x+z[2])))
	}
	return size
}

func times(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }
