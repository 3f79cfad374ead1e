// Package draft holds a model on its way from another format to a .eco file.
// A reader fills in a Model, and Write gives text that is known to resolve.
package draft

import (
	"fmt"
	"slices"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A Model is what a reader found in a foreign file. Its names come from a
// Names, and its spans are places in File.
type Model struct {
	File                *source.File
	Name, Title, Source string   // the name defaults to the file's
	Remarks             []string // comments that head the output

	States      []Variable
	Params      []Variable
	Assumptions []*syntax.Node // formulas in the parameters
	Lets        []Let
	Equilibria  []Equilibrium
	Scenarios   []Scenario
	Infected    []string
	Infections  []Assignment // the new infections that enter infected states
	Claims      []Claim

	// Populations says that the states are not negative by the author's intent.
	// Otherwise each is real unless the equations plainly keep it so.
	Populations bool

	warnings []warning
}

// A Variable is a state or a parameter. The domain of a parameter is the
// narrowest that holds all of its values.
type Variable struct {
	Name, Description string
	Value             *syntax.Node // the start or the default; may be nil
	Rate              *syntax.Node // of a state
	Above             []string     // comments over the equation
	Span              source.Span
}

// A Let is an abbreviation or, with Args, a function.
type Let struct {
	Name    string
	Args    []string
	Body    *syntax.Node
	Above   []string // comments over it
	Comment string
	Span    source.Span
}

// An Equilibrium names a pattern of signs, with one of "+0*" for each state.
type Equilibrium struct {
	Name, Signs string
	Where       *syntax.Node // may be nil
	Span        source.Span
}

// A Scenario is a named set of values. All but its name is optional.
type Scenario struct {
	Name, Extends string
	Above         []string // comments over it
	Values        []Assignment
	Start         []*syntax.Node // by state
	Time          *syntax.Node
	Span          source.Span
}

// An Assignment gives a name a term: in a scenario, a parameter a constant.
type Assignment struct {
	Name  string
	Value *syntax.Node
}

// A Claim is a printed formula.
type Claim struct {
	Label, At string
	Formula   *syntax.Node
	// Doubt, if not empty, says why the reading may be wrong. The claim is then
	// written as a comment, with a warning.
	Doubt string
	Span  source.Span
}

type warning struct {
	span    source.Span
	message string
}

// maxWarnings keeps a hostile file from flooding the output.
const maxWarnings = 200

// Warnf reports something that was left out or had to be assumed. It goes to
// the user, and into a comment of the output.
func (m *Model) Warnf(span source.Span, format string, args ...any) {
	w := warning{span, fmt.Sprintf(format, args...)}
	switch {
	case len(m.warnings) > maxWarnings, slices.Contains(m.warnings, w):
	case len(m.warnings) == maxWarnings:
		m.warnings = append(m.warnings, warning{span, "there are more warnings, which are not shown"})
	default:
		m.warnings = append(m.warnings, w)
	}
}

// Warnings returns a line for each warning, with its place.
func (m *Model) Warnings() []string {
	lines := make([]string, len(m.warnings))
	for i, w := range m.warnings {
		line, column := m.File.Position(w.span.Start)
		lines[i] = source.Visible(fmt.Sprintf("%s:%d:%d: warning: %s", m.File.Name, line, column, w.message))
	}
	return lines
}
