// Package mend looks for the smallest edit that makes a wrong formula right.
//
// An edit is a few changes to the trees that the author wrote, in the claim or
// in the lets that it uses. Candidates come from a catalogue of slips. They are
// screened in floating point at generic points of the context, which is cheap
// and proves nothing; the most plausible survivor that package decide proves is
// the answer. The search is bounded by counts, so its result never varies.
package mend

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/exact"
)

// An Edit makes a claim, or one part of it, provably true.
type Edit struct {
	// Description is a sentence without a full stop, with formulas in backquotes.
	Description string
	Let         string                  // the first let that was edited, or ""
	Key         string                  // equal for the same edit, whichever claim it mends
	Mended      *syntax.Node            // the claim's formula, edited or not
	Lets        map[string]*syntax.Node // the new bodies of the edited lets
}

// Limits of one search.
const (
	maxScreened  = 300 // candidates of one stage for an equation
	maxTrials    = 10  // calls of the judge
	maxUnsettled = 2   // of those, the ones that may end in neither proof nor witness
	maxSiblings  = 12  // other claims that are consulted
	lastBudget   = 4 * decide.Quick

	// Past these sizes no search is made.
	maxStates = 40
	maxNodes  = 4000 // in the claim and its lets
)

// Search returns a proved edit for a claim that is false in its context c.
// If part is not empty, only that part is mended: "i,j" of a matrix, or "k" of
// a tuple or a set of eigenvalues.
func Search(ctx context.Context, m *model.Model, c *decide.Context, claim *model.Claim, part string) (Edit, bool) {
	s := newSearch(ctx, newGlossary(m), c, claim, part)
	if s == nil {
		return Edit{}, false
	}
	found := s.run()
	if found == nil {
		return Edit{}, false
	}
	return describe(claim.Formula.Syntax, found), true
}

// A search is the work on one wrong formula.
type search struct {
	*glossary
	ctx     context.Context
	context *decide.Context
	claim   *model.Claim
	part    string
	goal    *syntax.Node // the formula to make true, which shares nodes with the claim

	sampler *sampler
	points  []*point

	// These other equations of the context share a let with the goal. An edit
	// must keep the right ones right, and gains by mending the wrong ones.
	right, wrong []*syntax.Node

	trials    int
	unsettled [][]*change
}

// A candidate is an edit that has yet to be proved. The lower its cost, the
// more plausible it is; a common slip costs about 1.
type candidate struct {
	changes []*change
	cost    float64
	// borrowed says that the edit is known to mend an equation.
	borrowed bool
}

func single(c *change) candidate { return candidate{changes: []*change{c}, cost: c.cost} }

// newSearch returns nil if the claim is not one that edits can mend.
func newSearch(ctx context.Context, g *glossary, c *decide.Context, claim *model.Claim, part string) *search {
	nodes := 0
	for _, root := range g.withBodies(claim.Formula.Syntax) {
		root.Walk(func(*syntax.Node) { nodes++ })
	}
	unknown := claim.Formula.Any(func(f *model.Formula) bool { return !checker.Of(f).Mendable })
	if unknown || g.model.Time != nil || len(g.model.States) > maxStates || nodes > maxNodes {
		return nil
	}
	s := &search{glossary: g, ctx: ctx, context: c, claim: claim, part: part, goal: claim.Formula.Syntax}
	s.sampler = newSampler(ctx, g, c, claim)
	if s.sampler == nil {
		return nil
	}
	s.points = s.sampler.draw(pointsForEquations, narrow)
	if len(s.points) == 0 {
		s.points = s.sampler.exact
	}
	s.narrowGoal()
	for _, other := range s.siblings() {
		if other.In == claim.In && other.At == claim.At {
			s.consult(other.Formula)
		}
	}
	return s
}

// narrowGoal confines the goal to the part in question.
func (s *search) narrowGoal() {
	f := s.claim.Formula
	if k, err := strconv.Atoi(s.part); err == nil && f.Kind == model.Eigenvalues && 1 <= k && k <= len(f.Values) {
		// The right values stay, so that the k-th cannot become one of them.
		values := eigenvalueSet(f.Syntax).Args
		unmatched, _ := s.points[0].evaluator(nil).match(values)
		kept := slices.DeleteFunc(slices.Clone(values), func(v *syntax.Node) bool {
			return v != values[k-1] && slices.Contains(unmatched, v)
		})
		s.goal = syntax.New(syntax.Include, "", syntax.New(syntax.Name, "eigenvalues"), syntax.New(syntax.Set, "", kept...))
	}
	if i := slices.IndexFunc(f.Args, func(a *model.Formula) bool { return a.Part == s.part }); s.part != "" && i >= 0 {
		s.goal = f.Args[i].Syntax
		s.consult(f)
	}
}

