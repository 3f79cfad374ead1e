package latex

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A setter turns the tokens of a formula into boxes, much as TeX does.
type setter struct {
	in     stream
	out    row
	depth  int
	spaced bool
	over   int // where in out an \over stands, or -1
}

const tooDeep = "too deep"

func layOut(tokens stream, depth int) row {
	if depth > maxDepth && len(tokens) > 0 {
		return row{{kind: unknownBox, text: tooDeep, span: tokens[0].span}}
	}
	s := setter{in: tokens, depth: depth, over: -1}
	for len(s.in) > 0 {
		s.next()
	}
	if s.over >= 0 && s.over <= len(s.out) {
		return row{fraction(s.out[:s.over].tight(), s.out[s.over:].tight(), s.out.span())}
	}
	return s.out
}

func (s *setter) nested(tokens stream) row { return layOut(tokens, s.depth+1) }

// argument lays out the next argument as a formula of its own.
func (s *setter) argument() row {
	if s.in.skipSpace(); len(s.in) > 0 && s.in[0].isCommand() {
		// As in x_\mathrm{max} and \dot\mathbf{x}, a font brings its own argument along.
		if name := s.in.peek(); upright[name] || textual[name] || marks[name] != "" {
			whole := s.in
			s.in.pop()
			s.in.argument()
			return s.nested(whole[:len(whole)-len(s.in)]).tight()
		}
	}
	return s.nested(s.in.argument()).tight()
}

func (s *setter) add(boxes ...box) {
	if len(boxes) > 0 {
		boxes[0].spaced, s.spaced = s.spaced, false
		s.out = append(s.out, boxes...)
	}
}

