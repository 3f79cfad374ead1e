package dynamics

// This file tests "converges to": it finds the limit set of each start, and compares.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/exact"
)

// A run is repeated twice, a hundred times as accurately and from starts moved a
// little to either side. A limit that all three share is owed neither to the error
// of the solver nor to a start on the border between two basins.
const (
	runTolerance     = 1e-8
	confirmTolerance = 1e-10
	startNudge       = 1e-9
)

type runKey struct {
	scenario *model.Scenario
	start    int
}

// Converges tests that every start of the scenario has the printed limit.
func (j *Judge) Converges(claim *model.Claim, f *model.Formula) Outcome {
	s := claim.In
	if len(s.Starts) == 0 {
		return unknown("scenario %s has no start", s.Name)
	}
	result := Outcome{Truth: exact.Yes}
	var limits []string
	for i := range s.Starts {
		end, err := j.limitSetOf(s, i)
		if err != nil {
			return unknown("%v", err)
		}
		o := j.compare(end, f)
		o.Params, o.State = j.exactly(s.Values), j.exactly(end.setting.Starts[0])
		o.To, o.Method = float(rounded(1.05*end.time, 2)), end.method()
		if o.Truth != exact.Yes {
			o.Account = fmt.Sprintf("the run from %s %s", stateText(nil, end.start), o.Account)
		}
		switch {
		case o.Truth == exact.No && !o.Tentative:
			return o
		case o.Truth != exact.Yes && result.Truth == exact.Yes:
			result = o
		case o.Truth == exact.Yes && result.Truth == exact.Yes:
			if !slices.Contains(limits, o.Account) {
				limits = append(limits, o.Account)
			}
			if o.Tentative && !result.Tentative || o.Tentative == result.Tentative && o.To >= result.To {
				result = o
			}
		}
	}
	if result.Truth == exact.Yes {
		subject := "the run "
		if len(s.Starts) > 1 {
			subject = fmt.Sprintf("each of the %d runs ", len(s.Starts))
		}
		result.Account = subject + strings.Join(limits, ", or ")
	}
	return result
}

// limitSetOf follows one start of a scenario, and confirms the result.
func (j *Judge) limitSetOf(s *model.Scenario, start int) (*limitSet, error) {
	return j.runs.get(runKey{s, start}, func() (*limitSet, error) {
		setting := settingOf(s)
		c, err := j.newCourse(setting, j.constants(setting, s.Starts[start]))
		if err != nil {
			return nil, err
		}
		if e := j.restingAt(c); e != nil {
			return &limitSet{course: c, kind: rests, limit: e.State, equilibrium: e, firm: true}, nil
		}
		end := c.follow(j.ctx, runTolerance, 0)
		for _, nudge := range []float64{startNudge, -startNudge} {
			if !end.firm {
				break
			}
			if again := c.follow(j.ctx, confirmTolerance, nudge); !end.resembles(again) {
				end.firm = false
				if end.kind != lingers {
					end.kind, end.reason = lost, end.account()+", but a run from almost the same start "+again.account()
				}
			}
		}
		return end, j.ctx.Err()
	})
}

func (j *Judge) newCourse(setting *model.Setting, start []*expr.Expr) (*course, error) {
	// Without conservation laws the start does not matter, and one analysis serves all.
	found, err := j.analyze(setting)
	own := *setting
	own.Starts = [][]*expr.Expr{start}
	if err == nil && len(found.Laws) > 0 {
		found, err = j.analyze(&own)
	}
	if err != nil {
		return nil, err
	}
	field, err := j.field()
	if err != nil {
		return nil, err
	}
	c := &course{model: j.model, setting: &own, known: found, field: field}
	evaluate := expr.Evaluator(nil)
	for _, x := range start {
		c.start = append(c.start, evaluate(x))
	}
	return c, nil
}

// restingAt returns the equilibrium that the start is exactly, or nil.
func (j *Judge) restingAt(c *course) *equilibria.Equilibrium {
	for _, e := range c.known.Equilibria {
		if distance(e.State, c.start, nil) > 1e-12 {
			continue
		}
		same, point := exact.Yes, e.Point(nil)
		for i, x := range j.model.StateSymbols() {
			same = same.And(point.Value(expr.Sub(x, c.setting.Starts[0][i])).IsZero())
		}
		if same == exact.Yes {
			return e
		}
	}
	return nil
}

