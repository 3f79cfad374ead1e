package report

// This file renders a document on the terminal.

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/seq"
)

// fieldWidth is that of a field's label, with its indent.
const fieldWidth = 14

// Document prints d without its source. Formulas are in the .eco language.
func (t *Terminal) Document(d doc.Document) {
	if d.Title != "" {
		t.Wrap("", t.Paint(Bold, d.Title))
	}
	t.blocks("", d.Blocks)
}

func (t *Terminal) blocks(indent string, blocks []doc.Block) {
	for i, block := range blocks {
		switch block := block.(type) {
		case doc.Section:
			t.section(block)
		case doc.Paragraph:
			t.Wrap(indent, block.Text.Plain())
		case doc.Display:
			for _, line := range displayLines(block, func(remark string) string { return t.Paint(Faint, remark) }) {
				t.Line(line)
			}
		case doc.Pair:
			t.pair(block)
		case doc.Field:
			t.field(block)
		case doc.Table:
			if follows[doc.Paragraph](blocks, i) {
				t.Blank()
			}
			var numbers []int
			for j := 1; j < len(block.Header); j++ {
				numbers = append(numbers, j)
			}
			t.Table(indent, cellsOf(block, Safe), numbers...)
		case doc.Entry:
			t.entry(block)
			t.Blank()
		case doc.List:
			for _, entry := range block {
				t.entry(entry)
			}
			t.Blank()
		case doc.Notice:
			message := block.Text.Plain()
			if block.Heading != "" {
				message = t.Paint(Yellow, block.Heading+":") + " " + message
			}
			t.located(block.Place, message)
			t.blocks("  ", block.Body)
			t.Blank()
			t.blocks(indent, block.Consequences)
		}
	}
}

func (t *Terminal) section(s doc.Section) {
	title := s.Title.Plain()
	if s.Level != doc.Chapter {
		t.Blank()
		t.Wrap("", t.Paint(Bold, title))
		t.blocks("  ", s.Blocks)
		return
	}
	t.Wrap("", t.Paint(Bold, title))
	t.Line(strings.Repeat("-", min(Columns(Safe(title)), Width)))
	t.Blank()
	t.blocks("", s.Blocks)
}

func (t *Terminal) entry(e doc.Entry) {
	style := Yellow
	switch e.Verdict {
	case decide.Proved.String():
		style = Green
	case decide.Refuted.String():
		style = Red
	}
	title := t.Paint(style, e.Verdict) + " " + t.Paint(Bold, e.Plain()) + e.Context.Plain()
	t.located(e.Place, strings.TrimPrefix(title, " ")+": "+e.Summary.Plain())
	t.blocks("  ", e.Body)
}

// located prints a message after file:line:column, which is never broken, so
// that editors can follow it.
func (t *Terminal) located(at doc.Place, message string) {
	place := at.String() + ": "
	if Columns(Safe(place)) > Width {
		t.Line(place)
		t.Wrap("    ", message)
		return
	}
	lines := foldText(Safe(place+message), Width)
	t.Line(lines[0])
	if len(lines) > 1 {
		t.Wrap("    ", strings.Join(lines[1:], " "))
	}
}

func (t *Terminal) pair(p doc.Pair) {
	lead, printed, definition, correct := spellPair(p)
	if !p.Whole {
		printed = t.Paint(Red, printed)
	}
	if printed != "" {
		t.Wrap(fieldLabel(p.PrintedLabel), lead+printed)
	}
	if definition != "" {
		t.Wrap(fieldLabel(""), definition)
	}
	t.blocks("  ", p.Grounds)
	if correct != "" {
		t.Wrap(fieldLabel(p.CorrectLabel), lead+t.Paint(Green, correct))
	}
}

// spellPair returns the parts of a pair as plain text, or "" for those that it
// lacks. The lead stands before both the printed and the correct formula.
func spellPair(p doc.Pair) (lead, printed, definition, correct string) {
	switch {
	case p.Subject != nil:
		lead = syntax.Abridge(p.Subject, doc.ShortFormula) + " = "
	case p.Part != "":
		lead = p.Part + ": "
	}
	if p.Printed != nil {
		printed = syntax.Abridge(p.Printed, doc.LongFormula)
	}
	if p.Definition != nil {
		definition = printed + " = " + syntax.Abridge(p.Definition, doc.LongFormula)
	}
	if p.Correct != nil {
		correct = p.Preface + syntax.Format(p.Correct)
	}
	return lead, printed, definition, correct
}

func fieldLabel(label string) string { return padCell("  "+label+" ", fieldWidth, false) }

func (t *Terminal) field(f doc.Field) {
	label := fieldLabel(f.Label)
	unbroken := func(prefix, line string) { t.Line(prefix + line) }
	for _, line := range f.Lines {
		switch line := line.(type) {
		case doc.Command:
			pack(label, line, " ", ` \`, unbroken)
		case doc.Items:
			pack(label, seq.Map(line, doc.Inline.Plain), ", ", ",", unbroken)
		default:
			t.Wrap(label, line.Plain())
		}
		label = fieldLabel("")
	}
}

// follows reports whether the block before blocks[i] is a T.
func follows[T doc.Block](blocks []doc.Block, i int) (ok bool) {
	if i > 0 {
		_, ok = blocks[i-1].(T)
	}
	return ok
}

// cellsOf returns the header and the rows of a table, escaped for a medium.
func cellsOf(table doc.Table, escape func(string) string) [][]string {
	rows := slices.Concat([][]string{table.Header}, table.Rows)
	return seq.Map(rows, func(row []string) []string { return seq.Map(row, escape) })
}
