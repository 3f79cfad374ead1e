package closedform

import (
	"slices"

	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

// An image is the value that an equation gives to a kernel. It must be positive.
type image struct {
	kernel poly.Var
	value  poly.Frac
	real   bool // the kernel's argument has a formula that is real for all parameters
}

// invert frees a state from a root, a power, an exponential or a logarithm whose
// value one equation gives: c·sqrt(x) = s becomes x = (s/c)², provided s/c > 0.
func (s system) invert(w *work.Meter) (system, bool) {
	c := s.Converter(w, nil)
	for i, p := range s.equations {
		moving := slices.DeleteFunc(p.Vars(), func(v poly.Var) bool { return len(s.states(poly.Variable(v))) == 0 })
		if len(moving) != 1 || p.Degree(moving[0]) != 1 || len(s.provisos) > 0 {
			continue
		}
		kernel, coefs := moving[0], p.Coefficients(moving[0])
		if coefs[0].IsZero() || len(s.open(w, coefs[0])) > 0 && len(s.open(w, coefs[1])) > 0 {
			continue // the equation might read 0 = 0
		}
		if k := s.ring.Kernel(kernel); k != nil && k.Name == "log" && len(s.open(w, coefs[1])) > 0 {
			continue // the value must be defined for all parameters
		}
		value := poly.NewFrac(w, coefs[0].Neg(), coefs[1])
		argument, ok := c.Preimage(kernel, value)
		if !ok || s.HasStates(argument) || s.ring.Kernel(kernel).Name == algebra.Power && !c.IsReal(argument) {
			continue // the equation reads better than the n-th root of a difference
		}
		s.equations = slices.Clone(s.equations)
		for j, q := range s.equations {
			s.equations[j] = q.SubstituteFraction(w, kernel, coefs[0].Neg(), coefs[1])
		}
		s.equations[i] = s.ring.Kernel(kernel).Args[0].Sub(w, argument).Num()
		if s.ring.Kernel(kernel).Name == "log" { // it takes every value
			return s, true
		}
		if s.facts.signOf(w, value) < 0 {
			s.equations[i] = poly.Int(1)
		}
		s.nonzero = include(s.nonzero, s.open(w, coefs[0].Mul(w, coefs[1]))...)
		s.facts, s.images = s.facts.learn(w, value), append(slices.Clip(s.images), image{kernel, value, c.IsReal(argument)})
		return s, true
	}
	return s, false
}
