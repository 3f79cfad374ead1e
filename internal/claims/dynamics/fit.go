package dynamics

// When several printed numbers of a scenario fail, the cause is often one value
// that was not the one in the table. Each parameter in turn is tuned to one failing
// number, rounded, and then tried on all the others, which it had no part in.

import (
	"cmp"
	"math"
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
)

const (
	mostTuned = 3    // of the failing numbers
	rungRatio = 1.35 // between the values of a parameter that are tried
	rungs     = 24   // on each side: a factor of over a thousand
	// mostChance bounds the odds that a value explains only some of the failing
	// numbers, and those by luck.
	mostChance = 0.05
)

// A Fit is a value of one parameter with which printed numbers come out that fail
// in the scenario as given. It is a possibility, and nothing is proved of it.
type Fit struct {
	Scenario     *model.Scenario
	Param        string
	Given, Value string
	// Value was tuned to one number. It explains Explained of the Failing ones,
	// and leaves the Kept ones right, which are all that were.
	Explained, Failing, Kept int
	Claims                   []*model.Claim // that print the explained numbers

	digits int
}

// A fitting is the search in one scenario.
type fitting struct {
	*Judge
	scenario      *model.Scenario
	compiled      *program.Field
	params        []float64
	failing, kept []*quantity
}

// Fit looks for one parameter whose change explains several of the scenario's
// printed numbers and spoils none. It returns nil if there is none.
func (j *Judge) Fit(s *model.Scenario) *Fit {
	quantities := j.quantities(s)
	field, err := j.field()
	if len(quantities) < 2 || err != nil {
		return nil
	}
	f := &fitting{Judge: j, scenario: s, compiled: field, params: settingOf(s).Floats()}
	for _, q := range quantities {
		if agrees(q.printed, f.track(q).value()) {
			f.kept = append(f.kept, q)
		} else {
			f.failing = append(f.failing, q)
		}
	}
	if len(f.failing) < 2 {
		return nil
	}
	// The most digits pin a parameter down best.
	precision := func(q *quantity) float64 { return math.Abs(float(q.printed.Value)) / float(q.printed.Unit) }
	slices.SortStableFunc(f.failing, func(a, b *quantity) int { return cmp.Compare(precision(b), precision(a)) })

	var best *Fit
	for param := 0; param < len(f.params) && j.ctx.Err() == nil; param++ {
		for _, q := range f.failing[:min(len(f.failing)-1, mostTuned)] {
			for _, value := range f.tune(q, param) {
				best = better(best, f.round(q, param, value))
			}
		}
	}
	return best
}

// better prefers the fit that explains more, then the rounder, then a. Either may be nil.
func better(a, b *Fit) *Fit {
	if a == nil || b != nil && cmp.Or(cmp.Compare(b.Explained, a.Explained), cmp.Compare(a.digits, b.digits)) > 0 {
		return b
	}
	return a
}

func (f *fitting) track(q *quantity) *tracker { return newTracker(q, f.compiled, f.params) }

// tune returns the nearest values of a parameter, below and above the given one,
// at which a quantity is exactly as printed.
func (f *fitting) tune(q *quantity, param int) (values []float64) {
	if param == q.locus.param || f.params[param] == 0 {
		return nil
	}
	for _, ratio := range []float64{1 / rungRatio, rungRatio} {
		t := f.track(q)
		isBelow := func() bool { return t.value() < float(q.printed.Value) }
		wasBelow := isBelow()
		for rung, followed := 0, true; rung < rungs && followed; rung++ {
			near := t.params[param]
			if followed = t.move(param, near*ratio); isBelow() == wasBelow {
				continue
			}
			far := t.params[param]
			for math.Abs(far-near) > 1e-10*math.Abs(near) && t.move(param, (near+far)/2) {
				if isBelow() == wasBelow {
					near = t.params[param]
				} else {
					far = t.params[param]
				}
			}
			values = append(values, t.params[param])
			break
		}
	}
	return values
}

// fits reports whether a quantity comes out as printed at a value of a parameter
// that has the sign of the given one.
func (f *fitting) fits(q *quantity, param int, value float64) bool {
	t, given := f.track(q), f.params[param]
	steps := math.Ceil(math.Abs(math.Log(value/given)) / math.Log(rungRatio))
	for k := 1.0; k <= steps; k++ {
		if !t.move(param, given*math.Pow(value/given, k/steps)) {
			return false
		}
	}
	return agrees(q.printed, t.value())
}

// round returns the best fit among the roundings of a tuned value, or nil.
func (f *fitting) round(tuned *quantity, param int, value float64) (best *Fit) {
	for digits := 1; digits <= pointDigits; digits++ {
		r := rounded(value, digits)
		fails := func(q *quantity) bool { return !f.fits(q, param, float(r)) }
		if fails(tuned) {
			continue
		}
		explained := slices.DeleteFunc(slices.Clone(f.failing), fails)
		if len(explained) < 2 || f.mayBeLuck(explained, tuned) || slices.ContainsFunc(f.kept, fails) || !f.admits(f.scenario, param, r) {
			continue
		}
		best = better(best, &Fit{
			Scenario: f.scenario, Param: f.model.Params[param].Name,
			Given: decimal(f.params[param], pointDigits), Value: ratText(r), digits: digits,
			Explained: len(explained), Failing: len(f.failing), Kept: len(f.kept),
			Claims: slices.DeleteFunc(slices.Clone(f.model.Claims), func(c *model.Claim) bool {
				return !slices.ContainsFunc(explained, func(q *quantity) bool { return slices.Contains(q.claims, c) })
			}),
		})
	}
	return best
}

// mayBeLuck weighs a fit that leaves some numbers unexplained. A parameter that
// moves a quantity by about its gap hits the printed digit with odds of about
// unit/gap, and every parameter has had a try.
func (f *fitting) mayBeLuck(explained []*quantity, tuned *quantity) bool {
	chance := float64(len(f.params))
	for _, q := range explained {
		if q != tuned {
			chance *= float(q.printed.Unit) / math.Abs(f.track(q).value()-float(q.printed.Value))
		}
	}
	return len(explained) < len(f.failing) && chance > mostChance
}
