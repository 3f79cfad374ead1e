package syntax

import (
	"fmt"
	"strings"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/source"
)

// Many is the arity of a function that takes two or more arguments.
const Many = -1

// odd is the length of the list of piecewise: three, five or more.
const odd = -2

// PiecewiseHint shows how piecewise is written.
const PiecewiseHint = "write piecewise(value, condition, …, otherwise), as in piecewise(1, t < 2, 0)"

// Functions gives the number of arguments of each built-in function: those of
// builtin.Table, the conditional, and those that ask about the model.
var Functions = func() map[string]int {
	arities := map[string]int{"piecewise": Many, "diff": 2, "coefficient": 1, "hurwitz": 1, "count": 1, "charpoly": 1}
	for _, f := range builtin.Table {
		arities[f.Name] = f.Arity()
		if f.Variadic {
			arities[f.Name] = Many
		}
	}
	return arities
}()

// term = product { ("+" | "-") product }
func (p *parser) term() *Node {
	first := p.peek()
	terms := []*Node{p.signed(p.product)}
	for p.peek().is("+") || p.peek().is("-") {
		terms = append(terms, p.signed(p.product))
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return p.node(first, Sum, "", terms...)
}

// signed = { "+" | "-" } operand
func (p *parser) signed(operand func() *Node) *Node {
	first := p.peek()
	if !p.accept("-") && !p.accept("+") {
		return operand()
	}
	defer p.restore(p.depth)
	p.deeper()
	n := p.signed(operand)
	if first.is("+") {
		return n
	}
	return p.node(first, Negate, "", n)
}

// product = power { ("*" | "/") signed power | power }
func (p *parser) product() *Node {
	first := p.peek()
	factors := []*Node{p.power()}
	for {
		t, last := p.peek(), factors[len(factors)-1]
		switch {
		case len(factors) == 1 && p.perTime(last):
			state := differential(p.file.Text, first)
			factors[0] = p.node(first, Prime, "", &Node{Kind: Name, Text: state.Text, Span: state.Span})
		case p.accept("*"):
			factors = append(factors, p.signed(p.power))
		case p.accept("/"):
			divisor := p.signed(p.power)
			factors = append(factors, p.node(t, Over, "", divisor))
		case p.startsFactor():
			factors = append(factors, p.juxtaposed(first, last))
		case len(factors) == 1:
			return last
		default:
			return p.node(first, Product, "", factors...)
		}
	}
}

// perTime takes the "/dt" of dW/dt, if n is such a dW.
func (p *parser) perTime(n *Node) bool {
	ok := n.Kind == Name && p.peek().is("/") && p.ahead(1).isWord("dt") && !p.taken("dt") &&
		p.ahead(-1).kind == nameToken && p.scope.declares(differential(p.file.Text, p.ahead(-1)).Text)
	if ok {
		p.next += 2
	}
	return ok
}

func (p *parser) startsFactor() bool {
	t := p.peek()
	if t.kind == nameToken {
		return p.stop == nil || !p.stop()
	}
	return t.kind == numberToken || t.is("(") || t.is("[")
}

// juxtaposed reads a factor that follows last with no operator, and refuses
// the cases that readers take in different ways.
func (p *parser) juxtaposed(first token, last *Node) *Node {
	before, t := p.ahead(-1), p.peek()
	if t.kind == numberToken && (last.Kind != Power && before.kind == numberToken || before.touches(t) && t.text[0] == '.') {
		p.fail(source.Span{Start: before.span.Start, End: t.span.End}, source.Ambiguous,
			"a number follows with no operator before it", "write * to multiply, and no spaces or marks between thousands")
	}
	factor := p.power()
	if last.Kind == Over {
		above := strings.TrimSpace(p.written(source.Span{Start: first.span.Start, End: last.Span.Start}))
		below, next := p.written(source.Span{Start: last.Span.Start, End: before.span.End}), p.written(p.since(t))
		below = strings.TrimSpace(strings.TrimLeft(below, "/÷∕⁄"))
		p.fail(source.Span{Start: last.Span.Start, End: p.since(t).End}, source.Ambiguous,
			fmt.Sprintf("it is ambiguous whether %s is above or below the fraction bar", next),
			fmt.Sprintf("write %[1]s/(%[2]s*%[3]s) or (%[1]s/%[2]s)*%[3]s", above, below, next))
	}
	return factor
}

// power = primary [ "'" ] [ superscript | "^" signed power ]
func (p *parser) power() *Node {
	defer p.restore(p.depth)
	p.deeper()
	first := p.peek()
	base := p.primary()
	for p.accept("'") {
		p.deeper()
		base = p.node(first, Prime, "", base)
	}
	switch t := p.peek(); {
	case t.kind == superscriptToken:
		digits, negative := strings.CutPrefix(p.take().text, "-")
		exponent := p.node(t, Number, digits)
		if negative {
			exponent = p.node(t, Negate, "", exponent)
		}
		return p.node(first, Power, "", base, exponent)
	case p.accept("^"):
		exponent := p.signed(p.power)
		if exponent.Kind == Set && len(exponent.Args) == 1 { // x^{2}, as in LaTeX
			exponent = exponent.Args[0]
		}
		return p.node(first, Power, "", base, exponent)
	}
	return base
}

// primary = number | name | name "(" list ")" | "jacobian" "[" list "]" | bracketed
func (p *parser) primary() *Node {
	t := p.peek()
	switch {
	case t.kind == numberToken:
		return p.number()
	case t.opens():
		return p.bracketed()
	case t.kind != nameToken:
		p.expected("a number, a name or a bracket", p.operandHint())
	}
	p.take()
	if arity := p.arity(t.text); arity != 0 {
		return p.call(t, arity)
	}
	if t.text == "jacobian" && p.peek().is("[") && (!p.taken(t.text) || p.commas().all() > 1) {
		args := p.list(2, p.term)
		return p.node(t, Index, t.text, args...)
	}
	return p.node(t, Name, t.text)
}

// call reads the arguments that follow the name of a function.
func (p *parser) call(name token, arity int) *Node {
	own := p.scope.arity[name.text] > 0
	var args []*Node
	if name.text == "piecewise" && !own {
		args = p.cases()
	} else {
		args = p.list(arity, p.term)
	}
	n := p.node(name, Call, name.text, args...)
	n.Own = own
	return n
}

// cases = "(" { term "," formula "," } term ")"
func (p *parser) cases() []*Node {
	args := p.list(odd, p.termOrFormula)
	for i, a := range args {
		switch {
		case i%2 == 0 && a.IsFormula():
			p.fail(a.Span, source.Unexpected, "expected a value, found a condition", PiecewiseHint)
		case i%2 == 1 && !a.IsFormula():
			p.fail(a.Span, source.Unexpected, "expected a condition, found a value", PiecewiseHint)
		}
	}
	return args
}

// operandHint guesses at the habit behind a missing operand.
func (p *parser) operandHint() string {
	t, before := p.peek(), p.ahead(-1)
	switch {
	case before.is("/") && (t.is("/") || t.is("*")):
		return "a comment starts with #"
	case before.is("^") && t.is("*"),
		before.is("*") && p.ahead(-2).kind == nameToken && p.ahead(-2).touches(before) && t.kind != endToken:
		return "a star is not part of a name: in a claim at an equilibrium, a state's name means its coordinate"
	case before.is("if") && t.is("and"):
		return "write iff for if and only if"
	case before.is("=") && (t.is("<") || t.is(">")):
		return "write <= or >=, and implies between formulas"
	}
	return ""
}

// arity returns how many arguments the name just taken is called with, or 0 if
// no call follows. A variable multiplies its bracket, but max(a, b) can only be
// a call, even beside a parameter max.
func (p *parser) arity(name string) int {
	switch {
	case !p.peek().is("(") && (!p.peek().is("[") || p.taken(name) || Functions[name] == 0):
		return 0
	case p.scope.arity[name] > 0 && !p.bound[name]:
		return p.scope.arity[name]
	case !p.taken(name) && Functions[name] != 0:
		return Functions[name]
	case p.commas().loose > 0:
		return Many
	}
	return 0
}

// bracketed = "(" formula ")" | "[" term "]" | tuple | matrix | set
func (p *parser) bracketed() *Node {
	first, inner := p.peek(), p.ahead(1)
	kind, size, item := Tuple, 1, p.termOrFormula
	after := func(n int) token { return p.ahead(int(first.reach) + n) }
	switch {
	case first.is("{"):
		kind, size = Set, p.members
		if p.next != p.side {
			size = 1
		}
	case first.is("[") && inner.is("[") && isSeparator(p.ahead(int(inner.reach)+2), "]"):
		rows := p.list(0, p.row)
		return p.node(first, List, "", rows...)
	case p.next != p.side:
	case p.members > 0:
		size = p.members
	case p.commas().loose > 0, p.commas().all() > 1 && after(1).isRelation() && after(2).is("("):
		size = Many
	}
	items := p.list(size, item)
	if kind == Tuple && len(items) == 1 {
		return items[0]
	}
	return p.node(first, kind, "", items...)
}

func (p *parser) row() *Node {
	first := p.peek()
	if !first.is("[") {
		p.expected("a row in square brackets", "")
	}
	entries := p.list(p.scope.states, p.term)
	return p.node(first, List, "", entries...)
}
