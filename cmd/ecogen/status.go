package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"example.com/ecogen/internal/lang/source"
)

// A status is an exit status. As an error, it ends a command that has already
// said what is wrong.
type status int

const (
	statusOK          status = 0
	statusFailed      status = 1 // a check or a computation
	statusBadInput    status = 2
	statusInterrupted status = 130 // as shells report an interrupt
)

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// An inputError is the user's to mend.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// badInput marks err, unless it is nil, as a fault of the input. Diagnostics
// need no mark. Any other error that a command returns is a failed computation.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

func badInputf(format string, args ...any) error { return badInput(fmt.Errorf(format, args...)) }

func statusOf(err error) status {
	if s, ok := errors.AsType[status](err); ok {
		return s
	}
	if errors.As(err, new(inputError)) || isDiagnostic(err) {
		return statusBadInput
	}
	return statusFailed
}

func isDiagnostic(err error) bool {
	return errors.As(err, new(source.Diagnostics)) || errors.As(err, new(*source.Diagnostic))
}

// printError prints err. A diagnostic opens with its position, so that editors
// can link to it; any other error opens with the name of the program.
func printError(w io.Writer, err error) {
	if errors.As(err, new(status)) {
		return
	}
	text := err.Error()
	if !isDiagnostic(err) {
		text = "ecogen: " + text
	}
	t := terminalOn(w)
	for line := range strings.Lines(text) {
		t.Line(line)
	}
}
