package regime

import (
	"math"
	"slices"
	"sync"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/exact"
)

// Budgets, in the units of package work, and limits of size.
const (
	planWork  = 600_000_000 // for all that is done once
	faceWork  = 60_000_000  // to eliminate on one face
	checkWork = 2_000_000   // for a question that may go unanswered
	maxFaces  = 1 << 12
	maxBlock  = 16 // the most coupled states whose Hurwitz determinants are compiled
)

// A plan finds the stable equilibria at the points of a region where nothing is
// degenerate. Its tape takes the varied parameters, and then the states.
type plan struct {
	region
	tape       *tape
	exceptions []*branch // which must have no solution
	branches   []*branch
	followed   []*followed
	anchors    memo[int, *equilibria.Result]

	// A new conservation law can make a family's members, or any equilibrium
	// with a zero eigenvalue, stable within its level. So these are dismissed
	// only where the test lawless passes.
	lawless  *branch
	families bool

	frames sync.Pool
}

// A branch is a section of the tape: some unknowns to solve for, one after the
// other, and tests of each solution.
type branch struct {
	start int32
	steps []step
	tests []test
	names []name // the first that fits is the solution's
}

// A step takes the state in a slot through the real roots of a polynomial.
type step struct {
	slot         int
	positive     bool
	coefficients []output
	resume       int32 // where the code that reads the state begins
}

// newPlan returns nil if the model has no plan for the whole region, or if the
// plan fails to reproduce the exact analysis of a typical point.
func newPlan(r region) *plan {
	typical := make([]float64, len(r.varied))
	for k := range typical {
		_, share := math.Modf(math.Phi * float64(k+1))
		typical[k] = r.inside(k, share)
	}
	result, err := r.analyze(typical)
	if err != nil {
		return nil
	}
	var p *plan
	if work.Run(r.ctx, planWork, func(w *work.Meter) { p = newPlanner(w, r, result).plan(w) }) != nil {
		return nil
	}
	p.frames.New = func() any {
		return &frame{plan: p, machine: machine{code: p.tape.code, memory: slices.Clone(p.tape.memory)}}
	}
	if got, ok := p.stable(nil, typical); ok {
		want, err := r.stableIn(result)
		slices.SortFunc(got, compareTags)
		slices.SortFunc(want, compareTags)
		if err != nil || result.Complete && !slices.Equal(got, want) {
			return nil
		}
	}
	return p
}

// A frame is the working memory for one point.
type frame struct {
	*plan
	machine
	scratch arena
	found   []tag
	neutral bool // whether an equilibrium was dismissed by a test that is identically zero
	newton  newton
}

// stable appends the stable equilibria at a point, or reports false if in doubt.
func (p *plan) stable(found []tag, values []float64) ([]tag, bool) {
	for k, x := range values {
		if x <= 0 && p.model.Params[p.varied[k]].Domain != model.Real {
			return found, false
		}
	}
	f := p.frames.Get().(*frame)
	f.found, f.neutral = found, p.families
	ok := f.survey(values)
	found, f.found = f.found, nil
	p.frames.Put(f)
	return found, ok
}

func (f *frame) survey(values []float64) bool {
	for k, x := range values {
		f.memory[k] = rounded(x)
	}
	for _, b := range f.exceptions {
		if !f.solve(b) {
			return false
		}
	}
	for _, b := range f.branches {
		if !f.solve(b) {
			return false
		}
	}
	return f.followAll(values) && (!f.neutral || f.lawless == nil || f.solve(f.lawless))
}

func (f *frame) solve(b *branch) bool {
	f.next, f.scratch = b.start, f.scratch[:0]
	return f.lift(b, b.steps)
}

// lift judges each solution of the remaining steps.
func (f *frame) lift(b *branch, steps []step) bool {
	if len(steps) == 0 {
		return f.judge(b)
	}
	s := &steps[0]
	p := f.scratch.take(len(s.coefficients))
	for k, c := range s.coefficients {
		p[k] = f.value(c)
	}
	roots, ok := f.scratch.roots(p, s.positive)
	for _, root := range roots {
		if s.positive && root.sign() < 0 {
			continue
		}
		f.memory[s.slot], f.next = root, s.resume
		ok = ok && f.lift(b, steps[1:])
	}
	return ok
}

// judge records the solution in memory if it passes every test, and reports
// false if it cannot tell. One failed test outweighs doubt about the others,
// but for that about a gate before it.
func (f *frame) judge(b *branch) bool {
	passed := exact.Yes
	for i := range b.tests {
		result := f.passes(&b.tests[i])
		if result == exact.Unknown && b.tests[i].gate {
			return false
		}
		passed = passed.And(result)
		if passed == exact.No {
			return true
		}
	}
	if passed == exact.Unknown {
		return false
	}
	for _, n := range b.names {
		if fits := n.fits(f); fits != exact.No {
			f.found = append(f.found, n.tag)
			return fits == exact.Yes
		}
	}
	return false
}
