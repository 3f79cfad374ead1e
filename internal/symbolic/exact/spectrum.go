package exact

import (
	"math/big"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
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

// Roots is Spectrum for λⁿ + c₁λⁿ⁻¹ + … + cₙ, given c₁ to cₙ as
// expr.Characteristic returns them.
func (p *Point) Roots(coefficients []*expr.Expr) (c Counts, certain bool) {
	numbers, ok := p.reals(coefficients)
	if !ok {
		return c, false
	}
	return p.locate(problem{polynomial: append([]*number{p.one}, numbers...), wantReal: true})
}

func (p *Point) reals(exprs []*expr.Expr) ([]*number, bool) {
	numbers := make([]*number, len(exprs))
	for i, e := range exprs {
		v := p.Value(e)
		if v.IsReal() != Yes {
			return nil, false
		}
		numbers[i] = v.re
	}
	return numbers, true
}

// blocks returns the irreducible diagonal blocks of a matrix, if it is real.
func (p *Point) blocks(matrix [][]*expr.Expr) (blocks [][][]*number, ok bool) {
	a := make([][]*number, len(matrix))
	for i, row := range matrix {
		if a[i], ok = p.reals(row); !ok {
			return nil, false
		}
	}
	for _, members := range expr.Blocks(len(a), func(i, j int) bool { return a[i][j].vanishes() != Yes }) {
		block := make([][]*number, len(members))
		for k, i := range members {
			for _, j := range members {
				block[k] = append(block[k], a[i][j])
			}
		}
		blocks = append(blocks, block)
	}
	return blocks, true
}

func (p *Point) spectrum(matrix [][]*expr.Expr, wantReal bool) (total Counts, certain bool) {
	blocks, certain := p.blocks(matrix)
	for _, block := range blocks {
		c, ok := p.locate(problem{matrix: block, wantReal: wantReal})
		total = Counts{total.Left + c.Left, total.Axis + c.Axis, total.Right + c.Right, total.Real + c.Real}
		certain = certain && ok
	}
	return total, certain
}

// A problem asks where the roots of a polynomial or the eigenvalues of a matrix
// are, and keeps what has been found so far.
type problem struct {
	matrix     [][]*number
	polynomial []*number // monic; nil if there is a matrix
	wantReal   bool

	Counts
	hasInertia bool
}

// locate tries floating intervals, long intervals, the tower of algebraic
// numbers, and at last a Sturm chain whose every sign gets the full treatment.
func (p *Point) locate(q problem) (Counts, bool) {
	n := max(len(q.matrix), len(q.polynomial))
	operations := len(q.matrix)*n*n*n/2 + 4*n*n
	p.w.Spend(int64(operations))
	if solve(&q, func(n int64) interval.Float { return interval.Exact(float64(n)) }, (*number).floatEnclosure) {
		return q.Counts, true
	}
	for t := range cheapTiers {
		p.w.Spend(t.cost(operations))
		integer := func(n int64) interval.Big { return interval.BigFromInt(big.NewInt(n), t.bits()) }
		if solve(&q, integer, func(x *number) interval.Big { return x.enclose(t) }) {
			return q.Counts, true
		}
	}
	if q.polynomial == nil {
		q.matrix, q.polynomial = nil, arithmetic[*number](p.integer).characteristic(q.matrix)
	}
	var c Counts
	var isAlgebraic bool
	if p.attempt(func(f *field) { c, isAlgebraic = f.rootCounts(q.polynomial) }) && isAlgebraic {
		return c, true
	}
	certain := solve(&q, p.integer, func(x *number) *number { return x })
	return q.Counts, certain
}

func (x *number) floatEnclosure() interval.Float {
	if x.rat != nil {
		return interval.FloatFromRat(x.rat)
	}
	return x.enclose(0).Float()
}

// solve does what it can of q in one arithmetic, and reports whether q is done.
func solve[T scalar[T]](q *problem, integer arithmetic[T], convert func(*number) T) bool {
	convertAll := func(numbers []*number) []T {
		converted := make([]T, len(numbers))
		for i, x := range numbers {
			converted[i] = convert(x)
		}
		return converted
	}
	polynomial := convertAll(q.polynomial)
	if q.polynomial == nil {
		var a [][]T
		for _, row := range q.matrix {
			a = append(a, convertAll(row))
		}
		polynomial = integer.characteristic(a)
	}
	if !q.hasInertia {
		if c, ok := integer.inertia(polynomial); ok {
			q.Left, q.Axis, q.Right, q.hasInertia = c.Left, c.Axis, c.Right, true
		}
	}
	if q.wantReal {
		if count, ok := integer.realRoots(polynomial); ok {
			q.Real, q.wantReal = count, false
		}
	}
	return q.hasInertia && !q.wantReal
}
