package algebraic

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// roots is Extend for a trimmed p that is free of rational coordinates.
func (pt Point) roots(w *work.Meter, v poly.Var, p poly.Poly) []Point {
	if !p.Has(v) {
		return nil
	}
	p = p.PrimitivePart()
	coefs := p.Coefficients(v)
	switch {
	case pt.top.sign(w, coefs[0]) == 0:
		return pt.rootsBeside(w, v, coefs, new(big.Rat))
	case len(coefs) == 2 && onlyHas(p, v):
		b, _ := coefs[0].Constant()
		a, _ := coefs[1].Constant()
		return []Point{pt.With(v, b.Neg(b).Quo(b, a))}
	case len(coefs) == 2:
		return []Point{pt.push(w, &level{below: pt.top, v: v, def: p, coefs: coefs})}
	}
	// Isolation succeeds only if the real roots are simple, which they mostly are.
	// Over the rationals it is cheaper to make sure than to fail once.
	squareFreeAt := tier(1)
	if onlyHas(p, v) {
		squareFreeAt = 0
	}
	for t := tier(0); ; t++ {
		if t == squareFreeAt {
			if q := pt.top.squareFree(w, p, v); q.Degree(v) < p.Degree(v) {
				return pt.roots(w, v, q)
			}
		}
		found, doubtful, ok := isolate(w, pt.top.evaluateAll(w, coefs, t), t)
		if doubtful != nil && pt.top.signAt(w, p, v, doubtful) == 0 {
			return pt.rootsBeside(w, v, coefs, doubtful)
		}
		if !ok {
			continue
		}
		points := make([]Point, len(found))
		sign := pt.top.sign(w, coefs[len(coefs)-1])
		for i, x := range slices.Backward(found) {
			points[i] = pt.push(w, &level{below: pt.top, v: v, def: p, coefs: coefs, isolating: x, signAbove: sign})
			sign = -sign
		}
		return points
	}
}

// rootsBeside returns the roots of a polynomial of which r is known to be one.
func (pt Point) rootsBeside(w *work.Meter, v poly.Var, coefs []poly.Poly, r *big.Rat) []Point {
	quotient := slices.Clone(coefs[1:])
	for i := len(quotient) - 2; i >= 0; i-- {
		quotient[i] = quotient[i].Add(quotient[i+1].Scale(r))
	}
	points := pt.roots(w, v, poly.FromCoefficients(w, v, quotient))
	i, repeated := slices.BinarySearchFunc(points, minus(v, r), func(q Point, gap poly.Poly) int {
		return q.Sign(w, gap)
	})
	if repeated {
		return points
	}
	return slices.Insert(points, i, pt.With(v, r))
}

// push puts a level on top of pt, or its value if that turns out to be rational.
func (pt Point) push(w *work.Meter, l *level) Point {
	w.Spend(tier(0).cost(20 * len(l.coefs)))
	next := Point{pt.rationals, l}
	if r := next.rationalGuess(w); r != nil && l.sign(w, minus(l.v, r)) == 0 {
		return pt.With(l.v, r)
	}
	return next
}

// rationalGuess returns a rational number that the top coordinate is likely to
// equal, or nil.
func (pt Point) rationalGuess(w *work.Meter) *big.Rat {
	l := pt.top
	x := poly.Variable(l.v)
	if !onlyHas(l.def, l.v) {
		const accuracy, simple = 104, 80 // a simple fraction this close is hardly chance
		lo, hi := ends(pt.Enclose(w, x, accuracy))
		if lo.Cmp(hi) == 0 {
			return lo
		}
		step := new(big.Rat).Sub(hi, lo)
		if r := between(lo.Sub(lo, step), hi.Add(hi, step)); r.Num().BitLen()+r.Denom().BitLen() <= simple {
			return r
		}
		return nil
	}
	if !l.mayHaveRationalRoot(w) {
		return nil
	}
	// A rational root times the leading coefficient is an integer.
	lead, _ := l.coefs[len(l.coefs)-1].Constant()
	for t := tier(0); ; t++ {
		scaled := l.evaluate(w, x, t).Mul(interval.BigFromRat(lead, t.bits()))
		if scaled.Width().Cmp(big.NewFloat(0x1p-16)) > 0 {
			continue
		}
		lo, hi := ends(scaled)
		n := new(big.Rat).SetInt(new(big.Int).Div(hi.Num(), hi.Denom()))
		if n.Cmp(lo) < 0 {
			return nil
		}
		return n.Quo(n, lead)
	}
}

// mayHaveRationalRoot tests a definition with integer coefficients modulo small
// primes. A rational root is a root modulo each that does not divide the leading one.
func (l *level) mayHaveRationalRoot(w *work.Meter) bool {
	residues := make([]int64, len(l.coefs))
	for _, prime := range []int64{7, 11, 13, 17, 19, 23, 29, 31, 37, 41} {
		w.Spend(int64(len(residues)) * (8 + prime/8))
		for i, coef := range l.coefs {
			c, _ := coef.Constant()
			residues[i] = c.Num().Mod(c.Num(), big.NewInt(prime)).Int64()
		}
		possible := residues[len(residues)-1] == 0
		for x := int64(0); x < prime && !possible; x++ {
			var value int64
			for _, c := range slices.Backward(residues) {
				value = (value*x + c) % prime
			}
			possible = value == 0
		}
		if !possible {
			return false
		}
	}
	return true
}
