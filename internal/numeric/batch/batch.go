// Package batch integrates models on blocks of runs
// that differ in their states and in some of their parameters.
//
// Package simd plans the instructions. Where the processor and the system
// allow, package x86 turns them into machine code; elsewhere they are
// interpreted. A run gives the same bits either way, on every machine, whatever
// its place in a block, its neighbours and the choice of varied parameters.
//
// Results differ from those of a program.Evaluator by rounding, and in that
// arithmetic gives zero in place of a subnormal number (one below 2.2e-308).
// Otherwise a dying population would slow its whole block on many processors.
package batch

import (
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/numeric/simd"
)

// Width is the number of runs in a block.
const Width = 64

// RK4 is the classical Runge–Kutta step of a model. Goroutines may share it.
type RK4 struct {
	*engine
	states int
	params []float64
	varied []int
}

// CompileRK4 returns the step of m. The distinct parameters listed in varied
// differ from run to run; the others have their values in params.
func CompileRK4(m model.Flow, params []float64, varied []int) (*RK4, error) {
	if len(params) != len(m.Params) {
		panic("batch: wrong number of parameters")
	}
	e, err := newEngine(simd.Sets, func(machine simd.Machine) (*simd.Kernel, error) {
		return simd.PlanRK4(program.InputsOf(m.Model), m.Rates(), machine)
	})
	if err != nil {
		return nil, err
	}
	return &RK4{e, len(m.States), slices.Clone(params), slices.Clone(varied)}, nil
}

// A Block is Width runs of a model. It serves one goroutine.
type Block struct {
	// These go by state or varied parameter, and then by run. Fill them in
	// place: the rows cannot be replaced.
	State, Varied [][]float64

	engine        *engine
	rows, scratch []float64
	time, step    []float64 // two of the rows
}

// NewBlock returns a block of runs.
func (k *RK4) NewBlock() *Block {
	b := &Block{engine: k.engine, rows: aligned(k.rows * Width), scratch: aligned(k.scratch)}
	rows := slices.Collect(slices.Chunk(b.rows, Width))
	params, clock := rows[k.states:][:len(k.params)], rows[k.states+len(k.params):]
	b.State, b.time, b.step = rows[:k.states:k.states], clock[0], clock[1]
	for i, x := range k.params {
		fill(params[i], x)
	}
	for _, i := range k.varied {
		b.Varied = append(b.Varied, params[i])
	}
	return b
}

// Advance takes steps of size h, of which step i begins at time t0 + i h. A
// state that becomes infinite or NaN never becomes finite again.
func (b *Block) Advance(t0, h float64, steps int) {
	fill(b.time, t0)
	fill(b.step, h)
	for first := 0; first < Width; first += b.engine.group {
		b.engine.execute(b.rows[first:], b.scratch, steps)
	}
	unifyNaNs(b.State)
}
