package x86

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/ecogen/internal/numeric/simd"
)

const stride = 64

var mnemonics = map[simd.Op]string{
	simd.Add: "vaddpd", simd.Sub: "vsubpd", simd.Mul: "vmulpd", simd.Div: "vdivpd",
	simd.Min: "vminpd", simd.Max: "vmaxpd",
	simd.And: "vandpd", simd.AndNot: "vandnpd", simd.Or: "vorpd", simd.Xor: "vxorpd",
	simd.ShiftLeft: "vpsllq", simd.ShiftRight: "vpsrlq", simd.Less: "vcmplt_oqpd", simd.Equal: "vcmpeqpd",
	simd.MulAdd: "vfmadd", simd.MulSub: "vfmsub", simd.NegMulAdd: "vfnmadd",
}

// spell writes an operand as objdump does, without the size of memory.
func spell(set simd.Set, o simd.Operand) string {
	i, size := int(o.Index), 8*set.Lanes()
	switch {
	case o.Space == simd.Register:
		return fmt.Sprintf("%cmm%d", "yz"[set], i)
	case o.Space == simd.Frame:
		return fmt.Sprintf("[rsi+%#x]", i*size)
	case o.Space == simd.Row:
		return fmt.Sprintf("[rdi+%#x]", i*stride*8+int(o.Vector)*size)
	case set == simd.AVX512:
		return fmt.Sprintf("BCST [rdx+%#x]", i*8)
	}
	return fmt.Sprintf("[rdx+%#x]", i*size)
}

// randomInstruction returns an instruction and the assembly that it should become.
func randomInstruction(r *rand.Rand, set simd.Set) (simd.Instruction, []string) {
	registers := r.Perm(set.Registers())
	register := func(i int) simd.Operand { return simd.Operand{Space: simd.Register, Index: int32(registers[i])} }
	in := simd.Instruction{Op: simd.Op(r.IntN(len(opcodes))), Count: uint8(r.IntN(64)), Dst: register(0), A: register(1), B: register(2), C: register(3)}
	if space := simd.Register + simd.Space(r.IntN(4)); space != simd.Register {
		in.B = simd.Operand{Space: space, Vector: uint8(r.IntN(4)), Index: r.Int32N(1 << r.IntN(14))}
	}
	dst, a, b, c := spell(set, in.Dst), spell(set, in.A), spell(set, in.B), spell(set, in.C)
	line := func(name string, operands ...string) string { return name + " " + strings.Join(operands, ",") }
	name := mnemonics[in.Op]
	switch in.Op {
	case simd.Move:
		if number, ok := strings.CutPrefix(b, "BCST "); ok {
			return in, []string{line("vbroadcastsd", dst, number)}
		}
		if in.B.Space != simd.Register && r.IntN(2) == 0 {
			in.Dst, in.B, dst, b = in.B, in.Dst, b, dst
		}
		return in, []string{line("vmovupd", dst, b)}
	case simd.Sqrt:
		return in, []string{line("vsqrtpd", dst, b)}
	case simd.Round:
		return in, []string{line([]string{"vroundpd", "vrndscalepd"}[set], dst, b, "0x8")}
	case simd.ShiftLeft, simd.ShiftRight:
		return in, []string{line(name, dst, a, fmt.Sprintf("%#x", in.Count))}
	case simd.Less, simd.Equal:
		if set == simd.AVX512 {
			return in, []string{line(name, "k1", a, b), line("vpmovm2q", dst, "k1")}
		}
	case simd.Blend:
		if set == simd.AVX512 {
			return in, []string{line("vmovupd", dst, c), line("vpternlogq", dst, a, b, "0xac")}
		}
		return in, []string{line("vblendvpd", dst, a, b, c)}
	case simd.MulAdd, simd.MulSub, simd.NegMulAdd:
		if r.IntN(2) == 0 {
			in.C = in.Dst
			return in, []string{line(name+"231pd", dst, a, b)}
		}
		in.A = in.Dst
		if in.B.Space != simd.Register && r.IntN(2) == 0 {
			in.B, in.C = in.C, in.B
			return in, []string{line(name+"213pd", dst, c, b)}
		}
		return in, []string{line(name+"132pd", dst, c, b)}
	}
	return in, []string{line(name, dst, a, b)}
}

