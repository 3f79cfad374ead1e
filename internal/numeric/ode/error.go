package ode

import "fmt"

// A Cause is a reason why a solution ends early.
type Cause uint8

// The causes.
const (
	BlowUp    Cause = iota // a state grows without bound, or past the range of floats
	Singular               // a rate grows without bound while the state does not
	Undefined              // a rate is NaN or infinite
	Negative               // the equation of a population drives it below 0
	TooLong                // the limit on steps is reached
	Diverged               // the fixed step gave NaN or an infinity
)

// An Error says when and why a solution ends early.
type Error struct {
	Cause Cause
	Time  float64
	State int // the one at fault; 0 for TooLong
}

func (e *Error) Error() string { return e.Describe(fmt.Sprintf("state %d", e.State)) }

// Describe is Error, given the name of the state.
func (e *Error) Describe(name string) string {
	at := fmt.Sprintf("t = %.7g", e.Time)
	switch e.Cause {
	case BlowUp:
		return fmt.Sprintf("the solution blows up near %s: %s grows without bound", at, name)
	case Singular:
		return fmt.Sprintf("the solution ends near %s: the rate of %s grows without bound", at, name)
	case Undefined:
		return fmt.Sprintf("the equation of %s is undefined at %s: it gives NaN or an infinity", name, at)
	case Negative:
		return fmt.Sprintf("the equation of %s drives it below 0 at %s", name, at)
	case Diverged:
		return fmt.Sprintf("%s is no longer finite after %s: the solution blows up, its equation is undefined, or the step is too long", name, at)
	}
	return "the limit on steps was reached at " + at
}

func (s *Solver) fail(cause Cause, state int) error { return &Error{cause, s.t, state} }
