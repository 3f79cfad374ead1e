// Package apitest looks at the public packages from outside.
package apitest

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite testdata/api.txt")

const module = "example.com/ecogen"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// readText reads a file, whatever line ends the checkout gave it.
func readText(path string) string {
	return strings.ReplaceAll(string(must(os.ReadFile(path))), "\r\n", "\n")
}

// runGo runs the go command in dir, without the network.
func runGo(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS="), &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, &complaints)
	}
	return string(out)
}

func TestExportedAPI(t *testing.T) {
	// One generated package stands for all.
	listing := runGo(t, "../../..", "list", "-export", "-f", "{{.ImportPath}}={{.Export}}",
		"./spec/...", "./gen/...", "./analysis/...", "./generated", "./generated/sir")
	var got []string
	for line := range strings.Lines(listing) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), "=")
		open := func(string) (io.ReadCloser, error) { return os.Open(file) }
		got = append(got, features(must(importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)))...)
	}
	if *update {
		if err := os.WriteFile("testdata/api.txt", []byte(strings.Join(got, "")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want := slices.Collect(strings.Lines(readText("testdata/api.txt")))
	for _, feature := range want {
		if !slices.Contains(got, feature) {
			t.Errorf("this was promised, but has changed or gone: %s", feature)
		}
	}
	for _, feature := range got {
		if strings.Contains(feature, "internal/") {
			t.Errorf("this shows an internal type: %s", feature)
		} else if !slices.Contains(want, feature) {
			t.Errorf("this is new (-update promises it for good): %s", feature)
		}
	}
}

// features returns a line for each thing in pkg that a program can depend on.
func features(pkg *types.Package) (lines []string) {
	short := func(p *types.Package) string { return strings.TrimPrefix(p.Path(), module+"/") }
	text := func(t types.Type) string {
		return types.TypeString(t, func(p *types.Package) string {
			if p == pkg {
				return ""
			}
			return short(p)
		})
	}
	add := func(format string, args ...any) {
		lines = append(lines, short(pkg)+": "+fmt.Sprintf(format, args...)+"\n")
	}
	for _, name := range slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool { return !token.IsExported(name) }) {
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			add("const %s %s = %s", name, text(object.Type()), object.Val())
		case *types.TypeName:
			if object.IsAlias() {
				add("type %s = %s", name, text(types.Unalias(object.Type())))
			} else if fields, ok := object.Type().Underlying().(*types.Struct); ok {
				add("type %s struct", name)
				for field := range fields.Fields() {
					if field.Exported() {
						add("%s.%s %s", name, field.Name(), text(field.Type()))
					}
				}
			} else {
				add("type %s %s", name, text(object.Type().Underlying()))
			}
			for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
				if method.Obj().Exported() {
					add("(%s) %s %s", text(method.Obj().(*types.Func).Signature().Recv().Type()), method.Obj().Name(), text(method.Type()))
				}
			}
		default:
			add("%s %s", name, text(object.Type()))
		}
	}
	return lines
}
