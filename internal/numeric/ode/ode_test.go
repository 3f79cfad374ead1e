package ode

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/dev/modeltest"
)

// system compiles a model without parameters, whose lines are parted by semicolons.
func system(t testing.TB, text string) analysis.System {
	t.Helper()
	sys, err := NewSystem(modeltest.Parse(t, strings.ReplaceAll(text, ";", "\n")), nil)
	if err != nil {
		t.Fatal(err)
	}
	return sys
}

// solve returns the rows of a run, each with its time first.
func solve(sys analysis.System, start []float64, o Options) (rows [][]float64, stats Stats, err error) {
	stats, err = Solve(context.Background(), sys, start, o, func(t float64, state []float64) error {
		rows = append(rows, append([]float64{t}, state...))
		return nil
	})
	return rows, stats, err
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

type vec = []float64

func TestClosedForms(t *testing.T) {
	exp := math.Exp
	after := func(t0 float64, f func(float64) float64) func(float64) float64 {
		return func(t float64) float64 {
			if t <= t0 {
				return 0
			}
			return f(t - t0)
		}
	}
	logistic := func(scale float64) func(float64) float64 {
		return func(t float64) float64 { return scale / (1 + 99*exp(-t)) }
	}
	for _, c := range []struct {
		name, text string
		start      vec
		end        float64
		want       func(t float64) float64 // the first state
	}{
		{"logistic", "x' = x*(1 - x)", vec{0.01}, 30, logistic(1)},
		{"small units", "x' = x*(1 - 1e12*x)", vec{1e-14}, 30, logistic(1e-12)},
		{"large units", "x' = x*(1 - x/1e12)", vec{1e10}, 30, logistic(1e12)},
		{"deep decay", "x' = -x", vec{1}, 650, func(t float64) float64 { return exp(-t) }},
		{"real decay", "state x real; x' = -x", vec{-1e-12}, 100, func(t float64) float64 { return -1e-12 * exp(-t) }},
		{"underflow", "x' = -1000*x", vec{1}, 1e6, func(t float64) float64 { return exp(-1000 * t) }},
		{"power", "x' = -x - x^1.5", vec{1}, 50, func(t float64) float64 { return math.Pow(2*exp(t/2)-1, -2) }},
		{"extinction", "x' = -sqrt(x)", vec{1}, 7, func(t float64) float64 { return math.Pow(max(1-t/2, 0), 2) }},
		{"abrupt extinction", "x' = -sign(x)", vec{1}, 7, func(t float64) float64 { return max(1-t, 0) }},
		{"absent", "x' = x*(5 - y); y' = 1e6*(1 + 1e3*x - y)", vec{0, 3}, 100, func(float64) float64 { return 0 }},
		{"fed", "x' = x + 1e-30", vec{0}, 60, func(t float64) float64 { return 1e-30 * math.Expm1(t) }},
		{"fed by a root", "x' = sqrt(t)", vec{0}, 5, func(t float64) float64 { return math.Pow(t, 1.5) / 1.5 }},
		{"fed late", "x' = (1 + sign(t - 10.1))/2", vec{0}, 50, after(10.1, func(u float64) float64 { return u })},
		{"chain fed late", "x' = y; y' = z; z' = max(0, t - 10.1)", vec{0, 0, 0}, 50, after(10.1, func(u float64) float64 { return math.Pow(u, 4) / 24 })},
		{"square pulse", "x' = 500*(sign(t - 333.3) - sign(t - 333.301))", vec{0}, 1000, after(333.3, func(float64) float64 { return 1 })},
		{"bell pulse", "x' = exp(-((t - 333.3)/0.001)^2)", vec{1e-3}, 1000, func(t float64) float64 {
			return 1e-3 * (1 + math.Sqrt(math.Pi)*math.Erfc((333.3-t)/1e-3)/2)
		}},
		{"periodic pulses", "x' = (1 + sign(sin(2*pi*t) - 0.99999))/2", vec{0}, 100, func(t float64) float64 { return t * math.Acos(0.99999) / math.Pi }},
		{"kink", "x' = min(x, 1)", vec{exp(-1)}, 7, func(t float64) float64 { return min(exp(t-1), max(t, 1)) }},
		{"jump in the state", "x' = 2 + sign(x - 1)", vec{0}, 7, func(t float64) float64 { return max(t, 3*t-2) }},
		{"oscillator", "state x real, v real; x' = v; v' = -x", vec{0, 1}, 100, math.Sin},
		{"stiff and forced", "state x real; x' = -1e5*(x - 2 - cos(t)) - sin(t)", vec{3}, 3, func(t float64) float64 { return 2 + math.Cos(t) }},
		{"rounding noise", "state x, y real, z; x' = 1 - x; y' = x - z - y; z' = 3 - 3*z", vec{2, 0, 2}, 1e4, func(t float64) float64 { return 1 + exp(-t) }},
		{"noise at the boundary", "x' = 1 - x; y' = x - 1 - 3*y", vec{2, 0}, 1e4, func(t float64) float64 { return 1 + exp(-t) }},
		{"Ivlev", "x' = exp(-x) - 1", vec{1}, 200, func(t float64) float64 { return math.Log1p((math.E - 1) * exp(-t)) }},
		{"negative binomial", "x' = -(1 + x)*log(1 + x)", vec{1}, 200, func(t float64) float64 { return math.Expm1(math.Ln2 * exp(-t)) }},
		{"switch on", "x' = 3 + 3*tanh(t - 40)", vec{3 * exp(-80)}, 50, func(t float64) float64 { return 3 * math.Log1p(exp(2*t-80)) }},
		{"switch off", "x' = 1 - tanh(40 - t)", vec{exp(-80)}, 50, func(t float64) float64 { return math.Log1p(exp(2*t - 80)) }},
		{"noisy gate", "state v real, h; v' = 3*cos(t); h' = 100*(1 - 1/(1 + exp(-20*v)) - h)", vec{0, 0}, 30, func(t float64) float64 { return 3 * math.Sin(t) }},
		{"underflow of a product", "x' = -x - x*y/(x + y); y' = -y - x*y/(x + y)", vec{1, 1}, 400, func(t float64) float64 { return exp(-1.5 * t) }},
		{"underflow of a ratio", "x' = -x*(1 + x/(x + y)); y' = -y*(1 + y/(x + y))", vec{1, 1}, 400, func(t float64) float64 { return exp(-1.5 * t) }},
	} {
		for _, method := range []Method{Auto, Stiff} {
			t.Run(c.name+"/"+MethodNames[method], func(t *testing.T) {
				rows, stats, err := solve(system(t, c.text), c.start, Options{End: c.end, Points: 101, Method: method, MaxSteps: 100_000})
				t.Logf("%+v", stats)
				if err != nil || len(rows) != 101 {
					t.Fatalf("%d rows, error %v", len(rows), err)
				}
				for _, row := range rows {
					if want := c.want(row[0]); !near(row[1], want, 5e-7) {
						t.Fatalf("x(%g) = %.10g, want %.10g", row[0], row[1], want)
					}
				}
			})
		}
	}
}

func TestReferenceValues(t *testing.T) {
	const robertson = "x' = -0.04*x + 1e4*y*z; y' = 0.04*x - 1e4*y*z - 3e7*y^2; z' = 3e7*y^2"
	for _, c := range []struct {
		name, text  string
		start, want vec
		end         float64
		steps       int
	}{
		{"deep dip", "x' = x*(1 - y); y' = y*(x - 1)", vec{40, 1}, vec{3.267898e-14, 1.916682e-3}, 100, 1500},
		{"fast follower", "x' = x*(1 - y); y' = 1e6*(x - y)", vec{0.1, 0}, vec{0.999592}, 10, 700},
		// The next two are from the Bari test set for initial value problems.
		{"Robertson", robertson, vec{1, 0, 0}, vec{0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050}, 1e11, 5000},
		{"van der Pol", "state x real, v real; x' = v; v' = 1e6*((1 - x^2)*v - x)", vec{2, 0}, vec{1.706167732170483, -0.8928097010247975}, 2, 5000},
	} {
		t.Run(c.name, func(t *testing.T) {
			rows, stats, err := solve(system(t, c.text), c.start, Options{End: c.end, MaxSteps: c.steps})
			t.Logf("%+v", stats)
			if err != nil {
				t.Fatal(err)
			}
			for i, want := range c.want {
				if got := rows[1][1+i]; !near(got, want, 1e-6) {
					t.Errorf("state %d ends at %.10g, want %.10g", i, got, want)
				}
			}
		})
	}
}

// With μ = 1e6 the period is (3 − 2 log 2)μ, up to a relative μ^(-4/3).
func TestRelaxationSwitchesBothWays(t *testing.T) {
	sys := system(t, "state x real, v real; x' = v; v' = 1e6*(1 - x^2)*v - x")
	rows, stats, err := solve(sys, vec{2, 0}, Options{End: 3.25e6 * (3 - 2*math.Ln2)})
	if err != nil {
		t.Fatal(err)
	}
	// On the slow branch, log x − x²/2 rises at the rate 1/μ.
	if x := rows[1][1]; !near(math.Log(x)-x*x/2, math.Ln2-2+(3-2*math.Ln2)/4, 1e-6) {
		t.Errorf("x ends at %g", x)
	}
	if explicit := stats.Steps - stats.StiffSteps; explicit < 500 || stats.StiffSteps < 500 || stats.Steps > 30_000 {
		t.Errorf("%+v", stats)
	}
}

// chain has n compartments, each emptying into the next. The last n − 1 start empty.
func chain(t testing.TB, n int) (analysis.System, vec) {
	text := "x0' = -x0"
	for i := 1; i < n; i++ {
		text += fmt.Sprintf("; x%d' = x%d - x%[1]d", i, i-1)
	}
	sys := system(t, text)
	start := make(vec, sys.Dim())
	start[0] = 1
	return sys, start
}

func TestLongChainIsPoisson(t *testing.T) {
	sys, start := chain(t, 200)
	rows, stats, err := solve(sys, start, Options{End: 50})
	t.Logf("%+v", stats)
	if err != nil {
		t.Fatal(err)
	}
	want := math.Exp(-50)
	for k, got := range rows[1][1:] {
		if !near(got, want, 1e-6) {
			t.Fatalf("x%d = %g, want %g", k, got, want)
		}
		want *= 50 / float64(k+1)
	}
}

func TestStiffDiffusion(t *testing.T) {
	const n, d = 200, 1e4
	var lines []string
	start, mode := make(vec, n), func(i int) float64 { return math.Cos(math.Pi * (float64(i) + 0.5) / n) }
	for i := range n {
		lines = append(lines, fmt.Sprintf("x%d' = %g*(x%d - 2*x%[1]d + x%[4]d)", i, d, max(i-1, 0), min(i+1, n-1)))
		start[i] = 2 + mode(i)
	}
	rows, stats, err := solve(system(t, strings.Join(lines, ";")), start, Options{End: 10, Points: 21, MaxSteps: 1000})
	t.Logf("%+v", stats)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		for i, got := range row[1:] {
			if want := 2 + mode(i)*math.Exp(-2*d*(1-math.Cos(math.Pi/n))*row[0]); !near(got, want, 1e-7) {
				t.Fatalf("x%d(%g) = %.10g, want %.10g", i, row[0], got, want)
			}
		}
	}
}

