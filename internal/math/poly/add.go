package poly

import "math/big"

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	if p.IsZero() {
		return q
	}
	return p.addMultiple(q, one)
}

// Sub returns p - q.
func (p Poly) Sub(q Poly) Poly { return p.addMultiple(q, one.neg()) }

// addMultiple returns p + k·q for k ≠ 0.
func (p Poly) addMultiple(q Poly, k integer) Poly {
	if q.IsZero() {
		return p
	}
	den := p.denominator().lcm(q.denominator())
	return reduced(merge(p.terms, den.div(p.denominator()), q.terms, k.mul(den.div(q.denominator()))), den)
}

// merge returns the terms of a·s + b·t.
func merge(s []term, a integer, t []term, b integer) []term {
	out := make([]term, 0, len(s)+len(t))
	for len(s) > 0 && len(t) > 0 {
		switch c := s[0].mono.cmp(t[0].mono); {
		case c > 0:
			out, s = append(out, term{s[0].mono, s[0].coef.mul(a)}), s[1:]
		case c < 0:
			out, t = append(out, term{t[0].mono, t[0].coef.mul(b)}), t[1:]
		default:
			if sum := s[0].coef.mul(a).add(t[0].coef.mul(b)); !sum.isZero() {
				out = append(out, term{s[0].mono, sum})
			}
			s, t = s[1:], t[1:]
		}
	}
	return appendScaled(appendScaled(out, s, a), t, b)
}

func appendScaled(dst, terms []term, k integer) []term {
	if k == one {
		return append(dst, terms...)
	}
	for _, t := range terms {
		dst = append(dst, term{t.mono, t.coef.mul(k)})
	}
	return dst
}

// Sum adds polynomials in a balanced tree, which is faster than one by one.
func Sum(ps ...Poly) Poly {
	switch len(ps) {
	case 0:
		return Poly{}
	case 1:
		return ps[0]
	}
	return Sum(ps[:len(ps)/2]...).Add(Sum(ps[len(ps)/2:]...))
}

// Neg returns -p.
func (p Poly) Neg() Poly { return p.scale(one.neg(), one) }

// Scale returns c·p.
func (p Poly) Scale(c *big.Rat) Poly { return p.scale(fromRat(c)) }

// scale returns p·num/den for den ≠ 0.
func (p Poly) scale(num, den integer) Poly {
	switch {
	case num.isZero():
		return Poly{}
	case num == den:
		return p
	case den.sign() < 0:
		num, den = num.neg(), den.neg()
	}
	return reduced(appendScaled(make([]term, 0, len(p.terms)), p.terms, num), den.mul(p.denominator()))
}

// Derivative returns the partial derivative of p by v.
func (p Poly) Derivative(v Var) Poly {
	count, room := 0, 0
	for _, t := range p.terms {
		if t.mono.degree(v) > 0 {
			count++
			room += len(t.mono)
		}
	}
	terms, a, x := make([]term, 0, count), make(arena, 0, room), monomial{newPower(v, 1)}
	for _, t := range p.terms {
		if e := t.mono.degree(v); e > 0 {
			t.mono, a = cut(appendQuotient(a, t.mono, x))
			terms = append(terms, term{t.mono, t.coef.mul(fromInt64(int64(e)))})
		}
	}
	return reduced(terms, p.denominator())
}
