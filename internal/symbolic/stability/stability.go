// Package stability linearises a field at an equilibrium and says what the
// eigenvalues do.
//
// The verdict comes from exact counts of the roots of the characteristic
// polynomial. The Routh-Hurwitz table shows the reader why, and floating
// eigenvalues from gonum give the rates and an independent check. For
// counting roots by half planes see Gantmacher, The Theory of Matrices, chapter XV.
package stability

import (
	"math/big"
	"math/cmplx"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/piecewise"
)

// A Verdict says what the linearisation shows.
type Verdict string

// The verdicts.
const (
	Stable        Verdict = "stable"        // every real part is negative
	Unstable      Verdict = "unstable"      // some real part is positive
	Nonhyperbolic Verdict = "nonhyperbolic" // none is positive, and some are zero
	Undecided     Verdict = "undecided"     // see Report.Remark
)

// A Report describes one equilibrium.
type Report struct {
	Verdict Verdict
	// Type is node, focus, saddle, saddle-focus, centre-like (a pair on the
	// imaginary axis) or degenerate (a zero eigenvalue). It is empty if unknown.
	Type string
	// Certain says that Verdict and the counts by side are exact, not read off Eigenvalues.
	Certain bool
	Remark  string // why the verdict is missing or not certain

	Counts      exact.Counts
	Eigenvalues []complex128 // finite, the largest real part first
	// Coefficients are c₁ to cₙ of λⁿ + c₁λⁿ⁻¹ + … + cₙ, and Hurwitz has the
	// determinants Δ₁ to Δₙ. Both are empty if they would cost too much.
	Coefficients, Hurwitz []Number
	Invaders              []Invader
}

// An Invader is a group of absent states that feed each other while rare.
type Invader struct {
	States []int
	Rate   float64 // of growth while rare; they can invade if it is positive
}

const (
	// stageWork is the budget for the table, and again for the counts.
	stageWork = 40_000_000
	// maxTable is the largest dimension that gets a Routh-Hurwitz table.
	maxTable = 40
)

// A System is a field prepared for many verdicts. Goroutines may share it.
type System struct {
	rates    []*expr.Expr
	jacobian [][]*expr.Expr
	reduced  [][]*expr.Expr // on a level set of the laws
	signs    []*expr.Expr   // the calls of sign in the rates and the Jacobian
	jumps    []*expr.Expr   // one vanishes wherever the field may jump
}

// New prepares the field of m. With conservation laws, stability is judged
// within their level sets. The last non-zero weight of each law must be 1, in a
// place where the others have 0.
func New(m model.Flow, laws [][]*big.Rat) *System {
	s := &System{rates: m.Rates(), jacobian: oneSided(m.Model), jumps: piecewise.OfField(m.Model)}
	s.reduced = restrict(s.jacobian, laws)
	expr.Walk(func(e *expr.Expr) {
		if e.Op() == expr.OpCall && e.Name() == "sign" {
			s.signs = append(s.signs, e)
		}
	}, s.formulas()...)
	return s
}

// Jacobian returns the matrix whose eigenvalues decide: that on a level set of
// the laws. The caller must not change it.
func (s *System) Jacobian() [][]*expr.Expr { return s.reduced }

// restrict lets each law fix its last state as x = level - Σ weight·others.
// The chain rule then takes weight·(column of x) from each other column.
func restrict(jacobian [][]*expr.Expr, laws [][]*big.Rat) [][]*expr.Expr {
	matrix := make([][]*expr.Expr, len(jacobian))
	kept := make([]int, len(jacobian))
	for i, row := range jacobian {
		matrix[i], kept[i] = slices.Clone(row), i
	}
	for _, law := range laws {
		last := len(law) - 1
		for law[last].Sign() == 0 {
			last--
		}
		kept = slices.DeleteFunc(kept, func(i int) bool { return i == last })
		for _, row := range matrix {
			for j, weight := range law[:last] {
				if weight.Sign() != 0 {
					row[j] = expr.Sub(row[j], expr.Mul(expr.Const(weight), row[last]))
				}
			}
		}
	}
	return expr.Submatrix(matrix, kept)
}

// Judge reports on the equilibrium p, at which the listed states are zero and
// cannot go below. If p is not certified, but only near an equilibrium, nothing
// is certain.
func (s *System) Judge(w *work.Meter, p *exact.Point, absent []int, certified bool) Report {
	p = p.Metered(w)
	if obstacle := s.obstacle(p); obstacle != "" {
		return Report{Verdict: Undecided, Remark: obstacle}
	}
	var r Report
	a := linearise(p, s.reduced)
	var factors []polynomial
	if len(s.reduced) <= maxTable {
		w.Try(stageWork, func(w *work.Meter) { factors, r.Coefficients, r.Hurwitz = a.table(w, p.Metered(w)) })
	}
	r.Eigenvalues = a.eigenvalues(w, factors)
	r.Counts = roughCounts(r.Eigenvalues)
	r.Remark = "the equilibrium is not certified, so this rests on floating point"
	if certified {
		r.countExactly(w, p, a.formulas)
	}
	if !r.Certain {
		reconcile(r.Eigenvalues, exact.Counts{Real: r.Counts.Real})
	}
	dense.SortEigenvalues(r.Eigenvalues)
	r.classify()
	r.Invaders = s.invaders(w, p, absent)
	return r
}

