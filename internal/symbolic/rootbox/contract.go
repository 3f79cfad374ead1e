package rootbox

import (
	"math"
	"slices"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/work"
)

// contract shrinks b around the points at which each output satisfies its
// relation, and reports whether there may be any. It is hull consistency (HC4 of
// Benhamou, Goualard, Granvilliers and Puget, 1999): one sweep up the graph for
// the range of each step, and one down, which cuts each operand to what could
// give the range that is wanted of the result.
func (t *tape) contract(w *work.Meter, b box, wanted []logic.Signs) bool {
	t.run(w, b, t.vars)
	w.Spend(t.cost)
	if slices.Contains(t.signs[:len(b)], 0) {
		return false
	}
	clear(t.narrowed)
	clear(t.needed)
	for k, i := range t.outputs {
		t.needed[i] = true
		if !t.signs[i].Meets(wanted[k]) || !t.restrict(i, hull(wanted[k])) {
			return false
		}
	}
	for i := len(t.steps) - 1; i >= len(b); i-- {
		s, z := t.steps[i], t.values[i]
		switch {
		case !t.needed[i]:
			continue
		case t.signs[i] == 0: // it has no value at all
			return false
		case s.fixed:
			continue
		case s.op == opChoose:
			if !t.projectChoice(s, z) {
				return false
			}
			continue
		}
		t.needed[s.a], t.needed[s.b] = true, true
		if !t.narrowed[i] && z.Domain == interval.Defined {
			continue
		}
		if !t.project(s, z) {
			return false
		}
	}
	return b.narrow(t.values[:len(b)])
}

// restrict cuts step i to the hull of what it shares with the pieces, and
// reports whether anything is left.
func (t *tape) restrict(i int, pieces ...interval.Float) bool {
	old := t.values[i]
	z := interval.Float{Lo: inf, Hi: -inf, Domain: old.Domain}
	for _, p := range pieces {
		if common, ok := old.Intersect(p); ok {
			z.Lo, z.Hi = min(z.Lo, common.Lo), max(z.Hi, common.Hi)
		}
	}
	if z.Lo > z.Hi || !signsOf(z).Meets(t.signs[i]) {
		return false
	}
	if z != old && !t.steps[i].fixed {
		t.values[i], t.narrowed[i] = z, true
	}
	return true
}

// project restricts the operands of s to those that can give a value in z.
func (t *tape) project(s step, z interval.Float) bool {
	a, b := t.values[s.a], t.values[s.b]
	switch s.op {
	case opAdd:
		return t.restrict(s.a, z.Sub(b)) && t.restrict(s.b, z.Sub(t.values[s.a]))
	case opMul:
		return t.divide(s.a, z, s.b) && t.divide(s.b, z, s.a)
	case opPowInt:
		return t.extractRoot(s.a, z, s.n)
	case opSqrt:
		return t.restrict(s.a, z.PowInt(2))
	case opPow:
		if a.Lo < 0 && math.Ceil(b.Lo) <= b.Hi || b.Contains(0) {
			return true
		}
		return t.restrict(s.a, z.Pow(one.Quo(b)))
	case opCall:
		return t.projectCall(s, z)
	}
	return true
}

func (t *tape) projectCall(s step, z interval.Float) bool {
	switch s.f.Name {
	case "tanh": // 1 + tanh a = (1 - tanh a)·exp 2a
		return t.restrict(s.a, one.Add(z).Quo(one.Sub(z)).Log().Mul(interval.Exact(0.5)))
	case "floor", "ceil":
		whole, slack := interval.Float{Lo: math.Ceil(z.Lo), Hi: math.Floor(z.Hi)}, interval.Float{Hi: 1}
		if s.f.Name == "ceil" {
			slack = slack.Neg()
		}
		return whole.Lo <= whole.Hi && t.restrict(s.a, whole.Add(slack))
	case "abs":
		return t.restrict(s.a, z, z.Neg())
	case "min":
		return t.extremum(s, z, interval.Float{Lo: z.Lo, Hi: inf})
	case "max":
		return t.extremum(s, z, interval.Float{Lo: -inf, Hi: z.Hi})
	}
	return s.f.inverse.Float == nil || t.restrict(s.a, s.f.inverse.Float(z, z))
}

// projectChoice projects a conditional. If only one branch can give a value in
// z, that one is taken, so a function that jumps over zero has no root there.
func (t *tape) projectChoice(s step, z interval.Float) bool {
	possible := func(branch int, side logic.Signs) bool {
		_, meets := t.values[branch].Intersect(z)
		return meets && t.signs[branch] != 0 && (t.signs[s.n] & signsOf(t.values[s.n])).Meets(side)
	}
	take := func(branch int, side logic.Signs) bool {
		t.needed[branch] = true
		return t.restrict(branch, z) && t.restrict(s.n, hull(side))
	}
	t.needed[s.n] = true
	switch first, second := possible(s.a, logic.Positive), possible(s.b, logic.NonPositive); {
	case first && second:
		return true
	case first:
		return take(s.a, logic.Positive)
	case second:
		return take(s.b, logic.NonPositive)
	}
	return false
}

// divide restricts step i to the solutions x of x·y = z, where y is step j.
func (t *tape) divide(i int, z interval.Float, j int) bool {
	y := t.values[j]
	switch {
	case t.steps[i].fixed, z.Contains(0) && y.Contains(0) && t.signs[j].Meets(logic.Zero):
		return true
	case y.Lo < 0 && y.Hi > 0:
		return t.restrict(i, z.Quo(interval.Float{Lo: y.Lo}), z.Quo(interval.Float{Hi: y.Hi}))
	}
	return t.restrict(i, z.Quo(y))
}

// extractRoot restricts step i to the solutions of x^n = z.
func (t *tape) extractRoot(i int, z interval.Float, n int) bool {
	// root gives the solutions that are not negative.
	root := func(z interval.Float) interval.Float {
		z, ok := z.Intersect(nonNegative)
		if !ok {
			return interval.Float{Domain: interval.Undefined}
		}
		if n < 0 {
			z = one.Quo(z)
		}
		switch m := max(n, -n); m {
		case 1:
			return z
		case 2:
			return z.Sqrt()
		default:
			return z.Pow(one.Quo(interval.Exact(float64(m))))
		}
	}
	above := root(z)
	if n%2 == 0 {
		return t.restrict(i, above, above.Neg())
	}
	return t.restrict(i, above, root(z.Neg()).Neg())
}

// extremum projects a min or max: both operands lie on one side of the result,
// and if one of them cannot be the result, the other is.
func (t *tape) extremum(s step, z, side interval.Float) bool {
	beside := func(other int) interval.Float {
		if _, ok := t.values[other].Intersect(z); ok {
			return side
		}
		return z
	}
	return t.restrict(s.a, beside(s.b)) && t.restrict(s.b, beside(s.a))
}
