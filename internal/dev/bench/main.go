// Command bench times ecogen beside C, Boost.odeint, SciPy, numba and govaluate,
// checks that their answers agree, and prints the results as Markdown.
//
//	go run ./internal/dev/bench
//	go run ./internal/dev/bench -quick -models fear,my.eco -tasks rk4 -only blocks,c-vector
//
// Contenders that are not installed are skipped. docs/performance.md gives the method.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/load"
)

func main() {
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// A bench is one run of the command.
type bench struct {
	only   []string // the contenders to time; nil for all
	quick  bool
	python string
	dir    string // for sources and programs
	log    io.Writer

	workers map[string]*worker // by source file
	ecogen  string             // the command, once it is built
	skipped []string
}

func run(args []string, stdout, stderr io.Writer) error {
	b := &bench{log: stderr, workers: map[string]*worker{}}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	models := flags.String("models", strings.Join(load.Papers(), ","), "bundled models or .eco files")
	taskList := flags.String("tasks", strings.Join(taskNames(), ","), "what to time")
	only := flags.String("only", "", "time only these of "+strings.Join(contenderNames(), ","))
	flags.BoolVar(&b.quick, "quick", false, "take fewer repetitions, and smaller sweeps")
	flags.StringVar(&b.python, "python", "", "the interpreter that has SciPy and numba (default: python3, then /usr/bin/python3)")
	flags.StringVar(&b.dir, "work", "", "keep the sources and programs in this `folder`, and reuse those that are current")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q; name models with -models", flags.Arg(0))
	}
	chosen, err := choose("task", *taskList, taskNames())
	if err != nil {
		return err
	}
	if *only != "" {
		if b.only, err = choose("contender", *only, contenderNames()); err != nil {
			return err
		}
	}
	var problems []*problem
	for name := range strings.SplitSeq(*models, ",") {
		p, err := newProblem(name)
		if err != nil {
			return err
		}
		problems = append(problems, p)
	}

	if b.dir == "" {
		if b.dir, err = os.MkdirTemp("", "ecogen-bench"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(b.dir) }()
	}
	defer b.stopWorkers()
	var report strings.Builder
	err = b.contests(&report, chosen, problems)
	_, writeErr := io.WriteString(stdout, report.String())
	return errors.Join(err, writeErr)
}

// contests holds each of the chosen tasks on the problems.
func (b *bench) contests(report *strings.Builder, chosen []string, problems []*problem) error {
	describeMachine(report)
	for _, t := range tasks {
		if !slices.Contains(chosen, t.name) {
			continue
		}
		subjects := problems
		if t.subjects != nil {
			var err error
			if subjects, err = t.subjects(); err != nil {
				return err
			}
		}
		entries, err := b.enter(t, subjects)
		if err != nil {
			return err
		}
		if err := b.race(entries); err != nil {
			return err
		}
		writeResults(report, t, subjects, entries)
	}
	for _, reason := range b.skipped {
		fmt.Fprintf(report, "\nSkipped %s.\n", reason)
	}
	return nil
}

// choose splits a list, whose members must be among the known names.
func choose(kind, list string, known []string) ([]string, error) {
	names := strings.Split(list, ",")
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("there is no %s %q; choose from %s", kind, name, strings.Join(known, ", "))
		}
	}
	return names, nil
}

func (b *bench) progress(format string, args ...any) { _, _ = fmt.Fprintf(b.log, format+"\n", args...) }
