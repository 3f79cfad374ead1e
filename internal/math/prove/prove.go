// Package prove decides whether a statement about the signs of polynomials has
// a real solution.
//
// A goal is a conjunction that we hope to show impossible. A tactic replaces
// it by simpler goals that have a solution if it does, or finds a
// solution. The methods are incomplete, but each answer is exact: floats only
// suggest points, which are then checked in rational or algebraic numbers. The
// steps that closed the goals come back as a proof.
//
// Cheap tactics come first: signs of terms and factors, linear elimination and
// slack variables. Quadratic equations go by virtual substitution (Weispfenning,
// "Quantifier elimination for real algebra: the quadratic case and beyond",
// 1997), and what is left to cylindrical algebraic decomposition (Collins,
// 1975) with the projection of McCallum (1988).
package prove

import (
	"math/rand/v2"
	"slices"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A Problem asks for a real point at which a formula holds.
type Problem struct {
	Formula *logic.Formula
	// Fresh returns a variable that nothing else uses.
	Fresh func() poly.Var
	// Accept, if set, may turn down a solution, and the search then goes on.
	Accept func(algebraic.Point) bool
}

// Status says how far a problem was settled.
type Status uint8

// The statuses.
const (
	Open       Status = iota // neither a proof nor an accepted solution
	Impossible               // there is no solution
	Solved                   // Point is one
)

// An Answer is the outcome of Solve.
type Answer struct {
	Status Status
	Point  algebraic.Point // assigns every variable of the formula
	Proof  *Step           // of an impossible problem
	// Method names the tactic that found the point, or the strongest that was
	// applied in looking for the proof.
	Method string
	Tried  int // points that were examined
}

// A move is a tactic as applied to a goal, with the goals that replace it.
type move struct {
	tactic Tactic
	cases  []*goal
}

func by(tactic Tactic, cases ...*goal) *move { return &move{tactic, cases} }

// A method is one way to make progress on a goal.
type method struct {
	name string
	// apply returns nil if it has nothing to offer. A method that searches
	// hands its finds to prover.offer.
	apply func(p *prover, g *goal) *move
}

// plainMethod names a proof that needs no tactic.
const plainMethod = "signs of factors"

// methods are tried in order, and the first that applies is taken.
var methods = []method{
	{"elimination", (*prover).eliminateSafely},
	{"a search among numbers", (*prover).sample},
	{"case analysis", (*prover).split},
	{"elimination of square roots", (*prover).removeRoot},
	{"elimination by cases", (*prover).eliminate},
	{"the quadratic formula", (*prover).solveQuadratic},
	{"completing the square", (*prover).completeSquare},
	{"slack variables", (*prover).absorb},
	{"a search along lines", (*prover).searchLines},
	{"scaling", (*prover).rescale},
	{"cylindrical decomposition", (*prover).decompose},
}

// attempts are the budgets that a conjunction gets in turn. Each attempt makes
// other choices, since one order of elimination may end at once where another
// swells. All conjunctions get one attempt before any gets the next.
var attempts = []int64{400_000, 1_500_000, 1_500_000, 1_500_000, 4_000_000, 4_000_000, 20_000_000}

// maxRejected is how many solutions Accept may turn down in one conjunction
// before we stop looking there.
const maxRejected = 12

type prover struct {
	Problem
	w       *work.Meter
	random  *rand.Rand
	known   map[string]*polynomial
	slacks  []poly.Var
	attempt int
	// factored lists the reducible polynomials met since normalise last began.
	factored []*polynomial

	rejected  int
	current   string // the method at work
	strongest int    // among those used, or -1
	answer    Answer
}

func newProver(w *work.Meter, problem Problem) *prover {
	return &prover{
		Problem: problem, w: w, strongest: -1,
		random: rand.New(rand.NewPCG(1, 2)), known: map[string]*polynomial{},
	}
}

// Solve works on a problem for at most the given amount of work.
func Solve(w *work.Meter, budget int64, problem Problem) Answer {
	p := newProver(w, problem)
	p.try(budget, func() {
		proof := new(Step)
		pending := p.conjunctions(&goal{open: []*logic.Formula{problem.Formula}}, proof)
		for p.attempt = 1; p.attempt < len(attempts); p.attempt++ {
			pending = slices.DeleteFunc(pending, p.attack)
		}
		if len(pending) == 0 && !p.solved() {
			p.answer.Status, p.answer.Proof, p.answer.Method = Impossible, proof, plainMethod
			if p.strongest >= 0 {
				p.answer.Method = methods[p.strongest].name
			}
		}
	})
	return p.answer
}

func (p *prover) solved() bool { return p.answer.Status == Solved }

// try runs f on a share of the meter and reports whether it finished.
func (p *prover) try(budget int64, f func()) bool {
	outer := p.w
	defer func() { p.w = outer }()
	return outer.Try(budget, func(w *work.Meter) { p.w = w; f() })
}

// A gap is a conjunction, with the place in the proof that waits for its steps.
type gap struct {
	goal *goal
	step *Step
}

// conjunctions takes the logic of g apart, makes the first attempt on each
// conjunction, and returns those that withstand it. The steps go to s.
func (p *prover) conjunctions(g *goal, s *Step) []gap {
	if p.solved() {
		return nil
	}
	s = p.begin(g, s)
	if s == nil {
		return nil
	}
	if len(g.open) == 0 {
		return slices.DeleteFunc([]gap{{g, s}}, p.attack)
	}
	var pending []gap
	cases, _ := p.step(g, s)
	for i, c := range cases {
		pending = append(pending, p.conjunctions(c, s.Subgoals[i])...)
	}
	return pending
}

// attack makes the current attempt on a gap and reports whether that fills it.
func (p *prover) attack(at gap) bool {
	var steps Step
	closed := false
	p.rejected = 0
	if !p.solved() {
		p.try(attempts[p.attempt], func() { closed = p.closes(at.goal.with(), &steps) })
	}
	if closed {
		*at.step = steps
	}
	return closed
}

// closes reports whether g is impossible, and if so leaves the proof in s.
func (p *prover) closes(g *goal, s *Step) bool {
	s = p.begin(g, s)
	if s == nil {
		return true
	}
	cases, closed := p.step(g, s)
	for i, c := range cases {
		if p.solved() || p.rejected >= maxRejected {
			return false
		}
		closed = p.closes(c, s.Subgoals[i]) && closed
	}
	return closed
}

// begin normalises g and writes that step to s. It returns the place for the
// next step, or nil if g is contradictory.
func (p *prover) begin(g *goal, s *Step) *Step {
	s.Goal = g.formula()
	if len(g.open) == 0 { // nothing has been added to a normal goal
		return s
	}
	how, contradicted := p.normalise(g)
	if contradicted != nil {
		s.Tactic = Contradiction{how, contradicted}
		return nil
	}
	s.Tactic, s.Subgoals = how, []*Step{{Goal: g.formula()}}
	return s.Subgoals[0]
}

// step applies the first method that fits, and writes its tactic to s with an
// empty step for each case.
func (p *prover) step(g *goal, s *Step) ([]*goal, bool) {
	for i, method := range methods {
		p.current = method.name
		m := method.apply(p, g)
		if p.solved() {
			break
		}
		if m != nil {
			p.strongest, s.Tactic = max(p.strongest, i), m.tactic
			for range m.cases {
				s.Subgoals = append(s.Subgoals, new(Step))
			}
			return m.cases, true
		}
	}
	return nil, false
}

// offer takes a point that may solve g. If it does, it is carried back to the
// problem's variables and becomes the answer, unless Accept objects.
func (p *prover) offer(g *goal, at algebraic.Point) bool {
	if p.rejected >= maxRejected || !p.holds(g.formula(), at) {
		return false
	}
	for s := g.trail; s != nil; s = s.before {
		at = s.undo(p.w, at)
	}
	at = complete(at, p.Formula.Vars())
	if !p.holds(p.Formula, at) || p.Accept != nil && !p.Accept(at) {
		p.rejected++
		return false
	}
	p.answer.Status, p.answer.Point, p.answer.Method = Solved, at, p.current
	return true
}

func (p *prover) holds(f *logic.Formula, at algebraic.Point) bool {
	return f.Holds(func(factor logic.Factor) int { return at.Sign(p.w, factor.Poly) })
}
