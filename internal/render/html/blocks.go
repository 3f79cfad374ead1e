package html

// This file renders the blocks and the inlines of a document.

import (
	"cmp"
	"html/template"
	"reflect"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/render/typeset"
)

// blocks gives each block to the template that is named after its type. A run of
// fields makes one list, in which a label is not repeated.
func blocks(list []doc.Block) (template.HTML, error) {
	var out strings.Builder
	for len(list) > 0 {
		var fields []doc.Field
		for ; len(list) > 0; list = list[1:] {
			f, ok := list[0].(doc.Field)
			if !ok {
				break
			}
			if last := len(fields) - 1; last >= 0 && fields[last].Label == f.Label {
				fields[last].Lines = slices.Concat(fields[last].Lines, f.Lines)
			} else {
				fields = append(fields, f)
			}
		}
		name, data := "Fields", any(fields)
		if fields == nil {
			name, data, list = reflect.TypeOf(list[0]).Name(), list[0], list[1:]
		}
		if err := templates.ExecuteTemplate(&out, name, data); err != nil {
			return "", err
		}
	}
	return template.HTML(out.String()), nil //nolint:gosec // the templates escape it
}

func markedDisplay(d doc.Display) template.HTML {
	marked := marks{}
	for _, n := range d.Wrong {
		marked[n] = typeset.Whole
	}
	return display(d.Formula, marked)
}

// sides sets the formulas of a pair, with marks where they differ. A printed name
// gives way to its definition, where the mistake is.
func sides(p doc.Pair) (set struct{ Printed, Correct template.HTML }) {
	subject, printed, correct := p.Subject, p.Printed, p.Correct
	if p.Definition != nil {
		subject, printed = cmp.Or(subject, printed), p.Definition
	}
	var marked marks
	if printed != nil && correct != nil {
		printed, correct, marked = difference(printed, correct)
	}
	if marked != nil && p.Suspects != nil {
		printed.Walk(func(n *syntax.Node) {
			delete(marked, n)
			if (n.Kind == syntax.Name || n.Kind == syntax.Call) && p.Suspects[n.Text] {
				marked[n] = typeset.Whole
			}
		})
	}
	if printed != nil {
		set.Printed = display(doc.Equation(subject, printed), marked)
	}
	if correct != nil {
		set.Correct = display(doc.Equation(subject, correct), marked)
	}
	return set
}

// text sets a piece of a sentence.
func text(piece doc.Inline) (out template.HTML) {
	switch piece := piece.(type) {
	case doc.Text:
		for _, inner := range piece {
			out += text(inner)
		}
	case doc.Math:
		return inline(piece.Formula)
	case doc.Pattern:
		return name(piece.Name) + escape(" = "+piece.Signs)
	case doc.Strong:
		return "<b>" + text(piece.Inline) + "</b>"
	case doc.Aside:
		return `<span class="aside">` + text(piece.Inline) + "</span>"
	case doc.Quote:
		return `<span class="quoted">` + text(piece.Inline) + "</span>"
	case doc.Items:
		for i, item := range piece {
			// A browser would break the line between a formula and its comma.
			out += `<span class="item">` + text(item)
			if i+1 < len(piece) {
				out += ","
			}
			out += "</span> "
		}
	case doc.Command:
		for i, words := range piece {
			if i > 0 {
				out += " "
			}
			out += "<span>" + escape(words) + "</span>"
		}
		return `<code class="command">` + out + "</code>"
	case doc.Links:
		for _, link := range piece {
			out += `<a href="#` + escape(link.ID) + `">` + escape(link.Label) + "</a> "
		}
		return `<span class="links">` + out + "</span>"
	default:
		return escape(piece.Plain())
	}
	return out
}

func escape(text string) template.HTML {
	escaped := template.HTMLEscapeString(doc.Safe(text))
	return template.HTML(strings.ReplaceAll(escaped, "± ", "±&nbsp;")) //nolint:gosec // escaped here
}
