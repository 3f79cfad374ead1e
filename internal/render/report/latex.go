package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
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

// LaTeX returns d as a whole document for pdflatex.
func LaTeX(d doc.Document) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n{\\Large\\bfseries %s\\par}\n", latexPreamble, typeset.Text(d.Title))
	if d.Source != "" {
		fmt.Fprintf(&b, "\n%s\n", typeset.Text(d.Source))
	}
	writeLaTeX(&b, typeset.Style{}, d.Blocks)
	b.WriteString("\n\\end{document}\n")
	return b.String()
}

func writeLaTeX(b *strings.Builder, style typeset.Style, blocks []doc.Block) {
	paragraph := func(text ...doc.Inline) { fmt.Fprintf(b, "\n%s\n", latexInline(style, doc.Text(text))) }
	label := func(words string) doc.Inline { return doc.Strong{Inline: doc.Words(doc.Capital(words))} }
	for i, block := range blocks {
		switch block := block.(type) {
		case doc.Section:
			command := choice(block.Level == doc.Minor, "subsection", "section")
			fmt.Fprintf(b, "\n\\%s*{%s}\n", command, latexInline(style, block.Title))
			writeLaTeX(b, typeset.Style{Starred: block.Starred}, block.Blocks)
		case doc.Paragraph:
			paragraph(block.Text)
		case doc.Display:
			if follows[doc.Paragraph](blocks, i) {
				b.WriteString("\\par\\nopagebreak\n")
			}
			writeDisplay(b, style, block)
		case doc.Pair:
			side := func(words, preface string, n *syntax.Node) {
				if n != nil {
					paragraph(label(words), doc.Words(" "+block.Part+" "+preface))
					writeDisplay(b, style, doc.Display{Formula: doc.Equation(block.Subject, n)})
				}
			}
			side(block.PrintedLabel, "", block.Printed)
			if block.Definition != nil {
				writeDisplay(b, style, doc.Display{Formula: doc.Equation(block.Printed, block.Definition)})
			}
			writeLaTeX(b, style, block.Grounds)
			side(block.CorrectLabel, block.Preface, block.Correct)
		case doc.Field:
			lines := doc.Join(block.Lines, "\\par\n", func(line doc.Inline) string { return latexInline(style, line) })
			fmt.Fprintf(b, "\n%s %s\n", latexInline(style, label(block.Label+":")), lines)
		case doc.Table:
			fmt.Fprintf(b, "\n\\begin{tabular}{l%s}\n", strings.Repeat("r", len(block.Header)-1))
			for _, row := range cellsOf(block, typeset.Text) {
				b.WriteString(strings.Join(row, " & ") + "\\\\\n")
			}
			b.WriteString("\\end{tabular}\n")
		case doc.Entry:
			fmt.Fprintf(b, "\n\\subsection*{%s}\n", latexInline(style, entryTitle(block)))
			paragraph(doc.Words(block.Place.String()+": "), block.Summary)
			writeLaTeX(b, style, block.Body)
		case doc.List:
			for _, entry := range block {
				writeLaTeX(b, style, []doc.Block{entry})
			}
		case doc.Notice:
			paragraph(noticeText(block))
			writeLaTeX(b, style, slices.Concat(block.Body, block.Consequences))
		}
	}
}

var latexSigns = strings.NewReplacer("+", "{+}", "*", "{*}", ",", `,\allowbreak`)

func latexInline(style typeset.Style, inline doc.Inline) string {
	render := func(inner doc.Inline) string { return latexInline(style, inner) }
	switch inline := inline.(type) {
	case doc.Text:
		return doc.Join(inline, "", render)
	case doc.Items:
		return doc.Join(inline, ", ", render)
	case doc.Math:
		return "$" + latexFormula(style, inline.Formula) + "$"
	case doc.Pattern:
		return `\boldmath$` + style.LaTeX(syntax.New(syntax.Name, inline.Name)) + " = " + latexSigns.Replace(inline.Signs) + "$"
	case doc.Strong:
		return `\textbf{` + render(inline.Inline) + "}"
	case doc.Aside:
		return render(inline.Inline)
	case doc.Quote:
		return render(inline.Inline)
	}
	return strings.ReplaceAll(typeset.Text(inline.Plain()), "--", "-{}-")
}

const tooLongToSet = `\text{(A formula is too long to set. The text format has it.)}`

func latexFormula(style typeset.Style, n *syntax.Node) string {
	if text := style.LaTeX(n); len(text) <= maxFormulaBytes {
		return text
	}
	return tooLongToSet
}

func writeDisplay(b *strings.Builder, style typeset.Style, d doc.Display) {
	command := `\formula`
	if len(d.Remark) > 0 {
		command += "[" + latexInline(typeset.Style{}, d.Remark) + "]"
	}
	var formulas []*syntax.Node
	switch name, rows, isMatrix := namedMatrix(d.Formula); {
	case !isMatrix:
		formulas = []*syntax.Node{d.Formula}
	case len(rows) > maxMatrixOrder:
		b.WriteString("(Entries that are not listed are zero.)\n")
		_, formulas = nameEntries(style, name, rows, 0)
	default:
		var matrix *syntax.Node // its widest entries give way to names until it fits the page
		for limit := typeset.MaxBox; limit >= 0; limit-- {
			matrix, formulas = nameEntries(style, name, rows, limit)
			if style.Width(matrix) <= typeset.MaxBox+10 {
				break
			}
		}
		text := latexFormula(style, doc.Equation(name, matrix))
		fmt.Fprintf(b, "%s{%s}\n", command, choice(text == tooLongToSet, text, `\fitted{`+text+"}"))
		if formulas != nil {
			b.WriteString("where\\par\\nopagebreak\n")
		}
	}
	for _, f := range formulas {
		fmt.Fprintf(b, "%s{%s}\n", command, latexFormula(style, f))
	}
}

// nameEntries returns a matrix with names for the entries that are wider than
// limit, and the equations that spell those out. In an array, equal entries share a name.
func nameEntries(style typeset.Style, name *syntax.Node, rows []*syntax.Node, limit int) (matrix *syntax.Node, spelt []*syntax.Node) {
	stem := choice(name.Kind == syntax.Name, name.Text, "K")
	names := map[string]*syntax.Node{}
	var shortRows []*syntax.Node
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
				names[text] = syntax.New(syntax.Index, stem, syntax.Integer(i+1), syntax.Integer(j+1))
				spelt = append(spelt, doc.Equation(names[text], entry))
			}
			entries[j] = names[text]
		}
		shortRows = append(shortRows, row.With(entries...))
	}
	return syntax.New(syntax.List, "", shortRows...), spelt
}
