package algebraic

import (
	"fmt"
	"math/big"
	"sync"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A level is one irrational coordinate, and stands for the tower from there
// down. Nil is the empty tower. Its methods take polynomials from which the
// rational coordinates are already gone.
type level struct {
	below *level
	v     poly.Var
	def   poly.Poly   // its leading coefficient in v is not zero at below
	coefs []poly.Poly // of def in v

	// Unless def is linear, it has one root in isolating, a simple one and not
	// at an end, and has the sign signAbove from there to the upper end.
	isolating interval.Big
	signAbove int

	mu         sync.Mutex
	enclosures []interval.Big // by tier
}

func (l *level) find(v poly.Var) *level {
	for l != nil && l.v != v {
		l = l.below
	}
	return l
}

// cheapTiers is how many precisions are tried before exact algebra.
const cheapTiers = 3

// sign returns the exact sign of p.
func (l *level) sign(w *work.Meter, p poly.Poly) int {
	if c, ok := p.Constant(); ok {
		return c.Sign()
	}
	for t := tier(0); ; t++ {
		if t == cheapTiers && l.vanishes(w, p) {
			return 0
		}
		if sign, certain := l.evaluate(w, p, t).Sign(); certain {
			return sign
		}
	}
}

// vanishes reports whether p is exactly zero. At the highest level that p
// involves, that is so if the coordinate is a root of the common divisor of p
// and the definition; and a divisor has that simple root if it changes sign.
func (l *level) vanishes(w *work.Meter, p poly.Poly) bool {
	for ; l != nil; l = l.below {
		if !p.Has(l.v) {
			continue
		}
		if p = l.remainder(w, p); !p.Has(l.v) {
			continue
		}
		g := l.below.gcd(w, l.def, p, l.v)
		lo, hi := ends(l.isolating)
		return g.Has(l.v) && l.below.signAt(w, g, l.v, lo) != l.below.signAt(w, g, l.v, hi)
	}
	return p.IsZero()
}

// signAt returns the sign of p with r for v.
func (l *level) signAt(w *work.Meter, p poly.Poly, v poly.Var, r *big.Rat) int {
	return l.sign(w, p.Substitute(w, v, poly.Const(r)))
}

// remainder returns p modulo this level's definition, times a non-zero number.
func (l *level) remainder(w *work.Meter, p poly.Poly) poly.Poly {
	r, _ := p.PseudoRemainder(w, l.def, l.v)
	return r.PrimitivePart()
}

// reduce returns p modulo every definition, times a non-zero number.
func (l *level) reduce(w *work.Meter, p poly.Poly) poly.Poly {
	for ; l != nil; l = l.below {
		if p.Has(l.v) {
			p = l.remainder(w, p)
		}
	}
	return p
}

// trim drops the leading terms in v of p whose coefficients are zero.
func (l *level) trim(w *work.Meter, p poly.Poly, v poly.Var) poly.Poly {
	coefs := p.Coefficients(v)
	n := len(coefs)
	for n > 0 && l.sign(w, coefs[n-1]) == 0 {
		n--
	}
	if n == len(coefs) {
		return p
	}
	return poly.FromCoefficients(w, v, coefs[:n])
}

// gcd returns a greatest common divisor in v of p, which is trimmed, and q.
func (l *level) gcd(w *work.Meter, p, q poly.Poly, v poly.Var) poly.Poly {
	p, q = l.reduce(w, p), l.reduce(w, q)
	if onlyHas(p, v) && onlyHas(q, v) {
		return poly.GCD(w, p, q)
	}
	chain := l.sturm(w, p, q, v)
	return l.reduce(w, chain[len(chain)-1])
}

// sturm returns p, which is trimmed, then q, then each negated remainder in v
// up to a positive factor, as far as the last that is not zero.
//
// Pseudo-remainders double in size at each step, but are as a rule divisible by
// the square of the leading coefficient two places back (Collins).
func (l *level) sturm(w *work.Meter, p, q poly.Poly, v poly.Var) []poly.Poly {
	chain := []poly.Poly{p}
	for q = l.trim(w, q, v); !q.IsZero(); {
		chain = append(chain, q)
		if !q.Has(v) {
			break
		}
		r, steps := p.PseudoRemainder(w, q, v)
		if steps%2 == 0 || l.sign(w, q.Leading(v)) > 0 {
			r = r.Neg()
		}
		if smaller, ok := r.Quo(w, p.Leading(v).Pow(w, 2)); ok {
			r = smaller
		}
		content, r := r.Primitive()
		if content.Sign() < 0 {
			r = r.Neg()
		}
		p, q = q, l.trim(w, r, v)
	}
	return chain
}

// squareFree returns a polynomial with the roots in v of the trimmed p, each once.
func (l *level) squareFree(w *work.Meter, p poly.Poly, v poly.Var) poly.Poly {
	g := l.gcd(w, p, p.Derivative(v), v)
	if !g.Has(v) {
		return p
	}
	r, steps := p.PseudoRemainder(w, g, v)
	q, ok := p.Mul(w, g.Leading(v).Pow(w, steps)).Sub(r).Quo(w, g)
	if !ok {
		panic(fmt.Sprintf("algebraic: pseudo-division of %v by %v is not exact", p, g))
	}
	return l.reduce(w, q).PrimitivePart()
}

// onlyHas reports whether p has no variable but v.
func onlyHas(p poly.Poly, v poly.Var) bool {
	vars := p.Vars()
	return len(vars) == 0 || len(vars) == 1 && vars[0] == v
}
