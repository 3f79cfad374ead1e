package program

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/ecogen/internal/lang/expr"
)

// Lowering chooses the order of operations, and so is the only step that
// affects rounding. It
//
//   - gathers the terms of a sum, and the factors of a product, that depend on
//     parameters alone, so that hoist can take them out as one value;
//   - multiplies the other factors in a fixed order, so that a*x*y and b*y*x
//     share x*y;
//   - divides once for each product, and never multiplies by a reciprocal;
//   - computes x*y/(x + y) as x*(y/(x + y)), since x*y underflows long before
//     the result does when both populations collapse;
//   - avoids the cancellation in 1 - exp(-x) and its like (cancel.go);
//   - unrolls whole and half-integer powers;
//   - carries signs beside values, so that -a + b is one subtraction.
//
// What decides a jump is computed as it is written, since a last bit would move
// the threshold: floor(t/49) divides by 49, whose reciprocal times 49 is not 1.

// maxUnrolled is the largest exponent that becomes multiplications.
const maxUnrolled = 64

// none stands for an empty sum or product.
const none Value = -1

// signed is a value or its negative.
type signed struct {
	value    Value
	negative bool
}

type lowering struct {
	*Program
	known   map[*expr.Expr]signed // by canonical expression
	literal func(*expr.Expr) bool // whether it decides a jump
	fades   func(*expr.Expr) bool // whether it plainly tends to 0 with all the states
	err     error
}

func lower(inputs Inputs, outputs []*expr.Expr) (*Program, error) {
	l := lowering{
		Program: &Program{States: len(inputs.States), Params: len(inputs.Params)},
		known:   map[*expr.Expr]signed{},
		literal: expr.Deciding(outputs...),
		fades:   fading(inputs.States),
	}
	for i, symbol := range slices.Concat([]*expr.Expr{inputs.Time}, inputs.States, inputs.Params) {
		l.known[symbol] = signed{value: l.emit(Instruction{Op: Input, Varies: i <= l.States})}
	}
	for _, e := range outputs {
		l.Outputs = append(l.Outputs, l.value(e))
	}
	return l.Program, l.err
}

// value returns the value of e, sign and all.
func (l *lowering) value(e *expr.Expr) Value {
	s := l.signed(e)
	if s.negative {
		return l.apply(Neg, s.value)
	}
	return s.value
}

func (l *lowering) signed(e *expr.Expr) signed {
	s, ok := l.known[e.Canonical()]
	if !ok {
		s = l.build(e)
		l.known[e.Canonical()] = s
	}
	return s
}

func (l *lowering) build(e *expr.Expr) signed {
	switch e.Op() {
	case expr.OpConst:
		r, _ := e.Rat()
		f, _ := r.Float64()
		return signed{l.constant(math.Abs(f)), f < 0}
	case expr.OpSum:
		return l.sum(e.Args(), l.literal(e))
	case expr.OpProduct, expr.OpPower:
		if l.literal(e) {
			return l.quotient(e)
		}
		return l.product(e.Factors())
	case expr.OpLet:
		v := l.value(e.Args()[0])
		l.Lets = append(l.Lets, Let{e.Name(), v})
		return signed{value: v}
	case expr.OpCall:
		if e == expr.Pi {
			return signed{value: l.constant(math.Pi)}
		}
		if e.Name() == "log" {
			return signed{value: l.log(e.Args()[0])}
		}
		var args []Value
		for _, a := range e.Args() {
			args = append(args, l.value(a))
		}
		if e.IsPiecewise() {
			return signed{value: l.apply(Select, args...)}
		}
		return signed{value: l.apply(call(e.Name()), args...)}
	}
	l.err = cmp.Or(l.err, fmt.Errorf("%s has no value", e.Name()))
	return signed{value: Time}
}

// sum adds the terms in order, with the fixed ones where the first of them
// stood unless the sum is literal.
func (l *lowering) sum(terms []*expr.Expr, literal bool) signed {
	var parts []signed
	if !literal {
		parts, terms = l.uncancel(terms)
	}
	fixed := -1
	for _, term := range terms {
		switch s := l.signed(term); {
		case literal || l.Code[s.value].Varies:
			parts = append(parts, s)
		case fixed < 0:
			fixed, parts = len(parts), append(parts, s)
		default:
			parts[fixed] = l.plus(parts[fixed], s)
		}
	}
	total := parts[0]
	for _, s := range parts[1:] {
		total = l.plus(total, s)
	}
	return total
}

func (l *lowering) plus(a, b signed) signed {
	switch {
	case a.negative == b.negative:
		return signed{l.apply(Add, a.value, b.value), a.negative}
	case a.negative:
		a, b = b, a
	}
	return signed{value: l.apply(Sub, a.value, b.value)}
}

// A power is base^(halves/2).
type power struct {
	base   Value
	halves int
}

