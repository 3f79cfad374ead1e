package nextgen

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
)

// A ClosedForm is a formula for the reproduction number.
type ClosedForm struct {
	Value *expr.Expr
	// Provided lists what must be ≥ 0 for Value to be the spectral radius, apart
	// from what the declared domains and the pattern plainly make so. These all
	// hold where K has no negative entry, as in any well-posed epidemic model.
	Provided []*expr.Expr
}

// Radius returns the spectral radius of K in closed form. It reports false if
// that would take the roots of a cubic or worse.
func (g *Generation) Radius(w *work.Meter) (ClosedForm, bool) {
	s := radiusSolver{g: g, w: w}
	value, ok := s.radius(g.K)
	if !ok {
		return ClosedForm{}, false
	}
	return ClosedForm{value, s.provided}, true
}

type radiusSolver struct {
	g        *Generation
	w        *work.Meter
	provided []*expr.Expr
}

// require notes that the formula needs e ≥ 0.
func (s *radiusSolver) require(e *expr.Expr) {
	if !slices.Contains(s.provided, e) && !s.g.holds(s.w, e, (*algebra.Converter).NonNegative) {
		s.provided = append(s.provided, e)
	}
}

// radius is the greatest among those of the irreducible blocks.
func (s *radiusSolver) radius(matrix [][]*expr.Expr) (*expr.Expr, bool) {
	k := make([][]*expr.Expr, len(matrix))
	for i, row := range matrix {
		k[i] = slices.Clone(row)
		for j, e := range row {
			if e != expr.Zero && s.g.holds(s.w, e, isZero) {
				k[i][j] = expr.Zero
			}
		}
	}
	blocks := expr.Blocks(len(k), func(i, j int) bool { return k[i][j] != expr.Zero })
	var radii []*expr.Expr
	for _, block := range blocks {
		r, ok := s.irreducible(expr.Submatrix(k, block))
		if !ok {
			return nil, false
		}
		if r != expr.Zero && !slices.Contains(radii, r) {
			radii = append(radii, r)
		}
	}
	if len(radii) == 0 {
		return expr.Zero, true
	}
	greatest := radii[0]
	for _, r := range radii[1:] {
		greatest = expr.Call("max", greatest, r)
	}
	return greatest, true
}

func (s *radiusSolver) irreducible(k [][]*expr.Expr) (*expr.Expr, bool) {
	if classes := cyclicClasses(k); len(classes) > 1 {
		return s.cyclic(k, classes)
	}
	var diagonal []*expr.Expr
	for i := range k {
		diagonal = append(diagonal, k[i][i])
	}
	trace := expr.Add(diagonal...)
	// Zero eigenvalues do not count, and leave a polynomial of lower degree.
	s.w.Spend(int64(len(k) * len(k) * len(k) * len(k) * 20))
	c := expr.Characteristic(k)
	for len(c) > 1 && s.g.holds(s.w, c[len(c)-1], isZero) {
		c = c[:len(c)-1]
	}
	if len(c) > 2 {
		return nil, false
	}
	s.require(trace)
	if len(c) == 1 {
		return trace, true
	}
	// Two real eigenvalues whose sum is not negative: the greater is the radius.
	two, four := expr.Int(2), expr.Int(4)
	discriminant := expr.Sub(expr.Pow(trace, two), expr.Mul(four, c[1]))
	if len(k) == 2 {
		coupling := expr.Mul(k[0][1], k[1][0])
		discriminant = expr.Add(expr.Pow(expr.Sub(k[0][0], k[1][1]), two), expr.Mul(four, coupling))
		s.require(coupling)
	} else if slices.ContainsFunc(slices.Concat(k...), func(e *expr.Expr) bool {
		return !s.g.holds(s.w, e, (*algebra.Converter).NonNegative)
	}) {
		s.require(discriminant) // or else Perron's theorem gives it
	}
	return expr.Div(expr.Add(trace, expr.Sqrt(discriminant)), two), true
}

// cyclic serves a matrix that passes infection round d classes, as from hosts to
// vectors and back. The d-th powers of its eigenvalues, apart from zeros, are
// those of one whole round, whichever class that starts from.
func (s *radiusSolver) cyclic(k [][]*expr.Expr, classes [][]int) (*expr.Expr, bool) {
	d, first := len(classes), 0
	for i, class := range classes {
		if len(class) < len(classes[first]) {
			first = i
		}
	}
	step := func(i int) [][]*expr.Expr { return submatrix(k, classes[(first+i)%d], classes[(first+i+1)%d]) }
	round := step(0)
	for i := 1; i < d; i++ {
		round = product(round, step(i))
	}
	r, ok := s.radius(round)
	if !ok {
		return nil, false
	}
	root := expr.Pow(r, expr.Const(big.NewRat(1, int64(d))))
	nowhere := exact.New(s.w, algebra.NewRing(s.g.model.Model), algebraic.Point{}, nil)
	if value, ok := nowhere.Value(root).Rat(); ok {
		return expr.Const(value), true
	}
	return root, true
}

// cyclicClasses splits the indices of an irreducible matrix into as many classes
// as it can so that each entry leads from one class to the next. Their number is
// the greatest common divisor of the lengths of the cycles.
func cyclicClasses(k [][]*expr.Expr) [][]int {
	depth, period := map[int]int{0: 0}, 0
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		for j, e := range k[i] {
			if e == expr.Zero {
				continue
			}
			if _, seen := depth[j]; !seen {
				depth[j], queue = depth[i]+1, append(queue, j)
			}
			for gap := depth[i] + 1 - depth[j]; gap != 0; {
				period, gap = gap, period%gap
			}
		}
	}
	classes := make([][]int, max(period, 1))
	for i := range k {
		class := depth[i] % len(classes)
		classes[class] = append(classes[class], i)
	}
	return classes
}

func submatrix(a [][]*expr.Expr, rows, columns []int) [][]*expr.Expr {
	sub := make([][]*expr.Expr, len(rows))
	for k, i := range rows {
		for _, j := range columns {
			sub[k] = append(sub[k], a[i][j])
		}
	}
	return sub
}

func product(a, b [][]*expr.Expr) [][]*expr.Expr {
	ab := make([][]*expr.Expr, len(a))
	for i, row := range a {
		for j := range b[0] {
			terms := make([]*expr.Expr, len(row))
			for k, e := range row {
				terms[k] = expr.Mul(e, b[k][j])
			}
			ab[i] = append(ab[i], expr.Add(terms...))
		}
	}
	return ab
}