// compare says whether a limit set is the one that f claims.
func (j *Judge) compare(end *limitSet, f *model.Formula) Outcome {
	o := Outcome{Tentative: !end.firm, Account: end.account()}
	if end.limit != nil && end.kind != lost {
		names := end.names()
		o.Truth = end.reaches(f)
		if o.Truth == exact.No {
			o.Correct = stateNode(end.limit, 10)
			if end.equilibrium == nil {
				o.Correct = stateNode(end.limit, stateDigits)
			}
			if f.Equilibrium != nil && len(names) > 0 {
				o.Correct = syntax.New(syntax.Name, names[0])
			}
		}
	} else if end.kind == cycles || end.kind == escapes || end.kind == drains && survives(f, end.drained) {
		o.Truth = exact.No
	}
	if o.Truth == exact.Yes && !o.Tentative {
		return o
	}

	// The equilibria may rule the claim out, whatever the run has shown.
	targets, all := matching(end.known, f.Equilibrium)
	if f.Equilibrium == nil {
		targets = slices.DeleteFunc(targets, func(e *equilibria.Equilibrium) bool { return !slices.EqualFunc(f.Printed, e.State, agrees) })
	}
	repelling := all && len(targets) > 0
	for _, e := range targets {
		repelling = repelling && e.Stability.Certain && e.Stability.Counts.Right > 0 && end.growthAt(e.State) > 0
	}
	switch {
	case len(targets) == 0 && all && f.Equilibrium != nil:
		o.Account += "; the scenario has no equilibrium " + f.Equilibrium.Name
		if o.Truth == exact.Yes || o.Tentative {
			o.Correct = nil
		}
		o.Truth, o.Tentative = exact.No, false
	case len(targets) == 0 && all && end.kind == wanders && end.firm:
		o.Truth, o.Account = exact.No, o.Account+"; no equilibrium lies at the printed point"
	case repelling && (o.Truth == exact.No || end.firm && (end.kind == wanders || end.kind == sinks)):
		e := targets[0]
		o.Truth, o.Tentative = exact.No, end.kind == lingers
		o.Account += fmt.Sprintf("; %s is unstable, with %s", stateText(e.Names, e.State), eigenvalueText(e.Stability.Eigenvalues[0]))
	}
	return o
}

// survives reports whether state i is present at the destination of f. If it is
// absent, then a run that drives it through 0 may be just what the author means.
func survives(f *model.Formula, i int) bool {
	if f.Equilibrium != nil {
		return f.Equilibrium.Signs[i] == model.Present
	}
	return f.Printed[i].Value.Sign() > 0
}

// reaches reports whether the limit of a run is the destination of f.
func (end *limitSet) reaches(f *model.Formula) exact.Truth {
	switch {
	case f.Equilibrium != nil && end.equilibrium != nil:
		return exact.TruthOf(isNamed(end.equilibrium.Names, f.Equilibrium))
	case f.Equilibrium != nil:
		return end.isA(f.Equilibrium)
	case end.equilibrium != nil:
		return end.isExactly(f.Printed)
	}
	truth := exact.Yes
	for i, p := range f.Printed {
		margin := float(p.Unit) - math.Abs(end.limit[i]-float(p.Value))
		if math.Abs(margin) < limitError*math.Abs(end.limit[i]) {
			truth = truth.And(exact.Unknown)
		} else {
			truth = truth.And(exact.TruthOf(margin > 0))
		}
	}
	return truth
}

// isExactly compares the equilibrium at the end of a run with printed numbers.
func (end *limitSet) isExactly(printed []model.Printed) exact.Truth {
	truth, point := exact.Yes, end.equilibrium.Point(nil)
	for i, x := range end.model.StateSymbols() {
		miss := expr.Call("abs", expr.Sub(x, expr.Const(printed[i].Value)))
		if sign, certain := point.Value(expr.Sub(miss, expr.Const(printed[i].Unit))).Sign(); certain {
			truth = truth.And(exact.TruthOf(sign < 0))
		} else {
			truth = truth.And(exact.Unknown)
		}
	}
	return truth
}

// names returns those of the limit.
func (end *limitSet) names() (names []string) {
	if end.equilibrium != nil {
		return end.equilibrium.Names
	}
	for _, e := range end.model.Equilibria {
		if end.isA(e) == exact.Yes {
			names = append(names, e.Name)
		}
	}
	return names
}

// isA reports whether e names a limit that is known only in floating point, such
// as a member of a family.
func (end *limitSet) isA(e *model.Equilibrium) exact.Truth {
	evaluate := expr.Evaluator(end.valuesAt(end.limit))
	undefined := func(d *expr.Expr) bool { return evaluate(d) == 0 }
	if !hasSigns(e, end.limit) || slices.ContainsFunc(end.model.Denominators, undefined) {
		return exact.No
	}
	if e.Where == nil {
		return exact.Yes
	}
	return exact.Evaluate(e.Where, func(f *model.Formula) exact.Truth {
		if f.Kind != model.Compare {
			return exact.Unknown
		}
		left, right := evaluate(f.Left), evaluate(f.Right)
		if math.Abs(left-right) > limitError*(math.Abs(left)+math.Abs(right)) {
			return exact.TruthOf(f.Relation.Allows(cmp.Compare(left, right)))
		}
		return exact.Unknown
	})
}

func hasSigns(e *model.Equilibrium, state []float64) bool {
	return slices.EqualFunc(e.Signs, state, func(sign model.Sign, x float64) bool {
		return sign == model.Any || sign == model.Absent && x == 0 || sign == model.Present && x > 0
	})
}
