// Package logic holds statements about the signs of real polynomials, joined
// by "and" and "or". Negation is pushed into the signs as it is applied.
package logic

import (
	"maps"
	"slices"
	"strings"

	"example.com/ecogen/internal/math/poly"
)

// Op is the kind of a formula.
type Op uint8

// The kinds of formula.
const (
	OpAtom Op = iota // the product of Factors has one of Signs
	OpAnd
	OpOr
)

// A Formula is immutable. Only the constructors build one.
type Formula struct {
	Op      Op
	Factors []Factor
	Signs   Signs
	Args    []*Formula
}

// A Factor is a primitive polynomial that is not constant, or its square.
type Factor struct {
	Poly    poly.Poly
	Key     string // of Poly
	Squared bool
}

// The only formulas without an atom.
var (
	True  = &Formula{Op: OpAnd}
	False = &Formula{Op: OpOr}
)

// Bool returns True or False.
func Bool(b bool) *Formula {
	if b {
		return True
	}
	return False
}

// Atom says that p has one of the signs.
func Atom(p poly.Poly, signs Signs) *Formula { return Product(signs, poly.Factor{Poly: p, Exp: 1}) }

// Quotient says that f, if it is defined, has one of the signs.
func Quotient(f poly.Frac, signs Signs) *Formula {
	if signs == Zero || signs == NonZero {
		return Atom(f.Num(), signs)
	}
	return Product(signs, append([]poly.Factor{{Poly: f.Num(), Exp: 1}}, f.DenFactors()...)...)
}

// Product says that a product of powers has one of the signs.
func Product(signs Signs, powers ...poly.Factor) *Formula {
	var factors []Factor
	for _, p := range powers {
		scale, primitive := p.Poly.Primitive()
		if scale.Sign() == 0 {
			return Bool(signs&Zero != 0)
		}
		if scale.Sign() < 0 && p.Exp%2 == 1 {
			signs = signs.Flip()
		}
		if !primitive.IsConstant() {
			factors = append(factors, Factor{primitive, primitive.Key(), p.Exp%2 == 0})
		}
	}
	return OfFactors(signs, factors...)
}

// OfFactors is Product for factors that are taken from other atoms.
func OfFactors(signs Signs, factors ...Factor) *Formula {
	if len(factors) == 0 || signs == 0 || signs == Any {
		return Bool(signs&Positive != 0)
	}
	var merged []Factor
	for _, f := range factors {
		if i := slices.IndexFunc(merged, func(g Factor) bool { return g.Key == f.Key }); i >= 0 {
			merged[i].Squared = merged[i].Squared == f.Squared
		} else {
			merged = append(merged, f)
		}
	}
	return &Formula{Op: OpAtom, Factors: merged, Signs: signs}
}

// And says that all the formulas hold.
func And(args ...*Formula) *Formula { return join(True, False, args) }

// Or says that one of the formulas holds.
func Or(args ...*Formula) *Formula { return join(False, True, args) }

func join(neutral, absorbing *Formula, args []*Formula) *Formula {
	var flat []*Formula
	for _, a := range args {
		switch {
		case a == absorbing:
			return a
		case a.Op == neutral.Op:
			flat = append(flat, a.Args...)
		default:
			flat = append(flat, a)
		}
	}
	switch len(flat) {
	case 0:
		return neutral
	case 1:
		return flat[0]
	}
	return &Formula{Op: neutral.Op, Args: flat}
}

// Not says that f fails.
func Not(f *Formula) *Formula {
	if f.Op == OpAtom {
		return &Formula{Op: OpAtom, Factors: f.Factors, Signs: Any &^ f.Signs}
	}
	args := make([]*Formula, len(f.Args))
	for i, a := range f.Args {
		args[i] = Not(a)
	}
	if f.Op == OpAnd {
		return Or(args...)
	}
	return And(args...)
}

// Map returns f with each atom rewritten.
func (f *Formula) Map(rewrite func(atom *Formula) *Formula) *Formula {
	if f.Op == OpAtom {
		return rewrite(f)
	}
	neutral, absorbing := True, False
	if f.Op == OpOr {
		neutral, absorbing = False, True
	}
	args := make([]*Formula, len(f.Args))
	for i, a := range f.Args {
		args[i] = a.Map(rewrite)
		if args[i] == absorbing {
			return absorbing
		}
	}
	return join(neutral, absorbing, args)
}

// Rename returns f with each variable v replaced by to(v).
func (f *Formula) Rename(to func(poly.Var) poly.Var) *Formula {
	return f.Map(func(atom *Formula) *Formula {
		powers := make([]poly.Factor, len(atom.Factors))
		for i, factor := range atom.Factors {
			powers[i] = factor.With(factor.Poly.Rename(to))
		}
		return Product(atom.Signs, powers...)
	})
}

// With returns p to the power that f has.
func (f Factor) With(p poly.Poly) poly.Factor {
	if f.Squared {
		return poly.Factor{Poly: p, Exp: 2}
	}
	return poly.Factor{Poly: p, Exp: 1}
}

// Holds evaluates f, given the sign of each polynomial.
func (f *Formula) Holds(sign func(Factor) int) bool {
	if f.Op == OpAtom {
		product := Positive
		for _, factor := range f.Factors {
			product = product.Times(factor.Raise(SignOf(sign(factor))))
		}
		return product&f.Signs != 0
	}
	decisive := f.Op == OpOr
	for _, a := range f.Args {
		if a.Holds(sign) == decisive {
			return decisive
		}
	}
	return !decisive
}

// Raise returns the signs that f may have if its polynomial has those given.
func (f Factor) Raise(s Signs) Signs {
	if f.Squared {
		return s.Squared()
	}
	return s
}

// Polys returns the distinct polynomials of f, in order of appearance.
func (f *Formula) Polys() []poly.Poly {
	var polys []poly.Poly
	seen := map[string]bool{}
	var walk func(*Formula)
	walk = func(f *Formula) {
		for _, factor := range f.Factors {
			if !seen[factor.Key] {
				seen[factor.Key] = true
				polys = append(polys, factor.Poly)
			}
		}
		for _, a := range f.Args {
			walk(a)
		}
	}
	walk(f)
	return polys
}

// Vars returns the variables of f in increasing order.
func (f *Formula) Vars() []poly.Var {
	found := map[poly.Var]bool{}
	for _, p := range f.Polys() {
		for _, v := range p.Vars() {
			found[v] = true
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// Size returns the number of terms in f.
func (f *Formula) Size() int {
	size := 0
	for _, factor := range f.Factors {
		size += factor.Poly.Len()
	}
	for _, a := range f.Args {
		size += a.Size()
	}
	return size
}

// String formats f for debugging.
func (f *Formula) String() string {
	var parts []string
	for _, factor := range f.Factors {
		parts = append(parts, "("+factor.Poly.String()+")")
		if factor.Squared {
			parts = append(parts, "^2")
		}
	}
	for _, a := range f.Args {
		parts = append(parts, a.String())
	}
	switch f.Op {
	case OpAnd:
		return "and[" + strings.Join(parts, ", ") + "]"
	case OpOr:
		return "or[" + strings.Join(parts, ", ") + "]"
	}
	return strings.Join(parts, "") + " " + f.Signs.String() + " 0"
}
