package simd

import (
	"math"
	"slices"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
)

// run executes the kernel in plain Go, one lane at a time, on rows of Vectors
// runs.
func (k *Kernel) run(rows [][]float64, steps int) {
	var registers [math.MaxUint8]float64
	var unused float64
	frame := make([]float64, k.Frame)
	at := func(o Operand) *float64 {
		switch o.Space {
		case Register:
			return &registers[o.Index]
		case Frame:
			return &frame[o.Index]
		case Shared:
			return &k.Constants[o.Index]
		case Row:
			return &rows[o.Index][o.Vector]
		}
		return &unused
	}
	execute := func(code []Instruction) {
		for _, in := range code {
			*at(in.Dst) = in.Compute(*at(in.A), *at(in.B), *at(in.C))
		}
	}
	execute(k.Setup)
	for range steps {
		execute(k.Loop)
	}
	execute(k.Finish)
}

// checkEncodable holds a kernel to what Instruction and Machine promise.
func checkEncodable(t *testing.T, k *Kernel, m Machine) {
	for _, in := range slices.Concat(k.Setup, k.Loop, k.Finish) {
		memory := 0
		for _, o := range []Operand{in.Dst, in.A, in.B, in.C} {
			if o.Space > Register {
				memory++
			}
			if o.Space == Register && int(o.Index) >= m.Registers {
				t.Fatalf("%+v: no such register", in)
			}
		}
		fused := MulAdd <= in.Op && in.Op <= NegMulAdd
		if memory > 1 || in.A.Space > Register || in.Dst.Space > Register && in.Op != Move ||
			in.C.Space > Register && !fused || fused && in.Dst != in.A && in.Dst != in.C {
			t.Fatalf("%+v has no encoding", in)
		}
	}
}

func TestRK4OnAnyMachine(t *testing.T) {
	models := []*model.Model{modeltest.Parse(t,
		"param a, w\nx' = a x (1 + sin(w t)/2) - x^w y/(1 + x^2)\ny' = exp(-a) x/(1 + x^2) - y\nidle' = x\nstill' = 0\nclock' = w")}
	for _, name := range load.Names() {
		models = append(models, modeltest.Bundled(t, name))
	}
	const start, h, steps = 0.3, 0.01, 5
	for _, m := range models {
		params, state := ramp(len(m.Params)), ramp(len(m.States))
		want := rungeKutta(m, params, state, start, h, steps)
		var first []float64
		for _, machine := range []Machine{{4, 1}, {4, 3}, {7, 2}, {16, 0}, {32, 0}} {
			k, err := PlanRK4(program.InputsOf(m), m.RightSides(), machine)
			if err != nil {
				t.Fatal(err)
			}
			checkEncodable(t, k, machine)
			var rows [][]float64
			for _, v := range slices.Concat(state, params, []float64{start, h}) {
				rows = append(rows, slices.Repeat([]float64{v}, k.Vectors))
			}
			k.run(rows, steps)
			for i, row := range rows[:len(state)] {
				if len(first) == i {
					first = append(first, row[0])
				}
				if slices.Min(row) != first[i] || slices.Max(row) != first[i] || math.Abs(first[i]-want[i]) > 1e-14 {
					t.Errorf("%s on %v: state %d is %v, want %v, near %v", m.Name, machine, i, row, first[i], want[i])
				}
			}
		}
	}
}

func ramp(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = 0.3 + 1/float64(i+2)
	}
	return values
}

// rungeKutta follows the tableau, on the plain evaluator of expressions.
func rungeKutta(m *model.Model, params, state []float64, start, h float64, steps int) []float64 {
	state, k := slices.Clone(state), make([]float64, len(state))
	for step := range steps {
		from := slices.Clone(state)
		for s, node := range []float64{0, 0.5, 0.5, 1} {
			point := map[*expr.Expr]float64{m.Time: start + (float64(step)+node)*h}
			for i, symbol := range m.ParamSymbols() {
				point[symbol] = params[i]
			}
			for i, symbol := range m.StateSymbols() {
				point[symbol] = from[i] + node*h*k[i]
			}
			for i, rate := range m.RightSides() {
				k[i] = expr.Evaluator(point)(rate)
				state[i] += h * k[i] / []float64{6, 3, 3, 6}[s]
			}
		}
	}
	return state
}

func TestEdgesStayFinite(t *testing.T) {
	for _, c := range []struct {
		rate       string
		x, y, want float64
	}{
		{"sqrt(1 - x y)", 0.1, 10, 0}, // fused, the argument is negative
		{"x/(x + y) + y/(x + y)", 1e-320, 1e-320, 1},
		{"x/(x + y) - x", 1e-320, 1e-320, 0.5},
	} {
		if got := function(t, modeltest.Parse(t, "y' = 0\nx' = "+c.rate).RightSides()[1])(c.x, c.y); got != c.want {
			t.Errorf("%s at %v, %v is %v, want %v", c.rate, c.x, c.y, got, c.want)
		}
	}
}
