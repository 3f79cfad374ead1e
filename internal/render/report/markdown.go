package report

// This file renders a document as Markdown. Formulas are code in the .eco
// language, which reads the same in every viewer.

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
)

// A markdown is a page in the making.
type markdown struct {
	bytes.Buffer
	folder string
}

// Markdown returns d as a page. Places link to the models' files in folder.
func Markdown(d doc.Document, folder string) string {
	page := &markdown{folder: folder}
	if d.Title != "" {
		page.paragraph("# %s", markdownText(d.Title))
	}
	if d.Source != "" {
		page.paragraph("%s", markdownText(d.Source))
	}
	page.blocks(d.Blocks)
	return strings.TrimPrefix(page.String(), "\n")
}

func (page *markdown) paragraph(format string, args ...any) {
	fmt.Fprintf(&page.Buffer, "\n"+format+"\n", args...)
}

func (page *markdown) blocks(blocks []doc.Block) {
	for i, block := range blocks {
		switch block := block.(type) {
		case doc.Section:
			page.paragraph("%s %s", choice(block.Level == doc.Minor, "###", "##"), markdownInline(block.Title))
			page.blocks(block.Blocks)
		case doc.Paragraph:
			page.paragraph("%s", markdownInline(block.Text))
		case doc.Display:
			lines := displayLines(block, Safe)
			for j, line := range lines {
				lines[j] = strings.TrimPrefix(line, displayIndent)
			}
			page.code("text", lines, follows[doc.Display](blocks, i))
		case doc.Pair:
			page.code("diff", diffLines(block), follows[doc.Pair](blocks, i) && len(blocks[i-1].(doc.Pair).Grounds) == 0)
			page.blocks(block.Grounds)
		case doc.Field:
			text := doc.Capital(block.Label) + ": " + doc.Join(block.Lines, "; ", markdownInline)
			page.paragraph("%s", choice(block.Quoted, "> "+text, sentence(text)))
		case doc.Table:
			var lines []string
			for _, row := range cellsOf(block, markdownText) {
				if lines == nil {
					for j := range row {
						row[j] = doc.Capital(row[j])
					}
				}
				lines = append(lines, "| "+strings.Join(row, " | ")+" |")
			}
			rule := "|---|" + strings.Repeat("--:|", len(block.Header)-1)
			page.paragraph("%s", strings.Join(slices.Insert(lines, 1, rule), "\n"))
		case doc.Entry:
			page.paragraph("### %s", markdownInline(entryTitle(block)))
			page.paragraph("[Line %d](%s/%s#L%[1]d): %[4]s.", block.Place.Line, page.folder, block.Place.File, markdownInline(block.Summary))
			page.blocks(block.Body)
		case doc.List:
			for _, entry := range block {
				page.blocks([]doc.Block{entry})
			}
		case doc.Notice:
			page.paragraph("%s", sentence(markdownInline(noticeText(block))))
			page.blocks(slices.Concat(block.Body, block.Consequences))
		}
	}
}

// code writes a fenced block, or continues the one that ends the page.
func (page *markdown) code(language string, lines []string, continued bool) {
	const fence = "```\n"
	if continued {
		page.Truncate(page.Len() - len(fence))
	} else {
		page.paragraph("```%s", language)
	}
	page.WriteString(strings.Join(lines, "\n") + "\n" + fence)
}

// diffLines returns what is printed, marked -, and what is right, marked +.
func diffLines(p doc.Pair) (lines []string) {
	add := func(mark, lead, formula string) {
		if formula == "" {
			return
		}
		for i, line := range foldText(Safe(lead+formula), Width-8) {
			lines = append(lines, mark+choice(i == 0, " ", "     ")+line)
		}
	}
	lead, printed, definition, correct := spellPair(p)
	add("-", lead, printed)
	add("-", "", definition)
	add("+", lead, correct)
	return lines
}

func markdownInline(inline doc.Inline) string {
	switch inline := inline.(type) {
	case doc.Text:
		return doc.Join(inline, "", markdownInline)
	case doc.Items:
		return doc.Join(inline, ", ", markdownInline)
	case doc.Math:
		if inline.Formula.Kind != syntax.Name {
			return markdownCode(inline.Plain())
		}
	case doc.Command:
		return markdownCode(inline.Plain())
	case doc.Quote:
		return markdownCode(inline.Inline.Plain())
	case doc.Strong:
		return "**" + markdownInline(inline.Inline) + "**"
	case doc.Aside:
		return markdownInline(inline.Inline)
	}
	return markdownText(inline.Plain())
}

// markdownCode puts text between more backquotes than it holds.
func markdownCode(text string) string {
	quotes, space := strings.Repeat("`", strings.Count(text, "`")+1), choice(strings.Contains(text, "`"), " ", "")
	return quotes + space + Safe(text) + space + quotes
}

var markdownMark = regexp.MustCompile("[\\\\`*_\\[\\]<>|#&$~]")

func markdownText(text string) string { return markdownMark.ReplaceAllString(Safe(text), `\$0`) }

func sentence(clause string) string { return strings.TrimSuffix(clause, ".") + "." }

// entryTitle returns an entry's verdict, label and context, for a heading.
func entryTitle(e doc.Entry) doc.Text {
	return doc.Text{doc.Words(strings.TrimPrefix(doc.Capital(e.Verdict)+" "+e.Plain(), " ")), e.Context}
}

// noticeText returns a notice with its heading run in.
func noticeText(n doc.Notice) doc.Inline {
	if n.Heading == "" {
		return doc.Say("Line "+strconv.Itoa(n.Place.Line)+": %s", n.Text)
	}
	return doc.Say("%s %s", doc.Strong{Inline: doc.Words(doc.Capital(n.Heading) + ":")}, n.Text)
}
