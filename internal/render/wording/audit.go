// Package wording puts findings and derivations into words, as documents that
// any medium can render.
//
// A finding is worded in finding.go alone. The outlines, [Listing], [Digest] and
// [Writer.ByGravity], differ in which findings they take, in what order, and in
// how much [Detail].
package wording

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/seq"
)

// An Audited model is a report with where its model came from.
type Audited struct {
	*audit.Report
	Argument string // what names the model on a command line
	Scanned  bool   // it is a bundled transcription of a scanned paper
}

// ScanCaveat goes with every list of findings on the bundled papers.
const ScanCaveat = "The bundled papers are model-transcribed, and we check scanned text: " +
	"a mistake may be the scan's and not the authors'."

// A Detail says how much is told of a finding.
type Detail int

const (
	// Stable suits a page under version control. It leaves out what the last bits
	// of a float could change: witnesses, times of integration, digits past the sixth.
	Stable Detail = iota
	// Usual suits a reader who has the model's file at hand.
	Usual
	// Full also repeats from the file what a reader without it needs.
	Full
)

// A Writer words the findings on one model.
type Writer struct {
	Audited
	ID      string       // begins the ids of the model's entries
	Written *syntax.File // the model as its file has it, functions included
	detail  Detail
}

// Writers returns a writer for each of the models of a document.
func Writers(models []Audited, detail Detail) []*Writer {
	writers := make([]*Writer, len(models))
	for i, m := range models {
		written, _ := syntax.Parse(m.Model.File) // it has no mistakes, or there would be no model
		writers[i] = &Writer{m, "m" + strconv.Itoa(i+1), written, detail}
	}
	return writers
}

// Listing tells first what is wrong, then what is open, then the counts. With
// all set, it lists the proved claims too.
func Listing(models []Audited, all bool) doc.Document {
	var refuted, open, proved, remarks []doc.Block
	for _, w := range Writers(models, Usual) {
		refuted = append(refuted, w.chapter("refuted", w.inFileOrder())...)
		open = append(open, w.chapter("left open", slices.Concat(w.list(decide.Undecided), w.list(decide.Supported), w.Unnamed()))...)
		if all {
			proved = append(proved, w.chapter("proved", w.list(decide.Proved))...)
		}
	}
	remark := func(text string) { remarks = append(remarks, doc.Paragraph{Text: doc.Words(text)}) }
	if !all && slices.ContainsFunc(models, func(m Audited) bool { return m.Count(decide.Proved) > 0 }) {
		remark("Add --all to list the proved claims with their methods.")
	}
	if slices.ContainsFunc(models, func(m Audited) bool { return m.Scanned }) {
		remark(ScanCaveat)
	}
	for _, m := range models {
		if len(m.Findings) == 0 {
			remark(m.Model.Name + ` makes no claims. Add lines such as: claim "eq 4" at E2: x = m/a`)
		}
	}
	return doc.Document{Blocks: append(slices.Concat(refuted, open, proved, remarks), counts(models))}
}

// Digest gives the counts, and then the refuted claims in [Stable] detail.
func Digest(models []Audited) doc.Document {
	blocks := []doc.Block{counts(models)}
	for _, w := range Writers(models, Stable) {
		if w.Count(decide.Refuted) == 0 {
			continue
		}
		s := doc.Section{Title: doc.Words(w.Model.Name)}
		for _, about := range []string{w.Model.Title, w.Model.Source} {
			if about != "" {
				s.Blocks = append(s.Blocks, doc.Paragraph{Text: doc.Words(about + ".")})
			}
		}
		for _, slip := range w.sharedSlips() {
			s.Blocks = append(s.Blocks, w.slipNotice(slip))
		}
		for _, fit := range w.Fits {
			s.Blocks = append(s.Blocks, w.fitNotice(fit))
		}
		for _, e := range w.Entries(decide.Refuted) {
			e.Verdict = ""
			s.Blocks = append(s.Blocks, e)
		}
		blocks = append(blocks, s)
	}
	return doc.Document{Blocks: blocks}
}

