package simd

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// An Assembly is Go assembly for amd64. The zero value is empty. It is text
// for generated packages, whereas package x86 encodes a kernel to run it at once.
type Assembly struct {
	text      bytes.Buffer
	constants []uint64
	places    map[uint64]int // in constants
}

// constantSize is the room for a constant. AVX2 cannot broadcast an operand, so
// each is there four times.
const constantSize = 32

// Add prints a kernel as
//
//	func name(rows **float64, frame *float64, runs, steps int)
//
// It works on whole groups until it has covered the runs. Runs must be positive,
// and so must steps if there is a loop. The frame needs 64 bytes to spare.
func (a *Assembly) Add(name string, set Set, k *Kernel) {
	p := printer{Assembly: a, set: set, shared: k.Constants}
	fmt.Fprintf(&a.text, "\n// func %s(rows **float64, frame *float64, runs, steps int)\nTEXT ·%[1]s(SB), NOSPLIT, $0-32\n", name)
	p.line("MOVQ", "rows+0(FP)", "SI")
	p.line("MOVQ", "frame+8(FP)", "DI")
	p.line("ADDQ", "$63", "DI")
	p.line("ANDQ", "$-64", "DI")
	p.line("LEAQ", "constants<>(SB)", "DX")
	p.line("XORL", "BX", "BX")
	a.text.WriteString("\ngroup:\n")
	p.code(k.Setup)
	if len(k.Loop) > 0 {
		p.line("MOVQ", "steps+24(FP)", "CX")
		a.text.WriteString("\nstep:\n")
		p.code(k.Loop)
		p.line("DECQ", "CX")
		p.line("JNZ", "step")
		a.text.WriteString("\n")
	}
	p.code(k.Finish)
	p.line("ADDQ", immediate(k.Vectors*set.Lanes()), "BX")
	p.line("CMPQ", "BX", "runs+16(FP)")
	p.line("JLT", "group")
	p.line("VZEROUPPER")
	p.line("RET")
}

// Bytes returns the functions, and then their constants.
func (a *Assembly) Bytes() []byte {
	text := append(slices.Clone(a.text.Bytes()), '\n')
	for i, bits := range a.constants {
		text = fmt.Appendf(text, "// %v\n", math.Float64frombits(bits))
		for offset := 0; offset < constantSize; offset += 8 {
			text = fmt.Appendf(text, "DATA constants<>+%d(SB)/8, $%#016x\n", i*constantSize+offset, bits)
		}
	}
	return fmt.Appendf(text, "GLOBL constants<>(SB), RODATA|NOPTR, $%d\n", max(len(a.constants), 1)*constantSize)
}

// constant returns the offset of a number among the constants.
func (a *Assembly) constant(f float64) int {
	bits := math.Float64bits(f)
	if math.IsNaN(f) {
		bits = math.Float64bits(math.NaN()) // machines differ in the NaN that 0/0 gives
	}
	place, ok := a.places[bits]
	if !ok {
		if a.places == nil {
			a.places = map[uint64]int{}
		}
		place = len(a.constants)
		a.places[bits], a.constants = place, append(a.constants, bits)
	}
	return place * constantSize
}

// A printer prints one kernel. SI points to the rows, DI to the frame, DX to
// the constants and AX to one row; BX is the first run of the group.
type printer struct {
	*Assembly
	set    Set
	shared []float64
	row    int32 // the one in AX
}

var mnemonics = [...]string{
	Move: "VMOVUPD", Sqrt: "VSQRTPD", Round: "VROUNDPD", ShiftLeft: "VPSLLQ", ShiftRight: "VPSRLQ",
	Add: "VADDPD", Sub: "VSUBPD", Mul: "VMULPD", Div: "VDIVPD", Min: "VMINPD", Max: "VMAXPD",
	And: "VANDPD", AndNot: "VANDNPD", Or: "VORPD", Xor: "VXORPD", Less: "VCMPPD", Equal: "VCMPPD",
	MulAdd: "VFMADD", MulSub: "VFMSUB", NegMulAdd: "VFNMADD", Blend: "VBLENDVPD",
}

func (p *printer) code(code []Instruction) {
	p.row = -1
	for _, in := range code {
		p.instruction(in)
	}
}

// instruction prints in. Go's assembler takes the operands in reverse.
func (p *printer) instruction(in Instruction) {
	dst, a, b, c := p.operand(in.Dst), p.operand(in.A), p.operand(in.B), p.operand(in.C)
	name, wide, suffix := mnemonics[in.Op], p.set == AVX512, ""
	if wide && (in.B.Space == Shared || in.C.Space == Shared) {
		suffix = ".BCST"
	}
	switch in.Op {
	case Move:
		if suffix != "" {
			name = "VBROADCASTSD"
		}
		p.line(name, b, dst)
	case Sqrt:
		p.line(name+suffix, b, dst)
	case Round:
		if wide {
			name = "VRNDSCALEPD"
		}
		p.line(name+suffix, "$8", b, dst)
	case ShiftLeft, ShiftRight:
		p.line(name, immediate(int(in.Count)), a, dst)
	case Less, Equal:
		predicate := map[Op]string{Less: "$17", Equal: "$0"}[in.Op]
		if wide {
			p.line(name+suffix, predicate, b, a, "K1")
			p.line("VPMOVM2Q", "K1", dst)
		} else {
			p.line(name, predicate, b, a, dst)
		}
	case Blend:
		if wide {
			p.line("VPMOVQ2M", c, "K1")
			p.line("VBLENDMPD"+suffix, b, a, "K1", dst)
		} else {
			p.line(name, c, b, a, dst)
		}
	case MulAdd, MulSub, NegMulAdd:
		switch {
		case in.Dst == in.C:
			p.line(name+"231PD"+suffix, b, a, dst)
		case in.C.Space == Register:
			p.line(name+"132PD"+suffix, b, c, dst)
		default:
			p.line(name+"213PD"+suffix, c, b, dst)
		}
	default:
		p.line(name+suffix, b, a, dst)
	}
}

// operand returns the text of o. For a row it first points AX there.
func (p *printer) operand(o Operand) string {
	size := 8 * p.set.Lanes()
	switch o.Space {
	case Register:
		if p.set == AVX512 {
			return "Z" + strconv.Itoa(int(o.Index))
		}
		return "Y" + strconv.Itoa(int(o.Index))
	case Frame:
		return address(int(o.Index)*size, "(DI)")
	case Shared:
		return address(p.constant(p.shared[o.Index]), "(DX)")
	case Row:
		if p.row != o.Index {
			p.row = o.Index
			p.line("MOVQ", address(8*int(o.Index), "(SI)"), "AX")
		}
		return address(int(o.Vector)*size, "(AX)(BX*8)")
	}
	return ""
}

func (p *printer) line(name string, operands ...string) {
	p.text.WriteString("\t" + strings.TrimSpace(name+" "+strings.Join(operands, ", ")) + "\n")
}

func address(offset int, base string) string { return strconv.Itoa(offset) + base }

func immediate(n int) string { return "$" + strconv.Itoa(n) }
