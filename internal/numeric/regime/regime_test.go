package regime

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/model"
)

// A plane is a model, bundled or as text, with two parameters to vary.
type plane struct {
	name, text string
	x, y       axis
}

type axis struct {
	param  string
	lo, hi float64
}

// at returns the i-th of n values as a short decimal, so that grids hit thresholds exactly.
func (a axis) at(i, n int) float64 {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%.12g", a.lo+(a.hi-a.lo)*float64(i)/float64(n-1)), 64)
	return x
}

var planes = []plane{
	{"harvest", "", axis{"h", 0, 8}, axis{"beta", 0, 4}},
	{"competition", "", axis{"vartheta", 0.05, 3}, axis{"theta1", 0.01, 0.3}},
	{"fear", "", axis{"gamma1", 0, 1}, axis{"beta", 0.001, 0.1}},
	{"refuge", "", axis{"r", 0.1, 4}, axis{"d", 0.0001, 0.008}},
	{"rosenzweig_macarthur", "", axis{"K", 1, 5}, axis{"m", 0.25, 1.25}},
	{"hastings_powell", "", axis{"b1", 1, 5}, axis{"d2", 0.005, 0.06}},
	{"seir", "", axis{"beta", 0, 1}, axis{"mu", 0, 0.1}},
	{"budworm", `state x
		param r = 0.5, K = 10
		x' = r x (1 - x/K) - x^2/(1 + x^2)
		equilibrium Low = (+) where x < 1
		equilibrium High = (+) where x > 3`, axis{"r", 0.3, 0.7}, axis{"K", 4, 20}},
	{"backward", `state S = 1, I = 1
		param beta = 1, c = 1
		S' = 1 - beta S I - S/10
		I' = beta S I - I/2 - c I/(1 + 5 I)
		equilibrium Free = (+, 0)
		equilibrium Endemic = (+, +)`, axis{"beta", 0.05, 0.25}, axis{"c", 0, 2}},
	{"allee", `state x, y
		param A = 0.2, m = 0.5
		x' = x (1 - x) (x - A) - x y
		y' = y (x - m)
		equilibrium Full = (+, 0) where x = 1`, axis{"A", 0.2, 1}, axis{"m", 0.4, 1.2}},
	{"centre", `state x, y
		param a = 1, b = 1
		x' = a x - x y
		y' = x y - b y`, axis{"a", 1, 2}, axis{"b", 1, 2}},
	{"closed", `state S = N - 1, I = 1, R = 0
		param beta = 1, N = 2, w = 1
		S' = w R - beta S I
		I' = beta S I - I
		R' = I - w R`, axis{"beta", 0, 1}, axis{"N", 1, 5}},
	{"balanced", `state S = 3, I = 1
		param b = 1, d = 1
		S' = b (S + I) - S I - d S + I
		I' = S I - I - d I`, axis{"b", 1, 5}, axis{"d", 1, 5}},
	{"yield", `state x = 1, y = 1
		param e = 1, m = 1
		x' = m y/e - x y
		y' = e x y - m y`, axis{"e", 1, 3}, axis{"m", 1, 9}},
	{"cusp", `state x real
		param a real = 1, b real = 1
		x' = a + b x - x^3
		equilibrium Zero = (0)
		equilibrium Up = (+)`, axis{"a", -2, 2}, axis{"b", -1, 3}},
	{"delay", `state x, y
		param tau = 1, K = 1
		x' = x (1 - x/K) - x y/(1 + x)
		y' = 2 exp(-tau) x y/(1 + x) - y/2`, axis{"tau", 0, 2}, axis{"K", 0.5, 6}},
	{"ivlev", `state x, y
		param K = 1, m = 0.5
		x' = x (1 - x/K) - y (1 - exp(-x))
		y' = y (1 - exp(-x)) - m y`, axis{"K", 0.5, 6}, axis{"m", 0.2, 0.9}},
	{"herd", `state x, y
		param s = 0.6, n = 0.5
		x' = x (1 - x) - x^n y
		y' = y (x^n - s)
		equilibrium Both = (+, +)`, axis{"s", 0.3, 1.5}, axis{"n", 0.5, 1.7}},
	{"theta", `state x
		param A = 0.2, n = 0.5
		x' = x (1 - (x/3)^n) (x - A)`, axis{"A", 0.3, 1.5}, axis{"n", 0.3, 1.9}},
	{"switch", `state x
		param a = 1, n = 2
		x' = 1/20 + a x^n/(1 + x^n) - x`, axis{"a", 1, 3}, axis{"n", 2, 4}},
	{"threshold", `state x, y
		param K = 10, T = 1
		x' = x (1 - x/K) - x y/(2 + x)
		y' = x y/(2 + x) - 0.6 y - piecewise(y/10, y > T, 0)`, axis{"K", 1, 13}, axis{"T", 0.5, 4.5}},
	{"guarded", `state x
		param a = 1, b = 1
		x' = piecewise(sqrt(a - 1) + 1/(a - 1), a > 1, floor(b) + atan(b)) - piecewise(x, x <= 2, 4/x)`, axis{"a", 0.3, 3.1}, axis{"b", 0.4, 3.2}},
	{"liebig", `state R, S, x
		param a = 1, b = 1
		R' = a - R - x min(R/(1 + R), S/(2 + S))
		S' = b - S - x min(R/(1 + R), S/(2 + S))
		x' = x (min(R/(1 + R), S/(2 + S)) - 0.3 - max(0, x - 1)/10)`, axis{"a", 0.2, 3.1}, axis{"b", 0.3, 3.7}},
	{"quota", `state x
		param q = 1, e = 1
		x' = x (1 - x) - min(q, e x)`, axis{"q", 0.05, 0.33}, axis{"e", 0.3, 1.5}},
}

