// Package poly is exact arithmetic on sparse multivariate polynomials and
// rational functions over the rationals.
//
// A polynomial is a sorted list of terms with integer coefficients over one
// common denominator. The order is lexicographic, with variable 0 the most
// significant; "leading" refers to it. Every value has one representation, is
// immutable, and may be shared between goroutines. No *big.Rat that is passed
// in is kept or changed, and every one returned belongs to the caller.
//
// Greatest common divisors come from images modulo primes, by Zippel's sparse
// interpolation; factors from Yun's square-free decomposition, the method of
// Cantor and Zassenhaus, and Hensel lifting; resultants from the subresultant
// sequence of Collins and Brown. See Geddes, Czapor and Labahn, Algorithms for
// Computer Algebra (1992), chapters 6 to 8.
//
// Whatever can take more than linear time charges a [work.Meter]. Exponents
// above 2²⁰ and products of coefficients above 2²⁴ bits end in [work.GiveUp].
// Randomised algorithms use fixed seeds, and chance affects only their cost.
package poly

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"
)

// A Var names a variable. It is not negative, and small ones are faster.
type Var int

// A Poly is a polynomial with rational coefficients. The zero value is 0.
type Poly struct {
	terms []term  // by decreasing monomial, with no zero coefficient
	den   integer // above 1 and coprime to the content, or unset for 1
}

type term struct {
	mono monomial
	coef integer
}

// A Power is a variable raised to an exponent.
type Power struct {
	Var Var
	Exp int
}

// A Term is a coefficient times a product of powers.
type Term struct {
	Coef   *big.Rat
	Powers []Power
}

var unit = Int(1)

// Int returns the constant n.
func Int(n int64) Poly { return single(fromInt64(n), nil) }

// Const returns the constant c.
func Const(c *big.Rat) Poly {
	num, den := fromRat(c)
	p := single(num, nil)
	if den != one {
		p.den = den
	}
	return p
}

// Variable returns the polynomial v.
func Variable(v Var) Poly { return single(one, monomial{newPower(v, 1)}) }

// single returns the polynomial c·m.
func single(c integer, m monomial) Poly {
	if c.isZero() {
		return Poly{}
	}
	return Poly{terms: []term{{m, c}}}
}

// varPower returns the polynomial vⁿ.
func varPower(v Var, n int) Poly { return single(one, newMonomial([]Power{{v, n}})) }

// reduced returns the sum of sorted terms over den > 0. It takes the slice over.
func reduced(terms []term, den integer) Poly {
	if len(terms) == 0 {
		return Poly{}
	}
	if g := commonDivisor(den, terms); g != one {
		for i := range terms {
			terms[i].coef = terms[i].coef.div(g)
		}
		den = den.div(g)
	}
	if den == one {
		return Poly{terms: terms}
	}
	return Poly{terms, den}
}

// collected is like reduced, for terms in any order with repeats and zeros.
func collected(terms []term, den integer) Poly {
	slices.SortFunc(terms, func(a, b term) int { return b.mono.cmp(a.mono) })
	out := terms[:0]
	for i := 0; i < len(terms); {
		t := terms[i]
		for i++; i < len(terms) && slices.Equal(terms[i].mono, t.mono); i++ {
			t.coef = t.coef.add(terms[i].coef)
		}
		if !t.coef.isZero() {
			out = append(out, t)
		}
	}
	return reduced(out, den)
}

// commonDivisor returns the GCD of g and the coefficients.
func commonDivisor(g integer, terms []term) integer {
	for i := 0; i < len(terms) && g != one; i++ {
		g = g.gcd(terms[i].coef)
	}
	return g
}

func (p Poly) denominator() integer {
	if p.den.isZero() {
		return one
	}
	return p.den
}

// FromTerms returns the sum of the terms. Terms and powers may come in any
// order and may repeat.
func FromTerms(terms []Term) Poly {
	den := one
	for _, t := range terms {
		_, d := fromRat(t.Coef)
		den = den.lcm(d)
	}
	out := make([]term, len(terms))
	for i, t := range terms {
		n, d := fromRat(t.Coef)
		out[i] = term{newMonomial(t.Powers), n.mul(den.div(d))}
	}
	return collected(out, den)
}

// Terms returns the terms, leading one first, with powers sorted by variable.
func (p Poly) Terms() []Term {
	out := make([]Term, len(p.terms))
	for i, t := range p.terms {
		out[i] = Term{t.coef.over(p.denominator()), t.mono.powers()}
	}
	return out
}

// IsZero reports whether p is 0.
func (p Poly) IsZero() bool { return len(p.terms) == 0 }

// IsConstant reports whether p has no variables.
func (p Poly) IsConstant() bool { return p.IsZero() || len(p.terms[0].mono) == 0 }

// Constant returns the value of p, if p has no variables.
func (p Poly) Constant() (*big.Rat, bool) {
	if !p.IsConstant() {
		return nil, false
	}
	if p.IsZero() {
		return new(big.Rat), true
	}
	return p.terms[0].coef.over(p.denominator()), true
}

// Len returns the number of terms.
func (p Poly) Len() int { return len(p.terms) }

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool { return Compare(p, q) == 0 }

// Compare is a total order that returns -1, 0 or 1. Polynomials with fewer
// terms come first, and single variables come in increasing order.
func Compare(p, q Poly) int {
	if c := cmp.Compare(len(p.terms), len(q.terms)); c != 0 {
		return c
	}
	for i, s := range p.terms {
		t := q.terms[i]
		if !slices.Equal(s.mono, t.mono) {
			return cmp.Or(
				cmp.Compare(s.mono.totalDegree(), t.mono.totalDegree()),
				cmp.Compare(t.mono.cmp(s.mono), 0))
		}
		if c := s.coef.cmp(t.coef); c != 0 {
			return c
		}
	}
	return p.den.cmp(q.den)
}

// Key returns a compact binary string that only equal polynomials share.
func (p Poly) Key() string {
	buf := p.den.append(make([]byte, 0, 16*len(p.terms)+4), 16)
	for _, t := range p.terms {
		buf = binary.AppendUvarint(append(buf, ';'), uint64(len(t.mono)))
		for _, x := range t.mono {
			buf = binary.AppendUvarint(buf, uint64(x.variable()))
			buf = binary.AppendUvarint(buf, uint64(x.exp()))
		}
		buf = t.coef.append(buf, 16)
	}
	return string(buf)
}

// String formats p for debugging, as in "3/2*x0^2*x1 - x2 + 1".
func (p Poly) String() string {
	if p.IsZero() {
		return "0"
	}
	var buf []byte
	for i, t := range p.Terms() {
		switch negative := t.Coef.Sign() < 0; {
		case negative && i == 0:
			buf = append(buf, '-')
		case negative:
			buf = append(buf, " - "...)
		case i > 0:
			buf = append(buf, " + "...)
		}
		times := ""
		if c := t.Coef.Abs(t.Coef).RatString(); c != "1" || len(t.Powers) == 0 {
			buf, times = append(buf, c...), "*"
		}
		for _, x := range t.Powers {
			buf, times = fmt.Appendf(buf, "%sx%d", times, x.Var), "*"
			if x.Exp > 1 {
				buf = fmt.Appendf(buf, "^%d", x.Exp)
			}
		}
	}
	return string(buf)
}
