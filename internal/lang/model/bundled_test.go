package model_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

func openBeside(from, name string) (string, []byte, error) {
	path := filepath.Join(filepath.Dir(from), name)
	data, err := os.ReadFile(path)
	return path, data, err
}

func bundled(t testing.TB) []*model.Model {
	t.Helper()
	paths, err := filepath.Glob("../../../spec/models/*.eco")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no bundled models: %v", err)
	}
	var models []*model.Model
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		m, err := model.Parse(path, data, openBeside)
		if err != nil {
			t.Fatal(err)
		}
		models = append(models, m)
	}
	return models
}

func TestBundledClaimsAreAllReadAndRereadAlike(t *testing.T) {
	for _, m := range bundled(t) {
		if want := strings.Count(m.File.Text, "\nclaim "); len(m.Claims) != want {
			t.Errorf("%s has %d claims, want %d", m.Name, len(m.Claims), want)
		}
		same := map[string]*syntax.Node{}
		for _, l := range m.Lets {
			same[l.Name] = l.Syntax
		}
		for _, c := range m.Claims {
			again, err := m.Reread(c.Formula.Syntax, same)
			if err != nil || !reflect.DeepEqual(again, c.Formula) {
				t.Errorf("%s %q reads differently the second time: %v", m.Name, c.Label, err)
			}
		}
	}
}
