package program

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/claims/recheck"
	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
)

var _ analysis.System = (*System)(nil)

func TestOperationsPerCall(t *testing.T) {
	for _, c := range []struct {
		x, y string
		want []Op
	}{
		{"a*x*y", "b*y*x", []Op{Mul, Mul, Mul}},
		{"a*x*exp(b)/(a + b)", "0", []Op{Mul}},
		{"a - x + b", "-x + y", []Op{Sub, Sub}},
		{"x^8", "x^5", []Op{Mul, Mul, Mul, Mul}},
		{"x/(a*y)", "0", []Op{Mul, Div}},
		{"x^1.5", "1/sqrt(x)", []Op{Sqrt, Mul, Div}},
		{"x^a", "x^100", []Op{Pow, Pow}},
	} {
		m := modeltest.Parse(t, "param a, b\nx' = "+c.x+"\ny' = "+c.y)
		p, err := Compile(InputsOf(m), m.RightSides())
		if err != nil {
			t.Fatal(err)
		}
		var got []Op
		for _, in := range p.Code[p.Body:] {
			got = append(got, in.Op)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s and %s: got operations %v, want %v", c.x, c.y, got, c.want)
		}
	}
}

func TestPassesChangeNoResult(t *testing.T) {
	m := modeltest.Bundled(t, "fear")
	outputs := slices.Concat(append(m.Jacobian(), m.RightSides())...)
	p, err := lower(InputsOf(m), outputs)
	if err != nil {
		t.Fatal(err)
	}
	run := func() []float64 {
		e := Evaluator{p, make([]float64, len(p.Code))}
		for v := range p.inputs() {
			e.values[v] = 1 / float64(v+2)
		}
		e.run(p.inputs(), Value(len(p.Code)))
		var out []float64
		for _, v := range p.Outputs {
			out = append(out, e.values[v])
		}
		return out
	}
	want := run()
	for i, pass := range passes {
		pass(p)
		for v, in := range p.Code {
			if slices.ContainsFunc(in.Operands(), func(a Value) bool { return int(a) >= v }) {
				t.Fatalf("after pass %d, value %d is computed before its operands", i, v)
			}
		}
		if got := run(); !slices.Equal(got, want) {
			t.Fatalf("after pass %d: got %v, want %v", i, got, want)
		}
	}
}

func TestPowersOfEitherSign(t *testing.T) {
	x := expr.Symbol("x")
	for halves := int64(-140); halves <= 140; halves++ {
		power := expr.Pow(expr.Let("F", expr.Sub(expr.Neg(x), expr.One)), expr.Const(big.NewRat(halves, 2)))
		p, err := Compile(Inputs{States: []*expr.Expr{x}}, []*expr.Expr{power, expr.Inliner()(power)})
		if err != nil {
			t.Fatal(err)
		}
		for _, at := range []float64{-2.25, 0.25} {
			var out [2]float64
			p.NewEvaluator(nil).Eval(out[:], 0, []float64{at})
			want := math.Pow(-at-1, float64(halves)/2)
			for _, got := range out {
				if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got/want-1) > 1e-13 {
					t.Errorf("(%v)^(%d/2) = %v, want %v", -at-1, halves, got, want)
				}
			}
		}
	}
}

// Each term is 1 at x = K = n, for every whole n, unless rounding moves a threshold.
func TestThresholdsStayWhereTheyAreWritten(t *testing.T) {
	for n := 1.0; n < 110; n++ {
		for _, text := range []string{
			"floor(x/K)", "ceil(x/N)", "floor(3 x/(3 K))", "floor(a x/(K a2))", "floor(u)", "1 + mod(7 x, N)", "1 + 1e9 mod(d, 0.1)", "factorial(x/N)",
			"piecewise(1, x/K >= 1, 0)", "piecewise(1, x/N = 1, 0)", "piecewise(0, u < 1 or u > 1, 1)", "piecewise(1, x + c = K + c, 0)",
			"piecewise(1, x + c - K <= x + c - N, 0)", "piecewise(0, x*c > K*c, 1)",
		} {
			m := modeltest.Parse(t, strings.ReplaceAll("param K, a, a2, c, d\nlet u = x/N\nx' = "+text, "N", fmt.Sprint(n)))
			params, values := []float64{n, 3, 3, 0.1, 0.3}, map[*expr.Expr]float64{m.States[0].Symbol: n}
			for i, p := range m.Params {
				values[p.Symbol] = params[i]
			}
			second, _ := recheck.Eval(m.RightSides()[0], values)
			got := []float64{expr.Evaluator(values)(m.RightSides()[0]), second, 0, 0}
			for i, compile := range []func(Inputs, []*expr.Expr) (*Program, error){Compile, Optimise} {
				p, err := compile(InputsOf(m), m.RightSides())
				if err != nil {
					t.Fatal(err)
				}
				p.NewEvaluator(params).Eval(got[2+i:], 0, []float64{n})
			}
			if !slices.Equal(got, []float64{1, 1, 1, 1}) {
				t.Fatalf("%s at %v: the reference, govaluate, Compile and Optimise give %v", text, n, got)
			}
		}
	}
}

func TestUnboundSymbol(t *testing.T) {
	if _, err := Compile(Inputs{}, []*expr.Expr{expr.Sqrt(expr.Symbol("z"))}); err == nil || err.Error() != "z has no value" {
		t.Errorf("got %v, want an error about z", err)
	}
}

func TestSystemFollowsItsParametersWithoutAllocating(t *testing.T) {
	f, err := CompileField(modeltest.Parse(t, "param n\nx' = x^n/(1 + x^n) + n^2 t"))
	if err != nil {
		t.Fatal(err)
	}
	s := f.NewSystem([]float64{7})
	rate, jac, state := []float64{0}, []float64{0}, []float64{0}
	for n, slope := range map[float64]float64{1: 1, 2: 0} {
		allocations := testing.AllocsPerRun(10, func() {
			s.SetParams([]float64{n})
			s.RHS(rate, 3, state)
			s.Jacobian(jac, 3, state)
		})
		if rate[0] != 3*n*n || jac[0] != slope || allocations > 0 {
			t.Errorf("n = %v: rate %v, slope %v, %v allocations; want %v, %v, 0", n, rate, jac, allocations, 3*n*n, slope)
		}
	}
}
