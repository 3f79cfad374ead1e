package algebraic

import (
	"fmt"
	"math/big"

	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A tier is a working precision: 128 bits, then 256, and so on. A coordinate has
// one enclosure for each, whoever asks first, and computing it is charged to
// those who use it. So results and work do not depend on what is cached.
type tier int

// maxTier has half a million bits, near the limit of an interval's exponent.
const maxTier tier = 12

func (t tier) bits() uint { return 128 << t }

// cost returns the work of n interval operations.
func (t tier) cost(n int) int64 {
	if t > maxTier {
		work.GiveUp()
	}
	words := int64(t.bits() / 64)
	return int64(n) * (16 + words*words/8)
}

func (t tier) integer(n int64) interval.Big { return interval.BigFromInt(big.NewInt(n), t.bits()) }

// evaluate encloses p.
func (l *level) evaluate(w *work.Meter, p poly.Poly, t tier) interval.Big {
	w.Spend(t.cost(1 + p.Len()*(2+len(p.Vars()))))
	sum := t.integer(0)
	for _, term := range p.Terms() {
		x := interval.BigFromRat(term.Coef, t.bits())
		for _, power := range term.Powers {
			at := l.find(power.Var)
			if at == nil {
				panic(fmt.Sprintf("algebraic: variable %d has no value", power.Var))
			}
			x = x.Mul(at.enclosure(t).PowInt(power.Exp))
		}
		sum = sum.Add(x)
	}
	return sum
}

func (l *level) evaluateAll(w *work.Meter, ps []poly.Poly, t tier) []interval.Big {
	values := make([]interval.Big, len(ps))
	for i, p := range ps {
		values[i] = l.evaluate(w, p, t)
	}
	return values
}

// enclosure returns what the precision t can tell of this level's coordinate.
// It shrinks to the coordinate as t grows.
func (l *level) enclosure(t tier) interval.Big {
	l.mu.Lock()
	defer l.mu.Unlock()
	for next := tier(len(l.enclosures)); next <= t; next++ {
		f := l.below.evaluateAll(nil, l.coefs, next)
		var x interval.Big
		switch {
		case len(f) == 2:
			x = f[0].Quo(f[1]).Neg()
			x.Domain = interval.Defined // the divisor is known not to be zero
		case next == 0:
			x = refine(f, l.isolating.Round(next.bits()), l.isolating, l.signAbove)
		default:
			x = refine(f, l.enclosures[next-1].Round(next.bits()), l.isolating, l.signAbove)
		}
		l.enclosures = append(l.enclosures, x)
	}
	return l.enclosures[t]
}

// refine shrinks x around the one root that f has in isolating, for as long as
// the precision allows. Each round bisects, and takes an interval Newton step,
// which converges quadratically once the derivative keeps its sign on x.
func refine(f []interval.Big, x, isolating interval.Big, signAbove int) interval.Big {
	bits, slope := x.Prec(), derivative(f, tier(0).integer)
	probe := func(m *big.Float) (at, value interval.Big) {
		at = interval.BigFromEnds(m, m, bits)
		value = horner(f, at)
		// Rounding may have left x wider than the interval where signs tell sides.
		if _, inside := isolating.Intersect(at); inside {
			if sign, _ := value.Sign(); sign == signAbove {
				x, _ = x.Intersect(interval.BigFromEnds(x.Lo(), m, bits))
			} else if sign != 0 {
				x, _ = x.Intersect(interval.BigFromEnds(m, x.Hi(), bits))
			}
		}
		return at, value
	}
	for range 2 * bits {
		before, steepness := x, horner(slope, x)
		at, value := probe(x.Mid())
		if sign, _ := steepness.Sign(); sign != 0 {
			x, _ = x.Intersect(at.Sub(value.Quo(steepness)))
		} else if sign, _ := value.Sign(); sign == 0 {
			probe(interval.BigFromEnds(before.Lo(), at.Lo(), bits).Mid())
			probe(interval.BigFromEnds(at.Hi(), before.Hi(), bits).Mid())
		}
		enough := before.Width()
		if x.Accuracy() >= int(bits)-8 || x.Width().Cmp(enough.Mul(enough, big.NewFloat(0.8))) >= 0 {
			break
		}
	}
	return x
}

// horner evaluates the polynomial with the coefficients f, lowest first.
func horner(f []interval.Big, x interval.Big) interval.Big {
	y := f[len(f)-1]
	for i := len(f) - 2; i >= 0; i-- {
		y = y.Mul(x).Add(f[i])
	}
	return y
}
