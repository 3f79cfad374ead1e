package syntax

import (
	"maps"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/seq"
)

// A bracket may hold a term or a formula, so the rules below pass a lone term
// up unchanged, and whoever needs a formula asks for one with assertion.

var conjunctions = seq.WordSet("when whenever provided only") // of English, but not of this language

func (p *parser) formula() *Node { return p.assertion(p.termOrFormula()) }

// assertion returns n as a formula. Only here does a word such as stable become
// a property, so the user may also have a parameter of that name.
func (p *parser) assertion(n *Node) *Node {
	switch {
	case n.IsFormula():
		return n
	case n.Kind == Name && properties[n.Text] != "":
		return &Node{Kind: Property, Text: properties[n.Text], Span: n.Span}
	}
	hint := "compare it with something, using = < <= > >= != or ~"
	word := n
	if n.Kind == Product {
		word = n.Args[0]
	}
	if word.Kind == Name && !p.taken(word.Text) {
		words := slices.AppendSeq([]string{"converges", "becomes", "exists"}, maps.Keys(properties))
		if near := source.Nearest(word.Text, words); near != "" {
			hint = "did you mean " + near + "?"
		}
	}
	if last := len(n.Args) - 1; n.Kind == Product && last > 0 && word.Kind == Name && n.Args[last].Kind == Name && properties[n.Args[last].Text] != "" {
		hint = `the equilibrium goes before the colon: claim "label" at ` + word.Text + ": " + n.Args[last].Text
	}
	p.fail(n.Span, source.Unexpected, "expected a formula, but this asserts nothing", hint)
	return nil
}

// termOrFormula = implication { "iff" implication }
func (p *parser) termOrFormula() *Node {
	defer p.restore(p.depth)
	first := p.peek()
	n := p.implication()
	for p.accept("iff") {
		p.deeper()
		n = p.connect(first, Iff, n, p.implication())
	}
	return n
}

// implication = disjunction ( "implies" implication | { "if" disjunction } )
func (p *parser) implication() *Node {
	defer p.restore(p.depth)
	first := p.peek()
	n := p.disjunction()
	if p.accept("implies") {
		p.deeper()
		return p.connect(first, Implies, n, p.implication())
	}
	for p.accept("if") {
		p.deeper()
		n = p.connect(first, If, n, p.disjunction())
	}
	if t := p.peek(); t.is("implies") {
		p.fail(t.span, source.Ambiguous, "it is ambiguous how if and implies group here", "add brackets")
	}
	return n
}

// disjunction = conjunction { "or" conjunction }
func (p *parser) disjunction() *Node { return p.series(Or, "or", p.conjunction) }

// conjunction = negation { "and" negation }
func (p *parser) conjunction() *Node { return p.series(And, "and", p.negation) }

func (p *parser) series(kind Kind, word string, operand func() *Node) *Node {
	first := p.peek()
	operands := []*Node{operand()}
	for p.accept(word) {
		operands = append(operands, operand())
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return p.connect(first, kind, operands...)
}

func (p *parser) connect(first token, kind Kind, operands ...*Node) *Node {
	for i, n := range operands {
		operands[i] = p.assertion(n)
	}
	return p.node(first, kind, "", operands...)
}

// negation = "not" negation | phrase | comparison
func (p *parser) negation() *Node {
	first := p.peek()
	if p.accept("not") {
		defer p.restore(p.depth)
		p.deeper()
		return p.connect(first, Not, p.negation())
	}
	if n := p.phrase(); n != nil {
		return n
	}
	return p.comparison()
}

// phrase reads a formula that starts with a word, or returns nil. It is one of
// the table of phrases, or else has a grammar of its own:
//
//	"exists" "(" name ")"
//	"becomes" string [ "with" name "=" term { "," name "=" term } ]
//	"eigenvalues" "include" set
//	"charpoly" "(" name ")" ( "=" | "has" "factor" ) term
func (p *parser) phrase() *Node {
	first, second := p.peek(), p.ahead(1)
	if properties[first.text] != "" && !p.taken(first.text) && second.kind == nameToken && conjunctions[second.text] && !p.taken(second.text) {
		p.take()
		p.expected("if or iff", "write "+first.text+" if … for a sufficient condition, or "+first.text+" iff … for an exact one")
	}
	applied := second.is("(") && second.reach == 2 && p.ahead(2).kind == nameToken
	switch {
	case first.isWord("exists") && second.is("(") && (!p.taken("exists") || applied && !p.taken(p.ahead(2).text)):
		p.next += 2
		name := p.name("the name of an equilibrium")
		p.expect(")", "")
		return p.node(first, Exists, name.Text)
	case first.isWord("becomes") && second.kind == stringToken:
		return p.becomes()
	case p.starts("eigenvalues", "include"), p.starts("eigenvalues", "includes"):
		p.next += 2
		values := p.sideOf(0)
		return p.node(first, Include, "", &Node{Kind: Name, Text: first.text, Span: first.span}, values)
	case first.isWord("charpoly") && applied && (!p.taken("charpoly") || p.ahead(4).isWord("has")):
		return p.charpoly()
	}
	return p.property()
}

func (p *parser) variable(what string) *Node {
	w := p.name(what)
	return &Node{Kind: Name, Text: w.Text, Span: w.Span}
}

// termBefore reads a term that ends at the first name for which stop holds.
func (p *parser) termBefore(stop func() bool) *Node {
	defer func(old func() bool) { p.stop = old }(p.stop)
	p.stop = stop
	return p.term()
}

func (p *parser) becomes() *Node {
	first, path := p.take(), p.take()
	var changes []*Node
	for more := p.accept("with"); more; more = p.accept(",") || p.accept(";") {
		start, name := p.peek(), p.variable("a name of the other model")
		p.expect("=", "")
		value := p.term()
		changes = append(changes, p.node(start, Compare, "=", name, value))
	}
	return p.node(first, Becomes, path.text, changes...)
}

func (p *parser) charpoly() *Node {
	first := p.take()
	p.take()
	variable := p.variable("a variable")
	p.take()
	left := p.node(first, Call, first.text, variable)
	kind, text := Compare, "="
	if p.accept("has") {
		p.expect("factor", "")
		kind, text = HasFactor, ""
	} else if !p.accept("=") {
		p.expected(`"=" or "has factor"`, "")
	}
	defer func(old map[string]bool) { p.bound = old }(p.bound)
	p.bound = map[string]bool{variable.Text: true}
	right := p.term()
	return p.node(first, kind, text, left, right)
}

// comparison = term { relation term }
func (p *parser) comparison() *Node {
	first := p.peek()
	sides := []*Node{p.sideOf(0)}
	var operators []string
	for p.peek().isRelation() {
		operators = append(operators, p.take().text)
		members := 0
		if left := sides[0]; left.Kind == Tuple {
			members = len(left.Args)
		} else if left.Kind == Name && left.Text == "eigenvalues" && p.peek().is("{") {
			members = p.scope.states
		}
		sides = append(sides, p.sideOf(members))
	}
	if len(sides) == 1 {
		return sides[0]
	}
	return p.node(first, Compare, strings.Join(operators, " "), sides...)
}

// sideOf reads a term that may be a tuple or set of so many members, or of any number if 0.
func (p *parser) sideOf(members int) *Node {
	p.side, p.members = p.next, members
	return p.term()
}
