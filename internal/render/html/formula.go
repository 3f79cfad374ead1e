package html

// This file puts formulas on the page. Package typeset wraps all but matrices.
// A matrix that is too wide has its longest entries named and listed below it,
// as a journal would have it, once for a desk and once for a phone; the style
// sheet shows the one that fits.

import (
	"fmt"
	"html/template"
	"maps"
	"slices"

	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/render/typeset"
)

const (
	// longestFormula is the length, as text, past which a formula is cut short.
	longestFormula = 20_000
	// The widest matrices in ems, which the style sheet may shrink to fit.
	deskEms, phoneEms = 48, 23
)

type marks = map[*syntax.Node]typeset.Mark

func symbol(name string) *syntax.Node { return syntax.New(syntax.Name, name) }

func name(spelt string) template.HTML { return inline(symbol(spelt)) }

// inline sets n for running text.
func inline(n *syntax.Node) template.HTML { return set(typeset.MathML{Inline: true}, n) }

func set(m typeset.MathML, n *syntax.Node) template.HTML {
	if tooLong(n) {
		return "<code>" + escape(syntax.Abridge(n, longestFormula/10)) + "</code>"
	}
	return template.HTML(m.HTML(n)) //nolint:gosec // typeset escapes names and text
}

func tooLong(n *syntax.Node) bool {
	_, whole := syntax.FormatWithin(n, longestFormula)
	return !whole
}

// display sets n on lines of its own.
func display(n *syntax.Node, marked marks) template.HTML {
	if !hasMatrix(n) {
		return `<div class="formula">` + set(typeset.MathML{Marks: marked}, n) + "</div>"
	}
	desk, phone := fit(n, marked, deskEms), fit(n, marked, phoneEms)
	if desk == phone {
		return desk
	}
	return `<div class="desk">` + desk + `</div><div class="phone">` + phone + "</div>"
}

func isMatrix(n *syntax.Node) bool {
	return n.Kind == syntax.List && len(n.Args) > 0 && n.Args[0].Kind == syntax.List
}

// hasMatrix looks where the language allows one: on a side of a comparison.
func hasMatrix(n *syntax.Node) bool {
	return isMatrix(n) || n.IsFormula() && slices.ContainsFunc(n.Args, hasMatrix)
}

// A fitting narrows the matrices of a formula.
type fitting struct {
	typeset.MathML
	room   float64
	widest float64        // of the matrices, once narrowed
	named  []*syntax.Node // the equations for the entries that were taken out
	sparse bool           // those are all the entries that are not zero
}

func fit(n *syntax.Node, marked marks, room float64) template.HTML {
	f := fitting{MathML: typeset.MathML{Marks: marks{}}, room: room}
	maps.Copy(f.Marks, marked)
	n = f.narrow(n)
	out := template.HTML(fmt.Sprintf(`<div class="formula"><div class="matrix" style="--ems:%.1f">`, max(f.widest, 1))) + //nolint:gosec // a number
		set(f.MathML, n) + "</div></div>"
	if len(f.named) > 0 || f.sparse {
		out += `<div class="where"><span>with</span>`
		for _, entry := range f.named {
			out += display(entry, f.Marks)
		}
		if f.sparse {
			out += `<div class="formula">every other entry is 0</div>`
		}
		out += "</div>"
	}
	return out
}

func (f *fitting) narrow(n *syntax.Node) *syntax.Node {
	if isMatrix(n) {
		return f.matrix(n)
	}
	if !hasMatrix(n) {
		return n
	}
	args := make([]*syntax.Node, len(n.Args))
	for i, a := range n.Args {
		args[i] = f.narrow(a)
	}
	narrowed := n.With(args...)
	f.Marks[narrowed] = f.Marks[n]
	return narrowed
}

// matrix names ever shorter entries until the rest fit. If there are too many
// columns even so, it lists all the entries that are not zero.
func (f *fitting) matrix(n *syntax.Node) *syntax.Node {
	const shortest = 2 // ems; a name is no narrower
	before := len(f.named)
	for limit := 13.0; limit >= shortest; limit-- {
		f.named = f.named[:before]
		narrowed := f.replace(n, func(entry *syntax.Node) bool { return tooLong(entry) || f.Ems(entry) > limit })
		if width := f.Ems(narrowed); width <= f.room || limit == shortest && width <= 1.3*f.room {
			f.widest = max(f.widest, width)
			return narrowed
		}
	}
	f.named = f.named[:before]
	f.replace(n, func(entry *syntax.Node) bool { return entry.Text != "0" || f.Marks[entry] != 0 })
	f.sparse = true
	return syntax.New(syntax.Tuple, "", syntax.New(syntax.Index, "jacobian", symbol("i"), symbol("j")))
}

// replace returns a matrix with names for the chosen entries.
func (f *fitting) replace(matrix *syntax.Node, chosen func(*syntax.Node) bool) *syntax.Node {
	nameOf := func(i, j int) *syntax.Node {
		return syntax.New(syntax.Index, "jacobian", syntax.Integer(i+1), syntax.Integer(j+1))
	}
	rows := make([]*syntax.Node, len(matrix.Args))
	for i, row := range matrix.Args {
		entries := slices.Clone(row.Args)
		for j, entry := range entries {
			if chosen(entry) {
				entries[j] = nameOf(i, j)
				f.Marks[entries[j]] = f.Marks[entry]
				f.named = append(f.named, doc.Equation(nameOf(i, j), entry))
			}
		}
		rows[i] = row.With(entries...)
	}
	return matrix.With(rows...)
}
