package prove_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
)

// checkClosed checks that s and all steps below it are complete, and that the
// record of each is borne out by its goal.
func checkClosed(t *testing.T, s *prove.Step) {
	t.Helper()
	want := 1
	switch tactic := s.Tactic.(type) {
	case nil:
		t.Fatalf("no tactic for %v", s.Goal)
	case prove.Contradiction, prove.NegativeSum, prove.Decomposition:
		want = 0
	case prove.Disjunction:
		want = len(tactic.Or.Args)
	case prove.SignCases:
		want = len(tactic.Cases)
	case prove.QuadraticFormula:
		want = 4
	case prove.Elimination:
		if tactic.A.Signs.Meets(logic.Zero) {
			want = 2
		}
	}
	if len(s.Subgoals) != want {
		t.Fatalf("%T has %d subgoals, want %d", s.Tactic, len(s.Subgoals), want)
	}
	checkRecord(t, s)
	for _, sub := range s.Subgoals {
		checkClosed(t, sub)
	}
}

// A replay knows the signs of single polynomials, by key. It neither factors nor searches.
type replay struct {
	*testing.T
	step  *prove.Step
	known map[string]logic.Signs
}

func conjuncts(f *logic.Formula) []*logic.Formula {
	if f.Op == logic.OpAnd {
		return f.Args
	}
	return []*logic.Formula{f}
}

func (r replay) learn(f *logic.Formula) {
	for _, atom := range conjuncts(f) {
		for _, factor := range atom.Factors {
			signs := logic.Any
			if len(atom.Factors) == 1 && !factor.Squared {
				signs = atom.Signs
			} else if !atom.Signs.Meets(logic.Zero) {
				signs = logic.NonZero
			}
			r.known[factor.Key] = r.stated(factor.Poly) & signs
		}
	}
}

func (r replay) stated(primitive poly.Poly) logic.Signs {
	if signs, ok := r.known[primitive.Key()]; ok {
		return signs
	}
	return logic.Any
}

// plain returns the signs that its terms and the goal leave q.
func (r replay) plain(q poly.Poly) logic.Signs {
	scale, primitive := q.Primitive()
	signs := r.stated(primitive) & logic.SumSigns(primitive.Terms(), func(x poly.Power) logic.Signs {
		return r.stated(poly.Variable(x.Var)).Pow(x.Exp)
	})
	return signs.Times(logic.SignOf(scale.Sign()))
}

// expand returns a factor as the recorded product.
func (r replay) expand(f logic.Factor, factorings []prove.Factoring) []poly.Factor {
	whole := f.With(f.Poly)
	for _, factoring := range factorings {
		if _, primitive := factoring.Poly.Primitive(); factoring.Factors == nil || !primitive.Equal(f.Poly) {
			continue
		}
		var parts []poly.Factor
		product := poly.Int(1)
		for _, part := range factoring.Factors {
			product = product.Mul(nil, part.Poly.Pow(nil, part.Exp))
			parts = append(parts, poly.Factor{Poly: part.Poly, Exp: part.Exp * whole.Exp})
		}
		unit, rest := product.Primitive()
		r.require(rest.Equal(f.Poly), "the factors make another polynomial")
		return append(parts, f.With(poly.Const(unit)))
	}
	return []poly.Factor{whole}
}

// refutes reports whether f is evidently false.
func (r replay) refutes(f *logic.Formula, factorings []prove.Factoring) bool {
	mayHold := func(atom *logic.Formula) bool {
		signs := logic.Positive
		for _, factor := range atom.Factors {
			signs = signs.Times(factor.Raise(r.plain(factor.Poly)))
		}
		return atom == logic.True || signs.Meets(atom.Signs)
	}
	return f.Map(func(atom *logic.Formula) *logic.Formula {
		var parts []poly.Factor
		for _, factor := range atom.Factors {
			parts = append(parts, r.expand(factor, factorings)...)
		}
		return logic.Bool(mayHold(atom) && mayHold(logic.Product(atom.Signs, parts...)))
	}) == logic.False
}

func (r replay) require(ok bool, fault string) {
	if !ok {
		r.Fatalf("%s in %T%+v on %v", fault, r.step.Tactic, r.step.Tactic, r.step.Goal)
	}
}

