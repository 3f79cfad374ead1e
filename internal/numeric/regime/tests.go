package regime

// What is asked of an equilibrium once it is found: whether it is admissible,
// whether it is stable, and what it is called.

import (
	"slices"
	"sync"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/solve"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/piecewise"
)

// A demand is that a value stand in a relation to zero.
type demand struct {
	value    *expr.Expr
	relation model.Relation
	// delicate says that only exact analysis can deal with a failure.
	delicate bool
}

// A test is a compiled demand.
type test struct {
	output
	relation model.Relation
	delicate bool
	// gate says that the later tests mean nothing unless this one passes.
	gate bool
	// steep says that a failure means an infinite derivative.
	steep bool
	// vanishes reports whether the value is zero on the whole branch, which no
	// rounded number can show. It does its algebra when first asked.
	vanishes func() bool
}

func (f *frame) passes(t *test) exact.Truth {
	sign := f.value(t.output).sign()
	if sign == 0 {
		if !t.vanishes() {
			return exact.Unknown
		}
		f.neutral = true
	}
	if t.delicate && !t.relation.Allows(sign) {
		return exact.Unknown
	}
	if t.steep && sign < 0 {
		f.caveats.noteSteep()
	}
	return exact.TruthOf(t.relation.Allows(sign))
}

// A name is a tag, with the question whether it belongs to a stable equilibrium.
type name struct {
	tag
	fits question
}

type question func(*frame) exact.Truth

func all(questions ...question) question {
	return func(f *frame) exact.Truth {
		t := exact.Yes
		for _, q := range questions {
			t = t.And(q(f))
		}
		return t
	}
}

// An examiner compiles the tests for the solutions of a chain on a face.
type examiner struct {
	*face
	chain solve.Chain // without links if the solutions are found numerically
}

// examine adds to b all that is asked of an equilibrium.
func (x examiner) examine(b *branch) {
	for _, i := range x.unknowns {
		if x.signs[i] == model.Present {
			b.tests = append(b.tests, x.test(demand{value: x.model.States[i].Symbol, relation: model.Greater}))
		}
	}
	for _, e := range piecewise.OfField(x.model.Model) {
		offSurface := x.test(demand{e, model.NotEqual, true})
		offSurface.gate = true
		b.tests = append(b.tests, offSurface)
	}
	for _, exponent := range x.powersOfZero() {
		finite := x.test(demand{value: exponent, relation: model.Greater})
		finite.steep = true
		b.tests = append(b.tests, finite)
	}
	// Where the field is not smooth, the Jacobian's word counts for nothing.
	var demands []demand
	if !x.kinked() {
		demands = x.stability()
	}
	for _, p := range x.chain.NonZero {
		demands = append(demands, demand{value: x.horner(p), relation: model.NotEqual})
	}
	for _, d := range slices.Concat(demands, x.guards) {
		b.tests = append(b.tests, x.test(d))
	}
	for rank, e := range x.model.Equilibria {
		if fits, possible := x.matches(e); possible {
			b.names = append(b.names, name{tag{rank, e.Name}, fits})
		}
	}
	b.names = append(b.names, name{unnamed(x.model.Model, x.signs), all()})
}

// powersOfZero returns the exponents, other than whole ones, to which the Jacobian
// raises a term that is zero on f. A negative one leaves no eigenvalues, as sqrt(x) does.
func (f *face) powersOfZero() (exponents []*expr.Expr) {
	piecewise.Walk(func(e *expr.Expr, mask piecewise.Mask) {
		base, exponent := e.Power()
		if _, whole := f.restrict(exponent).Int(); !whole && f.restrict(base) == expr.Zero {
			exponents = append(exponents, mask(exponent))
		}
	}, slices.Concat(f.jacobian...)...)
	return exponents
}

// kinked reports whether the whole face lies where the field is not smooth.
func (f *face) kinked() bool {
	return slices.ContainsFunc(f.guards, func(g demand) bool { return g.delicate && f.restrict(g.value) == expr.Zero })
}

// stability returns the conditions of Liénard and Chipart for each diagonal
// block of the Jacobian: every coefficient and every other Hurwitz determinant
// is positive. Small blocks come first, so invasion rates settle most cases.
func (f *face) stability() (demands []demand) {
	jacobian := make([][]*expr.Expr, len(f.jacobian))
	for i, row := range f.jacobian {
		for _, entry := range row {
			jacobian[i] = append(jacobian[i], f.restrict(entry))
		}
	}
	blocks := expr.Blocks(len(jacobian), func(i, j int) bool { return jacobian[i][j] != expr.Zero })
	slices.SortStableFunc(blocks, func(a, b []int) int { return len(a) - len(b) })
	for _, block := range blocks {
		if len(block) > maxBlock {
			return append(demands, demand{expr.Zero, model.Greater, true})
		}
		positive := expr.Characteristic(expr.Submatrix(jacobian, block))
		minors := expr.Hurwitz(positive)
		for k := len(block) - 1; k > 1; k -= 2 {
			positive = append(positive, minors[k-1])
		}
		for _, value := range positive {
			demands = append(demands, demand{value: value, relation: model.Greater})
		}
	}
	return demands
}

func (x examiner) test(d demand) test {
	value := x.restrict(d.value)
	ring := x.ring // which no longer grows once the plan is made
	vanishes := func() (zero bool) {
		err := work.Run(x.ctx, faceWork, func(w *work.Meter) {
			g, defined := ring.Clone().Converter(w, nil).Frac(value)
			zero = defined && x.chain.Implies(w, g.Num())
		})
		return err == nil && zero
	}
	return test{output: x.tape.output(value), relation: d.relation, delicate: d.delicate, vanishes: sync.OnceValue(vanishes)}
}

func (x examiner) compare(value *expr.Expr, relation model.Relation) question {
	t := x.test(demand{value: value, relation: relation})
	return func(f *frame) exact.Truth { return f.passes(&t) }
}

// matches compiles an equilibrium statement, unless it is about another face.
func (x examiner) matches(e *model.Equilibrium) (fits question, possible bool) {
	var parts []question
	for i, sign := range e.Signs {
		switch state := x.model.States[i].Symbol; {
		case sign == model.Any || sign == x.signs[i]:
		case x.signs[i] != model.Any:
			return nil, false
		case sign == model.Absent:
			parts = append(parts, x.compare(state, model.Equal))
		default:
			parts = append(parts, x.compare(state, model.Greater))
		}
	}
	if e.Where != nil {
		parts = append(parts, x.holds(e.Where))
	}
	return all(parts...), true
}

// holds compiles a where clause, which has only comparisons.
func (x examiner) holds(where *model.Formula) question {
	atoms := map[*model.Formula]question{}
	where.Walk(func(g *model.Formula) {
		if g.Kind == model.Compare {
			atoms[g] = x.compare(expr.Sub(g.Left, g.Right), g.Relation)
		}
	})
	return func(f *frame) exact.Truth {
		return exact.Evaluate(where, func(g *model.Formula) exact.Truth { return atoms[g](f) })
	}
}
