// Package recheck evaluates expressions through govaluate, an interpreter that
// shares no code with ours. It gives a second opinion in floating point, and
// must never overrule exact arithmetic. For that reason it spells out the
// functions itself, and does not read builtin.Table.
//
// govaluate reads x^2 as XOR, -x**2 as (-x)**2 and 1e-3 not at all, so it is
// given fully bracketed text with plain names and plain decimals. Each shared
// node is a formula of its own, which keeps the text as small as the graph.
package recheck

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/Knetic/govaluate"

	"example.com/ecogen/internal/lang/expr"
)

// maxInlined is the length past which a text becomes a formula of its own.
const maxInlined = 1 << 10

// Eval returns the value of e where its symbols have the given values. Outside
// the domain of e the value is NaN or infinite.
func Eval(e *expr.Expr, values map[*expr.Expr]float64) (float64, error) {
	symbols := expr.Symbols(e)
	in := make([]float64, len(symbols))
	for i, symbol := range symbols {
		var ok bool
		if in[i], ok = values[symbol]; !ok {
			return 0, fmt.Errorf("%s has no value", symbol.Name())
		}
	}
	c, err := Compile(symbols, e)
	if err != nil {
		return 0, err
	}
	var out [1]float64
	err = c.Eval(out[:], in)
	return out[0], err
}

// Compiled is a list of expressions, parsed once to be evaluated many times.
// It serves one goroutine.
type Compiled struct {
	inputs, outputs []string
	formulas        []formula
	values          govaluate.MapParameters
}

type formula struct {
	name string
	text *govaluate.EvaluableExpression
}

// Compile prepares the outputs as functions of the symbols in inputs.
func Compile(inputs []*expr.Expr, outputs ...*expr.Expr) (*Compiled, error) {
	c := &Compiled{values: govaluate.MapParameters{}}
	texts := map[*expr.Expr]string{}
	for i, symbol := range inputs {
		texts[symbol] = "in" + strconv.Itoa(i)
		c.inputs = append(c.inputs, texts[symbol])
	}
	uses := map[*expr.Expr]int{}
	for _, e := range outputs {
		uses[e] += 2 // an output needs a name, as a shared node does
	}
	var nodes []*expr.Expr
	expr.Walk(func(e *expr.Expr) {
		nodes = append(nodes, e)
		for _, a := range e.Args() {
			uses[a]++
		}
	}, outputs...)

	deciding := expr.Deciding(outputs...)
	for _, e := range nodes {
		if texts[e] != "" {
			continue
		}
		if e.Op() == expr.OpSymbol || e.Op() == expr.OpUnknown {
			return nil, fmt.Errorf("%s has no value", e.Name())
		}
		if e.Op() == expr.OpProduct && deciding(e) {
			texts[e] = fraction(e, texts)
		} else {
			texts[e] = text(e, texts)
		}
		if uses[e] > 1 || len(texts[e]) > maxInlined {
			parsed, err := govaluate.NewEvaluableExpressionWithFunctions(texts[e], functions)
			if err != nil {
				return nil, fmt.Errorf("govaluate: %w", err)
			}
			texts[e] = "v" + strconv.Itoa(len(c.formulas))
			c.formulas = append(c.formulas, formula{texts[e], parsed})
		}
	}
	for _, e := range outputs {
		c.outputs = append(c.outputs, texts[e])
	}
	return c, nil
}

// Eval sets out to the values of the outputs, given those of the inputs.
func (c *Compiled) Eval(out, in []float64) error {
	for i, name := range c.inputs {
		c.values[name] = in[i]
	}
	for _, f := range c.formulas {
		value, err := f.text.Eval(c.values)
		if err != nil {
			return fmt.Errorf("govaluate: %w", err)
		}
		c.values[f.name] = value
	}
	for i, name := range c.outputs {
		out[i] = c.values[name].(float64)
	}
	return nil
}

// written returns the text of each term, and writes those that have none.
func written(terms []*expr.Expr, texts map[*expr.Expr]string) []string {
	all := make([]string, len(terms))
	for i, e := range terms {
		if all[i] = texts[e]; all[i] == "" {
			all[i] = text(e, texts)
		}
	}
	return all
}

// fraction writes a product with one division, so that x/K is 1 at x = K.
func fraction(e *expr.Expr, texts map[*expr.Expr]string) string {
	side := func(factors []*expr.Expr) string {
		return chain(append([]string{"1"}, written(factors, texts)...), " * ")
	}
	above, below := e.Fraction()
	return "(" + side(above) + " / " + side(below) + ")"
}

// text writes one node, given the texts of its operands.
func text(e *expr.Expr, texts map[*expr.Expr]string) string {
	args := written(e.Args(), texts)
	switch e.Op() {
	case expr.OpSum, expr.OpLet:
		return chain(args, " + ")
	case expr.OpProduct:
		return chain(args, " * ")
	case expr.OpPower:
		if n, _ := e.Args()[1].Int(); n == -1 {
			return "(1 / " + args[0] + ")"
		}
		return chain(args, " ** ")
	case expr.OpCall:
		if e == expr.Pi {
			return number(math.Pi)
		}
		return "(" + e.Name() + "(" + strings.Join(args, ", ") + "))"
	}
	r, _ := e.Rat()
	f, _ := r.Float64()
	return number(f)
}

// chain joins operands from the left: ((a + b) + c).
func chain(args []string, operator string) string {
	var b strings.Builder
	b.WriteString(strings.Repeat("(", len(args)-1) + args[0])
	for _, a := range args[1:] {
		b.WriteString(operator + a + ")")
	}
	return b.String()
}

func number(f float64) string {
	switch {
	case f < 0:
		return "(0 - " + number(-f) + ")"
	case math.IsInf(f, 1):
		return "(1 / 0)"
	}
	return strconv.FormatFloat(math.Abs(f), 'f', -1, 64) // Abs drops the sign of -0
}

var functions = map[string]govaluate.ExpressionFunction{
	"exp": unary(math.Exp), "log": unary(math.Log), "log10": unary(math.Log10),
	"sin": unary(math.Sin), "cos": unary(math.Cos), "tan": unary(math.Tan),
	"sinh": unary(math.Sinh), "cosh": unary(math.Cosh), "tanh": unary(math.Tanh),
	"abs": unary(math.Abs), "min": binary(math.Min), "max": binary(math.Max),
	"asin": unary(math.Asin), "acos": unary(math.Acos), "atan": unary(math.Atan),
	"asinh": unary(math.Asinh), "acosh": unary(math.Acosh), "atanh": unary(math.Atanh),
	"floor": unary(math.Floor), "ceil": unary(math.Ceil),
	"atan2": binary(func(y, x float64) float64 { return math.Atan2(y+0, x+0) }), // -0 + 0 is 0
	"factorial": unary(func(n float64) float64 {
		if n < 0 || n != math.Trunc(n) {
			return math.NaN()
		}
		return math.Gamma(n + 1)
	}),
	"piecewise": func(x ...any) (any, error) {
		switch c := x[0].(float64); {
		case c > 0:
			return x[1], nil
		case c <= 0:
			return x[2], nil
		}
		return math.NaN(), nil
	},
	"sign": unary(func(x float64) float64 {
		switch {
		case x > 0:
			return 1
		case x < 0:
			return -1
		}
		return x
	}),
}

func unary(f func(float64) float64) govaluate.ExpressionFunction {
	return func(x ...any) (any, error) { return f(x[0].(float64)), nil }
}

func binary(f func(a, b float64) float64) govaluate.ExpressionFunction {
	return func(x ...any) (any, error) { return f(x[0].(float64), x[1].(float64)), nil }
}
