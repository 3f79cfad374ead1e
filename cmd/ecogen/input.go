package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
)

// stdinName stands for standard input in messages, and names a model that is
// read from there and does not name itself.
const stdinName = "stdin"

// loadModel returns the model that a MODEL argument stands for.
func loadModel(cmd *cobra.Command, arg string) (*model.Model, error) {
	if _, err := os.Stat(arg + load.Extension); err == nil && load.Has(arg) {
		notef(cmd, "using the bundled model %s, not the file %[1]s%s", arg, load.Extension)
	}
	m, err := interruptibly(cmd, func() (*model.Model, error) {
		if arg != "-" {
			return load.Load(arg)
		}
		data, err := load.Read(stdinName, cmd.InOrStdin())
		if err != nil {
			return nil, err
		}
		return load.Parse(stdinName, data)
	})
	if err != nil {
		return nil, badInput(err)
	}
	for _, warning := range m.Warnings() {
		terminalOn(cmd.ErrOrStderr()).Line(warning)
	}
	return m, nil
}

// loadModels returns the models of several arguments, where a folder stands
// for its .eco files. It reports the mistakes of all before it fails.
func loadModels(cmd *cobra.Command, args []string) ([]*model.Model, error) {
	if i := slices.Index(args, "-"); i >= 0 && slices.Contains(args[i+1:], "-") {
		return nil, badInputf("standard input can be read only once")
	}
	args, err := expandFolders(args)
	if err != nil {
		return nil, err
	}
	var models []*model.Model
	for _, arg := range args {
		m, err := loadModel(cmd, arg)
		switch {
		case cmd.Context().Err() != nil:
			return nil, cmd.Context().Err()
		case err != nil:
			printError(cmd.ErrOrStderr(), err)
		default:
			models = append(models, m)
		}
	}
	if len(models) < len(args) {
		return nil, statusBadInput
	}
	return models, nil
}

// expandFolders replaces each folder by its .eco files, hidden ones aside.
func expandFolders(args []string) ([]string, error) {
	var expanded []string
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() || arg == "-" || load.Has(arg) {
			expanded = append(expanded, arg)
			continue
		}
		entries, err := os.ReadDir(arg)
		if err != nil {
			return nil, badInput(err)
		}
		before := len(expanded)
		for _, entry := range entries {
			if name := entry.Name(); !entry.IsDir() && name[0] != '.' && strings.HasSuffix(name, load.Extension) {
				expanded = append(expanded, filepath.Join(arg, name))
			}
		}
		if len(expanded) == before {
			return nil, badInputf("the folder %s holds no %s file", arg, load.Extension)
		}
	}
	return expanded, nil
}

// interruptibly returns the result of read, which may wait for ever on a pipe
// or a keyboard, unless the command is interrupted first.
func interruptibly[T any](cmd *cobra.Command, read func() (T, error)) (T, error) {
	var result, zero T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-cmd.Context().Done():
		return zero, cmd.Context().Err()
	}
}

// settingFlags are the flags of a command that needs numbers.
type settingFlags struct {
	scenario string
	sets     []string
}

// addSettingFlags gives cmd --scenario and --set.
func addSettingFlags(cmd *cobra.Command) *settingFlags {
	f := new(settingFlags)
	cmd.Flags().StringVar(&f.scenario, "scenario", "", "take the parameters from the scenario `NAME`")
	cmd.Flags().StringArrayVar(&f.sets, "set", nil, "give a parameter a value, as `name=value`; may be repeated")
	return f
}

// choose returns the values that the flags select. If they name no scenario,
// it says on standard error what it took.
func (f *settingFlags) choose(cmd *cobra.Command, m *model.Model, varied ...model.Range) (*model.Setting, error) {
	setting, err := m.ChooseVarying(f.scenario, f.sets, varied...)
	if err != nil {
		return nil, badInput(err)
	}
	if f.scenario == "" {
		notef(cmd, "using %s", setting.Name)
	}
	return setting, nil
}
