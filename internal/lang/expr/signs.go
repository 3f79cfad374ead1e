package expr

import (
	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/seq"
)

// Signs bounds the signs of e where it is defined and real, given those of its
// operands: the rule of signs. A Fold of it that supplies the signs of the
// symbols analyses a whole expression.
func (e *Expr) Signs(args []builtin.Signs) builtin.Signs {
	switch {
	case e.op == OpConst:
		return builtin.SignOf(e.value.Sign())
	case e == Pi:
		return builtin.Positive
	case e.op == OpSum || e.op == OpLet:
		return seq.ByHalves(args, builtin.Signs.Plus)
	case e.op == OpProduct:
		return seq.ByHalves(args, builtin.Signs.Times)
	case e.op == OpPower:
		return powerSigns(args[0], args[1], e.args[1])
	case e.IsPiecewise() && args[0] == builtin.Positive:
		return args[1]
	case e.IsPiecewise() && args[0] == builtin.Negative:
		return args[2]
	case e.IsPiecewise(): // a condition of exactly 0 may be positive at once, so both branches count
		return args[1] | args[2]
	case e.Function().Signs != nil:
		return e.Function().Signs(args[0], args[len(args)-1])
	}
	return builtin.Any
}

func powerSigns(base, exponent builtin.Signs, written *Expr) builtin.Signs {
	n, whole := written.Int()
	fraction := written.op == OpConst && !written.value.IsInt() // only what is not negative has such a real power
	switch {
	case base == builtin.Zero && exponent == builtin.Positive, whole && n%2 != 0:
		return base
	case !whole && !fraction && base&builtin.Negative != 0: // the exponent may turn out odd
		return base | builtin.Positive
	}
	return base&builtin.Zero | builtin.Positive
}
