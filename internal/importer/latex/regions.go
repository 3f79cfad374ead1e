package latex

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/ecogen/internal/seq"
)

// A position says where in the prose a formula stands. Each number counts from the start of the file.
type position struct {
	section, paragraph, sentence, word int
	said                               int    // how many bytes of the sentence's prose come before
	lead                               string // the word just before, in lower case
}

// A region is a stretch of mathematics.
type region struct {
	position
	tokens  stream
	display bool
	bare    bool // it had no delimiters, so each line may be an equation
}

// An outline is a manuscript divided into mathematics and prose.
type outline struct {
	regions   []region
	sentences []string // the prose, in lower case
	inputs    []token  // the commands that name other files
}

var (
	displays = seq.WordSet(`equation align alignat flalign xalignat gather multline eqnarray displaymath math dmath dgroup
		IEEEeqnarray empheq numcases subnumcases subeqnarray aligned gathered split cases dcases array`)
	headings = seq.WordSet(`\chapter \section \subsection \subsubsection`)
	includes = seq.WordSet(`\input \include \subfile \import \subimport`)
	// unprinted are the commands whose argument is not prose.
	unprinted = seq.WordSet(`\label \ref \eqref \cref \Cref \autoref \cite \citep \citet \usepackage \documentclass \end`)
)

// A divider walks through the prose, and cuts out each region.
type divider struct {
	outline
	position
	in        stream
	markdown  bool
	prose     strings.Builder // of the sentence so far
	letters   strings.Builder // of the word so far
	blank     bool            // whether a blank line has come since the last word
	displayed bool            // whether a display has come since the last word
	unclosed  map[string]int  // by closing delimiter: how many tokens were left where a search gave up
}

func divide(tokens []token, markdown bool) outline {
	d := divider{in: tokens, markdown: markdown, unclosed: map[string]int{}}
	for previous := newline; len(d.in) > 0; {
		d.plainTotal()
		t := d.in.pop()
		if r, _ := utf8.DecodeRuneInString(t.text); unicode.IsLetter(r) {
			d.letter(r)
		} else {
			d.endWord()
			d.mark(t, strings.HasPrefix(previous, newline))
		}
		previous = t.text
	}
	d.endWord()
	d.endSentence()
	return d.outline
}

var total = regexp.MustCompile(`^[A-Z](_\w|\(t\))? ?= ?[A-Z](_\w|\(t\))?( ?\+ ?[A-Z](_\w|\(t\)|\b))+`)

// plainTotal takes N = S + I + R as mathematics, though it has no dollars.
func (d *divider) plainTotal() {
	if d.letters.Len() > 0 || !slices.ContainsFunc(d.in[:min(len(d.in), 6)], func(t token) bool { return t.text == "=" }) {
		return
	}
	if n := len(total.FindString(d.in[:min(len(d.in), 100)].String())); n > 0 {
		d.add(region{tokens: d.in[:n:n]})
		d.in = d.in[n:]
	}
}

func (d *divider) letter(r rune) {
	// Markdown sets displays off by blank lines, in the middle of a sentence too.
	if d.blank && !unicode.IsLower(r) {
		d.endSentence()
		d.paragraph++
	} else if d.displayed && unicode.IsUpper(r) {
		d.endSentence()
	}
	d.displayed = false
	if d.blank = false; unicode.Is(unicode.Han, r) && d.letters.Len()%2 == 1 {
		d.word++ // Chinese has no spaces, and about two characters to a word
	}
	d.letters.WriteRune(unicode.ToLower(r))
}

func (d *divider) endWord() {
	if d.letters.Len() > 0 {
		d.lead = d.letters.String()
		d.prose.WriteString(d.lead + " ")
		d.letters.Reset()
		d.word++
	}
}

func (d *divider) endSentence() {
	d.sentences = append(d.sentences, d.prose.String())
	d.prose.Reset()
	d.sentence, d.lead = d.sentence+1, ""
}

var abbreviations = seq.WordSet("e g eq eqs fig al cf resp")

// mark reads a token that is not a letter.
func (d *divider) mark(t token, startsLine bool) {
	switch text := t.text; {
	case text == blankLine:
		d.blank = true
	case text == "." && !isDigit(d.in.peek()) && !abbreviations[d.lead], text == "。":
		d.endSentence()
	case headings[text], text == "#" && startsLine && d.markdown:
		d.endSentence()
		d.section, d.paragraph = d.section+1, d.paragraph+1
	case includes[text]:
		d.inputs = append(d.inputs, t)
	case unprinted[text]:
		d.in.argument()
	case text == "$" && d.in.peek() == "$":
		d.in.pop()
		d.cut(true, "$", "$")
	case text == "$":
		d.cut(false, "$")
	case text == `\[`:
		d.cut(true, `\]`)
	case text == `\(`:
		d.cut(false, `\)`)
	case text == bareMath:
		d.add(region{tokens: d.in.until(bareMath), display: true, bare: true})
	case text == `\ensuremath`:
		d.add(region{tokens: d.in.argument()})
	case text == `\\` && d.markdown:
		d.escaped()
	case text == `\begin`:
		d.environment(t)
	}
}

