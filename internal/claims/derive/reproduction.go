package derive

import (
	"errors"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/symbolic/nextgen"
	"example.com/ecogen/internal/symbolic/tidy"
)

// reproduction gives R0 by the next-generation matrix, if the equilibrium is
// free of disease.
func (x *writer) reproduction() {
	g, err := nextgen.Split(x.w, x.model, x.kind.Signs)
	if errors.Is(err, nextgen.ErrNotDiseaseFree) {
		return
	} else if err != nil {
		x.say("There is no reproduction number here: " + strings.ReplaceAll(err.Error(), NameMark, "") + ".")
		return
	}
	var provisos []poly.Poly
	// A user's name for R0 itself would make the result read R0 = R0.
	inEquations := map[*expr.Expr]bool{}
	expr.Walk(func(e *expr.Expr) { inEquations[e] = true }, x.model.RightSides()...)
	y := *x
	y.tidy = x.tidy.Using(func(let *expr.Expr) bool { return inEquations[let] })
	here := func(e *expr.Expr) *expr.Expr { return y.evaluate(e, &provisos) }

	x.say("It is free of disease. The new infections that enter each infected compartment are")
	if g.Inferred {
		x.Paragraphs[len(x.Paragraphs)-1].Text += " taken to be these; an infections statement can say otherwise:"
	}
	for i, state := range g.States {
		x.show(g.Infections[i].Syntax(), "into "+marked(x.model.States[state].Name))
	}
	f, v := word(x.names.unused("F")), word(x.names.unused("V"))
	x.say("The Jacobians of the new infections and of the other flows, in those compartments, are",
		syntax.Comparison(f, "=", matrix(mapMatrix(g.F, here))), syntax.Comparison(v, "=", matrix(mapMatrix(g.V, here))))
	inverse := syntax.New(syntax.Power, "", v, expr.Int(-1).Syntax())
	x.say("The next-generation matrix is", syntax.Comparison(syntax.New(syntax.Product, "", f, inverse), "=", matrix(mapMatrix(g.K, here))))
	radius, ok := g.Radius(x.w)
	if !ok {
		x.say("The basic reproduction number is its spectral radius, which has no short closed form.")
		return
	}
	value := here(radius.Value)
	var hypotheses []*syntax.Node
	for _, e := range radius.Provided {
		e = here(e)
		if x.sign(e) <= 0 {
			hypotheses = append(hypotheses, balanced(e, ">="))
		}
	}
	for _, e := range g.Divisors {
		e = here(e)
		if x.sign(e) == 0 {
			hypotheses = append(hypotheses, balanced(e, "!="))
		}
	}
	hypotheses = append(hypotheses, x.nonzero(provisos)...)
	x.say("The basic reproduction number is its spectral radius,", syntax.Comparison(word(x.reproductionName(value)), "=", value.Syntax()))
	x.caveat(hypotheses)
	x.claim(x.Section, x.Equilibrium+" R0", x.Equilibrium, provided(syntax.Comparison(word("reproduction"), "=", value.Syntax()), hypotheses))
}

// reproductionName is R0, unless the user's R0 is something else.
func (x *writer) reproductionName(value *expr.Expr) string {
	for _, l := range x.model.Lets {
		if gap, ok := x.kind.Converter(x.w, nil).Frac(expr.Sub(l.Value, value)); ok && gap.IsZero() && l.Name == "R0" {
			return l.Name
		}
	}
	if x.names.isFree("R0") {
		return "R0"
	}
	return "reproduction"
}

func (x *writer) sign(e *expr.Expr) int {
	g, _ := x.kind.Converter(x.w, nil).Frac(e)
	return x.kind.Sign(x.w, g)
}

// evaluate writes e at the equilibrium, and adds to the provisos. It keeps the
// roots and maxima of e where that is shorter than their normal form.
func (x *writer) evaluate(e *expr.Expr, provisos *[]poly.Poly) *expr.Expr {
	g, ok := x.kind.Converter(x.w, nil).Frac(e)
	if !ok {
		return e
	}
	f, ok := x.closed(g, longest)
	if !ok {
		f = form{expr: x.tidy.Expr(g)}
	}
	*provisos = append(*provisos, f.Provisos...)
	if e.Op() == expr.OpLet || !slices.ContainsFunc(g.Vars(), func(v poly.Var) bool { return x.ring.Kernel(v) != nil }) {
		return f.expr
	}
	args := make([]*expr.Expr, len(e.Args()))
	for i, a := range e.Args() {
		args[i] = x.evaluate(a, provisos)
	}
	if kept := e.With(args); tidy.Cost(kept) < tidy.Cost(f.expr) {
		return kept
	}
	return f.expr
}
