package stability

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/dev/modeltest"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/exact"
)

// judge reports on the origin of x' = Ax, where semicolons part the rows of A.
func judge(t *testing.T, matrix string, absent ...int) Report {
	t.Helper()
	var text string
	for i, row := range strings.Split(matrix, ";") {
		text += fmt.Sprintf("\nx%d' = 0", i)
		for j, entry := range strings.Fields(row) {
			text += fmt.Sprintf(" + (%s)*x%d", entry, j)
		}
	}
	m, err := model.Parse("linear.eco", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	ring := algebra.NewRing(m)
	var origin algebraic.Point
	for i := range m.States {
		origin = origin.With(ring.State(i), new(big.Rat))
	}
	return New(modeltest.Flow(t, m), nil).Judge(nil, exact.New(nil, ring, origin, nil), absent, true)
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct{ name, matrix, want string }{
		{"zero row", "0 1 0; 0 0 1; -8 -4 -2", "nonhyperbolic centre-like, right 0, axis 2, c [2 4 8], Δ [2 0 0]"},
		{"zero pivot", "0 1 0 0; 0 0 1 0; 0 0 0 1; -1 -3 -3 -1", "unstable saddle-focus, right 2, axis 0, c [1 3 3 1], Δ [1 0 -1 -1]"},
		{"three real", "0 1 0; 0 0 1; -6 -11 -6", "stable node, right 0, axis 0, c [6 11 6], Δ [6 60 360]"},
		{"focus", "-1 1; -1 -1", "stable focus, right 0, axis 0, c [2 2], Δ [2 4]"},
		{"neutral saddle", "1/3 0; 0 -1/3", "unstable saddle, right 1, axis 0, c [0 -0.111111], Δ [0 0]"},
		{"singular", "-1 1; 1 -1", "nonhyperbolic degenerate, right 0, axis 1, c [2 0], Δ [2 0]"},
		{"irrational centre", "sqrt(2) -3; 1 -sqrt(2)", "nonhyperbolic centre-like, right 0, axis 2, c [0 1], Δ [0 0]"},
		{"barely unstable", "1+1e-40 -2; 1 -1", "unstable focus, right 2, axis 0, c [-1e-40 1], Δ [-1e-40 -1e-40]"},
		{"beyond floats", "-1e200 0; 0 -1e200", "stable node, right 0, axis 0, c [2e+200 1e+400], Δ [2e+200 2e+600]"},
	} {
		r := judge(t, c.matrix)
		texts := func(numbers []Number) (all []string) {
			for _, x := range numbers {
				if math.IsInf(x.Float(), 0) {
					t.Errorf("%s: %s overflows", c.name, x.Text(6))
				}
				all = append(all, x.Text(6))
			}
			return all
		}
		got := fmt.Sprintf("%s %s, right %d, axis %d, c %s, Δ %s", r.Verdict, r.Type, r.Counts.Right, r.Counts.Axis, texts(r.Coefficients), texts(r.Hurwitz))
		if got != c.want || !r.Certain {
			t.Errorf("%s:\ngot  %s (certain %v)\nwant %s", c.name, got, r.Certain, c.want)
		}
	}
}

func TestHardEigenvalues(t *testing.T) {
	for matrix, want := range map[string][]complex128{
		"-1e9 1e9; 1e9 -1e9-2e-9": {-1e-9, -2e9},
		"0 1 0; 0 0 1; -1 -3 -3":  {-1, -1, -1},
		"0 1 0; 0 0 1; -8 -4 -2":  {2i, -2i, -2},
		"0 1; 0 0":                {0, 0},
		"1 1; -1 -1":              {0, 0},
		"1-2e-12 -2; 1 -1":        {-1e-12 + 1.000000000001i, -1e-12 - 1.000000000001i},
	} {
		got := judge(t, matrix).Eigenvalues
		if !slices.EqualFunc(got, want, func(a, b complex128) bool {
			return math.Abs(real(a-b)) <= 1e-12*math.Abs(real(b)) && math.Abs(imag(a-b)) <= 1e-12*math.Abs(imag(b))
		}) {
			t.Errorf("%s: got %v, want %v", matrix, got, want)
		}
	}
}

func TestInvaders(t *testing.T) {
	got := judge(t, "-1 0 -1 0; 0 -1 4 0; 0 1 -1 0; 0 0 0 -2", 1, 2, 3).Invaders
	want := []Invader{{[]int{1, 2}, 1}, {[]int{3}, -2}}
	if !slices.EqualFunc(got, want, func(a, b Invader) bool { return slices.Equal(a.States, b.States) && math.Abs(a.Rate-b.Rate) < 1e-14 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Orlando's formula gives Δₙ₋₁ as the product of -(λᵢ + λⱼ) over all pairs.
func TestRandomMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		n := 2 + random.IntN(4)
		dense := mat.NewDense(n, n, nil)
		rows := make([]string, n)
		for i := range n {
			for j := range n {
				dense.Set(i, j, float64(random.IntN(7)-3))
				rows[i] += fmt.Sprint(dense.At(i, j), " ")
			}
		}
		r := judge(t, strings.Join(rows, ";"))
		orlando, determinant, right := complex(1, 0), complex(1, 0), 0
		for i, z := range r.Eigenvalues {
			determinant *= z
			for _, other := range r.Eigenvalues[:i] {
				orlando *= -(z + other)
			}
			if real(z) > 0 {
				right++
			}
		}
		near := func(z complex128, x float64) bool { return cmplx.Abs(z-complex(x, 0)) <= 1e-8*(1+math.Abs(x)) }
		positive := !slices.ContainsFunc(r.Hurwitz, func(x Number) bool { return x.Float() <= 0 })
		if !near(orlando, r.Hurwitz[n-2].Float()) || !near(determinant, mat.Det(dense)) || right != r.Counts.Right || positive != (r.Verdict == Stable) {
			t.Errorf("%q: %+v", rows, r)
		}
	}
}
