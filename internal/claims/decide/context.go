package decide

import (
	"context"
	"maps"
	"slices"
	"sync"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/nextgen"
)

// Budgets for what a context computes once.
const (
	chartBudget  = 40_000_000
	sampleBudget = 6_000_000
	checkBudget  = 2_000_000 // for judging one point
	maxFaces     = 256
	maxSamples   = 12
)

// A Context is the set of points that a claim speaks of.
type Context struct {
	judge *Judge
	model *model.Model
	in    *model.Scenario
	at    *model.Equilibrium

	atlas      lazy[*atlas]
	points     lazy[[]*Witness]
	parameters lazy[*Witness]
	epidemic   lazy[*epidemic]
}

// lazy holds a value that is computed on first use.
type lazy[T any] struct {
	mu    sync.Mutex
	done  bool
	value T
}

// get returns the value, which is zero if computing it takes more than the budget.
func (l *lazy[T]) get(ctx context.Context, budget int64, compute func(*work.Meter) T) T {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.done {
		_ = work.Run(ctx, budget, func(w *work.Meter) { l.value = compute(w) })
		l.done = ctx.Err() == nil
	}
	return l.value
}

// An atlas covers a context, and perhaps a little more. It never changes.
type atlas struct {
	ring   *algebra.Ring
	charts []*chart
}

// A chart is a piece of a context, in which some symbols have values in terms
// of the others.
type chart struct {
	values      map[poly.Var]poly.Frac
	positive    []poly.Var
	where       *logic.Formula
	definitions []*logic.Formula
}

func (c *Context) fixesParams() bool {
	return len(c.model.Params) == 0 || c.in != nil && !slices.Contains(c.in.Values, nil)
}

// fixedValues returns the values that the scenario gives.
func (c *Context) fixedValues(w *work.Meter, ring *algebra.Ring) map[poly.Var]poly.Frac {
	values, convert := map[poly.Var]poly.Frac{}, ring.Converter(w, nil)
	for i := range c.model.Params {
		if c.in != nil && c.in.Values[i] != nil {
			value, defined := convert.Frac(c.in.Values[i])
			if !defined {
				work.GiveUp()
			}
			values[ring.Param(i)] = value
		}
	}
	return values
}

// assumptions returns those that narrow the context. A scenario that fixes
// every parameter stands as it is.
func (c *Context) assumptions() []*model.Formula {
	if c.in != nil && c.fixesParams() {
		return nil
	}
	return c.model.Assumptions
}

var domainSigns = map[model.Domain]logic.Signs{model.Positive: logic.Positive, model.NonNegative: logic.NonNegative, model.Real: logic.Any}

// faces returns the patterns that result when each * of a state that is not
// real becomes + or 0.
func faces(w *work.Meter, m *model.Model, signs []model.Sign) [][]model.Sign {
	all := [][]model.Sign{slices.Clone(signs)}
	for i, sign := range signs {
		if sign != model.Any || m.States[i].Domain == model.Real {
			continue
		}
		w.Spend(int64(len(all)))
		if 2*len(all) > maxFaces {
			work.GiveUp()
		}
		for _, face := range all {
			absent := slices.Clone(face)
			face[i], absent[i] = model.Present, model.Absent
			all = append(all, absent)
		}
	}
	return all
}

// charts returns the atlas, or nil if it is too large.
func (c *Context) charts(ctx context.Context) *atlas {
	return c.atlas.get(ctx, chartBudget, func(w *work.Meter) *atlas {
		a := &atlas{ring: algebra.NewRing(c.model)}
		patterns := [][]model.Sign{slices.Repeat([]model.Sign{model.Any}, len(c.model.States))}
		if c.at != nil {
			patterns = faces(w, c.model, c.at.Signs)
		}
		for _, face := range patterns {
			a.charts = append(a.charts, c.chartsOfFace(w, a.ring, face)...)
		}
		return a
	})
}

// face returns a translator for the points with a pattern of signs, the states
// that are positive there, and all conditions on them but the equilibrium's.
func (c *Context) face(w *work.Meter, ring *algebra.Ring, signs []model.Sign) (t *translator, positive []poly.Var, conditions []*logic.Formula) {
	values, positive := ring.Face(signs)
	maps.Copy(values, c.fixedValues(w, ring))
	for _, v := range positive {
		conditions = append(conditions, logic.Atom(poly.Variable(v), logic.Positive))
	}
	for v := range poly.Var(len(c.model.Params) + len(signs)) {
		if _, fixed := values[v]; !fixed {
			conditions = append(conditions, logic.Atom(poly.Variable(v), domainSigns[ring.Domain(v)]))
		}
	}
	t = newTranslation(w, c.model, ring).with(values, positive)
	for _, a := range c.assumptions() {
		conditions = append(conditions, t.guard(divisors(a)), t.when(a, true))
	}
	return t, positive, conditions
}

