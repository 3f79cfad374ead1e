package main

import (
	"bytes"
	"embed"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"example.com/ecogen/internal/emit/golang"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/numeric/program"
)

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"list": func(values []float64) string {
		texts := make([]string, len(values))
		for i, x := range values {
			texts[i] = literal(x)
		}
		return strings.Join(texts, ", ")
	},
}).ParseFS(templateFiles, "templates/*"))

// emit returns the source of a worker.
func emit(file string, p *problem) ([]byte, error) {
	m := p.model
	rates, slopes := p.field.Flow.Rates(), slices.Concat(m.Jacobian()...)
	drift := make([]*expr.Expr, len(rates)) // ∂f/∂t, which a Rosenbrock method needs
	for i, rate := range rates {
		if drift[i] = expr.Zero; m.Time != nil {
			drift[i] = expr.Diff(rate, m.Time)
		}
	}
	conditional := conditionalInC
	if strings.HasSuffix(file, ".py") {
		conditional = conditionalInPython
	}
	var text bytes.Buffer
	err := templates.ExecuteTemplate(&text, file+".tmpl", map[string]any{
		"Folder": golang.Folder(m.Name),
		"N":      len(p.start), "Params": p.params, "Start": p.start, "End": literal(p.end), "Varied": p.varied,
		"Runs": runs, "Steps": steps, "StepSize": stepSize, "Rows": rows, "AbsoluteShare": absoluteShare,
		"Rates":    transcribe(p, conditional, rates),
		"Jacobian": transcribe(p, conditional, slices.Concat(slopes, drift)),
		"Field":    transcribe(p, conditional, slices.Concat(rates, slopes)),
		"Plan":     transcribePlan(p.field),
	})
	return text.Bytes(), err
}

// The formats of piecewise(c, a, b).
const (
	conditionalInC      = "(%s > 0 ? %s : %s)"
	conditionalInPython = "(%[2]s if %[1]s > 0 else %[3]s)"
)

// A listing is straight-line code. But for conditionals, its expressions read alike in C and in Python.
// Its inputs are t, the states x0, x1, … and the parameters p0, p1, ….
type listing struct {
	Fixed   []assignment // in the parameters alone, to be computed once
	Body    []assignment
	Outputs []string
}

type assignment struct{ Name, Value string }

func (l *listing) define(value string, varies bool) string {
	name := "v" + strconv.Itoa(len(l.Fixed)+len(l.Body))
	if varies {
		l.Body = append(l.Body, assignment{name, value})
	} else {
		l.Fixed = append(l.Fixed, assignment{name, value})
	}
	return name
}

// transcribe writes expressions as a careful programmer would copy them from a
// paper: a variable for each repeated or constant term, one division for each
// fraction, products for small powers, and no algebra. What is first needed in a
// branch stays there, since Python raises an error where it is undefined.
func transcribe(p *problem, conditional string, outputs []*expr.Expr) *listing {
	texts, moving := map[*expr.Expr]string{}, map[*expr.Expr]bool{}
	for i, symbol := range p.model.StateSymbols() {
		texts[symbol], moving[symbol] = "x"+strconv.Itoa(i), true
	}
	for i, symbol := range p.model.ParamSymbols() {
		texts[symbol] = "p" + strconv.Itoa(i)
	}
	texts[p.model.Time], moving[p.model.Time] = "t", true
	varies := expr.Fold(func(e *expr.Expr, args []bool) bool { return moving[e] || slices.Contains(args, true) })

	uses := map[*expr.Expr]int{}
	expr.Walk(func(e *expr.Expr) {
		for _, a := range e.Args() {
			uses[a]++
		}
	}, outputs...)

	l, branches := new(listing), 0
	var text func(*expr.Expr) string
	text = func(e *expr.Expr) string {
		if texts[e] != "" {
			return texts[e]
		}
		if e.IsPiecewise() {
			c := text(e.Trigger())
			branches++
			texts[e] = fmt.Sprintf(conditional, c, text(e.Args()[1]), text(e.Args()[2]))
			branches--
		} else {
			texts[e] = formula(e, text)
		}
		if branches == 0 && len(e.Args()) > 0 && (uses[e] > 1 || !varies(e)) {
			texts[e] = l.define(texts[e], varies(e))
		}
		return texts[e]
	}
	for _, e := range outputs {
		l.Outputs = append(l.Outputs, text(e))
	}
	return l
}

