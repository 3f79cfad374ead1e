package golang

import (
	"math"
	"slices"

	"github.com/dave/jennifer/jen"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// described returns a variable's name in the model, with its description.
func described(v model.Variable) string {
	if v.Description == "" {
		return v.Name
	}
	return v.Name + ": " + v.Description
}

func (p *printer) stateDeclarations() []jen.Code {
	var names []jen.Code
	for _, s := range p.model.States {
		names = append(names, jen.Lit(s.Name).Op(",").Add(remarkOn(s.Variable)))
	}
	return []jen.Code{
		doc("Name is the name of the model.").Line().Const().Id("Name").Op("=").Lit(p.model.Name),
		doc("Dim is the number of states.").Line().Const().Id("Dim").Op("=").Lit(len(names)),
		function("StateNames returns the names of the states, in order.").
			Id("StateNames").Params().Index().String().Block(jen.Return(jen.Index().String().Block(names...))),
	}
}

func remarkOn(v model.Variable) jen.Code {
	if v.Description == "" {
		return jen.Null()
	}
	return comment(described(v))
}

func (p *printer) paramDeclarations() []jen.Code {
	var fields, names, values, read []jen.Code
	for i, param := range p.model.Params {
		fields = append(fields, jen.Id(p.params[i]).Float64().Add(comment(described(param.Variable))))
		names = append(names, jen.Lit(param.Name))
		values = append(values, jen.Id("p").Dot(p.params[i]))
		read = append(read, keyed(p.params[i], element("values", i)))
	}
	return []jen.Code{
		doc("Params holds the parameters.").Line().Type().Id("Params").Struct(fields...),
		function("ParamNames returns the names that the model gives the fields of Params, in order.").
			Id("ParamNames").Params().Index().String().Block(jen.Return(jen.Index().String().Add(list(names)))),
		function("ParamsOf returns the parameters that have these values, in the order of ParamNames.").
			Id("ParamsOf").Params(jen.Id("values").Add(floats())).Id("Params").
			Block(jen.Return(jen.Id("Params").Add(list(read)))),
		function("Values returns the parameters in the order of ParamNames.").
			Params(jen.Id("p").Id("Params")).Id("Values").Params().Add(floats()).
			Block(jen.Return(floats().Add(list(values)))),
	}
}

func (p *printer) scenarioDeclarations() []jen.Code {
	var scenarios []jen.Code
	for _, s := range p.model.Scenarios {
		scenarios = append(scenarios, p.scenario(s))
	}
	return []jen.Code{
		doc("A Scenario is a set of values from the model's file. One that the file leaves open is NaN.").
			Line().Type().Id("Scenario").Struct(
			jen.Id("Name").String(),
			jen.Id("Params").Id("Params"),
			jen.Id("Starts").Index().Add(floats()).Comment("initial states, if any"),
			jen.Id("Time").Float64().Comment("the length of a run, or 0 if none is given")),
		function("Defaults returns the values that stand in the declarations of the parameters and states.").
			Id("Defaults").Params().Id("Scenario").Block(jen.Return(jen.Id("Scenario").Add(p.scenario(defaults(p.model))))),
		function("Scenarios returns the scenarios, in the order of the file.").
			Id("Scenarios").Params().Index().Id("Scenario").Block(jen.Return(jen.Index().Id("Scenario").Add(lines(scenarios...)))),
		function("ScenarioNamed returns the scenario of that name, and whether there is one.").
			Id("ScenarioNamed").Params(jen.Id("name").String()).Params(jen.Id("Scenario"), jen.Bool()).Block(
			jen.For(jen.List(jen.Id("_"), jen.Id("s")).Op(":=").Range().Id("Scenarios").Call()).Block(
				jen.If(jen.Id("s").Dot("Name").Op("==").Id("name")).Block(jen.Return(jen.Id("s"), jen.True()))),
			jen.Return(jen.Id("Scenario").Values(), jen.False())),
	}
}

// defaults returns the declared values as a scenario without a name.
func defaults(m *model.Model) *model.Scenario {
	s := new(model.Scenario)
	for _, param := range m.Params {
		s.Values = append(s.Values, param.Default)
	}
	var start []*expr.Expr
	for _, state := range m.States {
		start = append(start, state.Start)
	}
	if slices.ContainsFunc(start, func(e *expr.Expr) bool { return e != nil }) {
		s.Starts = append(s.Starts, start)
	}
	return s
}

// scenario returns the fields of a Scenario literal.
func (p *printer) scenario(s *model.Scenario) jen.Code {
	known := map[*expr.Expr]float64{}
	evaluate := expr.Evaluator(known)
	value := func(e *expr.Expr) float64 {
		if e == nil {
			return math.NaN()
		}
		return evaluate(e)
	}
	var params, starts, fields []jen.Code
	for i, param := range p.model.Params {
		known[param.Symbol] = value(s.Values[i])
		params = append(params, keyed(p.params[i], number(known[param.Symbol])))
	}
	for _, start := range s.Starts {
		var state []jen.Code
		for _, e := range start {
			state = append(state, number(value(e)))
		}
		starts = append(starts, list(state))
	}

	if s.Name != "" {
		fields = append(fields, keyed("Name", jen.Lit(s.Name)))
	}
	fields = append(fields, keyed("Params", jen.Id("Params").Add(lines(params...))))
	if len(starts) > 0 {
		fields = append(fields, keyed("Starts", jen.Index().Add(floats(), lines(starts...))))
	}
	if s.Time != nil {
		time, _ := s.Time.Float64()
		fields = append(fields, keyed("Time", number(time)))
	}
	return lines(fields...)
}

func (p *printer) modelDeclarations() []jen.Code {
	fields := []jen.Code{jen.Id("p").Id("Params")}
	if len(p.hoisted) > 0 {
		fields = append(fields, jen.Empty(), comment("Terms that depend on the parameters alone."))
	}
	for chunk := range slices.Chunk(p.hoisted, 12) {
		var names []jen.Code
		for _, v := range chunk {
			names = append(names, jen.Id(p.stores[v][len("m."):]))
		}
		fields = append(fields, jen.List(names...).Float64())
	}
	params := jen.Id("p").Id("Params")
	return []jen.Code{
		doc("A Model is the system of equations at given parameters. Its methods do not allocate,",
			"and all but SetParams may be called from several goroutines at once.").
			Line().Type().Id("Model").Struct(fields...),
		function("New returns the model at the parameters p.").Id("New").Params(params).Op("*").Id("Model").Block(
			jen.Id("m").Op(":=").New(jen.Id("Model")),
			jen.Id("m").Dot("SetParams").Call(jen.Id("p")),
			jen.Return(jen.Id("m"))),
		method("Params", "Params returns the parameters.").Params().Id("Params").Block(jen.Return(jen.Id("m").Dot("p"))),
		method("SetParams", "SetParams changes the parameters.").Params(params).Block(p.setParams()...),
		method("Dim", "Dim returns the number of states.").Params().Int().Block(jen.Return(jen.Id("Dim"))),
		method("NonNegative", "NonNegative reports whether state i is never negative.").
			Params(jen.Id("i").Int()).Bool().Block(p.nonNegative()...),
	}
}

func (p *printer) nonNegative() []jen.Code {
	var signed []jen.Code
	for i, s := range p.model.States {
		if s.Domain == model.Real {
			signed = append(signed, jen.Lit(i))
		}
	}
	if len(signed) == 0 {
		return []jen.Code{jen.Return(jen.True())}
	}
	return []jen.Code{jen.Switch(jen.Id("i")).Block(jen.Case(signed...).Block(jen.Return(jen.False()))), jen.Return(jen.True())}
}
