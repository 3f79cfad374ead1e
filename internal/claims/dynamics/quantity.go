package dynamics

// This file ties each printed number of a scenario to the equations that give its
// true value, so that the value can be followed as parameters change.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/symbolic/equilibria"
)

// A locus is an equilibrium or a bifurcation point, as a solution of equations in
// the states that are present, and in the varied parameter if there is one.
type locus struct {
	state []float64
	laws  []equilibria.Law
	point *continuation.Point // nil for an equilibrium
	param int                 // the one that is varied, or -1
}

// A quantity is a printed number, and the term that should equal it at a locus.
type quantity struct {
	printed model.Printed
	term    *expr.Expr
	code    *program.Program // of the term
	locus   *locus
	claims  []*model.Claim // that print it
}

// A census collects the quantities of one scenario.
type census struct {
	*Judge
	scenario   *model.Scenario
	quantities []*quantity
}

// quantities returns the distinct printed numbers that a scenario's claims assert.
func (j *Judge) quantities(s *model.Scenario) []*quantity {
	c := &census{Judge: j, scenario: s}
	var ranges []part
	for _, claim := range j.model.Claims {
		if claim.In != s {
			continue
		}
		for _, f := range conjuncts(claim.Formula) {
			if j.obstacle(s, nil) != nil {
				return nil
			}
			switch f.Kind {
			case model.Approx:
				c.addCoordinate(claim, f)
			case model.Converges:
				c.addDestination(claim, f)
			case model.BranchPoint, model.Fold, model.Hopf:
				c.addPoint(claim, f)
			case model.StableRange:
				ranges = append(ranges, part{claim, f})
			}
		}
	}
	for _, r := range ranges {
		c.addEnds(r.claim, r.formula)
	}
	return c.quantities
}

// conjuncts returns the formulas that f asserts outright.
func conjuncts(f *model.Formula) (all []*model.Formula) {
	if f.Kind != model.And {
		return []*model.Formula{f}
	}
	for _, arg := range f.Args {
		all = append(all, conjuncts(arg)...)
	}
	return all
}

// repeats credits a claim with a number that has been printed before, perhaps to
// other digits, and reports whether there was one.
func (c *census) repeats(claim *model.Claim, term *expr.Expr, printed model.Printed, at *locus) bool {
	for _, q := range c.quantities {
		same := q.printed.Value.Cmp(printed.Value) == 0 && (at == nil || at.point != nil)
		if at != nil && at.point == q.locus.point && slices.Equal(at.state, q.locus.state) {
			same = same || agrees(q.printed, float(printed.Value)) || agrees(printed, float(q.printed.Value))
		}
		if same && q.term == term {
			if printed.Unit.Cmp(q.printed.Unit) < 0 {
				q.printed = printed
			}
			q.claims = append(q.claims, claim)
			return true
		}
	}
	return false
}

func (c *census) add(claim *model.Claim, term *expr.Expr, printed model.Printed, at *locus) {
	if c.repeats(claim, term, printed, at) {
		return
	}
	if code, err := program.Compile(program.InputsOf(c.model), []*expr.Expr{term}); err == nil {
		c.quantities = append(c.quantities, &quantity{printed, term, code, at, []*model.Claim{claim}})
	}
}

func (c *census) addCoordinate(claim *model.Claim, f *model.Formula) {
	if claim.At == nil {
		if !slices.ContainsFunc(c.model.StateSymbols(), f.Left.Has) {
			c.add(claim, f.Left, f.Printed[0], &locus{state: make([]float64, len(c.model.States)), param: -1})
		}
		return
	}
	if r, err := c.analyze(settingOf(c.scenario)); err == nil {
		if found, _ := matching(r, claim.At); len(found) == 1 {
			c.add(claim, f.Left, f.Printed[0], &locus{state: found[0].State, laws: r.Laws, param: -1})
		}
	}
}

// addDestination takes a printed limit to mean the nearest equilibrium that has
// the same states absent.
func (c *census) addDestination(claim *model.Claim, f *model.Formula) {
	if f.Equilibrium != nil {
		return
	}
	r, err := c.analyze(settingOf(c.scenario))
	if err != nil {
		return
	}
	point := make([]float64, len(f.Printed))
	for i, p := range f.Printed {
		point[i] = float(p.Value)
	}
	found := slices.DeleteFunc(slices.Clone(r.Equilibria), func(e *equilibria.Equilibrium) bool {
		return !slices.EqualFunc(e.State, point, func(x, y float64) bool { return (x == 0) == (y == 0) })
	})
	e, _ := nearest(found, point, nil)
	if e == nil {
		return
	}
	for i, x := range c.model.StateSymbols() {
		c.add(claim, x, f.Printed[i], &locus{state: e.State, laws: r.Laws, param: -1})
	}
}

func (d *diagram) locus(p *continuation.Point) *locus {
	return &locus{state: p.State, laws: d.Laws, point: p, param: d.Param}
}

