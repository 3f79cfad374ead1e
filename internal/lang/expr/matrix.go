package expr

import (
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// Jacobian returns the derivatives of each f[i] in each symbol x[j].
func Jacobian(f, x []*Expr) [][]*Expr {
	gradient := Gradient(x)
	matrix := make([][]*Expr, len(f))
	for i, e := range f {
		matrix[i] = slices.Repeat([]*Expr{Zero}, len(x))
		for _, p := range gradient(e) {
			matrix[i][p.Index] = p.Slope
		}
	}
	return matrix
}

// Blocks returns the indices of the irreducible diagonal blocks of an n×n
// matrix: the strong components of the graph of its non-zero entries. The
// eigenvalues of the matrix are those of its blocks. Each block ascends, and
// the blocks are in the order of their first indices.
func Blocks(n int, nonzero func(i, j int) bool) [][]int {
	g := simple.NewDirectedGraph()
	for i := range n {
		g.AddNode(simple.Node(i))
	}
	for i := range n {
		for j := range n {
			if i != j && nonzero(i, j) {
				g.SetEdge(simple.Edge{F: simple.Node(i), T: simple.Node(j)})
			}
		}
	}
	var blocks [][]int
	for _, component := range topo.TarjanSCC(g) {
		block := make([]int, len(component))
		for k, node := range component {
			block[k] = int(node.ID())
		}
		slices.Sort(block)
		blocks = append(blocks, block)
	}
	slices.SortFunc(blocks, slices.Compare)
	return blocks
}

// Submatrix returns the entries of a matrix whose row and column are both among the indices.
func Submatrix[T any](matrix [][]T, indices []int) [][]T {
	sub := make([][]T, len(indices))
	for k, i := range indices {
		for _, j := range indices {
			sub[k] = append(sub[k], matrix[i][j])
		}
	}
	return sub
}

// Expansion by minors forms no product that must cancel later, so it reads as
// in a textbook and rounds well, but its cost is exponential. Past these
// sizes Berkowitz's method takes over.
const (
	maxBlockByMinors   = 5
	maxHurwitzByMinors = 12
)

// Characteristic returns c1, …, cn of det(λI − A) = λⁿ + c1 λⁿ⁻¹ + … + cn. It
// neither divides nor expands: a block of size m gives O(m⁴) operands at most.
func Characteristic(matrix [][]*Expr) []*Expr {
	product := []*Expr{One}
	for _, factor := range blockPolynomials(matrix) {
		product = convolve(product, factor, len(product)+len(factor)-1)
	}
	return product[1:]
}

// Determinant returns the determinant of a square matrix, with a factor for
// each irreducible block.
func Determinant(matrix [][]*Expr) *Expr {
	var factors []*Expr
	for _, p := range blockPolynomials(matrix) {
		factors = append(factors, alternate(len(p)-1, p[len(p)-1]))
	}
	return Mul(factors...)
}

// Hurwitz returns the Hurwitz determinants Δ1, …, Δn of λⁿ + c1 λⁿ⁻¹ + … + cn:
// the leading minors of the matrix whose entry (i, j), from 1, is c(2j − i).
// All roots have negative real parts if and only if all are positive.
func Hurwitz(c []*Expr) []*Expr {
	n := len(c)
	if n <= 1 {
		return slices.Clone(c)
	}
	c = append([]*Expr{One}, c...)
	h := make([][]*Expr, n-1)
	for i := range h {
		h[i] = slices.Repeat([]*Expr{Zero}, n-1)
		for j := range h[i] {
			if k := 2*j - i + 1; 0 <= k && k <= n {
				h[i][j] = c[k]
			}
		}
	}
	var leading []*Expr
	if n <= maxHurwitzByMinors {
		m := minors{h, map[[2]uint]*Expr{}}
		for k := 1; k < n; k++ {
			leading = append(leading, m.minor(1<<k-1, 1<<k-1))
		}
	} else {
		for k, p := range berkowitz(h) {
			leading = append(leading, alternate(k+1, p[k+1]))
		}
	}
	return append(leading, Mul(c[n], leading[n-2])) // the last column holds cn alone
}

// blockPolynomials returns the characteristic polynomial of each irreducible
// block, from the leading 1 down.
func blockPolynomials(matrix [][]*Expr) [][]*Expr {
	var polynomials [][]*Expr
	for _, block := range Blocks(len(matrix), func(i, j int) bool { return matrix[i][j] != Zero }) {
		a := Submatrix(matrix, block)
		if len(a) <= maxBlockByMinors {
			polynomials = append(polynomials, principalMinorSums(a))
		} else {
			polynomials = append(polynomials, berkowitz(a)[len(a)-1])
		}
	}
	return polynomials
}

// principalMinorSums returns 1, c1, …, cn, where ck is (−1)ᵏ times the sum of
// the principal minors of order k.
func principalMinorSums(a [][]*Expr) []*Expr {
	m := minors{a, map[[2]uint]*Expr{}}
	byOrder := make([][]*Expr, len(a)+1)
	for set := range uint(1) << len(a) {
		k := bits.OnesCount(set)
		byOrder[k] = append(byOrder[k], m.minor(set, set))
	}
	p := make([]*Expr, len(byOrder))
	for k, terms := range byOrder {
		p[k] = alternate(k, Add(terms...))
	}
	return p
}

// minors remembers the minors of a matrix by their bit sets of rows and columns.
type minors struct {
	matrix [][]*Expr
	known  map[[2]uint]*Expr
}

// minor expands along the last row.
func (m minors) minor(rows, columns uint) *Expr {
	if rows == 0 {
		return One
	}
	key := [2]uint{rows, columns}
	if m.known[key] == nil {
		i := bits.Len(rows) - 1
		var terms []*Expr
		for j, entry := range slices.Backward(m.matrix[i]) {
			if columns>>j&1 == 1 && entry != Zero {
				rest := m.minor(rows&^(1<<i), columns&^(1<<j))
				terms = append(terms, alternate(bits.OnesCount(columns>>(j+1)), Mul(rest, entry)))
			}
		}
		m.known[key] = Add(terms...)
	}
	return m.known[key]
}

// berkowitz returns the characteristic polynomials of the leading submatrices
// of orders 1 to n. Bordering A with a column C, a row R and a corner d
// multiplies its polynomial by the series 1, −d, −RC, −RAC, −RA²C, ….
// See S. J. Berkowitz, Information Processing Letters 18 (1984).
func berkowitz(a [][]*Expr) [][]*Expr {
	polynomials := make([][]*Expr, len(a))
	p := []*Expr{One}
	for k, row := range a {
		column := make([]*Expr, k)
		for i := range column {
			column[i] = a[i][k]
		}
		series := []*Expr{One, Neg(row[k])}
		for power := range k {
			if power > 0 {
				next := make([]*Expr, k)
				for i := range next {
					next[i] = dot(a[i], column)
				}
				column = next
			}
			series = append(series, Neg(dot(row, column)))
		}
		p = convolve(p, series, k+2)
		polynomials[k] = p
	}
	return polynomials
}

// dot returns the product of a column and as much of a row as matches it.
func dot(row, column []*Expr) *Expr {
	var terms []*Expr
	for j, e := range column {
		if e != Zero && row[j] != Zero {
			terms = append(terms, Mul(row[j], e))
		}
	}
	return Add(terms...)
}

// convolve returns the first n coefficients of the product of two polynomials.
func convolve(p, q []*Expr, n int) []*Expr {
	product := make([]*Expr, n)
	for k := range product {
		var terms []*Expr
		for i := min(k, len(p)-1); i >= 0 && k-i < len(q); i-- {
			terms = append(terms, Mul(p[i], q[k-i]))
		}
		product[k] = Add(terms...)
	}
	return product
}

// alternate returns (−1)ᵏ e.
func alternate(k int, e *Expr) *Expr {
	if k%2 == 1 {
		return Neg(e)
	}
	return e
}
