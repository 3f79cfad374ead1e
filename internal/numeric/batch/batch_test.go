package batch

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/ecogen/internal/dev/exprtest"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/numeric/simd"
	"example.com/ecogen/internal/numeric/simd/x86"
)

// everyPath compiles a task for the interpreter, and then for each set that this machine has.
func everyPath(t testing.TB, job task) []*RK4 {
	choices := [][]simd.Set{nil}
	for _, set := range simd.Sets {
		if x86.Supported(set) {
			choices = append(choices, []simd.Set{set})
		}
	}
	var engines []*RK4
	for _, sets := range choices {
		e, err := newEngine(sets, job.plan)
		if err != nil {
			t.Fatal(err)
		}
		if sets != nil && e.description != sets[0].String() {
			t.Fatalf("asked for %v, got %s", sets[0], e.description)
		}
		engines = append(engines, &RK4{e, job.states, job.params, job.varied})
	}
	return engines
}

// fromModel returns the integration of m at its usual parameters, and its first start.
func fromModel(t testing.TB, m *model.Model, varied ...int) (job task, start []float64) {
	setting, err := m.Choose("", nil)
	if err != nil {
		t.Fatal(err)
	}
	start = slices.Repeat([]float64{0.5}, len(m.States))
	if len(setting.Starts) > 0 {
		compile(t, program.Inputs{Params: m.ParamSymbols()}, setting.Starts[0]).NewEvaluator(setting.Floats()).Eval(start, 0, nil)
	}
	return integration(program.InputsOf(m), m.RightSides(), setting.Floats(), varied), start
}

func compile(t testing.TB, inputs program.Inputs, outputs []*expr.Expr) *program.Program {
	p, err := program.Compile(inputs, outputs)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func setStates(b *Block, start []float64) {
	for i, x := range start {
		fill(b.State[i], x)
	}
}

func column(rows [][]float64, run int) []float64 {
	var numbers []float64
	for _, row := range rows {
		numbers = append(numbers, row[run])
	}
	return numbers
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

func requireSameBits(t *testing.T, what string, got, want [][]float64) {
	t.Helper()
	for run := range Width {
		if g, w := column(got, run), column(want, run); !sameBits(g, w) {
			t.Fatalf("%s, run %d: got %v, want %v", what, run, g, w)
		}
	}
}

// advanceAll takes a block through prepare and the steps on every path, and
// returns the final states, on which all paths must agree.
func advanceAll(t *testing.T, job task, prepare func(*Block), t0, h float64, steps int) [][]float64 {
	t.Helper()
	var want [][]float64
	for _, e := range everyPath(t, job) {
		b := e.NewBlock()
		prepare(b)
		b.Advance(t0, h, steps)
		if want == nil {
			want = b.State
		}
		requireSameBits(t, e.description, b.State, want)
	}
	return want
}

func scalarRK4(e *program.Evaluator, x []float64, t0, h float64, steps int) []float64 {
	x = slices.Clone(x)
	slope := func(t, reach float64, k []float64) []float64 {
		y := make([]float64, len(x))
		for i := range y {
			y[i] = x[i] + reach*k[i]
		}
		rate := make([]float64, len(x))
		e.Eval(rate, t+reach, y)
		return rate
	}
	for step := range steps {
		t := t0 + float64(step)*h
		k1 := slope(t, 0, x)
		k2 := slope(t, h/2, k1)
		k3 := slope(t, h/2, k2)
		k4 := slope(t, h, k3)
		for i := range x {
			x[i] += h / 6 * (k1[i] + 2*k2[i] + 2*k3[i] + k4[i])
		}
	}
	return x
}

// foodChain is a seasonal model with n states, far more than there are registers.
func foodChain(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "param r%d = %g\n", i, 1+float64(i)/500)
		fmt.Fprintf(&text, "x%[1]d' = r%[1]d*x%[1]d*(1 + sin(t)/4 - x%[1]d) + (x%[2]d - x%[3]d)*x%[1]d/(%[4]d + x%[2]d)\n", i, (i+1)%n, (i+77)%n, i+2)
	}
	return text.String()
}

