// Package nextgen finds the basic reproduction number of an epidemic model by
// the next-generation matrix (van den Driessche and Watmough, 2002).
//
// The equation of each infected compartment is split into new infections and
// all other flows, x' = 𝓕 - 𝓥. With F and V their Jacobians in the infected
// states at a disease-free equilibrium, R0 is the spectral radius of K = F V⁻¹.
package nextgen

import (
	"errors"
	"fmt"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/piecewise"
)

// The reasons why there is no reproduction number to ask for.
var (
	ErrNoInfected     = errors.New("the model names no infected compartments: add a line such as `infected E, I`")
	ErrNotDiseaseFree = errors.New("the reproduction number needs a claim at a disease-free equilibrium")
)

// A Generation is a model linearised at its disease-free states.
type Generation struct {
	States     []int        // the infected states, in the order of the rows and columns
	Infections []*expr.Expr // the new infections that enter each
	Inferred   bool         // the model gives no infections, so these are a guess to be shown

	// These are in the parameters and the states that are not infected.
	F, V, K [][]*expr.Expr

	// Divisors are the factors of the determinant of V, and the switching functions
	// of the equations. Where one vanishes there is no K, whatever its entries say.
	Divisors []*expr.Expr

	model model.Flow
	signs []model.Sign
}

// Split linearises m at the equilibria with the given pattern, in which every
// infected state must be absent. A nil pattern leaves the other states open.
func Split(w *work.Meter, m *model.Model, signs []model.Sign) (*Generation, error) {
	if len(m.Infected) == 0 {
		return nil, ErrNoInfected
	}
	flow, err := m.Flow()
	if err != nil {
		return nil, err
	}
	g := &Generation{model: flow, signs: signs, Inferred: true}
	for _, c := range m.Infected {
		if signs != nil && signs[c.State] != model.Absent {
			return nil, fmt.Errorf("%w, with 0 in the place of %s", ErrNotDiseaseFree, m.States[c.State].Name)
		}
		infections := expr.Zero
		if c.Infections != nil {
			infections, g.Inferred = c.Infections, false
		}
		g.States, g.Infections = append(g.States, c.State), append(g.Infections, infections)
	}
	if g.Inferred {
		g.Infections = infer(w, flow)
		if !slices.ContainsFunc(g.Infections, func(e *expr.Expr) bool { return e != expr.Zero }) {
			return nil, fmt.Errorf("no term looks like a new infection: %s", g.hint())
		}
	}
	if err := g.linearise(w); err != nil {
		return nil, err
	}
	if err := g.divide(w); err != nil {
		return nil, err
	}
	return g, nil
}

func (g *Generation) hint() string {
	return fmt.Sprintf("say which terms are new infections, as in `infections %s = …`", g.model.States[g.States[0]].Name)
}

// linearise sets F and V.
func (g *Generation) linearise(w *work.Meter) error {
	var symbols, others []*expr.Expr
	rates := g.model.Rates()
	for k, i := range g.States {
		symbols = append(symbols, g.model.States[i].Symbol)
		others = append(others, expr.Sub(g.Infections[k], rates[i]))
	}
	g.F, g.V = expr.Jacobian(g.Infections, symbols), expr.Jacobian(others, symbols)
	// The constructors would fold 0/0 to 0, so a nil marks what is undefined.
	diseaseFree := expr.Fold(func(e *expr.Expr, args []*expr.Expr) *expr.Expr {
		w.Spend(20)
		switch {
		case slices.Contains(symbols, e):
			return expr.Zero
		case e.IsPiecewise() && args[0] != nil && args[0].Op() == expr.OpConst:
			if c, _ := args[0].Rat(); c.Sign() > 0 {
				return args[1]
			}
			return args[2]
		case slices.Contains(args, nil):
			return nil
		case e.Op() == expr.OpPower && args[0] == expr.Zero:
			if n, ok := args[1].Rat(); ok && n.Sign() < 0 {
				return nil
			}
		}
		return e.With(args)
	})
	for _, e := range piecewise.Jumps(g.model.Model, symbols, slices.Concat(g.Infections, others)...) {
		e = diseaseFree(e)
		if e == nil || g.holds(w, e, isZero) {
			return errors.New("the equations change from one formula to another where nobody is infected, so they have no derivative there")
		}
		if !g.holds(w, e, isNonZero) {
			g.Divisors = append(g.Divisors, e)
		}
	}
	for i := range g.States {
		for j := range g.States {
			f, v := diseaseFree(g.F[i][j]), diseaseFree(g.V[i][j])
			if f == nil || v == nil {
				return fmt.Errorf("the equation of %s has no derivative in %s where nobody is infected",
					symbols[i].Name(), symbols[j].Name())
			}
			g.F[i][j], g.V[i][j] = f, g.withoutInfections(w, openSigns(v), f)
		}
	}
	return nil
}

