package regime

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/solve"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/piecewise"
	"example.com/ecogen/internal/symbolic/stability"
)

// A planner does the algebra of a plan. It takes every varied parameter to be
// positive, unless it is declared real.
type planner struct {
	region
	ring      *algebra.Ring
	tape      *tape
	fixed     map[*expr.Expr]*expr.Expr // the parameters that are not varied
	positive  []poly.Var                // among those that are
	laws      [][]*big.Rat
	equations []*expr.Expr // the rates, then each law less its level
	guards    []demand
	jacobian  [][]*expr.Expr
}

// newPlanner takes the conservation laws from the analysis of a typical point,
// and gives up if their weights change with the parameters.
func newPlanner(w *work.Meter, r region, typical *equilibria.Result) *planner {
	m := r.model
	p := &planner{region: r, ring: algebra.NewRing(m.Model), fixed: map[*expr.Expr]*expr.Expr{}, laws: typical.Confinement()}
	for i, param := range m.Params {
		p.fixed[param.Symbol] = r.setting.Values[i]
	}
	var inputs []*expr.Expr
	for _, i := range r.varied {
		delete(p.fixed, m.Params[i].Symbol)
		inputs = append(inputs, m.Params[i].Symbol)
		if m.Params[i].Domain != model.Real {
			p.positive = append(p.positive, p.ring.Param(i))
		}
	}
	p.tape = newTape(append(inputs, m.StateSymbols()...))
	p.equations, p.jacobian = slices.Clone(m.Rates()), stability.New(m, p.laws).Jacobian()
	whole := p.newFace(slices.Repeat([]model.Sign{model.Any}, len(m.States)))
	p.guards = guardsOf(m.Model)
	for _, law := range p.laws {
		if change, _ := whole.converter(w).Frac(whole.restrict(combine(law, m.Rates()))); !change.IsZero() {
			work.GiveUp()
		}
		p.equations = append(p.equations, expr.Sub(combine(law, m.StateSymbols()), combine(law, r.setting.Starts[0])))
	}
	return p
}

func combine(weights []*big.Rat, values []*expr.Expr) *expr.Expr {
	terms := make([]*expr.Expr, len(weights))
	for i, weight := range weights {
		terms[i] = expr.Mul(expr.Const(weight), values[i])
	}
	return expr.Add(terms...)
}

// guardsOf returns the conditions for the field to be defined, and the delicate
// ones for it to be smooth. Those of powers depend on the face.
func guardsOf(m *model.Model) (guards []demand) {
	for _, d := range m.Denominators {
		guards = append(guards, demand{value: d, relation: model.NotEqual})
	}
	piecewise.Walk(func(e *expr.Expr, mask piecewise.Mask) {
		for _, d := range piecewise.Domain(e) {
			guards = append(guards, demand{value: mask(d.Value), relation: d.Relation})
		}
	}, m.RightSides()...)
	for _, e := range piecewise.Rough(m) {
		guards = append(guards, demand{e, model.NotEqual, true})
	}
	return guards
}

func (p *planner) plan(w *work.Meter) *plan {
	result := &plan{region: p.region, tape: p.tape}
	signs := slices.Repeat([]model.Sign{model.Any}, len(p.model.States))
	whole := p.newFace(signs)
	// Where the parameters alone make a divisor vanish, the answer is an error.
	for _, d := range p.model.Denominators {
		divisor, _ := whole.converter(w).Frac(whole.restrict(d))
		for _, factor := range p.inParameters(w, divisor.Num()) {
			result.exceptions = append(result.exceptions, whole.exception(nil, p.horner(factor)))
		}
	}
	count := 0
	p.faces(w, signs, 0, func(f *face) {
		if count++; count > maxFaces {
			work.GiveUp()
		}
		f.addTo(w, result)
	})
	if len(p.setting.Starts) > 0 {
		result.lawless = whole.exception(nil, whole.independence())
	}
	return result
}

// inParameters returns the factors of q that have no state.
func (p *planner) inParameters(w *work.Meter, q poly.Poly) (factors []poly.Poly) {
	_, all := q.Factor(w)
	for _, f := range all {
		if !slices.ContainsFunc(p.ring.Support(f.Poly), p.ring.IsState) {
			factors = append(factors, f.Poly)
		}
	}
	return factors
}

