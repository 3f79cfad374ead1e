package poly

import (
	"math/big"

	"example.com/ecogen/internal/math/work"
)

// Echelon brings polynomials of degree at most 1 to reduced echelon form, in
// place, by Gauss-Jordan elimination: the least variable of each row occurs in no
// other. It ends early, and reports true, if stop holds for a row that it makes.
// Stop may be nil.
func Echelon(w *work.Meter, rows []Poly, stop func(Poly) bool) bool {
	for i := range rows {
		vars := rows[i].Vars()
		if len(vars) == 0 {
			continue
		}
		pivot := rows[i].Slope(vars[0])
		for j, row := range rows {
			if j == i || !row.Has(vars[0]) {
				continue
			}
			w.Spend(int64(10 * (row.Len() + len(vars))))
			ratio := row.Slope(vars[0])
			rows[j] = row.Sub(rows[i].Scale(ratio.Quo(ratio, pivot)))
			if stop != nil && stop(rows[j]) {
				return true
			}
		}
	}
	return false
}

// Slope returns the coefficient of v in p, whose degree must be at most 1.
func (p Poly) Slope(v Var) *big.Rat {
	slope, _ := p.Derivative(v).Constant()
	return slope
}
