package report

// This file lays out displayed formulas as plain text.

import (
	"fmt"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/seq"
)

const displayIndent = "      "

// displayLines lays out d within Width, with its remark as paint returns it.
func displayLines(d doc.Display, paint func(string) string) []string {
	if name, rows, ok := namedMatrix(d.Formula); ok {
		return matrixLines(syntax.Format(name), rows)
	}
	lines := foldFormula(displayIndent, syntax.Format(d.Formula), displayIndent+"    ")
	if len(d.Remark) == 0 {
		return lines
	}
	remark, last := "("+d.Remark.Plain()+")", &lines[len(lines)-1]
	spare := len(d.Remark) - 1 // a column on each side of a name
	if Columns(*last+"   "+remark)+spare > Width {
		return append(lines, displayIndent+"    "+paint(remark))
	}
	*last += "   " + paint(remark)
	return lines
}

// namedMatrix takes "name = matrix" apart.
func namedMatrix(n *syntax.Node) (name *syntax.Node, rows []*syntax.Node, ok bool) {
	if n.Kind != syntax.Compare || n.Args[1].Kind != syntax.List {
		return nil, nil, false
	}
	return n.Args[0], n.Args[1].Args, true
}

// matrixLines aligns the columns if they fit, and else lists the entries.
func matrixLines(name string, rows []*syntax.Node) []string {
	cells := seq.Map(rows, func(row *syntax.Node) []string { return seq.Map(row.Args, syntax.Format) })
	widths, head := naturalWidths(cells), displayIndent+name+" = "
	var lines []string
	for _, row := range cells {
		padded := make([]string, len(row))
		for j, cell := range row {
			padded[j] = padCell(cell, widths[j], false)
		}
		lines = append(lines, head+"[ "+strings.Join(padded, "   ")+" ]")
		head = strings.Repeat(" ", Columns(head))
	}
	if Columns(lines[0]) > Width {
		lines = nil
		if strings.ContainsAny(name, "*^") {
			name = "(" + name + ")"
		}
		for i, row := range cells {
			for j, cell := range row {
				if cell != "0" {
					head := fmt.Sprintf("%s%s[%d, %d] = ", displayIndent, name, i+1, j+1)
					lines = append(lines, foldFormula(head, cell, displayIndent+"    ")...)
				}
			}
		}
		if slices.Contains(slices.Concat(cells...), "0") {
			lines = append(lines, displayIndent+"and 0 elsewhere")
		}
	}
	return lines
}

// foldFormula breaks the text of a formula to fit Width, after head on the
// first line and indent on the others. It breaks after a comma, or before an
// operator: the loosest one that leaves the line a third full.
func foldFormula(head, text, indent string) []string {
	var lines []string
	for depth := 0; Columns(head)+Columns(text) > Width; head = indent {
		at, bestRank, depthThere := 0, 0, depth
		column := Columns(head)
		for i, r := range text {
			if column > Width && at > 0 {
				break
			}
			if tightness, ok := breakBefore(text, i); ok {
				rank := 4*depth + tightness
				if column < Width/3 {
					rank += 1 << 20
				}
				if at == 0 || rank <= bestRank {
					at, bestRank, depthThere = i, rank, depth
				}
			}
			depth += strings.Count("([{", string(r)) - strings.Count(")]}", string(r))
			column += Columns(string(r))
		}
		if at == 0 {
			break
		}
		lines = append(lines, head+text[:at])
		text, depth = strings.TrimPrefix(text[at:], " "), depthThere
	}
	return append(lines, head+text)
}

// breakBefore reports whether a line may end before text[i], and how tightly
// the operator there binds.
func breakBefore(text string, i int) (tightness int, ok bool) {
	switch next, _, _ := strings.Cut(text[i+1:], " "); {
	case i == 0:
		return 0, false
	case text[i] == '*' || text[i] == '/':
		return 9, true
	case text[i] != ' ':
		return 0, false
	case text[i-1] == ',' || slices.Contains([]string{"and", "or", "if", "iff"}, next):
		return 0, true
	case next == "+" || next == "-":
		return 2, true
	default:
		return 1, slices.Contains([]string{"=", "!=", "<", "<=", ">", ">="}, next)
	}
}
