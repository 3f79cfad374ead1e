// Package continuation computes the bifurcation diagram of a model's equilibria
// over a range of one parameter.
//
// Package equilibria supplies all equilibria at several values, and Newton's
// method from scattered starts adds branches that lie between those. Each is
// followed by pseudo-arclength continuation on its own face. Folds, branch points
// and Hopf points are located on it, and every branch point yields new starts.
// See Allgower and Georg, Numerical Continuation Methods, and for the points and
// the first Lyapunov coefficient Kuznetsov, Elements of Applied Bifurcation Theory.
package continuation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/ecogen/internal/lang/model"
)

// ErrUnsuitable marks an error that lies with the model or the range.
var ErrUnsuitable = errors.New("cannot draw the diagram")

// Limits on the input and on the size of a diagram.
const (
	maxStates    = 200
	maxCurves    = 2000
	maxAllNodes  = 600_000
	maxAllEvents = 10_000
	maxMagnitude = 1e80
)

// An effort says how hard to look.
type effort struct {
	probes int     // values at which to find all equilibria
	starts int     // scattered starts of Newton's method
	steps  float64 // the fewest steps across the range
}

var (
	thorough = effort{probes: 9, starts: 600, steps: 128}
	quick    = effort{probes: 3, starts: 150, steps: 48}
)

// A tracer holds the work on one diagram.
type tracer struct {
	*Diagram
	ctx     context.Context
	options Options
	effort  effort
	span    span
	random  *rand.Rand

	field  *field
	scales []float64 // a typical size of each state
	charts map[string]*chart
	curves []*curve

	nodes, events int // in all curves
}

// Trace returns the diagram of m. The parameters that do not vary, and the start
// that fixes any conserved sums, come from the setting. It fails only if ctx
// ends, or with ErrUnsuitable.
func Trace(ctx context.Context, m *model.Model, setting *model.Setting, options Options) (*Diagram, error) {
	d := &Diagram{Model: m, Setting: setting, Param: options.Param, From: min(options.From, options.To), To: max(options.From, options.To)}
	if err := options.check(m); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnsuitable, err)
	}
	flow, err := m.Flow()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnsuitable, err)
	}
	t := &tracer{
		Diagram: d, ctx: ctx, options: options, effort: thorough, random: rand.New(rand.NewPCG(1, 2)), charts: map[string]*chart{},
		span: newSpan(d.From, d.To, setting.Floats()[d.Param], m.Params[d.Param].Domain),
	}
	if options.Quick {
		t.effort = quick
	}
	seeds, err := t.probe()
	if err == nil {
		t.field, err = newField(flow, setting, d.Param, d.Laws)
	}
	if err == nil {
		t.explore(seeds)
		err = t.assemble()
	}
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("%w: %w", ErrUnsuitable, err)
	}
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	return d, nil
}

// signed reports whether state i may be negative.
func (t *tracer) signed(i int) bool {
	return t.options.Negative || t.Model.States[i].Domain == model.Real
}

func (t *tracer) progress(stage string, done, total int) {
	if t.options.Progress != nil {
		t.options.Progress(stage, done, total)
	}
}

// note adds a sentence to a list, once.
func note(list *[]string, format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(*list, text) {
		*list = append(*list, text)
	}
}

// where names a value of the parameter in a sentence.
func (t *tracer) where(p float64) string {
	return fmt.Sprintf("%s = %.7g", t.Model.Params[t.Param].Name, p)
}