// countExactly replaces the floating counts, if it can.
func (r *Report) countExactly(w *work.Meter, p *exact.Point, matrix [][]*expr.Expr) {
	var counts exact.Counts
	w.Try(stageWork, func(w *work.Meter) { counts, r.Certain = p.Metered(w).Spectrum(matrix) })
	if !r.Certain {
		w.Try(stageWork, func(w *work.Meter) { counts, r.Certain = p.Metered(w).Inertia(matrix) })
		counts.Real = r.Counts.Real
	}
	if !r.Certain {
		r.Remark = "the exact signs could not be settled, so this rests on floating point"
		return
	}
	r.Remark = ""
	if r.Counts.Left > counts.Left || r.Counts.Right > counts.Right {
		r.Remark = "the floating eigenvalues are inaccurate here; the counts are exact"
	}
	r.Counts = counts
	reconcile(r.Eigenvalues, counts)
}

// roughCounts puts on an axis whatever is within the noise of it.
func roughCounts(roots []complex128) (c exact.Counts) {
	radius := dense.SpectralRadius(roots)
	for _, z := range roots {
		switch {
		case dense.Double.Hides(real(z), radius):
			c.Axis++
		case real(z) < 0:
			c.Left++
		default:
			c.Right++
		}
		if dense.Double.Hides(imag(z), cmplx.Abs(z)) {
			c.Real++
		}
	}
	c.Real += (len(roots) - c.Real) % 2 // the others come in pairs
	return c
}

func (r *Report) classify() {
	c := r.Counts
	switch {
	case c.Right > 0:
		r.Verdict = Unstable
	case c.Axis == 0:
		r.Verdict = Stable
	case r.Certain:
		r.Verdict = Nonhyperbolic
	default:
		r.Verdict = Undecided
	}
	saddle, spiral := c.Left > 0 && c.Right > 0, c.Real < len(r.Eigenvalues)
	switch {
	case len(r.Eigenvalues) == 0 || c.Axis > 0 && !r.Certain:
	case slices.Contains(r.Eigenvalues, 0):
		r.Type = "degenerate"
	case c.Axis > 0:
		r.Type = "centre-like"
	case saddle && spiral:
		r.Type = "saddle-focus"
	case saddle:
		r.Type = "saddle"
	case spiral:
		r.Type = "focus"
	default:
		r.Type = "node"
	}
}

// invaders returns the blocks of the whole Jacobian that lie among the absent states.
func (s *System) invaders(w *work.Meter, p *exact.Point, absent []int) []Invader {
	var found []Invader
	present := func(i int) bool { return !slices.Contains(absent, i) }
	nonzero := func(i, j int) bool { return p.Value(s.jacobian[i][j]).IsZero() != exact.Yes }
	for _, block := range expr.Blocks(len(s.jacobian), nonzero) {
		if slices.ContainsFunc(block, present) {
			continue
		}
		a := linearise(p, expr.Submatrix(s.jacobian, block))
		var r Report
		if n := len(block); n > 1 && n <= maxTable {
			w.Try(stageWork, func(w *work.Meter) { r.Eigenvalues = a.eigenvalues(w, a.factors(p.Metered(w))) })
		}
		if r.Eigenvalues == nil {
			r.Eigenvalues = a.eigenvalues(w, nil)
		} else {
			r.Counts = roughCounts(r.Eigenvalues)
			r.countExactly(w, p, a.formulas) // so that a rate of exactly 0 shows as such
		}
		dense.SortEigenvalues(r.Eigenvalues)
		found = append(found, Invader{block, real(r.Eigenvalues[0])})
	}
	return found
}

// A linearisation is a matrix at a point.
type linearisation struct {
	formulas [][]*expr.Expr // with expr.Zero for whatever vanishes at the point
	values   [][]float64
	blocks   [][]int
}

func linearise(p *exact.Point, matrix [][]*expr.Expr) linearisation {
	var a linearisation
	for _, row := range matrix {
		formulas, values := slices.Clone(row), make([]float64, len(row))
		for j, e := range row {
			if p.Value(e).IsZero() == exact.Yes {
				formulas[j] = expr.Zero
			} else if x, ok := p.Enclose(e, floatBits); ok {
				values[j] = toFloat(x.Mid())
			}
		}
		a.formulas, a.values = append(a.formulas, formulas), append(a.values, values)
	}
	a.blocks = expr.Blocks(len(matrix), func(i, j int) bool { return a.formulas[i][j] != expr.Zero })
	return a
}
