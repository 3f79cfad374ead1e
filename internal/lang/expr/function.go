package expr

import (
	"math"
	"math/big"
	"slices"
)

// A function is a built-in that is not a power.
type function struct {
	arity int
	float func(x []float64) float64
	// slope returns the partial derivative of the call f in its i-th argument.
	slope func(f *Expr, i int) *Expr
	// fold returns the value at constant arguments, or nil if it has no simpler form.
	fold func(x []*Expr) *Expr
	// steps says that the function jumps at some values of its first argument.
	steps bool
}

// Pi is the constant π.
var Pi = intern(OpCall, "pi", nil, nil)

var functions map[string]function

// The table refers to Call, which reads the table, so it is filled in init.
func init() {
	functions = map[string]function{
		"pi":    {float: func([]float64) float64 { return math.Pi }},
		"exp":   smooth(math.Exp, Zero, One, func(x *Expr) *Expr { return Call("exp", x) }),
		"log":   smooth(math.Log, One, Zero, func(x *Expr) *Expr { return Div(One, x) }),
		"log10": smooth(math.Log10, One, Zero, func(x *Expr) *Expr { return Div(One, Mul(x, Call("log", Int(10)))) }),
		"sin":   smooth(math.Sin, Zero, Zero, func(x *Expr) *Expr { return Call("cos", x) }),
		"cos":   smooth(math.Cos, Zero, One, func(x *Expr) *Expr { return Neg(Call("sin", x)) }),
		"tan":   smooth(math.Tan, Zero, Zero, func(x *Expr) *Expr { return Add(One, Pow(Call("tan", x), Int(2))) }),
		"sinh":  smooth(math.Sinh, Zero, Zero, func(x *Expr) *Expr { return Call("cosh", x) }),
		"cosh":  smooth(math.Cosh, Zero, One, func(x *Expr) *Expr { return Call("sinh", x) }),
		"tanh":  smooth(math.Tanh, Zero, Zero, func(x *Expr) *Expr { return Sub(One, Pow(Call("tanh", x), Int(2))) }),
		"asin":  arc(math.Asin, map[*Expr]int64{minusOne: -2, Zero: 0, One: 2}, func(x *Expr) *Expr { return Div(One, Sqrt(Sub(One, square(x)))) }),
		"acos":  arc(math.Acos, map[*Expr]int64{minusOne: 4, Zero: 2, One: 0}, func(x *Expr) *Expr { return Div(minusOne, Sqrt(Sub(One, square(x)))) }),
		"atan":  arc(math.Atan, map[*Expr]int64{minusOne: -1, Zero: 0, One: 1}, func(x *Expr) *Expr { return Div(One, Add(One, square(x))) }),
		"asinh": smooth(math.Asinh, Zero, Zero, func(x *Expr) *Expr { return Div(One, Sqrt(Add(square(x), One))) }),
		"acosh": smooth(math.Acosh, One, Zero, func(x *Expr) *Expr { return Div(One, Sqrt(Sub(square(x), One))) }),
		"atanh": smooth(math.Atanh, Zero, Zero, func(x *Expr) *Expr { return Div(One, Sub(One, square(x))) }),
		"atan2": {
			arity: 2,
			float: func(x []float64) float64 { return Atan2(x[0], x[1]) },
			slope: func(f *Expr, i int) *Expr {
				y, x := f.args[0], f.args[1]
				return Div([]*Expr{x, Neg(y)}[i], Add(square(x), square(y)))
			},
			fold: foldAngle,
		},
		"floor":     stepped(math.Floor, floor),
		"ceil":      stepped(math.Ceil, func(x *Expr) *Expr { return Neg(floor(Neg(x))) }),
		"factorial": stepped(Factorial, foldFactorial),
		"piecewise": {arity: 3, float: func(x []float64) float64 { return Select(x[0], x[1], x[2]) }, steps: true},
		"abs": {
			arity: 1,
			float: func(x []float64) float64 { return math.Abs(x[0]) },
			slope: func(f *Expr, _ int) *Expr { return Call("sign", f.args[0]) },
			fold:  func(x []*Expr) *Expr { return Mul(Call("sign", x[0]), x[0]) },
		},
		"sign": {
			arity: 1,
			float: func(x []float64) float64 { return sign(x[0]) },
			slope: func(*Expr, int) *Expr { return Zero },
			fold:  func(x []*Expr) *Expr { return Int(int64(x[0].value.Sign())) },
		},
		"min": extremum(math.Min, -1),
		"max": extremum(math.Max, +1),
	}
}

