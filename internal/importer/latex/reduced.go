package latex

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
)

// Papers drop the equation of a state on which no other depends, as that of R in
// the SIR model, and go on with shorter tuples and a smaller Jacobian. These are
// statements about the whole system too: about some coordinates, and a block of its Jacobian.

// statesOf returns the states that a tuple or a matrix of this size is about, in its order, or nil.
func (c *claimer) statesOf(size int) []int {
	kept := slices.Clone(c.order)
	for len(kept) > max(size, 2) {
		k := len(kept) - 1
		for k >= 0 && c.isNeeded(kept[k], kept) {
			k--
		}
		if k < 0 {
			return nil
		}
		kept = slices.Delete(kept, k, k+1)
	}
	if len(kept) != size {
		return nil
	}
	return kept
}

// isNeeded reports whether the rate of another of the states depends on the i-th.
func (c *claimer) isNeeded(i int, states []int) bool {
	return slices.ContainsFunc(states, func(j int) bool { return j != i && c.needs[j][c.out.States[i].Name] })
}

// completeSigns gives each omitted state the sign that it has at an equilibrium
// with the other signs: 0 if it can be 0. It reports whether there is such an equilibrium.
func (c *claimer) completeSigns(e *equilibrium, omitted []int) bool {
	const most = 3
	if len(omitted) == 0 || len(omitted) > most || !c.out.Populations {
		return len(omitted) == 0
	}
	for choice := range 1 << len(omitted) {
		signs := strings.Split(e.Signs, "")
		for k, i := range omitted {
			signs[i] = []string{"0", "+"}[choice>>k&1]
		}
		if e.Signs = strings.Join(signs, ""); slices.ContainsFunc(c.rootsWith(e.Signs), point.isAdmissible) {
			for _, i := range filter(omitted, func(i int) bool { return signs[i] == "0" }) {
				e.coordinates[i] = draft.Number("0")
			}
			return true
		}
	}
	return false
}
