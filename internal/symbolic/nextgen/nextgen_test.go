package nextgen_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/nextgen"
)

// parse reads statements between semicolons, with a stock of parameters.
func parse(t *testing.T, text string) *model.Model {
	return modeltest.Parse(t, "param a, b, c, g, k, m, p, n\n"+strings.ReplaceAll(text, ";", "\n"))
}

// point gives every variable a different value between 0 and 1.
func point(m *model.Model, seed int) *exact.Point {
	ring := algebra.NewRing(m)
	var at algebraic.Point
	for v := range ring.Len() {
		at = at.With(poly.Var(v), big.NewRat(int64(1+(v+seed)*(v+3*seed)%29), int64(31+v)))
	}
	return exact.New(nil, ring, at, nil)
}

// The formulas are the textbooks', or follow from counting secondary cases.
func TestReproductionNumbers(t *testing.T) {
	for _, c := range []struct {
		name, model, want string
		provisos          int
	}{
		{"SIR", "S' = m - b S I - m S; I' = b S I - (g + m) I; infected I", "b*S/(g + m)", 0},
		{"SIR, factored", "S' = m - b S I - m S; I' = I (b S - g - m); infected I", "b*S/(g + m)", 0},
		{"SIR, closed", "let N = S + I + R; S' = -0.6 S I/N; I' = 0.6 S I/N - 0.2 I; R' = 0.2 I; infected I", "3*S/(S + R)", 0},
		{"SIS", "I' = b I (1 - I) - g I; infected I", "b/g", 0},
		{"SIS, expanded", "I' = (b - g) I - b I^2; infected I", "b/g", 0},
		{"remainder", "let S = n - I - R; I' = b S I - g I; R' = g I - m R; infected I", "abs(b*(n - R)/g)", 1},
		{"SEIR", "S' = m - b S I - m S; E' = b S I - (k + m) E; I' = k E - (g + m) I; infected E, I",
			"b*S*k/((k + m)*(g + m))", 0},
		{"asymptomatic", "let f = b (I + c A); S' = -f S; E' = f S - k E; I' = p k E - g I; A' = (1 - p) k E - a A; infected E, I, A",
			"b*S*(p/g + c*(1 - p)/a)", 1},
		{"fast and slow", "S' = -b S I; E' = p b S I - (k + m) E; I' = c b S I + k E - g I; infected E, I",
			"b*S*(c + p*k/(k + m))/g", 0},
		{"relapse", "S' = -b S I; I' = b S I - (g + m) I + k T; T' = g I - (k + m) T; infected I, T",
			"b*S*(k + m)/(m*(g + k + m))", 0},
		{"saturated treatment", "S' = -b S (I + T); I' = b S (I + T) - k I/(1 + I); T' = k I/(1 + I) - g T; infected I, T",
			"b*S*(1/k + 1/g)", 0},
		{"virus", "T' = a - b T V; I' = b T V - g I; V' = p I - c V - b T V; infected I, V", "b*T*p/(g*(c + b*T))", 0},
		{"virus, given", "T' = a - b T V; I' = b T V - g I; V' = p I - c V; infected I, V; infections I = b T V; infections V = p I",
			"sqrt(b*T*p/(g*c))", 0},
		{"host and vector", "x' = a b y (1 - x) - g x; y' = a c x (1 - y) - m y; infected x, y", "a*sqrt(b*c/(g*m))", 0},
		{"host and vector, expanded", "x' = b y - b x y - g x; y' = c x - c x y - m y; infected x, y", "sqrt(b*c/(g*m))", 0},
		{"two hosts", "x' = a y (1 - x) - g x; z' = b y (1 - z) - k z; y' = (c x + p z)(1 - y) - m y; infected x, z, y",
			"sqrt(a*c/(g*m) + b*p/(k*m))", 0},
		{"vector and contact", "x' = (b y + a x)(1 - x) - g x; y' = c x (1 - y) - m y; infected x, y",
			"(a/g + sqrt(a^2/g^2 + 4*b*c/(g*m)))/2", 0},
		{"two strains", "S' = m - (a I + b J) S; I' = a S I - g I; J' = b S J - k J; infected I, J", "max(a*S/g, b*S/k)", 0},
		{"three hosts in a ring", "x' = 8 z (1 - x) - x; y' = x (1 - y) - y; z' = y (1 - z) - z; infected x, y, z", "2", 0},
		{"infected prey", "S' = S (1 - S) - b S I; I' = I (b S - a P - g); P' = P (c I - m); infected I", "b*S/(a*P + g)", 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := parse(t, c.model)
			want, err := m.Term(c.want)
			if err != nil {
				t.Fatal(err)
			}
			g, err := nextgen.Split(nil, m, nil)
			if err != nil {
				t.Fatal(err)
			}
			form, ok := g.Radius(nil)
			if !ok || len(form.Provided) != c.provisos || g.Inferred == strings.Contains(c.model, "infections") {
				t.Fatalf("closed form %v, %v; inferred: %v", form, ok, g.Inferred)
			}
			for seed := range 4 {
				p := point(m, seed)
				if got := g.At(p); got.Sub(p.Value(want)).IsZero() != exact.Yes {
					t.Errorf("R0 = %s, want %s; infections %v", got.Decimal(9), p.Value(want).Decimal(9), g.Infections)
				}
				if holds(p, form.Provided) && p.Value(expr.Sub(form.Value, want)).IsZero() != exact.Yes {
					t.Errorf("R0 = %v, want %v", form.Value, want)
				}
			}
		})
	}
}

