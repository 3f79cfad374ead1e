package audit

// This file reads values off a witness.

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
)

const (
	shortDigits   = 7  // of a value that is not a short fraction
	shortFraction = 11 // bytes
)

func (q *inquiry) describe(w *decide.Witness) *Witness {
	coordinates := func(symbols []*expr.Expr, values []string) []Coordinate {
		list := make([]Coordinate, len(values))
		for i, value := range values {
			list[i] = Coordinate{Name: symbols[i].Name(), Exact: value, Short: shortCoordinate(w.Value(symbols[i]))}
		}
		return list
	}
	return &Witness{coordinates(q.model.ParamSymbols(), w.Params()), coordinates(q.model.StateSymbols(), w.States())}
}

// markFormula marks the coordinates of the witness on which f depends. What is
// not a comparison depends on the whole model.
func (q *inquiry) markFormula(f *model.Formula) {
	f.Walk(func(g *model.Formula) {
		switch g.Kind {
		case model.Compare:
			q.mark(g.Left, g.Right)
		case model.Approx:
			q.mark(g.Left)
		case model.Exists:
			q.mark(q.model.ParamSymbols()...)
		case model.Not, model.And, model.Or, model.Implies, model.Iff:
		default:
			q.markAll()
		}
	})
}

func (q *inquiry) markAll() { q.mark(slices.Concat(q.model.ParamSymbols(), q.model.StateSymbols())...) }

// mark marks the coordinates of the witness on which the terms depend.
func (q *inquiry) mark(terms ...*expr.Expr) {
	symbols := expr.Symbols(terms...)
	if slices.ContainsFunc(terms, hasUnknown) {
		symbols = append(symbols, q.model.ParamSymbols()...)
	}
	for _, list := range [][]Coordinate{q.Witness.Params, q.Witness.States} {
		for i := range list {
			list[i].Matters = list[i].Matters || slices.Contains(symbols, expr.Symbol(list[i].Name))
		}
	}
}

// short prints a value as a fraction if that is easy to read.
func short(v exact.Value) string { return toDigits(v, shortDigits) }

// shortCoordinate is short, but writes out a decimal such as 1.000000015, which
// would be no witness once rounded.
func shortCoordinate(v exact.Value) string {
	const mostPlaces = 20
	if r, ok := v.Rat(); ok && len(r.RatString()) > shortFraction {
		if places, ends := r.FloatPrec(); ends && places <= mostPlaces && len(r.Num().String()) <= mostPlaces {
			if rounded, _ := new(big.Rat).SetString(short(v)); rounded == nil || rounded.Cmp(r) != 0 {
				return r.FloatString(places)
			}
		}
	}
	return short(v)
}

func toDigits(v exact.Value, digits int) string {
	if r, ok := v.Rat(); ok && len(r.RatString()) <= shortFraction {
		return r.RatString()
	}
	return v.Decimal(digits)
}

// apart prints two values with enough digits to tell them apart, if they differ.
func apart(a, b exact.Value) (string, string) {
	const mostDigits = 120
	digits := shortDigits
	if a.Sub(b).IsZero() == exact.No {
		for digits < mostDigits && a.Decimal(digits) == b.Decimal(digits) {
			digits += 3
		}
	}
	return toDigits(a, digits), toDigits(b, digits)
}

const infinite = "infinity"

// valuesApart is apart for two terms at the witness.
func (q *inquiry) valuesApart(a, b *expr.Expr) (string, string) {
	left, right := apart(q.witness.Value(a), q.witness.Value(b))
	return q.orInfinite(a, left), q.orInfinite(b, right)
}

// orInfinite returns the printed value of e, unless e counts a continuum.
func (q *inquiry) orInfinite(e *expr.Expr, value string) string {
	if q.witness.IsInfinite(e) {
		return infinite
	}
	return value
}