// formula writes one node, given a way to write those below it.
func formula(e *expr.Expr, text func(*expr.Expr) string) string {
	switch e.Op() {
	case expr.OpLet:
		return text(e.Args()[0])
	case expr.OpSum:
		var sum string
		for _, term := range e.Terms() {
			if c, _ := term.Split(); c.Sign() < 0 {
				sum += " - " + text(expr.Neg(term))
			} else {
				sum += " + " + text(term)
			}
		}
		return "(" + strings.TrimPrefix(sum, " + ") + ")"
	case expr.OpProduct, expr.OpPower:
		return fraction(e.Factors(), text)
	}
	if len(e.Args()) == 0 {
		return literal(expr.Evaluator(nil)(e))
	}
	var args []string
	for _, a := range e.Args() {
		args = append(args, text(a))
	}
	return call(e.Name(), args...)
}

func fraction(factors []*expr.Expr, text func(*expr.Expr) string) string {
	var above, below []string
	for _, factor := range factors {
		base, exponent := factor.Power()
		side := &above
		if c, _ := exponent.Split(); c.Sign() < 0 {
			side, exponent = &below, expr.Neg(exponent)
		}
		if n, whole := exponent.Int(); whole && n <= 8 {
			*side = append(*side, "("+strings.Join(slices.Repeat([]string{text(base)}, n), "*")+")")
		} else if expr.Add(exponent, exponent) == expr.One {
			*side = append(*side, call("sqrt", text(base)))
		} else {
			*side = append(*side, call("pow", text(base), text(exponent)))
		}
	}
	if above == nil {
		above = []string{"1.0"}
	}
	if below == nil {
		return "(" + strings.Join(above, "*") + ")"
	}
	return "(" + strings.Join(above, "*") + "/(" + strings.Join(below, "*") + "))"
}

func call(function string, args ...string) string {
	switch function {
	case "sign":
		return fmt.Sprintf("(1.0*(%[1]s > 0) - 1.0*(%[1]s < 0))", args[0])
	case "piecewise":
		return fmt.Sprintf(conditionalInC, args[0], args[1], args[2])
	case "atan2": // -0 + 0 is 0
		return fmt.Sprintf("atan2(%s + 0.0, %s + 0.0)", args[0], args[1])
	case "factorial":
		return "tgamma(" + args[0] + " + 1.0)"
	case "floor", "ceil": // Python's give integers
		return "(1.0*" + function + "(" + args[0] + "))"
	case "abs", "min", "max":
		function = "f" + function
	}
	return function + "(" + strings.Join(args, ", ") + ")"
}

func literal(x float64) string {
	text := strconv.FormatFloat(x, 'g', -1, 64)
	text = strings.NewReplacer("+Inf", "1e999", "Inf", "1e999", "NaN", "(0*1e999)").Replace(text)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	if math.Signbit(x) {
		return "(" + text + ")"
	}
	return text
}

var (
	operators = map[program.Op]string{program.Add: " + ", program.Sub: " - ", program.Mul: "*", program.Div: "/"}
	functions = map[program.Op]string{
		program.Neg: "-", program.Sqrt: "sqrt", program.Abs: "abs", program.Sign: "sign",
		program.Exp: "exp", program.Expm1: "expm1", program.Log: "log", program.Log1p: "log1p", program.Log10: "log10",
		program.Sin: "sin", program.Cos: "cos", program.Tan: "tan",
		program.Sinh: "sinh", program.Cosh: "cosh", program.Tanh: "tanh",
		program.Asin: "asin", program.Acos: "acos", program.Atan: "atan", program.Atan2: "atan2",
		program.Asinh: "asinh", program.Acosh: "acosh", program.Atanh: "atanh",
		program.Floor: "floor", program.Ceil: "ceil", program.Factorial: "factorial", program.Select: "piecewise",
		program.Pow: "pow", program.Min: "min", program.Max: "max",
	}
)

// transcribePlan writes the very operations of the generated RHSJacobian, so
// that only the compilers differ.
func transcribePlan(f *program.Field) *listing {
	plan, l := f.Fused, new(listing)
	texts := []string{"t"}
	for i := range plan.States {
		texts = append(texts, "x"+strconv.Itoa(i))
	}
	for i := range plan.Params {
		texts = append(texts, "p"+strconv.Itoa(i))
	}
	for _, in := range plan.Code[len(texts):] {
		var args []string
		for _, a := range in.Operands() {
			args = append(args, texts[a])
		}
		switch {
		case in.Op == program.Const:
			texts = append(texts, literal(in.Number))
		case operators[in.Op] != "":
			texts = append(texts, l.define(strings.Join(args, operators[in.Op]), in.Varies))
		default:
			texts = append(texts, l.define(call(functions[in.Op], args...), in.Varies))
		}
	}
	n := plan.States
	l.Outputs = slices.Repeat([]string{"0.0"}, n+n*n)
	for k, v := range plan.Outputs {
		if k >= n {
			k = n + f.Entries[k-n].Row*n + f.Entries[k-n].Column
		}
		l.Outputs[k] = texts[v]
	}
	return l
}
