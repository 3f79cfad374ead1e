package poly

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/work"
)

// searchFactors returns at least one irreducible factor of p, and what is
// left of p, which is primitive, square-free, and has no content in v.
//
// It fixes the other variables at random integers and factors the image. An
// irreducible image of full degree proves its polynomial irreducible, and by
// Hilbert's theorem most points keep every irreducible factor so. Each factor
// of the image is then carried to other points by Hensel lifting along a
// line, and interpolated. Unlike lifting in all variables at once, this never
// makes a sparse polynomial dense.
func searchFactors(w *work.Meter, p Poly, v Var) (found []Poly, rest Poly) {
	n, f := newNumbering(p, v), newField(w)
	q := n.apply(p)
	for reach := uint64(16); ; reach = min(reach+reach/2, 1<<60) {
		anchor := make([]integer, len(n.vars))
		for i := range anchor {
			anchor[i] = fromInt64(int64(f.random()%reach + 2))
		}
		image := q.anchored(w, anchor)
		if image.Degree(0) < n.degrees[0] || !GCD(w, image, image.Derivative(0)).IsConstant() {
			continue
		}
		// The last factor comes for free, so leave the largest for last.
		seeds := zassenhaus(w, image)
		slices.SortStableFunc(seeds, func(a, b Poly) int { return a.height() - b.height() })
		for i, seed := range seeds {
			g := seed
			if len(n.vars) > 1 {
				if i == len(seeds)-1 && len(found) == i {
					return append(found, n.undo(q).PrimitivePart()), unit
				}
				scaled, ok := f.interpolate(f.liftedImages(q, anchor, seed), n.degrees)
				if !ok {
					continue
				}
				_, g = scaled.PrimitivePart().splitIn(w, 0)
			}
			// A divisor whose image is the seed is irreducible like it.
			if cofactor, ok := q.Quo(w, g); ok && g.anchored(w, anchor).Equal(seed) {
				found, q = append(found, n.undo(g).PrimitivePart()), cofactor
			}
		}
		if len(found) > 0 {
			return found, n.undo(q).PrimitivePart()
		}
		f.nextPrime()
	}
}

// anchored returns the primitive part of p with all variables but 0 fixed.
func (p Poly) anchored(w *work.Meter, anchor []integer) Poly {
	return p.Partial(w, func(v Var) *big.Rat {
		if v == 0 {
			return nil
		}
		return anchor[v].over(one)
	}).PrimitivePart()
}

// liftedImages is the oracle for the factor of p whose image at the anchor is
// seed, scaled to have the leading coefficient of p in variable 0. If there is
// no such factor, it fails.
func (f *field) liftedImages(p Poly, anchor []integer, seed Poly) oracle {
	degree, order := p.Degree(0), 0
	for _, t := range p.terms {
		order = max(order, t.mono.totalDegree()-t.mono.degree(0))
	}
	return func(base, step []uint64) func() dense {
		from, to := ones(len(base)), slices.Clone(base)
		for i := 1; i < len(from); i++ {
			from[i] = f.residue(anchor[i])
		}
		start := f.image(seed, from)
		return func() dense {
			for i := range to {
				to[i] = f.mul(to[i], step[i])
			}
			line := f.alongLine(p, from, to, degree, order)
			if line[0].degree() < degree {
				return nil
			}
			return f.liftFactor(line, f.withLead(start, 1))
		}
	}
}

// alongLine restricts p to the points from + t·(to - from), and returns the
// coefficients of t⁰ to t^order, which have the given degree in variable 0.
func (f *field) alongLine(p Poly, from, to []uint64, degree, order int) []dense {
	fit, point := newNewton(degree+1), make([]uint64, len(from))
	for t := range uint64(order + 1) {
		for i := range point {
			point[i] = f.add(from[i], f.mul(t, f.sub(to[i], from[i])))
		}
		fit.add(f, t, f.image(p, point))
	}
	line := make([]dense, order+1)
	for k := range line {
		line[k] = make(dense, degree+1)
		for e, a := range fit.polys {
			line[k][e] = a.coef(k)
		}
		line[k] = line[k].trim()
	}
	return line
}

// liftFactor extends a monic factor of line[0] to a factor g(t) of
// F(t) = Σ line[k]·tᵏ in power series. If it comes from a polynomial factor,
// then g times the leading coefficient of F is a polynomial no longer in t
// than F. liftFactor returns its value at t = 1, or nil if that fails to
// divide F(1).
func (f *field) liftFactor(line []dense, start dense) dense {
	g, h := []dense{start}, []dense{f.quo(line[0], start)}
	inverse, ok := f.invMod(h[0], start)
	if !ok {
		return nil
	}
	for k := 1; k < len(line); k++ {
		// Solve g[k]·h[0] + h[k]·g[0] = gap.
		gap := line[k]
		for i := 1; i < k; i++ {
			gap = f.minus(gap, f.product(g[i], h[k-i]))
		}
		g = append(g, f.mulMod(gap, inverse, start))
		h = append(h, f.quo(f.minus(gap, f.product(g[k], h[0])), start))
	}
	var factor, whole dense
	var lead uint64
	for k, a := range line {
		whole, lead = f.combine(whole, 1, a), f.add(lead, a.coef(line[0].degree()))
		factor = f.combine(factor, lead, g[len(g)-1-k])
	}
	if len(factor) != len(start) || len(f.rem(whole, factor)) > 0 {
		return nil
	}
	return factor
}
