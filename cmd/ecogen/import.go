package main

import (
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/importer"
	"example.com/ecogen/internal/lang/load"
)

func init() { register(newImportCommand) }

func newImportCommand() *cobra.Command {
	var options importer.Options
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Translate LaTeX, XPPAUT or SBML into a model file",
		Long: `Import prints a .eco file with the model of a LaTeX or Markdown manuscript, an XPPAUT .ode file or
an SBML file, in the author's own names. Formulas that a manuscript prints about its model become
claims. Whatever is left out or doubtful is named, with its place. FILE may be - for standard input.`,
		Example: `  ecogen import paper.tex | ecogen audit -
  ecogen import paper.tex --system 2 > scaled.eco
  ecogen import lecar.ode > lecar.eco`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("import takes one file, or - for standard input")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("system") && options.System < 1 {
				return badInputf("--system: systems are numbered from 1")
			}
			result, err := interruptibly(cmd, func() (*importer.Result, error) { return importFile(cmd, args[0], options) })
			if err != nil {
				return badInput(err)
			}
			for _, warning := range result.Warnings {
				terminalOn(cmd.ErrOrStderr()).Line(warning)
			}
			_, err = io.WriteString(cmd.OutOrStdout(), result.Text)
			return err
		},
	}
	cmd.Flags().StringVar((*string)(&options.Format), "from", "", "read the file as `FORMAT`: latex, xpp or sbml")
	cmd.Flags().IntVar(&options.System, "system", 0, "take a manuscript's `N`-th system of equations, not its first")
	return cmd
}

func importFile(cmd *cobra.Command, path string, options importer.Options) (*importer.Result, error) {
	name, input := stdinName, cmd.InOrStdin()
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return nil, load.ReadError(path, err)
		}
		defer func() { _ = f.Close() }() // nothing was written
		name, input = path, f
	}
	data, err := io.ReadAll(io.LimitReader(input, importer.MaxBytes+1))
	if err != nil {
		return nil, load.ReadError(name, err)
	}
	return importer.Import(name, data, options)
}
