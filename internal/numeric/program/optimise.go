package program

import (
	"math"
	"slices"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
)

// rewrites run in this order before lowering, and each is kept if it makes the
// program cheaper. Unlike passes they change how results round. So they leave
// alone all divisors and the arguments of functions and roots, where a last bit
// can turn zero into NaN: sqrt(1 − x/K) is still 0 at x = K.
var rewrites = []func(*optimiser, []*expr.Expr) []*expr.Expr{
	(*optimiser).invertParameters, // x/K becomes x × (1/K), and 1/K is hoisted
	(*optimiser).shareReciprocals, // a/D and b/D² become a R and b R², with R = 1/D
	(*optimiser).factorSums,       // a x − b x y becomes x (a − b y)
}

// Optimise is like Compile, for code that is bound by the number of its
// operations rather than by their latency, as vector code is.
func Optimise(inputs Inputs, outputs []*expr.Expr) (*Program, error) {
	best, err := Compile(inputs, outputs)
	if err != nil {
		return nil, err
	}
	o := newOptimiser(inputs)
	for _, rewrite := range rewrites {
		rewritten := rewrite(o, outputs)
		if slices.Equal(rewritten, outputs) {
			continue
		}
		p, err := Compile(inputs, rewritten)
		if err != nil {
			return nil, err
		}
		if p.cost() < best.cost() {
			best, outputs = p, rewritten
		}
	}
	return best, nil
}

// touchy reports whether a last bit of an operand can change the result altogether.
func touchy(op Op) bool {
	if op < firstCall {
		return op == Sqrt || op == Log1p || op == Pow
	}
	f := op.function()
	return f.Positive != nil || f.NonNegative != nil || f.Jumps != builtin.Nowhere
}

// Fusions returns, for each sum or difference that may be one multiply-add, the
// operand (0 or 1) that is the product. That product varies and has no other
// use. As with rewrites, nothing is fused on the way to a root, a logarithm, a
// power, a function of bounded domain or a jump.
func (p *Program) Fusions() map[Value]int {
	uses, delicate := make([]int, len(p.Code)), make([]bool, len(p.Code))
	for _, v := range p.Outputs {
		uses[v]++
	}
	for v, in := range slices.Backward(p.Code) {
		for i, a := range in.Operands() {
			uses[a]++
			delicate[a] = delicate[a] || delicate[v] || touchy(in.Op) || in.Op == Select && i == 0
		}
	}
	fusions := map[Value]int{}
	for v, in := range p.Code {
		for side, a := range in.Operands() {
			if product := p.Code[a]; (in.Op == Add || in.Op == Sub) && !delicate[v] && product.Op == Mul && product.Varies && uses[a] == 1 {
				fusions[Value(v)] = side
			}
		}
	}
	return fusions
}

// cost estimates the time that the body takes, in multiplications.
func (p *Program) cost() int {
	total := -len(p.Fusions())
	for _, in := range p.Code[p.Body:] {
		switch in.Op.Name() {
		case "neg", "abs", "add", "sub", "mul":
			total++
		case "div", "sqrt", "sign", "min", "max", "floor", "ceil", "piecewise":
			total += 6
		default:
			total += 30
		}
	}
	return total
}

type optimiser struct {
	varies func(*expr.Expr) bool // whether it depends on time or a state
}

func newOptimiser(inputs Inputs) *optimiser {
	moving := map[*expr.Expr]bool{inputs.Time: true}
	for _, s := range inputs.States {
		moving[s] = true
	}
	return &optimiser{expr.Fold(func(e *expr.Expr, args []bool) bool { return moving[e] || slices.Contains(args, true) })}
}

// rewrite applies change, from the inside out, to the sums and products that
// vary and that the outputs reach by sums, products, whole powers and lets.
func (o *optimiser) rewrite(outputs []*expr.Expr, change func(*expr.Expr) *expr.Expr) []*expr.Expr {
	done := map[*expr.Expr]*expr.Expr{}
	var visit func(e *expr.Expr) *expr.Expr
	each := func(list []*expr.Expr) []*expr.Expr {
		results := make([]*expr.Expr, len(list))
		for i, e := range list {
			results[i] = visit(e)
		}
		return results
	}
	visit = func(e *expr.Expr) *expr.Expr {
		if done[e] != nil {
			return done[e]
		}
		result := e
		switch _, n := wholePower(e); {
		case !o.varies(e):
		case e.Op() == expr.OpSum || e.Op() == expr.OpProduct:
			result = change(e.With(each(e.Args())))
		case e.Op() == expr.OpLet || n > 1:
			result = e.With(each(e.Args()))
		}
		done[e] = result
		return result
	}
	return each(outputs)
}

// wholePower returns e as a whole power, which may be the first.
func wholePower(e *expr.Expr) (base *expr.Expr, n int) {
	base, exponent := e.Power()
	if n, ok := exponent.Int(); ok {
		return base, n
	}
	return e, 1
}

