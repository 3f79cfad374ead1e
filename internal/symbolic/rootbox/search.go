package rootbox

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/math/dense"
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
		f.probe(w, x)
		if len(f.roots) > known {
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
	if values == nil {
		return nil
	}
	var sizes []float64 // of the rows of the last Jacobian
	scaled := func() []float64 {
		f := values.middle()
		for i, size := range sizes {
			f[i] /= size
		}
		return f
	}
	method := dense.Newton{Steps: maxNewtonSteps, MinStep: newtonAccuracy, Move: q.advance}
	method.Linearize = func(x []float64) (j *mat.Dense, f []float64) {
		if values.isZero() {
			return nil, nil // a root, perhaps at a kink
		}
		j, sizes = q.scaledJacobian(w, x)
		if j == nil {
			return nil, nil
		}
		return j, scaled()
	}
	method.Step = func(j *mat.Dense, f []float64) []float64 { return leastSquares(w, j, f, rank) }
	method.Residual = func(x []float64) []float64 {
		values = q.residual(w, x)
		if values == nil {
			return nil
		}
		return scaled()
	}
	// The iteration also rests at a least residual that is not 0, or is lost in rounding.
	small := func(v interval.Float, size float64) bool { return v.Abs().Hi <= 100*newtonAccuracy*size }
	if method.Solve(x) && slices.EqualFunc(values, sizes, small) || values != nil && values.isZero() {
		return x
	}
	return nil
}

// advance takes a damped relative step, in which a positive unknown may fall
// no further than to a sixteenth.
func (q *equations) advance(x, step []float64, damping float64) {
	for i, v := range q.vars {
		from := x[i]
		x[i] -= float64(step[i] / damping * v.scale(from))
		if v.Positive {
			x[i] = max(x[i], from/16)
		}
	}
}

// leastSquares is [dense.SolveSVD], by a cheaper way where a is regular.
func leastSquares(w *work.Meter, a *mat.Dense, b []float64, rank int) []float64 {
	rows, columns := a.Dims()
	cube := int64(rows * columns * columns)
	w.Spend(200 + cube/32)
	if rows == columns && rank == columns {
		if x := dense.SolveLU(a, b, 1e14); x != nil {
			return x
		}
	}
	w.Spend(200 + cube/2)
	if rank == 0 || mat.Norm(a, 1) == 0 {
		return nil // a step of 0 would pass for convergence
	}
	return dense.SolveSVD(a, b, rank, rankTolerance)
}
