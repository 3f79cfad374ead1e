package checker

import (
	"errors"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// eigenvalues: the printed values are those of the Jacobian, or are among them.
var eigenvalues = &Checker{Kind: model.Eigenvalues, AnyClass: true, Mendable: true, Restate: func(m *model.Model, f *model.Formula) *model.Formula {
	return allOf(lowerEigenvalues(m, f), f.Denominators...)
}}

// charpoly: the printed polynomial is the characteristic one, or divides it.
var charpoly = &Checker{
	Kind: model.Charpoly, AnyClass: true, Mendable: true,
	Requires: func(f *model.Formula) error {
		if _, ok := coefficientsIn(f.Right, f.Variable); !ok {
			return errors.New("the right side is not written as a polynomial in " + f.Variable.Name())
		}
		return nil
	},
	Restate: func(m *model.Model, f *model.Formula) *model.Formula {
		given, _ := coefficientsIn(f.Right, f.Variable)
		return allOf(lowerCharpoly(Characteristic(m), given, f.Partial), append(slices.Clone(f.Denominators), sumOfSquares(given))...)
	},
}

var never = model.Comparison(expr.Zero, model.Equal, expr.One)

// Characteristic returns 1, c₁, …, cₙ for the Jacobian of m.
func Characteristic(m *model.Model) []*expr.Expr {
	return append([]*expr.Expr{expr.One}, expr.Characteristic(m.Jacobian())...)
}

// lowerEigenvalues divides the characteristic polynomial by λ - v for each
// value in turn. That no remainder is left counts multiplicities right.
func lowerEigenvalues(m *model.Model, f *model.Formula) []*model.Formula {
	if n := len(m.States); len(f.Values) > n || !f.Partial && len(f.Values) < n {
		return []*model.Formula{never}
	}
	var equations []*model.Formula
	p := Characteristic(m)
	for _, value := range f.Values {
		for k := 1; k < len(p); k++ {
			p[k] = expr.Add(p[k], expr.Mul(value, p[k-1]))
		}
		equations = append(equations, model.Comparison(p[len(p)-1], model.Equal, expr.Zero))
		p = p[:len(p)-1]
	}
	return equations
}

// lowerCharpoly says that the monic p is a multiple of a polynomial that is
// given from its constant term up, and unless factor is set, of the same degree.
func lowerCharpoly(p, given []*expr.Expr, factor bool) []*model.Formula {
	degree := len(given) - 1
	if degree < 0 || !factor && len(given) < len(p) {
		return []*model.Formula{never}
	}
	leading := given[degree]
	lower := append([]*model.Formula{model.Comparison(leading, model.Equal, expr.Zero)}, lowerCharpoly(p, given[:degree], factor)...)
	if len(given) > len(p) {
		return lower
	}
	// Division without fractions: the last places of rest end up as the remainder.
	rest := slices.Clone(p)
	for k := 0; k+degree < len(p); k++ {
		for i := k + 1; i < len(p); i++ {
			rest[i] = expr.Mul(leading, rest[i])
			if i-k <= degree {
				rest[i] = expr.Sub(rest[i], expr.Mul(rest[k], given[degree-(i-k)]))
			}
		}
	}
	var divides []*model.Formula
	for _, remainder := range rest[len(p)-degree:] {
		divides = append(divides, model.Comparison(remainder, model.Equal, expr.Zero))
	}
	if leading.Op() == expr.OpConst && leading != expr.Zero {
		return divides
	}
	divides = append(divides, model.Comparison(leading, model.NotEqual, expr.Zero))
	if !factor {
		return divides
	}
	return []*model.Formula{{Kind: model.Or, Args: []*model.Formula{{Kind: model.And, Args: divides}, {Kind: model.And, Args: lower}}}}
}

// sumOfSquares returns a term that vanishes where all the coefficients do.
// There the factor that a printed polynomial may carry is zero, and like the
// zeros of a denominator such points are outside the claim.
func sumOfSquares(coefficients []*expr.Expr) *expr.Expr {
	var squares []*expr.Expr
	for _, c := range coefficients {
		if c.Op() == expr.OpConst && c != expr.Zero {
			return expr.One
		}
		squares = append(squares, expr.Mul(c, c))
	}
	if len(squares) == 0 {
		return expr.One
	}
	return expr.Add(squares...)
}

// maxDegree bounds the degree of a printed characteristic polynomial.
const maxDegree = 200

// coefficientsIn returns the coefficients of e as a polynomial in x, from the
// constant term up, without expanding anything else.
func coefficientsIn(e, x *expr.Expr) (coefficients []*expr.Expr, ok bool) {
	ok = true
	times := func(a, b []*expr.Expr) []*expr.Expr {
		ok = ok && len(a)+len(b) <= maxDegree
		if !ok {
			return a
		}
		return Multiply(a, b)
	}
	coefficients = expr.Fold(func(e *expr.Expr, args [][]*expr.Expr) []*expr.Expr {
		result := []*expr.Expr{expr.One}
		switch {
		case e == x:
			return []*expr.Expr{expr.Zero, expr.One}
		case !slices.ContainsFunc(args, func(a []*expr.Expr) bool { return len(a) > 1 }):
			return []*expr.Expr{e}
		case e.Op() == expr.OpSum || e.Op() == expr.OpLet:
			result = nil
			for _, a := range args {
				for k, c := range a {
					if k == len(result) {
						result = append(result, expr.Zero)
					}
					result[k] = expr.Add(result[k], c)
				}
			}
		case e.Op() == expr.OpProduct:
			for _, a := range args {
				result = times(result, a)
			}
		case e.Op() == expr.OpPower:
			n, whole := e.Args()[1].Int()
			for ok = ok && whole && n > 0; ok && n > 0; n-- {
				result = times(result, args[0])
			}
		default:
			ok = false
		}
		return result
	})(e)
	for len(coefficients) > 0 && coefficients[len(coefficients)-1] == expr.Zero {
		coefficients = coefficients[:len(coefficients)-1]
	}
	return coefficients, ok
}

// Multiply returns the coefficients of the product of two polynomials.
func Multiply(a, b []*expr.Expr) []*expr.Expr {
	product := slices.Repeat([]*expr.Expr{expr.Zero}, len(a)+len(b)-1)
	for i := range a {
		for j := range b {
			product[i+j] = expr.Add(product[i+j], expr.Mul(a[i], b[j]))
		}
	}
	return product
}

// Polynomial returns the polynomial in x with these coefficients, highest first.
func Polynomial(x *expr.Expr, coefficients []*expr.Expr) *expr.Expr {
	terms := make([]*expr.Expr, len(coefficients))
	for k, c := range coefficients {
		terms[k] = expr.Mul(c, expr.Pow(x, expr.Int(int64(len(coefficients)-1-k))))
	}
	return expr.Add(terms...)
}
