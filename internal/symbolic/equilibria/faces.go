package equilibria

// A face of the admissible set fixes which states are zero. There are 2ⁿ of
// them, so they are found by a search that decides one state at a time and
// turns back as soon as the signs of the coefficients show that some equation,
// or some combination of the linear ones, cannot vanish.

import (
	"maps"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

// A face has a sign for each state. A real state has model.Any.
type face []model.Sign

// open marks a state that the search has yet to decide.
const open model.Sign = '?'

// signOf returns the place of s in a face.
func signOf(s model.State, present bool) model.Sign {
	switch {
	case s.Domain == model.Real:
		return model.Any
	case present:
		return model.Present
	}
	return model.Absent
}

// states returns the indices of the states that have the sign s.
func (f face) states(s model.Sign) []int {
	var indices []int
	for i, sign := range f {
		if sign == s {
			indices = append(indices, i)
		}
	}
	return indices
}

// values returns the given ones together with the zeros of f.
func (f face) values(ring *algebra.Ring, given map[poly.Var]poly.Frac) map[poly.Var]poly.Frac {
	values := make(map[poly.Var]poly.Frac, len(given)+len(f))
	maps.Copy(values, given)
	for _, i := range f.states(model.Absent) {
		values[ring.State(i)] = poly.Frac{}
	}
	return values
}

// converter returns a converter that puts in the values, and the zeros of f.
func (f face) converter(w *work.Meter, ring *algebra.Ring, values map[poly.Var]poly.Frac) *algebra.Converter {
	c := ring.Converter(w, f.values(ring, values))
	for _, i := range f.states(model.Present) {
		c.AssumePositive(ring.State(i))
	}
	return c
}

type faceSearch struct {
	*problem
	w     *work.Meter
	ring  *algebra.Ring
	signs face
	uses  [][]int                 // the states in each equation
	known []map[string]restricted // each equation, by the signs of its states
	visit func(face)
}

// restricted is what an equation says on a partly decided face.
type restricted struct {
	numerator  poly.Poly // without the factors that are known to be positive
	impossible bool
	open       []int // the undecided states in it
}

// faces calls visit for every face that may hold an equilibrium.
func (p *problem) faces(w *work.Meter, visit func(face)) {
	s := &faceSearch{problem: p, w: w, ring: p.ring.Clone(), visit: visit}
	for _, state := range p.model.States {
		if state.Domain == model.Real {
			s.signs = append(s.signs, model.Any)
		} else {
			s.signs = append(s.signs, open)
		}
	}
	for _, e := range p.equations {
		s.uses = append(s.uses, p.statesIn(e))
		s.known = append(s.known, map[string]restricted{})
	}
	s.descend()
}

func (s *faceSearch) descend() {
	var linear []poly.Poly
	next, fewest := slices.Index(s.signs, open), len(s.signs)+1
	for i := range s.equations {
		r := s.restrict(i)
		if r.impossible {
			return
		}
		if r.numerator.TotalDegree() == 1 {
			linear = append(linear, r.numerator)
		}
		// The equation that is closest to being settled prunes soonest.
		if n := len(r.open); n > 0 && n < fewest {
			next, fewest = r.open[0], n
		}
	}
	if next < 0 {
		s.visit(slices.Clone(s.signs))
		return
	}
	c := s.signs.converter(s.w, s.ring, nil)
	if poly.Echelon(s.w, linear, func(combination poly.Poly) bool { return c.Sign(combination) != 0 }) {
		return
	}
	for _, sign := range []model.Sign{model.Absent, model.Present} {
		s.signs[next] = sign
		s.descend()
	}
	s.signs[next] = open
}

// restrict returns the i-th equation on the face as decided so far.
func (s *faceSearch) restrict(i int) restricted {
	key := make([]byte, len(s.uses[i]))
	for k, state := range s.uses[i] {
		key[k] = byte(s.signs[state])
	}
	s.w.Spend(int64(1 + len(key)))
	r, ok := s.known[i][string(key)]
	if ok {
		return r
	}
	// An equation that is too large to expand says nothing yet.
	s.w.Try(checkWork, func(w *work.Meter) {
		c := s.signs.converter(w, s.ring, s.parameters)
		value, defined := c.Frac(s.equations[i])
		r.numerator = s.signs.withoutPresent(w, s.ring, value.Num())
		r.impossible = !defined || c.Sign(r.numerator) != 0
	})
	support := s.ring.Support(r.numerator)
	for _, state := range s.uses[i] {
		if s.signs[state] == open && slices.Contains(support, s.ring.State(state)) {
			r.open = append(r.open, state)
		}
	}
	s.known[i][string(key)] = r
	return r
}

// withoutPresent divides p by the states that are positive on f.
func (f face) withoutPresent(w *work.Meter, ring *algebra.Ring, p poly.Poly) poly.Poly {
	if p.IsZero() {
		return p
	}
	powers, rest := p.MonomialContent()
	powers = slices.DeleteFunc(powers, func(x poly.Power) bool {
		return ring.IsState(x.Var) && f[x.Var-ring.State(0)] == model.Present
	})
	return rest.Mul(w, poly.FromTerms([]poly.Term{{Coef: big.NewRat(1, 1), Powers: powers}}))
}