func TestConservedQuantity(t *testing.T) {
	energy := func(x, y float64) float64 { return x - math.Log(x) + y - math.Log(y) }
	rows, _, err := solve(system(t, "x' = x*(1 - y); y' = y*(x - 1)"), vec{40, 1}, Options{End: 1000, Points: 5001})
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if got := energy(row[1], row[2]); !near(got, energy(40, 1), 1e-8) {
			t.Fatalf("at t = %g it is %.12g, want %.12g", row[0], got, energy(40, 1))
		}
	}
}

func TestSliding(t *testing.T) {
	// x reaches 1 at t = 2/3 and is held there, while y decays. From t = 5, the push is too weak.
	sys := system(t, "x' = 0.5 - min(1, 5.5 - t)*sign(x - 1); y' = -x*y")
	rows, stats, err := solve(sys, vec{0, 1}, Options{End: 5.5, Points: 12})
	if err != nil || stats.SlidingSteps == 0 {
		t.Fatalf("%+v, error %v", stats, err)
	}
	if row := rows[8]; !near(row[1], 1, 1e-5) || !near(row[2], math.Exp(1.0/3-4), 1e-5) {
		t.Errorf("while sliding: %v", row)
	}
	if row := rows[11]; !near(row[1], 1.125, 1e-5) {
		t.Errorf("after sliding: %v", row)
	}
}

