package main

import (
	"slices"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/claims/audit"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/render/report"
	"example.com/ecogen/internal/render/wording"
)

func newAuditCommand() *cobra.Command {
	var asJSON, strict, all bool
	var html string
	cmd := &cobra.Command{
		Use:   "audit [MODEL...]",
		Short: "Prove or refute the claims of models",
		Long: `Audit judges each claim of each model. With no model it judges the four bundled papers. A folder
stands for its .eco files. The verdicts are:

  proved      exact algebra or rigorous intervals show it for its whole context
  refuted     it fails at a confirmed witness; the report shows where, and what is right instead
  supported   there is no proof, but a search found no counterexample
  undecided   it could not be tested; the report says why

A finding is a success: the exit status is 0 unless --strict is given.`,
		Example: `  ecogen audit
  ecogen audit harvest --all
  ecogen audit mine.eco --strict
  ecogen audit mine.eco --html report.html
  ecogen audit models/ --json`,
		ValidArgsFunction: completeModels,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("html") {
				if err := checkPagePath(cmd, html, args); err != nil {
					return err
				}
			}
			audited, err := auditModels(cmd, args)
			if err != nil {
				return err
			}
			if !asJSON {
				terminal(cmd).Document(wording.Listing(audited, all))
			} else if err := printJSON(cmd, report.AuditJSON(audited)); err != nil {
				return err
			}
			if html != "" {
				if err := writePage(cmd, html, audited); err != nil {
					return err
				}
			}
			fails := func(m wording.Audited) bool { return m.Count(decide.Refuted)+m.Count(decide.Undecided) > 0 }
			if strict && slices.ContainsFunc(audited, fails) {
				return statusFailed
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the findings as JSON")
	cmd.Flags().BoolVar(&strict, "strict", false, "exit with 1 if a claim is refuted or undecided")
	cmd.Flags().BoolVar(&all, "all", false, "list the proved claims too, with their methods")
	cmd.Flags().StringVar(&html, "html", "", "also write the report to `FILE`, as one page for a browser")
	return cmd
}

func auditModels(cmd *cobra.Command, args []string) ([]wording.Audited, error) {
	args, err := expandFolders(args)
	if err != nil {
		return nil, err
	}
	var models []*model.Model
	papers := len(args) == 0
	if papers {
		args = load.PaperModels()
		models, err = bundledModels(args)
	} else {
		models, err = loadModels(cmd, args)
	}
	if err != nil {
		return nil, err
	}

	claims := 0
	for _, m := range models {
		claims += len(m.Claims)
	}
	advance, finish := startProgress(cmd, "judging claims", claims)
	reports, err := audit.Run(cmd.Context(), models, func() { advance(1) })
	finish()

	audited := make([]wording.Audited, len(reports))
	for i, r := range reports {
		scanned := papers || load.Has(args[i]) && slices.Contains(load.PaperModels(), args[i])
		audited[i] = wording.Audited{Report: r, Argument: args[i], Scanned: scanned}
	}
	return audited, err
}

// bundledModels returns bundled models, whatever files the current folder holds.
func bundledModels(names []string) ([]*model.Model, error) {
	models := make([]*model.Model, len(names))
	for i, name := range names {
		var err error
		if models[i], err = load.Model(name); err != nil {
			return nil, err
		}
	}
	return models, nil
}
