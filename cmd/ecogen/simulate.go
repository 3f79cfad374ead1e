package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/internal/render/figure"
	"example.com/ecogen/internal/render/gallery"
	"example.com/ecogen/internal/render/report"
	"example.com/ecogen/internal/symbolic/equilibria"
)

const (
	defaultTime   = 100
	defaultPoints = 1001
)

// A simulation is one use of the simulate command.
type simulation struct {
	cmd    *cobra.Command
	starts []string
	points int
	all    bool
	plot   string
	phase  string

	model   *model.Model
	setting *model.Setting
	system  analysis.System
	options ode.Options
	curves  []*figure.Run // for --plot
}

func newSimulateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "simulate MODEL",
		Short: "Solve the equations from each start, and print CSV",
		Long: `Simulate prints the columns run, t and the states, at evenly spaced times for each start.

The default method is right to about six digits in each state, however small, and copes with stiff
models. If a solution ends early, its rows so far are followed by an error that says when and why.`,
		Example: `  ecogen simulate harvest --scenario sim4 > sim4.csv
  ecogen simulate sir --start I=0.01 --time 50 --points 11 --all
  ecogen simulate harvest --method rk4 --step 0.01 --plot series.svg
  ecogen simulate rosenzweig_macarthur --phase x,y --plot phase.pdf`,
		Args:              oneModel,
		ValidArgsFunction: completeModel,
	}
	s := &simulation{cmd: cmd}
	setting, solver := addSettingFlags(cmd), addSolverFlags(cmd)
	cmd.Flags().StringArrayVar(&s.starts, "start", nil, "start with the states `x=1,y=2`; repeat it for several runs")
	cmd.Flags().IntVar(&s.points, "points", defaultPoints, "print `N` rows for each start, both ends included")
	cmd.Flags().BoolVar(&s.all, "all", false, "print every let and parameter too")
	cmd.Flags().StringVar(&s.plot, "plot", "", "also draw the runs in `FILE`: .svg, .png or .pdf")
	cmd.Flags().StringVar(&s.phase, "phase", "", "draw a phase portrait of the states `x,y`, not a time series")
	cmd.RunE = func(_ *cobra.Command, args []string) (err error) {
		if s.model, err = loadModel(cmd, args[0]); err != nil {
			return err
		}
		if s.setting, err = setting.choose(cmd, s.model); err != nil {
			return err
		}
		if s.points < 2 {
			return badInputf("--points must be at least 2, one for each end")
		}
		if s.options, err = solver.options(cmd, s.setting); err != nil {
			return err
		}
		s.options.Points = s.points
		return s.run()
	}
	return cmd
}

// solverFlags are the flags of a command that solves the equations.
type solverFlags struct {
	method string
	given  ode.Options
}

func addSolverFlags(cmd *cobra.Command) *solverFlags {
	f, flags := new(solverFlags), cmd.Flags()
	flags.Float64Var(&f.given.End, "time", 0, fmt.Sprintf("end at the time `T` (default: the scenario's, or else %d)", defaultTime))
	flags.StringVar(&f.method, "method", "auto", "solve by `METHOD`: "+strings.Join(ode.MethodNames, ", "))
	flags.Float64Var(&f.given.Step, "step", 0, "the step `H` of rk4, or the longest step of another method")
	flags.Float64Var(&f.given.RelTol, "rtol", ode.DefaultRelTol, "the relative `error` allowed in one step")
	flags.Float64Var(&f.given.AbsTol, "atol", 0, "an absolute `error` allowed besides")
	flags.IntVar(&f.given.MaxSteps, "max-steps", ode.DefaultMaxSteps, "give up a run after `N` adaptive steps")
	return f
}

// options returns what the flags and the setting ask of the solver.
func (f *solverFlags) options(cmd *cobra.Command, setting *model.Setting) (ode.Options, error) {
	o := f.given
	method := slices.Index(ode.MethodNames, strings.ToLower(f.method))
	if method < 0 {
		return o, badInputf("there is no method %q; choose one of %s", f.method, strings.Join(ode.MethodNames, ", "))
	}
	o.Method = ode.Method(method)
	switch {
	case o.Method == ode.RK4 && o.Step == 0:
		return o, badInputf("--method rk4 needs a positive step, such as --step 0.01")
	case o.Method == ode.RK4 && (cmd.Flags().Changed("rtol") || cmd.Flags().Changed("atol")):
		return o, badInputf("--method rk4 has no tolerances; its accuracy is set by --step")
	case cmd.Flags().Changed("step") && o.Step == 0, o.RelTol == 0, o.MaxSteps == 0:
		return o, badInputf("--step, --rtol and --max-steps must be positive")
	case cmd.Flags().Changed("time"):
	case setting.Time != nil:
		o.End, _ = setting.Time.Float64()
	default:
		o.End = defaultTime
		notef(cmd, "running to t = %d; --time changes that", defaultTime)
	}
	return o, badInput(o.Check())
}

// chooseStarts leaves in the setting the starts that the --start flags give, if any.
func chooseStarts(m *model.Model, setting *model.Setting, texts []string, varied ...model.Range) error {
	base := *setting
	if len(texts) > 0 {
		setting.Starts = nil
	}
	for _, text := range texts {
		one := base
		if err := overrideStart(m, &one, text, varied...); err != nil {
			return err
		}
		setting.Starts = append(setting.Starts, one.Starts...)
	}
	if len(setting.Starts) > 0 {
		return nil
	}
	var missing []string
	for _, state := range m.States {
		if state.Start == nil {
			missing = append(missing, state.Name)
		}
	}
	remedy := "a start line in a scenario"
	if k := slices.IndexFunc(m.Scenarios, func(s *model.Scenario) bool { return len(s.Starts) > 0 }); k >= 0 {
		remedy = "a scenario that has one, such as --scenario " + m.Scenarios[k].Name
	}
	return badInputf("no start for %s: give --start %s=VALUE, or %s", strings.Join(missing, ", "), strings.Join(missing, "=VALUE,"), remedy)
}

