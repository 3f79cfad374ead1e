package continuation

import (
	"math"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/stability"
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
		if match && (e.Where == nil || holds(e.Where, c.valuesAt(s), c.spectraAt(n))) {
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

// holds decides a where clause in floating point.
func holds(f *model.Formula, value func(*expr.Expr) float64, spectra []spectrum) bool {
	arg := func(g *model.Formula) bool { return holds(g, value, spectra) }
	some := func(property func(z complex128, noise float64) bool) bool {
		return slices.ContainsFunc(spectra, func(s spectrum) bool {
			return slices.ContainsFunc(s.values, func(z complex128) bool { return property(z, s.noise) })
		})
	}
	switch f.Kind {
	case model.Compare:
		left, right := value(f.Left), value(f.Right)
		if math.Abs(left-right) <= 1e-12*math.Abs(right) {
			return f.Relation&model.Equal != 0
		}
		return left < right && f.Relation&model.Less != 0 || left > right && f.Relation&model.Greater != 0
	case model.Approx:
		return math.Abs(value(f.Left)-value(expr.Const(f.Printed[0].Value))) < value(expr.Const(f.Printed[0].Unit))
	case model.Not:
		return !arg(f.Args[0])
	case model.And:
		return !slices.Contains(apply(f.Args, arg), false)
	case model.Or:
		return slices.ContainsFunc(f.Args, arg)
	case model.Implies:
		return !arg(f.Args[0]) || arg(f.Args[1])
	case model.Iff:
		return arg(f.Args[0]) == arg(f.Args[1])
	case model.Stable:
		return verdictOf(spectra) == stability.Stable
	case model.Unstable:
		return verdictOf(spectra) == stability.Unstable
	case model.Saddle:
		return verdictOf(spectra) == stability.Unstable && some(func(z complex128, noise float64) bool { return real(z) < -noise })
	case model.Spiral, model.Node:
		return some(func(z complex128, _ float64) bool { return imag(z) != 0 }) == (f.Kind == model.Spiral)
	case model.Hyperbolic:
		return !some(func(z complex128, noise float64) bool { return math.Abs(real(z)) <= noise })
	}
	return false
}
