package solve

import (
	"slices"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A cell is a triangular system with conditions. Cells share their slices, and
// so never write to them.
type cell struct {
	at    algebraic.Point
	fixed []Link     // the unknowns that at assigns
	chain []Link     // the unknowns eliminated; a link has no variable of an earlier one
	free  []poly.Var // the other unknowns

	// The system's inequalities, and what the case assumes. They imply that no
	// leading coefficient in the chain is zero.
	conditions []condition
	depth      int // how many cells this one is a singular part of
}

// A Link is the equation Poly = 0, to be solved for Var.
type Link struct {
	Var  poly.Var
	Poly poly.Poly
}

// A condition demands that p be not zero, positive or not negative.
type condition struct {
	p     poly.Poly
	signs logic.Signs
}

func (c condition) allows(sign int) bool { return c.signs.Meets(logic.SignOf(sign)) }

// lift returns the points of the cell over base, which assigns the free variables.
func (c cell) lift(w *work.Meter, base algebraic.Point) []algebraic.Point {
	points := []algebraic.Point{base}
	for _, l := range slices.Backward(c.chain) {
		var above []algebraic.Point
		for _, pt := range points {
			roots, _ := pt.Extend(w, l.Var, l.Poly)
			for _, root := range roots {
				if c.admits(w, root, l.Var) {
					above = append(above, root)
				}
			}
		}
		points = above
	}
	return points
}

// admits checks the conditions that pt can decide now that it has v.
func (c cell) admits(w *work.Meter, pt algebraic.Point, v poly.Var) bool {
	for _, cond := range c.conditions {
		if cond.p.Has(v) && assigns(pt, cond.p) && !cond.allows(pt.Sign(w, cond.p)) {
			return false
		}
	}
	return true
}

// equations returns the equations of the cell, with rational values put in.
func (c cell) equations(w *work.Meter) []poly.Poly {
	var zero []poly.Poly
	for _, l := range c.fixed {
		if r, ok := c.at.Rat(l.Var); ok {
			zero = append(zero, poly.Variable(l.Var).Sub(poly.Const(r)).PrimitivePart())
		} else {
			zero = append(zero, l.Poly)
		}
	}
	for _, l := range slices.Backward(c.chain) {
		zero = append(zero, c.at.Partial(w, l.Poly).PrimitivePart())
	}
	return zero
}

// reduce returns p modulo a chain, times powers of its leading coefficients.
func reduce(w *work.Meter, p poly.Poly, chain []Link) poly.Poly {
	for _, l := range chain {
		p, _ = p.PseudoRemainder(w, l.Poly, l.Var)
	}
	return p
}

// vanishes reports whether p is zero at pt whatever its other variables are.
func vanishes(w *work.Meter, pt algebraic.Point, p poly.Poly) bool {
	for _, v := range p.Vars() {
		if !pt.Has(v) {
			return !slices.ContainsFunc(p.Coefficients(v), func(c poly.Poly) bool { return !vanishes(w, pt, c) })
		}
	}
	return pt.Sign(w, p) == 0
}

// assigns reports whether pt has a value for every variable of p.
func assigns(pt algebraic.Point, p poly.Poly) bool { return len(unknowns(pt, p)) == 0 }

// unknowns returns the variables of p for which pt has no value.
func unknowns(pt algebraic.Point, p poly.Poly) []poly.Var {
	return slices.DeleteFunc(p.Vars(), pt.Has)
}

// tail returns p without its leading term in v.
func tail(w *work.Meter, p poly.Poly, v poly.Var) poly.Poly {
	return poly.FromCoefficients(w, v, p.Coefficients(v)[:p.Degree(v)])
}

// with appends to a slice that others may share.
func with[T any](s []T, more ...T) []T { return append(slices.Clip(s), more...) }

// except returns a copy of vars that lacks v.
func except(vars []poly.Var, v poly.Var) []poly.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(u poly.Var) bool { return u == v })
}
