package report

import (
	"example.com/ecogen/internal/claims/derive"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/render/wording"
)

// Derivation prints d as text. Its formulas are in the .eco language.
func Derivation(t *Terminal, d *derive.Derivation) { t.Document(wording.Derivation(d)) }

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
