package rootbox

import (
	"math"
	"slices"

	"example.com/ecogen/internal/math/interval"
)

// A box has a range for each unknown. The range of a positive unknown may
// start at 0, which then does not belong to it.
type box []interval.Float

var (
	inf         = math.Inf(1)
	wholeLine   = interval.Float{Lo: -inf, Hi: inf}
	nonNegative = interval.Float{Hi: inf}
	one         = interval.Exact(1)
)

func wholeDomain(vars []Var) box {
	b := make(box, len(vars))
	for i, v := range vars {
		b[i] = wholeLine
		if v.Positive {
			b[i] = nonNegative
		}
	}
	return b
}

func pointBox(x []float64) box {
	b := make(box, len(x))
	for i, v := range x {
		b[i] = interval.Exact(v)
	}
	return b
}

func finite(x interval.Float) bool { return -inf < x.Lo && x.Hi < inf }

// usable reports whether x is bounded and defined throughout.
func usable(x interval.Float) bool { return x.Domain == interval.Defined && finite(x) }

func (b box) bounded() bool {
	return !slices.ContainsFunc(b, func(x interval.Float) bool { return !usable(x) })
}

func (b box) holds(c box) bool {
	return slices.EqualFunc(b, c, func(x, y interval.Float) bool { return x.Lo <= y.Lo && y.Hi <= x.Hi })
}

func (b box) holdsStrictly(c box) bool {
	return slices.EqualFunc(b, c, func(x, y interval.Float) bool { return x.Lo < y.Lo && y.Hi < x.Hi })
}

func (b box) meets(c box) bool {
	return slices.EqualFunc(b, c, func(x, y interval.Float) bool { return x.Lo <= y.Hi && y.Lo <= x.Hi })
}

// narrow cuts b down to c, unless they have nothing in common.
func (b box) narrow(c box) bool {
	if !b.meets(c) {
		return false
	}
	for i := range b {
		b[i] = interval.Float{Lo: max(b[i].Lo, c[i].Lo), Hi: min(b[i].Hi, c[i].Hi)}
	}
	return true
}

// halved reports whether some side of b is under half what it was before.
func (b box) halved(before box) bool {
	return !slices.EqualFunc(b, before, func(x, y interval.Float) bool { return breadth(x) >= breadth(y)/2 })
}

func (b box) with(i int, x interval.Float) box {
	c := slices.Clone(b)
	c[i] = x
	return c
}

func (b box) middle() []float64 {
	x := make([]float64, len(b))
	for i := range b {
		x[i] = b[i].Mid()
	}
	return x
}

// centre returns the point at which each side would be cut.
func (b box) centre() []float64 {
	x := make([]float64, len(b))
	for i := range b {
		x[i], _ = cut(b[i])
	}
	return x
}

// Ranges are measured and cut on a scale that gives (0, ∞) a finite length:
// x stands at L/(octaves + |L|), where L is its binary logarithm. So [1, ∞) is
// cut at 2^8, 2^24, 2^56 and so on, until 2^±lastOctave.
const (
	octaves    = 8
	lastOctave = 600
	oneBits    = 0x3ff << 52
)

// log2 is the binary logarithm at powers of two and linear in between. It and
// its inverse exp2 give the same bits on every architecture.
func log2(x float64) float64 {
	return float64(int64(math.Float64bits(math.Abs(x)))-oneBits) / (1 << 52)
}
func exp2(l float64) float64 { return math.Float64frombits(uint64(int64(l*(1<<52)) + oneBits)) }

// position maps the extended real line onto [-2, 2], keeping its order.
func position(x float64) float64 {
	switch {
	case x < 0:
		return -position(-x)
	case x == 0:
		return 0
	case x == inf:
		return 2
	}
	l := log2(x)
	return 1 + l/(octaves+math.Abs(l))
}

func breadth(x interval.Float) float64 { return position(x.Hi) - position(x.Lo) }

// remoteness says how far b keeps from the points whose coordinates are all of
// size 1.
func (b box) remoteness() float64 {
	far := 0.0
	for _, x := range b {
		far = max(far, position(x.Abs().Lo)-1, 1-position(x.Abs().Hi))
	}
	return far
}

// cut returns a finite point of x, and whether it is worth cutting there.
func cut(x interval.Float) (float64, bool) {
	switch {
	case x.Lo < 0 && x.Hi > 0:
		return 0, true
	case x.Lo < 0:
		at, ok := cut(x.Neg())
		return -at, ok
	case x.Lo < 1 && x.Hi > 1:
		return 1, true // where logarithms and powers are exact
	case x.Hi/4 <= x.Lo:
		return x.Mid(), x.Width() > x.Hi*0x1p-49 && x.Lo > 0x1p-1000
	}
	u := (position(x.Lo)+position(x.Hi))/2 - 1
	l := octaves * u / (1 - math.Abs(u))
	if math.Abs(l) > lastOctave {
		return max(x.Lo, min(x.Hi, 1)), false
	}
	return exp2(l), true
}

// avoiding shrinks region until its interior misses all the given boxes, each
// time by the cut that loses least. It returns nil if nothing is left.
func avoiding(region box, boxes []box) box {
	for _, b := range boxes {
		if !slices.EqualFunc(region, b, func(x, y interval.Float) bool { return x.Lo < y.Hi && y.Lo < x.Hi }) {
			continue
		}
		var best box
		kept := 0.0
		for i, x := range region { // adding 0 below turns -0 into 0
			for _, side := range []interval.Float{{Lo: x.Lo, Hi: b[i].Lo + 0}, {Lo: b[i].Hi + 0, Hi: x.Hi}} {
				if share := breadth(side) / breadth(x); share > kept {
					best, kept = region.with(i, side), share
				}
			}
		}
		if region = best; region == nil {
			break
		}
	}
	return region
}
