package rootbox

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/work"
)

// Limits on each attempt of Unsatisfiable.
const (
	refuteWork  = 4_000_000
	refuteBoxes = 2000
)

// Unsatisfiable reports true only if no point of the domain meets all the
// constraints. Otherwise it may return a point worth trying, one coordinate for
// each of vars, which the caller must check. It spends at most some 10^7 units.
func Unsatisfiable(w *work.Meter, vars []Var, constraints []Constraint) (proved bool, promising []float64) {
	proved, promising, certain := exclude(w, vars, constraints)
	if proved || certain {
		return proved, promising
	}
	// Boxes cannot follow a slanting boundary such as a = b out to infinity,
	// so try again in coordinates that lay it along an axis.
	c := coordinates{slices.Clone(vars), slices.Clone(constraints)}
	for _, change := range []func(*coordinates, *expander) bool{(*coordinates).useSlack, (*coordinates).useArguments} {
		changed := false
		if !expanding(w, c.vars, func(x *expander) { changed = change(&c, x) }) {
			break
		}
		if changed {
			if proved, _, _ := exclude(w, c.vars, c.constraints); proved {
				return true, nil
			}
		}
	}
	return false, promising
}

// exclude prunes until nothing is left, or until it meets a point that is
// certainly a solution, or reaches a limit.
func exclude(w *work.Meter, vars []Var, constraints []Constraint) (excluded bool, promising []float64, certain bool) {
	queue := []box{wholeDomain(vars)}
	w.Try(refuteWork, func(w *work.Meter) {
		p := newPruner(w, vars, constraints)
		for n := 0; len(queue) > 0 && n < refuteBoxes; n++ {
			b := slices.Clone(queue[0])
			if !p.prune(w, b) {
				queue = queue[1:]
				continue
			}
			var possible bool
			if possible, certain = p.holdsAt(w, b.centre()); possible {
				promising = b.centre()
			}
			parts := p.split(b)
			if certain || parts == nil {
				return
			}
			queue = append(queue[1:], parts...)
		}
	})
	if len(queue) == 0 {
		return true, nil, false
	}
	return false, promising, certain
}

// holdsAt reports whether the constraints may hold at x, and whether they do.
func (p *pruner) holdsAt(w *work.Meter, x []float64) (possible, certain bool) {
	t := p.tape
	t.run(w, pointBox(x), t.vars)
	certain = true
	for k, i := range t.outputs {
		if !t.signs[i].Meets(p.wanted[k]) {
			return false, false
		}
		certain = certain && t.values[i].Domain == interval.Defined && t.signs[i]&^p.wanted[k] == 0
	}
	return true, certain
}

// coordinates is a problem under changes of variable that lose no solution.
// A new variable takes over the symbol of the one that it replaces.
type coordinates struct {
	vars        []Var
	constraints []Constraint
}

func (c *coordinates) substitute(symbol, value *expr.Expr) {
	replace := expr.Substitution(map[*expr.Expr]*expr.Expr{symbol: value})
	for k := range c.constraints {
		c.constraints[k].Expr = replace(c.constraints[k].Expr)
	}
}

// useSlack turns each constraint that reads y > e, for a positive e free of y,
// into a coordinate: y becomes e + y. Likewise for y ≥ e and y = e.
func (c *coordinates) useSlack(x *expander) (changed bool) {
	for k := range c.constraints {
		for i, v := range c.vars {
			bound, rel := x.bound(c.constraints[k], v.Symbol)
			if bound == nil || rel.Meets(logic.Negative) || !x.isPositive(bound) {
				continue
			}
			if rel == logic.Zero {
				c.substitute(v.Symbol, bound)
			} else {
				c.substitute(v.Symbol, expr.Add(bound, v.Symbol))
			}
			c.constraints[k] = Constraint{v.Symbol, rel}
			c.vars[i].Positive, changed = rel == logic.Positive, true
			x.positive[v.Symbol] = rel == logic.Positive
			clear(x.memo) // it relied on the old domain
			break
		}
	}
	return changed
}

// bound solves c for y: it implies that y - e stands in the relation rel to 0.
// If c is not linear in y with a coefficient of known sign, e is nil.
func (x *expander) bound(c Constraint, y *expr.Expr) (e *expr.Expr, rel logic.Signs) {
	sum, scale := x.numerator(c.Expr)
	line := x.coefficients(sum, y)
	if len(line) != 2 || !x.isPositive(scale) {
		return nil, 0
	}
	switch b, a := line[0], line[1]; {
	case x.isPositive(a):
		return expr.Div(x.negate(b), a), c.Rel
	case x.isPositive(x.negate(a)):
		return expr.Div(b, x.negate(a)), c.Rel.Flip()
	}
	return nil, 0
}

// useArguments makes a coordinate of each positive product under a function:
// for log(y/a), y becomes a·y.
func (c *coordinates) useArguments(x *expander) (changed bool) {
	for _, v := range c.vars {
		var cofactor *expr.Expr
		for _, constraint := range c.constraints {
			expr.Walk(func(e *expr.Expr) {
				if cofactor != nil || e.Op() != expr.OpCall || len(e.Args()) != 1 {
					return
				}
				_, product := e.Args()[0].Split()
				rest := expr.Div(product, v.Symbol)
				if degree(product, v.Symbol).Cmp(big.NewRat(1, 1)) == 0 && rest != expr.One && !rest.Has(v.Symbol) && x.isPositive(rest) {
					cofactor = rest
				}
			}, constraint.Expr)
		}
		if cofactor != nil {
			c.substitute(v.Symbol, expr.Div(v.Symbol, cofactor))
			changed = true
		}
	}
	return changed
}
