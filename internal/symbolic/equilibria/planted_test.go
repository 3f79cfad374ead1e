package equilibria

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/symbolic/exact"
)

// planted returns a random rational model that vanishes at the given points.
// Each term of an equation has, for every point, a linear factor through it.
func planted(random *rand.Rand, points [][]*big.Rat) string {
	n := len(points[0])
	through := func(point []*big.Rat) string {
		var terms []string
		for i, x := range point {
			if c := random.IntN(7) - 3; c != 0 && random.IntN(4) > 0 {
				terms = append(terms, fmt.Sprintf("(%d)*(x%d - %s)", c, i, x.RatString()))
			}
		}
		return "(" + strings.Join(append(terms, "0"), " + ") + ")"
	}
	var equations []string
	for i := range n {
		perCapita := random.IntN(2) == 0
		var terms []string
		for range 1 + random.IntN(2) {
			factors := []string{"1"}
			if perCapita {
				factors[0] = fmt.Sprintf("x%d", i)
			}
			for _, point := range points {
				if !perCapita || point[i].Sign() != 0 {
					factors = append(factors, through(point))
				}
			}
			if random.IntN(3) == 0 {
				factors = append(factors, fmt.Sprintf("(1/(%d + x%d))", 1+random.IntN(3), random.IntN(n)))
			}
			terms = append(terms, strings.Join(factors, "*"))
		}
		equations = append(equations, fmt.Sprintf("x%d' = %s", i, strings.Join(terms, " - ")))
	}
	return strings.Join(equations, ";")
}

func TestPlantedEquilibria(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 5))
	const rounds = 150
	complete := 0
	for range rounds {
		n := 1 + random.IntN(3)
		points := make([][]*big.Rat, 1+random.IntN(4-n/2-n/3))
		for k := range points {
			for range n {
				points[k] = append(points[k], big.NewRat(max(0, random.Int64N(12)-3), 1+random.Int64N(4)))
			}
		}
		text := planted(random, points)
		m, setting := parse(t, text)
		r, err := Find(context.Background(), m, setting, Options{})
		if err != nil {
			t.Fatal(err)
		}
		members := slices.Clone(r.Equilibria)
		for _, f := range r.Families {
			members = append(members, f.Sample)
		}
		for _, e := range members {
			for _, rate := range m.Rest() {
				if e.Certified && e.Point(nil).Value(rate).IsZero() == exact.No {
					t.Errorf("%s: %v is no equilibrium", text, e.State)
				}
			}
		}
		if !r.Complete {
			continue
		}
		complete++
		for _, point := range points {
			if !accountsFor(r, point) {
				t.Errorf("%s: %v is missing", text, point)
			}
		}
	}
	if complete < rounds*9/10 {
		t.Errorf("only %d of %d results are complete", complete, rounds)
	}
}

func accountsFor(r *Result, point []*big.Rat) bool {
	var at algebraic.Point
	for i, x := range point {
		at = at.With(r.problem.ring.State(i), x)
	}
	return slices.ContainsFunc(r.Families, func(f *Family) bool { return f.meets(exact.New(nil, r.problem.ring, at, nil)) }) ||
		slices.ContainsFunc(r.Equilibria, func(e *Equilibrium) bool {
			return slices.EqualFunc(e.State, point, func(a float64, b *big.Rat) bool { x, _ := b.Float64(); return a == x })
		})
}
