package poly

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"example.com/ecogen/internal/math/work"
)

// An integer is an immutable whole number that stays off the heap while its
// magnitude is below 2⁶³. Exactly the larger ones have a non-nil large.
type integer struct {
	small int64
	large *big.Int
}

var one = integer{small: 1}

func fromInt64(n int64) integer {
	if n == math.MinInt64 {
		return integer{large: big.NewInt(n)}
	}
	return integer{small: n}
}

// adopt returns n as an integer. The caller must not change n afterwards.
func adopt(n *big.Int) integer {
	if n.BitLen() < 64 {
		return integer{small: n.Int64()}
	}
	return integer{large: n}
}

// fromRat returns the numerator and denominator of r, sharing nothing with it.
func fromRat(r *big.Rat) (num, den integer) {
	detach := func(n *big.Int) integer {
		if n.BitLen() < 64 {
			return integer{small: n.Int64()}
		}
		return integer{large: new(big.Int).Set(n)}
	}
	if r.IsInt() {
		return detach(r.Num()), one
	}
	return detach(r.Num()), detach(r.Denom())
}

// big returns a as a big.Int that must not be changed.
func (a integer) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// over returns a/b as a new Rat.
func (a integer) over(b integer) *big.Rat {
	if b == one {
		return new(big.Rat).SetInt(a.big())
	}
	return new(big.Rat).SetFrac(a.big(), b.big())
}

func (a integer) isZero() bool { return a == integer{} }

func (a integer) sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

func (a integer) cmp(b integer) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.big().Cmp(b.big())
}

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

func (a integer) bitLen() int {
	if a.large != nil {
		return a.large.BitLen()
	}
	return bits.Len64(magnitude(a.small))
}

func (a integer) neg() integer {
	if a.large != nil {
		return integer{large: new(big.Int).Neg(a.large)}
	}
	return integer{small: -a.small}
}

func (a integer) add(b integer) integer {
	if a.large == nil && b.large == nil {
		if s := a.small + b.small; (s > a.small) == (b.small > 0) {
			return fromInt64(s)
		}
	}
	return adopt(new(big.Int).Add(a.big(), b.big()))
}

func (a integer) mul(b integer) integer {
	switch {
	case a.large == nil && b.large == nil:
		if hi, lo := bits.Mul64(magnitude(a.small), magnitude(b.small)); hi == 0 && lo <= math.MaxInt64 {
			return integer{small: a.small * b.small}
		}
	case a == one:
		return b
	case b == one:
		return a
	}
	return adopt(new(big.Int).Mul(a.big(), b.big()))
}

// quo returns a/b, rounded towards zero, and whether b divides a.
func (a integer) quo(b integer) (integer, bool) {
	if b == one {
		return a, true
	}
	if a.large == nil && b.large == nil {
		return integer{small: a.small / b.small}, a.small%b.small == 0
	}
	q, r := new(big.Int).QuoRem(a.big(), b.big(), new(big.Int))
	return adopt(q), r.Sign() == 0
}

// div returns a/b for a divisor b of a.
func (a integer) div(b integer) integer {
	q, _ := a.quo(b)
	return q
}

func (a integer) gcd(b integer) integer {
	if a.large != nil || b.large != nil {
		return adopt(new(big.Int).GCD(nil, nil, a.big(), b.big()))
	}
	x, y := magnitude(a.small), magnitude(b.small)
	for y != 0 {
		x, y = y, x%y
	}
	return integer{small: int64(x)}
}

func (a integer) lcm(b integer) integer { return a.mul(b.div(a.gcd(b))) }

func (a integer) pow(n int) integer {
	r := one
	for i := bits.Len(uint(n)) - 1; i >= 0; i-- {
		r = r.mul(r)
		if n>>i&1 == 1 {
			r = r.mul(a)
		}
	}
	return r
}

// sqrt returns the square root of a, if a is a square.
func (a integer) sqrt() (integer, bool) {
	if a.sign() < 0 {
		return integer{}, false
	}
	r := adopt(new(big.Int).Sqrt(a.big()))
	return r, r.mul(r).cmp(a) == 0
}

func (a integer) append(buf []byte, base int) []byte {
	if a.large != nil {
		return a.large.Append(buf, base)
	}
	return strconv.AppendInt(buf, a.small, base)
}

// maxBits bounds the size of a coefficient that may be multiplied.
const maxBits = 1 << 24

// productCost is the work of multiplying integers of these bit lengths.
func productCost(a, b int) int64 {
	if a+b < 64 {
		return 1
	}
	if a > maxBits || b > maxBits {
		work.GiveUp()
	}
	x, y := int64(a/64+1), int64(b/64+1)
	return 5 + (x+y)/8 + x*y/32
}
