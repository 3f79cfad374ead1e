package wording

import (
	"strings"

	"example.com/ecogen/internal/claims/derive"
	doc "example.com/ecogen/internal/render/document"
)

// Derivation returns d as a document. The sentences are package derive's own.
func Derivation(d *derive.Derivation) doc.Document {
	out := doc.Document{Title: d.Model.Name, Source: d.Model.Source}
	if d.Model.Title != "" {
		out.Title += ": " + d.Model.Title
	}
	for _, s := range d.Sections {
		section := doc.Section{Level: doc.Major, Title: doc.Words(s.Title)}
		if s.Equilibrium != "" {
			section.Level = doc.Minor
			section.Title = doc.Pattern{Name: s.Equilibrium, Signs: strings.TrimPrefix(s.Title, s.Equilibrium+" = ")}
			for _, x := range d.Model.States {
				section.Starred = append(section.Starred, x.Name)
			}
		}
		for _, p := range s.Paragraphs {
			section.Blocks = append(section.Blocks, doc.Paragraph{Text: withNames(p.Text)})
			for _, display := range p.Displays {
				section.Blocks = append(section.Blocks, doc.Display{Formula: display.Formula, Remark: withNames(display.Remark)})
			}
		}
		out.Blocks = append(out.Blocks, section)
	}
	return out
}

// withNames takes a sentence apart at the names that it marks.
func withNames(sentence string) (text doc.Text) {
	if sentence == "" {
		return nil
	}
	for i, piece := range strings.Split(sentence, derive.NameMark) {
		if i%2 == 0 {
			text = append(text, doc.Words(piece))
		} else {
			text = append(text, doc.Name(piece))
		}
	}
	return text
}
