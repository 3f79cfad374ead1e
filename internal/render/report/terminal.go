// Package report renders results for people and for programs. It computes nothing.
package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	doc "example.com/ecogen/internal/render/document"
)

// Width is the number of columns that terminal reports fit. It does not follow
// the window, so that equal input gives equal bytes.
const Width = 100

// A Terminal lays out plain text. All that it prints passes through [Safe], so
// users' text cannot move the cursor. The first failed write is kept for Err.
type Terminal struct {
	w      io.Writer
	colour bool
	err    error
}

// NewTerminal returns a Terminal that writes to w, in colour or without.
func NewTerminal(w io.Writer, colour bool) *Terminal { return &Terminal{w: w, colour: colour} }

// Err returns the first error in writing.
func (t *Terminal) Err() error { return t.err }

// A Style is a colour or a weight, numbered as in ECMA-48.
type Style rune

// The styles. None should carry a meaning that the words do not.
const (
	plainStyle Style = 0
	Bold       Style = 1
	Faint      Style = 2
	Red        Style = 31
	Green      Style = 32
	Yellow     Style = 33
	Cyan       Style = 36
)

// Until a line is printed, a change of style travels in it as one private-use
// character, which wrapping need not parse and Safe lets through.
const firstStyleMark, lastStyleMark = 0x10FF00, 0x10FF00 + rune(Cyan)

func isStyleMark(r rune) bool { return firstStyleMark <= r && r <= lastStyleMark }

// Paint returns text in a style, for printing on t alone. Styles do not nest.
func (t *Terminal) Paint(s Style, text string) string {
	if !t.colour || text == "" {
		return text
	}
	return string(firstStyleMark+rune(s)) + text + string(firstStyleMark+rune(plainStyle))
}

// Line prints one line as it is, however long.
func (t *Terminal) Line(text string) {
	if t.err != nil {
		return
	}
	var line strings.Builder
	for _, r := range strings.TrimRight(Safe(text), " ") {
		if !isStyleMark(r) {
			line.WriteRune(r)
		} else if t.colour {
			line.WriteString("\x1b[" + strconv.Itoa(int(r-firstStyleMark)) + "m")
		}
	}
	_, t.err = fmt.Fprintln(t.w, line.String())
}

// Linef is Line with a format.
func (t *Terminal) Linef(format string, args ...any) { t.Line(fmt.Sprintf(format, args...)) }

// Blank prints an empty line.
func (t *Terminal) Blank() { t.Line("") }

// Wrap prints text after a prefix, which may be an indent or a label, and
// continues it within Width on lines that are indented as far.
func (t *Terminal) Wrap(prefix, text string) {
	indent := Columns(Safe(prefix))
	for _, line := range foldText(Safe(text), max(Width-indent, Width/4)) {
		t.Line(prefix + line)
		prefix = strings.Repeat(" ", indent)
	}
}

// list prints items with commas after a prefix, and breaks lines between them if it can.
func (t *Terminal) list(prefix string, items []string) { pack(prefix, items, ", ", ",", t.Wrap) }

// pack joins items by a separator into lines that fit Width after a prefix, or
// after an indent as wide. It breaks only between items, and puts the mark there.
func pack(prefix string, items []string, separator, mark string, emit func(prefix, line string)) {
	var line string
	for i, item := range items {
		switch {
		case i == 0:
			line = item
		case Columns(Safe(prefix+line+separator+item+mark)) > Width:
			emit(prefix, line+mark)
			prefix, line = strings.Repeat(" ", Columns(prefix)), item
		default:
			line += separator + item
		}
	}
	emit(prefix, line)
}

// Table prints rows in aligned columns after an indent. The columns whose
// indices are listed in right are aligned to the right. If the table would
// pass Width, its widest columns are wrapped.
func (t *Terminal) Table(indent string, rows [][]string, right ...int) {
	const gap = "  "
	widths := naturalWidths(rows)
	narrowColumns(widths, Width-Columns(indent)-len(gap)*(len(widths)-1))
	for _, row := range rows {
		cells, height := make([][]string, len(row)), 1
		for j, cell := range row {
			cells[j] = foldText(Safe(cell), widths[j])
			height = max(height, len(cells[j]))
		}
		for i := range height {
			parts := make([]string, len(cells))
			for j, lines := range cells {
				if i < len(lines) {
					parts[j] = lines[i]
				}
				parts[j] = padCell(parts[j], widths[j], slices.Contains(right, j))
			}
			t.Line(indent + strings.Join(parts, gap))
		}
	}
}

func naturalWidths(rows [][]string) []int {
	var widths []int
	for _, row := range rows {
		for j, cell := range row {
			if j == len(widths) {
				widths = append(widths, 0)
			}
			widths[j] = max(widths[j], Columns(Safe(cell)))
		}
	}
	return widths
}

// narrowColumns trims the widest columns until all fit the room, or until
// they would be too narrow to read.
func narrowColumns(widths []int, room int) {
	const narrowest = 8
	for _, w := range widths {
		room -= w
	}
	for ; room < 0 && len(widths) > 0 && slices.Max(widths) > narrowest; room++ {
		widths[slices.Index(widths, slices.Max(widths))]--
	}
}

func padCell(text string, width int, right bool) string {
	padding := strings.Repeat(" ", max(width-Columns(text), 0))
	if right {
		return padding + text
	}
	return text + padding
}

// foldText breaks text into at least one line of at most the given width.
// A style that spans a break is closed before it and opened again after it.
func foldText(text string, width int) []string {
	var lines []string
	style := ""
	for {
		end := lineEnd(text, width)
		line := style + strings.TrimRight(text[:end], " ")
		for _, r := range line {
			if r == firstStyleMark+rune(plainStyle) {
				style = ""
			} else if isStyleMark(r) {
				style = string(r)
			}
		}
		if style != "" {
			line += string(firstStyleMark + rune(plainStyle))
		}
		lines = append(lines, line)
		if text = strings.TrimLeft(text[end:], " "); text == "" {
			return lines
		}
	}
}

// lineEnd returns how many bytes of text go on a line. It breaks at the last
// space that fits, failing that after an operator, and failing that anywhere.
func lineEnd(text string, width int) int {
	var at, used, space, operator int
	for rest, state := text, -1; rest != ""; {
		var letter string
		letter, rest, _, state = uniseg.FirstGraphemeClusterInString(rest, state)
		if letter == " " && at > 0 {
			space = at
		}
		if used += Columns(letter); used > width && at > 0 {
			return cmp.Or(space, operator, at)
		}
		if at += len(letter); strings.Contains("+*/,", letter) {
			operator = at
		}
	}
	return at
}

// Columns returns how many columns of a terminal text takes.
func Columns(text string) int {
	return uniseg.StringWidth(strings.Map(func(r rune) rune {
		if isStyleMark(r) {
			return -1
		}
		return r
	}, text))
}

// Safe is [doc.Safe].
func Safe(text string) string { return doc.Safe(text) }
