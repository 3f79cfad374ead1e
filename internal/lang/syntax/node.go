// Package syntax reads and prints the .eco language. Its trees keep formulas
// as they were written, and know nothing of what the names mean.
//
// A file is scanned, split into statements by its layout, and surveyed for the
// names that it declares. Each statement is then read by recursive descent, so
// a mistake in one does not hide those in the others.
package syntax

import (
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/source"
)

// A Node is a term or a formula. One shape serves every kind, so that
// printers and edits are short recursions. Nodes are never changed once built.
// Grouping brackets leave no node: printers put back those that are needed.
type Node struct {
	Kind Kind
	Own  bool // a Call is of the file's own function, whatever its name
	Text string
	Args []*Node
	Span source.Span // zero in a node that was built, not read
}

// Kind says what a Node is, and so what its Text and Args hold.
type Kind uint8

// The kinds of term.
const (
	Number  Kind = iota // Text: the digits as printed, with a decimal point, no sign
	Name                // Text: the spelled-out name
	Sum                 // two or more terms; one that is subtracted is a Negate
	Negate              // -Args[0]
	Product             // two or more factors; a divisor is an Over, and never first
	Over                // the divisor Args[0], inside a Product only
	Power               // Args[0]^Args[1]
	Call                // Text(Args…); in piecewise, Args[1], Args[3] and so on are formulas
	Prime               // Args[0]'
	Index               // Text[Args…]
	Tuple               // (Args…)
	List                // [Args…]; a matrix is a List of Lists
	Set                 // {Args…}
)

// The kinds of formula.
const (
	Compare   Kind = iota + Set + 1 // Args joined by the Operators in Text: = != < <= > >= ~
	Include                         // Args[0] include Args[1]
	HasFactor                       // Args[0] has factor Args[1]
	Not                             // not Args[0]
	And                             // two or more formulas
	Or                              // two or more formulas
	Implies                         // Args[0] implies Args[1]
	If                              // Args[0] if Args[1]
	Iff                             // Args[0] iff Args[1]
	Property                        // Text names a Phrase, and Args fill its slots
	Exists                          // exists(Text)
	Becomes                         // becomes "Text" with Args, each a Compare of a Name with a term
)

// IsFormula reports whether n asserts something, as opposed to having a value.
func (n *Node) IsFormula() bool { return n.Kind >= Compare }

// IsBuiltin reports whether n is a call of one of the Functions, with arguments that suit it.
func (n *Node) IsBuiltin() bool {
	arity := Functions[n.Text]
	return n.Kind == Call && !n.Own && (arity == len(n.Args) && arity > 0 || arity == Many && len(n.Args) > 1)
}

// Operators returns the operators of a Compare: one, or more for a chain such
// as a < b <= c, whose Text is "< <=".
func (n *Node) Operators() []string { return strings.Fields(n.Text) }

// Neg returns -n, where two minus signs cancel.
func Neg(n *Node) *Node {
	if n.Kind == Negate {
		return n.Args[0]
	}
	return New(Negate, "", n)
}

// Unsigned returns n without the minus sign in front of it, if it has one.
func (n *Node) Unsigned() *Node {
	if n.Kind == Negate {
		return n.Args[0]
	}
	return n
}

// Operands returns the Args of a node of that kind, such as the terms of a Sum, or else n alone.
func (n *Node) Operands(kind Kind) []*Node {
	if n.Kind == kind {
		return n.Args
	}
	return []*Node{n}
}

// Walk visits n and then everything under it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, a := range n.Args {
		a.Walk(visit)
	}
}

// Any reports whether n, or anything under it, passes the test.
func (n *Node) Any(test func(*Node) bool) bool {
	return test(n) || slices.ContainsFunc(n.Args, func(a *Node) bool { return a.Any(test) })
}

// Has reports whether n, or anything under it, is of that kind.
func (n *Node) Has(kind Kind) bool { return n.Any(func(part *Node) bool { return part.Kind == kind }) }

// With returns a node like n, at the same place, with other operands.
func (n *Node) With(args ...*Node) *Node {
	return &Node{Kind: n.Kind, Own: n.Own, Text: n.Text, Args: args, Span: n.Span}
}

// New builds a node that has no place in a file.
func New(kind Kind, text string, args ...*Node) *Node {
	return &Node{Kind: kind, Text: text, Args: args}
}

// Integer builds a whole number that is not negative.
func Integer(k int) *Node { return New(Number, strconv.Itoa(k)) }

// Comparison builds "left operator right".
func Comparison(left *Node, operator string, right *Node) *Node {
	return New(Compare, operator, left, right)
}
