package apitest

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestLibraryPage follows docs/library.md in a module of its own.
func TestLibraryPage(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```\\w+\n(.*?)```").FindAllStringSubmatch(readText("../../../docs/library.md"), -1)
	if len(blocks) != 5 {
		t.Fatalf("the page has %d blocks, want a command, a model, two programs and their output", len(blocks))
	}
	dir := t.TempDir()
	for name, text := range map[string]string{
		// Ecogen's requirements stand in for go mod tidy, which needs the network.
		"go.mod":           strings.Replace(readText("../../../go.mod"), module, "study", 1),
		"go.sum":           readText("../../../go.sum"),
		"grazing.eco":      blocks[1][1],
		"generate/main.go": blocks[2][1],
		"main.go":          blocks[3][1],
	} {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	edit := strings.Fields(blocks[0][1])[1:]
	edit[len(edit)-1] = module + "=" + must(filepath.Abs("../../.."))
	runGo(t, dir, edit...)
	runGo(t, dir, "generate")
	if got, want := runGo(t, dir, "run", "."), blocks[4][1]; got != want {
		t.Errorf("the program prints\n%s\nbut the page says\n%s", got, want)
	}
}
