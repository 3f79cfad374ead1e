package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

const predation = `
param r, K, a, h, e, m, b real
let F = a x/(1 + a h x)
x' = r x (1 - x/K) - F y
y' = e F y - m y
equilibrium E1 = (+, 0)
equilibrium E2 = (+, +)
scenario base { r = 1, K = 2, a = 1, h = 1, e = 1, m = 0.5, b = 1 }
scenario harsh extends base { m = 3 }
let W = x + y/e
`

const seir = `
param L, beta, mu, g, s
S' = L - beta S I - mu S
E' = beta S I - (s + mu) E
I' = s E - (g + mu) I
infected E, I
equilibrium Free = (+, 0, 0)
equilibrium Endemic = (+, +, +)
let R0 = beta L s/(mu (s + mu) (g + mu))
`

func run(t testing.TB, models ...*model.Model) []*Report {
	t.Helper()
	reports, err := Run(context.Background(), models, nil)
	if err != nil {
		t.Fatal(err)
	}
	return reports
}

// judge returns the finding on one claim, given from its context on.
func judge(t *testing.T, base, claim string) *Finding {
	t.Helper()
	return run(t, modeltest.Parse(t, base+`claim "c" `+claim))[0].Findings[0]
}

func text(n *syntax.Node) string {
	if n == nil {
		return ""
	}
	return syntax.Format(n)
}

func wrongParts(f *Finding) string {
	var parts []string
	for _, fault := range f.Faults {
		parts = append(parts, fault.Part)
	}
	return strings.Join(parts, " ")
}

// Each claim has a gap for every wrong part. With the wrong formulas it must be
// refuted in just those parts, and with the corrections proved.
func TestCorrectionsMakeTheClaimTrue(t *testing.T) {
	for _, c := range []struct{ base, claim, wrong, parts string }{
		{predation, "at E2: x = %s", "m/(a (e + m h))", ""},
		{predation, "at E2: %s = x", "m/(a (e + m h))", ""},
		{predation, "at E1: x = %s if r > 1", "2 K", ""},
		{predation, "at E1: x = K and y = %s", "K", ""},
		{predation, "at E2: (x, y) = (m/(a (e - m h)), %s)", "r/a", "2"},
		{predation, "at E1: jacobian = [[%s, -F], [0, %s]]", "r; F - m", "1,1 2,2"},
		{predation, "at E1: [[-r, -F], [%s, e F - m]] = jacobian", "1", "2,1"},
		{predation, ": W' = %s", "r x (1 - x/K) - m y", ""},
		{predation, ": %s = F", "a x/(1 + h x)", ""},
		{predation, ": (a + K)^2 = %s", "a^2 + K^2", ""},
		{predation, "at E2: trace = %s", "r", ""},
		{predation, "at E2: determinant = %s", "r m", ""},
		{predation, "at E1: eigenvalues = {-r, %s}", "-r", "2"},
		{predation, "at E1: eigenvalues = {%s, e F - m}", "r", "1"},
		{predation, "at E2: eigenvalues = {%s, %s}", "sqrt(-r); -sqrt(-r)", "1 2"},
		{predation, "in base at E2: eigenvalues = {%s, %s}", "-1; -2", "1 2"},
		{predation, "at E1: charpoly(z) = %s", "(z + r) (z - m)", ""},
		{predation, "at E1: charpoly(b) has factor %s", "b - r", ""},
		{predation, "at E2: %s = 0", "K a^2 (e - m h)^2 y + e r", ""},
		{predation, "at E2: 0 = %s", "r (1 + x/K) (1 + a h x) - a y", ""},
		{predation, "in base at E2: %s ~ x", "1.3", ""},
		{predation, "in base at E2: jacobian ~ [[-0.25, -0.5], [%s, 0]]", "0.35", "2,1"},
		{seir, "at Free: reproduction = %s", "beta L/(mu (g + mu))", ""},
		{seir, "at Endemic: hurwitz(2) = %s", "mu", ""},
		{seir, "at Free: eigenvalues = {-mu, %s, %s}", "-s - mu; -g - mu", "2 3"},
	} {
		var wrong, right []any
		for formula := range strings.SplitSeq(c.wrong, "; ") {
			wrong = append(wrong, formula)
		}
		claim := fmt.Sprintf(c.claim, wrong...)
		f := judge(t, c.base, claim)
		if f.Verdict != decide.Refuted || wrongParts(f) != c.parts || len(f.Faults) != len(wrong) {
			t.Errorf("%s is %v in %q, want refuted in %q", claim, f.Verdict, wrongParts(f), c.parts)
			continue
		}
		for _, fault := range f.Faults {
			if fault.Correct == nil || fault.Recheck != Agrees {
				t.Fatalf("%s, part %q: corrected to %q, recheck %q", claim, fault.Part, text(fault.Correct), fault.Recheck)
			}
			right = append(right, text(fault.Correct))
		}
		if mended := fmt.Sprintf(c.claim, right...); judge(t, c.base, mended).Verdict != decide.Proved {
			t.Errorf("%s is corrected to %s, which is not proved", claim, mended)
		}
	}
}