func (r replay) has(q poly.Poly, signs logic.Signs, factorings ...prove.Factoring) {
	for _, other := range (logic.Any &^ signs).Each() {
		r.require(r.refutes(logic.Atom(q, other), factorings), "a sign is not evident")
	}
}

func (r replay) signed(s prove.Signed) { r.has(s.Poly, s.Signs, s.Factoring) }

func (r replay) inequality(q prove.Inequality) {
	r.signed(q.A)
	r.signed(q.B)
	r.has(q.A.Poly.Mul(nil, poly.Variable(q.Var)).Add(q.B.Poly), q.Signs)
}

func (r replay) isNew(v poly.Var) {
	r.require(!slices.Contains(r.step.Goal.Vars(), v), "the variable is not new")
}

// checkRecord checks the hypotheses of a tactic from what the step records.
func checkRecord(t *testing.T, s *prove.Step) {
	t.Helper()
	r := replay{t, s, map[string]logic.Signs{}}
	r.learn(s.Goal)
	switch tactic := s.Tactic.(type) {
	case prove.Contradiction:
		for _, rewrite := range tactic.Rewrites {
			r.learn(rewrite.To)
		}
		r.require(r.refutes(tactic.Conjunct, tactic.Factorings), "the conjunct may hold")
	case prove.SignCases:
		var covered logic.Signs
		for _, signs := range tactic.Cases {
			covered |= signs
		}
		r.has(tactic.Poly, covered)
	case prove.Elimination:
		r.signed(tactic.A)
		r.has(tactic.A.Poly.Mul(nil, poly.Variable(tactic.Var)).Add(tactic.B), logic.Zero)
	case prove.ZeroTerms:
		r.has(tactic.Sum, logic.Zero)
	case prove.SquareRoot:
		r.signed(tactic.A)
		r.has(poly.Variable(tactic.Var), logic.Positive)
		r.has(tactic.A.Poly.Mul(nil, poly.Variable(tactic.Var).Pow(nil, 2)).Add(tactic.C), logic.Zero)
	case prove.QuadraticFormula:
		r.has(tactic.Equation, logic.Zero)
		r.isNew(tactic.Root)
	case prove.CompletedSquare:
		k := tactic.Quadratic.Coefficients(tactic.Var)
		r.has(tactic.Quadratic, tactic.Signs&logic.NonPositive)
		for _, q := range []poly.Poly{k[0], k[2], poly.Variable(tactic.Var)} {
			r.has(q, logic.Positive)
		}
	case prove.ZeroSlope:
		r.inequality(tactic.Inequality)
	case prove.NegativeSum:
		r.inequality(tactic.Inequality)
	case prove.PositiveSum:
		r.inequality(tactic.Inequality)
		r.isNew(tactic.Slack)
	case prove.SlackVariable:
		r.inequality(tactic.Inequality)
		r.isNew(tactic.Slack)
	case prove.Scaling:
		for _, symmetry := range tactic.Symmetries {
			r.has(poly.Variable(symmetry.Var), logic.Positive)
			for _, other := range tactic.Symmetries {
				r.require((other.Weights[symmetry.Var] != nil) == (other.Var == symmetry.Var), "the symmetries interfere")
			}
			for _, q := range s.Goal.Polys() {
				r.require(isHomogeneous(q, symmetry.Weights), "a polynomial is not homogeneous")
			}
		}
	}
}

func isHomogeneous(q poly.Poly, weights map[poly.Var]*big.Rat) bool {
	degrees := map[string]bool{}
	for _, term := range q.Terms() {
		degree := new(big.Rat)
		for _, x := range term.Powers {
			if weight := weights[x.Var]; weight != nil {
				degree.Add(degree, new(big.Rat).Mul(weight, big.NewRat(int64(x.Exp), 1)))
			}
		}
		degrees[degree.String()] = true
	}
	return len(degrees) == 1
}

