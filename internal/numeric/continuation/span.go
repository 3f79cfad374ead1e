package continuation

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/seq"
)

// A span is the range of the parameter, with its coordinate.
type span struct {
	from, to float64
	axis     axis
	// Curves are followed from lo to hi, a little past the range, so that a
	// bifurcation at one of its ends is like any other.
	lo, hi float64
	// open says that from is 0 and is only approached: a rate or a capacity of 0
	// often leaves a model without isolated equilibria, or undefined.
	open bool
}

// newSpan returns the span of a parameter whose usual value is given.
func newSpan(from, to, usual float64, domain model.Domain) span {
	s := span{from: from, to: to, open: from == 0 && domain != model.Real}
	switch {
	case s.open:
		if from = 1e-10 * to; usual > 0 {
			from = max(min(from, 1e-3*usual), 1e-40*to)
		}
	case from == 0 || to == 0:
		s.axis = axis((to - from) / 100)
	case from < 0:
		s.axis = axis(min(-from, math.Abs(to)) / 10)
	}
	s.lo, s.hi = s.axis.coordinate(from), s.axis.coordinate(to)
	margin := min((s.hi-s.lo)/50, 0.02)
	s.lo, s.hi = s.lo-margin, s.hi+margin
	return s
}

func (s span) reaches(z float64) bool { return s.lo <= z && z <= s.hi }

// snap returns p, or the end of the range from which only rounding parts it.
func (s span) snap(p float64) float64 {
	for _, end := range []float64{s.from, s.to} {
		if math.Abs(p-end) <= 1e-11*s.axis.slope(end) {
			return end
		}
	}
	if math.Abs(p) < 1e-13*float64(s.axis) {
		return 0
	}
	return p
}

func (s span) contains(p float64) bool { return s.from <= p && p <= s.to }

// probes returns about n values at which to look for all equilibria: one inside,
// one next to each end, and the rest spread evenly or by decades. They are short
// decimals, which keeps exact algebra quick, but not round, which might be special.
func (s span) probes(n int) []*big.Rat {
	width := s.to - s.from
	evenly := func(u float64) float64 { return s.from + u*width }
	byDecades := func(u float64) float64 { return s.axis.value(s.lo + u*(s.hi-s.lo)) }
	values := []float64{evenly(0.4637), s.to - 0.00137*min(width, s.axis.slope(s.to)), s.from + 0.00137*min(width, s.axis.slope(s.from))}
	if s.open {
		values[2] = evenly(0.00137)
	}
	for k := 1; len(values) < n; k++ {
		u := math.Mod(0.4637+float64(k)*math.Phi, 1)
		if p := byDecades(u); k%3 == 0 && s.from < p && p < s.to {
			values = append(values, p)
		} else {
			values = append(values, evenly(u))
		}
	}
	return slices.DeleteFunc(seq.Map(values, func(p float64) *big.Rat {
		room := min(p-s.from, s.to-p, math.Abs(p))
		if room <= 0 {
			return nil
		}
		digits := 3 + int(math.Log10(math.Abs(p)/room))
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(p, 'e', min(digits, 17), 64))
		return r
	}), func(r *big.Rat) bool { return r == nil })
}
