package latex

import (
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/seq"
)

// A macro is a command of the author's own.
type macro struct {
	params   int
	optional bool     // whether the first parameter is in square brackets
	fallback stream   // its default
	ends     []string // by parameter of a \def: the token that ends it, or ""
	opening  string   // the token that a \def expects before its first parameter
	body     stream
}

// An expansion is a use of a macro, inside the uses that led to it.
type expansion struct {
	name   string
	parent *expansion
	depth  int
}

// within reports whether the macro is already being expanded. Conditionals are
// not evaluated, so a macro that uses itself would never end: it stays as it is.
func (e *expansion) within(name string) bool {
	for ; e != nil; e = e.parent {
		if e.name == name {
			return true
		}
	}
	return false
}

// structural are the commands that keep their meaning when a preamble restyles them.
var structural = seq.WordSet(`\begin \end \frac \sqrt \left \right \label \tag \section \subsection \subsubsection
	\item \dot \bar \hat \tilde \overline \\ \text \exp \ln \log`)

// An expander replaces macros by their bodies.
type expander struct {
	macros map[string]macro
	stack  []stream // what is left to read, the innermost last
	work   int
}

func expand(tokens []token) ([]token, *fault) {
	e := expander{macros: map[string]macro{}, stack: []stream{tokens}}
	out := make([]token, 0, len(tokens))
	for len(*e.input()) > 0 {
		t := e.input().pop()
		if t.isCommand() && e.define(t) {
			continue
		}
		name := e.name(t)
		m, ok := e.macros[name]
		switch {
		case !ok || t.from.within(name):
			out = append(out, t)
			continue
		case t.from != nil && t.from.depth >= maxDepth:
			return nil, faultf(t.span, source.TooDeep, "macros are nested more than %d deep", maxDepth)
		case name != t.text:
			e.input().argument()
		}
		if e.use(t, name, m); e.work > maxTokens {
			return nil, faultf(t.span, source.TooLarge, "the macros expand to more than %d characters", maxTokens)
		}
	}
	return out, nil
}

// input returns the innermost stream that has tokens left.
func (e *expander) input() *stream {
	for len(e.stack) > 1 && len(e.stack[len(e.stack)-1]) == 0 {
		e.stack = e.stack[:len(e.stack)-1]
	}
	return &e.stack[len(e.stack)-1]
}

// name returns the key of the macro that t would use. An environment is two macros.
func (e *expander) name(t token) string {
	if t.text != `\begin` && t.text != `\end` {
		return t.text
	}
	rest := *e.input()
	rest = rest[:min(len(rest), 50)]
	return t.text + " " + rest.argument().String()
}

// define reads the definition that t opens, if it opens one.
func (e *expander) define(t token) bool {
	in := e.input()
	var name string
	var m macro
	switch t.text {
	case `\newcommand`, `\renewcommand`, `\providecommand`, `\DeclareRobustCommand`:
		name, m = newCommand(in)
		if _, taken := e.macros[name]; taken && t.text == `\providecommand` {
			return true
		}
	case `\newenvironment`:
		name, m = newCommand(in)
		e.macros[`\end `+name] = macro{body: in.argument()}
		name = `\begin ` + name
	case `\NewDocumentCommand`:
		name = in.argument().String()
		m.params = min(strings.Count(in.argument().String(), "m"), 9)
		m.body = in.argument()
	case `\DeclareMathOperator`:
		in.accept("*")
		name = in.argument().String()
		m.body = slices.Concat(stream{{text: `\operatorname`}, {text: "{"}}, in.argument(), stream{{text: "}"}})
	case `\def`, `\gdef`, `\edef`, `\xdef`:
		name, m = def(in)
	case `\let`:
		name = in.argument().String()
		in.accept("=")
		m.body = in.argument()
		if known, ok := e.macros[m.body.String()]; ok {
			m = known
		}
	default:
		return false
	}
	if name = strings.TrimSpace(name); len(name) > 1 && name[0] == '\\' && !structural[name] {
		e.macros[name] = m
	}
	return true
}

// newCommand reads {name}[params][default]{body}.
func newCommand(in *stream) (name string, m macro) {
	in.accept("*")
	name = strings.TrimSpace(in.argument().String())
	if count, ok := in.option(); ok {
		n, _ := strconv.Atoi(strings.TrimSpace(count.String())) // LaTeX would stop at anything else
		m.params = max(0, min(n, 9))
		m.fallback, m.optional = in.option()
	}
	m.body = in.argument()
	return name, m
}

// def reads \name#1#2{body}, where one token may delimit each parameter.
func def(in *stream) (name string, m macro) {
	name = in.argument().String()
	for len(*in) > 0 && in.peek() != "{" {
		switch t := in.pop(); {
		case t.text == "#" && m.params < 9:
			in.pop()
			m.params, m.ends = m.params+1, append(m.ends, "")
		case t.isSpace():
		case m.params == 0:
			m.opening = t.text
		default:
			m.ends[m.params-1] = t.text
		}
	}
	m.body = in.argument()
	return name, m
}

// use reads a macro's arguments, and puts its body in front of the input.
func (e *expander) use(t token, name string, m macro) {
	from := &expansion{name, t.from, 1}
	if t.from != nil {
		from.depth += t.from.depth
	}
	placed := func(body token) token { return token{body.text, t.span, from} }
	if m.opening != "" {
		e.input().accept(m.opening)
	}
	args := make([]stream, m.params)
	for i := range args {
		switch {
		case i == 0 && m.optional:
			var given bool
			if args[i], given = e.input().option(); !given {
				for _, b := range m.fallback {
					args[i] = append(args[i], placed(b))
				}
			}
		case i < len(m.ends) && m.ends[i] != "":
			args[i] = e.input().until(m.ends[i])
		default:
			args[i] = e.input().argument()
		}
		e.work += len(args[i])
	}
	var out stream
	for body := m.body; len(body) > 0 && e.work+len(out) <= maxTokens; {
		b := body.pop()
		if next := body.peek(); b.text == "#" && isDigit(next) && next != "0" && int(next[0]-'0') <= len(args) {
			out = append(out, args[body.pop().text[0]-'1']...)
		} else if b.text != "#" || next != "#" {
			out = append(out, placed(b))
		}
	}
	e.work += len(out) + len(m.body) + 1
	e.stack = append(e.stack, out)
}
