package program

import (
	"math"

	"example.com/ecogen/internal/lang/expr"
)

// An Evaluator runs a program without allocating. It serves one goroutine;
// any number of them may share the program.
type Evaluator struct {
	program *Program
	values  []float64 // by Value
}

// NewEvaluator returns an evaluator of p at the given parameter values.
func (p *Program) NewEvaluator(params []float64) *Evaluator {
	e := &Evaluator{p, make([]float64, len(p.Code))}
	e.SetParams(params)
	return e
}

// SetParams changes the parameters, and computes what depends on them alone.
func (e *Evaluator) SetParams(params []float64) {
	p := e.program
	if len(params) != p.Params {
		panic("program: wrong number of parameters")
	}
	copy(e.values[p.Param(0):], params)
	e.run(p.inputs(), p.Body)
}

// Eval sets out to the outputs of the program at time t and the given state.
func (e *Evaluator) Eval(out []float64, t float64, state []float64) {
	e.advance(t, state)
	for i, v := range e.program.Outputs {
		out[i] = e.values[v]
	}
}

// advance computes every value that varies.
func (e *Evaluator) advance(t float64, state []float64) {
	p := e.program
	e.values[Time] = t
	copy(e.values[p.State(0):], state[:p.States])
	e.run(p.Body, Value(len(p.Code)))
}

// run executes part of the code. The four operations that make up nearly all
// of it are done here, to spare them a call.
func (e *Evaluator) run(from, to Value) {
	values, code := e.values, e.program.Code[from:to]
	results := values[from:][:len(code)]
	for i := range code {
		in := &code[i]
		a, b := values[in.Args[0]], values[in.Args[1]]
		switch in.Op {
		case Mul:
			results[i] = a * b
		case Add:
			results[i] = a + b
		case Sub:
			results[i] = a - b
		case Div:
			results[i] = a / b
		case Const:
			results[i] = in.Number
		case Select:
			results[i] = expr.Select(a, b, values[in.Args[2]])
		default:
			results[i] = compute(in.Op, a, b)
		}
	}
}

// compute applies an operation of two operands, or of a alone.
func compute(op Op, a, b float64) float64 {
	switch op {
	case Neg:
		return -a
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div:
		return a / b
	case Pow:
		return math.Pow(a, b)
	case Sqrt:
		return math.Sqrt(a)
	case Expm1:
		return math.Expm1(a)
	case Log1p:
		return math.Log1p(a)
	}
	return op.function().Float(a, b)
}
