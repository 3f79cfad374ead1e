package dynamics

// This file moves between exact, floating and printed numbers.

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/exact"
)

// Significant digits in reports.
const (
	stateDigits = 7
	pointDigits = 9 // of a parameter at a bifurcation
	roughDigits = 4
)

func float(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}

// rounded returns x to so many significant digits.
func rounded(x float64, digits int) *big.Rat {
	r, _ := new(big.Rat).SetString(decimal(equilibria.Finite(x), digits))
	return r
}

// roundest returns a number with few digits in the middle half of an interval.
func roundest(lo, hi float64) *big.Rat {
	middle := lo/2 + hi/2
	for digits := 1; ; digits++ {
		if r := rounded(middle, digits); math.Abs(float(r)-middle) <= math.Abs(hi-lo)/4 {
			return r
		}
	}
}

// agrees reports whether x is off by less than one unit of p's last digit. A tie
// to within rounding, as between 3 and a printed 3.1, is not less.
func agrees(p model.Printed, x float64) bool {
	return math.Abs(x-float(p.Value)) < float(p.Unit)*(1-1e-9)
}

// edges returns the ends of the open interval that p stands for.
func edges(p model.Printed) (lo, hi *big.Rat) {
	return new(big.Rat).Sub(p.Value, p.Unit), new(big.Rat).Add(p.Value, p.Unit)
}

func decimal(x float64, digits int) string { return strconv.FormatFloat(x+0, 'g', digits, 64) }

func ratText(r *big.Rat) string { return decimal(float(r), -1) }

// pointText prints a parameter at a bifurcation to eight decimals, which is as
// well as it is known, or to more if it is small.
func pointText(x float64) string {
	if x != 0 && math.Abs(x) >= 0.1 && math.Abs(x) < 100 {
		return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 8, 64), "0"), ".")
	}
	return decimal(x, pointDigits)
}

func numberNode(text string) *syntax.Node {
	if size, negative := strings.CutPrefix(text, "-"); negative {
		return syntax.New(syntax.Negate, "", numberNode(size))
	}
	return syntax.New(syntax.Number, text)
}

func stateNode(state []float64, digits int) *syntax.Node {
	members := make([]*syntax.Node, len(state))
	for i, x := range state {
		members[i] = numberNode(decimal(x, digits))
	}
	if len(members) == 1 {
		return members[0]
	}
	return syntax.New(syntax.Tuple, "", members...)
}

// stateText prints a state, after its first name if it has any.
func stateText(names []string, state []float64) string {
	text := syntax.Format(stateNode(state, stateDigits))
	if name := cmp.Or(names...); name != "" {
		return name + " = " + text
	}
	return text
}

func eigenvalueText(z complex128) string {
	if imag(z) == 0 {
		return "the eigenvalue " + decimal(real(z), roughDigits)
	}
	return fmt.Sprintf("the eigenvalues %s ± %si", decimal(real(z), roughDigits), decimal(math.Abs(imag(z)), roughDigits))
}

// constants replaces the parameters in some terms by their values in a setting.
func (j *Judge) constants(s *model.Setting, terms []*expr.Expr) []*expr.Expr {
	values := make(map[*expr.Expr]*expr.Expr)
	for i, p := range j.model.Params {
		values[p.Symbol] = s.Values[i]
	}
	substitute := expr.Substitution(values)
	result := make([]*expr.Expr, len(terms))
	for i, e := range terms {
		result[i] = substitute(e)
	}
	return result
}

// exactly returns the values of constants.
func (j *Judge) exactly(constants []*expr.Expr) []exact.Value {
	return seq.Map(constants, exact.New(nil, algebra.NewRing(j.model), algebraic.Point{}, nil).Value)
}
