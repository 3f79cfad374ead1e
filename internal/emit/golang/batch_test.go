package golang

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
)

const batchTrial = `try(%q, p%d.Dim, len(p%[2]d.ParamNames()),
	func(p []float64) scalar { return p%[2]d.New(p%[2]d.ParamsOf(p)) },
	func(p []float64, v [][]float64) batch { return &p%[2]d.Batch{Params: p%[2]d.ParamsOf(p), Varied: p%[2]d.VariedOf(v)} })
`

// TestBatchPaths compiles one program, and runs it on each path that the processor has.
func TestBatchPaths(t *testing.T) {
	models := []*model.Model{
		must(load.Load("testdata/names.eco")), modeltest.Bundled(t, "competition"), modeltest.Bundled(t, "fear"),
		modeltest.Parse(t, foodChain(30)), // far more states than registers
		modeltest.Parse(t, "model still\nx' = 0"),
		modeltest.Parse(t, "model forced\nparam a\nx' = cos(40 t) - a x"),
	}
	r := rand.New(rand.NewPCG(5, 5))
	for i := range 8 {
		models = append(models, modeltest.Parse(t, randomModel(r, fmt.Sprint("random", i), 1+i%5)))
	}
	dir := t.TempDir()
	if err := Update(must(Compare(dir, models, true))); err != nil {
		t.Fatal(err)
	}
	var imports, calls string
	for i, m := range models {
		imports += fmt.Sprintf("import p%d \"trial/%s\"\n", i, Folder(m.Name))
		calls += fmt.Sprintf(batchTrial, m.Name, i)
	}
	for name, text := range map[string]string{
		"go.mod":    "module trial\ngo 1.16\n",
		"driver.go": string(readText("testdata/batch_driver.go.txt")),
		"main.go":   "package main\nimport \"fmt\"\n" + imports + "func main() {\n" + calls + "fmt.Print(p0.BatchPath(), \" \", digest.Sum64())\n}",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	run := func(debug, name string, args ...string) string {
		cmd := exec.CommandContext(t.Context(), name, args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS=", "GODEBUG="+debug)
		var complaints strings.Builder
		cmd.Stderr = &complaints
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%v\n%s", err, &complaints)
		}
		return string(out)
	}
	run("", "go", "build", "-o", "trial.exe")

	digests := map[string]string{}
	for _, debug := range []string{"", "cpu.avx512f=off", "cpu.avx2=off"} {
		out := run(debug, filepath.Join(dir, "trial.exe"))
		if strings.Contains(out, "\n") {
			t.Fatalf("with GODEBUG=%s:\n%.2000s", debug, out)
		}
		path, digest, _ := strings.Cut(out, " ")
		digests[path] = digest
	}
	t.Log(digests)
	if wide := digests["avx512"]; digests["go"] == "" || wide != "" && wide != digests["avx2"] {
		t.Errorf("want the plain path, and equal bits from AVX-512 and AVX2: %v", digests)
	}
}

func BenchmarkBatchSources(b *testing.B) {
	for _, n := range []int{200, 2000} {
		m := modeltest.Parse(b, foodChain(n))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				must(batchSources(m))
			}
		})
	}
}