// A fraction is a quotient of two products, either of which may be none.
type fraction struct{ above, below Value }

func (l *lowering) product(factors []*expr.Expr) signed {
	var powers []power
	negative, isRatio := false, false
	for _, f := range factors {
		p, flips := l.factor(f)
		negative = negative != flips
		if base, _ := f.Power(); p.halves < 0 && len(base.Args()) > 0 && l.fades(base) {
			isRatio = true
		}
		if !l.isOne(p.base) {
			powers = append(powers, p)
		}
	}
	slices.SortStableFunc(powers, func(a, b power) int { return cmp.Compare(l.rank(a.base), l.rank(b.base)) })

	fixed, varying, outer := fraction{none, none}, fraction{none, none}, none
	for _, p := range powers {
		f := &fixed
		if l.Code[p.base].Varies {
			f = &varying
		}
		if isRatio && f == &varying && p.halves > 0 { // only the last such factor is divided
			outer, f.above = l.times(outer, f.above), none
		}
		if p.halves > 0 {
			f.above = l.times(f.above, l.raise(p.base, p.halves))
		} else {
			f.below = l.times(f.below, l.raise(p.base, -p.halves))
		}
	}
	switch {
	case outer != none:
		return signed{l.times(l.over(fixed.above, fixed.below), l.times(outer, l.over(varying.above, varying.below))), negative}
	case fixed.above == none:
		return signed{l.over(varying.above, l.times(fixed.below, varying.below)), negative}
	case varying.above == none:
		return signed{l.over(l.over(fixed.above, fixed.below), varying.below), negative}
	}
	return signed{l.times(l.over(fixed.above, fixed.below), l.over(varying.above, varying.below)), negative}
}

// fading returns a test of whether every term of an expression has a state as a factor.
func fading(states []*expr.Expr) func(*expr.Expr) bool {
	return expr.Fold(func(e *expr.Expr, args []bool) bool {
		switch e.Op() {
		case expr.OpSymbol:
			return slices.Contains(states, e)
		case expr.OpSum, expr.OpLet:
			return !slices.Contains(args, false)
		case expr.OpProduct:
			return slices.Contains(args, true)
		case expr.OpPower:
			_, exponent := e.Power()
			r, constant := exponent.Rat()
			return args[0] && (!constant || r.Sign() > 0)
		}
		return false
	})
}

// quotient computes a literal product: all that is above the bar, over all that is below.
func (l *lowering) quotient(e *expr.Expr) signed {
	negative := false
	multiply := func(factors []*expr.Expr) Value {
		product := none
		for _, f := range factors {
			p, flips := l.factor(f)
			negative = negative != flips
			if !l.isOne(p.base) {
				product = l.times(product, l.raise(p.base, p.halves))
			}
		}
		return product
	}
	above, below := e.Fraction()
	value := l.over(multiply(above), multiply(below))
	return signed{value, negative}
}

func (l *lowering) isOne(v Value) bool { return l.Code[v].Op == Const && l.Code[v].Number == 1 }

// rank orders factors: constants, then inputs, then the rest as first computed.
func (l *lowering) rank(v Value) Value {
	if l.Code[v].Op == Const {
		return none
	}
	return v
}

// factor returns f as a power to unroll, and whether f is the negative of that.
func (l *lowering) factor(f *expr.Expr) (p power, negative bool) {
	base, exponent := f.Power()
	halves, unrolls := 2, true
	if exponent != expr.One {
		halves, unrolls = expr.Mul(expr.Int(2), exponent).Int()
	}
	switch {
	case !unrolls || max(halves, -halves) > 2*maxUnrolled:
		return power{l.apply(Pow, l.value(base), l.value(exponent)), 2}, false
	case halves%2 != 0:
		return power{l.value(base), halves}, false
	}
	s := l.signed(base)
	return power{s.value, halves}, s.negative && halves%4 != 0
}

// raise returns base^(halves/2) by repeated squaring.
func (l *lowering) raise(base Value, halves int) Value {
	switch {
	case halves == 0:
		return none
	case halves%2 == 1:
		return l.times(l.raise(base, halves-1), l.apply(Sqrt, base))
	case halves%4 == 2:
		return l.times(l.raise(base, halves-2), base)
	}
	root := l.raise(base, halves/2)
	return l.times(root, root)
}

func (l *lowering) times(a, b Value) Value {
	if a == none || b == none {
		return max(a, b)
	}
	return l.apply(Mul, a, b)
}

func (l *lowering) over(a, b Value) Value {
	if a == none {
		a = l.constant(1)
	}
	if b == none {
		return a
	}
	return l.apply(Div, a, b)
}

func (l *lowering) constant(f float64) Value { return l.emit(Instruction{Op: Const, Number: f}) }

func (l *lowering) apply(op Op, args ...Value) Value {
	in := Instruction{Op: op}
	copy(in.Args[:], args)
	return l.emit(in)
}
