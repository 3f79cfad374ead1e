package expr

import (
	"math/big"
	"slices"
)

// MaxConstantBits bounds the constants that Pow computes; a larger power of a
// constant stays a power.
const MaxConstantBits = 1 << 16

// Constants that come up everywhere.
var (
	Zero     = Int(0)
	One      = Int(1)
	minusOne = Int(-1)
	half     = Const(big.NewRat(1, 2))
)

// Const returns the constant r.
func Const(r *big.Rat) *Expr { return intern(OpConst, "", new(big.Rat).Set(r), nil) }

// Int returns the constant n.
func Int(n int64) *Expr { return intern(OpConst, "", big.NewRat(n, 1), nil) }

// Symbol returns the variable of that name.
func Symbol(name string) *Expr { return intern(OpSymbol, name, nil, nil) }

// Unknown returns a quantity that prints as text and has no formula.
func Unknown(text string) *Expr { return intern(OpUnknown, text, nil, nil) }

// Let returns body under a name. It has the value of body and prints as the name.
func Let(name string, body *Expr) *Expr { return intern(OpLet, name, nil, []*Expr{body}) }

// Neg returns -a.
func Neg(a *Expr) *Expr { return Mul(minusOne, a) }

// Sub returns a - b.
func Sub(a, b *Expr) *Expr { return Add(a, Neg(b)) }

// Div returns a/b.
func Div(a, b *Expr) *Expr { return Mul(a, Pow(b, minusOne)) }

// Sqrt returns the principal square root of a.
func Sqrt(a *Expr) *Expr { return Pow(a, half) }

// Split returns c and rest with e = c*rest, where rest has no constant factor.
func (e *Expr) Split() (c *big.Rat, rest *Expr) {
	switch {
	case e.op == OpConst:
		return e.value, One
	case e.op != OpProduct || e.args[0].op != OpConst:
		return One.value, e
	case len(e.args) == 2:
		return e.args[0].value, e.args[1]
	}
	return e.args[0].value, intern(OpProduct, "", nil, e.args[1:])
}

// Terms returns the terms of a sum, or else e alone.
func (e *Expr) Terms() []*Expr { return e.operandsOf(OpSum) }

// Factors returns the factors of a product, or else e alone.
func (e *Expr) Factors() []*Expr { return e.operandsOf(OpProduct) }

func (e *Expr) operandsOf(op Op) []*Expr {
	if e.op == op {
		return e.args
	}
	return []*Expr{e}
}

// Power returns the base and exponent of a power, or else e and 1.
func (e *Expr) Power() (base, exponent *Expr) {
	if e.op == OpPower {
		return e.args[0], e.args[1]
	}
	return e, One
}

// Add returns the sum of the terms. Like terms gather where the first one stood.
func Add(terms ...*Expr) *Expr {
	type gathered struct {
		term *Expr // nil once another has joined it
		c    *big.Rat
		rest *Expr
	}
	var all []gathered
	place := map[*Expr]int{}
	for _, t := range terms {
		for _, t := range t.Terms() {
			c, rest := t.Split()
			if i, ok := place[rest.canonical]; ok {
				all[i].term, all[i].c = nil, new(big.Rat).Add(all[i].c, c)
			} else if t != Zero {
				place[rest.canonical] = len(all)
				all = append(all, gathered{t, c, rest})
			}
		}
	}
	var out []*Expr
	for _, g := range all {
		if g.term == nil {
			g.term = Mul(Const(g.c), g.rest)
		}
		if g.term != Zero {
			out = append(out, g.term)
		}
	}
	if slices.ContainsFunc(out, func(t *Expr) bool { return t.op == OpSum }) {
		return Add(out...) // 2*(a + b) - (a + b) left a bare sum
	}
	return join(OpSum, out, Zero)
}

