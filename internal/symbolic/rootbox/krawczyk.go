package rootbox

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/work"
)

// equations are functions to be made 0, with their sparse Jacobian.
type equations struct {
	vars    []Var
	exprs   []*expr.Expr
	values  *tape
	slopes  *tape
	entries []entry // where each output of slopes belongs
}

type entry struct{ row, column int }

func newEquations(w *work.Meter, vars []Var, exprs []*expr.Expr) *equations {
	q := &equations{vars: vars, exprs: exprs, values: compile(vars, exprs...)}
	var slopes []*expr.Expr
	for i, e := range exprs {
		symbols, size := expr.Symbols(e), int64(e.Size())
		for j, v := range vars {
			if slices.Contains(symbols, v.Symbol) {
				w.Spend(10 * size)
				slopes, q.entries = append(slopes, expr.Diff(e, v.Symbol)), append(q.entries, entry{i, j})
			}
		}
	}
	q.slopes = compile(vars, slopes...)
	q.slopes.kinks = true
	return q
}

// jacobian lays out the middles of the outputs of q.slopes.
func (q *equations) jacobian(slopes box) *mat.Dense {
	j := mat.NewDense(len(q.exprs), len(q.vars), nil)
	for k, e := range q.entries {
		j.Set(e.row, e.column, slopes[k].Mid())
	}
	return j
}

// A krawczyk is the operator K(X) = m - Y·f(m) + (I - Y·J)(X - m), where m is
// a point of X, J encloses the Jacobian on a box that holds X, and Y is any
// matrix, best the inverse of the middle of J. Every root in X lies in K(X),
// and if K(X) lies in the interior of X there is exactly one (Neumaier,
// Interval Methods for Systems of Equations, chapter 5).
type krawczyk struct {
	*equations
	inverse []box // Y, by rows
	spread  []box // I - Y·J, by rows
}

// linearise returns the operator for boxes within b, or nil if f may not be
// Lipschitz there or the middle of J is singular.
func (q *equations) linearise(w *work.Meter, b box) *krawczyk {
	if slices.ContainsFunc(q.values.over(w, b), func(x interval.Float) bool { return x.Domain != interval.Defined }) {
		return nil
	}
	k, n := &krawczyk{equations: q}, len(b)
	if n == 0 {
		return k
	}
	slopes := q.slopes.over(w, b)
	if !slopes.bounded() {
		return nil
	}
	w.Spend(int64(100 + n*n*n/16 + n*len(slopes)))
	var y mat.Dense
	if !solved(y.Inverse(q.jacobian(slopes))) {
		return nil
	}
	for i := range n {
		inverse, spread := pointBox(y.RawRowView(i)), make(box, n)
		if !inverse.bounded() {
			return nil
		}
		spread[i] = one
		for s, e := range q.entries {
			spread[e.column] = spread[e.column].Sub(inverse[e.row].Mul(slopes[s]))
		}
		k.inverse, k.spread = append(k.inverse, inverse), append(k.spread, spread)
	}
	return k
}

// solved reports whether gonum gave an answer, however ill-conditioned: bad
// scaling alone sets off its warning, and we check the outcome anyway.
func solved(err error) bool {
	var condition mat.Condition
	return err == nil || errors.As(err, &condition) && float64(condition) < inf
}

func multiply(rows []box, x box) box {
	out := make(box, len(rows))
	for i, row := range rows {
		for j, a := range row {
			out[i] = out[i].Add(a.Mul(x[j]))
		}
	}
	return out
}

// image returns K(b).
func (k *krawczyk) image(w *work.Meter, b box) box {
	w.Spend(int64(4 * len(b) * len(b)))
	m := pointBox(b.middle())
	step := multiply(k.inverse, k.values.over(w, m))
	// Between close roots the residual is smaller than its rounding error.
	if !slices.EqualFunc(step, b, func(s, x interval.Float) bool { return s.Width() <= x.Width()/16 }) {
		step = multiply(k.inverse, k.values.sharply(w, m))
	}
	offset := make(box, len(b))
	for i := range b {
		offset[i] = b[i].Sub(m[i])
	}
	out := multiply(k.spread, offset)
	for i := range out {
		out[i] = m[i].Add(out[i].Sub(step[i]))
	}
	return out
}

// contracts guesses whether the operator shrinks boxes of the right shape.
func (k *krawczyk) contracts() bool {
	for i, row := range k.spread {
		if row[i].Abs().Hi > 0.25 {
			return false
		}
	}
	return true
}

