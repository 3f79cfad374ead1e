package solve

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// Before a search, the free variables all try each of these values, and then
// some scattered ones.
var equalGuesses = []*big.Rat{
	big.NewRat(1, 1), big.NewRat(1, 2), big.NewRat(1, 10), big.NewRat(1, 100), big.NewRat(100, 1),
	big.NewRat(1, 1e4), big.NewRat(1e4, 1), big.NewRat(1, 1e7), big.NewRat(1e7, 1), big.NewRat(1, 1e12),
}

const scatteredGuesses = 16

// sample returns a point of a regular cell, or false if it has none.
func (c cell) sample(w *work.Meter) (algebraic.Point, bool) {
	random := rand.New(rand.NewPCG(1, 1))
	for attempt := range len(equalGuesses) + scatteredGuesses {
		pt, ok := c.at, true
		for _, v := range c.free {
			if attempt < len(equalGuesses) {
				pt = pt.With(v, equalGuesses[attempt])
			} else {
				pt = pt.With(v, big.NewRat(1+random.Int64N(1<<random.IntN(8)), 1+random.Int64N(1<<random.IntN(8))))
			}
			ok = ok && c.admits(w, pt, v)
		}
		if !ok {
			continue
		}
		if points := c.lift(w, pt); len(points) > 0 {
			return points[0], true
		}
	}
	return c.search(w)
}

// search is sample by the open cells of a cylindrical decomposition (Collins).
// Over each of them the roots of the chain vary continuously and no condition
// changes sign, so one point of each decides.
func (c cell) search(w *work.Meter) (algebraic.Point, bool) {
	cuts := c.cuts(w)
	var descend func(pt algebraic.Point, level int) (algebraic.Point, bool)
	descend = func(pt algebraic.Point, level int) (algebraic.Point, bool) {
		if level == len(c.free) {
			if points := c.lift(w, pt); len(points) > 0 {
				return points[0], true
			}
			return pt, false
		}
		v := c.free[level]
		values, _ := pt.Sectors(w, v, cuts[level]...)
		for _, value := range slices.Backward(values) {
			if next := pt.With(v, value); c.admits(w, next, v) {
				if found, ok := descend(next, level+1); ok {
					return found, true
				}
			}
		}
		return pt, false
	}
	return descend(c.at, 0)
}

// cuts returns, for each free variable, the polynomials in it and earlier ones
// whose roots bound the open cells.
func (c cell) cuts(w *work.Meter) [][]poly.Poly {
	set := border{w: w, at: c.at, seen: map[string]bool{}}
	for _, cond := range c.conditions {
		set.add(cond.p)
	}
	// On the roots of a link, a polynomial keeps its sign while their common
	// divisor keeps its degree. Until the last link, the first principal coefficient
	// may vanish on a whole branch of the links that follow, so all of them count.
	for i, l := range c.chain {
		for _, q := range set.take(l.Var) {
			set.addMeeting(l.Poly, q, l.Var, i < len(c.chain)-1)
		}
		if l.Poly.Degree(l.Var) > 1 {
			set.addMeeting(l.Poly, l.Poly.Derivative(l.Var), l.Var, i < len(c.chain)-1)
		}
		set.add(l.Poly.Leading(l.Var))
	}
	cuts := make([][]poly.Poly, len(c.free))
	for level, v := range slices.Backward(c.free) {
		for _, p := range set.take(v) {
			for vanishes(w, c.at, p.Leading(v)) {
				p = tail(w, p, v)
			}
			set.add(p.Leading(v))
			if !p.Has(v) {
				continue
			}
			if level > 0 {
				set.addMeeting(p, p.Derivative(v), v, false)
				for _, q := range cuts[level] {
					set.addMeeting(p, q, v, false)
				}
			}
			cuts[level] = append(cuts[level], p)
		}
	}
	return cuts
}

// A border is a set of irreducible polynomials, none of them constant at a point.
type border struct {
	w     *work.Meter
	at    algebraic.Point
	polys []poly.Poly
	seen  map[string]bool
}

// add puts in the factors of p, unless p vanishes identically.
func (b *border) add(p poly.Poly) bool {
	p = b.at.Partial(b.w, p)
	if vanishes(b.w, b.at, p) {
		return false
	}
	if assigns(b.at, p) {
		return true
	}
	for _, f := range factors(b.w, p) {
		if key := f.Key(); !b.seen[key] && !assigns(b.at, f) {
			b.seen[key], b.polys = true, append(b.polys, f)
		}
	}
	return true
}

// addMeeting puts in what decides how many roots in v are common to p and q: the
// first principal subresultant coefficient that is not identically zero, or all.
func (b *border) addMeeting(p, q poly.Poly, v poly.Var, all bool) {
	for _, r := range subresultants(b.w, p, q, v) {
		if b.add(r.Leading(v)) && !all {
			return
		}
	}
	if q.Degree(v) < p.Degree(v) {
		b.add(q.Leading(v))
	}
}

// take removes and returns the polynomials that have v.
func (b *border) take(v poly.Var) (taken []poly.Poly) {
	b.polys = slices.DeleteFunc(b.polys, func(p poly.Poly) bool {
		if p.Has(v) {
			taken = append(taken, p)
		}
		return p.Has(v)
	})
	return taken
}
