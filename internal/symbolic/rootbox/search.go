package rootbox

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/work"
)

const (
	searchWork     = 100_000_000
	maxNewtonSteps = 100
	newtonAccuracy = 1e-11 // the relative step at which the iteration has converged
	sameRoot       = 1e-6  // how near an uncertified root must be to another to count as it
	rankTolerance  = 1e-9  // singular values this far below the greatest count as 0
)

// Search looks for roots by Newton's method from the given starts and from a
// fixed sequence of its own, and certifies those that it can. It suits systems
// too large for Solve. Its result is never complete and covers no region. After
// differentiating, it spends at most 10^8 units.
func Search(w *work.Meter, s System, starts ...[]float64) Result {
	f := newFinder(w, s)
	w.Try(searchWork, func(w *work.Meter) {
		for _, x := range starts {
			f.probe(w, x)
		}
		f.search(w)
	})
	return Result{Roots: f.found([]box{wholeDomain(s.Vars)}), Continuum: f.continuum}
}

// search starts from points whose common size, and whose scatter about it,
// range over many orders of magnitude. It ends after a run of barren starts.
func (f *finder) search(w *work.Meter) {
	rng := rand.New(rand.NewPCG(1, 1))
	patience := min(16+16*len(f.Vars), 96)
	for n, barren := 0, 0; barren < patience && len(f.roots) < maxRoots; n, barren = n+1, barren+1 {
		within := func(radius int) float64 { return float64(float64(radius) * (2*rng.Float64() - 1)) }
		size := within([]int{0, 4, 12, 32}[n%4])
		x := make([]float64, len(f.Vars))
		for i, v := range f.Vars {
			x[i] = exp2(size + within([]int{1, 4, 10}[n%3]))
			if !v.Positive && rng.IntN(2) == 0 {
				x[i] = -x[i]
			}
		}
		known := len(f.roots)
		if f.probe(w, x); len(f.roots) > known {
			barren = 0
		}
	}
}

// probe records the root, if any, to which Newton's method leads from start.
// It reports whether that lies on a continuum.
func (f *finder) probe(w *work.Meter, start []float64) bool {
	x := f.all.newton(w, start, len(start))
	if x == nil || !f.plausible(w, x) {
		return false
	}
	if f.among(f.roots, x, newtonAccuracy) || f.among(f.loose, x, sameRoot) {
		return false
	}
	if f.square != nil {
		if found, _ := f.square.isolate(w, f.around(x, newtonAccuracy)); found != nil {
			f.admit(w, found)
			return false
		}
	}
	if f.extends(w, x) {
		if f.continuum == nil {
			f.continuum = x
		}
		return true
	}
	f.loose = append(f.loose, f.unisolated(w, x))
	return false
}

// among reports whether one of the roots is within a relative distance of x.
func (f *finder) among(roots []*Root, x []float64, distance float64) bool {
	near := f.around(x, distance)
	return slices.ContainsFunc(roots, func(r *Root) bool { return near.holds(pointBox(r.Point)) })
}

// extends reports whether there are roots at each of two short distances from
// the root x, in the direction in which the equations change least.
func (f *finder) extends(w *work.Meter, x []float64) bool {
	n := len(x)
	if n == 0 {
		return false
	}
	// At a kink there is no Jacobian, and any direction is worth a try.
	direction, rank := slices.Repeat([]float64{1}, n), n-1
	w.Spend(int64(n * n * n))
	var svd mat.SVD
	if j, _ := f.all.scaledJacobian(w, x); j != nil && svd.Factorize(j, mat.SVDFullV) {
		var v mat.Dense
		svd.VTo(&v)
		mat.Col(direction, n-1, &v)
		rank = min(rank, svd.Rank(math.Sqrt(newtonAccuracy))) // or a step would slide back to x
	}
	reaches := func(distance float64) bool {
		start := slices.Clone(x)
		for i, v := range f.Vars {
			start[i] += distance * direction[i] * v.scale(x[i])
		}
		y := f.all.newton(w, start, rank)
		return y != nil && f.around(start, math.Abs(distance)/(4*math.Sqrt(float64(n)))).holds(pointBox(y))
	}
	return reaches(1e-2) && reaches(1e-3) || reaches(-1e-2) && reaches(-1e-3)
}

