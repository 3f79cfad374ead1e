package report

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/ecogen/internal/claims/derive"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/syntax"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/render/typeset"
	"example.com/ecogen/internal/render/wording"
)

var latexComplaint = regexp.MustCompile(`(?m)^(!|Overfull|Missing character).*\n.*`)

func TestLaTeXFitsThePage(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	awkward, err := filepath.Glob("testdata/latex/*.eco")
	if err != nil || len(awkward) == 0 {
		t.Fatal("no test files", err)
	}
	for _, name := range append(load.Names(), awkward...) {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			m, err := load.Load(name)
			if err != nil {
				t.Fatal(err)
			}
			d, err := derive.Derive(t.Context(), m, derive.Options{})
			if err != nil {
				t.Fatal(err)
			}
			cmd := exec.CommandContext(t.Context(), "pdflatex", "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "model.tex")
			cmd.Dir = t.TempDir()
			if err := os.WriteFile(filepath.Join(cmd.Dir, "model.tex"), []byte(LaTeX(wording.Derivation(d))), 0o666); err != nil {
				t.Fatal(err)
			}
			failure := cmd.Run()
			log, err := os.ReadFile(filepath.Join(cmd.Dir, "model.log"))
			if complaints := latexComplaint.FindAll(log, -1); failure != nil || err != nil || complaints != nil {
				t.Errorf("pdflatex: %v, %v\n%s", failure, err, complaints)
			}
		})
	}
}

func TestLaTeXLeavesOutAFormulaThatTeXCannotRead(t *testing.T) {
	sum, err := syntax.ParseTerm(strings.Repeat("alpha1*beta2 + ", 8000) + "1")
	if err != nil {
		t.Fatal(err)
	}
	var b strings.Builder
	if writeDisplay(&b, typeset.Style{}, doc.Display{Formula: sum}); !strings.Contains(b.String(), "too long to set") {
		t.Errorf("got %.100s", &b)
	}
}
