package continuation

import (
	"math"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/piecewise"
)

// maxAngle bounds the angles that depend on states, since a periodic field has
// equilibria without end, and far out they are too close to tell apart.
const maxAngle = 100

// A field evaluates a model with one parameter left free.
type field struct {
	model    model.Flow
	n, param int
	params   []float64
	slopes   [][]*expr.Expr // the Jacobian, without lets
	weights  [][]float64    // of the conservation laws

	evaluator *program.Evaluator
	out       []float64
	// These are parts of out, and hold the values at the last point.
	rate, drift          []float64 // f and ∂f/∂p
	rateSize             []float64 // the size of the terms of f
	jacobian, size       []float64 // row by row: ∂f/∂x, and the size of the terms of each entry
	level, levelDrift    []float64 // of each law, and its derivative in p
	divisors, angles     []float64
	pieces               []float64 // see piecesOf
	switches, switchSize []float64 // terms that vanish where the Jacobian may mislead

	forms *forms // compiled at the first Hopf point
}

func newField(m model.Flow, setting *model.Setting, param int, laws []equilibria.Law) (*field, error) {
	f := &field{model: m, n: len(m.States), param: param, params: setting.Floats()}
	inline := expr.Inliner()
	rates := seq.Map(m.Rates(), inline)
	f.slopes = expr.Jacobian(rates, m.StateSymbols())
	var levels []*expr.Expr
	for _, law := range laws {
		weights := make([]float64, f.n)
		for i, weight := range law.Weights {
			weights[i], _ = weight.Float64()
		}
		f.weights, levels = append(f.weights, weights), append(levels, law.Level)
	}
	drift, size, entries := expr.Derivative(m.Params[param].Symbol), termSize(), slices.Concat(f.slopes...)
	switches := seq.Map(piecewise.OfField(m.Model), inline)
	groups := [][]*expr.Expr{
		rates, seq.Map(rates, drift), seq.Map(rates, size), entries, seq.Map(entries, size), levels, seq.Map(levels, drift), m.Denominators, anglesOf(m.Model),
		piecesOf(m.Model, size), switches, seq.Map(switches, size),
	}
	compiled, err := program.Compile(program.InputsOf(m.Model), slices.Concat(groups...))
	if err != nil {
		return nil, err
	}
	f.evaluator, f.out = compiled.NewEvaluator(f.params), make([]float64, len(compiled.Outputs))
	rest := f.out
	for k, part := range []*[]float64{
		&f.rate, &f.drift, &f.rateSize, &f.jacobian, &f.size, &f.level, &f.levelDrift, &f.divisors, &f.angles,
		&f.pieces, &f.switches, &f.switchSize,
	} {
		*part, rest = rest[:len(groups[k])], rest[len(groups[k]):]
	}
	return f, nil
}

// anglesOf returns the arguments of periodic functions that depend on a state.
func anglesOf(m *model.Model) (angles []*expr.Expr) {
	expr.Walk(func(e *expr.Expr) {
		if e.Op() == expr.OpCall && slices.Contains([]string{"sin", "cos", "tan"}, e.Name()) && slices.ContainsFunc(m.StateSymbols(), e.Has) {
			angles = append(angles, e.Args()[0])
		}
	}, m.RightSides()...)
	return angles
}

// termSize returns a function that gives the size of the terms that cancel in an
// expression, as they bear on its value. Rounding errors are proportional to it.
func termSize() func(*expr.Expr) *expr.Expr {
	abs := func(e *expr.Expr) *expr.Expr { return expr.Call("abs", e) }
	return expr.Fold(func(e *expr.Expr, sizes []*expr.Expr) *expr.Expr {
		size, args := abs(e), e.Args()
		switch e.Op() {
		case expr.OpSum:
			return e.With(sizes)
		case expr.OpCall:
			if e.IsPiecewise() {
				return expr.Piecewise(args[0], sizes[1], sizes[2])
			}
		case expr.OpProduct:
			for i, factor := range args {
				if sizes[i] != abs(factor) {
					others := expr.Mul(slices.Concat(args[:i], args[i+1:])...)
					size = expr.Call("max", size, expr.Mul(sizes[i], abs(others)))
				}
			}
		case expr.OpPower:
			if k, whole := args[1].Int(); whole && k > 0 && sizes[0] != abs(args[0]) {
				return expr.Mul(sizes[0], abs(expr.Pow(args[0], expr.Int(int64(k-1)))))
			}
		}
		return size
	})
}

// at evaluates everything at a state and a value of the parameter.
func (f *field) at(x []float64, p float64) {
	f.evaluate(x, p)
	if !slices.ContainsFunc(f.drift, math.IsNaN) || !dense.AllFinite(f.rate) {
		return
	}
	// The formula for the derivative of x^p in p is undefined at x = 0.
	h := 1e-7 * math.Abs(p)
	f.evaluate(x, p+h)
	ahead := slices.Clone(f.rate)
	f.evaluate(x, p)
	for i, slope := range f.drift {
		if math.IsNaN(slope) {
			f.drift[i] = (ahead[i] - f.rate[i]) / h
		}
	}
}

func (f *field) evaluate(x []float64, p float64) {
	f.params[f.param] = p
	f.evaluator.SetParams(f.params)
	f.evaluator.Eval(f.out, 0, x)
}

// defined reports whether the field was defined at the last point, and is in view there.
func (f *field) defined() bool {
	return dense.AllFinite(f.rate) && !slices.Contains(f.divisors, 0) && !f.woundUp()
}

// woundUp reports whether an angle passed maxAngle at the last point.
func (f *field) woundUp() bool {
	return slices.ContainsFunc(f.angles, func(angle float64) bool { return math.Abs(angle) > maxAngle })
}
