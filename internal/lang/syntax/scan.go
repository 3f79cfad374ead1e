package syntax

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/seq"
)

type tokenKind uint8

const (
	endToken         tokenKind = iota // closes every statement
	nameToken                         // text: spelled out
	numberToken                       // text: the digits
	stringToken                       // text: without quotes or escapes
	symbolToken                       // text: the ASCII form of an operator, bracket or reserved word
	superscriptToken                  // text: "-1" for ⁻¹
	badToken                          // text: the character, or a quote that is never closed
)

type token struct {
	text  string
	span  source.Span
	kind  tokenKind
	first bool  // on its line
	reach int32 // how many tokens on an opening bracket is closed; 0 if never
}

func (t token) is(symbol string) bool { return t.kind == symbolToken && t.text == symbol }
func (t token) isWord(w string) bool  { return t.kind == nameToken && t.text == w }
func (t token) opens() bool           { return t.is("(") || t.is("[") || t.is("{") }
func (t token) closes() bool          { return t.is(")") || t.is("]") || t.is("}") }
func (t token) touches(u token) bool  { return t.span.End == u.span.Start }
func (t token) isRelation() bool      { return t.kind == symbolToken && relations[t.text] }

var (
	reserved  = seq.WordSet("and or not if iff implies")
	relations = seq.WordSet("= != < <= > >= ~")
	symbols   = seq.WordSet("+ - * / ^ ' = != < <= > >= ~ ( ) [ ] { } , ; :")

	// synonyms are the other ways to type or paste a symbol.
	synonyms = map[string]string{
		"**": "^", "ˆ": "^", "==": "=", "≠": "!=", "≈": "~", "∼": "~", "≃": "~", "˜": "~",
		"−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "‒": "-",
		"×": "*", "·": "*", "⋅": "*", "∙": "*", "•": "*", "∗": "*", "÷": "/", "∕": "/", "⁄": "/",
		"≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">=",
		"′": "'", "’": "'", "ʹ": "'", "ʼ": "'", "´": "'",
	}

	numberPattern      = regexp.MustCompile(`^([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−–]?[0-9]+)?`)
	superscriptPattern = regexp.MustCompile(`^[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	bracedPattern      = regexp.MustCompile(`^_\{[\pL0-9]+\}`)
	toASCII            = strings.NewReplacer("−", "-", "–", "-", "⁻", "-", "⁺", "",
		"⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
)

// scan cuts text into tokens, leaving out spaces and comments. It stops at
// the first token past MaxTokens.
func scan(text string) []token {
	tokens := make([]token, 0, min(len(text)/2, MaxTokens)+1)
	first := true
	for at := 0; at < len(text) && len(tokens) <= MaxTokens; {
		switch text[at] {
		case '\n':
			first = true
			at++
		case ' ', '\t':
			at++
		case '#':
			comment, _, _ := strings.Cut(text[at:], "\n")
			at += len(comment)
		default:
			kind, value, size := scanToken(text[at:])
			tokens = append(tokens, token{kind: kind, text: value, span: source.Span{Start: at, End: at + size}, first: first})
			first = false
			at += size
		}
	}
	return tokens
}

// scanFile scans a file, or says that it is too long.
func scanFile(file *source.File) ([]token, source.Diagnostics) {
	tokens := scan(file.Text)
	if len(tokens) <= MaxTokens {
		return tokens, nil
	}
	return nil, source.Diagnostics{{File: file, Span: tokens[MaxTokens].span, Code: source.TooLarge,
		Message: fmt.Sprintf("the text has more than the limit of %d names, numbers and symbols", MaxTokens)}}
}

func scanToken(text string) (kind tokenKind, value string, size int) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case startsName(r):
		return scanName(text)
	case strings.ContainsRune(`"“”„«`, r):
		return scanString(text, r)
	case r == '√':
		return nameToken, "sqrt", size
	case isDigit(r) || r == '.':
		if digits := numberPattern.FindString(text); digits != "" {
			return numberToken, toASCII.Replace(digits), len(digits)
		}
	}
	for _, s := range []string{text[:min(2, len(text))], text[:size]} {
		if symbols[s] {
			return symbolToken, s, len(s)
		}
		if symbol, ok := synonyms[s]; ok {
			return symbolToken, symbol, len(s)
		}
	}
	if raised := superscriptPattern.FindString(text); raised != "" {
		return superscriptToken, toASCII.Replace(raised), len(raised)
	}
	return badToken, text[:size], size
}

func scanName(text string) (kind tokenKind, value string, size int) {
	size = strings.IndexFunc(text, func(r rune) bool { return !continuesName(r) })
	if size < 0 {
		size = len(text)
	}
	if text[size-1] == '_' {
		size += max(len(bracedPattern.FindString(text[size-1:]))-1, 0)
	}
	if value = Spell(text[:size]); reserved[value] {
		return symbolToken, value, size
	}
	return nameToken, value, size
}

// scanString reads a string that ends on its line. Word processors curl some
// quotes and not others, so any quote may close it, except that a curled pair
// inside it is part of the text.
func scanString(text string, opening rune) (kind tokenKind, value string, size int) {
	var b strings.Builder
	inner, previous := 0, opening
	for size = utf8.RuneLen(opening); size < len(text) && text[size] != '\n'; {
		r, n := utf8.DecodeRuneInString(text[size:])
		size += n
		next, m := utf8.DecodeRuneInString(text[size:])
		curled := r == '“' || r == '”'
		switch {
		case r == '\\' && strings.ContainsRune(`\"“”`, next):
			r, size = next, size+m
		case r == '„', r == '“' && (previous == ' ' || previous == '(' || b.Len() == 0) && startsWord(next):
			inner++
		case curled && inner > 0:
			inner--
		case curled, r == '"', r == '»' && opening == '«':
			return stringToken, b.String(), size
		}
		previous = r
		if strings.ContainsRune("“”„", r) {
			r = '"'
		}
		b.WriteRune(r)
	}
	return badToken, `"`, size
}

func startsWord(r rune) bool { return !strings.ContainsRune(" \n,:\uFFFD", r) }

var characterHints = map[string]string{
	`\`:      "LaTeX is not read here: write beta for \\beta and a/b for \\frac{a}{b}",
	"|":      "write abs(x) for |x|, and or between formulas",
	"&":      "write and between formulas",
	"%":      "a comment starts with #; write 0.05 for 5%",
	"!":      "write != or not",
	"?":      "if a Greek letter stood here, it was lost on saving: save the file as UTF-8",
	"\uFFFD": "a character was lost on saving: type it again and save the file as UTF-8",
	"±":      "write the two values apart, one with + and one with -",
}

// complaint explains a bad token.
func (t token) complaint() (code source.Code, message, hint string) {
	if t.text == `"` {
		return source.OpenString, "this string is never closed", `end it with " on the same line`
	}
	r, _ := utf8.DecodeRuneInString(t.text)
	return source.BadCharacter, fmt.Sprintf("the character %q (%U) means nothing here", r, r), characterHints[t.text]
}
