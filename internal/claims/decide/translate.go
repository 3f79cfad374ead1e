package decide

import (
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/piecewise"
)

// A translator turns formulas into statements about polynomials.
//
// What it cannot express it leaves out, so a translation may hold at more
// points than its formula, but never at fewer. That is enough for a proof, and
// a witness is in any case checked against the formula itself.
type translator struct {
	*translation
	values  map[poly.Var]poly.Frac
	convert *algebra.Converter
	// jacobian, if set, is equal to the model's on the context.
	jacobian [][]*expr.Expr
	// coefficients, if set, stand for those of the blocks of the Jacobian.
	coefficients [][]*expr.Expr
}

// A translation is what the translators of one problem share.
type translation struct {
	w     *work.Meter
	model *model.Model
	ring  *algebra.Ring
	// background holds throughout the problem.
	background *logic.Formula
	// definitions tie down the helper variables that were introduced.
	definitions []*logic.Formula
	counted     map[*model.Equilibrium]bool
	// along is 0 to count equilibria by the quadratic formula, and k to look for
	// a change of sign in the k-th state from the end that may be present.
	along int
	// inexact counts the places where a translation is weaker than its formula
	// or has variables of its own.
	inexact int
}

func newTranslation(w *work.Meter, m *model.Model, ring *algebra.Ring) *translation {
	return &translation{w: w, model: m, ring: ring, background: logic.True, counted: map[*model.Equilibrium]bool{}}
}

// with returns a translator that puts in values and knows some variables to be positive.
func (t *translation) with(values map[poly.Var]poly.Frac, positive []poly.Var) *translator {
	convert := t.ring.Converter(t.w, values)
	convert.AssumePositive(positive...)
	return &translator{translation: t, values: values, convert: convert}
}

// unknown is the translation of what cannot be expressed.
func (t *translation) unknown() *logic.Formula {
	t.inexact++
	return logic.True
}

// when returns a formula that holds wherever f has the given truth value.
func (t *translator) when(f *model.Formula, truth bool) *logic.Formula {
	switch f.Kind {
	case model.Compare:
		t.defineCounts(f)
		return t.compare(f.Left, f.Right, exact.SignsOf(f.Relation), truth)
	case model.Not:
		return t.when(f.Args[0], !truth)
	case model.And, model.Or:
		args := make([]*logic.Formula, len(f.Args))
		for i, a := range f.Args {
			args[i] = t.when(a, truth)
		}
		return all(truth == (f.Kind == model.And), args...)
	case model.Implies:
		return all(!truth, t.when(f.Args[0], !truth), t.when(f.Args[1], truth))
	case model.Iff:
		return logic.Or(
			logic.And(t.when(f.Args[0], true), t.when(f.Args[1], truth)),
			logic.And(t.when(f.Args[0], false), t.when(f.Args[1], !truth)))
	case model.Exists:
		if truth {
			return t.atLeast(f.Equilibrium, 1)[0]
		}
		return t.fewerThan(f.Equilibrium, 1)[0]
	}
	if checker.IsSpectral(f) {
		return t.spectral(checker.Of(f).Spectrum, truth)
	}
	return t.unknown()
}

// all is And for true and Or for false: the connective that gives a
// conjunction that truth value.
func all(truth bool, args ...*logic.Formula) *logic.Formula {
	if truth {
		return logic.And(args...)
	}
	return logic.Or(args...)
}

// guard says that none of the divisors vanishes.
func (t *translator) guard(divisors []*expr.Expr) *logic.Formula {
	var guards []*logic.Formula
	for _, d := range divisors {
		if _, defined := t.convert.Frac(d); !defined {
			return logic.False
		}
		guards = append(guards, t.compare(d, expr.Zero, logic.NonZero, true))
	}
	return logic.And(guards...)
}

// guardPowers says that no power in the terms divides by zero.
func (t *translator) guardPowers(terms []*expr.Expr) *logic.Formula {
	var guards []*logic.Formula
	piecewise.Walk(func(e *expr.Expr, mask piecewise.Mask) {
		if base, exponent := e.Power(); exponent.Op() != expr.OpConst {
			guards = append(guards, logic.Or(t.compare(mask(base), expr.Zero, logic.NonZero, true), t.compare(exponent, expr.Zero, logic.Negative, false)))
		}
	}, terms...)
	return logic.And(guards...)
}

// maxDoubts is how many roots of unknown sign in one comparison are followed
// into the complex plane.
const maxDoubts = 3

