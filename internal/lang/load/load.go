package load

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/source"
)

// Load returns the model in the file at a path, or else the bundled model of
// that name. A folder, such as a generated package, does not hide a bundled model.
func Load(nameOrPath string) (*model.Model, error) {
	if Has(nameOrPath) {
		return Model(nameOrPath)
	}
	data, err := ReadFile(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("no file or bundled model is named %q; %s", nameOrPath,
			hintAmong(nameOrPath, append(neighbours(nameOrPath), Names()...)))
	}
	if err != nil {
		return nil, err
	}
	return Parse(nameOrPath, data)
}

// Has reports whether Load takes the argument for a bundled model.
func Has(nameOrPath string) bool {
	return slices.Contains(Names(), nameOrPath) && !isFile(nameOrPath)
}

// Parse is model.Parse for the text of a user's file at path. The target of a
// "becomes" claim is sought beside that file, then among the bundled models.
func Parse(path string, data []byte) (*model.Model, error) {
	return model.Parse(path, data, openBeside)
}

func openBeside(from, name string) (path string, data []byte, err error) {
	if path = filepath.FromSlash(name); !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(from), path)
	}
	// Only a regular file will do: a model must not make us wait on a pipe.
	if isFile(path) {
		data, err = ReadFile(path)
		return path, data, err
	}
	if bundledPath, data, err := openBundled(from, name); err == nil {
		return bundledPath, data, nil
	}
	return "", nil, fmt.Errorf("there is no file %s and no such bundled model", path)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// ReadFile is [Read] for the file at path.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, ReadError(path, err)
	}
	defer func() { _ = f.Close() }() // nothing was written
	return Read(path, f)
}

// Read returns all of r, but refuses input past the limit on a model's size
// without reading the rest. The name is for errors.
func Read(name string, r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, source.MaxBytes+1))
	if err != nil {
		return nil, ReadError(name, err)
	}
	if len(data) > source.MaxBytes {
		return nil, fmt.Errorf("%s is too large: the limit for a model is %d MiB", name, source.MaxBytes>>20)
	}
	return data, nil
}

// ReadError says that the file of that name cannot be read, and why.
func ReadError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &fs.PathError{Op: "cannot read", Path: name, Err: err}
}

// neighbours lists the models' files in the folder of path, spelled like path.
func neighbours(path string) []string {
	dir, _ := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Dir(path)) // no folder, no suggestions
	var paths []string
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), Extension) {
			paths = append(paths, dir+entry.Name())
		}
	}
	return paths
}

// hintAmong suggests the candidate that name most resembles, extensions aside.
func hintAmong(name string, candidates []string) string {
	stems := make([]string, len(candidates))
	for i, c := range candidates {
		stems[i] = strings.TrimSuffix(c, Extension)
	}
	stem := strings.TrimSuffix(name, Extension)
	if !slices.Contains(stems, stem) {
		stem = source.Nearest(stem, stems)
	}
	if i := slices.Index(stems, stem); i >= 0 {
		return fmt.Sprintf("did you mean %q?", candidates[i])
	}
	return `"ecogen models" lists the bundled ones`
}
