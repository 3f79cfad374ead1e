package audit

// This file finds true eigenvalues and factors of the characteristic polynomial.

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/exact"
)

// maxSpectrum is the most states for which formulas of the spectrum are sought.
const maxSpectrum = 12

// A factor is c₁, …, cₙ of a factor λⁿ + c₁λⁿ⁻¹ + … + cₙ of the characteristic
// polynomial.
type factor []*expr.Expr

func (c factor) in(lambda *expr.Expr) *expr.Expr {
	return checker.Polynomial(lambda, append([]*expr.Expr{expr.One}, c...))
}

func (c factor) discriminant() *expr.Expr {
	return expr.Sub(expr.Pow(c[0], expr.Int(2)), expr.Mul(expr.Int(4), c[1]))
}

// roots returns those of a linear or quadratic factor.
func (c factor) roots() []*expr.Expr {
	switch len(c) {
	case 1:
		return []*expr.Expr{expr.Neg(c[0])}
	case 2:
		root := expr.Sqrt(c.discriminant())
		return []*expr.Expr{
			expr.Div(expr.Add(expr.Neg(c[0]), root), expr.Int(2)),
			expr.Div(expr.Sub(expr.Neg(c[0]), root), expr.Int(2)),
		}
	}
	return nil
}

// factors proposes a factorisation of the characteristic polynomial in the
// claim's context, written in the style of like.
func (q *inquiry) factors(like *expr.Expr) []factor {
	if len(q.model.States) > maxSpectrum {
		return nil
	}
	jacobian, short := q.model.Jacobian(), q.shortJacobian(like)
	var factors []factor
	for _, block := range expr.Blocks(len(short), func(i, j int) bool { return short[i][j] != expr.Zero }) {
		styled := factor(characteristic(expr.Submatrix(short, block)))
		best := slices.Clone(styled)
		// Eliminating the states from a large block is costly, and seldom wanted.
		if len(block) <= 2 || len(q.statesOf(like)) == 0 {
			for k, c := range expr.Characteristic(expr.Submatrix(jacobian, block)) {
				forms := q.forms(c)
				best[k], styled[k] = forms[0], slices.MinFunc(append(forms, styled[k]), q.likelier(like))
			}
		}
		if pieces := q.split(best); len(pieces) > 1 {
			factors = append(factors, pieces...)
		} else {
			factors = append(factors, styled)
		}
	}
	return factors
}

// split returns the irreducible factors of c, or nothing if that is too hard.
func (q *inquiry) split(c factor) (pieces []factor) {
	if len(c) == 1 {
		return nil
	}
	q.guess(func(w *work.Meter, s *closedform.Solver) {
		lambda := s.Ring().Fresh()
		p, ok := s.Ring().Converter(w, nil).Frac(c.in(s.Ring().Expr(lambda)))
		if !ok {
			return
		}
		_, irreducibles := p.Num().Factor(w)
		irreducibles = slices.DeleteFunc(irreducibles, func(f poly.Factor) bool { return !f.Poly.Has(lambda) })
		if len(irreducibles) == 1 && irreducibles[0].Exp == 1 {
			return
		}
		var all []factor
		for _, f := range irreducibles {
			coefficients := f.Poly.Coefficients(lambda)
			slices.Reverse(coefficients)
			var piece factor
			for _, k := range coefficients[1:] {
				piece = append(piece, s.Tidier(w).Expr(poly.NewFrac(w, k, coefficients[0])))
			}
			all = append(all, slices.Repeat([]factor{piece}, f.Exp)...)
		}
		pieces = all
	})
	return pieces
}

// explainEigenvalues describes the wrong members of a set of eigenvalues. Each
// gets the nearest true eigenvalue that the other members leave over.
func (q *inquiry) explainEigenvalues(parts []part) {
	written := q.conclusion.Syntax.Args[1]
	if written.Kind != syntax.Set {
		written = q.conclusion.Syntax.Args[0]
	}
	var listed []*syntax.Node
	for k, p := range parts {
		if p.decision.Verdict == decide.Proved {
			listed = append(listed, written.Args[k])
		}
	}
	including := func(value *syntax.Node) *syntax.Node {
		set := syntax.New(syntax.Set, "", append(slices.Clone(listed), value)...)
		return syntax.New(syntax.Include, "", syntax.New(syntax.Name, "eigenvalues"), set)
	}
	q.Spectrum = q.spectrum()
	var roots []*expr.Expr
	for _, c := range q.factors(expr.Add(q.conclusion.Values...)) {
		for _, root := range c.roots() {
			if len(c) == 1 {
				root = q.simplified(root)
			}
			roots = append(roots, root)
		}
	}
	for k, p := range parts {
		if p.decision.Verdict != decide.Refuted {
			continue
		}
		printed := q.conclusion.Values[k]
		fault := &Fault{Part: p.name, Printed: written.Args[k], Repeated: p.repeated, PrintedValue: short(q.witness.Value(printed))}
		slices.SortStableFunc(roots, q.nearer(printed))
		for _, root := range roots {
			if q.proves(including(root.Syntax())) {
				fault.Correct = root.Syntax()
				q.mark(printed, root)
				fault.PrintedValue, fault.TrueValue = q.valuesApart(printed, root)
				break
			}
		}
		if fault.Correct == nil {
			q.markAll()
		}
		q.mendFault(fault, including(fault.Printed))
		if fault.Correct != nil {
			listed = append(listed, fault.Correct)
		}
		q.confirm(fault, p.formula)
		q.Faults = append(q.Faults, fault)
	}
}

