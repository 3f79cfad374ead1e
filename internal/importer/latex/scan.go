package latex

import (
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"example.com/ecogen/internal/lang/source"
)

// A token is a command with its backslash, one character, or white space.
type token struct {
	text string
	span source.Span // in a macro's body, the place where the macro was used
	from *expansion  // the macros that made it
}

// The texts of white space.
const (
	space     = " "
	newline   = "\n"
	blankLine = "\n\n"
)

func (t token) isSpace() bool { return t.text == space || t.text == newline || t.text == blankLine }

func (t token) isCommand() bool { return len(t.text) > 1 && t.text[0] == '\\' }

func isASCIILetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isDigit(text string) bool { return len(text) == 1 && '0' <= text[0] && text[0] <= '9' }

var markdownMark = regexp.MustCompile("(?m)^(#{1,6} |```|\\|.*\\|$|<!--)|\\*\\*\\w.*\\w\\*\\*")

// isMarkdown goes by the file's ending, and failing that by its content.
func isMarkdown(file *source.File) bool {
	switch strings.ToLower(filepath.Ext(file.Name)) {
	case ".md", ".markdown", ".rmd", ".qmd":
		return true
	case ".tex", ".latex", ".ltx":
		return false
	}
	return !strings.Contains(file.Text, `\begin{document}`) && markdownMark.MatchString(file.Text)
}

// A scanner cuts a file into tokens. It leaves out comments, code and whatever
// else is not typeset.
type scanner struct {
	text     string
	at       int
	markdown bool
	listings bool // whether Markdown's blocks of LaTeX code count as text
	tokens   []token
}

func scan(file *source.File, markdown, listings bool) ([]token, *fault) {
	s := scanner{text: file.Text, markdown: markdown, listings: listings}
	for s.at < len(s.text) {
		if len(s.tokens) > maxTokens {
			return nil, faultf(source.Span{Start: s.at, End: s.at}, source.TooLarge,
				"the manuscript has more than %d characters of text", maxTokens)
		}
		if s.markdown && s.skipMarkdown() || s.skipTeX() {
			continue
		}
		s.next()
	}
	return s.tokens, nil
}

func (s *scanner) emit(text string, size int) {
	s.tokens = append(s.tokens, token{text: text, span: source.Span{Start: s.at, End: s.at + size}})
	s.at += size
}

func (s *scanner) next() {
	rest := s.text[s.at:]
	if size := len(rest) - len(strings.TrimLeft(rest, " \t\n")); size > 0 {
		s.emit([]string{space, newline, blankLine}[min(strings.Count(rest[:size], "\n"), 2)], size)
		return
	}
	_, size := utf8.DecodeRuneInString(rest)
	if rest[0] == '\\' && len(rest) > 1 {
		for size < len(rest) && isASCIILetter(rest[size]) {
			size++
		}
		if size == 1 {
			_, symbol := utf8.DecodeRuneInString(rest[1:])
			size += symbol
		}
	}
	s.emit(rest[:size], size)
}

// skipPast moves beyond the next end, looking from an offset on, or else to the end of the file.
func (s *scanner) skipPast(offset int, end string) {
	if i := strings.Index(s.text[s.at+offset:], end); i >= 0 {
		s.at += offset + i + len(end)
	} else {
		s.at = len(s.text)
	}
}

var (
	verbatim    = regexp.MustCompile(`^\\begin ?\{([vV]erbatim\*?|lstlisting|minted|comment|alltt|filecontents\*?|tikzpicture)\}`)
	inlineCode  = regexp.MustCompile(`^\\(?:verb\*?|lstinline)([^a-zA-Z\s{\[])`)
	address     = regexp.MustCompile(`^\\(?:url|href)\{[^}\n]*\}`)
	conditional = regexp.MustCompile(`\\(if[a-zA-Z]*|else|fi)\b`)
)

func (s *scanner) skipTeX() bool {
	rest := s.text[s.at:]
	switch {
	case rest[0] == '%' && !s.markdown:
		// The line's end goes with the comment, unless a blank line follows.
		if s.skipPast(0, "\n"); strings.HasPrefix(s.text[s.at:], "\n") {
			s.at--
		}
		return true
	case rest[0] != '\\':
		return false
	case strings.HasPrefix(rest, `\end{document}`) && s.startsLine():
		s.at = len(s.text)
		return true
	case strings.HasPrefix(rest, `\iffalse`) && s.startsLine():
		s.skipConditional()
		return true
	}
	head := rest[:min(len(rest), 500)]
	if m := verbatim.FindStringSubmatch(head); m != nil {
		s.skipPast(0, `\end{`+m[1]+`}`)
	} else if m := inlineCode.FindStringSubmatch(head); m != nil {
		s.skipPast(len(m[0]), m[1])
	} else if m := address.FindString(head); m != "" {
		s.at += len(m)
	} else {
		return false
	}
	return true
}

// startsLine reports whether only an indent stands before the scanner on its line.
func (s *scanner) startsLine() bool {
	before := strings.TrimRight(s.text[:s.at], " \t")
	return before == "" || strings.HasSuffix(before, "\n")
}

// skipConditional moves past the \else or \fi of an \iffalse.
func (s *scanner) skipConditional() {
	for depth := 0; ; {
		m := conditional.FindStringSubmatchIndex(s.text[s.at:])
		if m == nil {
			s.at = len(s.text)
			return
		}
		word := s.text[s.at+m[2] : s.at+m[3]]
		s.at += m[1]
		switch {
		case depth == 1 && (word == "fi" || word == "else"):
			return
		case word == "fi":
			depth--
		case word != "else" && word != "iff" && word != "ifthenelse":
			depth++
		}
	}
}

