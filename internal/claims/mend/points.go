package mend

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/nextgen"
)

// How many points are drawn, and the spread of their logarithms. An identity
// shows anywhere, but a condition must be seen from both sides.
const (
	pointsForEquations  = 3
	pointsForConditions = 80
	narrow, wide        = 0.4, 1.3
	maxNewtonSteps      = 25
)

// A sampler draws generic points of a context. The judge's own samples are
// small numbers, at which many wrong formulas happen to hold; the sampler
// shakes them and pulls them back onto the equilibrium.
type sampler struct {
	*glossary
	ctx    context.Context
	claim  *model.Claim
	random *rand.Rand
	exact  []*point

	field   *program.Evaluator // the rates, then their slopes in every symbol
	outputs []float64

	terms      map[string]*expr.Expr // derived quantities by their text; nil if they have no meaning
	generation *nextgen.Generation
}

// A point is a value for each state and parameter.
type point struct {
	*sampler
	values  []float64
	witness *decide.Witness // nil unless the point is known exactly

	evaluate func(*expr.Expr) float64
	spectrum []complex128
	derived  map[*syntax.Node]complex128
	existing map[string]exact.Truth
}

// newSampler returns nil if no point of the context is known.
func newSampler(ctx context.Context, g *glossary, c *decide.Context, claim *model.Claim) *sampler {
	s := &sampler{glossary: g, ctx: ctx, claim: claim, random: rand.New(rand.NewPCG(1, 2)), terms: map[string]*expr.Expr{}}
	for _, w := range c.Samples(ctx) {
		s.exact = append(s.exact, s.exactPoint(w))
	}
	if len(s.exact) == 0 {
		return nil
	}
	if claim.At != nil {
		outputs := slices.Concat(g.model.Rest(), slices.Concat(expr.Jacobian(g.model.Rest(), g.symbols)...))
		field, err := program.Compile(program.Inputs{States: g.symbols}, outputs)
		if err != nil {
			return nil
		}
		s.field, s.outputs = field.NewEvaluator(nil), make([]float64, len(outputs))
	}
	return s
}

func (s *sampler) newPoint(values []float64) *point {
	bySymbol := make(map[*expr.Expr]float64, len(values))
	for i, symbol := range s.symbols {
		bySymbol[symbol] = values[i]
	}
	return &point{
		sampler: s, values: values, evaluate: expr.Evaluator(bySymbol),
		derived: map[*syntax.Node]complex128{}, existing: map[string]exact.Truth{},
	}
}

func (s *sampler) exactPoint(w *decide.Witness) *point {
	bySymbol, values := w.Floats(), make([]float64, len(s.symbols))
	for i, symbol := range s.symbols {
		values[i] = bySymbol[symbol]
	}
	p := s.newPoint(values)
	p.witness = w
	return p
}

// draw returns up to n generic points.
func (s *sampler) draw(n int, spread float64) []*point {
	var points []*point
	for try := 0; len(points) < n && try < 2*n+30; try++ {
		values := slices.Clone(s.exact[try%len(s.exact)].values)
		var free []int
		for i := range values {
			if s.shake(values, i, spread) {
				free = append(free, i)
			}
		}
		if s.claim.At != nil && !s.settle(values, free) {
			continue
		}
		if p := s.newPoint(values); p.admissible() {
			points = append(points, p)
		}
	}
	return points
}

// shake moves the i-th value at random, unless the context fixes it.
func (s *sampler) shake(values []float64, i int, spread float64) (free bool) {
	var signed bool
	if k := i - len(s.model.States); k >= 0 {
		if s.claim.In != nil && s.claim.In.Values[k] != nil {
			return false
		}
		signed = s.model.Params[k].Domain == model.Real
	} else {
		at := s.claim.At
		signed = s.model.States[i].Domain == model.Real && (at == nil || at.Signs[i] == model.Any)
		if at != nil && values[i] == 0 {
			return false
		}
	}
	if values[i] == 0 {
		values[i] = 1
	}
	values[i] *= math.Exp(spread * s.random.NormFloat64())
	if signed && s.random.IntN(3) == 0 {
		values[i] = -values[i]
	}
	return true
}

