package mend

import (
	"math"
	"math/cmplx"
	"strconv"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/exact"
)

// An evaluator computes written terms at one point, in complex floating point.
// What is undefined there is NaN or infinite. It stays apart from package
// program, since resolving and compiling each draft would cost too much.
type evaluator struct {
	*point
	edited map[string]*syntax.Node     // other bodies for some lets
	bound  map[string]complex128       // arguments, or the variable of charpoly
	known  map[*syntax.Node]complex128 // subtrees that need no computing
	memo   map[string]complex128       // lets
	calls  int
}

// maxCalls bounds the calls of the user's functions, which may nest exponentially.
const maxCalls = 1 << 16

func (p *point) evaluator(edited map[string]*syntax.Node) *evaluator {
	return &evaluator{point: p, edited: edited}
}

func (e *evaluator) value(n *syntax.Node) complex128 {
	switch n.Kind {
	case syntax.Number:
		x, _ := strconv.ParseFloat(n.Text, 64) // infinite if out of range
		return complex(x, 0)
	case syntax.Name:
		return e.name(n)
	}
	if value, ok := e.known[n]; ok {
		return value
	}
	if n.Kind >= syntax.Call && e.isDerived(n) {
		return e.derive(n)
	}
	args := make([]complex128, 0, 8)
	for _, a := range n.Args {
		args = append(args, e.value(a))
	}
	return e.combine(n, args)
}

func (e *evaluator) name(n *syntax.Node) complex128 {
	if value, ok := e.bound[n.Text]; ok {
		return value
	}
	if i, ok := e.index[n.Text]; ok {
		return complex(e.values[i], 0)
	}
	if _, ok := e.lets[n.Text]; !ok {
		return e.derive(n)
	}
	value, ok := e.memo[n.Text]
	if !ok {
		if e.memo == nil {
			e.memo = map[string]complex128{}
		}
		e.memo[n.Text] = cmplx.NaN() // in case edits have closed a cycle
		value = e.within(nil, e.body(n.Text))
		e.memo[n.Text] = value
	}
	return value
}

func (e *evaluator) body(let string) *syntax.Node {
	if body, ok := e.edited[let]; ok {
		return body
	}
	return e.lets[let].Body
}

// within returns the value of n with only the given names bound.
func (e *evaluator) within(bound map[string]complex128, n *syntax.Node) complex128 {
	outer := e.bound
	e.bound = bound
	value := e.value(n)
	e.bound = outer
	return value
}

// combine returns the value of n from those of its operands.
func (e *evaluator) combine(n *syntax.Node, args []complex128) complex128 {
	switch n.Kind {
	case syntax.Sum:
		sum, scale := complex128(0), 0.0
		for _, a := range args {
			sum, scale = sum+a, scale+size(a)
		}
		if size(sum) < 1e-13*scale { // only rounding is left
			return 0
		}
		return sum
	case syntax.Product:
		product := complex128(1)
		for _, a := range args {
			product *= a
		}
		return product
	case syntax.Negate:
		return -args[0]
	case syntax.Over:
		return 1 / args[0]
	case syntax.Power:
		return power(args[0], args[1])
	case syntax.Call:
		return e.call(n.Text, args)
	case syntax.Compare, syntax.And, syntax.Or, syntax.Not:
		return indicator(n, args)
	}
	return cmplx.NaN()
}

// indicator gives a condition of piecewise the value 1 where it holds and 0
// where it fails. Like the language, it stops at the first part that decides.
func indicator(n *syntax.Node, args []complex128) complex128 {
	if n.Kind == syntax.Not {
		return 1 - args[0]
	}
	if n.Kind == syntax.Compare {
		sides := args
		args = nil
		for i, operator := range n.Operators() {
			args = append(args, map[exact.Truth]complex128{exact.Yes: 1, exact.Unknown: cmplx.NaN()}[compare(sides[i], operator, sides[i+1])])
		}
	}
	undecided := complex128(1)
	if n.Kind == syntax.Or {
		undecided = 0
	}
	for _, a := range args {
		if a != undecided {
			return a
		}
	}
	return undecided
}

// functions holds those that have a value off the real line.
var functions = map[string]func(complex128) complex128{
	"sqrt": cmplx.Sqrt, "exp": cmplx.Exp, "log": cmplx.Log, "ln": cmplx.Log, "log10": cmplx.Log10,
	"sin": cmplx.Sin, "cos": cmplx.Cos, "tan": cmplx.Tan, "sinh": cmplx.Sinh, "cosh": cmplx.Cosh, "tanh": cmplx.Tanh,
	"abs":  func(z complex128) complex128 { return complex(cmplx.Abs(z), 0) },
	"sign": func(z complex128) complex128 { return z / complex(max(cmplx.Abs(z), math.SmallestNonzeroFloat64), 0) },
}

func (e *evaluator) call(name string, args []complex128) complex128 {
	if d := e.lets[name]; len(d.Args) > 0 {
		e.calls++
		if e.calls > maxCalls {
			return cmplx.NaN()
		}
		bound := map[string]complex128{}
		for i, a := range d.Args {
			bound[a.Text] = args[i]
		}
		return e.within(bound, e.body(name))
	}
	if f := functions[name]; f != nil {
		return f(principal(args[0]))
	}
	if name == "piecewise" {
		for len(args) > 1 && args[1] == 0 {
			args = args[2:]
		}
		if len(args) > 1 && args[1] != 1 {
			return cmplx.NaN()
		}
		return args[0]
	}
	f, value := builtin.Named(name), real(args[0])
	switch {
	case f == nil: // it asks about the model
	case name == "mod" && !isReal(args[0]/args[1]):
		return cmplx.NaN()
	case f.Binary != nil:
		for _, a := range args[1:] {
			value = f.Binary(value, real(a))
		}
	case isReal(args[0]):
		value = f.Unary(value)
	default:
		return cmplx.NaN()
	}
	return complex(value, 0)
}

func power(base, exponent complex128) complex128 {
	k := real(exponent)
	switch {
	case exponent == 2:
		return base * base
	case !finite(base) || !finite(exponent):
		return cmplx.NaN()
	case imag(base) == 0 && imag(exponent) == 0 && (real(base) >= 0 || k == math.Trunc(k)):
		return complex(math.Pow(real(base), k), 0)
	}
	return cmplx.Pow(principal(base), exponent)
}

// principal clears a negative zero, which would put z below the branch cut.
func principal(z complex128) complex128 {
	if imag(z) == 0 {
		return complex(real(z), 0)
	}
	return z
}

// size is a cheap norm.
func size(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func finite(z complex128) bool { return size(z) <= math.MaxFloat64 }

// tolerance is the relative gap within which two values count as equal.
const tolerance = 1e-9

func near(a, b complex128) bool {
	return finite(a-b) && size(a-b) <= tolerance*(size(a)+size(b))+1e-13
}

func isReal(z complex128) bool { return near(z, complex(real(z), 0)) }
