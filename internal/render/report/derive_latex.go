package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/claims/derive"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/render/typeset"
)

// A formula is a paragraph and not a display, so that TeX can break it. A
// matrix cannot break, so TeX measures it, and shrinks it if Width was wrong.
const latexPreamble = `\documentclass[a4paper]{article}
\usepackage{amsmath,graphicx}
\usepackage[margin=2.2cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
\newcommand{\formula}[2][]{{\par\leftskip=2em \hangindent=2em \lineskiplimit=3pt \lineskip=5pt \hyphenpenalty=900
  $\displaystyle #2$\ifx\relax#1\relax\else\qquad(#1)\fi\par}}
\newcommand{\fitted}[1]{\sbox0{$\displaystyle #1$}%
  \ifdim\wd0>.95\linewidth \resizebox{.95\linewidth}{!}{\usebox0}\else\usebox0\fi}
\begin{document}`

const (
	// maxMatrixOrder is the most rows and columns that are set as an array.
	maxMatrixOrder = 10
	// maxFormulaBytes is some ten pages of LaTeX, and half of the longest line that TeX reads.
	maxFormulaBytes = 100_000
)

// DerivationLaTeX returns d as a whole document for pdflatex.
func DerivationLaTeX(d *derive.Derivation) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n{\\Large\\bfseries %s\\par}\n", latexPreamble, typeset.Text(derivationTitle(d)))
	if d.Model.Source != "" {
		fmt.Fprintf(&b, "\n%s\n", typeset.Text(d.Model.Source))
	}
	for _, s := range d.Sections {
		var style typeset.Style
		if s.Equilibrium == "" {
			fmt.Fprintf(&b, "\n\\section*{%s}\n", typeset.Text(s.Title))
		} else {
			signs := strings.NewReplacer("+", "{+}", "*", "{*}", ",", `,\allowbreak`).Replace(strings.TrimPrefix(s.Title, s.Equilibrium))
			fmt.Fprintf(&b, "\n\\subsection*{\\boldmath$%s%s$}\n", style.LaTeX(syntax.New(syntax.Name, s.Equilibrium)), signs)
			for _, x := range d.Model.States {
				style.Starred = append(style.Starred, x.Name)
			}
		}
		for _, p := range s.Paragraphs {
			fmt.Fprintf(&b, "\n%s\n", latexProse(style, p.Text))
			if len(p.Displays) > 0 {
				b.WriteString("\\par\\nopagebreak\n")
			}
			for _, display := range p.Displays {
				writeDisplay(&b, style, display)
			}
		}
	}
	b.WriteString("\n\\end{document}\n")
	return b.String()
}

// latexProse escapes a sentence, and sets the names that it marks as mathematics.
func latexProse(style typeset.Style, text string) string {
	pieces := strings.Split(text, derive.NameMark)
	for i, piece := range pieces {
		if i%2 == 0 {
			pieces[i] = strings.ReplaceAll(typeset.Text(piece), "--", "-{}-")
		} else {
			pieces[i] = "$" + style.LaTeX(syntax.New(syntax.Name, piece)) + "$"
		}
	}
	return strings.Join(pieces, "")
}

func writeDisplay(b *strings.Builder, style typeset.Style, d derive.Display) {
	formulas := []*syntax.Node{d.Formula}
	name, rows, isMatrix := namedMatrix(d.Formula)
	isArray := isMatrix && len(rows) <= maxMatrixOrder
	if isMatrix {
		formulas = fitMatrix(style, name, rows)
		if !isArray {
			b.WriteString("(Entries that are not listed are zero.)\n")
		}
	}
	for i, f := range formulas {
		if isArray && i == 1 {
			b.WriteString("where\\par\\nopagebreak\n")
		}
		text := style.LaTeX(f)
		if len(text) > maxFormulaBytes {
			text = `\text{(A formula is too long to set. The text format has it.)}`
		} else if isArray && i == 0 {
			text = `\fitted{` + text + "}"
		}
		b.WriteString(`\formula`)
		if d.Remark != "" {
			b.WriteString("[" + latexProse(typeset.Style{}, d.Remark) + "]")
		}
		b.WriteString("{" + text + "}\n")
	}
}

// fitMatrix returns "name = matrix" with its widest entries replaced by names
// until it fits the page, followed by the equations that spell those out.
// Equal entries share a name.
func fitMatrix(style typeset.Style, name *syntax.Node, rows []*syntax.Node) []*syntax.Node {
	equation := func(left, right *syntax.Node) *syntax.Node { return syntax.New(syntax.Compare, "=", left, right) }
	stem := name.Text
	if name.Kind != syntax.Name {
		stem = "K"
	}
	for limit := typeset.MaxBox; ; limit-- {
		var shortRows, spelt []*syntax.Node
		names := map[string]*syntax.Node{}
		for i, row := range rows {
			entries := slices.Clone(row.Args)
			for j, entry := range entries {
				if style.Width(entry) <= limit {
					continue
				}
				text := syntax.Format(entry)
				if text == "0" {
					continue
				}
				if names[text] == nil || len(rows) > maxMatrixOrder {
					names[text] = syntax.New(syntax.Index, stem,
						syntax.New(syntax.Number, strconv.Itoa(i+1)), syntax.New(syntax.Number, strconv.Itoa(j+1)))
					spelt = append(spelt, equation(names[text], entry))
				}
				entries[j] = names[text]
			}
			shortRows = append(shortRows, row.With(entries...))
		}
		matrix := syntax.New(syntax.List, "", shortRows...)
		switch {
		case len(rows) > maxMatrixOrder && limit == 0:
			return spelt
		case len(rows) > maxMatrixOrder:
			limit = 1
		case limit == 0 || style.Width(matrix) <= typeset.MaxBox+10:
			return append([]*syntax.Node{equation(name, matrix)}, spelt...)
		}
	}
}
