package dynamics

import (
	"context"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
)

var tests = map[model.Kind]Test{
	model.Converges: (*Judge).Converges, model.StableRange: (*Judge).StableRange,
	model.BranchPoint: (*Judge).Bifurcation, model.Fold: (*Judge).Bifurcation, model.Hopf: (*Judge).Bifurcation,
}

// check judges each claim of a model. A claim's label gives the truth that is
// expected, followed by words that the account must have.
func check(t *testing.T, text string) {
	t.Helper()
	m := modeltest.Parse(t, text)
	j := New(t.Context(), m)
	for _, claim := range m.Claims {
		o := j.Run(tests[claim.Formula.Kind], claim, claim.Formula)
		got := map[exact.Truth]string{exact.Yes: "yes", exact.No: "no", exact.Unknown: "unknown"}[o.Truth]
		if o.Tentative && o.Truth != exact.Unknown {
			got += "?"
		}
		want, words, _ := strings.Cut(claim.Label, ": ")
		if want = strings.TrimSuffix(strings.Fields(want)[0], ","); got != want || !strings.Contains(o.Account, words) {
			t.Errorf("%q: got %s: %s (%s)", claim.Label, got, o.Account, o.Method)
		}
	}
}

const enrichment = `
param K
x' = x(1 - x/K) - x y/(1 + x)
y' = y(x/(1 + x) - 1/2)
equilibrium E0 = (0, 0)
equilibrium E1 = (+, 0)
equilibrium E2 = (+, +)
scenario calm { K = 2, start (0.5, 0.5) }
`