// smooth describes a function of one argument whose only rational value at a
// rational point, or the only one worth folding, is f(at) = value.
func smooth(f func(float64) float64, at, value *Expr, slope func(x *Expr) *Expr) function {
	return function{
		arity: 1,
		float: func(x []float64) float64 { return f(x[0]) },
		slope: func(call *Expr, _ int) *Expr { return slope(call.args[0]) },
		fold: func(x []*Expr) *Expr {
			if x[0] == at {
				return value
			}
			return nil
		},
	}
}

func square(x *Expr) *Expr { return Pow(x, Int(2)) }

// eighths returns n eighths of a turn.
func eighths(n int64) *Expr { return Mul(Const(big.NewRat(n, 4)), Pi) }

// arc describes an inverse of sin, cos or tan, with some of its values in eighths of a turn.
func arc(f func(float64) float64, values map[*Expr]int64, slope func(x *Expr) *Expr) function {
	described := smooth(f, nil, nil, slope)
	described.fold = func(x []*Expr) *Expr {
		if n, ok := values[x[0]]; ok {
			return eighths(n)
		}
		return nil
	}
	return described
}

// foldAngle returns atan2(y, x) on the axes and the diagonals.
func foldAngle(args []*Expr) *Expr {
	y, x := args[0].value, args[1].value
	if y.Sign() != 0 && x.Sign() != 0 && args[0] != args[1] && args[0] != Neg(args[1]) {
		return nil
	}
	return eighths([3][3]int64{{-3, -2, -1}, {4, 0, 0}, {3, 2, 1}}[y.Sign()+1][x.Sign()+1])
}

// stepped describes a function of one argument whose slope is 0 wherever it has one.
func stepped(f func(float64) float64, fold func(x *Expr) *Expr) function {
	return function{
		arity: 1,
		float: func(x []float64) float64 { return f(x[0]) },
		slope: func(*Expr, int) *Expr { return Zero },
		fold:  func(x []*Expr) *Expr { return fold(x[0]) },
		steps: true,
	}
}

func floor(x *Expr) *Expr {
	return Const(new(big.Rat).SetInt(new(big.Int).Div(x.value.Num(), x.value.Denom())))
}

// MaxFactorial is the largest number whose factorial Call computes.
const MaxFactorial = 1000

func foldFactorial(x *Expr) *Expr {
	if n, ok := x.Int(); ok && 0 <= n && n <= MaxFactorial {
		return Const(new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(n))))
	}
	return nil
}

// extremum describes min (side -1) or max (side +1). The slope is 1 in the
// argument that wins and 0 in the other; at a tie each gets a half.
func extremum(f func(a, b float64) float64, side int) function {
	return function{
		arity: 2,
		float: func(x []float64) float64 { return f(x[0], x[1]) },
		slope: func(call *Expr, i int) *Expr {
			lead := Call("sign", Sub(call.args[0], call.args[1]))
			return Mul(half, Add(One, Mul(Int(int64(side*(1-2*i))), lead)))
		},
		fold: func(x []*Expr) *Expr {
			if x[0].value.Cmp(x[1].value) == side {
				return x[0]
			}
			return x[1]
		},
	}
}

func sign(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return x
	}
	return math.Copysign(1, x)
}

// Call applies a function: min, max or atan2 to two arguments, piecewise to
// three, or to one any of exp, log, log10, abs, sign, floor, ceil, factorial,
// sin, cos, tan, sinh, cosh, tanh and their inverses asin to atanh.
func Call(name string, args ...*Expr) *Expr {
	f, ok := functions[name]
	if !ok || f.arity != len(args) {
		panic("expr: bad call of " + name)
	}
	if name == "piecewise" {
		return Piecewise(args[0], args[1], args[2])
	}
	if f.fold != nil && !slices.ContainsFunc(args, func(a *Expr) bool { return a.op != OpConst }) {
		if value := f.fold(args); value != nil {
			return value
		}
	}
	return intern(OpCall, name, nil, slices.Clone(args))
}
