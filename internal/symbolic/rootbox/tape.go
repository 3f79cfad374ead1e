package rootbox

import (
	"math/big"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/work"
)

// A tape is a list of expressions laid out as steps, operands first. It holds
// the values of its last run, so it serves one goroutine.
//
// It is no program.Program, which rounds constants and turns x² into x·x: an
// enclosure needs the exact constant, and is tight only for the power.
type tape struct {
	vars    []Var
	steps   []step
	outputs []int
	cost    int64
	// kinks makes sign count as defined at 0. In the derivative of abs, min
	// or max it then encloses every slope across the kink.
	kinks bool

	values   []interval.Float
	signs    []logic.Signs // sharper than values where 0 is approached but not reached
	narrowed []bool
	needed   []bool // certainly evaluated at every solution, which a branch may not be
}

type op uint8

const (
	opVar op = iota
	opConst
	opPi
	opOpaque // a leaf about which nothing is known
	opAdd
	opMul
	opPowInt
	opSqrt
	opPow
	opSign
	opChoose // a where step n is positive, and b elsewhere
	opCall
)

// A callee is a function with its enclosure, and that of its inverse if it has one.
type callee struct {
	*builtin.Function
	enclose, inverse interval.Function
}

type step struct {
	op    op
	fixed bool     // depends on no unknown
	a, b  int      // operands; a step that has one names it twice
	n     int      // the unknown of opVar, the exponent of opPowInt, the condition of opChoose
	value *big.Rat // of opConst
	f     *callee  // of opCall
}

// sumsSeries reports whether s is one of the slow steps.
func (s step) sumsSeries() bool {
	return s.op == opPow || s.op == opCall && s.f.Kink == "" && s.f.Name != "floor" && s.f.Name != "ceil"
}

type compiler struct {
	*tape
	place map[*expr.Expr]int
}

func compile(vars []Var, outputs ...*expr.Expr) *tape {
	c := compiler{&tape{vars: vars}, map[*expr.Expr]int{}}
	for i, v := range vars {
		c.place[v.Symbol] = c.emit(step{op: opVar, n: i}, wholeLine)
	}
	for _, e := range outputs {
		c.outputs = append(c.outputs, c.node(e))
	}
	c.narrowed, c.needed = make([]bool, len(c.steps)), make([]bool, len(c.steps))
	return c.tape
}

func (c compiler) emit(s step, value interval.Float) int {
	c.steps, c.values, c.signs = append(c.steps, s), append(c.values, value), append(c.signs, signsOf(value))
	switch {
	case s.fixed:
	case s.sumsSeries():
		c.cost += 40
	default:
		c.cost += 2
	}
	return len(c.steps) - 1
}

func (c compiler) operation(o op, a, b, n int) int { return c.apply(step{op: o, a: a, b: b, n: n}) }

func (c compiler) apply(s step) int {
	s.fixed = c.steps[s.a].fixed && c.steps[s.b].fixed && (s.op != opChoose || c.steps[s.n].fixed)
	if !s.fixed {
		return c.emit(s, wholeLine)
	}
	return c.emit(s, c.floatStep(s))
}

func (c compiler) node(e *expr.Expr) int {
	i, ok := c.place[e.Canonical()]
	if !ok {
		i = c.build(e)
		c.place[e.Canonical()] = i
	}
	return i
}