func TestConvergence(t *testing.T) {
	for name, text := range map[string]string{
		"faces, transients and cycles": enrichment + `
			scenario rich extends calm { K = 4 }
			scenario critical extends calm { K = 3 }
			scenario threshold extends calm { K = 1 }
			scenario poor extends calm { K = 0.5 }
			scenario alone extends calm { start (0.5, 0) }
			scenario rare extends calm { start (2, 1e-100) }
			scenario perched extends rich { start (1, 1.5) }
			scenario both extends calm {
				start (1, 1)
				start (0, 1)
			}
			claim "yes: goes to E2 = (1, 1)" in calm: converges to E2
			claim "yes printed" in calm: converges to (1.00, 1.00)
			claim "no printed, off by one unit" in calm: converges to (1.01, 1.00)
			claim "no: a cycle of period" in rich: converges to E2
			claim "yes?: closing in on E2" in critical: converges to E2
			claim "yes: goes to E1 = (1, 0)" in threshold: converges to E1
			claim "no: has no equilibrium E2" in poor: converges to E2
			claim "yes on a face" in alone: converges to E1
			claim "no: goes to E2" in rare: converges to E1
			claim "yes: stays at E2" in perched: converges to E2
			claim "no: from (0, 1) goes to E0" in both: converges to E2`,
		"a relay, whose chatter is no oscillation": `
			x' = piecewise(1e-9, x < 2, -1e-9)
			scenario s { start (1) }
			claim "unknown: sliding along a seam" in s: converges to (2.00)`,
		"a narrow band of a state": `
			x' = 10 - x
			y' = piecewise(5000, 5 < x < 5.001, 0)
			scenario s { start (0, 1) }
			claim "yes" in s: converges to (10.00, 2.000)`,
		"a cycle in closed form": `
			state x real, y real
			x' = x(4 - x^2 - y^2) - y
			y' = y(4 - x^2 - y^2) + x
			scenario s { start (0.001, 0) }
			claim "no: period 6.2832, with x from -2 to 2, y from -2 to 2" in s: converges to (0, 0)`,
		"a heteroclinic cycle has no period": `
			x' = x(1 - x - 0.8 y - 1.3 z)
			y' = y(1 - 1.3 x - y - 0.8 z)
			z' = z(1 - 0.8 x - 1.3 y - z)
			equilibrium E = (+, +, +)
			scenario s { start (0.1, 0.2, 0.3) }
			claim "no: is unstable" in s: converges to E`,
		"a harvest that exceeds the yield": `
			x' = x(1 - x) - 0.3
			scenario s { start (1) }
			claim "no: x is driven below 0" in s: converges to (0.5)
			claim "unknown: x is driven below 0" in s: converges to (0)`,
		"a centre": `
			x' = x(1 - y)
			y' = y(x - 1)
			scenario s { start (2, 1) }
			claim "no: a cycle" in s: converges to (1.0, 1.0)`,
		"a weak focus is no cycle": `
			state x real, y real
			param a
			x' = -a x - y
			y' = x - a y
			scenario weak { a = 3e-3, start (1, 0) }
			scenario faint { a = 1e-9, start (1, 0) }
			claim "yes" in weak: converges to (0, 0)
			claim "no?" in faint: converges to (0, 0)`,
		"algebraic decay": `
			x' = -x^3
			y' = (y - 1)^2
			equilibrium E = (0, +)
			scenario below { start (1, 0.5) }
			scenario above { start (1, 1.5) }
			claim "yes" in below: converges to E
			claim "no: blows up: y passes all bounds near t = 2" in above: converges to E`,
		"growth": `
			param a >= 0
			x' = 1 + a x
			y' = 1 - y
			scenario linear { a = 0, start (1, 0) }
			scenario exponential { a = 1, start (1, 0) }
			claim "no linear: without bound" in linear: converges to (5, 1)
			claim "no: without bound" in exponential: converges to (5, 1)`,
		"a bottleneck and a slow drift": `
			x' = (3 - x)((x - 1)^2 + 1e-8)
			y' = 1e-12 (2 - y)
			scenario s { start (0, 1) }
			claim "no: goes to (3, 2)" in s: converges to (1.0, 1.0)`,
		"the final size of an epidemic": `
			S' = -2 S I
			I' = 2 S I - I
			R' = I
			equilibrium Over = (+, 0, +) where S < 1/2
			equilibrium Prone = (+, 0, +) where S > 1/2
			scenario s { start (0.999999, 0.000001, 0) }
			claim "yes" in s: converges to Over
			claim "no: goes to Over" in s: converges to Prone
			claim "yes printed" in s: converges to (0.2032, 0, 0.7968)
			claim "no printed" in s: converges to (0.2132, 0, 0.7868)`,
		"level sets": `
			S' = -3 S I + R
			I' = 3 S I - I
			R' = I - R
			equilibrium E = (+, +, +)
			scenario s {
				start (0.9, 0.1, 0)
				start (2, 1, 0)
			}
			claim "yes" in s: converges to E
			claim "no: goes to E = (0.3333333, 1.333333, 1.333333)" in s: converges to (0.333, 0.333, 0.333)`,
		"a start on a separatrix": `
			x' = x(1 - x - 2y)
			y' = y(1 - y - 2x)
			equilibrium X = (+, 0)
			equilibrium Both = (+, +)
			scenario even { start (0.1, 0.1) }
			scenario ahead { start (0.100001, 0.1) }
			claim "yes?: stable manifold" in even: converges to Both
			claim "no: goes to X" in ahead: converges to Both`,
		"a heteroclinic cycle": `
			x' = x(1 - x - 0.8y - 1.5z)
			y' = y(1 - y - 0.8z - 1.5x)
			z' = z(1 - z - 0.8x - 1.5y)
			scenario s { start (0.5, 0.2, 0.1) }
			claim "unknown: too low for floating point" in s: converges to (5.0, 0, 0)
			claim "no: is unstable" in s: converges to (0.303, 0.303, 0.303)`,
		"chaos": `
			state x real, y real, z
			x' = 10(y - x)
			y' = x(28 - z) - y
			z' = x y - (8/3) z
			equilibrium C = (*, *, +)
			scenario s { start (1, 1, 1) }
			claim "no: without a period" in s: converges to C`,
		"a limit where the field is undefined": `
			x' = x(1 - x) - 3x y/(x + y)
			y' = y(x/(x + y) - 0.2)
			scenario s { start (0.5, 0.5) }
			claim "yes" in s: converges to (0.000, 0.000)`,
		"a deep trough": `
			x' = x(1 - x/500 - y)
			y' = y(x - 1)
			equilibrium E = (+, +)
			scenario s { start (300, 1) }
			claim "yes" in s: converges to E`,
		"no start": `
			x' = -x
			scenario s { time 1 }
			claim "unknown: has no start" in s: converges to (0)`,
	} {
		t.Run(name, func(t *testing.T) { check(t, text) })
	}
}

