// Package algebraic computes exactly with real algebraic numbers.
//
// A [Point] is a tower: each irrational coordinate is a simple root, singled out
// by an interval, of a polynomial in the coordinates before it. Nothing is done
// to keep those polynomials irreducible, so building a point is cheap. Questions
// go to interval arithmetic first, which answers them all but "is this exactly
// zero?"; that one goes to Euclid's algorithm, one level of the tower at a time.
// Roots are isolated by bisection and Descartes' rule of signs (Collins and
// Akritas, 1976), and counted by Sturm chains (Basu, Pollack and Roy, Algorithms
// in Real Algebraic Geometry, chapter 2).
//
// Using a variable that a point does not assign is the caller's bug, and panics.
package algebraic

import (
	"fmt"
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A Point assigns real algebraic numbers to some variables. It is immutable and
// may be shared between goroutines. The zero value assigns nothing.
type Point struct {
	rationals *binding
	top       *level
}

// A binding is one link in a list of rational coordinates, the newest first.
type binding struct {
	v     poly.Var
	value *big.Rat
	next  *binding
}

// With returns pt with the value r for v. It may replace a rational coordinate,
// which leaves all others as they were, but not an irrational one.
func (pt Point) With(v poly.Var, r *big.Rat) Point {
	if pt.top.find(v) != nil {
		panic(fmt.Sprintf("algebraic: variable %d already has an irrational value", v))
	}
	return Point{&binding{v, new(big.Rat).Set(r), pt.rationals}, pt.top}
}

// Has reports whether pt assigns v.
func (pt Point) Has(v poly.Var) bool { return pt.rational(v) != nil || pt.top.find(v) != nil }

// Rat returns the value of v if it is known to be rational. A rational root of
// a polynomial with rational coefficients always is. Where irrational
// coefficients happen to give one, it is if it has at most about 24 digits.
func (pt Point) Rat(v poly.Var) (*big.Rat, bool) {
	if r := pt.rational(v); r != nil {
		return new(big.Rat).Set(r), true
	}
	return nil, false
}

func (pt Point) rational(v poly.Var) *big.Rat {
	for b := pt.rationals; b != nil; b = b.next {
		if b.v == v {
			return b.value
		}
	}
	return nil
}

// Partial returns p with the rational coordinates of pt put in.
func (pt Point) Partial(w *work.Meter, p poly.Poly) poly.Poly {
	if pt.rationals == nil {
		return p
	}
	return p.Partial(w, pt.rational)
}

// Definition returns a polynomial of which the irrational coordinate v is a
// simple root. Its other variables are earlier irrational coordinates. The
// result is false if v is rational or not assigned.
func (pt Point) Definition(v poly.Var) (poly.Poly, bool) {
	if l := pt.top.find(v); l != nil {
		return l.def, true
	}
	return poly.Poly{}, false
}

// Sign returns the exact sign of p at pt.
func (pt Point) Sign(w *work.Meter, p poly.Poly) int { return pt.top.sign(w, pt.Partial(w, p)) }

// Enclose returns an interval around the value of p at pt, with a relative
// width of at most 2^-bits. If the value is 0, so are both ends.
func (pt Point) Enclose(w *work.Meter, p poly.Poly, bits uint) interval.Big {
	p = pt.Partial(w, p)
	if pt.top.sign(w, p) == 0 {
		p = poly.Poly{}
	}
	for t := tier(0); ; t++ {
		if t.bits() < bits {
			continue
		}
		if x := pt.top.evaluate(w, p, t); x.Accuracy() > int(bits) {
			return x.Round(bits + 4)
		}
	}
}

// Decimal returns the value of v correctly rounded to the given number of
// significant digits, in the manner of the verb %g. Ties round away from zero.
func (pt Point) Decimal(w *work.Meter, v poly.Var, digits int) string {
	digits = max(digits, 1)
	bits := uint(4*digits + 16)
	x := pt.Enclose(w, poly.Variable(v), bits)
	if sign, _ := x.Sign(); sign == 0 {
		return "0"
	}
	return x.Decimal(digits, bits, func(tie *big.Rat) int { return pt.Sign(w, minus(v, tie)) })
}

// Extend returns the extensions of pt by each distinct real root in v of p, in
// rising order. The result is false if p vanishes at pt whatever v is. The point
// must assign every other variable of p, and not v.
func (pt Point) Extend(w *work.Meter, v poly.Var, p poly.Poly) (points []Point, ok bool) {
	if pt.Has(v) {
		panic(fmt.Sprintf("algebraic: variable %d already has a value", v))
	}
	p = pt.top.trim(w, pt.Partial(w, p), v)
	if p.IsZero() {
		return nil, false
	}
	return pt.roots(w, v, p), true
}

// Sectors returns a simple rational number from each of the open intervals
// into which the real roots in v of the polynomials cut the line, in rising
// order. Its conditions and its second result are those of Extend.
func (pt Point) Sectors(w *work.Meter, v poly.Var, ps ...poly.Poly) (samples []*big.Rat, ok bool) {
	var roots []Point
	for _, p := range pt.withoutCommonRoots(w, v, ps) {
		more, ok := pt.Extend(w, v, p)
		if !ok {
			return []*big.Rat{big.NewRat(1, 1)}, false
		}
		roots = append(roots, more...)
	}
	if len(roots) == 0 {
		return []*big.Rat{big.NewRat(1, 1)}, true
	}
	bounds := make([][2]*big.Rat, len(roots))
	for bits := uint(32); len(samples) <= len(roots); bits *= 2 {
		for i, root := range roots {
			bounds[i][0], bounds[i][1] = ends(root.Enclose(w, poly.Variable(v), bits))
		}
		slices.SortFunc(bounds, func(a, b [2]*big.Rat) int { return a[0].Cmp(b[0]) })
		samples = samples[:0]
		var last *big.Rat
		for _, b := range bounds {
			if last != nil && last.Cmp(b[0]) >= 0 {
				break
			}
			samples, last = append(samples, between(last, b[0])), b[1]
		}
		if len(samples) == len(roots) {
			samples = append(samples, between(last, nil))
		}
	}
	return samples, true
}

// withoutCommonRoots returns polynomials that have the roots of ps, no two of
// them the same one. Small ones are much cheaper to solve than their product.
func (pt Point) withoutCommonRoots(w *work.Meter, v poly.Var, ps []poly.Poly) (coprime []poly.Poly) {
	ps = slices.Clone(ps)
	for i, p := range ps {
		ps[i] = pt.Partial(w, p)
	}
	if slices.ContainsFunc(ps, func(p poly.Poly) bool { return p.IsZero() || !onlyHas(p, v) }) {
		product := poly.Int(1)
		for _, p := range ps {
			product = product.Mul(w, p)
		}
		return []poly.Poly{product}
	}
	for _, p := range ps {
		for _, q := range coprime {
			for g := poly.GCD(w, p, q); g.Has(v); g = poly.GCD(w, p, g) {
				p, _ = p.Quo(w, g)
			}
		}
		coprime = append(coprime, p)
	}
	return coprime
}

// minus returns the polynomial v - r.
func minus(v poly.Var, r *big.Rat) poly.Poly { return poly.Variable(v).Sub(poly.Const(r)) }
