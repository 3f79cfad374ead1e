package main

// This file words the mistakes of a command line, and guesses what was meant.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/source"
)

// usageError is bad input on the command line, with a pointer to the help.
func usageError(cmd *cobra.Command, err error) error {
	return badInputf("%s\nRun \"%s --help\" for usage.", strings.TrimSpace(err.Error()), cmd.CommandPath())
}

func withHint(message, hint string) error {
	if hint == "" {
		return errors.New(message)
	}
	return errors.New(message + "; " + hint)
}

// synonyms are words that newcomers try, and the commands that do the job.
var synonyms = map[string]string{
	"run": "simulate", "solve": "simulate", "integrate": "simulate",
	"plot": "simulate MODEL --plot FILE", "draw": "figures",
	"equilibria": "analyze", "stability": "analyze", "jacobian": "derive",
	"bifurcation": "bifurcate", "continue": "bifurcate", "scan": "sweep",
	"generate": "gen", "prove": "audit", "verify": "audit", "validate": "check", "lint": "check",
	"list": "models", "examples": "models", "new": "models sir > mine.eco", "init": "models sir > mine.eco",
	"version": "--version",
}

// unknownCommand refuses the words that are left when none names a command.
func unknownCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	word, message := args[0], fmt.Sprintf("unknown command %.60q", args[0])
	if strings.HasSuffix(word, load.Extension) || load.Has(word) {
		return withHint(message, `a command comes first, as in "ecogen analyze `+word+`"`)
	}
	var names []string
	for _, cmd := range root.Commands() {
		if !cmd.Hidden {
			names = append(names, cmd.Name())
		}
	}
	if meant := cmp.Or(synonyms[strings.ToLower(word)], likeliest(word, names)); meant != "" {
		return withHint(message, `did you mean "ecogen `+meant+`"?`)
	}
	return withHint(message, "the commands are "+strings.Join(names, ", "))
}

// likeliest returns the name that word misspells or alone begins, or "".
func likeliest(word string, names []string) string {
	if longer := startingWith(word, names); len(longer) == 1 {
		return longer[0]
	}
	return source.Nearest(word, names)
}

// explainFlagError rewords what the parser of flags reports.
func explainFlagError(cmd *cobra.Command, err error) error {
	if words := cmd.Flags().Args(); !cmd.HasParent() && len(words) > 0 {
		return unknownCommand(cmd, words) // the flag may be right for the command that was meant
	}
	if e, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if word := e.GetSpecifiedShortnames(); word != "" {
			word, _, _ = strings.Cut(word, "=")
			return withHint("unknown flag: -"+word, flagHint(cmd, word))
		}
		return withHint(err.Error(), flagHint(cmd, e.GetSpecifiedName()))
	}
	if e, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		value, _ := pflag.UnquoteUsage(e.GetFlag())
		return fmt.Errorf("--%s needs a value: --%[1]s %s", e.GetFlag().Name, value)
	}
	if e, ok := errors.AsType[*pflag.InvalidValueError](err); ok && errors.Is(err, strconv.ErrSyntax) {
		kinds := map[string]string{"float64": "one number, such as 50 or 0.01", "int": "a whole number", "bool": "no value"}
		if kind := kinds[e.GetFlag().Value.Type()]; kind != "" {
			return fmt.Errorf("--%s takes %s, not %.60q", e.GetFlag().Name, kind, e.GetValue())
		}
	}
	return err
}

// flagHint guesses what an unknown flag was meant to be.
func flagHint(cmd *cobra.Command, name string) string {
	if cmd.Flags().Lookup(name) != nil {
		return "did you mean --" + name + "?"
	}
	var owners, names []string
	for _, other := range cmd.Root().Commands() {
		if other.Flags().Lookup(name) != nil {
			owners = append(owners, other.Name())
		}
	}
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	switch near := likeliest(name, names); {
	case len(owners) > 0 && !cmd.HasParent():
		return "flags follow the command"
	case cmd.HasParent() && strings.HasPrefix("output", name) && !slices.Contains(names, "output"):
		return "to save the output, end the command with > FILE"
	case len(owners) > 0:
		return "it belongs to " + strings.Join(owners, ", ")
	case near != "":
		return "did you mean --" + near + "?"
	case slices.Contains(names, "format"):
		return "to choose a format, use --format"
	case slices.Contains(names, "set"):
		return "if it is a parameter, write --set " + name + "=VALUE"
	}
	return ""
}

// oneModel accepts a command line with exactly one MODEL.
func oneModel(cmd *cobra.Command, args []string) error {
	if len(args) < 2 {
		return someModels(cmd, args)
	}
	hint := ""
	_, notNumber := strconv.ParseFloat(args[1], 64)
	if cmd.Flags().Lookup("set") != nil && (notNumber == nil || strings.Contains(args[1], "=")) {
		hint = "give a value as --set name=value, without spaces"
	}
	return withHint(fmt.Sprintf("%s takes one model, but %q follows %q", cmd.Name(), args[1], args[0]), hint)
}

// someModels accepts a command line with at least one MODEL.
func someModels(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s needs a model: a .eco file, - for standard input, or a name from \"ecogen models\"", cmd.Name())
	}
	return nil
}
