package decide_test

// This file judges formulas in floating point, with running error bounds. It
// uses nothing of package decide, which it is there to check.

import (
	"context"
	"maps"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/equilibria"
)

// An opinion is ordered so that "and" is min, "or" is max and "not" is minus.
type opinion int

const (
	fails       opinion = -2 // by a clear margin
	unsure      opinion = 0
	seemsToHold opinion = 1 // an equality, to within rounding
	holds       opinion = 2
)

func clearly(b bool) opinion {
	if b {
		return holds
	}
	return fails
}

// A ball is a number with an estimate of its error.
type ball struct {
	z   complex128
	err float64
}

const (
	roundoff = 2e-16
	safety   = 100 // a clear margin is this many times the error
)

func rounded(z complex128, err float64) ball { return ball{z, err + roundoff*cmplx.Abs(z)} }

func (b ball) isClearOfZero() bool { return cmplx.Abs(b.z) > safety*b.err }

// A probe is a point in floating point.
type probe struct {
	model *model.Model
	value func(*expr.Expr) ball
}

// newProbe takes the parameters, the states and whatever counts are known.
func newProbe(m *model.Model, values map[*expr.Expr]float64) probe {
	return probe{m, expr.Fold(func(e *expr.Expr, args []ball) ball {
		if r, ok := e.Rat(); ok {
			x, _ := r.Float64()
			return rounded(complex(x, 0), 0)
		}
		if x, ok := values[e]; ok {
			return rounded(complex(x, 0), 0)
		}
		return apply(e, args)
	})}
}

// apply returns the value of e from those of its operands, or else NaN.
func apply(e *expr.Expr, args []ball) ball {
	switch {
	case e.Op() == expr.OpLet, e.Op() == expr.OpSum:
		var sum ball
		for _, a := range args {
			sum = rounded(sum.z+a.z, sum.err+a.err)
		}
		return sum
	case e.Op() == expr.OpProduct:
		product := ball{z: 1}
		for _, a := range args {
			product = rounded(product.z*a.z, product.err*(cmplx.Abs(a.z)+a.err)+a.err*cmplx.Abs(product.z))
		}
		return product
	case e.Op() == expr.OpPower:
		base, n := args[0], real(args[1].z)
		z := complex(math.Pow(real(base.z), n), 0)
		if imag(base.z) != 0 || cmplx.IsNaN(z) {
			z = cmplx.Pow(complex(real(base.z), imag(base.z)+0), args[1].z) // -0 + 0 is above the cut
		}
		if base.isClearOfZero() {
			return rounded(z, cmplx.Abs(z)*(1+math.Abs(n))*base.err/cmplx.Abs(base.z))
		}
		if n > 0 {
			return ball{z, math.Pow(2*safety*base.err, n)}
		}
	case e.Name() == "min", e.Name() == "max":
		a, b := real(args[0].z), real(args[1].z)
		return ball{complex(map[string]float64{"min": min(a, b), "max": max(a, b)}[e.Name()], 0), args[0].err + args[1].err}
	}
	return ball{cmplx.NaN(), math.NaN()}
}

// judge is unsure wherever a denominator may vanish.
func (p probe) judge(f *model.Formula) opinion {
	divisors := slices.Clone(p.model.Denominators)
	f.Walk(func(g *model.Formula) { divisors = append(divisors, g.Denominators...) })
	if slices.ContainsFunc(divisors, func(d *expr.Expr) bool { return !p.value(d).isClearOfZero() }) {
		return unsure
	}
	return p.opinion(f)
}

func (p probe) opinion(f *model.Formula) opinion {
	var args []opinion
	for _, a := range f.Args {
		args = append(args, p.opinion(a))
	}
	switch f.Kind {
	case model.Not:
		return -args[0]
	case model.And:
		return slices.Min(args)
	case model.Or:
		return slices.Max(args)
	case model.Implies:
		return max(-args[0], args[1])
	case model.Iff:
		return min(max(-args[0], args[1]), max(args[0], -args[1]))
	case model.Compare:
		return order(p.value(f.Left), f.Relation, p.value(f.Right))
	case model.Approx:
		gap, unit := p.value(expr.Sub(f.Left, expr.Const(f.Printed[0].Value))), expr.Const(f.Printed[0].Unit)
		return min(order(gap, model.Less, p.value(unit)), order(gap, model.Greater, p.value(expr.Neg(unit))))
	case model.Exists:
		return order(p.value(f.Equilibrium.Count()), model.Greater, ball{z: 0.5})
	}
	return p.ofSpectrum(f)
}

func order(a ball, relation model.Relation, b ball) opinion {
	gap := ball{a.z - b.z, a.err + b.err}
	switch {
	case cmplx.IsNaN(gap.z) || cmplx.IsInf(gap.z) || math.IsNaN(gap.err):
		return unsure
	case relation == model.NotEqual:
		return -order(a, model.Equal, b)
	case relation == model.Equal && gap.isClearOfZero():
		return fails
	case relation == model.Equal && cmplx.Abs(gap.z) <= gap.err:
		return seemsToHold
	case relation == model.Equal:
		return unsure
	case math.Abs(imag(a.z)) > safety*a.err || math.Abs(imag(b.z)) > safety*b.err:
		return fails
	case imag(a.z) != 0 || imag(b.z) != 0 || !gap.isClearOfZero():
		return unsure
	case real(gap.z) < 0:
		return clearly(relation&model.Less != 0)
	}
	return clearly(relation&model.Greater != 0)
}

