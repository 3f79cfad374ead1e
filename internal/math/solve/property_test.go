package solve

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
)

// randomPoly adds up random terms in n variables, with coefficients up to size.
func randomPoly(random *rand.Rand, n, degree, terms int, size int64) poly.Poly {
	list := make([]poly.Term, terms)
	for i := range list {
		list[i].Coef = big.NewRat(random.Int64N(2*size+1)-size, 1)
		for range degree {
			if v := random.IntN(n + 1); v < n {
				list[i].Powers = append(list[i].Powers, poly.Power{Var: poly.Var(v), Exp: 1})
			}
		}
	}
	return poly.FromTerms(list)
}

// covers counts the points of r at which all of where vanish.
func covers(r Result, where []poly.Poly) (count int) {
	for _, pt := range r.Points {
		if satisfies(pt, System{Zero: where}) {
			count++
		}
	}
	return count
}

func onFamily(r Result, pt algebraic.Point) bool {
	return slices.ContainsFunc(r.Families, func(f Family) bool { return satisfies(pt, System{Zero: f.Zero}) })
}

// Sparse systems with tiny coefficients are degenerate in every way, and many of
// their solutions lie on a small grid, where trial finds them.
func TestGridSolutionsAreCovered(t *testing.T) {
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 2 + random.IntN(2)
		small := func(degree int) poly.Poly { return randomPoly(random, n, degree, 2+random.IntN(3), 2) }
		sys := System{Vars: []poly.Var{0, 1, 2}[:n]}
		for range n - random.IntN(4)/3 {
			p := small(2 + random.IntN(2))
			if random.IntN(4) == 0 {
				p = small(1).Pow(nil, 2).Add(small(2).Mul(nil, small(1)))
			}
			sys.Zero = append(sys.Zero, p)
		}
		for _, list := range []*[]poly.Poly{&sys.NonZero, &sys.Positive, &sys.NonNegative, &sys.NonNegative} {
			if random.IntN(3) == 0 {
				*list = append(*list, small(1))
			}
		}
		r := solved(t, algebraic.Point{}, sys)
		for index := range []int{2: 25, 3: 125}[n] {
			var pt algebraic.Point
			var where []poly.Poly
			for _, v := range sys.Vars {
				value := big.NewRat(int64(index%5-2), 1)
				pt, where, index = pt.With(v, value), append(where, poly.Variable(v).Sub(poly.Const(value))), index/5
			}
			if !satisfies(pt, sys) {
				inequalities := sys
				if inequalities.Zero = nil; satisfies(pt, inequalities) && onFamily(r, pt) {
					t.Fatalf("seed %d, %v: %s is on a family, but no solution", seed, sys, coordinates(pt, sys.Vars))
				}
				continue
			}
			if count := covers(r, where); count > 1 || count == 0 && !onFamily(r, pt) {
				t.Fatalf("seed %d, %v: %s is listed %d times", seed, sys, coordinates(pt, sys.Vars), count)
			}
		}
	}
}

// Each equation is a random combination of those that define the planted points:
// x² = d and the others linear in x, so that there are two, mostly irrational.
func TestPlantedRootsAreFound(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := 2 + random.IntN(2)
		x := poly.Variable(0)
		planted := []poly.Poly{x.Pow(nil, 2).Sub(poly.Int(1 + random.Int64N(7)))}
		sys := System{Vars: []poly.Var{0, 1, 2}[:n]}
		for _, v := range sys.Vars[1:] {
			planted = append(planted, poly.Variable(v).Sub(randomPoly(random, 1, 1, 2, 3)))
		}
		for range n {
			var sum poly.Poly
			for i, p := range planted {
				sum = sum.Add(p.Mul(nil, randomPoly(random, n, min(i, 1)+3-n, 2, 4)))
			}
			sys.Zero = append(sys.Zero, sum)
		}
		r := solved(t, algebraic.Point{}, sys)
		want := 0
		for _, pt := range solved(t, algebraic.Point{}, System{Vars: sys.Vars, Zero: planted}).Points {
			if !onFamily(r, pt) {
				want++
			}
		}
		if got := covers(r, planted); got < want || got > 2 || len(r.Families) == 0 && got != 2 {
			t.Fatalf("seed %d, %v: found %d of the planted points", seed, sys, got)
		}
	}
}

// Renaming the variables changes the whole course of the elimination.
func TestOrderOfVariablesDoesNotMatter(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 2))
		sys := System{Vars: []poly.Var{0, 1, 2}}
		for range 3 {
			sys.Zero = append(sys.Zero, randomPoly(random, 3, 2, 3+random.IntN(4), 2))
		}
		mirror := System{Vars: sys.Vars}
		for _, p := range slices.Backward(sys.Zero) {
			mirror.Zero = append(mirror.Zero, p.Rename(func(v poly.Var) poly.Var { return 2 - v }))
		}
		points, dimensions := summary(solved(t, algebraic.Point{}, sys), sys.Vars)
		again, dimensionsAgain := summary(solved(t, algebraic.Point{}, mirror), []poly.Var{2, 1, 0})
		if points != again || !slices.Equal(dimensions, dimensionsAgain) {
			t.Fatalf("seed %d, %v: %s %v, but mirrored %s %v", seed, sys, points, dimensions, again, dimensionsAgain)
		}
	}
}
