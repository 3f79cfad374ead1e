package prove_test

import (
	"flag"
	"math/big"
	"math/rand/v2"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

var scale = flag.Int("scale", 1, "multiply the number of random problems")

// A generator draws small problems in the variables 0, …, vars-1. Its
// coefficients are tiny, so that curves often touch and pivots often vanish.
type generator struct {
	*rand.Rand
	vars  int
	drawn []poly.Poly
}

func newGenerator(seed, minVars, maxVars int) *generator {
	random := rand.New(rand.NewPCG(uint64(seed), 7))
	return &generator{Rand: random, vars: minVars + random.IntN(maxVars-minVars+1)}
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func (g *generator) variable() poly.Poly { return poly.Variable(poly.Var(g.IntN(g.vars))) }

// sum returns a sum of terms, each of at most the given degree.
func (g *generator) sum(terms, degree int) poly.Poly {
	var p poly.Poly
	for range terms {
		term := poly.Int(pick[int64](g, 1, 1, 1, -1, -1, -1, 2, -2, 3, -4))
		for range g.IntN(degree + 1) {
			term = term.Mul(nil, g.variable())
		}
		p = p.Add(term)
	}
	return p
}

func (g *generator) polynomial() poly.Poly {
	square := func() poly.Poly { return g.sum(3, 1).Pow(nil, 2) }
	p := g.sum(2+g.IntN(3), 2)
	switch kind := g.IntN(12); {
	case kind == 0: // a double root, or just short of one or beyond it
		p = square().Add(poly.Const(big.NewRat(pick[int64](g, 0, 1, -1), 1e9)))
	case kind == 1: // zeros of low dimension
		p = square().Add(square())
	case kind == 2: // a pivot that may vanish, perhaps with the rest
		p = g.sum(2, 1).Mul(nil, g.variable()).Add(g.sum(2, 1))
	case kind == 3: // factors to be found
		p = g.sum(2, 1).Mul(nil, g.sum(3, 1))
	case kind == 4:
		p = g.sum(3, 3)
	case kind <= 6 && len(g.drawn) > 0: // touches an earlier surface
		p = pick(g, g.drawn...).Add(square().Scale(big.NewRat(pick[int64](g, 1, -1), 1)))
	case kind == 7 && len(g.drawn) > 0: // follows from earlier ones, or contradicts them
		p = pick(g, g.drawn...).Mul(nil, g.sum(1, 1)).Add(pick(g, g.drawn...))
	}
	g.drawn = append(g.drawn, p)
	return p
}

func (g *generator) atom() *logic.Formula {
	signs := pick(g, logic.Positive, logic.Negative, logic.Zero, logic.Zero, logic.NonNegative, logic.NonPositive, logic.NonZero)
	if g.IntN(6) == 0 {
		return logic.Product(signs, poly.Factor{Poly: g.polynomial(), Exp: 1}, poly.Factor{Poly: g.sum(2, 1), Exp: 1 + g.IntN(2)})
	}
	return logic.Atom(g.polynomial(), signs)
}

func (g *generator) domain() logic.Signs {
	return pick(g, logic.Any, logic.Any, logic.Any, logic.Positive, logic.Positive, logic.Positive,
		logic.NonNegative, logic.NonNegative, logic.Negative, logic.NonPositive, logic.NonZero)
}

func (g *generator) formula(conjuncts int) *logic.Formula {
	var parts []*logic.Formula
	for v := range poly.Var(g.vars) {
		parts = append(parts, logic.Atom(poly.Variable(v), g.domain()))
	}
	for range conjuncts {
		part := g.atom()
		if g.IntN(5) == 0 {
			part = logic.Or(part, logic.And(g.atom(), pick(g, logic.True, g.atom())))
		}
		parts = append(parts, part)
	}
	return logic.And(parts...)
}

func (g *generator) fresh() func() poly.Var {
	next := poly.Var(g.vars)
	return func() poly.Var { next++; return next - 1 }
}

// grid returns every point whose first n coordinates are among some small
// numbers, which is where the generated polynomials tend to vanish.
func grid(n int) []algebraic.Point {
	points := []algebraic.Point{{}}
	for v := range poly.Var(n) {
		var longer []algebraic.Point
		for _, at := range points {
			for _, halves := range []int64{-4, -2, -1, 0, 1, 2, 4} {
				longer = append(longer, at.With(v, big.NewRat(halves, 2)))
			}
		}
		points = longer
	}
	return points
}

func holds(f *logic.Formula, at algebraic.Point) bool {
	return f.Holds(func(factor logic.Factor) int { return at.Sign(nil, factor.Poly) })
}
