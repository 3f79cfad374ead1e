package decide

// This file says what the prover may assume about kernels. Roots, kinks and
// conditionals are defined exactly. Of the other functions it knows only some
// inequalities, so there a failed proof says nothing.

import (
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
)

func isTranscendental(k *algebra.Kernel) bool {
	return k != nil && !slices.Contains([]string{algebra.Root, algebra.Piecewise, "abs", "sign", "min", "max"}, k.Name)
}

// defineKernels returns what is known of the kernels in f. With bounds, that
// includes how transcendental ones compare, which costs more cases.
func (t *translator) defineKernels(f *logic.Formula, bounds bool) *logic.Formula {
	var definitions []*logic.Formula
	var kernels []poly.Var
	for _, v := range t.ring.Support(f.Polys()...) {
		if t.ring.Kernel(v) != nil {
			definitions, kernels = append(definitions, t.defineKernel(v, bounds)), append(kernels, v)
		}
	}
	if bounds {
		definitions = append(definitions, t.compareKernels(kernels), t.orderKernels(kernels))
	}
	return logic.And(append(definitions, t.boundAngles(kernels))...)
}

// boundAngles gives the ranges of the inverse circular functions: by π if that
// is among the kernels, and otherwise by a number just above it.
func (t *translator) boundAngles(kernels []poly.Var) *logic.Formula {
	pi := poly.Const(big.NewRat(355, 113))
	if i := slices.IndexFunc(kernels, func(v poly.Var) bool { return t.ring.Expr(v) == expr.Pi }); i >= 0 {
		pi = poly.Variable(kernels[i])
	}
	var facts []*logic.Formula
	for _, v := range kernels {
		y, low, high := poly.Variable(v).Scale(big.NewRat(2, 1)), logic.Positive, logic.Positive
		switch t.ring.Kernel(v).Name {
		case "atan":
		case "asin":
			low, high = logic.NonNegative, logic.NonNegative
		case "atan2":
			y, high = poly.Variable(v), logic.NonNegative
		default:
			continue
		}
		facts = append(facts, logic.Atom(pi.Add(y), low), logic.Atom(pi.Sub(y), high))
	}
	return logic.And(facts...)
}

// orderKernels says that asin and atan increase, and that two whole numbers
// are equal or differ by at least 1.
func (t *translator) orderKernels(kernels []poly.Var) *logic.Formula {
	var facts []*logic.Formula
	for i, v := range kernels {
		for _, u := range kernels[:i] {
			k, l, gap := t.ring.Kernel(v), t.ring.Kernel(u), poly.Variable(v).Sub(poly.Variable(u))
			switch {
			case len(facts) == maxCompared:
			case k.IsWhole() && l.IsWhole():
				facts = append(facts, notAFraction(gap))
			case k.Name == l.Name && (k.Name == "asin" || k.Name == "atan"):
				lead := k.Args[0].Sub(t.w, l.Args[0])
				cases := []*logic.Formula{t.offTheLine(k), t.offTheLine(l), logic.Not(t.areReal(t.doubts(poly.FracOf(gap))))}
				for _, sign := range logic.Any.Each() {
					cases = append(cases, logic.And(logic.Quotient(lead, sign), logic.Atom(gap, sign)))
				}
				facts = append(facts, logic.Or(cases...))
			}
		}
	}
	return logic.And(facts...)
}

// notAFraction says that p is 0, or at least 1 in size.
func notAFraction(p poly.Poly) *logic.Formula {
	one := poly.Int(1)
	return logic.Or(logic.Atom(p, logic.Zero), logic.Atom(p.Sub(one), logic.NonNegative), logic.Atom(p.Add(one), logic.NonPositive))
}

// maxCompared is how many kernels are compared in pairs.
const maxCompared = 4

// compareKernels says that the curve y = exp(x), on which each exponential and
// logarithm marks a point, lies above its tangents at those points and at
// (0, 1), and that powers with one exponent are in the order of their bases.
func (t *translator) compareKernels(kernels []poly.Var) *logic.Formula {
	type mark struct {
		x, y   poly.Frac
		unreal *logic.Formula
	}
	curve := []mark{{poly.Frac{}, poly.FracOf(poly.Int(1)), logic.False}}
	var powers []mark
	var exponents []poly.Frac
	var facts []*logic.Formula
	for _, v := range kernels {
		k, value := t.ring.Kernel(v), poly.FracOf(poly.Variable(v))
		if len(k.Args) == 0 || len(curve)+len(powers) > maxCompared {
			continue
		}
		unreal, u := t.offTheLine(k), k.Args[0]
		notPositive := logic.Or(unreal, logic.Quotient(u, logic.NonPositive))
		switch k.Name {
		case "exp":
			curve = append(curve, mark{u, value, unreal})
		case "log":
			curve = append(curve, mark{value, u, notPositive})
		case algebra.Power:
			for i, other := range powers {
				if exponents[i].Equal(k.Args[1]) {
					lead, gap := u.Sub(t.w, other.x).Mul(t.w, k.Args[1]), value.Sub(t.w, other.y)
					facts = append(facts, logic.Or(notPositive, other.unreal, logic.Quotient(lead.Mul(t.w, gap), logic.Positive),
						logic.And(logic.Quotient(lead, logic.Zero), logic.Quotient(gap, logic.Zero))))
				}
			}
			powers, exponents = append(powers, mark{u, value, notPositive}), append(exponents, k.Args[1])
		}
	}
	for i, p := range curve {
		for _, q := range curve[:i] {
			dx, dy := p.x.Sub(t.w, q.x), p.y.Sub(t.w, q.y)
			facts = append(facts, logic.Or(p.unreal, q.unreal,
				logic.And(logic.Quotient(dx, logic.Zero), logic.Quotient(dy, logic.Zero)),
				logic.And(logic.Quotient(dy.Sub(t.w, q.y.Mul(t.w, dx)), logic.Positive), logic.Quotient(dy.Sub(t.w, p.y.Mul(t.w, dx)), logic.Negative))))
		}
	}
	return logic.And(facts...)
}

