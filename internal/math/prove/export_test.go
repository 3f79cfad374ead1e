package prove

import "example.com/ecogen/internal/math/logic"

// Unfold returns the first steps that an attempt takes on a problem, whether or
// not it has solutions. Steps that were not reached have no tactic.
func Unfold(problem Problem, attempt int, budget int64) *Step {
	p := newProver(nil, problem)
	p.attempt, p.rejected = attempt, maxRejected // no search may end the work
	var unfold func(g *goal, s *Step)
	unfold = func(g *goal, s *Step) {
		s = p.begin(g, s)
		if s == nil {
			return
		}
		cases, _ := p.step(g, s)
		for i, c := range cases {
			unfold(c, s.Subgoals[i])
		}
	}
	root := new(Step)
	p.try(budget, func() { unfold(&goal{open: []*logic.Formula{problem.Formula}}, root) })
	return root
}
