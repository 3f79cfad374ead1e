// Package gen writes a Go package for each model, as the command ecogen gen
// does. The packages import only the standard library.
package gen

import (
	"example.com/ecogen/internal/emit/golang"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/opaque"
	"example.com/ecogen/spec"
)

// Options say what the packages hold besides the scalar code.
type Options struct {
	// Batch adds kernels that compute many runs at once, as the flag --batch does.
	Batch bool
}

// Write writes the package of each model in dir/NAME. It leaves alone the
// files that are up to date, and writes nothing if it would have to replace a
// file that it did not generate.
func Write(dir string, models ...*spec.Model) error { return Options{}.Write(dir, models...) }

// Check returns the paths of the files that Write would write, and then of
// the generated files in dir that belong to none of the models.
func Check(dir string, models ...*spec.Model) ([]string, error) {
	return Options{}.Check(dir, models...)
}

// Write is like the function Write, with these options.
func (o Options) Write(dir string, models ...*spec.Model) error {
	differences, err := o.compare(dir, models)
	if err != nil {
		return err
	}
	return golang.Update(differences)
}

// Check is like the function Check, with these options.
func (o Options) Check(dir string, models ...*spec.Model) ([]string, error) {
	differences, err := o.compare(dir, models)
	var paths []string
	for _, d := range differences {
		paths = append(paths, d.Path)
	}
	return paths, err
}

func (o Options) compare(dir string, models []*spec.Model) ([]golang.Difference, error) {
	inner := make([]*model.Model, len(models))
	for i, m := range models {
		inner[i] = opaque.Unwrap(m)
	}
	return golang.Compare(dir, inner, o.Batch)
}
