package exact

import (
	"math/big"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
)

// A number is a real number: a rational, or an operation on other numbers that
// is known to be defined. Its methods leave the domain to their callers. Those
// with capitals match the intervals' methods, so that algorithms serve both.
type number struct {
	p   *Point
	rat *big.Rat // set from the start, or once the number turns out rational

	op       operation
	x, y     *number
	n        int    // an exponent or a variable
	function string // of opCall

	polynomial []*number // monic, the highest coefficient first

	enclosures     []interval.Big // by tier
	form           *poly.Frac
	asked, certain bool // about the sign
	sign           int
	guessed        bool // recognise has tried
}

type operation uint8

const (
	opCoordinate operation = iota + 1 // the irrational coordinate n
	opBoxed                           // the coordinate n of a box
	opPi
	opAdd
	opMul
	opNeg
	opPowInt // x^n
	opPow    // x^y for x > 0
	opSqrt
	opCall   // a transcendental function of x
	opMax    // where it is unknown which is the greater
	opPerron // the real root of polynomial that no other exceeds in modulus
)

// maxRationalBits bounds the rationals that are computed outright. Beyond it
// an operation is recorded, and intervals will mostly do.
const maxRationalBits = 1 << 16

// rational returns r as a number. Nobody may change r afterwards.
func (p *Point) rational(r *big.Rat) *number { return &number{p: p, rat: r} }

func (p *Point) integer(n int64) *number { return p.rational(new(big.Rat).SetInt64(n)) }

// isZero reports whether x is already known to be 0.
func (x *number) isZero() bool { return x.rat != nil && x.rat.Sign() == 0 }

// isOne reports whether x is already known to be 1.
func (x *number) isOne() bool {
	return x.rat != nil && x.rat.IsInt() && x.rat.Sign() > 0 && x.rat.Num().BitLen() == 1
}

func bitLen(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }

// affordable reports whether rational arithmetic on so many bits is within
// bounds, and if so charges for it.
func (p *Point) affordable(bits int) bool {
	if bits > maxRationalBits {
		return false
	}
	words := int64(bits / 64)
	p.w.Spend(10 + 4*words + words*words/8)
	return true
}

func (x *number) record(op operation, y *number) *number {
	x.p.w.Spend(4)
	return &number{p: x.p, op: op, x: x, y: y}
}

func (x *number) Add(y *number) *number {
	switch {
	case y.isZero():
		return x
	case x.isZero():
		return y
	case x.rat != nil && y.rat != nil && x.p.affordable(bitLen(x.rat)+bitLen(y.rat)):
		return x.p.rational(new(big.Rat).Add(x.rat, y.rat))
	}
	return x.record(opAdd, y)
}

func (x *number) Sub(y *number) *number { return x.Add(y.Neg()) }

func (x *number) Neg() *number {
	switch {
	case x.isZero():
		return x
	case x.rat != nil:
		return x.p.rational(new(big.Rat).Neg(x.rat))
	case x.op == opNeg:
		return x.x
	}
	return x.record(opNeg, nil)
}

func (x *number) Mul(y *number) *number {
	switch {
	case x.isZero() || y.isOne():
		return x
	case y.isZero() || x.isOne():
		return y
	case x.rat != nil && y.rat != nil && x.p.affordable(bitLen(x.rat)+bitLen(y.rat)):
		return x.p.rational(new(big.Rat).Mul(x.rat, y.rat))
	}
	return x.record(opMul, y)
}

func (x *number) Quo(y *number) *number { return x.Mul(y.powInt(-1)) }

// powInt returns x^n for n = -1 or n > 0.
func (x *number) powInt(n int) *number {
	switch {
	case n == 1 || x.isZero() || x.isOne():
		return x
	case x.rat != nil && n == -1:
		return x.p.rational(new(big.Rat).Inv(x.rat))
	case x.rat != nil && n <= maxRationalBits && x.p.affordable(n*bitLen(x.rat)):
		k := big.NewInt(int64(n))
		num, den := new(big.Int).Exp(x.rat.Num(), k, nil), new(big.Int).Exp(x.rat.Denom(), k, nil)
		return x.p.rational(new(big.Rat).SetFrac(num, den))
	}
	power := x.record(opPowInt, nil)
	power.n = n
	return power
}

func (x *number) pow(y *number) *number {
	if x.isOne() {
		return x
	}
	return x.record(opPow, y)
}

func (x *number) sqrt() *number {
	if x.rat != nil && x.p.affordable(bitLen(x.rat)) {
		root := new(big.Rat).SetFrac(new(big.Int).Sqrt(x.rat.Num()), new(big.Int).Sqrt(x.rat.Denom()))
		if new(big.Rat).Mul(root, root).Cmp(x.rat) == 0 {
			return x.p.rational(root)
		}
	}
	return x.record(opSqrt, nil)
}

func (x *number) exp() *number {
	if x.isZero() {
		return x.p.one
	}
	return x.call("exp")
}

func (x *number) log() *number {
	if x.isOne() {
		return x.p.zero
	}
	return x.call("log")
}

// call records a function of interval.Functions that is defined and real at x.
func (x *number) call(function string) *number {
	result := x.record(opCall, nil)
	result.function = function
	return result
}

func (x *number) sin() *number { return x.odd("sin") }

func (x *number) cos() *number {
	if x.isZero() {
		return x.p.one
	}
	return x.call("cos")
}

func (x *number) max(y *number) *number {
	switch sign, certain := x.Sub(y).Sign(); {
	case !certain:
		return x.record(opMax, y)
	case sign > 0:
		return x
	}
	return y
}
