package golang

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/claims/recheck"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
)

// The forms of a random term: A and B stand for smaller terms. Each is defined everywhere.
var forms = []string{
	"A + B", "A - B", "-A - B", "A*B", "A*B", "-A*B/3", "A/(1 + B^2)", "A^3", "(2 + A^2)^-2", "sqrt(1 + A^2)",
	"(1 + A^2)^(-3/2)", "(1 + A^2)^tanh(B)", "exp(-A^2)", "log(2 + A^2)", "log10(2 + A^2)", "sin(A)*cos(B)", "tan(tanh(A))",
	"sinh(sin(A))", "cosh(cos(A))", "abs(A + 0.123)", "sign(A + 0.123)*B", "min(A, B + 0.123)", "max(A, B + 0.123)",
	"asin(A/(2 + A^2))", "acos(A/(2 + A^2))", "atan(A)", "atan2(A + 0.123, B)", "asinh(A)", "acosh(2 + A^2)", "atanh(A/(2 + A^2))",
	"floor(A + 0.123)*B", "ceil(A + 0.123) + B", "mod(A + 0.123, 2 + sin(B))", "factorial(floor(3.123 + 2*sin(A)))",
	"piecewise(log(A + 0.123), A > -0.123, B)", "piecewise(A, 0.123 < B <= 0.789, B, not A >= 0.321 or B = 0.456, 1)",
}

func randomTerm(r *rand.Rand, depth int, leaves []string) string {
	if depth == 0 {
		return leaves[r.IntN(len(leaves))]
	}
	a, b := randomTerm(r, depth-1, leaves), randomTerm(r, r.IntN(depth), leaves)
	return strings.NewReplacer("A", "("+a+")", "B", "("+b+")").Replace(forms[r.IntN(len(forms))])
}

func randomModel(r *rand.Rand, name string, n int) string {
	leaves := []string{"a", "b", "c", "t", "2", "1/2", "pi"}
	text := "model " + name + "\nparam a, b, c\nlet G = " + randomTerm(r, 2, leaves[:3]) + "\n"
	for i := range max(n, 6) {
		leaves = append(leaves, fmt.Sprint("x", i%n))
	}
	text += "let F = " + randomTerm(r, 2, leaves) + "\n"
	for i := range n {
		text += fmt.Sprintf("x%d' = %s\n", i, randomTerm(r, 4, append(leaves, "F", "G")))
	}
	return text
}

// A trial is a point at which to run a generated package, and what came out.
type trial struct {
	model         *model.Model
	params, state []float64

	Rate, Jac, FusedRate, FusedJac, C, Delta, Next []float64
	Allocations                                    float64
}

const trialTime, trialStep = 0.37, 0.01

const driver = `
type system interface {
	RHS([]float64, float64, []float64)
	Jacobian([]float64, float64, []float64)
	RHSJacobian([]float64, []float64, float64, []float64)
	Step([]float64, float64, float64)
}

type stability interface {
	Coefficients([]float64, float64, []float64)
	Hurwitz([]float64, float64, []float64)
}

func dirty(n int) []float64 {
	s := make([]float64, n)
	for i := range s {
		s[i] = 99
	}
	return s
}

func try(m system, x []float64) {
	n := len(x)
	rate, jac, fusedRate, fusedJac, c, delta, next := dirty(n), dirty(n*n), dirty(n), dirty(n*n), dirty(n), dirty(n), dirty(n)
	s, small := m.(stability)
	allocations := testing.AllocsPerRun(5, func() {
		m.RHS(rate, t, x)
		m.Jacobian(jac, t, x)
		m.RHSJacobian(fusedRate, fusedJac, t, x)
		copy(next, x)
		m.Step(next, t, h)
		if small {
			s.Coefficients(c, t, x)
			s.Hurwitz(delta, t, x)
		}
	})
	err := json.NewEncoder(os.Stdout).Encode(map[string]interface{}{"Rate": rate, "Jac": jac, "FusedRate": fusedRate,
		"FusedJac": fusedJac, "C": c, "Delta": delta, "Next": next, "Allocations": allocations})
	if err != nil {
		panic(err)
	}
}
`

// runTrials compiles every package into one program, in a module of its own.
func runTrials(t *testing.T, trials []*trial) {
	dir := t.TempDir()
	var models []*model.Model
	var imports, calls string
	for i, c := range trials {
		if !slices.Contains(models, c.model) {
			models = append(models, c.model)
		}
		imports += fmt.Sprintf("import p%d \"trial/%s\"\n", i, Folder(c.model.Name))
		calls += fmt.Sprintf("try(p%d.New(p%[1]d.ParamsOf(%#v)), %#v)\n", i, c.params, c.state)
	}
	if err := Update(must(Compare(dir, models, false))); err != nil {
		t.Fatal(err)
	}
	main := fmt.Sprintf("package main\nimport (\"encoding/json\"; \"os\"; \"testing\")\n%sconst t, h = %v, %v\nfunc main() {\n%s}\n%s",
		imports, trialTime, trialStep, calls, driver)
	for name, text := range map[string]string{"go.mod": "module trial\ngo 1.16\n", "main.go": main} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "go", "run", ".")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS=")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	decoder := json.NewDecoder(strings.NewReader(string(out)))
	for _, c := range trials {
		if err := decoder.Decode(c); err != nil {
			t.Fatal(err)
		}
	}
}

