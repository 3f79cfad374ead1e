package exact

// The functions that jump. Each is settled by exact signs, or is unknown.

import "math/big"

// conditional returns a where c > 0 and b where c ≤ 0, whatever the other is.
func conditional(c, a, b Value) Value {
	switch sign, certain := c.Sign(); {
	case c.defined != Yes:
		return c
	case !certain:
		return unknown
	case sign > 0:
		return a
	}
	return b
}

// floor narrows x down to two whole numbers, and tells them apart by a sign.
func (x *number) floor() Value {
	whole := func(n *big.Int) *number { return x.p.rational(new(big.Rat).SetInt(n)) }
	if x.rat != nil {
		return whole(new(big.Int).Div(x.rat.Num(), x.rat.Denom())).value()
	}
	for t := range x.p.lastTier() + 1 {
		near := x.enclose(t)
		if near.Width().Cmp(big.NewFloat(1)) >= 0 || near.Hi().MantExp(nil) >= int(t.bits()) {
			continue
		}
		top, _ := near.Floor().Hi().Int(nil)
		switch sign, certain := x.Sub(whole(top)).Sign(); {
		case !certain:
			return unknown
		case sign < 0:
			top.Sub(top, big.NewInt(1))
		}
		return whole(top).value()
	}
	return unknown
}

// maxFactorial keeps a factorial within maxRationalBits.
const maxFactorial = 5000

// factorial returns x!, which is defined at the whole numbers from 0 up.
func (x *number) factorial() Value {
	n := x.floor()
	if n.defined != Yes {
		return n
	}
	switch isWhole := x.Sub(n.re).vanishes(); {
	case isWhole == No || n.re.rat.Sign() < 0:
		return undefined
	case isWhole == Unknown || n.re.rat.Cmp(big.NewRat(maxFactorial, 1)) > 0:
		return unknown
	}
	count := n.re.rat.Num().Int64()
	x.p.w.Spend(10 * count)
	return x.p.rational(new(big.Rat).SetInt(new(big.Int).MulRange(1, count))).value()
}
