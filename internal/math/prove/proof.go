package prove

// A proof is a tree of steps, each with all that a checker needs to repeat it
// by polynomial arithmetic. What took a search is written down: the pivots, the
// factors, the order of deductions, the weights of a scaling.

import (
	"math/big"

	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

// A Step shows that a goal has no solution: the tactic would turn one into a
// solution of a subgoal. The leaves are [Contradiction], [NegativeSum] and
// [Decomposition].
//
// To put num/den for a variable is to add den ≠ 0 and to clear the denominator
// in each atom. A new variable is one that the goal does not have.
type Step struct {
	Goal     *logic.Formula
	Tactic   Tactic
	Subgoals []*Step
}

// A Tactic is the rule of a step, with what the rule was applied to.
type Tactic interface{ isTactic() }

// A Factoring says that Poly is a constant times the product of Factors.
// Factors is nil where the proof does not take Poly apart.
type Factoring struct {
	Poly    poly.Poly
	Factors []poly.Factor
}

// A Signed is a polynomial with the signs that the goal evidently leaves it.
// Evident is what follows for it or for each factor from [logic.SumSigns] and
// from a conjunct about that very polynomial.
type Signed struct {
	Factoring
	Signs logic.Signs
}

// A Rewrite replaces a conjunct by what is left of it once its polynomials are
// factored, equal factors are joined, and their evident signs are put in.
type Rewrite struct{ From, To *logic.Formula }

// Simplification makes the rewrites in order, each in the light of those before,
// and leaves one subgoal. On the way it notes that a product which is not zero
// has no factor that is, narrows conjuncts to their evident signs, and drops
// those that are evident.
type Simplification struct {
	Rewrites   []Rewrite
	Factorings []Factoring
}

// Contradiction is a simplification after which Conjunct is evidently false.
type Contradiction struct {
	Simplification
	Conjunct *logic.Formula
}

// Disjunction has a subgoal for each argument of the conjunct Or. Those with an
// index in Excluded are denied in the subgoals after their own.
type Disjunction struct {
	Or       *logic.Formula
	Excluded []int
}

// SignCases has a subgoal for each set of signs. Together they hold the evident
// signs of Poly.
type SignCases struct {
	Poly  poly.Poly
	Cases []logic.Signs
}

// Elimination uses the conjunct A·Var + B = 0. The first subgoal has -B/A for
// Var. If A may vanish, a second has A = B = 0 in place of the equation.
type Elimination struct {
	Var poly.Var
	A   Signed
	B   poly.Poly
}

// ZeroTerms replaces Sum = 0, where no two terms have opposite signs, by an
// equation for each term.
type ZeroTerms struct{ Sum poly.Poly }

// SquareRoot uses A·Var² + C = 0, with A and Var positive. The subgoal has C < 0,
// and states the sign of each P + Q·Var through P, Q and the norm A·P² + C·Q².
type SquareRoot struct {
	Var poly.Var
	A   Signed
	C   poly.Poly
}

// QuadraticFormula uses Equation = a·Var² + b·Var + c = 0. The subgoals have for
// Var (-b + Root)/2a, (-b - Root)/2a and the double root -b/2a, and last a = 0.
// In all, the new variable Root is positive, and its square is b² - 4ac if that is.
type QuadraticFormula struct {
	Var, Root poly.Var
	Equation  poly.Poly
}

// CompletedSquare replaces the conjunct that Quadratic = a·Var² + b·Var + c has
// one of Signs (< or ≤), with a, c and Var positive, by b < 0 and b² > 4ac (or ≥).
type CompletedSquare struct {
	Var       poly.Var
	Quadratic poly.Poly
	Signs     logic.Signs
}

// An Inequality is the conjunct that A·Var + B has one of Signs (> or ≥).
type Inequality struct {
	Var   poly.Var
	A, B  Signed
	Signs logic.Signs
}

// ZeroSlope drops from an inequality the term A·Var, since A = 0.
type ZeroSlope struct{ Inequality }

// NegativeSum is an inequality that fails, since A·Var < 0 and B ≤ 0.
type NegativeSum struct{ Inequality }

// PositiveSum drops an inequality that holds, since A·Var > 0 and B ≥ 0. The
// subgoal gives its Signs to the new variable Slack, which occurs nowhere else.
type PositiveSum struct {
	Inequality
	Slack poly.Var
}

// SlackVariable drops an inequality and the sign of Var, gives its Signs to the
// new variable Slack, and puts Num/Den for Var. That is (Slack - B)/A, or else
// -B/(A·(1 + Slack)) where A·Var < 0 < B.
type SlackVariable struct {
	Inequality
	Slack    poly.Var
	Num, Den poly.Poly
}

// Scaling puts 1 for the variable of each symmetry.
type Scaling struct{ Symmetries []Symmetry }

// A Symmetry has weights that make each polynomial of the goal homogeneous. The
// positive variable Var has the weight 1, and 0 in the other symmetries.
type Symmetry struct {
	Var     poly.Var
	Weights map[poly.Var]*big.Rat // those that are not 0
}

// Decomposition says that the goal fails on each cell of a cylindrical algebraic
// decomposition. It alone takes more than arithmetic to repeat.
type Decomposition struct {
	Order []poly.Var // of lifting
	// Levels has for each variable the polynomials in it and earlier ones whose
	// roots bound the cells.
	Levels [][]poly.Poly
	Open   bool // only cells of full dimension matter
}

func (Simplification) isTactic()   {}
func (Disjunction) isTactic()      {}
func (SignCases) isTactic()        {}
func (Elimination) isTactic()      {}
func (ZeroTerms) isTactic()        {}
func (SquareRoot) isTactic()       {}
func (QuadraticFormula) isTactic() {}
func (CompletedSquare) isTactic()  {}
func (ZeroSlope) isTactic()        {}
func (NegativeSum) isTactic()      {}
func (PositiveSum) isTactic()      {}
func (SlackVariable) isTactic()    {}
func (Scaling) isTactic()          {}
func (Decomposition) isTactic()    {}

// signed returns q with its evident signs, and the factors that may have shown them.
func (p *prover) signed(q poly.Poly, signs logic.Signs) Signed {
	s := Signed{Factoring{Poly: q}, signs}
	for _, primitive := range logic.Atom(q, logic.Zero).Factors {
		if known := p.known[primitive.Key]; known != nil {
			s.Factors = known.powers
		}
	}
	return s
}
