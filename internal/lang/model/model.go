// Package model gives a parsed .eco file its meaning: it binds the names,
// checks the statements against each other, and holds the result.
//
// A resolver turns each syntax tree into an expr graph. It resolves lets on
// demand, writes out calls, and notes every divisor before folding can cancel it.
package model

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// A Model is a resolved file. It is never changed, so goroutines may share it.
// Names are spelled out: beta1 for β₁.
type Model struct {
	File                *source.File
	Name, Title, Source string
	Class               *Class

	States []State
	Params []Param
	Lets   []Let      // those without arguments, each after the lets that it uses
	Time   *expr.Expr // the symbol t if the equations use it, else nil

	// Denominators are the divisors in the equations as written, even those
	// that cancel. The field is undefined where one of them vanishes.
	Denominators []*expr.Expr

	Assumptions []*Formula
	Equilibria  []*Equilibrium
	Scenarios   []*Scenario
	Infected    []Infected
	Claims      []*Claim

	scope *scope
}

// StateSymbols returns the symbols of the states, in order.
func (m *Model) StateSymbols() []*expr.Expr {
	return seq.Map(m.States, func(s State) *expr.Expr { return s.Symbol })
}

// ParamSymbols returns the symbols of the parameters, in order.
func (m *Model) ParamSymbols() []*expr.Expr {
	return seq.Map(m.Params, func(p Param) *expr.Expr { return p.Symbol })
}

// Jacobian differentiates the right-hand sides: row i holds the slopes of the i-th.
// The matrix is the caller's to change.
func (m *Model) Jacobian() [][]*expr.Expr {
	m.scope.mutex.Lock()
	defer m.scope.mutex.Unlock()
	if m.scope.slopes == nil {
		m.scope.slopes = expr.Jacobian(m.RightSides(), m.StateSymbols())
	}
	return seq.Map(m.scope.slopes, slices.Clone)
}

// Definitions returns the lets and functions as they were written, by name.
func (m *Model) Definitions() map[string]syntax.Definition {
	written := make(map[string]syntax.Definition, len(m.scope.lets))
	for name, d := range m.scope.lets {
		written[name] = d.Definition
	}
	return written
}

// A Domain is the set of admissible values of a state or a parameter.
type Domain uint8

// The domains.
const (
	Positive Domain = iota
	NonNegative
	Real
)

// A Variable is what states and parameters have in common.
type Variable struct {
	Name, Description string
	Symbol            *expr.Expr
	Domain            Domain
	Span              source.Span
}

// A State is a variable with its equation.
type State struct {
	Variable
	Syntax *syntax.Node // the right-hand side as written
	Start  *expr.Expr   // in constants and parameters; nil if the file gives none

	right *expr.Expr
}

// A Param is a parameter.
type Param struct {
	Variable
	Default *expr.Expr // a constant such as 1/3 or log(2); nil if the file gives none
}

// A Let is an abbreviation.
type Let struct {
	Name   string
	Value  *expr.Expr // the node of kind OpLet
	Syntax *syntax.Node
	Span   source.Span
}

// A Sign is one place in the pattern of a named equilibrium.
type Sign byte

// The signs, as they are written.
const (
	Absent  Sign = '0'
	Present Sign = '+'
	Any     Sign = '*'
)

// Overlap reports whether some state fits both patterns.
func Overlap(a, b []Sign) bool {
	return slices.EqualFunc(a, b, func(s, t Sign) bool { return s == t || s == Any || t == Any })
}

// An Equilibrium names the true equilibria that have a pattern of signs.
type Equilibrium struct {
	Name  string
	Signs []Sign
	Where *Formula // nil if there is no further condition
	Span  source.Span
}

// A Scenario is a set of parameter values, with defaults and inheritance applied.
type Scenario struct {
	Name   string
	Values []*expr.Expr   // constants, by parameter; nil where nothing gives a value
	Starts [][]*expr.Expr // each by state, in constants and parameters; the states' own if it has none
	Time   *big.Rat       // nil if not given
	Span   source.Span
}

// Infected is an infected compartment, for the reproduction number.
type Infected struct {
	State      int
	Infections *expr.Expr // the new infections that enter it; nil if not given
}
