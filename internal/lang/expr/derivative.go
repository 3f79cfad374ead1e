package expr

import (
	"cmp"
	"slices"
)

// A Partial is a non-zero entry of a gradient.
type Partial struct {
	Index int // of the variable
	Slope *Expr
}

// An innerSlope is a Partial of one of a node's operands.
type innerSlope struct {
	Partial
	operand int
}

// Gradient returns a function that gives the non-zero derivatives of an
// expression in the symbols x, in their order. A node costs only as much as
// the symbols below it, so a sparse system is differentiated in linear time.
func Gradient(x []*Expr) func(*Expr) []Partial {
	index := make(map[*Expr]int, len(x))
	for j, symbol := range x {
		index[symbol] = j
	}
	return Fold(func(e *Expr, operands [][]Partial) []Partial {
		if j, ok := index[e]; ok {
			return []Partial{{j, One}}
		}
		var inner []innerSlope
		for i, gradient := range operands {
			for _, p := range gradient {
				inner = append(inner, innerSlope{p, i})
			}
		}
		slices.SortStableFunc(inner, func(a, b innerSlope) int { return cmp.Compare(a.Index, b.Index) })
		var gradient []Partial
		for len(inner) > 0 {
			j, n := inner[0].Index, 1
			for n < len(inner) && inner[n].Index == j {
				n++
			}
			if slope := e.chainRule(inner[:n]); slope != Zero {
				gradient = append(gradient, Partial{j, slope})
			}
			inner = inner[n:]
		}
		return gradient
	})
}

// Derivative returns a function that differentiates in the symbol x.
func Derivative(x *Expr) func(*Expr) *Expr {
	gradient := Gradient([]*Expr{x})
	return func(e *Expr) *Expr {
		if g := gradient(e); len(g) > 0 {
			return g[0].Slope
		}
		return Zero
	}
}

// Diff returns the derivative of e in the symbol x.
func Diff(e, x *Expr) *Expr { return Derivative(x)(e) }

// chainRule returns the derivative of e in one variable, given those of its operands that are not 0.
func (e *Expr) chainRule(inner []innerSlope) *Expr {
	if e.IsPiecewise() {
		slopes := []*Expr{Zero, Zero, Zero}
		for _, s := range inner {
			slopes[s.operand] = s.Slope
		}
		return Piecewise(e.args[0], slopes[1], slopes[2])
	}
	terms := make([]*Expr, len(inner))
	for k, s := range inner {
		terms[k] = e.partial(s.operand, s.Slope)
	}
	return Add(terms...)
}

// partial returns slope times the derivative of e in its i-th operand.
func (e *Expr) partial(i int, slope *Expr) *Expr {
	switch {
	case e.op == OpSum || e.op == OpLet:
		return slope
	case e.op == OpProduct:
		return e.productRule(i, slope)
	case e.op == OpCall:
		return Mul(slope, Formula(e.Function().Slopes[i], e.args...))
	case i == 0:
		// n*u^(n-1), and never n*u^n/u: boundary equilibria sit at u = 0.
		return Mul(e.args[1], slope, Pow(e.args[0], Sub(e.args[1], One)))
	}
	return Mul(slope, e, Call("log", e.args[0]))
}

// maxDistributed bounds the sums that productRule opens, so that derivatives
// stay in proportion to the graph.
const maxDistributed = 16

// productRule returns the product e with slope in place of its i-th factor.
//
// A term of the slope may be infinite where another factor vanishes, as in
// x*(1 - y - (x/K)^θ) at x = 0 for θ < 1. Such a term is multiplied out, so
// that x*(x/K)^(θ-1) becomes K*(x/K)^θ and is not computed as 0*∞.
func (e *Expr) productRule(i int, slope *Expr) *Expr {
	with := func(factor *Expr) *Expr {
		factors := slices.Clone(e.args)
		factors[i] = factor
		return Mul(factors...)
	}
	terms := slope.Terms()
	if len(terms) > maxDistributed || !slices.ContainsFunc(terms, hasSteepFactor) {
		return with(slope)
	}
	var kept, opened []*Expr
	for _, term := range terms {
		if hasSteepFactor(term) {
			if product := absorb(with(term)); !hasSteepFactor(product) {
				opened = append(opened, product)
				continue
			}
		}
		kept = append(kept, term)
	}
	return Add(with(Add(kept...)), Add(opened...))
}

func hasSteepFactor(e *Expr) bool { return slices.ContainsFunc(e.Factors(), isSteep) }

// isSteep reports whether e looks like the slope of a root: a power such as
// u^(-1/2) or u^(θ - 1), which may be infinite at u = 0.
func isSteep(e *Expr) bool {
	_, exponent := e.Power()
	if exponent.op == OpConst && exponent.value.IsInt() {
		return false
	}
	return slices.ContainsFunc(exponent.Terms(), func(t *Expr) bool { return t.op == OpConst && t.value.Sign() < 0 })
}

// absorb writes u*u^p as u^(p+1) in a product, where u^p is steep and u is
// itself a product. Mul does so for any other u.
func absorb(product *Expr) *Expr {
	factors := product.Factors()
	for i, f := range factors {
		base, exponent := f.Power()
		if base.op != OpProduct || !isSteep(f) {
			continue
		}
		rest := Div(Mul(slices.Delete(slices.Clone(factors), i, i+1)...), base)
		newDivisor := func(g *Expr) bool {
			_, n := g.Power()
			return n == minusOne && !slices.Contains(factors, g)
		}
		if !slices.ContainsFunc(rest.Factors(), newDivisor) {
			return Mul(rest, Pow(base, Add(exponent, One)))
		}
	}
	return product
}
