package html

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/render/typeset"
	"example.com/ecogen/internal/render/wording"
)

// render audits the models that a command line would name, and returns their page.
func render(t *testing.T, args ...string) string {
	t.Helper()
	var audited []wording.Audited
	for _, arg := range args {
		m, err := load.Load(arg)
		if err != nil {
			t.Fatal(err)
		}
		reports, err := audit.Run(t.Context(), []*model.Model{m}, nil)
		if err != nil {
			t.Fatal(err)
		}
		audited = append(audited, wording.Audited{Report: reports[0], Argument: arg, Scanned: load.Has(arg)})
	}
	html, err := Render(t.Context(), audited)
	if err != nil {
		t.Fatal(err)
	}
	return string(html)
}

func TestGravestFirst(t *testing.T) {
	headings := regexp.MustCompile(`<h3>(Wrong \w+)|<h4>(One slip)|class="label">([^<]*)|<(details)>`)
	var got []string
	for _, match := range headings.FindAllStringSubmatch(render(t, "testdata/order.eco"), -1) {
		got = append(got, strings.Join(match[1:], ""))
	}
	want := []string{
		"Wrong conclusions", "One slip", "theorem", "eigenvalue", "bound",
		"Wrong formulas", "coordinate", "Wrong numbers", "table", "details", "origin",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestDifference(t *testing.T) {
	for _, test := range []struct{ printed, correct, want string }{
		{"a*b + c = 0", "c + b*a = 0", " | "},
		{"x = -m*u", "x = -m*v", "u | v"},
		{"x = a*b + c*d", "x = a*b*e + c*d", " | e"},
		{"x = p*(1 + p/q)", "x = p*(1 - p/q)", "p/q | -p/q"},
		{"x = a/(1 + b)", "x = a/(1 + b)^2", " | 2"},
		{"x = a*b/c", "x = a*c/b", "b c | c b"},
		{"x = a + a*b", "x = a + c*b", "a | c"},
		{"x = -m", "x = -m - g", " | -g"},
		{"a*b < c", "m*c > b*a", " | m"},
		{"a < b", "a > b", "op(a < b) | op(a > b)"},
		{"stable if a > b", "stable iff a > c", "op(stable if a > b) b | op(stable iff a > c) c"},
	} {
		parse := func(text string) *syntax.Node {
			n, err := syntax.ParseFormula(text)
			if err != nil {
				t.Fatal(err)
			}
			return n
		}
		a, b, marked := difference(parse(test.printed), parse(test.correct))
		if got := strings.Join(markedIn(a, marked), " ") + " | " + strings.Join(markedIn(b, marked), " "); got != test.want {
			t.Errorf("%s against %s: marked %q, want %q", test.printed, test.correct, got, test.want)
		}
	}
}

func markedIn(n *syntax.Node, marked marks) (texts []string) {
	switch marked[n] {
	case typeset.Whole:
		texts = append(texts, syntax.Format(n))
	case typeset.Operator:
		texts = append(texts, "op("+syntax.Format(n)+")")
	}
	for _, a := range n.Args {
		texts = append(texts, markedIn(a, marked)...)
	}
	return texts
}
