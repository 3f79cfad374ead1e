package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/render/figure"
	"example.com/ecogen/internal/render/report"
)

func newBifurcateCommand() *cobra.Command {
	var asJSON, negative, quick bool
	var start, plot string
	var vary, drawn []string
	cmd := &cobra.Command{
		Use:   "bifurcate MODEL --vary p=A:B",
		Short: "Follow every equilibrium over a range of one parameter",
		Long: `Bifurcate follows every admissible equilibrium as one parameter varies, locates the folds, branch
points and Hopf points, and says which equilibrium is stable on which interval. It needs no starting
guess and no step size.

If a sum of states is conserved, it works on the level set of the start.`,
		Example: `  ecogen bifurcate rosenzweig_macarthur --vary K=0:6
  ecogen bifurcate competition --vary vartheta=0:15 --plot diagram.svg --states p,q
  ecogen bifurcate mine.eco --vary beta=1e-10:1e-6 --json`,
		Args:              oneModel,
		ValidArgsFunction: completeModel,
	}
	flags := addSettingFlags(cmd)
	cmd.Flags().StringArrayVar(&vary, "vary", nil, "the parameter and its range, as `p=A:B`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON, with the samples of every branch")
	cmd.Flags().StringVar(&plot, "plot", "", "also draw the diagram in `FILE`, which ends in .svg, .png or .pdf")
	cmd.Flags().StringSliceVar(&drawn, "states", nil, "draw only the states `x,y`")
	cmd.Flags().StringVar(&start, "start", "", "fix the conserved sums by the state `x=1,y=2`")
	cmd.Flags().BoolVar(&negative, "negative", false, "follow equilibria with negative states too")
	cmd.Flags().BoolVar(&quick, "quick", false, "search less for branches that meet no other")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(vary) != 1 {
			return usageError(cmd, errors.New("bifurcate needs exactly one --vary, such as --vary K=0:5"))
		}
		if plot == "" && drawn != nil {
			return badInputf("--states chooses what --plot draws; add --plot FILE")
		}
		if plot != "" {
			if err := figure.CheckPath(plot); err != nil {
				return badInput(err)
			}
		}
		m, err := loadModel(cmd, args[0])
		if err != nil {
			return err
		}
		varied, _, err := parseVary(m, vary[0], "p=A:B")
		if err != nil {
			return err
		}
		states, err := statesNamed(m, "--states", drawn)
		if err != nil {
			return err
		}
		setting, err := m.ChooseVarying(flags.scenario, flags.sets, varied)
		if err != nil {
			return badInput(err)
		}
		if err := overrideStart(m, setting, start); err != nil {
			return err
		}
		progress, finish := stagedProgress(cmd)
		options := continuation.Options{
			Param: varied.Param, From: varied.From, To: varied.To,
			Negative: negative, Quick: quick, Progress: progress,
		}
		diagram, err := continuation.Trace(cmd.Context(), m, setting, options)
		finish()
		if errors.Is(err, continuation.ErrUnsuitable) {
			return badInput(err)
		} else if err != nil {
			return err
		}
		if plot != "" {
			if err := figure.Bifurcation(diagram, states...).Save(plot); err != nil {
				return err
			}
		}
		if asJSON {
			return printJSON(cmd, report.BifurcationsJSON(diagram))
		}
		t := terminal(cmd)
		report.Bifurcations(t, diagram)
		return t.Err()
	}
	return cmd
}

// statesNamed returns the indices of the states that a flag lists.
func statesNamed(m *model.Model, flag string, names []string) ([]int, error) {
	var indices []int
	for _, name := range names {
		i, err := stateNamed(m, flag, name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(indices, i) {
			return nil, badInputf("%s names %s twice", flag, strings.TrimSpace(name))
		}
		indices = append(indices, i)
	}
	return indices, nil
}

func stateNamed(m *model.Model, flag, name string) (int, error) {
	symbol, _ := m.Term(name) // a name that cannot be read is no state either
	i := slices.Index(m.StateSymbols(), symbol)
	if i < 0 {
		return 0, badInputf("%s: %s has no state %q; it has %.200s", flag, m.Name, strings.TrimSpace(name), strings.Join(stateNames(m), ", "))
	}
	return i, nil
}
