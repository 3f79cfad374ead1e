// Package exact evaluates expressions at one point, and is never certain and
// wrong. It has the last word on every witness and every verdict of stability.
//
// A [Value] is a pair of real numbers. Each is a rational, which is the common
// and cheap case, or else a record of the operation that made it. A question
// about such a record goes to intervals first. Only if they cannot tell it from
// zero is it expanded into a normal form, where algebraic numbers are decided by
// a tower of roots, and exponentials, logarithms and sines by cancelling. What
// is left gets more precision, up to a cap, and then the answer is [Unknown].
package exact

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/algebra"
)

// A Point gives values to the variables of a ring, which it only reads. It
// remembers all that it computes, so it and its values serve one goroutine,
// and they charge its meter, so they must not outlive that: see [Point.Metered].
type Point struct {
	w      *work.Meter
	ring   *algebra.Ring
	values map[poly.Var]poly.Frac
	at     algebraic.Point
	refine func(bits uint) map[poly.Var]interval.Big

	zero, one *number
	boxes     []map[poly.Var]interval.Big // by tier
	byExpr    map[*expr.Expr]Value
	byVar     map[poly.Var]Value
	field     *field // nil until a normal form is needed
}

// New returns the point where a variable has its entry in values, or else its
// coordinate in at, or else, if it is a kernel, the value of its formula. The
// entries are read by the same rule. Whatever depends on a variable that has
// none of these, or on a cycle of entries, is unknown.
func New(w *work.Meter, ring *algebra.Ring, at algebraic.Point, values map[poly.Var]poly.Frac) *Point {
	p := &Point{
		w: w, ring: ring, values: values, at: at,
		byExpr: map[*expr.Expr]Value{}, byVar: map[poly.Var]Value{},
	}
	p.zero, p.one = p.integer(0), p.integer(1)
	return p
}

// Enclosed is New for coordinates that are known by certified boxes. Every box
// that refine returns must hold the same point, and should shrink as bits grows;
// refine may return nil once it can do no better. A side of width zero is exact.
func Enclosed(w *work.Meter, ring *algebra.Ring, values map[poly.Var]poly.Frac,
	refine func(bits uint) map[poly.Var]interval.Big) *Point {
	p := New(w, ring, algebraic.Point{}, values)
	p.refine = refine
	return p
}

// Metered returns the same point with nothing remembered, charging w. It is the
// way to use a point in another goroutine or after its own work.Run has ended.
func (p *Point) Metered(w *work.Meter) *Point {
	q := New(w, p.ring, p.at, p.values)
	q.refine = p.refine
	return q
}

// Value returns the value of e.
func (p *Point) Value(e *expr.Expr) Value {
	v, ok := p.byExpr[e.Canonical()]
	if !ok {
		p.w.Spend(4)
		v = p.evaluate(e)
		p.byExpr[e.Canonical()] = v
	}
	return v
}

func (p *Point) evaluate(e *expr.Expr) Value {
	args := make([]Value, len(e.Args()))
	for i, a := range e.Args() {
		args[i] = p.Value(a)
	}
	switch e.Op() {
	case expr.OpConst:
		r, _ := e.Rat()
		return p.rational(r).value()
	case expr.OpSum, expr.OpLet:
		return seq.ByHalves(args, Value.Add)
	case expr.OpProduct:
		return seq.ByHalves(args, Value.Mul)
	case expr.OpPower:
		return args[0].pow(args[1])
	case expr.OpCall:
		if definition := e.Definition(); definition != nil {
			return p.Value(definition)
		}
		return p.call(e.Name(), args)
	}
	if v, ok := p.ring.Lookup(e); ok {
		return p.variable(v)
	}
	return unknown
}

// Frac returns the value of a rational function of the ring's variables.
func (p *Point) Frac(f poly.Frac) Value {
	v := p.polynomial(f.Num())
	for _, d := range f.DenFactors() {
		v = v.Mul(p.polynomial(d.Poly).powInt(-d.Exp))
	}
	return v
}

func (p *Point) polynomial(q poly.Poly) Value {
	for _, v := range q.Vars() {
		if value := p.variable(v); value.defined != Yes {
			return value
		}
	}
	q = q.Partial(p.w, func(v poly.Var) *big.Rat {
		if value := p.variable(v); value.im.isZero() {
			return value.re.rat
		}
		return nil
	})
	if c, ok := q.Constant(); ok {
		return p.rational(c).value()
	}
	var terms []Value
	for _, t := range q.Terms() {
		term := p.rational(t.Coef).value()
		for _, power := range t.Powers {
			term = term.Mul(p.variable(power.Var).powInt(power.Exp))
		}
		terms = append(terms, term)
	}
	return seq.ByHalves(terms, Value.Add)
}

func (p *Point) variable(v poly.Var) Value {
	value, ok := p.byVar[v]
	if !ok {
		p.byVar[v] = unknown // what a cycle finds
		value = p.lookUp(v)
		p.byVar[v] = value
	}
	return value
}

func (p *Point) lookUp(v poly.Var) Value {
	if f, ok := p.values[v]; ok && !f.Equal(poly.FracOf(poly.Variable(v))) {
		return p.Frac(f)
	}
	if r, ok := p.at.Rat(v); ok {
		return p.rational(r).value()
	}
	if p.at.Has(v) {
		return (&number{p: p, op: opCoordinate, n: int(v)}).value()
	}
	if side, ok := p.side(v, 0); ok {
		if side.Width().Sign() == 0 {
			r, _ := side.Lo().Rat(nil)
			return p.rational(r).value()
		}
		return (&number{p: p, op: opBoxed, n: int(v)}).value()
	}
	if int(v) >= p.ring.Len() || p.ring.Kernel(v) == nil {
		return unknown
	}
	k := p.ring.Kernel(v)
	args := make([]Value, len(k.Args))
	for i, a := range k.Args {
		args[i] = p.Frac(a)
	}
	switch k.Name {
	case algebra.Root:
		return args[0].pow(p.rational(big.NewRat(1, int64(k.Index))).value())
	case algebra.Power:
		return args[0].pow(args[1])
	}
	return p.call(k.Name, args)
}

// side returns the best enclosure of v among the boxes up to the tier t.
func (p *Point) side(v poly.Var, t tier) (interval.Big, bool) {
	if p.refine == nil {
		return interval.Big{}, false
	}
	for next := tier(len(p.boxes)); next <= t; next++ {
		p.boxes = append(p.boxes, p.refine(next.bits()))
	}
	for _, box := range slices.Backward(p.boxes[:t+1]) {
		if x, ok := box[v]; ok && x.Domain == interval.Defined {
			return x, true
		}
	}
	return interval.Big{}, false
}

// Enclose returns an interval around the value of e, whose relative width is at
// most 2^-bits if the point is known well enough. It reports false unless the
// value is certainly real.
func (p *Point) Enclose(e *expr.Expr, bits uint) (interval.Big, bool) {
	v := p.Value(e)
	if v.IsReal() != Yes {
		return interval.Big{}, false
	}
	return v.re.approximate(bits), true
}

// Smooth reports whether no abs, sign, min or max under the expressions sits
// at its kink. Derivatives mean nothing at a point where one does.
func (p *Point) Smooth(exprs ...*expr.Expr) Truth {
	smooth := Yes
	expr.Walk(func(e *expr.Expr) {
		if kink := e.Kink(); kink != nil {
			smooth = smooth.And(p.Value(kink).IsZero().Not())
		}
	}, exprs...)
	return smooth
}
