package poly

import (
	"math/big"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"example.com/ecogen/internal/math/work"
)

// zassenhaus returns the irreducible factors of a primitive square-free
// polynomial in variable 0. It factors p modulo a prime, lifts the factors to
// a power of the prime, and tries their products.
func zassenhaus(w *work.Meter, p Poly) []Poly {
	const primesTried = 5
	n, f := p.Degree(0), newField(w)
	var best *modularSplit
	// Bit d says that every prime so far allows a factor of degree d.
	allowed := big.NewInt(-1)
	for tried := 0; tried < primesTried; f.nextPrime() {
		a := f.image(p, ones(1))
		if a.degree() < n || !f.isSquareFree(a) {
			continue
		}
		tried++
		s := splitByDegree(*f, f.withLead(a, 1))
		sums := big.NewInt(1)
		for _, d := range s.degrees {
			sums.Or(sums, new(big.Int).Lsh(sums, uint(d)))
		}
		allowed.And(allowed, sums)
		if new(big.Int).Rsh(allowed, 1).TrailingZeroBits() == uint(n-1) {
			return []Poly{p}
		}
		if best == nil || len(s.degrees) < len(best.degrees) {
			best = s
		}
	}
	lifted, modulus := best.liftFactors(p, best.irreducibles())
	return recombine(w, p, lifted, modulus, allowed)
}

// A modularSplit is the distinct-degree factorisation of a monic square-free
// polynomial modulo one prime.
type modularSplit struct {
	field
	powers  []dense // x^(p·i) modulo the polynomial
	groups  []dense // the product of its irreducible factors of each degree
	degrees []int   // of all its irreducible factors
}

// splitByDegree uses that x^(pᵈ) - x is the product of the monic irreducible
// polynomials whose degree divides d.
func splitByDegree(f field, a dense) *modularSplit {
	s := &modularSplit{field: f, powers: []dense{{1}}, groups: make([]dense, len(a))}
	x := dense{0, 1}
	xp := s.powMod(x, s.p, a)
	for i := 1; i < a.degree(); i++ {
		s.powers = append(s.powers, s.mulMod(s.powers[i-1], xp, a))
	}
	record := func(group dense, d int) {
		s.groups[d] = group
		s.degrees = append(s.degrees, slices.Repeat([]int{d}, group.degree()/d)...)
	}
	for d, h := 1, x; 2*d <= a.degree(); d++ {
		h = s.frobenius(h)
		if g := s.gcd(a, s.minus(h, x)); g.degree() > 0 {
			record(g, d)
			a = s.quo(a, g)
		}
	}
	if a.degree() > 0 {
		record(a, a.degree())
	}
	return s
}

// frobenius returns aᵖ modulo the polynomial, which is linear in a.
func (s *modularSplit) frobenius(a dense) dense {
	r := make(dense, len(s.powers))
	for i, c := range a {
		s.accumulate(r, c, s.powers[i])
	}
	return r.trim()
}

func (s *modularSplit) irreducibles() []dense {
	var factors []dense
	for d, group := range s.groups {
		if group != nil {
			factors = append(factors, s.splitEqualDegree(group, d)...)
		}
	}
	return factors
}

// splitEqualDegree is the method of Cantor and Zassenhaus. Modulo each factor
// of degree d, the trace of a random polynomial is a random constant, and a
// GCD separates the factors where it is a square from the others.
func (s *modularSplit) splitEqualDegree(a dense, d int) []dense {
	for a.degree() > d {
		conjugate := dense(s.randoms(a.degree()))
		trace := conjugate
		for range d - 1 {
			conjugate = s.rem(s.frobenius(conjugate), a)
			trace = s.combine(trace, 1, conjugate)
		}
		if g := s.gcd(a, s.minus(s.powMod(trace, s.p/2, a), dense{1})); g.degree() > 0 && len(g) < len(a) {
			return append(s.splitEqualDegree(g, d), s.splitEqualDegree(s.quo(a, g), d)...)
		}
	}
	return []dense{a}
}

