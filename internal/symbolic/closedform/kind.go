package closedform

import (
	"slices"

	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A Shape says how far a kind of equilibrium could be solved.
type Shape int

// The shapes.
const (
	Rational   Shape = iota // every step is linear
	Radical                 // some step is quadratic, and none is worse
	Polynomial              // some step is of a higher degree
	Implicit                // only the equations of the face describe it
	Special                 // it can exist only where one of its Constraints vanishes
)

// A Kind is the equilibria of a face that one chain of formulas describes.
type Kind struct {
	*Face
	Shape Shape
	// Branch holds the polynomials whose vanishing sets this kind apart from
	// the others of its face, as x - K does beside an Allee threshold.
	Branch      []poly.Poly
	Constraints []poly.Poly
	// Free are the states that parametrise a family. Each step gives another
	// state in terms of the free ones and those of the steps before it.
	Free  []poly.Var
	Steps []Step

	facts   facts
	nonzero []poly.Poly
	images  []image
	lossy   bool
}

// A Step says that Poly, a polynomial in State, vanishes at every equilibrium
// of its kind at which none of the Provisos does.
type Step struct {
	State    poly.Var
	Poly     poly.Poly
	Provisos []poly.Poly

	pivot []poly.Poly // the factors of a linear step's coefficient that may vanish
}

// A Value is a function that equals some quantity at every equilibrium of a
// kind at which it is defined and none of the Provisos vanishes.
type Value struct {
	poly.Frac
	Provisos []poly.Poly
}

// finish turns a system without equations into a kind, unless a coordinate
// that must be positive never is.
func (s system) finish(w *work.Meter) []*Kind {
	k := s.unsolved(Rational)
	k.Free, k.images, k.lossy = s.unknowns, s.images, s.lossy
	late := slices.Clone(s.late)
	slices.Reverse(late)
	k.Steps = slices.Concat(s.early, late)
	var positive []poly.Frac
	for _, step := range k.Steps {
		degree := step.Poly.Degree(step.State)
		k.Shape = max(k.Shape, Shape(min(degree, 3)-1))
		if degree <= 1 && k.IsPresent(step.State) {
			positive = append(positive, variable(step.State))
		}
	}
	for _, g := range append(positive, k.Positive...) {
		x, ok := k.Substitute(w, g)
		if !ok {
			continue
		}
		s.provisos = include(x.Provisos, k.Poles(x.Frac)...)
		if x.IsZero() || k.facts.signOf(w, x.Frac) < 0 {
			return s.impossible()
		}
		if len(s.provisos) == 0 {
			k.facts = k.facts.learn(w, x.Frac)
		}
	}
	for _, step := range k.Steps {
		if step.Poly.Degree(step.State) > 1 && k.IsPresent(step.State) && k.keepsSign(w, step) {
			s.provisos = step.Provisos
			return s.impossible()
		}
	}
	return []*Kind{k}
}

// keepsSign reports whether a step has no positive root: its coefficients have
// one sign, or it is a quadratic with a negative discriminant.
func (k *Kind) keepsSign(w *work.Meter, s Step) bool {
	coefs := k.Coefficients(w, s)
	if len(coefs) == 3 && k.facts.plain.IsReal(poly.FracOf(s.Poly)) {
		product := coefs[2].Mul(w, coefs[0]).Mul(w, poly.FracOf(poly.Int(4)))
		if k.facts.plain.Sign(coefs[1].Pow(w, 2).Sub(w, product).Num()) < 0 {
			return true
		}
	}
	return !slices.ContainsFunc(coefs, func(c poly.Frac) bool { return !c.IsZero() && k.Sign(w, c) <= 0 })
}

func variable(v poly.Var) poly.Frac { return poly.FracOf(poly.Variable(v)) }

// Solution returns the root of a linear step.
func (s Step) Solution(w *work.Meter) Value {
	coefs := s.Poly.Coefficients(s.State)
	return Value{poly.NewFrac(w, coefs[0].Neg(), coefs[1]), s.Provisos}
}

// Substitute removes from g every state that has a linear step. It reports
// false if that leaves g undefined.
func (k *Kind) Substitute(w *work.Meter, g poly.Frac) (Value, bool) {
	var provisos []poly.Poly
	for _, known := range k.images {
		var ok bool
		g, ok = g.Substitute(w, known.kernel, known.value)
		if !ok {
			return Value{}, false
		}
	}
	for _, step := range slices.Backward(k.Steps) {
		if step.Poly.Degree(step.State) > 1 || !slices.Contains(k.states(g.Num(), g.Den()), step.State) {
			continue
		}
		var ok bool
		g, ok = k.replace(w, g, step.State, step.Solution(w).Frac)
		if !ok {
			return Value{}, false
		}
		provisos = include(include(provisos, step.Provisos...), step.pivot...)
	}
	// A proviso that g divides by goes without saying.
	return Value{g, slices.DeleteFunc(slices.Clone(provisos), func(p poly.Poly) bool {
		return slices.ContainsFunc(g.DenFactors(), func(d poly.Factor) bool { return d.Poly.Equal(p) })
	})}, true
}

// replace puts value in place of v, inside kernels too.
func (f *Face) replace(w *work.Meter, g poly.Frac, v poly.Var, value poly.Frac) (poly.Frac, bool) {
	if f.inKernel(v, g.Num(), g.Den()) {
		return f.Converter(w, map[poly.Var]poly.Frac{v: value}).Frac(f.ring.FracExpr(g))
	}
	return g.Substitute(w, v, value)
}

// Poles returns the divisors of g that may vanish at an equilibrium of k.
func (k *Kind) Poles(g poly.Frac) []poly.Poly {
	var poles []poly.Poly
	for _, d := range g.DenFactors() {
		if k.facts.sign(d.Poly) == 0 && !slices.ContainsFunc(k.nonzero, d.Poly.Equal) {
			poles = append(poles, d.Poly)
		}
	}
	return poles
}

// FactorSign returns the sign of an irreducible polynomial at every
// equilibrium of k, or 0 if that is open.
func (k *Kind) FactorSign(p poly.Poly) int { return k.facts.sign(p) }

// Sign returns the sign of g at every equilibrium of k, if the coefficients
// of its factors or the conditions of existence show it, and else 0.
func (k *Kind) Sign(w *work.Meter, g poly.Frac) int {
	if len(k.Poles(g)) > 0 {
		return 0
	}
	return k.facts.signOf(w, g)
}

// Essence returns g without the factors whose sign is known: a function that
// is defined and positive at the same equilibria of k as g.
func (k *Kind) Essence(w *work.Meter, g poly.Frac) poly.Frac { return k.essence(w, k.facts, g) }

func (k *Kind) essence(w *work.Meter, known facts, g poly.Frac) poly.Frac {
	if g.IsZero() {
		return g
	}
	sign, open := known.split(w, g)
	essence := poly.FracOf(poly.Int(int64(sign)))
	poles := k.Poles(g)
	for _, f := range open {
		exp := f.Exp
		if known.plain.IsReal(poly.FracOf(f.Poly)) {
			exp = 2 - exp&1
			if slices.ContainsFunc(poles, f.Poly.Equal) {
				exp = -exp
			}
		}
		essence = essence.Mul(w, k.Converter(w, nil).SameSign(f.Poly).Pow(w, exp))
	}
	return essence
}
