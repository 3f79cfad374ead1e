package simd

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/numeric/program"
)

var x, y = expr.Symbol("x"), expr.Symbol("y")

// function returns e, in x and y, as a kernel computes it.
func function(t *testing.T, e *expr.Expr) func(a, b float64) float64 {
	k, err := PlanEval(program.Inputs{States: []*expr.Expr{x, y}}, []*expr.Expr{e}, Machine{Registers: 16})
	if err != nil {
		t.Fatal(err)
	}
	return func(a, b float64) float64 {
		rows := [][]float64{{a}, {b}, {0}, {0}, {0}} // then the time, the step and the output
		k.run(rows, 0)
		return rows[4][0]
	}
}

// ulps counts the numbers from a to b. Zeros, infinities and NaN must match exactly.
func ulps(a, b float64) float64 {
	switch {
	case math.IsNaN(a) && math.IsNaN(b):
		return 0
	case math.IsNaN(a) || math.IsNaN(b) || math.Signbit(a) != math.Signbit(b) || math.IsInf(a, 0) != math.IsInf(b, 0):
		return math.Inf(1)
	}
	return math.Abs(float64(int64(math.Float64bits(a) - math.Float64bits(b))))
}

func specials() []float64 {
	list := []float64{math.NaN()}
	for _, v := range []float64{0, 5e-324, 1e-310, 0x1p-1022, 1e-20, 0.5, 1, 2, 2.5, 3, 20, 700, 744, 760, 1 << 53, math.MaxFloat64, math.Inf(1)} {
		list = append(list, v, -v)
	}
	return list
}

// log is math.Log, which on some machines is wrong for subnormal numbers.
func log(v float64) float64 {
	if 0 < v && v < 0x1p-1022 {
		return math.Log(v*0x1p100) - 100*math.Ln2
	}
	return math.Log(v)
}

// leg is √(1 − v²). With it, Atan2 keeps the digits that math.Asin and math.Acos lose near 1.
func leg(v float64) float64 { return math.Sqrt(math.FMA(-v, v, 1)) }

func TestFunctionsAgreeWithMath(t *testing.T) {
	angle := func(f func(float64) float64) func(float64) float64 {
		return func(v float64) float64 { return either(math.Abs(v) < maxAngle, f(v), math.NaN()) }
	}
	for _, c := range []struct {
		name string
		want func(float64) float64
		ulps float64
	}{
		{"exp", math.Exp, 2}, {"log", log, 1}, {"log10", func(v float64) float64 { return log(v) / math.Ln10 }, 3},
		{"sin", angle(math.Sin), 4}, {"cos", angle(math.Cos), 4}, {"tan", angle(math.Tan), 6},
		{"sinh", math.Sinh, 4}, {"cosh", math.Cosh, 4}, {"tanh", math.Tanh, 4}, {"abs", math.Abs, 0},
		{"asin", func(v float64) float64 { return math.Atan2(v, leg(v)) }, 4}, {"acos", func(v float64) float64 { return math.Atan2(leg(v), v) }, 4},
		{"atan", math.Atan, 3}, {"asinh", math.Asinh, 3}, {"acosh", math.Acosh, 3}, {"atanh", math.Atanh, 3},
		{"floor", math.Floor, 0}, {"ceil", math.Ceil, 0}, {"factorial", builtin.Named("factorial").Unary, 0},
		{"sign", func(v float64) float64 { return either(v > 0, 1, either(v < 0, -1, v)) }, 0},
	} {
		f, points, r := function(t, expr.Call(c.name, x)), specials(), rand.New(rand.NewPCG(1, 1))
		for range 2000 {
			points = append(points, r.NormFloat64(), 100*r.NormFloat64(), math.Exp(-700*r.Float64()), 1+r.NormFloat64()*1e-6)
		}
		for whole := range 200 {
			points = append(points, float64(whole-10), 1-r.Float64()*1e-6)
		}
		for _, v := range points {
			if got, want := f(v, 0), c.want(v); ulps(got, want) > c.ulps {
				t.Errorf("%s(%v) = %v, want %v", c.name, v, got, want)
			}
		}
	}
}

