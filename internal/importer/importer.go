// Package importer translates models of other formats into the .eco language.
// It chooses a reader from the table [Formats], the reader fills in a draft,
// and the draft writes itself as text. It reads nothing but what it is given.
//
// The packages of this group may import the groups lang, math and numeric.
//
//	draft  what a reader is given, the model that it returns, and that model as .eco text
//	latex  manuscripts in LaTeX or Markdown, with the claims that they print
//	xpp    the .ode files of XPPAUT
//	sbml   SBML of levels 2 and 3
//
// A new format is a package with Sniff and Read, and a row of the table.
package importer

import (
	"fmt"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
)

// MaxBytes is the size of the largest file. Most of an SBML file is annotation.
const MaxBytes = 32 << 20

// A Result is a translated model.
type Result struct {
	Text     string   // a .eco file that resolves
	Warnings []string // each opens with a place in the foreign file
}

// Import translates a file from the format of that name, which is detected if
// the name is empty. Mistakes in the file are a source.Diagnostics.
func Import(in *draft.Input, from string) (*Result, error) {
	if err := source.CheckSize(in.Name, in.Data, MaxBytes); err != nil {
		return nil, err
	}
	format, err := choose(from, in)
	if err != nil {
		return nil, err
	}
	if in.System > 1 && !format.systems {
		return nil, fmt.Errorf("%s is read as %s, which has only one system", in.Name, format.Name)
	}
	m, err := format.read(in)
	if err != nil {
		return nil, err
	}
	text, err := m.Write()
	if err != nil {
		return nil, err
	}
	return &Result{text, m.Warnings()}, nil
}
