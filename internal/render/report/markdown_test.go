package report

import (
	"strings"
	"testing"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/render/wording"
)

func TestAuditMarkdown(t *testing.T) {
	m, err := model.Parse("fish.eco", []byte(`param r, K, h
x' = r x (1 - x/K) - h x
equilibrium E = (+)
scenario s { r = 3, K = 1, h = 1, start (1) }
claim "<b>[1]</b>" at E: x = K (1 + h/r)
note "*not* $x$"
claim "right" at E: stable
claim "limit" in s: converges to (0.20)
`), nil)
	if err != nil {
		t.Fatal(err)
	}
	reports, err := audit.Run(t.Context(), []*model.Model{m}, nil)
	if err != nil {
		t.Fatal(err)
	}
	page := Markdown(wording.Digest([]wording.Audited{{Report: reports[0]}}), "specs")
	for _, want := range []string{
		"| fish | 3 | 1 | 2 | 0 | 0 |",
		`### "\<b\>\[1\]\</b\>" at E`,
		"[Line 5](specs/fish.eco#L5): the printed formula is wrong.",
		"```diff\n- x = K*(1 + h/r)\n+ x = K*(1 - h/r)\n```",
		`> Note: \*not\* \$x\$`,
		"goes to E = 0.666667.",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s:\n%s", want, page)
		}
	}
	if strings.Contains(page, "right") {
		t.Errorf("the page lists a proved claim:\n%s", page)
	}
}
