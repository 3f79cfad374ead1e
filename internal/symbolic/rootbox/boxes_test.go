package rootbox

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/work"
)

func term(t testing.TB, text string) *expr.Expr {
	t.Helper()
	n, err := syntax.ParseTerm(text)
	if err != nil {
		t.Fatal(err)
	}
	return lower(n)
}

func lower(n *syntax.Node) *expr.Expr {
	var args []*expr.Expr
	for _, a := range n.Args {
		args = append(args, lower(a))
	}
	switch n.Kind {
	case syntax.Number:
		r, _ := new(big.Rat).SetString(n.Text)
		return expr.Const(r)
	case syntax.Sum:
		return expr.Add(args...)
	case syntax.Negate:
		return expr.Neg(args[0])
	case syntax.Product:
		return expr.Mul(args...)
	case syntax.Over:
		return expr.Div(expr.One, args[0])
	case syntax.Power:
		return expr.Pow(args[0], args[1])
	}
	switch {
	case n.Text == "sqrt":
		return expr.Sqrt(args[0])
	case n.Kind == syntax.Call || n.Text == "pi":
		return expr.Call(n.Text, args...)
	}
	return expr.Symbol(n.Text)
}

// unknowns orders the symbols by name. All are positive but u and v.
func unknowns(exprs ...*expr.Expr) []Var {
	var vars []Var
	for _, s := range expr.Symbols(exprs...) {
		vars = append(vars, Var{s, s.Name() != "u" && s.Name() != "v"})
	}
	slices.SortFunc(vars, func(a, b Var) int { return strings.Compare(a.Symbol.Name(), b.Symbol.Name()) })
	return vars
}

// system reads equations between semicolons; one that starts with ! must not vanish.
func system(t testing.TB, text string) System {
	var s System
	for part := range strings.SplitSeq(text, "; ") {
		if rest, ok := strings.CutPrefix(part, "!"); ok {
			s.NonZero = append(s.NonZero, term(t, rest))
		} else {
			s.Zero = append(s.Zero, term(t, part))
		}
	}
	s.Vars = unknowns(s.Zero...)
	return s
}

// omega solves x·exp(x) = 1.
const omega = 0.5671432904097838

