package decide

import (
	"maps"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
)

// identityMethod names a proof in which the two sides cancel.
const identityMethod = "identity of rational functions"

// onCharts seeks a proof or a counterexample on each chart.
func (t *trial) onCharts() (Decision, bool) {
	a := t.charts(t.ctx)
	if a == nil {
		work.GiveUp()
	}
	charts := t.refine(a)
	method, proved := identityMethod, true
	var proofs []*prove.Step
	for _, ch := range charts {
		answer, witness := t.onChart(a, ch, t.budget/int64(min(len(charts), 3)))
		if answer.Status == prove.Solved {
			return refutedAt(t.polish(witness), answer.Method)
		}
		proved = proved && answer.Status == prove.Impossible
		if method == identityMethod && answer.Method != "" {
			method = answer.Method
		}
		if answer.Proof != nil {
			proofs = append(proofs, answer.Proof)
		}
	}

	empty := true
	for i := 0; i < len(charts) && !t.inhabited; i++ {
		s := t.newSearch(t.ctx, t.w, a, charts[i])
		answer := s.find(t.inside(s), sampleBudget, func(p *Witness) bool { t.test(p); return t.inhabited })
		empty = empty && answer.Status == prove.Impossible
	}
	switch {
	case t.inhabited:
		return Decision{Verdict: Proved, Method: method, Proofs: proofs}, proved
	case empty:
		return Decision{Method: "the context is empty: the claim speaks of no point"}, true
	}
	return Decision{Method: "it has no counterexample, but its context may be empty"}, proved
}

// inside says that a point of the chart is not outside the claim.
func (t *trial) inside(s *search) *logic.Formula {
	return logic.And(s.chart.where, s.guard(t.divisors), s.guardPowers(terms(t.formula)))
}

// A reading is one way to translate a formula, with its share of the budget.
type reading struct{ along, percent int64 }

// countReadings are tried in turn on a formula that counts equilibria.
var countReadings = []reading{{0, 4}, {1, 8}, {2, 8}, {3, 8}, {4, 8}, {0, 64}}

// onChart seeks a point of one chart at which the formula fails.
func (t *trial) onChart(a *atlas, ch *chart, budget int64) (answer prove.Answer, witness *Witness) {
	if len(t.model.States) >= 3 && usesSpectrum(t.formula) && len(terms(t.formula)) > 0 && len(counts(t.model, t.formula)) == 0 {
		t.w.Try(budget/4, func(w *work.Meter) {
			if proof := t.newSearch(t.ctx, w, a, ch).byCriterion(t.formula, budget/20); proof != nil {
				answer = prove.Answer{Status: prove.Impossible, Proof: proof, Method: "the Routh-Hurwitz criterion"}
			}
		})
	}
	readings := []reading{{0, 100}}
	if len(counts(t.model, t.formula)) > 0 {
		readings = countReadings
	}
	for _, r := range readings {
		if answer.Status != prove.Open || int(r.along) > len(t.model.States) {
			continue
		}
		share := max(budget*r.percent/100, min(budget, Quick))
		t.w.Try(share, func(w *work.Meter) {
			s := t.newSearch(t.ctx, w, a, ch)
			s.along = int(r.along)
			failure := logic.And(t.inside(s), s.failure(t.formula))
			if failure == logic.False {
				answer.Status = prove.Impossible
				return
			}
			answer = s.find(failure, share*9/10, func(p *Witness) bool {
				witness = p
				return t.test(p) == exact.No
			})
			t.searched += answer.Tried
		})
	}
	return answer, witness
}

// maxRefined is how many symbols refine may split.
const maxRefined = 5

// refine splits the charts where a symbol that may be zero stands under a
// power or a logarithm, whose rules need it positive.
func (t *trial) refine(a *atlas) []*chart {
	var bases []*expr.Expr
	roots := terms(t.formula)
	if usesSpectrum(t.formula) {
		roots = append(roots, t.model.RightSides()...)
	}
	expr.Walk(func(e *expr.Expr) {
		base, exponent := e.Power()
		if e.Op() == expr.OpCall && (e.Name() == "log" || e.Name() == "log10") {
			bases = append(bases, e.Args()[0])
		} else if _, whole := exponent.Int(); !whole {
			bases = append(bases, base)
		}
	}, roots...)

	ring, charts, refined := a.ring.Clone(), a.charts, 0
	for _, symbol := range expr.Symbols(bases...) {
		v := ring.Var(symbol)
		if ring.Domain(v) != model.NonNegative || t.at != nil && ring.IsState(v) || refined == maxRefined {
			continue
		}
		refined++
		var finer []*chart
		for _, ch := range charts {
			finer = append(finer, ch.split(v)...)
		}
		charts = finer
	}
	return charts
}

// split returns the parts of ch where v is positive and where it is zero.
func (ch *chart) split(v poly.Var) []*chart {
	if _, solved := ch.values[v]; solved {
		return []*chart{ch}
	}
	present, absent := *ch, *ch
	present.positive = append(slices.Clone(ch.positive), v)
	present.where = logic.And(ch.where, logic.Atom(poly.Variable(v), logic.Positive))
	// What already mentions v learns of its value from where.
	absent.values = maps.Clone(ch.values)
	absent.values[v] = poly.Frac{}
	absent.where = logic.And(ch.where, logic.Atom(poly.Variable(v), logic.Zero))
	return []*chart{&present, &absent}
}
