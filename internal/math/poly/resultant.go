package poly

import (
	"slices"

	"example.com/ecogen/internal/math/work"
)

// A series lists the coefficients of a polynomial in one chosen variable by
// exponent, with no leading zero. It is empty for the zero polynomial.
type series []Poly

func (p Poly) series(w *work.Meter, v Var) series { return series(p.meteredCoefficients(w, v)).trim() }

func (a series) degree() int { return len(a) - 1 }
func (a series) lead() Poly  { return a[len(a)-1] }

func (a series) trim() series {
	for len(a) > 0 && a.lead().IsZero() {
		a = a[:len(a)-1]
	}
	return a
}

// rescaled returns a·num/den, where the division is exact.
func (a series) rescaled(w *work.Meter, num, den Poly) series {
	out := make(series, len(a))
	for i, c := range a {
		out[i] = c.Mul(w, num).div(w, den)
	}
	return out
}

// remainder returns the remainder of lead(b)ᵏ·a, and the number k of steps.
func (a series) remainder(w *work.Meter, b series) (r series, k int) {
	for r = slices.Clone(a); len(r) >= len(b); k++ {
		w.Spend(int64(len(r)))
		top, shift := r.lead(), len(r)-len(b)
		r = r[:len(r)-1]
		for i := range r {
			r[i] = r[i].Mul(w, b.lead())
			if i >= shift {
				r[i] = r[i].Sub(b[i-shift].Mul(w, top))
			}
		}
		r = r.trim()
	}
	return r, k
}

// PseudoRemainder returns r and k with cᵏ·p = s·q + r for some polynomial s,
// where c is the leading coefficient of q in v, and r is zero or of lower
// degree in v than q. The exponent k counts the steps of the division, so it
// may be less than the difference of the degrees plus 1. q must not be zero.
func (p Poly) PseudoRemainder(w *work.Meter, q Poly, v Var) (r Poly, k int) {
	if q.IsZero() {
		panic("poly: division by zero")
	}
	rest, k := p.series(w, v).remainder(w, q.series(w, v))
	return FromCoefficients(w, v, rest), k
}

// remainderSequence runs the subresultant algorithm of Collins and Brown on
// nonzero a and b. It returns the sequence and the resultant of a and b.
func remainderSequence(w *work.Meter, a, b series) ([]series, Poly) {
	negate := false
	if len(a) < len(b) {
		a, b, negate = b, a, a.degree()&b.degree()&1 == 1
	}
	sequence := []series{a, b}
	if remainders, ok := modularRemainders(w, a, b); ok {
		resultant := remainders[len(remainders)-1].lead()
		if negate != (a.degree()&b.degree()&1 == 1) {
			resultant = resultant.Neg()
		}
		return append(sequence, remainders...), resultant
	}
	g, h := unit, unit
	// advance returns h^(1-gap) · lead^gap.
	advance := func(lead Poly, gap int) Poly {
		if gap == 0 {
			return h
		}
		return lead.Pow(w, gap).div(w, h.Pow(w, gap-1))
	}
	for b.degree() > 0 {
		gap := a.degree() - b.degree()
		negate = negate != (a.degree()&b.degree()&1 == 1)
		r, k := a.remainder(w, b)
		if len(r) == 0 {
			return sequence, Poly{}
		}
		a, b = b, r.rescaled(w, b.lead().Pow(w, gap+1-k), g.Mul(w, h.Pow(w, gap)))
		g, h = a.lead(), advance(a.lead(), gap)
		sequence = append(sequence, b)
	}
	resultant := advance(b.lead(), a.degree())
	if negate {
		resultant = resultant.Neg()
	}
	return sequence, resultant
}

// Subresultants returns the subresultant remainder sequence of p and q in v:
// first p and q, the higher degree first, and then the nonzero remainders by
// decreasing degree. Each is a subresultant up to sign, and so a combination
// of p and q with polynomial coefficients. Zero operands are left out.
func Subresultants(w *work.Meter, p, q Poly, v Var) []Poly {
	if p.IsZero() || q.IsZero() {
		return slices.DeleteFunc([]Poly{p, q}, Poly.IsZero)
	}
	sequence, _ := remainderSequence(w, p.series(w, v), q.series(w, v))
	out := make([]Poly, len(sequence))
	for i, s := range sequence {
		out[i] = FromCoefficients(w, v, s)
	}
	return out
}

// Resultant returns the determinant of the Sylvester matrix of p and q in v.
// It is 0 if either is zero, and otherwise 1 if neither has v.
func Resultant(w *work.Meter, p, q Poly, v Var) Poly {
	if p.IsZero() || q.IsZero() {
		return Poly{}
	}
	_, r := remainderSequence(w, p.series(w, v), q.series(w, v))
	return r
}

// Discriminant returns the discriminant of p in v, which is b² - 4ac for
// av² + bv + c. It is 1 for degree 1, and 0 if p does not have v.
func Discriminant(w *work.Meter, p Poly, v Var) Poly {
	a := p.series(w, v)
	switch a.degree() {
	case -1, 0:
		return Poly{}
	case 2:
		return a[1].Pow(w, 2).Sub(a[2].Mul(w, Int(4)).Mul(w, a[0]))
	}
	d := Resultant(w, p, p.Derivative(v), v).div(w, a.lead())
	if a.degree()%4 >= 2 {
		return d.Neg()
	}
	return d
}