func TestRightConditions(t *testing.T) {
	for _, c := range []struct{ base, claim, want string }{
		{seir, ": exists(Endemic) iff R0 > 2", "exists(Endemic) iff R0 > 1"},
		{seir, "at Free: stable iff R0 < 1/2", "stable iff R0 < 1"},
		{seir, "at Free: unstable if beta > g", "unstable iff R0 > 1"},
		{seir, ": exists(Free) iff R0 < 1", "exists(Free)"},
		{predation, "at E1: spiral if K < 1", "not spiral"},
	} {
		f := judge(t, c.base, c.claim)
		if f.Condition == nil || text(f.Condition.Claim()) != c.want {
			t.Errorf("%s: got the condition %+v, want %s", c.claim, f.Condition, c.want)
		}
	}
}

func TestOnlyTheBoundOfADerivativeIsEdited(t *testing.T) {
	const want = "the exponent of `r + m` should be 2 in `K*(r + m)/(4*r)`"
	if f := judge(t, predation, ": W' + m W <= K (r + m)/(4 r)"); f.Cause == nil || f.Cause.Description != want {
		t.Errorf("got the slip %+v, want %s", f.Cause, want)
	}
	if f := judge(t, predation, ": W' + m W >= K (r + m)^2/(4 r)"); f.Cause != nil {
		t.Errorf("a bound was turned around: %s", f.Cause.Description)
	}
}

func TestALongConditionIsGivenInTheCoordinates(t *testing.T) {
	const tanner = "param a, b, d\nx' = x (1 - x) - b x y/(a + x)\ny' = d y (1 - y/x)\nequilibrium E = (+, +)\n"
	if f := judge(t, tanner, "at E: stable"); f.Condition == nil || len(text(f.Condition.Formula)) > readable {
		t.Errorf("got the condition %+v", f.Condition)
	}
}

