package batch

import (
	"math"
	"unsafe"

	"example.com/ecogen/internal/numeric/simd"
	"example.com/ecogen/internal/numeric/simd/x86"
)

// An engine executes a kernel, on one group of runs at a time.
type engine struct {
	execute     func(rows, scratch []float64, steps int)
	group       int // a divisor of Width
	rows        int
	scratch     int    // in numbers
	description string // of what executes the kernel: AVX512, AVX2 or portable
}

// newEngine returns an engine for the first of the sets that works, or else an
// interpreter. A system may well refuse to execute memory.
func newEngine(sets []simd.Set, plan func(simd.Machine) (*simd.Kernel, error)) (*engine, error) {
	for _, set := range sets {
		if !x86.Supported(set) {
			continue
		}
		k, err := plan(simd.Machine{Registers: set.Registers()})
		if err != nil {
			return nil, err
		}
		group := k.Vectors * set.Lanes()
		if code, err := x86.Load(set, k, Width); err == nil && Width%group == 0 {
			return &engine{code.Run, group, k.Rows, k.Frame * set.Lanes(), set.String()}, nil
		}
	}
	k, err := plan(simd.Machine{Registers: interpreterRegisters, Vectors: 1})
	if err != nil {
		return nil, err
	}
	in := newInterpreter(k)
	return &engine{in.run, Width, k.Rows, (interpreterRegisters + k.Frame) * Width, "portable"}, nil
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
