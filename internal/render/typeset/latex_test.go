package typeset

import (
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/syntax"
)

func parse(t *testing.T, text string) *syntax.Node {
	t.Helper()
	n, err := syntax.ParseTerm(text)
	if err != nil {
		if n, err = syntax.ParseFormula(text); err != nil {
			t.Fatal(err)
		}
	}
	return n
}

func TestLaTeX(t *testing.T) {
	for text, want := range map[string]string{
		"beta1*S*x/(1 + a*x)":            `\frac{\beta_{1} S x^{*}}{1 + a x^{*}}`,
		"r*(1 - y/K)":                    `r \left(1 - \frac{y}{K}\right)`,
		"-(a + b)*x^2":                   `-(a + b) {x^{*}}^{2}`,
		"a - (b - c)":                    `a - (b - c)`,
		"(a^b)^c":                        `(a^{b})^{c}`,
		"2*3*rate*xS":                    `2 \cdot 3\, \mathit{rate}\, x_{S}`,
		"1.5e-9*exp(-mu)":                `1.5 \times\nobreak 10^{-9} \exp(-\mu)`,
		"1e-9*death_rate*mu_max":         `10^{-9}\, \textit{death\_rate}\, \mu_{\mathit{max}}`,
		"a/(1 + b/c)":                    `\frac{a}{\displaystyle 1 + \frac{b}{c}}`,
		"e^(a/(b/c))":                    `e^{\frac{a}{\frac{b}{c}}}`,
		"sqrt(c1_E2)":                    `\sqrt{c_{1,\mathit{E2}}}`,
		"floor(a/b) + ceil(a)":           `\left\lfloor \frac{a}{b}\right\rfloor  + \lceil a\rceil `,
		"factorial(a - 1)^2*atan2(a, b)": `((a - 1)!)^{2} \operatorname{atan2}(a,\allowbreak b)`,
		"piecewise(a, 0 < t <= 2, b)":    `\begin{cases}a & \text{if }0 < t \le 2 \\ b & \text{otherwise}\end{cases}`,
		"piecewise(a, t = 2, b)*c":       `\left(\begin{cases}a & \text{if }t = 2 \\ b & \text{otherwise}\end{cases}\right) c`,
		"a <= b iff a != c":              `a \le b \iff a \ne c`,
	} {
		if got := (Style{Starred: []string{"x"}}).LaTeX(parse(t, text)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestLongFormulasCanBreak(t *testing.T) {
	long := "(" + strings.Repeat("a*b + ", 40) + "c)"
	for _, text := range []string{long + "/" + long, "sqrt" + long, "2*" + long + "^2", "piecewise(1, x < " + long + ", 0)", "floor" + long} {
		got := Style{}.LaTeX(parse(t, text))
		for _, box := range []string{`\frac`, `\sqrt`, `\left`, `\begin`} {
			if strings.Contains(got, box) {
				t.Errorf("%s is set with %s", text, box)
			}
		}
	}
}

func TestOwnFunctionsKeepTheirNames(t *testing.T) {
	n := modeltest.Parse(t, "let floor(u) = max(u, 0)\nx' = floor(x)").States[0].Syntax
	if got := (Style{}).LaTeX(n); got != `\mathit{floor}(x)` {
		t.Errorf("LaTeX: %s", got)
	}
	if got := outline(MathML{}.HTML(n)); got != "floor(x)" {
		t.Errorf("MathML: %s", got)
	}
}

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		`\input{x} 50% & $_#`: `\textbackslash{}input\{x\} 50\% \& {\char36}\_\#`,
		"^^5c\n\nx":           `\^{}\^{}5c  x`,
		"Müller’s β₁":         `M\"{u}ller's $\beta$$_1$`,
		"鱼":                   `{[}U+9C7C{]}\allowbreak{}`,
	} {
		if got := Text(text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
