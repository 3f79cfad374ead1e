package closedform

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/tidy"
)

// Coefficients returns those of a step, by exponent, signed so that the
// leading one is positive if its sign is known, and else the last negative.
func (k *Kind) Coefficients(w *work.Meter, s Step) []poly.Frac {
	coefs := s.Poly.Coefficients(s.State)
	sign := k.Sign(w, poly.FracOf(coefs[len(coefs)-1]))
	if sign == 0 {
		sign = -k.Sign(w, poly.FracOf(coefs[0]))
	}
	out := make([]poly.Frac, len(coefs))
	for i, c := range coefs {
		out[i] = poly.FracOf(scaled(c, sign))
	}
	return out
}

// Roots returns the roots of a quadratic step that can be admissible. They
// are written in a, b and c, formulas for its Coefficients times one
// positive factor.
//
// With a > 0, the smaller root is not positive if c < 0 or b > 0. With c < 0
// and b < 0, a positive root needs a > 0, so again it is the larger one.
func (k *Kind) Roots(w *work.Meter, t *tidy.Tidier, s Step, a, b, c *expr.Expr) []*expr.Expr {
	coefs := k.Coefficients(w, s)
	signA, signB, signC := k.Sign(w, coefs[2]), k.Sign(w, coefs[1]), k.Sign(w, coefs[0])
	var roots []*expr.Expr
	if coefs[1].IsZero() {
		root := expr.Sqrt(t.Expr(coefs[0].Neg().Quo(w, coefs[2])))
		roots = []*expr.Expr{root, expr.Neg(root)}
	} else {
		minusB, square := t.Negated(b), b
		if plain, _ := b.Split(); plain.Sign() < 0 {
			square = minusB
		}
		radicand := expr.Add(expr.Pow(square, expr.Int(2)), expr.Mul(expr.Int(-4), a, c))
		root, half := expr.Sqrt(radicand), expr.Div(expr.Const(big.NewRat(1, 2)), a)
		roots = []*expr.Expr{expr.Mul(expr.Add(minusB, root), half), expr.Mul(expr.Sub(minusB, root), half)}
	}
	if k.IsPresent(s.State) && (coefs[1].IsZero() || signA > 0 && (signC < 0 || signB > 0) || signC < 0 && signB < 0) {
		return roots[:1]
	}
	return roots
}

// Existence describes the parameters that admit an equilibrium of a kind.
type Existence struct {
	// Positive and Nonzero hold at each equilibrium at which they are defined
	// and no proviso vanishes. They may have the states of nonlinear steps.
	Positive []poly.Frac
	Nonzero  []poly.Frac
	Provisos []poly.Poly
	// Sufficient says that, conversely, admissible solutions of the nonlinear
	// steps that meet the conditions give an equilibrium.
	Sufficient bool
	// Solvable says that the conditions are in parameters alone, and that they
	// make each nonlinear step change sign between zero and infinity.
	Solvable bool
}

// Existence returns the conditions under which the steps of k give an
// admissible state. Each is stripped of what the others imply.
func (k *Kind) Existence(w *work.Meter) Existence {
	e := Existence{Sufficient: k.Shape < Implicit && !k.lossy, Solvable: true}
	known := k.Face.facts
	require := func(g poly.Frac) {
		g = k.essence(w, known, g)
		evident := known.signOf(w, g) > 0 && len(g.DenFactors()) == 0
		if evident || slices.ContainsFunc(e.Positive, g.Equal) {
			return
		}
		e.Positive = append(e.Positive, g)
		if k.HasStates(g) {
			e.Solvable = false
		} else {
			known = known.learn(w, g)
		}
	}
	solved := func(g poly.Frac) Value {
		x, ok := k.Substitute(w, g)
		e.Sufficient = e.Sufficient && ok
		e.Provisos = include(e.Provisos, x.Provisos...)
		return x
	}
	for _, inverted := range k.images {
		require(inverted.value)
		e.Sufficient = e.Sufficient && inverted.real
	}
	for _, s := range k.Steps {
		e.Provisos = include(e.Provisos, s.Provisos...)
		if s.Poly.Degree(s.State) > 1 {
			continue
		}
		x := solved(variable(s.State))
		if k.IsPresent(s.State) {
			require(x.Frac)
			continue
		}
		for _, d := range x.DenFactors() {
			if known.sign(d.Poly) == 0 {
				e.Nonzero = append(e.Nonzero, poly.FracOf(d.Poly))
			}
		}
		e.Provisos = include(e.Provisos, k.Poles(x.Frac)...)
	}
	for _, g := range k.Positive {
		require(solved(g).Frac)
	}
	for _, d := range k.Divisors {
		if x := solved(poly.FracOf(d)); known.signOf(w, x.Frac) == 0 {
			e.Nonzero = append(e.Nonzero, x.Frac)
		}
	}
	for _, g := range e.Nonzero {
		e.Solvable = e.Solvable && !k.HasStates(g)
	}
	for _, s := range k.Steps {
		if s.Poly.Degree(s.State) > 1 {
			e.Solvable = k.changesSign(w, s, &known, require) && e.Solvable
		}
	}
	w.Try(faceBudget, func(w *work.Meter) { e.Positive = k.simplest(w, e.Positive) })
	return e
}

// changesSign reports whether a step has a positive root, given what is known
// and what it requires. If all coefficients but an end one share a sign, then
// by Descartes' rule there is a positive root just when that one has the other.
func (k *Kind) changesSign(w *work.Meter, s Step, known *facts, require func(poly.Frac)) bool {
	coefs := s.Poly.Coefficients(s.State)
	signs := make([]int, len(coefs))
	for i, c := range coefs {
		signs[i] = known.signOf(w, poly.FracOf(c))
	}
	last := len(coefs) - 1
	if !k.IsPresent(s.State) || !known.plain.IsReal(poly.FracOf(s.Poly)) {
		return false
	}
	if signs[0]*signs[last] < 0 {
		return true
	}
	for _, end := range []int{0, last} {
		sign := signs[last-end]
		for i, c := range coefs {
			if i != end && !c.IsZero() && signs[i] != sign {
				sign = 0
			}
		}
		if needed := poly.FracOf(scaled(coefs[end], -sign)); sign != 0 {
			require(needed)
			return !k.HasStates(needed)
		}
	}
	return false
}
