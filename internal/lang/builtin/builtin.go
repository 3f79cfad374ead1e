// Package builtin is the table of the language's functions. The parser, the
// resolver, the algebra and every evaluator learn from it what a function is.
//
// A new function that has a formula in the others, such as sech, is one row
// with a Definition, marked Shorthand. One that has none, such as erf, must be
// smooth and real on the whole line. Besides its row it needs an enclosure in
// interval.Functions, an expansion in package simd and a second opinion in
// package recheck. The tests in dev/backends say what is missing.
package builtin

import "math"

// A Function is a row of the table. Its formulas are terms of the language in
// the first argument x and the second y. What does not apply is left empty.
type Function struct {
	Name string
	// One of these gives the value in floating point, and so the arity.
	Unary  func(x float64) float64
	Binary func(x, y float64) float64
	// Variadic says that more arguments may be written, and are taken in pairs.
	Variadic bool

	// Definition gives the principal value through other functions. It serves
	// whoever has no better way.
	Definition string
	// Shorthand says that a call is replaced by its Definition when it is built.
	// Of the fields below, such a row needs only Pole.
	Shorthand bool

	Slopes []string       // the derivative in each argument
	Values map[int]string // at the whole numbers where they are simple

	// The function is defined and real where Pole is not 0, every term of
	// Positive is above 0, and none of NonNegative is below it.
	Pole                  string
	Positive, NonNegative []string

	// Signs bounds the signs of the real values, given those of the arguments.
	Signs func(x, y Signs) Signs
	Range Range
	// Inverse names the function that undoes this one, which is then strictly monotone.
	Inverse string

	// Kink vanishes where the function changes from one formula to another.
	// If it is continuous there, Pieces are those for Kink > 0 and for Kink ≤ 0.
	Kink   string
	Pieces []string
	Jumps  Jumps
}

// A Range says how large the values of a function get.
type Range uint8

// The ranges that somebody needs to know of.
const (
	UpToOne     Range = iota + 1 // in [−1, 1]
	BelowOne                     // in (−1, 1)
	Exponential                  // as large as exp(|x|)
)

// Jumps says where a function is discontinuous.
type Jumps uint8

// The places of jumps.
const (
	Nowhere Jumps = iota
	AtKink
	AtWholes // at whole values of x
	OnCut    // as the point (y, x) crosses the negative horizontal axis
)

