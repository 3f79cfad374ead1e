package checker

import (
	"strconv"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// becomes: a change of variables turns the model into another.
var becomes = &Checker{
	Kind: model.Becomes,
	Requires: func(f *model.Formula) error {
		_, err := f.Change.Target.Flow()
		return err
	},
	Restate: func(m *model.Model, f *model.Formula) *model.Formula {
		from, _ := m.Flow() // Lower has seen to both
		to, _ := f.Change.Target.Flow()
		equations, divisors := chainRule(from, to, f.Change)
		return allOf(equations, append(divisors, f.Denominators...)...)
	},
}

// chainRule says that each new state obeys its equation
// in the new time.
func chainRule(m, target model.Flow, change *model.Change) (equations []*model.Formula, divisors []*expr.Expr) {
	along := func(e *expr.Expr) *expr.Expr {
		terms := []*expr.Expr{expr.Diff(e, model.Clock)}
		for i, rate := range m.Rates() {
			terms = append(terms, expr.Mul(expr.Diff(e, m.States[i].Symbol), rate))
		}
		return expr.Add(terms...)
	}
	values := map[*expr.Expr]*expr.Expr{}
	for i, s := range target.States {
		values[s.Symbol] = change.States[i]
	}
	for i, p := range target.Params {
		values[p.Symbol] = change.Params[i]
	}
	if target.Time != nil {
		values[target.Time] = change.Time
	}
	rename, pace := expr.Substitution(values), along(change.Time)
	for i, rate := range target.Rates() {
		equation := model.Comparison(expr.Div(along(change.States[i]), pace), model.Equal, rename(rate))
		equation.Part = strconv.Itoa(i + 1)
		equations = append(equations, equation)
	}
	for _, d := range target.Denominators {
		divisors = append(divisors, rename(d))
	}
	if len(change.States) == len(m.States) { // where it is singular it is no change of variables
		divisors = append(divisors, expr.Determinant(expr.Jacobian(change.States, m.StateSymbols())))
	}
	return equations, append(divisors, pace)
}
