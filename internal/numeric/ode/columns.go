package ode

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
)

// Columns are the quantities of a model that a table of a run shows.
type Columns struct {
	Names     []string
	values    []float64
	evaluator *program.Evaluator
}

// NewColumns returns the states of m and, if all is set, then its lets and its
// parameters. Lets that use a term without a formula, such as count(E), are left out.
func NewColumns(m *model.Model, params []float64, all bool) (*Columns, error) {
	c := new(Columns)
	var terms []*expr.Expr
	add := func(name string, e *expr.Expr) { c.Names, terms = append(c.Names, name), append(terms, e) }
	for _, state := range m.States {
		add(m.Heading(state.Name, state.Span), state.Symbol)
	}
	if all {
		unknown := expr.Fold(func(e *expr.Expr, args []bool) bool {
			return e.Op() == expr.OpUnknown || slices.Contains(args, true)
		})
		for _, let := range m.Lets {
			if !unknown(let.Value) {
				add(m.Heading(let.Name, let.Span), let.Value)
			}
		}
		for _, p := range m.Params {
			add(m.Heading(p.Name, p.Span), p.Symbol)
		}
	}
	inputs := program.InputsOf(m)
	inputs.Time = expr.Symbol("t") // a let may use it although no equation does
	p, err := program.Compile(inputs, terms)
	if err != nil {
		return nil, err
	}
	c.values, c.evaluator = make([]float64, len(terms)), p.NewEvaluator(params)
	return c, nil
}

// At returns the values of the columns, which are valid until the next call.
func (c *Columns) At(t float64, state []float64) []float64 {
	c.evaluator.Eval(c.values, t, state)
	return c.values
}
