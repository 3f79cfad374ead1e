package closedform

import (
	"slices"

	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/tidy"
)

// Shorten simplifies g by the equations of the face, as authors do when they
// write -r*x/K for a diagonal entry. The result equals g at every equilibrium
// of f at which g is defined.
//
// Each equation is solved in turn for each parameter or state in which it is
// linear, and the substitution that helps most is kept, until none helps.
func (f *Face) Shorten(w *work.Meter, t *tidy.Tidier, g poly.Frac) poly.Frac {
	const finalists = 3
	length := func(g poly.Frac) int { return f.favoured(g, tidy.Cost(t.Metered(w).Expr(g))) }
	for !g.IsZero() && g.Num().Len() <= maxTerms {
		var candidates []poly.Frac
		for _, r := range f.rewrites(w) {
			if degree := g.Num().Degree(r.variable); degree == 0 || degree > 2 {
				continue
			}
			h, ok := g.Substitute(w, r.variable, r.value)
			if ok && 3*f.weight(h) < 4*f.weight(g) && f.definedWith(h, g) && !slices.ContainsFunc(candidates, h.Equal) {
				candidates = append(candidates, h)
			}
		}
		slices.SortStableFunc(candidates, func(a, b poly.Frac) int { return f.weight(a) - f.weight(b) })
		best := g
		for _, h := range candidates[:min(len(candidates), finalists)] {
			if h.IsZero() || length(h) < length(best) {
				best = h
			}
		}
		if best.Equal(g) {
			break
		}
		g = best
	}
	return g
}

// A rewrite is an equation solved for a variable, with a divisor that is
// never zero.
type rewrite struct {
	variable poly.Var
	value    poly.Frac
}

func (f *Face) rewrites(w *work.Meter) []rewrite {
	if f.rules == nil {
		rules := []rewrite{}
		for _, equation := range f.Equations {
			p := equation.Num()
			for _, v := range p.Vars() {
				if c := p.Coefficients(v); len(c) == 2 && f.facts.plain.Sign(c[1]) != 0 {
					rules = append(rules, rewrite{v, poly.NewFrac(w, c[0].Neg(), c[1])})
				}
			}
		}
		f.rules = rules
	}
	return f.rules
}

// definedWith reports whether h has no divisor that may vanish but those of g.
func (f *Face) definedWith(h, g poly.Frac) bool {
	return !slices.ContainsFunc(h.DenFactors(), func(d poly.Factor) bool {
		return f.facts.sign(d.Poly) == 0 &&
			!slices.ContainsFunc(g.DenFactors(), func(e poly.Factor) bool { return e.Poly.Equal(d.Poly) })
	})
}

// weight is a quick guess at the length of g.
func (f *Face) weight(g poly.Frac) int {
	if g.IsZero() {
		return 0
	}
	weight := 2*len(g.Vars()) + g.Num().Len()
	for _, d := range g.DenFactors() {
		weight += d.Poly.Len() - 1
	}
	return f.favoured(g, weight)
}

// favoured discounts a length of g by a third if g plainly has one sign.
func (f *Face) favoured(g poly.Frac, length int) int {
	if g.IsZero() || f.facts.plain.Sign(g.Num()) != 0 {
		return 2 * length
	}
	return 3 * length
}
