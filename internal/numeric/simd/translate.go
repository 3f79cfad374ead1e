package simd

import "example.com/ecogen/internal/numeric/program"

// A translation copies a program into a graph, once for each stage of a step.
type translation struct {
	graph
	source  *program.Program
	fusions map[program.Value]int
	values  []value // by source value, in the current copy
}

func newTranslation(p *program.Program) *translation {
	t := &translation{
		graph: graph{
			nodes:   make([]node, 1), // nothing
			known:   map[operation]value{},
			numbers: map[uint64]value{},
		},
		source:  p,
		fusions: p.Fusions(),
		values:  make([]value, len(p.Code)),
	}
	for i := range p.Params {
		t.values[p.Param(i)] = t.leaf(row(p.States+i), perRun)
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
	if in.Op == program.Const {
		return t.number(in.Number)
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
