package prove

import (
	"math"
	"slices"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A Chart is a piece of the solutions of a formula: some variables are
// rational functions of the others, which satisfy Where.
type Chart struct {
	Values map[poly.Var]poly.Frac
	Where  *logic.Formula
}

// Charts covers the solutions of f by solving its equations, as far as they
// are linear, for the variables in weights. A larger weight says that the
// caller would rather keep that variable free.
func Charts(w *work.Meter, f *logic.Formula, weights map[poly.Var]int) []Chart {
	p := newProver(w, Problem{})
	solvable := func(v poly.Var) bool { _, ok := weights[v]; return ok }
	var charts []Chart
	p.explore(&goal{open: []*logic.Formula{f}}, func(g *goal) *move {
		if m := p.dropZeros(g, solvable); m != nil {
			return m
		}
		if i := slices.IndexFunc(g.open, isProductEquation); i >= 0 {
			return p.splitAt(g, i, true)
		}
		pivots := slices.DeleteFunc(p.equationPivots(g), func(c pivot) bool { return !solvable(c.v) })
		for i, c := range pivots {
			pivots[i].cost += math.Log(float64(1 + weights[c.v]*(len(c.terms)-2)))
		}
		if best := cheapest(pivots); best != nil {
			return p.solveFor(g, best)
		}
		charts = append(charts, Chart{g.trail.values(w), g.formula()})
		return nil
	})
	return charts
}

// explore visits g, unless it is evidently impossible, and the goals that
// visit replaces it by in turn.
func (p *prover) explore(g *goal, visit func(*goal) *move) {
	if _, contradicted := p.normalise(g); contradicted != nil {
		return
	}
	if m := visit(g); m != nil {
		for _, c := range m.cases {
			p.explore(c, visit)
		}
	}
}

func isProductEquation(f *logic.Formula) bool { return f.Op == logic.OpAtom && f.Signs == logic.Zero }

// values composes a trail, so that each value is in the variables that remain.
func (s *substitution) values(w *work.Meter) map[poly.Var]poly.Frac {
	values := map[poly.Var]poly.Frac{}
	for ; s != nil; s = s.before {
		value := poly.NewFrac(w, s.num, s.den)
		for _, v := range value.Vars() {
			if later, ok := values[v]; ok {
				value, ok = value.Substitute(w, v, later)
				if !ok {
					work.GiveUp()
				}
			}
		}
		values[s.v] = value
	}
	return values
}