// faces visits those that may hold an equilibrium, deciding the states from next on.
func (p *planner) faces(w *work.Meter, signs []model.Sign, next int, visit func(*face)) {
	f := p.newFace(signs)
	switch {
	case f.empty(w):
	case next == len(signs):
		visit(f)
	case p.model.States[next].Domain == model.Real:
		p.faces(w, signs, next+1, visit)
	default:
		for _, signs[next] = range []model.Sign{model.Absent, model.Present} {
			p.faces(w, signs, next+1, visit)
		}
		signs[next] = model.Any
	}
}

// horner writes q in nested form, scaled so that its coefficients fit a float.
func (p *planner) horner(q poly.Poly) *expr.Expr { return p.nested(normalised(q)) }

func (p *planner) nested(q poly.Poly) *expr.Expr {
	if c, ok := q.Constant(); ok {
		return expr.Const(c)
	}
	v, sum := slices.Max(q.Vars()), expr.Zero
	for _, c := range slices.Backward(q.Coefficients(v)) {
		sum = expr.Add(expr.Mul(sum, p.ring.Expr(v)), p.nested(c))
	}
	return sum
}

// normalised divides q by the size of its largest coefficient.
func normalised(q poly.Poly) poly.Poly {
	largest := big.NewRat(1, 1)
	for _, term := range q.Terms() {
		if size := term.Coef.Abs(term.Coef); size.Cmp(largest) > 0 {
			largest = size
		}
	}
	return q.Scale(largest.Inv(largest))
}

// A face is the set of states with one pattern of signs.
type face struct {
	*planner
	signs    []model.Sign
	unknowns []int // the states that are not absent
	guards   []demand
	// restrict puts in the fixed parameters and the zeros.
	restrict func(*expr.Expr) *expr.Expr
}

func (p *planner) newFace(signs []model.Sign) *face {
	f := &face{planner: p, signs: slices.Clone(signs), guards: slices.Clone(p.guards)}
	zeros := map[*expr.Expr]*expr.Expr{}
	for i, sign := range signs {
		if sign == model.Absent {
			zeros[p.model.States[i].Symbol] = expr.Zero
		} else {
			f.unknowns = append(f.unknowns, i)
		}
	}
	inline, fix, zero := expr.Inliner(), expr.Substitution(p.fixed), expr.Substitution(zeros)
	f.restrict = func(e *expr.Expr) *expr.Expr { return zero(fix(inline(e))) }
	piecewise.Walk(f.guardPower, p.model.Rates()...)
	return f
}

// guardPower adds the condition for e to be smooth, if it is a power.
func (f *face) guardPower(e *expr.Expr, mask piecewise.Mask) {
	if e.Op() != expr.OpPower {
		return
	}
	base, exponent := e.Power()
	switch n, whole := f.restrict(exponent).Int(); {
	case whole && n >= 0:
	case whole:
		f.guards = append(f.guards, demand{value: mask(base), relation: model.NotEqual})
	case f.restrict(base) == expr.Zero:
		f.guards = append(f.guards, demand{mask(expr.Sub(exponent, expr.One)), model.Greater, true})
	default:
		f.guards = append(f.guards, demand{mask(base), model.Greater, true})
	}
}

func (f *face) converter(w *work.Meter) *algebra.Converter {
	c := f.ring.Converter(w, nil)
	c.AssumePositive(f.positives()...)
	return c
}

// positives returns the parameters and states that are positive on f.
func (f *face) positives() []poly.Var {
	vars := slices.Clone(f.positive)
	for i, sign := range f.signs {
		if sign == model.Present {
			vars = append(vars, f.ring.State(i))
		}
	}
	return vars
}

// empty reports whether the field is plainly undefined on f, or never zero.
func (f *face) empty(w *work.Meter) (empty bool) {
	w.Spend(int64(200 * len(f.equations)))
	if slices.ContainsFunc(f.guards, func(g demand) bool {
		return !g.delicate && !g.relation.Allows(0) && f.restrict(g.value) == expr.Zero
	}) {
		return true
	}
	w.Try(checkWork, func(w *work.Meter) {
		c := f.converter(w)
		empty = slices.ContainsFunc(f.equations, func(e *expr.Expr) bool {
			value, defined := c.Frac(f.restrict(e))
			return !defined || c.Sign(value.Num()) != 0
		})
	})
	return empty
}

