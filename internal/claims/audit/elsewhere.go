package audit

// This file recognises a formula that is right for something else, and an
// equilibrium that has no name.

import (
	"slices"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/exact"
)

// rightFor returns a quantity of the same family as subject that equals
// printed, or nil. A constant is right for too many things to mean anything.
func (q *inquiry) rightFor(subject, printed side) *syntax.Node {
	if len(expr.Symbols(printed.value)) == 0 {
		return nil
	}
	for _, other := range q.siblings(subject) {
		if q.proves(syntax.Comparison(other, "=", printed.syntax)) {
			return other
		}
	}
	return nil
}

// siblings returns the quantities that are easily mistaken for s.
func (q *inquiry) siblings(s side) []*syntax.Node {
	n := len(q.model.States)
	if n > maxSpectrum {
		return nil
	}
	var others []*syntax.Node
	switch {
	case s.syntax.Kind == syntax.Index:
		others = append(others, s.syntax.With(s.syntax.Args[1], s.syntax.Args[0]))
		for k := range n * n {
			others = append(others, s.syntax.With(syntax.Integer(k/n+1), syntax.Integer(k%n+1)))
		}
	case q.rank(s) == rankCoordinate:
		for _, x := range q.model.StateSymbols() {
			if x.Name() != s.syntax.Text {
				others = append(others, x.Syntax())
			}
		}
	case q.isInvariant(s):
		for _, name := range []string{"coefficient", "hurwitz"} {
			for k := range n {
				others = append(others, syntax.New(syntax.Call, name, syntax.Integer(k+1)))
			}
		}
		others = append(others, syntax.New(syntax.Name, "trace"), syntax.New(syntax.Name, "determinant"))
	}
	return others
}

// rightElsewhere returns another equilibrium at which the whole claim is true,
// or nil. One where a state in the wrong formulas is absent does not count:
// there a mistake is merely multiplied by zero.
func (q *inquiry) rightElsewhere() *model.Equilibrium {
	if q.Claim.At == nil {
		return nil
	}
	for _, e := range q.model.Equilibria {
		if e == q.Claim.At || q.losesState(e) {
			continue
		}
		c := q.judge.Context(q.Claim.In, e)
		samples := c.Samples(q.ctx)
		fails := func(p *decide.Witness) bool { return p.Truth(q.Claim.Formula) == exact.No }
		if len(samples) > 0 && !slices.ContainsFunc(samples, fails) &&
			q.ask(c, q.Claim.Formula, nil, decide.Quick).Verdict == decide.Proved {
			return e
		}
	}
	return nil
}

func (q *inquiry) losesState(e *model.Equilibrium) bool {
	for _, fault := range q.Faults {
		for i, x := range q.model.States {
			lost := q.uses(fault.Printed, x.Symbol) ||
				fault.Subject != nil && q.uses(fault.Subject, x.Symbol) && fault.Printed.Kind != syntax.Number
			if e.Signs[i] == model.Absent && lost {
				return true
			}
		}
	}
	return false
}

// uses reports whether a term has the node, directly or through its lets.
func (a *audit) uses(term *syntax.Node, node *expr.Expr) bool {
	if term.Kind == syntax.Name {
		return term.Text == node.Name() ||
			slices.ContainsFunc(a.model.Lets, func(l model.Let) bool { return l.Name == term.Text && contains(node, l.Value) })
	}
	return slices.ContainsFunc(term.Args, func(arg *syntax.Node) bool { return a.uses(arg, node) })
}

// unnamed returns the faces that hold an equilibrium for some parameters, as an
// exact point shows, although the file names equilibria and none on them.
func (a *audit) unnamed() (patterns [][]model.Sign) {
	const mostTried = 32
	if len(a.model.Equilibria) == 0 || len(a.model.Claims) == 0 || a.model.Time != nil {
		return nil
	}
	var faces []*closedform.Face
	err := work.Run(a.ctx, guessBudget, func(w *work.Meter) {
		faces, _ = closedform.New(a.model).Faces(w, slices.Repeat([]model.Sign{model.Any}, len(a.model.States)))
	})
	if err != nil {
		return nil
	}
	faces = slices.DeleteFunc(faces, func(f *closedform.Face) bool {
		return slices.ContainsFunc(a.model.Equilibria, func(e *model.Equilibrium) bool { return model.Overlap(e.Signs, f.Signs) })
	})
	for _, face := range faces[:min(len(faces), mostTried)] {
		e := &model.Equilibrium{Name: "(" + string(face.Signs) + ")", Signs: face.Signs}
		if len(a.judge.Context(nil, e).Samples(a.ctx)) > 0 {
			patterns = append(patterns, face.Signs)
		}
	}
	return patterns
}
