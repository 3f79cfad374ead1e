package equilibria

import (
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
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
		if match == exact.Yes && (e.Where == nil || holds(point, e.Where) == exact.Yes) {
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

// holds decides a where clause, which has only comparisons, at a point.
func holds(point *exact.Point, f *model.Formula) exact.Truth {
	return exact.Evaluate(f, func(atom *model.Formula) exact.Truth {
		return satisfies(point.Value(atom.Left).Sub(point.Value(atom.Right)), atom.Relation)
	})
}
