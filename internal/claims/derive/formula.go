package derive

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

var zero = syntax.New(syntax.Number, "0")

func word(name string) *syntax.Node { return syntax.New(syntax.Name, name) }

func property(name string) *syntax.Node { return syntax.New(syntax.Property, name) }

func equation(left, right *expr.Expr) *syntax.Node {
	return syntax.Comparison(left.Syntax(), "=", right.Syntax())
}

// join connects one or more formulas, dropping repeats.
func join(kind syntax.Kind, formulas ...*syntax.Node) *syntax.Node {
	var distinct []*syntax.Node
	var texts []string
	for _, f := range formulas {
		if text := syntax.Format(f); !slices.Contains(texts, text) {
			distinct, texts = append(distinct, f), append(texts, text)
		}
	}
	if len(distinct) == 1 {
		return distinct[0]
	}
	return syntax.New(kind, "", distinct...)
}

// provided returns the formula under the hypotheses, if there are any.
func provided(formula *syntax.Node, hypotheses []*syntax.Node) *syntax.Node {
	if len(hypotheses) == 0 {
		return formula
	}
	return syntax.New(syntax.If, "", formula, join(syntax.And, hypotheses...))
}

// balanced returns "e operator 0" with the negative terms moved to the right.
func balanced(e *expr.Expr, operator string) *syntax.Node {
	var left, right []*expr.Expr
	for _, term := range e.Terms() {
		if c, _ := term.Split(); c.Sign() < 0 {
			right = append(right, expr.Neg(term))
		} else {
			left = append(left, term)
		}
	}
	l, r := expr.Add(left...), expr.Add(right...)
	if l.Op() == expr.OpConst && r.Op() != expr.OpConst {
		return syntax.Comparison(r.Syntax(), strings.Replace(operator, ">", "<", 1), l.Syntax())
	}
	return syntax.Comparison(l.Syntax(), operator, r.Syntax())
}

func collection(kind syntax.Kind, members []*expr.Expr) *syntax.Node {
	return syntax.New(kind, "", seq.Map(members, (*expr.Expr).Syntax)...)
}

func matrix(entries [][]*expr.Expr) *syntax.Node {
	rows := make([]*syntax.Node, len(entries))
	for i, row := range entries {
		rows[i] = collection(syntax.List, row)
	}
	return syntax.New(syntax.List, "", rows...)
}

func mapMatrix[A, B any](entries [][]A, f func(A) B) [][]B {
	return seq.Map(entries, func(row []A) []B { return seq.Map(row, f) })
}