func (s *setter) next() {
	whole := s.in
	t := s.in.pop()
	r, _ := utf8.DecodeRuneInString(t.text)
	switch text := t.text; {
	case text == space:
		s.spaced = true
	case t.isSpace():
		s.pause(thinBreak, t)
	case text == "%": // Markdown's scanner has left the comments in
		for len(s.in) > 0 && !strings.HasPrefix(s.in.peek(), newline) {
			s.in.pop()
		}
	case text == "(" && s.in.peek() == `\#`: // bookdown's (\#eq:name)
		s.add(box{kind: labelBox, text: s.in.until(")")[1:].String(), span: t.span})
	case text == "{" && s.in.peek() == `\begin`: // as in \left( {\begin{array}, the brace hides nothing
	case text == "{":
		s.group(s.in.until("}"), t)
	case text == "}", invisible[text]:
	case text == "_", text == `\_`, text == "^":
		s.script(text == "^", s.argument(), t)
	case text == "'", text == "′", text == "’", text == `\prime`:
		s.base(t).primes++
	case isDigit(text), text == "." && isDigit(s.in.peek()) && s.out.last().kind != numberBox:
		s.in = whole
		s.number()
	case signs[text] != "":
		s.sign(t)
	case breaks[text] != "", text[0] == '\\' && strings.TrimSpace(text) == `\`:
		s.space(t)
	case t.isCommand():
		s.command(t)
	case lowered[r] != 0, raised[r] != 0:
		s.in = whole
		s.unicodeScript(raised[r] != 0)
	case isASCIILetter(text[0]):
		s.in = whole
		s.letters()
	case r == '∊': // the small "element of", which looks like ε
		s.add(box{kind: letterBox, text: "epsilon", span: t.span})
	case unicode.IsLetter(r) && syntax.IsName(text), r == '∆':
		s.add(box{kind: letterBox, text: syntax.Spell(text), span: t.span})
	default:
		s.add(box{kind: unknownBox, text: text, span: t.span})
	}
}

func (s *setter) pause(kind string, t token) {
	s.out, s.spaced = append(s.out, box{kind: breakBox, text: kind, mark: t.text, span: t.span}), true
}

var dimension = regexp.MustCompile(`^\s*-?[\d.]+\s*(pt|mm|cm|ex|em|in|mu)\s*$|^[\d.]*\\\w+$`)

func (s *setter) space(t token) {
	kind := breaks[t.text]
	switch last := s.out.last(); {
	case kind == lineBreak:
		s.in.accept("*")
		rest := s.in[:min(len(s.in), 20)]
		size := len(rest)
		if (rest.accept("[") || rest.accept(`\[`)) && dimension.MatchString(rest.until("]").String()) {
			s.in = s.in[size-len(rest):]
		}
	case t.text == "\\\n": // Markdown has eaten one backslash of two
		kind = wideBreak
	case kind > thinBreak:
	case last.kind == breakBox && last.span.End == t.span.Start:
		kind = cellBreak
	default:
		kind = thinBreak
	}
	s.pause(kind, t)
}

func (s *setter) sign(t token) {
	sign := signs[t.text]
	if sign == "=" && s.out.last().is(":") {
		s.out = s.out[:len(s.out)-1]
	} else if sign == "=" && s.in.peek() == ":" {
		s.in.pop()
	}
	s.add(box{kind: signBox, text: sign, span: t.span})
}

// group adds what stands in braces. They print nothing, so they group nothing
// but the argument of a function.
func (s *setter) group(tokens stream, t token) {
	inner := s.nested(tokens)
	if s.out.last().kind == functionBox && len(inner) > 0 {
		inner = enclose("(", inner, ")", t.span)
	}
	if next := s.in.peek(); len(inner) == 0 && (next == "^" || next == "_") && s.out.last().kind != letterBox {
		inner = row{{kind: unknownBox, span: t.span}} // the base of a script on the left
	}
	s.add(inner...)
}

func enclose(open string, inner row, end string, span source.Span) row {
	return slices.Concat(row{{kind: signBox, text: open, span: span}}, inner, row{{kind: signBox, text: end, span: span}})
}

// base returns the box that a script belongs to.
func (s *setter) base(t token) *box {
	for s.out.last().kind == breakBox && s.out.last().text == thinBreak {
		s.out = s.out[:len(s.out)-1]
	}
	if last := s.out.last(); len(s.out) == 0 || last.kind == breakBox {
		s.add(box{kind: unknownBox, span: t.span})
	}
	s.spaced = false
	b := &s.out[len(s.out)-1]
	b.span.End = max(b.span.End, t.span.End)
	return b
}

// superscriptMarks are the superscripts that cannot be powers.
var superscriptMarks = map[string]string{"*": "star", "+": "plus", "-": "minus", "±": "pm", "∘": "0", "†": "dagger", "∞": "inf"}

func (s *setter) script(raised bool, script row, t token) {
	b := s.base(t)
	b.span.End = max(b.span.End, script.last().span.End)
	if b.kind == derivativeBox && b.text == "" && len(b.args[0]) == 1 {
		b = &b.args[0][0] // \dot{x}_1
	}
	if !raised {
		b.sub = slices.Concat(b.sub, script)
		return
	}
	if first := script.at(0); first.kind == unknownBox && first.text == "" { // ^{\prime}
		b.primes, script = b.primes+first.primes, script[1:]
	}
	if b.kind == letterBox && b.sup == nil {
		var mark string
		mark, script = splitMark(script)
		b.mark += mark
	}
	switch {
	case len(script) == 0:
	case b.sup == nil:
		b.sup = script
	default: // {x^2}^3
		s.out = append(s.out[:len(s.out)-1], enclose("(", row{s.out.last()}, ")", t.span)...)
		s.out[len(s.out)-1].sup = script
	}
}

// splitMark divides the superscript of a letter into a mark and a power: x^{*2} has both.
func splitMark(script row) (mark string, power row) {
	for script.at(0).is("*") {
		mark, script = mark+"star", slices.Concat(script[0].sup, script[1:])
	}
	switch first := script.at(0); {
	case len(script) == 3 && first.is("(") && script[2].is(")") && script[1].kind == numberBox:
		return mark + script[1].text, nil
	case len(script) != 1 || first.hasScripts():
	case first.kind == signBox && superscriptMarks[first.text] != "":
		return mark + superscriptMarks[first.text], nil
	case first.kind == numberBox && first.text == "0", first.kind == functionBox, first.kind == proseBox,
		first.kind == letterBox && len(first.text) > 1 && !isGreek(first.text):
		return mark + first.text, nil
	}
	return mark, script
}

var (
	lowered = runes("₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₘₙₚᵣₛᵥ", "0123456789aehijkmnprsv")
	raised  = runes("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
)

func runes(from, to string) map[rune]rune {
	plain := map[rune]rune{}
	for i, r := range []rune(from) {
		plain[r] = rune(to[i])
	}
	return plain
}

func (s *setter) unicodeScript(up bool) {
	plain := lowered
	if up {
		plain = raised
	}
	var script stream
	for {
		r, _ := utf8.DecodeRuneInString(s.in.peek())
		if plain[r] == 0 {
			break
		}
		script = append(script, token{text: string(plain[r]), span: s.in.pop().span})
	}
	s.script(up, s.nested(script), script[0])
}

// decimal takes 1e-3 for a number, but 2e-1 for twice e, less one.
var decimal = regexp.MustCompile(`^((\d*\.\d+|1)[eE]-?\d+|\d*\.\d+|\d+)`)

func (s *setter) number() {
	text := decimal.FindString(s.in[:min(len(s.in), 100)].String())
	first, last := s.in[0], s.out.last()
	number := box{kind: numberBox, text: text, span: source.Span{Start: first.span.Start, End: s.in[len(text)-1].span.End}}
	s.in = s.in[len(text):]
	// Nobody writes a factor so: k1 is k_1.
	if last.isPlain(last.text) && last.span.End == first.span.Start && !strings.ContainsAny(text, ".eE") {
		s.script(false, row{number}, first)
	} else {
		s.add(number)
	}
}

// letters adds a run of letters, each a symbol unless the run spells a function,
// a Greek letter or a word such as "where" that has lost its markup.
func (s *setter) letters() {
	n := 0
	for n < len(s.in) && len(s.in[n].text) == 1 && isASCIILetter(s.in[n].text[0]) {
		n++
	}
	run, before := s.in[:n], s.spaced || len(s.out) == 0
	s.in = s.in[n:]
	word, span := run.String(), source.Span{Start: run[0].span.Start, End: max(run[0].span.Start, run[n-1].span.End)}
	switch next := s.in.peek(); {
	case functions[word] != "" && (next == "(" || next == `\left` || next == "{" || next == `\{`):
		s.add(box{kind: functionBox, text: functions[word], span: span})
	case n > 3 && isGreek(word):
		s.add(box{kind: letterBox, text: word, span: span})
	case (word == "where" || word == "and" || word == "with") && before:
		s.add(box{kind: proseBox, text: word, span: span})
	default:
		for _, t := range run {
			s.add(box{kind: letterBox, text: t.text, span: t.span})
		}
	}
}

func isGreek(name string) bool {
	base, _, letter := syntax.SplitName(name)
	return letter != 0 && base == name
}
