package equilibria

// Each face reports its own families, so the plane x = 0 first comes out as a
// quadrant, two half-lines and a point. Whatever lies on the edge of a larger
// family is merged into it.

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/solve"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
)

// A Family is a continuum of equilibria: the admissible states that satisfy its
// constraints, as far as the field is defined.
type Family struct {
	Dimension   int
	Constraints []Constraint
	Sample      *Equilibrium // a typical member, which gives the family its names
	// Example is the member to show: the Sample, unless Analyze finds a better
	// one for the reproduction number.
	Example *Equilibrium
	// Edges has a member from each part of the family on a smaller face.
	Edges []*Equilibrium

	region *region // nil if the evidence for the family is only numerical
	zero   []poly.Poly
}

// Equations returns the constraints as text.
func (f *Family) Equations() []string {
	texts := make([]string, len(f.Constraints))
	for i, c := range f.Constraints {
		texts[i] = c.String()
	}
	return texts
}

// A Constraint is an equation or an inequality in the states.
type Constraint struct {
	Left, Right *expr.Expr
	Relation    model.Relation
}

// String returns c in the .eco language.
func (c Constraint) String() string {
	signs := map[model.Relation]string{
		model.Equal: " = ", model.Less: " < ", model.LessEqual: " <= ", model.Greater: " > ", model.GreaterEqual: " >= ",
	}
	return c.Left.String() + signs[c.Relation] + c.Right.String()
}

func (p *problem) newFamily(w *work.Meter, r *region, solved solve.Family, sample *Equilibrium) *Family {
	f := &Family{Dimension: len(solved.Free), Sample: sample, Example: sample, region: r, zero: solved.Zero}
	add := func(q poly.Poly, relation model.Relation) {
		q = r.ring.Reduce(w, q).Num()
		if len(q.Vars()) == 0 {
			return // the definition of a root
		}
		if c := newConstraint(r.ring, q, relation); !slices.Contains(f.Constraints, c) {
			f.Constraints = append(f.Constraints, c)
		}
	}
	for _, i := range r.face.states(model.Absent) {
		add(poly.Variable(r.ring.State(i)), model.Equal)
	}
	for _, q := range slices.SortedFunc(slices.Values(solved.Zero), poly.Compare) {
		add(q, model.Equal)
	}
	c := r.face.converter(w, r.ring, r.values)
	for _, b := range r.branches {
		q := b.value.Num()
		if c.Sign(b.value.Den()) <= 0 {
			q = q.Mul(w, b.value.Den())
		}
		if b.closed {
			b.relation |= model.Equal
		}
		add(q, b.relation)
	}
	return f
}

// newConstraint writes "q relation 0" without minus signs, and with the
// shorter side that has a variable on the left, starting with a coefficient of 1.
func newConstraint(ring *algebra.Ring, q poly.Poly, relation model.Relation) Constraint {
	left, right := q.SplitSigns()
	if len(left.Vars()) == 0 || len(right.Vars()) > 0 && right.Len() < left.Len() {
		left, right = right, left
		relation = relation&model.Equal | relation&model.Less<<2 | relation&model.Greater>>2
	}
	scale := new(big.Rat).Inv(left.Terms()[0].Coef)
	return Constraint{ring.PolyExpr(left.Scale(scale)), ring.PolyExpr(right.Scale(scale)), relation}
}

// keepMaximal moves every point and family that is part of a larger family there.
func (r *Result) keepMaximal(w *work.Meter) {
	slices.SortStableFunc(r.Families, func(a, b *Family) int {
		return cmp.Or(cmp.Compare(b.Dimension, a.Dimension), compare(a.Sample, b.Sample))
	})
	var kept []*Family
	merge := func(part *Family) (merged bool) {
		for _, whole := range kept {
			if whole.Dimension > part.Dimension && whole.contains(w, part) && whole.approaches(w, part.Sample) {
				whole.Edges, merged = append(whole.Edges, part.Sample), true
			}
		}
		return merged
	}
	for _, f := range r.Families {
		if !merge(f) {
			kept = append(kept, f)
		}
	}
	r.Families = kept
	r.Equilibria = slices.DeleteFunc(r.Equilibria, func(e *Equilibrium) bool { return merge(&Family{Sample: e}) })
}

