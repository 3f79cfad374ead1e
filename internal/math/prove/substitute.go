package prove

import (
	"math"
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A substitution removed v. It put num/den in its place, where den is not
// zero, or else the greatest root of an equation.
type substitution struct {
	v        poly.Var
	num, den poly.Poly
	equation poly.Poly
	before   *substitution
}

// undo extends a point by the value of the variable that s removed.
func (s *substitution) undo(w *work.Meter, at algebraic.Point) algebraic.Point {
	equation := s.equation
	if equation.IsZero() {
		equation = s.den.Mul(w, poly.Variable(s.v)).Sub(s.num)
	}
	others := slices.DeleteFunc(equation.Vars(), func(v poly.Var) bool { return v == s.v })
	points, _ := complete(at, others).Extend(w, s.v, equation)
	if len(points) == 0 {
		work.GiveUp()
	}
	return points[len(points)-1]
}

// complete gives the value 1 to variables that nothing has restricted.
func complete(at algebraic.Point, vars []poly.Var) algebraic.Point {
	for _, v := range vars {
		if !at.Has(v) {
			at = at.With(v, big.NewRat(1, 1))
		}
	}
	return at
}

// replace returns f with num/den in place of v, for points where den is not zero.
func replace(w *work.Meter, f *logic.Formula, v poly.Var, num, den poly.Poly) *logic.Formula {
	images := map[string]poly.Poly{}
	return f.Map(func(atom *logic.Formula) *logic.Formula {
		var powers []poly.Factor
		changed := false
		for _, factor := range atom.Factors {
			image, degree := factor.Poly, factor.Poly.Degree(v)
			if degree > 0 {
				if _, ok := images[factor.Key]; !ok {
					images[factor.Key] = factor.Poly.SubstituteFraction(w, v, num, den)
				}
				image, changed = images[factor.Key], true
			}
			powers = append(powers, factor.With(image))
			if degree%2 == 1 && !factor.Squared {
				powers = append(powers, poly.Factor{Poly: den, Exp: 1})
			}
		}
		if !changed {
			return atom
		}
		return logic.Product(atom.Signs, powers...)
	})
}

// substitute returns the part of g where den is not zero, with num/den for v.
func (p *prover) substitute(g *goal, v poly.Var, num, den poly.Poly) *goal {
	h := g.with(logic.Atom(den, logic.NonZero), logic.Atom(poly.Variable(v), g.domain(v)))
	delete(h.vars, v)
	h.facts = h.facts[:0]
	for _, f := range g.facts {
		if f.Poly.Has(v) {
			h.open = append(h.open, f.formula())
		} else {
			h.facts = append(h.facts, f)
		}
	}
	h.open = []*logic.Formula{replace(p.w, logic.And(h.open...), v, num, den)}
	h.trail = &substitution{v: v, num: num, den: den, before: g.trail}
	return h
}

// A pivot is a way to read a fact as a·v + b.
type pivot struct {
	fact
	v              poly.Var
	a, b           poly.Poly
	aSigns, bSigns logic.Signs
	cost           float64
}

// pivots returns the ways to read f as linear in one variable. Their cost
// estimates the logarithm of the terms that a substitution would make.
func (p *prover) pivots(g *goal, f fact) []pivot {
	var pivots []pivot
	others := (&goal{facts: g.facts, open: g.open}).formula().Polys() // the domains add no terms
	for _, v := range f.vars {
		if f.Poly.Degree(v) != 1 {
			continue
		}
		p.w.Spend(int64(10 * len(f.terms)))
		c := f.Poly.Coefficients(v)
		terms := 1.0
		for _, q := range others {
			if degree := q.Degree(v); degree > 0 && q.Len() > 1 && !q.Equal(f.Poly) {
				terms += float64(q.Len()) * math.Pow(float64(len(f.terms))-0.9, float64(degree))
			}
		}
		cost := math.Log(terms) + 0.01*float64(c[1].Len()+c[1].TotalDegree())
		if p.attempt > 1 {
			cost += 6 * p.random.Float64()
		}
		pivots = append(pivots, pivot{f, v, c[1], c[0], p.evident(g, c[1]), p.evident(g, c[0]), cost})
	}
	return pivots
}

// factorUpTo is the size of coefficients that are factored just to rank pivots.
const factorUpTo = 12

// evident returns the signs that q may have, without working hard on a large q.
func (p *prover) evident(g *goal, q poly.Poly) logic.Signs {
	signs := g.plainSigns(q.Terms())
	if !signs.Strict() && q.Len() <= factorUpTo {
		return p.possible(g, q)
	}
	return signs
}

// The penalties in the cost of a pivot.
const (
	newCase      = 8 // it needs a case analysis
	newCondition = 4 // the domain of its variable turns into an inequality
)

// cheapest returns the pivot of least cost, or nil.
func cheapest(pivots []pivot) *pivot {
	var best *pivot
	for i := range pivots {
		if best == nil || pivots[i].cost < best.cost {
			best = &pivots[i]
		}
	}
	return best
}

// equationPivots returns the ways to solve an equation of g for a variable.
func (p *prover) equationPivots(g *goal) []pivot {
	var all []pivot
	for _, f := range g.facts {
		if f.signs != logic.Zero {
			continue
		}
		for _, c := range p.pivots(g, f) {
			if c.aSigns&logic.Zero != 0 {
				c.cost += newCase
			}
			if !c.bSigns.Flip().Times(c.aSigns &^ logic.Zero).Within(g.domain(c.v)) {
				c.cost += newCondition
			}
			all = append(all, c)
		}
	}
	return all
}

// solveFor uses a·v + b = 0: either v = -b/a, or else a = b = 0.
func (p *prover) solveFor(g *goal, c *pivot) *move {
	cases := []*goal{p.substitute(g, c.v, c.b.Neg(), c.a)}
	if c.aSigns&logic.Zero != 0 {
		cases = append(cases, g.without(c.fact).with(logic.Atom(c.a, logic.Zero), logic.Atom(c.b, logic.Zero)))
	}
	return by(Elimination{c.v, p.signed(c.a, c.aSigns), c.b}, cases...)
}

// without returns a copy of g that lacks one fact.
func (g *goal) without(dropped fact) *goal {
	h := g.with()
	h.facts = slices.DeleteFunc(h.facts, func(f fact) bool { return f.polynomial == dropped.polynomial })
	return h
}

// dropZeros removes a variable that is known to be zero, if there is one.
func (p *prover) dropZeros(g *goal, removable func(poly.Var) bool) *move {
	first := poly.Var(-1)
	for v, signs := range g.vars {
		if signs == logic.Zero && removable(v) && (first < 0 || v < first) {
			first = v
		}
	}
	if first < 0 {
		return nil
	}
	zero, one := poly.Poly{}, poly.Int(1)
	return by(Elimination{first, p.signed(one, logic.Positive), zero}, p.substitute(g, first, zero, one))
}

// eliminateSafely solves an equation for a variable whose coefficient cannot vanish.
func (p *prover) eliminateSafely(g *goal) *move {
	if m := p.dropZeros(g, func(poly.Var) bool { return true }); m != nil {
		return m
	}
	best := cheapest(slices.DeleteFunc(p.equationPivots(g), func(c pivot) bool {
		_, isRoot := p.asSquareRoot(g, c.fact)
		return isRoot && len(c.terms) > 3 // removeRoot has the first say
	}))
	if best == nil || best.aSigns&logic.Zero != 0 {
		return nil
	}
	return p.solveFor(g, best)
}

// eliminate solves an equation for a variable, and keeps apart the case that
// its coefficient vanishes. Failing that, it uses that a sum of terms of one
// sign is zero only if each term is.
func (p *prover) eliminate(g *goal) *move {
	for _, f := range g.facts {
		if f.signs == logic.Zero && g.plainSigns(f.terms) != logic.Any {
			var terms []*logic.Formula
			for i := range f.terms {
				terms = append(terms, logic.Atom(poly.FromTerms(f.terms[i:i+1]), logic.Zero))
			}
			return by(ZeroTerms{f.Poly}, g.without(f).with(terms...))
		}
	}
	if best := cheapest(p.equationPivots(g)); best != nil {
		return p.solveFor(g, best)
	}
	return nil
}
