package main

import (
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "ecogen",
		Short: "Analyse ODE models and check what papers print about them",
		Long: `Ecogen reads an ODE model from a text file. It derives the model's formulas, finds its equilibria
and their stability, simulates it, generates Go code for it, and proves or refutes what a paper
claims about it.

MODEL is the path of a .eco file, - for standard input, or the name of a bundled model.

The exit status is 0 on success, 1 if a check or a computation fails, and 2 for bad input.`,
		Example: `  ecogen audit                       judge the claims of the four bundled papers
  ecogen models harvest > mine.eco   start a model of your own from a bundled one
  ecogen check mine.eco              look for mistakes in it
  ecogen analyze mine.eco            list its equilibria and their stability`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		Args:          unknownCommand,
		RunE:          func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.SetVersionTemplate("ecogen {{.Version}}\n")
	root.AddCommand(
		newAnalyzeCommand(), newAuditCommand(), newBifurcateCommand(), newCheckCommand(),
		newDeriveCommand(), newFiguresCommand(), newGenCommand(), newImportCommand(),
		newModelsCommand(), newSimulateCommand(), newSweepCommand(),
	)
	for _, cmd := range root.Commands() {
		completeFlags(cmd)
	}
	return root
}

// addBuiltinCommands adds cobra's help and completion, once the output is set.
// Left alone, they would report success for a command or a shell that does not exist.
func addBuiltinCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				if found, _, _ := root.Find(args); found != root {
					return nil
				}
				return unknownCommand(root, args)
			}
		case "completion":
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
}

// version returns the module version that the go command stamped on the binary.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v0.0.0-devel"
}
