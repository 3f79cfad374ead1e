package simd

import (
	"cmp"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/numeric/program"
)

// The time at the start and the size of a step follow a model's parameters,
// under names that no model can have.
var (
	startTime = expr.Symbol("(start)")
	stepSize  = expr.Symbol("(step)")
)

// PlanEval plans a kernel that computes the outputs. All its work is in Setup.
func PlanEval(inputs program.Inputs, outputs []*expr.Expr, m Machine) (*Kernel, error) {
	params := slices.Concat(inputs.Params, []*expr.Expr{cmp.Or(inputs.Time, startTime), stepSize})
	p, err := program.Optimise(program.Inputs{States: inputs.States, Params: params}, outputs)
	if err != nil {
		return nil, err
	}
	t := newTranslation(p)
	states := make([]value, p.States)
	for i := range states {
		states[i] = t.leaf(row(i), perRun)
	}
	first := p.States + p.Params
	var goals []goal
	for i, v := range t.apply(nothing, states, p.Outputs) {
		goals = append(goals, goal{v, row(first + i)})
	}
	k := &Kernel{Vectors: max(m.Vectors, 1), Rows: first + len(outputs), Constants: t.constants}
	k.Setup, k.Frame = t.allocate(t.schedule(goals), m.Registers, k.Vectors, 0)
	return k, nil
}

// PlanRK4 plans a kernel whose Loop is one step of the classical Runge–Kutta
// method, and which leaves the final states in their rows. Step i, from 0,
// begins at time t + i h.
func PlanRK4(inputs program.Inputs, rates []*expr.Expr, m Machine) (*Kernel, error) {
	inputs.Params = slices.Concat(inputs.Params, []*expr.Expr{startTime, stepSize})
	clock := []*expr.Expr{startTime, stepSize, expr.Div(stepSize, expr.Int(2)), expr.Div(stepSize, expr.Int(6))}
	p, err := program.Optimise(inputs, slices.Concat(rates, clock))
	if err != nil {
		return nil, err
	}
	t := newTranslation(p)
	setup, loop, finish := t.rungeKutta(inputs.Time != nil)
	steps := t.schedule(loop)
	outside := slices.Clone(t.nodes) // the invariants have their homes only in the loop
	setup = append(setup, t.invariants(steps)...)

	k := &Kernel{Vectors: m.Vectors, Rows: p.States + p.Params, Constants: t.constants}
	if k.Vectors == 0 {
		k.Vectors = vectorsFor(p.States, len(steps))
	}
	emit := func(steps []step) []Instruction {
		code, frame := t.allocate(steps, m.Registers, k.Vectors, t.slots)
		k.Frame = max(k.Frame, frame)
		return code
	}
	k.Loop = emit(steps)
	t.nodes = outside
	k.Setup, k.Finish = emit(t.schedule(setup)), emit(t.schedule(finish))
	return k, nil
}

// vectorsFor chooses how many vectors to interleave in a loop of that length.
// A model with many states has enough independent work of its own.
func vectorsFor(states, length int) int {
	switch {
	case states <= 4 && length <= 4000:
		return 4
	case states <= 12 && length <= 8000:
		return 2
	}
	return 1
}

// rungeKutta returns the goals of the three parts of a kernel. The states stay
// in the frame, where an instruction reads them at no cost in registers.
func (t *translation) rungeKutta(timed bool) (setup, loop, finish []goal) {
	n := t.source.States
	rates := t.source.Outputs[:n]
	clock := t.apply(nothing, nil, t.source.Outputs[n:])
	start, h, half, sixth := clock[0], clock[1], clock[2], clock[3]

	x := make([]value, n)
	for i := range x {
		home := t.slot()
		x[i] = t.leaf(home, perStep)
		setup = append(setup, goal{t.leaf(row(i), perRun), home})
		finish = append(finish, goal{x[i], row(i)})
	}
	counter := t.slot()
	count := t.leaf(counter, perStep)
	now := t.op(MulAdd, count, h, start)

	// Goals without a home fix the order: one stage ends before the next begins.
	stage := func(k []value, by value, kept []value) []value {
		y := make([]value, n)
		for i := range y {
			y[i] = t.op(MulAdd, k[i], by, x[i])
			loop = append(loop, goal{value: y[i]}, goal{value: kept[i]})
		}
		return t.apply(t.op(Add, now, by), y, rates)
	}
	k1 := t.apply(now, x, rates)
	k2 := stage(k1, half, k1)
	k3 := stage(k2, half, k2)
	total := make([]value, n) // k1 + 2 (k2 + k3), by additions, since the multipliers are the busier units
	for i := range total {
		middle := t.op(Add, k2[i], k3[i])
		total[i] = t.op(Add, k1[i], t.op(Add, middle, middle))
	}
	k4 := stage(k3, h, total)
	for i := range x {
		next := t.op(MulAdd, t.op(Add, total[i], k4[i]), sixth, x[i])
		loop = append(loop, goal{next, t.nodes[x[i]].home})
	}
	if timed {
		setup = append(setup, goal{t.number(0), counter})
		loop = append(loop, goal{t.op(Add, count, t.number(1)), counter})
	}
	return setup, loop, finish
}

func row(i int) Operand { return Operand{Space: Row, Index: int32(i)} }
