package exact

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/seq"
)

// Counts says how many eigenvalues or roots, with multiplicity, lie left of, on
// and right of the imaginary axis, and how many of them all are real.
type Counts struct{ Left, Axis, Right, Real int }

// Spectrum locates the eigenvalues of a square matrix. If it is not certain, the
// counts are still lower bounds, so Right > 0 always shows instability. Nothing
// is known of a matrix with an entry that may be undefined or not real.
func (p *Point) Spectrum(matrix [][]*expr.Expr) (c Counts, certain bool) {
	return p.spectrum(matrix, true)
}

// Inertia is Spectrum without the count of real eigenvalues, which it leaves 0.
// It is enough for stability, and is not held up by a repeated eigenvalue.
func (p *Point) Inertia(matrix [][]*expr.Expr) (c Counts, certain bool) {
	c, certain = p.spectrum(matrix, false)
	c.Real = 0
	return c, certain
}

// blocks returns the irreducible diagonal blocks of a matrix, if it is real.
func (p *Point) blocks(matrix [][]*expr.Expr) (blocks [][][]*number, ok bool) {
	a := make([][]*number, len(matrix))
	for i, row := range matrix {
		for _, e := range row {
			v := p.Value(e)
			if v.IsReal() != Yes {
				return nil, false
			}
			a[i] = append(a[i], v.re)
		}
	}
	for _, members := range expr.Blocks(len(a), func(i, j int) bool { return a[i][j].vanishes() != Yes }) {
		blocks = append(blocks, expr.Submatrix(a, members))
	}
	return blocks, true
}

func (p *Point) spectrum(matrix [][]*expr.Expr, wantReal bool) (total Counts, certain bool) {
	blocks, certain := p.blocks(matrix)
	for _, block := range blocks {
		c, ok := p.locate(block, wantReal)
		total = Counts{total.Left + c.Left, total.Axis + c.Axis, total.Right + c.Right, total.Real + c.Real}
		certain = certain && ok
	}
	return total, certain
}

// A problem asks where the eigenvalues of a matrix are, and keeps what has been
// found so far.
type problem struct {
	wantReal bool

	Counts
	hasInertia bool
}

// locate tries floating intervals, long intervals, the tower of algebraic
// numbers, and at last a Sturm chain whose every sign gets the full treatment.
func (p *Point) locate(matrix [][]*number, wantReal bool) (Counts, bool) {
	q, n := &problem{wantReal: wantReal}, len(matrix)
	operations := n*n*n*n/2 + 4*n*n
	p.w.Spend(int64(operations))
	if solveEnclosed(q, matrix, (*number).floatEnclosure, func(n int64) interval.Float { return interval.Exact(float64(n)) }) {
		return q.Counts, true
	}
	for t := range cheapTiers {
		p.w.Spend(t.cost(operations))
		integer := func(n int64) interval.Big { return interval.BigFromInt(big.NewInt(n), t.bits()) }
		if solveEnclosed(q, matrix, func(x *number) interval.Big { return x.enclose(t) }, integer) {
			return q.Counts, true
		}
	}
	polynomial := characteristic(matrix, p.integer)
	var c Counts
	var isAlgebraic bool
	if p.attempt(func(f *field) { c, isAlgebraic = f.rootCounts(polynomial) }) && isAlgebraic {
		return c, true
	}
	certain := solve(q, polynomial, p.integer)
	return q.Counts, certain
}

func (x *number) floatEnclosure() interval.Float {
	if x.rat != nil {
		return interval.FloatFromRat(x.rat)
	}
	return x.enclose(0).Float()
}

// solveEnclosed is solve for the characteristic polynomial of an enclosure of the matrix.
func solveEnclosed[T algebraic.Scalar[T]](q *problem, matrix [][]*number, enclose func(*number) T, integer func(int64) T) bool {
	a := seq.Map(matrix, func(row []*number) []T { return seq.Map(row, enclose) })
	return solve(q, characteristic(a, integer), integer)
}

// solve does what it can of q in one arithmetic, and reports whether q is done.
// It reverses the polynomial in place.
func solve[T algebraic.Scalar[T]](q *problem, polynomial []T, integer func(int64) T) bool {
	slices.Reverse(polynomial)
	if !q.hasInertia {
		if left, axis, right, ok := algebraic.Inertia(polynomial, integer); ok {
			q.Left, q.Axis, q.Right, q.hasInertia = left, axis, right, true
		}
	}
	if q.wantReal {
		if count, ok := algebraic.RealRoots(polynomial, integer); ok {
			q.Real, q.wantReal = count, false
		}
	}
	return q.hasInertia && !q.wantReal
}

// characteristic returns det(λI - a), the highest coefficient first, by
// Berkowitz's method, which never divides. Bordering a block M by a column C, a row
// R and a corner d convolves its polynomial with 1, -d, -RC, -RMC, -RM²C, ….
func characteristic[T algebraic.Scalar[T]](a [][]T, integer func(int64) T) []T {
	zero, one := integer(0), integer(1)
	dot := func(row, column []T) T {
		sum := zero
		for i, c := range column {
			sum = sum.Add(row[i].Mul(c))
		}
		return sum
	}
	p := []T{one}
	for k := range a {
		series := []T{one, a[k][k].Neg()}
		column := make([]T, k)
		for i := range column {
			column[i] = a[i][k]
		}
		for step := range k {
			if step > 0 {
				next := make([]T, k)
				for i := range next {
					next[i] = dot(a[i], column)
				}
				column = next
			}
			series = append(series, dot(a[k], column).Neg())
		}
		slices.Reverse(series)
		next := make([]T, k+2)
		for i := range next {
			next[i] = dot(series[k+1-i:], p[:min(i+1, k+1)])
		}
		p = next
	}
	return p
}