func TestCompiledCode(t *testing.T) {
	fractions := &trial{state: []float64{3, 3, 3, 3}, model: modeltest.Parse(t,
		"model type\nx' = (1/2)*x\ny' = y^(1/2)\nz' = (4/3)*z\nw' = 1/2 + min(1e300, w)")}
	hill := modeltest.Parse(t, "model math\nparam n\nx' = x^n/(1 + x^n)")
	linear := &trial{model: hill, params: []float64{1}, state: []float64{0}}
	square := &trial{model: hill, params: []float64{2}, state: []float64{0}}

	r := rand.New(rand.NewPCG(3, 3))
	models := []*model.Model{
		must(load.Load("testdata/names.eco")), must(load.Load("testdata/golden.eco")),
		modeltest.Parse(t, foodChain(MaxStabilityDim+1)), modeltest.Parse(t, "model still\nx' = 0"),
		modeltest.Parse(t, "model helpers\nlet atan2 = 2 piecewise\npiecewise' = piecewise(atan2(atan2, 1), t < 1, 1/0)"),
	}
	for i := range 20 {
		models = append(models, modeltest.Parse(t, randomModel(r, fmt.Sprint("random", i), 1+i%7)))
	}
	point := func(n int) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = 0.25 + r.Float64()
		}
		return x
	}
	var trials []*trial
	for _, m := range slices.Repeat(models, 3) {
		trials = append(trials, &trial{model: m, params: point(len(m.Params)), state: point(len(m.States))})
	}
	runTrials(t, append(trials, fractions, linear, square))

	expectNear(t, "fractions", fractions.Rate, []float64{1.5, math.Sqrt(3), 4, 3.5}, 0)
	expectNear(t, "Hill slopes at zero", slices.Concat(linear.Jac, square.Jac), []float64{1, 0}, 0)
	for _, c := range trials {
		t.Run(c.model.Name, func(t *testing.T) {
			if c.Allocations > 0 {
				t.Errorf("%v allocations", c.Allocations)
			}
			c.checkField(t)
			if len(c.state) <= MaxStabilityDim {
				c.checkStability(t)
			}
		})
	}
}

func (c *trial) checkField(t *testing.T) {
	m, n := c.model, len(c.state)
	got := slices.Concat(c.Rate, c.Jac)
	expectNear(t, "fused", slices.Concat(c.FusedRate, c.FusedJac), got, 1e-13)

	system, want := must(program.CompileField(m)).NewSystem(c.params), make([]float64, n+n*n)
	system.RHSJacobian(want[:n], want[n:], trialTime, c.state)
	expectNear(t, "against the evaluator", got, want, 1e-13)

	inputs := append(slices.Concat(m.StateSymbols(), m.ParamSymbols()), m.Time)
	interpreted := must(recheck.Compile(inputs, append(m.RightSides(), slices.Concat(m.Jacobian()...)...)...))
	if err := interpreted.Eval(want, append(slices.Concat(c.state, c.params), trialTime)); err != nil {
		t.Fatal(err)
	}
	expectNear(t, "against govaluate", got, want, 1e-11)

	differences := mat.NewDense(n, n, nil)
	fd.Jacobian(differences, func(rate, x []float64) { system.RHS(rate, trialTime, x) }, c.state,
		&fd.JacobianSettings{Formula: fd.Central, Step: 1e-6})
	expectNear(t, "against finite differences", c.Jac, differences.RawMatrix().Data, 1e-6)

	// The tableau of the classical method has one entry in each row.
	next, stage, k := slices.Clone(c.state), make([]float64, n), make([]float64, n)
	for s, node := range []float64{0, 0.5, 0.5, 1} {
		for i := range stage {
			stage[i] = c.state[i] + node*trialStep*k[i]
		}
		system.RHS(k, trialTime+node*trialStep, stage)
		for i := range next {
			next[i] += trialStep * k[i] / []float64{6, 3, 3, 6}[s]
		}
	}
	expectNear(t, "step", c.Next, next, 1e-12)
}

func (c *trial) checkStability(t *testing.T) {
	n := len(c.state)
	for _, lambda := range []float64{0.5, 2, 8} {
		shifted, horner := mat.NewDense(n, n, nil), 1.0
		shifted.Scale(-1, mat.NewDense(n, n, c.Jac))
		for i, coefficient := range c.C {
			shifted.Set(i, i, shifted.At(i, i)+lambda)
			horner = horner*lambda + coefficient
		}
		expectNear(t, "characteristic polynomial", []float64{horner}, []float64{mat.Det(shifted)}, 1e-9)
	}
	hurwitz, want := mat.NewDense(n, n, nil), make([]float64, n)
	for i := range n {
		for k, coefficient := range append([]float64{1}, c.C...) {
			if j := k + i - 1; j%2 == 0 && j/2 < n {
				hurwitz.Set(i, j/2, coefficient)
			}
		}
	}
	for k := range want {
		want[k] = mat.Det(hurwitz.Slice(0, k+1, 0, k+1))
	}
	expectNear(t, "Hurwitz determinants", c.Delta, want, 1e-8)
}

func expectNear(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(g, w float64) bool { return math.Abs(g-w) <= tolerance*(1+math.Abs(w)) }) {
		t.Errorf("%s:\n got %v\nwant %v", what, got, want)
	}
}
