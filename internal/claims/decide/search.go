package decide

import (
	"context"
	"math"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
	"example.com/ecogen/internal/math/work"
)

// A search looks for points of one chart.
type search struct {
	*translator
	context *Context
	ctx     context.Context
	chart   *chart
}

func (c *Context) newSearch(ctx context.Context, w *work.Meter, a *atlas, ch *chart) *search {
	t := newTranslation(w, c.model, a.ring.Clone())
	t.background, t.definitions = ch.where, slices.Clone(ch.definitions)
	return &search{t.with(ch.values, ch.positive), c, ctx, ch}
}

// find looks for a point of the context that satisfies f and that accept takes.
// The answer is Impossible only if no point of the chart satisfies f.
func (s *search) find(f *logic.Formula, budget int64, accept func(*Witness) bool) prove.Answer {
	f = logic.And(f, logic.And(s.definitions...))
	problem := prove.Problem{Fresh: s.ring.Fresh, Accept: func(at algebraic.Point) bool {
		taken := false
		s.w.Try(checkBudget+budget/16, func(w *work.Meter) {
			p := s.context.newWitness(s.ctx, w, s.ring.Clone(), at, s.values)
			taken = s.context.contains(p) && accept(p)
		})
		return taken
	}}
	kernels := slices.DeleteFunc(s.ring.Support(f.Polys()...), func(v poly.Var) bool { return s.ring.Kernel(v) == nil })
	// The prover sees stand-ins for the kernels, lest the values that it gives
	// them be taken for the true ones.
	standIns := map[poly.Var]poly.Var{}
	for _, v := range kernels {
		standIns[v] = s.ring.Fresh()
	}
	solve := func(bounds bool, budget int64) prove.Answer {
		problem.Formula = logic.And(f, s.defineKernels(f, bounds))
		if len(kernels) > 0 {
			problem.Formula = problem.Formula.Rename(func(v poly.Var) poly.Var { return max(v, standIns[v]) })
		}
		return prove.Solve(s.w, budget, problem)
	}
	if !slices.ContainsFunc(kernels, func(v poly.Var) bool { return isTranscendental(s.ring.Kernel(v)) }) {
		return solve(false, budget)
	}
	tried := 0
	for _, attempt := range []func() prove.Answer{
		func() prove.Answer { return solve(false, budget/16) },
		func() prove.Answer { problem.Formula = f; return s.roam(problem, kernels, budget/4) },
		func() prove.Answer { return solve(true, budget/4) },
		func() prove.Answer { return s.exclude(f, kernels, budget/4) },
	} {
		answer := attempt()
		if answer.Status != prove.Open {
			return answer
		}
		tried += answer.Tried
	}
	return prove.Answer{Tried: tried}
}

// roam searches with the kernels at their true values.
func (s *search) roam(problem prove.Problem, kernels []poly.Var, budget int64) prove.Answer {
	free := slices.DeleteFunc(s.ring.Support(problem.Formula.Polys()...), func(v poly.Var) bool { return s.ring.Kernel(v) != nil })
	values := map[*expr.Expr]float64{}
	return prove.Roam(s.w, budget, problem, free, func(x []float64) {
		for _, v := range free {
			values[s.ring.Expr(v)] = x[v]
		}
		evaluate := expr.Evaluator(values)
		for _, v := range kernels {
			x[v] = evaluate(s.ring.Expr(v))
			if s.ring.Kernel(v).Index == 2 {
				x[v] = math.Sqrt(math.Abs(evaluate(s.ring.FracExpr(s.ring.Kernel(v).Args[0]))))
			}
		}
	})
}

// failure returns a formula that holds wherever f fails.
func (s *search) failure(f *model.Formula) *logic.Formula {
	if !usesReproduction(f) {
		return s.when(f, false)
	}
	e, _ := s.context.generation(s.ctx)
	if e.radius.Value != nil {
		put := expr.Substitution(map[*expr.Expr]*expr.Expr{model.Reproduction: e.radius.Value})
		f = mapComparisons(f, func(left, right *expr.Expr) (*expr.Expr, *expr.Expr) { return put(left), put(right) })
		return logic.Or(s.each(e.radius.Provided, logic.NonNegative, false), s.when(f, false))
	}
	// The spectral radius R of a matrix K ≥ 0 is its rightmost eigenvalue
	// (Perron). So R·I - K is singular, and its other characteristic
	// coefficients, those of K - R·I, are not negative.
	shifted := make([][]*expr.Expr, len(e.K))
	for i, row := range e.K {
		shifted[i] = slices.Clone(row)
		shifted[i][i] = expr.Sub(row[i], model.Reproduction)
	}
	c := expr.Characteristic(shifted)
	return logic.Or(s.each(slices.Concat(e.K...), logic.NonNegative, false), logic.And(
		s.each(append(c, model.Reproduction), logic.NonNegative, true), s.each(c[len(c)-1:], logic.Zero, true), s.when(f, false)))
}
