package model

import (
	"fmt"
	"slices"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

var (
	timeSymbol = expr.Symbol("t")
	euler      = expr.Call("exp", expr.One)
	undefined  = expr.Div(expr.One, expr.Zero)
)

// term resolves n within the limits, or returns nil.
func (r *resolver) term(n *syntax.Node) *expr.Expr {
	if r.mistakes.Full() || r.call != nil && !r.spend(n, 1) {
		return nil
	}
	if r.depth >= maxDepth {
		r.failDeep(n)
		return nil
	}
	r.depth++
	e := r.build(n)
	r.depth--
	if e == nil || r.call != nil && !r.spend(n, len(e.Args())) {
		return nil
	}
	switch s := r.shape(e); {
	case s.huge:
		r.failHuge(n)
	case s.depth > maxDepth:
		r.failDeep(n)
	default:
		return e
	}
	return nil
}

// terms resolves all of the nodes, and returns nil if any has a mistake.
func (r *resolver) terms(nodes []*syntax.Node) []*expr.Expr {
	terms := seq.Map(nodes, r.term)
	if slices.Contains(terms, nil) {
		return nil
	}
	return terms
}

func (r *resolver) build(n *syntax.Node) *expr.Expr {
	switch n.Kind {
	case syntax.Number:
		if p, ok := r.number(n); ok {
			return expr.Const(p.Value)
		}
	case syntax.Name:
		return r.name(n)
	case syntax.Call:
		return r.apply(n)
	case syntax.Prime:
		return r.prime(n)
	case syntax.Index:
		return r.indexed(n)
	case syntax.Sum, syntax.Negate, syntax.Product, syntax.Over, syntax.Power:
		if args := r.terms(n.Args); args != nil {
			return r.arithmetic(n, args)
		}
	case syntax.Tuple, syntax.List, syntax.Set:
		r.fail(n.Span, source.Misplaced, "a single value is needed here, not a list",
			"a tuple is compared with a tuple, a matrix with jacobian, and a set with eigenvalues")
	default:
		r.fail(n.Span, source.Misplaced, "a value is needed here, not a formula", "")
	}
	return nil
}

func (r *resolver) arithmetic(n *syntax.Node, args []*expr.Expr) *expr.Expr {
	switch {
	case n.Kind == syntax.Negate:
		return expr.Neg(args[0])
	case n.Kind == syntax.Over:
		return r.power(n, args[0], expr.Int(-1))
	case n.Kind == syntax.Power:
		return r.power(n, args[0], args[1])
	case n.Kind == syntax.Sum && !r.tooManyDigits(expr.OpSum, args):
		return expr.Add(args...)
	case n.Kind == syntax.Product && !r.tooManyDigits(expr.OpProduct, args):
		if slices.Contains(args, undefined) { // in a branch of piecewise; 0/0 must not become 0
			return undefined
		}
		return expr.Mul(args...)
	}
	r.failHuge(n)
	return nil
}

func (r *resolver) power(n *syntax.Node, base, exponent *expr.Expr) *expr.Expr {
	if base == euler {
		return expr.Call("exp", exponent)
	}
	if r.tooManyDigits(expr.OpPower, []*expr.Expr{base, exponent}) {
		r.failHuge(n)
		return nil
	}
	if r.evidentSigns(exponent, 0) == builtin.Negative {
		if r.shape(base).constant == expr.Zero && !r.guarded {
			r.fail(n.Span, source.Undefined, "this divides by zero", "")
			return nil
		}
		r.divisors.own = append(r.divisors.own, base)
	}
	return expr.Pow(base, exponent)
}

// evidentSigns bounds the signs that e has at admissible points, by a few levels
// of arithmetic on what is plainly real.
func (r *resolver) evidentSigns(e *expr.Expr, level int) builtin.Signs {
	if sign, known := r.constantSign(e); known {
		return builtin.SignOf(sign)
	}
	if i, ok := r.params[e.Name()]; ok && e.Op() == expr.OpSymbol && r.model.Params[i].Domain == Positive {
		return builtin.Positive
	}
	if level > 4 || e.Op() == expr.OpCall {
		return builtin.Any
	}
	args := seq.Map(e.Args(), func(a *expr.Expr) builtin.Signs { return r.evidentSigns(a, level+1) })
	if e.Op() == expr.OpPower && args[0] != builtin.Positive {
		return builtin.Any
	}
	return e.Signs(args)
}

func (r *resolver) name(n *syntax.Node) *expr.Expr {
	if e := r.bound[n.Text]; e != nil {
		return e
	}
	if i, ok := r.states[n.Text]; ok {
		return r.model.States[i].Symbol
	}
	if i, ok := r.params[n.Text]; ok {
		return r.model.Params[i].Symbol
	}
	if d := r.let(n.Text); d != nil && len(d.Args) == 0 {
		return r.use(r.resolve(d, n.Span))
	}
	if r.lets[n.Text] == nil && !r.doubtful[n.Text] {
		switch n.Text {
		case "t":
			return timeSymbol
		case "pi":
			return expr.Pi
		case "e":
			return euler
		case "reproduction":
			return Reproduction
		case "trace", "determinant":
			return r.invariant(n, n.Text, 0)
		}
	}
	r.undeclared(n)
	return nil
}

// apply resolves a call.
func (r *resolver) apply(n *syntax.Node) *expr.Expr {
	d := r.let(n.Text)
	arity, known := syntax.Functions[n.Text]
	if d != nil && len(d.Args) > 0 {
		arity, known = len(d.Args), true
	} else {
		d = nil
	}
	switch {
	case d == nil && r.doubtful[n.Text]:
		return nil
	case !known:
		r.notFunction(n)
		return nil
	case d == nil && n.Text == "piecewise":
		return r.piecewise(n)
	case arity == syntax.Many && len(n.Args) < 2:
		r.fail(n.Span, source.WrongCount, n.Text+" takes two or more arguments", "")
		return nil
	case arity != syntax.Many && len(n.Args) != arity:
		r.fail(n.Span, source.WrongCount, fmt.Sprintf("%s takes %s, not %d", n.Text, counted(arity, "argument"), len(n.Args)), "")
		return nil
	case d != nil:
		return r.expand(n, d)
	}
	switch n.Text {
	case "diff":
		return r.partial(n)
	case "coefficient", "hurwitz":
		if k, ok := r.index(n.Args[0]); ok {
			return r.invariant(n, n.Text, k)
		}
	case "count":
		if e := r.equilibriumAt(n.Args[0]); e != nil {
			return e.Count()
		}
	case "charpoly":
		r.fail(n.Span, source.Misplaced, "charpoly can only start a formula", "write charpoly(lambda) = … or charpoly(lambda) has factor …")
	default:
		if args := r.terms(n.Args); args != nil {
			return r.function(n, args)
		}
	}
	return nil
}

// function applies a function of builtin.Table, whose pole counts as a divisor.
func (r *resolver) function(n *syntax.Node, args []*expr.Expr) *expr.Expr {
	f := builtin.Named(n.Text)
	if f.Variadic {
		return extremum(f.Name, args)
	}
	if pole := expr.Formula(f.Pole, args...); pole != nil && r.power(n, pole, expr.Int(-1)) == nil {
		return nil
	}
	return expr.Call(f.Name, args...)
}

// extremum applies min or max to any number of arguments, in a balanced tree.
func extremum(name string, args []*expr.Expr) *expr.Expr {
	if len(args) == 1 {
		return args[0]
	}
	half := (len(args) + 1) / 2
	return expr.Call(name, extremum(name, args[:half]), extremum(name, args[half:]))
}

// A callKey is a function with its arguments. Those before the last are
// numbered as a prefix, which makes a list of any length comparable.
type callKey struct {
	function *definition
	prefix   int
	last     *expr.Expr
	guarded  bool
}

// expand writes out a call of the user's function d.
func (r *resolver) expand(n *syntax.Node, d *definition) *expr.Expr {
	args := r.terms(n.Args)
	if r.resolve(d, n.Span).value == nil || args == nil {
		return nil
	}
	key, bound := callKey{function: d}, map[string]*expr.Expr{}
	for i, a := range args {
		if r.prefixes[key] == 0 {
			r.prefixes[key] = len(r.prefixes) + 1
		}
		key = callKey{d, r.prefixes[key], a, r.guarded}
		bound[d.Args[i].Text] = a
	}
	q, ok := r.calls[key]
	if !ok {
		f := frame{bound: bound, call: r.call, guarded: r.guarded}
		if f.call == nil {
			f.call = n
		}
		q = r.within(f, d.Body)
		r.calls[key] = q
	}
	return r.use(q)
}

// restricted resolves a term that may depend only on what is allowed, and
// whose constants must be numbers that a computation can use.
func (r *resolver) restricted(n *syntax.Node, allowed dependence, what string) *expr.Expr {
	e := r.within(frame{}, n).value
	if e == nil || !r.depends(n, e, allowed, what) || !r.finite(n, e) {
		return nil
	}
	if constant := r.shape(e).constant; constant != nil {
		return constant
	}
	return e
}

// depends checks that e depends only on what is allowed.
func (r *resolver) depends(n *syntax.Node, e *expr.Expr, allowed dependence, what string) bool {
	forbidden := r.shape(e).depends &^ allowed
	if forbidden == 0 {
		return true
	}
	var first *expr.Expr
	expr.Walk(func(x *expr.Expr) {
		if first == nil && r.dependence(x)&forbidden != 0 {
			first = x
		}
	}, e)
	hint := ""
	if r.dependence(first) == onParams {
		hint = "give a number; a quantity that follows from parameters is a let"
	}
	r.fail(n.Span, source.Misplaced, what+" cannot depend on "+first.Name(), hint)
	return false
}

func (r *resolver) finite(n *syntax.Node, e *expr.Expr) bool {
	overflow := r.shape(e).overflow
	if overflow {
		r.fail(n.Span, source.Undefined, "this holds a constant that is not a real number of ordinary size", "constants here must be real, and below 1.8e308")
	}
	return !overflow
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
