package decide

import (
	"math/big"
	"slices"
	"strconv"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// Lower rewrites the formulas in f that are about eigenvalues, characteristic
// polynomials, printed numbers and changes of variables as plain comparisons.
func Lower(m *model.Model, f *model.Formula) *model.Formula {
	lowered := *f
	switch f.Kind {
	case model.Approx:
		p := f.Printed[0]
		lowered.Args = []*model.Formula{
			comparison(f.Left, model.Greater, expr.Const(new(big.Rat).Sub(p.Value, p.Unit))),
			comparison(f.Left, model.Less, expr.Const(new(big.Rat).Add(p.Value, p.Unit))),
		}
	case model.Eigenvalues:
		lowered.Args = lowerEigenvalues(m, f)
	case model.Charpoly:
		coefficients, ok := coefficientsIn(f.Right, f.Variable)
		if !ok {
			return f
		}
		lowered.Args = lowerCharpoly(characteristic(m), coefficients, f.Partial)
		lowered.Denominators = append(slices.Clone(f.Denominators), sumOfSquares(coefficients))
	case model.Becomes:
		lowered.Args, lowered.Denominators = lowerChange(m, f.Change)
		lowered.Denominators = append(lowered.Denominators, f.Denominators...)
	default:
		lowered.Args = make([]*model.Formula, len(f.Args))
		for i, a := range f.Args {
			lowered.Args[i] = Lower(m, a)
		}
		return &lowered
	}
	return &model.Formula{Kind: model.And, Args: lowered.Args, Syntax: f.Syntax, Part: f.Part, Denominators: lowered.Denominators}
}

func comparison(left *expr.Expr, relation model.Relation, right *expr.Expr) *model.Formula {
	return &model.Formula{Kind: model.Compare, Left: left, Relation: relation, Right: right}
}

var never = comparison(expr.Zero, model.Equal, expr.One)

// characteristic returns 1, c₁, …, cₙ.
func characteristic(m *model.Model) []*expr.Expr {
	return append([]*expr.Expr{expr.One}, expr.Characteristic(m.Jacobian())...)
}

// lowerEigenvalues divides the characteristic polynomial by λ - v for each
// value in turn. That no remainder is left counts multiplicities right.
func lowerEigenvalues(m *model.Model, f *model.Formula) []*model.Formula {
	if n := len(m.States); len(f.Values) > n || !f.Partial && len(f.Values) < n {
		return []*model.Formula{never}
	}
	var equations []*model.Formula
	p := characteristic(m)
	for _, value := range f.Values {
		for k := 1; k < len(p); k++ {
			p[k] = expr.Add(p[k], expr.Mul(value, p[k-1]))
		}
		equations = append(equations, comparison(p[len(p)-1], model.Equal, expr.Zero))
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
	lower := append([]*model.Formula{comparison(leading, model.Equal, expr.Zero)}, lowerCharpoly(p, given[:degree], factor)...)
	if len(given) > len(p) {
		return lower
	}
	// Division without fractions: the last places of rest end up as the remainder.
	rest := slices.Clone(p)
	for k := 0; k+degree < len(p); k++ {
		for i := k + 1; i < len(p); i++ {
			if rest[i] = expr.Mul(leading, rest[i]); i-k <= degree {
				rest[i] = expr.Sub(rest[i], expr.Mul(rest[k], given[degree-(i-k)]))
			}
		}
	}
	var divides []*model.Formula
	for _, remainder := range rest[len(p)-degree:] {
		divides = append(divides, comparison(remainder, model.Equal, expr.Zero))
	}
	if leading.Op() == expr.OpConst && leading != expr.Zero {
		return divides
	}
	divides = append(divides, comparison(leading, model.NotEqual, expr.Zero))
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
		if ok = ok && len(a)+len(b) <= maxDegree; !ok {
			return a
		}
		return multiply(a, b)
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

// lowerChange says, by the chain rule, that each new state obeys its equation
// in the new time.
func lowerChange(m *model.Model, change *model.Change) (equations []*model.Formula, divisors []*expr.Expr) {
	along := func(e *expr.Expr) *expr.Expr {
		terms := []*expr.Expr{expr.Diff(e, model.Clock)}
		for i, rate := range m.RightSides() {
			terms = append(terms, expr.Mul(expr.Diff(e, m.States[i].Symbol), rate))
		}
		return expr.Add(terms...)
	}
	values := map[*expr.Expr]*expr.Expr{}
	for i, s := range change.Target.States {
		values[s.Symbol] = change.States[i]
	}
	for i, p := range change.Target.Params {
		values[p.Symbol] = change.Params[i]
	}
	if change.Target.Time != nil {
		values[change.Target.Time] = change.Time
	}
	rename, pace := expr.Substitution(values), along(change.Time)
	for i, rate := range change.Target.RightSides() {
		equation := comparison(expr.Div(along(change.States[i]), pace), model.Equal, rename(rate))
		equation.Part = strconv.Itoa(i + 1)
		equations = append(equations, equation)
	}
	for _, d := range change.Target.Denominators {
		divisors = append(divisors, rename(d))
	}
	if len(change.States) == len(m.States) { // where it is singular it is no change of variables
		divisors = append(divisors, expr.Determinant(expr.Jacobian(change.States, m.StateSymbols())))
	}
	return equations, append(divisors, pace)
}

// terms returns the sides of the comparisons in a lowered formula.
func terms(f *model.Formula) []*expr.Expr {
	var all []*expr.Expr
	f.Walk(func(g *model.Formula) {
		if g.Kind == model.Compare {
			all = append(all, g.Left, g.Right)
		}
	})
	return all
}

// divisors returns the denominators of f and of the formulas inside it.
func divisors(f *model.Formula) []*expr.Expr {
	var all []*expr.Expr
	f.Walk(func(g *model.Formula) {
		for _, d := range g.Denominators {
			if !slices.Contains(all, d) {
				all = append(all, d)
			}
		}
	})
	return all
}

func isSpectral(kind model.Kind) bool { return model.Stable <= kind && kind <= model.Hyperbolic }

func usesSpectrum(f *model.Formula) bool {
	return isSpectral(f.Kind) || slices.ContainsFunc(f.Args, usesSpectrum)
}

func usesReproduction(f *model.Formula) bool {
	return slices.ContainsFunc(terms(f), func(e *expr.Expr) bool { return e.Has(model.Reproduction) })
}

// mapComparisons returns a lowered formula with the sides of its comparisons replaced.
func mapComparisons(f *model.Formula, replace func(left, right *expr.Expr) (*expr.Expr, *expr.Expr)) *model.Formula {
	g := *f
	if f.Kind == model.Compare {
		g.Left, g.Right = replace(f.Left, f.Right)
	}
	g.Args = nil
	for _, a := range f.Args {
		g.Args = append(g.Args, mapComparisons(a, replace))
	}
	return &g
}
