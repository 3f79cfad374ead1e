package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/ode"
)

// A recorder keeps all that a job gives.
type recorder struct {
	text   []byte
	states []float64
	after  func() error // is called for each chunk, if not nil
}

func (*recorder) Format(c *Chunk) {
	c.Text = c.Text[:0]
	for _, x := range c.States {
		c.Text = fmt.Appendln(c.Text, x)
	}
	for _, label := range c.Labels {
		c.Text = fmt.Appendln(c.Text, label)
	}
}

func (r *recorder) Write(c *Chunk) error {
	r.text, r.states = append(r.text, c.Text...), append(r.states, c.States...)
	if r.after != nil {
		return r.after()
	}
	return nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func finalStates(m *model.Model, grid Grid, options ode.Options) *Job {
	return must(FinalStates(m, must(m.Choose("", nil)), grid, options))
}

var (
	adaptive = ode.Options{End: 2}
	fixed    = ode.Options{End: 2, Method: ode.RK4, Step: 0.0017} // more steps than one call takes, and a part of one
)

func TestAgainstAClosedForm(t *testing.T) {
	m := modeltest.Parse(t, "param a = 1, b = 1\nstate x = b/2, y = 1\nx' = a cos(t) x\ny' = -b y^2")
	grid := Grid{NewAxis(1, 3, 0, 7), NewAxis(0, 0, 2, 19)}
	for _, options := range []ode.Options{adaptive, fixed} {
		var out recorder
		must(finalStates(m, grid, options).Run(t.Context(), grid.Rows(), &out))
		for row := range grid.Rows().End {
			at := grid.Cursor(row).Values
			b, a := at[0], at[1]
			for k, want := range []float64{b / 2 * math.Exp(a*math.Sin(2)), 1 / (1 + 2*b)} {
				if got := out.states[2*int(row)+k]; !(math.Abs(got-want) <= 1e-8*want) {
					t.Fatalf("method %d, a = %v, b = %v: state %d is %v, want %v", options.Method, a, b, k, got, want)
				}
			}
		}
	}
}

// A solver that is used again must remember nothing, even of a stiff or failed run.
func TestRowsDependOnNeitherCoresNorShards(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	m := modeltest.Parse(t, "param a = 1, k = 1\nstate x = 1, y = 2\nx' = a x^2 - x/4\ny' = k (x - y)")
	grid := Grid{NewAxis(0, 0, 1, 29), NewAxis(1, 1, 5000, 3)}
	for name, job := range map[string]*Job{
		"adaptive":  finalStates(m, grid, adaptive),
		"rk4":       finalStates(m, grid, fixed),
		"stability": must(Stability(t.Context(), m, must(m.Choose("", nil)), grid)),
	} {
		runtime.GOMAXPROCS(1)
		var whole recorder
		want := must(job.Run(t.Context(), grid.Rows(), &whole))
		if name != "stability" && (want.Failed == 0 || want.Failed == grid.Rows().End) {
			t.Errorf("%s: %d runs failed, want some but not all", name, want.Failed)
		}
		runtime.GOMAXPROCS(5)
		for _, count := range []int64{1, 3, 150} {
			var joined recorder
			var got Troubles
			for i := range count {
				got.add(must(job.Run(t.Context(), Shard{i + 1, count}.Of(grid.Rows()), &joined)))
			}
			if !slices.Equal(joined.text, whole.text) || got.Failed != want.Failed || got.Row != want.Row {
				t.Errorf("%s: %d shards differ from the whole", name, count)
			}
		}
	}
}

func TestNegativePopulationsAreCounted(t *testing.T) {
	m := modeltest.Parse(t, "param a = 1\nstate x = 1\nx' = -a")
	grid := Grid{NewAxis(0, 0, 0.9, 4)}
	if got := must(finalStates(m, grid, fixed).Run(t.Context(), grid.Rows(), new(recorder))); got != (Troubles{Negative: 2}) {
		t.Errorf("got %+v, want 2 negative rows", got)
	}
}

func TestAHugeSweepStopsWhenAsked(t *testing.T) {
	m := modeltest.Parse(t, "param a = 1, b = 1\nstate x = 1\nx' = a - b x")
	grid := Grid{NewAxis(0, 0, 1, 1e6), NewAxis(1, 0, 1, 1e6)}
	full := errors.New("disk full")
	for _, options := range []ode.Options{adaptive, {End: 1, Method: ode.RK4, Step: 0.5}} {
		job := finalStates(m, grid, options)
		if _, err := job.Run(t.Context(), grid.Rows(), &recorder{after: func() error { return full }}); !errors.Is(err, full) {
			t.Errorf("got %v, want %v", err, full)
		}
		ctx, interrupt := context.WithCancel(t.Context())
		if _, err := job.Run(ctx, grid.Rows(), &recorder{after: func() error { interrupt(); return nil }}); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v after an interrupt", err)
		}
		if _, err := job.Run(t.Context(), grid.Rows(), &recorder{after: func() error { panic("bug") }}); err == nil || !strings.Contains(err.Error(), "internal error") {
			t.Errorf("got %v after a panic", err)
		}
	}
}