func TestModelsAgreeWithScalarSteps(t *testing.T) {
	models := map[string]*model.Model{"chain": modeltest.Parse(t, foodChain(200))}
	for _, name := range append(load.Papers(), "seir", "hastings_powell") {
		models[name] = modeltest.Bundled(t, name)
	}
	for name, m := range models {
		t.Run(name, func(t *testing.T) {
			const t0, h, steps = 3, 0.01, 50
			job, start := fromModel(t, m, 1, 0)
			paramsOf := func(run int) []float64 {
				params := slices.Clone(job.params)
				params[0] *= 1 + float64(run)/200
				params[1] *= 1 - float64(run)/300
				return params
			}
			got := advanceAll(t, job, func(b *Block) {
				setStates(b, start)
				for run := range Width {
					b.Varied[0][run], b.Varied[1][run] = paramsOf(run)[1], paramsOf(run)[0]
				}
			}, t0, h, steps)
			rates := compile(t, program.InputsOf(m), m.RightSides())
			for run := range Width {
				for i, want := range scalarRK4(rates.NewEvaluator(paramsOf(run)), start, t0, h, steps) {
					if !(math.Abs(got[i][run]-want) <= 1e-12*math.Abs(want)) {
						t.Fatalf("run %d, state %d: got %g, want %g", run, i, got[i][run], want)
					}
				}
			}
		})
	}
}

// awkward are the numbers on which paths are most likely to part.
var awkward = []float64{
	0, math.Copysign(0, -1), 1, -1, 2, math.Inf(1), math.Inf(-1), math.NaN(), -math.NaN(),
	5e-324, -1e-310, leastNormal, 1e-160, -1e-154, 1e154, math.MaxFloat64, 709.7, -720,
}

func TestRandomExpressions(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 1))
	time, x, y, a, b := expr.Symbol("t"), expr.Symbol("x"), expr.Symbol("y"), expr.Symbol("a"), expr.Symbol("b")
	inputs := program.Inputs{Time: time, States: []*expr.Expr{x, y}, Params: []*expr.Expr{a, b}}
	compared := 0
	for range 300 {
		outputs := []*expr.Expr{exprtest.Random(r, 4, time, x, y, a, b), exprtest.RandomAll(r, 3, time, x, y, a, b)}
		if _, err := program.Compile(inputs, outputs); err != nil {
			continue
		}
		params, now := []float64{r.Float64() + 0.5, 0}, r.Float64()
		data := make([][]float64, 3) // x, y and b; the second half of the runs is awkward
		for i := range data {
			for run := range Width {
				data[i] = append(data[i], 3*r.Float64()-1)
				if run >= Width/2 && r.IntN(3) > 0 {
					data[i][run] = awkward[r.IntN(len(awkward))]
				}
			}
		}
		load := func(rows ...[]float64) {
			for i, row := range rows {
				copy(row, data[i])
			}
		}
		advanceAll(t, integration(inputs, outputs, params, []int{1}), func(b *Block) { load(b.State[0], b.State[1], b.Varied[0]) }, now, 0.125, 2)

		var got [][]float64
		for _, e := range everyPath(t, evaluation(inputs, outputs, params, []int{1})) {
			ev := newEvaluator(e)
			load(ev.State[0], ev.State[1], ev.Varied[0])
			ev.Eval(now)
			if got == nil {
				got = ev.Out
			}
			requireSameBits(t, fmt.Sprint(e.description, outputs), ev.Out, got)
		}

		scalar, want := compile(t, inputs, outputs), make([]float64, len(outputs))
		for run := range Width / 2 {
			at := column(data, run)
			scalar.NewEvaluator([]float64{params[0], at[2]}).Eval(want, now, at[:2])
			principal := exprtest.Evaluator(map[*expr.Expr]float64{time: now, x: at[0], y: at[1], a: params[0], b: at[2]})
			for i, w := range want {
				if math.IsNaN(w) || math.IsNaN(real(principal(outputs[i]))) {
					continue // undefined, or rounding may decide
				}
				compared++
				if !(math.Abs(got[i][run]-w) <= 1e-9*(1+math.Abs(w))) {
					t.Fatalf("%v at %v: got %g, want %g", outputs[i], at, got[i][run], w)
				}
			}
		}
	}
	if compared < 5000 {
		t.Errorf("only %d values were compared", compared)
	}
}