// Table lists the functions. The constant pi and the conditional piecewise are
// not among them, since everybody treats those apart.
var Table = []*Function{
	{Name: "sqrt", Unary: math.Sqrt, Definition: "x^(1/2)", Shorthand: true},
	{Name: "ln", Unary: math.Log, Definition: "log(x)", Shorthand: true},
	{Name: "mod", Binary: mod, Definition: "x - y*floor(x/y)", Shorthand: true, Pole: "y"},

	{
		Name: "exp", Unary: math.Exp, Slopes: []string{"exp(x)"}, Values: map[int]string{0: "1"},
		Signs: always(Positive), Range: Exponential, Inverse: "log",
	}, {
		Name: "log", Unary: math.Log, Slopes: []string{"1/x"}, Values: map[int]string{1: "0"},
		Positive: []string{"x"}, Inverse: "exp",
	}, {
		Name: "log10", Unary: math.Log10, Slopes: []string{"1/(x*log(10))"}, Values: map[int]string{1: "0"},
		Definition: "log(x)/log(10)", Positive: []string{"x"},
	},

	{
		Name: "sin", Unary: math.Sin, Slopes: []string{"cos(x)"}, Values: map[int]string{0: "0"},
		Signs: bySide(Any, Zero, Any), Range: UpToOne,
	}, {
		Name: "cos", Unary: math.Cos, Slopes: []string{"-sin(x)"}, Values: map[int]string{0: "1"},
		Range: UpToOne,
	}, {
		Name: "tan", Unary: math.Tan, Slopes: []string{"1 + tan(x)^2"}, Values: map[int]string{0: "0"},
		Definition: "sin(x)/cos(x)", Pole: "cos(x)", Signs: bySide(Any, Zero, Any),
	}, {
		Name: "asin", Unary: math.Asin, Slopes: []string{"1/sqrt(1 - x^2)"}, Values: map[int]string{-1: "-pi/2", 0: "0", 1: "pi/2"},
		NonNegative: []string{"1 - x", "1 + x"}, Signs: asArgument, Inverse: "sin",
	}, {
		Name: "acos", Unary: math.Acos, Slopes: []string{"-1/sqrt(1 - x^2)"}, Values: map[int]string{-1: "pi", 0: "pi/2", 1: "0"},
		Definition: "pi/2 - asin(x)", NonNegative: []string{"1 - x", "1 + x"}, Signs: always(NonNegative), Inverse: "cos",
	}, {
		Name: "atan", Unary: math.Atan, Slopes: []string{"1/(1 + x^2)"}, Values: map[int]string{-1: "-pi/4", 0: "0", 1: "pi/4"},
		Signs: asArgument, Inverse: "tan",
	}, {
		Name: "atan2", Binary: atan2, Slopes: []string{"y/(y^2 + x^2)", "(-x)/(y^2 + x^2)"},
		Signs: bySide(Negative, NonNegative, Positive), Jumps: OnCut,
	},

	{
		Name: "sinh", Unary: math.Sinh, Slopes: []string{"cosh(x)"}, Values: map[int]string{0: "0"},
		Definition: "(exp(x) - exp(-x))/2", Signs: asArgument, Range: Exponential, Inverse: "asinh",
	}, {
		Name: "cosh", Unary: math.Cosh, Slopes: []string{"sinh(x)"}, Values: map[int]string{0: "1"},
		Definition: "(exp(x) + exp(-x))/2", Signs: always(Positive), Range: Exponential,
	}, {
		Name: "tanh", Unary: math.Tanh, Slopes: []string{"1 - tanh(x)^2"}, Values: map[int]string{0: "0"},
		Definition: "(exp(x) - exp(-x))/(exp(x) + exp(-x))", Signs: asArgument, Range: BelowOne, Inverse: "atanh",
	}, {
		Name: "asinh", Unary: math.Asinh, Slopes: []string{"1/sqrt(x^2 + 1)"}, Values: map[int]string{0: "0"},
		Signs: asArgument, Inverse: "sinh",
	}, {
		Name: "acosh", Unary: math.Acosh, Slopes: []string{"1/sqrt(x^2 - 1)"}, Values: map[int]string{1: "0"},
		Definition: "log(x + sqrt(x - 1)*sqrt(x + 1))", NonNegative: []string{"x - 1"}, Signs: always(NonNegative), Inverse: "cosh",
	}, {
		Name: "atanh", Unary: math.Atanh, Slopes: []string{"1/(1 - x^2)"}, Values: map[int]string{0: "0"},
		Definition: "(log(1 + x) - log(1 - x))/2", Positive: []string{"1 - x", "1 + x"}, Signs: asArgument, Inverse: "tanh",
	},

	{
		Name: "abs", Unary: math.Abs, Slopes: []string{"sign(x)"},
		Signs: bySide(Positive, Zero, Positive), Kink: "x", Pieces: []string{"x", "-x"},
	}, {
		Name: "sign", Unary: sign, Slopes: []string{"0"},
		Signs: asArgument, Kink: "x", Jumps: AtKink,
	}, { // At a tie, each argument of min and max gets half of the slope.
		Name: "min", Binary: math.Min, Variadic: true, Slopes: []string{"(1 - sign(x - y))/2", "(1 + sign(x - y))/2"},
		Signs: lesser, Kink: "x - y", Pieces: []string{"y", "x"},
	}, {
		Name: "max", Binary: math.Max, Variadic: true, Slopes: []string{"(1 + sign(x - y))/2", "(1 - sign(x - y))/2"},
		Signs: greater, Kink: "x - y", Pieces: []string{"x", "y"},
	},

	{
		Name: "floor", Unary: math.Floor, Slopes: []string{"0"},
		Signs: bySide(Negative, Zero, NonNegative), Jumps: AtWholes,
	}, {
		Name: "ceil", Unary: math.Ceil, Slopes: []string{"0"},
		Signs: bySide(NonPositive, Zero, Positive), Jumps: AtWholes,
	}, {
		Name: "factorial", Unary: factorial, Slopes: []string{"0"},
		NonNegative: []string{"x", "floor(x) - x"}, Signs: bySide(Any, Positive, Positive), Jumps: AtWholes,
	},
}

var byName = map[string]*Function{}

func init() {
	for _, f := range Table {
		byName[f.Name] = f
	}
}

// Named returns the function of that name, or nil.
func Named(name string) *Function { return byName[name] }

// Arity returns the number of arguments.
func (f *Function) Arity() int {
	if f.Binary != nil {
		return 2
	}
	return 1
}

// Float returns the value in floating point. A function of one argument ignores y.
func (f *Function) Float(x, y float64) float64 {
	if f.Binary != nil {
		return f.Binary(x, y)
	}
	return f.Unary(x)
}

// The functions that package math lacks, or defines otherwise.

func mod(x, y float64) float64 { return x - y*math.Floor(x/y) }

// atan2 returns the angle of the point (x, y) in (−π, π], and 0 at the origin.
// Adding 0 turns −0, which is no number of the language, into 0.
func atan2(y, x float64) float64 { return math.Atan2(y+0, x+0) }

func sign(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return x
	}
	return math.Copysign(1, x)
}

// factorial returns n! for a whole n ≥ 0, and otherwise NaN.
func factorial(n float64) float64 {
	if n < 0 || n != math.Floor(n) {
		return math.NaN()
	}
	product := 1.0
	for k := 2.0; k <= min(n, 171); k++ { // 171! overflows
		product *= k
	}
	return product
}
