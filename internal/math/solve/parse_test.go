package solve

import (
	"go/ast"
	"go/parser"
	"go/token"
	"math/big"
	"slices"
	"strings"

	"example.com/ecogen/internal/math/poly"
)

// system reads equations and inequalities in Go's syntax, separated by commas,
// as in "x*x == 2, x > 0". An equation may have denominators, which must not vanish.
func system(vars, text string) System {
	names := strings.Fields(vars)
	var sys System
	for i := range names {
		sys.Vars = append(sys.Vars, poly.Var(i))
	}
	list, err := parser.ParseExpr("list(" + text + ")")
	if err != nil {
		panic(err)
	}
	for _, arg := range list.(*ast.CallExpr).Args {
		relation := arg.(*ast.BinaryExpr)
		f := fraction(names, relation.X).Sub(nil, fraction(names, relation.Y))
		for _, d := range f.DenFactors() {
			sys.NonZero = append(sys.NonZero, d.Poly)
		}
		side := map[token.Token]*[]poly.Poly{
			token.EQL: &sys.Zero, token.NEQ: &sys.NonZero, token.GTR: &sys.Positive, token.GEQ: &sys.NonNegative,
		}[relation.Op]
		*side = append(*side, f.Num())
	}
	return sys
}

func fraction(names []string, e ast.Expr) poly.Frac {
	switch e := e.(type) {
	case *ast.Ident:
		return poly.FracOf(poly.Variable(poly.Var(slices.Index(names, e.Name))))
	case *ast.BasicLit:
		r, _ := new(big.Rat).SetString(e.Value)
		return poly.FracOf(poly.Const(r))
	case *ast.ParenExpr:
		return fraction(names, e.X)
	case *ast.UnaryExpr:
		return fraction(names, e.X).Neg()
	}
	op := e.(*ast.BinaryExpr)
	x, y := fraction(names, op.X), fraction(names, op.Y)
	switch op.Op {
	case token.ADD:
		return x.Add(nil, y)
	case token.SUB:
		return x.Sub(nil, y)
	case token.MUL:
		return x.Mul(nil, y)
	}
	return x.Quo(nil, y)
}
