package batch

import (
	"math"
	"slices"
	"unsafe"

	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/numeric/simd"
	"example.com/ecogen/internal/numeric/simd/x86"
)

// fastestFirst lists the instruction sets to try before the interpreter.
var fastestFirst = []x86.Set{x86.AVX512, x86.AVX2}

// A planner plans a kernel in which the listed parameters have a row each.
type planner func(perRun []int, m simd.Machine) (*simd.Kernel, error)

// A task is a computation that has yet to be compiled for a machine.
type task struct {
	states  int
	params  []float64
	varied  []int
	planner planner
}

func newTask(inputs program.Inputs, params []float64, varied []int, p planner) task {
	if len(params) != len(inputs.Params) {
		panic("batch: wrong number of parameters")
	}
	return task{len(inputs.States), slices.Clone(params), slices.Clone(varied), p}
}

// plan gives a row to every parameter, to the time and to the size of a step.
// What depends on these alone is then computed by the kernel's own exp, log and
// so on, for those of package math round differently from machine to machine.
// The numbers left to share are plain constants.
func (t task) plan(m simd.Machine) (k *simd.Kernel, constants []float64, err error) {
	all := make([]int, len(t.params)+2)
	for i := range all {
		all[i] = i
	}
	if k, err = t.planner(all, m); err != nil {
		return nil, nil, err
	}
	return k, k.Shared(t.params, 0, 0), nil
}

// An engine executes a task, on one group of runs at a time.
type engine struct {
	task
	execute     func(rows, scratch []float64, steps int)
	group       int // a divisor of Width
	rows        int
	scratch     int    // in numbers
	description string // of what executes the kernel: AVX-512, AVX2 or portable
}

// compile returns an engine for the first of the sets that works, or else an
// interpreter. A system may well refuse to execute memory.
func (t task) compile(sets []x86.Set) (*engine, error) {
	for _, set := range sets {
		if !set.Supported() {
			continue
		}
		k, constants, err := t.plan(simd.Machine{Registers: set.Registers()})
		if err != nil {
			return nil, err
		}
		group := k.Vectors * set.Lanes()
		if code, err := set.Load(k, constants, Width); err == nil && Width%group == 0 {
			return &engine{t, code.Run, group, k.Rows, k.Frame * set.Lanes(), set.String()}, nil
		}
	}
	k, constants, err := t.plan(simd.Machine{Registers: interpreterRegisters, Vectors: 1})
	if err != nil {
		return nil, err
	}
	in := newInterpreter(k, constants)
	return &engine{t, in.run, Width, k.Rows, (interpreterRegisters + k.Frame) * Width, "portable"}, nil
}

// A memory holds the numbers of one block. Its rows are the states, the
// parameters, the time, the size of a step, and any outputs.
type memory struct {
	engine        *engine
	rows, scratch []float64

	state, varied, out [][]float64
	time, step         []float64
}

func (e *engine) newMemory() *memory {
	m := &memory{engine: e, rows: aligned(e.rows * Width), scratch: aligned(e.scratch)}
	rows := slices.Collect(slices.Chunk(m.rows, Width))
	m.state, rows = rows[:e.states:e.states], rows[e.states:]
	for i, x := range e.params {
		fill(rows[i], x)
	}
	for _, i := range e.varied {
		m.varied = append(m.varied, rows[:len(e.params)][i])
	}
	rows = rows[len(e.params):]
	m.time, m.step, m.out = rows[0], rows[1], rows[2:]
	return m
}

func (m *memory) run(t, h float64, steps int) {
	fill(m.time, t)
	fill(m.step, h)
	for first := 0; first < Width; first += m.engine.group {
		m.engine.execute(m.rows[first:], m.scratch, steps)
	}
}

// aligned returns n numbers that begin a cache line, so that no vector straddles two.
func aligned(n int) []float64 {
	const line = 8 // numbers
	numbers := make([]float64, n+line)
	skip := -(uintptr(unsafe.Pointer(&numbers[0])) / 8) % line
	return numbers[skip:][:n]
}

func fill(row []float64, x float64) {
	for i := range row {
		row[i] = x
	}
}

// unifyNaNs gives every NaN the same bits, which processors do not.
func unifyNaNs(rows [][]float64) {
	for _, row := range rows {
		for i, x := range row {
			if math.IsNaN(x) {
				row[i] = math.NaN()
			}
		}
	}
}
