package decide

// This file proves statements of the Routh-Hurwitz criterion without expanding
// its determinants. Each characteristic coefficient becomes a variable, both in
// `stable` and wherever the claim has a term that equals it on the chart.

import (
	"math"
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
)

// An alias is a large term and the short one that stands for it.
type alias struct {
	value poly.Frac
	short *expr.Expr
}

// byCriterion returns a proof that f follows from the criterion and the evident
// signs of the coefficients, whatever else their values are, or nil.
func (s *search) byCriterion(f *model.Formula, budget int64) *prove.Step {
	blocks, defined := s.blocks()
	if !defined || !slices.ContainsFunc(blocks, func(c []*expr.Expr) bool { return len(c) >= 3 }) {
		return nil
	}
	first := poly.Var(s.ring.Len())
	var aliases []alias
	var known []*logic.Formula
	whole := []*expr.Expr{expr.One} // the product of the blocks' polynomials
	for _, block := range blocks {
		short := []*expr.Expr{expr.One}
		for _, c := range block {
			value, _ := s.convert.Frac(c)
			v := s.ring.Fresh()
			short = append(short, s.ring.Expr(v))
			aliases = append(aliases, alias{value, s.ring.Expr(v)}, alias{value.Neg(), expr.Neg(s.ring.Expr(v))})
			if !s.convert.IsReal(value) {
				return nil
			}
			if s.isPositive(value) {
				known = append(known, logic.Atom(poly.Variable(v), logic.Positive))
			}
		}
		s.coefficients, whole = append(s.coefficients, short[1:]), checker.Multiply(whole, short)
	}
	for k, c := range checker.Characteristic(s.model)[1:] {
		value, _ := s.convert.Frac(c)
		aliases = append(aliases, alias{value, whole[k+1]})
	}

	failure := s.when(s.shorten(f, aliases), false)
	if vars := failure.Vars(); len(vars) > 0 && vars[0] < first {
		known = append(known, s.chart.where)
	}
	problem := prove.Problem{Formula: logic.And(append(known, failure, s.defineKernels(failure, false))...), Fresh: s.ring.Fresh}
	return prove.Solve(s.w, budget/2, problem).Proof
}

// isPositive reports whether a brief try shows f defined and positive on the chart.
func (s *search) isPositive(f poly.Frac) bool {
	const budget = 300_000
	failure := logic.And(s.chart.where, logic.Quotient(f, logic.NonPositive))
	return prove.Solve(s.w, budget, prove.Problem{Formula: failure, Fresh: s.ring.Fresh}).Status == prove.Impossible
}

// shorten puts the aliases into f from the leaves up, and does not expand a
// product of aliases that is too large to be one itself. A whole comparison may
// also be of an alias with zero, up to factors of evident sign.
func (s *search) shorten(f *model.Formula, aliases []alias) *model.Formula {
	largest := 0
	for _, a := range aliases {
		largest = max(largest, a.value.Num().Len())
	}
	tooLarge := map[*expr.Expr]bool{}
	term := expr.Fold(func(e *expr.Expr, args []*expr.Expr) *expr.Expr {
		tooLarge[e] = slices.ContainsFunc(e.Args(), func(a *expr.Expr) bool { return tooLarge[a] }) ||
			!slices.Equal(args, e.Args()) && s.expandedSize(e) > 8*float64(largest)
		if !tooLarge[e] {
			value, defined := s.convert.Frac(e)
			if i := slices.IndexFunc(aliases, func(a alias) bool { return a.value.Equal(value) }); defined && i >= 0 && !value.IsZero() {
				return aliases[i].short
			}
		}
		return e.With(args)
	})
	return mapComparisons(f, func(left, right *expr.Expr) (*expr.Expr, *expr.Expr) {
		shortLeft, shortRight := term(left), term(right)
		if tooLarge[left] || tooLarge[right] {
			return shortLeft, shortRight
		}
		l, leftDefined := s.convert.Frac(left)
		r, rightDefined := s.convert.Frac(right)
		for _, a := range aliases {
			if leftDefined && rightDefined && s.convert.IsReal(l) && s.convert.IsReal(r) && !a.value.IsZero() {
				ratio := l.Sub(s.w, r).Quo(s.w, a.value)
				if ratio.Den().Len() < a.value.Num().Len() && s.isPositive(ratio) || s.convert.Sign(ratio.Num())*s.convert.Sign(ratio.Den()) > 0 {
					return a.short, expr.Zero
				}
			}
		}
		return shortLeft, shortRight
	})
}

// expandedSize bounds the terms of a product or a whole power once it is expanded.
func (s *search) expandedSize(e *expr.Expr) float64 {
	size := 1.0
	if e.Op() != expr.OpProduct && e.Op() != expr.OpPower {
		return size
	}
	for _, factor := range e.Factors() {
		base, exponent := factor.Power()
		value, _ := s.convert.Frac(base)
		n, _ := exponent.Int()
		size *= math.Pow(float64(value.Num().Len()), math.Abs(float64(n)))
	}
	return size
}
