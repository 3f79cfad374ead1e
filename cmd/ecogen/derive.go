package main

import (
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/claims/derive"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/render/report"
	"example.com/ecogen/internal/render/wording"
)

var deriveFormats = []string{"text", "latex", "eco"}

func newDeriveCommand() *cobra.Command {
	var at, format string
	cmd := &cobra.Command{
		Use:   "derive MODEL",
		Short: "Write out the equilibria and their stability for symbolic parameters",
		Long: `Derive prints what the analysis section of a paper holds: the Jacobian, each kind of equilibrium
with the conditions for it to exist, the characteristic polynomial there, the Routh-Hurwitz
conditions and, if the model names infected compartments, the basic reproduction number.

The format latex is a whole document. The format eco is claims that can be appended to the model's
file, for audit to judge.`,
		Example: `  ecogen derive rosenzweig_macarthur
  ecogen derive fear --at E3
  ecogen derive mine.eco --format latex > analysis.tex
  ecogen derive mine.eco --format eco >> mine.eco`,
		Args:              oneModel,
		ValidArgsFunction: completeModel,
		RunE:              func(cmd *cobra.Command, args []string) error { return runDerive(cmd, args[0], at, format) },
	}
	cmd.Flags().StringVar(&at, "at", "", "derive only the equilibrium `NAME`")
	cmd.Flags().StringVar(&format, "format", "text", "print `text`, latex or eco")
	completeFlag(cmd, "format", oneOf(deriveFormats))
	return cmd
}

func runDerive(cmd *cobra.Command, arg, at, format string) error {
	if !slices.Contains(deriveFormats, format) {
		return badInputf("--format must be text, latex or eco, not %q", format)
	}
	m, err := loadModel(cmd, arg)
	if err != nil {
		return err
	}
	const steps = 100
	advance, finish := startProgress(cmd, "deriving", steps)
	shown := 0
	d, err := derive.Derive(cmd.Context(), m, derive.Options{At: syntax.Spell(at), Progress: func(done, total int) {
		if reached := steps * done / total; reached > shown {
			advance(reached - shown)
			shown = reached
		}
	}})
	finish()
	switch {
	case errors.Is(err, derive.ErrTimeDependent) || errors.Is(err, derive.ErrNoEquilibrium):
		return badInput(err)
	case err != nil:
		return err
	case format == "latex":
		_, err = io.WriteString(cmd.OutOrStdout(), report.LaTeX(wording.Derivation(d)))
		return err
	}
	t := terminal(cmd)
	if format == "eco" {
		report.DerivationClaims(t, d)
	} else {
		report.Derivation(t, d)
	}
	return t.Err()
}
