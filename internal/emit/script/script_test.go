package script

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"text/template"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/numeric/program"
)

// A runner has a whole file that prints the outputs of a listing, and the commands that run it.
type runner struct {
	file, layout string
	commands     [][]string
}

var runners = map[string]runner{
	"c": {"main.c", `{{.Prelude}}
#include <stdio.h>
int main(void) {
	double t = {{.Time}}, x[] = { {{.States}} }, p[] = { {{.Params}} };
{{range .Code}}	double {{.Name}} = {{.Value}};
{{end}}{{range .Outputs}}	printf("%.17g\n", {{.}});
{{end}}}
`, [][]string{{"gcc", "-o", "main.exe", "main.c", "-lm"}, {"./main.exe"}}},
	"python": {"main.py", `{{.Prelude}}
t, x, p = {{.Time}}, [{{.States}}], [{{.Params}}]
{{range .Code}}{{.Name}} = {{.Value}}
{{end}}{{range .Outputs}}print({{.}})
{{end}}`, [][]string{{"python3", "main.py"}}},
}

// formulas have the operators, the special cases of functions, and names that one language or another has a use for.
const formulas = `-x; x + lambda; x - double; x t; x/double; x^lambda; x^-2; 1 - exp(x); log(1 + x); sign(p); sign(v0)
atan2(x, p); atan2(-v0, p); atan2(v0, -v0); floor(p); ceil(p); mod(p, x); fabs abs(p); pow^x
piecewise(x, p < 0, t); piecewise(x, p > 0, t); piecewise(x, v0 > 0, t); -3 x; 1e-30 x; 1e30 x; pi x; ж x`

// calls applies each function of the language to x = 0.3 and to double = 4, where it is defined.
func calls(t *testing.T) (texts []string) {
	for _, f := range builtin.Table {
		before := len(texts)
		for i, x := range []float64{0.3, 4} {
			if !math.IsNaN(f.Float(x, 1.7)) {
				args := []string{[]string{"x", "double"}[i], "lambda"}
				texts = append(texts, f.Name+"("+strings.Join(args[:f.Arity()], ", ")+")")
			}
		}
		if len(texts) == before {
			t.Errorf("%s is defined at neither point", f.Name)
		}
	}
	return texts
}

func TestEveryDialectComputesEveryOperation(t *testing.T) {
	cases := strings.FieldsFunc(formulas, func(r rune) bool { return r == ';' || r == '\n' })
	cases = append(cases, calls(t)...)
	stateNames, states := []string{"x", "p", "v0"}, []float64{0.3, -1.6, 0}
	paramNames, params := []string{"lambda", "double", "fabs", "pow", "ж"}, []float64{1.7, 4, 2, 5, 6}
	const time = 0.9
	text := "param " + strings.Join(paramNames, ", ") + "\nx' = 0\np' = 0\nv0' = 0\n"
	for i, formula := range cases {
		text += fmt.Sprintf("out%d' = %s\n", i, formula)
	}
	m := modeltest.Parse(t, text)
	inputs := program.InputsOf(m)
	inputs.States = inputs.States[:len(states)]
	p, err := program.Compile(inputs, m.RightSides()[len(states):])
	if err != nil {
		t.Fatal(err)
	}
	for op := program.Const; op <= program.Select; op++ {
		if !slices.ContainsFunc(p.Code, func(in program.Instruction) bool { return in.Op == op }) {
			t.Errorf("no formula uses operation %v", op)
		}
	}
	want := make([]float64, len(cases))
	p.NewEvaluator(params).Eval(want, time, states)
	edges := []float64{math.Inf(1), math.Inf(-1), math.NaN(), 5e-324, -2, 1e21}
	want = append(want, edges...)

	for _, d := range Dialects {
		t.Run(d.Name, func(t *testing.T) {
			literals := func(values []float64) (texts []string) {
				for _, x := range values {
					texts = append(texts, d.Literal(x))
				}
				return texts
			}
			l := d.List(p, stateNames, paramNames)
			lines := run(t, runners[d.Name], map[string]any{
				"Prelude": d.Imports + "\n" + d.Helpers, "Time": time,
				"States": strings.Join(literals(states), ", "), "Params": strings.Join(literals(params), ", "),
				"Code": slices.Concat(l.Params, l.Fixed, l.States, l.Body), "Outputs": slices.Concat(l.Outputs, literals(edges)),
			})
			if len(lines) != len(want) {
				t.Fatalf("got %d numbers, want %d: %v", len(lines), len(want), lines)
			}
			for i, formula := range slices.Concat(cases, literals(edges)) {
				got, err := strconv.ParseFloat(strings.Replace(lines[i], "-nan", "nan", 1), 64)
				same := got == want[i] || math.Abs(got/want[i]-1) < 1e-14 || math.IsNaN(got) && math.IsNaN(want[i])
				if err != nil || !same {
					t.Errorf("%s is %s, want %v", formula, lines[i], want[i])
				}
			}
		})
	}
}

// run returns the words that the file prints.
func run(t *testing.T, r runner, data any) []string {
	t.Helper()
	if r.commands == nil {
		t.Fatal("this dialect has no runner")
	}
	if _, err := exec.LookPath(r.commands[0][0]); err != nil {
		t.Skip(err)
	}
	var text strings.Builder
	if err := template.Must(template.New("").Parse(r.layout)).Execute(&text, data); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, r.file), []byte(text.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	var printed []byte
	for _, words := range r.commands {
		command := exec.CommandContext(t.Context(), words[0], words[1:]...)
		command.Dir = dir
		var err error
		if printed, err = command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s\n%s", command, err, printed, &text)
		}
	}
	return strings.Fields(string(printed))
}
