// Package simd plans kernels that work on many runs of a model at once, one
// run in each lane of a vector.
//
// A kernel is built in stages. Package program optimises the expressions;
// translate turns its code into a graph over a small instruction set, fusing
// multiply-adds and expanding the elementary functions; schedule orders the
// graph and interleaves several vectors; allocate gives out registers and
// spills the rest. Every instruction is exactly defined, so a kernel gives the
// same bits on every machine, whatever the registers and the width. The value to
// spill is the one needed last (Belady, A study of replacement algorithms for a
// virtual-storage computer, 1966).
package simd

// Op is the operation of an instruction. Each acts lane by lane on 64 bits.
// Arithmetic is that of IEEE 754, rounded to nearest, with subnormals.
type Op uint8

// The operations. A mask has all its bits set where a comparison holds, and
// none elsewhere.
const (
	Move  Op = iota // B: a load, a broadcast, a copy, or a store if Dst is in memory
	Sqrt            // √B
	Round           // the whole number nearest to B, ties to even

	ShiftLeft  // the bits of A, shifted by Count
	ShiftRight // likewise, with zeros coming in

	Add    // A + B
	Sub    // A − B
	Mul    // A × B
	Div    // A / B
	Min    // A if A < B, else B
	Max    // A if A > B, else B
	And    // A & B
	AndNot // ^A & B
	Or     // A | B
	Xor    // A ^ B
	Less   // the mask of A < B
	Equal  // the mask of A = B

	MulAdd    // A × B + C, rounded once
	MulSub    // A × B − C, rounded once
	NegMulAdd // C − A × B, rounded once
	Blend     // B where the mask C is set, else A
)

// Space says where an operand is.
type Space uint8

// The spaces. All but Register are memory.
const (
	None     Space = iota // the instruction has no such operand
	Register              // vector register Index
	Frame                 // vector Index of the kernel's scratch memory
	Shared                // number Index of Kernel.Constants, in every lane
	Row                   // vector Vector of the current group of runs, in row Index
)

// An Operand is a place that holds a vector.
type Operand struct {
	Space  Space
	Vector uint8 // of a Row; less than Kernel.Vectors
	Index  int32
}

// An Instruction sets Dst. Its operands fit the encodings of x86: they are
// registers, except that B may be in memory, and
//
//   - a Move from a register may have Dst in a Frame or a Row;
//   - in MulAdd, MulSub and NegMulAdd, Dst is the same register as C or as A;
//     if it is A, then C may be in memory instead of B.
type Instruction struct {
	Op           Op
	Count        uint8 // of a shift
	Dst, A, B, C Operand
}

// A Set is a set of x86 vector instructions.
type Set uint8

// The sets. AVX2 includes FMA, and AVX512 is its F and DQ parts.
const (
	AVX2 Set = iota
	AVX512
)

// Sets lists them, the fastest first.
var Sets = []Set{AVX512, AVX2}

// String returns the name that the set has in generated code.
func (s Set) String() string { return [...]string{"AVX2", "AVX512"}[s] }

// Lanes returns the number of float64 in a register.
func (s Set) Lanes() int { return 4 << s }

// Registers returns the number of vector registers.
func (s Set) Registers() int { return 16 << s }

// A Machine is what a kernel is planned for.
type Machine struct {
	Registers int // at least 4; the kernel may use them all
	Vectors   int // to interleave, or 0 to let the planner choose 1, 2 or 4
}

// A Kernel works on a group of Vectors vectors of runs: it executes Setup, then
// Loop once for each step, then Finish. No register is live between these
// parts, or from one step to the next. A kernel is never changed once planned.
//
// Its data are rows, with one number for each run: the states, the parameters,
// the time at the start, the size of a step, and then the outputs of an evaluation.
// What depends on parameters alone is thus computed by the kernel's own exp, log
// and so on, for those of package math round differently from machine to machine.
type Kernel struct {
	Setup, Loop, Finish []Instruction
	Constants           []float64

	Vectors int // in a group
	Frame   int // the number of vectors of scratch memory
	Rows    int
}