// invert multiplies by the reciprocals of the chosen divisors. A let keeps each
// reciprocal in one piece.
func (o *optimiser) invert(outputs []*expr.Expr, chosen func(divisor *expr.Expr) bool) []*expr.Expr {
	return o.rewrite(outputs, func(e *expr.Expr) *expr.Expr {
		factors := slices.Clone(e.Factors())
		for i, f := range factors {
			if base, n := wholePower(f); n < 0 && chosen(base) {
				factors[i] = expr.Pow(expr.Let("reciprocal", expr.Div(expr.One, base)), expr.Int(int64(-n)))
			}
		}
		return expr.Mul(factors...)
	})
}

// invertParameters spares a division in each product that has no other.
func (o *optimiser) invertParameters(outputs []*expr.Expr) []*expr.Expr {
	return o.invert(outputs, func(divisor *expr.Expr) bool { return !o.varies(divisor) })
}

// shareReciprocals inverts the divisors of more than one quotient, if that
// cannot overflow. Quotients that differ by a fixed factor are one already.
func (o *optimiser) shareReciprocals(outputs []*expr.Expr) []*expr.Expr {
	first, shared := map[*expr.Expr]*expr.Expr{}, map[*expr.Expr]bool{}
	o.rewrite(outputs, func(e *expr.Expr) *expr.Expr {
		factors := slices.DeleteFunc(slices.Clone(e.Factors()), func(f *expr.Expr) bool { return !o.varies(f) })
		quotient := expr.Mul(factors...).Canonical()
		for _, f := range factors {
			if base, n := wholePower(f); n < 0 && neverTiny(base) {
				key := base.Canonical()
				shared[key] = shared[key] || first[key] != nil && first[key] != quotient
				first[key] = quotient
			}
		}
		return e
	})
	return o.invert(outputs, func(divisor *expr.Expr) bool { return shared[divisor.Canonical()] })
}

// neverTiny reports whether e is c + u, for a number c that is not tiny. Such a
// sum is zero or at least 2⁻¹⁰⁷|c| in size, so its reciprocal cannot overflow.
func neverTiny(e *expr.Expr) bool {
	terms := e.Body().Terms()
	return len(terms) == 2 && slices.ContainsFunc(terms, func(term *expr.Expr) bool {
		c, ok := term.Rat()
		if !ok {
			return false
		}
		f, _ := c.Float64()
		return math.Abs(f) > 1e-100
	})
}

// factorSums finds the per-capita forms, and Horner's rule with them.
func (o *optimiser) factorSums(outputs []*expr.Expr) []*expr.Expr {
	return o.rewrite(outputs, func(e *expr.Expr) *expr.Expr { return o.factor(e.Terms()) })
}

// factor adds up terms, taking out the commonest factor for as long as two terms share one.
func (o *optimiser) factor(terms []*expr.Expr) *expr.Expr {
	var done []*expr.Expr
	for {
		common := o.commonestFactor(terms)
		if common == nil {
			break
		}
		var inside, outside []*expr.Expr
		for _, term := range terms {
			if slices.Contains(o.movable(term), common) {
				inside = append(inside, without(term, common))
			} else {
				outside = append(outside, term)
			}
		}
		done, terms = append(done, expr.Mul(common, o.factor(inside))), outside
	}
	// What is no product comes first, so that each product can be fused with
	// the sum so far. Quotients take longest, and come last.
	done = append(done, terms...)
	place := func(term *expr.Expr) int {
		switch {
		case !o.varies(term) || term.Op() != expr.OpProduct:
			return 0
		case o.movable(term) != nil:
			return 1
		}
		return 2
	}
	slices.SortStableFunc(done, func(a, b *expr.Expr) int { return place(a) - place(b) })
	return expr.Add(done...)
}

// without returns the term with one power of a factor less.
func without(term, factor *expr.Expr) *expr.Expr {
	factors := slices.Clone(term.Factors())
	for i, f := range factors {
		if base, n := wholePower(f); base == factor {
			factors[i] = expr.Pow(base, expr.Int(int64(n-1)))
		}
	}
	return expr.Mul(factors...)
}

// commonestFactor returns nil if no two terms share a factor.
func (o *optimiser) commonestFactor(terms []*expr.Expr) (common *expr.Expr) {
	counts, most := map[*expr.Expr]int{}, 1
	for _, term := range terms {
		for _, f := range o.movable(term) {
			counts[f]++
			if counts[f] > most {
				common, most = f, counts[f]
			}
		}
	}
	return common
}

// movable returns the varying factors that may be taken out of a term. A
// quotient has none: x y/(x + z) can be finite where y/(x + z) overflows, and
// prey and predator usually share the quotient whole.
func (o *optimiser) movable(term *expr.Expr) []*expr.Expr {
	var factors []*expr.Expr
	for _, f := range term.Factors() {
		base, n := wholePower(f)
		switch {
		case !o.varies(base):
		case n < 0:
			return nil
		case n <= maxUnrolled:
			factors = append(factors, base)
		}
	}
	return factors
}
