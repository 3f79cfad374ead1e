// Package spec reads models written in the .eco language, which
// docs/language.md describes. Hand the resulting [Model] to package gen or to
// the packages under analysis.
package spec

import (
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/opaque"
	"example.com/ecogen/internal/seq"
)

// A Model is a system of equations with its scenarios and claims. It comes from
// [Parse], [Load] or [Bundled] and never changes, so goroutines may share it.
//
// Names are spelled out: beta1 for β₁.
type Model struct{ handle }

type handle = opaque.Handle

// Parse reads a model from the text of a file. The path appears in errors,
// names a model that does not name itself, and is where the other file of a
// "becomes" claim is sought. Mistakes in the text are reported as [Errors].
func Parse(path string, text []byte) (*Model, error) { return wrap(load.Parse(path, text)) }

// Load is [Parse] for the file at path.
func Load(path string) (*Model, error) {
	text, err := load.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text)
}

// Bundled returns one of the models that ship with ecogen.
func Bundled(name string) (*Model, error) { return wrap(load.Model(name)) }

// BundledNames returns the names that [Bundled] accepts, in alphabetical order.
func BundledNames() []string { return load.Names() }

func wrap(m *model.Model, err error) (*Model, error) {
	if err != nil {
		return nil, exportErrors(err)
	}
	return &Model{opaque.Wrap(m)}, nil
}

// Name returns the name of the model.
func (m *Model) Name() string { return opaque.Unwrap(m).Name }

// Title returns the title of the model, which may be empty.
func (m *Model) Title() string { return opaque.Unwrap(m).Title }

// States returns the names of the states, in the order of every state vector.
func (m *Model) States() []string {
	return seq.Map(opaque.Unwrap(m).States, func(s model.State) string { return s.Name })
}

// Params returns the names of the parameters, in the order of declaration.
func (m *Model) Params() []string {
	return seq.Map(opaque.Unwrap(m).Params, func(p model.Param) string { return p.Name })
}

// Scenarios returns the names of the scenarios, in the order of declaration.
func (m *Model) Scenarios() []string {
	return seq.Map(opaque.Unwrap(m).Scenarios, func(s *model.Scenario) string { return s.Name })
}
