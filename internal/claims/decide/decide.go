// Package decide proves or refutes one formula in one context.
//
// The context is covered by charts, in which the equilibrium equations are
// solved for whatever they are linear in, usually rates. On each chart the
// formula becomes a statement about polynomials, and package prove shows that
// its negation is impossible or finds a point where it is not. Such a point
// counts only after package exact has confirmed, on the formula as written,
// that it lies in the context and that the formula fails there.
package decide

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/prove"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
)

// A Verdict says what is known of a formula.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota // it could not be tested
	Supported                // a search found no counterexample
	Refuted                  // it fails at a confirmed witness
	Proved                   // it holds throughout a context that is not empty
)

func (v Verdict) String() string {
	return [...]string{"undecided", "supported", "refuted", "proved"}[v]
}

// A Decision is a verdict with its grounds.
type Decision struct {
	Verdict Verdict
	// Method names the tactic that settled it, or says what was tried or why nothing was.
	Method  string
	Witness *Witness
	// Proofs are the prover's steps, one tree for each piece of the context. A piece
	// that was settled by cancelling, by evaluation or by intervals has none.
	Proofs []*prove.Step
	// Absent says that the scenario has no such equilibrium. The witness then has no states.
	Absent bool
	// OffSeams says that a formula which is only Supported is proved at all
	// points but those where something that it differentiates may jump.
	OffSeams bool
}

// Shown reports whether the formula is proved wherever it has a meaning.
func (d Decision) Shown() bool { return d.Verdict == Proved || d.OffSeams }

// Budgets for Decide, in the units of package work.
const (
	Quick    = 3_000_000   // for trying out a guess
	Thorough = 150_000_000 // for a claim
)

// A Judge decides formulas about one model. Goroutines may share it, and its
// decisions do not depend on their order.
type Judge struct {
	model    *model.Model
	lets     map[string]syntax.Definition
	mu       sync.Mutex
	contexts map[contextKey]*Context
}

type contextKey struct {
	in *model.Scenario
	at *model.Equilibrium
}

// New returns a judge for m.
func New(m *model.Model) *Judge {
	return &Judge{model: m, lets: m.Definitions(), contexts: map[contextKey]*Context{}}
}

// Context returns the points with the parameters of a scenario at which the
// state is an equilibrium. Either may be nil, for no restriction.
func (j *Judge) Context(in *model.Scenario, at *model.Equilibrium) *Context {
	j.mu.Lock()
	defer j.mu.Unlock()
	key := contextKey{in, at}
	if j.contexts[key] == nil {
		j.contexts[key] = &Context{judge: j, model: j.model, in: in, at: at}
	}
	return j.contexts[key]
}

// A trial is the work on one formula.
type trial struct {
	*Context
	ctx      context.Context
	w        *work.Meter
	budget   int64
	formula  *model.Formula // lowered
	divisors []*expr.Expr   // the points where one vanishes are outside the claim

	inhabited bool // a point of the context is known at which no divisor vanishes
	confirmed int  // points at which the formula was seen to hold
	agreed    int  // points at which its sides agree to the limit of precision
	searched  int  // points that were examined in floating point
}

// tactics are tried in order until one settles the formula.
var tactics = []func(*trial) (Decision, bool){
	(*trial).atEachEquilibrium,
	(*trial).atSamples,
	(*trial).inStarredVariables,
	(*trial).onCharts,
}

// Decide judges f. If f is a part of a claim, whole is that claim's formula,
// whose denominators bound the context; else it is nil. The only error is
// that of ctx.
func (c *Context) Decide(ctx context.Context, f, whole *model.Formula, budget int64) (Decision, error) {
	if reason := c.obstacle(f); reason != "" {
		return Decision{Method: reason}, nil
	}
	decision, err := c.decide(ctx, c.judge.fence(f), whole, budget)
	if err != nil || decision.Verdict >= Refuted {
		return decision, err
	}
	if off := c.judge.offSeams(f); off != nil {
		second, err := c.decide(ctx, off, whole, budget)
		switch {
		case err != nil || second.Verdict == Refuted:
			return second, err
		case second.Verdict == Proved:
			return Decision{Verdict: Supported, OffSeams: true, Method: "it is proved except on the seams of piecewise, floor or the like, where there may be no derivative"}, nil
		case second.Verdict > decision.Verdict:
			return second, nil
		case decision.Verdict == Undecided && !c.leavesSeams(ctx, off):
			decision.Method = "no point was found off the seams of piecewise, floor or the like, where there may be no derivative"
		}
	}
	return decision, nil
}