// contains reports whether it can show that part meets the constraints of f.
func (f *Family) contains(w *work.Meter, part *Family) (proved bool) {
	if f.region == nil || part.region == nil && part.Dimension > 0 {
		return false
	}
	for _, i := range f.region.face.states(model.Absent) {
		if part.Sample.Face[i] != model.Absent {
			return false
		}
	}
	w.Try(10*checkWork, func(w *work.Meter) {
		proved = f.meets(part.Sample.Point(w)) &&
			(part.Dimension == 0 || !slices.ContainsFunc(f.Constraints, func(c Constraint) bool { return !part.implies(w, c) }))
	})
	return proved
}

// meets reports whether the point certainly meets the constraints of f.
func (f *Family) meets(point *exact.Point) bool {
	return !slices.ContainsFunc(f.Constraints, func(c Constraint) bool {
		return satisfies(point.Value(c.Left).Sub(point.Value(c.Right)), c.Relation) != exact.Yes
	})
}

// implies reports whether it can show that no member of f breaks c.
func (f *Family) implies(w *work.Meter, c Constraint) bool {
	r := f.region
	value, defined := r.face.converter(w, r.ring, r.values).Frac(expr.Sub(c.Left, c.Right))
	if !defined || value.IsZero() {
		return defined
	}
	system := f.system()
	if slices.ContainsFunc(value.Vars(), func(v poly.Var) bool { return !r.at.Has(v) && !slices.Contains(system.Vars, v) }) {
		return false
	}
	q := value.Num().Mul(w, value.Den())
	switch c.Relation {
	case model.Equal:
		system.NonZero = append(system.NonZero, q)
	case model.Less:
		system.NonNegative = append(system.NonNegative, q)
	case model.LessEqual:
		system.Positive = append(system.Positive, q)
	case model.Greater:
		system.NonNegative = append(system.NonNegative, q.Neg())
	default:
		system.Positive = append(system.Positive, q.Neg())
	}
	return isEmpty(solve.Real(w, r.at, system))
}

// approaches reports whether f may come within about 2⁻³⁰ of e, which meets its
// constraints. The curve y = x(x - 1) passes through the origin, but none of
// its admissible points is near, so the origin is an equilibrium of its own.
func (f *Family) approaches(w *work.Meter, e *Equilibrium) bool {
	r := f.region
	if len(r.branches) == 0 && !slices.ContainsFunc(f.zero, func(q poly.Poly) bool { return q.TotalDegree() > 1 }) &&
		len(r.system.Vars) <= len(r.face)-len(r.face.states(model.Absent)) {
		return true // it is convex
	}
	system := f.system()
	for i, x := range e.State {
		if r.face[i] == model.Absent {
			continue
		}
		centre := new(big.Rat).SetFloat64(x)
		radius := big.NewRat(1, 1<<30)
		if x != 0 {
			radius.Abs(radius.Mul(radius, centre))
		}
		offset := poly.Variable(r.ring.State(i)).Sub(poly.Const(centre))
		system.Positive = append(system.Positive, poly.Const(radius).Add(offset), poly.Const(radius).Sub(offset))
	}
	apart := false
	w.Try(checkWork, func(w *work.Meter) { apart = isEmpty(solve.Real(w, r.at, system)) })
	return !apart
}

// system returns the system whose solutions are f, for the caller to add to.
func (f *Family) system() solve.System {
	s := f.region.system
	s.Zero = slices.Concat(f.zero, s.Zero)
	s.NonZero, s.Positive, s.NonNegative = slices.Clip(s.NonZero), slices.Clip(s.Positive), slices.Clip(s.NonNegative)
	return s
}

func isEmpty(r solve.Result) bool { return r.Complete && len(r.Points)+len(r.Families) == 0 }
