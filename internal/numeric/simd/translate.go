package simd

import (
	"slices"

	"example.com/ecogen/internal/numeric/program"
)

// A translation copies a program into a graph, once for each stage of a step.
type translation struct {
	graph
	source  *program.Program
	common  []bool // by source value: whether it is the same for all runs and steps
	fusions map[program.Value]int
	values  []value // by source value, in the current copy

	hoisted []hoisted
}

func newTranslation(p *program.Program, varied []int) *translation {
	t := &translation{
		graph: graph{
			nodes:   make([]node, 1), // nothing
			known:   map[operation]value{},
			numbers: map[uint64]value{},
			table:   &program.Program{Code: slices.Clone(p.Code[:p.Body]), States: p.States, Params: p.Params, Body: p.Body},
		},
		source:  p,
		common:  make([]bool, len(p.Code)),
		fusions: p.Fusions(),
		values:  make([]value, len(p.Code)),
	}
	for i, param := range varied {
		t.values[p.Param(param)] = t.leaf(row(p.States+i), perRun)
	}
	for v, in := range p.Code {
		// If nothing is shared, the table holds plain constants only. It is then
		// printed, and must not depend on the machine that plans the kernel.
		t.common[v] = in.Op == program.Const || !in.Varies && t.values[v] == nothing && len(varied) < p.Params
		for _, a := range in.Operands() {
			t.common[v] = t.common[v] && t.common[a]
		}
	}
	return t
}

// apply returns the outputs at the given time and states.
func (t *translation) apply(time value, states []value, outputs []program.Value) []value {
	clear(t.values[t.source.Body:])
	t.values[program.Time] = time
	copy(t.values[t.source.State(0):], states)
	results := make([]value, len(outputs))
	for i, v := range outputs {
		results[i] = t.value(v)
	}
	return results
}

func (t *translation) value(v program.Value) value {
	if t.values[v] == nothing {
		t.values[v] = t.build(v)
	}
	return t.values[v]
}

var (
	direct = map[program.Op]Op{program.Add: Add, program.Sub: Sub, program.Mul: Mul, program.Div: Div, program.Sqrt: Sqrt}

	// An operation that is not an instruction has its expansion in one of these.
	// Its value in package math is no substitute: that differs between machines.
	unary = map[string]func(*graph, value) value{
		"neg": (*graph).neg, "abs": (*graph).abs, "sign": (*graph).sign,
		"exp": (*graph).exp, "log": (*graph).log, "log10": (*graph).log10, "expm1": (*graph).signedExpm1, "log1p": (*graph).log1p,
		"sin": (*graph).sin, "cos": (*graph).cos, "tan": (*graph).tan,
		"sinh": (*graph).sinh, "cosh": (*graph).cosh, "tanh": (*graph).tanh,
		"asin": (*graph).asin, "acos": (*graph).acos, "atan": (*graph).atan,
		"asinh": (*graph).asinh, "acosh": (*graph).acosh, "atanh": (*graph).atanh,
		"floor": (*graph).floor, "ceil": (*graph).ceil, "factorial": (*graph).factorial,
	}
	binary = map[string]func(*graph, value, value) value{
		"pow": (*graph).pow, "min": (*graph).min, "max": (*graph).max, "atan2": (*graph).atan2,
	}
)

func (t *translation) build(v program.Value) value {
	in := t.source.Code[v]
	switch {
	case in.Op == program.Const:
		return t.number(in.Number)
	case t.common[v]:
		return t.shared(v)
	}
	if side, ok := t.fusions[v]; ok {
		return t.fuse(in, side)
	}
	var args []value
	for _, a := range in.Operands() {
		args = append(args, t.value(a))
	}
	if op, ok := direct[in.Op]; ok {
		return t.op(op, args...)
	}
	switch {
	case len(args) == 1:
		return unary[in.Op.Name()](&t.graph, args[0])
	case in.Op == program.Select:
		return t.piecewise(args[0], args[1], args[2])
	}
	return binary[in.Op.Name()](&t.graph, args[0], args[1])
}

// fuse returns a sum or difference as one multiply-add, given the side of its product.
func (t *translation) fuse(in program.Instruction, side int) value {
	op := MulAdd
	if in.Op == program.Sub {
		op = [...]Op{MulSub, NegMulAdd}[side]
	}
	rest, factors := t.value(in.Args[1-side]), t.source.Code[in.Args[side]].Args
	return t.op(op, t.value(factors[0]), t.value(factors[1]), rest)
}