// compare translates "left - right has one of the signs".
func (t *translator) compare(left, right *expr.Expr, signs logic.Signs, truth bool) *logic.Formula {
	a, leftDefined := t.convert.Frac(left)
	b, rightDefined := t.convert.Frac(right)
	if !leftDefined || !rightDefined {
		return t.unknown() // the guards remove the points that are outside the claim
	}
	gap := a.Sub(t.w, b)
	gap = t.ring.Reduce(t.w, gap.Num()).Mul(t.w, reciprocalOfDen(t.w, gap))
	sides := []poly.Frac{a, b}
	if signs == logic.Zero || signs == logic.NonZero {
		sides = nil // complex numbers may well be equal
	}
	wanted := signs
	if !truth {
		wanted = logic.Any &^ signs
	}

	doubts := t.doubts(append(sides, gap)...)
	cases := []*logic.Formula{logic.And(t.areReal(doubts), logic.Quotient(gap, wanted))}
	if len(doubts) > maxDoubts {
		return logic.Or(cases[0], logic.And(logic.Not(t.areReal(doubts)), t.unknown()))
	}
	for subset := 1; subset < 1<<len(doubts); subset++ {
		var negative []poly.Var
		var conditions []*logic.Formula
		for i, v := range doubts {
			condition := t.areReal(doubts[i : i+1])
			if subset>>i&1 == 1 {
				negative, condition = append(negative, v), logic.Not(condition)
			}
			conditions = append(conditions, condition)
		}
		cases = append(cases, logic.And(append(conditions, t.compareComplex(negative, gap, sides, signs, truth))...))
	}
	return logic.Or(cases...)
}

func reciprocalOfDen(w *work.Meter, f poly.Frac) poly.Frac {
	reciprocal := poly.FracOf(poly.Int(1))
	for _, d := range f.DenFactors() {
		reciprocal = reciprocal.Mul(w, poly.FracOf(d.Poly).Pow(w, -d.Exp))
	}
	return reciprocal
}

// compareComplex is compare where the kernels in negative have a negative
// argument. The variable of such a square root stands for its size.
func (t *translator) compareComplex(negative []poly.Var, gap poly.Frac, sides []poly.Frac, signs logic.Signs, truth bool) *logic.Formula {
	for _, f := range append(sides, gap) {
		for _, v := range f.Vars() {
			k := t.ring.Kernel(v)
			if k == nil {
				continue
			}
			inner := slices.ContainsFunc(t.doubts(k.Evaluated()...), func(u poly.Var) bool { return slices.Contains(negative, u) })
			if inner || slices.Contains(negative, v) && k.Index != 2 {
				return t.unknown()
			}
		}
	}
	var holds *logic.Formula
	if sides == nil {
		re, im := t.parts(gap.Num(), negative)
		holds = logic.And(logic.Atom(re, logic.Zero), logic.Atom(im, logic.Zero))
		if signs == logic.NonZero {
			holds = logic.Not(holds)
		}
	} else {
		re, _ := t.direction(gap, negative)
		_, leftIm := t.direction(sides[0], negative)
		_, rightIm := t.direction(sides[1], negative)
		holds = logic.And(logic.Atom(leftIm, logic.Zero), logic.Atom(rightIm, logic.Zero), logic.Atom(re, signs))
	}
	if truth {
		return holds
	}
	return logic.Not(holds)
}

// parts returns the real and imaginary part of p, when each of some variables
// v stands for i·v.
func (t *translator) parts(p poly.Poly, imaginary []poly.Var) (re, im poly.Poly) {
	var byPowerOfI [4][]poly.Term
	for _, term := range p.Terms() {
		n := 0
		for _, power := range term.Powers {
			if slices.Contains(imaginary, power.Var) {
				n += power.Exp
			}
		}
		byPowerOfI[n%4] = append(byPowerOfI[n%4], term)
	}
	return poly.FromTerms(byPowerOfI[0]).Sub(poly.FromTerms(byPowerOfI[2])),
		poly.FromTerms(byPowerOfI[1]).Sub(poly.FromTerms(byPowerOfI[3]))
}

// direction returns the parts of a positive multiple of f: its numerator times
// the conjugate of its denominator.
func (t *translator) direction(f poly.Frac, imaginary []poly.Var) (re, im poly.Poly) {
	a, b := t.parts(f.Num(), imaginary)
	c, d := t.parts(f.Den(), imaginary)
	return a.Mul(t.w, c).Add(b.Mul(t.w, d)), b.Mul(t.w, c).Sub(a.Mul(t.w, d))
}
