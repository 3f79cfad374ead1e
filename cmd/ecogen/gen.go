package main

import (
	"os"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/emit/golang"
)

func newGenCommand() *cobra.Command {
	var (
		dir                 string
		batch, check, prune bool
	)
	cmd := &cobra.Command{
		Use:   "gen MODEL... -o DIR",
		Short: "Write a Go package for each model",
		Long: `Gen writes a Go package for each model in DIR/NAME: parameters, scenarios, right-hand side,
Jacobian, characteristic coefficients, Hurwitz determinants and an RK4 step. The package imports
only the standard library. A folder stands for its .eco files.

With --batch the package also has the right-hand side, the Jacobian and RK4 over many runs at once.
They use AVX-512 or AVX2 where the processor has it, and plain Go elsewhere.

Gen never overwrites a file that it did not generate. A generated file in DIR that comes from none
of the models named is an orphan, so name them all when you use --check or --prune.`,
		Example: `  ecogen gen mine.eco -o models
  ecogen gen mine.eco -o models --batch
  ecogen gen specs/ -o models --check

  //go:generate ecogen gen mine.eco -o .`,
		Args:              someModels,
		ValidArgsFunction: completeModels,
		RunE: func(cmd *cobra.Command, args []string) error {
			if dir == "" {
				return usageError(cmd, badInputf("gen needs a folder to write in, as -o DIR"))
			}
			if info, err := os.Stat(dir); err == nil && !info.IsDir() {
				return badInputf("-o takes a folder, but %s is a file", dir)
			}
			models, err := loadModels(cmd, args)
			if err != nil {
				return err
			}
			differences, err := golang.Compare(dir, models, batch)
			if err != nil {
				return badInput(err)
			}
			if check {
				return reportDifferences(cmd, differences)
			}
			if err := golang.Update(differences); err != nil || !prune {
				return badInput(err)
			}
			return golang.Prune(differences)
		},
	}
	cmd.Flags().StringVarP(&dir, "output", "o", "", "write the packages in the folder `DIR`")
	cmd.Flags().BoolVar(&batch, "batch", false, "add vector kernels that compute many runs at once")
	cmd.Flags().BoolVar(&check, "check", false, "write nothing; list missing, stale and orphaned files and exit 1 if any")
	cmd.Flags().BoolVar(&prune, "prune", false, "delete orphaned files")
	cmd.MarkFlagsMutuallyExclusive("check", "prune")
	return cmd
}

// reportDifferences lists the files that are out of date, and fails if there are any.
func reportDifferences(cmd *cobra.Command, differences []golang.Difference) error {
	if len(differences) == 0 {
		return nil
	}
	out, remedy := terminal(cmd), "without --check"
	for _, d := range differences {
		out.Linef("%s: %s", d.Path, d.Status)
		if d.Status == golang.Orphaned {
			remedy = "with --prune in place of --check"
		}
	}
	notef(cmd, "the generated code is out of date; run gen %s", remedy)
	return statusFailed
}
