package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/numeric/batch"
	"example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/internal/numeric/program"
)

// DefaultMaxSteps is a limit on the adaptive steps of one run that suits a
// sweep: a hopeless point costs about a second.
const DefaultMaxSteps = 1_000_000

// runs are the initial value problems of a grid.
type runs struct {
	model   *model.Model
	grid    Grid
	params  []float64
	options ode.Options

	start       *program.Program
	startVaries bool
}

// FinalStates returns the job of solving the equations from the first start of
// the setting, which may depend on the varied parameters.
func FinalStates(m *model.Model, setting *model.Setting, grid Grid, options ode.Options) (*Job, error) {
	options.Points = 2
	if err := options.Check(); err != nil {
		return nil, err
	}
	flow, err := m.Flow()
	if err != nil {
		return nil, err
	}
	start, err := program.Compile(program.Inputs{Params: m.ParamSymbols()}, setting.Starts[0])
	if err != nil {
		return nil, err
	}
	r := &runs{model: m, grid: grid, params: setting.Floats(), options: options, start: start}
	used := expr.Symbols(setting.Starts[0]...)
	r.startVaries = slices.ContainsFunc(grid, func(a Axis) bool { return slices.Contains(used, m.Params[a.Param].Symbol) })

	const cells = 1 << 14 // in a chunk: enough to hide the cost of a write, and few enough to stay in cache
	most := cells / (len(grid) + len(m.States))
	if options.Method == ode.RK4 {
		kernel, err := batch.CompileRK4(flow, r.params, grid.params())
		if err != nil {
			return nil, err
		}
		const steps = 1 << 24 // in a chunk, so that the progress of long runs shows
		most = int(min(float64(most), steps*options.Step/options.End))
		return &Job{grain: batch.Width, most: most, newWorker: func() (worker, error) { return r.fixed(kernel), nil }}, nil
	}
	field, err := program.CompileField(m)
	if err != nil {
		return nil, err
	}
	return &Job{grain: 1, most: min(most, 256), newWorker: func() (worker, error) { return r.adaptive(field) }}, nil
}

// A point holds the parameters and the start of one run after another.
type point struct {
	*runs
	evaluator     *program.Evaluator
	values, state []float64
	err           error // why the start is inadmissible
}

func (r *runs) newPoint() *point {
	p := &point{runs: r, evaluator: r.start.NewEvaluator(r.params), values: slices.Clone(r.params), state: make([]float64, len(r.model.States))}
	p.findStart()
	return p
}

// move gives the varied parameters these values.
func (p *point) move(values []float64) {
	for k, x := range values {
		p.values[p.grid[k].Param] = x
	}
	if p.startVaries {
		p.findStart()
	}
}

func (p *point) findStart() {
	p.evaluator.SetParams(p.values)
	p.evaluator.Eval(p.state, 0, nil)
	p.err = nil
	for i, x := range p.state {
		if !dense.Finite(x) || p.negative(i, x) {
			p.err = fmt.Errorf("the start of %s is negative or undefined", p.model.States[i].Name)
			return
		}
	}
}

// negative reports whether x is below 0 although state i is a population.
func (r *runs) negative(i int, x float64) bool {
	return x < 0 && r.model.States[i].Domain != model.Real
}

// failRun marks row i of the chunk.
func (c *Chunk) failRun(i int, cause error) {
	c.fail(c.First+int64(i), cause)
	state := c.State(i)
	for k := range state {
		state[k] = math.NaN()
	}
}

// reserve makes room for the states of every row.
func (c *Chunk) reserve(states int) {
	n := int(c.Len()) * states
	c.States = slices.Grow(c.States, n)[:n]
}

// adaptive returns a worker that solves one run at a time.
func (r *runs) adaptive(field *program.Field) (worker, error) {
	system, err := ode.SystemOf(field, r.params)
	if err != nil {
		return nil, err
	}
	solver, p := ode.NewSolver(system), r.newPoint()
	return func(ctx context.Context, c *Chunk) error {
		c.reserve(len(p.state))
		at := r.grid.Cursor(c.First)
		for i := range int(c.Len()) {
			p.move(at.Values)
			at.Next()
			if p.err != nil {
				c.failRun(i, p.err)
				continue
			}
			system.SetParams(p.values)
			stats, err := solver.Solve(ctx, p.state, r.options, func(_ float64, state []float64) error {
				copy(c.State(i), state)
				return nil
			})
			if end, ok := errors.AsType[*ode.Error](err); ok {
				c.failRun(i, end)
			} else if err != nil {
				return err
			} else if stats.SlidingSteps > 0 {
				c.Sliding++
			}
		}
		return nil
	}, nil
}

// errDiverged is all that is known of a failure in a block, which is only looked at in the end.
var errDiverged = errors.New("rk4 gave a state that is not finite: the step is too long, or the solution blows up or is undefined")

// fixed returns a worker that takes a block of runs through RK4 together.
func (r *runs) fixed(kernel *batch.RK4) worker {
	block, p := kernel.NewBlock(), r.newPoint()
	var refused [batch.Width]error
	return func(ctx context.Context, c *Chunk) error {
		c.reserve(len(p.state))
		at := r.grid.Cursor(c.First)
		for first, rows := 0, int(c.Len()); first < rows; first += batch.Width {
			// Lanes past the end of the chunk run the rows that follow it, unread.
			for lane := range batch.Width {
				p.move(at.Values)
				for k, x := range at.Values {
					block.Varied[k][lane] = x
				}
				for k, x := range p.state {
					block.State[k][lane] = x
				}
				refused[lane] = p.err
				at.Next()
			}
			if err := r.advance(ctx, block); err != nil {
				return err
			}
			for lane := range min(batch.Width, rows-first) {
				r.collect(c, first+lane, block, lane, refused[lane])
			}
		}
		return nil
	}
}

// advance takes a block to the final time, by whole steps and a shorter last one.
func (r *runs) advance(ctx context.Context, block *batch.Block) error {
	const pollEvery = 1024 // steps
	h := r.options.Step
	steps, rest := r.options.FixedSteps(r.options.End)
	for done := 0; done < steps; done += pollEvery {
		block.Advance(float64(done)*h, h, min(pollEvery, steps-done))
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if rest > 0 {
		block.Advance(float64(steps)*h, rest, 1)
	}
	return nil
}

// collect copies a lane of the block to row i of the chunk. A step only adds to
// a state, so one that was ever infinite or NaN still is.
func (r *runs) collect(c *Chunk, i int, block *batch.Block, lane int, err error) {
	n, negative := len(block.State), false
	for k, lanes := range block.State {
		x := lanes[lane]
		c.States[i*n+k] = x
		negative = negative || r.negative(k, x)
		if err == nil && !dense.Finite(x) {
			err = errDiverged
		}
	}
	if err != nil {
		c.failRun(i, err)
	} else if negative {
		c.Negative++
	}
}
