package model_test

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

const everything = `
claim "first" in rich at E2: hopf at K ~ 3.000
note "before what it speaks of"
note "a second note"
scenario rich extends base { K = 4; start (K/2, 1) }
model predator-prey "A “test”"
state x "prey" = 1, y real = 1/2
param r = 2, K "capacity", a >= 0,
      m real = -1
let F = holling(x, a)
let holling(u, v) = v u/(1 + v u)
let W = x + y
dx/dt = r x (1 - x/K)
      - F y
y' = F y -   # a comment

     m y
assume 0 < r < 5
equilibrium E1 = (+, 0)
equilibrium E2 = (+, *) where x < K/2
scenario base
{
  K = 2,5, a = 1
  start (0,5; 0,25)
  start (1,2)
  time 200
}
infected y
infections y = F y
claim "matrix": jacobian = [[1, 2], [3, F]]
claim "logic" at E1: not stable or saddle and exists(E2) if count(E1) = 1 iff reproduction < 1
claim "poly": charpoly(r) has factor r + hurwitz(2)
claim "range" in base at E2: stable for K from -1 to 2.50
claim "limit" in base: converges to (1.5e3, 0) or converges to E1
claim "change": becomes "m.eco" with x = x/K, t = r t, K = 1
`

func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("m.eco", []byte(text), func(_, name string) (string, []byte, error) { return name, []byte(text), nil })
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func same(t *testing.T, what string, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s: got %s, want %s", what, text, want)
	}
}

func TestStatements(t *testing.T) {
	m := parse(t, everything)
	same(t, "header", m.Name+" "+m.Title, `predator-prey A "test"`)
	same(t, "rates", m.RightSides(), "[r*x*(1 - x/K) - F*y F*y - m*y]")
	same(t, "domains", []model.Domain{m.States[0].Domain, m.States[1].Domain, m.Params[0].Domain, m.Params[2].Domain, m.Params[3].Domain},
		fmt.Sprintf("%d", []model.Domain{model.NonNegative, model.Real, model.Positive, model.NonNegative, model.Real}))
	same(t, "denominators", m.Denominators, "[1 + a*x K]")
	same(t, "where", m.Equilibria[1].Where.Right, "K/2")
	same(t, "infected", m.Infected, "[{1 F*y}]")
	rich, base := m.Scenarios[0], m.Scenarios[1]
	same(t, "base", []any{base.Values, base.Starts, base.Time}, "[[2 5/2 1 -1] [[1/2 1/4] [1 2]] 200/1]")
	same(t, "rich", []any{rich.Values, rich.Starts, rich.Time}, "[[2 4 1 -1] [[K/2 1]] 200/1]")
	if c := m.Claims[0]; c.In != rich || c.At != m.Equilibria[1] || len(c.Notes) != 2 {
		t.Errorf("the first claim is %+v", c)
	}
}

// describe writes out the fields that a formula has set.
func describe(f *model.Formula) string {
	parts := []string{strings.TrimPrefix(string(f.Kind), "stable ")}
	if f.Kind == model.Compare {
		parts[0] = []string{"", "<", "=", "<=", ">", "!=", ">="}[f.Relation]
	}
	if f.Part != "" {
		parts[0] = f.Part + ":" + parts[0]
	}
	if f.Partial {
		parts = append(parts, "partly")
	}
	for _, e := range append([]*expr.Expr{f.Variable, f.Left, f.Right}, f.Values...) {
		if e != nil {
			parts = append(parts, e.String())
		}
	}
	for _, p := range f.Printed {
		parts = append(parts, p.Value.RatString()+"±"+p.Unit.RatString())
	}
	if f.Equilibrium != nil {
		parts = append(parts, f.Equilibrium.Name)
	}
	if c := f.Change; c != nil {
		parts = append(parts, fmt.Sprint(c.States, c.Params, c.Time))
	}
	for _, a := range f.Args {
		parts = append(parts, "("+describe(a)+")")
	}
	return strings.Join(parts, " ")
}

func claim(t *testing.T, file, formula string) *model.Formula {
	t.Helper()
	m := parse(t, file+"\nclaim \"tested\" in base at E1: "+formula)
	return m.Claims[len(m.Claims)-1].Formula
}

