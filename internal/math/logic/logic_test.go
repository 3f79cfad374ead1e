package logic

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/ecogen/internal/math/poly"
)

func TestSignsAreThoseOfArithmetic(t *testing.T) {
	image := func(s, u Signs, op func(x, y int) int) (signs Signs) {
		for x := -2; x <= 2; x++ {
			for y := -2; y <= 2; y++ {
				if SignOf(x).Within(s) && SignOf(y).Within(u) {
					signs |= SignOf(op(x, y))
				}
			}
		}
		return signs
	}
	for s := Negative; s <= Any; s++ {
		for u := Negative; u <= Any; u++ {
			check := func(name string, got Signs, op func(x, y int) int) {
				if want := image(s, u, op); got != want {
					t.Errorf("x %v 0 and y %v 0 give %s %v 0, want %v", s, u, name, got, want)
				}
			}
			check("x + y", s.Plus(u), func(x, y int) int { return x + y })
			check("x y", s.Times(u), func(x, y int) int { return x * y })
			check("-x", s.Flip(), func(x, _ int) int { return -x })
			check("x²", s.Squared(), func(x, _ int) int { return x * x })
		}
	}
}

// randomFormula returns a formula in two variables, and its meaning in integers.
func randomFormula(random *rand.Rand, depth int) (*Formula, func(x, y int) bool) {
	if depth == 0 {
		return randomAtom(random)
	}
	f, p := randomFormula(random, depth-1)
	g, q := randomFormula(random, random.IntN(depth))
	switch random.IntN(3) {
	case 0:
		return And(f, g), func(x, y int) bool { return p(x, y) && q(x, y) }
	case 1:
		return Or(f, g), func(x, y int) bool { return p(x, y) || q(x, y) }
	}
	return Not(f), func(x, y int) bool { return !p(x, y) }
}

// randomAtom multiplies lines that are often constant, zero or proportional.
func randomAtom(random *rand.Rand) (*Formula, func(x, y int) bool) {
	var powers []poly.Factor
	var lines [][3]int
	for range random.IntN(4) {
		a, b, c, exp := random.IntN(3)-1, 2*random.IntN(2), random.IntN(3)-1, 1+random.IntN(3)
		line := poly.Sum(poly.Variable(0).Scale(big.NewRat(int64(a), 1)), poly.Variable(1).Scale(big.NewRat(int64(b), 1)), poly.Int(int64(c)))
		powers = append(powers, poly.Factor{Poly: line, Exp: exp})
		for range exp {
			lines = append(lines, [3]int{a, b, c})
		}
	}
	signs := Signs(random.IntN(int(Any) + 1))
	return Product(signs, powers...), func(x, y int) bool {
		product := 1
		for _, l := range lines {
			product *= l[0]*x + l[1]*y + l[2]
		}
		return SignOf(product).Within(signs)
	}
}

func holdsAt(f *Formula, x ...int) bool {
	return f.Holds(func(factor Factor) int {
		return factor.Poly.Eval(nil, func(v poly.Var) *big.Rat { return big.NewRat(int64(x[v]), 1) }).Sign()
	})
}

func TestFormulasKeepTheirMeaning(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		f, meaning := randomFormula(random, random.IntN(4))
		if len(f.Vars()) == 0 && f != True && f != False {
			t.Fatalf("%v has no variable, but is neither True nor False", f)
		}
		swapped := f.Rename(func(v poly.Var) poly.Var { return 1 - v })
		for i := range 25 {
			x, y := i/5-2, i%5-2
			if want := meaning(x, y); holdsAt(f, x, y) != want || holdsAt(swapped, y, x) != want {
				t.Fatalf("at (%d, %d), %v and its renaming %v should be %t", x, y, f, swapped, want)
			}
		}
	}
}

func TestQuotientHasTheSignOfItsValue(t *testing.T) {
	x, y := poly.Variable(0), poly.Variable(1)
	f := poly.NewFrac(nil, x.Sub(y), y.Neg().Mul(nil, x.Add(y).Pow(nil, 2)))
	for signs := Negative; signs <= Any; signs++ {
		for i := range 25 {
			a, b := i/5-2, i%5-2
			if den := -b * (a + b) * (a + b); den != 0 && holdsAt(Quotient(f, signs), a, b) != SignOf((a-b)*den).Within(signs) {
				t.Errorf("%v %v 0 is misjudged at (%d, %d)", f, signs, a, b)
			}
		}
	}
}
