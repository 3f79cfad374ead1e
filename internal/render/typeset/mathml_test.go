package typeset

import (
	"encoding/xml"
	"regexp"
	"strings"
	"testing"

	"example.com/ecogen/internal/lang/syntax"
)

// outline turns MathML into a short text that shows its structure.
func outline(markup string) string {
	markup = strings.NewReplacer(
		"<mfrac>", "frac{", "</mfrac>", "}", "<msqrt>", "sqrt{", "</msqrt>", "}", "<msub>", "sub{", "</msub>", "}",
		"<msup>", "sup{", "</msup>", "}", "<mtd>", "[", `<mtd class="case">`, "[", "</mtd>", "]", "</mtr>", ";", "\u00a0", " ",
	).Replace(markup)
	return regexp.MustCompile("<[^>]*>").ReplaceAllString(markup, "")
}

func TestMathML(t *testing.T) {
	for _, test := range []struct{ formula, want string }{
		{"x = beta1*Lambda/K_m", "x=frac{sub{β1}Λsub{Km}}"},
		{"x = a - (b - c) - -d", "x=a−(b−c)−(−d)"},
		{"x = (-a)^2 + -a^2 + (a/b)^c", "x=sup{(−a)2}−sup{a2}+sup{(frac{ab})c}"},
		{"x = 2*3^a + 2*(1/3)", "x=2⋅sup{3a}+2⋅frac{13}"},
		{"diff(x*y, x) = 0 or not exists(E)", "frac{∂∂x}(xy)=0 or E does not exist"},
		{"x = (a/b)*(c/d) + e^(-(x - m)^2/(2*s^2))", "x=frac{ab}⋅frac{cd}+sup{e−frac{sup{(x−m)2}2sup{s2}}}"},
		{"floor(x) = ceil(y) + factorial(n - 1)", "⌊x⌋=⌈y⌉+(n−1)!"},
		{"x = piecewise(a, t >= 2, 0)", "x={[a][if t≥2];[0][otherwise];}"},
		{"x = piecewise(a + b + c + d, t = 2 or t = 3 or t = 4, 0)", "x=(a+b+c+d if t=2 or t=3 or t=4; 0 otherwise)"},
		{"x = a/b*c", "x=frac{ab}c"},
		{"x ~ 1.5e-03", "x≈1.5×sup{10−3}"},
		{"sqrt(x) <= abs(y) + log10(z)", "sqrt{x}≤|y|+sub{log10}(z)"},
		{"jacobian = [[a, 0], [1, b']]", "𝐉=([a][0];[1][b′];)"},
		{"not (stable or saddle) and a < b", "not (stable or saddle) and a&lt;b"},
		{"(stable if a > b) iff exists(E1)", "(stable if a&gt;b) if and only if sub{E1} exists"},
		{`becomes "<b>.eco" with s = S`, "becomes “&lt;b&gt;.eco” with s=S"},
	} {
		n, err := syntax.ParseFormula(test.formula)
		if err != nil {
			t.Fatal(err)
		}
		if got := outline(MathML{}.HTML(n)); got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.formula, got, test.want)
		}
	}
}

func TestMathMLPiecesAreNarrow(t *testing.T) {
	for _, wrap := range []string{"1/(a + %s)", "sqrt(a + b + %s)", "a^(%s)", "(%s)^2", "-(%s)", "b*(a + %s)", "exp(%s)", "(%s)/(a + b)",
		"piecewise(%s, a < b, 0)", "piecewise(1, %s < b, 0)", "factorial(%s)"} {
		text := "alpha + beta"
		for range 40 {
			text = strings.Replace(wrap, "%s", text, 1)
			n, err := syntax.ParseTerm(text)
			if err != nil {
				t.Fatal(err)
			}
			for _, p := range (MathML{}).set(n) {
				if p.width > 19 {
					t.Fatalf("%s has a piece of %.1f ems", text, p.width)
				}
			}
		}
	}
}

func FuzzMathML(f *testing.F) {
	for _, seed := range []string{"_x^2 = x_ + _ + a__b", "eigenvalues = {}", "jacobian[1, 2]' ~ 1e0", "jacobian = [[], []]", "hopf at K ~ 3.", "x = piecewise(1, not x < 2)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := syntax.ParseFormula(text)
		if err != nil {
			return
		}
		markup := MathML{}.HTML(n)
		decoder := xml.NewDecoder(strings.NewReader("<p>" + strings.ReplaceAll(markup, "<wbr>", "") + "</p>"))
		// The file name of a becomes may hold characters that HTML allows and XML does not.
		if err := decoder.Decode(new(struct{})); err != nil && !strings.Contains(text, "becomes") {
			t.Errorf("%s gives %s: %v", text, markup, err)
		}
	})
}