func (c *census) addPoint(claim *model.Claim, f *model.Formula) {
	if d, err := c.diagram(c.scenario, f, usualReach); err == nil {
		if d, p := c.intended(d, part{claim, f}); p != nil {
			c.add(claim, f.Variable, f.Printed[0], d.locus(p))
		}
	}
}

// addEnds adds the ends of a range that stand for bifurcations: those that agree
// with the true ends, or lie beyond them. Others may only be where a figure stops.
func (c *census) addEnds(claim *model.Claim, f *model.Formula) {
	d, err := c.diagram(c.scenario, f, usualReach)
	if err != nil {
		return
	}
	from, to := rangeEnds(f)
	s, found := d.stretch(claim.At, from, to)
	addEnd := func(printed model.Printed, truth float64, beyond bool) {
		i := slices.IndexFunc(d.Points, func(p *continuation.Point) bool {
			return math.Abs(p.Parameter-truth) <= pointError*math.Abs(truth) && isNamed(p.Names, claim.At)
		})
		if !c.repeats(claim, f.Variable, printed, nil) && found && i >= 0 && (beyond || agrees(printed, truth)) {
			c.add(claim, f.Variable, printed, d.locus(d.Points[i]))
		}
	}
	addEnd(from, s.From, float(from.Value) < s.From)
	addEnd(to, s.To, float(to.Value) > s.To)
}

// A tracker follows one quantity as a parameter changes.
type tracker struct {
	*quantity
	sys           *program.System
	evaluator     *program.Evaluator
	state, params []float64
	present       []int
	rate          []float64
}

func newTracker(q *quantity, field *program.Field, params []float64) *tracker {
	t := &tracker{
		quantity: q, sys: field.NewSystem(params), evaluator: q.code.NewEvaluator(params),
		state: slices.Clone(q.locus.state), params: slices.Clone(params), rate: make([]float64, len(q.locus.state)),
	}
	if p := q.locus.point; p != nil {
		t.params[q.locus.param] = p.Parameter
	}
	for i, x := range t.state {
		if x != 0 {
			t.present = append(t.present, i)
		}
	}
	return t
}

func (t *tracker) value() float64 {
	var out [1]float64
	t.evaluator.SetParams(t.params)
	t.evaluator.Eval(out[:], 0, t.state)
	return out[0]
}

// move changes a parameter, in smaller steps if need be, and reports whether the
// locus could be followed. If not, the tracker is left somewhere on the way.
func (t *tracker) move(param int, to float64) bool {
	const halvings = 4
	var advance func(to float64, depth int) bool
	advance = func(to float64, depth int) bool {
		return t.jump(param, to) || depth < halvings && advance((t.params[param]+to)/2, depth+1) && advance(to, depth+1)
	}
	return param == t.locus.param || advance(to, 0)
}

// jump solves for the locus at a new value of a parameter. If that fails, or a
// state would leave its domain, nothing changes.
func (t *tracker) jump(param int, to float64) bool {
	state, params := slices.Clone(t.state), slices.Clone(t.params)
	params[param] = to
	var places []*float64
	for _, i := range t.present {
		places = append(places, &state[i])
	}
	if t.locus.point != nil {
		places = append(places, &params[t.locus.param])
	}
	u := make([]float64, len(places))
	for k, place := range places {
		u[k] = *place
	}
	put := func(u []float64) {
		for k, place := range places {
			*place = u[k]
		}
		t.sys.SetParams(params)
	}
	solved := newton(u, func(r, u []float64) {
		put(u)
		t.residual(r, state)
	})
	put(u)
	if !solved || slices.ContainsFunc(t.present, func(i int) bool { return t.sys.NonNegative(i) && state[i] < negligible*t.state[i] }) {
		return false
	}
	if p := t.locus.point; p != nil && p.Kind == continuation.Hopf && hasNeutralPair(eigenvalues(linearize(t.sys, state, t.locus.laws))) {
		return false
	}
	t.state, t.params = state, params
	return true
}

// residual sets r to the rates of the present states, less their pull back to the
// level set of each conservation law, and then the test for the bifurcation.
func (t *tracker) residual(r, state []float64) {
	t.sys.RHS(t.rate, 0, state)
	for _, law := range t.locus.laws {
		c, n := weights(law), len(state)
		drift := mat.Dot(c, mat.NewVecDense(n, state)) - mat.Dot(c, mat.NewVecDense(n, t.locus.state))
		for i := range t.rate {
			t.rate[i] -= c.AtVec(i) * drift
		}
	}
	for k, i := range t.present {
		r[k] = t.rate[i]
	}
	if t.locus.point == nil {
		return
	}
	switch jacobian := linearize(t.sys, state, t.locus.laws); {
	case jacobian == nil:
		r[len(r)-1] = math.NaN()
	case t.locus.point.Kind == continuation.Hopf:
		r[len(r)-1] = pairSums(eigenvalues(jacobian))
	default:
		r[len(r)-1] = mat.Det(jacobian)
	}
}