// consult files the parts of a formula that share a let with the goal.
func (s *search) consult(f *model.Formula) {
	switch {
	case f.Kind == model.And:
		for _, a := range f.Args {
			s.consult(a)
		}
	case f.Syntax == s.goal || !s.shareLet(f.Syntax, s.goal):
	case s.points[0].evaluator(nil).truth(f.Syntax) == exact.Yes:
		s.right = append(s.right, f.Syntax)
	default:
		s.wrong = append(s.wrong, f.Syntax)
	}
}

// siblings returns the other claims that are equations in a let of the goal.
func (s *search) siblings() []*model.Claim {
	var claims []*model.Claim
	for _, other := range s.model.Claims {
		if len(claims) < maxSiblings && other != s.claim && isEquation(other.Formula) && s.shareLet(other.Formula.Syntax, s.goal) {
			claims = append(claims, other)
		}
	}
	return claims
}

// isEquation reports whether f asserts only equalities.
func isEquation(f *model.Formula) bool {
	if f.Kind == model.And {
		return !slices.ContainsFunc(f.Args, func(a *model.Formula) bool { return !isEquation(a) })
	}
	return f.Kind == model.Compare && f.Relation == model.Equal || f.Kind == model.Eigenvalues || f.Kind == model.Charpoly
}

// run returns the changes of a proved edit, or nil.
func (s *search) run() []*change {
	mend := s.mendCondition
	if isEquation(s.claim.Formula) {
		mend = s.mendEquation
	}
	if found := mend(); found != nil {
		return found
	}
	if len(s.unsettled) > 0 && s.decide(s.unsettled[0], lastBudget).Shown() {
		return s.unsettled[0]
	}
	return nil
}

// best screens the candidates, and returns the cheapest that is proved. The
// function weigh may refuse one or add to its cost.
func (s *search) best(candidates []candidate, weigh func(draft) (penalty float64, ok bool)) []*change {
	var survivors []candidate
	for _, c := range candidates {
		if s.ctx.Err() != nil {
			return nil
		}
		if d := s.draft(c.changes); s.holds(d) && !isVacuous(c.changes) {
			if penalty, ok := weigh(d); ok {
				c.cost += penalty
				survivors = append(survivors, c)
			}
		}
	}
	for _, c := range cheapest(survivors, len(survivors)) {
		if s.trials == maxTrials || len(s.unsettled) == maxUnsettled {
			break
		}
		if !s.holds(s.draft(c.changes)) { // at the witness against an earlier one
			continue
		}
		s.trials++
		if !c.borrowed && s.losesCases(s.draft(c.changes)) {
			continue
		}
		switch decision := s.decide(c.changes, decide.Quick); {
		case decision.Shown():
			return c.changes
		case decision.Verdict == decide.Supported:
			s.unsettled = append(s.unsettled, c.changes)
		case decision.Verdict == decide.Refuted && !decision.Absent:
			s.points = append(s.points, s.sampler.exactPoint(decision.Witness))
		}
	}
	return nil
}

// cheapest sorts candidates by cost and returns the first n.
func cheapest(candidates []candidate, n int) []candidate {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
	return candidates[:min(n, len(candidates))]
}

// A draft is the goal and the lets after some changes.
type draft struct {
	goal *syntax.Node
	lets map[string]*syntax.Node
}

func (s *search) draft(changes []*change) draft {
	return draft{rewrite(s.goal, changes), editedLets(changes)}
}

// holds reports whether a draft seems true: no point is against it. One that is
// moves to the front, since it is likely to be against the next draft too.
func (s *search) holds(d draft) bool {
	seen := false
	for i, p := range s.points {
		switch p.evaluator(d.lets).truth(d.goal) {
		case exact.No:
			s.points[0], s.points[i] = p, s.points[0]
			return false
		case exact.Yes:
			seen = true
		}
	}
	return seen
}

// decide judges the goal after the changes.
func (s *search) decide(changes []*change, budget int64) decide.Decision {
	d := s.draft(changes)
	goal, err := s.model.Reread(d.goal, d.lets)
	if err != nil {
		return decide.Decision{}
	}
	whole, err := s.model.Reread(rewrite(s.claim.Formula.Syntax, changes), d.lets)
	if err != nil {
		return decide.Decision{}
	}
	decision, _ := s.context.Decide(s.ctx, goal, whole, budget) // undecided if ctx has ended
	return decision
}
