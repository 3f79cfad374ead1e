package golang

import (
	"bytes"
	"flag"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

var update = flag.Bool("update", false, "rewrite the golden file")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// readText reads a file, whatever line ends the checkout gave it.
func readText(path string) []byte {
	return bytes.ReplaceAll(must(os.ReadFile(path)), []byte("\r\n"), []byte("\n"))
}

func TestGolden(t *testing.T) {
	got := must(Source(must(load.Load("testdata/golden.eco"))))
	if *update {
		if err := os.WriteFile("testdata/golden.txt", got, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(got, readText("testdata/golden.txt")) {
		t.Errorf("the output differs from testdata/golden.txt (-update rewrites it):\n%s", got)
	}
}

func TestCommittedCodeIsCurrent(t *testing.T) {
	dir := filepath.Join("..", "..", "..", "generated")
	var models []*model.Model
	var names []string
	for _, name := range load.Names() {
		m := modeltest.Bundled(t, name)
		models, names = append(models, m), append(names, m.Name)
	}
	for _, d := range must(Compare(dir, models, true)) {
		t.Errorf("%s is %s; run go generate ./generated", d.Path, d.Status)
	}
	if !bytes.Equal(must(Registry(names)), readText(filepath.Join(dir, "registry.go"))) {
		t.Error("the registry is stale; run go generate ./generated")
	}
}

func TestTextStaysText(t *testing.T) {
	declarations := func(text string) int {
		m := modeltest.Parse(t, "param r\nx' = r x")
		m.Name, m.Title, m.Source, m.States[0].Description, m.Params[0].Description = text, text, text, text, text
		source := must(Source(m))
		file := must(parser.ParseFile(token.NewFileSet(), "", source, parser.ParseComments))
		if !ast.IsGenerated(file) || bytes.Contains(source, []byte("\n//go:")) || !bytes.Equal(must(format.Source(source)), source) {
			t.Errorf("%q gives a file that is unmarked, unformatted or has a directive:\n%s", text, source)
		}
		return len(file.Decls)
	}
	want := declarations("plain")
	for _, text := range []string{"*/ x /*", `"a" \`, "a\nvar B = 1 //", "a\r\n//go:build ignore", "+build ignore", "\uFEFF\x00\xff\u2028"} {
		if got := declarations(text); got != want {
			t.Errorf("%q gives %d declarations, want %d", text, got, want)
		}
	}
}

func TestCommentsGiveTheEquations(t *testing.T) {
	long := modeltest.Parse(t, "x' = x"+strings.Repeat(" + 2.5*x - (1"+strings.Repeat(" + x", 50)+")", 3))
	for _, m := range []*model.Model{long, modeltest.Bundled(t, "competition")} {
		joined := strings.ReplaceAll(string(must(Source(m))), "\n\t// ", " ")
		for _, s := range m.States {
			if want := s.Name + "' = " + syntax.Format(s.Syntax); strings.Count(joined, want) != 4 {
				t.Errorf("not each of four methods says %s", want)
			}
		}
	}
}

func TestPackageNames(t *testing.T) {
	for name, want := range map[string]string{
		"harvest": "harvest harvest", "SIR": "SIR sir", "my-model": "my-model my_model",
		"main": "main mainmodel", "type": "type typemodel", "init": "init initmodel", "2prey": "2prey model2prey",
		"modèle (1)": "modele_1 modele_1", "..": "model model", "internal": "internalmodel internalmodel",
	} {
		if got := Folder(name) + " " + packageName(name); got != want {
			t.Errorf("%s: got folder and package %s, want %s", name, got, want)
		}
	}
}

func TestFieldNames(t *testing.T) {
	m := modeltest.Parse(t, "param k, K, type, values, 捕食\nx' = k")
	if got, want := fieldNames(m.Params), []string{"LowerK", "K", "Type", "LowerValues", "P捕食"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// foodChain returns a sparse model of n states.
func foodChain(n int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "model chain%d\nparam h\n", n)
	for i := range n {
		fmt.Fprintf(&b, "param r%[1]d, a%[1]d\nx%[1]d' = r%[1]d x%[1]d (1 - x%[1]d) - a%[1]d x%[1]d x%[2]d/(1 + h x%[1]d)"+
			" + a%[3]d x%[3]d x%[1]d/(1 + h x%[3]d)\n", i, (i+1)%n, (i+n-1)%n)
	}
	return b.String()
}

func TestSparseModelsGiveLinearCode(t *testing.T) {
	small := must(Source(modeltest.Parse(t, foodChain(20))))
	large := must(Source(modeltest.Parse(t, foodChain(200))))
	if len(large) > 12*len(small) || bytes.Contains(large, []byte("Hurwitz")) {
		t.Errorf("200 states take %d bytes and 20 take %d, or Hurwitz was not left out", len(large), len(small))
	}
}

func BenchmarkSource(b *testing.B) {
	for _, n := range []int{MaxStabilityDim, 200, 2000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			m := modeltest.Parse(b, foodChain(n))
			for b.Loop() {
				must(Source(m))
			}
		})
	}
}
