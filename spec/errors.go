package spec

import (
	"errors"
	"fmt"
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/seq"
)

// An Error is one mistake in the text of a model.
type Error struct {
	File         string
	Line, Column int    // from 1; columns count characters
	Code         string // such as "E301"; docs/language.md explains each
	Message      string
	Hint         string // how to mend it; may be empty
}

// Error returns the mistake on one line, opening with file:line:column.
func (e *Error) Error() string {
	text := fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
	if e.Hint != "" {
		text += " (" + e.Hint + ")"
	}
	return source.Visible(text)
}

// Errors are the mistakes of a model, in order of place.
type Errors []*Error

// Error returns a line for each mistake.
func (list Errors) Error() string { return strings.Join(seq.Map(list, (*Error).Error), "\n") }

// Unwrap lets [errors.As] find the first mistake as an *[Error].
func (list Errors) Unwrap() []error {
	errs := make([]error, len(list))
	for i, e := range list {
		errs[i] = e
	}
	return errs
}

// exportErrors turns diagnostics into Errors, and leaves other errors alone.
func exportErrors(err error) error {
	diagnostics, ok := errors.AsType[source.Diagnostics](err)
	if !ok {
		return err
	}
	list := make(Errors, len(diagnostics))
	for i, d := range diagnostics {
		line, column := d.File.Position(d.Span.Start)
		list[i] = &Error{d.File.Name, line, column, string(d.Code), d.Message, d.Hint}
	}
	return list
}
