package derive_test

// These tests append the derived claims to their model, and check each one
// exactly at the equilibria that package equilibria finds for given values.
// The values are small, so that pivots do vanish.

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/load"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/exact"
	"example.com/ecogen/internal/symbolic/nextgen"
)

// A place is a point of a claim's context.
type place struct {
	model  *model.Model
	point  *exact.Point
	signs  []model.Sign
	result *equilibria.Result
}

func members(r *equilibria.Result) []*equilibria.Equilibrium {
	all := slices.Clone(r.Equilibria)
	for _, f := range r.Families {
		all = append(append(all, f.Sample), f.Edges...)
	}
	return all
}

// inside reports whether no denominator of f vanishes.
func (p place) inside(f *model.Formula) bool {
	inside := true
	f.Walk(func(f *model.Formula) {
		for _, d := range f.Denominators {
			inside = inside && p.point.Value(d).IsZero() == exact.No
		}
	})
	return inside
}

func (p place) holds(f *model.Formula) exact.Truth {
	switch f.Kind {
	case model.Not:
		return p.holds(f.Args[0]).Not()
	case model.And, model.Or:
		truth := p.holds(f.Args[0])
		for _, a := range f.Args[1:] {
			if f.Kind == model.And {
				truth = truth.And(p.holds(a))
			} else {
				truth = truth.Or(p.holds(a))
			}
		}
		return truth
	case model.Implies:
		return p.holds(f.Args[0]).Not().Or(p.holds(f.Args[1]))
	case model.Iff:
		a, b := p.holds(f.Args[0]), p.holds(f.Args[1])
		return a.And(b).Or(a.Not().And(b.Not()))
	case model.Compare:
		return p.compare(f)
	case model.Exists:
		found := slices.ContainsFunc(members(p.result), func(e *equilibria.Equilibrium) bool {
			return slices.Contains(e.Names, f.Equilibrium.Name)
		})
		if !found && (!p.result.Complete || len(p.result.Families) > 0) {
			return exact.Unknown
		}
		return exact.TruthOf(found)
	case model.Stable, model.Unstable:
		counts, certain := p.point.Inertia(p.model.Jacobian())
		if !certain {
			return exact.Unknown
		}
		return exact.TruthOf(f.Kind == model.Stable && counts.Left == len(p.signs) || f.Kind == model.Unstable && counts.Right > 0)
	}
	return p.spectrum(f)
}

func (p place) compare(f *model.Formula) exact.Truth {
	gap := p.point.Value(expr.Sub(f.Left, f.Right))
	if f.Left.Has(model.Reproduction) {
		g, err := nextgen.Split(nil, p.model, p.signs)
		if err != nil {
			return exact.No
		}
		gap = g.At(p.point).Sub(p.point.Value(f.Right))
	}
	switch {
	case f.Relation == model.Equal:
		return gap.IsZero()
	case f.Relation == model.NotEqual:
		return gap.IsZero().Not()
	case gap.IsReal() != exact.Yes:
		return gap.IsReal()
	}
	sign, certain := gap.Sign()
	if !certain {
		return exact.Unknown
	}
	return exact.TruthOf(f.Relation&(model.Less<<(sign+1)) != 0)
}

// spectrum compares a monic polynomial of degree n with det(λI - J) at n values of λ.
func (p place) spectrum(f *model.Formula) exact.Truth {
	truth := exact.Yes
	coefs := expr.Characteristic(p.model.Jacobian())
	for k := range coefs {
		lambda, want, got := expr.Int(int64(k)), expr.One, expr.One
		for _, c := range coefs {
			want = expr.Add(expr.Mul(want, lambda), c)
		}
		for _, v := range f.Values {
			got = expr.Mul(got, expr.Sub(lambda, v))
		}
		if f.Kind == model.Charpoly {
			got = expr.Substitution(map[*expr.Expr]*expr.Expr{f.Variable: lambda})(f.Right)
		}
		truth = truth.And(p.point.Value(expr.Sub(got, want)).IsZero())
	}
	return truth
}

// confirm checks the derived claims of a model at random values, and returns
// how often each was found to hold.
func confirm(t *testing.T, text string, rng *rand.Rand, trials int) map[string]int {
	t.Helper()
	text += claims(t, modeltest.Parse(t, text))
	m := modeltest.Parse(t, text)
	confirmed := map[string]int{}
	for trial := range trials {
		setting := &model.Setting{}
		for _, p := range m.Params {
			value := big.NewRat(1+rng.Int64N(3), 1+rng.Int64N(int64(1+trial%4)))
			if p.Domain != model.Positive {
				value.SetInt64(rng.Int64N(3) - int64(p.Domain-model.NonNegative))
			}
			setting.Values = append(setting.Values, expr.Const(value))
		}
		result, err := equilibria.Find(t.Context(), m, setting, equilibria.Options{AllLevels: true})
		if err != nil {
			continue // a divisor vanishes at these values
		}
		for _, e := range members(result) {
			p := place{m, e.Point(nil), e.Face, result}
			for _, c := range m.Claims {
				if !strings.HasPrefix(c.Label, "derived") || !e.Certified ||
					c.At != nil && !slices.Contains(e.Names, c.At.Name) || !p.inside(c.Formula) {
					continue
				}
				switch p.holds(c.Formula) {
				case exact.Yes:
					confirmed[c.Label]++
				case exact.No:
					t.Fatalf("%q fails at the parameters %v and the state %v of\n%s", c.Label, setting.Values, e.State, text)
				}
			}
		}
	}
	return confirmed
}

