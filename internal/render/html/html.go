// Package html writes a document, or an audit with its models and figures, as one
// HTML page that needs no script and no network.
//
// Each kind of block has the template of its name in blocks.html. Users'
// text reaches the page only through html/template, or through the MathML and
// SVG writers, which escape it themselves.
package html

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"html/template"
	"strconv"

	"example.com/ecogen/internal/claims/decide"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/render/typeset"
	"example.com/ecogen/internal/render/wording"
)

var (
	//go:embed *.html
	layouts embed.FS
	//go:embed page.css
	styles string
)

// templates is set by init, since the templates and their functions call each other.
var templates *template.Template

func init() {
	templates = template.Must(template.New("").Funcs(template.FuncMap{
		"text": doc.Safe, "capital": doc.Capital, "name": name, "inline": text, "blocks": blocks,
		"display": markedDisplay, "sides": sides,
		"styles": func() template.CSS { return template.CSS(typeset.MathCSS + styles) }, //nolint:gosec // both are constants
	}).ParseFS(layouts, "*.html"))
}

func execute(name string, data any) ([]byte, error) {
	var out bytes.Buffer
	err := templates.ExecuteTemplate(&out, name, data)
	return bytes.ToValidUTF8(out.Bytes(), []byte("\uFFFD")), err
}

// Document returns d as a whole page.
func Document(d doc.Document) ([]byte, error) { return execute("Document", d) }

// An auditPage is the page on some audited models.
type auditPage struct {
	Title, Caveat string
	Papers        []*paper
}

// A paper is the audit of one model.
type paper struct {
	ID, Name, Title, Source, File string
	Scanned                       bool

	Claims, Refuted              int
	Wrong                        []wording.Rank
	Undecided, Supported, Proved doc.List
	Unnamed                      []doc.Block

	Model  definition
	Scenes []scene
}

// Render returns the page on some audited models. It computes their equilibria
// and figures; one that fails becomes a remark on the page. Equal audits give
// equal bytes.
func Render(ctx context.Context, models []wording.Audited) ([]byte, error) {
	page := auditPage{Title: "Audit of " + strconv.Itoa(len(models)) + " models"}
	if len(models) == 1 {
		page.Title = "Audit of " + models[0].Model.Name
	}
	for _, findings := range wording.Writers(models, wording.Full) {
		w, m := &writer{findings}, findings.Model
		if w.Scanned {
			page.Caveat = wording.ScanCaveat
		}
		page.Papers = append(page.Papers, &paper{
			ID: w.ID, Name: m.Name, Title: cmp.Or(m.Title, m.Name), Source: m.Source, File: m.File.Name, Scanned: w.Scanned,
			Claims: len(w.Findings), Refuted: w.Count(decide.Refuted), Wrong: w.ByGravity(), Unnamed: w.Unnamed(),
			Undecided: w.Entries(decide.Undecided), Supported: w.Entries(decide.Supported), Proved: w.Entries(decide.Proved),
			Model: w.definition(), Scenes: w.scenes(ctx, figureBytes/len(models)),
		})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return execute("page.html", page)
}