// The roots are given by their first coordinate, or NaN if it has no closed form.
var (
	nan      = math.NaN()
	complete = []struct {
		name, equations string
		roots           []float64
	}{
		{"Ivlev", "1 - x/3 - y*(1 - exp(-2*x))/x; 0.5*(1 - exp(-2*x)) - 0.25", []float64{math.Ln2 / 2}},
		{"Ivlev with crowding", "1 - x/3 - y*(1 - exp(-2*x))/x; 0.5*(1 - exp(-2*x)) - 0.25 - 0.1*y", []float64{nan}},
		{"Ivlev harvest", "1 - x/10 - 2*(1 - exp(-x))/x", []float64{nan, nan}},
		{"Ivlev at threshold", "1 - x - (1 - exp(-x))/x", nil},
		{"Ricker", "8*exp(-x/100) - 1", []float64{100 * math.Log(8)}},
		{"Ricker with stages", "5*y*exp(-0.01*y) - 1.5*x; x - 0.5*y", []float64{50 * math.Log(20.0/3)}},
		{"Ricker with Allee effect", "3*x*exp(-x) - 1", []float64{nan, nan}},
		{"Gompertz", "log(10/x) - y/(1 + x); x/(1 + x) - 0.5 - 0.01*y", []float64{nan}},
		{"Gompertz rivals", "log(10/(x + 0.5*y)); log(8/(y + 0.25*x))", []float64{48.0 / 7}},
		{"Gompertz mutualists", "log(2/x) + 0.1*y; log(3/y) + 0.1*x", []float64{nan, nan}},
		{"theta-logistic", "1 - (x/5)^1.7 - 0.5", []float64{5 * math.Pow(0.5, 1/1.7)}},
		{"theta rivals", "1 - x^1.7 - 0.5*y^1.3; 1 - y^1.3 - 0.5*x^1.7", []float64{math.Pow(2.0/3, 1/1.7)}},
		{"theta rivals, mixed", "1 - x^1.7 - 1.5*y^1.1; 1 - y^1.3 - 1.4*x^0.9", []float64{nan}},
		{"Hill switch", "0.05 + 2*x^2.5/(1 + x^2.5) - x", []float64{nan, nan, nan}},
		{"Hill toggle", "3/(1 + y^2.5) - x; 3/(1 + x^2.2) - y", []float64{nan, nan, nan}},
		{"Hill predator", "1 - x/4 - y*x^0.3/(1 + x^1.3); x^1.3/(1 + x^1.3) - 0.5", []float64{1}},
		{"repressilator", "10/(1 + z^2.5) - x; 10/(1 + x^2.5) - y; 10/(1 + y^2.5) - z", []float64{nan}},
		{"Mackey-Glass", "0.2/(1 + x^9.65) - 0.1", []float64{1}},
		{"herd", "1 - x - y/sqrt(x); 0.8*sqrt(x) - 0.4", []float64{0.25}},
		{"herd with handling", "x*(1 - x) - sqrt(x)*y/(1 + sqrt(x)); sqrt(x)/(1 + sqrt(x)) - 0.2 - 0.1*y", []float64{nan}},
		{"two herds", "x*(1 - x) - 0.5*sqrt(x*y); sqrt(x*y) - y", []float64{0.5}},
		{"media", "10 - 0.01*exp(-0.1*I)*S*I - 0.01*S + 0.05*R; 0.01*exp(-0.1*I)*S - 0.21; 0.2*I - 0.06*R", []float64{nan}},
		{"media SEIR", "1000 - 0.00002*exp(-0.001*I)*S*I - 0.01*S; 0.00002*exp(-0.001*I)*S*I - 0.21*E; 0.2*E - 0.11*I; 0.1*I - 0.01*R", []float64{nan}},
		{"media, frequency", "1 - 2*exp(-I)*S*I/(S + I + R) - 0.1*S; 2*exp(-I)*S/(S + I + R) - 0.6; 0.5*I - 0.1*R", []float64{nan}},
		{"media at threshold", "1 - exp(-I)*S*I - S; exp(-I)*S - 1", nil},
		{"power incidence", "1 - 3*S^0.8*I^1.2 - 0.1*S; 3*S^0.8*I^0.2 - 1.1", []float64{nan, nan}},
		{"Hassell-Varley", "1 - x - y/(x + y^0.6); 2*x/(x + y^0.6) - 1", []float64{nan}},
		{"Ivlev chain", "1 - x - 2*y*(1 - exp(-2*x))/x; 2*(1 - exp(-2*x)) - 0.4 - z*(1 - exp(-y))/y; 1 - exp(-y) - 0.1", []float64{nan}},
		{"Ivlev, two prey", "1 - x - 0.3*y - z*(1 - exp(-x))/x; 1 - y - 0.2*x - z*(1 - exp(-y))/y; 1.5 - exp(-x) - 0.5*exp(-y) - 0.3", []float64{nan}},
		{"Ivlev chain of four", "1 - a/5 - b*(1 - exp(-a))/a; 1 - exp(-a) - 0.1 - c*(1 - exp(-b))/b; 1 - exp(-b) - 0.1 - d*(1 - exp(-c))/c; 1 - exp(-c) - 0.1 - 0.1*d", []float64{nan}},
		{"Ricker rivals", "3*exp(-x - 0.5*y) - 1; 4*exp(-y - 0.3*x) - 1", []float64{(math.Log(3) - math.Log(2)) / 0.85}},
		{"Ricker host", "3*exp(-x) - 1 - y/(1 + x); 2*x/(1 + x) - 0.3 - y*exp(y)", []float64{nan}},
		{"ratio-dependent Ivlev", "1 - x - 0.5*y*(1 - exp(-x/y))/x; 1 - exp(-x/y) - 0.5", []float64{1 - 0.25/math.Ln2}},
		{"Goodwin", "1/(1 + z^9.5) - 0.1*x; x - 0.1*y; y - 0.1*z", []float64{nan}},
		{"tumour", "log(100/x) - 0.5*y; 0.1 + x*y/(20 + x) - 0.002*x*y - 0.3*y", []float64{nan}},
		{"negative binomial", "0.5 - 0.1 - 2*log(1 + y/2); 2*x*log(1 + y/2) - 0.3*y", []float64{0.3 * 2 * math.Expm1(0.2) / 0.4}},
		{"Wilson-Cowan", "1/(1 + exp(2 - 8*x + 6*y)) - x; 1/(1 + exp(3 - 9*x + y)) - y", []float64{nan}},
		{"Droop light", "log((1 + 50)/(1 + 50*exp(-0.2 - x)))/(0.2 + x) - 0.3", []float64{nan}},
		{"final size", "1 - x - exp(-2*x)", []float64{nan}},
		{"Morris-Lecar", "40 - 2*(v + 60) - 2.2*(1 + tanh((v + 1.2)/18))*(v - 120) - 8*w*(v + 84); (0.5*(1 + tanh((v - 2)/30)) - w)*cosh((v - 2)/60)", []float64{nan}},
		{"tanh", "tanh(2*u) - u", []float64{nan, 0, nan}},
		{"tanh pair", "tanh(3*v) - u; tanh(2*u) - v", []float64{nan, 0, nan}},
		{"tanh predator", "1 - x - y*tanh(3*x)/x; tanh(3*x) - 0.5", []float64{math.Atanh(0.5) / 3}},
		{"min", "1 - x/4 - y*min(x, 2)/x; min(x, 2) - 1 - 0.1*y", []float64{nan}},
		{"Liebig", "2 - x - z*min(x/(1 + x), y/(2 + y)); 3 - y - z*min(x/(1 + x), y/(2 + y)); min(x/(1 + x), y/(2 + y)) - 0.4", []float64{2.0 / 3}},
		{"max", "x*(1 - x) - max(0, x - 0.5)", []float64{math.Sqrt(0.5)}},
		{"root on a kink", "2 - x - min(x, 1)", []float64{1}},
		{"Lambert", "x*exp(x) - 1", []float64{omega}},
		{"close roots", "(log(x) - 1)*(log(x) - 1 - 1e-10)", []float64{math.E, math.E * (1 + 1e-10)}},
		{"close roots at a fold", "exp(u) - 1 - u - 1e-20", []float64{-math.Sqrt(2e-20), math.Sqrt(2e-20)}},
		{"close roots in the plane", "log(x) - y + 2; x - y + 1 - 1e-20", []float64{1 - math.Sqrt(2e-20), 1 + math.Sqrt(2e-20)}},
		{"near miss", "x - 1 - log(x) + 1e-20", nil},
		{"near miss in the plane", "log(x) - y + 2; x - y + 1 + 1e-20", nil},
		{"scales", "1 - exp(-1e-9*x) - 0.5; 1e9*y - log(x)", []float64{1e9 * math.Ln2}},
		{"constants", "x^log(2) - pi", []float64{math.Pow(math.Pi, 1/math.Ln2)}},
		{"excluded root", "(x - 2)*log(x); !x - 2", []float64{1}},
		{"pole", "exp(x)/(x - 1)", nil},
		{"surplus equation", "log(x); 2*log(x); exp(y - 2) - x", []float64{1}},
		{"inconsistent", "exp(x) - 2; x - 1", nil},
		{"no unknowns", "log(2) - 1", nil},
		{"pendulum", "v; cos(u) - u - v", []float64{0.7390851332151607}},
	}
)

