package syntax

import "example.com/ecogen/internal/lang/source"

// A File is the statements of a .eco file, by kind and in order.
type File struct {
	Scope Scope

	Headers     []Header
	Sources     []Word
	States      []Declaration
	Params      []Declaration
	Assumptions []*Node
	Lets        []Definition
	Equations   []Definition
	Equilibria  []Equilibrium
	Scenarios   []Scenario
	Infected    []Word
	Infections  []Definition
	Claims      []Claim

	// Doubtful are the names that a statement with a mistake may have been meant
	// to declare. To call them undeclared would report that mistake twice.
	Doubtful map[string]bool
}

// A Word is a name or a string, with its place. Its Text is empty if it was left out.
type Word struct {
	Text string
	Span source.Span
}

func (t token) word() Word { return Word{t.text, t.span} }

// A Header is a model statement.
type Header struct{ Name, Title Word }

// A Declaration introduces a state or a parameter.
type Declaration struct {
	Name        Word
	Description string
	Domain      string // "real", ">=" or ">"; empty if not marked
	Value       *Node  // nil if not given
}

// A Definition gives a name a term.
type Definition struct {
	Name Word
	Args []Word // of a function
	Body *Node
}

// An Equilibrium is a named pattern of the signs "+", "0" and "*".
type Equilibrium struct {
	Name  Word
	Signs []Word
	Where *Node // nil if not given
}

// A Scenario is a named set of values. Its Name and Extends are as written, not spelled out.
type Scenario struct {
	Name, Extends Word
	Values        []Definition
	Starts        []*Node // each a Tuple
	Times         []*Node
}

// A Claim is a labelled formula with its context and the notes under it.
type Claim struct {
	Label, In, At Word
	Formula       *Node
	Notes         []string
	Span          source.Span
}
