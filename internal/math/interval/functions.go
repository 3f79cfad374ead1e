package interval

// A Function encloses a function in both precisions. One of a single argument ignores y.
type Function struct {
	Float func(x, y Float) Float
	Big   func(x, y Big) Big
}

// Functions holds the enclosures by the names that the model language has for them.
var Functions = map[string]Function{
	"exp": unary(Float.Exp, Big.Exp), "log": unary(Float.Log, Big.Log),
	"sin": unary(Float.Sin, Big.Sin), "cos": unary(Float.Cos, Big.Cos), "tan": unary(Float.Tan, Big.Tan),
	"asin": unary(Float.Asin, Big.Asin), "acos": unary(Float.Acos, Big.Acos), "atan": unary(Float.Atan, Big.Atan),
	"sinh": unary(Float.Sinh, Big.Sinh), "cosh": unary(Float.Cosh, Big.Cosh), "tanh": unary(Float.Tanh, Big.Tanh),
	"asinh": unary(Float.Asinh, Big.Asinh), "acosh": unary(Float.Acosh, Big.Acosh), "atanh": unary(Float.Atanh, Big.Atanh),
	"floor": unary(Float.Floor, Big.Floor), "ceil": unary(Float.Ceil, Big.Ceil), "factorial": unary(Float.Factorial, Big.Factorial),
	"abs": unary(Float.Abs, Big.Abs), "min": {Float.Min, Big.Min}, "max": {Float.Max, Big.Max}, "atan2": {Float.Atan2, Big.Atan2},
}

func unary(float func(Float) Float, big func(Big) Big) Function {
	return Function{func(x, _ Float) Float { return float(x) }, func(x, _ Big) Big { return big(x) }}
}
