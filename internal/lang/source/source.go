// Package source holds users' text: how it is decoded, places in it, and
// diagnostics that point at those places.
package source

import (
	"slices"
	"sync"
	"unicode/utf8"
)

// A File is decoded text: UTF-8 with "\n" line ends.
type File struct {
	Name string
	Text string

	index sync.Once
	lines []int // the offset at which each line starts
}

// A Span is the half-open range of bytes [Start, End) of a File's text.
type Span struct{ Start, End int }

// Position returns the line and column of an offset, both from 1. Columns
// count characters.
func (f *File) Position(offset int) (line, column int) {
	f.index.Do(func() {
		f.lines = []int{0}
		for i := range len(f.Text) {
			if f.Text[i] == '\n' {
				f.lines = append(f.lines, i+1)
			}
		}
	})
	offset = min(max(offset, 0), len(f.Text))
	line, _ = slices.BinarySearch(f.lines, offset+1)
	return line, 1 + utf8.RuneCountInString(f.Text[f.lines[line-1]:offset])
}