var (
	fence    = regexp.MustCompile("^(```+|~~~+) *\\{?([^`\n]*)\n")
	codeSpan = regexp.MustCompile("^(``[^\n]*?``|`[^`\n]+`)")
	mathRole = regexp.MustCompile("^\\{math\\}`[^`]+`")
	// escapes are how HTML and Markdown spell what they would otherwise take for markup.
	escapes = map[string]string{"&amp;": "&", "&lt;": "<", "&gt;": ">", "&nbsp;": space, "<br>": newline, "<br/>": newline,
		`\/`: "/", `\\,`: `\,`, `\\;`: `\;`, `\\!`: `\!`}
)

func (s *scanner) skipMarkdown() bool {
	rest := s.text[s.at:]
	head := rest[:min(len(rest), 500)]
	switch rest[0] {
	case '`', '~':
		if m := fence.FindStringSubmatch(head); m != nil && s.startsLine() {
			s.fenced(m[1], strings.ToLower(strings.TrimSpace(m[2])), len(m[0]))
			return true
		}
		if m := codeSpan.FindString(head); m != "" && !strings.HasSuffix(s.text[:s.at], "$") {
			s.at += len(m)
			return true
		}
		if rest[0] == '`' && (strings.HasSuffix(s.text[:s.at], "$") || strings.HasPrefix(rest, "`$")) {
			s.at++ // GitHub's $`x`$
			return true
		}
	case '{':
		if strings.HasPrefix(rest, "{% highlight") { // Jekyll's block of code
			s.skipPast(0, "endhighlight %}")
			return true
		}
		if m := mathRole.FindString(head); m != "" { // MyST's {math}`x`
			s.within(`\(`, s.at+len("{math}`"), s.at+len(m)-1, `\)`)
			s.at += len(m)
			return true
		}
	case '>':
		if s.startsLine() { // a block quote
			s.at++
			return true
		}
	case '(':
		if strings.HasPrefix(rest, "(data:") { // an embedded picture
			s.skipPast(0, ")")
			return true
		}
	case '<', '&', '\\':
		if strings.HasPrefix(rest, "<!--") {
			s.skipPast(0, "-->")
			return true
		}
		return s.unescape()
	}
	return false
}

func (s *scanner) unescape() bool {
	for escape, text := range escapes {
		if strings.HasPrefix(s.text[s.at:], escape) {
			s.emit(text, len(escape))
			return true
		}
	}
	return false
}

// fenced reads a block of math as a display, and skips a block of code.
func (s *scanner) fenced(mark, language string, size int) {
	start := s.at + size
	s.skipPast(size, mark)
	if strings.HasPrefix(language, "math") || strings.HasPrefix(language, "=latex") {
		s.within(`\[`, start+len(directives.FindString(s.text[start:s.at])), len(strings.TrimSuffix(s.text[:s.at], mark)), `\]`)
	} else if proseBlock.MatchString(language) || s.listings && (language == "latex" || language == "tex") {
		s.within(blankLine, start, len(strings.TrimSuffix(s.text[:s.at], mark)), blankLine)
	}
}

// proseBlock matches the blocks of bookdown and MyST that hold text and not code.
var proseBlock = regexp.MustCompile(`^(prf:)?(theorem|lemma|proposition|corollary|definition|example|exercise|solution|proof|remark|note|admonition)\b`)

// directives are the lines such as ":label: x" at the head of a block.
var directives = regexp.MustCompile(`^(\s*:\w+:.*\n)*`)

// within scans a stretch of the text between the given delimiters: those of mathematics, or blank lines.
func (s *scanner) within(open string, start, end int, closing string) {
	inner := scanner{text: s.text[:end], at: min(start, end), tokens: s.tokens}
	inner.emit(open, 0)
	for inner.at < end && len(inner.tokens) <= maxTokens {
		if s.listings || open != blankLine || !inner.unescape() {
			inner.next()
		}
	}
	inner.emit(closing, 0)
	s.tokens = inner.tokens
}

// A stream is tokens that are being read.
type stream []token

func (s *stream) peek() string {
	if len(*s) == 0 {
		return ""
	}
	return (*s)[0].text
}

func (s *stream) pop() token {
	if len(*s) == 0 {
		return token{}
	}
	t := (*s)[0]
	*s = (*s)[1:]
	return t
}

func (s *stream) skipSpace() {
	for len(*s) > 0 && (*s)[0].isSpace() {
		s.pop()
	}
}

// accept takes the next token that is not a space, if it has this text.
func (s *stream) accept(text string) bool {
	rest := *s
	if rest.skipSpace(); rest.pop().text != text {
		return false
	}
	*s = rest
	return true
}

// until takes the tokens before the first end outside braces, and that end.
func (s *stream) until(end string) stream {
	all, depth := *s, 0
	for i, t := range all {
		switch {
		case t.text == end && depth == 0:
			*s = all[i+1:]
			return all[:i:i]
		case t.text == "{":
			depth++
		case t.text == "}":
			depth--
		}
	}
	*s = nil
	return all
}

// argument takes a group in braces, or one token.
func (s *stream) argument() stream {
	if s.accept("{") {
		return s.until("}")
	}
	if s.skipSpace(); len(*s) == 0 {
		return nil
	}
	return stream{s.pop()}
}

// option takes an argument in square brackets, if there is one.
func (s *stream) option() (stream, bool) {
	if !s.accept("[") {
		return nil, false
	}
	return s.until("]"), true
}

func (s stream) String() string {
	var b strings.Builder
	for _, t := range s {
		b.WriteString(t.text)
	}
	return b.String()
}
