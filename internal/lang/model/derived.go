package model

import (
	"fmt"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// rate returns the right-hand side of the i-th state, or nil.
func (r *resolver) rate(i int, at source.Span) quantity {
	if r.rates[i] == nil {
		return quantity{}
	}
	return r.resolve(r.rates[i], at)
}

// prime resolves W', the derivative along solutions: ∂W/∂t + Σ ∂W/∂xᵢ xᵢ'.
func (r *resolver) prime(n *syntax.Node) *expr.Expr {
	w := r.term(n.Args[0])
	if w == nil || !r.depends(n, w, onStates|onParams|onTime, "a derivative") || !r.affords(n, w) {
		return nil
	}
	if _, ok := r.params[w.Name()]; ok && w.Op() == expr.OpSymbol {
		r.fail(n.Span, source.Misplaced, w.Name()+" is a parameter, so it has no derivative in time", "a prime is not part of a name")
		return nil
	}
	var terms []*expr.Expr
	variables := expr.Symbols(w)
	for _, p := range expr.Gradient(variables)(w) {
		x := variables[p.Index]
		if i, ok := r.states[x.Name()]; ok {
			rate := r.use(r.rate(i, n.Span))
			if rate == nil {
				return nil
			}
			terms = append(terms, expr.Mul(p.Slope, rate))
		} else if r.dependence(x) == onTime {
			terms = append(terms, p.Slope)
		}
	}
	return expr.Let(syntax.Abridge(n, syntax.MaxName), r.derivative(expr.Add(terms...)))
}

// partial resolves diff(W, x).
func (r *resolver) partial(n *syntax.Node) *expr.Expr {
	args := r.terms(n.Args)
	if args == nil || !r.depends(n, args[0], ^onUnknown, "a derivative") || !r.affords(n, args[0]) {
		return nil
	}
	if by := n.Args[1]; args[1].Op() != expr.OpSymbol || r.bound[by.Text] != nil {
		r.fail(by.Span, source.Misplaced, "diff needs a state, a parameter or t here", "")
		return nil
	}
	return r.derivative(expr.Diff(args[0], args[1]))
}

// affords charges for differentiating e. The slope of a product of k factors has k² of them.
func (r *resolver) affords(n *syntax.Node, e *expr.Expr) bool {
	steps := 0
	expr.Walk(func(x *expr.Expr) { steps += len(x.Args()) * len(x.Factors()) }, e)
	return r.spend(n, steps)
}

// derivative notes the divisors that differentiation has brought into e.
func (r *resolver) derivative(e *expr.Expr) *expr.Expr { return r.use(quantity{e, divisorsIn(e)}) }

// divisorsIn returns the bases of the negative powers in e, which include such
// divisors as the sqrt(x) in the slope of sqrt(x).
func divisorsIn(e *expr.Expr) *divisors {
	return expr.Fold(func(x *expr.Expr, inner []*divisors) *divisors {
		d := &divisors{}
		base, exponent := x.Power()
		if value, ok := exponent.Rat(); ok && value.Sign() < 0 {
			d.own = []*expr.Expr{base}
		} else if x.IsPiecewise() {
			d, inner = guard(x.Trigger(), inner[1], inner[2]), inner[:1]
		}
		d.include(inner...)
		return d
	})(e)
}

// index resolves a number from 1 to the number of states.
func (r *resolver) index(n *syntax.Node) (int, bool) {
	e := r.term(n)
	if e == nil {
		return 0, false
	}
	if constant := r.shape(e).constant; constant != nil {
		if k, ok := constant.Int(); ok && 1 <= k && k <= len(r.rates) {
			return k, true
		}
	}
	r.fail(n.Span, source.WrongCount, fmt.Sprintf("this must be a whole number from 1 to %d, the number of states", len(r.rates)), "")
	return 0, false
}

// indexed resolves jacobian[i, j].
func (r *resolver) indexed(n *syntax.Node) *expr.Expr {
	if len(n.Args) != 2 {
		r.fail(n.Span, source.WrongCount, "an entry has a row and a column", "write jacobian[1, 2]")
		return nil
	}
	i, rowOK := r.index(n.Args[0])
	j, columnOK := r.index(n.Args[1])
	if !rowOK || !columnOK {
		return nil
	}
	return r.entry(n, i, j)
}

func (r *resolver) entry(n *syntax.Node, i, j int) *expr.Expr {
	return r.ofJacobian(n, fmt.Sprintf("jacobian[%d, %d]", i, j), r.rates[i-1:i], func(slopes [][]*expr.Expr) *expr.Expr {
		return slopes[i-1][j-1]
	})
}

// invariant resolves trace, determinant, coefficient(k) or hurwitz(k).
func (r *resolver) invariant(n *syntax.Node, kind string, k int) *expr.Expr {
	if kind != "trace" && len(r.rates) > maxMinors {
		r.fail(n.Span, source.TooLarge, fmt.Sprintf("%s is limited to models of %d states", kind, maxMinors), "")
		return nil
	}
	name := kind
	if k > 0 {
		name = fmt.Sprintf("%s(%d)", kind, k)
	}
	return r.ofJacobian(n, name, r.rates, func(slopes [][]*expr.Expr) *expr.Expr {
		if k > 0 && r.coefficients == nil {
			r.coefficients = expr.Characteristic(slopes)
		}
		switch kind {
		case "determinant":
			return expr.Determinant(slopes)
		case "coefficient":
			return r.coefficients[k-1]
		case "hurwitz":
			return expr.Hurwitz(r.coefficients[:min(2*k-1, len(slopes))])[k-1] // it holds no later one
		}
		diagonal := make([]*expr.Expr, len(slopes))
		for i, row := range slopes {
			diagonal[i] = row[i]
		}
		return expr.Add(diagonal...)
	})
}

// ofJacobian returns a let over a function of the Jacobian, which is undefined
// wherever the given rows are. Each is built once, when it is first needed.
func (r *resolver) ofJacobian(n *syntax.Node, name string, rows []*definition, compute func([][]*expr.Expr) *expr.Expr) *expr.Expr {
	r.mutex.Lock()
	q, ok := r.derived[name]
	r.mutex.Unlock()
	if ok {
		return r.use(q)
	}
	rates := make([]*expr.Expr, len(r.rates))
	for i := range rates {
		if rates[i] = r.rate(i, n.Span).value; rates[i] == nil || r.shape(rates[i]).depends&onUnknown != 0 {
			return nil
		}
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.slopes == nil {
		r.slopes = expr.Jacobian(rates, r.model.StateSymbols())
	}
	value := compute(r.slopes)
	q = quantity{expr.Let(name, value), divisorsIn(value)}
	q.divisors.inner = seq.Map(rows, func(d *definition) *divisors { return d.divisors })
	r.derived[name] = q
	return r.use(q)
}
