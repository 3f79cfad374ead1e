package exact

import (
	"math/big"
	"math/cmplx"
	"strings"
)

// A Value is a complex number, or the lack of one. The zero value is unknown.
type Value struct {
	defined Truth
	re, im  *number // set if defined is Yes
}

var (
	unknown   = Value{defined: Unknown}
	undefined = Value{defined: No}
)

func (x *number) value() Value { return Value{Yes, x, x.p.zero} }

// Defined reports whether v is a number. Division by zero, the logarithm of
// zero and a negative power of zero are not. Where readers disagree on what is
// meant, as for log(-1) and (-8)^(1/3), the answer is Unknown.
func (v Value) Defined() Truth { return v.defined }

// IsZero reports whether v is the number 0. It is Unknown unless v is defined.
func (v Value) IsZero() Truth {
	if v.defined != Yes {
		return Unknown
	}
	if v.re.plainlyNonZero() || v.im.plainlyNonZero() {
		return No
	}
	return v.re.vanishes().And(v.im.vanishes())
}

// IsReal reports whether v is a real number, which an undefined value is not.
func (v Value) IsReal() Truth {
	if v.defined != Yes {
		return v.defined
	}
	return v.im.vanishes()
}

// Sign returns the sign of v. Only that of a real number can be certain.
func (v Value) Sign() (sign int, certain bool) {
	if v.IsReal() != Yes {
		return 0, false
	}
	return v.re.Sign()
}

// Rat returns v if it is known to be rational. A rational that comes out of
// irrational operands is recognised if it has at most about 40 digits.
func (v Value) Rat() (*big.Rat, bool) {
	if v.IsReal() != Yes || !v.re.recognise() {
		return nil, false
	}
	return new(big.Rat).Set(v.re.rat), true
}

// Complex returns v in floating point, or NaN unless it is defined.
func (v Value) Complex() complex128 {
	if v.defined != Yes {
		return cmplx.NaN()
	}
	return complex(v.re.float(), v.im.float())
}

// Decimal returns v correctly rounded to the given number of significant digits,
// in the manner of the verb %g, with ties away from zero. A complex number reads
// "1.5 - 2i". A part that no precision can tell from zero or from a tie is taken
// for it. What is not a number reads "undefined" or "unknown".
func (v Value) Decimal(digits int) string {
	switch v.defined {
	case No:
		return "undefined"
	case Unknown:
		return "unknown"
	}
	re, im := v.re.decimal(max(digits, 1)), v.im.decimal(max(digits, 1))
	if im == "0" {
		return re
	}
	if size, negative := strings.CutPrefix(im, "-"); negative {
		return re + " - " + size + "i"
	}
	return re + " + " + im + "i"
}

// Add returns v + u, for values of one point.
func (v Value) Add(u Value) Value {
	if defined := v.defined.And(u.defined); defined != Yes {
		return Value{defined: defined}
	}
	return Value{Yes, v.re.Add(u.re), v.im.Add(u.im)}
}

// Sub returns v - u, for values of one point.
func (v Value) Sub(u Value) Value { return v.Add(u.neg()) }

func (v Value) neg() Value {
	if v.defined != Yes {
		return v
	}
	return Value{Yes, v.re.Neg(), v.im.Neg()}
}

// Mul returns v·u, for values of one point.
func (v Value) Mul(u Value) Value {
	if defined := v.defined.And(u.defined); defined != Yes {
		return Value{defined: defined}
	}
	return Value{Yes, v.re.Mul(u.re).Sub(v.im.Mul(u.im)), v.re.Mul(u.im).Add(v.im.Mul(u.re))}
}

// Quo returns v/u, for values of one point.
func (v Value) Quo(u Value) Value { return v.Mul(u.inverse()) }

func (v Value) inverse() Value {
	if defined := v.defined.And(v.IsZero().Not()); defined != Yes {
		return Value{defined: defined}
	}
	if v.im.isZero() {
		return v.re.powInt(-1).value()
	}
	norm := v.norm()
	return Value{Yes, v.re.Quo(norm), v.im.Neg().Quo(norm)}
}

// norm returns |v|².
func (v Value) norm() *number { return v.re.powInt(2).Add(v.im.powInt(2)) }
