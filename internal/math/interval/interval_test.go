package interval

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

var functions = []struct {
	name  string
	float func(Float) Float
	big   func(Big) Big
	math  func(float64) float64
}{
	{"sqrt", Float.Sqrt, Big.Sqrt, math.Sqrt},
	{"exp", Float.Exp, Big.Exp, math.Exp},
	{"log", Float.Log, Big.Log, math.Log},
	{"sin", Float.Sin, Big.Sin, math.Sin},
	{"cos", Float.Cos, Big.Cos, math.Cos},
	{"tan", Float.Tan, Big.Tan, math.Tan},
	{"sinh", Float.Sinh, Big.Sinh, math.Sinh},
	{"cosh", Float.Cosh, Big.Cosh, math.Cosh},
	{"tanh", Float.Tanh, Big.Tanh, math.Tanh},
	{"abs", Float.Abs, Big.Abs, math.Abs},
	{"cube", func(x Float) Float { return x.PowInt(-3) }, func(x Big) Big { return x.PowInt(-3) },
		func(x float64) float64 { return 1 / (x * x * x) }},
	{"pow", func(x Float) Float { return x.Pow(Exact(0.75)) }, func(x Big) Big { return x.Pow(widen(Exact(0.75))) },
		func(x float64) float64 { return math.Pow(x, 0.75) }},
}

func widen(x Float) Big { return x.Big(160) }

func holds(outer, inner Float) bool { return outer.Lo <= inner.Lo && inner.Hi <= outer.Hi }

func TestFunctionsAgreeWithMathAndEncloseInnerPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, f := range functions {
		for range 150 {
			x := math.Ldexp(rng.Float64()-0.5, rng.IntN(20)-10)
			want, fine, fast := f.math(x), f.big(widen(Exact(x))), f.float(Exact(x))
			if math.IsNaN(want) {
				if fine.Domain != Undefined || fast.Domain != Undefined {
					t.Errorf("%s(%g) = %v, %v; want undefined", f.name, x, fine, fast)
				}
				continue
			}
			gap := 1e-13 * math.Abs(want)
			if math.Abs(fine.Float().Mid()-want) > gap || fine.Accuracy() < 150 || fast.Width() > gap || !holds(fast, fine.Float()) {
				t.Errorf("%s(%g) = %v, %v; want %g", f.name, x, fine, fast, want)
			}
			wide := Float{Lo: x - 3*rng.Float64(), Hi: x + 3*rng.Float64()}
			if !holds(f.float(wide), fine.Float()) || !holds(f.big(widen(wide)).Float(), fine.Float()) {
				t.Errorf("%s(%v) misses its value at %g", f.name, wide, x)
			}
		}
	}
}

func TestExtremeEnds(t *testing.T) {
	ends := []float64{-inf, -math.MaxFloat64, -1e30, -3, -1e-310, 0, 5e-324, 1e-200, 0.1, 1, 1e30, math.MaxFloat64, inf}
	var all []Float
	for i, lo := range ends[:len(ends)-1] {
		for _, hi := range ends[max(i, 1):] {
			all = append(all, Float{Lo: lo, Hi: hi})
		}
	}
	check := func(name string, x, y, fast Float, fine Big) {
		if fine.Domain == Undefined && fast.Domain != Defined {
			return
		}
		if !holds(fast, fine.Float()) || fast.Lo == inf || fast.Hi == -inf || fast.Domain < fine.Domain {
			t.Errorf("%s %v %v = %v, want it to hold %v", name, x, y, fast, fine.Float())
		}
	}
	for _, x := range all {
		for _, f := range functions {
			check(f.name, x, x, f.float(x), f.big(widen(x)))
		}
		for _, y := range all {
			check("add", x, y, x.Add(y), widen(x).Add(widen(y)))
			check("mul", x, y, x.Mul(y), widen(x).Mul(widen(y)))
			check("quo", x, y, x.Quo(y), widen(x).Quo(widen(y)))
		}
	}
}

func TestDomains(t *testing.T) {
	unit := Float{Hi: 1}
	for i, c := range []struct {
		got  Float
		want Domain
	}{
		{unit.Sqrt(), Defined}, {unit.Pow(Exact(0.5)), Defined}, {Exact(-2).Pow(Exact(3)), Defined},
		{unit.Log().Exp(), Partial}, {unit.PowInt(-1), Partial}, {Float{Lo: 1, Hi: 2}.Tan(), Partial},
		{Exact(-1).Sqrt().Mul(Exact(0)), Undefined}, {unit.Quo(Exact(0)), Undefined}, {Exact(-2).Pow(Exact(0.5)), Undefined},
	} {
		if c.got.Domain != c.want {
			t.Errorf("case %d: domain %d, want %d", i, c.got.Domain, c.want)
		}
	}
}

func TestConstants(t *testing.T) {
	one := BigFromInt(big.NewInt(1), 200)
	for want, got := range map[string]Big{
		"3.14159265358979323846264338327950288419716939937511": BigPi(200),
		"2.71828182845904523536028747135266249775724709369996": one.Exp(),
		"0.69314718055994530941723212145817656807550013436026": one.Add(one).Log(),
	} {
		if got.lo.Text('f', 50) != want || got.hi.Text('f', 50) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}
