package xpp

import (
	"regexp"
	"sort"
	"strings"
	"unicode"

	"example.com/ecogen/internal/lang/source"
)

// A piece is part of a line, with its offset in the joined text.
type piece struct {
	text string
	at   int
}

func (p piece) slice(from, to int) piece { return piece{p.text[from:to], p.at + from} }

func (p piece) from(i int) piece { return p.slice(i, len(p.text)) }

func (p piece) trim() piece {
	p = p.from(len(p.text) - len(strings.TrimLeftFunc(p.text, unicode.IsSpace)))
	p.text = strings.TrimRightFunc(p.text, unicode.IsSpace)
	return p
}

// cut splits p round the first of some ASCII characters, and trims both parts.
func (p piece) cut(characters string) (before, after piece, found bool) {
	i := strings.IndexAny(p.text, characters)
	if i < 0 {
		return p.trim(), p.from(len(p.text)), false
	}
	return p.slice(0, i).trim(), p.from(i + 1).trim(), true
}

// match returns the groups of a pattern, or nil.
func (p piece) match(pattern *regexp.Regexp) []piece {
	var groups []piece
	for bounds := pattern.FindStringSubmatchIndex(p.text); len(bounds) > 0; bounds = bounds[2:] {
		groups = append(groups, p.slice(max(bounds[0], 0), max(bounds[1], 0)))
	}
	return groups
}

// joined is a file's text without its continuations, and with pasted signs made ASCII.
type joined struct {
	strings.Builder
	shifts []shift
}

// A shift says that from this offset on, the file's offsets are larger by so much.
type shift struct{ at, by int }

// span returns the place of p in the file.
func (j *joined) span(p piece) source.Span {
	original := func(at int) int {
		if i := sort.Search(len(j.shifts), func(i int) bool { return j.shifts[i].at > at }); i > 0 {
			return at + j.shifts[i-1].by
		}
		return at
	}
	if p.text == "" {
		return source.Span{Start: original(p.at), End: original(p.at)}
	}
	return source.Span{Start: original(p.at), End: original(p.at+len(p.text)-1) + 1}
}

// resume notes that the text goes on at an offset of the file.
func (j *joined) resume(offset int) { j.shifts = append(j.shifts, shift{j.Len(), offset - j.Len()}) }

var pasted = map[rune]byte{'−': '-', '–': '-', '×': '*', '·': '*', '’': '\'', '′': '\'', '“': '"', '”': '"'}

// lines yields the lines of the file that are not blank, trimmed. A backslash
// ends what is read of a line, and joins the next to it, even in a comment.
func (r *reader) lines(yield func(piece) bool) {
	j, start, offset := &r.joined, 0, 0
	flush := func() bool {
		line := piece{j.String()[start:], start}.trim()
		start = j.Len()
		return line.text == "" || yield(line)
	}
	text := r.model.File.Text
	inComment := false
	for line := range strings.Lines(text) {
		first, next := offset, offset+len(line)
		offset = next
		if j.Len() == start {
			inComment = isComment(strings.TrimSpace(line))
		}
		kept, rest, continued := strings.Cut(line, `\`)
		if continued && inComment {
			// What follows is the rest of a statement that was commented out, or else is lost by accident.
			following, _, _ := strings.Cut(text[next:], "\n")
			continued = first > 0 && strings.TrimSpace(rest) == ""
			if first > 0 && strings.Contains(following, "=") && !isComment(strings.TrimSpace(following)) {
				outcome := map[bool]string{true: "it is left out", false: "it is read here"}[continued]
				r.model.Warnf(source.Span{Start: next, End: next + len(following)},
					"XPPAUT skips this line, because the comment above has a backslash; %s", outcome)
			}
		} else if continued && strings.ContainsAny(kept, "#%") {
			continued = false // it is in a remark after the statement
		}
		if !continued {
			kept = line
		}
		for i, c := range kept {
			if ascii, ok := pasted[c]; ok && !inComment {
				j.WriteByte(ascii)
				j.resume(first + i + len(string(c)))
			} else {
				j.WriteRune(c)
			}
		}
		if continued {
			j.resume(next)
		} else if !flush() {
			return
		}
	}
	flush()
}

// isComment reports whether a line is one. XPPAUT has no comments after %, but
// ignores what it does not know, and modellers rely on that.
func isComment(line string) bool {
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "%") && !arrayBlock.MatchString(line)
}

var arrayBlock = regexp.MustCompile(`^%\s*\[\s*\d+\s*\.\.`)
