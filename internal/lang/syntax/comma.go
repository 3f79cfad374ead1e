package syntax

import (
	"regexp"
	"strings"

	"example.com/ecogen/internal/lang/source"
)

// A comma between digits is a decimal mark or a separator. Outside a list, and
// in one that is parted by semicolons, it can only be a decimal mark. In any
// other list the length that the list must have decides, and where that allows
// both readings the list is refused.

var (
	wholePattern     = regexp.MustCompile(`^[0-9]+$`)
	thousandsPattern = regexp.MustCompile(`^[1-9][0-9]{0,2},[0-9]{3}$`)
)

// tight reports whether tokens[i] is a comma that could be a decimal mark.
func tight(tokens []token, i int) bool {
	left, comma, right := at(tokens, i-1), at(tokens, i), at(tokens, i+1)
	return comma.is(",") && left.kind == numberToken && right.kind == numberToken &&
		left.touches(comma) && comma.touches(right) &&
		wholePattern.MatchString(left.text) && !strings.Contains(right.text, ".")
}

// hasDecimalComma reports whether a statement has a comma that can be nothing else.
func hasDecimalComma(tokens []token) bool {
	inCases := 0 // the end of the last piecewise, in which x=2,0 may be a condition and a value
	for i, t := range tokens {
		if t.isWord("piecewise") {
			inCases = max(inCases, i+1+int(at(tokens, i+1).reach))
		}
		if i >= inCases && tight(tokens, i) && at(tokens, i-2).is("=") && !tight(tokens, i+2) &&
			!thousandsPattern.MatchString(tokens[i-1].text+","+tokens[i+1].text) {
			return true
		}
	}
	return false
}

// number = digits [ "," digits ]
func (p *parser) number() *Node {
	before, first := p.ahead(-1), p.take()
	if p.separators || !tight(p.tokens, p.next) {
		return p.node(first, Number, first.text)
	}
	p.take()
	whole, fraction := first.text, p.take().text
	if tight(p.tokens, p.next) {
		p.fail(p.since(first), source.AmbiguousComma, "this number has more than one comma",
			"a comma between digits is a decimal comma: write thousands without marks")
	}
	if p.tokens[0].isWord("assume") && before.isRelation() && p.peek().isRelation() {
		p.fail(p.since(first), source.AmbiguousComma, "this comma could be a decimal comma or part two assumptions",
			"write a decimal point, or a space after the comma")
	}
	if !p.commaStyle && thousandsPattern.MatchString(whole+","+fraction) {
		p.fail(p.since(first), source.AmbiguousComma, "this comma could be a decimal comma or mark thousands",
			"write "+whole+"."+fraction+" or "+whole+fraction)
	}
	return p.node(first, Number, whole+"."+fraction)
}

// A census counts the separators directly inside a pair of brackets.
type census struct {
	loose, tight, semicolons int
	chained                  bool // as in 1,2,3, which has no reading with decimal marks
	padded                   bool // as in 0,035, which has no reading with separators
	firstTight               source.Span
}

// all is the length of the list if every comma parts it.
func (c census) all() int { return 1 + c.loose + c.tight + c.semicolons }

// commas takes the census of the bracket that opens at the next token.
func (p *parser) commas() (c census) {
	for i := p.next + 1; i < p.next+int(p.peek().reach); i += 1 + int(p.tokens[i].reach) {
		switch t := p.tokens[i]; {
		case tight(p.tokens, i):
			if c.tight++; c.tight == 1 {
				c.firstTight = source.Span{Start: p.tokens[i-1].span.Start, End: p.tokens[i+1].span.End}
			}
			c.chained = c.chained || tight(p.tokens, i+2)
			right := p.tokens[i+1].text
			c.padded = c.padded || len(right) > 1 && right[0] == '0' && isDigit(rune(right[1]))
		case t.is(","):
			c.loose++
		case t.is(";"):
			c.semicolons++
		}
	}
	return c
}

// separates decides whether the commas between digits part the coming list,
// which should have this size: a number, Many, odd, or 0 for any.
func (p *parser) separates(size int) bool {
	c := p.commas()
	if c.tight == 0 || c.semicolons > 0 {
		return false
	}
	fits := func(n int) bool {
		return n == size || size == 0 || size == Many && n > 1 || size == odd && n > 1 && n%2 == 1
	}
	asSeparators, asDecimals := fits(c.all()) && !c.padded, fits(1+c.loose) && !c.chained
	if asSeparators == asDecimals {
		p.fail(c.firstTight, source.AmbiguousComma, "this comma could be a decimal comma or part two values",
			"write decimal points, as in (0.5, 0.3), or part the values with semicolons, as in (0,5; 0,3)")
	}
	return asSeparators
}

func isSeparator(t token, closing string) bool { return t.is(",") || t.is(";") || t.is(closing) }

// list = opening item { ("," | ";") item } [ "," ] closing
func (p *parser) list(size int, item func() *Node) []*Node {
	separators, stop, commaStyle := p.separators, p.stop, p.commaStyle
	defer func() { p.separators, p.stop, p.commaStyle = separators, stop, commaStyle }()
	p.separators, p.stop = p.separates(size), nil
	p.commaStyle = commaStyle || p.commas().semicolons > 0
	closing := closers[p.take().text]
	var items []*Node
	for {
		items = append(items, item())
		if !isSeparator(p.peek(), closing) {
			p.expected(`"," or "`+closing+`"`, "")
		}
		if p.take().is(closing) || p.accept(closing) {
			return items
		}
	}
}
