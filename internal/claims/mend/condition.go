package mend

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/exact"
)

// maxConditionEdits bounds the changes that are screened for a condition.
const maxConditionEdits = 4000

// mendCondition tries single changes on a goal that may fail only here and there.
func (s *search) mendCondition() []*change {
	sites, v := s.sites(), s.vocabulary()
	s.points = slices.Concat(s.points, s.sampler.draw(pointsForConditions, wide), s.sampler.exact)
	if d := s.decide(nil, decide.Quick); d.Witness != nil && !d.Absent {
		s.points = slices.Insert(s.points, 0, s.sampler.exactPoint(d.Witness))
	}

	// A let that an equation pins down is wrong only as far as that equation says.
	siblings := s.siblings()
	sites = slices.DeleteFunc(sites, func(at *site) bool {
		return slices.ContainsFunc(siblings, func(other *model.Claim) bool {
			return slices.Contains(s.letsOf(other.Formula.Syntax), at.let)
		})
	})
	if found := s.borrow(siblings); found != nil {
		return found
	}

	var candidates []candidate
	for _, c := range slices.Concat(wording(sites), v.list(sites, slips...), v.list(sites, (*catalogue).missingName, (*catalogue).renaming)) {
		candidates = append(candidates, single(c))
	}
	return s.best(cheapest(candidates, maxConditionEdits), s.weighCondition)
}

// borrow tries the edits that mend wrong equations in the lets of the goal.
func (s *search) borrow(siblings []*model.Claim) []*change {
	judge, tried := decide.New(s.model), map[string]bool{}
	for _, other := range siblings {
		context := s.context
		if other.In != s.claim.In || other.At != s.claim.At {
			context = judge.Context(other.In, other.At)
		}
		parts := []string{""}
		if other.Formula.Kind == model.And {
			parts = nil
			for _, a := range other.Formula.Args {
				if s.shareLet(a.Syntax, s.goal) {
					parts = append(parts, a.Part)
				}
			}
		}
		for _, part := range parts {
			inner := newSearch(s.ctx, s.glossary, context, other, part)
			if inner == nil {
				continue
			}
			changes := inner.run()
			if changes == nil || slices.ContainsFunc(changes, func(c *change) bool { return c.site.let == "" }) {
				continue
			}
			if key := describe(s.goal, changes).Key; !tried[key] {
				tried[key] = true
				if found := s.best([]candidate{{changes: changes, borrowed: true}}, s.weighHypothesis); found != nil {
					return found
				}
			}
		}
	}
	return nil
}

// Words that are mistaken for each other, the likeliest first.
var (
	otherRelations = map[string][]string{
		"<": {"<=", ">", ">="}, "<=": {"<", ">=", ">"}, ">": {">=", "<", "<="}, ">=": {">", "<=", "<"},
	}
	otherProperties = map[string][]string{
		"stable": {"unstable"}, "unstable": {"stable"}, "spiral": {"node"}, "node": {"spiral"}, "saddle": {"unstable", "stable"},
	}
	otherFunctions = map[string][]string{"min": {"max"}, "max": {"min"}, "floor": {"ceil"}, "ceil": {"floor"}}
)

// wording lists the changes to relations, connectives and other words.
func wording(sites []*site) []*change {
	c := &catalogue{}
	for _, c.at = range sites {
		switch n := c.at.node; n.Kind {
		case syntax.Compare:
			for i, operator := range n.Operators() {
				for rank, other := range otherRelations[operator] {
					operators := slices.Clone(n.Operators())
					operators[i] = other
					phrase := "`" + operator + "` should be `" + other + "` in {old}"
					c.add(0.5+0.3*float64(rank), phrase, syntax.New(n.Kind, strings.Join(operators, " "), n.Args...), nil)
				}
			}
		case syntax.And:
			c.add(0.9, "`and` should be `or` in {old}", syntax.New(syntax.Or, "", n.Args...), nil)
		case syntax.Or:
			c.add(0.9, "`or` should be `and` in {old}", syntax.New(syntax.And, "", n.Args...), nil)
		case syntax.Property:
			for _, other := range otherProperties[n.Text] {
				c.add(1.2, shouldBe, syntax.New(n.Kind, other), nil)
			}
		case syntax.Call:
			for _, other := range otherFunctions[n.Text] {
				c.add(0.9, "`"+n.Text+"` should be `"+other+"` in {old}", syntax.New(n.Kind, other, n.Args...), nil)
			}
		}
	}
	return c.changes
}

// weighHypothesis refuses a draft whose hypothesis is never seen to hold.
func (s *search) weighHypothesis(d draft) (penalty float64, ok bool) {
	hypothesis, _ := implication(d.goal)
	return 0, hypothesis == nil || slices.ContainsFunc(s.points, func(p *point) bool {
		return p.evaluator(d.lets).truth(hypothesis) == exact.Yes
	})
}

// tight is the relative gap within which a bound must come somewhere.
const tight = 0.1

// weighCondition guards against mends that are true but idle. Any theorem
// becomes true if its hypothesis is made strong enough, and any bound if it is
// made loose enough. So a new hypothesis must keep every case that the old one
// got right, and had better be necessary; and a new bound must be tight.
func (s *search) weighCondition(d draft) (penalty float64, ok bool) {
	if _, ok := s.weighHypothesis(d); !ok {
		return 0, false
	}
	oldHypothesis, oldConclusion := implication(s.goal)
	hypothesis, conclusion := implication(d.goal)
	isBound := conclusion.Kind == syntax.Compare && s.charpolyVariable(conclusion) == "" &&
		conclusion.Text == oldConclusion.Text && (conclusion != oldConclusion || d.lets != nil) &&
		!slices.ContainsFunc(conclusion.Args, func(side *syntax.Node) bool { return side.Text == "0" })
	leastGap, slack := 1.0, 0.0
	for _, p := range s.points {
		e := p.evaluator(d.lets)
		switch {
		case hypothesis == nil || e.truth(hypothesis) != exact.No:
			if isBound {
				a, b := e.value(conclusion.Args[0]), e.value(conclusion.Args[1])
				if gap := size(a-b) / (size(a) + size(b)); gap >= 0 {
					leastGap, slack = min(leastGap, gap), slack+gap/float64(len(s.points))
				}
			}
		case e.truth(conclusion) != exact.Yes:
		case p.evaluator(nil).truth(oldHypothesis) == exact.Yes:
			return 0, false
		default:
			penalty = 1
		}
	}
	return penalty + 3*slack, !isBound || leastGap < tight
}

// losesCases asks the judge for a case that the old hypothesis got right and
// that the new one leaves out, since the points may have missed it.
func (s *search) losesCases(d draft) bool {
	if hypothesis, _ := implication(s.goal); hypothesis == nil {
		return false
	}
	before, err := s.model.Reread(s.goal, nil)
	if err != nil {
		return true
	}
	after, err := s.model.Reread(d.goal, d.lets)
	if err != nil {
		return true
	}
	rightCases := &model.Formula{Kind: model.And, Args: []*model.Formula{before.Args[0], after.Args[1]}}
	kept := &model.Formula{Kind: model.Implies, Args: []*model.Formula{rightCases, after.Args[0]}}
	decision, _ := s.context.Decide(s.ctx, kept, nil, decide.Quick/10) // undecided if ctx has ended
	return decision.Verdict == decide.Refuted
}
