package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Check says why Write would fail, as far as that can be known beforehand.
// It leaves path as it is.
func Check(path string) error {
	folder := filepath.Dir(path)
	switch old, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return cannotWrite(path, err)
	case old.IsDir():
		return cannotWrite(path, errors.New("it is a folder"))
	case !old.Mode().IsRegular():
		return nil
	default:
		if target, err := filepath.EvalSymlinks(path); err == nil {
			folder = filepath.Dir(target)
		}
	}
	probe, err := os.CreateTemp(folder, ".ecogen-")
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return cannotWrite(path, errors.New("there is no folder "+folder))
	case err != nil:
		return cannotWrite(path, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}
