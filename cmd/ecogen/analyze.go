package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/render/report"
	"example.com/ecogen/internal/symbolic/equilibria"
)

func newAnalyzeCommand() *cobra.Command {
	var asJSON, all bool
	var start string
	var options equilibria.Options
	cmd := &cobra.Command{
		Use:     "analyze MODEL",
		Aliases: []string{"analyse"},
		Short:   "List every equilibrium at given parameters, with its stability",
		Long: `Analyze lists the admissible equilibria of a model, and for each its eigenvalues, its Routh-Hurwitz
conditions, and which absent population can invade. It says "complete" only if it is certain that
none is missing.

If a sum of states is conserved, it works on the level set of the start.`,
		Example: `  ecogen analyze harvest
  ecogen analyze competition --set vartheta=2 --json
  ecogen analyze sir.eco --start S=990,I=10,R=0`,
		Args:              oneModel,
		ValidArgsFunction: completeModel,
	}
	flags := addSettingFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().BoolVar(&all, "all", false, "show the details of every equilibrium, even in a long list")
	cmd.Flags().StringVar(&start, "start", "", "fix the conserved sums by the state `x=1,y=2`")
	cmd.Flags().BoolVar(&options.AllLevels, "all-levels", false, "ignore conservation laws, and list the equilibria at all levels")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		m, err := loadModel(cmd, args[0])
		if err != nil {
			return err
		}
		// Unlike other commands, this one names the scenario in its report.
		setting, err := m.Choose(flags.scenario, flags.sets)
		if err != nil {
			return badInput(err)
		}
		if err := overrideStart(m, setting, start); err != nil {
			return err
		}
		progress, finish := stagedProgress(cmd)
		options.Progress = progress
		result, err := equilibria.Analyze(cmd.Context(), m, setting, options)
		finish()
		switch {
		case errors.Is(err, equilibria.ErrUnsuitable):
			return badInput(err)
		case err != nil:
			return err
		case asJSON:
			return printJSON(cmd, report.AnalysisJSON(result))
		}
		t := terminal(cmd)
		report.Analysis(t, result, all)
		return t.Err()
	}
	return cmd
}

// stagedProgress shows one bar after another, for work that reports by stage.
func stagedProgress(cmd *cobra.Command) (progress func(stage string, done, total int), finish func()) {
	var advance func(int)
	current, erase := "", func() {}
	return func(stage string, _, total int) {
		if stage != current {
			erase()
			current = stage
			advance, erase = startProgress(cmd, stage, total)
		}
		advance(1)
	}, func() { erase() }
}

// overrideStart makes the text of a --start flag, unless it is empty, the only
// start of the setting. States that it leaves out keep those of the first start.
// A value that depends on a varied parameter is left to be checked at each point.
func overrideStart(m *model.Model, setting *model.Setting, text string, varied ...model.Range) error {
	if text == "" {
		return nil
	}
	start := make([]*expr.Expr, len(m.States))
	for i, state := range m.States {
		start[i] = state.Start
	}
	if len(setting.Starts) > 0 {
		copy(start, setting.Starts[0])
	}
	values := map[*expr.Expr]float64{}
	for i, x := range setting.Floats() {
		values[m.Params[i].Symbol] = x
	}
	for assignment := range strings.SplitSeq(text, ",") {
		name, formula, ok := strings.Cut(assignment, "=")
		if !ok {
			return badInputf("--start: %q should have the form state=value, as in --start %s=VALUE",
				assignment, strings.Join(stateNames(m), "=VALUE,"))
		}
		i, err := stateNamed(m, "--start", name)
		if err != nil {
			return err
		}
		value, err := m.Term(formula)
		if err != nil {
			return badInput(err)
		}
		if start[i] = value; followsVaried(m, value, varied) {
			continue
		}
		if x := expr.Evaluator(values)(value); x != equilibria.Finite(x) {
			return badInputf("--start: %s is not a finite number", strings.TrimSpace(formula))
		} else if x < 0 && m.States[i].Domain != model.Real {
			return badInputf("--start: %s cannot be negative unless it is declared real", m.States[i].Name)
		}
	}
	if i := slices.Index(start, nil); i >= 0 {
		return badInputf("--start: give %s a value too", m.States[i].Name)
	}
	setting.Starts = [][]*expr.Expr{start}
	return nil
}