func (c *Context) decide(ctx context.Context, f, whole *model.Formula, budget int64) (Decision, error) {
	t := &trial{Context: c, ctx: ctx, budget: budget}
	decision, settled := Decision{}, false
	err := work.Run(ctx, 2*budget+Thorough, func(w *work.Meter) {
		t.w, t.formula = w, checker.Lower(c.model, f)
		t.divisors = slices.Concat(c.model.Denominators, divisors(t.formula))
		if whole != nil {
			t.divisors = append(t.divisors, divisors(whole)...)
		}
		if usesReproduction(t.formula) {
			generation, err := c.generation(ctx)
			if err != nil {
				decision, settled = Decision{Method: err.Error()}, true
				return
			}
			t.divisors = append(t.divisors, generation.Divisors...)
		}
		for i := 0; i < len(tactics) && !settled; i++ {
			decision, settled = tactics[i](t)
		}
	})
	switch {
	case ctx.Err() != nil:
		return Decision{}, ctx.Err()
	case settled:
		return decision, nil
	case t.confirmed > 0:
		return Decision{Verdict: Supported, Method: t.effort()}, nil
	case t.agreed > 0:
		return Decision{Verdict: Supported, Method: "no proof was found; the sides agree, where they were tested, to the limit of precision"}, nil
	case errors.Is(err, work.ErrExhausted):
		return Decision{Method: "the formulas are too large to prove or to test"}, nil
	}
	return Decision{Method: "no proof was found, and no point of the context at which the claim could be tested"}, nil
}

func (t *trial) effort() string {
	text := fmt.Sprintf("no proof was found; it holds at the %d points that were tested exactly", t.confirmed)
	if t.confirmed == 1 {
		text = "no proof was found; it holds at the one point that was tested exactly"
	}
	if t.searched > 0 {
		text += fmt.Sprintf(", and a search among %d more found no counterexample", t.searched)
	}
	return text
}

// obstacle says why f is not for this package, or returns "".
func (c *Context) obstacle(f *model.Formula) string {
	if c.model.Time != nil {
		return "the equations depend on t, so the model has no equilibria or fixed Jacobian to check"
	}
	if f.Any(checker.IsNumerical) || f.Any(checker.IsGlobal) {
		return "it speaks of trajectories or bifurcations, which algebra alone does not settle"
	}
	if err := checker.Obstacle(c.model, f); err != nil {
		return err.Error()
	}
	return ""
}

// test returns the truth of the formula at a point of the context, which is
// Unknown if the point may be outside the claim.
func (t *trial) test(p *Witness) exact.Truth {
	if p.avoids(t.divisors) != exact.Yes {
		return exact.Unknown
	}
	t.inhabited = true
	truth := p.truth(t.formula)
	if truth == exact.Yes {
		t.confirmed++
	} else if truth == exact.Unknown && p.seemsTrue(t.formula) {
		t.agreed++
	}
	return truth
}

func refutedAt(p *Witness, method string) (Decision, bool) {
	return Decision{Verdict: Refuted, Method: method, Witness: p.metered(context.Background(), nil)}, true
}

// atEachEquilibrium settles a formula about a scenario's isolated equilibria
// by evaluating it at each of them.
func (t *trial) atEachEquilibrium() (Decision, bool) {
	if t.at == nil || !t.fixesParams() {
		return Decision{}, false
	}
	parameters := t.parameterPoint(t.ctx, t.w)
	points, isolated, complete := parameters.matches(t.at)
	if len(points) == 0 && complete {
		decision, _ := refutedAt(parameters, "the scenario has no equilibrium "+t.at.Name)
		decision.Absent = true
		return decision, true
	}
	const method = "exact evaluation at the equilibrium"
	holds := isolated && complete
	for _, p := range points {
		truth := t.test(p)
		if truth == exact.No {
			return refutedAt(p, method)
		}
		holds = holds && (truth == exact.Yes || p.avoids(t.divisors) == exact.No)
	}
	return Decision{Verdict: Proved, Method: method}, holds && t.inhabited
}

// atSamples evaluates the formula at a few points of the context, which
// refutes most false formulas, and proves one that depends on nothing free.
func (t *trial) atSamples() (Decision, bool) {
	fixed := t.isFixed()
	for i, sample := range t.samples(t.ctx) {
		if t.inhabited && i >= 2 && len(counts(t.model, t.formula)) > 0 {
			break // each test solves the whole model
		}
		truth := exact.Unknown
		t.w.Try(t.budget/8+checkBudget, func(w *work.Meter) { truth = t.test(sample.metered(t.ctx, w)) })
		switch {
		case truth == exact.No:
			return refutedAt(t.polish(sample), "exact evaluation at small numbers")
		case truth == exact.Yes && fixed:
			return Decision{Verdict: Proved, Method: "exact evaluation"}, true
		}
	}
	return Decision{}, false
}

// isFixed reports whether the formula has one truth value throughout the context.
func (t *trial) isFixed() bool {
	fixed := !usesReproduction(t.formula) && (t.fixesParams() || len(counts(t.model, t.formula)) == 0)
	return fixed && !usesSpectrum(t.formula) && !slices.ContainsFunc(expr.Symbols(terms(t.formula)...), func(s *expr.Expr) bool {
		i := slices.Index(t.model.ParamSymbols(), s)
		return i < 0 || t.in == nil || t.in.Values[i] == nil
	})
}
