package x86

import (
	"encoding/binary"
	"math"

	"example.com/ecogen/internal/numeric/simd"
)

// The encodings are those of the Intel 64 manual, volume 2: VEX for AVX2 and
// EVEX for AVX-512. Operands come in the manual's order, destination first.

// An opcode is a vector instruction. All but one have the prefix 66.
type opcode struct {
	page, code byte // the opcode map (1 is 0F, 2 is 0F38, 3 is 0F3A) and the place in it
	wide       bool // whether VEX.W is set; EVEX.W always is
	f3         bool // whether the prefix is F3
}

var (
	opcodes = map[simd.Op]opcode{
		simd.Move:       {page: 1, code: 0x10},             // vmovupd
		simd.Sqrt:       {page: 1, code: 0x51},             // vsqrtpd
		simd.Round:      {page: 3, code: 0x09},             // vroundpd, vrndscalepd
		simd.ShiftLeft:  {page: 1, code: 0x73},             // vpsllq
		simd.ShiftRight: {page: 1, code: 0x73},             // vpsrlq
		simd.Add:        {page: 1, code: 0x58},             // vaddpd
		simd.Sub:        {page: 1, code: 0x5c},             // vsubpd
		simd.Mul:        {page: 1, code: 0x59},             // vmulpd
		simd.Div:        {page: 1, code: 0x5e},             // vdivpd
		simd.Min:        {page: 1, code: 0x5d},             // vminpd
		simd.Max:        {page: 1, code: 0x5f},             // vmaxpd
		simd.And:        {page: 1, code: 0x54},             // vandpd
		simd.AndNot:     {page: 1, code: 0x55},             // vandnpd
		simd.Or:         {page: 1, code: 0x56},             // vorpd
		simd.Xor:        {page: 1, code: 0x57},             // vxorpd
		simd.Less:       {page: 1, code: 0xc2},             // vcmppd
		simd.Equal:      {page: 1, code: 0xc2},             // vcmppd
		simd.MulAdd:     {page: 2, code: 0x98, wide: true}, // vfmadd132pd
		simd.MulSub:     {page: 2, code: 0x9a, wide: true}, // vfmsub132pd
		simd.NegMulAdd:  {page: 2, code: 0x9c, wide: true}, // vfnmadd132pd
		simd.Blend:      {page: 3, code: 0x4b},             // vblendvpd
	}
	store        = opcode{page: 1, code: 0x11}           // vmovupd
	broadcast    = opcode{page: 2, code: 0x19}           // vbroadcastsd
	maskToVector = opcode{page: 2, code: 0x38, f3: true} // vpmovm2q
	ternaryLogic = opcode{page: 3, code: 0x25}           // vpternlogq
)

// bases are the general registers that point at each space: see enter.
var bases = [...]byte{simd.Shared: 2, simd.Frame: 6, simd.Row: 7} // RDX, RSI, RDI

// An assembler collects machine code.
type assembler struct {
	set    simd.Set
	stride int // the length of a row
	code   []byte
}

// loop appends a function that executes the instructions RCX times, at least once.
func (s *assembler) loop(body []simd.Instruction) (entry int) {
	const breakpoint, cacheLine = 0xcc, 64
	for len(s.code)%cacheLine != 0 {
		s.code = append(s.code, breakpoint)
	}
	entry = len(s.code)
	for _, in := range body {
		s.instruction(in)
	}
	s.code = append(s.code, 0x48, 0xff, 0xc9, 0x0f, 0x85) // dec rcx; jnz entry
	s.code = binary.LittleEndian.AppendUint32(s.code, uint32(entry-len(s.code)-4))
	s.code = append(s.code, 0xc3) // ret
	return entry
}

func (s *assembler) instruction(in simd.Instruction) {
	const (
		left, right = 6, 2 // in the place of a shift's register
		nearest     = 0x08 // ties to even, without an exception
		equal, less = 0x00, 0x11
	)
	op, ok := opcodes[in.Op]
	if !ok {
		panic("x86: an operation has no encoding")
	}
	dst := in.Dst.Index
	switch in.Op {
	case simd.Move:
		s.move(in.Dst, in.B)
	case simd.Sqrt:
		s.emit(op, dst, 0, in.B)
	case simd.Round:
		s.emit(op, dst, 0, in.B, nearest)
	case simd.ShiftLeft:
		s.emit(op, left, dst, in.A, in.Count)
	case simd.ShiftRight:
		s.emit(op, right, dst, in.A, in.Count)
	case simd.Less:
		s.compare(op, in, less)
	case simd.Equal:
		s.compare(op, in, equal)
	case simd.MulAdd, simd.MulSub, simd.NegMulAdd:
		s.fused(op, in)
	case simd.Blend:
		s.blend(op, in)
	default:
		s.emit(op, dst, in.A.Index, in.B)
	}
}

