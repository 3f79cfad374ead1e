package algebra

// This file brings the functions that jump to a normal form.
//
// The arguments of a Piecewise kernel count only where their branch is taken.
// Elsewhere their denominators may vanish and their roots be complex, so
// whoever concludes something from the presence of a kernel asks for
// [Ring.Evaluated] and not for [Ring.Support].

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
)

// conditional converts piecewise(c, a, b), and only the branch that is taken
// if that is plain.
func (c *Converter) conditional(args []*expr.Expr) (poly.Frac, bool) {
	condition, ok := c.Frac(args[0])
	if !ok {
		return condition, false
	}
	if positive, known := c.side(condition); known && positive {
		return c.Frac(args[1])
	} else if known {
		return c.Frac(args[2])
	}
	a, aDefined := c.Frac(args[1])
	b, bDefined := c.Frac(args[2])
	switch {
	case !aDefined && !bDefined:
		return a, false
	case !aDefined:
		a = c.undefined()
	case !bDefined:
		b = c.undefined()
	}
	return c.piecewise(condition, a, b), true
}

// undefined returns log 0, to stand for a branch that has no value.
func (c *Converter) undefined() poly.Frac { return c.kernel("log", poly.Frac{}) }

func (c *Converter) piecewise(condition, a, b poly.Frac) poly.Frac {
	switch positive, known := c.side(condition); {
	case positive || a.Equal(b):
		return a
	case known:
		return b
	}
	return c.kernel(Piecewise, condition, a, b)
}

// side reports whether a condition is positive, if that is plain or was given.
func (c *Converter) side(condition poly.Frac) (positive, known bool) {
	switch {
	case c.fracSign(condition) > 0:
		return true, true
	case c.NonNegative(condition.Neg()):
		return false, true
	}
	value, known := c.values[c.ring.Switch(condition)]
	return known && !value.IsZero(), known
}

// Switch returns the kernel that is 1 where the condition is positive and 0
// elsewhere. A converter that has a value for it settles every conditional
// with that condition.
func (r *Ring) Switch(condition poly.Frac) poly.Var {
	return r.kernelVar(Kernel{Name: Piecewise, Args: []poly.Frac{condition, integer(1), {}}})
}

// bound is Ring.Domain, with what the arguments show of a kernel of this file.
func (c *Converter) bound(v poly.Var) model.Domain {
	k := c.ring.Kernel(v)
	if k == nil || k.Name != Piecewise && !k.IsWhole() {
		return c.ring.Domain(v)
	}
	domain, ok := c.bounds[v]
	if ok {
		return domain
	}
	c.w.Spend(50 * int64(v)) // the tests below may visit every earlier kernel
	switch values := k.Args[len(k.Args)/2:]; {
	case !c.IsReal(k.Args[0]) || slices.ContainsFunc(values, func(f poly.Frac) bool { return !c.NonNegative(f) }):
		domain = model.Real
	case k.Name == Piecewise && c.fracSign(values[0]) > 0 && c.fracSign(values[1]) > 0:
		domain = model.Positive
	default:
		domain = model.NonNegative
	}
	c.bounds[v] = domain
	return domain
}

// IsWhole reports whether k has only whole values.
func (k *Kernel) IsWhole() bool {
	return k != nil && (k.Name == "floor" || k.Name == "ceil" || k.Name == "factorial")
}

// round applies floor or ceil. Whole summands move out, and a leading minus
// sign too, by floor(-u) = -ceil(u).
func (c *Converter) round(name string, u poly.Frac) poly.Frac {
	if q, ok := Rational(u); ok {
		value, _ := expr.Call(name, expr.Const(q)).Rat()
		return constant(value)
	}
	var whole []poly.Term
	if len(u.DenFactors()) == 0 {
		for _, t := range u.Num().Terms() {
			isWhole := t.Coef.IsInt()
			for _, power := range t.Powers {
				isWhole = isWhole && c.ring.Kernel(power.Var).IsWhole()
			}
			if isWhole {
				whole = append(whole, t)
			}
		}
	}
	if outside := poly.FracOf(poly.FromTerms(whole)); !outside.IsZero() {
		return outside.Add(c.w, c.round(name, u.Sub(c.w, outside)))
	}
	if leadsWithMinus(u) {
		return c.kernel(map[string]string{"floor": "ceil", "ceil": "floor"}[name], u.Neg()).Neg()
	}
	return c.kernel(name, u)
}

// leadsWithMinus tells one of u and -u from the other, for u other than 0.
func leadsWithMinus(u poly.Frac) bool { return u.Num().Terms()[0].Coef.Sign() < 0 }

// factorial reports false for a number that is negative or not whole.
func (c *Converter) factorial(u poly.Frac) (poly.Frac, bool) {
	q, ok := Rational(u)
	switch {
	case ok && (q.Sign() < 0 || !q.IsInt()):
		return u, false
	case ok && q.Cmp(big.NewRat(expr.MaxFactorial, 1)) <= 0:
		c.w.Spend(q.Num().Int64())
		value, _ := expr.Call("factorial", expr.Const(q)).Rat()
		return constant(value), true
	}
	return c.kernel("factorial", u), true
}
