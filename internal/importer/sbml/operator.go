package sbml

import (
	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/syntax"
)

var qualifiers = map[string]string{"root": "degree", "log": "logbase"}

// arities gives the numbers of arguments that each operator may have; nil for any.
var arities = map[string][]int{
	"plus": nil, "times": nil, "min": nil, "max": nil, "and": nil, "or": nil, "xor": nil,
	"eq": nil, "lt": nil, "leq": nil, "gt": nil, "geq": nil, "neq": {2}, "implies": {2}, "not": {1},
	"minus": {1, 2}, "divide": {2}, "power": {2}, "quotient": {2}, "rem": {2}, "root": {1}, "log": {1}, "rateOf": {1},
}

// The functions of one argument, by the built-in f that gives them as f(x), 1/f(x) or f(1/x).
var (
	unary = map[string]string{
		"abs": "abs", "exp": "exp", "ln": "ln", "floor": "floor", "ceiling": "ceil", "factorial": "factorial",
		"sin": "sin", "cos": "cos", "tan": "tan", "sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh",
	}
	reciprocals = map[string]string{"sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh"}
	inverses    = map[string]string{
		"arcsec": "acos", "arccsc": "asin", "arccot": "atan", "arcsech": "acosh", "arccsch": "asinh", "arccoth": "atanh",
	}
)

// operate applies an operator whose arguments and result are numbers.
func (r *reader) operate(name string, args []*syntax.Node, qualifier *syntax.Node) *syntax.Node {
	switch name {
	case "plus":
		return draft.Sum(flatten(syntax.Sum, args)...)
	case "times":
		return multiply(args...)
	case "min", "max":
		if len(args) == 1 {
			return args[0]
		}
		return r.call(name, args...)
	}
	a, b := args[0], args[len(args)-1]
	switch {
	case name == "minus" && len(args) == 1:
		return syntax.Neg(a)
	case name == "minus":
		return draft.Sum(a, syntax.Neg(b))
	case name == "divide":
		return draft.Quotient(a, b)
	case name == "power" && a.Kind == syntax.Call && a.Text == "exp" && a.Args[0] == one:
		return r.call("exp", b)
	case name == "power":
		return draft.Power(a, b)
	case name == "quotient": // rounds toward 0, so that rem has the sign of a
		ratio := draft.Quotient(a, b)
		return draft.Product(r.call("sign", ratio), r.call("floor", r.call("abs", ratio)))
	case name == "rem":
		return draft.Product(r.call("sign", a), r.call("mod", r.call("abs", a), r.call("abs", b)))
	case name == "root" && (qualifier == nil || isNumber(qualifier, "2")):
		return r.call("sqrt", a)
	case name == "root":
		return draft.Power(a, draft.Quotient(one, qualifier))
	case name == "log" && (qualifier == nil || isNumber(qualifier, "10")):
		return r.call("log10", a)
	case name == "log":
		return draft.Quotient(r.call("ln", a), r.call("ln", qualifier))
	case name == "rateOf":
		return r.rateOf(a)
	case name == "arccot" && a == zero:
		return draft.Quotient(r.pi(), draft.Number("2"))
	case reciprocals[name] != "":
		return draft.Quotient(one, r.call(reciprocals[name], a))
	case inverses[name] != "":
		return r.call(inverses[name], draft.Quotient(one, a))
	}
	return r.call(unary[name], a)
}

// flatten opens the operands that are of the same kind as the whole: a + (b + c) is a + b + c.
func flatten(kind syntax.Kind, operands []*syntax.Node) (flat []*syntax.Node) {
	for _, n := range operands {
		flat = append(flat, n.Operands(kind)...)
	}
	return flat
}

// multiply returns one flat product, with its sign in front.
func multiply(factors ...*syntax.Node) *syntax.Node {
	product := draft.Product(factors...)
	switch product.Kind {
	case syntax.Negate:
		return syntax.Neg(multiply(product.Args[0]))
	case syntax.Product:
		return draft.Product(flatten(syntax.Product, product.Args)...)
	}
	return product
}

// rateOf returns the derivative in time.
func (r *reader) rateOf(n *syntax.Node) *syntax.Node {
	r.dynamic++
	if q := r.byNode[n]; q != nil && !q.varies {
		return zero
	}
	return syntax.New(syntax.Prime, "", n)
}

// call calls a built-in function, in another spelling if that lets the author keep an id.
func (r *reader) call(name string, args ...*syntax.Node) *syntax.Node {
	switch {
	case r.ids[name] == nil:
	case name == "exp" && r.ids["e"] == nil:
		r.builtins["e"] = true
		return draft.Power(draft.Name("e"), args[0])
	case name == "sqrt":
		return draft.Power(args[0], draft.Number("0.5"))
	case name == "ln" && r.ids["log"] == nil:
		name = "log"
	}
	// Beside a variable max, max(a, b) is still a call.
	if len(args) == 1 || name == "piecewise" {
		r.builtins[name] = true
	}
	return draft.Call(name, args...)
}

func (r *reader) pi() *syntax.Node {
	if r.ids["pi"] != nil {
		return r.call("acos", syntax.Neg(one))
	}
	r.builtins["pi"] = true
	return draft.Name("pi")
}
