package closedform

// A face whose equations switch on the state is cut into cases in which they do not.

import (
	"slices"

	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

// maxSwitches is the most conditions that a face is cut by.
const maxSwitches = 4

// A Case is the part of a face where some functions are positive and others zero.
type Case struct {
	Positive []poly.Frac
	Zero     []poly.Frac // so that it lies on a switching surface
}

// IsWhole reports whether c is all of its face.
func (c Case) IsWhole() bool { return len(c.Positive)+len(c.Zero) == 0 }

// switches returns the values that c gives to the conditionals of a ring.
func (c Case) switches(ring *algebra.Ring) map[poly.Var]poly.Frac {
	values := map[poly.Var]poly.Frac{}
	for _, g := range slices.Concat(c.Positive, c.Zero) {
		values[ring.Switch(g)], values[ring.Switch(g.Neg())] = poly.Frac{}, poly.Frac{}
	}
	for _, g := range c.Positive {
		values[ring.Switch(g)] = poly.FracOf(poly.Int(1))
	}
	return values
}

// Cases cuts f by the conditions that are rational in the states, and leaves
// out the cases that plainly hold no equilibrium.
func (s *Solver) Cases(w *work.Meter, f *Face) []*Face {
	if f == nil {
		return nil
	}
	g, ok := f.firstCondition()
	if !ok || len(f.Positive)+len(f.Zero) == maxSwitches {
		return []*Face{f}
	}
	var cases []*Face
	for _, c := range []Case{
		{append(slices.Clip(f.Positive), g.Neg()), f.Zero},
		{append(slices.Clip(f.Positive), g), f.Zero},
		{f.Positive, append(slices.Clip(f.Zero), g)},
	} {
		cases = append(cases, s.Cases(w, s.newFace(w, f.Signs, c))...)
	}
	return cases
}

func (f *Face) firstCondition() (poly.Frac, bool) {
	for _, equation := range f.Equations {
		for _, v := range f.ring.Evaluated(equation.Num(), equation.Den()) {
			k := f.ring.Kernel(v)
			if k == nil || k.Name != algebra.Piecewise || !f.HasStates(k.Args[0]) {
				continue
			}
			g := k.Args[0]
			if f.facts.plain.IsReal(g) && !slices.ContainsFunc(f.states(g.Num(), g.Den()), func(x poly.Var) bool { return f.inKernel(x, g.Num(), g.Den()) }) {
				return g, true
			}
		}
	}
	return poly.Frac{}, false
}
