package typeset

// A piecewise is set as a table of cases behind a brace. A table cannot break,
// so a large one is set in a line instead: (1 if t < 2; 0 otherwise).

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
)

// maxCases is the most rows of a table.
const maxCases = 12

// isCall reports whether n is a call of that built-in function.
func isCall(n *syntax.Node, name string) bool { return n.IsBuiltin() && n.Text == name }

func isCases(n *syntax.Node) bool { return isCall(n, "piecewise") && len(n.Args)%2 == 1 }

// casesWidth is the Width of a piecewise, which is past MaxBox unless it is a table.
func (s Style) casesWidth(n *syntax.Node) int {
	columns, line := [2]int{0, len("otherwise")}, len("otherwise")
	for i, a := range n.Args {
		width := s.Width(a) + 3
		columns[i%2], line = max(columns[i%2], width), line+width
	}
	if table := columns[0] + columns[1] + 2; table <= MaxBox && len(n.Args) < 2*maxCases {
		return table
	}
	return max(line, MaxBox+1)
}

func (s Style) cases(n *syntax.Node) string {
	table := s.Width(n) <= MaxBox
	gap := `\ \allowbreak `
	if table {
		gap = " & "
	}
	var rows []string
	for row := range slices.Chunk(n.Args, 2) {
		condition := `\text{otherwise}`
		if len(row) == 2 {
			condition = `\text{if }` + s.LaTeX(row[1])
		}
		rows = append(rows, s.LaTeX(row[0])+gap+condition)
	}
	if table {
		return `\begin{cases}` + strings.Join(rows, ` \\ `) + `\end{cases}`
	}
	return s.bracket(n, "(", strings.Join(rows, `;\ \allowbreak `), ")")
}

// closed sets n so that something may follow it: a table of cases is open on the right.
func (s Style) closed(n *syntax.Node) string {
	if isCases(n) && s.Width(n) <= MaxBox {
		return s.bracket(n, "(", s.LaTeX(n), ")")
	}
	return s.LaTeX(n)
}

func (m MathML) cases(args []*syntax.Node) run {
	var line run
	var table strings.Builder
	var columns [2]float64
	for row := range slices.Chunk(args, 2) {
		value, condition := m.set(row[0]), words("otherwise")
		if len(row) == 2 {
			condition = slices.Concat(words("if"), wordSpace, m.set(row[1]))
		}
		if line != nil {
			line = append(m.glue(line, token(`mo form="infix"`, ";", 0.5)), wordSpace...)
		}
		line = append(line, slices.Concat(value, wordSpace, condition)...)
		table.WriteString("<mtr>")
		for j, cell := range []run{value, condition} {
			columns[j] = max(columns[j], cell.natural())
			table.WriteString(`<mtd class="case">` + cell.joined().element() + "</mtd>")
		}
		table.WriteString("</mtr>")
	}
	width := columns[0] + columns[1] + 3
	if width > m.room()+overhang || len(args) >= 2*maxCases {
		return m.fence("(", line, ")")
	}
	markup := "<mrow><mo>{</mo><mtable>" + table.String() + "</mtable><mo>}</mo></mrow>"
	return run{{markup: markup, width: width, natural: width, tall: true}}
}
