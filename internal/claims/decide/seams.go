package decide

// Where a function jumps it has no derivative, though the formula for one gives
// a number there. This file keeps that number out of proofs and witnesses.

import (
	"context"
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/piecewise"
)

// meaningless is a formula that is neither true nor false anywhere.
var meaningless = &model.Formula{Kind: "meaningless"}

// offSeams returns f with the seams left outside it, as the zeros of its
// denominators are, or nil if it has none.
func (j *Judge) offSeams(f *model.Formula) *model.Formula {
	off := &model.Formula{Kind: model.And, Args: []*model.Formula{f}}
	f.Walk(func(g *model.Formula) {
		if checker.IsSpectral(g) {
			off.Denominators = append(off.Denominators, piecewise.OfField(j.model)...)
		} else if len(g.Args) == 0 {
			off.Denominators = append(off.Denominators, j.seams(g)...)
		}
	})
	if off.Denominators == nil {
		return nil
	}
	return off
}

// leavesSeams reports whether a sample of c lies off the seams that offSeams gave,
// or there is no sample to tell.
func (c *Context) leavesSeams(ctx context.Context, off *model.Formula) bool {
	points := c.Samples(ctx)
	return len(points) == 0 || slices.ContainsFunc(points, func(p *Witness) bool { return p.avoids(off.Denominators) != exact.No })
}

// fence returns f with each atom meaningless on the seams of what it differentiates.
func (j *Judge) fence(f *model.Formula) *model.Formula {
	return checker.Rewrite(f, j.fenceAtom)
}

// fenceAtom returns nil for a connective.
func (j *Judge) fenceAtom(f *model.Formula) *model.Formula {
	if len(f.Args) > 0 {
		return nil
	}
	off, on := &model.Formula{Kind: model.And}, &model.Formula{Kind: model.Or}
	for _, e := range j.seams(f) {
		off.Args, on.Args = append(off.Args, model.Comparison(e, model.NotEqual, expr.Zero)), append(on.Args, model.Comparison(e, model.Equal, expr.Zero))
	}
	if len(on.Args) == 0 {
		return f
	}
	off.Args = append(off.Args, f)
	return &model.Formula{Kind: model.Or, Args: []*model.Formula{off, {Kind: model.And, Args: []*model.Formula{on, meaningless}}}}
}

// seams returns terms of which one vanishes wherever something that the atom f
// differentiates may jump. Derivatives keep no trace of that, so it reads the syntax.
func (j *Judge) seams(f *model.Formula) []*expr.Expr {
	m := j.model
	s := seamSearch{Judge: j, opened: map[string]bool{}}
	switch f.Kind {
	case model.Eigenvalues, model.Charpoly:
		s.add(m.StateSymbols(), m.RightSides()...)
	case model.Becomes:
		s.add(append(m.StateSymbols(), model.Clock), append(slices.Clone(f.Change.States), f.Change.Time)...)
	}
	if f.Syntax != nil {
		s.visit(f.Syntax, nil)
	}
	return s.found
}

type seamSearch struct {
	*Judge
	opened map[string]bool // the lets that have been visited
	found  []*expr.Expr
}

func (s *seamSearch) add(moving []*expr.Expr, differentiated ...*expr.Expr) {
	for _, e := range piecewise.Jumps(s.model, moving, differentiated...) {
		if !slices.Contains(s.found, e) {
			s.found = append(s.found, e)
		}
	}
}

// visit searches n, which lies in the body of a function with the given arguments.
func (s *seamSearch) visit(n *syntax.Node, bound []syntax.Word) {
	m := s.model
	let, isLet := s.lets[n.Text]
	switch isNamed := n.Kind == syntax.Name || n.Kind == syntax.Call; {
	case isNamed && isLet && (len(let.Args) > 0) == (n.Kind == syntax.Call):
		if !s.opened[n.Text] {
			s.opened[n.Text] = true
			s.visit(let.Body, let.Args)
		}
	case n.Kind == syntax.Prime:
		s.differentiate(append(m.StateSymbols(), model.Clock), n.Args[0], bound)
	case n.Kind == syntax.Call && n.Text == "diff":
		s.differentiate([]*expr.Expr{s.term(n.Args[1], bound)}, n.Args[0], bound)
	case n.Kind == syntax.Index:
		s.entry(s.term(n.Args[0], bound), s.term(n.Args[1], bound))
	case n.Kind == syntax.Call && (n.Text == "coefficient" || n.Text == "hurwitz"),
		n.Kind == syntax.Name && (n.Text == "trace" || n.Text == "determinant") && s.term(n, nil).Op() == expr.OpLet:
		s.add(m.StateSymbols(), m.RightSides()...)
	}
	for _, a := range n.Args {
		s.visit(a, bound)
	}
}

// unresolved stands for a term that has no value outside its function.
var unresolved = expr.Unknown("an argument")

func (s *seamSearch) term(n *syntax.Node, bound []syntax.Word) *expr.Expr {
	if n.Any(func(n *syntax.Node) bool {
		return slices.ContainsFunc(bound, func(w syntax.Word) bool { return w.Text == n.Text })
	}) {
		return unresolved
	}
	f, err := s.model.Reread(syntax.New(syntax.Compare, "=", n, syntax.New(syntax.Number, "0")), nil)
	if err != nil || f.Left == nil {
		return unresolved
	}
	return f.Left
}

// differentiate adds the seams of a term. One that cannot be resolved may jump
// anywhere, if anything in the file does.
func (s *seamSearch) differentiate(moving []*expr.Expr, n *syntax.Node, bound []syntax.Word) {
	if e := s.term(n, bound); e != unresolved {
		s.add(moving, e)
		return
	}
	jumps := func(n *syntax.Node) bool {
		return n != nil && n.Any(func(n *syntax.Node) bool { return n.Kind == syntax.Call && piecewise.HasJumps(n.Text) })
	}
	anywhere := jumps(n) || slices.ContainsFunc(s.model.Claims, func(c *model.Claim) bool { return jumps(c.Formula.Syntax) })
	for _, let := range s.lets {
		anywhere = anywhere || jumps(let.Body)
	}
	if anywhere {
		s.found = append(s.found, expr.Zero)
	}
}

// entry adds the seams of one entry of the Jacobian, or else of all.
func (s *seamSearch) entry(row, column *expr.Expr) {
	states, rates := s.model.StateSymbols(), s.model.RightSides()
	inline := expr.Inliner()
	if i, ok := inline(row).Int(); ok {
		rates = rates[i-1 : i]
	}
	if j, ok := inline(column).Int(); ok {
		states = states[j-1 : j]
	}
	s.add(states, rates...)
}