// liftFactors lifts the monic modular factors of p, a digit at a time, until
// the modulus is over twice Mignotte's bound on the coefficients of a factor
// that is scaled to the leading coefficient of p.
func (f *field) liftFactors(p Poly, factors []dense) (lifted []Poly, modulus integer) {
	a, lead := f.image(p, ones(1)), single(p.terms[0].coef, nil)
	inverses := make([]dense, len(factors))
	for i, g := range factors {
		lifted = append(lifted, f.preimage(g))
		inverses[i], _ = f.invMod(f.quo(a, g), g) // coprime, since a is square-free
	}
	needed := p.height() + len(a) + bits.Len(uint(len(a))) + 2
	for modulus = f.modulus(); modulus.bitLen() <= needed; {
		next := modulus.mul(f.modulus())
		gap := f.image(p.Sub(productModulo(f.w, lead, lifted, next)).scale(one, modulus), ones(1))
		for i, g := range factors {
			lifted[i] = lifted[i].addMultiple(f.preimage(f.mulMod(gap, inverses[i], g)), modulus)
		}
		modulus = next
	}
	return lifted, modulus
}

// productModulo multiplies p by the factors, with balanced coefficients modulo m.
func productModulo(w *work.Meter, p Poly, factors []Poly, m integer) Poly {
	for _, g := range factors {
		terms := slices.Clone(p.Mul(w, g).terms)
		w.Spend(int64(len(terms)) * 2 * productCost(m.bitLen(), m.bitLen()))
		for i, t := range terms {
			terms[i].coef = balancedModulo(t.coef, m)
		}
		p = collected(terms, one)
	}
	return p
}

// balancedModulo returns the integer of least magnitude that is congruent to a.
func balancedModulo(a, m integer) integer {
	r := new(big.Int).Mod(a.big(), m.big())
	if new(big.Int).Lsh(r, 1).Cmp(m.big()) > 0 {
		r.Sub(r, m.big())
	}
	return adopt(r)
}

// recombine finds the true factors of p among the products of its lifted
// factors, smallest subsets first. Their degrees are bits of allowed.
func recombine(w *work.Meter, p Poly, lifted []Poly, modulus integer, allowed *big.Int) []Poly {
	var factors []Poly
	for size := 1; 2*size <= len(lifted); {
		subset := make([]int, size)
		var g Poly
		ok := false
		for subsets := combin.NewCombinationGenerator(len(lifted), size); !ok && subsets.Next(); {
			g, ok = subsetFactor(w, p, lifted, subsets.Combination(subset), modulus, allowed)
		}
		if !ok {
			size++
			continue
		}
		factors, p = append(factors, g), p.div(w, g)
		for _, i := range slices.Backward(subset) {
			lifted = slices.Delete(lifted, i, i+1)
		}
	}
	return append(factors, p)
}

// subsetFactor returns the factor of p that a subset of lifted stands for, if
// any. The degree and the constant term rule out most subsets cheaply.
func subsetFactor(w *work.Meter, p Poly, lifted []Poly, subset []int, modulus integer, allowed *big.Int) (Poly, bool) {
	w.Spend(int64(len(subset)))
	chosen, degree := make([]Poly, len(subset)), 0
	for k, i := range subset {
		chosen[k] = lifted[i]
		degree += lifted[i].terms[0].mono.degree(0)
	}
	if allowed.Bit(degree) == 0 {
		return Poly{}, false
	}
	w.Spend(int64(len(subset)) * 3 * productCost(modulus.bitLen(), modulus.bitLen()))
	lead := p.terms[0].coef
	constant := lead
	for _, g := range chosen {
		constant = balancedModulo(constant.mul(g.constantTerm()), modulus)
	}
	if !constant.isZero() {
		if _, ok := lead.mul(p.constantTerm()).quo(constant); !ok {
			return Poly{}, false
		}
	}
	g := productModulo(w, single(lead, nil), chosen, modulus).PrimitivePart()
	return g, g.Divides(w, p)
}

// constantTerm returns the constant term of the numerator of p ≠ 0.
func (p Poly) constantTerm() integer {
	if t := p.last(); len(t.mono) == 0 {
		return t.coef
	}
	return integer{}
}
