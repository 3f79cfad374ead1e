package regime

// A face with conditionals in its equations is solved case by case, and each
// solution is then tested for lying in its case.

import (
	"cmp"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/work"
)

// caseCost is the work that one split is charged, apart from solving it.
const caseCost = 200_000

// withConditionals returns f with each min, max and abs of a state written as a
// conditional, so that it too is solved by cases.
func (f *face) withConditionals() *face {
	rewrite := expr.Fold(func(e *expr.Expr, args []*expr.Expr) *expr.Expr {
		if fn := e.Function(); fn.Pieces != nil && slices.ContainsFunc(f.model.StateSymbols(), e.Has) {
			return expr.Piecewise(expr.Formula(fn.Kink, args...), expr.Formula(fn.Pieces[0], args...), expr.Formula(fn.Pieces[1], args...))
		}
		return e.With(args)
	})
	whole := *f
	whole.restrict = func(e *expr.Expr) *expr.Expr { return rewrite(f.restrict(e)) }
	return &whole
}

// cases returns copies of f, each with one branch of every conditional.
func (f *face) cases(w *work.Meter) []*face {
	for _, e := range f.equations {
		if condition := firstCondition(f.restrict(e)); condition != nil {
			w.Spend(caseCost)
			return slices.Concat(f.assuming(condition, true).cases(w), f.assuming(condition, false).cases(w))
		}
	}
	return []*face{f}
}

// firstCondition returns one that is always evaluated and holds no other, or nil.
func firstCondition(e *expr.Expr) *expr.Expr {
	return expr.Fold(func(e *expr.Expr, inner []*expr.Expr) *expr.Expr {
		if e.IsPiecewise() {
			return cmp.Or(inner[0], e.Trigger())
		}
		return cmp.Or(inner...)
	})(e)
}

// assuming returns the part of f where the condition is positive, or where it is not.
func (f *face) assuming(condition *expr.Expr, positive bool) *face {
	branch, side := 1, demand{value: condition, relation: model.Greater}
	if !positive {
		branch, side.relation = 2, model.LessEqual
	}
	choose := expr.Fold(func(e *expr.Expr, args []*expr.Expr) *expr.Expr {
		if e.IsPiecewise() && args[0].Canonical() == condition.Canonical() {
			return args[branch]
		}
		return e.With(args)
	})
	part := *f
	part.guards = append(slices.Clip(f.guards), side)
	part.restrict = func(e *expr.Expr) *expr.Expr { return choose(f.restrict(e)) }
	return &part
}
