package checker

import (
	"math/big"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// exists: some equilibrium matches the name.
var exists = &Checker{Kind: model.Exists, AnyClass: true, Mendable: true}

// approx: a term is within one unit of the last digit of a printed number.
var approx = &Checker{Kind: model.Approx, AnyClass: true, Restate: func(_ *model.Model, f *model.Formula) *model.Formula {
	p := f.Printed[0]
	return allOf([]*model.Formula{
		model.Comparison(f.Left, model.Greater, expr.Const(new(big.Rat).Sub(p.Value, p.Unit))),
		model.Comparison(f.Left, model.Less, expr.Const(new(big.Rat).Add(p.Value, p.Unit))),
	}, f.Denominators...)
}}
