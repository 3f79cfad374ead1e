package document

import (
	"strings"
	"unicode"

	"example.com/ecogen/internal/lang/syntax"
)

// An Inline is a piece of a sentence.
type Inline interface {
	// Plain returns the piece for a medium that has nothing but characters.
	Plain() string
}

// A Text is a run of inlines.
type Text []Inline

// Say returns a sentence with one of the inlines in the place of each %s.
func Say(sentence string, inlines ...Inline) (text Text) {
	for _, inline := range inlines {
		var before string
		before, sentence, _ = strings.Cut(sentence, "%s")
		text = append(text, Words(before), inline)
	}
	return append(text, Words(sentence))
}

// Words are shown as they are.
type Words string

// Math is a term or a formula in running text.
type Math struct {
	Formula  *syntax.Node
	Spelling string // in plain text, where it may be cut short
}

// Formula returns n, spelt out in full.
func Formula(n *syntax.Node) Math { return Math{n, syntax.Format(n)} }

// Name returns the name of a variable or an equilibrium.
func Name(name string) Math { return Math{syntax.New(syntax.Name, name), name} }

// A Pattern is the name of an equilibrium with its signs, such as "(+, 0)".
type Pattern struct{ Name, Signs string }

type (
	// Strong text is stressed, where the medium can do that.
	Strong struct{ Inline }
	// An Aside matters less than the text around it.
	Aside struct{ Inline }
	// A Quote is a piece of a model's file.
	Quote struct{ Inline }
)

// Items are separated by commas, and each is best kept on one line.
type Items []Inline

// A Command is for a shell, in pieces that each belong on one line.
type Command []string

// A Link names an [Entry] by the label of its claim.
type Link struct{ ID, Label string }

// Links are a list of claims.
type Links []Link

// Join renders each of the inlines, and puts a separator between them.
func Join[T Inline](inlines []T, separator string, render func(Inline) string) string {
	pieces := make([]string, len(inlines))
	for i, inline := range inlines {
		pieces[i] = render(inline)
	}
	return strings.Join(pieces, separator)
}

// Plain implements [Inline].
func (t Text) Plain() string { return Join(t, "", Inline.Plain) }

// Plain implements [Inline].
func (w Words) Plain() string { return string(w) }

// Plain implements [Inline].
func (m Math) Plain() string { return m.Spelling }

// Plain implements [Inline].
func (p Pattern) Plain() string { return p.Name + " = " + p.Signs }

// Plain implements [Inline].
func (q Quote) Plain() string { return "`" + q.Inline.Plain() + "`" }

// Plain implements [Inline].
func (items Items) Plain() string { return Join(items, ", ", Inline.Plain) }

// Plain implements [Inline].
func (c Command) Plain() string { return strings.Join(c, " ") }

// Plain implements [Inline].
func (l Link) Plain() string { return `"` + l.Label + `"` }

// Plain implements [Inline].
func (links Links) Plain() string { return Join(links, ", ", Inline.Plain) }

// Safe returns text as one harmless line. Tabs and line breaks become spaces;
// other control characters, marks that reorder text and invalid bytes become �.
func Safe(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t', r == '\n', r == '\r', unicode.In(r, unicode.Zl, unicode.Zp):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Equation returns left = right, or right alone if left is nil.
func Equation(left, right *syntax.Node) *syntax.Node {
	if left == nil {
		return right
	}
	return syntax.Comparison(left, "=", right)
}
