package solve

import (
	"slices"

	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// univariate finds the equation of least degree among those with one unknown.
func (b branch) univariate() (best int, v poly.Var, ok bool) {
	for i, e := range b.zero {
		if vars := unknowns(b.at, e.Poly); len(vars) == 1 && (!ok || e.Degree(vars[0]) < b.zero[best].Degree(v)) {
			best, v, ok = i, vars[0], true
		}
	}
	return best, v, ok
}

// assign goes on from each real root of equation i, whose only unknown is v.
func (s solver) assign(b branch, i int, v poly.Var) {
	e := b.zero[i]
	b = b.without(i)
	parts := []poly.Poly{e.Poly}
	// Over the rationals, irreducible factors have no root in common, and they
	// make every later question about a root cheaper.
	if len(e.Vars()) == 1 && e.Degree(v) > 1 {
		common := e.Poly
		b.zero = slices.DeleteFunc(b.zero, func(d equation) bool {
			alone := d.Has(v) && len(d.Vars()) == 1
			if alone {
				common = poly.GCD(s.w, common, d.Poly)
			}
			return alone
		})
		if !e.irreducible || !common.Equal(e.Poly) {
			parts = coprimeParts(s.w, common)
		}
		parts = slices.DeleteFunc(parts, func(p poly.Poly) bool { return b.neverZero(s.w, p) })
	}
	for _, p := range parts {
		roots, ok := b.at.Extend(s.w, v, p)
		if !ok {
			s.solve(b)
		}
		for _, root := range roots {
			if !b.admits(s.w, root, v) {
				continue
			}
			next := b
			next.at, next.fixed, next.free = root, with(b.fixed, Link{v, p}), except(b.free, v)
			if _, rational := root.Rat(v); rational {
				next.rewrite(v, func(q poly.Poly) poly.Poly { return root.Partial(s.w, q) })
			}
			s.solve(next)
		}
	}
}

// maxFactorDegree is the degree past which factoring costs more than it saves.
const maxFactorDegree = 64

// coprimeParts splits a polynomial in one variable into square-free parts with no
// common root, which are irreducible unless their degree is high.
func coprimeParts(w *work.Meter, p poly.Poly) (parts []poly.Poly) {
	if p.TotalDegree() <= maxFactorDegree {
		return factors(w, p)
	}
	_, powers := p.SquareFree(w)
	for _, f := range powers {
		if f.Poly.TotalDegree() <= maxFactorDegree {
			parts = append(parts, factors(w, f.Poly)...)
		} else {
			parts = append(parts, f.Poly)
		}
	}
	return parts
}

// eliminate takes a step towards removing a variable from all equations but one.
func (s solver) eliminate(b branch) {
	i, v := b.pivot(s.w)
	p := b.zero[i].Poly
	b = b.without(i)

	if lead := p.Leading(v); !lead.IsConstant() {
		degenerate := b.require(tail(s.w, p, v))
		rest, ok := s.split(degenerate, factors(s.w, lead))
		if !ok {
			return
		}
		b.conditions, b.nonZero = rest.conditions, rest.nonZero
	}

	other := b.lowest(v)
	switch {
	case p.Degree(v) == 1:
		coefs := p.Coefficients(v)
		num, den := coefs[0].Neg(), coefs[1]
		b.forget(func(q poly.Poly) bool { return q.Has(v) && q.Len() > maxKnownTerms })
		b.rewrite(v, func(q poly.Poly) poly.Poly { return q.SubstituteFraction(s.w, v, num, den) })
	case other < 0:
		b.forget(func(q poly.Poly) bool { return q.Has(v) })
	default:
		s.commonRoots(b.without(other), p, b.zero[other].Poly, v)
		return
	}
	b.chain, b.free, b.focused = with(b.chain, Link{v, p}), except(b.free, v), false
	s.solve(b)
}

// maxKnownTerms is the size past which knowing that a polynomial is not zero is
// not worth a substitution.
const maxKnownTerms = 40

func (b *branch) forget(drop func(poly.Poly) bool) {
	b.nonZero = slices.DeleteFunc(slices.Clone(b.nonZero), drop)
}

// lowest returns the equation of least positive degree in v, or -1.
func (b branch) lowest(v poly.Var) int {
	best := -1
	for i, e := range b.zero {
		if e.Has(v) && (best < 0 || e.Degree(v) < b.zero[best].Degree(v)) {
			best = i
		}
	}
	return best
}

// commonRoots imposes p = q = 0 on b, where the degree of p in v is no higher
// than that of q, and its leading coefficient is not zero. The greatest common
// divisor of the two is the first subresultant whose leading coefficient does
// not vanish, or else p, and each is a case.
func (s solver) commonRoots(b branch, p, q poly.Poly, v poly.Var) {
	b.focus, b.focused = v, true
	b.zero = slices.Clone(b.zero)
	for i, e := range b.zero {
		if e.Degree(v) >= p.Degree(v) {
			r, _ := e.PseudoRemainder(s.w, p, v)
			b.zero[i] = equation{Poly: r}
		}
	}
	for _, divisor := range subresultants(s.w, q, p, v) {
		lead := divisor.Leading(v)
		if divisor.Has(v) {
			if next, ok := b.exclude(s.w, lead); ok {
				s.solve(next.require(divisor))
			}
		}
		b = b.require(lead)
		if !b.simplify(s.w) {
			return
		}
	}
	s.solve(b.require(p))
}

// subresultants returns, by rising degree in v, the subresultants of p and q
// that have their full degree and a lower one than both. Their leading
// coefficients are the principal coefficients that are not identically zero.
func subresultants(w *work.Meter, p, q poly.Poly, v poly.Var) []poly.Poly {
	sequence := poly.Subresultants(w, p, q, v)
	var regular []poly.Poly
	principal := sequence[1].Leading(v).Pow(w, sequence[0].Degree(v)-sequence[1].Degree(v))
	for i := 2; i < len(sequence); i++ {
		r := sequence[i]
		// After a gap in the degrees, the regular subresultant is a multiple of the remainder.
		if gap := sequence[i-1].Degree(v) - r.Degree(v) - 1; gap > 0 {
			r, _ = r.Mul(w, r.Leading(v).Pow(w, gap)).Quo(w, principal.Pow(w, gap))
		}
		regular, principal = append(regular, r), r.Leading(v)
	}
	slices.Reverse(regular)
	return regular
}

// pivot chooses an equation and a variable in which no other has a lower degree.
// It prefers a low degree, then little growth in the other equations, then a
// leading coefficient that cannot vanish.
func (b branch) pivot(w *work.Meter) (best int, v poly.Var) {
	candidates := b.free
	if b.focused && b.lowest(b.focus) >= 0 {
		candidates = []poly.Var{b.focus}
	}
	totals := make([]int, len(b.zero))
	for i, e := range b.zero {
		totals[i] = e.TotalDegree()
		w.Spend(int64(e.Len() * len(candidates)))
	}
	var least []int
	for _, u := range candidates {
		for i, e := range b.zero {
			degree := e.Degree(u)
			if degree == 0 || least != nil && degree > least[0] {
				continue
			}
			growth := 0
			for j, d := range b.zero {
				if n := d.Degree(u); j != i && n > 0 {
					// The resultant of two dense polynomials has this degree.
					growth += totals[i]*n + totals[j]*degree - n*degree - totals[j]
				}
			}
			lead := e.Leading(u)
			risk := lead.TotalDegree()
			if risk > 0 && (b.signs.definite(lead) || slices.ContainsFunc(b.nonZero, lead.PrimitivePart().Equal)) {
				risk = 0
			}
			if cost := []int{degree, growth + risk, risk, e.Len()}; least == nil || slices.Compare(cost, least) < 0 {
				best, v, least = i, u, cost
			}
		}
	}
	return best, v
}
