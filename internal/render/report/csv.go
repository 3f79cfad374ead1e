package report

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
)

// A CSV streams a table in the format of RFC 4180, with lines that end in \n.
type CSV struct {
	w    *bufio.Writer
	line []byte // with a comma after each cell
}

// NewCSV returns a table of numbers under the given header. Call Flush when it is done.
func NewCSV(w io.Writer, header ...string) *CSV {
	c := &CSV{w: bufio.NewWriterSize(w, 1<<16)}
	for _, name := range header {
		c.line = append(appendTextCell(c.line, name), ',')
	}
	_ = c.EndRow() // the writer keeps its error for the next row, or for Flush
	return c
}

// Numbers adds a cell for each value.
func (c *CSV) Numbers(values ...float64) {
	for _, x := range values {
		c.line = append(appendNumberCell(c.line, x), ',')
	}
}

// EndRow ends a row of at least one cell, and returns the first error in writing so far.
func (c *CSV) EndRow() error {
	c.line[len(c.line)-1] = '\n'
	_, err := c.w.Write(c.line)
	c.line = c.line[:0]
	return err
}

// Flush writes the rows that are still held.
func (c *CSV) Flush() error { return c.w.Flush() }

// appendTextCell quotes text where it must. If a spreadsheet would take it for a
// formula, an apostrophe goes first.
func appendTextCell(line []byte, text string) []byte {
	text = Safe(text)
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		text = "'" + text
	}
	if strings.ContainsAny(text, `",;`) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(line, text...)
}

// appendNumberCell writes x in the fewest digits that read back as it.
func appendNumberCell(line []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size == 0: // of either sign
		return append(line, '0')
	case math.IsInf(x, 1):
		return append(line, "Inf"...)
	case size >= 1e-4 && size < 1e15:
		return strconv.AppendFloat(line, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(line, x, 'e', -1, 64)
}
