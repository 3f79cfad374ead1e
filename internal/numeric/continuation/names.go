package continuation

import (
	"math"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
)

// namesAt returns the equilibrium statements that match a point of a curve.
func (c *chart) namesAt(n *node) []string {
	var names []string
	s := c.seedAt(n)
	for _, e := range c.model.Equilibria {
		match := true
		for i, sign := range e.Signs {
			match = match && (sign == model.Any || sign == model.Absent && s.x[i] == 0 || sign == model.Present && s.x[i] > 0)
		}
		if match && (e.Where == nil || holds(e.Where, c.valuesAt(s))) {
			names = append(names, e.Name)
		}
	}
	return names
}

func (f *field) valuesAt(s seed) func(*expr.Expr) float64 {
	values := map[*expr.Expr]float64{}
	for i, p := range f.model.Params {
		values[p.Symbol] = f.params[i]
	}
	for i, state := range f.model.States {
		values[state.Symbol] = s.x[i]
	}
	values[f.model.Params[f.param].Symbol] = s.p
	return expr.Evaluator(values)
}

// holds decides a where clause, which has only comparisons, in floating point.
func holds(f *model.Formula, value func(*expr.Expr) float64) bool {
	return exact.Evaluate(f, func(atom *model.Formula) exact.Truth {
		left, right := value(atom.Left), value(atom.Right)
		if math.Abs(left-right) <= 1e-12*math.Abs(right) {
			return exact.TruthOf(atom.Relation.Allows(0))
		}
		return exact.TruthOf(left < right && atom.Relation.Allows(-1) || left > right && atom.Relation.Allows(1))
	}) == exact.Yes
}
