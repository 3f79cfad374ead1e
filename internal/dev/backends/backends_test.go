// Package backends tests that every row of builtin.Table is true of its
// function, and that everything that evaluates expressions knows every row.
package backends

import (
	"math"
	"math/big"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/claims/recheck"
	"example.com/ecogen/internal/emit/golang"
	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/numeric/batch"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/piecewise"
	"example.com/ecogen/internal/symbolic/rootbox"
)

var (
	x, y    = expr.Symbol("x"), expr.Symbol("y")
	samples = []float64{-2.5, -1, -0.375, 0, 0.625, 1, 3}
)

func constant(v float64) *expr.Expr { return expr.Const(new(big.Rat).SetFloat64(v)) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-12*(1+math.Abs(want)) }

func at(e *expr.Expr, a, b float64) float64 {
	return expr.Evaluator(map[*expr.Expr]float64{x: a, y: b})(e)
}

// modelOf returns the model z' = f(x, y), or z' = f(x), whose x and y stand still.
func modelOf(t *testing.T, f *builtin.Function) *model.Model {
	call := f.Name + "(" + strings.Join([]string{"x", "y"}[:f.Arity()], ", ") + ")"
	m, err := model.Parse("m.eco", []byte("model m\nstate x, y, z real\nx' = 0\ny' = 0\nz' = "+call+"\n"), nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// forEach runs test on each function, as the resolver builds it, at each sample.
func forEach(t *testing.T, test func(t *testing.T, f *builtin.Function, m *model.Model, a, b float64)) {
	for _, f := range builtin.Table {
		t.Run(f.Name, func(t *testing.T) {
			m := modelOf(t, f)
			for _, a := range samples {
				for _, b := range [][]float64{1: {0}, 2: {-1, 0, 0.625}}[f.Arity()] {
					test(t, f, m, a, b)
				}
			}
		})
	}
}

func TestRowsAreTrue(t *testing.T) {
	signOf := func(v float64) builtin.Signs { return builtin.SignOf(int(builtin.Named("sign").Unary(v))) }
	forEach(t, func(t *testing.T, f *builtin.Function, m *model.Model, a, b float64) {
		value := f.Float(a, b)
		formula := func(text string) float64 { return at(expr.Formula(text, x, y), a, b) }
		inside := f.Pole == "" || formula(f.Pole) != 0
		expr.Walk(func(e *expr.Expr) {
			for _, d := range piecewise.Domain(e) {
				v := at(d.Value, a, b)
				inside = inside && (v > 0 || v == 0 && d.Relation.Allows(0))
			}
		}, m.RightSides()[2])
		if !f.Shorthand && inside != finite(value) {
			t.Errorf("at %v, %v the value is %v, but being in the domain is %v", a, b, value, inside)
		}
		if !finite(value) {
			return
		}
		for fact, broken := range map[string]bool{
			"Definition": f.Definition != "" && !near(formula(f.Definition), value),
			"Signs":      f.Signs != nil && !signOf(value).Within(f.Signs(signOf(a), signOf(b))),
			"Range":      (f.Range == builtin.UpToOne || f.Range == builtin.BelowOne) && math.Abs(value) > 1,
			"Inverse":    f.Inverse != "" && !near(builtin.Named(f.Inverse).Unary(value), a),
			"Pieces":     f.Pieces != nil && expr.Select(formula(f.Kink), formula(f.Pieces[0]), formula(f.Pieces[1])) != value,
		} {
			if broken {
				t.Errorf("%s is wrong at %v, %v", fact, a, b)
			}
		}
	})
}

// The provers take a function that they do not know by name to be smooth and
// real everywhere, and learn of a divisor only from Pole.
func TestUnknownFunctionsAreHarmless(t *testing.T) {
	known := strings.Fields("log log10 tan asin acos acosh atanh atan2 abs sign min max floor ceil factorial")
	for _, f := range builtin.Table {
		rough := f.Pole != "" || f.Positive != nil || f.NonNegative != nil || f.Kink != "" || f.Jumps != builtin.Nowhere
		if rough && !f.Shorthand && !slices.Contains(known, f.Name) {
			t.Errorf("%s must be a shorthand, or be taught to packages algebra, exact and decide", f.Name)
		}
		if f.Shorthand && f.Pole == "" {
			expr.Walk(func(e *expr.Expr) {
				if base, exponent := e.Power(); exponent.Op() == expr.OpConst && exponent.Signs(nil) == builtin.Negative && base.Has(x) {
					t.Errorf("%s divides by %v, and has no Pole", f.Name, base)
				}
			}, expr.Formula(f.Definition, x, y))
		}
	}
}

// backEnds compute the rate of z in a model of modelOf, at x = a and y = b.
var backEnds = map[string]func(t *testing.T, w *work.Meter, m *model.Model, a, b float64) float64{
	"expr": func(_ *testing.T, _ *work.Meter, m *model.Model, a, b float64) float64 {
		return at(m.RightSides()[2], a, b)
	},
	"recheck": func(t *testing.T, _ *work.Meter, m *model.Model, a, b float64) float64 {
		return must[float64](t)(recheck.Eval(m.RightSides()[2], map[*expr.Expr]float64{x: a, y: b}))
	},
	"program": func(t *testing.T, _ *work.Meter, m *model.Model, a, b float64) float64 {
		rate := make([]float64, 3)
		must[*program.Field](t)(program.CompileField(m)).NewSystem(nil).RHS(rate, 0, []float64{a, b, 0})
		return rate[2]
	},
	"simd": func(t *testing.T, _ *work.Meter, m *model.Model, a, b float64) float64 {
		block := must[*batch.RK4](t)(batch.CompileRK4(must[model.Flow](t)(m.Flow()), nil, nil)).NewBlock()
		block.State[0][0], block.State[1][0] = a, b
		block.Advance(0, 1, 1)
		return block.State[2][0]
	},
	"algebra": func(_ *testing.T, w *work.Meter, m *model.Model, a, b float64) float64 {
		ring := algebra.NewRing(m)
		f, defined := ring.Converter(w, nil).Frac(m.RightSides()[2])
		if !defined {
			return math.NaN()
		}
		return at(ring.FracExpr(f), a, b)
	},
	"exact": func(_ *testing.T, w *work.Meter, m *model.Model, a, b float64) float64 {
		ring := algebra.NewRing(m)
		rational := func(v float64) poly.Frac { return poly.FracOf(poly.Const(new(big.Rat).SetFloat64(v))) }
		point := exact.New(w, ring, algebraic.Point{}, map[poly.Var]poly.Frac{ring.State(0): rational(a), ring.State(1): rational(b)})
		return real(point.Value(m.RightSides()[2]).Complex())
	},
	"rootbox": func(_ *testing.T, w *work.Meter, m *model.Model, a, b float64) float64 {
		z := m.States[2].Symbol
		// Lets keep the call from folding.
		rate := expr.Substitution(map[*expr.Expr]*expr.Expr{x: expr.Let("a", constant(a)), y: expr.Let("b", constant(b))})(m.RightSides()[2])
		found := rootbox.Solve(w, rootbox.System{Vars: []rootbox.Var{{Symbol: z}}, Zero: []*expr.Expr{expr.Sub(z, rate)}})
		if len(found.Roots) != 1 {
			return math.NaN()
		}
		return found.Roots[0].Point[0]
	},
}

func must[T any](t *testing.T) func(T, error) T {
	return func(v T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func TestBackEndsAgreeWithTheTable(t *testing.T) {
	forEach(t, func(t *testing.T, f *builtin.Function, m *model.Model, a, b float64) {
		want := f.Float(a, b)
		if !finite(want) {
			return
		}
		for name, value := range backEnds {
			var got float64
			if err := work.Run(t.Context(), 1e9, func(w *work.Meter) { got = value(t, w, m, a, b) }); err != nil || !near(got, want) {
				t.Errorf("%s gives %v at %v, %v, want %v", name, got, a, b, want)
			}
		}
		if enclosure, ok := interval.Functions[f.Name]; ok {
			p, q := interval.Exact(a), interval.Exact(b)
			for _, got := range []interval.Float{enclosure.Float(p, q), enclosure.Big(p.Big(100), q.Big(100)).Float()} {
				if !got.Contains(want) && !near(got.Mid(), want) || got.Domain == interval.Defined && got.Width() > 1e-12 {
					t.Errorf("interval gives %v at %v, %v, want %v", got, a, b, want)
				}
			}
		}
	})
}

func TestGeneratedGoCallsTheFunctionOfTheTable(t *testing.T) {
	for _, f := range builtin.Table {
		if f.Shorthand {
			continue
		}
		var float any = f.Unary
		if f.Binary != nil {
			float = f.Binary
		}
		want := runtime.FuncForPC(reflect.ValueOf(float).Pointer()).Name()
		if !strings.HasPrefix(want, "math.") {
			want = "func " + f.Name
		}
		if source := must[[]byte](t)(golang.Source(modelOf(t, f))); !strings.Contains(string(source), want+"(") {
			t.Errorf("the code for %s lacks %s", f.Name, want)
		}
	}
}

func TestSetsOfSignsAgree(t *testing.T) {
	for s := builtin.Negative; s <= builtin.Any; s++ {
		for u := builtin.Negative; u <= builtin.Any; u++ {
			a, b := logic.Signs(s), logic.Signs(u)
			if logic.Signs(s.Plus(u)) != a.Plus(b) || logic.Signs(s.Times(u)) != a.Times(b) {
				t.Errorf("the sum or product of %v and %v differs", a, b)
			}
		}
	}
	for relation, want := range map[model.Relation]logic.Signs{
		model.Less: logic.Negative, model.Equal: logic.Zero, model.GreaterEqual: logic.NonNegative, model.NotEqual: logic.NonZero,
	} {
		if got := exact.SignsOf(relation); got != want {
			t.Errorf("the signs of %v are %v, want %v", relation, got, want)
		}
	}
}
