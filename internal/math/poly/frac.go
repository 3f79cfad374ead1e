package poly

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/work"
)

// A Frac is a rational function in lowest terms. The zero value is 0.
//
// The denominator is kept as a product of primitive irreducible factors, so
// common denominators come from comparing lists, and cancelling is trial
// division. Constants live in the numerator.
type Frac struct {
	num Poly
	den []Factor // in Compare order

	// coarse says that a factor may be reducible, so that cancelling needs a GCD.
	coarse bool
	// expanded is the product of den if that is too dear for Den, which has no meter.
	expanded Poly
}

// FracOf returns p as a fraction.
func FracOf(p Poly) Frac { return Frac{num: p} }

// NewFrac returns num/den. It panics if den is zero.
func NewFrac(w *work.Meter, num, den Poly) Frac { return FracOf(num).Quo(w, FracOf(den)) }

// Num returns the numerator.
func (f Frac) Num() Poly { return f.num }

// Den returns the denominator, which has coprime integer coefficients and a
// positive leading one.
func (f Frac) Den() Poly {
	if !f.expanded.IsZero() {
		return f.expanded
	}
	return expand(nil, f.den)
}

// DenFactors returns the factors of the denominator, as [Poly.Factor] would.
func (f Frac) DenFactors() []Factor { return slices.Clone(f.den) }

// IsZero reports whether f is 0.
func (f Frac) IsZero() bool { return f.num.IsZero() }

// Equal reports whether f and g are the same function.
func (f Frac) Equal(g Frac) bool {
	if !f.num.Equal(g.num) {
		return false
	}
	if f.coarse || g.coarse {
		return f.Den().Equal(g.Den())
	}
	return slices.EqualFunc(f.den, g.den, func(a, b Factor) bool { return a.Exp == b.Exp && a.Poly.Equal(b.Poly) })
}

