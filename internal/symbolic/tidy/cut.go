package tidy

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/poly"
)

// A cut parts the terms of a sum in two.
type cut struct {
	halves   [2]product
	estimate int
}

// distributed returns formulas for p in which its i-th factor is cut, and the
// divisors that cancel in a half have moved inside: 1 - x/K for (K - x)/K.
func (t *Tidier) distributed(p product, i int, alone bool) []*expr.Expr {
	whole, divisors := unit(p.factors[i]), p.divisors()
	sides, _ := t.orientation(p, alone)
	side := product{scale: big.NewRat(int64(sides[i]), 1)}
	if p.isSum() {
		side.scale = p.scale
	}
	var formulas []*expr.Expr
	for _, c := range t.bestCuts(p.factors[i].Poly, divisors) {
		choices := []product{cancelling(divisors, c.halves[:]...)}
		if len(t.lets) > 0 { // β/(γ + μ) - 1 may hold a let that 1/(γ + μ) - 1/β does not
			choices = append(choices, cancelling(divisors, c.halves[0]), cancelling(divisors, c.halves[1]))
		}
		for _, inside := range choices {
			if len(inside.factors) == 0 && !p.isSum() {
				continue // byFactors does as well
			}
			inside = inside.times(side, 1)
			for k, f := range p.factors {
				if sides[k] < 0 && inside.exponent(f.Poly)%2 != 0 {
					inside.scale.Neg(inside.scale) // a divisor moves in the way it is turned
				}
			}
			outside := t.write(p.times(whole, -1).times(inside, -1), false)
			formulas = append(formulas, t.multiply(outside,
				sum(t.write(c.halves[0].times(inside, 1), false), t.write(c.halves[1].times(inside, 1), false))))
		}
	}
	return formulas
}

// cancelling returns as much of the divisors as cancels in some half.
func cancelling(divisors product, halves ...product) product {
	out := unit()
	for _, d := range divisors.factors {
		most := 0
		for _, h := range halves {
			most = max(most, h.exponent(d.Poly))
		}
		if most > 0 {
			out.factors = append(out.factors, poly.Factor{Poly: d.Poly, Exp: max(d.Exp, -most)})
		}
	}
	return out
}

// bestCuts returns the most promising cuts of p over the divisors: a few for
// a short sum, and one for a long sum.
func (t *Tidier) bestCuts(p poly.Poly, divisors product) []cut {
	key := divisors.key(false) + "/" + p.Key()
	if known, ok := t.cuts[key]; ok {
		return known
	}
	var cuts []cut
	seen := map[string]bool{}
	consider := func(part poly.Poly) {
		rest := p.Sub(part)
		if part.IsZero() || rest.IsZero() || seen[part.Key()] {
			return
		}
		t.w.Spend(int64(50 * p.Len()))
		seen[part.Key()], seen[rest.Key()] = true, true
		c := cut{halves: [2]product{t.factor(part), t.factor(rest)}}
		inside := cancelling(divisors, c.halves[:]...)
		c.estimate = c.halves[0].times(inside, 1).estimate() + c.halves[1].times(inside, 1).estimate() +
			divisors.times(inside, -1).estimate()
		cuts = append(cuts, c)
	}
	for _, v := range p.Vars() {
		coefs := p.Coefficients(v)
		consider(coefs[0])
		consider(coefs[len(coefs)-1].Mul(t.w, poly.Variable(v).Pow(t.w, len(coefs)-1)))
	}
	for _, q := range t.likelyFactors(p, divisors, cuts) {
		consider(t.multiples(p, q))
	}
	slices.SortStableFunc(cuts, func(a, b cut) int { return a.estimate - b.estimate })
	keep := 1
	if p.Len() <= 8 {
		keep = 3
	}
	t.cuts[key] = cuts[:min(keep, len(cuts))]
	return t.cuts[key]
}

// likelyFactors lists short sums that may divide a good part of p.
func (t *Tidier) likelyFactors(p poly.Poly, divisors product, cuts []cut) []poly.Poly {
	sources := []product{divisors}
	for _, c := range cuts {
		sources = append(sources, c.halves[:]...)
	}
	for _, a := range t.lets {
		if t.resolve(a, unit(poly.Factor{Poly: p, Exp: 1})) {
			sources = append(sources, a.product)
		}
	}
	var sums []poly.Poly
	for _, source := range sources {
		for _, f := range source.factors {
			if n := f.Poly.Len(); n > 1 && n < p.Len() && !slices.ContainsFunc(sums, f.Poly.Equal) {
				sums = append(sums, f.Poly)
			}
		}
	}
	slices.SortFunc(sums, poly.Compare)
	return sums[:min(len(sums), 8)]
}

// multiples gathers the terms of p that make up whole multiples of q by
// monomials. This is the weak division of logic synthesis.
func (t *Tidier) multiples(p, q poly.Poly) poly.Poly {
	t.w.Spend(int64(p.Len() * p.Len()))
	lead, rest := poly.FromTerms(q.Terms()[:1]), p
	for _, term := range p.Terms() {
		if m, ok := poly.FromTerms([]poly.Term{term}).Quo(t.w, lead); ok {
			if less := rest.Sub(m.Mul(t.w, q)); less.Len() == rest.Len()-q.Len() {
				rest = less
			}
		}
	}
	return p.Sub(rest)
}