// escaped reads \\( … \\) and \\[ … \\], as Markdown's escapes spell the delimiters.
func (d *divider) escaped() {
	if end, ok := map[string]string{"(": ")", "[": "]", `\[`: `\]`}[d.in.peek()]; ok {
		d.in.pop()
		d.cut(end != ")", `\\`, end)
	}
}

func (d *divider) environment(begin token) {
	whole := d.in
	name := d.in.argument().String()
	if !displays[strings.TrimSuffix(name, "*")] {
		return
	}
	d.in.environmentBody()
	d.add(region{tokens: slices.Concat(stream{begin}, whole[:len(whole)-len(d.in)]), display: true})
}

// environmentBody takes the tokens before the \end of an environment that has begun, and that \end.
func (s *stream) environmentBody() stream {
	all, depth := *s, 0
	for i, t := range all {
		switch {
		case t.text == `\begin`:
			depth++
		case t.text == `\end` && depth > 0:
			depth--
		case t.text == `\end`:
			*s = all[i+1:]
			s.argument()
			return all[:i:i]
		}
	}
	*s = nil
	return all
}

// cut takes a region up to its closing tokens. Without them, the opening was only text.
func (d *divider) cut(display bool, end ...string) {
	key := strings.Join(end, "")
	if left, ok := d.unclosed[key]; ok && len(d.in) > left {
		return
	}
	depth, i := 0, 0
	for ; i+len(end) <= len(d.in) && (display || d.in[i].text != blankLine); i++ {
		switch text := d.in[i].text; {
		case text == "{":
			depth++
		case text == "}":
			depth--
		case text == end[0] && d.in[i+len(end)-1].text == end[len(end)-1] && (depth <= 0 || key != "$"):
			if key == "$" && d.isPrice(i) {
				return
			}
			tokens := d.in[:i:i]
			d.in = d.in[i+len(end):]
			d.add(region{tokens: append(tokens, d.attribute()...), display: display})
			return
		}
	}
	d.unclosed[key] = len(d.in) - i
}

// attribute takes the {#eq-name} that follows a display in Markdown, and returns it as a \label.
func (d *divider) attribute() stream {
	rest := d.in
	if !d.markdown || !rest.accept("{") || rest.pop().text != "#" {
		return nil
	}
	label := slices.Concat(stream{{text: `\label`}, {text: "{"}}, rest.until("}"), stream{{text: "}"}})
	d.in = rest
	return label
}

// isPrice reports whether a dollar, with the next one at end, reads as in "$5 for $x$".
func (d *divider) isPrice(end int) bool {
	return d.markdown && end > 0 && isDigit(d.in[0].text) && d.in[end-1].isSpace() &&
		end+1 < len(d.in) && !d.in[end+1].isSpace()
}

func (d *divider) add(r region) {
	d.said = d.prose.Len()
	r.position = d.position
	d.regions = append(d.regions, r)
	d.blank, d.displayed = false, r.display
	if r.display {
		d.lead = ""
	}
	if tail := r.tokens[max(len(r.tokens)-80, 0):]; fullStop.MatchString(strings.ReplaceAll(tail.String(), `\right.`, "")) {
		d.endSentence()
	}
}

var fullStop = regexp.MustCompile(`\.(\s|[&}]|\\(end|label|tag)\{[^}]*\}|\\(nonumber|notag|q?quad|\W))*$`)

// bareMath is the token that delimit puts round mathematics.
const bareMath = `\bare math`

var proseLine = regexp.MustCompile(`\$|^\s*#|(^|\s)\pL?\p{Ll}+,? \p{Ll}{2,},? \p{Ll}{3,}|^[\pL ]{6,}[:.]?\s*$`)

// delimit marks as mathematics each run of lines that do not read as prose. It
// is for a fragment that was copied without its environment.
func delimit(tokens []token) []token {
	var out []token
	inside := false
	for len(tokens) > 0 {
		end := slices.IndexFunc(tokens, func(t token) bool { return strings.HasPrefix(t.text, newline) }) + 1
		if end == 0 {
			end = len(tokens)
		}
		if proseLine.MatchString(stream(tokens[:end]).String()) == inside {
			out, inside = append(out, token{text: bareMath}), !inside
		}
		out, tokens = append(out, tokens[:end]...), tokens[end:]
	}
	return out
}
