package decide_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/load"
)

// A stepTerm is a text in x and y with its value, worked out apart from the
// product. The value is nil where a divisor that counts vanishes.
type stepTerm struct {
	text  string
	value func(x, y *big.Rat) *big.Rat
}

func stepOf(format string, f func(a, b *big.Rat) *big.Rat, u, v stepTerm) stepTerm {
	return stepTerm{strings.NewReplacer("U", u.text, "V", v.text).Replace(format), func(x, y *big.Rat) *big.Rat {
		a, b := u.value(x, y), v.value(x, y)
		if a == nil || b == nil {
			return nil
		}
		return f(a, b)
	}}
}

func floorOf(a *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom())) }

// stepRelations gives the results of Cmp at which each relation holds.
var stepRelations = []struct {
	text  string
	holds [3]bool
}{
	{"<", [3]bool{true, false, false}}, {"<=", [3]bool{true, true, false}}, {"=", [3]bool{false, true, false}},
	{"!=", [3]bool{true, false, true}}, {">", [3]bool{false, false, true}}, {">=", [3]bool{false, true, true}},
}

// disguises equal U, by way of functions that are real only in the branch that is taken.
var disguises = []string{
	"tan(atan(U))", "sinh(asinh(U))", "piecewise(sqrt(U)^2, U >= 0, U)", "piecewise(U, U <= 0, exp(log(U)))",
	"piecewise(sin(asin(U)), -1 <= U <= 1, U)", "piecewise(1/(1/(U)), U != 0, 0)", "piecewise(sqrt((U)^2), atan(U) > 0, U)",
	"(floor(U) + mod(U, 1))", "piecewise(U, asinh(U) < 0 or log(1 + U) >= 0, 7)", "piecewise(-(U) cos(atan2(0, U)), U < 0, U)",
}

func randomStep(r *rand.Rand, depth int) stepTerm {
	if depth == 0 {
		n := big.NewRat(int64(r.IntN(7)-2), int64(1+r.IntN(2)))
		return []stepTerm{
			{"x", func(x, _ *big.Rat) *big.Rat { return x }}, {"y", func(_, y *big.Rat) *big.Rat { return y }},
			{"(" + n.RatString() + ")", func(_, _ *big.Rat) *big.Rat { return n }},
		}[r.IntN(3)]
	}
	u, v := randomStep(r, depth-1), randomStep(r, r.IntN(depth))
	switch r.IntN(9) {
	case 0:
		return stepOf("(U - V)", func(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }, u, v)
	case 1:
		return stepOf("(U*V)", func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }, u, v)
	case 2:
		return stepOf("(U/(V))", func(a, b *big.Rat) *big.Rat {
			if b.Sign() == 0 {
				return nil
			}
			return new(big.Rat).Quo(a, b)
		}, u, v)
	case 3:
		return stepOf("floor(U)", func(a, _ *big.Rat) *big.Rat { return floorOf(a) }, u, u)
	case 4:
		return stepOf("ceil(U)", func(a, _ *big.Rat) *big.Rat { n := floorOf(new(big.Rat).Neg(a)); return n.Neg(n) }, u, u)
	case 5:
		return stepOf(disguises[r.IntN(len(disguises))], func(a, _ *big.Rat) *big.Rat { return a }, u, u)
	}
	left, right, relation := randomStep(r, r.IntN(depth)), randomStep(r, 0), stepRelations[r.IntN(len(stepRelations))]
	return stepTerm{fmt.Sprintf("piecewise(%s, %s %s %s, %s)", u.text, left.text, relation.text, right.text, v.text), func(x, y *big.Rat) *big.Rat {
		switch a := left.value(x, y); {
		case a == nil:
			return nil
		case relation.holds[1+a.Cmp(right.value(x, y))]:
			return u.value(x, y)
		}
		return v.value(x, y)
	}}
}

// Halves from -2 to 4 meet the seams of the random terms.
func TestRandomStepsAgainstFractions(t *testing.T) {
	r, path := rand.New(rand.NewPCG(8, 3)), filepath.Join(t.TempDir(), "random.eco")
	seen := map[decide.Verdict]int{}
	for i := range 150 {
		left, right, relation := randomStep(r, 1+r.IntN(3)), randomStep(r, r.IntN(3)), stepRelations[r.IntN(len(stepRelations))]
		identity := i%4 == 0
		if identity {
			right, relation = stepOf(disguises[r.IntN(len(disguises))], func(a, _ *big.Rat) *big.Rat { return a }, left, left), stepRelations[2]
		}
		fails := func(x, y *big.Rat) bool {
			a, b := left.value(x, y), right.value(x, y)
			return a != nil && b != nil && !relation.holds[1+a.Cmp(b)]
		}
		claim := left.text + " " + relation.text + " " + right.text
		if err := os.WriteFile(path, []byte("state x, y real\nx' = -x\ny' = -y\nclaim \"c\": "+claim), 0o600); err != nil {
			t.Fatal(err)
		}
		m, err := load.Load(path)
		if err != nil && strings.Contains(err.Error(), "divides by zero") {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		d, _ := decide.New(m).Context(nil, nil).Decide(t.Context(), m.Claims[0].Formula, nil, decide.Quick/4)
		switch seen[d.Verdict]++; d.Verdict {
		case decide.Refuted:
			at := d.Witness.States()
			x, _ := new(big.Rat).SetString(at[0])
			y, _ := new(big.Rat).SetString(at[1])
			if identity || !strings.Contains(at[0]+at[1], ".") && !fails(x, y) {
				t.Errorf("%s is refuted at %v, where it holds", claim, at)
			}
		case decide.Proved:
			for k := range int64(9 * 13) {
				if x, y := big.NewRat(k%9, 2), big.NewRat(k/9-4, 2); fails(x, y) {
					t.Fatalf("%s is proved by %s, but fails at (%v, %v)", claim, d.Method, x, y)
				}
			}
		}
	}
	if t.Log(seen); seen[decide.Proved] < 20 || seen[decide.Refuted] < 50 {
		t.Errorf("too few claims were settled: %v", seen)
	}
}