func (p plane) prepare(t testing.TB) *Map {
	t.Helper()
	var m *model.Model
	if p.text == "" {
		m = modeltest.Bundled(t, p.name)
	} else {
		m = modeltest.Parse(t, "model "+p.name+"_test\n"+strings.ReplaceAll(p.text, "\t", "")+"\n")
	}
	setting, err := m.Choose("", nil)
	if err != nil {
		t.Fatal(err)
	}
	var varied []int
	for _, a := range []axis{p.x, p.y} {
		varied = append(varied, slices.IndexFunc(m.Params, func(q model.Param) bool { return q.Name == a.param }))
	}
	mp, err := New(t.Context(), m, setting, varied, []float64{p.x.lo, p.y.lo}, []float64{p.x.hi, p.y.hi})
	if err != nil {
		t.Fatal(err)
	}
	return mp
}

func planeNamed(name string) plane {
	return planes[slices.IndexFunc(planes, func(p plane) bool { return p.name == name })]
}

// agree compares an n×n grid with exact analysis, and returns how many points needed it.
func (p plane) agree(t *testing.T, n int) int {
	t.Helper()
	mp := p.prepare(t)
	w, reference := mp.NewWorker(), mp.NewWorker()
	for i := range n * n {
		values := []float64{p.x.at(i/n, n), p.y.at(i%n, n)}
		got, gotErr := w.Stable(values)
		result, err := mp.analyze(values)
		if err == nil {
			reference.stable, err = mp.stableIn(result)
		}
		if want := reference.label(); (err == nil) != (gotErr == nil) || err == nil && got != want {
			t.Errorf("at %v: got %q, %v; want %q, %v\n%s", values, got, gotErr, want, err, p.text)
		}
	}
	return w.exact
}

const gridSize = 5

func TestAgreesWithExactAnalysis(t *testing.T) {
	for _, p := range planes {
		t.Run(p.name, func(t *testing.T) {
			if exact := p.agree(t, gridSize); exact > 2*gridSize {
				t.Errorf("%d points needed exact analysis", exact)
			}
		})
	}
}

// Small whole coefficients put many points of the grid on boundaries.
func TestRandomModels(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for range 30 {
		states := []string{"x", "y", "z"}[:2+random.IntN(2)]
		text := "state " + strings.Join(states, ", ") + "\nparam a = 1, b = 1\n"
		for _, s := range states {
			text += fmt.Sprintf("%s' = %s%s (%s - %s %s", s, pick("", "", "", "1 + ", "b "+states[0]+" + "), s, pick("1", "a", "-1", "b - 1"), pick("1", "2", "a"), s)
			for range 2 {
				other := pick(states...)
				text += pick(" + ", " - ", " - ") + pick("1", "2", "a", "b") + " " + other + pick("", "", "/(1 + "+other+")")
			}
			text += ")\n"
		}
		plane{"random", text, axis{"a", 0, 3}, axis{"b", 0, 3}}.agree(t, 4)
	}
}

