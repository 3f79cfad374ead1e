package solve

import (
	"cmp"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

// signs holds the variables that the conditions bound below by zero.
type signs map[poly.Var]logic.Signs

func knownSigns(conditions []condition) signs {
	known := signs{}
	for _, c := range conditions {
		if c.signs == logic.NonZero || c.p.Len() != 1 || c.p.TotalDegree() != 1 {
			continue
		}
		v := c.p.Vars()[0]
		if _, negative := c.p.Signs(); negative == 0 {
			known[v] = known.of(v) & c.signs
		}
	}
	return known
}

func (known signs) of(v poly.Var) logic.Signs { return cmp.Or(known[v], logic.Any) }

// definite reports whether the signs of its terms show that p has no zero.
func (known signs) definite(p poly.Poly) bool {
	if plus, minus := p.Signs(); plus > 0 && minus > 0 {
		return false
	}
	return logic.SumSigns(p.Terms(), func(x poly.Power) logic.Signs { return known.of(x.Var).Pow(x.Exp) }).Strict()
}
