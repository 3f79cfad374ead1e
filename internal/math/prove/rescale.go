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
func (p *prover) rescale(g *goal) ([]*goal, bool) {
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

	echelon := make([][]big.Rat, len(vars)) // by the column of the pivot
	for _, q := range polys {
		for _, t := range q.terms[1:] {
			p.w.Spend(int64(len(vars) * len(vars)))
			exponents := make([]int64, len(vars))
			for _, power := range t.Powers {
				exponents[slices.Index(vars, power.Var)] += int64(power.Exp)
			}
			for _, power := range q.terms[0].Powers {
				exponents[slices.Index(vars, power.Var)] -= int64(power.Exp)
			}
			insertRow(echelon, exponents)
		}
	}
	h := g
	for i, v := range vars {
		if echelon[i] == nil && g.domain(v) == logic.Positive {
			h = p.substitute(h, v, poly.Int(1), poly.Int(1))
		}
	}
	return []*goal{h}, h != g
}

// insertRow reduces a row by an echelon form and adds what is left of it.
func insertRow(echelon [][]big.Rat, entries []int64) {
	row := make([]big.Rat, len(entries))
	for i, e := range entries {
		row[i].SetInt64(e)
	}
	for i, pivotRow := range echelon {
		if row[i].Sign() == 0 {
			continue
		}
		if pivotRow == nil {
			echelon[i] = row
			return
		}
		ratio := new(big.Rat).Quo(&row[i], &pivotRow[i])
		for j := i; j < len(row); j++ {
			if pivotRow[j].Sign() != 0 {
				row[j].Sub(&row[j], new(big.Rat).Mul(ratio, &pivotRow[j]))
			}
		}
	}
}