// scaledJacobian returns the Jacobian at x for relative changes in the unknowns,
// with each row divided by its size, and those sizes. It is nil if there are no
// equations or no unknowns, or if a derivative is not finite or not known.
func (q *equations) scaledJacobian(w *work.Meter, x []float64) (*mat.Dense, []float64) {
	slopes := q.slopes.over(w, pointBox(x))
	if q.drowned(slopes) {
		slopes = q.slopes.sharply(w, pointBox(x))
	}
	if len(q.exprs) == 0 || len(x) == 0 || !slopes.bounded() || q.drowned(slopes) {
		return nil, nil
	}
	j, sizes := q.jacobian(slopes), make([]float64, len(q.exprs))
	for i := range sizes {
		row := j.RawRowView(i)
		sizes[i] = 0x1p-900
		for k, v := range q.vars {
			row[k] *= v.scale(x[k])
			sizes[i] = max(sizes[i], math.Abs(row[k]))
		}
		if sizes[i] == inf {
			return nil, nil
		}
		for k := range row {
			row[k] /= sizes[i]
		}
	}
	return j, sizes
}

// drowned reports whether some row of the Jacobian is mostly rounding error.
func (q *equations) drowned(slopes box) bool {
	margins := make([]float64, len(q.exprs))
	for k, e := range q.entries {
		margins[e.row] += slopes[k].Abs().Lo - float64(1024*slopes[k].Width())
	}
	return slices.ContainsFunc(margins, func(m float64) bool { return m < 0 })
}

// residual returns the values at x, or nil if x is outside their domain.
func (q *equations) residual(w *work.Meter, x []float64) box {
	b := pointBox(x)
	if !b.bounded() {
		return nil
	}
	for i, v := range q.vars {
		if v.Positive && x[i] <= 0 {
			return nil
		}
	}
	values := q.values.over(w, b)
	if !slices.ContainsFunc(values, func(v interval.Float) bool { return v.Abs().Lo > 1024*v.Width() }) {
		values = q.values.sharply(w, b)
	}
	if !values.bounded() {
		return nil
	}
	return values
}

func (b box) isZero() bool {
	return !slices.ContainsFunc(b, func(x interval.Float) bool { return x != interval.Float{} })
}

// newton returns the root to which the damped iteration converges, or nil.
// Convergence is relative, so that drifting to 0 or ∞ does not count. Steps
// treat the Jacobian as having at most the given rank.
func (q *equations) newton(w *work.Meter, start []float64, rank int) []float64 {
	x, values := slices.Clone(start), q.residual(w, start)
	for n := 0; values != nil && n < maxNewtonSteps; n++ {
		if values.isZero() {
			return x
		}
		j, sizes := q.scaledJacobian(w, x)
		if j == nil {
			return nil
		}
		scaled := func(values box) *mat.VecDense {
			v := mat.NewVecDense(len(values), values.middle())
			v.DivElemVec(v, mat.NewVecDense(len(sizes), sizes))
			return v
		}
		miss := scaled(values)
		step := leastSquares(w, j, miss, rank)
		if step == nil {
			return nil
		}
		if step.Norm(inf) < newtonAccuracy {
			if !slices.EqualFunc(values, sizes, func(v interval.Float, size float64) bool {
				return v.Abs().Hi <= 100*newtonAccuracy*size
			}) {
				return nil // a least residual that is not 0, or one lost in rounding
			}
			return q.advance(x, step, 1)
		}
		from := x
		for damping := 1.0; ; damping /= 4 {
			if damping < 1e-5 {
				return nil
			}
			x = q.advance(from, step, damping)
			if values = q.residual(w, x); values != nil && scaled(values).Norm(2) < miss.Norm(2) {
				break
			}
		}
	}
	return nil
}

// advance takes part of a relative step, in which a positive unknown may fall
// no further than to a sixteenth.
func (q *equations) advance(x []float64, step *mat.VecDense, damping float64) []float64 {
	y := make([]float64, len(x))
	for i, v := range q.vars {
		y[i] = x[i] - float64(damping*step.AtVec(i)*v.scale(x[i]))
		if v.Positive {
			y[i] = max(y[i], x[i]/16)
		}
	}
	return y
}

// leastSquares returns the shortest x that brings a·x closest to b, or nil.
// It uses at most rank singular values.
func leastSquares(w *work.Meter, a *mat.Dense, b *mat.VecDense, rank int) *mat.VecDense {
	rows, columns := a.Dims()
	cube := int64(rows * columns * columns)
	w.Spend(200 + cube/32)
	var x mat.VecDense
	if rows == columns && rank == columns {
		var lu mat.LU
		if lu.Factorize(a); lu.Cond() < 1e14 && lu.SolveVecTo(&x, false, b) == nil {
			return &x
		}
	}
	w.Spend(200 + cube/2)
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDThin) {
		return nil
	}
	if rank = min(rank, svd.Rank(rankTolerance)); rank == 0 {
		return nil
	}
	svd.SolveVecTo(&x, b, rank)
	return &x
}