func (c *Context) chartsOfFace(w *work.Meter, ring *algebra.Ring, signs []model.Sign) []*chart {
	t, positive, conditions := c.face(w, ring, signs)
	if c.at != nil {
		conditions = append(conditions, t.isEquilibrium(c.at))
	}
	weights := c.weights(ring)
	for v := range t.values {
		delete(weights, v)
	}

	// A symbol inside a kernel or a definition must stay free.
	polys := logic.And(conditions...).Polys()
	for _, v := range ring.Support(polys...) {
		if k := ring.Kernel(v); k != nil {
			for _, u := range t.support(k.Args...) {
				delete(weights, u)
			}
		}
	}
	for _, v := range ring.Evaluated(polys...) {
		if ring.Kernel(v) != nil && t.convert.Sign(poly.Variable(v)) > 0 {
			conditions = append(conditions, logic.Atom(poly.Variable(v), logic.Positive))
		}
	}
	for _, v := range ring.Support(logic.And(t.definitions...).Polys()...) {
		delete(weights, v)
	}

	var charts []*chart
	for _, piece := range prove.Charts(w, logic.And(conditions...), weights) {
		maps.Copy(piece.Values, t.values)
		charts = append(charts, &chart{piece.Values, positive, piece.Where, t.definitions})
	}
	return charts
}

// weights counts, for each symbol, the entries of the Jacobian that would grow
// if it were solved for. The diagonal is left out: there the equilibrium
// equations cancel what they bring.
func (c *Context) weights(ring *algebra.Ring) map[poly.Var]int {
	weights := map[poly.Var]int{}
	for i := range c.model.Params {
		weights[ring.Param(i)] = 0
	}
	for i := range c.model.States {
		weights[ring.State(i)] = 2
	}
	if c.at == nil {
		return weights
	}
	for i, row := range c.model.Jacobian() {
		for j, entry := range row {
			for _, s := range expr.Symbols(entry) {
				if i != j {
					weights[ring.Var(s)]++
				}
			}
		}
	}
	return weights
}

// Samples returns a few exact points of the context, of small numbers.
func (c *Context) Samples(ctx context.Context) []*Witness {
	var points []*Witness
	for _, p := range c.samples(ctx) {
		points = append(points, p.metered(ctx, nil))
	}
	return points
}

// samples returns shared points, which must be metered before use.
func (c *Context) samples(ctx context.Context) []*Witness {
	a := c.charts(ctx)
	return c.points.get(ctx, Thorough, func(w *work.Meter) (points []*Witness) {
		if c.at != nil && c.fixesParams() {
			points, _, _ = c.parameterPoint(ctx, w).matches(c.at)
		}
		if a == nil {
			return points
		}
		for i, ch := range a.charts[:min(len(a.charts), maxSamples)] {
			wanted := len(points) + max(1, maxSamples>>(2*i))
			s := c.newSearch(ctx, w, a, ch)
			s.find(ch.where, sampleBudget, func(p *Witness) bool {
				if !slices.ContainsFunc(points, p.sameAs) {
					points = append(points, p)
				}
				return len(points) == wanted || len(p.free()) == 0
			})
		}
		return points
	})
}

// parameterPoint returns the scenario's parameters as a point without states.
func (c *Context) parameterPoint(ctx context.Context, w *work.Meter) *Witness {
	shared := c.judge.Context(c.in, nil)
	p := shared.parameters.get(ctx, chartBudget, func(w *work.Meter) *Witness {
		ring := algebra.NewRing(c.model)
		p := c.newWitness(ctx, w, ring, algebraic.Point{}, c.fixedValues(w, ring))
		p.stateless = true
		return p
	})
	if p == nil {
		work.GiveUp()
	}
	p = p.metered(ctx, w)
	p.context = c
	return p
}

// contains reports whether p is certainly a point of the context.
func (c *Context) contains(p *Witness) bool {
	for i, param := range c.model.Params {
		if (c.in == nil || c.in.Values[i] == nil) && p.has(param.Symbol, domainSigns[param.Domain]) != exact.Yes {
			return false
		}
	}
	rest := c.model.Rest()
	for i, s := range c.model.States {
		if p.has(s.Symbol, domainSigns[s.Domain]) != exact.Yes || c.at != nil && p.point.Value(rest[i]).IsZero() != exact.Yes {
			return false
		}
	}
	for _, a := range c.assumptions() {
		if p.Truth(a) != exact.Yes {
			return false
		}
	}
	return p.avoids(c.model.Denominators) == exact.Yes && (c.at == nil || p.isNamed(c.at) == exact.Yes)
}

// An epidemic is the next-generation matrix at the context's equilibrium.
type epidemic struct {
	*nextgen.Generation
	radius nextgen.ClosedForm // with a nil Value if there is none
	err    error
}

func (c *Context) generation(ctx context.Context) (*epidemic, error) {
	e := c.epidemic.get(ctx, chartBudget, func(w *work.Meter) *epidemic {
		if c.at == nil {
			return &epidemic{err: nextgen.ErrNotDiseaseFree}
		}
		g, err := nextgen.Split(w, c.model, c.at.Signs)
		if err != nil {
			return &epidemic{err: err}
		}
		radius, _ := g.Radius(w)
		return &epidemic{Generation: g, radius: radius}
	})
	if e == nil {
		return nil, work.ErrExhausted
	}
	return e, e.err
}
