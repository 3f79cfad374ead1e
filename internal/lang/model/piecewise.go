package model

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// Every condition comes down to the one conditional of package expr, which
// tests c > 0: x < y tests y − x, x ≠ y tests |x − y|, their opposites swap the
// branches, and the connectives nest. So conditions are read from the left, and
// one that is not reached may be undefined, as may a value that is not chosen.

// piecewise resolves piecewise(value, condition, …, otherwise).
func (r *resolver) piecewise(n *syntax.Node) *expr.Expr {
	last := len(n.Args) - 1
	if last < 2 || last%2 == 1 {
		r.fail(n.Span, source.WrongCount, "piecewise needs a last value, for when no condition holds", syntax.PiecewiseHint)
		return nil
	}
	q := r.branch(n.Args[last])
	for i := last - 2; i >= 0; i -= 2 {
		q = r.choose(n.Args[i+1], r.branch(n.Args[i]), q)
	}
	if q.value == nil {
		return nil
	}
	if !r.guarded && slices.ContainsFunc(q.divisors.all(), func(d *expr.Expr) bool { return r.shape(d).constant == expr.Zero }) {
		r.fail(n.Span, source.Undefined, "this divides by zero", "")
		return nil
	}
	return r.use(q)
}

// branch resolves a term that counts only where it is reached.
func (r *resolver) branch(n *syntax.Node) quantity {
	f := r.frame
	f.guarded = true
	return r.within(f, n)
}

// choose returns a where the condition holds, and b elsewhere.
func (r *resolver) choose(condition *syntax.Node, a, b quantity) quantity {
	switch condition.Kind {
	case syntax.Not:
		return r.choose(condition.Args[0], b, a)
	case syntax.And:
		for _, part := range slices.Backward(condition.Args) {
			a = r.choose(part, a, b)
		}
		return a
	case syntax.Or:
		for _, part := range slices.Backward(condition.Args) {
			b = r.choose(part, a, b)
		}
		return b
	}
	operators := condition.Operators()
	if condition.Kind != syntax.Compare || slices.Contains(operators, "~") {
		r.fail(condition.Span, source.Misplaced, "a condition of piecewise can only hold comparisons with = != < <= > >=", "join them with and, or and not")
		return quantity{}
	}
	sides := seq.Map(condition.Args, r.branch)
	for i, operator := range slices.Backward(operators) {
		a = r.test(condition, operator, sides[i], sides[i+1], a, b)
	}
	return a
}

// test returns a where the comparison of x with y holds, and b elsewhere.
func (r *resolver) test(n *syntax.Node, operator string, x, y, a, b quantity) quantity {
	if x.value == nil || y.value == nil || a.value == nil || b.value == nil || !r.spend(n, 0) {
		return quantity{}
	}
	if operator == "<" || operator == ">=" {
		x, y = y, x
	}
	if operator == "=" || operator == "<=" || operator == ">=" {
		a, b = b, a
	}
	c := expr.Sub(x.value, y.value)
	if operator == "=" || operator == "!=" {
		c = expr.Call("abs", c)
	}
	if !r.affordsGuard(n, x, y, a, b) {
		return quantity{}
	}
	q := quantity{expr.Piecewise(c, a.value, b.value), guard(c, a.divisors, b.divisors)}
	q.divisors.include(x.divisors, y.divisors)
	if r.shape(q.value).depth > maxDepth {
		r.failDeep(n)
		return quantity{}
	}
	return q
}

// affordsGuard charges for going through the divisors of a conditional's parts.
func (r *resolver) affordsGuard(n *syntax.Node, parts ...quantity) bool {
	const perStep = 4 // references, which cost less than the divisors themselves
	work := perStep
	for _, q := range parts {
		q.divisors.each(func(d *divisors) { work += perStep*len(d.own) + len(d.inner) })
	}
	return r.spend(n, work/perStep)
}

// maxGuarded is how many divisors of one branch are kept apart. More become
// one, since each level of conditionals could otherwise double their number.
const maxGuarded = 16

// guard returns divisors that vanish where c > 0 and one of a does, or where
// c ≤ 0 and one of b does.
func guard(c *expr.Expr, a, b *divisors) *divisors {
	taken, other := a.few(), b.few()
	d := &divisors{}
	for _, e := range taken {
		if i := slices.Index(other, e); i >= 0 {
			other = slices.Delete(other, i, i+1)
		} else {
			e = expr.Piecewise(c, e, expr.One)
		}
		d.own = append(d.own, e)
	}
	for _, e := range other {
		d.own = append(d.own, expr.Piecewise(c, expr.One, e))
	}
	return d
}

// few returns at most maxGuarded terms, of which one vanishes wherever a divisor does.
func (d *divisors) few() []*expr.Expr {
	all := d.all()
	if len(all) <= maxGuarded {
		return all
	}
	sizes := seq.Map(all, func(e *expr.Expr) *expr.Expr { return expr.Call("abs", e) })
	return []*expr.Expr{extremum("min", sizes)}
}

// measurePiecewise is the part of measure for a conditional. What is wrong with
// a branch is wrong with the whole only if that branch is always taken.
func (r *resolver) measurePiecewise(s shape, c, a, b shape) (_ shape, settled bool) {
	if c.constant != nil && !c.overflow {
		if sign, known := r.constantSign(c.constant); known {
			if sign <= 0 {
				a = b
			}
			a.depth, a.depends = s.depth, s.depends
			if s.depends != 0 {
				a.constant = nil
			}
			return a, true
		}
	}
	s.overflow = c.overflow || a.overflow && b.overflow
	s.singular = s.singular && s.overflow
	return s, false
}
