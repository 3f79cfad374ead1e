// Package piecewise says where the pieces of an expression meet and where it ends:
// its jumps, its kinks and its domain. Each answer is a list of terms, and each
// term is 1 wherever it belongs to a branch of piecewise that is not taken.
package piecewise

import (
	"slices"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// A Mask turns a term into one that equals it where some node is evaluated,
// and is 1 elsewhere.
type Mask func(*expr.Expr) *expr.Expr

// Walk is expr.Walk that also gives the mask of each node.
func Walk(visit func(e *expr.Expr, mask Mask), roots ...*expr.Expr) {
	var nodes []*expr.Expr
	expr.Walk(func(e *expr.Expr) { nodes = append(nodes, e) }, roots...)
	reached := map[*expr.Expr]*expr.Expr{} // positive exactly where the node is evaluated
	reach := func(e, where *expr.Expr) {
		switch before := reached[e]; {
		case before == nil || where == expr.One:
			reached[e] = where
		case before != where:
			reached[e] = expr.Piecewise(before, expr.One, where)
		}
	}
	for _, e := range roots {
		reach(e, expr.One)
	}
	for _, e := range slices.Backward(nodes) {
		where, args := reached[e], e.Args()
		if e.IsPiecewise() {
			reach(args[1], expr.Piecewise(where, args[0], expr.Zero))
			reach(args[2], expr.Piecewise(where, expr.Piecewise(args[0], expr.Zero, expr.One), expr.Zero))
			args = args[:1]
		}
		for _, a := range args {
			reach(a, where)
		}
	}
	for _, e := range nodes {
		visit(e, func(term *expr.Expr) *expr.Expr {
			where := reached[e]
			if args := where.Args(); where.IsPiecewise() && args[1] == expr.Zero && args[2] == expr.One {
				return expr.Piecewise(args[0], expr.One, term)
			}
			return expr.Piecewise(where, term, expr.One)
		})
	}
}

// A Demand is that a value stand in a relation to zero. The number 1 meets all.
type Demand struct {
	Value    *expr.Expr
	Relation model.Relation
}

// Domain returns what a call needs of its real argument in order to be defined
// and real. The poles of tan are among a model's denominators instead.
func Domain(e *expr.Expr) (demands []Demand) {
	for _, term := range e.Function().Positive {
		demands = append(demands, Demand{expr.Formula(term, e.Args()...), model.Greater})
	}
	for _, term := range e.Function().NonNegative {
		demands = append(demands, Demand{expr.Formula(term, e.Args()...), model.GreaterEqual})
	}
	return demands
}

// Rough returns terms of which one vanishes wherever the field of m may jump,
// or an abs, min or max in it changes its formula. There it may have no Jacobian.
func Rough(m *model.Model) []*expr.Expr {
	kinks := gather(m.StateSymbols(), m.RightSides(), func(e *expr.Expr) []*expr.Expr {
		if kink := e.Kink(); kink != nil {
			return []*expr.Expr{kink}
		}
		return nil
	})
	return append(kinks, OfField(m)...)
}

// Steep returns terms of which one vanishes wherever the Jacobian of m divides by
// a power of 0, as the slopes of sqrt(1 - y) and (1 - y)^n, n < 1, do at y = 1.
func Steep(m *model.Model) (terms []*expr.Expr) {
	Walk(func(e *expr.Expr, mask Mask) {
		base, exponent := e.Power()
		if r, ok := exponent.Rat(); ok && (r.IsInt() || r.Sign() > 0) || !slices.ContainsFunc(m.StateSymbols(), base.Has) {
			return
		}
		terms = append(terms, mask(expr.Piecewise(expr.Neg(exponent), base, expr.One)))
	}, slices.Concat(m.Jacobian()...)...)
	return terms
}

// OfField is Jumps for the equations of m, as the states move.
func OfField(m *model.Model) []*expr.Expr { return Jumps(m, m.StateSymbols(), m.RightSides()...) }

// Jumps returns terms of which one vanishes wherever a piecewise, floor, ceil,
// factorial or atan2 under the roots may jump as the given symbols move among
// their admissible values. There the formula of a derivative means nothing.
func Jumps(m *model.Model, moving []*expr.Expr, roots ...*expr.Expr) []*expr.Expr {
	signs := evidentSigns(m)
	return gather(moving, roots, func(e *expr.Expr) (terms []*expr.Expr) {
		u := e.Trigger()
		switch {
		case e.Function().Jumps == builtin.OnCut: // the cut and the origin
			return []*expr.Expr{expr.Piecewise(e.Args()[1], expr.One, e.Args()[0])}
		case u == nil || !slices.ContainsFunc(moving, u.Has):
			return nil
		case e.Name() == "factorial":
			return []*expr.Expr{expr.Zero}
		}
		expr.Walk(func(inner *expr.Expr) { // sign can carry u past a step without touching it
			if inner.Function().Jumps == builtin.AtKink {
				terms = append(terms, inner.Kink())
			}
		}, u)
		switch {
		case e.IsPiecewise() && signs(u).Within(builtin.NonPositive):
			return terms
		case e.IsPiecewise():
			return append(terms, u)
		case e.Name() == "floor" && signs(u).Within(builtin.NonNegative): // it cannot step down from 0
			return append(terms, expr.Piecewise(u, expr.Sub(u, e), expr.One))
		}
		return append(terms, expr.Sub(u, e))
	})
}

// HasJumps reports whether [Jumps] finds any in a call of the named function.
func HasJumps(name string) bool {
	f := builtin.Named(name)
	if f == nil {
		return name == "piecewise"
	}
	args := []*expr.Expr{expr.Symbol("x"), expr.Symbol("y")}[:f.Arity()]
	return len(Jumps(&model.Model{}, args, expr.Call(name, args...))) > 0
}

// gather masks what own gives for each call that depends on a moving symbol,
// and leaves out repeats and constants that are not zero.
func gather(moving, roots []*expr.Expr, own func(call *expr.Expr) []*expr.Expr) (terms []*expr.Expr) {
	seen := map[*expr.Expr]bool{}
	moves := expr.Fold(func(e *expr.Expr, args []bool) bool {
		return slices.Contains(args, true) || e.Op() == expr.OpSymbol && slices.Contains(moving, e)
	})
	Walk(func(e *expr.Expr, mask Mask) {
		if e.Op() != expr.OpCall || !moves(e) {
			return
		}
		for _, term := range own(e) {
			if term := mask(term); !seen[term] && (term.Op() != expr.OpConst || term == expr.Zero) {
				seen[term], terms = true, append(terms, term)
			}
		}
	}, roots...)
	return terms
}

// evidentSigns returns a function that bounds the signs of a term by arithmetic
// on the declared domains. It leaves open whatever may not be real.
func evidentSigns(m *model.Model) func(*expr.Expr) builtin.Signs {
	return expr.Fold(func(e *expr.Expr, args []builtin.Signs) builtin.Signs {
		if e.Op() == expr.OpCall || e.Op() == expr.OpPower && !args[0].Within(builtin.NonNegative) {
			return builtin.Any
		}
		if e.Op() == expr.OpSymbol &&
			(slices.ContainsFunc(m.States, func(s model.State) bool { return s.Symbol == e && s.Domain != model.Real }) ||
				slices.ContainsFunc(m.Params, func(p model.Param) bool { return p.Symbol == e && p.Domain != model.Real })) {
			return builtin.NonNegative
		}
		return e.Signs(args)
	})
}