// chapter puts a heading over some blocks, if there are any.
func (w *Writer) chapter(topic string, blocks []doc.Block) []doc.Block {
	if len(blocks) == 0 {
		return nil
	}
	title := w.Model.Name + ", " + topic
	if w.Model.Title != "" {
		title += ": " + w.Model.Title
	}
	return []doc.Block{doc.Section{Title: doc.Words(title), Blocks: blocks}}
}

// inFileOrder returns the refuted claims in the order of the file, except that
// those with a slip in common stand together under it.
func (w *Writer) inFileOrder() (blocks []doc.Block) {
	told := map[*audit.Finding]bool{}
	tell := func(findings ...*audit.Finding) (entries []doc.Block) {
		for _, f := range findings {
			if !told[f] {
				told[f] = true
				entries = append(entries, w.entry(f, nil))
			}
		}
		return entries
	}
	shared := w.sharedSlips()
	for _, f := range w.Findings {
		if f.Verdict != decide.Refuted || told[f] {
			continue
		}
		for _, slip := range shared {
			if slices.Contains(slip.Findings, f) {
				notice := w.slipNotice(slip)
				notice.Consequences = tell(slip.Findings...)
				blocks = append(blocks, notice)
			}
		}
		blocks = append(blocks, tell(f)...)
	}
	if len(blocks) > 0 {
		for _, fit := range w.Fits {
			blocks = append(blocks, w.fitNotice(fit))
		}
	}
	return blocks
}

// Entries returns the claims with a verdict, in the order of the file.
func (w *Writer) Entries(v decide.Verdict) (list doc.List) {
	for _, f := range w.Findings {
		if f.Verdict == v {
			list = append(list, w.entry(f, nil))
		}
	}
	return list
}

func (w *Writer) list(v decide.Verdict) []doc.Block {
	if w.Count(v) == 0 {
		return nil
	}
	return []doc.Block{w.Entries(v)}
}

// Unnamed tells of the kinds of equilibria that have no name, if there are any.
func (w *Writer) Unnamed() []doc.Block {
	var patterns doc.Items
	for _, signs := range w.Report.Unnamed {
		patterns = append(patterns, doc.Words(SignPattern(signs)))
	}
	if patterns == nil {
		return nil
	}
	return []doc.Block{doc.Notice{
		Place: w.place(w.Model.Equilibria[0].Span.Start),
		Text:  doc.Say("the model can also have equilibria of these unnamed kinds: %s", patterns),
	}}
}

// sharedSlips returns the slips that are behind more than one finding.
func (w *Writer) sharedSlips() []*audit.Slip {
	return seq.Filter(w.Slips, func(s *audit.Slip) bool { return len(s.Findings) > 1 })
}

func (w *Writer) slipNotice(slip *audit.Slip) doc.Notice {
	span := slip.Findings[0].Claim.Span
	if let := w.modelLet(slip.Let); let != nil {
		span = let.Span
	}
	var affected doc.Links
	for _, f := range slip.Findings {
		affected = append(affected, w.link(f.Claim))
	}
	return doc.Notice{
		Place: w.place(span.Start), Heading: fmt.Sprintf("one slip, %d consequences", len(affected)),
		Text: w.Prose(slip.Description), Body: append(w.mendedLets(slip), field("affects", affected)),
	}
}

func (w *Writer) place(offset int) doc.Place {
	line, column := w.Model.File.Position(offset)
	return doc.Place{File: w.Model.File.Name, Line: line, Column: column}
}

func (w *Writer) link(c *model.Claim) doc.Link {
	return doc.Link{ID: w.ID + "-claim" + strconv.Itoa(slices.Index(w.Model.Claims, c)+1), Label: c.Label}
}

func counts(models []Audited) doc.Table {
	verdicts := []decide.Verdict{decide.Proved, decide.Refuted, decide.Supported, decide.Undecided}
	table := doc.Table{Header: []string{"model", "claims"}}
	for _, v := range verdicts {
		table.Header = append(table.Header, v.String())
	}
	for _, m := range models {
		row := []string{m.Model.Name, strconv.Itoa(len(m.Findings))}
		for _, v := range verdicts {
			row = append(row, strconv.Itoa(m.Count(v)))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
