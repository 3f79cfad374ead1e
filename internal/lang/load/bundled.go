// Package load finds models: those that ship with ecogen, and users' files.
package load

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/spec/models"
)

// Extension ends the name of a model's file.
const Extension = ".eco"

// Names returns the names of all bundled models in alphabetical order.
func Names() []string {
	var names []string
	for _, entry := range embedded(models.Files.ReadDir(".")) {
		if name, ok := strings.CutSuffix(entry.Name(), Extension); ok {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// Papers returns the name of the main model of each bundled paper.
func Papers() []string {
	var names []string
	for _, paper := range paperList() {
		names = append(names, paper[0])
	}
	return names
}

// PaperModels returns the names of all the papers' models: each main model,
// followed by any others of its paper.
func PaperModels() []string { return slices.Concat(paperList()...) }

// paperList returns the models of each paper, the main one first.
func paperList() [][]string {
	var papers [][]string
	for line := range strings.Lines(string(embedded(fs.ReadFile(models.Files, "papers.txt")))) {
		line, _, _ = strings.Cut(line, "#")
		if names := strings.Fields(line); len(names) > 0 {
			papers = append(papers, names)
		}
	}
	return papers
}

// embedded returns the result of a read that the compiler has vouched for.
func embedded[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

// Text returns the file of a bundled model.
func Text(name string) ([]byte, error) {
	data, err := models.Files.ReadFile(name + Extension)
	if err != nil {
		return nil, fmt.Errorf("no bundled model is named %q; %s", name, hintAmong(name, Names()))
	}
	return data, nil
}

// Model returns a bundled model, whatever files the current folder holds.
func Model(name string) (*model.Model, error) {
	data, err := Text(name)
	if err != nil {
		return nil, err
	}
	return model.Parse(name+Extension, data, openBundled)
}

// openBundled is the model.Opener that knows the bundled models only.
func openBundled(_, name string) (path string, data []byte, err error) {
	name = strings.TrimSuffix(name, Extension)
	data, err = Text(name)
	return name + Extension, data, err
}
