package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/importer"
	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/load"
)

func newImportCommand() *cobra.Command {
	var from string
	var system int
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Translate " + importer.Choices(formatTitle) + " into a model file",
		Long: paragraph("Import prints a .eco file with the model of " + importer.Choices(formatPhrase) +
			", in the author's own names. Formulas that a manuscript prints about its model become claims. " +
			"Whatever is left out or doubtful is named, with its place. FILE may be - for standard input."),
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
			if cmd.Flags().Changed("system") && system < 1 {
				return badInputf("--system: systems are numbered from 1")
			}
			result, err := interruptibly(cmd, func() (*importer.Result, error) { return importFile(cmd, args[0], from, system) })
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
	cmd.Flags().StringVar(&from, "from", "", "read the file as `FORMAT`: "+importer.Choices(formatName))
	cmd.Flags().IntVar(&system, "system", 0, "take a manuscript's `N`-th system of equations, not its first")
	return cmd
}

func formatName(f importer.Format) string   { return f.Name }
func formatTitle(f importer.Format) string  { return f.Title }
func formatPhrase(f importer.Format) string { return f.Phrase }

// paragraph breaks a text of short words into lines.
func paragraph(text string) string {
	const width = 100
	if len(text) <= width {
		return text
	}
	end := strings.LastIndexByte(text[:width+1], ' ')
	return text[:end] + "\n" + paragraph(text[end+1:])
}

func importFile(cmd *cobra.Command, path, from string, system int) (*importer.Result, error) {
	in, reader := &draft.Input{Name: stdinName, System: system}, cmd.InOrStdin()
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return nil, load.ReadError(path, err)
		}
		defer func() { _ = f.Close() }() // nothing was written
		in.Name, reader = path, f
		// A root keeps readers inside the folder, even against symbolic links.
		if root, err := os.OpenRoot(filepath.Dir(path)); err == nil {
			defer func() { _ = root.Close() }()
			in.Folder = root.FS()
		}
	}
	var err error
	in.Data, err = io.ReadAll(io.LimitReader(reader, importer.MaxBytes+1))
	if err != nil {
		return nil, load.ReadError(in.Name, err)
	}
	return importer.Import(in, from)
}
