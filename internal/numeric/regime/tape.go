package regime

import (
	"math/big"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
)

// A tape is straight-line code on balls. Unlike a program.Program it rounds no
// constant unseen, and it runs only as far as the value that is asked for, so
// that a test which settles a question spares those after it. It is not
// rootbox's tape either, which rounds both ends outwards and tracks signs: a map
// has too many points for that.
type tape struct {
	code   []instruction
	memory []ball // at the start: the inputs, then constants among room for results
	inputs []*expr.Expr
	slots  map[*expr.Expr]int32 // what the current section has computed
}

type instruction struct {
	op           opcode
	result, a, b int32
	condition    int32 // of opChoose
	function     function
}

type opcode uint8

const (
	opAdd opcode = iota
	opMul
	opInverse
	opChoose
	opCall
)

// An output is in its slot once the code has run up to end.
type output struct{ slot, end int32 }

func newTape(inputs []*expr.Expr) *tape {
	return &tape{inputs: inputs, memory: make([]ball, len(inputs))}
}

// section starts code that depends on none before it, and returns its position.
func (t *tape) section() int32 {
	t.slots = map[*expr.Expr]int32{}
	for i, symbol := range t.inputs {
		t.slots[symbol] = int32(i)
	}
	return t.position()
}

func (t *tape) position() int32 { return int32(len(t.code)) }

func (t *tape) output(e *expr.Expr) output {
	slot := t.slot(e)
	return output{slot, t.position()}
}

func (t *tape) slot(e *expr.Expr) int32 {
	slot, ok := t.slots[e]
	if !ok {
		slot = t.compile(e)
		t.slots[e] = slot
	}
	return slot
}

func (t *tape) compile(e *expr.Expr) int32 {
	args := e.Args()
	switch op := e.Op(); {
	case op == expr.OpConst:
		r, _ := e.Rat()
		return t.store(ballOfRat(r))
	case e == expr.Pi:
		return t.store(ballOfInterval(interval.FloatPi()))
	case op == expr.OpLet:
		return t.slot(args[0])
	case op == expr.OpSum:
		return t.fold(opAdd, args)
	case op == expr.OpProduct:
		return t.fold(opMul, args)
	case op == expr.OpPower:
		return t.power(args[0], args[1])
	case e.IsPiecewise():
		condition := t.slot(args[0])
		result := t.emit(opChoose, t.slot(args[1]), t.slot(args[2]), nil)
		t.code[len(t.code)-1].condition = condition
		return result
	case functionNamed(e.Function().Name) != nil:
		return t.emit(opCall, t.slot(args[0]), t.slot(args[len(args)-1]), functionNamed(e.Name()))
	case e.Function().Definition != "":
		return t.slot(e.Definition())
	}
	return t.store(undefined)
}

func (t *tape) fold(op opcode, args []*expr.Expr) int32 {
	slot := t.slot(args[0])
	for _, arg := range args[1:] {
		slot = t.emit(op, slot, t.slot(arg), nil)
	}
	return slot
}

var half = expr.Const(big.NewRat(1, 2))

func (t *tape) power(base, exponent *expr.Expr) int32 {
	x := t.slot(base)
	n, whole := exponent.Int()
	switch {
	case exponent == half:
		return t.emit(opCall, x, x, sqrt)
	case !whole || n == 0:
		return t.emit(opCall, x, t.slot(exponent), pow)
	case n < 0:
		x = t.raise(x, -n)
		return t.emit(opInverse, x, x, nil)
	}
	return t.raise(x, n)
}

// raise computes xⁿ by squaring, for n > 0.
func (t *tape) raise(x int32, n int) int32 {
	if n == 1 {
		return x
	}
	root := t.raise(x, n/2)
	square := t.emit(opMul, root, root, nil)
	if n%2 == 0 {
		return square
	}
	return t.emit(opMul, square, x, nil)
}

func (t *tape) store(value ball) int32 {
	t.memory = append(t.memory, value)
	return int32(len(t.memory) - 1)
}

func (t *tape) emit(op opcode, a, b int32, f function) int32 {
	result := t.store(undefined)
	t.code = append(t.code, instruction{op: op, result: result, a: a, b: b, function: f})
	return result
}

// A machine runs a tape. Whoever changes an input moves next back to the first
// instruction that may read it.
type machine struct {
	code   []instruction
	memory []ball
	next   int32
}

func (m *machine) value(out output) ball {
	if m.next < out.end {
		m.run(m.code[m.next:out.end])
		m.next = out.end
	}
	return m.memory[out.slot]
}

func (m *machine) run(code []instruction) {
	memory := m.memory
	for i := range code {
		in := &code[i]
		switch a, b := memory[in.a], memory[in.b]; in.op {
		case opMul:
			memory[in.result] = a.mul(b)
		case opAdd:
			memory[in.result] = a.add(b)
		case opInverse:
			memory[in.result] = a.inverse()
		case opChoose:
			memory[in.result] = memory[in.condition].choose(a, b)
		default:
			memory[in.result] = in.function(a, b)
		}
	}
}
