package derive_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/claims/derive"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/render/report"
)

// derivations has a function for each text of a model, which derives it once.
var derivations sync.Map

func render(t *testing.T, m *model.Model, format func(*report.Terminal, *derive.Derivation)) string {
	t.Helper()
	type derivation = func() (*derive.Derivation, error)
	once, _ := derivations.LoadOrStore(m.File.Text, sync.OnceValues(func() (*derive.Derivation, error) {
		return derive.Derive(t.Context(), m, derive.Options{})
	}))
	d, err := once.(derivation)()
	if err != nil {
		t.Fatal(err)
	}
	var b strings.Builder
	format(report.NewTerminal(&b, false), d)
	for line := range strings.Lines(b.String()) {
		if report.Columns(strings.TrimSuffix(line, "\n")) > report.Width {
			t.Errorf("this line is too long: %s", line)
		}
	}
	return b.String()
}

func claims(t *testing.T, m *model.Model) string { return render(t, m, report.DerivationClaims) }

func TestFindings(t *testing.T) {
	for name, wanted := range map[string][]string{
		"harvest":     {"There are 5 kinds", "K*b1 > delta + h"},
		"refuge":      {"There are 3 kinds", "x = sqrt(d/(gamma*c - theta*d))", "Only one root can be positive"},
		"competition": {"There are 9 kinds", "s = psi/vartheta", "No closed form"},
		"fear":        {"There are 4 kinds", "A3_E3*x1^3 + A2_E3*x1^2 + A1_E3*x1 + A0_E3 = 0", "y = gamma2*x1*(s - mu)/s"},
		"seir":        {"R0 = beta*sigma/((sigma + mu)*(gamma + mu))", "I = mu*(R0 - 1)/beta", "stable wherever it exists"},
	} {
		text := render(t, modeltest.Bundled(t, name), report.Derivation)
		for _, want := range wanted {
			if !strings.Contains(text, want) {
				t.Errorf("%s lacks %q:\n%s", name, want, text)
			}
		}
	}
}

func TestSurvivalFactorGivesAQuadratic(t *testing.T) {
	text := render(t, modeltest.Parse(t, `param mu, tau, b, w, g, e
let q = exp(-mu tau)
S' = mu - b S I - (mu + w) S + g I
V' = w S - e b V I - mu V
I' = q b (S + e V) I - (g + mu) I`), report.Derivation)
	if !strings.Contains(text, "A2_E1*I^2 + A1_E1*I + A0_E1 = 0") {
		t.Errorf("no quadratic in I:\n%s", text)
	}
}

func TestTheAuditorProvesWhatIsDerived(t *testing.T) {
	for _, name := range load.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			provesDerived(t, modeltest.Bundled(t, name))
		})
	}
}

func provesDerived(t *testing.T, original *model.Model) {
	t.Helper()
	m, err := load.Parse("derived.eco", []byte(original.File.Text+"\n"+claims(t, original)))
	if err != nil || len(m.Claims) == len(original.Claims) {
		t.Fatal("no claims were added", err)
	}
	judge := decide.New(m)
	for _, c := range m.Claims[len(original.Claims):] {
		if d, _ := judge.Context(c.In, c.At).Decide(t.Context(), c.Formula, nil, decide.Thorough); d.Verdict != decide.Proved {
			t.Errorf("%q is %v: %s", c.Label, d.Verdict, d.Method)
		}
	}
}

// The wanted lines were derived by hand.
func TestFormulasAreAsAnAuthorWouldPrint(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"a herd": {"param s, c\nx' = x (1 - x) - sqrt(x) y\ny' = c sqrt(x) y - s y",
			"x = s^2/c^2 y = s*(c - s)*(s + c)/c^3 It exists if and only if c > s The"},
		"theta-logistic growth": {"param K, n, m\nx' = x (1 - (x/K)^n) - x y\ny' = y (x - m)",
			"y = 1 - (m/K)^n It exists if and only if K > m The"},
		"a power of a difference": {"param n, d, q\nx' = x (1 - x^n) - x y\ny' = y (x - d + q)", "x = d - q y = 1 - x^n"},
		"Gompertz growth":         {"param r, K\nx' = r x log(K/x)", "x = K It always exists."},
		"Ricker births":           {"param p, a, d\nx' = p x exp(-a x) - d x", "x = log(p/d)/a It exists if and only if p > d The"},
		"a condition that another implies": {"param r real, p, d\nx' = x (r - x - p y)\ny' = y (x - d - y)",
			"It exists if and only if r > d The"},
		"a product of conditions": {"param K, A, m\nassume A < K\nx' = x (K - x)(x - A) - x y\ny' = y (x - m)",
			"It exists if and only if K > m m > A The"},
		"two thresholds": {"param a, b, g, h\nlet R1 = a/g\nlet R2 = b/h\nS' = 1 - S - a S I - b S J\nI' = I (a S - g)\nJ' = J (b S - h)",
			"iff R1 > R2"},
		"a threshold with a root": {"param a, b, g, h\nlet R0 = sqrt(a b/(g h))\nx' = a y (1 - x) - g x\ny' = b x (1 - y) - h y",
			"It exists if and only if R0 > 1 The"},
		"a sign that needs a proof": {"param a, b, d\nx' = x (1 - x) - b x y/(a + x)\ny' = d y (1 - y/x)",
			"c2_E1 > 0 (holds wherever the equilibrium exists)"},
	} {
		t.Run(name, func(t *testing.T) {
			m := modeltest.Parse(t, c.text)
			if got := render(t, m, report.Derivation); !strings.Contains(strings.Join(strings.Fields(got), " "), c.want) {
				t.Errorf("%q is missing from\n%s", c.want, got)
			}
			provesDerived(t, m)
		})
	}
}

func TestClaimsAppendTwice(t *testing.T) {
	for name, text := range awkward {
		before := 0
		for range 3 {
			m := modeltest.Parse(t, text)
			if len(m.Claims) < before {
				t.Errorf("%s: appending added no claim", name)
			}
			text, before = text+claims(t, m), len(m.Claims)+1
		}
	}
}

func TestLargeModelFallsBack(t *testing.T) {
	text := "param k, m\nx0' = 1 - x0 x11 - m x0\n"
	for i := 1; i < 12; i++ {
		text += fmt.Sprintf("param a%d\nx%[1]d' = a%[1]d x%d - (k + a%[1]d^2) x%[1]d\n", i, i-1)
	}
	if got := render(t, modeltest.Parse(t, text), report.Derivation); !strings.Contains(got, "polynomial is too large") {
		t.Errorf("no word of the limit:\n%s", got)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := derive.Derive(ctx, modeltest.Bundled(t, "competition"), derive.Options{Progress: func(int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkDerive(b *testing.B) {
	for _, name := range load.Names() {
		m := modeltest.Bundled(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := derive.Derive(b.Context(), m, derive.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