func TestBifurcations(t *testing.T) {
	for name, text := range map[string]string{
		"enrichment": enrichment + `
			claim "yes: supercritical Hopf point of E2 at K = 3" in calm: hopf at K ~ 3.000
			claim "yes to many digits" in calm at E2: hopf at K ~ 3.000000000000
			claim "no, off by one unit: at K = 3" in calm: hopf at K ~ 3.001
			claim "no: no Hopf point of E1" in calm at E1: hopf at K ~ 3.000
			claim "no: at the printed value there is a transcritical" in calm: hopf at K ~ 1.000
			claim "no: no fold" in calm: fold at K ~ 1.000
			claim "yes, of the old branch" in calm at E1: branchpoint at K ~ 1.000
			claim "yes, of the new branch" in calm at E2: branchpoint at K ~ 1.000
			claim "no: of E1 and E2 at K = 1" in calm at E0: branchpoint at K ~ 1.000
			claim "yes: from 1 to 3" in calm at E2: stable for K from 1.00 to 3.00
			claim "yes from zero" in calm at E1: stable for K from 0 to 1.00
			claim "yes, coarse" in calm at E2: stable for K from 2 to 3
			claim "no, coarse" in calm at E2: stable for K from 4 to 5
			claim "no: is unstable" in calm at E2: stable for K from 1.00 to 3.02
			claim "no: is nonhyperbolic" in calm at E2: stable for K from 1.00 to 3.01
			claim "no: does not exist" in calm at E2: stable for K from 0 to 2.50`,
		"a neutral saddle": `
			param p
			x' = x(1 - x - y)
			y' = y(p x - 1)
			scenario s { p = 1.5 }
			claim "no: neutral saddle" in s: hopf at p ~ 2.00`,
		"a fold": `
			param h
			x' = x(1 - x) - h
			equilibrium E = (+)
			equilibrium High = (+) where x > 1/2
			scenario s { h = 0.1 }
			claim "yes" in s at High: fold at h ~ 0.250
			claim "no: at h = 0.25" in s: fold at h ~ 0.280
			claim "yes, the upper" in s at High: stable for h from 0 to 0.250
			claim "no: another equilibrium that matches E" in s at E: stable for h from 0.10 to 0.20`,
		"far from the printed value": enrichment + `
			claim "no: at K = 3" in calm: hopf at K ~ 0.30`,
		"a real parameter": `
			param p real
			state x real, y
			x' = p x - x^3
			y' = 1 - y
			equilibrium O = (0, +)
			scenario s { p = -1 }
			claim "yes: pitchfork" in s: branchpoint at p ~ 0.00
			claim "no, off by one unit" in s: branchpoint at p ~ 1
			claim "yes to zero" in s at O: stable for p from -5.0 to 0
			claim "no, backwards" in s at O: stable for p from 0.5 to -5.0`,
		"the point that was meant": `
			param p
			x' = x((p - 1)(p - 3) - x)
			scenario s { p = 5 }
			claim "yes" in s: branchpoint at p ~ 3.00
			claim "no, a near miss: at p = 3 (" in s: branchpoint at p ~ 3.10
			claim "no, the other: at p = 1 (" in s: branchpoint at p ~ 2.20`,
	} {
		t.Run(name, func(t *testing.T) { check(t, text) })
	}
}