// simplified returns e as briefly as can be afforded.
func (q *inquiry) simplified(e *expr.Expr) *expr.Expr {
	q.guess(func(w *work.Meter, s *closedform.Solver) { e = s.Tidier(w).Simplify(e) })
	return e
}

// nearer orders formulas by their distance in form from printed, and then by
// the gap between their values at the witness.
func (q *inquiry) nearer(printed *expr.Expr) func(a, b *expr.Expr) int {
	gap := func(e *expr.Expr) float64 { return cmplx.Abs(q.witness.Value(expr.Sub(e, printed)).Complex()) }
	return func(a, b *expr.Expr) int {
		return cmp.Or(distance(a, printed)-distance(b, printed), cmp.Compare(gap(a), gap(b)))
	}
}

// distance counts the symbols that only one of two formulas has, and adds to
// that if they differ in having a square root, or in its sign.
func distance(a, b *expr.Expr) int {
	inA, inB := expr.Symbols(a), expr.Symbols(b)
	d := 2*len(expr.Symbols(a, b)) - len(inA) - len(inB)
	switch signA, signB := rootSign(a), rootSign(b); {
	case signA*signB < 0:
		d++
	case signA != signB:
		d += 3
	}
	return d
}

// rootSign returns the sign before the first root in e, or 0 if there is none.
func rootSign(e *expr.Expr) int {
	return expr.Fold(func(e *expr.Expr, signs []int) int {
		if e.Op() == expr.OpPower {
			if _, whole := e.Args()[1].Int(); !whole {
				return 1
			}
		}
		c, _ := e.Split()
		return c.Sign() * cmp.Or(signs...)
	})(e)
}

// explainCharpoly describes a wrong characteristic polynomial or factor.
func (q *inquiry) explainCharpoly(fault *Fault) {
	f := q.conclusion
	fault.Printed = f.Syntax.Args[1]
	printed := q.monic(f.Right, f.Variable)
	fault.PrintedValue = "0"
	if printed != nil {
		fault.PrintedValue = q.polynomialAtWitness(printed)
	}
	factors := q.factors(f.Right)
	degree := len(q.model.States)
	if f.Partial {
		degree = len(printed)
	}
	candidates := products(factors, degree, f.Variable)
	// Polynomials are compared through their values at a point that is no root.
	atPi := expr.Substitution(map[*expr.Expr]*expr.Expr{f.Variable: expr.Pi})
	nearer := q.nearer(atPi(printed.in(f.Variable)))
	slices.SortStableFunc(candidates, func(a, b *expr.Expr) int { return nearer(atPi(a), atPi(b)) })
	for _, p := range candidates[:min(len(candidates), 4)] {
		if written := q.inClaimVariable(p).Syntax(); q.proves(f.Syntax.With(f.Syntax.Args[0], written)) {
			fault.Correct, fault.TrueValue = written, q.polynomialAtWitness(q.monic(p, f.Variable))
			q.mark(f.Right, p)
			return
		}
	}
	q.markAll()
	q.Spectrum = q.spectrum()
}

// inClaimVariable gives the variable of a characteristic polynomial the name
// that the claim has for it. The resolver renames one that hides another name.
func (q *inquiry) inClaimVariable(p *expr.Expr) *expr.Expr {
	name := q.conclusion.Syntax.Args[0].Args[0].Text
	return expr.Substitution(map[*expr.Expr]*expr.Expr{q.conclusion.Variable: expr.Symbol(name)})(p)
}

// products returns the products of some of the factors whose degree is nearest
// to the given one.
func products(factors []factor, degree int, lambda *expr.Expr) []*expr.Expr {
	var found []*expr.Expr
	least := math.MaxInt
	for subset := 1; subset < 1<<len(factors); subset++ {
		var chosen []*expr.Expr
		excess := -degree
		for i, c := range factors {
			if subset>>i&1 == 1 {
				chosen, excess = append(chosen, c.in(lambda)), excess+len(c)
			}
		}
		gap := max(excess, -excess)
		if gap < least {
			found, least = nil, gap
		}
		if gap == least {
			found = append(found, expr.Mul(chosen...))
		}
	}
	return found
}

// monic returns the polynomial p divided by the highest of its coefficients
// that does not vanish at the witness. They are its Taylor coefficients at 0.
// It returns nil if all vanish.
func (q *inquiry) monic(p, lambda *expr.Expr) factor {
	atZero := expr.Substitution(map[*expr.Expr]*expr.Expr{lambda: expr.Zero})
	derivative := expr.Derivative(lambda)
	var c factor
	for k := 1; p != expr.Zero && k <= len(q.model.States)+3; k++ {
		c = slices.Insert(c, 0, atZero(p))
		p = expr.Div(derivative(p), expr.Int(int64(k)))
	}
	for len(c) > 0 && q.witness.Value(c[0]).IsZero() == exact.Yes {
		c = c[1:]
	}
	if len(c) == 0 {
		return nil
	}
	monic := make(factor, len(c)-1)
	for k := range monic {
		monic[k] = expr.Div(c[k+1], c[0])
	}
	return monic
}

// polynomialAtWitness prints a factor with numbers for its coefficients.
func (q *inquiry) polynomialAtWitness(c factor) string {
	power := func(k int) string {
		return q.inClaimVariable(expr.Pow(q.conclusion.Variable, expr.Int(int64(k)))).String()
	}
	text := power(len(c))
	for k, coefficient := range c {
		number := short(q.witness.Value(coefficient))
		switch {
		case number == "0":
			continue
		case number[0] == '-':
			text += " - " + number[1:]
		default:
			text += " + " + number
		}
		if k+1 < len(c) {
			text += "*" + power(len(c)-1-k)
		}
	}
	return text
}