func (t *translator) defineKernel(v poly.Var, bounds bool) *logic.Formula {
	k := t.ring.Kernel(v)
	if e := t.ring.Expr(v); isTranscendental(k) && len(expr.Symbols(e)) == 0 {
		if box, ok := exact.New(t.w, t.ring, algebraic.Point{}, nil).Enclose(e, 160); ok && box.Hi().MantExp(nil) < 1000 && box.Lo().MantExp(nil) > -1000 {
			lo, _ := box.Lo().Rat(nil)
			hi, _ := box.Hi().Rat(nil)
			return logic.And(above(v, lo, logic.NonNegative), above(v, hi, logic.NonPositive))
		}
	}
	if len(k.Args) == 0 {
		return logic.True
	}
	return logic.Or(t.offTheLine(k), t.axioms(poly.FracOf(poly.Variable(v)), k, bounds))
}

// above says that v - bound has one of the signs.
func above(v poly.Var, bound *big.Rat, signs logic.Signs) *logic.Formula {
	return logic.Atom(poly.Variable(v).Sub(poly.Const(bound)), signs)
}

// axioms describes y = k(u), or y = k(u, u2), for real arguments.
func (t *translator) axioms(y poly.Frac, k *algebra.Kernel, bounds bool) *logic.Formula {
	const lt, eq, gt = logic.Negative, logic.Zero, logic.Positive
	var zero poly.Frac
	one, u := poly.FracOf(poly.Int(1)), k.Args[0]
	is := func(a poly.Frac, signs logic.Signs, b poly.Frac) *logic.Formula {
		return logic.Quotient(a.Sub(t.w, b), signs)
	}
	// bySign says what holds when x is negative, zero and positive.
	bySign := func(x poly.Frac, below, at, beyond *logic.Formula) *logic.Formula {
		return logic.Or(logic.And(is(x, gt, zero), beyond), logic.And(is(x, lt, zero), below), logic.And(is(x, eq, zero), at))
	}
	optional := func(f *logic.Formula) *logic.Formula { return logic.Or(f, logic.Bool(!bounds)) }

	switch k.Name {
	case algebra.Root:
		size := logic.True
		if k.Index == 2 {
			size = is(y.Pow(t.w, 2), eq, u.Neg())
		}
		return logic.And(is(y, eq|gt, zero), bySign(u, size, is(y, eq, zero), logic.And(is(y, gt, zero), is(y.Pow(t.w, k.Index), eq, u))))
	case "abs":
		return bySign(u, is(y, eq, u.Neg()), is(y, eq, zero), is(y, eq, u))
	case "sign":
		return bySign(u, is(y, eq, one.Neg()), is(y, eq, zero), is(y, eq, one))
	case "min":
		return bySign(u.Sub(t.w, k.Args[1]), is(y, eq, u), is(y, eq, u), is(y, eq, k.Args[1]))
	case "max":
		return bySign(u.Sub(t.w, k.Args[1]), is(y, eq, k.Args[1]), is(y, eq, u), is(y, eq, u))
	case algebra.Piecewise:
		return t.inBranchTaken(k, func(branch poly.Frac) *logic.Formula { return is(y, eq, branch) })
	case "floor":
		return logic.And(is(y, lt|eq, u), is(y.Add(t.w, one), gt, u), notAFraction(y.Num()), optional(notAFraction(y.Sub(t.w, one).Num())))
	case "ceil":
		return logic.And(is(y, eq|gt, u), is(y.Sub(t.w, one), lt, u), notAFraction(y.Num()), optional(notAFraction(y.Sub(t.w, one).Num())))
	case "factorial":
		return logic.And(is(y, eq|gt, one), is(y, eq|gt, u))
	case "asin":
		return logic.Or(is(u.Pow(t.w, 2), gt, one), bySign(u, is(y, lt, u), is(y, eq, zero), is(y, gt, u)))
	case "atan":
		return bySign(u, logic.And(is(y, lt, zero), is(y, gt, u)), is(y, eq, zero), logic.And(is(y, gt, zero), is(y, lt, u)))
	case "atan2":
		return bySign(u, is(y, lt, zero), bySign(k.Args[1], is(y, gt, zero), is(y, eq, zero), is(y, eq, zero)), is(y, gt, zero))
	case "exp":
		return logic.And(is(y, gt, zero), bySign(u, is(y, lt, one), is(y, eq, one), is(y, gt, one)))
	case "log":
		return logic.Or(is(u, lt|eq, zero), bySign(u.Sub(t.w, one), is(y, lt, zero), is(y, eq, zero), is(y, gt, zero)))
	case algebra.Power: // u^n is on the side of 1 that (u - 1)·n is of 0
		side := optional(bySign(u.Sub(t.w, one).Mul(t.w, k.Args[1]), is(y, lt, one), is(y, eq, one), is(y, gt, one)))
		ofZero := bySign(k.Args[1], logic.True, is(y, eq, one), is(y, eq, zero))
		return bySign(u, logic.True, ofZero, logic.And(is(y, gt, zero), side))
	case "sin":
		return logic.And(is(y.Pow(t.w, 2), lt|eq, one), optional(logic.Or(is(y.Pow(t.w, 2), lt, u.Pow(t.w, 2)), logic.And(is(u, eq, zero), is(y, eq, zero)))))
	case "cos":
		return is(y.Pow(t.w, 2), lt|eq, one)
	}
	return logic.True
}
