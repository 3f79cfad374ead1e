package latex

import (
	"regexp"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
)

// command lays out a command that is not a sign or a space.
func (s *setter) command(t token) {
	name := t.text[1:]
	switch text := t.text; {
	case isGreek(name):
		s.add(box{kind: letterBox, text: name, span: t.span})
	case isGreek(strings.TrimPrefix(name, "up")), isGreek(strings.TrimPrefix(name, "var")):
		s.add(box{kind: letterBox, text: strings.TrimPrefix(strings.TrimPrefix(name, "up"), "var"), span: t.span})
	case text == `\sqrt`:
		degree, _ := s.in.option()
		s.add(box{kind: rootBox, args: []row{s.argument(), s.nested(degree).tight()}, span: t.span})
	case text == `\abs`:
		s.in.accept("*")
		s.add(enclose("|", s.argument(), "|", t.span)...)
	case functions[name] != "":
		s.add(box{kind: functionBox, text: functions[name], span: t.span})
	case fractions[text]:
		above, below := s.argument(), s.argument()
		s.add(fraction(above, below, source.Span{Start: t.span.Start, End: max(t.span.End, below.last().span.End)}))
	case text == `\over`:
		s.over = len(s.out)
	case marks[text] != "":
		s.accent(marks[text], s.argument(), t)
	case text == `\cal`:
		s.accent("cal", s.argument(), t)
	case sizes[text]:
		s.delimiter(text)
	case upright[text], textual[text]:
		s.words(t)
	case text == `\matrix`, text == `\pmatrix`, text == `\cases`, text == `\eqalign`:
		s.table(name, s.nested(s.in.argument()), t)
	case text == `\begin`:
		s.environment(t)
	default:
		if !s.derivative(t) && !s.decoration(t) {
			s.add(special(t))
		}
	}
}

// special returns the box of a command without arguments.
func special(t token) box {
	switch t.text {
	case `\ell`:
		return box{kind: letterBox, text: "ell", span: t.span}
	case `\Re`:
		return box{kind: letterBox, text: "R", mark: "cal", span: t.span}
	case `\dd`, `\ud`, `\rmd`, `\d`:
		return box{kind: letterBox, text: "d", span: t.span}
	case `\ee`, `\rme`:
		return box{kind: letterBox, text: "e", span: t.span}
	}
	if t.from.within(t.text) {
		return box{kind: unknownBox, text: t.text, mark: endless, span: t.span}
	}
	return box{kind: unknownBox, text: t.text, span: t.span}
}

// endless marks a macro that was met in its own expansion.
const endless = "endless"

var length = regexp.MustCompile(`^ ?=? ?-?[\d.]+ ?(pt|mm|cm|ex|em|in|mu)`)

// decoration lays out a command that prints no mathematics of its own, and reports whether t is one.
func (s *setter) decoration(t token) bool {
	switch text := t.text; {
	case text == `\label`:
		s.add(box{kind: labelBox, text: s.in.argument().String(), span: t.span})
	case text == `\tag`:
		s.in.accept("*")
		s.add(box{kind: labelBox, text: "(" + strings.Trim(s.in.argument().String(), "()$") + ")", span: t.span})
	case text == `\hspace`:
		s.in.accept("*")
		s.in.argument()
		s.pause(wideBreak, t)
	case text == `\resizebox`, text == `\setlength`:
		s.in.argument()
		s.in.argument()
	case lengths[text]:
		s.in = s.in[min(len(length.FindString(s.in[:min(len(s.in), 20)].String())), len(s.in)):]
		s.pause(thinBreak, t)
	case text == `\ifdim`, text == `\ifx`: // these choose a layout
		s.in.until(`\fi`)
	case withArgument[text]:
		s.in.accept("*")
		s.in.argument()
	case decorated[text]:
		s.in.argument()
	case text == `\underbrace`, text == `\overbrace`:
		inner := s.argument()
		if s.in.accept("_") || s.in.accept("^") {
			s.argument()
		}
		s.add(braced(inner, s.out.at(s.visible()), t)...)
	default:
		return transparent[text]
	}
	return true
}

// braced returns what stands over a brace. After a minus or a factor, a sum
// there may or may not be meant as one term.
func braced(inner row, before box, t token) row {
	if before.kind == 0 || before.is("+") || before.isRelation() || before.opens() {
		return inner
	}
	for i := 1; i < len(inner); i++ {
		if inner[i].is("+") || inner[i].is("-") {
			return enclose("(", inner, ")", t.span).doubted()
		}
		i = max(i, inner.closing(i-1), inner.closing(i))
	}
	return inner
}

// doubted marks the opening bracket of r as one that is not on the page.
func (r row) doubted() row {
	r[0].mark = "unprinted"
	return r
}

// delimiter reads what follows \left, \right or \Big. A dot is no bracket at all.
func (s *setter) delimiter(size string) {
	if (size == `\left` || size == `\right`) && s.in.accept(".") {
		return
	}
	// Markdown's escapes make \left\\{ of \left\{.
	if len(s.in) > 1 && s.in[0].text == `\\` && (s.in[1].text == "{" || s.in[1].text == "}") {
		s.in.pop()
		t := s.in.pop()
		s.add(box{kind: signBox, text: t.text, span: t.span})
	}
}

func (s *setter) accent(mark string, inner row, t token) {
	switch first := inner.at(0); {
	case len(inner) == 1 && first.kind == letterBox:
		inner[0].mark = mark + first.mark
	case len(inner) == 1 && first.kind == derivativeBox && len(first.args[0]) == 1:
		first.args[0][0].mark += mark
	case mark == "bold" || mark == "under":
	default:
		inner = row{{kind: unknownBox, text: t.text, span: t.span}}
	}
	s.add(inner...)
}

var (
	oneWord   = regexp.MustCompile(`^[a-zA-Z]+\d*$`)
	plainText = regexp.MustCompile(`[a-zA-Z]{2}|\P{ASCII}{2}`)
	tagText   = regexp.MustCompile(`^\(\d[\d.]*[a-z]?\)$`)
)

// words lays out upright text: a symbol, a function, a name of several letters, or prose.
func (s *setter) words(t token) {
	s.in.accept("*")
	tokens := s.in.argument()
	whole := tokens.String()
	word := strings.TrimSpace(whole)
	switch {
	case functions[word] != "":
		s.add(box{kind: functionBox, text: functions[word], span: t.span})
	case tagText.MatchString(word):
		s.add(box{kind: labelBox, text: word, span: t.span})
	case len(word) == 2 && word[0] == 'd' && s.out.last().kind != letterBox: // \mathrm{dt}
		s.add(s.nested(tokens)...)
	case oneWord.MatchString(word) && len(word) > 1 && word == whole && !connectives[word]:
		s.add(box{kind: letterBox, text: word, span: t.span})
	case connectives[word], textual[t.text] && plainText.MatchString(word) && !strings.HasPrefix(word, "$"):
		s.add(box{kind: proseBox, text: strings.ToLower(word), span: t.span})
		if i := slices.IndexFunc(tokens, func(t token) bool { return t.text == "$" }); i >= 0 {
			rest := tokens[i+1:]
			s.add(s.nested(rest.until("$"))...)
		}
	default:
		s.add(s.nested(tokens)...)
	}
}
