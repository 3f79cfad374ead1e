package exact

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
)

// Radius returns the greatest modulus of an eigenvalue of a real square matrix.
func (p *Point) Radius(matrix [][]*expr.Expr) Value {
	defined := Yes
	for _, e := range slices.Concat(matrix...) {
		defined = defined.And(p.Value(e).defined)
	}
	if defined == No {
		return undefined
	}
	blocks, ok := p.blocks(matrix)
	if !ok {
		return unknown
	}
	radius := p.zero
	for _, block := range blocks {
		radius = radius.max(p.blockRadius(block))
	}
	return radius.value()
}

// blockRadius rests on Perron's theorem: the radius of a matrix without negative
// entries is an eigenvalue. For any other matrix A, the eigenvalues of A ⊗ A are
// the products of those of A, and the square of the radius is among them.
func (p *Point) blockRadius(a [][]*number) *number {
	if len(a) == 1 {
		return a[0][0].max(a[0][0].Neg())
	}
	if !slices.ContainsFunc(slices.Concat(a...), func(x *number) bool {
		sign, certain := x.Sign()
		return sign < 0 || !certain
	}) {
		return p.perronRoot(a)
	}
	n := len(a)
	square := make([][]*number, n*n)
	for i := range square {
		for j := range square {
			square[i] = append(square[i], a[i/n][j/n].Mul(a[i%n][j%n]))
		}
	}
	return p.perronRoot(square).sqrt()
}

// perronRoot returns the radius of a matrix that has it for an eigenvalue.
func (p *Point) perronRoot(a [][]*number) *number {
	c := characteristic(a, p.integer)
	for c[len(c)-1].vanishes() == Yes {
		c = c[:len(c)-1]
	}
	switch len(c) - 1 {
	case 0:
		return p.zero
	case 1:
		return c[1].Neg()
	case 2:
		discriminant := c[1].powInt(2).Sub(p.integer(4).Mul(c[2]))
		return discriminant.sqrt().Sub(c[1]).Quo(p.integer(2))
	}
	return &number{p: p, op: opPerron, polynomial: c}
}

// enclosePerron bisects. No root lies to the right of the root ρ, so s > ρ just
// if every coefficient of the polynomial shifted by s is positive. Each end is
// sought on its own, since rounding leaves a gap where neither side is certain.
func (x *number) enclosePerron(t tier) interval.Big {
	bits := t.bits()
	c := make([]interval.Big, len(x.polynomial))
	bound := x.p.zero.enclose(t)
	for i, a := range x.polynomial {
		c[i] = a.enclose(t)
		bound = bound.Add(c[i].Abs()) // Cauchy's, roughly
	}
	start := x.p.zero.enclose(t).Hull(bound)
	if t > 0 {
		start, _ = start.Intersect(x.enclose(t - 1))
	}
	side := func(s *big.Float) int {
		x.p.w.Spend(t.cost(len(c) * len(c)))
		shift, shifted, least := interval.BigFromEnds(s, s, bits), slices.Clone(c), 1
		for end := len(c); end > 1; end-- {
			for i := 1; i < end; i++ {
				shifted[i] = shifted[i].Add(shifted[i-1].Mul(shift))
			}
			sign, _ := shifted[end-1].Sign()
			least = min(least, sign)
		}
		return least
	}
	bisect := func(above func(side int) bool) interval.Big {
		bracket := start
		for step := uint(0); step < bits && bracket.Accuracy() < int(bits)-4; step++ {
			if s := bracket.Mid(); above(side(s)) {
				bracket = interval.BigFromEnds(bracket.Lo(), s, bits)
			} else {
				bracket = interval.BigFromEnds(s, bracket.Hi(), bits)
			}
		}
		return bracket
	}
	lo := bisect(func(side int) bool { return side >= 0 }).Lo()
	hi := bisect(func(side int) bool { return side > 0 }).Hi()
	return interval.BigFromEnds(lo, hi, bits)
}