// settle moves the free values to an equilibrium by Gauss-Newton steps of least
// norm. It works on logarithms and on rates per head, so no sign changes and no
// state dies out.
func (s *sampler) settle(values []float64, free []int) bool {
	n := len(s.model.States)
	slopes, rates := mat.NewDense(n, len(values), nil), make([]float64, n)
	newton := dense.Newton{Steps: maxNewtonSteps, MaxStep: 1, Tolerance: 4e-15}
	newton.Linearize = func(values []float64) (*mat.Dense, []float64) {
		s.field.Eval(s.outputs, 0, values)
		for i, rate := range s.outputs[:n] {
			row := slopes.RawRowView(i)
			for _, j := range free {
				row[j] = values[j] * s.outputs[n+i*len(values)+j]
				if i == j {
					row[j] -= rate
				}
			}
			scale := 1 / (floats.Norm(row, 2) + 1e-100)
			floats.Scale(scale, row)
			rates[i] = rate * scale
		}
		return slopes, rates
	}
	// The ridge is for equations that vanish or depend on the others.
	newton.Step = func(j *mat.Dense, f []float64) []float64 { return dense.SolveRidge(j, f, 1e-10) }
	newton.Move = func(values, step []float64, damping float64) {
		for _, j := range free {
			values[j] *= math.Exp(-step[j] / damping)
		}
	}
	return newton.Solve(values)
}

// admissible reports whether p meets the assumptions and the equilibrium's condition.
func (p *point) admissible() bool {
	conditions := p.model.Assumptions
	if at := p.claim.At; at != nil && at.Where != nil {
		conditions = append(slices.Clone(conditions), at.Where)
	}
	return !slices.ContainsFunc(conditions, func(f *model.Formula) bool { return p.evaluator(nil).truth(f.Syntax) != exact.Yes })
}

// eigenvalues returns those of the Jacobian, or nil if it is not defined. They are
// not sorted, or the random point would choose between equally good repairs.
func (p *point) eigenvalues() []complex128 {
	if p.spectrum == nil {
		p.spectrum = p.eigenvaluesOf(p.model.Jacobian())
	}
	return p.spectrum
}

func (p *point) eigenvaluesOf(matrix [][]*expr.Expr) []complex128 {
	var entries []float64
	for _, e := range slices.Concat(matrix...) {
		entries = append(entries, p.evaluate(e))
	}
	return dense.UnsortedEigenvalues(mat.NewDense(len(matrix), len(matrix), entries))
}

// derive returns the value of a term that has a meaning only through the model.
func (p *point) derive(n *syntax.Node) complex128 {
	if value, known := p.derived[n]; known {
		return value
	}
	text := syntax.Format(n)
	e, known := p.terms[text]
	if !known {
		e, _ = p.model.Term(text) // nil if it needs a bound name
		p.terms[text] = e
	}
	value := cmplx.NaN()
	switch {
	case e == nil:
	case e == model.Reproduction:
		value = p.reproduction()
	case e.Op() != expr.OpUnknown:
		value = complex(p.evaluate(e), 0)
	case p.witness != nil:
		value = p.witness.Value(e).Complex()
	}
	p.derived[n] = value
	return value
}

// reproduction returns the spectral radius of the next-generation matrix.
func (p *point) reproduction() complex128 {
	if p.generation == nil && p.claim.At != nil {
		_ = work.Run(p.ctx, decide.Quick, func(w *work.Meter) { p.generation, _ = nextgen.Split(w, p.model, p.claim.At.Signs) })
	}
	if p.generation == nil {
		return cmplx.NaN()
	}
	return complex(dense.SpectralRadius(p.eigenvaluesOf(p.generation.K)), 0)
}

// exists judges exists(E), which takes an exact point.
func (p *point) exists(n *syntax.Node) exact.Truth {
	if p.witness == nil {
		return exact.Unknown
	}
	truth, known := p.existing[n.Text]
	if !known {
		f, err := p.model.Reread(n, nil)
		if err != nil {
			return exact.Unknown
		}
		truth = p.witness.Truth(f)
		p.existing[n.Text] = truth
	}
	return truth
}