// addTo gives the plan a way to find the equilibria on f.
func (f *face) addTo(w *work.Meter, p *plan) {
	var cases []*face
	var solved []solve.Decomposition
	if !w.Try(faceWork, func(w *work.Meter) {
		whole := f.withConditionals()
		for _, c := range whole.cases(w) {
			if c == whole || !c.empty(w) {
				cases, solved = append(cases, c), append(solved, solve.Generic(w, c.system(w)))
			}
		}
	}) {
		p.followed = append(p.followed, f.follow())
		return
	}
	for i, c := range cases {
		c.addSolved(p, solved[i])
	}
}

func (f *face) addSolved(p *plan, d solve.Decomposition) {
	p.families = p.families || d.Families
	for _, e := range d.Exceptions {
		p.exceptions = append(p.exceptions, f.exception(e.Links, f.horner(e.Zero)))
	}
	for _, chain := range d.Chains {
		b := f.newBranch(chain.Links)
		examiner{f, chain}.examine(b)
		p.branches = append(p.branches, b)
	}
}

// system returns the equations as polynomials, or gives up if they are not. A
// function of the parameters alone, such as exp(-mu*tau), is one more parameter.
func (f *face) system(w *work.Meter) (s solve.System) {
	for _, i := range f.unknowns {
		s.Vars = append(s.Vars, f.ring.State(i))
	}
	for _, v := range f.positives() {
		s.Positive = append(s.Positive, poly.Variable(v))
	}
	c := f.converter(w)
	for _, e := range f.equations {
		value, _ := c.Frac(f.restrict(e))
		s.Zero = append(s.Zero, value.Num())
		for _, v := range value.Num().Vars() {
			if f.ring.Kernel(v) != nil && slices.ContainsFunc(f.ring.Support(poly.Variable(v)), f.ring.IsState) {
				work.GiveUp()
			}
		}
		for _, d := range value.DenFactors() {
			if !slices.ContainsFunc(s.NonZero, d.Poly.Equal) {
				s.NonZero = append(s.NonZero, d.Poly)
			}
		}
	}
	return s
}

func (f *face) newBranch(links []solve.Link) *branch {
	b := &branch{start: f.tape.section()}
	for _, l := range links {
		i := int(l.Var - f.ring.State(0))
		s := step{slot: len(f.varied) + i, positive: f.signs[i] == model.Present}
		for _, c := range normalised(l.Poly).Coefficients(l.Var) {
			s.coefficients = append(s.coefficients, f.tape.output(f.nested(c)))
		}
		s.resume = f.tape.position()
		b.steps = append(b.steps, s)
	}
	return b
}

// exception returns a branch that is in doubt unless the value is certainly not
// zero at any solution of the links.
func (f *face) exception(links []solve.Link, value *expr.Expr) *branch {
	b := f.newBranch(links)
	b.tests = []test{{output: f.tape.output(value), relation: model.Equal, vanishes: func() bool { return false }}}
	return b
}

// independence returns a determinant of the rates at arbitrary states, which
// vanishes if they obey a linear law beside the known ones.
func (f *face) independence() *expr.Expr {
	rates := slices.Clone(f.model.Rates())
	for _, law := range f.laws {
		last := len(law) - 1
		for law[last].Sign() == 0 {
			last--
		}
		rates[last] = nil
	}
	rates = slices.DeleteFunc(rates, func(e *expr.Expr) bool { return e == nil })
	if len(rates) > maxBlock {
		return expr.Zero
	}
	random := rand.New(rand.NewPCG(1, 2))
	matrix := make([][]*expr.Expr, len(rates))
	for i := range matrix {
		state := map[*expr.Expr]*expr.Expr{}
		for _, symbol := range f.model.StateSymbols() {
			state[symbol] = expr.Const(big.NewRat(1+random.Int64N(1<<12), 1<<11))
		}
		at := expr.Substitution(state)
		for _, rate := range rates {
			matrix[i] = append(matrix[i], at(f.restrict(rate)))
		}
	}
	return expr.Determinant(matrix)
}
