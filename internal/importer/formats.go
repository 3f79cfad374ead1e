package importer

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/importer/latex"
	"example.com/ecogen/internal/importer/sbml"
	"example.com/ecogen/internal/importer/xpp"
	"example.com/ecogen/internal/seq"
)

// A Format is a kind of foreign file.
type Format struct {
	Name   string // as users type it
	Title  string // as its makers spell it
	Phrase string // a file of it, in a sentence

	endings []string // in lower case; formats may share one
	systems bool     // whether a file may hold several systems
	sniff   func(*draft.Input) bool
	read    func(*draft.Input) (*draft.Model, error)
}

// Formats go from the general to the particular: of those that a file may have,
// the last whose sniffer knows it is taken, or else the first.
var Formats = []Format{
	{
		Name: "latex", Title: "LaTeX", Phrase: "a LaTeX or Markdown manuscript",
		endings: []string{".tex", ".latex", ".ltx", ".md", ".markdown", ".rmd", ".qmd"},
		systems: true, read: latex.Read, // any text may be LaTeX, so it has no sniffer
	},
	{
		Name: "xpp", Title: "XPPAUT", Phrase: "an XPPAUT .ode file",
		endings: []string{".ode", ".xpp"}, sniff: xpp.Sniff, read: xpp.Read,
	},
	{
		Name: "sbml", Title: "SBML", Phrase: "an SBML file",
		endings: []string{".xml", ".sbml"}, sniff: sbml.Sniff, read: sbml.Read,
	},
}

// Choices lists a word for each format, as in "latex, xpp or sbml".
func Choices(word func(Format) string) string {
	return seq.Enumerate(seq.Map(Formats, word), "or")
}

// choose returns the format of that name, or for "" the format of the input.
func choose(name string, in *draft.Input) (Format, error) {
	if name == "" {
		return detect(Formats, in), nil
	}
	for _, f := range Formats {
		if f.Name == name {
			return f, nil
		}
	}
	return Format{}, fmt.Errorf("there is no format %.40q; choose %s", name, Choices(func(f Format) string { return f.Name }))
}

// detect goes by the file's ending, and where that leaves a choice, by its content.
func detect(formats []Format, in *draft.Input) Format {
	ending := strings.ToLower(filepath.Ext(in.Name))
	candidates := seq.Filter(formats, func(f Format) bool { return slices.Contains(f.endings, ending) })
	if len(candidates) == 0 {
		candidates = formats
	}
	for _, f := range slices.Backward(candidates[1:]) {
		if f.sniff(in) {
			return f
		}
	}
	return candidates[0]
}
