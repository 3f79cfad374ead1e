package batch

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/numeric/simd"
)

// A task is a kernel that has yet to be planned for a machine, with the layout of its rows.
type task struct {
	RK4
	plan func(simd.Machine) (*simd.Kernel, error)
}

func integration(inputs program.Inputs, rates []*expr.Expr, params []float64, varied []int) task {
	return task{RK4{nil, len(inputs.States), params, varied}, func(m simd.Machine) (*simd.Kernel, error) {
		return simd.PlanRK4(inputs, rates, m)
	}}
}

// evaluation lets the tests look at single operations, which a Runge-Kutta step would hide.
func evaluation(inputs program.Inputs, outputs []*expr.Expr, params []float64, varied []int) task {
	return task{RK4{nil, len(inputs.States), params, varied}, func(m simd.Machine) (*simd.Kernel, error) {
		return simd.PlanEval(inputs, outputs, m)
	}}
}

// An evaluator is the block of an evaluation, with the rows of its outputs.
type evaluator struct {
	*Block
	Out [][]float64
}

func newEvaluator(k *RK4) *evaluator {
	b := k.NewBlock()
	return &evaluator{b, slices.Collect(slices.Chunk(b.rows, Width))[k.states+len(k.params)+2:]}
}

// Eval sets Out to the outputs at time t.
func (e *evaluator) Eval(t float64) {
	e.Advance(t, 0, 0)
	unifyNaNs(e.Out)
}
