package syntax

import (
	"fmt"

	"example.com/ecogen/internal/lang/source"
)

// Limits of the grammar.
const (
	MaxNesting = 200     // of brackets, signs, powers and connectives in one statement
	MaxTokens  = 500_000 // names, numbers, strings and symbols in one file
	MaxName    = 200     // bytes in a name
)

// A parser reads one statement. It gives up at the first mistake, by a panic
// that try recovers.
type parser struct {
	file   *source.File
	scope  Scope
	tokens []token
	next   int
	depth  int

	bound      map[string]bool // a function's arguments, or the variable of charpoly
	stop       func() bool     // whether the next name ends a product; may be nil
	separators bool            // commas between digits part a list here
	commaStyle bool            // the file plainly writes decimal commas
	side       int             // the token at which the current side of a comparison starts
	members    int             // how many members a tuple there should have; 0 if unknown
}

// ParseTerm reads a term in which only the built-in functions are functions.
func ParseTerm(text string) (*Node, error) { return parseText(text, (*parser).term) }

// ParseFormula reads a formula in which only the built-in functions are functions.
func ParseFormula(text string) (*Node, error) { return parseText(text, (*parser).formula) }

func parseText(text string, rule func(*parser) *Node) (*Node, error) {
	file, err := source.Decode("formula", []byte(text))
	if err != nil {
		return nil, err
	}
	return Scope{}.parse(file, rule)
}

// ParseTerm reads the whole of file as a term over the names of s.
func (s Scope) ParseTerm(file *source.File) (*Node, error) { return s.parse(file, (*parser).term) }

func (s Scope) parse(file *source.File, rule func(*parser) *Node) (n *Node, err error) {
	tokens, mistakes := scanFile(file)
	if mistakes != nil {
		return nil, mistakes
	}
	p := &parser{file: file, scope: s, tokens: finish(tokens)}
	if d := p.try(func() { n = rule(p) }); d != nil {
		return nil, source.Diagnostics{d}
	}
	return n, nil
}

// try runs a rule that must use up the tokens, and returns its mistake, if any.
func (p *parser) try(rule func()) *source.Diagnostic {
	return source.Catch[source.Diagnostic](func() {
		p.checkTokens()
		rule()
		if p.peek().kind != endToken {
			hint := ""
			if p.peek().is("{") {
				hint = "braces do not group: write ( ) or [ ]"
			}
			p.expected("the end of the statement", hint)
		}
	})
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

// checkTokens refuses bad characters and unpaired brackets, which would
// otherwise show as some other mistake further on.
func (p *parser) checkTokens() {
	var open []token
	unclosed := func() {
		t := open[len(open)-1]
		p.fail(t.span, source.OpenBracket, "this "+t.text+" is never closed", "add the missing "+closers[t.text])
	}
	for _, t := range p.tokens {
		switch {
		case t.kind == badToken:
			code, message, hint := t.complaint()
			p.fail(t.span, code, message, hint)
		case t.kind == nameToken && len(t.text) > MaxName:
			p.fail(t.span, source.TooLarge, fmt.Sprintf("this name is longer than the limit of %d bytes", MaxName), "")
		case t.opens():
			if open = append(open, t); len(open) > MaxNesting {
				p.failDeep(t)
			}
		case !t.closes():
		case len(open) == 0:
			p.fail(t.span, source.OpenBracket, "this "+t.text+" closes nothing", "remove it, or add the bracket that opens it")
		case closers[open[len(open)-1].text] != t.text:
			unclosed()
		default:
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		unclosed()
	}
}

func (p *parser) fail(span source.Span, code source.Code, message, hint string) {
	panic(&source.Diagnostic{File: p.file, Span: span, Code: code, Message: message, Hint: hint})
}

func (p *parser) expected(what, hint string) {
	t := p.peek()
	found := fmt.Sprintf("%q", p.written(t.span))
	switch {
	case t.span.Start == t.span.End:
		found = "the end of the line"
	case t.kind == stringToken:
		found = "a string"
	}
	p.fail(t.span, source.Unexpected, "expected "+what+", found "+found, hint)
}

// written returns the text of a span, cut short for a message.
func (p *parser) written(span source.Span) string {
	text := p.file.Text[span.Start:span.End]
	if short := fmt.Sprintf("%.40s", text); short != text {
		return short + "…"
	}
	return text
}

func (p *parser) peek() token       { return p.tokens[p.next] }
func (p *parser) ahead(n int) token { return at(p.tokens, p.next+n) }

func (p *parser) take() token {
	t := p.peek()
	if t.kind != endToken {
		p.next++
	}
	return t
}

// accept takes the next token if it is this symbol or word.
func (p *parser) accept(text string) bool {
	ok := p.peek().is(text) || p.peek().isWord(text)
	if ok {
		p.next++
	}
	return ok
}

func (p *parser) expect(text, hint string) {
	if !p.accept(text) {
		p.expected(fmt.Sprintf("%q", text), hint)
	}
}

func (p *parser) name(what string) Word {
	t := p.peek()
	if t.kind == symbolToken && reserved[t.text] {
		p.expected(what, "and, or, not, if, iff and implies cannot be names")
	} else if t.kind != nameToken {
		p.expected(what, "")
	}
	return p.take().word()
}

func (p *parser) quoted(what, hint string) Word {
	if p.peek().kind != stringToken {
		p.expected(what+" in double quotes", hint)
	}
	return p.take().word()
}

// since returns the span from a token to the last one taken.
func (p *parser) since(first token) source.Span {
	return source.Span{Start: first.span.Start, End: p.ahead(-1).span.End}
}

func (p *parser) node(first token, kind Kind, text string, args ...*Node) *Node {
	return &Node{Kind: kind, Text: text, Args: args, Span: p.since(first)}
}

// deeper counts a level of nesting. Callers defer p.restore(p.depth) first.
func (p *parser) deeper() {
	if p.depth++; p.depth > MaxNesting {
		p.failDeep(p.peek())
	}
}

func (p *parser) failDeep(t token) {
	p.fail(t.span, source.TooDeep, fmt.Sprintf("this is nested deeper than the limit of %d levels", MaxNesting), "name the inner parts with let")
}

func (p *parser) restore(depth int) { p.depth = depth }

// taken reports whether the user has given this name a meaning.
func (p *parser) taken(name string) bool { return p.bound[name] || p.scope.declares(name) }
