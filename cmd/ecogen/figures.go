package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/render/figure"
	"example.com/ecogen/internal/render/gallery"
)

func newFiguresCommand() *cobra.Command {
	var dir, format string
	cmd := &cobra.Command{
		Use:   "figures [MODEL...] -o DIR",
		Short: "Draw every time series, phase portrait and bifurcation diagram of models",
		Long: `Figures draws the time series and the phase portrait of each scenario. It adds a bifurcation diagram
for each parameter that a branchpoint, fold, hopf or "stable for" claim varies, over a range that
covers the claims. It prints the names of the files.

With no model it redraws the figures of the four bundled papers. A folder stands for its .eco files.`,
		Example: `  ecogen figures -o figures
  ecogen figures mine.eco -o figures --format pdf`,
		ValidArgsFunction: completeModels,
	}
	cmd.Flags().StringVarP(&dir, "output", "o", "", "write the files to the folder `DIR`")
	cmd.Flags().StringVar(&format, "format", "svg", "write `svg|png|pdf`")
	completeFlag(cmd, "format", oneOf(figure.Formats))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if dir == "" {
			return usageError(cmd, errors.New("figures needs a folder to write to: -o DIR"))
		}
		if format = strings.ToLower(format); !slices.Contains(figure.Formats, format) {
			return badInputf("--format: %q is not svg, png or pdf", format)
		}
		models, err := bundledModels(load.Papers())
		if len(args) > 0 {
			models, err = loadModels(cmd, args)
		}
		if err != nil {
			return err
		}
		for i, m := range models {
			if slices.ContainsFunc(models[:i], func(other *model.Model) bool { return fileStem(other.Name) == fileStem(m.Name) }) {
				return badInputf("two models are named %s, so their figures would overwrite each other", m.Name)
			}
		}
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return badInput(err)
		}
		worst := statusOK
		for _, m := range models {
			s, err := saveFigures(cmd, m, dir, format)
			if err != nil {
				return err
			}
			worst = max(worst, s)
		}
		if worst != statusOK {
			return worst
		}
		return nil
	}
	return cmd
}

// saveFigures writes the figures of m. It reports a figure that fails, and goes
// on to the next.
func saveFigures(cmd *cobra.Command, m *model.Model, dir, format string) (status, error) {
	plates, err := gallery.Draw(cmd.Context(), m)
	if cmd.Context().Err() != nil {
		return statusInterrupted, cmd.Context().Err()
	}
	if err != nil {
		printError(cmd.ErrOrStderr(), fmt.Errorf("%s: %w", m.Name, err))
		return statusBadInput, nil
	}
	result, t := statusOK, terminal(cmd)
	for _, p := range plates {
		name := fileStem(m.Name) + "-" + p.Name
		for _, problem := range p.Problems {
			notef(cmd, "%s: %v", name, problem)
			result = statusFailed
		}
		if p.Figure != nil {
			path := filepath.Join(dir, name+"."+format)
			if err := p.Figure.Save(path); err != nil {
				return statusFailed, err
			}
			t.Line(path)
		}
	}
	return result, t.Err()
}

// fileStem makes the name of a model safe in the name of a file.
func fileStem(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, name)
}
