package rootbox

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/work"
)

// A function is an expression prepared for finding its sign on a box.
//
// Where intervals alone cannot tell, it asks the sign of a derivative: a
// monotone function lies between its values at the ends. Taking the numerator
// of each derivative tends to remove a term, as in the proof of Descartes' rule
// of signs, so a short chain settles x³ - exp(x) on [9, ∞) and exp(x) - 1 - x
// on (0, 1], which no amount of bisection would.
type function struct {
	vars   []Var
	sum    *expr.Expr // the numerator, expanded
	nested *expr.Expr // the numerator, by Horner's rule
	tape   *tape      // of the numerator, and of the scale that multiplies it
	uses   []int      // the unknowns in the numerator

	// By unknown, built on demand; nil if too large.
	slopes map[int]*function // the derivative of the numerator
	faces  map[int]*function // the numerator with that unknown at 0
}

// newFunction returns nil if e is too large to expand.
func newFunction(w *work.Meter, vars []Var, e *expr.Expr) *function {
	f := &function{vars: vars, slopes: map[int]*function{}, faces: map[int]*function{}}
	var scale *expr.Expr
	if !expanding(w, vars, func(x *expander) {
		f.sum, scale = x.numerator(e)
		f.nested = x.nest(f.sum)
	}) {
		return nil
	}
	f.tape = compile(vars, f.nested, scale)
	for i, v := range vars {
		if f.sum.Has(v.Symbol) {
			f.uses = append(f.uses, i)
		}
	}
	return f
}

func (f *function) slope(w *work.Meter, i int) *function {
	if _, ok := f.slopes[i]; !ok {
		w.Spend(int64(len(f.sum.Terms())) * termCost)
		f.slopes[i] = newFunction(w, f.vars, expr.Diff(f.sum, f.vars[i].Symbol))
	}
	return f.slopes[i]
}

func (f *function) face(w *work.Meter, i int) *function {
	if _, ok := f.faces[i]; !ok {
		atZero := expr.Substitution(map[*expr.Expr]*expr.Expr{f.vars[i].Symbol: expr.Zero})
		f.faces[i] = newFunction(w, f.vars, atZero(f.sum))
	}
	return f.faces[i]
}

// An inquiry is one attempt at a sign, which may evaluate only so often.
type inquiry struct {
	w    *work.Meter
	fuel int
	// everywhere asks for monotonicity in every unknown, and not only in those
	// whose range ends at 0 or ∞.
	everywhere bool
}

const (
	inquiryFuel = 64
	maxOrder    = 6 // of derivatives
)

// signs returns the signs that f can take on b, and whether it is certainly
// defined and continuous there.
func (q *inquiry) signs(f *function, b box, order int) (signs logic.Signs, continuous bool) {
	if f == nil || q.fuel <= 0 {
		return logic.Any, false
	}
	f.tape.run(q.w, b, f.vars)
	top, scale := f.tape.outputs[0], f.tape.outputs[1]
	continuous = max(f.tape.values[top].Domain, f.tape.values[scale].Domain) == interval.Defined
	scaleSigns := f.tape.signs[scale] & logic.NonZero
	return q.numeratorSigns(f, b, order).Times(scaleSigns), continuous
}

// numeratorSigns expects the tape of f to have been run on b.
func (q *inquiry) numeratorSigns(f *function, b box, order int) logic.Signs {
	q.fuel--
	top := f.tape.outputs[0]
	signs := f.tape.signs[top]
	if f.tape.values[top].Domain != interval.Defined || order == maxOrder {
		return signs
	}
	for _, i := range f.uses {
		x := b[i]
		if signs&(signs-1) == 0 || q.fuel <= 0 {
			break
		}
		atEdge := x.Lo == 0 || x.Hi == 0 || !finite(x)
		if x.Lo == x.Hi || !atEdge && !q.everywhere {
			continue
		}
		slope, continuous := q.signs(f.slope(q.w, i), b, order+1)
		if !continuous || slope&logic.NonZero == logic.NonZero {
			continue
		}
		// The value is that at an end, plus the slope times the way from there.
		rise := slope
		if x.Lo != 0 || !f.vars[i].Positive {
			rise |= logic.Zero
		}
		signs &= q.atEnd(f, b, i, x.Lo, order).Plus(rise)
		if signs&(signs-1) != 0 {
			signs &= q.atEnd(f, b, i, x.Hi, order).Plus(slope.Flip() | logic.Zero)
		}
	}
	return signs
}

// atEnd returns the signs of the numerator on the face of b where unknown i is v.
func (q *inquiry) atEnd(f *function, b box, i int, v float64, order int) logic.Signs {
	switch v {
	case inf, -inf:
		return logic.Any
	case 0:
		// Substituting makes terms cancel exactly, but it gives the limit only
		// if the numerator is continuous up to the face.
		closed := slices.Clone(f.vars)
		closed[i].Positive = false
		f.tape.run(q.w, b, closed)
		if f.tape.values[f.tape.outputs[0]].Domain != interval.Defined {
			return logic.Any
		}
		signs, _ := q.signs(f.face(q.w, i), b, order)
		return signs
	}
	face := b.with(i, interval.Exact(v))
	f.tape.run(q.w, face, f.vars)
	return q.numeratorSigns(f, face, order)
}
