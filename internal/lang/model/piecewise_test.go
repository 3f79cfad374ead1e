package model_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/ecogen/internal/lang/expr"
)

// randomCondition returns a condition on x and y, and whether it holds for their values.
func randomCondition(r *rand.Rand, depth, x, y int) (string, bool) {
	if depth > 0 {
		p, a := randomCondition(r, depth-1, x, y)
		q, b := randomCondition(r, r.IntN(depth), x, y)
		k := r.IntN(3)
		return []string{"not (" + p + ")", "(" + p + ") and (" + q + ")", "(" + p + ") or (" + q + ")"}[k], []bool{!a, a && b, a || b}[k]
	}
	sides, values := []string{"x", "y", "1", "x + y", "2 - x"}, []int{x, y, 1, x + y, 2 - x}
	i := r.IntN(len(sides))
	text, holds := sides[i], true
	for range 1 + r.IntN(2) {
		j, k := r.IntN(len(sides)), r.IntN(6)
		a, b := values[i], values[j]
		text += " " + []string{"=", "!=", "<", "<=", ">", ">="}[k] + " " + sides[j]
		holds, i = holds && []bool{a == b, a != b, a < b, a <= b, a > b, a >= b}[k], j
	}
	return text, holds
}

func TestTheFirstConditionThatHoldsDecides(t *testing.T) {
	m, r := parse(t, "x' = 1\ny' = 1"), rand.New(rand.NewPCG(8, 8))
	for range 1000 {
		x, y := r.IntN(3), r.IntN(3)
		p, first := randomCondition(r, r.IntN(3), x, y)
		q, second := randomCondition(r, r.IntN(3), x, y)
		text, want := fmt.Sprintf("piecewise(10, %s, 20, %s, 30)", p, q), 30.0
		if first {
			want = 10
		} else if second {
			want = 20
		}
		e, err := m.Term(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := expr.Evaluator(map[*expr.Expr]float64{m.States[0].Symbol: float64(x), m.States[1].Symbol: float64(y)})(e); got != want {
			t.Errorf("%s at (%d, %d) is %v, want %v", text, x, y, got, want)
		}
		if back, err := m.Term(e.String()); err != nil || back.Canonical() != e.Canonical() {
			t.Errorf("%s prints as %s, which reads back as %v, %v", text, e, back, err)
		}
	}
}

func TestTermsWithJumps(t *testing.T) {
	m := parse(t, "param a\nlet bump(u) = piecewise(exp(-1/u) + 2^log(u), u > 0, 7)\nx' = 1")
	for text, want := range map[string]string{
		"mod(x, a)":                          "x - a*floor(x/a)",
		"mod(-7, 3) + 10 mod(7, -3)":         "-18",
		"floor(-1/2) + 10 ceil(5/2)":         "29",
		"factorial(20)":                      "2432902008176640000",
		"atan2(0, -2) + acos(0) + atan(1)":   "7*pi/4",
		"bump(0)":                            "7",
		"piecewise(a, x < 1, a)":             "a",
		"piecewise(1,x<2,0)":                 "piecewise(1, x < 2, 0)",
		"piecewise(0,5; x < 2,5; 1)":         "piecewise(1/2, x < 5/2, 1)",
		"diff(piecewise(x^2, x < a, a), x)":  "piecewise(2*x, a > x, 0)",
		"diff(mod(x, a) + factorial(x), x)":  "1",
		"piecewise(1/0, 1 > 2, sqrt(-1)^2)":  "-1",
		"piecewise(x, not not x >= 1, 2*x)":  "piecewise(2*x, x < 1, x)",
		"piecewise(x, x < 1 or x > 2, 0)":    "piecewise(0, x >= 1 and x <= 2, x)",
		"piecewise(x, x != 1 and x != 2, 0)": "piecewise(x, x != 1 and x != 2, 0)",
	} {
		e, err := m.Term(text)
		if err != nil {
			t.Fatal(err)
		}
		same(t, text, e, want)
	}
}

func TestDeclaredNamesHideFunctions(t *testing.T) {
	m := parse(t, "param floor, mod, K = 2\nlet ceil = 2\nlet piecewise(a, b, c) = a + b c\nlet atan(u) = u^3\n"+
		"x' = floor(x) + mod(1,5) + ceil[x + 1] + piecewise(x, K, x) + atan(x)")
	same(t, "the rate", m.RightSides()[0], "floor*x + 3*mod/2 + ceil*(x + 1) + x + K*x + x^3")
}

func TestDivisorsCountWhereTheyAreReached(t *testing.T) {
	for rate, want := range map[string]string{
		"mod(x, a)":                             "[a]",
		"piecewise(1/x, x > 1, 0)":              "[piecewise(x, x > 1, 1)]",
		"piecewise(F, x > 1, 2 F)":              "[a]",
		"piecewise(F, 1/x > 1, 0) + 1/x":        "[x piecewise(a, 1/x > 1, 1)]",
		"piecewise(1, a > 0 and F > 1, 0)":      "[piecewise(a, a > 0, 1)]",
		"diff(piecewise(sqrt(x), x > 1, 0), x)": "[piecewise(x, x > 1, 1)]",
		"piecewise(1/x, 1 > 2, 0)":              "[]",
	} {
		same(t, rate, parse(t, "param a\nlet F = x/a\nx' = "+rate).Denominators, want)
	}

	m := parse(t, "param K >= 0 = 0, a = 1\nstate x = piecewise(exp(1/K), K > 0, 1)\nx' = piecewise(x/K, K > 0 or a > 1, 1/0, x < 0, 0)")
	if _, err := m.Choose("", nil); err != nil {
		t.Errorf("in a branch that is not taken: %v", err)
	}
	if _, err := m.Choose("", []string{"a=2"}); err == nil || !strings.Contains(err.Error(), "divide by") {
		t.Errorf("in a branch that is taken: %v", err)
	}
}

// Each let holds the divisors of the last under two conditions.
func TestGuardedDivisorsDoNotMultiply(t *testing.T) {
	m := parse(t, "let a0 = 1/x\n"+lines(60, func(i int) string {
		return fmt.Sprintf("let a%d = piecewise(a%d, t > %[1]d, 0) + piecewise(a%[2]d, t < -%[1]d, 0)", i, i-1)
	})+"x' = a60")
	for _, c := range []struct{ t, x, least float64 }{{99, 0, 0}, {-99, 0, 0}, {99, 2, 1}, {30, 0, 1}} {
		least := 1.0
		for _, d := range m.Denominators {
			least = min(least, math.Abs(expr.Evaluator(map[*expr.Expr]float64{m.Time: c.t, m.States[0].Symbol: c.x})(d)))
		}
		if least != c.least {
			t.Errorf("at t = %v, x = %v the least divisor is %v, want %v", c.t, c.x, least, c.least)
		}
	}
}
