package simd

import (
	"math"
	"slices"
)

// A variable is a value in one of the interleaved vectors.
type variable struct {
	register int32 // or noRegister
	home     Operand
	spilled  bool    // whether home is a slot to give back
	uses     []int32 // the positions still to come
}

const noRegister = -1

// An allocator gives out registers along straight-line code. When none is free
// it takes the one whose value is needed last, which is Belady's rule.
type allocator struct {
	code      []Instruction
	registers []*variable // nil where free
	free      []int32     // slots of the frame
	frame     int
}

// A task is a step for one vector.
type task struct {
	operation
	result *variable
	reads  [3]*variable
	store  Operand
}

// allocate returns the instructions that take the steps for several vectors,
// and the size of their frame, whose first slots are homes.
func (g *graph) allocate(steps []step, registers, vectors, slots int) (code []Instruction, frame int) {
	a := allocator{registers: make([]*variable, registers), frame: slots * vectors}
	for _, t := range g.interleave(steps, vectors) {
		if t.store.Space != None {
			a.store(t)
		} else {
			a.compute(t)
		}
	}
	return a.code, a.frame
}

// turn returns the number of steps that one vector takes before the next has its
// turn. Long turns spill less, but the processor looks only so far ahead. The
// figures are those that did best on Zen 5.
func (g *graph) turn(steps []step) int {
	divisions := 0
	for _, s := range steps {
		if g.nodes[s.value].op == Div {
			divisions++
		}
	}
	switch {
	case len(steps) > 160:
		return 24
	case 10*divisions > len(steps): // the divider must never wait
		return len(steps)/4 + 1
	}
	return len(steps)/2 + 1
}

// interleave repeats the steps for each vector. The vectors take turns, so that
// the processor finds other work while one waits for a result.
func (g *graph) interleave(steps []step, vectors int) []task {
	place := func(o Operand, vector int) Operand {
		switch o.Space {
		case Frame:
			o.Index = o.Index*int32(vectors) + int32(vector)
		case Row:
			o.Vector = uint8(vector)
		}
		return o
	}
	variables := make([]*variable, len(g.nodes)*vectors)
	variableOf := func(v value, vector int) *variable {
		home := g.nodes[v].home
		if home.Space == Shared {
			vector = 0
		}
		i := int(v)*vectors + vector
		if variables[i] == nil {
			variables[i] = &variable{register: noRegister, home: place(home, vector)}
		}
		return variables[i]
	}
	tasks := make([]task, 0, len(steps)*vectors)
	for part := range slices.Chunk(steps, g.turn(steps)) {
		for vector := range vectors {
			for _, s := range part {
				t := task{operation: operation{args: [3]value{1: s.value}}, store: place(s.home, vector)}
				if s.home.Space == None {
					t.operation, t.result = g.nodes[s.value].operation, variableOf(s.value, vector)
				}
				for i, v := range t.args {
					if v != nothing {
						t.reads[i] = variableOf(v, vector)
						t.reads[i].uses = append(t.reads[i].uses, int32(len(tasks)))
					}
				}
				tasks = append(tasks, t)
			}
		}
	}
	return tasks
}

func (a *allocator) store(t task) {
	v := t.reads[1]
	a.load(v, t.reads)
	a.code = append(a.code, Instruction{Op: Move, Dst: t.store, B: v.place()})
	a.release(t.reads)
}

