package continuation

// The models are demos of AUTO-07p and examples of the MatCont manual. The values
// are theirs, recomputed in 40 digits and rounded to ten.

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/seq"
)

func TestPublished(t *testing.T) {
	reactor := func(b int) string {
		return fmt.Sprintf("param p = 0.1; u' = -u + p (1 - u) exp(v); v' = -v + %d p (1 - u) exp(v) - 3 v", b)
	}
	for _, c := range []struct {
		name, text          string
		from, to            float64
		points              []want
		frequency, lyapunov float64 // of the last Hopf point, if known
	}{
		{"pp2", "param p = 0.5; x' = 3 x (1 - x) - x y - p (1 - exp(-5 x)); y' = -y + 3 x y", 0, 1,
			[]want{{backward, 0.6}, {supercritical, 0.6715938475}, {backward, 0.8219043454}, {fold, 0.8329293222}}, 0.60478222, -0.42927479},
		{"ab 14", reactor(14), 0, 0.25, []want{{hopf, 0.1650420453}}, 0, 0},
		{"ab 15", reactor(15), 0, 0.25, []want{{hopf, 0.1468824756}}, 0, 0},
		{"ab 16", reactor(16), 0, 0.25, []want{{hopf, 0.1325384443}}, 0, 0},
		{"ab 17", reactor(17), 0, 0.25, []want{{fold, 0.1170147504}, {hopf, 0.1208657195}, {fold, 0.1219011608}, {hopf, 0.2170805097}}, 0, 0},
		{"ab 18", reactor(18), 0, 0.25, []want{{fold, 0.09957413674}, {hopf, 0.1111534842}, {fold, 0.1115650801}, {hopf, 0.183834608}}, 0, 0},
		{"Lorenz", "state x real, y real, z real; param p = 1; x' = 10 (y - x); y' = p x - y - x z; z' = x y - (8/3) z", 0, 30,
			[]want{{pitchfork, 1}, {subcritical, 470.0 / 19}, {subcritical, 470.0 / 19}}, 9.6245301, 0.0025554953},
		{"Morris-Lecar", "state v real, w; param p real = 0; let m = (1 + tanh((v + 0.01)/0.15))/2; let winf = (1 + tanh((v - 0.1)/0.145))/2;" +
			"v' = p - 0.5 (v + 0.5) - 2 w (v + 0.7) - m (v - 1); w' = 1.15 (winf - w) cosh((v - 0.1)/0.29)", -0.05, 0.12,
			[]want{{fold, -0.02072716526}, {subcritical, 0.07565878645}, {fold, 0.08325656894}}, 1.894304, 8.2390137},
		// At p = -1 the other equilibrium, x = 1, has the polynomial (λ - 1)(λ² + 1).
		{"adaptive control", "state x real, y real, z real; param p real = 1; x' = y; y' = z; z' = -p z - y - x + x^2", -10, 10,
			[]want{{hopf, -1}, {supercritical, 1}}, 1, -0.3},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			d := draw(t, parse(t, c.text), "p", Options{From: c.from, To: c.to, Quick: true})
			checkPoints(t, d, 1e-9, c.points...)
			slices.Reverse(d.Points)
			p := d.Points[slices.IndexFunc(d.Points, func(p *Point) bool { return p.Kind == Hopf })]
			if c.frequency != 0 && (!near(p.Frequency, c.frequency, 1e-6) || !near(p.Lyapunov, c.lyapunov, 1e-7)) {
				t.Errorf("frequency %v and coefficient %v, want %v and %v", p.Frequency, p.Lyapunov, c.frequency, c.lyapunov)
			}
		})
	}
}

func TestCompetition(t *testing.T) {
	for _, quick := range []bool{false, true} {
		d := draw(t, modeltest.Bundled(t, "competition"), "vartheta", Options{To: 15, Quick: quick})
		checkIntervals(t, d, 0, 0.66456528, 0.66456528, 3.13558142, 3.13558142, 12.17883583, 12.17883583, 15)
		if got := fmt.Sprint(seq.Map(d.Intervals, func(i Interval) []string { return i.Names })); got != "[[E7] [E8] [E6] [E2]]" {
			t.Errorf("stable in turn: %s", got)
		}
		for at, names := range map[float64]string{0.66456528: "[E7 E8]", 3.13558142: "[E6 E8]", 12.17883583: "[E2 E6]"} {
			if !slices.ContainsFunc(d.Points, func(p *Point) bool {
				return math.Abs(p.Parameter-at) < 1e-8 && title(p) == forward && fmt.Sprint(p.Names) == names
			}) {
				t.Errorf("no branch point of %s at %v", names, at)
			}
		}
		if len(d.Branches) != 9 || len(d.Gaps) > 0 {
			t.Errorf("%d branches, gaps %q", len(d.Branches), d.Gaps)
		}
	}
}

func BenchmarkCompetition(b *testing.B) {
	m := modeltest.Bundled(b, "competition")
	for _, quick := range []bool{false, true} {
		b.Run(fmt.Sprint("quick=", quick), func(b *testing.B) {
			for b.Loop() {
				draw(b, m, "vartheta", Options{To: 15, Quick: quick})
			}
		})
	}
}
