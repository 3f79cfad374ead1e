package render

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/derive"
	"example.com/ecogen/internal/lang/model"
	doc "example.com/ecogen/internal/render/document"
	"example.com/ecogen/internal/render/html"
	"example.com/ecogen/internal/render/report"
	"example.com/ecogen/internal/render/wording"
)

const fishery = `param r, K, h
x' = r x (1 - x/K) - h x
let level = K (1 + h/r)
equilibrium E = (+)
scenario s { r = 3, K = 1, h = 1, start (1) }
claim "<i>$1 & 100%" at E: x = level
note "from the appendix"
claim "again" at E: 2 x = 2 level
claim "threshold": exists(E) iff r > 2 h
claim "right" at E: stable
claim "limit" in s: converges to (0.20)
`

func inEveryMedium(t *testing.T, d doc.Document) map[string]string {
	t.Helper()
	var text strings.Builder
	report.NewTerminal(&text, false).Document(d)
	page, err := html.Document(d)
	if err != nil {
		t.Fatal(err)
	}
	return map[string]string{"terminal": text.String(), "Markdown": report.Markdown(d, "."), "LaTeX": report.LaTeX(d), "HTML": string(page)}
}

func TestEveryMediumSaysEverything(t *testing.T) {
	m, err := model.Parse("fish.eco", []byte(fishery), nil)
	if err != nil {
		t.Fatal(err)
	}
	reports, err := audit.Run(t.Context(), []*model.Model{m}, nil)
	if err != nil {
		t.Fatal(err)
	}
	derivation, err := derive.Derive(t.Context(), m, derive.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		name     string
		document doc.Document
		says     []string
	}{
		{"audit", wording.Listing([]wording.Audited{{Report: reports[0], Argument: "fish.eco"}}, true), []string{
			"fish, refuted", "one slip, 2 consequences", "affects", "the printed formula is wrong", "witness", "recheck: agrees",
			"ecogen analyze fish.eco", "from the appendix", "one direction fails", "a run does not go there", "right", "undecided",
		}},
		{"derivation", wording.Derivation(derivation), []string{"fish", "the model", "jacobian", "stable"}},
	} {
		media := inEveryMedium(t, test.document)
		for medium, text := range media {
			for _, want := range test.says {
				if !strings.Contains(strings.ToLower(text), want) {
					t.Errorf("the %s as %s does not say %q:\n%s", test.name, medium, want, text)
				}
			}
			if medium != "terminal" && strings.Contains(text, "<i>") {
				t.Errorf("the %s as %s takes a label for markup", test.name, medium)
			}
		}
		t.Run(test.name+" through pdflatex", func(t *testing.T) { compile(t, media["LaTeX"]) })
	}
}

func compile(t *testing.T, latex string) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	cmd := exec.CommandContext(t.Context(), "pdflatex", "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "page.tex")
	cmd.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(cmd.Dir, "page.tex"), []byte(latex), 0o666); err != nil {
		t.Fatal(err)
	}
	if log, err := cmd.Output(); err != nil {
		t.Errorf("%v\n%s", err, log)
	}
}