func TestClaimsOfBundledModelsHold(t *testing.T) {
	for _, name := range []string{"harvest", "refuge", "fear", "competition", "rosenzweig_macarthur", "hastings_powell", "sir", "seir"} {
		t.Run(name, func(t *testing.T) {
			text, err := load.Text(name)
			if err != nil {
				t.Fatal(err)
			}
			if confirmed := confirm(t, string(text), rand.New(rand.NewPCG(1, 2)), 12); len(confirmed) < 10 {
				t.Errorf("only these claims were reached: %v", confirmed)
			}
		})
	}
}

var awkward = map[string]string{
	"a pivot that vanishes":   "param a, b, K, L\nx' = x (K - x - a y)\ny' = y (L - y - b x)",
	"an Allee threshold":      "param K, A, m\nx' = x (1 - x/K)(x - A) - x y\ny' = y (x - m)",
	"two roots":               "param r, h\nx' = r x (2 - x) - h",
	"real states":             "state x real, y real\nparam a real, b >= 0\nx' = a x - x^3 + b y\ny' = x - y",
	"a family":                "param b, g, w\nS' = w R - b S I\nI' = b S I - g I\nR' = g I - w R\ninfected I",
	"standard incidence":      "param b, g, m, L\nlet N = S + I + R\nS' = L - b S I/N - m S\nI' = b S I/N - (g + m) I\nR' = g I - m R\ninfected I",
	"host and vector":         "param a, b, g, m\nx' = a y (1 - x) - g x\ny' = b x (1 - y) - m y\ninfected x, y",
	"two strains":             "param a, b, g, m\nS' = 1 - S - a S I - b S J\nI' = a S I - g I\nJ' = b S J - m J\ninfected I, J",
	"a pole":                  "param a, b\nx' = x (a - x)/(x - b)",
	"two conics":              "param a, b\nx' = a - x^2 - y^2 - x y\ny' = b - x^2 - 2 y^2",
	"a parameter factor":      "param a, b\nx' = (a - b) x (1 - x)\ny' = x - y",
	"a square root":           "param a, b\nx' = sqrt(a) - b x",
	"a threshold":             "param K, h, T\nx' = x (1 - x/K) - piecewise(h x, x > T, 0)",
	"a quota":                 "param K, h, T\nx' = x (K - x) - piecewise(h, x >= T, 0)",
	"a refuge":                "param K, m, T\nlet F = piecewise(0, x < T, x - T)\nx' = x (K - x) - F y\ny' = y (F - m)",
	"a capacity":              "param b, g, r, C\nS' = 3 - S - b S I\nI' = b S I - g I - piecewise(r I, I <= C, r C)\ninfected I",
	"two switches":            "param a, b, c\nx' = piecewise(a, y < 1 and x < c, 1) - x\ny' = piecewise(b, x > 1, x/2) - y",
	"a switch in a parameter": "param a, b\nx' = piecewise(1/(a - 1), a > 1, b) - x + floor(b) x/4",
	"names that clash":        "param lambda, E0, c1_E1, J, stable\nx' = lambda - E0 x - y\ny' = c1_E1 x - J y - stable y",
}

func TestClaimsOfAwkwardModelsHold(t *testing.T) {
	for name, text := range awkward {
		t.Run(name, func(t *testing.T) {
			if confirmed := confirm(t, text, rand.New(rand.NewPCG(3, 4)), 24); len(confirmed) < 4 {
				t.Errorf("only these claims were reached: %v", confirmed)
			}
		})
	}
}

func randomModel(rng *rand.Rand) string {
	pick := func(words ...string) string { return words[rng.IntN(len(words))] }
	states := []string{"x", "y", "z"}[:2+rng.IntN(2)]
	text := "param a, b, c, d " + pick("", "", ">= 0", "real") + "\n"
	for _, x := range states {
		rate := pick("a", "1", "-b", "(a - c)")
		for range 1 + rng.IntN(3) {
			y := pick(states...)
			rate += fmt.Sprintf(" %s %s %s", pick("+", "-", "-"), pick("a", "b", "c", "d", "1"), pick(y, y, y, y+"/(1 + "+y+")", y+" "+x))
		}
		text += fmt.Sprintf("%s' = %s (%s)\n", x, pick(x, x, "1"), rate)
	}
	return text
}

func TestClaimsOfRandomModelsHold(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	reached := 0
	for range 60 {
		reached += len(confirm(t, randomModel(rng), rng, 8))
	}
	if reached < 200 {
		t.Errorf("only %d claims were reached", reached)
	}
}
