package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/ecogen/internal/claims/derive"
	"example.com/ecogen/internal/lang/syntax"
)

// Derivation prints d as text. Its formulas are in the .eco language.
func Derivation(t *Terminal, d *derive.Derivation) {
	t.Wrap("", t.Paint(Bold, derivationTitle(d)))
	for _, s := range d.Sections {
		t.Blank()
		t.Wrap("", t.Paint(Bold, s.Title))
		for _, p := range s.Paragraphs {
			t.Wrap("  ", unmarked(p.Text))
			for _, display := range p.Displays {
				printDisplay(t, display)
			}
		}
	}
}

func derivationTitle(d *derive.Derivation) string {
	if d.Model.Title == "" {
		return d.Model.Name
	}
	return d.Model.Name + ": " + d.Model.Title
}

func unmarked(text string) string { return strings.ReplaceAll(text, derive.NameMark, "") }

const displayIndent = "      "

func printDisplay(t *Terminal, d derive.Display) {
	if name, rows, ok := namedMatrix(d.Formula); ok {
		printMatrix(t, syntax.Format(name), rows)
		return
	}
	lines := foldFormula(displayIndent, syntax.Format(d.Formula), displayIndent+"    ")
	if last := &lines[len(lines)-1]; d.Remark != "" {
		remark := t.Paint(Faint, "("+unmarked(d.Remark)+")")
		if Columns(*last)+Columns(d.Remark)+5 <= Width {
			*last += "   " + remark
		} else {
			lines = append(lines, displayIndent+"    "+remark)
		}
	}
	for _, line := range lines {
		t.Line(line)
	}
}

// namedMatrix takes "name = matrix" apart.
func namedMatrix(n *syntax.Node) (name *syntax.Node, rows []*syntax.Node, ok bool) {
	if n.Kind != syntax.Compare || n.Args[1].Kind != syntax.List {
		return nil, nil, false
	}
	return n.Args[0], n.Args[1].Args, true
}

// printMatrix aligns the columns if they fit, and else lists the entries.
func printMatrix(t *Terminal, name string, rows []*syntax.Node) {
	cells := make([][]string, len(rows))
	for i, row := range rows {
		for _, entry := range row.Args {
			cells[i] = append(cells[i], syntax.Format(entry))
		}
	}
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
		if lines = nil; strings.ContainsAny(name, "*^") {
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
	for _, line := range lines {
		t.Line(line)
	}
}

// DerivationClaims prints d as statements that can be appended to its model's file.
func DerivationClaims(t *Terminal, d *derive.Derivation) {
	t.Blank() // the file may not end its last line
	t.Line("# Derived by ecogen.")
	for _, s := range d.Sections {
		if len(s.Statements) > 0 && s.Equilibrium != "" {
			t.Blank()
		}
		for _, statement := range s.Statements {
			for _, line := range statementLines(statement) {
				t.Line(line)
			}
		}
	}
}

func statementLines(s derive.Statement) []string {
	if s.Body == nil {
		return []string{s.Head}
	}
	const indent = "    "
	body := syntax.Format(s.Body)
	if line := s.Head + " " + body; Columns(line) <= Width {
		return []string{line}
	}
	if name, rows, ok := namedMatrix(s.Body); ok {
		lines := []string{s.Head + " " + syntax.Format(name) + " = ["}
		for i, row := range rows {
			end := ","
			if i == len(rows)-1 {
				end = "]"
			}
			lines = append(lines, foldFormula(indent, syntax.Format(row)+end, indent+" ")...)
		}
		return lines
	}
	if s.Body.IsFormula() && s.Body.Kind != syntax.Compare {
		body = "(" + body + ")" // a word such as "and" does not carry a statement on
	}
	return foldFormula(s.Head+" ", body, indent)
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
