package draft

import (
	"math"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// What follows a variable's name to give its domain. A parameter with no mark
// is positive, and a state with none is not negative.
const (
	realMark        = " real"
	nonNegativeMark = " >= 0"
)

// domains returns the mark of each variable of m, whose text resolved to r.
//
// A set of states stays non-negative if each starts so and has a rate of at
// least 0 wherever it is 0 and the others are non-negative. The largest such
// set is found by striking out states until none is left to strike.
func (m *Model) domains(r *model.Model) map[string]string {
	marks, known := map[string]string{}, map[*expr.Expr]signs{}
	value := expr.Evaluator(nil)
	for i, p := range r.Params {
		least := math.Inf(1)
		if p.Default != nil {
			least = value(p.Default)
		}
		for _, s := range r.Scenarios {
			if s.Values[i] != nil {
				least = min(least, value(s.Values[i]))
			}
		}
		switch {
		case least < 0:
			marks[m.Params[i].Name], known[p.Symbol] = realMark, anySign
		case least == 0:
			marks[m.Params[i].Name], known[p.Symbol] = nonNegativeMark, zero|positive
		default:
			known[p.Symbol] = positive
		}
	}
	if r.Time != nil {
		known[r.Time] = zero | positive
	}

	strike := func(i int) { marks[m.States[i].Name], known[r.States[i].Symbol] = realMark, anySign }
	startSigns, plausible := signsOf(known, nil), nonNegativeByDefault(r)
	users := map[*expr.Expr][]int{} // by symbol, the states whose rates hold it
	var open []int
	for i, s := range r.States {
		known[s.Symbol] = zero | positive
		belowZero := s.Start != nil && startSigns(s.Start)&negative != 0 && !plausible(s.Start)
		for _, scenario := range r.Scenarios {
			for _, start := range scenario.Starts {
				belowZero = belowZero || start[i] != nil && startSigns(start[i])&negative != 0
			}
		}
		if belowZero {
			strike(i)
		}
		if !m.Populations {
			open = append(open, i)
		}
	}
	work, rates := 0, r.RightSides()
	for _, i := range open {
		work += rates[i].Size()
		if work > maxWork {
			break
		}
		for _, symbol := range expr.Symbols(rates[i]) {
			users[symbol] = append(users[symbol], i)
		}
	}
	for ; len(open) > 0; open = open[1:] {
		s := r.States[open[0]]
		if known[s.Symbol] == anySign {
			continue
		}
		known[s.Symbol] = zero
		if work <= maxWork {
			work += rates[open[0]].Size()
		}
		stays := work <= maxWork && signsOf(known, s.Symbol)(rates[open[0]])&negative == 0
		known[s.Symbol] = zero | positive
		if !stays {
			strike(open[0])
			open = append(open, users[s.Symbol]...)
		}
	}
	return marks
}

// nonNegativeByDefault returns a test of whether a start, such as N - I0, is at
// least 0 at the defaults of a model that has no other values. A run whose
// parameters make it negative is then refused, as befits a population.
func nonNegativeByDefault(r *model.Model) func(start *expr.Expr) bool {
	constant, defaults := expr.Evaluator(nil), map[*expr.Expr]float64{}
	for _, p := range r.Params {
		if p.Default != nil {
			defaults[p.Symbol] = constant(p.Default)
		}
	}
	value := expr.Evaluator(defaults)
	return func(start *expr.Expr) bool {
		return len(r.Scenarios) == 0 && len(defaults) == len(r.Params) && value(start) >= 0
	}
}

// maxWork is the number of nodes to look at. Past it, states are left real, which is always safe.
const maxWork = 5_000_000