// Whole thresholds put many equilibria on seams.
func TestRandomSwitches(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	term := func() string {
		return fmt.Sprintf("piecewise(%s, %s %s %s, %s)", pick("a", "1", "y/x", "b - y"), pick("x", "y", "x + y", "a"), pick("<", "<=", ">", ">="), pick("1", "b", "2"), pick("0", "b", "x/2"))
	}
	for range 8 {
		text := "state x, y\nparam a = 1, b = 1\nx' = x (2 - x - " + term() + ")\ny' = " + term() + " - y\n"
		plane{"random", text, axis{"a", 0.5, 2}, axis{"b", 0.5, 2}}.agree(t, 4)
	}
}

func TestKnownLabels(t *testing.T) {
	for _, c := range []struct {
		plane  string
		values []float64
		want   string
	}{
		// The predator invades at K = 1, and the Hopf point is K = 3.
		{"rosenzweig_macarthur", []float64{0.999999999, 0.5}, "E1"},
		{"rosenzweig_macarthur", []float64{1, 0.5}, None},
		{"rosenzweig_macarthur", []float64{2.999999999, 0.5}, "E2"},
		{"rosenzweig_macarthur", []float64{3, 0.5}, None},
		{"budworm", []float64{0.5, 10}, "Low High"},
		{"allee", []float64{0.2, 1.2}, "Full [00]"},
		{"herd", []float64{0.6, 0.5}, "Both"}, // the Hopf point is s² = 1/3
		{"herd", []float64{0.55, 0.5}, None},
		{"cusp", []float64{0, 1}, "Up [*]"},
		{"cusp", []float64{0, -1}, "Zero"},
		{"switch", []float64{2, 4}, "[+] [+]"},
	} {
		if got, err := planeNamed(c.plane).prepare(t).NewWorker().Stable(c.values); got != c.want || err != nil {
			t.Errorf("%s at %v: got %q, %v; want %q", c.plane, c.values, got, err, c.want)
		}
	}
}

func TestDegenerateLinesNeedNoExactAnalysis(t *testing.T) {
	w := planeNamed("rosenzweig_macarthur").prepare(t).NewWorker()
	for i := range 50 {
		for _, m := range []float64{0, 1} {
			if _, err := w.Stable([]float64{1 + float64(i)/16, m}); err != nil {
				t.Fatal(err)
			}
		}
	}
	if w.exact > 0 {
		t.Errorf("%d points needed exact analysis", w.exact)
	}
}

func TestCornersAreSolvedByCases(t *testing.T) {
	for _, name := range []string{"quota", "liebig"} {
		if caveat := planeNamed(name).prepare(t).Caveat(); caveat != "" {
			t.Errorf("%s: %s", name, caveat)
		}
	}
}

func TestOrderDoesNotMatter(t *testing.T) {
	p := planeNamed("switch")
	const n = 20
	labels := func(order []int) []string {
		w, labels := p.prepare(t).NewWorker(), make([]string, n*n)
		for _, i := range order {
			labels[i], _ = w.Stable([]float64{p.x.at(i/n, n), p.y.at(i%n, n)})
		}
		return labels
	}
	random := rand.New(rand.NewPCG(1, 2))
	if !slices.Equal(labels(random.Perm(n*n)), labels(random.Perm(n*n))) {
		t.Error("the labels depend on the order of the points")
	}
}

func TestVanishingDivisorIsAnError(t *testing.T) {
	w := planeNamed("budworm").prepare(t).NewWorker()
	if label, err := w.Stable([]float64{0.5, 0}); err == nil || !strings.Contains(err.Error(), "divide by K") {
		t.Errorf("got %q, %v; want an error about K", label, err)
	}
}

// BenchmarkMap times a whole 200 × 200 map, with its preparation.
func BenchmarkMap(b *testing.B) {
	const n = 200
	for _, p := range planes {
		b.Run(p.name, func(b *testing.B) {
			var xs, ys [n]float64
			for i := range n {
				xs[i], ys[i] = p.x.at(i, n), p.y.at(i, n)
			}
			var w *Worker
			values := make([]float64, 2)
			for b.Loop() {
				w = p.prepare(b).NewWorker()
				for i := range n * n {
					values[0], values[1] = xs[i/n], ys[i%n]
					if _, err := w.Stable(values); err != nil {
						b.Fatal(err)
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n*n), "ns/point")
			b.ReportMetric(float64(w.exact), "exact-points")
		})
	}
}
