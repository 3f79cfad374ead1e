package model

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A Claim says that a formula holds at every point of its context.
type Claim struct {
	Label   string
	Notes   []string
	In      *Scenario    // nil for all admissible parameters
	At      *Equilibrium // nil for all admissible states
	Formula *Formula
	Span    source.Span
}

// Kind says what a Formula asserts, and so which of its fields are set.
// The kind of a phrase is its name in package syntax, and needs no constant here.
type Kind string

// The kinds of formula that are not phrases.
const (
	Compare     Kind = "comparison"  // Left Relation Right
	Approx      Kind = "approx"      // Left ~ Printed[0]
	Not         Kind = "not"         // of Args[0]
	And         Kind = "and"         // of Args; chains, tuples and matrices become this
	Or          Kind = "or"          // of Args
	Implies     Kind = "implies"     // Args[0] implies Args[1], however it was written
	Iff         Kind = "iff"         // Args[0] iff Args[1]
	Eigenvalues Kind = "eigenvalues" // they are Values, or include them if Partial
	Charpoly    Kind = "charpoly"    // in Variable it is Right, or has that factor if Partial
	Exists      Kind = "exists"      // Equilibrium does
	Becomes     Kind = "becomes"     // Change
)

// Some phrases. Their slots fill Variable, Printed, Equilibrium and Values, in order.
const (
	Stable      Kind = "stable"
	Unstable    Kind = "unstable"
	Saddle      Kind = "saddle"
	Spiral      Kind = "spiral"
	Node        Kind = "node"
	Hyperbolic  Kind = "hyperbolic"
	Converges   Kind = "converges"
	BranchPoint Kind = "branchpoint"
	Fold        Kind = "fold"
	Hopf        Kind = "hopf"
	StableRange Kind = "stable range"
)

// A Relation is the set of signs that it allows Left - Right.
type Relation uint8

// The relations.
const (
	Less Relation = 1 << iota
	Equal
	Greater
	LessEqual    = Less | Equal
	GreaterEqual = Greater | Equal
	NotEqual     = Less | Greater
)

// Allows reports whether Left - Right may have that sign, which is -1, 0 or 1.
func (r Relation) Allows(sign int) bool { return r&(Less<<(sign+1)) != 0 }

// A Formula is a resolved assertion.
//
// In its terms, jacobian[i, j], trace, determinant, coefficient(k), hurwitz(k)
// and W' are lets of that name over the full formula, while Reproduction and
// the Count of an equilibrium are unknowns.
type Formula struct {
	Kind   Kind
	Args   []*Formula
	Syntax *syntax.Node

	// Part is "i,j" for an entry of a matrix and "k" for a member of a tuple,
	// counted from 1, in the Args of the And that the whole became.
	Part string

	Relation    Relation
	Left, Right *expr.Expr
	Values      []*expr.Expr
	Partial     bool
	Variable    *expr.Expr
	Printed     []Printed
	Equilibrium *Equilibrium
	Change      *Change

	// Denominators are the divisors in this formula's own terms as written,
	// through lets and calls, even those that cancel. Those of Args are not here.
	Denominators []*expr.Expr
}

// Printed is a number as a paper prints it: it stands for any value that is
// off by less than Unit, the worth of its last digit.
type Printed struct {
	Value, Unit *big.Rat
}

// A Change is a change of variables that is said to turn the model into another.
type Change struct {
	Target *Model
	// These give the other model's variables in terms of this one's. A name
	// that the claim leaves out stands for this model's name of that spelling.
	States, Params []*expr.Expr
	Time           *expr.Expr // in this model's parameters and the symbol Clock
}

// Clock stands for a model's own time in a Change.
var Clock = expr.Symbol("(t)")

// Reproduction is the spectral radius of the next-generation matrix.
var Reproduction = expr.Unknown("reproduction")

// Count is the number of equilibria that match e.
func (e *Equilibrium) Count() *expr.Expr { return expr.Unknown("count(" + e.Name + ")") }

// Walk calls visit for f and every formula inside it.
func (f *Formula) Walk(visit func(*Formula)) {
	visit(f)
	for _, a := range f.Args {
		a.Walk(visit)
	}
}

// Any reports whether f, or a formula inside it, passes the test.
func (f *Formula) Any(test func(*Formula) bool) bool {
	return test(f) || slices.ContainsFunc(f.Args, func(a *Formula) bool { return a.Any(test) })
}

// IsConnective reports whether f only joins its Args.
func (f *Formula) IsConnective() bool {
	return f.Kind == Not || f.Kind == And || f.Kind == Or || f.Kind == Implies || f.Kind == Iff
}

// Comparison returns the formula "left relation right".
func Comparison(left *expr.Expr, relation Relation, right *expr.Expr) *Formula {
	return &Formula{Kind: Compare, Left: left, Relation: relation, Right: right}
}