func TestFormulasReadAsPrinted(t *testing.T) {
	for text, want := range map[string]string{
		"T' = a - b T V; I' = b T V - g I; V' = p I - c V - b T V; infected I, V":        "b*T*p/((c + b*T)*g)",
		"S' = -b S (E + I); E' = b S (E + I) - k E; I' = k E - g I; infected E, I":       "b*S/k + b*S/g",
		"x' = 8 z (1 - x) - x; y' = x (1 - y) - y; z' = y (1 - z) - z; infected x, y, z": "2",
	} {
		g, err := nextgen.Split(nil, parse(t, text), nil)
		if err != nil {
			t.Fatal(err)
		}
		if form, ok := g.Radius(nil); !ok || form.Value.String() != want {
			t.Errorf("%s: R0 = %v, want %s", text, form.Value, want)
		}
	}
}

func holds(p *exact.Point, provided []*expr.Expr) bool {
	for _, e := range provided {
		if sign, _ := p.Value(e).Sign(); sign < 0 {
			return false
		}
	}
	return true
}

func TestValueWithoutClosedForm(t *testing.T) {
	m := parse(t, "x' = (x + z)(1 - x) - x; y' = x (1 - y) - y; z' = y (1 - z) - z; infected x, y, z;"+
		"infections x = (x + z)(1 - x); infections y = x (1 - y); infections z = y (1 - z)")
	g, err := nextgen.Split(nil, m, nil)
	if err != nil {
		t.Fatal(err)
	}
	if form, ok := g.Radius(nil); ok {
		t.Errorf("the root of a cubic is given as %v", form.Value)
	}
	if got, want := g.At(point(m, 0)).Decimal(16), "1.465571231876768"; got != want { // λ³ = λ² + 1
		t.Errorf("R0 = %s, want %s", got, want)
	}
}

func TestRefusals(t *testing.T) {
	const sir = "S' = -b S I; I' = b S I - g I;"
	if _, err := nextgen.Split(nil, parse(t, sir), nil); !errors.Is(err, nextgen.ErrNoInfected) {
		t.Errorf("without infected: %v", err)
	}
	endemic := []model.Sign{model.Present, model.Present}
	if _, err := nextgen.Split(nil, parse(t, sir+"infected I"), endemic); !errors.Is(err, nextgen.ErrNotDiseaseFree) {
		t.Errorf("at an endemic equilibrium: %v", err)
	}
	for text, want := range map[string]string{
		"S' = -b S I; I' = b S I; infected I":                                     "V is singular",
		"I' = -g I; infected I":                                                   "no term looks like a new infection",
		"S' = -b S sqrt(I); I' = b S sqrt(I) - g I; infected I":                   "no derivative",
		"I' = b I J/(I + J) - g I; J' = I - J; infected I, J; infections I = b I": "no derivative",
	} {
		if _, err := nextgen.Split(nil, parse(t, text), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
