package regime

// Real roots of a polynomial whose coefficients are balls, by exponent. Between
// two roots of its derivative it is monotone, so its signs there place its own.
// The descent through the derivatives stops as soon as Descartes' rule allows
// at most one positive root.

import (
	"math"
	"slices"
)

// An arena lends out scratch space, which is all taken back by cutting it short.
type arena []ball

func (a *arena) take(n int) []ball {
	used := len(*a)
	*a = slices.Grow(*a, n)[:used+n]
	return (*a)[used : used+n : used+n]
}

// roots encloses each real root of p, or at least each positive one. It fails if
// rounding leaves their number open. It may change p.
func (a *arena) roots(p []ball, positive bool) ([]ball, bool) {
	if len(p) == 2 {
		p[0] = p[0].neg().mul(p[1].inverse())
		return p[:1], p[0].finite()
	}
	if !positive && p[0].sign() == 0 {
		return nil, false
	}
	found, ok := a.positiveRoots(a.take(len(p))[:0], p)
	if positive || !ok {
		return found, ok
	}
	for k := 1; k < len(p); k += 2 {
		p[k] = p[k].neg()
	}
	above := len(found)
	found, ok = a.positiveRoots(found, p)
	for i := above; i < len(found); i++ {
		found[i] = found[i].neg()
	}
	return found, ok
}

// positiveRoots appends the positive roots of p to found, in ascending order.
func (a *arena) positiveRoots(found, p []ball) ([]ball, bool) {
	for len(p) > 1 && p[0] == (ball{}) {
		p = p[1:]
	}
	n := len(p) - 1
	if p[0].sign() == 0 || p[n].sign() == 0 {
		return found, false
	}
	var turns []ball
	switch changes := signChanges(p); {
	case changes == 0:
		return found, true
	case changes > 1:
		slope := a.take(n)
		for k := range slope {
			slope[k] = p[k+1]
			if slope[k] != (ball{}) {
				slope[k] = slope[k].mul(ball{mid: float64(k + 1)})
			}
		}
		var ok bool
		turns, ok = a.positiveRoots(a.take(n)[:0], slope)
		if !ok {
			return found, false
		}
	}
	from, before := 0.0, p[0].sign()
	for i := range len(turns) + 1 {
		turn, after := ball{mid: math.Inf(1)}, p[n].sign()
		if i < len(turns) {
			turn, after = turns[i], horner(p, turns[i]).sign()
		}
		if after == 0 {
			return found, false
		}
		if after != before {
			root, ok := onlyRoot(p, from, turn.mid, float64(after))
			if !ok {
				return found, false
			}
			found = append(found, root)
		}
		from, before = turn.mid, after
	}
	return found, true
}

// signChanges bounds those among the coefficients from above.
func signChanges(p []ball) (changes int) {
	last := p[0].sign()
	for _, c := range p[1:] {
		if sign := c.sign(); sign == -last {
			changes, last = changes+1, sign
		} else if sign == 0 && c != (ball{}) {
			changes += 2
		}
	}
	return changes
}

func horner(p []ball, x ball) ball {
	value := p[len(p)-1]
	for k := len(p) - 2; k >= 0; k-- {
		value = value.mul(x).add(p[k])
	}
	return value
}

// onlyRoot encloses the one root of p between from and to, past which p has
// the sign rise. The enclosure is proved by the signs at its ends.
func onlyRoot(p []ball, from, to, rise float64) (ball, bool) {
	x, slope := approach(p, from, to, rise)
	residual := horner(p, ball{mid: x})
	radius := 4 * ((math.Abs(residual.mid)+residual.radius)/math.Abs(slope) + x*ulp)
	lo, hi := x-radius, x+radius
	ok := from < lo && hi < to && horner(p, ball{mid: lo}).sign()*horner(p, ball{mid: hi}).sign() < 0
	return ball{x, radius + hi*ulp}, ok
}

// approach is Newton's method kept inside a bracket. Where that is slow it
// bisects the exponent, since roots may have any size.
func approach(p []ball, lo, hi, rise float64) (x, slope float64) {
	x, stride := between(lo, hi), math.Inf(1)
	for range 200 {
		value := 0.0
		slope = 0
		for k := len(p) - 1; k >= 0; k-- {
			value, slope = value*x+p[k].mid, slope*x+value
		}
		if value*rise > 0 {
			hi = x
		} else {
			lo = x
		}
		step := value / slope
		if math.Abs(step) <= 1e-9*x {
			return x - step, slope
		}
		next := x - step
		if !(lo < next && next < hi && math.Abs(step) < stride/2) {
			next = between(lo, hi)
		}
		x, stride = next, math.Abs(next-x)
	}
	return x, slope
}

// between returns a point in the middle of (lo, hi) by order of magnitude.
func between(lo, hi float64) float64 {
	switch unbounded := math.IsInf(hi, 1); {
	case lo == 0 && unbounded:
		return 1
	case lo == 0:
		return hi / 4
	case unbounded:
		return lo * 4
	}
	return math.Sqrt(lo * hi)
}
