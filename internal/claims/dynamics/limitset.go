package dynamics

// This file describes how a run ends.

import (
	"fmt"
	"math"
	"strings"

	"example.com/ecogen/internal/symbolic/equilibria"
)

// limitError is well above the relative error of a limit that only a run gives.
const limitError = 1e-6

// An ending is a kind of limit set.
type ending uint8

const (
	lost     ending = iota // nothing is known; see the reason
	rests                  // the start is an equilibrium
	captured               // by an equilibrium that is stable for the states at large
	settles                // at a point that is not hyperbolic, or is not isolated
	lingers                // at a saddle, perhaps only for lack of precision
	cycles
	escapes // to infinity; see the reason
	drains  // a population is driven below 0, where the model ends
	sinks   // a population falls too low to be followed, but would recover
	wanders // it still oscillates, with no period, when the work is spent
)

// A limitSet is the ω-limit set of a start, or the reason why a run shows none.
type limitSet struct {
	*course
	kind ending
	firm bool    // it is evident, and not merely the trend
	time float64 // by which it was found
	live []int   // the states that are not zero throughout

	limit       []float64
	equilibrium *equilibria.Equilibrium // at the limit, if it is an isolated one

	period  float64
	extent  box // of a cycle or of irregular motion
	reason  string
	drained int // the state
}

// resembles reports whether two runs end alike.
func (end *limitSet) resembles(other *limitSet) bool {
	switch {
	case end.equilibrium != nil:
		return end.equilibrium == other.equilibrium
	case end.limit != nil:
		return other.limit != nil && distance(end.limit, other.limit, nil) < limitError
	case end.kind == cycles && other.kind == cycles:
		return math.Abs(end.period-other.period) < 1e-3*end.period
	case end.kind == cycles || end.kind == wanders:
		return other.kind == cycles || other.kind == wanders
	}
	return end.kind == other.kind
}

// growthAt returns the rate at which runs like this one leave an equilibrium.
func (end *limitSet) growthAt(state []float64) float64 {
	return leading(restrict(linearize(end.system(), state, end.known.Laws), end.live))
}

// account says what the run does.
func (end *limitSet) account() string {
	switch end.kind {
	case rests:
		return "stays at " + end.limitText()
	case captured, settles:
		if !end.firm {
			return "is still closing in on " + end.limitText()
		}
		return "goes to " + end.limitText()
	case lingers:
		return "goes to the unstable " + end.limitText() + ", as it can only from a start on the stable manifold"
	case cycles:
		return fmt.Sprintf("goes to a cycle of period %s, with %s", decimal(end.period, 5), end.extentText())
	case wanders:
		return fmt.Sprintf("still oscillates without a period at t = %s, with %s", decimal(end.time, 2), end.extentText())
	}
	return end.reason
}

func (end *limitSet) limitText() string { return stateText(end.names(), end.limit) }

func (end *limitSet) extentText() string {
	var ranges []string
	for i, x := range end.model.States {
		if lo, hi := end.extent.lo[i], end.extent.hi[i]; hi-lo > negligible*end.extent.size() {
			ranges = append(ranges, fmt.Sprintf("%s from %s to %s", x.Name, decimal(lo, roughDigits), decimal(hi, roughDigits)))
		}
	}
	return strings.Join(ranges, ", ")
}

// method says what was computed.
func (end *limitSet) method() string {
	if end.kind == rests {
		return "by exact evaluation at the start"
	}
	text := "by integration to t = " + decimal(float(rounded(end.time, 2)), 6)
	if end.firm {
		text += ", confirmed at a tighter tolerance"
	}
	return text
}
