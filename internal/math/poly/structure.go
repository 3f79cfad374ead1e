package poly

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/work"
)

// degrees returns each variable of p raised to its degree in p.
func (p Poly) degrees() monomial {
	if len(p.terms) == 1 {
		return p.terms[0].mono
	}
	var low [128]int32 // the usual variables, which need no sorting
	var high monomial
	count := 0
	for _, t := range p.terms {
		for _, x := range t.mono {
			v := x.variable()
			if int(v) >= len(low) {
				high = append(high, x)
				continue
			}
			if low[v] == 0 {
				count++
			}
			low[v] = max(low[v], int32(x.exp()))
		}
	}
	m := make(monomial, 0, count)
	for v := 0; len(m) < count; v++ {
		if low[v] > 0 {
			m = append(m, newPower(Var(v), int(low[v])))
		}
	}
	slices.Sort(high)
	slices.Reverse(high)
	return append(m, slices.CompactFunc(high, func(x, y power) bool { return x.rank() == y.rank() })...)
}

// size returns the number of powers in all terms.
func (p Poly) size() int {
	n := 0
	for _, t := range p.terms {
		n += len(t.mono)
	}
	return n
}

// height returns the bit length of the largest integer in p.
func (p Poly) height() int {
	h := p.den.bitLen()
	for _, t := range p.terms {
		h = max(h, t.coef.bitLen())
	}
	return h
}

// weight is the work of one pass over p.
func (p Poly) weight() int64 {
	n := 0
	for _, t := range p.terms {
		n += 16 + len(t.mono) + t.coef.bitLen()/64
	}
	return int64(n/16 + 1)
}

// Vars returns the variables of p in increasing order.
func (p Poly) Vars() []Var {
	m := p.degrees()
	vars := make([]Var, len(m))
	for i, x := range m {
		vars[i] = x.variable()
	}
	return vars
}

// Has reports whether p depends on v.
func (p Poly) Has(v Var) bool {
	return slices.ContainsFunc(p.terms, func(t term) bool { return t.mono.degree(v) > 0 })
}

// Degree returns the highest exponent of v, which is 0 if p is zero.
func (p Poly) Degree(v Var) int {
	d := 0
	for _, t := range p.terms {
		d = max(d, t.mono.degree(v))
	}
	return d
}

// TotalDegree returns the highest degree of a term, which is 0 if p is zero.
func (p Poly) TotalDegree() int {
	d := 0
	for _, t := range p.terms {
		d = max(d, t.mono.totalDegree())
	}
	return d
}

// Coefficients returns the Degree(v)+1 coefficients of p as a polynomial in v,
// indexed by exponent.
func (p Poly) Coefficients(v Var) []Poly {
	counts, room := []int{0}, 0
	for _, t := range p.terms {
		e := t.mono.degree(v)
		if e >= len(counts) {
			counts = append(counts, make([]int, e+1-len(counts))...)
		}
		counts[e]++
		if e > 0 {
			room += len(t.mono) - 1
		}
	}
	if len(counts) == 1 {
		return []Poly{p}
	}
	out, terms, a := make([]Poly, len(counts)), make([]term, len(p.terms)), make(arena, 0, room)
	for e, n := range counts {
		out[e].terms, terms = terms[:0:n], terms[n:]
	}
	for _, t := range p.terms {
		at, e := t.mono.find(v)
		if e > 0 {
			t.mono, a = cut(append(append(a, t.mono[:at]...), t.mono[at+1:]...))
		}
		out[e].terms = append(out[e].terms, t)
	}
	for e := range out {
		out[e] = reduced(out[e].terms, p.denominator())
	}
	return out
}

// Leading returns the coefficient of the highest power of v.
func (p Poly) Leading(v Var) Poly {
	cs := p.Coefficients(v)
	return cs[len(cs)-1]
}

// FromCoefficients returns the sum of coefs[k]·vᵏ.
func FromCoefficients(w *work.Meter, v Var, coefs []Poly) Poly {
	var parts []Poly
	for k, c := range coefs {
		if !c.IsZero() {
			parts = append(parts, c.Mul(w, varPower(v, k)))
		}
	}
	return Sum(parts...)
}

// Primitive returns c and q with p = c·q, where q has coprime integer
// coefficients and a positive leading one. Both are zero if p is.
func (p Poly) Primitive() (*big.Rat, Poly) {
	c, q := p.splitContent()
	return c.over(p.denominator()), q
}

// splitContent is Primitive for the numerator of p.
func (p Poly) splitContent() (integer, Poly) {
	if p.IsZero() {
		return integer{}, p
	}
	c := commonDivisor(integer{}, p.terms)
	if p.terms[0].coef.sign() < 0 {
		c = c.neg()
	}
	if c == one {
		return c, Poly{terms: p.terms}
	}
	terms := make([]term, len(p.terms))
	for i, t := range p.terms {
		terms[i] = term{t.mono, t.coef.div(c)}
	}
	return c, Poly{terms: terms}
}

// PrimitivePart returns the q of [Poly.Primitive].
func (p Poly) PrimitivePart() Poly {
	_, q := p.splitContent()
	return q
}

// Signs counts the coefficients of each sign.
func (p Poly) Signs() (positive, negative int) {
	for _, t := range p.terms {
		if t.coef.sign() > 0 {
			positive++
		}
	}
	return positive, len(p.terms) - positive
}

// SplitSigns writes p as plus - minus, both with positive coefficients.
func (p Poly) SplitSigns() (plus, minus Poly) {
	np, nm := p.Signs()
	ps, ms := make([]term, 0, np), make([]term, 0, nm)
	for _, t := range p.terms {
		if t.coef.sign() > 0 {
			ps = append(ps, t)
		} else {
			ms = append(ms, term{t.mono, t.coef.neg()})
		}
	}
	return reduced(ps, p.denominator()), reduced(ms, p.denominator())
}

// MonomialContent returns the largest monomial that divides p, and the quotient.
func (p Poly) MonomialContent() ([]Power, Poly) {
	m, q := p.splitMonomial()
	return m.powers(), q
}

func (p Poly) splitMonomial() (monomial, Poly) {
	if p.IsZero() {
		return nil, p
	}
	m := slices.Clone(p.terms[len(p.terms)-1].mono)
	for i := 0; i < len(p.terms) && len(m) > 0; i++ {
		m = appendGCD(m[:0], m, p.terms[i].mono)
	}
	return m, p.quoMonomial(m)
}

// quoMonomial divides p by a monomial that divides all its terms.
func (p Poly) quoMonomial(m monomial) Poly {
	if len(m) == 0 {
		return p
	}
	terms, a := slices.Clone(p.terms), make(arena, 0, p.size())
	for i, t := range terms {
		terms[i].mono, a = cut(appendQuotient(a, t.mono, m))
	}
	return Poly{terms, p.den}
}