// Both populations collapse, and x*y underflows long before they do.
func TestUnderflowInTheEquationsIsNotSliding(t *testing.T) {
	sys := system(t, "x' = x*(1 - x) - 2*x*y/(x + y); y' = y*(x/(x + y) - 0.3); z' = -z/100")
	rows, stats, err := solve(sys, vec{0.5, 0.5, 1}, Options{End: 5000})
	if err != nil || stats.SlidingSteps > 0 {
		t.Fatalf("%+v, error %v", stats, err)
	}
	if end := rows[1]; end[1]+end[2] > 1e-140 || !near(end[3], math.Exp(-50), 1e-7) {
		t.Errorf("it ends at %v", end)
	}
}

func TestEarlyEnds(t *testing.T) {
	for _, c := range []struct {
		text  string
		start float64
		cause Cause
		time  float64
		rows  int // of those at 0, 0.25, …, 2
	}{
		{"x' = x^2", 1, BlowUp, 1, 4},
		{"x' = x^2", 0.5, BlowUp, 2, 8},
		{"x' = exp(x)", 0, BlowUp, 1, 4},
		{"state x real; x' = -1 - x^2", 0, BlowUp, math.Pi / 2, 7},
		{"x' = 1/(1.1 - t)^2", 1, BlowUp, 1.1, 5},
		{"state x real; x' = tan(t)", 0, BlowUp, math.Pi / 2, 7},
		{"x' = 1000*x", 1, BlowUp, 0.7, 3},
		{"state x real; x' = -1/x", 1.5, Singular, 1.125, 5},
		{"x' = sqrt(1.1 - t)", 1, Undefined, 1.1, 5},
		{"x' = log(x)", 0, Undefined, 0, 1},
		{"x' = -1", 1.1, Negative, 1.1, 5},
		{"x' = -1", 0, Negative, 0, 1},
		{"x' = 0.6 - t", 0, Negative, 1.2, 5},
		{"x' = 2*(t - 1)", 0.99, Negative, 0.9, 4},
	} {
		for _, method := range []Method{Auto, Stiff} {
			rows, _, err := solve(system(t, c.text), vec{c.start}, Options{End: 2, Points: 9, Method: method, MaxSteps: 100_000})
			e, ok := errors.AsType[*Error](err)
			if !ok || e.Cause != c.cause || math.Abs(e.Time-c.time) > 0.01 || len(rows) != c.rows {
				t.Errorf("%s from %g by %s: %d rows, error %v", c.text, c.start, MethodNames[method], len(rows), err)
			}
		}
	}
}

