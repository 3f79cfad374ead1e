package prove

// This file removes a variable by a quadratic equation, in the manner of
// Weispfenning's virtual substitution: the root is put in as a formula, and
// the sign of A + B·√D is then stated through A, B and the norm A² - B²D.

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

// A squareRoot is a fact a·v² + c = 0 with v > 0 and a > 0.
type squareRoot struct {
	fact
	v    poly.Var
	a, c poly.Poly
}

// asSquareRoot reads f as the definition of its last possible variable.
func (p *prover) asSquareRoot(g *goal, f fact) (squareRoot, bool) {
	for _, v := range slices.Backward(f.vars) {
		if f.signs != logic.Zero || f.Poly.Degree(v) != 2 || g.domain(v) != logic.Positive {
			continue
		}
		if k := f.Poly.Coefficients(v); k[1].IsZero() {
			switch p.evident(g, k[2]) {
			case logic.Positive:
				return squareRoot{f, v, k[2], k[0]}, true
			case logic.Negative:
				return squareRoot{f, v, k[2].Neg(), k[0].Neg()}, true
			}
		}
	}
	return squareRoot{}, false
}

// removeRoot eliminates the outermost square root. Solving its definition for
// some other variable is the better way about as often, so attempts alternate.
func (p *prover) removeRoot(g *goal) *move {
	var root squareRoot
	for _, f := range g.facts {
		if r, ok := p.asSquareRoot(g, f); ok && (root.polynomial == nil || r.v > root.v) {
			root = r
		}
	}
	if root.polynomial == nil || p.attempt%2 == 1 && len(p.equationPivots(g)) > 0 {
		return nil
	}
	rest := g.without(root.fact)
	delete(rest.vars, root.v)
	f := rest.formula().Map(func(atom *logic.Formula) *logic.Formula { return p.atRoot(atom, root) })
	h := rest.with()
	h.facts, h.open = nil, []*logic.Formula{f, logic.Atom(root.c, logic.Negative)}
	h.trail = &substitution{v: root.v, equation: root.Poly, before: g.trail}
	return by(SquareRoot{root.v, p.signed(root.a, logic.Positive), root.c}, h)
}

// atRoot returns what an atom says at the root, without its variable.
func (p *prover) atRoot(atom *logic.Formula, root squareRoot) *logic.Formula {
	product := poly.Int(1)
	var others, squares []poly.Factor
	for _, f := range atom.Factors {
		if power := f.With(f.Poly); f.Poly.Has(root.v) {
			product = product.Mul(p.w, f.Poly.Pow(p.w, power.Exp))
		} else {
			others, squares = append(others, power), append(squares, poly.Factor{Poly: f.Poly, Exp: 2})
		}
	}
	if len(others) == len(atom.Factors) {
		return atom
	}
	// The remainder is a positive multiple of the product, since a > 0.
	v := poly.Variable(root.v)
	remainder, _ := product.PseudoRemainder(p.w, root.a.Mul(p.w, v.Pow(p.w, 2)).Add(root.c), root.v)
	k := append(remainder.Coefficients(root.v), poly.Poly{})
	times := func(factors []poly.Factor, q poly.Poly) func(logic.Signs) *logic.Formula {
		return func(signs logic.Signs) *logic.Formula {
			return logic.Product(signs, append(slices.Clone(factors), poly.Factor{Poly: q, Exp: 1})...)
		}
	}
	a, b := times(others, k[0]), times(others, k[1])
	if k[1].IsZero() {
		return a(atom.Signs)
	}
	norm := times(squares, root.a.Mul(p.w, k[0].Pow(p.w, 2)).Add(root.c.Mul(p.w, k[1].Pow(p.w, 2))))
	has := func(s logic.Signs) *logic.Formula {
		if s == logic.Zero {
			return logic.And(norm(s), times(squares, k[0].Mul(p.w, k[1]))(logic.NonPositive))
		}
		return logic.Or(logic.And(a(s), logic.Or(b(s), norm(logic.Positive))), logic.And(b(s), norm(logic.Negative)))
	}
	if len(atom.Signs.Each()) == 1 {
		return has(atom.Signs)
	}
	return logic.Not(has(logic.Any &^ atom.Signs))
}

// solveQuadratic applies the quadratic formula to an equation that is linear
// in no variable.
func (p *prover) solveQuadratic(g *goal) *move {
	for _, f := range g.facts {
		for _, v := range f.vars {
			if f.signs == logic.Zero && f.Poly.Degree(v) == 2 && p.attempt%3 != 2 {
				h := g.with()
				root := p.slack(h, logic.Positive)
				cases, definition := p.quadraticCases(h, f, v, poly.Variable(root))
				for i := range cases {
					cases[i] = cases[i].with(definition)
				}
				return by(QuadraticFormula{v, root, f.Poly}, cases...)
			}
		}
	}
	return nil
}

// quadraticCases splits a·v² + b·v + k = 0 into its two simple roots, its
// double root, and the case a = 0. The definition makes root the square root
// of the discriminant where that is positive; it can always be satisfied.
func (p *prover) quadraticCases(g *goal, f fact, v poly.Var, root poly.Poly) (cases []*goal, definition *logic.Formula) {
	coefficients := f.Poly.Coefficients(v)
	a, b := coefficients[2], coefficients[1]
	discriminant := poly.Discriminant(p.w, f.Poly, v)
	definition = logic.And(logic.Atom(root, logic.Positive), logic.Or(
		logic.Atom(discriminant, logic.NonPositive),
		logic.Atom(root.Mul(p.w, root).Sub(discriminant), logic.Zero)))

	rest, twice := g.without(f), a.Scale(big.NewRat(2, 1))
	simple := rest.with(logic.Atom(discriminant, logic.Positive), logic.Atom(root, logic.Positive))
	return []*goal{
		p.substitute(simple, v, root.Sub(b), twice),
		p.substitute(simple, v, root.Neg().Sub(b), twice),
		p.substitute(rest.with(logic.Atom(discriminant, logic.Zero)), v, b.Neg(), twice),
		rest.with(logic.Atom(a, logic.Zero), logic.Atom(poly.FromCoefficients(p.w, v, coefficients[:2]), logic.Zero)),
	}, definition
}
