package audit

// This file finds the polynomial that a coordinate of an equilibrium solves.

import (
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/exact"
)

// truePolynomial returns what should stand for P in "P = 0" at an equilibrium,
// or nil.
func (q *inquiry) truePolynomial(printed *expr.Expr) *syntax.Node {
	states := q.statesOf(printed)
	var candidates []*expr.Expr
	q.guess(func(w *work.Meter, s *closedform.Solver) {
		like, _ := s.Ring().Converter(w, nil).Frac(printed)
		if len(states) == 1 {
			candidates = q.eliminants(w, s, states[0], like)
			return
		}
		// A relation between several coordinates is most likely a nullcline.
		if face := s.Face(w, q.Claim.At.Signs); face != nil {
			for _, equation := range face.Equations {
				if face.HasStates(equation) {
					candidates = append(candidates, s.Tidier(w).Expr(equation))
				}
			}
			slices.SortStableFunc(candidates, func(a, b *expr.Expr) int { return distance(a, printed) - distance(b, printed) })
		}
	})
	for _, p := range candidates {
		if q.proves(syntax.Comparison(p.Syntax(), "=", expr.Zero.Syntax())) {
			return p.Syntax()
		}
	}
	return nil
}

// eliminants proposes polynomials in one state that vanish at the claim's
// equilibrium: each irreducible one that vanishes at the witness, then the
// product of all, for a name that covers several kinds.
func (q *inquiry) eliminants(w *work.Meter, s *closedform.Solver, state *expr.Expr, like poly.Frac) []*expr.Expr {
	x := s.Ring().Var(state)
	var factors []poly.Poly
	faces, _ := s.Faces(w, q.Claim.At.Signs)
	for _, face := range faces {
		for _, kind := range face.Kinds(w) {
			_, found := eliminant(w, kind.Steps, x).Factor(w)
			for _, f := range found {
				if f.Poly.Has(x) && !slices.ContainsFunc(factors, f.Poly.Equal) {
					factors = append(factors, f.Poly)
				}
			}
		}
	}
	write := func(p poly.Poly) *expr.Expr {
		var coefficients []*expr.Expr
		for _, c := range slices.Backward(scaledLike(w, p, like, x)) {
			coefficients = append(coefficients, s.Tidier(w).Expr(c))
		}
		return checker.Polynomial(state, coefficients)
	}
	var candidates []*expr.Expr
	product := poly.Int(1)
	for _, f := range factors {
		if q.witness.Value(s.Ring().PolyExpr(f)).IsZero() != exact.No {
			candidates = append(candidates, write(f))
		}
		product = product.Mul(w, f)
	}
	if len(factors) > 1 {
		candidates = append(candidates, write(product))
	}
	return candidates
}

// eliminant removes the other states from the step for x, by resultants with
// the steps before it. It returns 1 if that leaves nothing.
func eliminant(w *work.Meter, steps []closedform.Step, x poly.Var) poly.Poly {
	at := slices.IndexFunc(steps, func(s closedform.Step) bool { return s.State == x })
	if at < 0 {
		return poly.Int(1)
	}
	p := steps[at].Poly
	for _, step := range slices.Backward(steps[:at]) {
		if p.Has(step.State) {
			p = poly.Resultant(w, p, step.Poly, step.State)
		}
	}
	if p.IsZero() {
		return poly.Int(1)
	}
	return p
}

// scaledLike returns the coefficients of p in x, lowest first, times the factor
// that makes two or more of them equal to those of like, if there is one.
func scaledLike(w *work.Meter, p poly.Poly, like poly.Frac, x poly.Var) []poly.Frac {
	own, theirs := p.Coefficients(x), like.Num().Coefficients(x)
	var ratios []poly.Frac
	for k := range min(len(own), len(theirs)) {
		if !own[k].IsZero() && !theirs[k].IsZero() && !like.Den().Has(x) {
			ratios = append(ratios, poly.NewFrac(w, theirs[k], own[k].Mul(w, like.Den())))
		}
	}
	scale := poly.FracOf(poly.Int(1))
	for i, ratio := range ratios {
		if slices.ContainsFunc(ratios[:i], ratio.Equal) {
			scale = ratio
		}
	}
	scaled := make([]poly.Frac, len(own))
	for k, c := range own {
		scaled[k] = poly.FracOf(c).Mul(w, scale)
	}
	return scaled
}
