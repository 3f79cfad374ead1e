package derive

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/tidy"
)

// A writer writes the section on one kind of equilibrium.
type writer struct {
	*deriver
	*Section
	kind *closedform.Kind
	w    *work.Meter
	tidy *tidy.Tidier
	// roots holds the formulas of each state that solves a quadratic.
	roots       map[poly.Var][]*expr.Expr
	polynomials int // how many have had their coefficients named
}

func (d *deriver) section(w *work.Meter, e equilibrium) *Section {
	s := &Section{Title: e.name + " = " + patternText(e.Signs), Equilibrium: e.name}
	x := &writer{
		deriver: d, Section: s, kind: e.Kind, w: w,
		tidy: d.solver.Tidier(w).Knowing(e.FactorSign), roots: map[poly.Var][]*expr.Expr{},
	}
	if !e.declared {
		x.declare()
	}
	part := func(subject string, write func()) bool {
		return s.attempt(w, subject, func(w *work.Meter) {
			x.w, x.tidy = w, x.tidy.Metered(w)
			write()
		})
	}
	if part("Its position", x.coordinates) && e.Shape != closedform.Implicit {
		part("The condition for it to exist", x.existence)
	}
	var j *jacobian
	if part("The Jacobian there", func() { j = x.jacobian() }) && j != nil {
		part("The characteristic polynomial", func() { x.stability(j) })
	}
	if len(d.model.Infected) > 0 {
		part("The reproduction number", x.reproduction)
	}
	return s
}

// overview returns the section that lists the kinds, which may be a chosen few.
func (d *deriver) overview(w *work.Meter, equilibria []equilibrium, all, chosen bool) *Section {
	s := &Section{Title: "Equilibria"}
	var regular, states []string
	for _, x := range d.model.States {
		states = append(states, marked(x.Name))
	}
	for _, e := range equilibria {
		if e.Shape != closedform.Special {
			regular = append(regular, marked(e.name))
		}
	}
	switch n := len(regular); {
	case n > 0 && chosen:
		s.say("Only the kinds of equilibrium that were asked for follow: " + strings.Join(regular, ", ") + ".")
	case n == 0:
		s.say("No kind of admissible equilibrium was found for parameters in general position.")
	case n == 1:
		s.say("There is 1 kind of equilibrium: " + regular[0] + ".")
	default:
		s.say(fmt.Sprintf("There are %d kinds of equilibrium: %s.", n, strings.Join(regular, ", ")))
	}
	if len(regular) > 0 {
		s.Paragraphs[0].Text += " Each is headed by the signs of (" + strings.Join(states, ", ") +
			"), and in its section the states stand for its coordinates."
	}
	if !all {
		s.say("The list is not complete: the model has too many faces to go through. " +
			"Name the signs that you want in an equilibrium statement, and choose it with --at.")
	}
	for _, e := range equilibria {
		if e.Shape == closedform.Special {
			var cases []*syntax.Node
			for _, p := range e.Constraints {
				cases = append(cases, balanced(d.solver.Tidier(w).Expr(poly.FracOf(p)), "="))
			}
			s.say("Others with the signs "+patternText(e.Signs)+" are possible only in the special case", join(syntax.Or, cases...))
		}
	}
	return s
}

// declare adds the statement that names the kind.
func (x *writer) declare() {
	statement := Statement{Head: "equilibrium " + x.Title}
	if len(x.kind.Branch) > 0 || !x.kind.IsWhole() {
		var conditions []*syntax.Node
		for _, g := range x.kind.Positive {
			conditions = append(conditions, balanced(x.tidy.Expr(g), ">"))
		}
		for _, g := range x.kind.Zero {
			conditions = append(conditions, balanced(x.tidy.Expr(g), "="))
		}
		for _, p := range x.kind.Branch {
			// States come last in the ring, so the last variable goes on the left.
			last := p.Coefficients(slices.Max(p.Vars()))
			if plus, _ := last[len(last)-1].Signs(); plus == 0 {
				p = p.Neg()
			}
			conditions = append(conditions, balanced(x.tidy.Expr(poly.FracOf(p)), "="))
		}
		statement.Head, statement.Body = statement.Head+" where", join(syntax.And, conditions...)
		x.say("Of the equilibria with these signs, these are the ones with", statement.Body)
	}
	x.Statements = append(x.Statements, statement)
}

// assert claims a formula at the equilibrium, wherever no proviso vanishes.
func (x *writer) assert(label string, formula *syntax.Node, provisos []poly.Poly) {
	x.claim(x.Section, x.Equilibrium+" "+label, x.Equilibrium, provided(formula, x.nonzero(provisos)))
}

func (x *writer) nonzero(provisos []poly.Poly) []*syntax.Node {
	var conditions []*syntax.Node
	for _, p := range provisos {
		conditions = append(conditions, balanced(x.tidy.Expr(poly.FracOf(p)), "!="))
	}
	return conditions
}

// abbreviate shows and states a let for body. Its name is stem_E for the
// equilibrium E.
func (x *writer) abbreviate(stem string, body *expr.Expr) *expr.Expr {
	let := expr.Let(x.names.fresh(stem+"_"+x.Equilibrium), body)
	x.Statements = append(x.Statements, Statement{"let " + let.Name() + " =", body.Syntax()})
	return let
}

