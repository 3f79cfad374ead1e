package decide

import (
	"maps"
	"slices"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

// pin prepares a copy of the state for equations with a power such as x^θ,
// from which no elimination could remove x. It solves the equations that give
// one positive state outright, and puts the values in before the powers are
// taken. It returns a translator that does so, and what it learnt of each copy.
func (t *translator) pin(state, positive []poly.Var) (*translator, map[poly.Var]*logic.Formula) {
	pinned := map[poly.Var]*logic.Formula{}
	if !t.hidesIn(state) {
		return t, pinned
	}
	for range positive {
		v, value, ok := t.outright(state)
		if !ok || !slices.Contains(positive, v) {
			break
		}
		scale, factors := value.Num().Factor(t.w)
		sign := poly.FracOf(poly.Const(scale)).Quo(t.w, poly.FracOf(value.Den()))
		for _, f := range factors {
			sign = sign.Mul(t.w, t.convert.SameSign(f.Poly).Pow(t.w, f.Exp))
		}
		gap := value.Sub(t.w, poly.FracOf(poly.Variable(v)))
		pinned[v] = logic.And(logic.Quotient(gap, logic.Zero), logic.Quotient(sign, logic.Positive))
		values := maps.Clone(t.values)
		values[t.ring.State(slices.Index(state, v))] = value
		t = t.with(values, positive)
	}
	return t, pinned
}

// hidesIn reports whether the equations have a transcendental function of the variables.
func (t *translator) hidesIn(state []poly.Var) bool {
	for _, e := range slices.Concat(t.model.Rest(), t.model.Denominators) {
		f, _ := t.convert.Frac(e)
		if slices.ContainsFunc(t.support(f), func(v poly.Var) bool { return isTranscendental(t.ring.Kernel(v)) && t.moves(v, state) }) {
			return true
		}
	}
	return false
}

// moves reports whether v is one of the variables, or a function of one.
func (t *translator) moves(v poly.Var, state []poly.Var) bool {
	return slices.ContainsFunc(t.ring.Support(poly.Variable(v)), func(u poly.Var) bool { return slices.Contains(state, u) })
}

// outright finds a rate that vanishes only at one real value of one variable.
func (t *translator) outright(state []poly.Var) (poly.Var, poly.Frac, bool) {
	moves := func(v poly.Var) bool { return t.moves(v, state) }
	for _, rate := range t.model.Rest() {
		f, defined := t.convert.Frac(rate)
		if !defined || f.IsZero() || !t.convert.IsReal(f) {
			continue
		}
		_, factors := f.Num().Factor(t.w)
		factors = slices.DeleteFunc(factors, func(f poly.Factor) bool { return t.convert.Sign(f.Poly) != 0 })
		if len(factors) != 1 {
			continue
		}
		p := factors[0].Poly
		moving := slices.DeleteFunc(p.Vars(), func(v poly.Var) bool { return !moves(v) })
		if len(moving) != 1 || p.Degree(moving[0]) != 1 {
			continue
		}
		v, coefs := moving[0], p.Coefficients(moving[0])
		if coefs[0].IsZero() || t.convert.Sign(coefs[1]) == 0 {
			continue
		}
		value, k := poly.NewFrac(t.w, coefs[0].Neg(), coefs[1]), t.ring.Kernel(v)
		if k == nil {
			return v, value, true
		}
		if k.Name != "log" && t.convert.Sign(coefs[0])*t.convert.Sign(coefs[1]) >= 0 {
			continue
		}
		if argument, ok := t.convert.Preimage(v, value); ok && !argument.IsZero() {
			for _, u := range state {
				// If the kernel's argument is a multiple of u, this is free of u.
				scale := poly.FracOf(poly.Variable(u)).Quo(t.w, k.Args[0])
				x := argument.Mul(t.w, scale)
				if !slices.ContainsFunc(slices.Concat(scale.Vars(), x.Vars()), moves) && t.convert.Sign(scale.Num())*t.convert.Sign(scale.Den()) != 0 {
					return u, x, true
				}
			}
		}
	}
	return 0, poly.Frac{}, false
}