// eigenvalues returns those of the Jacobian, with the error of a double one.
func (p probe) eigenvalues() []ball {
	n := len(p.model.States)
	jacobian := mat.NewDense(n, n, nil)
	for i, row := range p.model.Jacobian() {
		for j, entry := range row {
			jacobian.Set(i, j, real(p.value(entry).z))
		}
	}
	var eigen mat.Eigen
	if math.IsNaN(mat.Sum(jacobian)) || !eigen.Factorize(jacobian, mat.EigenNone) {
		return nil
	}
	var balls []ball
	for _, z := range eigen.Values(nil) {
		balls = append(balls, ball{z, 1e-8 * (1 + mat.Norm(jacobian, 1))})
	}
	return balls
}

func (p probe) ofSpectrum(f *model.Formula) opinion {
	spectrum := p.eigenvalues()
	if spectrum == nil {
		return unsure
	}
	left, right, offAxis, spiral := fails, fails, holds, fails
	for i, b := range spectrum {
		positive := order(ball{complex(real(b.z), 0), b.err}, model.Greater, ball{})
		left, right, offAxis = max(left, -positive), max(right, positive), min(offAxis, max(positive, -positive))
		if math.Abs(imag(b.z)) > safety*b.err {
			spiral = holds
		} else if slices.ContainsFunc(spectrum[:i], func(c ball) bool { return order(b, model.Equal, c) != fails }) {
			spiral = max(spiral, unsure)
		}
	}
	switch f.Kind {
	case model.Eigenvalues:
		for _, value := range f.Values {
			i := slices.IndexFunc(spectrum, func(b ball) bool { return order(b, model.Equal, p.value(value)) != fails })
			if i < 0 {
				return fails
			}
			spectrum = slices.Delete(spectrum, i, i+1)
		}
	case model.Charpoly:
		if !f.Partial {
			return p.vanishesOn(f, spectrum)
		}
	}
	return map[model.Kind]opinion{
		model.Stable: -right, model.Unstable: right, model.Saddle: min(left, right),
		model.Hyperbolic: offAxis, model.Spiral: spiral, model.Node: -spiral,
	}[f.Kind]
}

// vanishesOn finds fault with a characteristic polynomial that misses an eigenvalue.
func (p probe) vanishesOn(f *model.Formula, spectrum []ball) opinion {
	for _, root := range spectrum {
		value := expr.Fold(func(e *expr.Expr, args []ball) ball {
			switch {
			case e == f.Variable:
				return root
			case len(args) == 0:
				return p.value(e)
			}
			return apply(e, args)
		})
		if value(f.Right).isClearOfZero() {
			return fails
		}
	}
	return unsure
}

// A survey holds the equilibria at one choice of parameters.
type survey struct {
	model    *model.Model
	values   map[*expr.Expr]float64 // the parameters, and the counts if they are certain
	named    map[*model.Equilibrium][]probe
	anywhere probe // at a random state
}

func newSurvey(ctx context.Context, m *model.Model, params []*expr.Expr, random *rand.Rand) (survey, error) {
	s := survey{model: m, values: map[*expr.Expr]float64{}, named: map[*model.Equilibrium][]probe{}}
	for i, param := range m.Params {
		s.values[param.Symbol] = expr.Evaluator(nil)(params[i])
	}
	found, err := equilibria.Find(ctx, m, &model.Setting{Values: params}, equilibria.Options{AllLevels: true})
	if err != nil {
		return s, err
	}
	matches := func(e *model.Equilibrium) []*equilibria.Equilibrium {
		return slices.DeleteFunc(slices.Clone(found.Equilibria), func(q *equilibria.Equilibrium) bool {
			return !q.Certified || !slices.Contains(q.Names, e.Name)
		})
	}
	for _, e := range m.Equilibria {
		if found.Complete && len(found.Families) == 0 {
			s.values[e.Count()] = float64(len(matches(e)))
		}
	}
	for _, e := range m.Equilibria {
		for _, q := range matches(e) {
			s.named[e] = append(s.named[e], s.at(q.State))
		}
	}
	state := make([]float64, len(m.States))
	for i := range state {
		state[i] = math.Exp(random.NormFloat64())
	}
	s.anywhere = s.at(state)
	return s, nil
}

func (s survey) at(state []float64) probe {
	values := maps.Clone(s.values)
	for i, x := range state {
		values[s.model.States[i].Symbol] = x
	}
	return newProbe(s.model, values)
}

// randomParams returns positive parameters over two orders of magnitude.
func randomParams(m *model.Model, random *rand.Rand) []*expr.Expr {
	params := make([]*expr.Expr, len(m.Params))
	for i := range params {
		params[i] = expr.Const(big.NewRat(1+random.Int64N(19), 1+random.Int64N(19)))
	}
	return params
}

// admissible reports whether p meets the model's assumptions as well as asked.
func (p probe) admissible(least opinion) bool {
	return !slices.ContainsFunc(p.model.Assumptions, func(a *model.Formula) bool { return p.judge(a) < least })
}