func TestStops(t *testing.T) {
	sys, start := system(t, "state x real, v real; x' = v; v' = -x"), vec{0, 1}
	_, _, err := solve(sys, start, Options{End: 1e12, MaxSteps: 1000})
	if e, ok := errors.AsType[*Error](err); !ok || e.Cause != TooLong {
		t.Errorf("past the limit on steps: %v", err)
	}
	for _, o := range []Options{{End: 1e8}, {End: 1e8, Method: RK4, Step: 1}} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := Solve(ctx, sys, start, o, func(float64, []float64) error { cancel(); return nil })
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%+v, cancelled: %v", o, err)
		}
	}
}

func TestSolverIsReusable(t *testing.T) {
	sys, start := system(t, "x' = x*(1 - y); y' = 1e6*(x - y)"), vec{0.1, 0}
	for _, o := range []Options{{End: 10, Points: 50}, {End: 1e-4, Points: 7, Method: RK4, Step: 1e-6}} {
		rows, want, _ := solve(sys, start, o)
		s, last := NewSolver(sys), make(vec, 2)
		keep := func(_ float64, state []float64) error { copy(last, state); return nil }
		allocations := testing.AllocsPerRun(3, func() {
			if got, err := s.Solve(t.Context(), start, o, keep); err != nil || got != want || !slices.Equal(last, rows[len(rows)-1][1:]) {
				t.Errorf("got %v, %+v, %v; want %v, %+v", last, got, err, rows[len(rows)-1], want)
			}
		})
		if allocations > 0 {
			t.Errorf("%+v allocates %g times", o, allocations)
		}
	}
}

func TestOpenEndedRun(t *testing.T) {
	s := NewSolver(system(t, "x' = x*(1 - x)"))
	if err := s.Start(vec{1e-9}, Options{}); err != nil {
		t.Fatal(err)
	}
	for s.Time() < 1e15 {
		if err := s.Step(math.Inf(1)); err != nil {
			t.Fatal(err)
		}
	}
	if !near(s.State()[0], 1, 1e-12) || s.stats.Steps > 300 {
		t.Errorf("x = %v after %+v", s.State(), s.stats)
	}
}