func TestSolveIsCompleteOnTypicalModels(t *testing.T) {
	for _, c := range complete {
		t.Run(c.name, func(t *testing.T) {
			s := system(t, c.equations)
			r := Solve(nil, s)
			if !r.Complete || len(r.Roots) != len(c.roots) {
				t.Fatalf("complete %v with %d roots in %v; want %d", r.Complete, len(r.Roots), r.Covered, len(c.roots))
			}
			for i, root := range r.Roots {
				if want := c.roots[i]; !root.Certified || math.Abs(root.Point[0]-want) > 1e-14*max(math.Abs(want), 1e-4) {
					t.Errorf("root %v, certified %v; want %v", root.Point, root.Certified, want)
				}
				checkResidual(t, s, root.Point)
			}
		})
	}
}

func checkResidual(t *testing.T, s System, x []float64) {
	t.Helper()
	at := map[*expr.Expr]float64{}
	for i, v := range s.Vars {
		at[v.Symbol] = x[i]
	}
	for _, e := range s.Zero {
		if v := expr.Evaluator(at)(e); !(math.Abs(v) < 1e-11) {
			t.Errorf("%v is %g at %v", e, v, x)
		}
	}
}

func TestRootsRefineAndAreRecognised(t *testing.T) {
	r := Solve(nil, system(t, "exp(x) - 2*y; y^2 - x*y - 3 + 3*x/y")).Roots
	i := slices.IndexFunc(r, func(r *Root) bool { return math.Abs(r.Point[1]-math.Sqrt(3)) < 1e-9 })
	if i < 0 {
		t.Fatal("no root with y = sqrt(3)")
	}
	y := r[i].Refine(nil, 1000)[1]
	if _, ok := y.Intersect(interval.Exact(3).Big(1200).Sqrt()); !ok || y.Accuracy() < 1000 {
		t.Errorf("y = %v to %d bits", y, y.Accuracy())
	}
	for equations, want := range map[string]string{
		"sqrt(x) - 2/3; log(3*y) + x - 4/9": "[4/9 1/3]",
		"exp(x) - 2; log(y/7)":              "[<nil> 7/1]",
		"v; cos(u) - u - v":                 "[<nil> 0/1]",
		"log(x) - 1e-40":                    "[<nil>]",
		"log(1e-9*x)":                       "[1000000000/1]",
	} {
		if r := Solve(nil, system(t, equations)).Roots; len(r) != 1 || fmt.Sprint(r[0].Exact) != want {
			t.Errorf("%s: got %d roots; want one with %s", equations, len(r), want)
		}
	}
}

