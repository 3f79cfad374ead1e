package syntax

import (
	"fmt"
	"testing"
)

func TestSpell(t *testing.T) {
	for want, forms := range map[string][]string{
		"beta1": {"β₁", "β_1", "beta_1", "β1", "beta_{1}", "𝛽₁"}, "mu": {"µ", "μ"}, "beta_h": {"βₕ", "β_h"},
		"theta": {"θ", "𝜃"}, "vartheta": {"ϑ", "𝜗"}, "phi": {"φ"}, "varphi": {"ϕ"}, "rho": {"ρ"}, "varrho": {"ϱ"},
		"a1_2": {"a1_2"}, "a12": {"a₁₂", "a_12"}, "Lambda": {"Λ"}, "x": {"𝑥"}, "proie_é": {"proie_é"},
	} {
		for _, form := range forms {
			if n, err := ParseTerm(form); err != nil || n.Kind != Name || n.Text != want {
				t.Errorf("%s reads as %v, %v; want %s", form, n, err, want)
			}
		}
	}
}

func TestSplitName(t *testing.T) {
	for name, want := range map[string]string{"beta1": "beta 1 946", "K_m": "K m 0", "prey": "prey  0", "_x": "_x  0", "x_": "x_  0"} {
		base, subscript, letter := SplitName(name)
		if got := fmt.Sprintf("%s %s %d", base, subscript, letter); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

var formats = map[string]string{
	"-x^2 = -(x)^2":                                 "-x^2 = -x^2",
	"2^3^2 = (2^3)^2":                               "2^3^2 = (2^3)^2",
	"β S I = r x² (1 − x/K)":                        "beta*S*I = r*x^2*(1 - x/K)",
	"sin(x)^2 = f(x)^2":                             "sin(x)^2 = f*x^2",
	"a - (b - c) < a/(b c) ≤ 0,5":                   "a - (b - c) < a/(b*c) <= 0.5",
	"(not (stable)) or (node and saddle) iff x > 0": "not stable or node and saddle iff x > 0",
	"(stable or node) and exists(E₁)":               "(stable or node) and exists(E1)",
	"jacobian=[[1,0],[0.5,W′]]":                     "",
	"jacobian=[[1, 0],[0.5,W′]]":                    "jacobian = [[1, 0], [0.5, W']]",
	"charpoly(λ) has factor λ+1":                    "charpoly(lambda) has factor lambda + 1",
	"stable for p from -1 to 2":                     "stable for p from -1 to 2",
	`becomes “a\"b” with s=S/K, t=r t`:              `becomes "a\"b" with s = S/K, t = r*t`,
}

func TestFormat(t *testing.T) {
	for text, want := range formats {
		got := "" // for a text that is refused
		if n, err := ParseFormula(text); err == nil {
			got = Format(n)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func FuzzFormatParsesBack(f *testing.F) {
	for text := range formats {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := ParseFormula(text)
		if err != nil || len(text) > MaxNesting/2 { // printing may add brackets
			return
		}
		printed := Format(n)
		if again, err := ParseFormula(printed); err != nil || Format(again) != printed {
			t.Fatalf("%q prints as %q, which does not read back: %v", text, printed, err)
		}
	})
}
