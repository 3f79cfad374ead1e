package algebra

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/seq"
)

// A Converter turns expressions into rational functions of a ring's
// variables, node by node, and remembers each node.
type Converter struct {
	ring     *Ring
	w        *work.Meter
	values   map[poly.Var]poly.Frac
	positive map[poly.Var]bool
	memo     map[*expr.Expr]converted
	bounds   map[poly.Var]model.Domain // see bound
}

type converted struct {
	value   poly.Frac
	defined bool
}

// Converter returns a converter that puts values in place of some variables.
// Doing so at the leaves keeps a formula small that would be huge in general.
func (r *Ring) Converter(w *work.Meter, values map[poly.Var]poly.Frac) *Converter {
	return &Converter{r, w, values, map[poly.Var]bool{}, map[*expr.Expr]converted{}, map[poly.Var]model.Domain{}}
}

// AssumePositive adds to the variables that are declared positive. Roots,
// powers and logarithms split only over positive factors. Call it before Frac.
func (c *Converter) AssumePositive(vars ...poly.Var) {
	for _, v := range vars {
		c.positive[v] = true
	}
}

// Frac converts e. It reports false if e divides by zero identically.
func (c *Converter) Frac(e *expr.Expr) (poly.Frac, bool) {
	known, ok := c.memo[e.Canonical()]
	if !ok {
		c.w.Spend(10)
		known.value, known.defined = c.convert(e)
		c.memo[e.Canonical()] = known
	}
	return known.value, known.defined
}

func (c *Converter) convert(e *expr.Expr) (poly.Frac, bool) {
	if e.IsPiecewise() {
		return c.conditional(e.Args())
	}
	args := make([]poly.Frac, len(e.Args()))
	for i, a := range e.Args() {
		var ok bool
		if args[i], ok = c.Frac(a); !ok {
			return poly.Frac{}, false
		}
	}
	switch e.Op() {
	case expr.OpConst:
		value, _ := e.Rat()
		return constant(value), true
	case expr.OpSum, expr.OpLet:
		return c.combine(args, poly.Frac.Add), true
	case expr.OpProduct:
		return c.combine(args, poly.Frac.Mul), true
	case expr.OpPower:
		return c.Pow(args[0], args[1])
	case expr.OpCall:
		return c.Call(e.Name(), args...)
	}
	return c.variable(c.ring.Var(e)), true
}

func (c *Converter) combine(args []poly.Frac, op func(poly.Frac, *work.Meter, poly.Frac) poly.Frac) poly.Frac {
	return seq.ByHalves(args, func(a, b poly.Frac) poly.Frac { return op(a, c.w, b) })
}

func (c *Converter) variable(v poly.Var) poly.Frac {
	if value, ok := c.values[v]; ok {
		return value
	}
	return poly.FracOf(poly.Variable(v))
}

// Sign returns +1 or -1 if the coefficients of p show that it has that sign
// wherever it is defined, and 0 if they do not.
func (c *Converter) Sign(p poly.Poly) int {
	switch c.signs(p) {
	case logic.Positive:
		return 1
	case logic.Negative:
		return -1
	}
	return 0
}

// signs returns the signs that its terms leave p, or Any if p may be complex.
func (c *Converter) signs(p poly.Poly) logic.Signs {
	if plus, minus := p.Signs(); plus > 0 && minus > 0 {
		return logic.Any
	}
	return logic.SumSigns(p.Terms(), func(x poly.Power) logic.Signs {
		if c.isPositive(x.Var) {
			return logic.Positive
		}
		square := x.Exp%2 == 0 && c.ring.Kernel(x.Var) == nil // a kernel may be complex
		if square || c.bound(x.Var) == model.NonNegative {
			return logic.NonNegative
		}
		return logic.Any
	})
}

// NonNegative reports whether the coefficients of f show that f ≥ 0 wherever it
// is defined.
func (c *Converter) NonNegative(f poly.Frac) bool {
	signs := c.signs(f.Num())
	for _, d := range f.DenFactors() {
		s := c.signs(d.Poly)
		if d.Exp%2 == 0 && s == logic.Any && !c.IsReal(poly.FracOf(d.Poly)) {
			return false
		}
		signs = signs.Times(s.Pow(d.Exp))
	}
	return signs.Within(logic.NonNegative)
}

// fracSign is Sign for a quotient.
func (c *Converter) fracSign(f poly.Frac) int {
	sign := c.Sign(f.Num())
	for _, d := range f.DenFactors() {
		if s := c.Sign(d.Poly); s == 0 || d.Exp%2 == 1 {
			sign *= s
		}
	}
	return sign
}

func (c *Converter) isPositive(v poly.Var) bool {
	k := c.ring.Kernel(v)
	switch {
	case k == nil:
		return c.positive[v] || c.ring.Domain(v) == model.Positive
	case k.Name == "pi":
		return true
	case k.Name == "exp":
		return c.IsReal(k.Args[0])
	case k.Name == Piecewise:
		return c.bound(v) == model.Positive
	case k.Name == Root || k.Name == Power:
		return c.fracSign(k.Args[0]) > 0 && c.IsReal(k.Args[len(k.Args)-1])
	}
	return false
}

// IsReal reports whether f is plainly real wherever it is defined.
func (c *Converter) IsReal(f poly.Frac) bool {
	var vars []poly.Poly
	for _, v := range f.Vars() {
		if c.ring.Kernel(v) != nil {
			vars = append(vars, poly.Variable(v))
		}
	}
	return !slices.ContainsFunc(c.ring.Support(vars...), func(v poly.Var) bool {
		k := c.ring.Kernel(v)
		return k != nil && (k.Name == "asin" || (k.Name == Root || k.Name == Power || k.Name == "log") && c.fracSign(k.Args[0]) <= 0)
	})
}

func constant(r *big.Rat) poly.Frac { return poly.FracOf(poly.Const(r)) }

func integer(n int64) poly.Frac { return poly.FracOf(poly.Int(n)) }

// Rational returns the value of f if it is a constant.
func Rational(f poly.Frac) (*big.Rat, bool) {
	if len(f.DenFactors()) > 0 {
		return nil, false
	}
	return f.Num().Constant()
}
