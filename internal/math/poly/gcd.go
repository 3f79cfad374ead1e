package poly

import (
	"slices"

	"example.com/ecogen/internal/math/work"
)

// GCD returns the greatest common divisor of p and q, with coprime integer
// coefficients and a positive leading one. It is 0 only if both are.
func GCD(w *work.Meter, p, q Poly) Poly {
	switch {
	case p.IsZero():
		return q.PrimitivePart()
	case q.IsZero():
		return p.PrimitivePart()
	case p.IsConstant() || q.IsConstant():
		return unit
	}
	w.Spend(2 * (p.weight() + q.weight()))
	m, p := p.splitMonomial()
	n, q := q.splitMonomial()
	return gcdReduced(w, p.PrimitivePart(), q.PrimitivePart()).Mul(w, single(one, appendGCD(nil, m, n)))
}

// gcdReduced is GCD for primitive operands that no variable divides. Modular
// images bound the degree of the answer in each variable, which nearly always
// settles the question or reduces it to smaller ones.
func gcdReduced(w *work.Meter, p, q Poly) Poly {
	if p.IsConstant() || q.IsConstant() {
		return unit
	}
	if p.Equal(q) {
		return p
	}
	f, dp, dq := newField(w), p.degrees(), q.degrees()
	bound := f.gcdDegrees(p, q, dp, dq)
	switch {
	case len(bound) == 0:
		return unit
	case slices.Equal(bound, dq) && q.Divides(w, p):
		return q
	case slices.Equal(bound, dp) && p.Divides(w, q):
		return p
	case len(bound) < max(len(dp), len(dq)):
		return gcdOfAll(w, append(p.partsIn(w, bound), q.partsIn(w, bound)...))
	}
	// Now p, q and bound have the same variables. Where the bound reaches the
	// degree of an operand, its cofactor is probably its content.
	for i, x := range bound {
		if x == dp[i] || x == dq[i] {
			a, b := p, q
			if x != dp[i] {
				a, b = q, p
			}
			content, part := a.splitIn(w, x.variable())
			if rest, ok := b.Quo(w, part); ok {
				return part.Mul(w, GCD(w, content, rest))
			}
		}
	}
	main := simplestLead(w, p, dp)
	cp, p := p.splitIn(w, main)
	cq, q := q.splitIn(w, main)
	if !cp.IsConstant() || !cq.IsConstant() {
		return GCD(w, cp, cq).Mul(w, gcdReduced(w, p, q))
	}
	n := newNumbering(p, main)
	return n.undo(f.sparseGCD(n.apply(p), n.apply(q), bound.degree(main), n.degrees)).PrimitivePart()
}

// gcdDegrees bounds the degree of the GCD in each variable. An image that
// keeps the degree of p also keeps the degree of every divisor of p, so the
// GCD of the images is at least as long as the true one.
func (f *field) gcdDegrees(p, q Poly, dp, dq monomial) monomial {
	shared := appendGCD(nil, dp, dq)
	if len(shared) == 0 {
		return nil
	}
	all := appendProduct(nil, dp, dq)
	point := f.randoms(len(all))
	as, bs := f.axisImages(p, dp, all, point), f.axisImages(q, dq, all, point)
	bound := shared[:0]
	for _, x := range shared {
		a, b := as[dp.place(x)], bs[dq.place(x)]
		if a.lead() == 0 {
			a, b = b, a
		}
		if a.lead() == 0 {
			bound = append(bound, x)
		} else if d := f.gcd(a, b.trim()).degree(); d > 0 {
			bound = append(bound, newPower(x.variable(), min(d, x.exp())))
		}
	}
	return bound
}

// axisImages returns an untrimmed univariate image of p for each of its
// variables, listed in degrees, all from one evaluation of the terms. In the
// image for v, the other variables are fixed at the point, indexed like all,
// and v is scaled by its coordinate.
func (f *field) axisImages(p Poly, degrees, all monomial, point []uint64) []dense {
	room := degrees.totalDegree() + len(degrees)
	f.charge(3*p.size() + room)
	images, coordinates, store := make([]dense, len(degrees)), make([]uint64, len(degrees)), make(dense, room)
	for i, x := range degrees {
		images[i], store = store[:x.exp()+1], store[x.exp()+1:]
		coordinates[i] = point[all.place(x)]
	}
	var total uint64
	var places []int
	for _, t := range p.terms {
		value := f.residue(t.coef)
		places = places[:0]
		for _, x := range t.mono {
			i := degrees.place(x)
			value, places = f.mul(value, f.pow(coordinates[i], x.exp())), append(places, i)
		}
		total = f.add(total, value)
		for k, x := range t.mono {
			a := images[places[k]]
			a[0], a[x.exp()] = f.sub(a[0], value), f.add(a[x.exp()], value)
		}
	}
	for _, a := range images {
		a[0] = f.add(a[0], total)
	}
	return images
}