func TestACorrectionHasOneDivisor(t *testing.T) {
	const want = "m/((e - m*h)*a)"
	if got := text(judge(t, predation, "at E2: x = m/(e - m h)").Faults[0].Correct); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDirectionsOfIff(t *testing.T) {
	f := judge(t, seir, "at Free: stable iff R0 < 1/2")
	if d := f.Directions; len(d) != 2 || text(d[0].If) != "stable" || d[0].Verdict != decide.Refuted || d[1].Verdict != decide.Proved {
		t.Errorf("got %+v, want only the converse proved", d)
	}
}

func TestRightForSomethingElse(t *testing.T) {
	if got := text(judge(t, predation, ": jacobian[1, 2] = e a y/(1 + a h x)^2").Faults[0].RightFor); got != "jacobian[2, 1]" {
		t.Errorf("a transposed entry is right for %q", got)
	}
	if got := judge(t, predation, "at E2: (x, y) = (K, 0)").RightAt; got == nil || got.Name != "E1" {
		t.Errorf("the coordinates of E1 are right at %v", got)
	}
	if got := judge(t, predation, "at E2: y = 2 y").RightAt; got != nil {
		t.Errorf("a mistake that vanishes with y counts as right at %s", got.Name)
	}
}

func TestVacuousCorrectionIsNotOffered(t *testing.T) {
	if fault := judge(t, predation, "at E2: x y = 0").Faults[0]; fault.Correct != nil && !fault.Correct.Has(syntax.Name) {
		t.Errorf("x y is corrected to %s", text(fault.Correct))
	}
}

func TestAbsentEquilibrium(t *testing.T) {
	f := judge(t, predation, "in harsh at E2: (x, y) ~ (1, 2)")
	if f.Verdict != decide.Refuted || !f.Absent || len(f.Faults) > 0 || len(f.Witness.Params) != 7 || len(f.Witness.States) > 0 {
		t.Errorf("got %+v with the witness %+v", f, f.Witness)
	}
}

func TestFloatsDoNotOverrule(t *testing.T) {
	f := judge(t, predation, ": x + 1e-40 = x")
	if fault := f.Faults[0]; f.Verdict != decide.Refuted || fault.Recheck != TooClose || fault.PrintedValue == fault.TrueValue {
		t.Errorf("got %v with %+v", f.Verdict, fault)
	}
}

func TestWitnessMarksWhatMatters(t *testing.T) {
	w := judge(t, predation, ": jacobian[1, 2] = F").Witness
	var names []string
	for _, c := range slices.Concat(w.Params, w.States) {
		if c.Matters {
			names = append(names, c.Name)
		}
	}
	if got := strings.Join(names, " "); got != "a h x" {
		t.Errorf("got %q", got)
	}
}

func TestUnnamedEquilibria(t *testing.T) {
	r := run(t, modeltest.Parse(t, predation+`claim "c": exists(E1)`))[0]
	if len(r.Unnamed) != 1 || string(r.Unnamed[0]) != "00" {
		t.Errorf("got %q, want the origin alone", r.Unnamed)
	}
}

func TestProgressAndCancellation(t *testing.T) {
	models := []*model.Model{modeltest.Parse(t, predation+"claim \"1\": r > 0\nclaim \"2\": r > 1")}
	var calls atomic.Int32
	if _, err := Run(context.Background(), models, func() { calls.Add(1) }); err != nil || calls.Load() != 2 {
		t.Errorf("got %d calls of progress and the error %v", calls.Load(), err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	if _, err := Run(ctx, models, cancel); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled audit returned %v", err)
	}
}

func TestLikeTermsOfUnrelatedClaimsAreNotOneSlip(t *testing.T) {
	r := run(t, modeltest.Parse(t, predation+`
claim "1" at E1: jacobian[2, 2] = e a K/(1 + a h K) + m
claim "2": jacobian[2, 2] = e F + m
claim "3" at E1: jacobian[2, 2] = e F + m`))[0]
	var sizes []int
	for _, slip := range r.Slips {
		sizes = append(sizes, len(slip.Findings))
	}
	if !slices.Equal(sizes, []int{1, 2}) {
		t.Errorf("the slips have %v findings, want 1 and 2", sizes)
	}
}

func TestANumberIsCorrectedButNotEdited(t *testing.T) {
	fault := judge(t, predation, "at E1: x = 1").Faults[0]
	if text(fault.Correct) != "K" || fault.Slip != nil {
		t.Errorf("got %s and the slip %v, want K and none", text(fault.Correct), fault.Slip)
	}
}

func TestAContinuumIsCountedAsInfinite(t *testing.T) {
	const line = "x' = x (1 - x - y)\ny' = y (1 - x - y)\nequilibrium E = (+, +)\nscenario s {}\n"
	if got := judge(t, line, "in s: not exists(E)").Counts[0].Value; got != infinite {
		t.Errorf("the count is %s", got)
	}
	if got := judge(t, line, "in s: count(E) < 2").Comparisons[0].Left; got != infinite {
		t.Errorf("the left side is %s", got)
	}
	if fault := judge(t, line, "in s: count(E) = 1").Faults[0]; fault.TrueValue != infinite || fault.Correct != nil {
		t.Errorf("the true value is %s, and the correction %s", fault.TrueValue, text(fault.Correct))
	}
}

func TestAConditionIsNotEditedIntoOneThatNeverHolds(t *testing.T) {
	const outbreak = "param b, g\nS' = -b S I\nI' = b S I - g I\nequilibrium Free = (+, 0)\n"
	if f := judge(t, outbreak, "at Free: stable iff b < g"); f.Verdict != decide.Refuted || f.Cause != nil {
		t.Errorf("got %v with the slip %v, want a refutation without one", f.Verdict, f.Cause)
	}
}
