package draft

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

func TestGatesStayNonNegative(t *testing.T) {
	for rate, stays := range map[string]bool{
		"(1/(1 + exp(-v/k)) - m)/k":                       true,
		"(0.5 (1 + tanh(v/k)) - m) cosh(v)":               true,
		"(0.5 (1 + 2 tanh(v/k)) - m) cosh(v)":             false,
		"k (1 + 0.3 cos(t)) - m":                          true,
		"0.1 (v + 40)/(1 - exp(-(v + 40)/10)) * (1 - m)":  true,
		"0.1 (25 - v)/(exp(0.1 (25 - v)) - 1) * (1 - m)":  true,
		"(v - k)/(1 - exp((k - v)/k)) - m":                true,
		"0.1 (v + 40)/(1 - exp((v + 40)/10)) * (1 - m)":   false,
		"0.1 (v + 41)/(1 - exp(-(v + 40)/10)) * (1 - m)":  false,
		"-m/(exp(m) - 1)":                                 false,
		"piecewise(k, v >= 0, 0) - m":                     true,
		"piecewise(-1, m > 0, 0)":                         false,
		"atan(k) + floor(t) + acos(v) + sqrt(v) - sin(m)": true,
		"floor(v)": false,
	} {
		text := written(t, drafted(t, "param k = 2\nstate v = -1, m\nv' = 1\nm' = "+rate))
		if strings.Contains(text, "m real") == stays {
			t.Errorf("m' = %s gives\n%s", rate, text)
		}
	}
}

// The value of a random term has one of the signs that were found for it.
func TestSignsHoldTheValue(t *testing.T) {
	forms := strings.Split("A + B;A - B;A*B;A/B;A^2;A^3;A^B;sqrt(A);exp(A);abs(A);sign(A);sin(A);atan(A);acos(A);floor(A);ceil(A);"+
		"mod(A, B);atan2(A, B);min(A, B);max(A, B);min(A, B, x);max(A, B, n);piecewise(A, B > 0, p);piecewise(n, A >= 0, B);"+
		"1 + tanh(A);cos(A) - 1;1 + sin(A) + cos(B);A/(exp(A*B) - 1);B*A/(1 - exp(-2*A))", ";")
	random := rand.New(rand.NewPCG(8, 2))
	var build func(depth int) string
	build = func(depth int) string {
		if depth == 0 {
			return []string{"x", "p", "n", "z", "w", "2"}[random.IntN(6)]
		}
		return "(" + strings.NewReplacer("A", build(depth-1), "B", build(random.IntN(depth))).Replace(forms[random.IntN(len(forms))]) + ")"
	}
	domains := []signs{anySign, positive, negative, zero, zero | positive}
	checked := 0
	for range 2000 {
		term := build(1 + random.IntN(3))
		m, err := model.Parse("m", fmt.Appendf(nil, "param x, p, n, z, w\ny' = %s", term), nil)
		if err != nil {
			continue
		}
		known := map[*expr.Expr]signs{}
		for i, p := range m.Params {
			known[p.Symbol] = domains[i]
		}
		found := signsOf(known, m.Params[3].Symbol)(m.RightSides()[0])
		for range 5 {
			values := map[*expr.Expr]float64{}
			for i, x := range []float64{random.NormFloat64(), random.ExpFloat64(), -random.ExpFloat64(), 0, max(random.NormFloat64(), 0)} {
				values[m.Params[i].Symbol] = x
			}
			finite := true
			value := expr.Evaluator(values)
			expr.Walk(func(e *expr.Expr) { finite = finite && math.Abs(value(e)) < 1e9 }, m.RightSides()[0])
			if got := value(m.RightSides()[0]); finite {
				if checked++; got < -1e-9 && found&negative == 0 || got > 1e-9 && found&positive == 0 {
					t.Fatalf("%s is %v at %v, but its signs are %03b", term, got, values, found)
				}
			}
		}
	}
	if checked < 3000 {
		t.Errorf("only %d values were checked", checked)
	}
}
