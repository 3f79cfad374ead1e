package decide_test

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

var mutantsPerClaim = flag.Int("mutants", 36, "how many mutants to make of each true claim")

// TestMutants edits each claim that is proved. No mutant that fails in floating
// point may be proved, no rephrasing refuted, and no witness may be mistaken.
func TestMutants(t *testing.T) {
	var total tally
	for _, name := range load.Names() {
		m, err := load.Model(name)
		if err != nil {
			t.Fatal(err)
		}
		r := &referee{t, &total, m, decide.New(m), rand.New(rand.NewPCG(1, 4)), map[*model.Scenario][]survey{}}
		for _, claim := range m.Claims {
			if r.decide(*claim).Verdict == decide.Proved {
				r.mutate(*claim)
			}
		}
	}
	t.Logf("%+v", total)
	if total.wrong < 2000 || total.rephrased < 400 {
		t.Error("too few claims were tried")
	}
	if 10*min(total.caught, total.confirmed) < 9*total.wrong || 10*total.stillProved < 9*total.rephrased {
		t.Error("fewer than nine in ten were settled")
	}
}

type tally struct {
	claims, mutants        int
	wrong, caught          int // mutants that fail in floating point, and those of them that are refuted
	refuted, confirmed     int // all witnesses, and those that fail by a clear margin
	rephrased, stillProved int
}

// A referee compares the verdicts on one model with floating point.
type referee struct {
	t *testing.T
	*tally
	model   *model.Model
	judge   *decide.Judge
	random  *rand.Rand
	surveys map[*model.Scenario][]survey
}

func (r *referee) decide(c model.Claim) decide.Decision {
	d, err := r.judge.Context(c.In, c.At).Decide(r.t.Context(), c.Formula, nil, decide.Quick)
	if err != nil {
		r.t.Fatal(err)
	}
	return d
}

func (r *referee) mutate(claim model.Claim) {
	r.claims++
	r.check(claim)
	for _, other := range r.model.Equilibria {
		if swapped := claim; claim.At != nil && other != claim.At {
			swapped.At = other
			r.check(swapped)
		}
	}
	symbol := r.namer(slices.Concat(r.model.ParamSymbols(), r.model.StateSymbols()))
	for _, mutant := range r.edited(claim, slips(symbol), *mutantsPerClaim) {
		r.check(mutant)
	}

	var positive []*expr.Expr
	for i, p := range r.model.Params {
		if p.Domain == model.Positive && (claim.In == nil || claim.In.Values[i] != expr.Zero) {
			positive = append(positive, p.Symbol)
		}
	}
	for _, same := range r.edited(claim, rephrasings(symbol, r.namer(positive)), *mutantsPerClaim/5) {
		r.rephrased++
		switch d := r.decide(same); d.Verdict {
		case decide.Proved:
			r.stillProved++
		case decide.Refuted:
			r.t.Errorf("%s only rephrases a true claim, but is refuted at %v", r.describe(same), d.Witness.Params())
		}
	}
}

// namer returns a function that names one of the symbols at random.
func (r *referee) namer(symbols []*expr.Expr) func() *node {
	return func() *node { return syntax.New(syntax.Name, symbols[r.random.IntN(len(symbols))].Name()) }
}

// edited returns at most n well-formed claims that differ from c by one edit.
func (r *referee) edited(c model.Claim, e edit, n int) []model.Claim {
	var claims []model.Claim
	for _, tree := range someOf(variants(c.Formula.Syntax, e), n, r.random) {
		if f, err := r.model.Reread(tree, nil); err == nil {
			claims = append(claims, model.Claim{Label: c.Label, In: c.In, At: c.At, Formula: f})
		}
	}
	return claims
}

func (r *referee) describe(c model.Claim) string {
	text := fmt.Sprintf("%s %q", r.model.Name, c.Label)
	if c.At != nil {
		text += " at " + c.At.Name
	}
	return text + ": " + syntax.Format(c.Formula.Syntax)
}

