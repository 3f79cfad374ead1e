package main

import (
	"bytes"
	"embed"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"example.com/ecogen/internal/emit/golang"
	"example.com/ecogen/internal/emit/script"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/numeric/program"
)

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"list": func(values []float64) string {
		texts := make([]string, len(values))
		for i, x := range values {
			texts[i] = script.C.Literal(x) // as in Python and in Go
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
		drift[i] = expr.Zero
		if m.Time != nil {
			drift[i] = expr.Diff(rate, m.Time)
		}
	}
	d := script.C
	if strings.HasSuffix(file, ".py") {
		d = script.Python
	}
	var text bytes.Buffer
	err := templates.ExecuteTemplate(&text, file+".tmpl", map[string]any{
		"Folder": golang.Folder(m.Name), "Dialect": d,
		"N": len(p.start), "Params": p.params, "Start": p.start, "End": d.Literal(p.end), "Varied": p.varied,
		"Runs": runs, "Steps": steps, "StepSize": stepSize, "Rows": rows, "AbsoluteShare": absoluteShare,
		"Rates":    transcribe(d, p, rates),
		"Jacobian": transcribe(d, p, slices.Concat(slopes, drift)),
		"Field":    transcribe(d, p, slices.Concat(rates, slopes)),
		"Plan":     transcribePlan(d, p.field),
	})
	return text.Bytes(), err
}

// numbered returns the names that the templates give to n states or parameters.
func numbered(letter string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = letter + strconv.Itoa(i)
	}
	return names
}

// transcribe writes expressions as a careful programmer would copy them from a
// paper: a variable for each repeated or constant term, one division for each
// fraction, products for small powers, and no algebra. What is first needed in a
// branch stays there, since Python raises an error where it is undefined. It stays
// apart from package program, whose plan it is timed against.
func transcribe(d *script.Dialect, p *problem, outputs []*expr.Expr) *script.Listing {
	l := d.NewListing(numbered("x", len(p.start)), numbered("p", len(p.params)))
	texts, moving := map[*expr.Expr]string{}, map[*expr.Expr]bool{}
	for i, symbol := range p.model.StateSymbols() {
		texts[symbol], moving[symbol] = l.States[i].Name, true
	}
	for i, symbol := range p.model.ParamSymbols() {
		texts[symbol] = l.Params[i].Name
	}
	texts[p.model.Time], moving[p.model.Time] = "t", true
	varies := expr.Fold(func(e *expr.Expr, args []bool) bool { return moving[e] || slices.Contains(args, true) })

	uses := map[*expr.Expr]int{}
	expr.Walk(func(e *expr.Expr) {
		for _, a := range e.Args() {
			uses[a]++
		}
	}, outputs...)

	branches := 0
	var text func(*expr.Expr) string
	text = func(e *expr.Expr) string {
		if texts[e] != "" {
			return texts[e]
		}
		if e.IsPiecewise() {
			c := text(e.Trigger())
			branches++
			texts[e] = d.Call("piecewise", c, text(e.Args()[1]), text(e.Args()[2]))
			branches--
		} else {
			texts[e] = formula(d, e, text)
		}
		if branches == 0 && len(e.Args()) > 0 && (uses[e] > 1 || !varies(e)) {
			texts[e] = l.Define(texts[e], varies(e))
		}
		return texts[e]
	}
	for _, e := range outputs {
		l.Outputs = append(l.Outputs, text(e))
	}
	return l
}

// formula writes one node, given a way to write those below it.
func formula(d *script.Dialect, e *expr.Expr, text func(*expr.Expr) string) string {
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
		return fraction(d, e.Factors(), text)
	}
	if len(e.Args()) == 0 {
		return d.Literal(expr.Evaluator(nil)(e))
	}
	var args []string
	for _, a := range e.Args() {
		args = append(args, text(a))
	}
	return d.Call(e.Name(), args...)
}

func fraction(d *script.Dialect, factors []*expr.Expr, text func(*expr.Expr) string) string {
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
			*side = append(*side, d.Call("sqrt", text(base)))
		} else {
			*side = append(*side, d.Call("pow", text(base), text(exponent)))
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

// transcribePlan writes the very operations of the generated RHSJacobian, so
// that only the compilers differ.
func transcribePlan(d *script.Dialect, f *program.Field) *script.Listing {
	n := f.Fused.States
	l := d.List(f.Fused, numbered("x", n), numbered("p", f.Fused.Params))
	jacobian := slices.Repeat([]string{"0.0"}, n*n)
	for k, entry := range f.Entries {
		jacobian[entry.Row*n+entry.Column] = l.Outputs[n+k]
	}
	l.Outputs = append(l.Outputs[:n], jacobian...)
	return l
}