// image returns the point to which a tactic takes a solution of its goal. Of a
// scaling it knows only the fixed points.
func image(tactic prove.Tactic, at algebraic.Point) (algebraic.Point, bool) {
	one := big.NewRat(1, 1)
	greatestRoot := func(v poly.Var, q poly.Poly) algebraic.Point {
		roots, _ := at.Extend(nil, v, q)
		return roots[len(roots)-1]
	}
	switch tactic := tactic.(type) {
	case prove.PositiveSum:
		return at.With(tactic.Slack, one), true
	case prove.SlackVariable:
		return greatestRoot(tactic.Slack, tactic.Den.Mul(nil, poly.Variable(tactic.Var)).Sub(tactic.Num)), true
	case prove.QuadraticFormula:
		discriminant := poly.Discriminant(nil, tactic.Equation, tactic.Var)
		if at.Sign(nil, discriminant) <= 0 {
			return at.With(tactic.Root, one), true
		}
		return greatestRoot(tactic.Root, poly.Variable(tactic.Root).Pow(nil, 2).Sub(discriminant)), true
	case prove.Scaling:
		return at, !slices.ContainsFunc(tactic.Symmetries, func(s prove.Symmetry) bool {
			return at.Sign(nil, poly.Variable(s.Var).Sub(poly.Int(1))) != 0
		})
	}
	return at, true
}

// follow takes solutions of a goal down the tree, and counts them by tactic.
func follow(t *testing.T, s *prove.Step, solutions []algebraic.Point, passed map[string]int) {
	t.Helper()
	if s.Tactic == nil || slices.ContainsFunc(s.Subgoals, func(sub *prove.Step) bool { return sub.Goal == nil }) {
		return
	}
	checkRecord(t, s)
	below := make([][]algebraic.Point, len(s.Subgoals))
	for _, at := range solutions {
		at, known := image(s.Tactic, at)
		if !known {
			continue
		}
		i := slices.IndexFunc(s.Subgoals, func(sub *prove.Step) bool { return holds(sub.Goal, at) })
		if i < 0 {
			t.Fatalf("%T%+v loses a solution of %v", s.Tactic, s.Tactic, s.Goal)
		}
		below[i] = append(below[i], at)
		passed[fmt.Sprintf("%T", s.Tactic)]++
	}
	for i, sub := range s.Subgoals {
		follow(t, sub, below[i], passed)
	}
}

// The goals of a proof have no solutions to follow, so this takes problems that do.
func TestStepsLoseNoSolution(t *testing.T) {
	passed := map[string]int{}
	try := func(g *generator, f *logic.Formula, attempt int) {
		steps := prove.Unfold(prove.Problem{Formula: f, Fresh: g.fresh()}, attempt, budget/30)
		follow(t, steps, slices.DeleteFunc(grid(g.vars), func(at algebraic.Point) bool { return !holds(f, at) }), passed)
	}
	for seed := range 250 * *scale {
		g := newGenerator(seed, 2, 3)
		try(g, g.formula(1+g.IntN(2)), 1+seed%4)
	}
	// Chance seldom leads to a sum of squares, a definite quadratic or a slope of zero.
	x, y, z := poly.Variable(0), poly.Variable(1), poly.Variable(2)
	squares, cubic := x.Pow(nil, 2).Add(y.Pow(nil, 2)), x.Pow(nil, 3).Add(y.Pow(nil, 3)).Sub(poly.Int(2))
	for _, f := range []*logic.Formula{
		logic.Atom(squares, logic.Zero),
		logic.And(logic.Atom(x, logic.Positive), logic.Atom(x.Pow(nil, 2).Sub(x.Mul(nil, y)).Add(poly.Int(1)), logic.NonPositive)),
		logic.And(logic.Atom(cubic, logic.Zero), logic.Atom(cubic.Mul(nil, z).Add(squares).Sub(poly.Int(1)), logic.Positive)),
	} {
		try(&generator{vars: 3}, f, 1)
	}
	for _, tactic := range []prove.Tactic{
		prove.Simplification{}, prove.Disjunction{}, prove.SignCases{}, prove.Elimination{}, prove.ZeroTerms{}, prove.SquareRoot{},
		prove.QuadraticFormula{}, prove.CompletedSquare{}, prove.ZeroSlope{}, prove.PositiveSum{}, prove.SlackVariable{}, prove.Scaling{},
	} {
		if passed[fmt.Sprintf("%T", tactic)] == 0 {
			t.Errorf("no solution passed through %T", tactic)
		}
	}
}
