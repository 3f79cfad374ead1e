package main

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/numeric/continuation"
)

// parseVary reads text in the given form, which is p=A:B or p=A:B:N. The numbers
// may be constants such as 1/3 or 2*pi. The count is N as typed.
func parseVary(m *model.Model, text, form string) (v model.Range, count float64, err error) {
	name, values, _ := strings.Cut(text, "=")
	fields := strings.Split(values, ":")
	if len(fields) != strings.Count(form, ":")+1 {
		meaning := "from A to B"
		if strings.HasSuffix(form, "N") {
			meaning = "through N values from A to B"
		}
		return v, count, badInputf("--vary: %.60q should have the form %s, for a parameter p that goes %s", text, form, meaning)
	}
	if v.Param, err = continuation.ParamNamed(m, name); err != nil {
		return v, count, badInputf("--vary: %w", err)
	}
	for k, number := range []*float64{&v.From, &v.To, &count}[:len(fields)] {
		value, err := m.Term(fields[k])
		if err == nil {
			*number = expr.Evaluator(nil)(value)
		}
		if err != nil || !dense.Finite(*number) {
			return v, count, badInputf("--vary: %.40q is not a finite number", fields[k])
		}
	}
	if p := m.Params[v.Param]; min(v.From, v.To) < 0 && p.Domain != model.Real {
		return v, count, badInputf("--vary: %s cannot be negative unless it is declared as param %[1]s real", p.Name)
	}
	return v, count, nil
}

// followsVaried reports whether e is a term in parameters, of which one is varied.
func followsVaried(m *model.Model, e *expr.Expr, varied []model.Range) bool {
	used, params := expr.Symbols(e), m.ParamSymbols()
	return slices.ContainsFunc(varied, func(v model.Range) bool { return slices.Contains(used, params[v.Param]) }) &&
		!slices.ContainsFunc(used, func(symbol *expr.Expr) bool { return !slices.Contains(params, symbol) })
}
