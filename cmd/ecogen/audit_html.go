package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/atomicfile"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/render/html"
	"example.com/ecogen/internal/render/wording"
)

// checkPagePath says, before the work of an audit, why its page cannot go to
// path. The models are the command's arguments.
func checkPagePath(cmd *cobra.Command, path string, models []string) error {
	switch {
	case path == "" || strings.HasPrefix(path, "-"):
		return badInputf("--html needs the name of a file to write, such as report.html")
	case strings.EqualFold(filepath.Ext(path), load.Extension):
		return badInputf("--html: %s is the name of a model; name the page first, as in --html report.html %[1]s", path)
	}
	if target, err := os.Stat(path); err == nil && target.Mode().IsRegular() {
		models, err := expandFolders(models)
		if err != nil {
			return err
		}
		for _, arg := range models {
			input, err := os.Stat(arg)
			if stdin, ok := cmd.InOrStdin().(*os.File); ok && arg == "-" {
				input, err = stdin.Stat()
			}
			if err == nil && os.SameFile(input, target) && !load.Has(arg) {
				return badInputf("--html: %s is a model of this audit, and would be overwritten", path)
			}
		}
	}
	return badInput(atomicfile.Check(path))
}

func writePage(cmd *cobra.Command, path string, audited []wording.Audited) error {
	data, err := html.Render(cmd.Context(), audited)
	if err != nil {
		return err
	}
	if err := atomicfile.Write(path, data); err != nil {
		return err
	}
	notef(cmd, "wrote %s", path)
	return nil
}
