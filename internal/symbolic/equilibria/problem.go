package equilibria

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/piecewise"
)

// ErrUnsuitable marks an error that lies with the model or its parameters.
var ErrUnsuitable = errors.New("cannot look for equilibria")

// A problem is a model with its parameters put in. Goroutines share it, and
// each clones the ring before it converts anything.
type problem struct {
	model      *model.Model
	ring       *algebra.Ring
	parameters map[poly.Var]poly.Frac
	constants  map[*expr.Expr]*expr.Expr // the same values, by symbol

	equations []*expr.Expr // the rates, then each law less its level
	guards    []guard
	laws      []Law
	start     []*expr.Expr // nil if there is none
	// basis holds the laws in the form that conservedWeights gives, if the
	// equations confine the states to one level set.
	basis [][]*big.Rat
}

// A guard is a condition for the field to be defined and real.
type guard struct {
	value    *expr.Expr
	relation model.Relation
}

func newProblem(w *work.Meter, m *model.Model, setting *model.Setting, options Options) (*problem, error) {
	if m.Time != nil {
		return nil, fmt.Errorf("%w: the equations of %s depend on the time t, so its field does not stand still; "+
			"simulate it, or put a parameter in place of t", ErrUnsuitable, m.Name)
	}
	p := &problem{
		model: m, ring: algebra.NewRing(m), equations: slices.Clone(m.Rest()),
		parameters: map[poly.Var]poly.Frac{}, constants: map[*expr.Expr]*expr.Expr{},
	}
	c := p.ring.Converter(w, nil)
	for i, param := range m.Params {
		value, defined := c.Frac(setting.Values[i])
		if !defined {
			return nil, fmt.Errorf("%w: the value of %s is undefined", ErrUnsuitable, param.Name)
		}
		p.parameters[p.ring.Param(i)], p.constants[param.Symbol] = value, setting.Values[i]
	}
	c = p.ring.Clone().Converter(w, p.parameters)
	for _, d := range m.Denominators {
		// One that is too large to expand is left to the faces.
		var vanishes bool
		w.Try(checkWork, func(w *work.Meter) {
			value, defined := p.ring.Clone().Converter(w, p.parameters).Frac(d)
			vanishes = defined && value.IsZero()
		})
		if vanishes {
			return nil, fmt.Errorf("%w: the equations divide by %s, which is 0 with these parameters", ErrUnsuitable, d)
		}
	}
	p.findGuards(c)
	if len(setting.Starts) > 0 {
		substitute := expr.Substitution(p.constants)
		for _, e := range setting.Starts[0] {
			p.start = append(p.start, substitute(e))
		}
	}
	if !options.AllLevels {
		p.findLaws(w)
	}
	return p, nil
}

func (p *problem) findGuards(c *algebra.Converter) {
	add := func(e *expr.Expr, relation model.Relation) {
		if g := (guard{e, relation}); !slices.Contains(p.guards, g) {
			p.guards = append(p.guards, g)
		}
	}
	for _, d := range p.model.Denominators {
		add(d, model.NotEqual)
	}
	piecewise.Walk(func(e *expr.Expr, mask piecewise.Mask) {
		for _, d := range piecewise.Domain(e) {
			add(mask(d.Value), d.Relation)
		}
		if e.Op() == expr.OpPower {
			exponent, _ := c.Frac(e.Args()[1])
			if q, ok := algebra.Rational(exponent); !ok || !q.IsInt() {
				add(mask(e.Args()[0]), model.GreaterEqual)
			} else if q.Sign() < 0 {
				add(mask(e.Args()[0]), model.NotEqual)
			}
		}
	}, p.equations...)
}

// findLaws adds the conservation laws. To miss one is safe: the equilibria then
// come out as families.
func (p *problem) findLaws(w *work.Meter) {
	var basis [][]*big.Rat
	w.Try(lawWork, func(w *work.Meter) { basis = p.conservedWeights(w) })
	for _, weights := range asTotals(basis) {
		law := newLaw(weights, p.model.StateSymbols(), p.start)
		p.laws = append(p.laws, law)
		if law.Level != nil {
			p.equations, p.basis = append(p.equations, expr.Sub(law.Sum, law.Level)), basis
		}
	}
}

// onOtherLevels reports whether some start gives a law another level than the first does.
func (p *problem) onOtherLevels(starts [][]*expr.Expr) bool {
	substitute := expr.Substitution(p.constants)
	for _, law := range p.laws {
		for _, start := range starts {
			if substitute(newLaw(law.Weights, p.model.StateSymbols(), start).Level).Canonical() != law.Level.Canonical() {
				return true
			}
		}
	}
	return false
}

// statesIn returns the indices of the states that occur in e.
func (p *problem) statesIn(e *expr.Expr) []int {
	var indices []int
	for _, symbol := range expr.Symbols(e) {
		if v, ok := p.ring.Lookup(symbol); ok && p.ring.IsState(v) {
			indices = append(indices, int(v-p.ring.State(0)))
		}
	}
	slices.Sort(indices)
	return indices
}
