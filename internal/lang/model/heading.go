package model

import (
	"regexp"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

var plainName = regexp.MustCompile(`^\w+$`)

// Heading returns the title of a table's column for the name that is declared
// at span. It is the spelled-out name, except that a plain one such as
// species_1 keeps its underscore, so that scripts find the author's own names.
func (m *Model) Heading(name string, span source.Span) string {
	if written := m.File.Text[span.Start:span.End]; plainName.MatchString(written) && syntax.Spell(written) == name {
		return written
	}
	return name
}
