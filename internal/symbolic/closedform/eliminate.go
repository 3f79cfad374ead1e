package closedform

// This file brings the equations of a face to triangular form.
//
// Every equation that it derives is a consequence of the original ones, even
// where a pivot vanishes: eliminating x between a·x + b and g leaves their
// resultant. Only dropping a factor can lose points, so a factor is dropped
// either because it cannot vanish, or under a recorded proviso.

import (
	"slices"

	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

const (
	// faceBudget is the work that solving one face may take.
	faceBudget = 3_000_000
	// maxTerms is the longest equation that a reader could still use.
	maxTerms = 100
	// maxBranches bounds the kinds of one face.
	maxBranches = 16
)

// A system is a face's equations, partly solved. It is copied at each branch.
type system struct {
	*Face
	equations []poly.Poly
	unknowns  []poly.Var
	early     []Step // solved in this order, before the equations
	late      []Step // solved in reverse order, after the equations
	facts     facts
	nonzero   []poly.Poly // cannot vanish at an equilibrium
	doubtful  []doubt     // can vanish only where a pivot does
	provisos  []poly.Poly
	branch    []poly.Poly
	images    []image
	lossy     bool // the steps may have solutions that the equations lack
}

// Kinds returns the kinds of equilibrium on f. There are none if it is
// certain that f holds no equilibrium.
func (f *Face) Kinds(w *work.Meter) []*Kind {
	if f.done {
		return f.kinds
	}
	s := system{Face: f, facts: f.facts, nonzero: f.Divisors}
	for i, g := range f.Equations {
		s.equations = append(s.equations, g.Num())
		if _, absent := f.zeros[f.ring.State(i)]; !absent {
			s.unknowns = append(s.unknowns, f.ring.State(i))
		}
	}
	for _, g := range f.Positive {
		if s.facts.signOf(w, g) < 0 {
			return nil
		}
		s.facts = s.facts.learn(w, g)
	}
	for _, g := range f.Zero {
		s.equations = append(s.equations, g.Num())
	}
	var kinds []*Kind
	if !w.Try(faceBudget, func(w *work.Meter) { kinds = s.solve(w) }) || len(kinds) > maxBranches {
		kinds = []*Kind{{Face: f, Shape: Implicit, facts: f.facts, nonzero: f.Divisors}}
	}
	f.kinds, f.done = kinds, true
	return kinds
}

func (s system) solve(w *work.Meter) []*Kind {
	var equations []poly.Poly
	for i, p := range s.equations {
		if p.IsZero() {
			continue
		}
		if p.Len() > 4*maxTerms {
			return []*Kind{s.unsolved(Implicit)}
		}
		factors := s.vanishing(w, p)
		if len(factors) == 1 {
			equations = include(equations, factors[0])
			continue
		}
		if len(factors) == 0 {
			return s.impossible()
		}
		var kinds []*Kind
		for _, factor := range factors {
			b := s
			b.equations = slices.Concat(equations, []poly.Poly{factor}, s.equations[i+1:])
			b.branch = include(s.branch, factor)
			kinds = append(kinds, b.solve(w)...)
		}
		if len(kinds) == 1 && len(s.provisos) == 0 { // the other factors proved impossible
			kinds[0].Branch = slices.Delete(slices.Clone(kinds[0].Branch), len(s.branch), min(len(s.branch)+1, len(kinds[0].Branch)))
		}
		return kinds
	}
	s.equations = equations
	if len(equations) == 0 {
		return s.finish(w)
	}
	for _, p := range equations {
		if len(s.states(p)) == 0 {
			s.provisos = include(s.provisos, p)
			return s.impossible()
		}
	}
	next, ok := s.advance(w)
	if !ok {
		return []*Kind{s.unsolved(Implicit)}
	}
	return next.solve(w)
}

// impossible ends a system that has no solution under its provisos.
func (s system) impossible() []*Kind {
	if len(s.provisos) == 0 {
		return nil
	}
	k := s.unsolved(Special)
	k.Constraints = s.provisos
	return []*Kind{k}
}

func (s system) unsolved(shape Shape) *Kind {
	return &Kind{Face: s.Face, Shape: shape, Branch: s.branch, facts: s.facts, nonzero: s.nonzero}
}

// open returns the factors of p that may vanish at an equilibrium.
func (s *system) open(w *work.Meter, p poly.Poly) []poly.Poly {
	_, factors := s.facts.split(w, poly.FracOf(p))
	var open []poly.Poly
	for _, f := range factors {
		if !slices.ContainsFunc(s.nonzero, f.Poly.Equal) {
			open = append(open, f.Poly)
		}
	}
	return open
}

// vanishing returns the factors of the equation p that count for parameters
// in general position, and records the provisos that rule out the others.
func (s *system) vanishing(w *work.Meter, p poly.Poly) []poly.Poly {
	factors := s.open(w, p)
	general := slices.ContainsFunc(factors, func(f poly.Poly) bool { return len(s.states(f)) > 0 })
	return slices.DeleteFunc(factors, func(f poly.Poly) bool {
		if i := slices.IndexFunc(s.doubtful, func(d doubt) bool { return d.factor.Equal(f) }); i >= 0 {
			s.provisos = include(s.provisos, s.doubtful[i].pivot...)
			return true
		}
		if general && len(s.states(f)) == 0 {
			s.provisos = include(s.provisos, f)
			return true
		}
		return false
	})
}

// A doubt is a polynomial that is not zero unless a factor of a pivot is.
type doubt struct {
	factor poly.Poly
	pivot  []poly.Poly
}

// advance solves for one more state: from an equation that has no other
// unknown if there is one, and else by the elimination that leaves least.
func (s system) advance(w *work.Meter) (system, bool) {
	for _, linear := range []bool{true, false} {
		for i, p := range s.equations {
			left := slices.DeleteFunc(s.states(p), func(v poly.Var) bool { return !slices.Contains(s.unknowns, v) })
			if len(left) == 1 && !s.inKernel(left[0], p) && (p.Degree(left[0]) == 1) == linear && p.Len() <= maxTerms {
				next, step := s.take(w, i, left[0])
				next.early = append(slices.Clip(s.early), step)
				return next, true
			}
		}
	}
	if next, ok := s.invert(w); ok {
		return next, true
	}
	var best system
	least := -1
	for _, v := range s.unknowns {
		if s.inKernel(v, s.equations...) {
			continue
		}
		for i, p := range s.equations {
			if p.Degree(v) != 1 || p.Len() > maxTerms {
				continue
			}
			next, step := s.take(w, i, v)
			next.late = append(slices.Clip(s.late), step)
			// A pivot that may vanish is a nuisance, and more so if it has states.
			risk := 200 * (len(step.pivot) + len(s.states(step.pivot...)))
			if size := next.size() + p.Len() + risk; least < 0 || size <= least {
				best, least = next, size
			}
		}
	}
	if least < 0 {
		return s.linearise(w)
	}
	return best, true
}

// size measures how hard the equations look.
func (s system) size() int {
	size := 0
	for _, p := range s.equations {
		degree := 1
		for _, v := range s.unknowns {
			degree = max(degree, p.Degree(v))
		}
		size += p.Len() * degree
	}
	return size
}

// take uses the i-th equation for v, and substitutes v if that is linear.
func (s system) take(w *work.Meter, i int, v poly.Var) (system, Step) {
	p := s.equations[i]
	step := Step{State: v, Poly: p, Provisos: s.provisos}
	s.equations = slices.Delete(slices.Clone(s.equations), i, i+1)
	s.unknowns = slices.DeleteFunc(slices.Clone(s.unknowns), func(u poly.Var) bool { return u == v })
	if p.Degree(v) > 1 {
		return s, step
	}
	coefs := p.Coefficients(v)
	num, den := coefs[0].Neg(), coefs[1]
	step.pivot = s.open(w, den)
	if len(s.provisos) == 0 && !num.IsZero() && len(s.open(w, num)) == 0 {
		s.nonzero, step.pivot = include(s.nonzero, step.pivot...), nil // den·v = num ≠ 0
	}
	// With den ≠ 0, what was not zero before the substitution is not after it.
	kept := slices.Clone(step.pivot)
	before := s.nonzero
	if s.IsPresent(v) {
		before = include(before, poly.Variable(v))
	}
	for _, q := range before {
		if image := q.SubstituteFraction(w, v, num, den); q.Has(v) && !image.IsZero() {
			kept = include(kept, s.open(w, image)...)
		}
	}
	if len(step.pivot) > 0 || len(s.provisos) > 0 {
		for _, q := range kept {
			s.doubtful = append(slices.Clip(s.doubtful), doubt{q, step.pivot})
		}
	} else {
		s.nonzero = include(s.nonzero, kept...)
		if s.IsPresent(v) {
			s.facts = s.facts.learn(w, poly.NewFrac(w, num, den))
		}
	}
	for j, q := range s.equations {
		s.equations[j] = q.SubstituteFraction(w, v, num, den)
	}
	return s, step
}

// linearise handles two equations that are linear in no unknown: their
// subresultants give one that is, and one without that unknown.
func (s system) linearise(w *work.Meter) (system, bool) {
	if len(s.equations) != 2 {
		return s, false
	}
	for _, v := range slices.Backward(s.unknowns) {
		chain := poly.Subresultants(w, s.equations[0], s.equations[1], v)
		n := len(chain)
		if n < 4 || chain[n-2].Degree(v) != 1 || chain[n-2].Len() > maxTerms || s.inKernel(v, s.equations...) {
			continue
		}
		s.equations, s.lossy = []poly.Poly{chain[n-2], chain[n-1]}, true
		return s, true
	}
	return s, false
}
