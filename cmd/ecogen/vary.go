package main

import (
	"math"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/continuation"
)

// A variation is a parameter and its range, from a --vary flag.
type variation struct {
	param    int
	from, to float64
	count    float64 // as typed, if the form has one
}

// parseVary reads text in the given form, which is p=A:B or p=A:B:N. The numbers
// may be constants such as 1/3 or 2*pi.
func parseVary(m *model.Model, text, form string) (v variation, err error) {
	name, values, _ := strings.Cut(text, "=")
	fields := strings.Split(values, ":")
	if len(fields) != strings.Count(form, ":")+1 {
		meaning := "from A to B"
		if strings.HasSuffix(form, "N") {
			meaning = "through N values from A to B"
		}
		return v, badInputf("--vary: %.60q should have the form %s, for a parameter p that goes %s", text, form, meaning)
	}
	if v.param, err = continuation.ParamNamed(m, name); err != nil {
		return v, badInputf("--vary: %w", err)
	}
	for k, number := range []*float64{&v.from, &v.to, &v.count}[:len(fields)] {
		value, err := m.Term(fields[k])
		if err == nil {
			*number = expr.Evaluator(nil)(value)
		}
		if err != nil || math.IsNaN(*number) || math.IsInf(*number, 0) {
			return v, badInputf("--vary: %.40q is not a finite number", fields[k])
		}
	}
	if p := m.Params[v.param]; min(v.from, v.to) < 0 && p.Domain != model.Real {
		return v, badInputf("--vary: %s cannot be negative unless it is declared as param %[1]s real", p.Name)
	}
	return v, nil
}

// chooseVarying returns the values that the flags select, where the varied parameters need none.
func (f *settingFlags) chooseVarying(m *model.Model, varied ...variation) (*model.Setting, error) {
	ranges := make([]model.Range, len(varied))
	for k, v := range varied {
		ranges[k] = model.Range{Param: v.param, From: v.from, To: v.to}
	}
	setting, err := m.ChooseVarying(f.scenario, f.sets, ranges...)
	if err != nil {
		return nil, badInput(err)
	}
	return setting, nil
}

// followsVaried reports whether e is a term in parameters, of which one is varied.
func followsVaried(m *model.Model, e *expr.Expr, varied []variation) bool {
	used, params := expr.Symbols(e), m.ParamSymbols()
	return slices.ContainsFunc(varied, func(v variation) bool { return slices.Contains(used, params[v.param]) }) &&
		!slices.ContainsFunc(used, func(symbol *expr.Expr) bool { return !slices.Contains(params, symbol) })
}
