package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"example.com/ecogen/internal/render/report"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ecogen": main}) }

// TestScript runs testdata/script/*.txtar. Besides testscript's own commands,
// a script may use
//
//	status N ecogen ARGS...   run the command and expect the exit status N
//	fits FILE                 expect no line of FILE (or stdout) to pass 100 columns
//
// and $REPO, the root of the repository.
func TestScript(t *testing.T) {
	repo, err := filepath.Abs(filepath.Join("..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join(repo, "testdata", "script"),
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus, "fits": expectFit},
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPO", repo)
			// Scripts that run the go command share the user's build cache.
			if cache, err := os.UserCacheDir(); err == nil {
				env.Setenv("GOCACHE", cmp.Or(os.Getenv("GOCACHE"), filepath.Join(cache, "go-build")))
			}
			return nil
		},
	})
}

func expectStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N COMMAND ARGS...")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func expectFit(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: fits FILE")
	}
	for line := range strings.Lines(ts.ReadFile(args[0])) {
		if n := report.Columns(line); n > report.Width {
			ts.Fatalf("a line has %d columns: %s", n, line)
		}
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestLostOutput(t *testing.T) {
	for _, c := range []struct {
		err    error
		want   status
		stderr string
	}{
		{syscall.EPIPE, statusOK, ""},
		{errors.New("disk full"), statusFailed, "ecogen: disk full\n"},
	} {
		for _, args := range [][]string{{"models"}, {"models", "fear"}, {"--version"}} {
			var stderr bytes.Buffer
			got := run(t.Context(), args, nil, failingWriter{c.err}, &stderr)
			if got != c.want || stderr.String() != c.stderr {
				t.Errorf("%v with %v: got %d and %q, want %d and %q", args, c.err, got, &stderr, c.want, c.stderr)
			}
		}
	}
}

func TestInterruptEndsAWaitForInput(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	stdin, keyboard := io.Pipe()
	t.Cleanup(func() { _ = keyboard.Close() })
	go func() {
		defer interrupt()
		_, _ = io.WriteString(keyboard, "x' = ") // returns once the command is reading
	}()
	var output bytes.Buffer
	if got := run(ctx, []string{"check", "-"}, stdin, &output, &output); got != statusInterrupted || output.Len() > 0 {
		t.Errorf("got %d and %q, want %d and silence", got, &output, statusInterrupted)
	}
}

func TestEveryCommandHasHelpThatFits(t *testing.T) {
	for _, cmd := range newRootCommand().Commands() {
		if cmd.Short == "" || cmd.Example == "" {
			t.Errorf("%s lacks a summary or an example", cmd.Name())
		}
		var help bytes.Buffer
		if got := run(t.Context(), []string{cmd.Name(), "--help"}, nil, &help, io.Discard); got != statusOK {
			t.Errorf("%s --help exits with %d", cmd.Name(), got)
		}
		for line := range strings.Lines(help.String()) {
			if report.Columns(line) > report.Width {
				t.Errorf("the help of %s has a long line: %s", cmd.Name(), line)
			}
		}
	}
}

func TestSettingFlags(t *testing.T) {
	t.Chdir(t.TempDir())
	text := "param r, K\nx' = r x (1 - x/K)\nscenario poor { r = 1, K = 2 }\nscenario rich extends poor { K = 8 }"
	if err := os.WriteFile("m.eco", []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ line, stdout, stderr string }{
		{"values m.eco", "[1 2]", "ecogen: using scenario poor\n"},
		{"values m.eco --scenario rich --set r=0,5", "[0.5 8]", ""},
		{"__complete values m.eco --scenario r", "rich\n:4\n", "Completion ended"},
		{"__complete values m.eco --set K", "K=\n:6\n", "Completion ended"},
	} {
		var stdout, stderr bytes.Buffer
		root, cmd := newRootCommand(), &cobra.Command{Use: "values"}
		flags := addSettingFlags(cmd)
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			m, err := loadModel(cmd, args[0])
			if err != nil {
				return err
			}
			setting, err := flags.choose(cmd, m)
			if err == nil {
				cmd.Print(setting.Floats())
			}
			return err
		}
		completeFlags(cmd)
		root.AddCommand(cmd)
		root.SetArgs(strings.Fields(c.line))
		root.SetOut(&stdout)
		root.SetErr(&stderr)
		err := root.ExecuteContext(t.Context())
		if err != nil || stdout.String() != c.stdout || !strings.HasPrefix(stderr.String(), c.stderr) {
			t.Errorf("%s: got %q, %q and %v", c.line, &stdout, &stderr, err)
		}
	}
}
