// Package xpp reads the .ode files of XPPAUT.
//
// XPPAUT is the authority on what a file means. Where it reads a line otherwise
// than a person would, so do we, with a warning. Where it refuses a line that
// has only one sense, such as 2*-x, we take that sense.
//
// The statements are read first, since a name may be used before it is
// declared. Then the names are bound, and last the model is put together.
package xpp

import (
	"fmt"
	"regexp"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// Limits, all far above XPPAUT's own.
const (
	maxLine        = 64 << 10 // bytes, with its continuations
	maxNames       = 50_000
	maxArguments   = 100
	maxOperands    = syntax.MaxTokens / 2
	maxSets        = 1_000
	maxStartValues = 1_000_000 // states times sets
)

// A kind says what a name stands for.
type kind uint8

const (
	state kind = iota
	parameter
	fixed     // name=formula, computed in order at each step
	derived   // !name=formula, computed once from the parameters
	function  // name(arguments)=formula
	auxiliary // aux name=formula, for output only
	foreign   // a table, a noise and so on
)

// A definition is a name with what the file says about it.
type definition struct {
	kind     kind
	word     piece
	args     []string     // of a function, in lower case
	body     *syntax.Node // the formula or the value
	start    *syntax.Node // of a state
	comments []string     // the lines above it
	remark   string       // the comment on its own line
	// obstacle is something beyond ODEs that it is or that it uses.
	obstacle *source.Diagnostic

	name string // in the output
	binding
}

// A reader holds what is known of a file so far.
type reader struct {
	model    *draft.Model
	joined   joined
	mistakes source.Diagnostics

	definitions []*definition
	symbols     map[string]*definition // by name in lower case
	spellings   map[string]string      // likewise, as first written
	starts      []setting
	options     run
	sets        []set
	comments    []string // those since the last statement
	begun       bool     // whether there has been a statement
	hasOptions  bool     // whether any is left out
	operands    int      // in all formulas
	hasMarkov   bool
	boundary    piece // the first boundary condition
	old         *oldStyle

	names     draft.Names
	arguments map[string]string // names in the output
	clock     string            // what stands for t
	usesTime  bool
	usesHeav  bool
}

var (
	ownStatement = regexp.MustCompile(`(?im)^\s*(@|done\s*$|(p|par|params?|parameters?|i|init|number|aux)\s+\w+\s*=|\w+\(0\)\s*=)`)
	// Comments start with # or a quote, and may hold anything.
	texMark = regexp.MustCompile(`(?m)^[^#"\n]*(\\[a-zA-Z]{2}|\$)`)
)

// Sniff reports whether a file has a statement that only XPPAUT has, and no TeX.
func Sniff(in *draft.Input) bool {
	head := in.Head()
	return ownStatement.MatchString(head) && !texMark.MatchString(head)
}

// Read returns the model of a file. Its error is a source.Diagnostics.
func Read(in *draft.Input) (*draft.Model, error) {
	file, err := source.DecodeText(in.Name, in.Data)
	if err != nil {
		return nil, err
	}
	if len(file.Text) > source.MaxBytes {
		message := fmt.Sprintf("the file is larger than the limit of %d MiB", source.MaxBytes>>20)
		return nil, source.Diagnostics{{File: file, Code: source.TooLarge, Message: message}}
	}
	r := &reader{
		model:     &draft.Model{File: file},
		symbols:   map[string]*definition{},
		spellings: map[string]string{},
		arguments: map[string]string{},
	}
	for _, stage := range []func(){r.readStatements, r.bind, r.assemble} {
		stage()
		if len(r.mistakes) > 0 {
			return nil, r.mistakes.Err()
		}
	}
	return r.model, nil
}

func (r *reader) diagnostic(at piece, code source.Code, message, hint string) *source.Diagnostic {
	return &source.Diagnostic{File: r.model.File, Span: r.joined.span(at), Code: code, Message: message, Hint: hint}
}

func (r *reader) fail(at piece, code source.Code, message, hint string) {
	r.mistakes.Add(r.diagnostic(at, code, message, hint))
}

func (r *reader) warnf(at piece, format string, args ...any) {
	r.model.Warnf(r.joined.span(at), format, args...)
}

// beyond describes what cannot be translated, such as "a delay".
func (r *reader) beyond(at piece, what string) *source.Diagnostic {
	return r.diagnostic(at, source.Unsupported, what+" cannot be imported", "")
}

func (r *reader) refuse(at piece, what string) { r.mistakes.Add(r.beyond(at, what)) }

// key returns the form in which a name is looked up, and notes its spelling.
func (r *reader) key(word piece) string {
	key := strings.ToLower(word.text)
	if r.spellings[key] == "" {
		r.spellings[key] = word.text
	}
	return key
}

// define adds a name. That of an auxiliary quantity is only a column's title, and may repeat another.
func (r *reader) define(k kind, word piece) *definition {
	d := &definition{kind: k, word: word, comments: r.comments}
	r.comments = nil
	r.definitions = append(r.definitions, d)
	if len(r.definitions) == maxNames+1 {
		r.fail(word, source.TooLarge, fmt.Sprintf("the file declares more than the limit of %d names", maxNames), "")
	}
	if k == auxiliary {
		return d
	}
	switch key := r.key(word); {
	case !wholeName.MatchString(word.text):
		r.fail(word, source.Malformed, fmt.Sprintf("%.40q is not a name", word.text), "")
	case key == "t":
		r.fail(word, source.Malformed, word.text+" is the time, and cannot be declared", "XPPAUT ignores case; choose another name")
	case r.symbols[key] != nil:
		first := r.symbols[key].word
		message := fmt.Sprintf("%s is already declared on line %d", word.text, r.line(first))
		if first.text != word.text {
			message += ", as " + first.text + ": XPPAUT ignores case"
		}
		r.fail(word, source.Malformed, message, "")
	default:
		r.symbols[key] = d
	}
	return d
}

func (r *reader) line(at piece) int {
	line, _ := r.model.File.Position(r.joined.span(at).Start)
	return line
}
