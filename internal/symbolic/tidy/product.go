package tidy

import (
	"math/big"
	"slices"
	"strconv"

	"example.com/ecogen/internal/math/poly"
)

// A product is a rational function other than zero, in factors. They are
// irreducible, in poly.Compare order, and divisors have negative exponents.
type product struct {
	scale   *big.Rat
	factors []poly.Factor
}

func unit(factors ...poly.Factor) product { return product{big.NewRat(1, 1), factors} }

func (t *Tidier) factor(p poly.Poly) product {
	scale, primitive := p.Primitive()
	key := primitive.Key()
	known, ok := t.factored[key]
	if !ok {
		known.scale, known.factors = primitive.Factor(t.w)
		t.factored[key] = known
	}
	return product{scale.Mul(scale, known.scale), known.factors}
}

func (t *Tidier) product(f poly.Frac) product {
	return t.factor(f.Num()).times(unit(f.DenFactors()...), -1)
}

// exponent returns the power of the factor q in p.
func (p product) exponent(q poly.Poly) int {
	for _, f := range p.factors {
		if f.Poly.Equal(q) {
			return f.Exp
		}
	}
	return 0
}

// times returns p·q for side 1, and p/q for side -1.
func (p product) times(q product, side int) product {
	out := product{new(big.Rat), slices.Clone(p.factors)}
	if side > 0 {
		out.scale.Mul(p.scale, q.scale)
	} else {
		out.scale.Quo(p.scale, q.scale)
	}
	for _, f := range q.factors {
		i, found := slices.BinarySearchFunc(out.factors, f, func(a, b poly.Factor) int { return poly.Compare(a.Poly, b.Poly) })
		if !found {
			out.factors = slices.Insert(out.factors, i, poly.Factor{Poly: f.Poly})
		}
		out.factors[i].Exp += side * f.Exp
	}
	out.factors = slices.DeleteFunc(out.factors, func(f poly.Factor) bool { return f.Exp == 0 })
	return out
}

// divisors returns the product of the factors of p with negative exponents.
func (p product) divisors() product {
	return unit(slices.DeleteFunc(slices.Clone(p.factors), func(f poly.Factor) bool { return f.Exp > 0 })...)
}

// isSum reports whether p is one sum, or its negative.
func (p product) isSum() bool {
	return len(p.factors) == 1 && p.factors[0].Exp == 1 && p.factors[0].Poly.Len() > 1 &&
		p.scale.IsInt() && p.scale.Num().BitLen() == 1
}

func (p product) key(alone bool) string {
	key := strconv.AppendBool([]byte(p.scale.RatString()), alone)
	for _, f := range p.factors {
		k := f.Poly.Key()
		key = append(strconv.AppendInt(append(key, ' '), int64(f.Exp), 10), ' ')
		key = append(append(strconv.AppendInt(key, int64(len(k)), 10), ':'), k...)
	}
	return string(key)
}

// estimate is about the cost of p with every factor expanded.
func (p product) estimate() int {
	cost := 0
	for _, f := range p.factors {
		if f.Poly.Len() > 1 {
			cost++
		}
		for _, term := range f.Poly.Terms() {
			cost += leafCost * max(1, len(term.Powers))
		}
	}
	return max(cost, leafCost)
}

// orientation returns, for each factor of p, whether to write it as it is (1)
// or negated (-1), and the constant that then stands in front. A factor is
// turned to be positive if its sign is known, and otherwise so that its
// simplest term is, as in 1 - a*x.
func (t *Tidier) orientation(p product, alone bool) (sides []int, scale *big.Rat) {
	sides, scale = make([]int, len(p.factors)), new(big.Rat).Set(p.scale)
	free := -1
	for i, f := range p.factors {
		sides[i] = 1
		if _, minus := f.Poly.Signs(); minus == 0 {
			continue
		}
		if sides[i] = t.sign(f.Poly); sides[i] == 0 {
			sides[i] = slices.MinFunc(f.Poly.Terms(), func(a, b poly.Term) int { return degree(a) - degree(b) }).Coef.Sign()
			if f.Exp%2 != 0 && (free < 0 || f.Exp > 0) {
				free = i
			}
		}
		if sides[i] < 0 && f.Exp%2 != 0 {
			scale.Neg(scale)
		}
	}
	if alone && free >= 0 && scale.Sign() < 0 {
		sides[free] *= -1
		scale.Neg(scale)
	}
	return sides, scale
}

func degree(term poly.Term) int {
	n := 0
	for _, power := range term.Powers {
		n += power.Exp
	}
	return n
}
