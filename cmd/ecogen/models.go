package main

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/render/report"
)

func newModelsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "models [NAME]",
		Short: "List the bundled models, or print one",
		Long: `Models lists the models that ship with ecogen: transcriptions of papers, then examples.
With a name, it prints that model's file. Every command takes these names in place of a path.`,
		Example: `  ecogen models
  ecogen models harvest > mine.eco`,
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return startingWith(typed, load.Names()), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listModels(terminal(cmd))
			}
			text, err := load.Text(strings.TrimSuffix(args[0], load.Extension))
			if err != nil {
				return badInput(err)
			}
			_, err = cmd.OutOrStdout().Write(text)
			return err
		},
	}
}

func listModels(t *report.Terminal) error {
	papers := load.PaperModels()
	examples := slices.DeleteFunc(load.Names(), func(name string) bool { return slices.Contains(papers, name) })
	rows := [][]string{{"name", "kind", "states", "claims", "title"}}
	for i, heading := range rows[0] {
		rows[0][i] = t.Paint(report.Bold, heading)
	}
	for _, name := range slices.Concat(papers, examples) {
		m, err := load.Model(name)
		if err != nil {
			return err
		}
		kind := "example"
		if slices.Contains(papers, name) {
			kind = "paper"
		}
		rows = append(rows, []string{name, kind, strconv.Itoa(len(m.States)), strconv.Itoa(len(m.Claims)), m.Title})
	}
	t.Table("", rows, 2, 3)
	return t.Err()
}
