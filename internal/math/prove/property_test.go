package prove_test

import (
	"math/big"
	"slices"
	"testing"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/prove"
	"example.com/ecogen/internal/math/solve"
	"example.com/ecogen/internal/math/work"
)

const budget = 3_000_000

type solvedProblem struct {
	formula *logic.Formula
	vars    int
	prove.Answer
}

// solveRandomProblems returns problems with their answers, by seed.
func solveRandomProblems(t *testing.T) []solvedProblem {
	t.Helper()
	problems := make([]solvedProblem, 400**scale)
	for seed := range problems {
		g := newGenerator(seed, 1, 4)
		p := solvedProblem{formula: g.formula(2 + g.IntN(3)), vars: g.vars}
		if err := work.Run(t.Context(), 2*budget, func(w *work.Meter) {
			p.Answer = prove.Solve(w, budget, prove.Problem{Formula: p.formula, Fresh: g.fresh()})
		}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		problems[seed] = p
	}
	return problems
}

func TestSolveAgreesWithEvaluation(t *testing.T) {
	problems, open := solveRandomProblems(t), 0
	for seed, p := range problems {
		satisfies := func(at algebraic.Point) bool { return holds(p.formula, at) }
		switch {
		case (p.Proof != nil) != (p.Status == prove.Impossible):
			t.Errorf("seed %d: the status is %d and the proof %v", seed, p.Status, p.Proof)
		case p.Status == prove.Open:
			open++
		case p.Status == prove.Solved && !satisfies(p.Point):
			t.Errorf("seed %d: %s gives a point that fails %v", seed, p.Method, p.formula)
		case p.Status == prove.Impossible && slices.ContainsFunc(grid(p.vars), satisfies):
			t.Errorf("seed %d: %s misses a solution of %v", seed, p.Method, p.formula)
		case p.Status == prove.Impossible && p.Proof.Goal.String() != p.formula.String():
			t.Errorf("seed %d: the proof for %v is of %v", seed, p.formula, p.Proof.Goal)
		case p.Status == prove.Impossible:
			checkClosed(t, p.Proof)
		}
	}
	if t.Logf("%d of %d problems are left open", open, len(problems)); open > len(problems)/20 {
		t.Error("that is more than one in twenty")
	}
}

func TestRejectedSolutionsAreNoProof(t *testing.T) {
	for seed := range 60 * *scale {
		g, offered := newGenerator(seed, 1, 3), false
		f := g.formula(2)
		answer := prove.Solve(nil, budget/10, prove.Problem{Formula: f, Fresh: g.fresh(), Accept: func(algebraic.Point) bool {
			offered = true
			return false
		}})
		if offered && answer.Status != prove.Open {
			t.Errorf("seed %d: %s settles %v, whose solutions were all rejected", seed, answer.Method, f)
		}
	}
}

func TestChartsCoverJustTheSolutions(t *testing.T) {
	solutions, points := 0, grid(3)
	for seed := range 150 * *scale {
		g := newGenerator(seed, 3, 3)
		f := logic.And(g.formula(g.IntN(2)), logic.Atom(g.polynomial(), logic.Zero))
		weights := map[poly.Var]int{0: g.IntN(3), poly.Var(g.IntN(3)): g.IntN(3), poly.Var(g.IntN(3)): 0}
		charts := prove.Charts(nil, f, weights)
		for _, at := range points {
			want := holds(f, at)
			if got := slices.ContainsFunc(charts, func(c prove.Chart) bool { return liesOn(c, at) }); got != want {
				t.Fatalf("seed %d: at %v, on a chart is %t but %v is %t", seed, coordinates(at, 3), got, f, want)
			}
			if want {
				solutions++
			}
		}
	}
	if solutions < 500**scale {
		t.Errorf("only %d solutions were tried", solutions)
	}
}

func liesOn(c prove.Chart, at algebraic.Point) bool {
	for v, value := range c.Values {
		if at.Sign(nil, value.Den()) == 0 || at.Sign(nil, value.Den().Mul(nil, poly.Variable(v)).Sub(value.Num())) != 0 {
			return false
		}
	}
	return holds(c.Where, at)
}

func coordinates(at algebraic.Point, n int) []float64 {
	x := make([]float64, n)
	for v := range x {
		x[v] = at.Enclose(nil, poly.Variable(poly.Var(v)), 96).Float().Mid()
	}
	return x
}

// system draws an equation for each unknown, with domains and a side condition.
func (g *generator) system(unknowns []poly.Var) (solve.System, *logic.Formula) {
	system, parts := solve.System{Vars: unknowns}, []*logic.Formula{}
	lists := map[logic.Signs]*[]poly.Poly{
		logic.Zero: &system.Zero, logic.NonZero: &system.NonZero, logic.Positive: &system.Positive, logic.NonNegative: &system.NonNegative,
	}
	require := func(p poly.Poly, signs logic.Signs) {
		if signs != logic.Any {
			*lists[signs], parts = append(*lists[signs], p), append(parts, logic.Atom(p, signs))
		}
	}
	for _, v := range unknowns {
		leading := poly.Variable(v).Pow(nil, 1+g.IntN(4-len(unknowns))).Mul(nil, g.sum(1, 1))
		require(g.polynomial().Add(leading), logic.Zero)
		require(poly.Variable(v), pick(g, logic.Any, logic.Positive, logic.NonNegative))
	}
	require(g.sum(3, 1), pick(g, logic.Any, logic.Positive, logic.NonNegative, logic.NonZero))
	return system, logic.And(parts...)
}

func TestCountAgreesWithSolving(t *testing.T) {
	const params = 2
	exact, bounded := 0, 0
	for seed := range 60 * *scale {
		g := newGenerator(seed, params+1, params+2)
		unknowns := []poly.Var{params, params + 1}[:g.vars-params]
		system, f := g.system(unknowns)
		var census prove.Census
		if work.Run(t.Context(), budget, func(w *work.Meter) { census = prove.CountAlong(w, f, unknowns, g.fresh(), -1) }) != nil {
			continue
		}
		for _, at := range grid(params) {
			result := solve.Real(nil, at, system)
			got, want := countAt(census, at), len(result.Points)
			switch {
			case !result.Complete:
			case len(result.Families) > 0 && census.Exact:
				t.Fatalf("seed %d: at %v, an exact count of the continuum %v", seed, coordinates(at, params), f)
			case len(result.Families) > 0:
			case got < 0 || got > want || got < want && census.Exact:
				t.Fatalf("seed %d: at %v, counted %d solutions of %v, want %d", seed, coordinates(at, params), got, f, want)
			case got > 0 && census.Exact:
				exact++
			case got > 0:
				bounded++
			}
		}
	}
	if min(exact, bounded) < 50**scale {
		t.Errorf("only %d exact counts and %d bounds were above zero", exact, bounded)
	}
}

// countAt gives the square roots of a census their values, and counts the
// conditions that hold. It returns -1 if a root can have no value.
func countAt(census prove.Census, at algebraic.Point) int {
	for _, v := range census.Roots.Vars() {
		if at.Has(v) {
			continue
		}
		candidates := []algebraic.Point{at.With(v, big.NewRat(1, 1))}
		polys := census.Roots.Polys()
		if i := slices.IndexFunc(polys, func(p poly.Poly) bool { return p.Degree(v) == 2 && slices.Max(p.Vars()) == v }); i >= 0 {
			roots, _ := at.Extend(nil, v, polys[i])
			candidates = append(roots, candidates...)
		}
		at = candidates[slices.IndexFunc(candidates, func(c algebraic.Point) bool { return c.Sign(nil, poly.Variable(v)) > 0 })]
	}
	if !holds(census.Roots, at) {
		return -1
	}
	return len(slices.DeleteFunc(slices.Clone(census.Solutions), func(f *logic.Formula) bool { return !holds(f, at) }))
}
