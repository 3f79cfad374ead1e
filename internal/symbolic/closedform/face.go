package closedform

import (
	"cmp"
	"maps"
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

// MaxFaces is the most faces that Faces lists.
const MaxFaces = 256

// A Face is the set of admissible states with one pattern of signs.
type Face struct {
	Signs []model.Sign
	Case
	// Equations vanish at the face's equilibria, and only there. They are the
	// rates, by state, each divided by its state where that is a factor.
	Equations []poly.Frac
	// Divisors are the factors of the model's divisors that may vanish here.
	Divisors []poly.Poly

	ring    *algebra.Ring
	zeros   map[poly.Var]poly.Frac
	present []poly.Var
	facts   facts // the model's assumptions
	rules   []rewrite
	kinds   []*Kind
	done    bool
}

// Faces lists the faces inside a pattern on which no rate plainly keeps one
// sign, those with the fewest populations first. Only a real state stays Any.
// It reports false if it stopped at MaxFaces.
func (s *Solver) Faces(w *work.Meter, pattern []model.Sign) (faces []*Face, all bool) {
	var descend func(signs []model.Sign, from int) bool
	descend = func(signs []model.Sign, from int) bool {
		f := s.Face(w, signs)
		if f == nil {
			return true
		}
		for i := from; i < len(signs); i++ {
			if signs[i] == model.Any && s.model.States[i].Domain != model.Real {
				return descend(withSign(signs, i, model.Absent), i+1) && descend(withSign(signs, i, model.Present), i+1)
			}
		}
		if len(faces) == MaxFaces {
			return false
		}
		faces = append(faces, f)
		return true
	}
	all = descend(pattern, 0)
	slices.SortFunc(faces, func(a, b *Face) int {
		return cmp.Or(len(b.zeros)-len(a.zeros), slices.Compare(a.Signs, b.Signs)) // '+' sorts before '0'
	})
	return faces, all
}

func withSign(signs []model.Sign, i int, sign model.Sign) []model.Sign {
	signs = slices.Clone(signs)
	signs[i] = sign
	return signs
}

// Face returns the face with these signs, or nil if it plainly holds no
// equilibrium: a rate there is undefined, or never zero.
func (s *Solver) Face(w *work.Meter, signs []model.Sign) *Face {
	f, ok := s.faces[string(signs)]
	if !ok {
		f = s.newFace(w, signs, Case{})
		s.faces[string(signs)] = f
	}
	return f
}

func (s *Solver) newFace(w *work.Meter, signs []model.Sign, part Case) *Face {
	f := &Face{Signs: slices.Clone(signs), Case: part, ring: s.ring}
	f.zeros, f.present = s.ring.Face(signs)
	c := f.Converter(w, nil)
	f.facts = facts{plain: f.Converter(nil, nil)}
	for _, a := range s.model.Assumptions {
		f.facts = f.facts.assume(w, c, a)
	}
	for _, d := range s.model.Denominators {
		divisor, ok := c.Frac(d)
		if !ok || divisor.IsZero() {
			return nil
		}
		_, open := f.facts.split(w, poly.FracOf(divisor.Num()))
		for _, p := range open {
			f.Divisors = include(f.Divisors, p.Poly)
		}
	}
	for i, rest := range s.model.Rest() {
		rate, ok := c.Frac(rest)
		if !ok || f.facts.plain.Sign(rate.Num()) != 0 {
			return nil
		}
		if x := poly.Variable(s.ring.State(i)); signs[i] == model.Present {
			if _, divides := rate.Num().Quo(w, x); divides {
				rate = rate.Quo(w, poly.FracOf(x))
			}
		}
		f.Equations = append(f.Equations, rate)
	}
	return f
}

// Converter returns a converter that knows the signs of the face, and puts
// the values in place of further states.
func (f *Face) Converter(w *work.Meter, values map[poly.Var]poly.Frac) *algebra.Converter {
	all := maps.Clone(f.zeros)
	maps.Copy(all, f.switches(f.ring))
	maps.Copy(all, values)
	c := f.ring.Converter(w, all)
	c.AssumePositive(f.present...)
	return c
}

// IsPresent reports whether the state v is positive on f.
func (f *Face) IsPresent(v poly.Var) bool { return f.Signs[v-f.ring.State(0)] == model.Present }

// states returns the states that the polynomials depend on, even in a kernel.
func (f *Face) states(polys ...poly.Poly) []poly.Var {
	return slices.DeleteFunc(f.ring.Support(polys...), func(v poly.Var) bool { return !f.ring.IsState(v) })
}

// HasStates reports whether g depends on a state.
func (f *Face) HasStates(g poly.Frac) bool { return len(f.states(g.Num(), g.Den())) > 0 }

// inKernel reports whether v occurs inside a kernel of one of the polynomials.
func (f *Face) inKernel(v poly.Var, polys ...poly.Poly) bool {
	return slices.ContainsFunc(f.ring.Support(polys...), func(u poly.Var) bool {
		return u != v && f.ring.Kernel(u) != nil && slices.Contains(f.ring.Support(poly.Variable(u)), v)
	})
}

// include adds to a set of polynomials, which it does not change.
func include(set []poly.Poly, more ...poly.Poly) []poly.Poly {
	for _, p := range more {
		if !slices.ContainsFunc(set, p.Equal) {
			set = append(slices.Clip(set), p)
		}
	}
	return set
}
