package poly

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/work"
)

// A Factor is a polynomial raised to a positive exponent.
type Factor struct {
	Poly Poly
	Exp  int
}

// Past these limits, a search for factors leaves a polynomial whole.
const (
	maxSplitDegree = 200        // in the variable of least degree
	maxSplitWork   = 30_000_000 // for one search
)

// SquareFree writes p as a constant times powers of primitive, square-free and
// pairwise coprime polynomials, in [Compare] order. Several may share an
// exponent; variables that divide p stand alone. The constant of 0 is 0.
func (p Poly) SquareFree(w *work.Meter) (*big.Rat, []Factor) {
	c, factors, rest := p.obviousFactors(w)
	for !rest.IsConstant() {
		v := lowestDegree(rest).variable()
		var part Poly
		rest, part = rest.splitIn(w, v)
		factors = append(factors, yun(w, part, v)...)
	}
	return c, gather(factors)
}

// Factor writes p as a constant times powers of distinct primitive polynomials
// that are irreducible over the rationals, in [Compare] order. The constant of
// 0 is 0.
//
// The product is always exact, and the factors square-free and coprime. But a
// factor stays whole, and may be reducible, if its degree exceeds 200 in every
// variable or if one attempt to split it takes 30 million units of work.
func (p Poly) Factor(w *work.Meter) (*big.Rat, []Factor) {
	c, factors, _ := p.factor(w)
	return c, factors
}

// factor is Factor, and also reports whether a factor may be reducible.
func (p Poly) factor(w *work.Meter) (c *big.Rat, factors []Factor, coarse bool) {
	c, factors, rest := p.obviousFactors(w)
	s := splitter{w: w, factors: factors}
	s.split(rest, 1)
	return c, gather(s.factors), s.coarse
}

// obviousFactors takes out the constant and the variables that divide p.
func (p Poly) obviousFactors(w *work.Meter) (c *big.Rat, factors []Factor, rest Poly) {
	w.Spend(4 + 2*p.weight())
	c, rest = p.Primitive()
	m, rest := rest.splitMonomial()
	for _, x := range m {
		factors = append(factors, Factor{Variable(x.variable()), x.exp()})
	}
	return c, factors, rest
}

// gather sorts factors in place, adds the exponents of equal ones, and drops
// those whose exponent is then zero.
func gather(factors []Factor) []Factor {
	slices.SortFunc(factors, func(a, b Factor) int { return Compare(a.Poly, b.Poly) })
	out := factors[:0]
	for _, f := range factors {
		if last := len(out) - 1; last >= 0 && out[last].Poly.Equal(f.Poly) {
			out[last].Exp += f.Exp
		} else {
			out = append(out, f)
		}
	}
	return slices.DeleteFunc(out, func(f Factor) bool { return f.Exp == 0 })
}

// lowestDegree returns the variable of least degree in p, with that degree.
func lowestDegree(p Poly) power {
	return slices.MinFunc(p.degrees(), func(x, y power) int { return cmp.Compare(x.exp(), y.exp()) })
}

// yun is Yun's square-free decomposition of a primitive p with no content in v.
func yun(w *work.Meter, p Poly, v Var) []Factor {
	if p.Degree(v) == 1 {
		return []Factor{{p, 1}}
	}
	d := p.Derivative(v)
	g := GCD(w, p, d)
	if g.IsConstant() {
		return []Factor{{p, 1}}
	}
	var factors []Factor
	for exp := 1; ; exp++ {
		if p, d = p.div(w, g), d.div(w, g); p.IsConstant() {
			return factors
		}
		d = d.Sub(p.Derivative(v))
		if g = GCD(w, p, d); !g.IsConstant() {
			factors = append(factors, Factor{g, exp})
		}
	}
}

// A splitter collects irreducible factors. All its polynomials are primitive,
// and no variable divides them.
type splitter struct {
	w       *work.Meter
	factors []Factor
	coarse  bool // a factor was left whole
}

// split records the factors of p^exp.
func (s *splitter) split(p Poly, exp int) {
	for !p.IsConstant() {
		v := lowestDegree(p).variable()
		var part Poly
		p, part = p.splitIn(s.w, v)
		for _, f := range yun(s.w, part, v) {
			s.splitSquareFree(f.Poly, v, exp*f.Exp)
		}
	}
}

// splitSquareFree is split for a square-free p with no content in v.
func (s *splitter) splitSquareFree(p Poly, v Var, exp int) {
	degree := p.Degree(v)
	if degree == 1 {
		s.factors = append(s.factors, Factor{p, exp})
		return
	}
	if degree == 2 {
		for _, q := range splitQuadratic(s.w, p, v) {
			s.factors = append(s.factors, Factor{q, exp})
		}
		return
	}
	// Most factors lack some variable, and so are part of a content.
	for _, u := range p.Vars() {
		if content, part := p.splitIn(s.w, u); !content.IsConstant() {
			s.split(content, exp)
			s.split(part, exp)
			return
		}
	}
	if x := lowestDegree(p); x.exp() < degree {
		s.splitSquareFree(p, x.variable(), exp)
		return
	}
	// Factors are interpolated times part of the leading coefficient, so a
	// short one is worth a somewhat higher degree.
	if u := simplestLead(s.w, p, p.degrees()); p.Degree(u) <= min(4*degree, maxSplitDegree) {
		v = u
	}
	var found []Poly
	rest := p
	if degree > maxSplitDegree || !s.w.Try(maxSplitWork, func(w *work.Meter) { found, rest = searchFactors(w, p, v) }) {
		found, rest, s.coarse = []Poly{p}, unit, true
	}
	for _, q := range found {
		s.factors = append(s.factors, Factor{q, exp})
	}
	s.split(rest, exp)
}

// splitQuadratic factors p = av² + bv + c, which is square-free and has no
// content in v. It splits when its discriminant is a square d², and then
// 4ap = (2av + b - d)(2av + b + d).
func splitQuadratic(w *work.Meter, p Poly, v Var) []Poly {
	// A value that is not a square spares the expansion of the discriminant.
	sample := p.Partial(w, func(u Var) *big.Rat {
		if u == v {
			return nil
		}
		return big.NewRat(int64(u)*7%11+2, 1)
	})
	if _, ok := Discriminant(w, sample, v).Sqrt(w); !ok {
		return []Poly{p}
	}
	d, ok := Discriminant(w, p, v).Sqrt(w)
	if !ok {
		return []Poly{p}
	}
	_, q := p.Derivative(v).Add(d).PrimitivePart().splitIn(w, v)
	return []Poly{q, p.div(w, q)}
}
