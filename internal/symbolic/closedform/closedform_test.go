package closedform

import (
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/model"
)

// shapes lists each kind of m as its signs and the initial of its shape.
func shapes(m *model.Model) string {
	var list []string
	faces, _ := New(m).Faces(nil, slices.Repeat([]model.Sign{model.Any}, len(m.States)))
	for _, f := range faces {
		for _, k := range f.Kinds(nil) {
			list = append(list, string(k.Signs)+":"+[]string{"rational", "radical", "polynomial", "implicit", "special"}[k.Shape])
		}
	}
	return strings.Join(list, " ")
}

func TestKindsOfThePapers(t *testing.T) {
	for name, want := range map[string]string{
		"harvest": "000:rational +00:rational ++0:rational +0+:rational +++:rational",
		"refuge":  "000:rational ++0:rational +++:radical",
		"fear":    "+00:rational ++0:rational +0+:polynomial +++:implicit",
		"competition": "0000:rational +000:rational ++00:rational +0+0:polynomial +00+:polynomial " +
			"+++0:radical ++0+:radical +0++:polynomial ++++:implicit",
	} {
		if got := shapes(modeltest.Bundled(t, name)); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestKinds(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"an Allee threshold", "param K, A\nx' = x (1 - x/K)(x - A)", "0:rational +:rational +:rational"},
		{"exclusion", "param a, b, m, n\nR' = 1 - R - R x - R y\nx' = x (a R - m)\ny' = y (b R - n)",
			"+00:rational ++0:rational +0+:rational +++:special"},
		{"a delay as a survival factor", `param mu, tau, b, w, g, e
let q = exp(-mu tau)
S' = mu - b S I - (mu + w) S + g I
V' = w S - e b V I - mu V
I' = q b (S + e V) I - (g + mu) I`, "++0:rational +++:radical"},
		{"a transcendental rate", "param a\nx' = exp(-x) - a x", "+:implicit"},
		{"a root with a given value", "param a\nx' = a - sqrt(x)", "+:rational"},
		{"a root that would be negative", "param a, b\nassume a > b\nx' = 1/(a + sqrt(x)) - 1/b", ""},
		{"a negative discriminant", "param a\nx' = x (x^2 - a x + a^2)", "0:rational"},
		{"an assumption", "param a\nassume a > 1\nx' = x (1 - a - x)", "0:rational"},
		{"two conics", "param a, b\nx' = a - x^2 - y^2 - x y\ny' = b - x^2 - 2 y^2", "+0:implicit 0+:implicit ++:polynomial"},
	} {
		got := strings.Fields(shapes(modeltest.Parse(t, c.text)))
		if want := strings.Fields(c.want); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Errorf("%s: got %s, want %s", c.name, got, want)
		}
	}
}

func TestForms(t *testing.T) {
	for _, c := range []struct{ model, signs, term, want string }{
		{"harvest", "", "jacobian[2, 3]", "-m2*xI"},
		{"harvest", "+0+", "xS", "(delta + h)/b1"},
		{"harvest", "+++", "jacobian[1, 1]", "-r*xS/K"},
		{"competition", "++00", "s", "psi/vartheta"},
		{"refuge", "+++", "x", "sqrt(d/(gamma*c - theta*d))"},
		{"refuge", "+++", "jacobian[2, 3]", "-d/c"},
		{"fear", "+0+", "y", "gamma2*x1*(s - mu)/s"},
	} {
		m := modeltest.Bundled(t, c.model)
		e, err := m.Term(c.term)
		if err != nil {
			t.Fatal(err)
		}
		var signs []model.Sign
		if c.signs != "" {
			signs = []model.Sign(c.signs)
		}
		if forms := New(m).Forms(nil, signs, e); len(forms) == 0 || forms[0].String() != c.want {
			t.Errorf("%s at %s in %s: got %v, want %s first", c.term, c.signs, c.model, forms, c.want)
		}
	}
}
