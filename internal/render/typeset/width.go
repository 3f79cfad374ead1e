package typeset

import (
	"slices"
	"unicode/utf8"

	"example.com/ecogen/internal/lang/syntax"
)

// Width estimates the width of n set on one line, in average letters. It errs
// on the wide side.
func (s Style) Width(n *syntax.Node) int {
	switch {
	case n.Kind == syntax.Number:
		return len(n.Text)
	case n.Kind == syntax.Name && slices.Contains(s.Starred, n.Text):
		return nameWidth(n.Text) + 1
	case n.Kind == syntax.Name:
		return nameWidth(n.Text)
	case n.Kind == syntax.Product || n.Kind == syntax.Over:
		above, below := fraction(n)
		return max(s.factorsWidth(above), s.factorsWidth(below))
	case n.Kind == syntax.Negate:
		return 1 + s.factorsWidth(n.Args)
	case n.Kind == syntax.Sum:
		width := 0
		for i, term := range n.Args {
			if i > 0 && term.Kind == syntax.Negate {
				width-- // its sign is the operator
			}
			width += s.Width(term) + 2
		}
		return width - 2
	case n.Kind == syntax.Power:
		return s.factorsWidth(n.Args[:1]) + s.Width(n.Args[1])
	case isCases(n):
		return s.casesWidth(n)
	case isMatrix(n):
		width := 3
		for j := range n.Args[0].Args {
			column := 0
			for _, row := range n.Args {
				column = max(column, s.Width(row.Args[j]))
			}
			width += column + 2
		}
		return width
	}
	width := len(n.Text) + 2*len(n.Args) - 2
	if n.Kind == syntax.Call {
		width += 2
	}
	if n.Kind == syntax.And || n.Kind == syntax.Or || n.Kind == syntax.Not {
		width += 3 * len(n.Args)
	}
	for _, a := range n.Args {
		width += s.Width(a)
	}
	return width
}

func (s Style) factorsWidth(factors []*syntax.Node) int {
	width := 0
	for _, f := range factors {
		if width += s.Width(f); f.Kind == syntax.Sum || f.Kind == syntax.Negate {
			width += 2
		}
	}
	return width
}

func nameWidth(name string) int {
	if isPhrase(name) {
		return lettersWidth(name)
	}
	base, subscript, letter := splitName(name)
	width := (3*lettersWidth(subscript) + 3) / 4
	if letter != 0 {
		return width + 1
	}
	return width + lettersWidth(base)
}

func lettersWidth(letters string) (width int) {
	for _, r := range letters {
		switch {
		case r >= utf8.RuneSelf:
			width += len("U+0000")
		case r >= 'A' && r <= 'Z' || r == 'm' || r == 'w':
			width += 2
		default:
			width++
		}
	}
	return width
}

// fraction parts a product into the factors above and below the bar.
func fraction(n *syntax.Node) (above, below []*syntax.Node) {
	factors := n.Args
	if n.Kind == syntax.Over {
		factors = []*syntax.Node{syntax.New(syntax.Number, "1"), n}
	}
	for _, f := range factors {
		if f.Kind == syntax.Over {
			below = append(below, f.Args[0])
		} else {
			above = append(above, f)
		}
	}
	return above, below
}

// isMatrix reports whether n is a list of rows of one length.
func isMatrix(n *syntax.Node) bool {
	if n.Kind != syntax.List || len(n.Args) == 0 {
		return false
	}
	for _, row := range n.Args {
		if row.Kind != syntax.List || len(row.Args) == 0 || len(row.Args) != len(n.Args[0].Args) {
			return false
		}
	}
	return true
}