func TestFormulas(t *testing.T) {
	for formula, want := range map[string]string{
		"0 < x ≤ K":                         "and (< 0 x) (<= x K)",
		"(x, y) = (1,0)":                    "and (1:= x 1) (2:= y 0)",
		"(x, y) != (K, 0)":                  "or (1:!= x K) (2:!= y 0)",
		"(x, y) ~ (0,8165; 80.)":            "and (1:approx x 1633/2000±1/10000) (2:approx y 80±1)",
		"(x, y) ~ (0,50, 0,035)":            "and (1:approx x 1/2±1/100) (2:approx y 7/200±1/1000)",
		"x ≈ −1.20×10⁻²":                    "approx x -3/250±1/10000",
		"(1 - 0,5 x) = max(0,1 - y)":        "= 1 - x/2 max(0, 1 - y)",
		"stable if x < 1 and not node":      "implies (and (< x 1) (not (node))) (stable)",
		"spiral or saddle implies unstable": "implies (or (spiral) (saddle)) (unstable)",
		"hyperbolic iff exists(E_2)":        "iff (hyperbolic) (exists E2)",
		"jacobian = [[1,0],\n[0,F]]":        "and (1,1:= jacobian[1, 1] 1) (1,2:= jacobian[1, 2] 0) (2,1:= jacobian[2, 1] 0) (2,2:= jacobian[2, 2] F)",
		"eigenvalues = {-1,0}":              "eigenvalues -1 0",
		"eigenvalues include {-r}":          "eigenvalues partly -r",
		"charpoly(λ) = λ² - trace λ":        "charpoly lambda lambda^2 - trace*lambda",
		"charpoly(x) has factor x + W":      "charpoly partly x_ x_ + W",
		"dW/dt <= count(E1)":                "<= W' count(E1)",
		"fold at m ~ -2.0":                  "fold m -2±1/10",
		"stable for K from 1 to 2.5":        "range K 1±1 5/2±1/10",
		"converges to (1.5e3, 0)":           "converges 1500±100 0±1",
		"converges to E2":                   "converges E2",

		`becomes "m.eco" with x = x/K, t = r t, K = 1`: "becomes [x/K y] [r 1 a m] r*(t)",
	} {
		same(t, formula, describe(claim(t, everything, formula)), want)
	}
}

func TestDenominatorsAreThoseWritten(t *testing.T) {
	for formula, want := range map[string]string{
		"x/x = 1/2":             "[x]",
		"F = holling(y, 2)":     "[1 + a*x 1 + 2*y]",
		"x^-2 = y^(-r) + K^m":   "[x y]",
		"tan(x) = 1/(1 + 1/y)":  "[cos(x) y 1 + 1/y]",
		"diff(sqrt(x), x) = 1":  "[x]",
		"jacobian[2, 2] + 0= 1": "[1 + a*x]",
	} {
		same(t, formula, claim(t, everything, formula).Denominators, want)
	}
}

