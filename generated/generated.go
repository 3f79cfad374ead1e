// Package generated lists the packages that ecogen gen writes for the bundled
// models. To use one model, import its own package from below this one.
package generated

import "example.com/ecogen/analysis"

//go:generate go run ../cmd/ecogen gen ../spec/models -o . --batch --prune
//go:generate go run ../internal/dev/register

// A Model is the generated code of a bundled model.
type Model struct {
	Name           string
	States, Params []string
	// New returns the system at the given values of Params.
	New func(params []float64) analysis.System
}