func TestEncodingsAgainstObjdump(t *testing.T) {
	if targets, err := exec.Command("objdump", "-i").Output(); err != nil || !strings.Contains(string(targets), "x86-64") {
		t.Skip("GNU objdump for x86-64 is not installed")
	}
	r := rand.New(rand.NewPCG(6, 3))
	var code []byte
	var want []string
	for _, set := range []simd.Set{simd.AVX2, simd.AVX512} {
		a := assembler{set: set, stride: stride}
		for range 5000 {
			in, lines := randomInstruction(r, set)
			a.instruction(in)
			want = append(want, lines...)
		}
		code = append(code, a.code...)
	}
	path := filepath.Join(t.TempDir(), "code")
	if err := os.WriteFile(path, code, 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command("objdump", "-D", "-b", "binary", "-m", "i386:x86-64", "-M", "intel", "--no-show-raw-insn", path).Output()
	if err != nil {
		t.Fatal(err)
	}
	listing := regexp.MustCompile(`QWORD PTR (\S+)\{1to8\}`).ReplaceAllString(string(out), "BCST $1") // older versions
	listing = strings.NewReplacer("YMMWORD PTR ", "", "ZMMWORD PTR ", "", "QWORD PTR ", "", "QWORD ", "").Replace(listing)
	got := regexp.MustCompile(`(?m)^ *[0-9a-f]+:\t(.*)$`).FindAllStringSubmatch(listing, -1)
	for i := range min(len(got), len(want)) {
		if line := strings.Join(strings.Fields(got[i][1]), " "); line != want[i] {
			t.Fatalf("instruction %d: got %s, want %s", i, line, want[i])
		}
	}
	if len(got) != len(want) {
		t.Errorf("got %d instructions, want %d", len(got), len(want))
	}
}

// counter loads a kernel that adds 1 to its row at each step.
func counter(t *testing.T) *Code {
	if !Supported(simd.AVX2) {
		t.Skip("this machine cannot run AVX2")
	}
	row, r := simd.Operand{Space: simd.Row}, simd.Operand{Space: simd.Register}
	c, err := Load(simd.AVX2, &simd.Kernel{Vectors: 1, Rows: 1, Constants: []float64{1}, Loop: []simd.Instruction{
		{Op: simd.Move, Dst: r, B: row},
		{Op: simd.Add, Dst: r, A: r, B: simd.Operand{Space: simd.Shared}},
		{Op: simd.Move, Dst: row, B: r},
	}}, stride)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// ReadMemStats stops the world, as the collector does, so it waits for the code to yield.
func TestTheWorldCanStopDuringALongRun(t *testing.T) {
	const steps = 100_000_003
	c, row := counter(t), make([]float64, simd.AVX2.Lanes())
	var done atomic.Bool
	go func() {
		c.Run(row, nil, steps)
		done.Store(true)
	}()
	stopped := false
	for !done.Load() {
		if row[0] > 0 && !stopped {
			runtime.ReadMemStats(new(runtime.MemStats))
			stopped = row[0] < steps
		}
		runtime.Gosched()
	}
	if !stopped {
		t.Error("the world stopped only after the run")
	}
	if row[0] != steps || row[3] != steps {
		t.Errorf("counted %v, want %d", row, steps)
	}
}

func TestShortRowsAreRefused(t *testing.T) {
	c := counter(t)
	defer func() {
		if recover() == nil {
			t.Error("the code ran past the end of its rows")
		}
	}()
	c.Run(make([]float64, 3, 4), nil, 1)
}
