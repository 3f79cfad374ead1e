package algebraic

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/ecogen/internal/math/poly"
)

var x, y, z = poly.Variable(0), poly.Variable(1), poly.Variable(2)

func number(text string) poly.Poly {
	r, _ := new(big.Rat).SetString(text)
	return poly.Const(r)
}

func product(ps ...poly.Poly) poly.Poly {
	result := poly.Int(1)
	for _, p := range ps {
		result = result.Mul(nil, p)
	}
	return result
}

// withSqrt extends pt by the positive square root of p.
func withSqrt(pt Point, v poly.Var, p poly.Poly) Point {
	roots, _ := pt.Extend(nil, v, poly.Variable(v).Pow(nil, 2).Sub(p))
	return roots[len(roots)-1]
}

func decimals(points []Point, v poly.Var, digits int) (list []string) {
	for _, pt := range points {
		list = append(list, pt.Decimal(nil, v, digits))
	}
	return list
}

func TestExtend(t *testing.T) {
	root2 := withSqrt(Point{}, 0, number("2"))
	square := product(y, y)
	for _, c := range []struct {
		name string
		p    poly.Poly
		want []string
	}{
		{"quintic", product(number("3"), square, square, y).Add(y).Sub(number("1")), []string{"0.650519520968"}},
		{"close roots", product(y.Sub(x), y.Sub(x).Sub(number("1e-10"))), []string{"1.41421356237", "1.41421356247"}},
		{"near miss", y.Sub(x).Pow(nil, 2).Add(number("1e-60")), nil},
		{"double root", square.Sub(product(number("2"), x, y)).Add(number("2")), []string{"1.41421356237"}},
		{"scales", product(y.Sub(number("1e9")), y.Add(number("1e-9")), y), []string{"-1e-09", "0", "1000000000"}},
		{"root on a cut", product(y.Sub(number("1")), square.Sub(x)), []string{"-1.189207115", "1", "1.189207115"}},
		{"leading zero", product(product(x, x).Sub(number("2")), square).Add(y).Sub(x), []string{"1.41421356237"}},
	} {
		points, ok := root2.Extend(nil, 1, c.p)
		if got := decimals(points, 1, 12); !ok || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v, want %v", c.name, got, ok, c.want)
		}
	}
	if _, ok := root2.Extend(nil, 1, product(product(x, x).Sub(number("2")), y)); ok {
		t.Error("a polynomial that vanishes identically was not noticed")
	}
}

func TestPlantedRoots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		p := product(x, x).Add(poly.Int(1 + random.Int64N(5)))
		var want []float64
		rational := map[float64]bool{}
		for range 1 + random.IntN(4) {
			r := big.NewRat(random.Int64N(41)-20, 1+random.Int64N(14))
			value, _ := r.Float64()
			factor := minus(0, r)
			if random.IntN(2) == 0 {
				want, rational[value] = append(want, value), true
			} else {
				factor = product(factor, factor).Sub(poly.Int(2))
				want = append(want, value-math.Sqrt2, value+math.Sqrt2)
			}
			p = p.Mul(nil, factor.Pow(nil, 1+random.IntN(2)))
		}
		slices.Sort(want)
		points, _ := Point{}.Extend(nil, 0, p)
		if !slices.EqualFunc(points, slices.Compact(want), func(pt Point, value float64) bool {
			_, isRational := pt.Rat(0)
			return math.Abs(pt.Enclose(nil, x, 96).Float().Mid()-value) < 1e-13 && isRational == rational[value]
		}) {
			t.Fatalf("%v: got %v, want %v", p, decimals(points, 0, 15), want)
		}
		samples, _ := Point{}.Sectors(nil, 0, poly.GCD(nil, p, p.Derivative(0)), p, p)
		for i, pt := range points {
			if pt.Sign(nil, minus(0, samples[i])) <= 0 || pt.Sign(nil, minus(0, samples[i+1])) >= 0 {
				t.Fatalf("%v: the samples %v do not separate the roots", p, samples)
			}
		}
	}
}

func TestSignInATower(t *testing.T) {
	pt := withSqrt(withSqrt(Point{}, 0, number("2")), 1, number("3"))
	pt = withSqrt(pt, 2, number("5").Add(product(number("2"), x, y)))
	gap := z.Sub(x).Sub(y)
	for offset, want := range map[string]int{"0": 0, "1e-400": 1, "-1e-400": -1} {
		if got := pt.Sign(nil, gap.Add(number(offset))); got != want {
			t.Errorf("sqrt(5 + 2 sqrt 6) - sqrt 2 - sqrt 3 + %s has sign %d, want %d", offset, got, want)
		}
	}
	if got := pt.Sign(nil, z.Add(x).Add(y)); got != 1 {
		t.Errorf("the conjugate gap has sign %d, want 1", got)
	}
}

func TestDecimal(t *testing.T) {
	if got, want := withSqrt(Point{}, 0, number("2")).Decimal(nil, 0, 40), "1.41421356237309504880168872420969807857"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, c := range []struct {
		value *big.Rat
		want  string
	}{{big.NewRat(125, 1000), "0.13"}, {big.NewRat(-135, 1000), "-0.14"}, {big.NewRat(1, 3), "0.33"}} {
		if got := (Point{}).With(0, c.value).Decimal(nil, 0, 2); got != c.want {
			t.Errorf("%v: got %s, want %s", c.value, got, c.want)
		}
	}
}
