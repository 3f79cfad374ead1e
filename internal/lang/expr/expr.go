// Package expr is an immutable graph of expressions over exact rationals.
//
// Only the constructors build nodes, and they intern them: expressions built
// alike are one pointer, so a map keyed by *Expr memoises any traversal, and
// a formula that would fill pages as a tree stays small as a graph.
//
// The constructors fold constants, collect like terms and merge powers, but
// never expand, and they keep terms in the order given, so that a formula
// prints as its author wrote it. Canonical forgets that order. Folding may
// widen a domain (x/x is 1); whoever needs the domain keeps the denominators.
package expr

import "math/big"

// Op is the kind of an expression.
type Op uint8

// The kinds of expression.
const (
	OpConst   Op = iota // a rational number
	OpSymbol            // a state, a parameter or time
	OpSum               // two or more terms, none a sum, no two alike
	OpProduct           // two or more factors, none a product; a constant comes first
	OpPower             // base and exponent; quotients and roots are powers
	OpCall              // a built-in function
	OpLet               // a name for its one argument
	OpUnknown           // a quantity that has no formula, such as a count of equilibria
)

// An Expr is a node of the graph. It is safe to share between goroutines.
type Expr struct {
	op        Op
	name      string
	value     *big.Rat
	args      []*Expr
	hash      uint64 // of the structure, the same in every run
	symbols   uint64 // a Bloom filter of the symbols below
	canonical *Expr
}

// Op returns the kind of e.
func (e *Expr) Op() Op { return e.op }

// Name returns the name of a symbol, function, let or unknown.
func (e *Expr) Name() string { return e.name }

// Args returns the operands, which the caller must not change.
func (e *Expr) Args() []*Expr { return e.args }

// Rat returns the value of a constant, which the caller must not change.
func (e *Expr) Rat() (*big.Rat, bool) { return e.value, e.op == OpConst }

// Int returns the value of a constant that is an integer of at most 31 bits.
func (e *Expr) Int() (int, bool) {
	if e.op != OpConst || !e.value.IsInt() || e.value.Num().BitLen() > 31 {
		return 0, false
	}
	return int(e.value.Num().Int64()), true
}

// Canonical returns e with the operands of every sum and product in a fixed
// order, so that a*b + c and c + b*a give the same pointer.
func (e *Expr) Canonical() *Expr { return e.canonical }

// Body returns e without the lets that name it.
func (e *Expr) Body() *Expr {
	for e.op == OpLet {
		e = e.args[0]
	}
	return e
}

// Walk calls visit once for each distinct node under the roots, operands first.
func Walk(visit func(*Expr), roots ...*Expr) {
	seen := map[*Expr]bool{}
	var walk func(*Expr)
	walk = func(e *Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		for _, a := range e.args {
			walk(a)
		}
		visit(e)
	}
	for _, e := range roots {
		walk(e)
	}
}

// Symbols returns the symbols under the roots, in order of first appearance.
func Symbols(roots ...*Expr) []*Expr {
	var symbols []*Expr
	Walk(func(e *Expr) {
		if e.op == OpSymbol {
			symbols = append(symbols, e)
		}
	}, roots...)
	return symbols
}

// Has reports whether the symbol or unknown x occurs in e.
func (e *Expr) Has(x *Expr) bool {
	found := false
	if e.symbols&x.symbols != 0 {
		Walk(func(n *Expr) { found = found || n == x }, e)
	}
	return found
}

// Size returns the number of distinct nodes in e.
func (e *Expr) Size() int {
	n := 0
	Walk(func(*Expr) { n++ }, e)
	return n
}