func TestIncompleteAnswersSayWhatWasCovered(t *testing.T) {
	r := Solve(nil, system(t, "sin(u)"))
	if r.Complete || r.Continuum != nil || !box(r.Covered).holds(box{{Lo: -100, Hi: 100}}) {
		t.Fatalf("sin u = 0: complete %v, covered %v", r.Complete, r.Covered)
	}
	for k := math.Floor(r.Covered[0].Lo/math.Pi) + 1; k*math.Pi < r.Covered[0].Hi-1e-9; k++ {
		if !slices.ContainsFunc(r.Roots, func(r *Root) bool { return math.Abs(r.Point[0]-k*math.Pi) < 1e-9 }) {
			t.Errorf("%gπ is missing from %v", k, r.Covered)
		}
	}

	r = Solve(nil, system(t, "(exp(x) - 3)^2*log(x/5)"))
	if r.Complete || len(r.Roots) != 2 || r.Roots[0].Certified || !r.Roots[1].Rational() ||
		math.Abs(r.Roots[0].Point[0]-math.Log(3)) > 1e-9 || r.Continuum != nil {
		t.Errorf("double root: %+v", r)
	}
	if r = Solve(nil, system(t, "x - 1 - log(x)")); len(r.Roots) != 1 || !r.Roots[0].Rational() {
		t.Errorf("rational double root: %+v", r)
	}
}

func TestContinuaAreFlagged(t *testing.T) {
	for _, equations := range []string{"exp(x) - y; log(y) - x", "x^1.5 + y - 1", "x^1.5 - y; y^1.2 - x^1.8",
		"max(0, x - 2)", "tanh(x*y) - z; 2*z - 2*tanh(x*y); z - 0.5"} {
		s := system(t, equations)
		if r := Solve(nil, s); r.Complete || r.Continuum == nil || len(r.Roots) > 0 {
			t.Errorf("%s: %+v", equations, r)
		} else {
			checkResidual(t, s, r.Continuum)
		}
	}
}

