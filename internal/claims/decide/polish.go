package decide

import (
	"math/big"
	"strconv"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
)

// polishBudget is the work that may go into making a witness simpler.
const polishBudget = 4_000_000

// polish moves a witness to numbers that a reader can check by hand, one free
// coordinate at a time, for as long as the formula still fails.
func (t *trial) polish(p *Witness) *Witness {
	if p.ring == nil || t.budget <= Quick {
		return p
	}
	var at algebraic.Point
	for _, v := range p.free() {
		r, rational := p.at.Rat(v)
		if !rational {
			return p
		}
		at = at.With(v, r)
	}
	t.w.Try(polishBudget, func(w *work.Meter) {
		first := p.metered(t.ctx, w)
		least := first.complexity() + first.ties(t.formula)
		for improved := true; improved; {
			improved = false
			for _, v := range p.free() {
				current, _ := at.Rat(v)
				for _, r := range simplerThan(current) {
					q := t.newWitness(t.ctx, w, p.ring, at.With(v, r), p.values)
					c := q.complexity()
					if c >= least || !t.contains(q) || t.test(q) != exact.No {
						continue
					}
					c += q.ties(t.formula)
					if c < least {
						p, at, least, improved = q, q.at, c, true
					}
				}
			}
		}
	})
	return p
}

// simplerThan returns small numbers to try in place of r, and r in few digits.
func simplerThan(r *big.Rat) []*big.Rat {
	if r.Cmp(big.NewRat(1, 1)) == 0 {
		return []*big.Rat{big.NewRat(2, 1)}
	}
	candidates := []*big.Rat{big.NewRat(1, 1), big.NewRat(2, 1), big.NewRat(3, 1), big.NewRat(1, 2), big.NewRat(4, 1), big.NewRat(10, 1), big.NewRat(1, 10)}
	if r.Sign() < 0 {
		candidates = append(candidates, big.NewRat(-1, 1), big.NewRat(-2, 1))
	}
	x, _ := r.Float64()
	for digits := 1; digits <= 12 && 3*digits < height(r); digits++ {
		if short, ok := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', digits, 64)); ok {
			candidates = append(candidates, short)
		}
		if inverse, ok := new(big.Rat).SetString(strconv.FormatFloat(1/x, 'g', digits, 64)); ok && digits <= 2 && inverse.Sign() != 0 {
			candidates = append(candidates, inverse.Inv(inverse))
		}
	}
	return candidates
}

// height measures a fraction in bits. Zero counts as more than one, since a
// witness on a boundary convinces less.
func height(r *big.Rat) int {
	if r.Sign() == 0 {
		return 8
	}
	return r.Num().BitLen() + 2*r.Denom().BitLen()
}

// ties is a penalty for failing only just: with equal sides in an inequality,
// or with an eigenvalue on the axis.
func (p *Witness) ties(f *model.Formula) int {
	const tie = 40
	penalty := 0
	f.Walk(func(g *model.Formula) {
		inequality := g.Kind == model.Compare && g.Relation != model.Equal && g.Relation != model.NotEqual
		if inequality && p.Value(g.Left).Sub(p.Value(g.Right)).IsZero() == exact.Yes ||
			checker.IsSpectral(g) && p.spectral(Hyperbolic) == exact.No {
			penalty += tie
		}
	})
	return penalty
}

// complexity sums the heights of the coordinates.
func (p *Witness) complexity() int {
	const irrational = 200
	sum := 0
	for v := range poly.Var(len(p.context.model.Params) + len(p.context.model.States)) {
		if r, ok := p.point.Value(p.ring.Expr(v)).Rat(); ok {
			sum += height(r)
		} else {
			sum += irrational
		}
	}
	return sum
}