func (c compiler) build(e *expr.Expr) int {
	args := e.Args()
	switch e.Op() {
	case expr.OpConst:
		r, _ := e.Rat()
		return c.emit(step{op: opConst, value: r, fixed: true}, interval.FloatFromRat(r))
	case expr.OpLet:
		return c.node(args[0])
	case expr.OpSum:
		return c.chain(opAdd, args)
	case expr.OpProduct:
		return c.chain(opMul, args)
	case expr.OpPower:
		return c.power(args[0], args[1])
	case expr.OpCall:
		f := e.Function()
		switch enclose, enclosed := interval.Functions[f.Name]; {
		case e == expr.Pi:
			return c.emit(step{op: opPi, fixed: true}, interval.FloatPi())
		case e.IsPiecewise():
			return c.operation(opChoose, c.node(args[1]), c.node(args[2]), c.node(args[0]))
		case f.Name == "sign":
			return c.operation(opSign, c.node(args[0]), c.node(args[0]), 0)
		case enclosed:
			call := &callee{f, enclose, interval.Functions[f.Inverse]}
			return c.apply(step{op: opCall, a: c.node(args[0]), b: c.node(args[len(args)-1]), f: call})
		case f.Definition != "":
			return c.node(e.Definition())
		}
	}
	return c.emit(step{op: opOpaque, fixed: true}, interval.Float{Lo: -inf, Hi: inf, Domain: interval.Partial})
}

func (c compiler) chain(o op, args []*expr.Expr) int {
	i := c.node(args[0])
	for _, a := range args[1:] {
		i = c.operation(o, i, c.node(a), 0)
	}
	return i
}

func (c compiler) power(base, exponent *expr.Expr) int {
	if isCall(base, "exp") { // exp(u)^c may be in range when exp(u) is not
		return c.node(expr.Call("exp", expr.Mul(exponent, base.Args()[0])))
	}
	a := c.node(base)
	if n, ok := exponent.Int(); ok {
		return c.operation(opPowInt, a, a, n)
	}
	if n, ok := expr.Mul(expr.Int(2), exponent).Int(); ok {
		root := c.operation(opSqrt, a, a, 0)
		return c.operation(opPowInt, root, root, n)
	}
	return c.operation(opPow, a, c.node(exponent), 0)
}

func isCall(e *expr.Expr, name string) bool { return e.Op() == expr.OpCall && e.Name() == name }

func (t *tape) floatStep(s step) interval.Float {
	a, b, sign := t.values[s.a], t.values[s.b], t.signs[s.a]
	var z interval.Float
	switch s.op {
	case opSign:
		return t.signum(sign, a.Domain)
	case opChoose:
		z, d := choose(t.signs[s.n], a, b)
		z.Domain = max(z.Domain, d, t.values[s.n].Domain)
		return z
	case opCall:
		z = s.f.enclose.Float(a, b)
	default:
		z = arithmetic(s, a, b)
	}
	// These fail only at or across 0, which the operand may merely approach.
	if z.Domain == interval.Partial && (sign == logic.Positive && (s.op == opPow || s.op == opCall && s.f.Name == "log") ||
		s.op == opPowInt && (sign == logic.Positive || sign == logic.Negative)) {
		z.Domain = max(a.Domain, b.Domain)
	}
	return z
}

// number is what interval.Float and interval.Big have in common.
type number[T any] interface {
	Add(T) T
	Mul(T) T
	Pow(T) T
	PowInt(int) T
	Sqrt() T
	Hull(T) T
}

// arithmetic computes a sum, a product or a power.
func arithmetic[T number[T]](s step, a, b T) T {
	switch s.op {
	case opAdd:
		return a.Add(b)
	case opMul:
		return a.Mul(b)
	case opPow:
		return a.Pow(b)
	case opPowInt:
		return a.PowInt(s.n)
	}
	return a.Sqrt()
}

// choose encloses a conditional whose condition has the given signs, and says
// how much of its domain the choice leaves. Across the switching surface it may jump.
func choose[T number[T]](condition logic.Signs, a, b T) (T, interval.Domain) {
	switch {
	case condition == 0:
		return a, interval.Undefined
	case condition == logic.Positive:
		return a, interval.Defined
	case condition.Within(logic.NonPositive):
		return b, interval.Defined
	}
	return a.Hull(b), interval.Partial
}

