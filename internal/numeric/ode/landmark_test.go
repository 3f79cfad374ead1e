package ode

import (
	"math"
	"slices"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
)

func TestPulsesAndJumps(t *testing.T) {
	const clock = "state x, u; u' = 1; "
	const circle = "state x, u real, v real; u' = v; v' = -u; "
	for _, c := range []struct {
		name, text string
		start      vec
		end, want  float64 // the first state at the end
	}{
		{"periodic", "x' = piecewise(1, mod(t, 10) < 0.01, 0)", vec{0}, 1000, 1},
		{"periodic, at the end of each period", "x' = piecewise(1, mod(t, 0.7) >= 0.699, 0)", vec{1}, 70, 1.1},
		{"periodic, by ceil", "x' = piecewise(1, ceil(t/49) - t/49 < 1e-4, 0)", vec{1}, 4900, 1.49},
		{"short and late", "x' = piecewise(1000, 98765 <= t <= 98765.001, 0)", vec{1}, 1e5, 2},
		{"around a time", "x' = piecewise(500, abs(t - 333.3) < 0.001, 0)", vec{0}, 1000, 1},
		{"multiplied out", "x' = piecewise(50, t^2 - 6.6 t + 10.8899 < 0, 0)", vec{1}, 1000, 2},
		{"at a peak", "x' = piecewise(1, sin(t) + cos(t) > 1.4142, 0)", vec{1}, 20 * math.Pi, 1 + 20*math.Acos(1.4142/math.Sqrt2)},
		{"floor at a peak", "x' = floor(1.000001*exp(-(t - 7)^2))", vec{1}, 1000, 1 + 2*math.Sqrt(math.Log(1.000001))},
		{"one stair", "x' = piecewise(1000, floor(1000 t) = 4321, 0)", vec{0}, 5, 1},
		{"times a state", "x' = piecewise(-100 x, t > 50 and t < 50.01 and x > 0.1, 0)", vec{1}, 1000, 1 / math.E},
		{"stairs", "x' = floor(t) + ceil(t) + factorial(floor(t))", vec{0}, 5, 10 + 15 + 34},
		{"sawtooth", "x' = mod(t, 3)", vec{0}, 300, 450},
		{"an instant", "x' = piecewise(1e6, t = 0 or t = 5, 1)", vec{1}, 10, 11},
		{"an angle", "state x real; x' = atan2(sin(t), cos(t))", vec{1}, 20*math.Pi + 1, 1.5},
		{"an idle branch", "x' = piecewise(1 + sin(2e6 pi t), t < 1e-5, log(t - 2), t > 3, 0)", vec{1}, 4, 1e-5 + 2*math.Ln2},
		{"a slope of noise", "x' = piecewise(1, sin(t)^2 + cos(t)^2 > 0.5, 0)", vec{0}, 100, 100},

		{"a threshold", "x' = piecewise(x, x < 2, 5)", vec{1}, 3, 2 + 5*(3-math.Ln2)},
		{"stairs in a state", "x' = ceil(x)", vec{0.5}, 0.5 + 1.0/2 + 1.0/3 + 1.0/8, 3.5},
		{"a narrow band", "x' = piecewise(0.001, 5 < x < 5.001, 1)", vec{0}, 100, 99.001},
		{"a state as a clock", clock + "x' = piecewise(1, mod(u, 10) < 0.01, 0)", vec{1, 0}, 995, 2},
		{"a tent", clock + "x' = piecewise(1 - 100 abs(u - 50), abs(u - 50) < 0.01, 0)", vec{1, 0}, 1000, 1.01},
		{"a moving time", clock + "x' = piecewise(1000, 0 < 2 t - u - 7 < 0.001, 0)", vec{1, 0}, 1000, 2},
		{"a graze", circle + "x' = piecewise(1, u > 0.9999, 0)", vec{100, 0, 1}, 20 * math.Pi, 100 + 20*math.Acos(0.9999)},
		{"an angle of states", "state x real, u real, v real; x' = atan2(u, v); u' = v; v' = -u", vec{1, 0, 1}, 1 + 2*math.Pi, 1.5},
		{"at rest on a kink", "x' = piecewise(1e6, x > 1, 2e6)*(1 - x) + 0*y; y' = 1", vec{3, 0}, 1e6, 1},
		{"a fine rounding", "x' = floor(1e13 x)/1e13", vec{1}, 1, math.E},
	} {
		for _, method := range []Method{Auto, Stiff} {
			t.Run(c.name+"/"+MethodNames[method], func(t *testing.T) {
				rows, stats, err := solve(system(t, c.text), c.start, Options{End: c.end, Method: method, MaxSteps: 100_000})
				if err != nil || stats.SlidingSteps > 0 {
					t.Fatalf("%+v, error %v", stats, err)
				}
				if got := rows[1][1]; !near(got, c.want, 1e-7) {
					t.Errorf("got %.10g, want %.10g", got, c.want)
				}
			})
		}
	}
}

// Harvesting above a threshold holds the stock there, with equal rates on both sides.
func TestSlidingAlongACondition(t *testing.T) {
	sys, reached := system(t, "x' = x (1 - x/2) - piecewise(x/2, x > 1.5, 0); y' = x"), math.Log(3)
	rows, stats, err := solve(sys, vec{1, 0}, Options{End: 1.12, MaxSteps: 200_000})
	if err != nil || stats.SlidingSteps == 0 || !near(rows[1][1], 1.5, 1e-6) || !near(rows[1][2], 2*math.Ln2+1.5*(1.12-reached), 1e-6) {
		t.Errorf("it ends at %v after %+v, error %v", rows, stats, err)
	}
}

func TestPulsesFollowTheParameters(t *testing.T) {
	m := modeltest.Parse(t, "param a\nx' = piecewise(1000, a < t < a + 0.001, 0) + piecewise(1000, a < u < a + 0.001, 0)\nu' = 1")
	sys, err := NewSystem(m, vec{3})
	if err != nil {
		t.Fatal(err)
	}
	sys.(*System).SetParams(vec{77.7})
	if rows, _, err := solve(sys, vec{0, 0}, Options{End: 1000}); err != nil || !near(rows[1][1], 2, 1e-7) {
		t.Errorf("it ends at %v, error %v", rows, err)
	}
}

func TestColumnsMayUseTimeAlone(t *testing.T) {
	m := modeltest.Parse(t, "param K\nlet day = floor(t/K)\nlet dose = piecewise(x, mod(t, K) = 0, 0)\nx' = -x")
	c, err := NewColumns(m, vec{49}, true)
	if err != nil {
		t.Fatal(err)
	}
	if got := c.At(98, vec{5}); !slices.Equal(got, vec{5, 2, 5, 49}) {
		t.Errorf("%v are %v", c.Names, got)
	}
}
