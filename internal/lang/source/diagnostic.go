package source

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Diagnostic is a mistake at a place in a file.
type Diagnostic struct {
	File    *File
	Span    Span
	Code    Code
	Message string
	Hint    string // how to mend it; may be empty
}

// Error gives the place and the message, the line with carets under the
// mistake, and the hint.
func (d *Diagnostic) Error() string {
	line, column := d.File.Position(d.Span.Start)
	text := fmt.Sprintf("%s:%d:%d: %s [%s]", Visible(d.File.Name), line, column, Visible(d.Message), d.Code)
	if before, marked, after := d.excerpt(); strings.TrimSpace(before+marked+after) != "" {
		number := strconv.Itoa(line)
		text += fmt.Sprintf("\n  %s | %s\n  %*s | %*s%s", number, before+marked+after,
			len(number), "", width(before), "", strings.Repeat("^", max(1, width(marked))))
	}
	if d.Hint != "" {
		text += "\n  hint: " + Visible(d.Hint)
	}
	return text
}

// excerpt splits the line around the span, and cuts a long one to fit a terminal.
func (d *Diagnostic) excerpt() (before, marked, after string) {
	const room = 88
	text := d.File.Text
	start := min(d.Span.Start, len(text))
	rest, _, _ := strings.Cut(text[start:], "\n")
	length := min(max(d.Span.End-start, 0), len(rest))
	left := []rune(Visible(text[strings.LastIndexByte(text[:start], '\n')+1 : start]))
	right := []rune(Visible(rest))
	if keep := max(room/2, room-len(right)); len(left) > keep {
		left = append([]rune("…"), left[len(left)-keep:]...)
	}
	if keep := room + 1 - len(left); len(right) > keep {
		right = append(right[:keep], '…')
	}
	n := min(len([]rune(Visible(rest[:length]))), len(right))
	return string(left), string(right[:n]), string(right[n:])
}

// width counts the characters that take up a column.
func width(text string) int {
	n := 0
	for _, r := range text {
		if !unicode.Is(unicode.Mn, r) {
			n++
		}
	}
	return n
}

// Visible makes text safe to show on one line of a terminal: a tab becomes a
// space, and any other control character its escape, such as \x1b.
func Visible(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '\t':
			b.WriteByte(' ')
		case unicode.IsGraphic(r):
			b.WriteRune(r)
		default:
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// MaxDiagnostics is the number of mistakes that are shown for one file.
const MaxDiagnostics = 20

// Diagnostics are the mistakes found in one run.
type Diagnostics []*Diagnostic

// Full reports whether there are already more mistakes than will be shown.
func (list Diagnostics) Full() bool { return len(list) > MaxDiagnostics }

// Add appends d, unless the list is full or has a mistake at that place.
func (list *Diagnostics) Add(d *Diagnostic) {
	same := func(old *Diagnostic) bool {
		return old.File == d.File && old.Span == d.Span && old.Code == d.Code
	}
	if !list.Full() && !slices.ContainsFunc(*list, same) {
		*list = append(*list, d)
	}
}

// Err returns the list in order of place, or nil if it is empty.
func (list Diagnostics) Err() error {
	if len(list) == 0 {
		return nil
	}
	slices.SortStableFunc(list, func(a, b *Diagnostic) int {
		return cmp.Or(strings.Compare(a.File.Name, b.File.Name), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return list
}

// Error prints the diagnostics one under another.
func (list Diagnostics) Error() string {
	var texts []string
	for _, d := range list[:min(len(list), MaxDiagnostics)] {
		texts = append(texts, d.Error())
	}
	if list.Full() {
		texts = append(texts, fmt.Sprintf("stopped after %d mistakes", MaxDiagnostics))
	}
	return strings.Join(texts, "\n")
}

// Catch runs a parser that gives up by a panic with a *T, and returns that, or nil.
func Catch[T any](parse func()) (mistake *T) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *T:
			mistake = r
		default:
			panic(r)
		}
	}()
	parse()
	return nil
}
