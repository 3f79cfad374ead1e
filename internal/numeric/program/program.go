// Package program turns expressions into optimised straight-line code in
// floating point. The generator prints that code and the Evaluator runs it, so
// both do the same operations in the same order. Equal values are shared by value
// numbering (Aho, Lam, Sethi and Ullman, Compilers, section 6.1).
package program

import (
	"slices"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
)

// Op is the operation of an instruction.
type Op uint8

// The operations of arithmetic: those without operands, with one, with two and
// with three. After them comes a call of each function in builtin.Table.
const (
	Input Op = iota
	Const

	Neg
	Sqrt
	Expm1 // exp(x) − 1
	Log1p // log(1 + x)

	Add
	Sub
	Mul
	Div
	Pow

	Select // the second operand if the first is positive, NaN if it is NaN, and else the third

	firstCall
)

// call returns the operation that applies a function of builtin.Table.
func call(name string) Op { return firstCall + Op(slices.Index(builtin.Table, builtin.Named(name))) }

// function returns the function that a call applies.
func (op Op) function() *builtin.Function { return builtin.Table[op-firstCall] }

var names = [...]string{
	Neg: "neg", Sqrt: "sqrt", Expm1: "expm1", Log1p: "log1p",
	Add: "add", Sub: "sub", Mul: "mul", Div: "div", Pow: "pow", Select: "piecewise",
}

// Name returns the name of an operation. A function has that of the language, or else that of C.
func (op Op) Name() string {
	if op >= firstCall {
		return op.function().Name
	}
	return names[op]
}

// A Value is the result of an instruction, known by its index in the code.
type Value int32

// An Instruction computes one value from earlier ones.
type Instruction struct {
	Op     Op
	Varies bool     // whether it depends on time or a state
	Args   [3]Value // see Operands
	Number float64  // of a Const
}

// Operands returns the values that the instruction reads.
func (in *Instruction) Operands() []Value {
	switch {
	case in.Op < Neg:
		return nil
	case in.Op < Add:
		return in.Args[:1]
	case in.Op < Select:
		return in.Args[:2]
	case in.Op == Select:
		return in.Args[:]
	}
	return in.Args[:in.Op.function().Arity()]
}

// Inputs are the symbols on which a program may depend.
type Inputs struct {
	Time           *expr.Expr // may be nil; a state or parameter of the same name hides it
	States, Params []*expr.Expr
}

// A Program computes a list of expressions. It is never changed once compiled.
type Program struct {
	// Code begins with the inputs: time, the states, the parameters. Next is
	// what depends on parameters alone, and from Body on, what varies.
	Code           []Instruction
	States, Params int
	Body           Value
	Outputs        []Value
	Lets           []Let
}

// A Let is a value to which the model gives a name.
type Let struct {
	Name  string
	Value Value
}

// Time is the value that holds the time.
const Time Value = 0

// State returns the value that holds state i.
func (p *Program) State(i int) Value { return Value(1 + i) }

// Param returns the value that holds parameter i.
func (p *Program) Param(i int) Value { return Value(1 + p.States + i) }

// inputs returns the number of inputs.
func (p *Program) inputs() Value { return p.Param(p.Params) }

// passes run in this order on the code that lower writes. None changes a result.
var passes = []func(*Program){
	share, // compute equal values once, and arithmetic on constants now
	prune, // drop what no output needs
	hoist, // move what depends on parameters alone to the front
}

// Compile plans the computation of the outputs, in time nearly linear in the
// size of their graph. It fails if one depends on anything but the inputs.
func Compile(inputs Inputs, outputs []*expr.Expr) (*Program, error) {
	p, err := lower(inputs, outputs)
	if err != nil {
		return nil, err
	}
	for _, pass := range passes {
		pass(p)
	}
	return p, nil
}

// emit appends an instruction and returns its value.
func (p *Program) emit(in Instruction) Value {
	for _, a := range in.Operands() {
		in.Varies = in.Varies || p.Code[a].Varies
	}
	p.Code = append(p.Code, in)
	return Value(len(p.Code) - 1)
}
