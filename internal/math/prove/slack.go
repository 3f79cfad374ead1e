package prove

import (
	"math"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

// absorb makes an inequality a·v + b > 0 part of the coordinates, by writing v
// in a slack variable s > 0 (s ≥ 0 for a weak inequality):
//
//	v real, or v > 0 with a > 0 > b:   v = (s - b)/a
//	v > 0 with a < 0 < b:              v = -b/(a(1 + s))
//
// Both maps are one to one, so a thin sliver of solutions opens into a whole
// half-line, and a consequence of the inequality tends to become a polynomial
// whose coefficients share a sign. Unknown signs of a, b and v are split first.
func (p *prover) absorb(g *goal) *move {
	c := cheapest(p.inequalityPivots(g))
	if c == nil {
		return nil
	}
	v, domain := poly.Variable(c.v), g.domain(c.v)
	a, b, signs := c.a, c.b, c.signs
	if signs&logic.Negative != 0 {
		a, b, signs = a.Neg(), b.Neg(), signs.Flip()
	}
	aSigns := p.possible(g, a)
	inequality := Inequality{c.v, p.signed(a, aSigns), Signed{Factoring{Poly: b}, logic.Any}, signs}
	switch {
	case aSigns == logic.Zero:
		return by(ZeroSlope{inequality}, g.without(c.fact).with(logic.Atom(b, signs)))
	case !aSigns.Strict():
		return p.branchOnFactor(g, a)
	case domain != logic.Any && !domain.Strict():
		return g.branch(v, domain.Each()...)
	}

	rest := g.without(c.fact)
	s := p.slack(rest, signs)
	num, den := poly.Variable(s).Sub(b), a
	if domain != logic.Any {
		rising := aSigns == domain // a·v is positive
		bSigns := p.possible(g, b)
		inequality.B = p.signed(b, bSigns)
		switch {
		case rising && bSigns.Within(logic.NonNegative):
			return by(PositiveSum{inequality, s}, rest)
		case !rising && bSigns.Within(logic.NonPositive):
			return by(NegativeSum{inequality})
		case !bSigns.Strict():
			return p.branchOnFactor(g, b)
		case !rising:
			num, den = b.Neg(), a.Mul(p.w, poly.Variable(s).Add(poly.Int(1)))
		}
		delete(rest.vars, c.v) // the new form of v has the right sign
	}
	return by(SlackVariable{inequality, s, num, den}, p.substitute(rest, c.v, num, den))
}

// inequalityPivots returns the ways to absorb an inequality of g. Short
// inequalities come cheapest: they are the hypotheses.
func (p *prover) inequalityPivots(g *goal) []pivot {
	var all []pivot
	for _, f := range g.facts {
		if f.signs == logic.Zero || f.signs == logic.NonZero {
			continue
		}
		for _, c := range p.pivots(g, f) {
			c.cost += 2 * math.Log(float64(len(f.terms)))
			if !c.aSigns.Strict() {
				c.cost += newCase
			}
			if !c.bSigns.Strict() && g.domain(c.v) != logic.Any {
				c.cost += newCase
			}
			all = append(all, c)
		}
	}
	return all
}

// slack adds to g a new variable with the given signs.
func (p *prover) slack(g *goal, signs logic.Signs) poly.Var {
	if g.slacks == len(p.slacks) {
		p.slacks = append(p.slacks, p.Fresh())
	}
	s := p.slacks[g.slacks]
	g.slacks++
	g.vars[s] = signs
	return s
}

// branchOnFactor splits g by the sign of the first factor of q that is in doubt.
func (p *prover) branchOnFactor(g *goal, q poly.Poly) *move {
	whole := p.lookup(logic.Atom(q, logic.Positive).Factors[0])
	p.factor(whole)
	for _, f := range whole.factors {
		if signs := p.signs(g, p.lookup(f)); !f.Raise(signs).Strict() {
			return g.branch(f.Poly, signs.Each()...)
		}
	}
	panic("prove: the sign of a product is in doubt, but that of no factor")
}