func fitOf(t *testing.T, m *model.Model, scenario string) *Fit {
	i := slices.IndexFunc(m.Scenarios, func(s *model.Scenario) bool { return s.Name == scenario })
	return New(t.Context(), m).Fit(m.Scenarios[i])
}

// E = (m/(e - m), e(K - x)/(K(e - m))), and its Hopf point is at K = (e + m)/(e - m).
// The printed numbers are those of m = 0.4.
func TestFit(t *testing.T) {
	const text = `
		param K, e, m
		x' = x(1 - x/K) - x y/(1 + x)
		y' = y(e x/(1 + x) - m)
		equilibrium E = (+, +)
		scenario s { K = 2, e = 0.93, m = 0.5, start (1, 1) }
	`
	for claims, want := range map[string]string{
		`claim "a" in s at E: x ~ 0.7547`:                                                    "",
		"claim \"a\" in s at E: x ~ 0.7547\nclaim \"b\" in s at E: x ~ 0.755":                "",
		`claim "a" in s at E: (x, y) ~ (0.7547, 1.3333)`:                                     "",
		`claim "a" in s at E: (x, y) ~ (0.7547, 1.0926)`:                                     "m = 0.4",
		`claim "a" in s: converges to (0.7547, 1.0926)`:                                      "m = 0.4",
		`claim "a" in s at E: x ~ 0.7547 and hopf at K ~ 2.5094`:                             "m = 0.4",
		`claim "a" in s at E: stable for K from 0.7547 to 2.5094 and (x, y) ~ (0.755, 1.09)`: "m = 0.4",
		`claim "a" in s at E: (x, y) ~ (0.7547, 1.0926) and hopf at K ~ 3.3256`:              "",
	} {
		got := ""
		if fit := fitOf(t, modeltest.Parse(t, text+claims), "s"); fit != nil {
			got = fit.Param + " = " + fit.Value
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", claims, got, want)
		}
	}
}

// With S + I + R = 1, the endemic S is g/b and the threshold is b = g.
func TestFitOnALevelSet(t *testing.T) {
	fit := fitOf(t, modeltest.Parse(t, `
		param b, g, w
		S' = -b S I + w R
		I' = b S I - g I
		R' = g I - w R
		scenario s { b = 3, g = 1, w = 0.5, start (0.9, 0.1, 0) }
		claim "limit" in s: converges to (0.4000, 0.1765, 0.4235)
		claim "threshold" in s: branchpoint at b ~ 1.200`), "s")
	if fit == nil || fit.Param != "g" || fit.Value != "1.2" || fit.Explained != 4 {
		t.Errorf("got %+v, want g = 1.2 for all four numbers", fit)
	}
}

func TestFitsOfThePapers(t *testing.T) {
	fit := fitOf(t, modeltest.Bundled(t, "competition"), "base")
	if fit == nil || fit.Param != "theta2" || fit.Value != "0.012" || fit.Explained != 2 || fit.Kept != 1 {
		t.Errorf("competition: got %+v, want theta2 = 0.012", fit)
	}
	if fit := fitOf(t, modeltest.Bundled(t, "fear"), "table10"); fit != nil {
		t.Errorf("fear: got %+v", fit)
	}
}

func BenchmarkPapers(b *testing.B) {
	for b.Loop() {
		for _, name := range load.PaperModels() {
			m := modeltest.Bundled(b, name)
			j := New(context.Background(), m)
			for _, claim := range m.Claims {
				if tests[claim.Formula.Kind] != nil {
					j.Run(tests[claim.Formula.Kind], claim, claim.Formula)
				}
			}
			for _, s := range m.Scenarios {
				j.Fit(s)
			}
		}
	}
}
