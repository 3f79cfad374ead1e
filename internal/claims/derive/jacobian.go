package derive

import (
	"slices"
	"strconv"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/piecewise"
	"example.com/ecogen/internal/symbolic/tidy"
)

// A jacobian is the Jacobian at an equilibrium, in two ways.
type jacobian struct {
	starred  [][]poly.Frac // in the coordinates, which may show signs best
	shown    [][]form      // in the parameters if that is short
	provisos []poly.Poly   // of shown
}

// jacobian gives the Jacobian at the equilibrium, or nil if it has none.
func (x *writer) jacobian() *jacobian {
	c, defined := x.kind.Converter(x.w, nil), true
	j := &jacobian{starred: mapMatrix(x.model.Jacobian(), func(e *expr.Expr) poly.Frac {
		g, ok := c.Frac(e)
		defined = defined && ok && !x.hasPowerOfZero(g)
		return x.kind.Shorten(x.w, x.tidy, g)
	})}
	if !defined {
		x.say("The Jacobian there is undefined, or depends on the size of an exponent.")
		return nil
	}
	for _, e := range x.seams() {
		g, ok := c.Frac(e)
		if !ok || g.IsZero() || len(x.kind.Zero) > 0 {
			x.say("It lies where the equations change from one formula to another, so the Jacobian does not decide its stability.")
			return nil
		}
		if x.kind.Sign(x.w, g) == 0 {
			j.provisos = append(j.provisos, g.Num())
		}
	}
	closed := x.kind.Shape == closedform.Rational
	j.shown = mapMatrix(j.starred, func(g poly.Frac) (f form) {
		if closed {
			f, closed = x.closed(g, halfLine)
		}
		return f
	})
	if !closed {
		j.shown = mapMatrix(j.starred, func(g poly.Frac) form { return x.form(closedform.Value{Frac: g}) })
	}
	entries := mapMatrix(j.shown, func(f form) *expr.Expr {
		j.provisos = append(j.provisos, f.Provisos...)
		return f.expr
	})
	text := "The Jacobian there is"
	if len(x.kind.Steps) > 0 && !closed || x.kind.Shape == closedform.Implicit {
		text = "Simplified by the equilibrium equations, the Jacobian there is"
	}
	x.say(text, syntax.Comparison(word(x.names.unused("J")), "=", matrix(entries)))
	x.caveat(x.nonzero(j.provisos))
	x.assert("Jacobian", syntax.Comparison(word("jacobian"), "=", matrix(entries)), j.provisos)
	// What is derived from the entries may lose their divisors.
	for _, f := range slices.Concat(j.shown...) {
		if closed {
			j.provisos = append(j.provisos, x.kind.Poles(f.Frac)...)
		}
	}
	return j
}

// maxSeams is the most that are worth listing as provisos.
const maxSeams = 12

// seams returns terms that vanish where the Jacobian may mean nothing. It gives
// up if they would be too long to read.
func (d *deriver) seams() []*expr.Expr {
	seams := piecewise.OfField(d.model)
	if len(seams) > maxSeams || slices.ContainsFunc(seams, func(e *expr.Expr) bool { return tidy.Cost(e) > longest }) {
		work.GiveUp()
	}
	return seams
}

// hasPowerOfZero finds 0^(n - 1), which is 0, 1 or undefined as n has it.
func (x *writer) hasPowerOfZero(g poly.Frac) bool {
	return slices.ContainsFunc(x.ring.Support(g.Num(), g.Den()), func(v poly.Var) bool {
		k := x.ring.Kernel(v)
		return k != nil && k.Name == algebra.Power && k.Args[0].IsZero()
	})
}

// A factor is a monic factor λⁿ + c₁λⁿ⁻¹ + … + cₙ of the characteristic
// polynomial.
type factor struct {
	values   []poly.Frac  // c₁, …, cₙ; nil if they are too large to expand
	formulas []*expr.Expr // the same as printed
	provisos []poly.Poly  // of values and formulas
	entry    *expr.Expr   // one of the lets for entries of the Jacobian, if formulas use them
}

// blockBudget is the work that expanding one block's polynomial may take.
const blockBudget = 3_000_000

