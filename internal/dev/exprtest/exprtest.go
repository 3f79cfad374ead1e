// Package exprtest gives property tests random expressions, and an evaluator in
// complex floating point that shares nothing with the exact ones. To stay
// independent, it does not read builtin.Table either.
package exprtest

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"

	"example.com/ecogen/internal/lang/expr"
)

// Rat returns a small fraction other than zero.
func Rat(r *rand.Rand) *big.Rat {
	return big.NewRat((1+r.Int64N(6))*(1-2*r.Int64N(2)), 1+r.Int64N(4))
}

// Random returns an expression in the leaves and small constants, with every
// operation, and the functions of the language but for those of RandomAll.
func Random(r *rand.Rand, depth int, leaves ...*expr.Expr) *expr.Expr {
	return random(r, 12, depth, leaves)
}

// RandomAll is Random with the inverse functions, floor, ceil, factorial and piecewise.
func RandomAll(r *rand.Rand, depth int, leaves ...*expr.Expr) *expr.Expr {
	return random(r, 18, depth, leaves)
}

func random(r *rand.Rand, kinds, depth int, leaves []*expr.Expr) *expr.Expr {
	if depth == 0 {
		if r.IntN(4) == 0 {
			return expr.Const(Rat(r))
		}
		return leaves[r.IntN(len(leaves))]
	}
	operand := func() *expr.Expr { return random(r, kinds, max(0, depth-1-r.IntN(2)), leaves) }
	switch r.IntN(kinds) {
	case 0:
		return expr.Add(operand(), operand())
	case 1:
		return expr.Sub(operand(), operand())
	case 2, 3:
		return expr.Mul(operand(), operand())
	case 4:
		return expr.Div(operand(), operand())
	case 5:
		return expr.Sqrt(operand())
	case 6:
		return expr.Pow(operand(), expr.Const(Rat(r)))
	case 7:
		return expr.Pow(operand(), operand())
	case 8:
		return expr.Call([]string{"min", "max"}[r.IntN(2)], operand(), operand())
	case 9:
		return expr.Call([]string{"exp", "log"}[r.IntN(2)], operand())
	case 12, 13:
		return expr.Call([]string{"asin", "acos", "atan", "asinh", "acosh", "atanh", "floor", "ceil"}[r.IntN(8)], operand())
	case 14:
		return expr.Call("atan2", operand(), operand())
	case 15:
		return expr.Call("factorial", expr.Call("ceil", operand()))
	case 16, 17:
		return expr.Piecewise(expr.Sub(operand(), operand()), operand(), operand())
	}
	names := []string{"exp", "log", "log10", "sin", "cos", "tan", "sinh", "cosh", "tanh", "abs", "sign"}
	return expr.Call(names[r.IntN(len(names))], operand())
}

// Evaluator returns a function that computes principal values. It gives NaN
// where rounding could mislead: near a pole or a jump, and after huge values.
func Evaluator(values map[*expr.Expr]float64) func(*expr.Expr) complex128 {
	return expr.Fold(func(e *expr.Expr, args []complex128) complex128 {
		if e.IsPiecewise() && imag(args[0]) == 0 {
			return branch(real(args[0]), args[1], args[2])
		}
		for _, a := range args {
			if cmplx.IsNaN(a) {
				return a
			}
		}
		z := apply(e, args, values)
		switch size := cmplx.Abs(z); {
		case !(size <= 1e5) || size < 1e-5:
			return cmplx.NaN()
		case math.Abs(imag(z)) < 1e-14*size:
			return complex(real(z), 0) // on the upper side of the cut
		case math.Abs(imag(z)) < 1e-8*size:
			return cmplx.NaN()
		}
		return z
	})
}

func branch(c float64, a, b complex128) complex128 {
	if c > 0 {
		return a
	}
	return b
}

// realOnly are functions that are given no value off the real line, or outside their real domain.
var realOnly = map[string]func(float64) float64{
	"asin": math.Asin, "acos": math.Acos, "atan": math.Atan, "asinh": math.Asinh, "acosh": math.Acosh, "atanh": math.Atanh,
	"floor": math.Floor, "ceil": math.Ceil,
}

var analytic = map[string]func(complex128) complex128{
	"exp": cmplx.Exp, "log": cmplx.Log, "log10": cmplx.Log10,
	"sin": cmplx.Sin, "cos": cmplx.Cos, "tan": cmplx.Tan,
	"sinh": cmplx.Sinh, "cosh": cmplx.Cosh, "tanh": cmplx.Tanh,
}

func apply(e *expr.Expr, args []complex128, values map[*expr.Expr]float64) (z complex128) {
	switch e.Op() {
	case expr.OpConst:
		r, _ := e.Rat()
		x, _ := r.Float64()
		return complex(x, 0)
	case expr.OpSum, expr.OpLet:
		for _, a := range args {
			z += a
		}
		return z
	case expr.OpProduct:
		z = 1
		for _, a := range args {
			z *= a
		}
		return z
	case expr.OpPower:
		return cmplx.Pow(args[0], args[1])
	case expr.OpCall:
		return call(e.Name(), args)
	}
	return complex(values[e], 0)
}

func call(name string, args []complex128) complex128 {
	if len(args) == 0 {
		return math.Pi
	}
	a, b := args[0], args[len(args)-1]
	switch {
	case analytic[name] != nil:
		return analytic[name](a)
	case name == "abs":
		return complex(cmplx.Abs(a), 0)
	case imag(a) != 0 || imag(b) != 0:
		return cmplx.NaN()
	case realOnly[name] != nil:
		if math.Abs(real(a)-math.Round(real(a))) < 1e-5 { // at a jump, or at the end of a domain
			return cmplx.NaN()
		}
		return complex(realOnly[name](real(a)), 0)
	case name == "factorial" && (real(a) < 0 || real(a) != math.Floor(real(a))), name == "piecewise":
		return cmplx.NaN()
	case name == "factorial":
		return complex(math.Gamma(real(a)+1), 0)
	case name == "atan2":
		return complex(cmplx.Phase(complex(real(b), real(a))), 0)
	case name == "sign":
		return complex(math.Copysign(1, real(a)), 0)
	case (name == "max") == (real(a) > real(b)):
		return a
	}
	return b
}