func TestFormsThatCancel(t *testing.T) {
	expm1, log1p := function(t, expr.Sub(expr.Call("exp", x), expr.One)), function(t, expr.Call("log", expr.Add(expr.One, x)))
	points, r := specials(), rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		points = append(points, r.NormFloat64(), 100*r.NormFloat64(), r.NormFloat64()*math.Exp(-700*r.Float64()))
	}
	for _, v := range points {
		if got, want := expm1(v, 0), math.Expm1(v); got != want && ulps(got, want) > 3 {
			t.Errorf("exp(%v) - 1 = %v, want %v", v, got, want)
		}
		if got, want := log1p(v, 0), math.Log1p(v); got != want && ulps(got, want) > 3 {
			t.Errorf("log(1 + %v) = %v, want %v", v, got, want)
		}
	}
}

func TestLargeAngles(t *testing.T) {
	sin, cos := function(t, expr.Call("sin", x)), function(t, expr.Call("cos", x))
	for v := 1e3; v < maxAngle; v *= 1.01 {
		if s, c := math.Sincos(v); !(math.Hypot(sin(v, 0)-s, cos(v, 0)-c) < 1e-15) {
			t.Errorf("at %v: got %v, %v; want %v, %v", v, sin(v, 0), cos(v, 0), s, c)
		}
	}
}

func TestSpecialPairs(t *testing.T) {
	pow, least, most := function(t, expr.Pow(x, y)), function(t, expr.Call("min", x, y)), function(t, expr.Call("max", x, y))
	for _, a := range specials() {
		for _, b := range specials() {
			// math.Pow loses a little with each squaring, and more for a subnormal base.
			want, slack := math.Pow(a, b), 2+min(math.Abs(b), 700)
			if a != 0 && math.Abs(a) < 0x1p-1022 && math.Abs(b) == 0.5 {
				want = math.Pow(math.Sqrt(a), 2*b)
			}
			if got := pow(a, b); ulps(got, want) > slack || math.IsNaN(b) && ulps(got, want) > 0 {
				t.Errorf("%v^%v = %v, want %v", a, b, got, want)
			}
			if ulps(least(a, b), min(a, b))+ulps(most(a, b), max(a, b)) > 0 {
				t.Errorf("min and max of %v and %v are %v and %v", a, b, least(a, b), most(a, b))
			}
		}
	}
}

func TestAnglesAndConditionals(t *testing.T) {
	atan2, piecewise := function(t, expr.Call("atan2", y, x)), function(t, expr.Piecewise(x, y, expr.Int(7)))
	points, r := specials(), rand.New(rand.NewPCG(3, 3))
	for range 60 {
		points = append(points, r.NormFloat64())
	}
	for _, a := range points {
		for _, b := range points {
			// Where b/a underflows, math.Atan2 may lose the sign of b.
			if got, want := atan2(a, b), math.Copysign(builtin.Named("atan2").Binary(b, a), b+0); ulps(got, want) > 3 {
				t.Errorf("atan2(%v, %v) = %v, want %v", b, a, got, want)
			}
			if got, want := piecewise(a, b), expr.Select(a, b, 7); ulps(got, want) > 0 {
				t.Errorf("piecewise(%v, %v, 7) = %v, want %v", a, b, got, want)
			}
		}
	}
}

func TestPowersAgreeWithLongArithmetic(t *testing.T) {
	pow, r := function(t, expr.Pow(x, y)), rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		base, quarters := math.Exp(r.NormFloat64()*3), r.IntN(160)
		root, power := big.NewFloat(base).SetPrec(200), big.NewFloat(1).SetPrec(200)
		root.Sqrt(root.Sqrt(root))
		for range quarters {
			power.Mul(power, root)
		}
		want, _ := power.Float64()
		if got := pow(base, float64(quarters)/4); ulps(got, want) > 2 {
			t.Errorf("%v^(%d/4) = %v, want %v", base, quarters, got, want)
		}
	}
}