func (r *referee) check(c model.Claim) {
	r.mutants++
	d, wrong := r.decide(c), r.isWrong(c)
	if wrong {
		r.wrong++
	}
	switch {
	case d.Verdict == decide.Proved && wrong:
		r.t.Errorf("%s fails in floating point, but is proved by %s", r.describe(c), d.Method)
	case d.Verdict == decide.Refuted:
		r.refuted++
		if wrong {
			r.caught++
		}
		if fault := r.faultOfWitness(c, d); fault != "" {
			r.t.Errorf("%s is refuted at %v %v, but %s", r.describe(c), d.Witness.Params(), d.Witness.States(), fault)
		}
	}
}

// isWrong reports whether c clearly fails at some surveyed point of its context.
func (r *referee) isWrong(c model.Claim) bool {
	for _, s := range r.surveysOf(c.In) {
		probes := []probe{s.anywhere}
		if c.At != nil {
			probes = s.named[c.At]
		}
		if len(probes) == 0 && isComplete(c.In) || slices.ContainsFunc(probes, func(p probe) bool { return p.judge(c.Formula) == fails }) {
			return true
		}
	}
	return false
}

func isComplete(in *model.Scenario) bool { return in != nil && !slices.Contains(in.Values, nil) }

// surveysOf returns the equilibria of a scenario, with what it leaves open drawn at random.
func (r *referee) surveysOf(in *model.Scenario) []survey {
	if surveys, ok := r.surveys[in]; ok {
		return surveys
	}
	for range 60 {
		params := randomParams(r.model, r.random)
		for i := range params {
			if in != nil && in.Values[i] != nil {
				params[i] = in.Values[i]
			}
		}
		if s := r.survey(params); isComplete(in) || s.anywhere.admissible(holds) {
			r.surveys[in] = append(r.surveys[in], s)
		}
		if isComplete(in) {
			break
		}
	}
	return r.surveys[in]
}

func (r *referee) survey(params []*expr.Expr) survey {
	s, err := newSurvey(r.t.Context(), r.model, params, r.random)
	if err != nil {
		r.t.Fatal(err)
	}
	return s
}

// faultOfWitness says what is amiss with a refutation, or returns "".
func (r *referee) faultOfWitness(c model.Claim, d decide.Decision) string {
	if d.Absent {
		if len(r.surveysOf(c.In)[0].named[c.At]) > 0 {
			return "the equilibrium exists"
		}
		r.confirmed++
		return ""
	}
	values := d.Witness.Floats()
	for _, p := range r.model.Params {
		if x := values[p.Symbol]; c.In == nil && (x < 0 && p.Domain != model.Real || x == 0 && p.Domain == model.Positive) {
			return p.Name + " is not admissible"
		}
	}
	r.addCounts(values, c.Formula, d.Witness.Params())
	p := newProbe(r.model, values)
	for i, s := range r.model.States {
		x := values[s.Symbol]
		if math.IsNaN(x) || x < 0 && s.Domain != model.Real {
			return s.Name + " is not admissible"
		}
		if c.At != nil && (p.value(p.model.Rest()[i]).isClearOfZero() || c.At.Signs[i] != model.Any && (x > 0) != (c.At.Signs[i] == model.Present)) {
			return "that is not the equilibrium"
		}
	}
	switch opinion := p.judge(c.Formula); {
	case !isComplete(c.In) && !p.admissible(-seemsToHold):
		return "an assumption fails there"
	case opinion > unsure:
		return "it holds there"
	case opinion == fails:
		r.confirmed++
	}
	return ""
}

// addCounts counts the equilibria at a witness, if f asks for that and the
// parameters are known exactly.
func (r *referee) addCounts(values map[*expr.Expr]float64, f *model.Formula, texts []string) {
	needed := false
	f.Walk(func(g *model.Formula) { needed = needed || g.Kind == model.Exists })
	var params []*expr.Expr
	for _, text := range texts {
		if value, ok := new(big.Rat).SetString(text); ok && value.RatString() == text {
			params = append(params, expr.Const(value))
		}
	}
	if needed && len(params) == len(texts) {
		for symbol, x := range r.survey(params).values {
			values[symbol] = x
		}
	}
}
