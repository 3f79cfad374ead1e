package sweep

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"golang.org/x/sync/errgroup"
)

// A Job is what to compute at each point of a grid.
type Job struct {
	// A chunk is a multiple of grain rows, and no more than most if that can be.
	grain, most int
	// newWorker returns a function, for one goroutine, that adds to an empty
	// chunk the results of its rows.
	newWorker func() (worker, error)
	caveat    func() string // may be nil
}

// Caveat says why the rows so far may lack something, or is empty.
func (j *Job) Caveat() string {
	if j.caveat == nil {
		return ""
	}
	return j.caveat()
}

type worker func(context.Context, *Chunk) error

// A Chunk holds the results of consecutive rows.
type Chunk struct {
	Rows
	Troubles
	States []float64 // of FinalStates: row after row, and all NaN where a run failed
	Labels []string  // of Stability: by row
	Text   []byte    // for Output.Format to fill

	done chan struct{}
}

// State returns the final state in row i of the chunk, from 0.
func (c *Chunk) State(i int) []float64 {
	n := len(c.States) / int(c.Len())
	return c.States[i*n : (i+1)*n]
}

// Troubles count the rows that deserve a warning.
type Troubles struct {
	Failed   int64 // have no result
	Negative int64 // end with a population below 0, which only RK4 allows
	Sliding  int64 // followed a jump of the field, and have fewer correct digits

	// The first row that failed, and why.
	Row   int64
	Cause error
}

func (t *Troubles) fail(row int64, cause error) {
	t.add(Troubles{Failed: 1, Row: row, Cause: cause})
}

func (t *Troubles) add(later Troubles) {
	if t.Failed == 0 {
		t.Row, t.Cause = later.Row, later.Cause
	}
	t.Failed += later.Failed
	t.Negative += later.Negative
	t.Sliding += later.Sliding
}

// Output receives the results of a job.
type Output interface {
	// Format sets the Text of a chunk. All cores call it at once, since for
	// short runs it is most of the work.
	Format(*Chunk)
	// Write gets the chunks one at a time, in order. It must not keep them.
	Write(*Chunk) error
}

const (
	// chunksAhead is how many chunks each core may finish beyond a slow one.
	chunksAhead = 8
	// chunksEach is how many chunks each core should get, for all to end together.
	chunksEach = 64
)

// Run does the job for the given rows on all cores. A fixed number of chunks
// circulates between the workers and the output, so memory does not grow with
// the grid, and a slow reader holds the workers back.
func (j *Job) Run(ctx context.Context, rows Rows, out Output) (Troubles, error) {
	cores := runtime.GOMAXPROCS(0)
	size := min(rows.Len()/int64(cores*chunksEach), int64(j.most))
	size = max(size/int64(j.grain), 1) * int64(j.grain)
	chunks := (rows.Len() + size - 1) / size
	ring := make([]Chunk, min(int64(cores*chunksAhead), chunks))
	todo := make(chan *Chunk, len(ring))

	group, ctx := errgroup.WithContext(ctx)
	for range min(cores, len(ring)) {
		group.Go(guarded(func() error { return j.work(ctx, todo, out) }))
	}
	var troubles Troubles
	group.Go(guarded(func() error {
		defer close(todo)
		next := rows.First
		assign := func(c *Chunk) {
			if next < rows.End {
				c.Rows = Rows{next, min(next+size, rows.End)}
				next = c.End
				todo <- c
			}
		}
		for i := range ring {
			ring[i].done = make(chan struct{}, 1)
			assign(&ring[i])
		}
		for i := range chunks {
			c := &ring[i%int64(len(ring))]
			select {
			case <-c.done:
			case <-ctx.Done():
				return ctx.Err()
			}
			if err := out.Write(c); err != nil {
				return err
			}
			troubles.add(c.Troubles)
			assign(c)
		}
		return nil
	}))
	err := group.Wait()
	return troubles, err
}

// work computes and formats chunks until there are no more.
func (j *Job) work(ctx context.Context, todo <-chan *Chunk, out Output) error {
	compute, err := j.newWorker()
	if err != nil {
		return err
	}
	for c := range todo {
		c.Troubles, c.States, c.Labels = Troubles{}, c.States[:0], c.Labels[:0]
		if err := compute(ctx, c); err != nil {
			return err
		}
		out.Format(c)
		c.done <- struct{}{}
		// The writer is now due, and would otherwise wait for a core until the ring ran dry.
		runtime.Gosched()
	}
	return nil
}

// guarded turns a panic into an error, since only its own goroutine can catch it.
func guarded(f func() error) func() error {
	return func() (err error) {
		defer func() {
			if r := recover(); r != nil {
				err = fmt.Errorf("internal error, please report it: %v\n%s", r, debug.Stack())
			}
		}()
		return f()
	}
}
