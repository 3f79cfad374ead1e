package continuation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/seq"
)

// draw returns the diagram of m in the parameter of that name.
func draw(t testing.TB, m *model.Model, name string, options Options, sets ...string) *Diagram {
	t.Helper()
	setting, err := m.Choose("", sets)
	if err != nil {
		t.Fatal(err)
	}
	options.Param = slices.IndexFunc(m.Params, func(p model.Param) bool { return p.Name == name })
	d, err := Trace(context.Background(), m, setting, options)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// parse reads a model whose statements are parted by semicolons.
func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	return modeltest.Parse(t, strings.ReplaceAll(text, ";", "\n"))
}

// A want is a point as a test expects it.
type want struct {
	what string // direction, form and kind
	at   float64
}

func title(p *Point) string {
	return strings.Join(strings.Fields(fmt.Sprint(p.Direction, " ", p.Form, " ", p.Kind)), " ")
}

const (
	forward       = "forward transcritical branchpoint"
	backward      = "backward transcritical branchpoint"
	crossing      = "transcritical branchpoint"
	pitchfork     = "forward pitchfork branchpoint"
	fold          = "fold"
	hopf          = "hopf" // of either form
	supercritical = "supercritical hopf"
	subcritical   = "subcritical hopf"
)

// near compares within a relative tolerance, which is absolute at 0.
func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*math.Abs(want) || want == 0 && math.Abs(got) <= tolerance
}

func checkPoints(t *testing.T, d *Diagram, tolerance float64, wants ...want) {
	t.Helper()
	got := seq.Map(d.Points, func(p *Point) want { return want{title(p), p.Parameter} })
	if !slices.EqualFunc(got, wants, func(a, b want) bool {
		return (a.what == b.what || b.what == hopf && strings.HasSuffix(a.what, hopf)) && near(a.at, b.at, tolerance)
	}) {
		t.Fatalf("points\n got %v\nwant %v\ngaps %q", got, wants, d.Gaps)
	}
}

func checkIntervals(t *testing.T, d *Diagram, ends ...float64) {
	t.Helper()
	var got []float64
	for _, i := range d.Intervals {
		got = append(got, i.From, i.To)
	}
	if !slices.EqualFunc(got, ends, func(a, b float64) bool { return near(a, b, 1e-8) }) {
		t.Errorf("stable intervals: got %v, want %v", got, ends)
	}
}

