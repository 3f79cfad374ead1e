package program

import (
	"math"
	"slices"
)

// share numbers the values: an instruction equal to an earlier one, up to the
// order of a sum or product, is that one. It folds only the operations that
// round alike on every machine, so that the code is the same everywhere.
func share(p *Program) {
	type key struct {
		op     Op
		args   [3]Value
		number uint64
	}
	seen := map[key]Value{}
	p.rebuild(p.computed(), func(in Instruction) Value {
		in = p.fold(in)
		k := key{in.Op, in.Args, math.Float64bits(in.Number)}
		if in.Op == Add || in.Op == Mul {
			slices.Sort(k.args[:2])
		}
		v, ok := seen[k]
		if !ok {
			v = p.emit(in)
			seen[k] = v
		}
		return v
	})
}

// fold returns the constant that in computes, if it is plain arithmetic on
// constants, and otherwise in itself.
func (p *Program) fold(in Instruction) Instruction {
	arithmetic := in.Op == Neg || Add <= in.Op && in.Op <= Div
	if !arithmetic || slices.ContainsFunc(in.Operands(), func(a Value) bool { return p.Code[a].Op != Const }) {
		return in
	}
	return Instruction{Op: Const, Number: compute(in.Op, p.Code[in.Args[0]].Number, p.Code[in.Args[1]].Number)}
}

// prune drops the instructions on which no output depends.
func prune(p *Program) {
	live := make([]bool, len(p.Code))
	for _, v := range p.Outputs {
		live[v] = true
	}
	for v, in := range slices.Backward(p.Code) {
		for _, a := range in.Operands() {
			live[a] = live[a] || live[v]
		}
	}
	p.Lets = slices.DeleteFunc(p.Lets, func(l Let) bool { return !live[l.Value] })
	p.rebuild(slices.DeleteFunc(p.computed(), func(v Value) bool { return !live[v] }), p.emit)
}

// hoist puts the instructions that do not vary first, and sets Body.
func hoist(p *Program) {
	var fixed, varying []Value
	for _, v := range p.computed() {
		if p.Code[v].Varies {
			varying = append(varying, v)
		} else {
			fixed = append(fixed, v)
		}
	}
	p.Body = p.inputs() + Value(len(fixed))
	p.rebuild(append(fixed, varying...), p.emit)
}

// computed returns the values that are not inputs, in order.
func (p *Program) computed() []Value {
	var values []Value
	for v := p.inputs(); int(v) < len(p.Code); v++ {
		values = append(values, v)
	}
	return values
}

// rebuild starts the code afresh from its inputs. It hands the instructions of
// the given values to place, which returns where each result is now found.
func (p *Program) rebuild(values []Value, place func(Instruction) Value) {
	old := p.Code
	moved := make([]Value, len(old))
	for v := range p.inputs() {
		moved[v] = v
	}
	p.Code = append(make([]Instruction, 0, len(old)), old[:p.inputs()]...)
	for _, v := range values {
		in := old[v]
		for i, a := range in.Operands() {
			in.Args[i] = moved[a]
		}
		moved[v] = place(in)
	}
	for i, v := range p.Outputs {
		p.Outputs[i] = moved[v]
	}
	for i, l := range p.Lets {
		p.Lets[i].Value = moved[l.Value]
	}
}