// Vars returns the variables of f in increasing order.
func (f Frac) Vars() []Var {
	vars := f.num.Vars()
	for _, d := range f.den {
		vars = append(vars, d.Poly.Vars()...)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// String formats f for debugging.
func (f Frac) String() string {
	if len(f.den) == 0 {
		return f.num.String()
	}
	return "(" + f.num.String() + ")/(" + f.Den().String() + ")"
}

// Neg returns -f.
func (f Frac) Neg() Frac {
	f.num = f.num.Neg()
	return f
}

// Add returns f + g.
func (f Frac) Add(w *work.Meter, g Frac) Frac {
	if f.IsZero() {
		return g
	}
	if g.IsZero() {
		return f
	}
	// A factor can cancel only if it has the same exponent on both sides.
	var tied, others, forF, forG []Factor
	for _, d := range f.den {
		switch e := exponentOf(g.den, d.Poly); {
		case e == d.Exp:
			tied = append(tied, d)
		case e < d.Exp:
			others, forG = append(others, d), append(forG, Factor{d.Poly, d.Exp - e})
		}
	}
	for _, d := range g.den {
		if e := exponentOf(f.den, d.Poly); e < d.Exp {
			others, forF = append(others, d), append(forF, Factor{d.Poly, d.Exp - e})
		}
	}
	a, b := f.num.Mul(w, expand(w, forF)), g.num.Mul(w, expand(w, forG))
	w.Spend(int64(a.Len() + b.Len() + 2*len(f.den) + 2*len(g.den)))
	num, tied := cancel(w, a.Add(b), tied, nil)
	return assemble(w, num, append(others, tied...), f.coarse || g.coarse)
}

// Sub returns f - g.
func (f Frac) Sub(w *work.Meter, g Frac) Frac { return f.Add(w, g.Neg()) }

// Mul returns f·g.
func (f Frac) Mul(w *work.Meter, g Frac) Frac {
	a, restG := cancel(w, f.num, g.den, f.den)
	b, restF := cancel(w, g.num, f.den, g.den)
	return assemble(w, a.Mul(w, b), append(restF, restG...), f.coarse || g.coarse)
}

// Quo returns f/g. It panics if g is zero.
func (f Frac) Quo(w *work.Meter, g Frac) Frac {
	if g.IsZero() {
		panic("poly: division by zero")
	}
	// An exact division spares the factoring.
	num, ok := f.num.Quo(w, g.num)
	if ok {
		return assemble(w, num, slices.Concat(f.den, raised(g.den, -1)), f.coarse || g.coarse)
	}
	c, factors, coarse := g.num.factor(w)
	num, factors = cancel(w, f.num.Scale(c.Inv(c)), factors, f.den)
	return assemble(w, num, slices.Concat(factors, f.den, raised(g.den, -1)), coarse || f.coarse || g.coarse)
}

// Pow returns fⁿ, with 0⁰ = 1. It panics if f is zero and n negative.
func (f Frac) Pow(w *work.Meter, n int) Frac {
	if n < 0 {
		inverse := FracOf(unit).Quo(w, f)
		return inverse.Pow(w, -(n+1)).Mul(w, inverse) // -n may overflow
	}
	if n > maxExp && len(f.den) > 0 {
		work.GiveUp()
	}
	return assemble(w, f.num.Pow(w, n), raised(f.den, n), f.coarse)
}

// Substitute returns f with g in place of v, unless that makes the
// denominator of f vanish identically.
func (f Frac) Substitute(w *work.Meter, v Var, g Frac) (Frac, bool) {
	if !f.num.Has(v) && !slices.ContainsFunc(f.den, func(d Factor) bool { return d.Poly.Has(v) }) {
		return f, true
	}
	gDen, excess := expand(w, g.den), f.num.Degree(v) // the power of gDen left below
	scale, coarse := unit, f.coarse || g.coarse
	var den []Factor
	for _, d := range f.den {
		if !d.Poly.Has(v) {
			den = append(den, d)
			continue
		}
		c, factors, rough := d.Poly.SubstituteFraction(w, v, g.num, gDen).factor(w)
		if c.Sign() == 0 {
			return Frac{}, false
		}
		scale, coarse = scale.Mul(w, Const(new(big.Rat).Inv(c)).Pow(w, d.Exp)), coarse || rough
		den = append(den, raised(factors, d.Exp)...)
		excess -= d.Exp * d.Poly.Degree(v)
	}
	num := f.num.SubstituteFraction(w, v, g.num, gDen).Mul(w, scale)
	num, den = cancel(w, num, gather(append(den, raised(g.den, excess)...)), nil)
	return assemble(w, num, den, coarse), true
}

// exponentOf returns the exponent of p among sorted factors.
func exponentOf(factors []Factor, p Poly) int {
	if i, ok := slices.BinarySearchFunc(factors, p, func(d Factor, p Poly) int { return Compare(d.Poly, p) }); ok {
		return factors[i].Exp
	}
	return 0
}

func raised(factors []Factor, n int) []Factor {
	out := make([]Factor, len(factors))
	for i, d := range factors {
		out[i] = Factor{d.Poly, d.Exp * n}
	}
	return out
}

func expand(w *work.Meter, factors []Factor) Poly {
	p := unit
	for _, d := range factors {
		p = p.Mul(w, d.Poly.Pow(w, d.Exp))
	}
	return p
}

// cancel divides num by as much of den as it can, and returns what is left of
// both. It skips the factors in coprime, which are known not to divide num.
func cancel(w *work.Meter, num Poly, den, coprime []Factor) (Poly, []Factor) {
	rest := slices.Clone(den)
	for i := range rest {
		d := &rest[i]
		if exponentOf(coprime, d.Poly) > 0 {
			continue
		}
		for ; d.Exp > 0 && !num.IsZero(); d.Exp-- {
			q, ok := num.Quo(w, d.Poly)
			if !ok {
				break
			}
			num = q
		}
	}
	return num, rest
}

// assemble returns num over the product of den, whose factors may repeat and
// have exponents of any sign. Unless coarse is set, no factor that stays
// below divides num. It takes the slice over.
func assemble(w *work.Meter, num Poly, den []Factor, coarse bool) Frac {
	if num.IsZero() {
		return Frac{}
	}
	w.Spend(int64(2 * len(den)))
	f := Frac{num: num, den: den[:0]}
	for _, d := range gather(den) {
		if d.Exp < 0 {
			f.num = f.num.Mul(w, d.Poly.Pow(w, -d.Exp))
		} else {
			f.den = append(f.den, d)
		}
	}
	if coarse {
		whole := expand(w, f.den)
		g := GCD(w, f.num, whole)
		f.num, f.expanded = f.num.div(w, g), whole.div(w, g)
		_, f.den, f.coarse = f.expanded.factor(w)
	} else if !expandsCheaply(f.den) {
		f.expanded = expand(w, f.den)
	}
	return f
}

// expandsCheaply reports whether the product of the factors surely takes
// little time and stays within the limit on exponents.
func expandsCheaply(factors []Factor) bool {
	const limit = 1 << 16
	size, degree := 1, 0
	for _, d := range factors {
		if degree += d.Exp * d.Poly.TotalDegree(); degree > maxExp {
			return false
		}
		if n := d.Poly.Len(); n > 1 {
			// The e-th power has at most C(n+e-1, e) terms, e times as long.
			size *= d.Exp * (d.Poly.height()/64 + 1)
			for k := 1; k <= d.Exp && size <= limit; k++ {
				size = size * (n + k - 1) / k
			}
		}
		if size > limit {
			return false
		}
	}
	return true
}
