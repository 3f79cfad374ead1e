package expr

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// symbolicMatrix returns a matrix of distinct symbols and zeros, random values
// for the symbols, and the matrix at those values.
func symbolicMatrix(r *rand.Rand, n int, density float64) ([][]*Expr, map[*Expr]float64, *mat.Dense) {
	matrix, values, numbers := make([][]*Expr, n), map[*Expr]float64{}, mat.NewDense(n, n, nil)
	for i := range n {
		for j := range n {
			entry := Zero
			if i == j || r.Float64() < density {
				entry = Symbol(fmt.Sprintf("a%d_%d", i, j))
				values[entry] = r.NormFloat64()
				numbers.Set(i, j, values[entry])
			}
			matrix[i] = append(matrix[i], entry)
		}
	}
	return matrix, values, numbers
}

func TestCharacteristicMatchesEigenvalues(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for n := 1; n <= 9; n++ {
		for _, density := range []float64{0.15, 0.4, 1} {
			matrix, values, numbers := symbolicMatrix(r, n, density)
			var eigen mat.Eigen
			if !eigen.Factorize(numbers, mat.EigenNone) {
				t.Fatal("no eigenvalues")
			}
			want := make([]complex128, n+1)
			want[0] = 1
			for _, root := range eigen.Values(nil) {
				for k := n; k > 0; k-- {
					want[k] -= root * want[k-1]
				}
			}
			evaluate := Evaluator(values)
			for k, c := range Characteristic(matrix) {
				if got := evaluate(c); !(cmplx.Abs(complex(got, 0)-want[k+1]) <= 1e-10*(1+math.Abs(got))) {
					t.Errorf("n = %d, density %v: c%d = %v, want %v", n, density, k+1, got, want[k+1])
				}
			}
			if got, want := evaluate(Determinant(matrix)), mat.Det(numbers); !(math.Abs(got-want) <= 1e-10*(1+math.Abs(want))) {
				t.Errorf("n = %d, density %v: determinant %v, want %v", n, density, got, want)
			}
		}
	}
}

// Orlando's formula: Δ(n−1) is the product of −(λi + λj) over the pairs of roots.
func TestHurwitzMatchesOrlando(t *testing.T) {
	for n := 2; n <= maxHurwitzByMinors+2; n++ {
		p, want := []*Expr{One}, One
		for i := int64(1); i <= int64(n); i++ {
			p = convolve(p, []*Expr{One, Int(i)}, len(p)+1)
			for j := int64(1); j < i; j++ {
				want = Mul(want, Int(i+j))
			}
		}
		h := Hurwitz(p[1:])
		if len(h) != n || h[0] != p[1] || h[n-2] != want || h[n-1] != Mul(want, p[n]) {
			t.Errorf("n = %d: got %v, want %v last but one", n, h, want)
		}
	}
}

func TestSmallCasesReadAsInTextbooks(t *testing.T) {
	a, b, c, d := Symbol("a"), Symbol("b"), Symbol("c"), Symbol("d")
	got := fmt.Sprint(Characteristic([][]*Expr{{a, b}, {c, d}}), Hurwitz([]*Expr{a, b, c}))
	if want := "[-(a + d) a*d - b*c] [a a*b - c c*(a*b - c)]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBlocks(t *testing.T) {
	edges := map[[2]int]bool{{4, 1}: true, {1, 3}: true, {3, 4}: true, {3, 0}: true, {2, 2}: true, {0, 5}: true, {5, 0}: true}
	got := Blocks(6, func(i, j int) bool { return edges[[2]int{i, j}] })
	if want := [][]int{{0, 5}, {1, 3, 4}, {2}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
