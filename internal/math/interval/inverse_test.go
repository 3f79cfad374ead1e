package interval_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/ecogen/internal/math/interval"
)

var inverses = []struct {
	name  string
	plain func(float64) float64
	float func(interval.Float) interval.Float
	big   func(interval.Big) interval.Big
	undo  func(interval.Big) interval.Big
}{
	{"asin", math.Asin, interval.Float.Asin, interval.Big.Asin, interval.Big.Sin},
	// Near 1, math.Acos loses digits that this form keeps.
	{"acos", func(x float64) float64 { return math.Atan2(math.Sqrt((1-x)*(1+x)), x) }, interval.Float.Acos, interval.Big.Acos, interval.Big.Cos},
	{"atan", math.Atan, interval.Float.Atan, interval.Big.Atan, interval.Big.Tan},
	{"asinh", math.Asinh, interval.Float.Asinh, interval.Big.Asinh, interval.Big.Sinh},
	{"acosh", math.Acosh, interval.Float.Acosh, interval.Big.Acosh, interval.Big.Cosh},
	{"atanh", math.Atanh, interval.Float.Atanh, interval.Big.Atanh, interval.Big.Tanh},
	{"floor", math.Floor, interval.Float.Floor, interval.Big.Floor, nil},
	{"ceil", math.Ceil, interval.Float.Ceil, interval.Big.Ceil, nil},
}

func awkwardNumber(r *rand.Rand) float64 {
	edges := []float64{0, 1, 0.125, 0.5, 2, 1e-300, 1e300, math.MaxFloat64}
	x := []float64{edges[r.IntN(len(edges))], r.Float64(), math.Exp(8 * r.NormFloat64())}[r.IntN(3)]
	return x * float64(1-2*r.IntN(2))
}

// nearlyHolds allows for the error of package math.
func nearlyHolds(x interval.Float, v float64) bool {
	slack := 1e-13 * math.Abs(v)
	return x.Domain != interval.Undefined && x.Lo-slack <= v && v <= x.Hi+slack
}

func TestInversesAtPoints(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 1))
	for _, f := range inverses {
		for range 60 {
			v := awkwardNumber(r)
			want, x := f.plain(v), interval.Exact(v)
			coarse, fine := f.float(x), f.big(x.Big(200))
			if math.IsNaN(want) || math.IsInf(want, 0) {
				if coarse.Domain != interval.Undefined || fine.Domain != interval.Undefined {
					t.Errorf("%s(%g) = %v and %v, want undefined", f.name, v, coarse, fine)
				}
				continue
			}
			_, agree := fine.Intersect(coarse.Big(200))
			if !agree || !nearlyHolds(fine.Float(), want) || coarse.Domain != interval.Defined || coarse.Width() > 1e-13*math.Abs(want)+1e-280 || fine.Accuracy() < 180 {
				t.Errorf("%s(%g) = %v and %v, want %g", f.name, v, coarse, fine, want)
			}
			if f.undo != nil {
				if _, back := f.undo(fine).Intersect(x.Big(200)); !back {
					t.Errorf("%s(%g) is not undone", f.name, v)
				}
			}
		}
	}
}

func TestInversesOverRanges(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 2))
	around := func() (float64, interval.Float) {
		v, a, b := awkwardNumber(r), awkwardNumber(r), awkwardNumber(r)
		if r.IntN(4) == 0 {
			a = math.Inf(r.IntN(2) - 1)
		}
		return v, interval.Float{Lo: min(v, a, b), Hi: max(v, a, b)}
	}
	for range 200 {
		v, x := around()
		for _, f := range inverses {
			for _, got := range []interval.Float{f.float(x), f.big(x.Big(64)).Float()} {
				want := f.plain(v)
				if defined := !math.IsNaN(want) && !math.IsInf(want, 0); defined && !nearlyHolds(got, want) || !defined && got.Domain == interval.Defined {
					t.Errorf("%s(%v) = %v, but at %g it is %g", f.name, x, got, v, want)
				}
			}
		}
		u, y := around()
		want := math.Atan2(u+0, v+0)
		if u == 0 && v < 0 || want > 3 && u < 0 { // math.Atan2 loses the sign of a quotient that underflows
			want = math.Copysign(math.Pi, u+0)
		}
		for _, got := range []interval.Float{y.Atan2(x), y.Big(64).Atan2(x.Big(64)).Float(), interval.Exact(u).Atan2(interval.Exact(v))} {
			if !nearlyHolds(got, want) {
				t.Errorf("atan2(%v, %v) = %v, but at (%g, %g) it is %g", y, x, got, u, v, want)
			}
		}
	}
}

func TestInversesGiveKnownConstants(t *testing.T) {
	const bits = 1000
	q := func(a, b int64) interval.Big { return interval.BigFromRat(big.NewRat(a, b), bits) }
	pi := interval.BigPi(bits)
	for name, pair := range map[string][2]interval.Big{
		"Euler's arc tangents": {q(1, 2).Atan().Add(q(1, 3).Atan()), pi.Mul(q(1, 4))},
		"asin 1/2":             {q(1, 2).Asin(), pi.Mul(q(1, 6))},
		"acos -1/2":            {q(-1, 2).Acos(), pi.Mul(q(2, 3))},
		"the cut":              {q(0, 1).Atan2(q(-1, 1)), pi},
		"asinh 3/4":            {q(3, 4).Asinh(), q(2, 1).Log()},
		"acosh 5/4":            {q(5, 4).Acosh(), q(2, 1).Log()},
		"atanh 3/5":            {q(3, 5).Atanh(), q(2, 1).Log()},
		"20!":                  {q(20, 1).Factorial(), q(2432902008176640000, 1)},
	} {
		if _, meet := pair[0].Intersect(pair[1]); !meet || pair[0].Accuracy() < bits-16 {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
}

func TestJumpsAreNotContinuous(t *testing.T) {
	span := func(lo, hi float64) interval.Float { return interval.Float{Lo: lo, Hi: hi} }
	for name, c := range map[string]struct {
		got  interval.Float
		want interval.Domain
	}{
		"floor from a whole number": {span(1, 1.5).Floor(), interval.Defined},
		"floor up to one":           {span(0.5, 1).Floor(), interval.Partial},
		"ceil from one":             {span(1, 1.5).Ceil(), interval.Partial},
		"atan2 above the cut":       {span(0, 1).Atan2(span(-2, -1)), interval.Defined},
		"atan2 up to the cut":       {span(-1, 0).Atan2(span(-2, -1)), interval.Partial},
		"atan2 at the origin":       {span(0, 1).Atan2(span(0, 1)), interval.Partial},
		"a huge factorial":          {span(1e18, 1e18).Factorial(), interval.Defined},
		"factorials of a range":     {span(0, math.Inf(1)).Factorial(), interval.Partial},
		"factorials of fractions":   {span(1.2, 1.8).Factorial(), interval.Undefined},
	} {
		if c.got.Domain != c.want {
			t.Errorf("%s: the domain is %v, want %v", name, c.got.Domain, c.want)
		}
	}
}