func (s *simulation) run() error {
	phase, err := s.checkPlot()
	if err != nil {
		return err
	}
	if err := chooseStarts(s.model, s.setting, s.starts); err != nil {
		return err
	}
	params := s.setting.Floats()
	if s.system, err = ode.NewSystem(s.model, params); err != nil {
		return err
	}
	columns, err := ode.NewColumns(s.model, params, s.all)
	if err != nil {
		return err
	}
	failure := s.tabulate(columns)
	if s.plot == "" || failure != nil && !errors.Is(failure, statusFailed) {
		return failure
	}
	if err := s.draw(phase); err != nil {
		return err
	}
	return failure
}

// tabulate prints every run, and keeps its curve. One that ends early is reported, and the rest go on.
func (s *simulation) tabulate(columns *ode.Columns) (failure error) {
	table := report.NewCSV(s.cmd.OutOrStdout(), append([]string{"run", "t"}, columns.Names...)...)
	solver, starts := ode.NewSolver(s.system), ode.Starts(s.model, s.setting)
	for i, start := range starts {
		sunk, curve := -1, new(figure.Run)
		if s.plot != "" {
			solver.Outline = curve.Add
		}
		stats, err := solver.Solve(s.cmd.Context(), start, s.options, func(t float64, state []float64) error {
			if t == s.options.End {
				sunk = ode.Sunk(s.system, start, t, state)
			}
			if s.plot != "" && (t == 0 || s.options.Method == ode.RK4) {
				curve.Add(t, state)
			}
			table.Numbers(float64(i+1), t)
			table.Numbers(columns.At(t, state)...)
			return table.EndRow()
		})
		if err := table.Flush(); err != nil {
			return err
		}
		label := ""
		if len(starts) > 1 {
			label = fmt.Sprintf("run %d: ", i+1)
		}
		if stats.WentNegative {
			notef(s.cmd, "%srk4 took a population below 0; try a shorter --step, or the default method", label)
		}
		if sunk >= 0 {
			notef(s.cmd, "%s%s fell too low for floating point and stays 0, but would grow again; write the equation of its logarithm",
				label, s.model.States[sunk].Name)
		}
		if stats.SlidingSteps > 0 {
			notef(s.cmd, "%sthe solution slides along a jump of its equations, and has fewer correct digits", label)
		}
		if end, ok := errors.AsType[*ode.Error](err); ok {
			printError(s.cmd.ErrOrStderr(), errors.New(label+s.explain(end)))
			failure = statusFailed
		} else if err != nil {
			return err
		}
		if err != nil && s.plot != "" && s.options.Method != ode.RK4 {
			// The last steps before a blow-up would dwarf the rest, so such a run is drawn anew.
			curve, _ = gallery.Curve(s.cmd.Context(), s.system, start, s.options)
		}
		s.curves = append(s.curves, curve)
	}
	return failure
}

// explain words the early end of a run, with a hint where there is a remedy.
func (s *simulation) explain(end *ode.Error) string {
	if end.Cause == ode.TooLong {
		return end.Error() + "\n  hint: shorten --time, loosen --rtol or --atol, or raise --max-steps"
	}
	name := s.model.States[end.State].Name
	if end.Cause == ode.Negative {
		return fmt.Sprintf("%s\n  hint: if %s may be negative, declare it: state %[2]s real", end.Describe(name), name)
	}
	return end.Describe(name)
}

// checkPlot refuses a figure that cannot be made, and returns the states of --phase.
func (s *simulation) checkPlot() (phase []int, err error) {
	switch {
	case s.plot == "" && s.phase != "":
		return nil, badInputf("--phase needs a file to draw in, such as --plot phase.svg")
	case s.plot == "":
		return nil, nil
	case s.phase == "":
		return nil, badInput(figure.CheckPath(s.plot))
	}
	if phase, err = statesNamed(s.model, "--phase", strings.Split(s.phase, ",")); err != nil {
		return nil, err
	}
	if len(phase) < min(2, len(s.model.States)) {
		return nil, badInputf("--phase needs at least two states, as in --phase %s,%s", s.model.States[0].Name, s.model.States[1].Name)
	}
	return phase, badInput(figure.CheckPath(s.plot))
}

func (s *simulation) draw(phase []int) error {
	if err := s.cmd.Context().Err(); err != nil {
		return err
	}
	if phase == nil {
		return figure.TimeSeries(s.model, s.curves).Save(s.plot)
	}
	portrait := figure.Portrait{Runs: s.curves}
	if s.model.Time == nil { // a forced model has neither equilibria nor one field
		progress, finish := stagedProgress(s.cmd)
		result, err := equilibria.Analyze(s.cmd.Context(), s.model, s.setting, equilibria.Options{Progress: progress})
		finish()
		switch {
		case errors.Is(err, equilibria.ErrUnsuitable):
			notef(s.cmd, "the figure shows no equilibria: %v", err)
		case err != nil:
			return err
		default:
			portrait.Equilibria = result.Equilibria
		}
		portrait.System = s.system
	}
	return figure.Phase(s.model, portrait, phase...).Save(s.plot)
}
