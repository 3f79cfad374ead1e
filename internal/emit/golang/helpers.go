package golang

import (
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"example.com/ecogen/internal/numeric/program"
)

// A helper is a function that package math lacks. A generated package declares
// those that it calls, and they do what their namesakes in the evaluator do.
type helper struct {
	name    string
	comment string // after the name; may be empty
	params  []string
	body    func() []jen.Code
}

var helpers = []helper{
	{"sign", "", []string{"x"}, signBody},
	{"piecewise", "returns a if c > 0, b if c <= 0, and NaN if c is. The model's x < y is y-x > 0.", []string{"c", "a", "b"}, piecewiseBody},
	{"atan2", "returns the angle of the point (x, y) in (-π, π]. Adding 0 turns -0 into 0.", []string{"y", "x"}, atan2Body},
	{"factorial", "returns n! for a whole n >= 0, and otherwise NaN. From 171 on it overflows.", []string{"n"}, factorialBody},
}

// helpersOf returns the helpers that a program calls.
func helpersOf(p *program.Program) []helper {
	return slices.DeleteFunc(slices.Clone(helpers), func(h helper) bool {
		return !slices.ContainsFunc(p.Code, func(in program.Instruction) bool { return in.Op.Name() == h.name })
	})
}

// callee returns the function that does an operation: a helper, or else its
// namesake in package math.
func callee(op program.Op) *jen.Statement {
	name := op.Name()
	if slices.ContainsFunc(helpers, func(h helper) bool { return h.name == name }) {
		return jen.Id(name)
	}
	return jen.Qual("math", strings.ToUpper(name[:1])+name[1:])
}

func (h helper) declaration() jen.Code {
	var params []jen.Code
	for _, name := range h.params {
		params = append(params, jen.Id(name))
	}
	head := jen.Func()
	if h.comment != "" {
		head = function(h.name + " " + h.comment)
	}
	return head.Id(h.name).Params(jen.List(params...).Float64()).Float64().Block(h.body()...)
}

// when returns the case of a switch that returns result if the variable compares so with 0.
func when(variable, relation string, result jen.Code) jen.Code {
	return jen.Case(jen.Id(variable).Op(relation).Lit(0)).Block(jen.Return(result))
}

func signBody() []jen.Code {
	return []jen.Code{jen.Switch().Block(when("x", ">", jen.Lit(1)), when("x", "<", jen.Lit(-1))), jen.Return(jen.Id("x"))}
}

func piecewiseBody() []jen.Code {
	return []jen.Code{jen.Switch().Block(when("c", ">", jen.Id("a")), when("c", "<=", jen.Id("b"))), jen.Return(jen.Id("c"))}
}

func atan2Body() []jen.Code {
	return []jen.Code{jen.Return(jen.Qual("math", "Atan2").Call(jen.Id("y").Op("+").Lit(0), jen.Id("x").Op("+").Lit(0)))}
}

func factorialBody() []jen.Code {
	n, k, product := jen.Id("n"), jen.Id("k"), jen.Id("product")
	return []jen.Code{
		jen.If(jen.Add(n).Op("<").Lit(0).Op("||").Add(n).Op("!=").Qual("math", "Floor").Call(n)).
			Block(jen.Return(jen.Qual("math", "NaN").Call())),
		jen.Add(product).Op(":=").Lit(1.0),
		jen.For(jen.Add(k).Op(":=").Lit(2.0), jen.Add(k).Op("<=").Add(n).Op("&&").Add(k).Op("<=").Lit(171), jen.Add(k).Op("++")).
			Block(jen.Add(product).Op("*=").Add(k)),
		jen.Return(product),
	}
}
