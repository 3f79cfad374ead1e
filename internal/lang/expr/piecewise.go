package expr

import (
	"slices"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/syntax"
)

// Piecewise returns the one conditional: a where c > 0, b where c ≤ 0, and
// undefined where c is. The branch that is not taken plays no part.
func Piecewise(c, a, b *Expr) *Expr {
	switch {
	case a.canonical == b.canonical, c.op == OpConst && c.value.Sign() > 0:
		return a
	case c.op == OpConst:
		return b
	}
	return intern(OpCall, "piecewise", nil, []*Expr{c, a, b})
}

// Select is Piecewise in floating point: a if c > 0, b if c ≤ 0, and NaN if c is.
func Select(c, a, b float64) float64 {
	switch {
	case c > 0:
		return a
	case c <= 0:
		return b
	}
	return c
}

// IsPiecewise reports whether e is a conditional, whose Args are c, a and b.
func (e *Expr) IsPiecewise() bool { return e.op == OpCall && e.name == "piecewise" }

// Trigger returns the argument at some of whose values the call e jumps: the
// condition of piecewise, or the argument of floor, ceil or factorial. It
// returns nil for any other expression.
func (e *Expr) Trigger() *Expr {
	if e.IsPiecewise() || e.Function().Jumps == builtin.AtWholes {
		return e.args[0]
	}
	return nil
}

// Deciding returns a test of whether an expression is part of a Trigger under
// the roots. A last bit of such a term can move a threshold, so it should be
// computed as it is written: sums in order, and products as their Fraction.
func Deciding(roots ...*Expr) func(*Expr) bool {
	var triggers []*Expr
	Walk(func(e *Expr) {
		if c := e.Trigger(); c != nil {
			triggers = append(triggers, c)
		} else if isScaledFloor(e) {
			triggers = append(triggers, e)
		}
	}, roots...)
	deciding := map[*Expr]bool{}
	Walk(func(e *Expr) { deciding[e.canonical] = true }, triggers...)
	return func(e *Expr) bool { return deciding[e.canonical] }
}

// isScaledFloor reports whether e is a number times a floor, as in mod. It too
// is computed as written: mod(0.3, 0.1) is 0.3 − 3/10, where 0.3 − 0.1*3 is negative.
func isScaledFloor(e *Expr) bool {
	return e.op == OpProduct && len(e.args) == 2 && e.args[0].op == OpConst && e.args[1].op == OpCall && e.args[1].name == "floor"
}

// Fraction returns the factors of e above and below the bar. A coefficient p/q
// is parted too if floats hold p and q exactly: 49/49 is 1, but (1/49)*49 is not.
func (e *Expr) Fraction() (above, below []*Expr) {
	const exactBits = 53
	for _, f := range e.Factors() {
		switch {
		case isDivisor(f):
			below = append(below, Pow(f.args[0], Neg(f.args[1])))
		case f.op == OpConst && !f.value.IsInt() && max(f.value.Num().BitLen(), f.value.Denom().BitLen()) <= exactBits:
			above, below = append(above, Int(f.value.Num().Int64())), append(below, Int(f.value.Denom().Int64()))
		default:
			above = append(above, f)
		}
	}
	return above, below
}

// piecewise lays out a chain of conditionals as one call.
func (l layout) piecewise(e *Expr) *syntax.Node {
	var args []*syntax.Node
	for e.IsPiecewise() {
		condition, value, rest := l.firstCase(e)
		args, e = append(args, l.node(value), condition), rest
	}
	return syntax.New(syntax.Call, "piecewise", append(args, l.node(e))...)
}

// firstCase reads the conditional e as value if condition, otherwise rest. A
// conditional inside it that shares a branch with it becomes an and.
func (l layout) firstCase(e *Expr) (condition *syntax.Node, value, rest *Expr) {
	has := func(e, branch *Expr) bool { return e.IsPiecewise() && slices.Contains(e.args[1:], branch) }
	a, b := e.args[1], e.args[2]
	rest = b
	if !has(a, b) && (has(b, a) || !b.IsPiecewise() && (a.IsPiecewise() || a == Zero || b != Zero && isGap(e.args[0]))) {
		rest = a
	}
	var parts []*syntax.Node
	for value = e; has(value, rest); {
		positive := value.args[2] == rest
		parts = append(parts, l.comparison(value.args[0], positive))
		if positive {
			value = value.args[1]
		} else {
			value = value.args[2]
		}
	}
	if len(parts) == 1 {
		return parts[0], value, rest
	}
	return syntax.New(syntax.And, "", parts...), value, rest
}

// isGap reports whether c is |u|, which is positive unless u = 0.
func isGap(c *Expr) bool { return c.op == OpCall && c.name == "abs" }

// comparison writes c > 0, or else c ≤ 0, with a side for what c subtracts.
func (l layout) comparison(c *Expr, positive bool) *syntax.Node {
	operators := [2]string{">", "<="}
	left, right := c.sides()
	switch {
	case isGap(c):
		operators = [2]string{"!=", "="}
		left, right = c.args[0].sides()
	case left.op == OpConst:
		operators, left, right = [2]string{"<", ">="}, right, left
	}
	if !positive {
		operators[0] = operators[1]
	}
	return syntax.New(syntax.Compare, operators[0], l.node(left), l.node(right))
}

// sides returns left and right with e = left − right, where right is the last
// term if that is subtracted, and otherwise 0.
func (e *Expr) sides() (left, right *Expr) {
	terms := e.Terms()
	last := len(terms) - 1
	if c, _ := terms[last].Split(); c.Sign() >= 0 {
		return e, Zero
	}
	return Add(terms[:last]...), Neg(terms[last])
}
