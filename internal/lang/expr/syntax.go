package expr

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// Syntax lays e out as a person would write it: minus signs for negative
// terms, one fraction bar for each product, sqrt for a power of one half.
// The tree shares nodes as the graph does, but its text may be far longer.
func (e *Expr) Syntax() *syntax.Node {
	memo := map[*Expr]*syntax.Node{}
	return layout(memo).node(e)
}

type layout map[*Expr]*syntax.Node

func (l layout) node(e *Expr) *syntax.Node {
	n, ok := l[e]
	if !ok {
		n = l.build(e)
		l[e] = n
	}
	return n
}

func (l layout) build(e *Expr) *syntax.Node {
	switch {
	case e.op == OpSymbol || e.op == OpLet || e.op == OpUnknown || e == Pi:
		return syntax.New(syntax.Name, e.name)
	case e.IsPiecewise():
		return l.piecewise(e)
	case e.op == OpCall:
		return syntax.New(syntax.Call, e.name, seq.Map(e.args, l.node)...)
	case e.op == OpSum:
		return syntax.New(syntax.Sum, "", seq.Map(e.args, l.node)...)
	case e.op == OpPower && e.args[1] == half:
		return syntax.New(syntax.Call, "sqrt", l.node(e.args[0]))
	case e.op == OpPower && !isDivisor(e):
		return syntax.New(syntax.Power, "", seq.Map(e.args, l.node)...)
	}
	c, rest := e.Split()
	if c.Sign() < 0 {
		return syntax.New(syntax.Negate, "", l.fraction(new(big.Rat).Neg(c), rest))
	}
	return l.fraction(c, rest)
}

func isDivisor(e *Expr) bool {
	return e.op == OpPower && e.args[1].op == OpConst && e.args[1].value.Sign() < 0
}

// fraction lays out c*rest for a positive c.
func (l layout) fraction(c *big.Rat, rest *Expr) *syntax.Node {
	var above, below []*syntax.Node
	top, bottom := digits(c)
	if top != "1" {
		above = append(above, syntax.New(syntax.Number, top))
	}
	if bottom != "1" {
		below = append(below, syntax.New(syntax.Number, bottom))
	}
	for _, f := range rest.Factors() {
		switch {
		case isDivisor(f):
			below = append(below, l.node(Pow(f.args[0], Neg(f.args[1]))))
		case f != One:
			above = append(above, l.node(f))
		}
	}
	if len(above) == 0 {
		above = append(above, syntax.New(syntax.Number, "1"))
	}
	if len(below) > 0 {
		above = append(above, syntax.New(syntax.Over, "", product(below)))
	}
	return product(above)
}

func product(factors []*syntax.Node) *syntax.Node {
	if len(factors) == 1 {
		return factors[0]
	}
	return syntax.New(syntax.Product, "", slices.Clip(factors)...)
}

// digits writes c ≥ 0 as a numerator and a denominator. A decimal that ends is
// kept as one (0.035, not 7/200) unless its denominator is below ten or the
// fraction has as few digits (3/16), and a long run of zeros becomes an exponent.
func digits(c *big.Rat) (top, bottom string) {
	places, ends := c.FloatPrec()
	if !ends || (!c.IsInt() && c.Denom().Cmp(big.NewInt(10)) < 0) {
		return c.Num().String(), c.Denom().String()
	}
	plain := c.FloatString(places)
	all := strings.TrimLeft(strings.Replace(plain, ".", "", 1), "0")
	significant := strings.TrimRight(all, "0")
	if !c.IsInt() && len(significant) >= len(c.Num().String())+len(c.Denom().String()) {
		return c.Num().String(), c.Denom().String()
	}
	if len(plain)-len(significant) <= 6 {
		return plain, "1"
	}
	mantissa := strings.TrimSuffix(significant[:1]+"."+significant[1:], ".")
	return mantissa + "e" + strconv.Itoa(len(all)-places-1), "1"
}
