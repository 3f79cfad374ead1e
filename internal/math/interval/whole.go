package interval

// Functions whose values are whole numbers. Where one may jump its result is
// Partial, which keeps it out of every argument that needs continuity.

import (
	"math"
	"math/big"
)

// Floor returns the greatest whole number that is not above x.
func (x Float) Floor() Float {
	y := Float{math.Floor(x.Lo), math.Floor(x.Hi), x.Domain}
	if y.Lo != y.Hi {
		return y.atBest(Partial)
	}
	return y
}

// Floor returns the greatest whole number that is not above x.
func (x Big) Floor() Big { return x.Neg().Ceil().Neg() }

// Ceil returns the least whole number that is not below x.
func (x Float) Ceil() Float { return x.Neg().Floor().Neg() }

// Ceil returns the least whole number that is not below x.
func (x Big) Ceil() Big {
	end := func(v *big.Float) *big.Float {
		if v.IsInf() || v.IsInt() {
			return v
		}
		return new(big.Float).SetInt(ceiling(v))
	}
	y := x.span(end(x.lo), end(x.hi), x.Domain)
	if y.lo.Cmp(y.hi) != 0 {
		return y.atBest(Partial)
	}
	return y
}

// Factorial returns x!, which is defined at the whole numbers from 0 up.
func (x Float) Factorial() Float { return x.Big(64).factorial(171).Float() }

// Factorial returns x!, which is defined at the whole numbers from 0 up.
func (x Big) Factorial() Big { return x.factorial(5000) }

// factorial multiplies out at most so many factors. Past them it knows only a
// lower bound.
func (x Big) factorial(most int64) Big {
	lo, hi := greater(x.Ceil().lo, bigZero), x.Floor().hi
	if lo.Cmp(hi) > 0 {
		return x.wholeLine(Undefined)
	}
	d := x.Domain
	if x.lo.Cmp(x.hi) != 0 {
		d = max(d, Partial)
	}
	product := func(end *big.Float) (*big.Float, bool) {
		n, _ := end.Int64() // saturates
		return new(big.Float).SetInt(new(big.Int).MulRange(1, min(n, most))), n <= most
	}
	least, _ := product(lo)
	if greatest, exact := product(hi); exact {
		return x.span(least, greatest, d)
	}
	return x.span(least, bigInf, d)
}
