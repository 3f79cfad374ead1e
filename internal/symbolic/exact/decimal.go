package exact

import (
	"math/big"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/interval"
)

// approximate encloses x with a relative width of at most 2^-bits, or as
// narrowly as the cap on precision allows.
func (x *number) approximate(bits uint) interval.Big {
	_, certain := x.Sign()
	for t := tier(0); ; t++ {
		near := x.enclose(t)
		capped := t.bits() >= x.p.lastTier().bits()+bits || !certain && t == x.p.lastTier()
		if capped || t.bits() >= bits && near.Accuracy() >= int(bits) {
			return near
		}
	}
}

func (x *number) float() float64 {
	if x.rat != nil {
		f, _ := x.rat.Float64()
		return f
	}
	near := x.approximate(64)
	if sign, _ := near.Sign(); sign == 0 {
		return 0
	}
	f, _ := near.Mid().Float64()
	return f
}

func (x *number) decimal(digits int) string {
	bits := uint(4*digits + 16)
	x.Sign() // which may show that x is 0
	if x.rat != nil {
		return algebraic.Point{}.With(0, x.rat).Decimal(x.p.w, 0, digits)
	}
	near := x.approximate(bits)
	if near.Accuracy() < int(bits) {
		return roughDecimal(near, digits)
	}
	return near.Decimal(digits, bits, func(tie *big.Rat) int {
		side, _ := x.Sub(x.p.rational(tie)).Sign()
		return side
	})
}

// roughDecimal returns as many digits as a wide enclosure bears out.
func roughDecimal(x interval.Big, digits int) string {
	for ; digits > 0 && !x.Width().IsInf(); digits-- {
		if lo := x.Lo().Text('g', digits); lo == x.Hi().Text('g', digits) {
			return lo
		}
	}
	if x.Abs().Hi().Cmp(big.NewFloat(0x1p-64)) < 0 && x.Lo().Sign() != x.Hi().Sign() {
		return "0"
	}
	return "unknown"
}