// openSigns takes constant factors into the sums that they multiply, so that
// -(-a - b) reads a + b.
func openSigns(e *expr.Expr) *expr.Expr {
	c, rest := e.Split()
	if rest.Op() != expr.OpSum {
		return e
	}
	var terms []*expr.Expr
	for _, t := range rest.Terms() {
		terms = append(terms, openSigns(expr.Mul(expr.Const(c), t)))
	}
	return expr.Add(terms...)
}

// withoutInfections tidies an entry v of V. It is f less an entry of the Jacobian,
// and f does not cancel if the equation has it inside a product or a let.
func (g *Generation) withoutInfections(w *work.Meter, v, f *expr.Expr) *expr.Expr {
	shorter := v
	w.Try(algebraBudget, func(w *work.Meter) {
		ring := algebra.NewRing(g.model.Model)
		if value, ok := ring.Converter(w, nil).Frac(v); ok {
			expanded := ring.FracExpr(value)
			if len(expr.Symbols(expanded)) < len(expr.Symbols(v)) || f != expr.Zero && expanded.Size() < v.Size() {
				shorter = expanded
			}
		}
	})
	return shorter
}

// divide solves K V = F, one irreducible block of V at a time. Most blocks are
// single entries, which leaves K in the product form that authors print.
func (g *Generation) divide(w *work.Meter) error {
	n := len(g.States)
	g.K = make([][]*expr.Expr, n)
	for i := range g.K {
		g.K[i] = make([]*expr.Expr, n)
	}
	waiting := expr.Blocks(n, func(i, j int) bool { return g.V[i][j] != expr.Zero })
	for len(waiting) > 0 {
		next := slices.IndexFunc(waiting, g.ready)
		block := waiting[next]
		waiting = slices.Delete(waiting, next, next+1)
		w.Spend(int64(len(block) * len(block) * len(block) * len(block) * 20))
		determinant := expr.Determinant(expr.Submatrix(g.V, block))
		if g.holds(w, determinant, isZero) {
			return fmt.Errorf("the matrix V is singular, since nobody leaves %s: %s", g.model.States[g.States[block[0]]].Name, g.hint())
		}
		g.Divisors = append(g.Divisors, determinant)
		for row := range g.K {
			g.solveBlock(w, row, block, determinant)
		}
	}
	return nil
}

// ready reports whether K is known in every column that those of the block need.
func (g *Generation) ready(block []int) bool {
	for i, row := range g.V {
		if g.K[0][i] == nil && !slices.Contains(block, i) &&
			slices.ContainsFunc(block, func(j int) bool { return row[j] != expr.Zero }) {
			return false
		}
	}
	return true
}

// solveBlock fills the block's columns in one row of K, by Cramer's rule.
func (g *Generation) solveBlock(w *work.Meter, row int, block []int, determinant *expr.Expr) {
	right := make([]*expr.Expr, len(block))
	for k, j := range block {
		terms := []*expr.Expr{g.F[row][j]}
		for i, known := range g.K[row] {
			if known != nil {
				terms = append(terms, expr.Neg(expr.Mul(known, g.V[i][j])))
			}
		}
		right[k] = expr.Add(terms...)
	}
	for k, j := range block {
		w.Spend(int64(len(g.K) + len(block)*len(block)*len(block)*len(block)*20))
		replaced := expr.Submatrix(g.V, block)
		replaced[k] = right
		g.K[row][j] = quotient(expr.Determinant(replaced), determinant)
	}
}

// quotient divides term by term if that cancels the divisor from some term.
func quotient(sum, divisor *expr.Expr) *expr.Expr {
	var terms []*expr.Expr
	cancels := false
	for _, t := range sum.Terms() {
		terms = append(terms, expr.Div(t, divisor))
		cancels = cancels || slices.Contains(t.Factors(), divisor)
	}
	if cancels {
		return expr.Add(terms...)
	}
	return expr.Div(sum, divisor)
}

// algebraBudget is the work allowed for one question that need not be answered.
const algebraBudget = 2_000_000

// holds reports whether the normal form of e, given the pattern, passes a test.
func (g *Generation) holds(w *work.Meter, e *expr.Expr, test func(*algebra.Converter, poly.Frac) bool) (passed bool) {
	w.Try(algebraBudget, func(w *work.Meter) {
		ring := algebra.NewRing(g.model.Model)
		zeros, positive := ring.Face(g.signs)
		c := ring.Converter(w, zeros)
		c.AssumePositive(positive...)
		value, ok := c.Frac(e)
		passed = ok && test(c, value)
	})
	return passed
}

func isZero(_ *algebra.Converter, f poly.Frac) bool { return f.IsZero() }

func isNonZero(c *algebra.Converter, f poly.Frac) bool { return c.Sign(f.Num()) != 0 }

// At returns the reproduction number at p, which should be a disease-free
// equilibrium. It assumes nothing about signs.
func (g *Generation) At(p *exact.Point) exact.Value {
	for _, d := range g.Divisors {
		if inverse := p.Value(expr.One).Quo(p.Value(d)); inverse.Defined() != exact.Yes {
			return inverse
		}
	}
	return p.Radius(g.K)
}
