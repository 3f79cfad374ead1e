package draft

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// drafted turns .eco text into a draft with no domains, as a reader would make it.
func drafted(t *testing.T, text string) *Model {
	t.Helper()
	file := &source.File{Name: "dir/my model.ode", Text: text}
	tree, mistakes := syntax.Parse(file)
	if mistakes != nil {
		t.Fatal(mistakes)
	}
	m := &Model{File: file}
	for i, s := range tree.States {
		m.States = append(m.States, Variable{Name: s.Name.Text, Value: s.Value, Rate: tree.Equations[i].Body, Span: tree.Equations[i].Name.Span})
	}
	for _, p := range tree.Params {
		m.Params = append(m.Params, Variable{Name: p.Name.Text, Description: p.Description, Value: p.Value, Span: p.Name.Span})
	}
	for _, c := range tree.Claims {
		m.Claims = append(m.Claims, Claim{Label: c.Label.Text, Formula: c.Formula, Span: c.Span})
	}
	return m
}

func written(t *testing.T, m *Model) string {
	t.Helper()
	text, err := m.Write()
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestDomains(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"param a = 1, b = 0, c = -2\nstate x\nx' = a + b", "state x\nparam a = 1, b >= 0 = 0, c real = -2\n"},
		{"state x, y\nx' = x (1 - y)\ny' = x y/(1 + x) - y^2", "state x, y\n"},
		{"state x, y\nx' = y\ny' = -x", "state x real, y real\n"},
		{"state x, y, z\nx' = y - x\ny' = z - y\nz' = -1", "state x real, y real, z real\n"},
		{"state v = -1, m\nv' = -v\nm' = exp(v) (1 - m) - v^2 m", "state v real = -1, m\n"},
		{"param a = 3, b = 1\nstate x = a - b, y = b - a\nx' = -x\ny' = -y", "state x = a - b\nstate y real = b - a\n"},
		{"state x\nx' = -x/x^2", "state x real\n"},
		{"state x\nx' = -x^0.5 + t", "state x\n"},
		{"param n = 0\nstate x\nx' = -x^n", "state x real\n"},
	} {
		if got := written(t, drafted(t, c.text)); !strings.Contains(got, "\n"+c.want) {
			t.Errorf("%s\ngives\n%s\nwant\n%s", c.text, got, c.want)
		}
	}
}

func TestMistakesPointIntoTheForeignFile(t *testing.T) {
	_, err := drafted(t, "state x, y\nx' = 1\n\n  y' = x/0").Write()
	if err == nil || !strings.Contains(err.Error(), "my model.ode:4:3: this divides by zero") {
		t.Errorf("got %v", err)
	}
}

func TestFaultyClaimBecomesAComment(t *testing.T) {
	m := drafted(t, "state x\nx' = -x\nclaim \"a\": x' = -x\nclaim \"b\": x = q")
	text := written(t, m)
	if claims := modeltest.Parse(t, text).Claims; len(claims) != 1 || !strings.Contains(text, "# claim \"b\": x = q") {
		t.Errorf("got\n%s", text)
	}
	if w := m.Warnings(); len(w) != 1 || !strings.Contains(w[0], ":4:1: warning: ") || !strings.Contains(w[0], "q is not declared") {
		t.Errorf("got %q", w)
	}
}

func TestTextStaysText(t *testing.T) {
	const text = "a \" \\ \x1b[0m\rparam z\nparam y # ” " + "(, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, (, ("
	m := drafted(t, "param r\nstate x\nx' = r")
	m.Name, m.Title, m.Source, m.Remarks, m.Params[0].Description = text, text, text, []string{text}, text
	m.Warnf(source.Span{}, "%s", text)
	out := written(t, m)
	if got := modeltest.Parse(t, out); len(got.Params) != 1 || strings.ContainsAny(out, "\x1b\r") {
		t.Errorf("got\n%s", out)
	}
}

func TestNamesAreLegalAndDistinct(t *testing.T) {
	var names Names
	names.Reserve("t")
	asked := []string{"k_1", "k1", "k₁", "k1", "k1_", "t", "and", "if", "2a", "a-b", "", "_", "β", "beta", strings.Repeat("λ", 300)}
	var given []string
	for _, name := range asked {
		given = append(given, names.Take(name))
	}
	if m := modeltest.Parse(t, "param "+strings.Join(given, ", ")+"\nstate x_x\nx_x' = t"); len(m.Params) != len(asked) || given[0] != "k_1" || given[1] != "k1_" {
		t.Errorf("got %q", given)
	}
}

// Long random terms keep their value through the builders, the printer and the folding of lines.
func TestTermsKeepTheirValue(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 1))
	var build func(depth int) (*syntax.Node, float64)
	build = func(depth int) (*syntax.Node, float64) {
		if depth == 0 {
			x := 1 + 4*random.Float64()
			if random.IntN(3) == 0 {
				x = -x
			}
			return Number(fmt.Sprint(x)), x
		}
		a, x := build(depth - 1)
		b, y := build(random.IntN(depth))
		switch random.IntN(5) {
		case 0:
			return Sum(a, b), x + y
		case 1:
			return Sum(a, syntax.Neg(b)), x - y
		case 2:
			return Product(a, b), x * y
		case 3:
			return Quotient(a, b), x / y
		}
		return Power(a, Number("-1")), 1 / x
	}
	for range 100 {
		rate, want := build(5)
		text := written(t, &Model{File: &source.File{Name: "m"}, States: []Variable{{Name: "x", Rate: rate}}})
		if got := expr.Evaluator(nil)(modeltest.Parse(t, text).RightSides()[0]); got/want < 1-1e-9 || got/want > 1+1e-9 {
			t.Fatalf("got %v, want %v from\n%s", got, want, text)
		}
	}
}
