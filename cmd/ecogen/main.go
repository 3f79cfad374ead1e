// Ecogen analyses ODE models of ecology and epidemiology, generates Go code for
// them, and judges the formulas that papers print about them.
//
// Run "ecogen help" for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	// Exact arithmetic makes much garbage beside little live data, so collect half as often.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second interrupt ends the process at once
	os.Exit(int(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)))
}

// run carries out one command line.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) (code status) {
	defer func() {
		// Go would exit with 2, which blames the input.
		if r := recover(); r != nil {
			printError(stderr, fmt.Errorf("internal error, please report it: %v\n%s", r, debug.Stack()))
			code = statusFailed
		}
	}()

	root, out := newRootCommand(), &checkedWriter{w: stdout}
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(out)
	root.SetErr(stderr)
	addBuiltinCommands(root)
	// Any error before a command's own code starts is cobra's, about the command line.
	started := false
	root.PersistentPreRun = func(cmd *cobra.Command, _ []string) {
		started = cmd.ValidateFlagGroups() == nil // cobra checks these only after this hook
	}

	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case ctx.Err() != nil:
		return statusInterrupted
	case errors.Is(out.err, syscall.EPIPE):
		return statusOK // the reader has all that it wants
	case out.err != nil:
		err = out.err
	case err == nil:
		return statusOK
	case !started:
		err = usageError(cmd, err)
	}
	printError(stderr, err)
	return statusOf(err)
}
