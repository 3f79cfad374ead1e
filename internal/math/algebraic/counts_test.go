package algebraic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/ecogen/internal/math/poly"
)

func counts(pt Point, coefficients []poly.Poly) [4]int {
	left, axis, right, reals := pt.RootCounts(nil, coefficients)
	return [4]int{left, axis, right, reals}
}

func TestRootCounts(t *testing.T) {
	for _, c := range []struct {
		name  string
		coefs []int64
		want  [4]int // left, axis, right, real
	}{
		{"zero row", []int64{1, 2, 4, 8}, [4]int{1, 2, 0, 1}},
		{"zero pivot", []int64{1, 1, 3, 3, 1}, [4]int{2, 0, 2, 0}},
		{"negative leading coefficient", []int64{-1, -6, -11, -6}, [4]int{3, 0, 0, 3}},
		{"only zeros", []int64{1, 0, 0}, [4]int{0, 2, 0, 2}},
		{"constant", []int64{5}, [4]int{}},
		{"four corners", []int64{1, 0, 0, 0, 4}, [4]int{2, 0, 2, 0}},
	} {
		var coefs []poly.Poly
		for _, n := range c.coefs {
			coefs = append(coefs, poly.Int(n))
		}
		if got := counts(Point{}, coefs); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

// The roots are a or a ± bi, where a and b are small multiples of √2, so that
// repeated, opposite and imaginary ones are common.
func TestRootCountsOfPlantedRoots(t *testing.T) {
	pt := withSqrt(Point{}, 0, number("2"))
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		p, want := x, [4]int{}
		for range 1 + random.IntN(4) {
			a, b := random.Int64N(3)-1, random.Int64N(3)
			factor := y.Sub(product(poly.Int(a), x))
			if b == 0 {
				want[a+1]++
				want[3]++
			} else {
				factor = product(factor, factor).Add(poly.Int(2 * b * b))
				want[a+1] += 2
			}
			p = p.Mul(nil, factor)
		}
		coefs := p.Coefficients(1)
		slices.Reverse(coefs)
		if got := counts(pt, coefs); got != want {
			t.Fatalf("%v: got %v, want %v", p, got, want)
		}
	}
}
