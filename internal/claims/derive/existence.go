package derive

import (
	"maps"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/tidy"
)

// existence says which parameters admit the equilibrium.
func (x *writer) existence() {
	var e closedform.Existence
	if !x.w.Try(5*closedBudget, func(w *work.Meter) { e = x.kind.Existence(w) }) ||
		slices.ContainsFunc(slices.Concat(e.Positive, e.Nonzero), func(g poly.Frac) bool { return g.Num().Len() > maxTerms }) {
		x.say("It exists where these formulas give an admissible state.")
		return
	}
	var conditions []*syntax.Node
	for _, g := range e.Positive {
		conditions = append(conditions, x.positive(g))
	}
	for _, g := range e.Nonzero {
		conditions = append(conditions, balanced(x.tidy.Expr(g), "!="))
	}
	exact := e.Sufficient && !slices.ContainsFunc(e.Provisos, func(p poly.Poly) bool { return x.kind.HasStates(poly.FracOf(p)) })
	exists := syntax.New(syntax.Exists, x.Equilibrium)
	state := func(formula *syntax.Node) {
		x.claim(x.Section, x.Equilibrium+" exists", "", provided(formula, x.nonzero(e.Provisos)))
	}
	switch {
	case exact && e.Solvable && len(conditions) == 0:
		x.say("It always exists.")
		state(exists)
	case exact && e.Solvable:
		x.say("It exists if and only if", conditions...)
		state(syntax.New(syntax.Iff, "", exists, join(syntax.And, conditions...)))
	case len(conditions) == 0 && e.Sufficient:
		x.say("Each admissible root gives an equilibrium.")
	case len(conditions) == 0:
		return
	default:
		text := "It needs"
		if e.Sufficient && len(x.kind.Free) > 0 {
			text = "The members of the family are those with"
		} else if e.Sufficient {
			text = "An admissible root gives an equilibrium if and only if"
		}
		x.say(text, conditions...)
		x.assert("is admissible", join(syntax.And, conditions...), e.Provisos)
	}
	if cases := x.rootCases(e); exact && !e.Solvable && cases != nil {
		state(syntax.New(syntax.Iff, "", exists, cases))
	}
	x.caveat(x.nonzero(e.Provisos))
}

// rootCases returns the conditions of existence in parameters alone, for a
// kind whose nonlinear steps are quadratics in positive states, or else nil.
// A root that is not real fails its inequality, as it should.
func (x *writer) rootCases(e closedform.Existence) *syntax.Node {
	if x.kind.Shape != closedform.Radical || len(x.kind.Free) > 0 || len(x.roots) > 2 {
		return nil
	}
	choices := []map[*expr.Expr]*expr.Expr{{}}
	var positive []*expr.Expr
	for _, step := range x.kind.Steps {
		if step.Poly.Degree(step.State) == 1 {
			continue
		}
		if !x.kind.IsPresent(step.State) {
			return nil
		}
		state := x.ring.Expr(step.State)
		var longer []map[*expr.Expr]*expr.Expr
		for _, choice := range choices {
			for _, root := range x.roots[step.State] {
				next := maps.Clone(choice)
				next[state] = expr.Substitution(choice)(root)
				longer = append(longer, next)
			}
		}
		choices, positive = longer, append(positive, state)
	}
	for _, g := range e.Positive {
		positive = append(positive, x.scaled(g)...)
	}
	var cases []*syntax.Node
	cost := 0
	for _, choice := range choices {
		var conditions []*syntax.Node
		add := func(e *expr.Expr, operator string) {
			e = expr.Substitution(choice)(e)
			cost += tidy.Cost(e)
			conditions = append(conditions, syntax.Comparison(e.Syntax(), operator, zero))
		}
		for _, e := range positive {
			add(e, ">")
		}
		for _, g := range e.Nonzero {
			add(x.tidy.Expr(g), "!=")
		}
		cases = append(cases, join(syntax.And, conditions...))
	}
	if cost > 2*fullLine {
		return nil
	}
	return join(syntax.Or, cases...)
}

// positive returns a short way to say g > 0. If the user has a name for the
// threshold, that is R0 > 1 rather than beta > gamma + mu.
func (x *writer) positive(g poly.Frac) *syntax.Node {
	if len(g.DenFactors()) == 0 {
		if larger, smaller := x.tidy.Threshold(g.Num()); larger != nil {
			return balanced(expr.Sub(larger, smaller), ">")
		}
	}
	return balanced(x.scaled(g)[0], ">")
}

// scaled writes functions that matter only up to a common positive factor. It
// divides them by the denominator of a let if that brings the let to light.
func (x *writer) scaled(functions ...poly.Frac) []*expr.Expr {
	c := x.ring.Converter(x.w, nil)
	divisors := []poly.Poly{poly.Int(1)}
	for _, let := range x.tidy.TotalLets() {
		if value, _ := c.Frac(let); c.Sign(value.Den()) > 0 && !x.kind.HasStates(value) && !slices.ContainsFunc(divisors, value.Den().Equal) {
			divisors = append(divisors, value.Den())
		}
	}
	var best []*expr.Expr
	least := 0
	for _, d := range divisors {
		formulas, cost := make([]*expr.Expr, len(functions)), 0
		for i, g := range functions {
			formulas[i] = x.tidy.Expr(g.Quo(x.w, poly.FracOf(d)))
			cost += tidy.Cost(formulas[i])
		}
		if best == nil || cost < least {
			best, least = formulas, cost
		}
	}
	return best
}