func (a *allocator) compute(t task) {
	fused := t.op == MulAdd || t.op == MulSub || t.op == NegMulAdd
	x, y, z := t.reads[0], t.reads[1], t.reads[2]
	if (fused || t.op == Add || t.op == Mul) && y.fitness(t.reads) > x.fitness(t.reads) {
		x, y = y, x
	}
	in := Instruction{Op: t.op, Count: t.count}
	if fused {
		in.Dst, in.A, in.B, in.C = a.overwrite(x, y, z, t.reads)
		a.release(t.reads)
	} else {
		a.load(x, t.reads)
		a.load(z, t.reads)
		in.A, in.B, in.C = x.place(), y.place(), z.place()
		// The result finds its register before a dead operand gives up its slot,
		// which a spill would otherwise overwrite too early.
		if i := slices.IndexFunc(t.reads[:], func(v *variable) bool { return v != nil && v.fitness(t.reads) == expiring }); i >= 0 {
			in.Dst = t.reads[i].place()
		} else {
			in.Dst = a.take(t.reads)
		}
		a.release(t.reads)
	}
	a.code = append(a.code, in)
	t.result.register, a.registers[in.Dst.Index] = in.Dst.Index, t.result
}

// overwrite places the operands of x×y ± z, where the result replaces x or z.
func (a *allocator) overwrite(x, y, z *variable, reads [3]*variable) (dst, first, second, addend Operand) {
	switch {
	case z.fitness(reads) == expiring:
		a.load(x, reads)
		return z.place(), x.place(), y.place(), z.place()
	case x.fitness(reads) == expiring:
		if y.register == noRegister {
			a.load(z, reads)
		}
		return x.place(), x.place(), y.place(), z.place()
	}
	a.load(x, reads)
	dst = a.take(reads)
	if y.register == noRegister && z.register != noRegister {
		a.code = append(a.code, Instruction{Op: Move, Dst: dst, B: y.place()})
		return dst, dst, x.place(), z.place()
	}
	a.code = append(a.code, Instruction{Op: Move, Dst: dst, B: z.place()})
	return dst, x.place(), y.place(), dst
}

// How fit a variable is to be the first operand, from worst to best.
const (
	inMemory = iota
	inRegister
	expiring // in a register, and never read again
)

func (v *variable) fitness(reads [3]*variable) int {
	if v.register == noRegister {
		return inMemory
	}
	left := len(v.uses)
	for _, r := range reads {
		if r == v {
			left--
		}
	}
	if left > 0 {
		return inRegister
	}
	return expiring
}

func (v *variable) place() Operand {
	switch {
	case v == nil:
		return Operand{}
	case v.register == noRegister:
		return v.home
	}
	return Operand{Space: Register, Index: v.register}
}

// load brings v, if there is one, into a register.
func (a *allocator) load(v *variable, keep [3]*variable) {
	if v == nil || v.register != noRegister {
		return
	}
	r := a.take(keep)
	a.code = append(a.code, Instruction{Op: Move, Dst: r, B: v.home})
	v.register, a.registers[r.Index] = r.Index, v
}

// take returns a free register, emptying one that holds none of keep if it must.
func (a *allocator) take(keep [3]*variable) Operand {
	best, latest := 0, int32(math.MinInt32)
	for r, v := range a.registers {
		if v == nil {
			return Operand{Space: Register, Index: int32(r)}
		}
		if v.uses[0] > latest && !slices.Contains(keep[:], v) {
			best, latest = r, v.uses[0]
		}
	}
	v := a.registers[best]
	r := v.place()
	if v.home.Space == None {
		v.home, v.spilled = a.slot(), true
		a.code = append(a.code, Instruction{Op: Move, Dst: v.home, B: r})
	}
	v.register, a.registers[best] = noRegister, nil
	return r
}

func (a *allocator) slot() Operand {
	if n := len(a.free) - 1; n >= 0 {
		index := a.free[n]
		a.free = a.free[:n]
		return Operand{Space: Frame, Index: index}
	}
	a.frame++
	return Operand{Space: Frame, Index: int32(a.frame - 1)}
}

// release counts one use of each variable, and frees what the dead ones hold.
func (a *allocator) release(reads [3]*variable) {
	for _, v := range reads {
		if v == nil {
			continue
		}
		if v.uses = v.uses[1:]; len(v.uses) > 0 {
			continue
		}
		if v.register != noRegister {
			a.registers[v.register] = nil
		}
		if v.spilled {
			a.free = append(a.free, v.home.Index)
		}
	}
}
