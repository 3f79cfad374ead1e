package solve

import "example.com/ecogen/internal/math/poly"

// signs holds the variables that the conditions bound below by zero.
type signs map[poly.Var]relation

func knownSigns(conditions []condition) signs {
	known := signs{}
	for _, c := range conditions {
		if c.relation == nonZero || c.p.Len() != 1 || c.p.TotalDegree() != 1 {
			continue
		}
		v := c.p.Vars()[0]
		if _, negative := c.p.Signs(); negative == 0 && known[v] != positive {
			known[v] = c.relation
		}
	}
	return known
}

// definite reports whether p plainly has no zero: no two terms can have opposite
// signs, and one of them is never zero.
func (known signs) definite(p poly.Poly) bool {
	if plus, minus := p.Signs(); plus > 0 && minus > 0 {
		return false
	}
	strict := false
	for _, term := range p.Terms() {
		neverZero := true
		for _, power := range term.Powers {
			r, bounded := known[power.Var]
			if !bounded && power.Exp%2 != 0 {
				return false
			}
			neverZero = neverZero && r == positive
		}
		strict = strict || neverZero
	}
	return strict
}
