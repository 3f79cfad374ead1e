package main

// This file tells shells what may follow on a command line.

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/ecogen/internal/importer"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/ode"
	"example.com/ecogen/internal/render/figure"
	"example.com/ecogen/internal/seq"
)

// completeModels offers the bundled models that match. Where none does, the
// shell offers the user's .eco files.
func completeModels(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	local, _ := filepath.Glob("*" + load.Extension) // the pattern is well formed
	if len(startingWith(typed, load.Names())) > 0 {
		return startingWith(typed, append(local, load.Names()...)), cobra.ShellCompDirectiveNoFileComp
	}
	return []string{strings.TrimPrefix(load.Extension, ".")}, cobra.ShellCompDirectiveFilterFileExt
}

// completeModel is completeModels for a command that takes one model.
func completeModel(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return completeModels(cmd, args, typed)
}

// flagCompletions holds those flags that mean the same in every command.
var flagCompletions = map[string]cobra.CompletionFunc{
	"scenario": fromModel(scenarioNames),
	"at":       fromModel(equilibriumNames),
	"set":      fromModel(assignments(parameterNames)),
	"vary":     fromModel(assignments(parameterNames)),
	"start":    inList(fromModel(assignments(stateNames))),
	"phase":    inList(fromModel(stateNames)),
	"states":   inList(fromModel(stateNames)),
	"method":   oneOf(ode.MethodNames),
	"from":     oneOf(seq.Map(importer.Formats, formatName)),
	"plot":     cobra.FixedCompletions(figure.Formats, cobra.ShellCompDirectiveFilterFileExt),
	"html":     cobra.FixedCompletions([]string{"html"}, cobra.ShellCompDirectiveFilterFileExt),
	"output":   cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
}

// completeFlags gives a completion to each flag of cmd that has none of its
// own. For a number that is nothing, where a shell would list files.
func completeFlags(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if complete := flagCompletions[f.Name]; complete != nil {
			completeFlag(cmd, f.Name, complete)
		} else {
			completeFlag(cmd, f.Name, cobra.NoFileCompletions)
		}
	})
}

func completeFlag(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(flag, complete) // it fails if the flag has one, which then stays
}

func oneOf(words []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return startingWith(typed, words), cobra.ShellCompDirectiveNoFileComp
	}
}

// fromModel completes with words drawn from the model on the command line.
func fromModel(words func(*model.Model) []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		directive := cobra.ShellCompDirectiveNoFileComp
		if len(args) == 0 {
			return nil, directive
		}
		m, err := load.Load(args[0])
		if err != nil {
			return nil, directive
		}
		matches := startingWith(typed, words(m))
		if len(matches) > 0 && strings.HasSuffix(matches[0], "=") {
			directive |= cobra.ShellCompDirectiveNoSpace
		}
		return matches, directive
	}
}

// inList completes the last item of a list with commas.
func inList(item cobra.CompletionFunc) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		last := strings.LastIndexByte(typed, ',') + 1
		matches, directive := item(cmd, args, typed[last:])
		return seq.Map(matches, func(word string) string { return typed[:last] + word }), directive | cobra.ShellCompDirectiveNoSpace
	}
}

func scenarioNames(m *model.Model) []string {
	return seq.Map(m.Scenarios, func(s *model.Scenario) string { return s.Name })
}

func equilibriumNames(m *model.Model) []string {
	return seq.Map(m.Equilibria, func(e *model.Equilibrium) string { return e.Name })
}

func parameterNames(m *model.Model) []string {
	return seq.Map(m.Params, func(p model.Param) string { return p.Name })
}

func stateNames(m *model.Model) []string {
	return seq.Map(m.States, func(s model.State) string { return s.Name })
}

func assignments(names func(*model.Model) []string) func(*model.Model) []string {
	return func(m *model.Model) []string {
		return seq.Map(names(m), func(name string) string { return name + "=" })
	}
}

func startingWith(prefix string, words []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !strings.HasPrefix(word, prefix) })
}
