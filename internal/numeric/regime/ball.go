package regime

import (
	"math"
	"math/big"

	"example.com/ecogen/internal/math/interval"
)

// A ball is a number with a bound on its error. Its arithmetic has no branches,
// which makes it several times faster than that of package interval. What may
// be undefined or has overflowed becomes a ball whose sign is in doubt.
type ball struct{ mid, radius float64 }

const (
	ulp       = 0x1p-52     // twice the relative error of one rounding
	outward   = 1 + 0x1p-49 // covers the roundings within a radius
	underflow = 0x1p-1000
)

var undefined = ball{math.NaN(), math.NaN()}

// rounded returns a ball around every number that rounds to x.
func rounded(x float64) ball { return ball{x, math.Abs(x)*ulp + underflow} }

func ballOfRat(r *big.Rat) ball {
	x, exact := r.Float64()
	if exact {
		return ball{mid: x}
	}
	return rounded(x)
}

func ballOfInterval(x interval.Float) ball {
	if x.Domain != interval.Defined {
		return undefined
	}
	mid := x.Mid()
	return ball{mid, max(x.Hi-mid, mid-x.Lo) * outward}
}

func (a ball) interval() interval.Float {
	return interval.Exact(a.mid).Add(interval.Float{Lo: -a.radius, Hi: a.radius})
}

func (a ball) finite() bool { return math.Abs(a.mid)+a.radius <= math.MaxFloat64 }

// sign returns that of every number in a, or 0 if they have none in common.
func (a ball) sign() int {
	switch {
	case a.mid > a.radius:
		return 1
	case -a.mid > a.radius:
		return -1
	}
	return 0
}

func (a ball) neg() ball { return ball{-a.mid, a.radius} }

func (a ball) add(b ball) ball {
	mid := a.mid + b.mid
	return ball{mid, (a.radius+b.radius)*outward + math.Abs(mid)*ulp}
}

// mul converts its product so that no machine fuses it into a later sum.
func (a ball) mul(b ball) ball {
	mid := float64(a.mid * b.mid)
	return ball{mid, (math.Abs(a.mid)*b.radius+a.radius*(math.Abs(b.mid)+b.radius))*outward + math.Abs(mid)*ulp + underflow}
}

func (a ball) inverse() ball {
	gap := math.Abs(a.mid) - a.radius
	if !(gap > 0) {
		return undefined
	}
	mid := 1 / a.mid
	return ball{mid, math.Abs(mid)*(a.radius/gap*outward+ulp) + underflow}
}

// choose returns b where a is positive, and c where it is not.
func (a ball) choose(b, c ball) ball {
	switch {
	case a.sign() > 0:
		return b
	case -a.mid >= a.radius:
		return c
	}
	return undefined
}