func (s *assembler) move(to, from simd.Operand) {
	switch {
	case to.Space != simd.Register:
		s.emit(store, from.Index, 0, to)
	case s.broadcasts(from):
		s.emit(broadcast, to.Index, 0, from)
	default:
		s.emit(opcodes[simd.Move], to.Index, 0, from)
	}
}

// compare goes through the mask register k1 in AVX-512, where it must.
func (s *assembler) compare(op opcode, in simd.Instruction, predicate byte) {
	if s.set == simd.AVX2 {
		s.emit(op, in.Dst.Index, in.A.Index, in.B, predicate)
		return
	}
	k1 := simd.Operand{Space: simd.Register, Index: 1}
	s.emit(op, k1.Index, in.A.Index, in.B, predicate)
	s.emit(maskToVector, in.Dst.Index, 0, k1)
}

// fused chooses among the three forms of a multiply-add. Their digits number
// the operands that are the two factors and the addend.
func (s *assembler) fused(op opcode, in simd.Instruction) {
	const form213, form231 = 0x10, 0x20 // after the code of form 132
	second, third := in.C, in.B
	switch {
	case in.Dst == in.C:
		op.code += form231
		second = in.A
	case in.C.Space != simd.Register:
		op.code += form213
		second, third = in.B, in.C
	}
	s.emit(op, in.Dst.Index, second.Index, third)
}

// blend chooses bit by bit in AVX-512. That instruction overwrites its first
// operand, and takes the function as a truth table.
func (s *assembler) blend(op opcode, in simd.Instruction) {
	const first, second, third = 0xf0, 0xcc, 0xaa // the truth tables of the operands
	table := func(mask, yes, no byte) byte { return mask&yes | no&^mask }
	dst := in.Dst.Index
	switch {
	case s.set == simd.AVX2:
		s.emit(op, dst, in.A.Index, in.B, byte(in.C.Index<<4))
	case in.Dst == in.A:
		s.emit(ternaryLogic, dst, in.C.Index, in.B, table(second, third, first))
	case in.Dst == in.B:
		s.emit(ternaryLogic, dst, in.C.Index, in.A, table(second, first, third))
	default:
		if in.Dst != in.C {
			s.move(in.Dst, in.C)
		}
		s.emit(ternaryLogic, dst, in.A.Index, in.B, table(first, third, second))
	}
}

// broadcasts reports whether one number in memory fills the lanes of o.
func (s *assembler) broadcasts(o simd.Operand) bool {
	return o.Space == simd.Shared && copies(s.set) == 1
}

// emit appends an instruction, given what goes in the fields that the manual
// calls reg, vvvv (0 if unused) and r/m.
func (s *assembler) emit(op opcode, reg, vvvv int32, rm simd.Operand, immediate ...byte) {
	low := byte(rm.Index)
	if rm.Space != simd.Register {
		low = bases[rm.Space]
	}
	// The prefixes hold the upper bits of the register numbers, inverted.
	r, v, m := ^byte(reg), ^byte(vvvv), ^low
	first := r&8<<4 | m&16<<2 | m&8<<2 | op.page
	second := v&15<<3 | 4 | 1 // the 4 means 256 bits in VEX, and is fixed in EVEX
	if op.f3 {
		second++
	}
	if op.wide || s.set == simd.AVX512 {
		second |= 0x80
	}
	if s.set == simd.AVX2 {
		s.code = append(s.code, 0xc4, first, second)
	} else {
		third := 0x40 | v&16>>1 // 512 bits
		if s.broadcasts(rm) && op != broadcast {
			third |= 0x10
		}
		s.code = append(s.code, 0x62, first|r&16, second, third)
	}
	s.code = append(s.code, op.code)
	s.operands(byte(reg)&7<<3|low&7, rm)
	s.code = append(s.code, immediate...)
}

// operands appends the ModRM byte, given its lower six bits, and any displacement.
func (s *assembler) operands(modRM byte, rm simd.Operand) {
	const short, long, direct = 0x40, 0x80, 0xc0
	if rm.Space == simd.Register {
		s.code = append(s.code, direct|modRM)
		return
	}
	offset, unit := 8*s.position(rm), 1
	switch { // EVEX counts a short displacement in operands rather than bytes
	case s.broadcasts(rm):
		unit = 8
	case s.set == simd.AVX512:
		unit = 64
	}
	if offset%unit == 0 && offset/unit <= math.MaxInt8 {
		s.code = append(s.code, short|modRM, byte(offset/unit))
		return
	}
	s.code = binary.LittleEndian.AppendUint32(append(s.code, long|modRM), uint32(offset))
}

// position returns the index in its space of the first number of o.
func (s *assembler) position(o simd.Operand) int {
	switch o.Space {
	case simd.Shared:
		return int(o.Index) * copies(s.set)
	case simd.Row:
		return int(o.Index)*s.stride + int(o.Vector)*s.set.Lanes()
	}
	return int(o.Index) * s.set.Lanes()
}
