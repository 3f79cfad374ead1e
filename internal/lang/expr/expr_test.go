package expr

import (
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/ecogen/internal/lang/builtin"
)

var symX, symY, symZ = Symbol("x"), Symbol("y"), Symbol("z")

// grown is a random expression, with its value at growthPoint computed beside it.
type grown struct {
	e     *Expr
	value float64
}

var growthPoint = map[*Expr]float64{symX: 0.73, symY: 1.31, symZ: -0.57}

func grow(r *rand.Rand, depth int) grown {
	if depth == 0 {
		if r.IntN(3) == 0 {
			n := int64(r.IntN(9) - 4)
			return grown{Const(big.NewRat(n, 2)), float64(n) / 2}
		}
		s := []*Expr{symX, symY, symZ}[r.IntN(3)]
		return grown{s, growthPoint[s]}
	}
	a, b := grow(r, depth-1), grow(r, r.IntN(depth))
	switch r.IntN(8) {
	case 0:
		return grown{Add(a.e, b.e), a.value + b.value}
	case 1:
		return grown{Sub(a.e, b.e), a.value - b.value}
	case 2:
		return grown{Let("F", a.e), a.value}
	case 3:
		return grown{Call("sin", a.e), math.Sin(a.value)}
	case 4:
		return grown{Sqrt(Pow(a.e, Int(2))), math.Abs(a.value)}
	case 5:
		if math.Abs(b.value) > 0.1 {
			return grown{Div(a.e, b.e), a.value / b.value}
		}
	}
	return grown{Mul(a.e, b.e), a.value * b.value}
}

func TestConstructorsKeepValuesAndInvariants(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		g := grow(r, 5)
		for _, e := range []*Expr{g.e, g.e.Canonical(), Inliner()(g.e)} {
			if got := Evaluator(growthPoint)(e); !(math.Abs(got-g.value) <= 1e-10*(1+math.Abs(g.value))) {
				t.Fatalf("%v = %v, want %v", e, got, g.value)
			}
		}
		Walk(func(e *Expr) {
			if e.op != OpSum && e.op != OpProduct {
				return
			}
			alike := map[*Expr]bool{}
			for i, a := range e.args {
				_, key := a.Split()
				if e.op == OpProduct {
					key, _ = a.Power()
				}
				misplaced := e.op == OpProduct && a.op == OpConst && (i > 0 || a == One)
				if len(e.args) < 2 || a.op == e.op || a == Zero || misplaced || (alike[key.canonical] && key.op != OpConst) {
					t.Fatalf("operand %d of %v breaks an invariant", i, e)
				}
				alike[key.canonical] = true
			}
			reversed := slices.Clone(e.args)
			slices.Reverse(reversed)
			if other := e.With(reversed); other.Canonical() != e.Canonical() {
				t.Fatalf("%v and %v differ in canonical form", e, other)
			}
		}, g.e)
	}
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	u, v := Add(Mul(symX, symY), Pow(symZ, Int(2))), Sub(symY, symX)
	cases := []*Expr{Pow(u, v), Pow(Int(2), u), Pow(u, Pi), Sqrt(u), Div(u, v), Mul(Let("F", u), symX), Call("abs", symZ)}
	cases = append(cases, thetaLogistics()...)
	cases = append(cases, Piecewise(symZ, Sqrt(symZ), u), Mul(u, Piecewise(v, Mul(symX, symZ), Call("log", Mul(symY, symZ)))))
	cases = append(cases, Call("pi"), Call("piecewise", u, v, symZ), Call("piecewise", v, u, symZ))
	for _, f := range builtin.Table {
		name, arity, first, second := f.Name, f.Arity(), u, v
		switch name { // into the domain
		case "asin", "acos", "atanh":
			first = Neg(Div(v, u))
		case "acosh":
			second = Add(u, v)
		case "factorial":
			first, second = Call("ceil", u), Call("floor", v)
		}
		cases = append(cases, Call(name, []*Expr{first, second, symZ}[:arity]...), Call(name, []*Expr{second, first, symZ}[:arity]...))
	}
	symbols := []*Expr{symX, symY, symZ}
	for i, row := range Jacobian(cases, symbols) {
		for j, slope := range row {
			at := func(step float64) float64 {
				point := maps.Clone(growthPoint)
				point[symbols[j]] += step
				return Evaluator(point)(cases[i])
			}
			got, want := Evaluator(growthPoint)(slope), (at(1e-6)-at(-1e-6))/2e-6
			if !(math.Abs(got-want) <= 1e-8*(1+math.Abs(want))) {
				t.Errorf("d(%v)/d%v = %v = %v, want %v", cases[i], symbols[j], slope, got, want)
			}
			if other := Diff(cases[i], symbols[j]); other != slope {
				t.Errorf("d(%v)/d%v is %v in the Jacobian but %v alone", cases[i], symbols[j], slope, other)
			}
		}
	}
}

func TestFoldingKeepsValues(t *testing.T) {
	var constants []*Expr
	for halves := int64(-5); halves <= 12; halves++ {
		constants = append(constants, Const(big.NewRat(halves, 2)))
	}
	for _, f := range builtin.Table {
		for _, a := range constants {
			for _, b := range constants {
				args := []*Expr{a, b}[:f.Arity()]
				value := Evaluator(nil)
				got, want := value(Call(f.Name, args...)), f.Float(value(a), value(b))
				if pole := Formula(f.Pole, args...); pole == Zero {
					continue
				}
				if got != want && !(math.Abs(got-want) < 1e-15) && !(math.IsNaN(got) && math.IsNaN(want)) {
					t.Errorf("%s of %v is %v, want %v", f.Name, args, got, want)
				}
			}
		}
	}
}

// thetaLogistics returns rates x*(1 - …) with a power of x whose exponent is 1/2 or -z.
func thetaLogistics() []*Expr {
	var rates []*Expr
	for _, base := range []*Expr{symX, Div(symX, symY), Mul(Int(3), symX, symY)} {
		for _, exponent := range []*Expr{half, Neg(symZ)} {
			growth := Sub(One, Pow(base, exponent))
			rates = append(rates, Mul(symX, growth), Mul(symX, Let("g", Sub(growth, Mul(symX, symY)))))
		}
	}
	return rates
}

func TestSlopesAtTheBoundaryAreFinite(t *testing.T) {
	for _, rate := range thetaLogistics() {
		slope := Diff(rate, symX)
		if got := Evaluator(map[*Expr]float64{symX: 0, symY: 2, symZ: -0.3})(slope); got != 1 {
			t.Errorf("d(%v)/dx = %v = %v at x = 0, want 1", rate, slope, got)
		}
	}
}
