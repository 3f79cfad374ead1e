package main

import "github.com/spf13/cobra"

func newCheckCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check MODEL...",
		Short: "Report the mistakes in model files",
		Long: `Check reads each model and reports its mistakes, with file, line and column. It prints nothing if
there are none. A folder stands for its .eco files. To judge whether claims are true, use audit.`,
		Example: `  ecogen check mine.eco
  ecogen check models/`,
		Args:              someModels,
		ValidArgsFunction: completeModels,
		RunE: func(cmd *cobra.Command, args []string) error {
			_, err := loadModels(cmd, args)
			return err
		},
	}
}