// Each model varies p, and its answers are known in closed form.
func TestClosedForms(t *testing.T) {
	const rotation = "state x real, y real; param p real = 1; x' = m x - y - x (x^2 + y^2); y' = x + m y - y (x^2 + y^2); let m = "
	const sirs = "state S = %s, I = 0.1, R = 0; param p = 1; S' = -%s S I + R; I' = %[2]s S I - I; R' = I - R"
	cusp := 2 * math.Pow(1e-4/3, 1.5)
	for _, c := range []struct {
		name, text string
		from, to   float64
		branches   int
		points     []want
		stable     []float64
	}{
		{"neutral saddle", "param p = 1; x' = x (1 - x - y); y' = y (p x - 1)", 0.5, 3, 3, []want{{forward, 1}}, []float64{0.5, 1, 1, 3}},
		{"enrichment", "param p = 1; x' = x (1 - x/p) - x y/(1 + x); y' = y (x/(1 + x) - 1/2)", 0, 5, 3,
			[]want{{forward, 1}, {supercritical, 3}}, []float64{0, 1, 1, 3}},
		{"toggle switch", "param p = 1; x' = p/(1 + y^2) - x; y' = p/(1 + x^2) - y", 0, 4, 2, []want{{pitchfork, 2}}, []float64{0, 2, 2, 4, 2, 4}},
		{"exchange, given downwards", "param p = 1; I' = p I (1 - I) - 2 I", 4, 1, 2, []want{{forward, 2}}, []float64{1, 2, 2, 4}},
		{"backward", "param p = 1; x' = x (p - 1 + x - x^2)", 0, 2, 2, []want{{fold, 0.75}, {backward, 1}}, []float64{0, 1, 0.75, 2}},
		{"forward as p falls", "param p = 1; x' = x (1 - p - x)", 0, 2, 2, []want{{forward, 1}}, []float64{0, 1, 1, 2}},
		{"half a pitchfork", "param p = 1; x' = x (p - 1 - x^2)", 0, 2, 2, []want{{pitchfork, 1}}, []float64{0, 1, 1, 2}},
		{"subcritical pitchfork", "state x real; param p real = 1; x' = p x + x^3", -1, 1, 2,
			[]want{{"backward pitchfork branchpoint", 0}}, []float64{-1, 0}},
		{"real transcritical", "state x real; param p real = 1; x' = p x - x^2", -1, 1, 2, []want{{forward, 0}}, []float64{-1, 0, 0, 1}},
		{"crossing inside a face", "param p = 1; x' = (x - p) (3 - 2 p - x)", 0.5, 1.4, 2, []want{{crossing, 1}}, []float64{0.5, 1, 1, 1.4}},
		{"imperfect pitchfork", "state x real; param p real = 1; x' = p x - x^3 + 2e-9", -1, 1, 2, []want{{fold, 3e-6}}, []float64{-1, 1, 3e-6, 1}},
		{"isola", "param p = 1; x' = 1 - (x - 2)^2 - (p - 3)^2", 0, 10, 1, []want{{fold, 2}, {fold, 4}}, []float64{2, 4}},
		{"tiny isola", "param p = 1; x' = x (1e-6 - (x - 2)^2 - (p - 3)^2)", 0, 10, 2, []want{{fold, 2.999}, {fold, 3.001}}, []float64{0, 10, 2.999, 3.001}},
		{"isola cut by the range", "param p = 1; x' = 1 - (x - 2)^2 - (p - 3)^2", 0, 3, 1, []want{{fold, 2}}, []float64{2, 3}},
		{"brief invasion", "param p = 1; x' = x (1e-8 - (p - 3)^2 - x)", 0, 10, 2, []want{{forward, 2.9999}, {forward, 3.0001}},
			[]float64{0, 2.9999, 2.9999, 3.0001, 3.0001, 10}},
		{"brief oscillation", rotation + "1e-8 - (p - 3)^2", 0, 10, 1, []want{{supercritical, 2.9999}, {supercritical, 3.0001}}, []float64{0, 2.9999, 3.0001, 10}},
		{"van der Pol", "state x real, y real; param p real = 1; x' = y; y' = p (1 - x^2) y - x", -1, 1, 1, []want{{"degenerate hopf", 0}}, []float64{-1, 0}},
		{"a pair that only touches", rotation + "-(p - 3)^2", 0, 10, 1, nil, []float64{0, 10}},
		{"close folds", "param p = 1; x' = p - 1 + 1e-4 (x - 2) - (x - 2)^3", 0, 2, 1, []want{{fold, 1 - cusp}, {fold, 1 + cusp}}, []float64{0, 1 + cusp, 1 - cusp, 2}},
		{"cusp", "param p = 1; x' = p - 1 - (x - 2)^3", 0, 2, 1, nil, []float64{0, 2}},
		{"centres", "param p = 1; x' = x (p - 0.3 y); y' = y (0.7 x - 1.1)", 0, 5, 2, nil, nil},
		{"centre meets saddle", "state x real, y real; param p real = 1; x' = y; y' = p - x^2", -1, 1, 1, []want{{fold, 0}}, nil},
		{"two invaders at once", "param p = 1; x' = x (p - 1 - x - y/2); y' = y (2 p - 2 - 2 y - x)", 0, 2, 4, []want{{forward, 1}}, []float64{0, 1, 1, 2}},
		{"points at the ends", "param p = 1; x' = x (1 - x/p) - x y/(1 + x); y' = y (x/(1 + x) - 1/2)", 1, 3, 3,
			[]want{{forward, 1}, {supercritical, 3}}, []float64{1, 3}},
		{"fold at the end", "param p = 1; x' = x (1 - x) - p", 0, 0.25, 1, []want{{fold, 0.25}}, []float64{0, 0.25}},
		{"large and small", "param p = 1e-9; S' = 1e5 - p S I - 1e-4 S; E' = p S I - 0.2 E; I' = 0.2 E - 0.1 I; R' = 0.1 I - 1e-4 R", 0, 1e-8, 2,
			[]want{{forward, 1e-10}}, []float64{0, 1e-10, 1e-10, 1e-8}},
		{"many decades", "param p = 1; x' = x (p - 1e-6 - x); y' = y (x - 1e3 - y)", 1e-9, 1e9, 3,
			[]want{{forward, 1e-6}, {forward, 1e3 + 1e-6}}, []float64{1e-9, 1e-6, 1e-6, 1e3 + 1e-6, 1e3 + 1e-6, 1e9}},
		{"to infinity", "param p = 1; x' = 1 + (p - 2) x", 0, 4, 1, nil, []float64{0, 2}},
		{"through a pole", "param p = 1; x' = (1 - x)/(2 - p)", 0, 5, 1, nil, []float64{0, 2}},
		{"out of the orthant", "param p = 1; x' = 2 - p - x", 0, 4, 1, nil, []float64{0, 2}},
		{"end of a square root", "param p = 1; x' = 1 + sqrt(2 - p) - x", 0, 4, 1, nil, []float64{0, 2}},
		{"corner", "param p = 1; x' = min(p, 2) - x; y' = y (x - p + 1 - y)", 0, 4, 2, []want{{forward, 3}}, []float64{0, 3, 3, 4}},
		{"fold at a corner", "state x real; param p real = 0; x' = p - 1 - abs(x - 3)", 0, 2, 1, []want{{fold, 1}}, []float64{1, 2}},
		{"varied exponent", "param p = 2; x' = 2 x^p/(1 + x^p) - x", 1.5, 3, 3, []want{{crossing, 2}}, []float64{1.5, 2, 1.5, 3, 2, 3}},
		{"conserved sum", fmt.Sprintf(sirs, "0.9", "p"), 0, 3, 2, []want{{forward, 1}}, []float64{0, 1, 1, 3}},
		{"varied level", fmt.Sprintf(sirs, "p", "2"), 0.1, 3, 2, []want{{forward, 0.4}}, []float64{0.1, 0.4, 0.4, 3}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			d := draw(t, parse(t, c.text), "p", Options{From: c.from, To: c.to})
			checkPoints(t, d, 1e-9, c.points...)
			checkIntervals(t, d, c.stable...)
			if len(d.Branches) != c.branches {
				t.Errorf("got %d branches, want %d", len(d.Branches), c.branches)
			}
			if slices.ContainsFunc(d.Gaps, func(gap string) bool { return !strings.Contains(gap, "exhaustive") }) {
				t.Errorf("gaps: %q", d.Gaps)
			}
		})
	}
}

