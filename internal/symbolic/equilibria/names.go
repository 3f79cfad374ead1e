package equilibria

import (
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/piecewise"
)

// names returns the equilibrium statements that certainly match the point.
func (p *problem) names(point *exact.Point) []string {
	var names []string
	for _, e := range p.model.Equilibria {
		match := exact.Yes
		for i, sign := range e.Signs {
			switch x := point.Value(p.model.States[i].Symbol); sign {
			case model.Absent:
				match = match.And(satisfies(x, model.Equal))
			case model.Present:
				match = match.And(satisfies(x, model.Greater))
			}
		}
		if match == exact.Yes && (e.Where == nil || p.holds(point, e.Where) == exact.Yes) {
			names = append(names, e.Name)
		}
	}
	return names
}

// satisfies reports whether x stands in the relation to 0.
func satisfies(x exact.Value, relation model.Relation) exact.Truth {
	if x.Defined() != exact.Yes {
		return x.Defined()
	}
	switch relation {
	case model.Equal:
		return x.IsZero()
	case model.NotEqual:
		return x.IsZero().Not()
	}
	if sign, certain := x.Sign(); certain {
		return exact.TruthOf(relation.Allows(sign))
	}
	return x.IsReal().And(exact.Unknown)
}

// holds decides a where clause at a point.
func (p *problem) holds(point *exact.Point, f *model.Formula) exact.Truth {
	return exact.Evaluate(f, func(atom *model.Formula) exact.Truth { return p.atomHolds(point, atom) })
}

func (p *problem) atomHolds(point *exact.Point, f *model.Formula) exact.Truth {
	switch f.Kind {
	case model.Compare:
		return satisfies(point.Value(f.Left).Sub(point.Value(f.Right)), f.Relation)
	case model.Approx:
		miss := expr.Call("abs", expr.Sub(f.Left, expr.Const(f.Printed[0].Value)))
		return satisfies(point.Value(expr.Sub(miss, expr.Const(f.Printed[0].Unit))), model.Less)
	}
	for _, e := range piecewise.OfField(p.model) {
		if point.Value(e).IsZero() != exact.No {
			return exact.Unknown
		}
	}
	c, certain := point.Spectrum(p.model.Jacobian())
	n := len(p.model.States)
	truth, known := map[model.Kind]bool{
		model.Stable: c.Left == n, model.Unstable: c.Right > 0, model.Saddle: c.Left > 0 && c.Right > 0,
		model.Spiral: c.Real < n, model.Node: c.Real == n, model.Hyperbolic: c.Axis == 0,
	}[f.Kind]
	if !certain || !known {
		return exact.Unknown
	}
	return exact.TruthOf(truth)
}
