package batch

import (
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/numeric/simd"
)

// The tests look at single operations, which a Runge-Kutta step would hide.

// A Kernel computes expressions on blocks of runs. Goroutines may share it.
type Kernel struct{ *engine }

// Compile returns the kernel of the outputs. The distinct parameters listed in
// varied differ from run to run; the others have their values in params.
func Compile(inputs program.Inputs, outputs []*expr.Expr, params []float64, varied []int) (*Kernel, error) {
	e, err := evaluation(inputs, outputs, params, varied).compile(fastestFirst)
	if err != nil {
		return nil, err
	}
	return &Kernel{e}, nil
}

func evaluation(inputs program.Inputs, outputs []*expr.Expr, params []float64, varied []int) task {
	return newTask(inputs, params, varied, func(perRun []int, m simd.Machine) (*simd.Kernel, error) {
		return simd.PlanEval(inputs, outputs, perRun, m)
	})
}

// An Evaluator runs a kernel without allocating. It serves one goroutine.
type Evaluator struct {
	// These go by state, varied parameter or output, and then by run. Fill them
	// in place: the rows cannot be replaced.
	State, Varied, Out [][]float64

	memory *memory
}

// NewEvaluator returns an evaluator of k.
func (k *Kernel) NewEvaluator() *Evaluator {
	m := k.newMemory()
	return &Evaluator{m.state, m.varied, m.out, m}
}

// Eval sets Out to the outputs at time t.
func (e *Evaluator) Eval(t float64) {
	e.memory.run(t, 0, 0)
	unifyNaNs(e.Out)
}