// Mul returns the product of the factors. Powers of one base gather where the
// first one stood: x^a*x^b = x^(a + b) holds for principal values.
func Mul(factors ...*Expr) *Expr {
	type gathered struct{ factor, base, exponent *Expr }
	var all []gathered
	place := map[*Expr]int{}
	c := big.NewRat(1, 1)
	for _, f := range factors {
		for _, f := range f.Factors() {
			base, exponent := f.Power()
			if f.op == OpConst {
				c.Mul(c, f.value)
			} else if i, ok := place[base.canonical]; ok {
				all[i].factor, all[i].exponent = nil, Add(all[i].exponent, exponent)
			} else {
				place[base.canonical] = len(all)
				all = append(all, gathered{f, base, exponent})
			}
		}
	}
	if c.Sign() == 0 {
		return Zero
	}
	var out []*Expr
	if k := intern(OpConst, "", c, nil); k != One {
		out = append(out, k)
	}
	again := false
	for _, g := range all {
		if g.factor == nil {
			g.factor = Pow(g.base, g.exponent)
			base, _ := g.factor.Power()
			again = again || base != g.base || g.factor.op == OpConst || g.factor.op == OpProduct
		}
		out = append(out, g.factor)
	}
	if again {
		return Mul(out...) // sqrt(a*b)*sqrt(a*b) left new factors to gather
	}
	return join(OpProduct, out, One)
}

func join(op Op, args []*Expr, empty *Expr) *Expr {
	switch len(args) {
	case 0:
		return empty
	case 1:
		return args[0]
	}
	return intern(op, "", nil, args)
}

// Pow returns base^exponent, with 0^0 = 1. Only integer exponents move inside
// products and powers: sqrt(x^2) is not x.
func Pow(base, exponent *Expr) *Expr {
	n, integer := exponent.Int()
	switch {
	case exponent == Zero || base == One:
		return One
	case exponent == One:
		return base
	case base.op == OpConst && exponent.op == OpConst:
		if r := constantPower(base.value, exponent.value); r != nil {
			return Const(r)
		}
	case integer && base.op == OpPower:
		return Pow(base.args[0], Mul(base.args[1], exponent))
	case integer && base.op == OpProduct:
		factors := make([]*Expr, len(base.args))
		for i, f := range base.args {
			factors[i] = Pow(f, Int(int64(n)))
		}
		return Mul(factors...)
	}
	return intern(OpPower, "", nil, []*Expr{base, exponent})
}

// constantPower returns b^e for a whole or half-integer e, or nil if that is
// undefined, irrational or too large.
func constantPower(b, e *big.Rat) *big.Rat {
	if b.Sign() == 0 {
		if e.Sign() > 0 {
			return b
		}
		return nil
	}
	num, den := b.Num(), b.Denom()
	if !e.IsInt() {
		if e.Denom().Cmp(big.NewInt(2)) != 0 || b.Sign() < 0 {
			return nil
		}
		num, den = new(big.Int).Sqrt(num), new(big.Int).Sqrt(den)
		if root := new(big.Rat).SetFrac(num, den); root.Mul(root, root).Cmp(b) != 0 {
			return nil
		}
	}
	n := new(big.Int).Abs(e.Num())
	if n.BitLen() > 31 || n.Int64()*int64(max(num.BitLen(), den.BitLen())-1) > MaxConstantBits {
		return nil
	}
	if e.Sign() < 0 {
		num, den = den, num
	}
	return new(big.Rat).SetFrac(new(big.Int).Exp(num, n, nil), new(big.Int).Exp(den, n, nil))
}

// With returns an expression like e with other operands.
func (e *Expr) With(args []*Expr) *Expr {
	if slices.Equal(args, e.args) {
		return e
	}
	switch e.op {
	case OpSum:
		return Add(args...)
	case OpProduct:
		return Mul(args...)
	case OpPower:
		return Pow(args[0], args[1])
	case OpCall:
		return Call(e.name, args...)
	}
	return args[0] // a let whose body has changed is no longer that let
}
