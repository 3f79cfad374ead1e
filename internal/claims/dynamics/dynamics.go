// Package dynamics tests the claims that algebra at single points cannot settle:
// where trajectories go, where equilibria bifurcate, and over which range of a
// parameter they are stable.
//
// A run is integrated over ever longer spans until its limit set is evident: an
// equilibrium, or a cycle that shows on a Poincaré section. Bifurcations come
// from continuation, and are followed as zeros of test functions (Kuznetsov,
// Elements of Applied Bifurcation Theory, chapter 10).
//
// Runs and continuation work in floating point, so each answer is checked by a
// second computation of another kind or accuracy before it is called firm.
package dynamics

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/exact"
)

// A Test tries one kind of formula, a part of the claim.
type Test func(j *Judge, claim *model.Claim, f *model.Formula) Outcome

// An Outcome is the result of testing one formula.
type Outcome struct {
	Formula *model.Formula
	Truth   exact.Truth
	// Tentative says that Truth is likely but unconfirmed, and must refute nothing.
	Tentative bool
	Account   string // what happens, or why that is not known
	Method    string // what was computed

	// Correct is the true number, point, name or range, if the formula is false.
	Correct *syntax.Node
	// Params and State say where to look: at the start of a run, or at the value of
	// the varied parameter that was examined, and an equilibrium there if any.
	Params, State []exact.Value
	// From and To are the span, of time or of the parameter, that shows the result.
	From, To float64
}

func unknown(format string, args ...any) Outcome {
	return Outcome{Account: fmt.Sprintf(format, args...)}
}

// A Judge tests formulas about one model, and keeps the runs and diagrams that
// claims have in common. Goroutines may share it, and its outcomes do not depend
// on their order. Once its context has ended, they mean nothing.
type Judge struct {
	ctx   context.Context
	model *model.Model
	field func() (*program.Field, error)

	analyses memo[string, *equilibria.Result]
	runs     memo[runKey, *limitSet]
	diagrams memo[diagramKey, *diagram]
}

// New returns a judge for m.
func New(ctx context.Context, m *model.Model) *Judge {
	return &Judge{ctx: ctx, model: m, field: sync.OnceValues(func() (*program.Field, error) { return program.CompileField(m) })}
}

// Run applies a test to f, if the claim's scenario gives a system to compute with.
func (j *Judge) Run(test Test, claim *model.Claim, f *model.Formula) Outcome {
	if err := j.obstacle(claim.In, f.Variable); err != nil {
		return Outcome{Formula: f, Account: err.Error()}
	}
	o := test(j, claim, f)
	o.Formula = f
	return o
}

// obstacle says why a scenario gives no system to compute with. The varied
// parameter, which may be nil, needs no value.
func (j *Judge) obstacle(s *model.Scenario, varied *expr.Expr) error {
	if j.model.Time != nil {
		return errors.New("the equations depend on t, so the model has no equilibria")
	}
	for i, p := range j.model.Params {
		if s.Values[i] == nil && p.Symbol != varied {
			return fmt.Errorf("scenario %s gives no value to %s", s.Name, p.Name)
		}
	}
	_, err := j.field()
	return err
}

func settingOf(s *model.Scenario) *model.Setting {
	return &model.Setting{Name: "scenario " + s.Name, Scenario: s, Values: s.Values, Starts: s.Starts, Time: s.Time}
}

// settingWith is settingOf with one parameter changed.
func settingWith(s *model.Scenario, param int, value *big.Rat) *model.Setting {
	setting := settingOf(s)
	setting.Values = slices.Clone(s.Values)
	setting.Values[param] = expr.Const(value)
	return setting
}

// analyze returns the equilibria of a setting, on the level set of its first start.
func (j *Judge) analyze(s *model.Setting) (*equilibria.Result, error) {
	key := fmt.Sprint(s.Values, s.Starts[:min(len(s.Starts), 1)])
	return j.analyses.get(key, func() (*equilibria.Result, error) {
		return equilibria.Analyze(j.ctx, j.model, s, equilibria.Options{})
	})
}

// isNamed reports whether the names have that of e. Anything matches a nil e.
func isNamed(names []string, e *model.Equilibrium) bool {
	return e == nil || slices.Contains(names, e.Name)
}

// matching returns the isolated equilibria that e names, and whether it is
// certain that it names no others.
func matching(r *equilibria.Result, e *model.Equilibrium) (found []*equilibria.Equilibrium, all bool) {
	for _, candidate := range r.Equilibria {
		if isNamed(candidate.Names, e) {
			found = append(found, candidate)
		}
	}
	onFamily := func(f *equilibria.Family) bool {
		return e == nil || slices.ContainsFunc(append([]*equilibria.Equilibrium{f.Sample}, f.Edges...),
			func(member *equilibria.Equilibrium) bool { return model.Overlap(member.Face, e.Signs) })
	}
	inGap := func(g equilibria.Gap) bool { return e == nil || g.Face == nil || model.Overlap(g.Face, e.Signs) }
	return found, !slices.ContainsFunc(r.Families, onFamily) && !slices.ContainsFunc(r.Gaps, inGap)
}

// A memo computes each value once, however many goroutines ask.
type memo[K comparable, V any] struct{ entries sync.Map }

func (m *memo[K, V]) get(key K, compute func() (V, error)) (V, error) {
	entry, _ := m.entries.LoadOrStore(key, sync.OnceValues(compute))
	return entry.(func() (V, error))()
}
