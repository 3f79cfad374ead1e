package prove

import (
	"slices"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A Census tells how many solutions a formula has in some unknowns, as the
// other variables vary.
type Census struct {
	// Solutions holds conditions that are free of the unknowns. There are at
	// least as many solutions as conditions that hold, and no more if Exact.
	Solutions []*logic.Formula
	Exact     bool
	// Roots defines the square roots that the conditions use. It can be
	// satisfied whatever the other variables are.
	Roots *logic.Formula
}

// CountAlong eliminates the unknowns from f. Linear and quadratic equations are
// solved; where one of higher degree is left, a change of sign shows a root.
//
// Unless last is -1, it does without the quadratic formula: it reduces f to an
// equation in that unknown and looks for a change of sign. That says less, but
// often in far simpler terms.
func CountAlong(w *work.Meter, f *logic.Formula, unknowns []poly.Var, fresh func() poly.Var, last poly.Var) Census {
	c := &counter{newProver(w, Problem{Fresh: fresh}), unknowns, last, Census{Exact: true, Roots: logic.True}}
	c.explore(&goal{open: []*logic.Formula{f}}, c.visit)
	return c.Census
}

type counter struct {
	*prover
	unknowns []poly.Var
	last     poly.Var // the unknown to keep until the end, or -1
	Census
}

func (c *counter) isUnknown(v poly.Var) bool { return slices.Contains(c.unknowns, v) }

func (c *counter) unknownsIn(vars []poly.Var) []poly.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v poly.Var) bool { return !c.isUnknown(v) })
}

// visit takes one step towards a triangular system. Its cases are disjoint.
func (c *counter) visit(g *goal) *move {
	if m := c.dropZeros(g, c.isUnknown); m != nil {
		return m
	}
	if i := slices.IndexFunc(g.open, func(f *logic.Formula) bool {
		return (isProductEquation(f) || f.Op == logic.OpOr) && len(c.unknownsIn(f.Vars())) > 0
	}); i >= 0 {
		return c.splitAt(g, i, true)
	}
	pivots := slices.DeleteFunc(c.equationPivots(g), func(p pivot) bool { return !c.isUnknown(p.v) })
	for i := range pivots {
		if pivots[i].v == c.last {
			pivots[i].cost += 10 * newCase
		}
	}
	alone := slices.DeleteFunc(slices.Clone(pivots), func(p pivot) bool { return len(c.unknownsIn(p.vars)) > 1 })
	if best := cheapest(alone); best != nil {
		return c.solveFor(g, best)
	}
	for _, f := range g.facts {
		if vars := c.unknownsIn(f.vars); c.last < 0 && f.signs == logic.Zero && len(vars) == 1 && f.Poly.Degree(vars[0]) == 2 {
			cases, definition := c.quadraticCases(g, f, vars[0], poly.Variable(c.Fresh()))
			c.Roots = logic.And(c.Roots, definition)
			return &move{cases: cases}
		}
	}
	if best := cheapest(pivots); best != nil {
		return c.solveFor(g, best)
	}

	left := slices.Clone(c.unknowns)
	for s := g.trail; s != nil; s = s.before {
		left = slices.DeleteFunc(left, func(v poly.Var) bool { return v == s.v })
	}
	if len(left) == 0 {
		c.Solutions = append(c.Solutions, g.formula())
		return nil
	}
	c.Exact = false
	equation := slices.IndexFunc(g.facts, func(f fact) bool { return f.signs == logic.Zero && f.Poly.Has(left[0]) })
	if len(left) > 1 || equation < 0 { // perhaps a family: try its simplest member
		return &move{cases: []*goal{c.substitute(g, left[0], poly.Int(1), poly.Int(1))}}
	}
	c.Solutions = append(c.Solutions, c.signChange(g, g.facts[equation], left[0]))
	return nil
}

// An end is the point num/den of the projective line, with den ≥ 0.
type end struct{ num, den poly.Poly }

// signChange returns a condition under which g has a solution in v: on some
// interval all the rest of g holds, and the equation changes sign across it.
// The candidate ends are the zeros of the linear polynomials in g.
func (c *counter) signChange(g *goal, equation fact, v poly.Var) *logic.Formula {
	rest := g.without(equation).formula()
	ends := []end{{poly.Int(1), poly.Poly{}}, {poly.Poly{}, poly.Int(1)}, {poly.Int(-1), poly.Poly{}}}
	for _, q := range rest.Polys() {
		if q.Degree(v) == 1 && q.Len() > 1 {
			k := q.Coefficients(v)
			ends = append(ends, end{k[0].Neg(), k[1]}, end{k[0], k[1].Neg()})
		}
	}
	ends = slices.DeleteFunc(ends, func(e end) bool { return c.possible(g, e.den) == logic.Negative })
	background := (&goal{vars: g.vars}).with()
	delete(background.vars, v)
	var options []*logic.Formula
	for i, lo := range ends {
		for _, hi := range ends[:i] {
			if lo.den.IsZero() && hi.den.IsZero() {
				continue
			}
			// As v runs over the positive numbers, num/den runs from one end to the other.
			t := poly.Variable(v)
			num, den := lo.num.Add(hi.num.Mul(c.w, t)), lo.den.Add(hi.den.Mul(c.w, t))
			image := equation.Poly.SubstituteFraction(c.w, v, num, den).Coefficients(v)
			options = append(options, c.simplify(background, logic.And(
				logic.Atom(lo.den, logic.NonNegative), logic.Atom(hi.den, logic.NonNegative),
				logic.Atom(lo.den.Add(hi.den), logic.Positive),
				logic.Product(logic.Negative, poly.Factor{Poly: lowest(image), Exp: 1}, poly.Factor{Poly: image[len(image)-1], Exp: 1}),
				everywhere(replace(c.w, rest, v, num, den), v))))
		}
	}
	return logic.And(background.formula(), logic.Or(options...))
}

// lowest returns the first coefficient that is not the zero polynomial.
func lowest(coefficients []poly.Poly) poly.Poly {
	return coefficients[max(0, slices.IndexFunc(coefficients, func(c poly.Poly) bool { return !c.IsZero() }))]
}

// everywhere returns a condition under which f holds for all v > 0: that in
// each factor the coefficients share a sign.
func everywhere(f *logic.Formula, v poly.Var) *logic.Formula {
	return f.Map(func(atom *logic.Formula) *logic.Formula {
		var conditions []*logic.Formula
		var powers []poly.Factor
		for _, factor := range atom.Factors {
			coefficients := factor.Poly.Coefficients(v)
			powers = append(powers, factor.With(poly.Sum(coefficients...)))
			if len(coefficients) == 1 {
				continue
			}
			var up, down []*logic.Formula
			for _, k := range coefficients {
				up, down = append(up, logic.Atom(k, logic.NonNegative)), append(down, logic.Atom(k, logic.NonPositive))
			}
			conditions = append(conditions, logic.Or(logic.And(up...), logic.And(down...)))
		}
		return logic.And(append(conditions, logic.Product(atom.Signs, powers...))...)
	})
}