// factors splits the characteristic polynomial by the irreducible blocks of
// the Jacobian, and further where a block's polynomial factors.
func (x *writer) factors(j *jacobian) []factor {
	var all []factor
	for _, block := range expr.Blocks(len(j.shown), func(r, c int) bool { return !j.starred[r][c].IsZero() }) {
		var parts [][]poly.Frac
		x.w.Try(blockBudget, func(w *work.Meter) {
			parts = x.split(w, x.characteristic(w, expr.Submatrix(j.starred, block)))
		})
		factors, short := make([]factor, len(parts)), len(parts) > 0
		for i, values := range parts {
			factors[i].values = values
			short = short && (x.writeFactor(&factors[i]) || len(block) <= 2)
		}
		if !short {
			whole := x.inEntries(j, block)
			if len(parts) == 1 {
				whole.values = parts[0]
			}
			factors = []factor{whole}
		}
		all = append(all, factors...)
	}
	slices.SortStableFunc(all, func(a, b factor) int { return len(a.formulas) - len(b.formulas) })
	return all
}

// writeFactor gives f its formulas, and reports whether each fits a line.
func (x *writer) writeFactor(f *factor) bool {
	for _, value := range f.values {
		if value.Num().Len() > maxTerms && len(f.values) > 2 {
			return false
		}
	}
	short := true
	for _, value := range f.values {
		best := x.form(closedform.Value{Frac: value})
		if c, ok := x.closed(value, max(halfLine, tidy.Cost(best.expr))); ok && !x.kind.HasStates(c.Frac) {
			best = c
		}
		f.formulas, f.provisos = append(f.formulas, best.expr), append(f.provisos, best.Provisos...)
		short = short && tidy.Cost(best.expr) <= longCoefficient
	}
	return short
}

// inEntries returns a block's polynomial in names for the block's entries.
func (x *writer) inEntries(j *jacobian, block []int) factor {
	if len(block) > maxBlock {
		work.GiveUp()
	}
	f := factor{provisos: j.provisos}
	names := make([][]poly.Frac, len(block))
	for r, row := range block {
		for _, column := range block {
			entry := j.shown[row][column].expr
			if entry == expr.Zero {
				names[r] = append(names[r], poly.Frac{})
				continue
			}
			separator := ""
			if len(j.shown) > 9 {
				separator = "_"
			}
			let := x.abbreviate("J"+strconv.Itoa(row+1)+separator+strconv.Itoa(column+1), entry)
			if f.entry == nil {
				f.entry = let
			}
			names[r] = append(names[r], poly.FracOf(poly.Variable(x.ring.Var(expr.Symbol(let.Name())))))
		}
	}
	for _, c := range x.characteristic(x.w, names) {
		e := x.tidy.Expr(c)
		if tidy.Cost(e) > longest {
			work.GiveUp()
		}
		f.formulas = append(f.formulas, e)
	}
	return f
}

// maxBlock is the largest block whose polynomial could be printed.
const maxBlock = 8

// characteristic returns c₁, …, cₙ of a matrix.
func (x *writer) characteristic(w *work.Meter, entries [][]poly.Frac) []poly.Frac {
	n := int64(len(entries))
	w.Spend(20 * n * n * n * n)
	c := x.ring.Converter(w, nil)
	var coefs []poly.Frac
	for _, e := range expr.Characteristic(mapMatrix(entries, x.ring.FracExpr)) {
		value, _ := c.Frac(e) // a polynomial in entries that are defined
		coefs = append(coefs, value)
	}
	return coefs
}

// split factors the monic polynomial with these coefficients.
func (x *writer) split(w *work.Meter, coefs []poly.Frac) [][]poly.Frac {
	lambda := x.ring.Var(x.lambda)
	p := poly.FracOf(poly.Int(1))
	for _, c := range coefs {
		p = p.Mul(w, poly.FracOf(poly.Variable(lambda))).Add(w, c)
	}
	if len(coefs) == 1 || p.Num().Len() > maxFactored {
		return [][]poly.Frac{coefs}
	}
	var parts [][]poly.Frac
	_, factors := p.Num().Factor(w)
	for _, f := range factors {
		byPower := f.Poly.Coefficients(lambda)
		degree := len(byPower) - 1
		var monic []poly.Frac
		for _, c := range slices.Backward(byPower[:degree]) {
			monic = append(monic, poly.NewFrac(w, c, byPower[degree]))
		}
		if degree > 0 {
			parts = append(parts, slices.Repeat([][]poly.Frac{monic}, f.Exp)...)
		}
	}
	return parts
}
