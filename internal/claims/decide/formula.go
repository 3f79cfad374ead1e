package decide

import (
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// terms returns the sides of the comparisons in a lowered formula.
func terms(f *model.Formula) []*expr.Expr {
	var all []*expr.Expr
	f.Walk(func(g *model.Formula) {
		if g.Kind == model.Compare {
			all = append(all, g.Left, g.Right)
		}
	})
	return all
}

// divisors returns the denominators of f and of the formulas inside it.
func divisors(f *model.Formula) []*expr.Expr {
	var all []*expr.Expr
	f.Walk(func(g *model.Formula) {
		for _, d := range g.Denominators {
			if !slices.Contains(all, d) {
				all = append(all, d)
			}
		}
	})
	return all
}

func usesSpectrum(f *model.Formula) bool { return f.Any(checker.IsSpectral) }

func usesReproduction(f *model.Formula) bool {
	return slices.ContainsFunc(terms(f), func(e *expr.Expr) bool { return e.Has(model.Reproduction) })
}

// mapComparisons returns a lowered formula with the sides of its comparisons replaced.
func mapComparisons(f *model.Formula, replace func(left, right *expr.Expr) (*expr.Expr, *expr.Expr)) *model.Formula {
	return checker.Rewrite(f, func(part *model.Formula) *model.Formula {
		if part.Kind != model.Compare {
			return nil
		}
		g := *part
		g.Left, g.Right = replace(part.Left, part.Right)
		return &g
	})
}
