package stability

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
)

// oneSided returns the Jacobian of m as seen from the admissible states, where
// abs(x) and max(x, 0) have the slope 1 even at x = 0.
func oneSided(m *model.Model) [][]*expr.Expr {
	slopes := map[*expr.Expr]*expr.Expr{}
	for _, s := range m.States {
		if s.Domain != model.Real {
			slopes[expr.Call("sign", s.Symbol)] = expr.One
			slopes[expr.Call("sign", expr.Neg(s.Symbol))] = expr.Int(-1)
		}
	}
	substitute := expr.Substitution(slopes)
	var jacobian [][]*expr.Expr
	for _, row := range m.Jacobian() {
		row = slices.Clone(row)
		for j, e := range row {
			row[j] = substitute(e)
		}
		jacobian = append(jacobian, row)
	}
	return jacobian
}

// formulas returns the rates and all their derivatives.
func (s *System) formulas() []*expr.Expr { return append(slices.Concat(s.jacobian...), s.rates...) }

// obstacle returns why the field has no linearisation at p, or "" if it has one.
//
// Each kink leaves a call of sign in the Jacobian. To sit on one is harmless
// if nothing depends on the side, as with x·abs(x) at 0.
func (s *System) obstacle(p *exact.Point) string {
	for _, e := range s.jumps {
		if p.Value(e).IsZero() != exact.No {
			return "it lies where the field changes from one formula to another, so the Jacobian does not decide"
		}
	}
	for _, row := range s.jacobian {
		for _, e := range row {
			if p.Value(e).IsReal() != exact.Yes {
				return "the field is not differentiable here, or not continuously so: a derivative is infinite or undefined"
			}
		}
	}
	kinks := slices.DeleteFunc(slices.Clone(s.signs), func(e *expr.Expr) bool {
		return p.Value(e.Args()[0]).IsZero() == exact.No
	})
	for i := range kinks {
		// Alone, and together with the later ones for the sake of products.
		for _, group := range [][]*expr.Expr{kinks[i : i+1], kinks[i:]} {
			if s.dependsOnSide(p, group) {
				return "the field is not differentiable here: it has a kink or a jump"
			}
		}
	}
	return ""
}

func (s *System) dependsOnSide(p *exact.Point, kinks []*expr.Expr) bool {
	for _, side := range []*expr.Expr{expr.One, expr.Int(-1)} {
		sides := map[*expr.Expr]*expr.Expr{}
		for _, k := range kinks {
			sides[k] = side
		}
		beside := expr.Substitution(sides)
		for _, e := range s.formulas() {
			if other := beside(e); other != e && p.Value(other).Sub(p.Value(e)).IsZero() != exact.Yes {
				return true
			}
		}
	}
	return false
}
