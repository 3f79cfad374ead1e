package draft

import (
	"slices"

	"example.com/ecogen/internal/lang/syntax"
)

// These build terms that print as a person would write them. They take apart
// only what stands on the left, so the order of the arithmetic is the author's.

// Name returns a name as a term.
func Name(name string) *syntax.Node { return syntax.New(syntax.Name, name) }

// Number returns a decimal such as 2, -0.5 or 1e-3 as a term.
func Number(text string) *syntax.Node {
	switch text[0] {
	case '-':
		return syntax.Neg(Number(text[1:]))
	case '+':
		text = text[1:]
	}
	return syntax.New(syntax.Number, text)
}

// Call returns a call of a function.
func Call(name string, args ...*syntax.Node) *syntax.Node {
	return syntax.New(syntax.Call, name, args...)
}

// Sum returns the sum of the terms, or 0 if there are none.
func Sum(terms ...*syntax.Node) *syntax.Node {
	switch {
	case len(terms) == 0:
		return Number("0")
	case len(terms) == 1:
		return terms[0]
	}
	return chain(syntax.Sum, terms)
}

// Product returns the product of the factors, or 1 if there are none. Their signs go to the front.
func Product(factors ...*syntax.Node) *syntax.Node {
	negative, plain := false, make([]*syntax.Node, len(factors))
	for i, f := range factors {
		if f.Kind == syntax.Negate {
			negative, f = !negative, f.Args[0]
		}
		plain[i] = f
	}
	product := Number("1")
	if len(plain) == 1 {
		product = plain[0]
	} else if len(plain) > 1 {
		product = chain(syntax.Product, plain)
	}
	if negative {
		return syntax.Neg(product)
	}
	return product
}

// Quotient returns a/b.
func Quotient(a, b *syntax.Node) *syntax.Node { return Product(a, syntax.New(syntax.Over, "", b)) }

// Power returns a^b.
func Power(a, b *syntax.Node) *syntax.Node { return syntax.New(syntax.Power, "", a, b) }

// chain joins operands, of which the first may be such a chain already. That
// one is copied, so build a long chain in one call.
func chain(kind syntax.Kind, operands []*syntax.Node) *syntax.Node {
	return syntax.New(kind, "", slices.Concat(operands[0].Operands(kind), operands[1:])...)
}