// define adds a paragraph that spells out the lets, if there are any.
func (x *writer) define(text string, lets []*expr.Expr) {
	if len(lets) > 0 {
		x.say(text)
	}
	for _, let := range lets {
		x.show(equation(let, let.Args()[0]), "")
	}
}

// A form is a formula for a quantity at the equilibrium.
type form struct {
	closedform.Value
	expr *expr.Expr
}

func (x *writer) form(v closedform.Value) form { return form{v, x.tidy.Expr(v.Frac)} }

// closedBudget is the work that a closed form may take to be still readable.
const closedBudget = 2_000_000

// substituted returns g without the states that have rational formulas. It
// keeps xⁿ, which is plainly real, rather than write (d - q)ⁿ, which is not.
func (x *writer) substituted(g poly.Frac) (v closedform.Value, ok bool) {
	x.w.Try(closedBudget, func(w *work.Meter) { v, ok = x.kind.Substitute(w, g) })
	plain := x.kind.Converter(x.w, nil)
	return v, ok && v.Num().Len() <= maxTerms && (plain.IsReal(v.Frac) || !plain.IsReal(g))
}

// closed is substituted with a formula, if that costs at most limit.
func (x *writer) closed(g poly.Frac, limit int) (form, bool) {
	v, ok := x.substituted(g)
	if !ok || v.Num().Len() > limit*2/3 {
		return form{}, false
	}
	f := x.form(v)
	return f, tidy.Cost(f.expr) <= limit
}

// coordinates says where the equilibrium is.
func (x *writer) coordinates() {
	if x.kind.Shape == closedform.Implicit {
		x.equations()
		return
	}
	if len(x.kind.Free) > 0 {
		var free []string
		for _, v := range x.kind.Free {
			free = append(free, marked(x.ring.Expr(v).Name()))
		}
		x.say("These equilibria are not isolated: they form a family with " + strings.Join(free, ", ") + " free.")
	}
	lead, listing := "Its coordinates are", false
	var provisos []poly.Poly
	for _, step := range x.kind.Steps {
		if step.Poly.Degree(step.State) > 1 {
			x.nonlinear(step)
			lead, listing, provisos = "Then", false, append(provisos, step.Provisos...)
			continue
		}
		if !listing {
			x.say(lead)
		}
		state, f := x.ring.Expr(step.State), x.form(step.Solution(x.w))
		if c, ok := x.closed(poly.FracOf(poly.Variable(step.State)), max(halfLine, tidy.Cost(f.expr))); ok && !x.kind.HasStates(c.Frac) {
			f = c
		}
		x.show(equation(state, f.expr), "")
		x.assert(state.Name(), equation(state, f.expr), f.Provisos)
		listing, provisos = true, append(provisos, f.Provisos...)
	}
	x.caveat(x.nonzero(provisos))
}

// equations gives the equilibrium by the equations of its face.
func (x *writer) equations() {
	x.say("No closed form of a readable length was found, so what follows is in the coordinates. They solve")
	for i, g := range x.kind.Equations {
		if !g.IsZero() {
			left := x.tidy.Expr(g)
			if tidy.Cost(left) > 100*longest { // what branches share is written out each time
				work.GiveUp()
			}
			formula := equation(left, expr.Zero)
			x.show(formula, "")
			x.assert("equation for "+x.model.States[i].Name, formula, nil)
		}
	}
}

// nonlinear gives the polynomial that a state solves, and a quadratic's roots.
func (x *writer) nonlinear(step closedform.Step) {
	state := x.ring.Expr(step.State)
	var lets []*expr.Expr
	coefs := x.scaled(x.kind.Coefficients(x.w, step)...)
	slices.Reverse(coefs) // highest first
	degree := len(coefs) - 1
	pure := degree == 2 && coefs[1] == expr.Zero
	if !pure && tidy.Cost(checker.Polynomial(state, coefs)) > shortPolynomial {
		stem := string(rune('A' + x.polynomials%26))
		x.polynomials++
		for k, c := range coefs {
			if tidy.Cost(c) > 2 {
				coefs[k] = x.abbreviate(stem+strconv.Itoa(degree-k), c)
				lets = append(lets, coefs[k])
			}
		}
	}
	if !pure {
		formula := equation(checker.Polynomial(state, coefs), expr.Zero)
		x.say("The coordinate "+marked(state.Name())+" is a root of", formula)
		x.define("where", lets)
		x.assert("polynomial in "+state.Name(), formula, step.Provisos)
	}
	if degree > 2 {
		return
	}
	x.roots[step.State] = x.kind.Roots(x.w, x.tidy, step, coefs[0], coefs[1], coefs[2])
	var choices []*syntax.Node
	for _, root := range x.roots[step.State] {
		choices = append(choices, equation(state, root))
	}
	switch {
	case pure:
		x.say("The coordinate "+marked(state.Name())+" is a square root:", join(syntax.Or, choices...))
	case len(choices) == 1:
		x.say("Only one root can be positive:", choices...)
	default:
		x.say("So it is one of", choices...)
	}
	x.assert(state.Name(), join(syntax.Or, choices...), step.Provisos)
}
