// Package archtest holds the tests of rules that span the packages.
package archtest

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// mayImport lists the other groups that each group may import.
var mayImport = map[string][]string{
	"atomicfile": {},
	"seq":        {},
	"lang":       {},
	"math":       {},
	"symbolic":   {"lang", "math"},
	"numeric":    {"lang", "math", "symbolic"},
	"claims":     {"lang", "math", "symbolic", "numeric"},
	"importer":   {"lang", "math", "numeric"},
	"emit":       {"lang", "numeric"},
	"render":     {"lang", "math", "symbolic", "numeric", "claims"},
	"dev":        {"lang", "math", "symbolic", "numeric", "claims", "importer", "emit", "render"},
}

// leaves import nothing of ours, and are open to all.
var leaves = []string{"internal/atomicfile", "internal/seq", "analysis", "spec/models"}

// groupOf returns the group of a package, or "" for a public one or a command.
func groupOf(pkg string) string {
	if rest, ok := strings.CutPrefix(pkg, "internal/"); ok {
		group, _, _ := strings.Cut(rest, "/")
		return group
	}
	return ""
}

func allowed(from, to string) bool {
	own, other := groupOf(from), groupOf(to)
	switch {
	case slices.Contains(leaves, from):
		return false
	case slices.Contains(leaves, to) || own == "dev":
		return true
	case own == "":
		return other != "dev"
	}
	return own == other || slices.Contains(mayImport[own], other)
}

func TestImportsPointOneWay(t *testing.T) {
	root, imports := os.DirFS("../../.."), 0
	err := fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") || strings.Contains(name, "testdata/") {
			return err
		}
		text, err := fs.ReadFile(root, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			return err
		}
		from := path.Dir(name)
		if _, known := mayImport[groupOf(from)]; !known && groupOf(from) != "" {
			t.Errorf("%s is in no group", name)
		}
		for _, spec := range file.Imports {
			if to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "example.com/ecogen/"); ours {
				imports++
				if !allowed(from, to) {
					t.Errorf("%s may not import %s", name, to)
				}
			}
		}
		return nil
	})
	if err != nil || imports == 0 {
		t.Fatalf("%d imports were read: %v", imports, err)
	}
}