// An isolation is a proof that a region holds exactly one root.
type isolation struct {
	*krawczyk // for boxes within enclosure
	region    box
	enclosure box // of the root, about as tight as float64 allows
}

// inflate widens b a little, so that a root on its edge comes to lie inside.
func (b box) inflate() box {
	out := make(box, len(b))
	for i, x := range b {
		margin := x.Width()/16 + x.Abs().Hi/(1<<50) + 0x1p-900
		out[i] = x.Add(interval.Float{Lo: -margin, Hi: margin})
	}
	return out
}

// isolate narrows b and reports whether it may hold a root. If it can, it also
// isolates the only root that b might hold, which may lie just outside it.
func (q *equations) isolate(w *work.Meter, b box) (found *isolation, possible bool) {
	region := b.inflate()
	for range 4 {
		if !region.bounded() {
			break
		}
		k := q.linearise(w, region)
		if k == nil {
			break
		}
		image := k.image(w, region)
		if !image.bounded() {
			break
		}
		if !b.narrow(image) {
			return nil, false
		}
		if region.holdsStrictly(image) {
			return k.tighten(w, region, image), true
		}
		if !k.contracts() {
			break
		}
		region = image.inflate() // some side was too thin for the others
	}
	return nil, true
}

// tighten iterates the operator on an enclosure of the one root in region.
func (k *krawczyk) tighten(w *work.Meter, region, enclosure box) *isolation {
	for range 60 {
		before := slices.Clone(enclosure)
		if closer := k.linearise(w, enclosure); closer != nil {
			k = closer
		}
		enclosure.narrow(k.image(w, enclosure))
		if slices.EqualFunc(enclosure, before, func(x, y interval.Float) bool {
			return x.Width() >= 0.99*y.Width() || x.Width() <= x.Abs().Hi*0x1p-50 || x.Abs().Hi < 0x1p-200
		}) {
			break
		}
	}
	return &isolation{k, region, enclosure}
}

// refine encloses the root to about the given number of bits. Each round gains
// as many as I - Y·J is small, which for a well-conditioned root is nearly 50.
func (r *isolation) refine(w *work.Meter, bits uint) []interval.Big {
	precision, n := bits+64, len(r.enclosure)
	x := r.enclosure.big(precision)
	for range precision {
		m, offset := make([]interval.Big, n), make([]interval.Big, n)
		for i := range x {
			m[i] = interval.BigFromEnds(x[i].Mid(), x[i].Mid(), precision)
			offset[i] = x[i].Sub(m[i]).Round(64)
		}
		residual := r.values.precisely(w, m, precision)
		w.Spend(int64(60 * n * n))
		again := false
		for i := range x {
			step := interval.Float{}.Big(64)
			for j := range x {
				step = step.Add(r.spread[i][j].Big(64).Mul(offset[j])).Sub(r.inverse[i][j].Big(64).Mul(residual[j].Round(64)))
			}
			before := x[i].Width()
			x[i], _ = x[i].Intersect(m[i].Add(step))
			// A coordinate that may be 0 has no relative accuracy to reach.
			width := x[i].Width()
			enough := x[i].Accuracy() >= int(bits) || width.MantExp(nil) < -int(precision) && x[i].Accuracy() <= 0
			again = again || !enough && width.Cmp(before) < 0
		}
		if !again {
			break
		}
	}
	return x
}

// independent divides the equations into some whose gradients are independent
// at a typical point, and the rest.
func (q *equations) independent(w *work.Meter) (chosen, rest []*expr.Expr) {
	if len(q.vars) == 0 {
		return nil, q.exprs
	}
	x := make([]float64, len(q.vars))
	for i := range x {
		x[i] = 1 / (math.Pi + float64(i))
	}
	j := q.jacobian(q.slopes.over(w, pointBox(x)))
	var basis []*mat.VecDense
	for i, e := range q.exprs {
		w.Spend(int64(len(x) * len(basis)))
		row := mat.VecDenseCopyOf(j.RowView(i))
		size := row.Norm(2)
		for _, b := range basis {
			row.AddScaledVec(row, -mat.Dot(row, b), b)
		}
		if left := row.Norm(2); left > 1e-10*size && len(basis) < len(x) {
			row.ScaleVec(1/left, row)
			basis, chosen = append(basis, row), append(chosen, e)
		} else {
			rest = append(rest, e)
		}
	}
	return chosen, rest
}
