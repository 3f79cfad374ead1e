package model

import (
	"fmt"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/seq"
)

// A Class is a kind of model: it says what the right-hand sides mean. The same
// f could be the rate in x' = f(x) or the next value in x ↦ f(x), and the two
// differ in their equilibria and in which of those are stable.
type Class struct {
	Name string // with its article, as it stands in a sentence
	// Rest returns a term that vanishes exactly when the state stays as it is.
	Rest func(state, right *expr.Expr) *expr.Expr
	// Stability is where the Jacobian's eigenvalues lie at a stable equilibrium.
	Stability Region
}

// A Region is a part of the complex plane. The zero Region is none that we know.
type Region uint8

// LeftHalfPlane is Re λ < 0.
const LeftHalfPlane Region = 1

// ODE is the class of x' = f(x, t).
var ODE = &Class{
	Name:      "a system of ordinary differential equations",
	Rest:      func(_, right *expr.Expr) *expr.Expr { return right },
	Stability: LeftHalfPlane,
}

// RightSides returns the right-hand sides, by state, for questions about their
// form: where they are defined, where they are smooth, which lets they use.
// For what they mean, see Rest and Flow.
func (m *Model) RightSides() []*expr.Expr {
	return seq.Map(m.States, func(s State) *expr.Expr { return s.right })
}

// Rest returns, by state, the terms that all vanish exactly at an equilibrium.
func (m *Model) Rest() []*expr.Expr {
	return seq.Map(m.States, func(s State) *expr.Expr { return m.Class.Rest(s.Symbol, s.right) })
}

// A Flow is a model whose right-hand sides are rates of change. Whatever
// integrates them, or reads stability from Re λ, takes a Flow. Only Model.Flow
// makes one, so no other class of model can reach those methods.
type Flow struct {
	*Model
	rates []*expr.Expr
}

// Flow returns m as a flow, or an error that names its class.
func (m *Model) Flow() (Flow, error) {
	if m.Class != ODE {
		return Flow{}, fmt.Errorf("%s is %s, and this needs %s", m.Name, m.Class.Name, ODE.Name)
	}
	return Flow{m, m.RightSides()}, nil
}

// Rates returns the derivative of each state in time.
func (f Flow) Rates() []*expr.Expr { return slices.Clone(f.rates) }