// Each of these results rounds to leastNormal or a neighbour, where flushing is subtle.
func TestPathsAgreeAtTheEdgeOfUnderflow(t *testing.T) {
	m := modeltest.Parse(t, "param p\nx' = x*y\ny' = x/(2 - y) \nz' = x*x2 + z\nx2' = x - z")
	r := rand.New(rand.NewPCG(6, 2))
	near := func(x float64) float64 { return math.Float64frombits(math.Float64bits(x) + r.Uint64N(9) - 4) }
	var evaluators []*evaluator
	for _, e := range everyPath(t, evaluation(program.InputsOf(m), m.RightSides(), []float64{0}, nil)) {
		evaluators = append(evaluators, newEvaluator(e))
	}
	first := evaluators[0]
	for range 200 {
		for run := range Width {
			scale := []float64{1, 1 + r.Float64()}[run%2]
			for i, x := range []float64{near(scale * leastNormal), near(1 / scale), near(2 * leastNormal), near(-1 / scale)} {
				for _, e := range evaluators {
					e.State[i][run] = x
				}
			}
		}
		for _, e := range evaluators {
			e.Eval(0)
			requireSameBits(t, e.engine.description, e.Out, first.Out)
		}
		if slices.ContainsFunc(slices.Concat(first.Out...), isSubnormal) {
			t.Fatal("a result is subnormal")
		}
	}
}

func isSubnormal(x float64) bool { return x != 0 && math.Abs(x) < leastNormal }

func TestDyingPopulationsSkipTheSubnormals(t *testing.T) {
	job, _ := fromModel(t, modeltest.Parse(t, "param d = 1\nx' = -d*x"), 0)
	got := advanceAll(t, job, func(b *Block) {
		fill(b.State[0], 1e-290)
		for run := range Width {
			b.Varied[0][run] = float64(run+1) / 32
		}
	}, 0, 0.1, 500)[0]
	for run, x := range got {
		want := 1e-290 * math.Exp(-50*float64(run+1)/32)
		if isSubnormal(x) || math.Abs(x-want) > 1e-3*want+2*leastNormal {
			t.Errorf("run %d: got %g, want %g", run, x, want)
		}
	}
	if half := got[0] * (leastNormal / got[0]) / 2; half == 0 {
		t.Error("Go's own arithmetic has been left flushing to zero")
	}
}

func TestARunDependsOnNothingElse(t *testing.T) {
	m := modeltest.Parse(t, "param a = 0.3, b = 1.7\nx' = exp(a)*x*(1 - x^b) - x*y/(a + x)\ny' = y*(x - cos(b*t)^2)")
	job, start := fromModel(t, m)
	want := column(advanceAll(t, job, func(b *Block) { setStates(b, start) }, 0, 0.05, 20), 0)

	job, _ = fromModel(t, m, 1)
	for lane := 0; lane < Width; lane += 7 {
		got := advanceAll(t, job, func(b *Block) {
			setStates(b, start)
			for run := range Width {
				b.Varied[0][run] = 1.7
				if run != lane {
					b.State[0][run], b.Varied[0][run] = awkward[run%len(awkward)], awkward[run/4]
				}
			}
		}, 0, 0.05, 20)
		if !sameBits(column(got, lane), want) {
			t.Errorf("in lane %d: got %v, want %v", lane, column(got, lane), want)
		}
	}
}

// The steps span several calls of the machine code, across which time must go on.
func TestLongRunFollowsTheClosedForm(t *testing.T) {
	job, _ := fromModel(t, modeltest.Parse(t, "param w = 1\nx' = x*cos(w*t)"))
	got := advanceAll(t, job, func(b *Block) { fill(b.State[0], math.Exp(math.Sin(2))) }, 2, 0.002, 5000)[0][0]
	if want := math.Exp(math.Sin(12)); math.Abs(got-want) > 1e-11 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestGoroutinesShareAKernel(t *testing.T) {
	m := modeltest.Bundled(t, "competition")
	job, start := fromModel(t, m)
	k, err := CompileRK4(modeltest.Flow(t, m), job.params, nil)
	if err != nil {
		t.Fatal(err)
	}
	blocks := []*Block{k.NewBlock(), k.NewBlock(), k.NewBlock()}
	var group sync.WaitGroup
	for _, b := range blocks {
		group.Go(func() {
			setStates(b, start)
			b.Advance(0, 0.01, 5000)
		})
	}
	group.Wait()
	for _, b := range blocks {
		requireSameBits(t, "another block", b.State, blocks[0].State)
	}

	b := blocks[0]
	if b.Advance(0, 0.01, 0); !sameBits(b.State[0], blocks[1].State[0]) {
		t.Error("no steps changed the state")
	}
	if n := testing.AllocsPerRun(5, func() { b.Advance(0, 0.01, 1) }); n > 0 {
		t.Errorf("a step allocates %g times", n)
	}
}

func TestUnknownSymbolIsAnError(t *testing.T) {
	if _, err := newEngine(simd.Sets, evaluation(program.Inputs{}, []*expr.Expr{expr.Symbol("x")}, nil, nil).plan); err == nil {
		t.Error("got no error")
	}
}
