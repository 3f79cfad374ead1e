package sbml

import (
	"slices"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// An initial assignment may use the value of anything at t = 0, but a start of
// the .eco language may use only parameters and lets of them. So a varying X
// that a start mentions gets a constant X_start. The starts then follow the
// parameters when a run changes those, and the language finds their order.

// settleStarts rewrites the starts of states and the values of constants.
func (r *reader) settleStarts() {
	declared := r.quantities
	starts := make([]*syntax.Node, len(declared))
	for i, q := range declared {
		if q.start != nil && q.body == nil {
			starts[i] = r.atStart(q.start, q)
		}
	}
	for i, q := range declared {
		if q.start = starts[i]; q.rate != nil && q.initial != nil {
			q.start = q.initial
		}
	}
}

// atStart returns the value of n at t = 0, for the start of user. It is n itself if that is constant.
func (r *reader) atStart(n *syntax.Node, user *quantity) *syntax.Node {
	if n == r.time {
		return zero
	}
	if q := r.byNode[n]; q != nil {
		return r.initial(q)
	}
	if len(n.Args) == 0 {
		return n
	}
	if done := r.starts[n]; done != nil {
		return done
	}
	r.starts[n] = n // what a cycle finds, which the language then reports
	if n.Kind == syntax.Prime {
		r.starts[n] = r.atStart(r.slope(n.Args[0], user), user)
		return r.starts[n]
	}
	args := make([]*syntax.Node, len(n.Args))
	for i, a := range n.Args {
		args[i] = r.atStart(a, user)
	}
	if !slices.Equal(args, n.Args) {
		r.starts[n] = n.With(args...)
	}
	return r.starts[n]
}

// initial returns a name for the value of q at t = 0.
func (r *reader) initial(q *quantity) *syntax.Node {
	if q.initial != nil {
		return q.initial
	}
	if q.rate == nil && q.body == nil {
		return q.node
	}
	// A cycle that leads back here finds a name, which is given a value below.
	start := &quantity{role: startRole, id: q.id + "_start", element: q.origin(), node: draft.Name("")}
	q.initial = start.node
	r.name(start)
	value := q.start
	if value == nil {
		value = q.body
	}
	if start.start = r.atStart(value, q); start.start == q.body {
		q.initial = q.node // the let is constant
	} else {
		r.quantities = append(r.quantities, start)
	}
	return q.initial
}

// slope writes out rateOf(n), which for the concentration S = A/V is (A' − S V')/V.
func (r *reader) slope(n *syntax.Node, user *quantity) *syntax.Node {
	q := r.byNode[n]
	switch {
	case q != nil && q.rate != nil:
		return q.rate
	case q != nil && q.body == nil:
		return zero
	case q != nil && q.element.tag() == "species" && q.rule == nil:
		amount, size := q.body.Args[0], q.body.Args[1].Args[0]
		return draft.Quotient(draft.Sum(r.slope(amount, user), syntax.Neg(draft.Product(n, r.slope(size, user)))), size)
	}
	return r.fail(user.element, source.Unsupported, "", "the start of %s needs rateOf something that an assignment gives, which SBML does not define", user.id)
}
