package main

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/sweep"
	"example.com/ecogen/internal/render/figure"
	"example.com/ecogen/internal/render/report"
	"example.com/ecogen/internal/symbolic/equilibria"
)

// A sweeping is one use of the sweep command.
type sweeping struct {
	cmd          *cobra.Command
	values       *settingFlags
	solver       *solverFlags
	vary, starts []string
	stability    bool
	shard, plot  string

	model *model.Model
	grid  sweep.Grid
}

func newSweepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep MODEL --vary p=A:B:N...",
		Short: "Run a grid of parameters on all cores, and print CSV",
		Long: `Sweep prints a row for each point of a grid: the varied parameters, and then the final states or,
with --stability, the equilibria that are stable there. The first --vary changes slowest.

The default method is as accurate as simulate's. With --method rk4, many runs go together through
vector instructions. A point that fails gets NaN, and the rest go on.`,
		Example: `  ecogen sweep rosenzweig_macarthur --vary K=1:6:101 --plot finals.svg
  ecogen sweep competition --vary vartheta=0:15:100000 --method rk4 --step 0.01 --time 10
  ecogen sweep sir --vary beta=0.1:1:200 --vary gamma=0.1:1:200 --stability --plot map.png
  ecogen sweep mine.eco --vary a=0:1:1000 --vary b=0:1:1000 --shard 3/8 > part3.csv`,
		Args:              oneModel,
		ValidArgsFunction: completeModel,
	}
	s := &sweeping{cmd: cmd, values: addSettingFlags(cmd), solver: addSolverFlags(cmd)}
	s.solver.given.MaxSteps = sweep.DefaultMaxSteps
	cmd.Flags().Lookup("max-steps").DefValue = strconv.Itoa(sweep.DefaultMaxSteps)
	cmd.Flags().StringArrayVar(&s.vary, "vary", nil, "give p N values from A to B, as `p=A:B:N`; may be repeated")
	cmd.Flags().StringArrayVar(&s.starts, "start", nil, "start with the states `x=1,y=K/2`")
	cmd.Flags().BoolVar(&s.stability, "stability", false, "print the stable equilibria, not the final states")
	cmd.Flags().StringVar(&s.shard, "shard", "1/1", "print only slice `I/N` of the rows, with I from 1")
	cmd.Flags().StringVar(&s.plot, "plot", "", "also draw the curve or map in `FILE`: .svg, .png or .pdf")
	cmd.RunE = func(_ *cobra.Command, args []string) error { return s.run(args[0]) }
	return cmd
}

func (s *sweeping) run(arg string) error {
	shard, err := s.checkFlags()
	if err != nil {
		return err
	}
	if s.model, err = loadModel(s.cmd, arg); err != nil {
		return err
	}
	varied, err := s.readGrid()
	if err != nil {
		return err
	}
	out := &sweepOutput{SweepTable: report.NewSweepTable(s.model, s.grid, s.stability), w: s.cmd.OutOrStdout()}
	if s.plot != "" {
		if out.picture, err = figure.NewSweepPicture(s.model, s.grid, s.stability); err != nil {
			return badInputf("--plot: %w", err)
		}
	}
	job, err := s.prepare(varied)
	if err != nil {
		return err
	}
	if shard.Index == 1 {
		if err := report.NewCSV(out.w, out.Header...).Flush(); err != nil {
			return err
		}
	}

	rows := shard.Of(s.grid.Rows())
	advance, finish := startProgress(s.cmd, "sweeping", int(rows.Len()))
	out.advance, out.overBar = advance, isTerminal(out.w) && isTerminal(s.cmd.ErrOrStderr())
	troubles, err := job.Run(s.cmd.Context(), rows, out)
	finish()
	if err != nil {
		return err
	}
	for _, warning := range out.Warnings(troubles, rows) {
		printError(s.cmd.ErrOrStderr(), errors.New(warning))
	}
	if caveat := job.Caveat(); caveat != "" {
		notef(s.cmd, "%s", caveat)
	}
	if out.picture != nil {
		return out.picture.Figure().Save(s.plot)
	}
	return nil
}

// checkFlags refuses flags that make no sense together, and returns the shard.
func (s *sweeping) checkFlags() (sweep.Shard, error) {
	shard, err := sweep.ParseShard(s.shard)
	switch {
	case len(s.vary) == 0:
		return shard, usageError(s.cmd, errors.New("sweep needs at least one --vary, such as --vary K=1:5:101"))
	case err != nil:
		return shard, badInputf("--shard: %w", err)
	case s.plot != "" && shard.Count > 1:
		return shard, badInputf("--plot draws the whole grid, so it cannot go with --shard")
	}
	for _, name := range []string{"time", "method", "step", "rtol", "atol", "max-steps"} {
		if s.stability && s.cmd.Flags().Changed(name) {
			notef(s.cmd, "--stability follows no solution in time, so --%s has no effect", name)
		}
	}
	if s.plot != "" {
		return shard, badInput(figure.CheckPath(s.plot))
	}
	return shard, nil
}

// readGrid makes the grid of the --vary flags, and returns their ranges.
func (s *sweeping) readGrid() (varied []model.Range, err error) {
	for _, text := range s.vary {
		v, count, err := parseVary(s.model, text, "p=A:B:N")
		switch {
		case err != nil:
			return nil, err
		case count != math.Floor(count) || count < 1 || count > sweep.MaxValues:
			return nil, badInputf("--vary: in %.60q, N counts the values and must be a whole number from 1 to %d", text, sweep.MaxValues)
		case slices.ContainsFunc(varied, func(u model.Range) bool { return u.Param == v.Param }):
			return nil, badInputf("--vary names %s twice", s.model.Params[v.Param].Name)
		}
		varied, s.grid = append(varied, v), append(s.grid, sweep.NewAxis(v.Param, v.From, v.To, int(count)))
	}
	return varied, badInput(s.grid.Check())
}

// prepare chooses the other parameters and the start, and compiles the model.
func (s *sweeping) prepare(varied []model.Range) (*sweep.Job, error) {
	setting, err := s.values.choose(s.cmd, s.model, varied...)
	if err != nil {
		return nil, err
	}
	if !s.stability || len(s.starts) > 0 { // equilibria need a start only to fix conserved sums
		if err := chooseStarts(s.model, setting, s.starts, varied...); err != nil {
			return nil, err
		}
		if len(setting.Starts) > 1 {
			notef(s.cmd, "using the first of %d starts", len(setting.Starts))
		}
	}
	if s.stability {
		job, err := sweep.Stability(s.cmd.Context(), s.model, setting, s.grid)
		if errors.Is(err, equilibria.ErrUnsuitable) {
			return nil, badInput(err)
		}
		return job, err
	}
	options, err := s.solver.options(s.cmd, setting)
	if err != nil {
		return nil, err
	}
	return sweep.FinalStates(s.model, setting, s.grid, options)
}

// A sweepOutput sends each chunk of rows to the table, the picture and the bar.
type sweepOutput struct {
	*report.SweepTable
	w       io.Writer
	picture *figure.SweepPicture // nil without --plot
	advance func(rows int)
	overBar bool // the rows go to the screen that shows the bar
}

const eraseLine = "\r\x1b[K"

func (o *sweepOutput) Write(c *sweep.Chunk) error {
	if o.picture != nil {
		o.picture.Add(c)
	}
	if o.overBar {
		c.Text = append([]byte(eraseLine), c.Text...)
	}
	_, err := o.w.Write(c.Text)
	o.advance(int(c.Len()))
	return err
}
