package golang

import (
	"go/token"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dave/jennifer/jen"
	"golang.org/x/text/unicode/norm"

	"example.com/ecogen/internal/lang/model"
)

// A scope hands out distinct Go identifiers.
type scope struct {
	taken       map[string]bool
	temporaries int
}

func newScope(reserved ...string) *scope {
	s := &scope{taken: map[string]bool{"_": true}}
	for _, name := range reserved {
		s.taken[name] = true
	}
	return s
}

// declare returns the name as a new identifier, with underscores added until it is free.
func (s *scope) declare(name string) string {
	name = identifier(name)
	for s.taken[name] || token.IsKeyword(name) {
		name += "_"
	}
	s.taken[name] = true
	return name
}

// temporary returns the next free one of v1, v2, ….
func (s *scope) temporary() string {
	for {
		s.temporaries++
		if name := "v" + strconv.Itoa(s.temporaries); !s.taken[name] {
			return s.declare(name)
		}
	}
}

// identifier replaces the characters that Go does not allow in a name.
func identifier(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, name)
}

// fieldNames returns an exported name for each parameter: its own with a
// capital. One that has a capital already keeps it, so k beside K is LowerK.
func fieldNames(params []model.Param) []string {
	s := newScope("Values") // the method of Params
	names := make([]string, len(params))
	for i, p := range params {
		if token.IsExported(p.Name) {
			names[i] = s.declare(p.Name)
		}
	}
	for i, p := range params {
		if names[i] != "" {
			continue
		}
		first, size := utf8.DecodeRuneInString(p.Name)
		name := string(unicode.ToUpper(first)) + p.Name[size:]
		switch {
		case !token.IsExported(name):
			name = "P" + name
		case s.taken[name]:
			name = "Lower" + name
		}
		names[i] = s.declare(name)
	}
	return names
}

var (
	notInPath = regexp.MustCompile(`[^A-Za-z0-9_-]+`)
	// Folders that mean something to the go command, or that Windows forbids.
	reservedFolder = regexp.MustCompile(`^(?i:internal|testdata|vendor|aux|con|nul|prn|com[1-9]|lpt[1-9])$`)
	// Packages that the go command cannot import.
	reservedPackage = regexp.MustCompile(`^(main|init|documentation)$`)
)

// Folder returns the folder of a model's package: the model's name, as far as
// an import path can hold it.
func Folder(name string) string {
	unaccented := strings.Map(func(r rune) rune {
		if unicode.IsMark(r) {
			return -1
		}
		return r
	}, norm.NFD.String(name))
	folder := strings.Trim(notInPath.ReplaceAllString(unaccented, "_"), "_-")
	if folder == "" || reservedFolder.MatchString(folder) {
		folder += "model"
	}
	return folder
}

// packageName returns the name in the package clause of a model's package.
func packageName(name string) string {
	name = strings.ToLower(identifier(Folder(name)))
	switch {
	case token.IsKeyword(name) || reservedPackage.MatchString(name):
		return name + "model"
	case !token.IsIdentifier(name):
		return "model" + name
	}
	return name
}

// comment returns a line comment, whatever the text holds. Users' text must
// not come first, where it could pass for a directive.
func comment(text string) *jen.Statement { return jen.Comment(commentLine(text)) }

func commentLine(text string) string {
	plain := strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
	return strings.TrimSpace("// " + plain)
}

// doc returns a comment of several lines.
func doc(lines ...string) *jen.Statement {
	s := comment(lines[0])
	for _, line := range lines[1:] {
		s.Line().Add(comment(line))
	}
	return s
}

// equation returns "left = right" as a comment, with a long sum broken between
// its terms. The sign stays behind, and no line is indented: gofmt would take
// such a line for an item of a list, and rewrite its + as a -.
func equation(left, right string) *jen.Statement {
	var lines []string
	line, depth := left+" =", 0
	for word := range strings.FieldsSeq(right) {
		line += " " + word
		depth += strings.Count(word, "(") - strings.Count(word, ")")
		if (word == "+" || word == "-") && (depth == 0 && len(line) > maxWidth || len(line) > 2*maxWidth) {
			lines, line = append(lines, strings.TrimSpace(line)), ""
		}
	}
	return doc(append(lines, strings.TrimSpace(line))...)
}