func TestLoopCloses(t *testing.T) {
	b := draw(t, parse(t, "param p = 1; x' = 1 - (x - 2)^2 - (p - 3)^2"), "p", Options{To: 10}).Branches[0]
	if first, last := b.Samples[0], b.Samples[len(b.Samples)-1]; !b.Closed || first.Parameter != last.Parameter || first.State[0] != last.State[0] {
		t.Errorf("closed %v, from %v to %v", b.Closed, first, last)
	}
	for _, s := range b.Samples {
		if r := math.Hypot(s.State[0]-2, s.Parameter-3); !near(r, 1, 1e-11) {
			t.Errorf("%v is at radius %v", s, r)
		}
	}
}

func TestNegativeStates(t *testing.T) {
	d := draw(t, parse(t, "param p = 1; I' = p I (1 - I) - 2 I"), "p", Options{From: 1, To: 4, Negative: true})
	checkPoints(t, d, 1e-10, want{forward, 2})
	if s := d.Branches[1].Samples[0]; s.Parameter != 1 || !near(s.State[0], -1, 1e-12) {
		t.Errorf("the second branch starts at %v, want I = -1 at p = 1", s)
	}
}

func TestFamiliesAreLeftOut(t *testing.T) {
	d := draw(t, parse(t, "state S = 0.9, I = 0.1, R = 0; param p = 1; S' = -p S I; I' = p S I - I; R' = I"), "p", Options{To: 3})
	if len(d.Branches)+len(d.Points) > 0 || len(d.Gaps) != 1 || !strings.Contains(d.Gaps[0], "families with I = 0") {
		t.Errorf("%d branches, %d points, gaps %q", len(d.Branches), len(d.Points), d.Gaps)
	}
}

func TestWhereClausesNameParts(t *testing.T) {
	m := parse(t, "param p = 1; x' = x (1 - x) - p; equilibrium low = (+) where x < 1/2; "+
		"equilibrium middle = (+) where 1/2 < x < 0.9; equilibrium high = (+) where x > 0.9")
	d := draw(t, m, "p", Options{To: 1})
	checkIntervals(t, d, 0, 0.09, 0.09, 0.25)
	if got := fmt.Sprint(d.Intervals[0].Names, d.Intervals[1].Names, d.Points[0].Names); got != "[high] [middle] [low middle]" {
		t.Errorf("names: %s", got)
	}
}

// The folds are at x = π/2 + 2πk, and 32 of them are within maxAngle.
func TestPeriodicField(t *testing.T) {
	d := draw(t, parse(t, "state x real; param p = 1; x' = p - sin(x)"), "p", Options{From: 0.9, To: 2, Quick: true})
	checkPoints(t, d, 1e-9, slices.Repeat([]want{{fold, 1}}, 32)...)
}

func TestRepeatable(t *testing.T) {
	m := modeltest.Bundled(t, "rosenzweig_macarthur")
	if a, b := draw(t, m, "K", Options{To: 6}), draw(t, m, "K", Options{To: 6}); !reflect.DeepEqual(a, b) {
		t.Error("two runs differ")
	}
}

func TestRefusals(t *testing.T) {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	for _, c := range []struct {
		ctx      context.Context
		rate     string
		from, to float64
		want     error
	}{
		{cancelled, "p - x", 0, 1, context.Canceled},
		{t.Context(), "p - x + sin(t)", 0, 1, ErrUnsuitable},
		{t.Context(), "p - x", 1, 1, ErrUnsuitable},
		{t.Context(), "p - x", -1, 1, ErrUnsuitable},
		{t.Context(), "p - x", 0, math.Inf(1), ErrUnsuitable},
		{t.Context(), "p - x", math.NaN(), 1, ErrUnsuitable},
	} {
		m := parse(t, "param p = 1; x' = "+c.rate)
		setting, _ := m.Choose("", nil)
		if _, err := Trace(c.ctx, m, setting, Options{From: c.from, To: c.to}); !errors.Is(err, c.want) {
			t.Errorf("x' = %s from %v to %v: got %v, want %v", c.rate, c.from, c.to, err, c.want)
		}
	}
}
