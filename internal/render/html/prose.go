package html

// This file sets the mathematics in what the engines report as text.

import (
	"html/template"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/render/report"
)

// A writer gathers the page's content for one model.
type writer struct {
	report.Audited
	id      string
	written *syntax.File // the model as its file has it, functions included
}

func newWriter(m report.Audited, id string) (*writer, error) {
	written, mistakes := syntax.Parse(m.Model.File)
	return &writer{m, id, written}, mistakes.Err()
}

// anchor returns the id of a claim on the page.
func (w *writer) anchor(c *model.Claim) string {
	return w.id + "-claim" + strconv.Itoa(slices.Index(w.Model.Claims, c)+1)
}

// let returns the definition of an abbreviation or a function, or nil.
func (w *writer) let(name string) *syntax.Definition {
	i := slices.IndexFunc(w.written.Lets, func(d syntax.Definition) bool { return d.Name.Text == name })
	if i < 0 {
		return nil
	}
	return &w.written.Lets[i]
}

// defined returns the left side of a let.
func defined(d *syntax.Definition) *syntax.Node {
	if len(d.Args) == 0 {
		return symbol(d.Name.Text)
	}
	args := make([]*syntax.Node, len(d.Args))
	for i, a := range d.Args {
		args[i] = symbol(a.Text)
	}
	return syntax.New(syntax.Call, d.Name.Text, args...)
}

// read parses a term or formula that an engine has printed. It returns nil if
// the text is something else.
func (w *writer) read(text string) *syntax.Node {
	if file, err := source.Decode("", []byte(text)); err == nil {
		if n, err := w.written.Scope.ParseTerm(file); err == nil {
			return n
		}
	}
	if n, err := syntax.ParseFormula(text); err == nil {
		return n
	}
	return nil
}

// value sets a printed number, term or formula.
func (w *writer) value(text string) template.HTML {
	if centre, radius, ok := strings.Cut(text, "±"); ok {
		return w.value(strings.TrimSpace(centre)) + " ±&nbsp;" + w.value(strings.TrimSpace(radius))
	}
	if n := w.read(text); n != nil {
		return inline(n)
	}
	return escape(text)
}

func (w *writer) values(texts []string) (list []template.HTML) {
	for _, text := range texts {
		list = append(list, w.value(text))
	}
	return list
}

// assignment sets "name = value".
func (w *writer) assignment(variable, value string) template.HTML {
	if n := w.read(value); n != nil {
		return inline(equation(symbol(variable), n))
	}
	return name(variable) + escape(" = "+value)
}

var mathInProse = regexp.MustCompile("`[^`]+`|[\\pL_][\\pL\\pN_]*")

// prose sets a sentence of an engine: its formulas in backquotes, and those of
// the model's names that cannot be mistaken for words.
func (w *writer) prose(sentence string) (out template.HTML) {
	done := 0
	for _, at := range mathInProse.FindAllStringIndex(sentence, -1) {
		word, rest := sentence[at[0]:at[1]], sentence[at[1]:]
		_, subscript, greek := syntax.SplitName(word)
		switch {
		case word[0] == '`':
			out += escape(sentence[done:at[0]]) + `<span class="quoted">` + w.value(strings.Trim(word, "`")) + "</span>"
		case (subscript != "" || greek != 0 || at[0] == 0 && strings.HasPrefix(rest, ":") || strings.HasPrefix(rest, " = ")) && w.declares(word):
			out += escape(sentence[done:at[0]]) + name(word)
		default:
			continue
		}
		done = at[1]
	}
	return out + escape(sentence[done:])
}

func (w *writer) declares(name string) bool {
	m := w.Model
	return w.let(name) != nil ||
		slices.ContainsFunc(m.States, func(s model.State) bool { return s.Name == name }) ||
		slices.ContainsFunc(m.Params, func(p model.Param) bool { return p.Name == name }) ||
		slices.ContainsFunc(m.Equilibria, func(e *model.Equilibrium) bool { return e.Name == name })
}

func escape(text string) template.HTML {
	return template.HTML(template.HTMLEscapeString(report.Safe(text))) //nolint:gosec // escaped here
}
