package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.com/ecogen/internal/render/report"
)

// A checkedWriter remembers the first failed write, so that output lost to a
// full disk never passes for success.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(p []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.w.Write(p)
	}
	return n, c.err
}

// isTerminal reports whether w is a terminal that understands escape sequences.
func isTerminal(w io.Writer) bool {
	if c, ok := w.(*checkedWriter); ok {
		w = c.w
	}
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

func terminalOn(w io.Writer) *report.Terminal {
	return report.NewTerminal(w, isTerminal(w) && os.Getenv("NO_COLOR") == "")
}

// terminal returns standard output for a text report.
func terminal(cmd *cobra.Command) *report.Terminal { return terminalOn(cmd.OutOrStdout()) }

// notef prints a remark or a warning on standard error.
func notef(cmd *cobra.Command, format string, args ...any) {
	terminalOn(cmd.ErrOrStderr()).Linef("ecogen: "+format, args...)
}

// printJSON prints v on standard output as indented JSON.
func printJSON(cmd *cobra.Command, v any) error {
	return report.WriteJSON(cmd.OutOrStdout(), v)
}

// startProgress shows a bar of total steps on standard error, if that is a
// terminal. Any goroutine may call advance. Call finish, which erases the bar,
// before printing anything else.
func startProgress(cmd *cobra.Command, label string, total int) (advance func(steps int), finish func()) {
	w := cmd.ErrOrStderr()
	if !isTerminal(w) || total <= 0 {
		return func(int) {}, func() {}
	}
	bar := progressbar.NewOptions(total,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetDescription(report.Safe(label)),
		progressbar.OptionSetWidth(30),
		progressbar.OptionShowCount(),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish())
	// A bar that cannot be drawn is no reason to stop the work.
	return func(steps int) { _ = bar.Add(steps) }, func() { _ = bar.Finish() }
}
