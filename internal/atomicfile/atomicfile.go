// Package atomicfile writes files so that a reader, a failure or an interrupt
// meets either the old content or the new, never a part.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Write makes data the content of the file at path, whose folder must exist.
//
// A file that is replaced keeps its permissions, and a symbolic link keeps
// pointing at it. A pipe or a device, such as /dev/stdout, is written in place.
func Write(path string, data []byte) error {
	if err := write(path, data); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

// cannotWrite speaks of the user's file, where err may name a temporary one.
func cannotWrite(path string, err error) error {
	return &fs.PathError{Op: "cannot write", Path: path, Err: cmp.Or(errors.Unwrap(err), err)}
}

func write(path string, data []byte) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(path, data, nil)
	case err != nil:
		return err
	case !old.Mode().IsRegular():
		return os.WriteFile(path, data, 0o666)
	}
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return err
	}
	return replace(path, data, old)
}

// replace renames a finished neighbour onto path, where old is the file that
// stands there, if any.
func replace(path string, data []byte, old fs.FileInfo) error {
	// Unlike os.CreateTemp, this leaves a new file's permissions to the umask.
	temp := filepath.Join(filepath.Dir(path), ".ecogen-"+rand.Text())
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	err = cmp.Or(fill(f, data, old), f.Close())
	if err == nil {
		err = os.Rename(temp, path)
	}
	if err != nil {
		_ = os.Remove(temp) // the first error is the one to report
	}
	return err
}

func fill(f *os.File, data []byte, old fs.FileInfo) error {
	if old != nil {
		if err := f.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Sync()
}
