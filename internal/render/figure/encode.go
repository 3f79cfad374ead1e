package figure

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg/vgimg"

	"example.com/ecogen/internal/atomicfile"
)

// Formats lists the file endings that Save knows.
var Formats = []string{"svg", "png", "pdf"}

// dotsPerInch is the resolution of a PNG, as journals ask for it.
const dotsPerInch = 300

func formatOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// CheckPath says why Save would refuse path. Call it before the work that a
// figure is to show.
func CheckPath(path string) error {
	if !slices.Contains(Formats, formatOf(path)) {
		return fmt.Errorf("cannot tell the format of the plot %q: end its name with .svg, .png or .pdf", path)
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write the plot %q: there is no folder %q", path, filepath.Dir(path))
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write the plot %q: it is a folder", path)
	}
	return nil
}

// Save writes f atomically, in the format that the ending of path names.
// Equal figures give equal bytes.
func (f *Figure) Save(path string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	var out bytes.Buffer
	var err error
	switch formatOf(path) {
	case "svg":
		_, err = out.Write(f.SVG())
	case "png":
		err = f.writePNG(&out)
	case "pdf":
		err = f.writePDF(&out)
	}
	if err != nil {
		return fmt.Errorf("cannot draw %s: %w", path, err)
	}
	return atomicfile.Write(path, out.Bytes())
}

func (f *Figure) writePNG(w io.Writer) error {
	l := f.layout()
	c := vgimg.NewWith(vgimg.UseWH(l.size.X, l.size.Y), vgimg.UseDPI(dotsPerInch))
	l.draw(c)
	_, err := vgimg.PngCanvas{Canvas: c}.WriteTo(w)
	return err
}
