package prove

import (
	"math"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

// completeSquare uses that a·v² + b·v + c, with a > 0, can be negative only if
// b² > 4ac, and for c > 0 and v > 0 only if also b < 0. It puts those
// conditions in place of the longest such inequality.
//
// Unlike the other tactics it may let in solutions that the goal lacks, where
// v occurs elsewhere too. So it takes part in some attempts only.
func (p *prover) completeSquare(g *goal) *move {
	if p.attempt%2 == 0 {
		return nil
	}
	var best *move
	least := math.Inf(1)
	for _, f := range g.facts {
		for _, v := range f.vars {
			if f.signs == logic.Zero || f.signs == logic.NonZero || f.Poly.Degree(v) != 2 || g.domain(v) != logic.Positive {
				continue
			}
			q, signs := f.Poly, f.signs
			if signs&logic.Positive != 0 {
				q, signs = q.Neg(), signs.Flip()
			}
			k := q.Coefficients(v)
			if g.plainSigns(k[2].Terms()) != logic.Positive || g.plainSigns(k[0].Terms()) != logic.Positive {
				continue
			}
			cost := math.Log(float64(k[0].Len()*k[2].Len()+k[1].Len()*k[1].Len())) + float64(p.attempt-1)*p.random.Float64()
			for _, other := range g.facts {
				if other.polynomial != f.polynomial && other.Poly.Has(v) {
					cost += newCondition
				}
			}
			if cost < least {
				h := g.without(f).with(logic.Atom(k[1], logic.Negative), logic.Atom(poly.Discriminant(p.w, q, v), signs.Flip()))
				least, best = cost, by(CompletedSquare{v, q, signs}, h)
			}
		}
	}
	return best
}
