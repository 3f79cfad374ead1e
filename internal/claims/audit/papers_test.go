package audit

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

func paperModels(t testing.TB) (models []*model.Model) {
	for _, name := range load.PaperModels() {
		models = append(models, modeltest.Bundled(t, name))
	}
	return models
}

var papers struct {
	once    sync.Once
	reports []*Report
}

// paperReports audits the papers once for all tests.
func paperReports(t *testing.T) []*Report {
	papers.once.Do(func() { papers.reports = run(t, paperModels(t)...) })
	return papers.reports
}

func paperFinding(t *testing.T, name, label string) *Finding {
	t.Helper()
	for _, r := range paperReports(t) {
		for _, f := range r.Findings {
			if r.Model.Name == name && f.Claim.Label == label {
				return f
			}
		}
	}
	t.Fatalf("%s has no claim %q", name, label)
	return nil
}

// falseClaims gives the false algebraic claims of each paper, with their wrong parts.
var falseClaims = map[string]map[string]string{
	"harvest": {
		"E4 xS": "", "(3)": "2,3", "E1 spiral": "", "(6)": "2,2", "eta1": "1", "D1 >= 0": "", "E2 stable": "",
		"(7)": "3,3", "xi2": "1", "D2": "1 2", "D2 >= 0": "", "E3 stable": "",
	},
	"refuge":      {"(6)": "", "Jacobian": "2,2 3,2", "(13)": "2,2 3,2", "(14)": "2,2 3,2", "E2 stable": ""},
	"competition": {"(15)": "", "(20)": "", "w2": "", "w4": ""},
	"fear": {
		"bound on x1'": "", "second bound on W'": "", "bound on W' + sigma W": "",
		"Jacobian A": "", "J(E2)": "2,3", "figure 6": "1 2 3",
	},
}

func TestEveryAlgebraicClaimOfThePapersIsSettled(t *testing.T) {
	for _, r := range paperReports(t) {
		for _, f := range r.Findings {
			if f.Claim.Formula.Any(checker.IsNumerical) {
				continue
			}
			want := decide.Proved
			parts, isFalse := falseClaims[r.Model.Name][f.Claim.Label]
			if isFalse {
				want = decide.Refuted
			}
			if f.Verdict != want || wrongParts(f) != parts {
				t.Errorf("%s %q is %v in %q (%s), want %v in %q", r.Model.Name, f.Claim.Label, f.Verdict, wrongParts(f), f.Method, want, parts)
			}
			for _, fault := range f.Faults {
				if fault.Correct == nil || fault.Recheck != Agrees {
					t.Errorf("%s %q, part %q: corrected: %t, recheck: %q", r.Model.Name, f.Claim.Label, fault.Part, fault.Correct != nil, fault.Recheck)
				}
			}
		}
		if len(r.Unnamed) > 0 {
			t.Errorf("%s names all its equilibria, but not %q", r.Model.Name, r.Unnamed)
		}
	}
}

func TestEveryDynamicClaimOfThePapersIsSettled(t *testing.T) {
	corrections := map[string]string{
		"simulation 4": "E4", "BP1": "0.66456528", "BP2": "3.13558142",
		"E7 stable": "stable for vartheta from 0 to 0.66456528",
		"E8 stable": "stable for vartheta from 0.66456528 to 3.13558142",
	}
	for _, r := range paperReports(t) {
		for _, f := range r.Findings {
			if !f.Claim.Formula.Any(checker.IsNumerical) {
				continue
			}
			want, isFalse := corrections[f.Claim.Label]
			switch {
			case !isFalse && f.Verdict == decide.Supported:
			case isFalse && f.Verdict == decide.Refuted && len(f.Faults) == 1 && text(f.Faults[0].Correct) == want:
			default:
				t.Errorf("%s %q is %v: %s", r.Model.Name, f.Claim.Label, f.Verdict, f.Method)
			}
		}
	}
}

