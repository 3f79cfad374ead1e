package sbml

import (
	"slices"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// SBML lets booleans and numbers stand for each other: true is 1, and any number
// but 0 is true. The .eco language keeps formulas apart from terms, and allows
// them only as the conditions of piecewise.

var (
	truth, falsehood = syntax.Comparison(zero, "=", zero), syntax.Comparison(zero, "!=", zero)

	// noValue is the branch that SBML leaves undefined. A run that reaches it says so.
	noValue = draft.Quotient(one, zero)
)

var (
	relations = map[string]string{"eq": "=", "neq": "!=", "lt": "<", "leq": "<=", "gt": ">", "geq": ">="}
	opposites = map[string]string{"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
)

func (r *reader) asTerm(n *syntax.Node) *syntax.Node {
	switch {
	case n == truth:
		return one
	case n == falsehood:
		return zero
	case n.IsFormula():
		return r.call("piecewise", one, n, zero)
	}
	return n
}

func asFormula(n *syntax.Node) *syntax.Node {
	switch {
	case n.IsFormula():
		return n
	case isPiecewise(n) && len(n.Args) == 3 && isNumber(n.Args[0], "1") && n.Args[2] == zero:
		return n.Args[1]
	}
	return syntax.Comparison(n, "!=", zero)
}

func isPiecewise(n *syntax.Node) bool { return n.Kind == syntax.Call && n.Text == "piecewise" }

// connect applies a relation or a connective. For any other operator it returns nil.
func (r *reader) connect(name string, args []*syntax.Node) *syntax.Node {
	switch name {
	case "and":
		return join(syntax.And, args, truth, falsehood)
	case "or":
		return join(syntax.Or, args, falsehood, truth)
	case "not":
		return not(args[0])
	case "implies":
		return join(syntax.Or, []*syntax.Node{not(args[0]), args[1]}, falsehood, truth)
	case "xor": // an odd number of them hold
		for i, a := range args {
			args[i] = r.asTerm(asFormula(a))
		}
		if len(args) == 2 {
			return syntax.Comparison(args[0], "!=", args[1])
		}
		return syntax.Comparison(r.call("mod", draft.Sum(args...), draft.Number("2")), "=", one)
	}
	if relations[name] == "" {
		return nil
	}
	var pairs []*syntax.Node
	for i := 1; i < len(args); i++ {
		pairs = append(pairs, syntax.Comparison(r.asTerm(args[i-1]), relations[name], r.asTerm(args[i])))
	}
	return join(syntax.And, pairs, truth, falsehood)
}

// join makes a conjunction or disjunction, which neutral does not change and decisive settles.
func join(kind syntax.Kind, args []*syntax.Node, neutral, decisive *syntax.Node) *syntax.Node {
	var parts []*syntax.Node
	for _, a := range args {
		if a != neutral {
			parts = append(parts, asFormula(a))
		}
	}
	switch {
	case slices.Contains(parts, decisive):
		return decisive
	case len(parts) == 0:
		return neutral
	case len(parts) == 1:
		return parts[0]
	case parts[0].Kind == kind && len(parts[0].Args) < maxJoined:
		parts = slices.Concat(parts[0].Args, parts[1:])
	}
	return syntax.New(kind, "", parts...)
}

// maxJoined keeps the copying of nested lists from growing with the square of their length.
const maxJoined = 100

func not(n *syntax.Node) *syntax.Node {
	switch n {
	case truth:
		return falsehood
	case falsehood:
		return truth
	}
	return syntax.New(syntax.Not, "", asFormula(n))
}

// piecewise takes the first piece whose condition holds.
func (r *reader) piecewise(e *element, s scope) *syntax.Node {
	var args []*syntax.Node
	var otherwise *element
	for _, c := range e.children {
		switch {
		case c.tag() == "otherwise" && len(c.children) == 1 && otherwise == nil:
			otherwise = c.children[0]
		case c.tag() != "piece" || len(c.children) != 2:
			return r.fail(c, source.Malformed, "", "<piecewise> holds pieces, each a value and a condition, and at most one <otherwise>")
		}
	}
	for _, c := range e.children {
		if c.tag() != "piece" {
			continue
		}
		condition := asFormula(r.value(c.children[1], s))
		if condition == truth || len(args) > 0 && areOpposite(args[len(args)-1], condition) {
			otherwise = c.children[0]
			break
		}
		if condition != falsehood {
			args = append(args, r.branch(c.children[0], s), condition)
		}
	}
	switch {
	case len(args) == 0 && otherwise == nil:
		return r.fail(e, source.Unsupported, "", "this piecewise has no value, since none of its conditions can hold")
	case len(args) == 0:
		return r.value(otherwise, s)
	case otherwise == nil:
		r.draft.Warnf(e.span, "this piecewise has no otherwise, so it is 1/0, undefined, where no condition holds")
		return r.call("piecewise", append(args, noValue)...)
	}
	last := r.branch(otherwise, s)
	if isPiecewise(last) && r.spend(e, len(last.Args)/8) {
		return r.call("piecewise", append(args, last.Args...)...)
	}
	return r.call("piecewise", append(args, last)...)
}

// branch translates the value of a piece, which may be left undefined.
func (r *reader) branch(e *element, s scope) *syntax.Node {
	if tag := unwrap(e).tag(); tag == "notanumber" || tag == "infinity" {
		r.draft.Warnf(e.span, "<%s> is written as 1/0, which is undefined", tag)
		return noValue
	}
	return r.term(e, s)
}

// areOpposite reports whether two conditions plainly cover all cases, as x < a and x >= a do.
func areOpposite(a, b *syntax.Node) bool {
	same := func(x, y *syntax.Node) bool { return x == y || x.Kind == syntax.Number && isNumber(y, x.Text) }
	return a.Kind == syntax.Compare && b.Kind == syntax.Compare && opposites[a.Text] == b.Text && slices.EqualFunc(a.Args, b.Args, same)
}
