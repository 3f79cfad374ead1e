package latex

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/seq"
)

var (
	matrices = seq.WordSet("pmatrix bmatrix Bmatrix psmallmatrix bsmallmatrix pNiceMatrix bNiceMatrix")
	grids    = seq.WordSet("array matrix smallmatrix")
	// withColumns are the environments whose first argument is not content.
	withColumns = seq.WordSet("array alignat alignedat xalignat IEEEeqnarray subarray empheq numcases subnumcases tabular")
)

// barred marks a matrix between bars. They should mean its determinant, but many set a Jacobian so.
const barred = "barred"

// environment lays out a matrix or cases as one box. The lines of any other
// environment join those of the formula.
func (s *setter) environment(t token) {
	name := strings.TrimSuffix(s.in.argument().String(), "*")
	body := s.in.environmentBody()
	if rest := body; withColumns[name] {
		rest.option()
		if rest.accept("{") {
			rest.until("}")
			body = rest
		}
	} else if option, ok := rest.option(); ok && body.peek() == "[" && len(option) == 1 {
		body = rest
	}
	s.table(name, s.nested(body), t)
}

// table adds the contents of an environment, or of plain TeX's command of that name.
func (s *setter) table(name string, inner row, t token) {
	before := s.visible()
	brace := s.out.at(before).is("{")
	switch {
	case matrices[name]:
		s.add(box{kind: matrixBox, cells: cells(inner), span: t.span})
	case strings.EqualFold(name, "vmatrix"):
		s.add(box{kind: matrixBox, mark: barred, cells: cells(inner), span: t.span})
	case grids[name] && s.out.at(before).opens() && !brace && s.closeMatrix(")", "]"):
		s.out = append(s.out[:before], box{kind: matrixBox, cells: cells(inner), span: t.span})
	case grids[name] && s.out.at(before).is("|") && s.closeMatrix("|"):
		s.out = append(s.out[:before], box{kind: matrixBox, mark: barred, cells: cells(inner), span: t.span})
	case strings.HasSuffix(name, "cases") && s.out.at(before).isOperator() && isByCases(inner):
		s.add(box{kind: casesBox, cells: cells(inner), span: t.span})
	case brace && s.out.at(before-1).isOperator() && isByCases(inner):
		s.out = append(s.out[:before], box{kind: casesBox, cells: cells(inner), span: t.span})
	default:
		if brace {
			s.out = s.out[:before]
		}
		s.pause(lineBreak, t)
		s.add(inner...)
		s.pause(lineBreak, t)
	}
}

// visible returns the index of the last box that prints, or -1.
func (s *setter) visible() int {
	i := len(s.out) - 1
	for i >= 0 && (s.out[i].kind == breakBox || s.out[i].kind == labelBox) {
		i--
	}
	return i
}

// closeMatrix takes the bracket after an array, if there is one.
func (s *setter) closeMatrix(brackets ...string) bool {
	rest := s.in
	for len(rest) > 0 && (rest[0].isSpace() || sizes[rest.peek()] || invisible[rest.peek()] || rest.peek() == "}") {
		rest.pop()
	}
	if !slices.Contains(brackets, signs[rest.pop().text]) {
		return false
	}
	s.in = rest
	return true
}

// isByCases tells the cases of a value from equations that share a brace.
func isByCases(inner row) bool {
	table := cells(inner)
	return len(table) > 0 && !slices.ContainsFunc(table[0][0], func(b box) bool { return b.is("=") })
}

// cells divides a table. Lines with nothing in them are left out.
func cells(inner row) [][]row {
	var table [][]row
	var line []row
	start := 0
	for i, b := range append(inner[:len(inner):len(inner)], box{kind: breakBox, text: lineBreak}) {
		if b.kind != breakBox || b.text != lineBreak && b.mark != "&" {
			continue
		}
		if cell := inner[start:i].tight(); len(cell) > 0 {
			line = append(line, cell)
		}
		if start = i + 1; b.text == lineBreak && line != nil {
			table, line = append(table, line), nil
		}
	}
	return table
}
