package algebra

// Roots, powers, exponentials and logarithms are monotone, so they can be undone.

import "example.com/ecogen/internal/math/poly"

// Preimage returns the first argument at which the kernel v has a value. It is
// right wherever v can have that value. It reports false unless v is plainly
// one to one, and is a logarithm or positive.
func (c *Converter) Preimage(v poly.Var, value poly.Frac) (poly.Frac, bool) {
	k := c.ring.Kernel(v)
	switch {
	case k == nil || !c.IsReal(value):
	case k.Name == "log" && c.fracSign(k.Args[0]) > 0:
		return c.exp(value), true
	case !c.isPositive(v):
	case k.Name == "exp":
		return c.log(value)
	case k.Name == Root || k.Name == Power && c.fracSign(k.exponent()) != 0:
		return c.Pow(value, integer(1).Quo(c.w, k.exponent()))
	}
	return poly.Frac{}, false
}

// SameSign returns a function with the sign of p, without its powers or
// logarithms if it only compares them, and otherwise p itself.
func (c *Converter) SameSign(p poly.Poly) poly.Frac {
	if g, ok := c.withoutPowers(p); ok {
		return g
	}
	if g, ok := c.withoutLogs(p); ok {
		return g
	}
	return poly.FracOf(p)
}

// withoutPowers turns aⁿ·bⁿ - cⁿ into a·b - c, for positive a, b, c and n.
func (c *Converter) withoutPowers(p poly.Poly) (difference poly.Frac, ok bool) {
	var exponent poly.Frac
	if plus, minus := p.Signs(); plus != 1 || minus != 1 {
		return difference, false
	}
	for _, t := range p.Terms() {
		if !t.Coef.IsInt() || t.Coef.Num().BitLen() != 1 {
			return difference, false
		}
		base := constant(t.Coef)
		for _, power := range t.Powers {
			k := c.ring.Kernel(power.Var)
			if k == nil || k.Name != Power || !c.isPositive(power.Var) || c.fracSign(k.Args[1]) <= 0 ||
				!exponent.IsZero() && !exponent.Equal(k.Args[1]) {
				return difference, false
			}
			exponent, base = k.Args[1], base.Mul(c.w, k.Args[0].Pow(c.w, power.Exp))
		}
		difference = difference.Add(c.w, base)
	}
	return difference, true
}

// withoutLogs turns 2·log(a) - log(b) into a² - b, for positive a and b.
func (c *Converter) withoutLogs(p poly.Poly) (poly.Frac, bool) {
	product := integer(1)
	for _, t := range p.Terms() {
		k := c.loneKernel(poly.FromTerms([]poly.Term{t}))
		if k == nil || k.Name != "log" || c.fracSign(k.Args[0]) <= 0 || !t.Coef.IsInt() || t.Coef.Num().BitLen() > 3 {
			return product, false
		}
		product = product.Mul(c.w, k.Args[0].Pow(c.w, int(t.Coef.Num().Int64())))
	}
	gap := product.Sub(c.w, integer(1))
	return poly.FracOf(gap.Num().Mul(c.w, poly.Int(int64(c.Sign(gap.Den()))))), c.Sign(gap.Den()) != 0
}
