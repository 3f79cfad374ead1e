package algebraic

import (
	"math/big"

	"example.com/ecogen/internal/math/interval"
)

// ends returns the ends of a bounded interval.
func ends(x interval.Big) (lo, hi *big.Rat) {
	lo, _ = x.Lo().Rat(nil)
	hi, _ = x.Hi().Rat(nil)
	return lo, hi
}

func bounded(x interval.Big) bool { return !x.Width().IsInf() }

// between returns the rational number of least denominator strictly between lo
// and hi, by the continued fraction that the two share. A nil end is infinite.
func between(lo, hi *big.Rat) *big.Rat {
	switch {
	case (lo == nil || lo.Sign() < 0) && (hi == nil || hi.Sign() > 0):
		return new(big.Rat)
	case lo == nil || lo.Sign() < 0:
		if lo != nil {
			lo = new(big.Rat).Neg(lo)
		}
		r := between(new(big.Rat).Neg(hi), lo)
		return r.Neg(r)
	}
	// The rest of the answer lies between a/b and c/d. The last two convergents
	// are p/q and p0/q0.
	a, b := new(big.Int).Set(lo.Num()), new(big.Int).Set(lo.Denom())
	c, d := big.NewInt(1), big.NewInt(0)
	if hi != nil {
		c.Set(hi.Num())
		d.Set(hi.Denom())
	}
	p, q, p0, q0 := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	var whole, t big.Int
	for {
		whole.QuoRem(a, b, &t)
		a.Set(&t)
		c.Sub(c, t.Mul(&whole, d))
		p, p0 = p0.Add(p0, t.Mul(&whole, p)), p
		q, q0 = q0.Add(q0, t.Mul(&whole, q)), q
		if c.Cmp(d) > 0 { // whole + 1 fits
			return new(big.Rat).SetFrac(p.Add(p, p0), q.Add(q, q0))
		}
		a, b, c, d = d, c, b, a
	}
}