// The witnesses are read back from their text and checked in plain floats: the
// state is an equilibrium, the printed formula is off, and the correct one is not.
func TestWitnessesOfThePapersStandAlone(t *testing.T) {
	for _, r := range paperReports(t) {
		for _, f := range r.Findings {
			if f.Witness == nil || f.Claim.Formula.Any(checker.IsNumerical) {
				continue
			}
			point := make(map[*expr.Expr]float64)
			for _, c := range slices.Concat(f.Witness.Params, f.Witness.States) {
				value, ok := new(big.Rat).SetString(c.Exact)
				if !ok {
					t.Fatalf("%s = %q is not a number", c.Name, c.Exact)
				}
				point[expr.Symbol(c.Name)], _ = value.Float64()
			}
			eval := expr.Evaluator(point)
			for i, x := range r.Model.States {
				if f.Claim.At != nil && !(math.Abs(eval(r.Model.Rest()[i])) < 1e-9) {
					t.Errorf("%s %q: %s' = %g at the witness", r.Model.Name, f.Claim.Label, x.Name, eval(r.Model.Rest()[i]))
				}
			}
			gap := func(a, b *syntax.Node) float64 {
				equation, err := r.Model.Reread(syntax.Comparison(a, "=", b), nil)
				if err != nil {
					t.Fatal(err)
				}
				return math.Abs(eval(equation.Left) - eval(equation.Right))
			}
			for _, fault := range f.Faults {
				if fault.Subject == nil {
					continue
				}
				if off, on := gap(fault.Subject, fault.Printed), gap(fault.Subject, fault.Correct); !(off > 1e-6 && on < 1e-8) {
					t.Errorf("%s %q, part %q: the printed formula is off by %g, the correct one by %g", r.Model.Name, f.Claim.Label, fault.Part, off, on)
				}
			}
		}
	}
}

func TestExplanationsOfThePapers(t *testing.T) {
	if got := text(paperFinding(t, "harvest", "(3)").Faults[0].Correct); got != "-m2*xI" {
		t.Errorf("entry 2,3 is corrected to %s", got)
	}
	if got := text(paperFinding(t, "competition", "w4").Faults[0].RightFor); got != "coefficient(3)" {
		t.Errorf("w4 is right for %q", got)
	}
	var point []string
	for _, fault := range paperFinding(t, "fear", "figure 6").Faults {
		point = append(point, text(fault.Correct))
	}
	if got := strings.Join(point, ", "); got != "11.74086933, 8.320562609, 6.101035477" {
		t.Errorf("E4 of figure 6 is corrected to (%s)", got)
	}
	f := paperFinding(t, "harvest", "E2 stable")
	if real(f.Spectrum.Eigenvalues[0]) <= 0 || f.Spectrum.Failing == nil || f.Condition == nil || !f.Condition.Necessary {
		t.Errorf("the stability of E2 is refuted with %+v and the condition %+v", f.Spectrum, f.Condition)
	}
}

func TestSlipsOfThePapers(t *testing.T) {
	for _, c := range []struct{ model, label, let, consequences string }{
		{"harvest", "eta1", "eta1", "(6), eta1, E2 stable"},
		{"harvest", "xi2", "xi2", "(7), xi2, E3 stable"},
		{"refuge", "Jacobian", "G", "Jacobian, (13), (14)"},
	} {
		slip := paperFinding(t, c.model, c.label).Faults[0].Slip
		if slip == nil {
			t.Fatalf("%s %q has no slip", c.model, c.label)
		}
		var labels []string
		for _, f := range slip.Findings {
			labels = append(labels, f.Claim.Label)
		}
		if got := strings.Join(labels, ", "); slip.Let != c.let || got != c.consequences {
			t.Errorf("%s: %s affects %s, want a slip in %s that affects %s", c.model, slip.Description, got, c.let, c.consequences)
		}
	}
	formulas, mended := 0, 0
	for _, r := range paperReports(t) {
		for _, f := range r.Findings {
			for _, fault := range f.Faults {
				if !mentions(f.Claim.Formula, model.Approx) && len(f.Outcomes) == 0 {
					if formulas++; fault.Slip != nil {
						mended++
					}
				}
			}
		}
	}
	if t.Logf("%d of %d wrong formulas have an edit", mended, formulas); 5*mended < 4*formulas {
		t.Error("want four in five")
	}
}

func BenchmarkPapers(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Run(context.Background(), paperModels(b), nil); err != nil {
			b.Fatal(err)
		}
	}
}
