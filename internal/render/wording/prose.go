package wording

// This file finds the mathematics in what the engines report as text.

import (
	"regexp"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
)

// let returns the definition of an abbreviation or a function, or nil.
func (w *Writer) let(name string) *syntax.Definition {
	i := slices.IndexFunc(w.Written.Lets, func(d syntax.Definition) bool { return d.Name.Text == name })
	if i < 0 {
		return nil
	}
	return &w.Written.Lets[i]
}

// modelLet returns an abbreviation, or nil.
func (w *Writer) modelLet(name string) *model.Let {
	i := slices.IndexFunc(w.Model.Lets, func(l model.Let) bool { return l.Name == name })
	if i < 0 {
		return nil
	}
	return &w.Model.Lets[i]
}

func symbol(name string) *syntax.Node { return syntax.New(syntax.Name, name) }

// Defined returns the left side of a let.
func Defined(d *syntax.Definition) *syntax.Node {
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
func (w *Writer) read(text string) *syntax.Node {
	if file, err := source.Decode("", []byte(text)); err == nil {
		if n, err := w.Written.Scope.ParseTerm(file); err == nil {
			return n
		}
	}
	if n, err := syntax.ParseFormula(text); err == nil {
		return n
	}
	return nil
}

// Value returns a printed number, term or formula.
func (w *Writer) Value(text string) doc.Inline {
	if before, after, ok := strings.Cut(text, "±"); ok {
		centre, radius := strings.TrimRight(before, " "), strings.TrimLeft(after, " ")
		return doc.Text{w.Value(centre), doc.Words(text[len(centre) : len(text)-len(radius)]), w.Value(radius)}
	}
	if n := w.read(text); n != nil {
		return doc.Math{Formula: n, Spelling: text}
	}
	return doc.Words(text)
}

// Values returns a list of what Value takes.
func (w *Writer) Values(texts []string) (items doc.Items) {
	for _, text := range texts {
		items = append(items, w.Value(text))
	}
	return items
}

// Assignment returns "name = value".
func (w *Writer) Assignment(name, value string) doc.Inline {
	if n := w.read(value); n != nil {
		return doc.Math{Formula: doc.Equation(symbol(name), n), Spelling: name + " = " + value}
	}
	return doc.Text{doc.Name(name), doc.Words(" = " + value)}
}

var mathInProse = regexp.MustCompile("`[^`]+`|[\\pL_][\\pL\\pN_]*")

// Prose returns a sentence of an engine. Its mathematics is what stands in
// backquotes, and those of the model's names that cannot be mistaken for words.
func (w *Writer) Prose(sentence string) (text doc.Text) {
	done := 0
	for _, at := range mathInProse.FindAllStringIndex(sentence, -1) {
		before, word, rest := doc.Words(sentence[done:at[0]]), sentence[at[0]:at[1]], sentence[at[1]:]
		_, subscript, greek := syntax.SplitName(word)
		switch {
		case word[0] == '`':
			text = append(text, before, doc.Quote{Inline: w.Value(strings.Trim(word, "`"))})
		case (subscript != "" || greek != 0 || at[0] == 0 && strings.HasPrefix(rest, ":") || strings.HasPrefix(rest, " = ")) && w.declares(word):
			text = append(text, before, doc.Name(word))
		default:
			continue
		}
		done = at[1]
	}
	return append(text, doc.Words(sentence[done:]))
}

func (w *Writer) declares(name string) bool {
	m := w.Model
	return w.let(name) != nil ||
		slices.ContainsFunc(m.States, func(s model.State) bool { return s.Name == name }) ||
		slices.ContainsFunc(m.Params, func(p model.Param) bool { return p.Name == name }) ||
		slices.ContainsFunc(m.Equilibria, func(e *model.Equilibrium) bool { return e.Name == name })
}