// partsIn returns the coefficients of the numerator of p as a polynomial in
// the variables that kept lacks.
func (p Poly) partsIn(w *work.Meter, kept monomial) []Poly {
	w.Spend(6 * p.weight())
	type entry struct {
		outer monomial
		inner term
	}
	entries, in, out := make([]entry, len(p.terms)), make(arena, 0, p.size()), make(arena, 0, p.size())
	for i, t := range p.terms {
		for _, x := range t.mono {
			if j := kept.place(x); j < len(kept) && kept[j].rank() == x.rank() {
				in = append(in, x)
			} else {
				out = append(out, x)
			}
		}
		t.mono, in = cut(in)
		entries[i].inner = t
		entries[i].outer, out = cut(out)
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if c := a.outer.cmp(b.outer); c != 0 {
			return c
		}
		return b.inner.mono.cmp(a.inner.mono)
	})
	var parts []Poly
	terms, start := make([]term, len(entries)), 0
	for i, e := range entries {
		terms[i] = e.inner
		if i+1 == len(entries) || !slices.Equal(e.outer, entries[i+1].outer) {
			parts, start = append(parts, Poly{terms: terms[start : i+1]}), i+1
		}
	}
	return parts
}

// gcdOfAll returns the GCD of a list that is not all zero, and reorders it.
func gcdOfAll(w *work.Meter, ps []Poly) Poly {
	ps = slices.DeleteFunc(ps, Poly.IsZero)
	slices.SortStableFunc(ps, func(a, b Poly) int { return a.Len() - b.Len() })
	g := ps[0].PrimitivePart()
	for _, p := range ps[1:] {
		if g.IsConstant() {
			break
		}
		if !g.Divides(w, p) {
			g = GCD(w, g, p)
		}
	}
	return g
}

// splitIn returns the GCD of the coefficients of p ≠ 0 in v, and p divided by it.
func (p Poly) splitIn(w *work.Meter, v Var) (content, part Poly) {
	content = gcdOfAll(w, p.meteredCoefficients(w, v))
	if content.IsConstant() {
		return content, p
	}
	return content, p.div(w, content)
}

// simplestLead returns the variable with the shortest leading coefficient,
// and among those the one of highest degree, which is dearest to interpolate.
func simplestLead(w *work.Meter, p Poly, degrees monomial) Var {
	w.Spend(2 * p.weight())
	lengths := make([]int, len(degrees))
	for _, t := range p.terms {
		for _, x := range t.mono {
			if i := degrees.place(x); degrees[i] == x {
				lengths[i]++
			}
		}
	}
	best := 0
	for i, n := range lengths {
		if n < lengths[best] || n == lengths[best] && degrees[i].exp() > degrees[best].exp() {
			best = i
		}
	}
	return degrees[best].variable()
}

// sparseGCD returns the GCD g of p and q, which have no content in variable 0.
// The degree of g in that variable is at most bound; degrees are those of p.
//
// Images of g are known only up to scale. The leading coefficient of g divides
// γ, the GCD of those of p and q, so γ times the monic images are images of a
// polynomial, whose primitive part is g. A common divisor that reaches the
// bound is proved to be the greatest.
func (f *field) sparseGCD(p, q Poly, bound int, degrees []int) Poly {
	cp, lp := p.Leading(0).splitContent()
	cq, lq := q.Leading(0).splitContent()
	gamma := GCD(f.w, lp, lq).scale(cp.gcd(cq), one)
	images := func(base, step []uint64) func() dense {
		nextP, nextQ, nextGamma := f.progression(p, base, step), f.progression(q, base, step), f.progression(gamma, base, step)
		return func() dense {
			a, b, scale := nextP(), nextQ(), nextGamma()
			if a.degree() < degrees[0] {
				return nil
			}
			g := f.gcd(a, b)
			if bound = min(bound, g.degree()); g.degree() > bound {
				return nil
			}
			return f.withLead(g, scale[0])
		}
	}
	for ; bound > 0; f.nextPrime() {
		if h, ok := f.interpolate(images, degrees); ok && h.Degree(0) == bound {
			if _, g := h.PrimitivePart().splitIn(f.w, 0); g.Divides(f.w, p) && g.Divides(f.w, q) {
				return g
			}
		}
	}
	return unit
}
