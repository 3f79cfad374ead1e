package poly

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/work"
)

// Eval returns the value of p where each variable v is value(v).
func (p Poly) Eval(w *work.Meter, value func(Var) *big.Rat) *big.Rat {
	c, ok := p.Partial(w, value).Constant()
	if !ok {
		panic("poly: a variable has no value")
	}
	return c
}

// place returns the index in m of the variable of x, which m must have.
func (m monomial) place(x power) int {
	i, _ := slices.BinarySearchFunc(m, x.rank(), func(y power, rank uint32) int { return cmp.Compare(rank, y.rank()) })
	return i
}

// Partial replaces each variable v by value(v), unless that is nil.
// It asks once for each variable of p, in increasing order.
func (p Poly) Partial(w *work.Meter, value func(Var) *big.Rat) Poly {
	// All terms go over one denominator, the product of each value's
	// denominator to the degree of its variable, so that no GCDs are needed.
	type fraction struct{ num, den integer }
	degrees := p.degrees()
	values := make([]fraction, len(degrees))
	given, length := 0, 0
	for i, x := range degrees {
		if r := value(x.variable()); r != nil {
			values[i].num, values[i].den = fromRat(r)
			length = min(length+x.exp()*(max(values[i].num.bitLen(), values[i].den.bitLen())-1), maxBits+1)
			given++
		}
	}
	if given == 0 {
		return p
	}
	w.Spend(p.weight() + int64(len(p.terms)+1)*productCost(length, length/2+p.height()))
	common := one
	for i, x := range degrees {
		if d := values[i].den; !d.isZero() {
			common = common.mul(d.pow(x.exp()))
		}
	}
	var terms []term
	var a arena
	if given < len(degrees) {
		terms, a = make([]term, 0, len(p.terms)+1), make(arena, 0, p.size())
	}
	var constant integer
	for _, t := range p.terms {
		num, den := t.coef, one
		for _, x := range t.mono {
			if f := values[degrees.place(x)]; f.den.isZero() {
				a = append(a, x)
			} else {
				num, den = num.mul(f.num.pow(x.exp())), den.mul(f.den.pow(x.exp()))
			}
		}
		t.coef = num.mul(common.div(den))
		if t.mono, a = cut(a); len(t.mono) == 0 {
			constant = constant.add(t.coef)
		} else if !t.coef.isZero() {
			terms = append(terms, t)
		}
	}
	w.Spend(3 * int64(len(terms)))
	return collected(append(terms, term{coef: constant}), common.mul(p.denominator()))
}

// Substitute returns p with q in place of v.
func (p Poly) Substitute(w *work.Meter, v Var, q Poly) Poly {
	return p.SubstituteFraction(w, v, q, unit)
}

// SubstituteFraction returns den^Degree(v) · p(num/den), with num/den in place of v.
func (p Poly) SubstituteFraction(w *work.Meter, v Var, num, den Poly) Poly {
	cs := p.meteredCoefficients(w, v)
	// Horner's rule, jumping over runs of zero coefficients.
	at := len(cs) - 1
	r, scale := cs[at], unit
	for k := at - 1; k >= 0; k-- {
		if cs[k].IsZero() {
			continue
		}
		scale = scale.Mul(w, den.Pow(w, at-k))
		r, at = r.Mul(w, num.Pow(w, at-k)).Add(cs[k].Mul(w, scale)), k
		w.Spend(r.weight())
	}
	return r.Mul(w, num.Pow(w, at))
}

// meteredCoefficients is Coefficients, paid for.
func (p Poly) meteredCoefficients(w *work.Meter, v Var) []Poly {
	w.Spend(2*p.weight() + int64(p.Degree(v)))
	return p.Coefficients(v)
}

// Rename replaces each variable v by to(v). Variables may merge.
func (p Poly) Rename(to func(Var) Var) Poly {
	terms := make([]term, len(p.terms))
	var powers []Power
	for i, t := range p.terms {
		powers = powers[:0]
		for _, x := range t.mono {
			powers = append(powers, Power{to(x.variable()), x.exp()})
		}
		terms[i] = term{newMonomial(powers), t.coef}
	}
	return collected(terms, p.denominator())
}
