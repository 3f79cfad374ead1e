package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"example.com/ecogen/internal/math/dense"
)

// An extent is the range of the finite numbers added to it.
type extent struct {
	lo, hi float64
	filled bool
}

// farthest bounds an extent, so that its width and margins do not overflow.
const farthest = math.MaxFloat64 / 8

func between(a, b float64) (e extent) {
	e.add(a)
	e.add(b)
	return e
}

func (e *extent) add(x float64) {
	if !dense.Finite(x) {
		return
	}
	x = max(-farthest, min(x, farthest))
	if !e.filled {
		*e = extent{x, x, true}
	}
	e.lo, e.hi = min(e.lo, x), max(e.hi, x)
}

func (e extent) width() float64       { return e.hi - e.lo }
func (e extent) magnitude() float64   { return max(-e.lo, e.hi) }
func (e extent) holds(x float64) bool { return e.lo <= x && x <= e.hi }

// at returns the number that lies a share of the way up.
func (e extent) at(share float64) float64 { return e.lo + share*e.width() }

// opened widens an extent that is empty, or so narrow that an axis would show
// only rounding errors.
func (e extent) opened() extent {
	switch size := e.magnitude(); {
	case size < 1e-300:
		return between(0, 1)
	case e.width() < 1e-7*size:
		return between(e.lo-size/10, e.hi+size/10)
	}
	return e
}

// padded returns e with margins, and with zero if that is near.
func (e extent) padded() extent {
	e = e.opened()
	if e.lo > 0 && e.lo < 0.3*e.hi {
		e.lo = 0
	}
	return between(e.at(-0.05), e.at(1.07))
}

// An axis is a linear scale with its name.
type axis struct {
	extent
	caption caption
}

type tick struct {
	value float64
	label text
}

// ticks returns the multiples of 1, 2 or 5 times a power of ten that lie on an
// axis of the given length: as many as leave gap between neighbours, and also
// room for their labels if those stand side by side.
func (a axis) ticks(length, gap vg.Length, sideBySide bool) []tick {
	for power := int(math.Floor(math.Log10(a.width()))) - 2; ; power++ {
		for _, digit := range []float64{1, 2, 5} {
			step := digit * math.Pow10(power)
			room := length * vg.Length(step/a.width())
			if room < gap {
				continue
			}
			var ticks []tick
			for k := math.Ceil(a.lo/step - 1e-6); k <= a.hi/step+1e-6; k++ {
				label := tickLabel(int64(k*digit), power, a.magnitude())
				ticks = append(ticks, tick{k * step, label})
			}
			if !sideBySide || widest(ticks)+8 <= room {
				return ticks
			}
		}
	}
}

func widest(ticks []tick) (width vg.Length) {
	for _, t := range ticks {
		width = max(width, t.label.width(labelSize))
	}
	return width
}

// tickLabel sets n × 10^power. All labels of an axis have the same number of
// decimals and the same exponent, which follows from its magnitude.
func tickLabel(n int64, power int, magnitude float64) text {
	if n == 0 {
		return words("0")
	}
	exponent := int(math.Floor(math.Log10(magnitude)))
	if -4 < exponent && exponent < 6 {
		exponent = 0
	}
	power -= exponent
	digits := minus(strconv.FormatFloat(float64(n)*math.Pow10(power), 'f', max(0, -power), 64))
	if exponent == 0 {
		return words(digits)
	}
	return append(words(digits+"×10"), span{chars: minus(strconv.Itoa(exponent)), rise: 0.4})
}

// minus replaces hyphens by the minus sign.
func minus(number string) string { return strings.ReplaceAll(number, "-", "−") }
