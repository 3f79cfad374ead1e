package equilibria

// On a face the equations become a polynomial system. A root is one more
// unknown with its defining equation; abs, sign, min, max and piecewise split
// the face into cases in which they are plain.

import (
	"maps"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/solve"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
)

// A condition holds where a value has one of the signs that a relation allows.
type condition struct {
	value    poly.Frac
	relation model.Relation
	// closed says that the field is continuous where a strict relation just
	// fails, so that a family does not lose its edge there.
	closed bool
}

// A region is the part of a face in which each kink is on one branch.
type region struct {
	face     face
	ring     *algebra.Ring
	values   map[poly.Var]poly.Frac // of the parameters, and of the kinks
	branches []condition

	at     algebraic.Point // the irrational constants
	system solve.System
}

// regions splits the face into regions that have polynomial systems. It
// reports false if an equation is transcendental there.
func (p *problem) regions(w *work.Meter, f face) ([]*region, bool) {
	var done []*region
	todo := []*region{{face: f, ring: p.ring.Clone(), values: p.parameters}}
	for len(todo) > 0 {
		r := todo[0]
		todo = todo[1:]
		c := f.converter(w, r.ring, r.values)
		conditions, possible := p.conditions(c)
		if !possible {
			continue
		}
		conditions = append(conditions, r.branches...)
		if v, ok := r.firstKink(conditions); ok {
			todo = append(todo, r.split(w, v)...)
			continue
		}
		if !r.build(w, conditions) {
			return nil, false
		}
		done = append(done, r)
	}
	return done, true
}

// conditions returns the equations, and those conditions for the field to be
// defined that do not plainly hold. It reports false if one plainly fails.
func (p *problem) conditions(c *algebra.Converter) ([]condition, bool) {
	var conditions []condition
	add := func(e *expr.Expr, relation model.Relation) bool {
		value, defined := c.Frac(e)
		if !defined {
			return false
		}
		sign := c.Sign(value.Num()) * c.Sign(value.Den())
		if sign != 0 || value.IsZero() {
			return relation.Allows(sign)
		}
		conditions = append(conditions, condition{value: value, relation: relation})
		return true
	}
	for _, g := range p.guards {
		if !add(g.value, g.relation) {
			return nil, false
		}
	}
	for _, e := range p.equations {
		if !add(e, model.Equal) {
			return nil, false
		}
	}
	return conditions, true
}

// kernels returns, innermost first, the kernels that the conditions depend on
// outside the branches of a conditional.
func (r *region) kernels(conditions ...condition) []poly.Var {
	var polys []poly.Poly
	for _, c := range conditions {
		polys = append(polys, c.value.Num(), c.value.Den())
	}
	return slices.DeleteFunc(r.ring.Evaluated(polys...), func(v poly.Var) bool { return r.ring.Kernel(v) == nil })
}

func (r *region) firstKink(conditions []condition) (poly.Var, bool) {
	for _, v := range r.kernels(conditions...) {
		switch k := r.ring.Kernel(v); k.Name {
		case "abs", "sign", "min", "max":
			return v, true
		case algebra.Piecewise:
			return r.ring.Switch(k.Args[0]), true
		}
	}
	return 0, false
}

// split returns a region for each branch of the kink v.
func (r *region) split(w *work.Meter, v poly.Var) []*region {
	branch := func(value poly.Frac, c condition) *region {
		w.Spend(int64(10 * len(r.values)))
		values := maps.Clone(r.values)
		values[v] = value
		return &region{face: r.face, ring: r.ring, values: values, branches: append(slices.Clip(r.branches), c)}
	}
	k := r.ring.Kernel(v)
	decider, above, below := k.Args[0], k.Args[0], k.Args[0].Neg()
	switch k.Name {
	case "sign":
		one := poly.FracOf(poly.Int(1))
		return []*region{
			branch(one, condition{value: decider, relation: model.Greater}),
			branch(poly.Frac{}, condition{value: decider, relation: model.Equal}),
			branch(one.Neg(), condition{value: decider.Neg(), relation: model.Greater}),
		}
	case algebra.Piecewise:
		return []*region{
			branch(k.Args[1], condition{value: decider, relation: model.Greater}),
			branch(k.Args[2], condition{value: decider.Neg(), relation: model.GreaterEqual}),
		}
	case "max":
		decider, below = k.Args[0].Sub(w, k.Args[1]), k.Args[1]
	case "min":
		decider, below = k.Args[1].Sub(w, k.Args[0]), k.Args[1]
	}
	return []*region{
		branch(above, condition{value: decider, relation: model.GreaterEqual}),
		branch(below, condition{value: decider.Neg(), relation: model.Greater, closed: true}),
	}
}

// build fills in the system, or reports false if that cannot be done. A guard
// that is not algebraic is left out, to be checked at each solution.
func (r *region) build(w *work.Meter, conditions []condition) bool {
	for i, sign := range r.face {
		if sign != model.Absent {
			r.system.Vars = append(r.system.Vars, r.ring.State(i))
		}
		if sign == model.Present {
			r.system.Positive = append(r.system.Positive, poly.Variable(r.ring.State(i)))
		}
	}
	transcendental := func(v poly.Var) bool { return r.ring.Kernel(v).Name != algebra.Root }
	var kept []condition
	for i, c := range conditions {
		switch isBranch := i >= len(conditions)-len(r.branches); {
		case !slices.ContainsFunc(r.kernels(c), transcendental):
			kept = append(kept, c)
		case c.relation == model.Equal || isBranch:
			return false
		}
	}
	for _, v := range r.kernels(kept...) {
		r.adjoin(w, v)
	}
	for _, c := range kept {
		r.require(w, c)
	}
	return true
}

// adjoin adds the root v: to the tower if it is a real constant, or else to the unknowns.
func (r *region) adjoin(w *work.Meter, v poly.Var) {
	k := r.ring.Kernel(v)
	root, radicand := poly.Variable(v), k.Args[0]
	definition := root.Pow(w, k.Index).Mul(w, radicand.Den()).Sub(radicand.Num())
	if !slices.ContainsFunc(radicand.Vars(), func(u poly.Var) bool { return !r.at.Has(u) }) {
		if roots, _ := r.at.Extend(w, v, definition); len(roots) > 0 && roots[len(roots)-1].Sign(w, root) >= 0 {
			r.at = roots[len(roots)-1]
			return
		}
	}
	r.system.Vars = append(r.system.Vars, v)
	r.system.Zero = append(r.system.Zero, definition)
	r.system.NonNegative = append(r.system.NonNegative, root)
	r.requireDefined(radicand)
}

func (r *region) require(w *work.Meter, c condition) {
	r.requireDefined(c.value)
	s, numerator := &r.system, r.face.withoutPresent(w, r.ring, c.value.Num())
	switch c.relation {
	case model.Equal:
		s.Zero = append(s.Zero, numerator)
	case model.NotEqual:
		s.NonZero = append(s.NonZero, numerator)
	case model.Greater:
		s.Positive = append(s.Positive, numerator.Mul(w, c.value.Den()))
	default:
		s.NonNegative = append(s.NonNegative, numerator.Mul(w, c.value.Den()))
	}
}

func (r *region) requireDefined(f poly.Frac) {
	for _, d := range f.DenFactors() {
		if !slices.ContainsFunc(r.system.NonZero, d.Poly.Equal) {
			r.system.NonZero = append(r.system.NonZero, d.Poly)
		}
	}
}
