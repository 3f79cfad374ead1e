// Package modeltest gives tests their models.
package modeltest

import (
	"testing"

	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
)

// Parse returns the model that text describes, or ends the test.
func Parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := load.Parse("test.eco", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Flow returns m as a flow, or ends the test.
func Flow(t testing.TB, m *model.Model) model.Flow {
	t.Helper()
	flow, err := m.Flow()
	if err != nil {
		t.Fatal(err)
	}
	return flow
}

// Bundled returns a bundled model, or ends the test.
func Bundled(t testing.TB, name string) *model.Model {
	t.Helper()
	m, err := load.Model(name)
	if err != nil {
		t.Fatal(err)
	}
	return m
}
