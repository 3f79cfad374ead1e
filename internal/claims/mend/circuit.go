package mend

import (
	"math/cmplx"
	"slices"

	"example.com/ecogen/internal/lang/syntax"
)

// A circuit is one wrong equation at one point, with the value of every
// subtree. It answers two questions cheaply: what a change does to the values
// above it, and what value a subtree ought to have for the equation to hold.
type circuit struct {
	*evaluator
	cells  []*cell // operands first; the last is the difference of the sides
	byNode map[*syntax.Node]*cell
}

type cell struct {
	node    *syntax.Node
	order   int
	args    []*cell
	parents []*cell // several for the body of a let that is used more than once
	above   []*cell // all that depend on it, operands first; filled on demand

	value complex128
	trial complex128 // the value while a change is tried
	ought complex128 // NaN if none was found
}

// newCircuit lays out the equation difference = goal.
func newCircuit(e *evaluator, difference *syntax.Node, goal complex128) *circuit {
	c := &circuit{evaluator: e, byNode: map[*syntax.Node]*cell{}}
	c.known = map[*syntax.Node]complex128{}
	top := c.build(difference, true)
	top.ought = goal
	for _, x := range slices.Backward(c.cells[:top.order]) {
		if len(x.parents) == 1 {
			x.ought = invert(x.parents[0], x)
		} else {
			x.ought = c.solve(x)
		}
	}
	return c
}

// build adds the cells of n. The name of a let has the body as its operand.
func (c *circuit) build(n *syntax.Node, inClaim bool) *cell {
	if x := c.byNode[n]; x != nil {
		return x
	}
	x := &cell{node: n}
	_, isBound := c.bound[n.Text]
	if d, isLet := c.lets[n.Text]; n.Kind == syntax.Name && isLet && (!isBound || !inClaim) {
		x.args = []*cell{c.build(d.Body, false)}
	} else if !c.isDerived(n) {
		for _, a := range n.Args {
			x.args = append(x.args, c.build(a, inClaim))
		}
	}
	for _, a := range x.args {
		a.parents = append(a.parents, x)
	}
	switch {
	case len(x.args) > 0:
		x.value = c.recompute(x)
	case inClaim:
		x.value = c.value(n)
	default:
		x.value = c.within(nil, n)
	}
	x.trial, x.order = x.value, len(c.cells)
	c.cells, c.byNode[n], c.known[n] = append(c.cells, x), x, x.value
	return x
}

func (c *circuit) top() *cell { return c.cells[len(c.cells)-1] }

func (c *circuit) recompute(x *cell) complex128 {
	if x.node.Kind == syntax.Name {
		return x.args[0].trial
	}
	args := make([]complex128, 0, 24)
	for _, a := range x.args {
		args = append(args, a.trial)
	}
	return c.combine(x.node, args)
}

// ancestors returns the cells that depend on x, operands first.
func (x *cell) ancestors() []*cell {
	if x.above == nil {
		for _, p := range x.parents {
			x.above = append(append(x.above, p), p.ancestors()...)
		}
		slices.SortFunc(x.above, func(a, b *cell) int { return a.order - b.order })
		x.above = slices.Compact(x.above)
	}
	return x.above
}

// try gives x another value, and returns by how much the equation then fails.
// If visit is not nil it sees x and each cell above it, with its trial value.
func (c *circuit) try(x *cell, value complex128, visit func(*cell)) complex128 {
	x.trial = value
	for _, a := range x.ancestors() {
		a.trial = c.recompute(a)
	}
	residual := c.top().trial - c.top().ought
	restore := func(a *cell) {
		if visit != nil {
			visit(a)
		}
		a.trial = a.value
	}
	restore(x)
	for _, a := range x.above {
		restore(a)
	}
	return residual
}

// mends reports whether the equation holds when x has the value.
func (c *circuit) mends(x *cell, value complex128) bool {
	return size(c.try(x, value, nil)) <= 100*tolerance*size(c.top().value-c.top().ought)
}

// invert returns the value that x ought to have, from that of its one parent.
func invert(parent, x *cell) complex128 {
	ought := parent.ought
	switch n := parent.node; {
	case n.Kind == syntax.Name:
		return ought
	case n.Kind == syntax.Negate:
		return -ought
	case n.Kind == syntax.Over:
		return 1 / ought
	case n.Kind == syntax.Sum:
		return ought - parent.value + x.value
	case n.Kind == syntax.Product:
		for _, a := range parent.args {
			if a != x {
				ought /= a.value
			}
		}
		return ought
	case n.Kind == syntax.Power && parent.args[0] == x: // the root that is nearest in angle
		return x.value * power(ought/parent.value, 1/parent.args[1].value)
	case n.Kind == syntax.Power:
		return cmplx.Log(ought) / cmplx.Log(parent.args[0].value)
	case n.Text == "sqrt":
		return ought * ought
	case n.Text == "exp":
		return cmplx.Log(ought)
	case n.Text == "log" || n.Text == "ln":
		return cmplx.Exp(ought)
	}
	return cmplx.NaN()
}

// solve finds the value that x ought to have by the secant method.
func (c *circuit) solve(x *cell) complex128 {
	a, b := x.value, 1.25*x.value+0.125
	fa := c.try(x, a, nil)
	for range 20 {
		fb := c.try(x, b, nil)
		if fb == 0 || size(a-b) < 1e-13*size(b) {
			return b
		}
		a, fa, b = b, fb, b-fb*(b-a)/(fb-fa)
	}
	return cmplx.NaN()
}