// A random system is shifted so that it vanishes at a chosen point.
func TestPlantedRootsAreNeverMissed(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	shapes := []string{"#", "#*@", "exp(-#)", "#^1.7", "log(#)", "sqrt(#)*@", "#/(1 + @)", "tanh(#)", "min(#, 1.3)",
		"#*exp(-@)", "(# - 2.1)^3", "abs(# - 0.7)", "1/(# - 3.3)", "#^2.5/(1 + #^2.5)"}
	const systems = 40
	completed := 0
	for range systems {
		names := []string{"x", "y"}[:1+rng.IntN(2)]
		at, want := map[*expr.Expr]*expr.Expr{}, []float64{}
		var s System
		for _, name := range names {
			k := 1 + rng.Int64N(30)
			at[expr.Symbol(name)], want = expr.Const(big.NewRat(k, 7)), append(want, float64(k)/7)
			s.Vars = append(s.Vars, Var{expr.Symbol(name), true})
		}
		for _, name := range names {
			text := name
			for range 2 {
				fill := strings.NewReplacer("#", names[rng.IntN(len(names))], "@", names[rng.IntN(len(names))])
				text += fmt.Sprintf(" + (%.1f)*%s", float64(rng.IntN(8))-3.5, fill.Replace(shapes[rng.IntN(len(shapes))]))
			}
			e := term(t, text)
			s.Zero = append(s.Zero, expr.Sub(e, expr.Substitution(at)(e)))
		}
		r := Solve(nil, s)
		if r.Complete {
			completed++
		} else {
			t.Logf("incomplete: %v", s.Zero)
		}
		f := finder{System: s}
		if r.Covered != nil && box(r.Covered).holdsStrictly(f.around(want, 1e-12)) && !f.among(r.Roots, want, 1e-12) {
			t.Errorf("%v: missed %v", s.Zero, want)
		}
		if !r.Complete {
			continue
		}
		for _, root := range Search(nil, s).Roots {
			if root.Certified && !f.among(r.Roots, root.Point, 1e-12) {
				t.Errorf("%v: missed %v, which Search finds", s.Zero, root.Point)
			}
		}
	}
	if completed < systems*8/10 {
		t.Errorf("only %d of %d are complete", completed, systems)
	}
}

// ring couples n Ricker populations so that all are at rest at log 2.
func ring(t testing.TB, n int) System {
	equations := make([]string, n)
	for i := range equations {
		equations[i] = fmt.Sprintf("2*exp(-x%d) - 1 + 0.1*(x%d - x%d)", i, (i+1)%n, i)
	}
	return system(t, strings.Join(equations, "; "))
}

func TestSearchCertifiesRootsOfLargeSystems(t *testing.T) {
	r := Search(nil, ring(t, 40))
	if r.Complete || len(r.Roots) != 1 || !r.Roots[0].Certified || math.Abs(r.Roots[0].Point[17]-math.Ln2) > 1e-15 {
		t.Errorf("ring: %+v", r)
	}
	if r := Search(nil, system(t, "3/(1 + y^2.5) - x; 3/(1 + x^2.2) - y")); len(r.Roots) != 3 {
		t.Errorf("toggle switch: %d roots; want 3", len(r.Roots))
	}
	for _, limit := range []string{"exp(-x)", "tanh(x) - 1", "(1 - exp(-x))/x - 1", "sqrt(x)", "(x - 1)/log(x) - 1",
		"tanh(x) - x", "1/(1 + u^2)", "(u - 1)^2 + 1e-9"} {
		if r := Search(nil, system(t, limit)); len(r.Roots) > 0 || r.Continuum != nil {
			t.Errorf("%s has no root, but got %+v", limit, r)
		}
	}
}

func TestSolveObeysItsMeter(t *testing.T) {
	s := system(t, "sin(u)")
	if err := work.Run(context.Background(), 10_000, func(w *work.Meter) { Solve(w, s) }); err == nil {
		t.Error("finished on a meter that was too small")
	}
}

