package golang

import (
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/numeric/program"
)

// maxWrittenOut is the most states for which each zero of the Jacobian has a
// line. Past it one loop clears them, so that a sparse model gives short code.
const maxWrittenOut = 8

func letsOf(m *model.Model, p *program.Program) map[program.Value]let {
	formulas := map[string]string{}
	for _, l := range m.Lets {
		formulas[l.Name] = syntax.Format(l.Syntax)
	}
	lets := map[program.Value]let{}
	for _, l := range slices.Backward(p.Lets) { // of two names for a value, the first
		lets[l.Value] = let{l.Name, formulas[l.Name]}
	}
	return lets
}

// signature returns the parameters of a method that fills the named slices.
func signature(results ...string) *jen.Statement {
	var names []jen.Code
	for _, name := range results {
		names = append(names, jen.Id(name))
	}
	return jen.Params(jen.List(names...).Add(floats()), jen.Id("t").Float64(), jen.Id("state").Add(floats()))
}

func (p *printer) fieldMethods() []jen.Code {
	methods := []jen.Code{
		method("RHS", "RHS sets rate[i] to the derivative of state i at time t.").
			Add(signature("rate")).Block(p.fieldBody(true, false)...),
		method("Jacobian", "Jacobian sets jac[i*Dim+j] to the derivative of rate i in state j.").
			Add(signature("jac")).Block(p.fieldBody(false, true)...),
		method("RHSJacobian", "RHSJacobian does the work of RHS and of Jacobian, and computes what they share once.").
			Add(signature("rate", "jac")).Block(p.fieldBody(true, true)...),
	}
	if len(p.model.States) <= maxInRegisters {
		methods = append(methods, p.ratesMethod())
	}
	return methods
}

func (p *printer) fieldBody(withRates, withJacobian bool) []jen.Code {
	states, fused := p.model.States, p.field.Fused
	n := len(states)
	rates, slopes := fused.Outputs[:n], fused.Outputs[n:]
	if !withRates {
		rates = nil
	}
	if !withJacobian {
		slopes = nil
	}
	b := newBlock(fused, p.outsideMethod, slices.Concat(rates, slopes))
	b.lets = p.lets
	if n <= maxWrittenOut {
		b.inputs = p.paramName
	}
	b.bound("state", n)
	if withRates {
		b.bound("rate", n)
	}
	if withJacobian {
		b.bound("jac", n*n)
	}
	for i, s := range states {
		b.load(fused.State(i), s.Name, element("state", i))
	}
	if withJacobian && n > maxWrittenOut {
		b.add(jen.Id("jac").Op("=").Id("jac").Index(jen.Empty(), jen.Lit(n*n)),
			jen.For(jen.Id("k").Op(":=").Range().Id("jac")).Block(jen.Id("jac").Index(jen.Id("k")).Op("=").Lit(0)))
	}

	entries := p.field.Entries
	for i, s := range states {
		b.paragraph()
		b.add(equation(s.Name+"'", syntax.Format(s.Syntax)))
		if withRates {
			b.assign(element("rate", i), rates[i], "")
		}
		if !withJacobian {
			continue
		}
		row := 0
		for row < len(entries) && entries[row].Row == i {
			row++
		}
		p.jacobianRow(b, i, entries[:row], slopes[:row])
		entries, slopes = entries[row:], slopes[row:]
	}
	return b.statements
}

// jacobianRow prints row i, given the places and values of its entries that are not zero.
func (p *printer) jacobianRow(b *block, i int, entries []program.Entry, slopes []program.Value) {
	states := p.model.States
	n, next := len(states), 0
	zerosUpTo := func(end int) {
		for ; next < end && n <= maxWrittenOut; next++ {
			b.add(element("jac", i*n+next).Op("=").Lit(0))
		}
		next = end + 1
	}
	for k, entry := range entries {
		zerosUpTo(entry.Column)
		b.assign(element("jac", i*n+entry.Column), slopes[k], "∂"+states[i].Name+"'/∂"+states[entry.Column].Name)
	}
	zerosUpTo(n)
}

// outsideMethod names the values that a method finds ready: the time, the
// parameters, and the hoisted terms, each of which it gives a field of Model.
func (p *printer) outsideMethod(v program.Value) string {
	switch in := p.field.Fused.Code[v]; {
	case v == program.Time:
		return "t"
	case in.Varies || in.Op == program.Const:
		return ""
	case in.Op == program.Input:
		return "m." + p.param(v)
	case p.stores[v] == "":
		p.hoisted = append(p.hoisted, v)
		p.stores[v] = "m.k" + strconv.Itoa(len(p.hoisted))
	}
	return p.stores[v]
}

// param names v if it is a parameter.
func (p *printer) param(v program.Value) string {
	if i := int(v - p.field.Fused.Param(0)); 0 <= i && i < len(p.params) {
		return "p." + p.params[i]
	}
	return ""
}

// paramName returns the model's name for v if it is a parameter.
func (p *printer) paramName(v program.Value) string {
	if p.param(v) == "" {
		return ""
	}
	return p.model.Params[v-p.field.Fused.Param(0)].Name
}

// setParams returns the body of SetParams, which computes the hoisted terms.
func (p *printer) setParams() []jen.Code {
	b := newBlock(p.field.Fused, p.param, p.hoisted)
	b.scope.declare("p")
	b.lets, b.stores = p.lets, p.stores
	b.add(jen.Id("m").Dot("p").Op("=").Id("p"))
	for _, v := range p.hoisted {
		b.term(v)
	}
	return b.statements
}
