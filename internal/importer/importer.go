// Package importer translates models of other formats into the .eco language.
// It reads nothing but the bytes that it is given.
package importer

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/importer/latex"
	"example.com/ecogen/internal/importer/sbml"
	"example.com/ecogen/internal/importer/xpp"
	"example.com/ecogen/internal/lang/source"
)

// MaxBytes is the size of the largest file. Most of an SBML file is annotation.
const MaxBytes = 32 << 20

// A Format is a kind of foreign file, by the name that users type.
type Format string

// The formats.
const (
	LaTeX Format = "latex"
	XPP   Format = "xpp"
	SBML  Format = "sbml"
)

// Options say how to read a file. The zero value will do.
type Options struct {
	Format Format // empty to detect it
	System int    // which of a manuscript's systems, from 1; 0 for the first
}

// A Result is a translated model.
type Result struct {
	Text     string   // a .eco file that resolves
	Warnings []string // each opens with a place in the foreign file
}

// Import translates the file of that name. Mistakes in it are a source.Diagnostics.
func Import(name string, data []byte, options Options) (*Result, error) {
	file, err := source.DecodeUpTo(MaxBytes, name, data)
	if err != nil {
		return nil, err
	}
	format := options.Format
	if format == "" {
		format = detect(file)
	}
	var m *draft.Model
	switch {
	case format == LaTeX:
		m, err = latex.Read(file, options.System)
	case format != XPP && format != SBML:
		err = fmt.Errorf("there is no format %.40q; choose %s, %s or %s", format, LaTeX, XPP, SBML)
	case options.System > 1:
		err = fmt.Errorf("%s is read as %s, which has only one system", name, format)
	case format == XPP:
		m, err = xpp.Read(file)
	default:
		if file, err = source.DecodeXML(MaxBytes, name, data); err == nil {
			m, err = sbml.Read(file)
		}
	}
	if err != nil {
		return nil, err
	}
	text, err := m.Write()
	if err != nil {
		return nil, err
	}
	return &Result{text, m.Warnings()}, nil
}

var endings = map[string]Format{
	".tex": LaTeX, ".latex": LaTeX, ".ltx": LaTeX, ".md": LaTeX, ".markdown": LaTeX, ".rmd": LaTeX, ".qmd": LaTeX,
	".ode": XPP, ".xpp": XPP, ".xml": SBML, ".sbml": SBML,
}

var (
	xmlStart = regexp.MustCompile(`^\s*<(\?xml|!--|([\w.-]+:)?sbml\b)`)
	// Comments of XPPAUT start with # or a quote, and may hold anything.
	texMark      = regexp.MustCompile(`(?m)^[^#"\n]*(\\[a-zA-Z]{2}|\$)`)
	xppStatement = regexp.MustCompile(`(?im)^\s*(@|done\s*$|(p|par|params?|parameters?|i|init|number|aux)\s+\w+\s*=|\w+\(0\)\s*=)`)
)

// detect goes by the file's ending, and failing that by its content.
func detect(file *source.File) Format {
	if format, ok := endings[strings.ToLower(filepath.Ext(file.Name))]; ok {
		return format
	}
	head := file.Text[:min(len(file.Text), 1<<18)]
	switch {
	case xmlStart.MatchString(head) && strings.Contains(head, "sbml"):
		return SBML
	case xppStatement.MatchString(head) && !texMark.MatchString(head):
		return XPP
	}
	return LaTeX
}