func TestUnsatisfiable(t *testing.T) {
	relations := map[string]logic.Signs{"<": logic.Negative, "<=": logic.NonPositive, "=": logic.Zero, "!=": logic.NonZero, ">=": logic.NonNegative, ">": logic.Positive}
	for text, want := range map[string]bool{
		"exp(x) - 1 - x <=":                     true,
		"exp(u) - 1 - u <":                      true,
		"exp(u) - 1 - u <=":                     false,
		"log(x) - x + 1 >":                      true,
		"log(x) - x + 1 >=":                     false,
		"log(1 + x) - x/(1 + x) <=":             true,
		"1 - exp(-a*x) - a*x >=":                true,
		"1 - exp(-a*x) <=":                      true,
		"x - a - a*log(x/a) <":                  true,
		"(x - y)*log(x/y) <":                    true,
		"x - a - a*log(x/a) <=":                 false,
		"b*exp(-m*x) - d >; b - 2*d <":          false,
		"r*log(K/x) - h >=; x - K/2 >=":         false,
		"tanh(x) - x >=":                        true,
		"exp(x) - 1 - x - x^2/2 <=":             true,
		"exp(x) - 1 - x - x^2/2 - 1e-30 <=":     false,
		"x*exp(-x) - 0.37 >":                    true,
		"x*exp(-x) - 0.367 >":                   false,
		"b*exp(-m*x) - b >=":                    true,
		"b*exp(-m*x) - d >; b - d <":            true,
		"x^1.7 - x >; x - 1 <":                  true,
		"exp(x) - x^30 <; x - 100 >":            false,
		"exp(-x) - 1e-400 <":                    false,
		"exp(x) - y =; y - 1 <=":                true,
		"sqrt(u) - 1 <; u <":                    true,
		"sin(u) - 1 >":                          true,
		"log(x) !=":                             false,
		"r*log(K/x) - h =; x - K >=":            true,
		"x*log(x) + 1e-30 <; x - 1e-20 <":       false,
		"max(x, 2) - min(x, 1) <=":              true,
		"1/(x - 1) - 1e9 >; log(x) - 1e-10 >":   false,
		"a*(1 - exp(-x)) - d =; a - d <=":       true,
		"a*(1 - exp(-x)) - d =; a - 1.01*d <= ": false,
	} {
		var constraints []Constraint
		var exprs []*expr.Expr
		for part := range strings.SplitSeq(strings.TrimSpace(text), "; ") {
			i := strings.LastIndex(part, " ")
			e := term(t, part[:i])
			constraints, exprs = append(constraints, Constraint{e, relations[part[i+1:]]}), append(exprs, e)
		}
		if got, _ := Unsatisfiable(nil, unknowns(exprs...), constraints); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
	e := term(t, "x*exp(-x) - 0.367")
	if _, x := Unsatisfiable(nil, unknowns(e), []Constraint{{e, logic.Positive}}); x == nil || x[0]*math.Exp(-x[0]) <= 0.367 {
		t.Errorf("%v is no witness", x)
	}
}

// Random constraints are given the relations that they meet at a chosen point,
// with equality where the expression has been shifted to vanish there.
func TestSatisfiableConstraintsAreNeverExcluded(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	shapes := []string{"#", "#", "#*@", "exp(-#*@)", "log(x/y)", "x^1.5*#", "#/(1 + y)", "tanh(#)", "max(#, @)", "u^2", "1/#", "sqrt(y)"}
	names := []string{"u", "x", "y"}
	for range 25 {
		at, near := map[*expr.Expr]*expr.Expr{}, map[*expr.Expr]float64{}
		var vars []Var
		for _, name := range names {
			k, s := 1+rng.Int64N(8), expr.Symbol(name)
			if name == "u" {
				k = 2*k - 9
			}
			at[s], near[s], vars = expr.Const(big.NewRat(k, 4)), float64(k)/4, append(vars, Var{s, name != "u"})
		}
		pick := func() *expr.Expr {
			fill := strings.NewReplacer("#", names[rng.IntN(3)], "@", names[rng.IntN(3)])
			return term(t, fill.Replace(shapes[rng.IntN(len(shapes))]))
		}
		var constraints []Constraint
		for range 3 {
			e := expr.Sub(pick(), pick())
			c := Constraint{expr.Sub(e, expr.Substitution(at)(e)), []logic.Signs{logic.Zero, logic.NonPositive, logic.NonNegative}[rng.IntN(3)]}
			if v := expr.Evaluator(near)(e); math.Abs(v) > 1e-9 && rng.IntN(2) == 0 {
				c = Constraint{e, signsOf(interval.Exact(v))}
			}
			constraints = append(constraints, c)
		}
		c := coordinates{slices.Clone(vars), slices.Clone(constraints)}
		expanding(nil, vars, func(x *expander) { c.useSlack(x); c.useArguments(x) })
		direct, _, _ := exclude(nil, vars, constraints)
		changed, _, _ := exclude(nil, c.vars, c.constraints)
		if direct || changed {
			t.Errorf("%v holds at %v", constraints, near)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range complete {
		s := system(b, c.equations)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				Solve(nil, s)
			}
		})
	}
}

func BenchmarkSearch200(b *testing.B) {
	s := ring(b, 200)
	for b.Loop() {
		Search(nil, s)
	}
}