func TestTermsHaveTheirValues(t *testing.T) {
	m := parse(t, "param a, b\nlet W = x y t\nx' = a x - x y\ny' = b x^2 - y")
	at := map[*expr.Expr]float64{}
	for name, value := range map[string]float64{"a": 2, "b": 3, "x": 5, "y": 7, "t": 0.5} {
		at[expr.Symbol(name)] = value
	}
	// The Jacobian there is [[-5, -5], [30, -1]].
	for text, want := range map[string]float64{
		"-x^2": -25, "2^3^2": 512, "x^-1": 0.2, "2x": 10, "a x^2 (1 - x/b)": -100.0 / 3, "(a + b)(x + y)": 60,
		"x(1 - a)^2": 5, "a**b": 8, "x²y": 175, "a × b ÷ 4 · 2 − 1": 2, "a/b*x y": 70.0 / 3, "a*-b": -6, "2[a + b]": 10,
		"1e-3 + .5 + 80.": 80.501, "0.035": 0.035, "010": 10, "2e": 2 * math.E, "e^a": math.Exp(2), "π": math.Pi, "x^{2}": 25,
		"ln(x) - log(x) + log10(100)": 2, "min(x, y, a)": 2, "sqrt(4)x": 10, "exp(-0,5)": math.Exp(-0.5),
		"jacobian[2,1]": 30, "trace": -6, "determinant": 155, "coefficient(1)": 6, "hurwitz(2)": 930,
		"x′": -25, "W’": 35 + 0.5*(-25*7+5*68), "diff(W, y)": 2.5, "x''": 125 - 340,
	} {
		e, err := m.Term(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := expr.Evaluator(at)(e); math.Abs(got-want) > 1e-12*math.Abs(want) || math.IsNaN(got) {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func TestAnyDeclaredNameIsTheUsers(t *testing.T) {
	for name := range strings.FieldsSeq(`model source state param assume let equilibrium scenario infected infections claim note
		time start real where extends in at with to from for has factor include t e pi d dt E1 base lambda trace determinant jacobian
		eigenvalues charpoly coefficient hurwitz count reproduction diff exists converges becomes hopf stable node exp max type`) {
		const rest = "\nequilibrium E1 = (+)\nclaim \"a\" in base at E1: stable if @(2) < 1 and exists(E1) and max(@, 1) > @\n"
		for role, file := range map[string]string{
			"parameter": "param k,\n  @ \"text\"\nx' = k *\n  @ x\nscenario base {\n @ = 2\n start (1)\n time 3\n}",
			"state":     "@' = -@\nscenario base {}",
			"d/dt":      "d@/dt = 1 -\n@\nscenario base {}",
			"let":       "x' = @ x\nlet @ = 2 x\nscenario base {}",
		} {
			m, err := model.Parse("m.eco", []byte(strings.ReplaceAll(file+rest, "@", name)), nil)
			if err != nil {
				t.Errorf("%s as %s: %v", name, role, err)
				continue
			}
			same(t, name+" as "+role, describe(m.Claims[0].Formula),
				strings.ReplaceAll("implies (and (< 2*@ 1) (exists E1) (> max(@, 1) @)) (stable)", "@", name))
			if m.Time != nil {
				t.Errorf("%s as %s was read as time", name, role)
			}
		}
	}
}

func TestRereadReplacesLetsInTheClaimAlone(t *testing.T) {
	m := parse(t, "let F = x^2\nlet G = 2 F\nx' = F")
	formula, err := syntax.ParseFormula("G' = trace")
	if err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for k := 3; k < 7; k++ {
		group.Go(func() {
			body := syntax.New(syntax.Power, "", syntax.New(syntax.Name, "x"), syntax.New(syntax.Number, fmt.Sprint(k)))
			f, err := m.Reread(formula, map[string]*syntax.Node{"F": body})
			if err != nil {
				t.Error(err)
				return
			}
			inline := expr.Inliner()
			same(t, "sides", []any{inline(f.Left), inline(f.Right)}, fmt.Sprintf("[%d*x^%d 2*x]", 2*k, k+1))
		})
	}
	group.Wait()
	if _, err := m.Reread(formula, map[string]*syntax.Node{"F": syntax.New(syntax.Name, "G")}); err == nil {
		t.Error("a cycle was accepted")
	}
}

func TestChoose(t *testing.T) {
	const base = "param r = 1, β₁ = 2\nassume r < 5 or beta1 > 3\nx' = r\n"
	const one, two = "scenario a { r = 2; start (4 - r) }\n", "scenario b { r = 3 }\n"
	for _, c := range []struct{ file, scenario, sets, want string }{
		{base, "", "", "the declared defaults [1 2]"},
		{base + one, "", "", "scenario a [2 2]"},
		{base + one + two, "", "", "the declared defaults [1 2]"},
		{base + one + two, "b", "beta_1=1/4", "scenario b [3 0.25]"},
		{"param r\nx' = r\n" + one + two, "", "", "scenario a [2]"},
		{base, "", "r=0 β1=sqrt(9)", "[0 3]"},
		{base, "", "r=1 r=0,5", "[0.5 2]"},
		{base, "", "r=6 beta1=pi", "[6 3.14"},
		{base, "", "r=5", "assumption fails for r = 5, beta1 = 2"},
		{base + one, "", "r=4.5", "the start of x, 4 - r, is negative"},
		{"param K = 1\nx' = x/K", "", "K=0", "divide by K, which is zero for K = 0"},
		{base, "", "r=-1", "r cannot be negative"},
		{base, "", "r=1/0", "divides by zero"},
		{base, "", "r=9^9^9^9", "too large"},
		{base, "", "r=x", "cannot depend on x"},
		{base, "", "r", "write name=value"},
		{base, "", "x=1", "x is a state"},
		{base, "", "betta1=1", "did you mean beta1?"},
		{base + one + two, "c", "", "the model has a, b"},
		{"param r, K\nx' = r", "", "", "no value for r, K"},
	} {
		s, err := parse(t, c.file).Choose(c.scenario, strings.Fields(c.sets))
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(s.Name, " ", s.Floats())
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q with %q: got %s, want %s", c.scenario, c.sets, got, c.want)
		}
	}
}

func BenchmarkParseSparse(b *testing.B) {
	for _, n := range []int{500, 2000, 8000} {
		text := "param r, D\nlet f(u) = r u/(1 + u)\n" + lines(n, func(i int) string {
			return fmt.Sprintf("param K%d = 1\nx%[1]d' = f(x%[1]d) (1 - x%[1]d/K%[1]d) + D (x%d - x%[1]d)", i, i%n+1)
		})
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				parse(b, text)
			}
		})
	}
}

func BenchmarkReread(b *testing.B) {
	m := bundled(b)[0]
	lets := map[string]*syntax.Node{m.Lets[0].Name: m.Lets[0].Syntax}
	for i := 0; b.Loop(); i++ {
		if _, err := m.Reread(m.Claims[i%len(m.Claims)].Formula.Syntax, lets); err != nil {
			b.Fatal(err)
		}
	}
}
