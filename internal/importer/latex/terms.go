package latex

import (
	"fmt"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A vocabulary is what must be known of the symbols before a term can be read.
type vocabulary struct {
	time      symbol
	states    []symbol
	functions map[symbol]int  // the number of arguments that a symbol is defined or seen with
	plain     map[symbol]bool // the symbols that the system uses without brackets
}

func (v *vocabulary) isState(s symbol) bool { return slices.Contains(v.states, s) }

// A doubt is a place that has a second reading.
type doubt struct {
	span source.Span
	why  string
}

// A term is a row that has been read. Its names are symbols, a Prime is the
// derivative of a state, and a Call whose name starts with ownFunction is of the author's function.
type term struct {
	node   *syntax.Node
	doubts []doubt
}

const (
	ownFunction = "@"
	circleRatio = "π" // the name of the constant, since pi is more often a rate
)

// A parser reads one row.
type parser struct {
	*vocabulary
	in     row
	end    source.Span // of the last box taken
	doubts *[]doubt
	depth  int
	bars   int  // how many |…| are open
	angle  bool // whether this is an angle, such as the argument of a sine
}

// read reads a row, or panics with a *fault. The span is the place of an empty row.
func (v *vocabulary) read(r row, at source.Span) (t term) {
	p := parser{vocabulary: v, end: at, doubts: &t.doubts}
	p.angle = !v.plain["pi"] && strings.HasPrefix(strings.TrimPrefix(r.String(), "{"), "2pi") // ω = 2π/T
	t.node = p.whole(r)
	return t
}

func (p *parser) doubtf(span source.Span, format string, args ...any) {
	*p.doubts = append(*p.doubts, doubt{span, fmt.Sprintf(format, args...)})
}

func (p *parser) take() box {
	b := p.in[0]
	p.in, p.end = p.in[1:], b.span
	return b
}

// whole reads a part of the term, to its end.
func (p *parser) whole(r row) *syntax.Node {
	inner := *p
	inner.in, inner.bars = p.joinWords(r), 0
	n := inner.sum()
	if len(inner.in) > 0 {
		panic(unexpected(inner.in[0]))
	}
	return n
}

func unexpected(b box) *fault {
	switch {
	case refusals[b.text] != "":
		return refuse(b.span, refusals[b.text])
	case b.is("∂"):
		return refuse(b.span, partial)
	case b.text == tooDeep:
		return nestedTooDeep(b.span)
	case b.kind == matrixBox:
		return refuse(b.span, "a matrix")
	case b.kind == proseBox:
		return refuse(b.span, "a term in words")
	case b.closes():
		return faultf(b.span, source.Malformed, "this bracket closes nothing")
	case b.mark == endless:
		return faultf(b.span, source.Malformed, "the macro %s uses itself", b.text).hint("conditionals are not evaluated; write out what it stands for")
	case b.isCommand():
		return faultf(b.span, source.Malformed, "the command %s is not known", b.text).
			hint(`define it with \newcommand in this file; no package or other file is read`)
	case b.text == "":
		return faultf(b.span, source.Malformed, "this belongs to no symbol")
	}
	return faultf(b.span, source.Malformed, "%.40q cannot be read as part of a formula", b.text)
}

// sum = ["+" | "-"] product {("+" | "-") product}
func (p *parser) sum() *syntax.Node {
	var terms []*syntax.Node
	for len(terms) == 0 || p.in.at(0).is("+") || p.in.at(0).is("-") {
		negative := false
		for count := 0; p.in.at(0).is("+") || p.in.at(0).is("-"); count++ {
			sign := p.take()
			// A sign is often repeated at the start of the next line.
			if count > 0 && negative && sign.is("-") {
				p.doubtf(sign.span, "two minus signs in a row are read as one")
			}
			negative = negative || sign.is("-")
		}
		n := p.product()
		if negative {
			n = syntax.Neg(n)
		}
		terms = append(terms, n)
	}
	return draft.Sum(terms...)
}

// product = factor {["*" | "/"] factor}
func (p *parser) product() *syntax.Node {
	factors := []*syntax.Node{p.factor()}
	for {
		switch b := p.in.at(0); {
		case b.is("*"), b.is("."):
			for p.take(); p.in.at(0).is("*"); { // repeated on the next line
				if p.take().span.Start == b.span.End {
					panic(unexpected(b))
				}
			}
			factors = append(factors, p.signedFactor())
		case b.is("/"):
			p.take()
			factors = append(factors, syntax.New(syntax.Over, "", p.divisor()))
		case !p.startsFactor():
			return draft.Product(factors...)
		default:
			if b.kind == numberBox && (!b.spaced || factors[len(factors)-1].Kind == syntax.Number) {
				p.doubtf(b.span, "the number %s is read as a factor", b.text)
			}
			factors = append(factors, p.factor())
		}
	}
}

func (p *parser) signedFactor() *syntax.Node {
	if p.in.at(0).is("-") {
		p.take()
		return syntax.Neg(p.factor())
	}
	return p.factor()
}

// divisor reads what follows a slash. In a/bc, the factors up to the next space all divide.
func (p *parser) divisor() *syntax.Node {
	factors := []*syntax.Node{p.signedFactor()}
	if !p.startsFactor() {
		return factors[0]
	}
	span := p.in[0].span
	for p.startsFactor() && !p.in[0].spaced {
		factors = append(factors, p.factor())
	}
	if len(factors) > 1 {
		p.doubtf(span, "a/bc is ambiguous, and is read as a/(bc)")
	} else {
		p.doubtf(span, "a/b c is ambiguous, and is read as (a/b) c")
	}
	return draft.Product(factors...)
}

func (p *parser) startsFactor() bool {
	b := p.in.at(0)
	return b.kind != 0 && b.kind != signBox || b.opens() || b.is("|") && p.bars == 0 || b.is("⌊") || b.is("⌈")
}

// factor = (number | symbol | fraction | root | function | bracket | derivative | cases) [power]
func (p *parser) factor() *syntax.Node {
	if len(p.in) == 0 {
		panic(faultf(p.end, source.Malformed, "a term is missing here"))
	}
	if p.depth++; p.depth > maxDepth {
		panic(nestedTooDeep(p.end))
	}
	defer func() { p.depth-- }()
	if p.in[0].opens() {
		return p.bracket()
	}
	switch b := p.take(); {
	case b.kind == numberBox:
		return p.power(draft.Number(b.text), b)
	case b.kind == letterBox:
		return p.letter(b)
	case b.kind == functionBox:
		return p.function(b)
	case b.kind == derivativeBox:
		return p.power(p.rate(b), b)
	case b.kind == fractionBox:
		return p.power(draft.Quotient(p.whole(b.args[0]), p.whole(b.args[1])), b)
	case b.kind == rootBox && len(b.args[1]) == 0:
		return p.power(draft.Call("sqrt", p.whole(b.args[0])), b)
	case b.kind == rootBox:
		return p.power(draft.Power(p.whole(b.args[0]), draft.Quotient(draft.Number("1"), p.whole(b.args[1]))), b)
	case b.kind == casesBox:
		return p.cases(b)
	case b.is("|"):
		return p.fenced(b, "abs", "|")
	case b.is("⌊"):
		return p.fenced(b, "floor", "⌋")
	case b.is("⌈"):
		return p.fenced(b, "ceil", "⌉")
	default:
		panic(unexpected(b))
	}
}

// power raises n to the superscript of b, which may have no other script.
func (p *parser) power(n *syntax.Node, b box) *syntax.Node {
	switch {
	case b.closes() && b.primes == 0 && (b.sub.String() == "+" && b.sup == nil || b.sup.String() == "+" && b.sub == nil):
		return draft.Call("max", n, draft.Number("0"))
	case b.kind != letterBox && (b.sub != nil || b.primes > 0):
		panic(faultf(b.span, source.Malformed, "only a letter can have a subscript or a prime"))
	case b.sup == nil:
		return n
	}
	return draft.Power(n, p.whole(b.sup))
}

// enclosed takes a pair of brackets, and returns the items between them and the closing one.
func (p *parser) enclosed() ([]row, box) {
	end := p.in.closing(0)
	if end == tooNested {
		panic(nestedTooDeep(p.in[0].span))
	} else if end < 0 {
		panic(faultf(p.in[0].span, source.Malformed, "this bracket is never closed"))
	}
	if p.in[0].mark != "" {
		p.doubtf(p.in[0].span, "the sum over this brace is read as if it stood in brackets")
	}
	items, last := p.in[1:end].list(), p.in[end]
	p.in, p.end = p.in[end+1:], last.span
	return items, last
}

func (p *parser) bracket() *syntax.Node {
	open := p.in[0]
	items, last := p.enclosed()
	if len(items) > 1 {
		panic(faultf(open.span, source.Malformed, "a list stands where a term should"))
	}
	return p.power(p.whole(items[0]), last)
}

func (p *parser) fenced(open box, function, end string) *syntax.Node {
	p.bars++
	n := p.sum()
	if p.bars--; !p.in.at(0).is(end) {
		panic(faultf(open.span, source.Malformed, "this bracket is never closed"))
	}
	return p.power(draft.Call(function, n), p.take())
}

// function = name [power] (brackets | factor {factor})
func (p *parser) function(b box) *syntax.Node {
	outer := p.angle
	p.angle = outer || b.text == "sin" || b.text == "cos"
	var args []*syntax.Node
	last := box{kind: signBox}
	if p.in.at(0).opens() {
		var items []row
		items, last = p.enclosed()
		if inner := items[0].bracketed(); len(items) == 1 && len(inner) > 1 { // \min{(a, b)}
			items = inner
		}
		for _, item := range items {
			args = append(args, p.whole(item))
		}
	} else {
		factors := []*syntax.Node{p.factor()}
		for p.in.at(0).kind == letterBox {
			factors = append(factors, p.factor())
		}
		if args = append(args, draft.Product(factors...)); len(factors) > 1 && !p.angle {
			p.doubtf(b.span, "every letter after %s is read as part of its argument", b.text)
		}
	}
	p.angle = outer
	if many := syntax.Functions[b.text] == syntax.Many; many != (len(args) > 1) || b.sup.at(0).is("-") || b.sub != nil && b.text != "log" {
		panic(faultf(b.span, source.Malformed, "this use of %s cannot be read", b.text))
	}
	n := draft.Call(b.text, args...)
	if b.sub != nil {
		n, b.sub = draft.Quotient(n, draft.Call("log", p.whole(b.sub))), nil
	}
	return p.power(p.power(n, b), last)
}

// cases reads lines of a value and its condition. The last may have none.
func (p *parser) cases(b box) *syntax.Node {
	var args []*syntax.Node
	for i, line := range b.cells {
		whole := slices.Concat(line...)
		end := slices.IndexFunc(line[0], func(b box) bool { return b.kind == proseBox || b.is(",") })
		if end < 0 {
			end = len(line[0])
		}
		args = append(args, p.whole(whole[:end]))
		condition := slices.DeleteFunc(whole[end:], func(b box) bool { return b.kind == proseBox || b.is(",") || b.is(".") })
		if i < len(b.cells)-1 {
			args = append(args, p.condition(newStatement(condition, nil), b))
		} else if len(condition) > 0 {
			p.doubtf(b.span, "the last case is taken to hold wherever the others do not")
		}
	}
	if len(args) < 3 {
		panic(faultf(b.span, source.Malformed, "these cases cannot be read"))
	}
	return draft.Call("piecewise", args...)
}

var comparisons = map[string]string{"<": "<", ">": ">", "≤": "<=", "≥": ">=", "=": "=", "≠": "!="}

func (p *parser) condition(s *statement, cases box) *syntax.Node {
	var operators []string
	for _, r := range s.relations {
		operators = append(operators, comparisons[r])
	}
	if len(operators) == 0 || slices.Contains(operators, "") {
		panic(faultf(cases.span, source.Malformed, "the condition of a case must be a comparison"))
	}
	n := syntax.New(syntax.Compare, strings.Join(operators, " "))
	for _, side := range s.sides {
		n.Args = append(n.Args, p.whole(side))
	}
	return n
}
