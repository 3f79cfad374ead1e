package prove

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

// rescale is nondimensionalisation. If weights k make every fact homogeneous,
// then x ↦ (λ^k₁ x₁, …, λ^kₙ xₙ) maps solutions to solutions for each λ > 0,
// so a positive variable with a weight other than zero may be set to 1.
//
// The weights are the null space of the differences between the exponents of
// terms in one fact. Each column without a pivot has a null vector that is 1
// there and 0 in the other such columns, so all of them can be scaled at once.
func (p *prover) rescale(g *goal) *move {
	var polys []*polynomial
	for _, f := range g.facts {
		polys = append(polys, f.polynomial)
	}
	// Pivots go to the first columns, so put last what we most want rid of.
	rank := func(v poly.Var) int {
		if g.domain(v) != logic.Positive {
			return -1
		}
		return burden(polys, v)
	}
	vars := g.usedVars()
	slices.SortStableFunc(vars, func(a, b poly.Var) int { return rank(a) - rank(b) })

	// The i-th variable of a row stands for the weight of vars[i].
	degree := func(t poly.Term) poly.Poly {
		terms := make([]poly.Term, len(t.Powers))
		for i, x := range t.Powers {
			column := poly.Var(slices.Index(vars, x.Var))
			terms[i] = poly.Term{Coef: big.NewRat(int64(x.Exp), 1), Powers: []poly.Power{{Var: column, Exp: 1}}}
		}
		return poly.FromTerms(terms)
	}
	var rows []poly.Poly
	for _, q := range polys {
		first := degree(q.terms[0])
		for _, t := range q.terms[1:] {
			p.w.Spend(int64(len(vars) * len(vars)))
			rows = append(rows, degree(t).Sub(first))
		}
	}
	poly.Echelon(nil, rows, nil) // paid for above
	rows = slices.DeleteFunc(rows, poly.Poly.IsZero)

	h := g
	var symmetries []Symmetry
	for i, v := range vars {
		column := poly.Var(i)
		if g.domain(v) != logic.Positive || slices.ContainsFunc(rows, func(row poly.Poly) bool { return row.Vars()[0] == column }) {
			continue
		}
		weights := map[poly.Var]*big.Rat{v: big.NewRat(1, 1)}
		for _, row := range rows {
			if pivot := row.Vars()[0]; row.Has(column) {
				weights[vars[pivot]] = new(big.Rat).Quo(row.Neg().Slope(column), row.Slope(pivot))
			}
		}
		symmetries = append(symmetries, Symmetry{v, weights})
		h = p.substitute(h, v, poly.Int(1), poly.Int(1))
	}
	if h == g {
		return nil
	}
	return by(Scaling{symmetries}, h)
}
