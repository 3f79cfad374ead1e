package algebra

// This file brings the inverse functions to a normal form. The circular ones
// come down to asin, atan and atan2, and the hyperbolic ones to logarithms.

import (
	"math/big"

	"example.com/ecogen/internal/math/poly"
)

// timesPi returns π·p/q.
func (c *Converter) timesPi(p, q int64) poly.Frac {
	return c.kernel("pi").Mul(c.w, constant(big.NewRat(p, q)))
}

func (c *Converter) sqrt(u poly.Frac) poly.Frac {
	root, _ := c.Pow(u, constant(big.NewRat(1, 2)))
	return root
}

// knownAngles gives, by the square of a sine or a tangent, the n for which the angle is π/n.
var knownAngles = map[string]map[string]int64{
	"asin": {"1/4": 6, "1/2": 4, "3/4": 3, "1": 2},
	"atan": {"1/3": 6, "1": 4, "3": 3},
}

// arc applies asin or atan, which are odd.
func (c *Converter) arc(name string, u poly.Frac) poly.Frac {
	switch {
	case u.IsZero():
		return u
	case leadsWithMinus(u):
		return c.arc(name, u.Neg()).Neg()
	case u.Num().Len() == 1 && len(u.DenFactors()) <= 1 && c.fracSign(u) > 0:
		square := u.Pow(c.w, 2)
		q, ok := Rational(c.ring.Reduce(c.w, square.Num()).Quo(c.w, c.ring.Reduce(c.w, square.Den())))
		if ok && knownAngles[name][q.RatString()] != 0 {
			return c.timesPi(1, knownAngles[name][q.RatString()])
		}
	}
	return c.kernel(name, u)
}

// angle applies atan2, which is an arc tangent in each half plane.
func (c *Converter) angle(y, x poly.Frac) poly.Frac {
	switch side := int64(c.fracSign(y)); {
	case c.fracSign(x) > 0:
		return c.arc("atan", y.Quo(c.w, x))
	case side != 0:
		return c.timesPi(side, 2).Sub(c.w, c.arc("atan", x.Quo(c.w, y)))
	case y.IsZero():
		return c.piecewise(x.Neg(), c.timesPi(1, 1), y)
	}
	return c.kernel("atan2", y, x)
}

// asinh applies asinh, which is odd.
func (c *Converter) asinh(u poly.Frac) (poly.Frac, bool) {
	if !u.IsZero() && leadsWithMinus(u) {
		value, ok := c.asinh(u.Neg())
		return value.Neg(), ok
	}
	return c.log(u.Add(c.w, c.sqrt(u.Pow(c.w, 2).Add(c.w, integer(1)))))
}

// sincosOfArc returns the sine and cosine of a unit that is an arc sine or the
// arc tangent of a real number.
func (c *Converter) sincosOfArc(unit poly.Frac) (sin, cos poly.Frac, ok bool) {
	vars := unit.Vars()
	if len(vars) != 1 || !unit.Equal(poly.FracOf(poly.Variable(vars[0]))) {
		return sin, cos, false
	}
	switch k := c.ring.Kernel(vars[0]); {
	case k != nil && k.Name == "asin":
		return k.Args[0], c.sqrt(integer(1).Sub(c.w, k.Args[0].Pow(c.w, 2))), true
	case k != nil && k.Name == "atan" && c.IsReal(k.Args[0]):
		secant := c.sqrt(integer(1).Add(c.w, k.Args[0].Pow(c.w, 2)))
		return k.Args[0].Quo(c.w, secant), integer(1).Quo(c.w, secant), true
	}
	return sin, cos, false
}