// signum encloses the sign function of an operand that has the given signs.
func (t *tape) signum(signs logic.Signs, d interval.Domain) interval.Float {
	z := interval.Float{Lo: -1, Hi: 1, Domain: d}
	switch {
	case signs == logic.Negative:
		z.Hi = -1
	case signs == logic.Positive:
		z.Lo = 1
	case !t.kinks:
		z.Domain = max(d, interval.Partial)
	}
	if signs == logic.Zero && !t.kinks {
		return interval.Float{Domain: d}
	}
	return z
}

// stepSigns returns the signs that a step can have, judging by its operands'.
func (t *tape) stepSigns(s step) logic.Signs {
	a, b := t.signs[s.a], t.signs[s.b]
	switch s.op {
	case opAdd:
		return a.Plus(b)
	case opMul:
		return a.Times(b)
	case opSqrt:
		return a
	case opCall:
		if s.f.Signs != nil {
			return logic.Signs(s.f.Signs(builtin.Signs(a), builtin.Signs(b)))
		}
	case opChoose:
		return when(a, t.signs[s.n].Meets(logic.Positive)) | when(b, t.signs[s.n].Meets(logic.NonPositive))
	case opPowInt:
		if s.n%2 != 0 {
			return a
		}
		return a.Times(a)
	case opPow:
		if a == logic.Positive {
			return logic.Positive
		}
	}
	return logic.Any
}

// run evaluates every step over b. Unknowns that open marks as positive are
// taken to stay above 0; with a nil list, b is closed and may lie anywhere.
func (t *tape) run(w *work.Meter, b box, open []Var) {
	w.Spend(t.cost)
	for i, s := range t.steps {
		switch {
		case s.fixed:
		case s.op == opVar:
			t.values[i], t.signs[i] = b[i], signsOf(b[i])
			if open != nil && open[i].Positive {
				t.signs[i] &= logic.Positive
			}
		default:
			t.values[i] = t.floatStep(s)
			t.signs[i] = signsOf(t.values[i]) & t.stepSigns(s)
		}
	}
}

// over encloses the outputs on the closed box b.
func (t *tape) over(w *work.Meter, b box) box {
	t.run(w, b, nil)
	out := make(box, len(t.outputs))
	for k, i := range t.outputs {
		out[k] = t.values[i]
	}
	return out
}

// precisely encloses the outputs at x, working to the given number of bits.
func (t *tape) precisely(w *work.Meter, x []interval.Big, bits uint) []interval.Big {
	words := int64(bits/64 + 1)
	w.Spend(t.cost * (16 + words*words))
	values := make([]interval.Big, len(t.steps))
	for i, s := range t.steps {
		switch s.op {
		case opVar:
			values[i] = x[i]
		case opConst:
			values[i] = interval.BigFromRat(s.value, bits)
		case opPi:
			values[i] = interval.BigPi(bits)
		case opOpaque:
			values[i] = t.values[i].Big(bits)
		case opSign:
			a := values[s.a].Float()
			values[i] = t.signum(signsOf(a), a.Domain).Big(bits)
		case opChoose:
			z, d := choose(signsOf(values[s.n].Float()), values[s.a], values[s.b])
			z.Domain = max(z.Domain, d, values[s.n].Domain)
			values[i] = z
		case opCall:
			values[i] = s.f.enclose.Big(values[s.a], values[s.b])
		default:
			values[i] = arithmetic(s, values[s.a], values[s.b])
		}
	}
	out := make([]interval.Big, len(t.outputs))
	for k, i := range t.outputs {
		out[k] = values[i]
	}
	return out
}

// sharpBits is the precision for residuals that drown in float64 rounding.
const sharpBits = 160

// sharply is over for a small box, without the rounding errors on the way.
func (t *tape) sharply(w *work.Meter, b box) box {
	return floats(t.precisely(w, b.big(sharpBits), sharpBits))
}

func (b box) big(bits uint) []interval.Big {
	x := make([]interval.Big, len(b))
	for i := range b {
		x[i] = b[i].Big(bits)
	}
	return x
}

func floats(x []interval.Big) box {
	b := make(box, len(x))
	for i := range x {
		b[i] = x[i].Float()
	}
	return b
}
