package golang

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/numeric/program"
)

// MaxStabilityDim is the most states for which a package has Coefficients and
// Hurwitz. Their code grows as the fourth power of the states, and past this
// size rounding makes them a poor test beside the eigenvalues.
const MaxStabilityDim = 12

// An arrayInput is an element of an array that a method reads under a name.
type arrayInput struct {
	symbol *expr.Expr
	index  int
}

// stabilityMethods returns Coefficients, a formula in the entries of the
// Jacobian, and Hurwitz, a formula in the coefficients.
func (p *printer) stabilityMethods() ([]jen.Code, error) {
	n := len(p.model.States)
	if n > MaxStabilityDim {
		return nil, nil
	}
	var entries, coefficients []arrayInput
	var c []*expr.Expr
	matrix := make([][]*expr.Expr, n)
	for i := range n {
		matrix[i] = slices.Repeat([]*expr.Expr{expr.Zero}, n)
		c = append(c, expr.Symbol(fmt.Sprint("c", i+1)))
		coefficients = append(coefficients, arrayInput{c[i], i})
	}
	pattern := "j%d%d"
	if n > 9 {
		pattern = "j%d_%d"
	}
	for _, e := range p.field.Entries {
		matrix[e.Row][e.Column] = expr.Symbol(fmt.Sprintf(pattern, e.Row+1, e.Column+1))
		entries = append(entries, arrayInput{matrix[e.Row][e.Column], e.Row*n + e.Column})
	}

	first, err := derived("c", expr.Characteristic(matrix), "Jacobian", "jac", n*n, entries)
	if err != nil {
		return nil, err
	}
	second, err := derived("delta", expr.Hurwitz(c), "Coefficients", "c", n, coefficients)
	if err != nil {
		return nil, err
	}
	return []jen.Code{
		method("Coefficients",
			"Coefficients sets c to c1, …, cn of det(λI − J) = λⁿ + c1 λⁿ⁻¹ + … + cn, where J is the Jacobian.").
			Add(signature("c")).Block(first...),
		method("Hurwitz",
			"Hurwitz sets delta to the Dim Hurwitz determinants of the coefficients. All are positive",
			"if and only if every eigenvalue of the Jacobian has a negative real part.").
			Add(signature("delta")).Block(second...),
	}, nil
}

// derived returns the body of a method that has the source method fill an
// array, and sets the result slice to formulas in elements of that array.
func derived(result string, formulas []*expr.Expr, source, array string, size int, inputs []arrayInput) ([]jen.Code, error) {
	var symbols []*expr.Expr
	for _, in := range inputs {
		symbols = append(symbols, in.symbol)
	}
	code, err := program.Compile(program.Inputs{States: symbols}, formulas)
	if err != nil {
		return nil, err
	}
	b := newBlock(code, func(program.Value) string { return "" }, code.Outputs)
	b.bound(result, len(formulas))
	b.add(jen.Var().Id(array).Index(jen.Lit(size)).Float64(),
		jen.Id("m").Dot(source).Call(jen.Id(array).Index(jen.Op(":")), jen.Id("t"), jen.Id("state")))
	for i, in := range inputs {
		b.load(code.State(i), in.symbol.Name(), element(array, in.index))
	}
	b.paragraph()
	for i, v := range code.Outputs {
		b.assign(element(result, i), v, "")
	}
	return b.statements, nil
}
