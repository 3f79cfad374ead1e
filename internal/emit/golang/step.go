package golang

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"example.com/ecogen/internal/lang/syntax"
)

// maxInRegisters is the most states for which a package has Rates. The stages
// of a solver wait for each other, and so gain from not passing through memory.
const maxInRegisters = 8

func (p *printer) ratesMethod() jen.Code {
	states, fused := p.model.States, p.field.Fused
	b := newBlock(fused, p.outsideMethod, fused.Outputs[:len(states)])
	b.lets = p.lets
	arguments := []jen.Code{jen.Id("t")}
	for i, s := range states {
		b.variables[fused.State(i)] = b.scope.declare(s.Name)
		arguments = append(arguments, jen.Id(b.variables[fused.State(i)]))
	}
	var results []jen.Code
	for _, s := range states {
		results = append(results, jen.Id(b.scope.declare("d"+s.Name)))
	}
	for i, s := range states {
		b.paragraph()
		b.add(equation(s.Name+"'", syntax.Format(s.Syntax)))
		b.assign(results[i], fused.Outputs[i], "")
	}
	b.add(jen.Return(results...))
	return method("Rates", "Rates is RHS without slices, which is faster where each call waits for the last.").
		Params(jen.List(arguments...).Float64()).Params(jen.List(results...).Float64()).Block(b.statements...)
}

func stepMethod(n int) jen.Code {
	body := arrayStep()
	if n <= maxInRegisters {
		body = registerStep(n)
	}
	return method("Step", "Step advances state from time t to t + h by the classical Runge-Kutta method of order 4.").
		Params(jen.Id("state").Add(floats()), jen.List(jen.Id("t"), jen.Id("h")).Float64()).Block(body...)
}

// registerStep returns the body of Step by way of Rates. The stages are a, b, c and d.
func registerStep(n int) []jen.Code {
	h, t, half, sixth := jen.Id("h"), jen.Id("t"), jen.Id("half"), jen.Id("sixth")
	at := func(vector string, i int) *jen.Statement { return jen.Id(vector + strconv.Itoa(i)) }
	each := func(item func(i int) jen.Code) *jen.Statement {
		return jen.ListFunc(func(g *jen.Group) {
			for i := range n {
				g.Add(item(i))
			}
		})
	}
	whole := func(vector string) *jen.Statement { return each(func(i int) jen.Code { return at(vector, i) }) }
	stage := func(k string, step jen.Code, from string) jen.Code {
		return whole(k).Op(":=").Id("m").Dot("Rates").Call(jen.Add(t).Op("+").Add(step),
			each(func(i int) jen.Code { return at("x", i).Op("+").Add(step).Op("*").Add(at(from, i)) }))
	}
	body := []jen.Code{
		jen.Id("_").Op("=").Add(element("state", n-1)),
		whole("x").Op(":=").Add(each(func(i int) jen.Code { return element("state", i) })),
		jen.List(half, sixth).Op(":=").List(jen.Add(h).Op("/").Lit(2), jen.Add(h).Op("/").Lit(6)),
		whole("a").Op(":=").Id("m").Dot("Rates").Call(t, whole("x")),
		stage("b", half, "a"),
		stage("c", half, "b"),
		stage("d", h, "c"),
	}
	for i := range n {
		body = append(body, element("state", i).Op("=").Add(at("x", i)).Op("+").Add(sixth).Op("*").Parens(
			at("a", i).Op("+").Lit(2).Op("*").Parens(at("b", i).Op("+").Add(at("c", i))).Op("+").Add(at("d", i))))
	}
	return body
}

// arrayStep returns the body of Step by way of RHS.
func arrayStep() []jen.Code {
	i, h, t := jen.Id("i"), jen.Id("h"), jen.Id("t")
	at := func(array string) *jen.Statement { return jen.Id(array).Index(i) }
	whole := func(array string) *jen.Statement { return jen.Id(array).Index(jen.Op(":")) }
	each := func(body jen.Code) jen.Code { return jen.For(jen.Add(i).Op(":=").Range().Id("y")).Block(body) }
	rhs := func(k string, time, state jen.Code) jen.Code {
		return jen.Id("m").Dot("RHS").Call(whole(k), time, state)
	}
	stage := func(k string, step jen.Code, from string) jen.Code {
		return jen.Add(each(at("y").Op("=").Add(at("state")).Op("+").Add(step).Op("*").Add(at(from)))).
			Line().Add(rhs(k, jen.Add(t).Op("+").Add(step), whole("y")))
	}
	half, sixth := jen.Id("half"), jen.Id("sixth")
	return []jen.Code{
		jen.Var().List(jen.Id("k1"), jen.Id("k2"), jen.Id("k3"), jen.Id("k4"), jen.Id("y")).Index(jen.Id("Dim")).Float64(),
		jen.Id("_").Op("=").Id("state").Index(jen.Id("Dim").Op("-").Lit(1)),
		jen.List(half, sixth).Op(":=").List(jen.Add(h).Op("/").Lit(2), jen.Add(h).Op("/").Lit(6)),
		rhs("k1", t, jen.Id("state")),
		stage("k2", half, "k1"),
		stage("k3", half, "k2"),
		stage("k4", h, "k3"),
		each(at("state").Op("+=").Add(sixth).Op("*").Parens(
			at("k1").Op("+").Lit(2).Op("*").Parens(at("k2").Op("+").Add(at("k3"))).Op("+").Add(at("k4")))),
	}
}
