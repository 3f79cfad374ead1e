package batch

import (
	"math"

	"example.com/ecogen/internal/numeric/simd"
)

// interpreterRegisters keeps the interpreter's registers within the first cache.
const interpreterRegisters = 48

// An interpreter executes a kernel in plain Go. Its vectors are as wide as a
// block, so that each instruction is decoded once for all the runs.
type interpreter struct {
	kernel *simd.Kernel
	shared []float64 // each number Width times
}

func newInterpreter(k *simd.Kernel) *interpreter {
	in := &interpreter{k, make([]float64, len(k.Constants)*Width)}
	for i, x := range k.Constants {
		fill(in.shared[i*Width:][:Width], x)
	}
	return in
}

// run executes the kernel. The scratch memory holds the registers, then the frame.
func (in *interpreter) run(rows, scratch []float64, steps int) {
	spaces := [...][]float64{
		simd.None:     scratch, // read, and then ignored
		simd.Register: scratch,
		simd.Frame:    scratch[interpreterRegisters*Width:],
		simd.Shared:   in.shared,
		simd.Row:      rows,
	}
	at := func(o simd.Operand) *[Width]float64 {
		return (*[Width]float64)(spaces[o.Space][int(o.Index)*Width:])
	}
	run := func(code []simd.Instruction) {
		for i := range code {
			c := &code[i]
			execute(c, at(c.Dst), at(c.A), at(c.B), at(c.C))
		}
	}
	run(in.kernel.Setup)
	for range steps {
		run(in.kernel.Loop)
	}
	run(in.kernel.Finish)
}

// leastNormal is the least positive number that is not subnormal.
const leastNormal = 0x1p-1022

// execute does one instruction.
func execute(in *simd.Instruction, dst, a, b, c *[Width]float64) {
	switch in.Op {
	case simd.Move:
		*dst = *b
	case simd.Add, simd.Sub, simd.Mul, simd.Div, simd.MulAdd, simd.MulSub, simd.NegMulAdd:
		for i, x := untilTiny(in.Op, 0, dst, a, b, c); i < Width; i, x = untilTiny(in.Op, i+1, dst, a, b, c) {
			dst[i] = flush(in, x, a[i], b[i], c[i])
		}
	default:
		for i := range dst {
			dst[i] = in.Compute(a[i], b[i], c[i])
		}
	}
}

// untilTiny does arithmetic from lane i on. It stops at a tiny result, and
// returns its lane with it, or else Width. Dealing with those elsewhere keeps
// these loops free of calls.
func untilTiny(op simd.Op, i uint, dst, a, b, c *[Width]float64) (lane uint, tiny float64) {
	_, _, _, _ = dst[0], a[0], b[0], c[0] // no checks for nil in the loops
	switch op {
	case simd.Add:
		for ; i < Width; i++ {
			x := a[i] + b[i]
			if isTiny(x) {
				return i, x
			}
			dst[i] = x
		}
	case simd.Sub:
		for ; i < Width; i++ {
			x := a[i] - b[i]
			if isTiny(x) {
				return i, x
			}
			dst[i] = x
		}
	case simd.Mul:
		for ; i < Width; i++ {
			x := a[i] * b[i]
			if isTiny(x) {
				return i, x
			}
			dst[i] = x
		}
	case simd.Div:
		for ; i < Width; i++ {
			x := a[i] / b[i]
			if isTiny(x) {
				return i, x
			}
			dst[i] = x
		}
	case simd.MulAdd:
		for ; i < Width; i++ {
			x := math.FMA(a[i], b[i], c[i])
			if isTiny(x) {
				return i, x
			}
			dst[i] = x
		}
	case simd.MulSub:
		for ; i < Width; i++ {
			x := math.FMA(a[i], b[i], -c[i])
			if isTiny(x) {
				return i, x
			}
			dst[i] = x
		}
	case simd.NegMulAdd:
		for ; i < Width; i++ {
			x := math.FMA(-a[i], b[i], c[i])
			if isTiny(x) {
				return i, x
			}
			dst[i] = x
		}
	}
	return Width, 0
}

// isTiny reports whether 0 < |x| ≤ leastNormal, with one comparison.
func isTiny(x float64) bool {
	return math.Float64bits(x)<<1-1 < math.Float64bits(leastNormal)<<1
}

// flush returns what x86 does in flush-to-zero mode, given the tiny result x of
// an instruction. The processor rounds as if exponents had no bound, and then
// gives zero below leastNormal. So x may have been rounded up to leastNormal
// and still be flushed; computing 2x, which is normal, tells.
func flush(in *simd.Instruction, x, a, b, c float64) float64 {
	if math.Abs(x) == leastNormal {
		exact := in.Op == simd.Add || in.Op == simd.Sub
		if roundedUp := math.Abs(in.Compute(2*a, b, 2*c)) < 2*leastNormal; exact || !roundedUp {
			return x
		}
	}
	return math.Copysign(0, x)
}
