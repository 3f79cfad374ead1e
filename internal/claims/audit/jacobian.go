package audit

// This file writes characteristic coefficients as papers do: from the entries
// of the Jacobian, each shortened first or given its name.

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/tidy"
)

// maxExpanded is the size of the largest matrix whose minors are written out.
const maxExpanded = 4

// vanishes reports whether e is zero at every sample.
func (q *inquiry) vanishes(e *expr.Expr) bool {
	return !slices.ContainsFunc(q.samples(), func(p *decide.Witness) bool { return p.Value(e).IsZero() != exact.Yes })
}

// shortJacobian proposes the Jacobian in the claim's context, with the
// shortest formula for each entry. That may be a let of the printed formula.
func (q *inquiry) shortJacobian(printed *expr.Expr) [][]*expr.Expr {
	var named []*expr.Expr
	expr.Walk(func(e *expr.Expr) {
		if e.Op() == expr.OpLet && e != printed {
			named = append(named, e, expr.Neg(e))
		}
	}, printed)
	shorten := func(entry *expr.Expr) *expr.Expr {
		if q.vanishes(entry) {
			return expr.Zero
		}
		if i := slices.IndexFunc(named, func(let *expr.Expr) bool { return q.vanishes(expr.Sub(let, entry)) }); i >= 0 {
			return named[i]
		}
		return slices.MinFunc(q.forms(entry), byCost)
	}
	var matrix [][]*expr.Expr
	for _, entries := range q.model.Jacobian() {
		row := make([]*expr.Expr, len(entries))
		for j, entry := range entries {
			row[j] = shorten(entry)
		}
		matrix = append(matrix, row)
	}
	return matrix
}

func byCost(a, b *expr.Expr) int { return tidy.Cost(a) - tidy.Cost(b) }

// characteristic is expr.Characteristic, but gives each coefficient of a small
// matrix as a sum of products of entries.
func characteristic(matrix [][]*expr.Expr) []*expr.Expr {
	if len(matrix) > maxExpanded {
		return expr.Characteristic(matrix)
	}
	entries := make(map[*expr.Expr]*expr.Expr)
	symbols := make([][]*expr.Expr, len(matrix))
	for i, row := range matrix {
		for j, entry := range row {
			symbol := expr.Symbol(fmt.Sprintf("(%d,%d)", i, j))
			symbols[i], entries[symbol] = append(symbols[i], symbol), entry
		}
	}
	coefficients := expr.Characteristic(symbols)
	for k, c := range coefficients {
		coefficients[k] = expr.Substitution(entries)(distribute(c))
	}
	return coefficients
}

// distribute multiplies out the products of sums in e.
func distribute(e *expr.Expr) *expr.Expr {
	return expr.Fold(func(e *expr.Expr, args []*expr.Expr) *expr.Expr {
		if e.Op() != expr.OpProduct {
			return e.With(args)
		}
		terms := []*expr.Expr{expr.One}
		for _, factor := range args {
			var next []*expr.Expr
			for _, a := range terms {
				for _, b := range factor.Terms() {
					next = append(next, expr.Mul(a, b))
				}
			}
			terms = next
		}
		return expr.Add(terms...)
	})(e)
}

// isInvariant reports whether s is coefficient(k), hurwitz(k), trace or determinant.
func (q *inquiry) isInvariant(s side) bool {
	return slices.Contains([]string{"coefficient", "hurwitz", "trace", "determinant"}, s.syntax.Text) &&
		q.isDerived(s) && len(q.model.States) <= maxSpectrum
}

// fromEntries proposes a formula for an invariant, or returns nil.
func (q *inquiry) fromEntries(invariant *syntax.Node, printed *expr.Expr) *expr.Expr {
	c := characteristic(q.shortJacobian(printed))
	switch invariant.Text {
	case "trace":
		return distribute(expr.Neg(c[0]))
	case "determinant":
		return expr.Mul(expr.Pow(expr.Int(-1), expr.Int(int64(len(c)))), c[len(c)-1])
	case "hurwitz":
		c = expr.Hurwitz(c)
	}
	if k, err := strconv.Atoi(invariant.Args[0].Text); err == nil && 1 <= k && k <= len(c) {
		return c[k-1]
	}
	return nil
}
