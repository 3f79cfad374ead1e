package equilibria

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/stability"
)

// parse reads a model whose statements are set apart by semicolons.
func parse(t testing.TB, text string) (*model.Model, *model.Setting) {
	t.Helper()
	m, err := model.Parse("test.eco", []byte(strings.ReplaceAll(text, ";", "\n")), nil)
	if err != nil {
		t.Fatal(err)
	}
	setting, err := m.Choose("", nil)
	if err != nil {
		t.Fatal(err)
	}
	return m, setting
}

func analyze(t testing.TB, text string) *Result {
	t.Helper()
	m, setting := parse(t, text)
	r, err := Analyze(context.Background(), m, setting, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// outline writes a result on one line.
func outline(r *Result) string {
	var parts []string
	describe := func(e *Equilibrium) string {
		text := fmt.Sprintf("%s%.12g %s", strings.Join(e.Names, ","), e.State, e.Stability.Verdict)
		if e.Reproduction != nil {
			text += fmt.Sprintf(" R0=%.12g", *e.Reproduction)
		}
		return text
	}
	for _, e := range r.Equilibria {
		parts = append(parts, describe(e))
	}
	for _, f := range r.Families {
		text := fmt.Sprintf("%d:{%s}", f.Dimension, strings.Join(f.Equations(), ", "))
		if f.Example.Reproduction != nil {
			text += " " + describe(f.Example)
		}
		parts = append(parts, text)
	}
	if !r.Complete {
		parts = append(parts, "incomplete")
	}
	return strings.Join(parts, "; ")
}

func TestOutlines(t *testing.T) {
	const sir = "let N = S + I + R; S' = -0.6 S I/N; I' = 0.6 S I/N - 0.2 I; R' = 0.2 I; infected I"
	for _, c := range []struct{ name, model, want string }{
		{"no radicals", "x' = x (1 - x - y); y' = y (3 x^5 - y)",
			"[0 0] unstable; [1 0] unstable; [0.650519520968 0.349480479032] stable"},
		{"constants that cancel", "param mu = 1, g = 1, w = 1, e = 1/2, b = 8, tau = ln(2); let q = exp(-mu tau);" +
			"S' = mu - b S I - (mu + w) S + g I; V' = w S - e b V I - mu V; I' = q b (S + e V) I - (g + mu) I",
			"[0.5 0.5 0] unstable; [0.375 0.25 0.125] stable"},
		{"both branches", "x' = piecewise(3 - x, x > 2, 1 - x)", "[1] stable; [3] stable"},
		{"a jump over zero", "x' = piecewise(1, x < 2, -1)", ""},
		{"on a seam", "x' = piecewise(2 - x, x <= 2, 1)", "[2] undecided"},
		{"just off a branch", "x' = piecewise(2 - x, x < 2, 1)", ""},
		{"one point apart", "x' = piecewise(0, x^2 = 2, 1)", "[1.41421356237] undecided"},
		{"a test that never fails", "x' = piecewise(-x, x >= 0, 1)", "[0] stable"},
		{"divisor not taken", "x' = piecewise(1/(x - 1), x > 2, 1 - x)", "[1] stable"},
		{"root not taken", "x' = piecewise(sqrt(x - 2) - 1, x > 2, 1 - x)", "[1] stable; [3] unstable"},
		{"kink not taken", "x' = piecewise(abs(1/(x - 1)), x > 2, 1 - x)", "[1] stable"},
		{"log not taken", "x' = piecewise(log(x - 2), x > 2.5, 2 - exp(x))", "[0.69314718056] stable; [3] unstable"},
		{"a transcendental jump", "x' = exp(-x) - piecewise(1, x > 1, 0.1)", ""},
		{"steps", "x' = 2.5 - x - floor(x)", "[1.5] stable"},
		{"a step over zero", "x' = 1.5 - x - floor(x)", ""},
		{"on a step", "x' = 2 - x - floor(x)", "[1] undecided; incomplete"},
		{"arc sine", "x' = asin(x) - pi/6", "[0.5] unstable"},
		{"outside the arc sine", "x' = (x - 2) (3 + asin(x))", ""},
		{"outside the area cosine", "x' = (x - 1/2) (1 + acosh(x))", ""},
		{"the cut of atan2", "state y real; y' = atan2(y, -1)", "incomplete"},
		{"close roots", "x' = (x - 1) (x - 1 - 1e-10)", "[1] stable; [1.0000000001] unstable"},
		{"near miss", "x' = (x - 1)^2 + 1e-40", ""},
		{"double root", "x' = (x^2 - 2)^2", "[1.41421356237] nonhyperbolic"},
		{"wide scales", "x' = 1e-9 x (1 - x/1e9) - 1e-18 x y; y' = 1e-18 x y - 5e-10 y",
			"[0 0] unstable; [1000000000 0] unstable; [500000000 500000000] stable"},
		{"cancelled divisor", "x' = (x - 2) (x - 1)^2/(x - 1)", "[2] unstable"},
		{"undefined origin", "x' = x (1 - x); y' = y (1 - y/x)", "[1 0] unstable; [1 1] stable"},
		{"real states", "state x real; x' = x - x^3", "[-1] stable; [0] unstable; [1] stable"},
		{"inflow", "x' = 1 - x; y' = x - 2 y", "[1 0.5] stable"},
		{"irrational constant", "param a = sqrt(2); x' = x (a - x^2)", "[0] unstable; [1.189207115] stable"},
		{"root of a state", "x' = sqrt(x) - x/2", "[0] undecided; [4] stable"},
		{"three halves", "x' = x^1.5 - x", "[0] stable; [1] unstable"},
		{"outside a root's domain", "x' = -x; y' = -y sqrt(x - 1)", ""},
		{"Liebig", "x' = x (min(2 - x, 3 - 3 x) - 1)", "[0] unstable; [0.666666666667] stable"},
		{"on a kink", "x' = max(1 - x, 2 - 2 x)", "[1] undecided"},
		{"harmless kink", "state x real; x' = -x - x abs(x)", "[0] stable"},
		{"one-sided", "x' = -abs(x)", "[0] stable"},
		{"jump", "x' = sign(1 - x)", "[1] undecided"},
		{"dead zone", "x' = -max(0, x - 1)", "1:{x <= 1}"},
		{"Ricker", "x' = x (3 exp(-x) - 1)", "[0] unstable; [1.09861228867] stable"},
		{"Gompertz", "x' = x log(5/x)", "[5] stable"},
		{"transcendental constant", "x' = x (exp(1) - x)", "[0] unstable; [2.71828182846] stable"},
		{"theta-logistic", "param n = 1.37; x' = x (1 - (x/2)^n)", "[0] unstable; [2] stable"},
		{"where", "x' = x (x - 1) (3 - x); equilibrium low = (+) where x < 2; equilibrium high = (+) where not x < 2; equilibrium any = (*)",
			"any[0] stable; low,any[1] unstable; high,any[3] stable"},

		{"plane and line", "x' = -x y; y' = -x z; z' = 0", "2:{x = 0}; 1:{y = 0, z = 0}"},
		{"a curve and a point apart", "x' = y - x (x - 1); y' = x (y - x (x - 1))", "[0 0] unstable; 1:{x^2 = x + y}"},
		{"level set", "state S = 0.9, I = 0.1, R = 0; S' = -3 S I + R; I' = 3 S I - I; R' = I - R",
			"[1 0 0] unstable; [0.333333333333 0.333333333333 0.333333333333] stable"},
		{"all levels", "S' = -3 S I + R; I' = 3 S I - I; R' = I - R", "1:{I = 0, R = 0}; 1:{S = 1/3, I = R}"},
		{"SIR on its level", "state S = 990, I = 10, R = 0;" + sir, "1:{I = 0, S + R = 1000} [1000 0 0] unstable R0=3"},
		{"SIR without a start", sir, "2:{I = 0} [1 0 0] unstable R0=3"},
		{"SI with deaths", "state S = 50, I = 1; S' = -S I/10; I' = S I/10 - I; infected I", "1:{I = 0} [50 0] unstable R0=5"},
		{"cyclic next generation", "a' = 8 c - a; b' = a - b; c' = b - c; infected a, b, c; infections a = 8 c; infections b = a; infections c = b",
			"[0 0 0] unstable R0=2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := outline(analyze(t, c.model)); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestStabilityWithinTheLevelSet(t *testing.T) {
	r := analyze(t, "state S = 0.9, I = 0.1, R = 0; S' = -3 S I + R; I' = 3 S I - I; R' = I - R")
	got := r.Equilibria[1].Stability.Eigenvalues
	if len(got) != 2 || cmplx.Abs(got[0]-(-1+1i)) > 1e-14 || got[1] != cmplx.Conj(got[0]) {
		t.Errorf("eigenvalues %v, want -1 ± i", got)
	}
}

// Z can invade once the total passes 1/19 + log(21/17) = 0.263940672…
func TestRareStateBesideALaw(t *testing.T) {
	for total, want := range map[string]int{"0.26394066": 2, "0.26394068": 3} {
		r := analyze(t, "state N = "+total+" - 0.1, P = 0.05, Z = 0.05; let G = 1.5*Z*(1 - exp(-P));"+
			"N' = 0.1*P + 0.2*Z + 0.3*G - 2*N*P/(1 + N); P' = 2*N*P/(1 + N) - 0.1*P - G; Z' = 0.7*G - 0.2*Z")
		if !r.Complete || len(r.Families) > 0 || len(r.Equilibria) != want {
			t.Errorf("at a total of %s: %s", total, outline(r))
		}
	}
}

func TestLaws(t *testing.T) {
	for text, want := range map[string][]string{
		"S' = -S E + C; E' = -S E + 3 C; C' = S E - 3 C; P' = 2 C":  {"E + C", "S + C + P"},
		"x' = -x y/(1 + x); y' = 0.37 x y/(1 + x)":                  {"0.37*x + y"},
		"x' = -x exp(y); y' = x exp(y)":                             {"x + y"},
		"x' = y - x; y' = x - y - 1e-60 y":                          nil,
		"param d = 0; x' = y - x - d x; y' = x - y; z' = z (1 - z)": {"x + y"},
	} {
		var got []string
		for _, law := range analyze(t, text).Laws {
			got = append(got, law.Sum.String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestEndlessRootsAreNotComplete(t *testing.T) {
	m, setting := parse(t, "x' = sin(x)")
	r, err := Find(context.Background(), m, setting, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if r.Complete || len(r.Gaps) != 1 || len(r.Gaps[0].Covered) != 1 {
		t.Fatalf("complete %v with gaps %+v, want one gap with a region", r.Complete, r.Gaps)
	}
	covered := r.Gaps[0].Covered[0]
	for x := math.Pi; x < covered.Hi; x += math.Pi {
		if x > covered.Lo && !slices.ContainsFunc(r.Equilibria, func(e *Equilibrium) bool { return math.Abs(e.State[0]-x) < 1e-6 }) {
			t.Fatalf("%g is missing from %+v", x, covered)
		}
	}
}

// chemostat has n species on one nutrient, of which no two can coexist.
func chemostat(n int) string {
	text := "R' = 10 - R"
	for i := 1; i <= n; i++ {
		text += fmt.Sprintf(" - R x%d", i)
	}
	for i := 1; i <= n; i++ {
		text += fmt.Sprintf("; x%d' = x%[1]d (R - %[1]d/10)", i)
	}
	return text
}

// stages is an epidemic with n latent stages.
func stages(n int) string {
	text := fmt.Sprintf("S' = 1 - S - 9 S E%d; E1' = 9 S E%[1]d - 2 E1", n)
	for i := 2; i <= n; i++ {
		text += fmt.Sprintf("; E%d' = 2 E%d - 2 E%[1]d", i, i-1)
	}
	return text
}

// competitors has n species that compete so weakly that every subset coexists.
func competitors(n int) string {
	var text string
	for i := range n {
		text += fmt.Sprintf("; x%d' = x%[1]d (1 - x%[1]d", i)
		for j := range n {
			if j != i {
				text += fmt.Sprintf(" - 0.0%d x%d", 11+(37*i+17*j+i*j)%83, j)
			}
		}
		text += ")"
	}
	return text
}

func TestLargeModels(t *testing.T) {
	for name, c := range map[string]struct {
		model string
		want  int
	}{"chemostat": {chemostat(25), 26}, "stages": {stages(30), 2}, "competitors": {competitors(6), 64}} {
		r := analyze(t, c.model)
		stable := 0
		for _, e := range r.Equilibria {
			if e.Stability.Verdict == stability.Stable && e.Stability.Certain {
				stable++
			}
		}
		if len(r.Equilibria) != c.want || stable != 1 || !r.Complete {
			t.Errorf("%s: %d equilibria, %d stable, complete %v; want %d, 1, true", name, len(r.Equilibria), stable, r.Complete, c.want)
		}
	}
}

func TestTooManyFaces(t *testing.T) {
	var text string
	for i := range 14 {
		text += fmt.Sprintf("; x%d' = x%[1]d (1 - x%[1]d)", i)
	}
	r := analyze(t, text)
	if last := r.Equilibria[len(r.Equilibria)-1]; r.Complete || slices.Min(last.State) != 1 {
		t.Errorf("complete %v, last %v; want an incomplete list that ends in the interior", r.Complete, last.State)
	}
}

func TestCoresDoNotMatter(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := outline(analyze(t, competitors(4)))
	runtime.GOMAXPROCS(4)
	if four := outline(analyze(t, competitors(4))); one != four {
		t.Errorf("one core gives\n%s\nand four give\n%s", one, four)
	}
}

func TestCancellation(t *testing.T) {
	m, setting := parse(t, competitors(6))
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	steps := 0
	_, err := Find(ctx, m, setting, Options{Progress: func(_ string, done, _ int) { steps = done; cancel() }})
	if !errors.Is(err, context.Canceled) || steps == 0 || steps == 64 {
		t.Errorf("error %v after %d faces, want a cancellation midway", err, steps)
	}
}

func TestUnsuitable(t *testing.T) {
	for text, want := range map[string]string{"x' = sin(t) - x": "time", "param K = 2; x' = 1/(K (x + 1) - 2 x - 2)": "divide by"} {
		m, setting := parse(t, text)
		if _, err := Find(context.Background(), m, setting, Options{}); !errors.Is(err, ErrUnsuitable) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error about %q", text, err, want)
		}
	}
}

func TestPointOutlivesTheSearch(t *testing.T) {
	for text, want := range map[string]string{
		"x' = 2 - x^2":    "1.41421356237309504880168872420969807857",
		"x' = 2 - exp(x)": "0.6931471805599453094172321214581765680755",
	} {
		r := analyze(t, text)
		if got := r.Equilibria[0].Point(nil).Value(r.Model.States[0].Symbol).Decimal(40); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func BenchmarkEightCompetitors(b *testing.B) {
	for b.Loop() {
		if r := analyze(b, competitors(8)); len(r.Equilibria) != 256 || !r.Complete {
			b.Fatalf("%d equilibria, complete %v", len(r.Equilibria), r.Complete)
		}
	}
}
