// Package html writes an audit as one HTML page that needs no script and no
// network.
//
// The Go files gather what the page says, and the templates lay it out. Users'
// text reaches the page only through html/template, or through the MathML and
// SVG writers, which escape it themselves.
package html

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/render/report"
	"example.com/ecogen/internal/render/typeset"
)

var (
	//go:embed *.html
	layouts embed.FS
	//go:embed page.css
	styles string

	templates = template.Must(template.New("").Funcs(template.FuncMap{
		"text": report.Safe,
		"name": name,
	}).ParseFS(layouts, "*.html"))
)

// A document is the whole page.
type document struct {
	Title  string
	Styles template.CSS
	Caveat string
	Papers []*paper
}

// A paper is the audit of one model.
type paper struct {
	ID, Name, Title, Source, File string
	Scanned                       bool

	Claims, Refuted              int
	Wrong                        []section
	Undecided, Supported, Proved []*entry
	Unnamed                      []string

	Model  definition
	Scenes []scene
}

// Render returns the page on some audited models. It computes their equilibria
// and figures; one that fails becomes a remark on the page. Equal audits give
// equal bytes.
func Render(ctx context.Context, models []report.Audited) ([]byte, error) {
	doc := document{Styles: template.CSS(typeset.MathCSS + styles)} //nolint:gosec // both are constants
	if slices.ContainsFunc(models, func(m report.Audited) bool { return m.Scanned }) {
		doc.Caveat = report.ScanCaveat
	}
	var names []string
	for i, m := range models {
		w, err := newWriter(m, "m"+strconv.Itoa(i+1))
		if err != nil {
			return nil, err
		}
		p := w.paper()
		if p.Scenes = w.scenes(ctx, figureBytes/len(models)); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		doc.Papers, names = append(doc.Papers, p), append(names, p.Name)
	}
	if doc.Title = "Audit of " + strconv.Itoa(len(models)) + " models"; len(models) == 1 {
		doc.Title = "Audit of " + names[0]
	}
	var out bytes.Buffer
	err := templates.ExecuteTemplate(&out, "page.html", doc)
	return []byte(strings.ToValidUTF8(out.String(), "\uFFFD")), err
}

func (w *writer) paper() *paper {
	m := w.Model
	p := &paper{
		ID: w.id, Name: m.Name, Title: cmp.Or(m.Title, m.Name), Source: m.Source, File: m.File.Name, Scanned: w.Scanned,
		Claims: len(w.Findings), Refuted: w.Count(decide.Refuted), Wrong: w.sections(),
		Undecided: w.entries(decide.Undecided), Supported: w.entries(decide.Supported), Proved: w.entries(decide.Proved),
		Model: w.definition(),
	}
	for _, signs := range w.Unnamed {
		p.Unnamed = append(p.Unnamed, report.SignPattern(signs))
	}
	return p
}

// An entry is a claim with its verdict.
type entry struct {
	ID, Label, Verdict string
	In, At             string // the names in its context
	Place              string // file:line:column
	Method             template.HTML
	Claimed            template.HTML
	Notes              []string
}

func (w *writer) entries(v decide.Verdict) (list []*entry) {
	for _, f := range w.Findings {
		if f.Verdict == v {
			list = append(list, w.entry(f))
		}
	}
	return list
}

func (w *writer) entry(f *audit.Finding) *entry {
	c := f.Claim
	line, column := w.Model.File.Position(c.Span.Start)
	e := &entry{
		ID: w.anchor(c), Label: c.Label, Verdict: f.Verdict.String(), Notes: c.Notes,
		Place:  w.Model.File.Name + ":" + strconv.Itoa(line) + ":" + strconv.Itoa(column),
		Method: w.prose(f.Method), Claimed: display(c.Formula.Syntax, nil),
	}
	if c.In != nil {
		e.In = c.In.Name
	}
	if c.At != nil {
		e.At = c.At.Name
	}
	return e
}
