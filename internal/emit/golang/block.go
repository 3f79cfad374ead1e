package golang

import (
	"math"
	"strconv"

	"github.com/dave/jennifer/jen"

	"example.com/ecogen/internal/numeric/program"
)

// maxWidth is about the longest expression that is left on one line.
const maxWidth = 72

// A block prints part of a program as the body of a function. A value gets a
// variable if it is used twice, if the model names it, or to keep a line
// short; the rest is nested, in the very order that the program gives.
type block struct {
	code  []program.Instruction
	scope *scope
	// outside returns the name of a value that the block does not compute, or "".
	outside func(program.Value) string
	lets    map[program.Value]let
	// stores holds the fields in which values are to be kept.
	stores map[program.Value]string
	// inputs names the outside values that get a variable if they are used twice.
	// The compiler would load them again after each store, which might alias them.
	inputs func(program.Value) string

	uses       []int
	variables  map[program.Value]string
	statements []jen.Code
}

// A let is the name of a value in the model, and its formula there.
type let struct{ name, formula string }

// newBlock returns a block that is to compute the given values. Its identifiers
// avoid those that the generated functions have for their own use.
func newBlock(p *program.Program, outside func(program.Value) string, needed []program.Value) *block {
	b := &block{
		code:      p.Code,
		scope:     newScope("m", "t", "state", "rate", "jac", "math", "sign"),
		outside:   outside,
		uses:      make([]int, len(p.Code)),
		variables: map[program.Value]string{},
	}
	for _, h := range helpersOf(p) {
		b.scope.taken[h.name] = true
	}
	for _, v := range needed {
		b.use(v)
	}
	return b
}

func (b *block) use(v program.Value) {
	if b.uses[v]++; b.uses[v] == 1 && b.outside(v) == "" {
		for _, a := range b.code[v].Operands() {
			b.use(a)
		}
	}
}

func (b *block) add(statements ...jen.Code) { b.statements = append(b.statements, statements...) }

// paragraph leaves a blank line, except at the top.
func (b *block) paragraph() {
	if len(b.statements) > 0 {
		b.add(jen.Empty())
	}
}

// bound checks the length of a slice once, which spares the later checks.
func (b *block) bound(slice string, length int) {
	b.add(jen.Id("_").Op("=").Add(element(slice, length-1)))
}

// load gives an input a variable, if the block needs it.
func (b *block) load(v program.Value, name string, from jen.Code) {
	if b.uses[v] > 0 {
		b.variables[v] = b.scope.declare(name)
		b.add(jen.Id(b.variables[v]).Op(":=").Add(from))
	}
}

// assign computes v and stores it, with a remark at the end of the line if there is one.
func (b *block) assign(to jen.Code, v program.Value, remark string) {
	s := jen.Add(to).Op("=").Add(b.term(v).code)
	if remark != "" {
		s.Add(comment(remark))
	}
	b.add(s)
}

// A term is a Go expression.
type term struct {
	code  jen.Code
	level level
	width int
}

// A level says how tightly a term holds together.
type level uint8

const (
	sumLevel level = iota
	productLevel
	atomLevel
)

func atom(text string) term { return term{jen.Id(text), atomLevel, len(text)} }

// atLeast puts t in brackets if it binds more loosely than the level.
func (t term) atLeast(l level) term {
	if t.level >= l {
		return t
	}
	return term{jen.Parens(t.code), atomLevel, t.width + 2}
}

var operators = map[program.Op]struct {
	text  string
	level level
}{
	program.Add: {"+", sumLevel}, program.Sub: {"-", sumLevel},
	program.Mul: {"*", productLevel}, program.Div: {"/", productLevel},
}

// term returns v as an expression, after adding the statements that it needs.
func (b *block) term(v program.Value) term {
	if name := b.variables[v]; name != "" {
		return atom(name)
	}
	if name := b.outside(v); name != "" {
		if b.inputs != nil && b.uses[v] > 1 && b.inputs(v) != "" {
			b.load(v, b.inputs(v), jen.Id(name))
			return atom(b.variables[v])
		}
		return atom(name)
	}
	in := b.code[v]
	if in.Op == program.Const {
		return term{number(in.Number), atomLevel, len(decimal(in.Number))}
	}
	t := b.operation(in)
	if _, named := b.lets[v]; named || b.uses[v] > 1 || b.stores[v] != "" {
		return b.define(v, t)
	}
	return t
}

func (b *block) operation(in program.Instruction) term {
	var args []term
	width := 0
	for _, a := range in.Operands() {
		args = append(args, b.term(a))
		width += args[len(args)-1].width
	}
	if len(args) > 1 && width > maxWidth {
		wider := 0
		for i, a := range args {
			if a.width > args[wider].width {
				wider = i
			}
		}
		if b.code[in.Args[wider]].Op != program.Const && b.variables[in.Args[wider]] == "" {
			args[wider] = b.define(in.Args[wider], args[wider])
		}
	}

	if op, ok := operators[in.Op]; ok {
		left, right := args[0].atLeast(op.level), args[1].atLeast(op.level+1)
		return term{jen.Add(left.code).Op(op.text).Add(right.code), op.level, left.width + right.width + 2}
	}
	if in.Op == program.Neg { // (-a)*b rounds as -(a*b) does
		operand := args[0].atLeast(productLevel)
		return term{jen.Op("-").Add(operand.code), productLevel, operand.width + 1}
	}
	call := term{level: atomLevel, width: len("math.Sqrt()")}
	var operands []jen.Code
	for _, a := range args {
		operands = append(operands, a.code)
		call.width += a.width
	}
	call.code = callee(in.Op).Call(operands...)
	return call
}

// define keeps t, the formula of v, in a variable or a field.
func (b *block) define(v program.Value, t term) term {
	l, named := b.lets[v]
	if named && l.formula != "" {
		b.add(equation(l.name, l.formula))
	}
	name, op := b.stores[v], ":="
	switch {
	case name != "":
		op = "="
	case named:
		name = b.scope.declare(l.name)
	default:
		name = b.scope.temporary()
	}
	b.variables[v] = name
	b.add(jen.Id(name).Op(op).Add(t.code))
	return atom(name)
}

// number returns an expression that is f wherever a float64 is expected. No
// operator in a program has two constant operands, so Go's rules for untyped
// constants, such as 1/2 = 0, never apply.
func number(f float64) *jen.Statement {
	switch {
	case math.IsNaN(f):
		return jen.Qual("math", "NaN").Call()
	case math.IsInf(f, 0):
		return jen.Qual("math", "Inf").Call(jen.Lit(int(math.Copysign(1, f))))
	case f == math.Pi:
		return jen.Qual("math", "Pi")
	}
	return jen.Id(decimal(f))
}

// decimal returns the shortest text that reads back as f.
func decimal(f float64) string {
	if size := math.Abs(f); 1e-5 <= size && size < 1e9 {
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
	return strconv.FormatFloat(f, 'g', -1, 64)
}

func element(slice string, i int) *jen.Statement { return jen.Id(slice).Index(jen.Lit(i)) }
