package exact_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/dev/exprtest"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/symbolic/exact"
)

// matrix reads entries between commas and rows between semicolons.
func (f fixture) matrix(text string) (rows [][]*expr.Expr) {
	for line := range strings.SplitSeq(text, ";") {
		var row []*expr.Expr
		for entry := range strings.SplitSeq(line, ",") {
			row = append(row, f.term(strings.TrimSpace(entry)))
		}
		rows = append(rows, row)
	}
	return rows
}

// companion returns a matrix with the characteristic polynomial λⁿ + c₁λⁿ⁻¹ + … + cₙ.
func companion(c []*expr.Expr) [][]*expr.Expr {
	matrix := make([][]*expr.Expr, len(c))
	for i := range c {
		matrix[i] = slices.Repeat([]*expr.Expr{expr.Zero}, len(c))
		matrix[0][i] = expr.Neg(c[i])
		if i > 0 {
			matrix[i][i-1] = expr.One
		}
	}
	return matrix
}

func TestRoots(t *testing.T) {
	f := newFixture(t)
	for text, want := range map[string]exact.Counts{
		"2, 4, 8":                       {Left: 1, Axis: 2, Real: 1},
		"1, 3, 3, 1":                    {Left: 2, Right: 2, Real: 0},
		"6, 11, 6":                      {Left: 3, Real: 3},
		"0, 2/3, 0, 1/9":                {Axis: 4},
		"0, 0, 0":                       {Axis: 3, Real: 3},
		"x, y, y^3":                     {Left: 1, Axis: 2, Real: 1},
		"x, y, y^3 + 1e-100":            {Left: 1, Right: 2, Real: 1},
		"2/y, 1/x":                      {Left: 2, Real: 2},
		"q, tau, q*tau":                 {Left: 1, Axis: 2, Real: 1},
		"-3*q, 3*q^2, -x^3*exp(-3*y)":   {Right: 3, Real: 3},
		"sqrt(2), sqrt(3), sqrt(6), 0 ": {Left: 1, Axis: 3, Real: 2},
	} {
		if got, certain := f.Spectrum(companion(f.matrix(text)[0])); got != want || !certain {
			t.Errorf("roots for %s: %+v (certain: %v), want %+v", text, got, certain, want)
		}
	}
}

func TestDegenerateSpectra(t *testing.T) {
	f := newFixture(t)
	for _, c := range []struct {
		matrix  string
		want    exact.Counts
		certain bool
	}{
		{"-1, -1, 1; 1, 0, 0; 0, 1, -1", exact.Counts{Left: 2, Axis: 1, Real: 1}, true},
		{"-q, tau; q, -tau", exact.Counts{Left: 1, Axis: 1, Real: 2}, true},
		{"x, -3; 2, -y^2", exact.Counts{Axis: 2}, true},
		{"-q, 1; y^2 - x, -q", exact.Counts{Left: 2, Real: 2}, true},
		{"1, 1; 0, sin(pi/6) - 1/2", exact.Counts{Right: 1, Real: 1}, false},
		{"-1, 1/z; 0, -1", exact.Counts{}, false},
		{"-1, sqrt(n); 0, -1", exact.Counts{}, false},
	} {
		if got, certain := f.Spectrum(f.matrix(c.matrix)); certain != c.certain || got.Left != c.want.Left ||
			got.Axis != c.want.Axis || got.Right != c.want.Right || certain && got.Real != c.want.Real {
			t.Errorf("spectrum of %s: %+v, %v; want %+v, %v", c.matrix, got, certain, c.want, c.certain)
		}
	}
	repeated := f.matrix("-2, 1; -2*sin(pi/6), 0")
	if _, certain := f.Spectrum(repeated); certain {
		t.Error("a double eigenvalue is said to be settled without the value of sin(π/6)")
	}
	if got, certain := f.Inertia(repeated); got != (exact.Counts{Left: 2}) || !certain {
		t.Errorf("inertia: %+v, %v", got, certain)
	}
}

func randomMatrix(n int, entry func() *expr.Expr) [][]*expr.Expr {
	matrix := make([][]*expr.Expr, n)
	for i := range matrix {
		for range n {
			matrix[i] = append(matrix[i], entry())
		}
	}
	return matrix
}

func TestSpectrumAgainstFloats(t *testing.T) {
	f := newFixture(t)
	r := rand.New(rand.NewPCG(5, 6))
	scales := f.matrix("0, 0, 1, 1, 1, x, q")[0]
	compared := 0
	for trial := range 200 {
		n, positive := 1+r.IntN(7), trial%2 == 0
		var floats []float64
		matrix := randomMatrix(n, func() *expr.Expr {
			c := exprtest.Rat(r)
			if positive {
				c.Abs(c)
			}
			e := expr.Mul(expr.Const(c), scales[r.IntN(len(scales))])
			floats = append(floats, real(f.Value(e).Complex()))
			return e
		})
		var eigen mat.Eigen
		if !eigen.Factorize(mat.NewDense(n, n, floats), mat.EigenNone) {
			t.Fatal("no eigenvalues")
		}
		var want exact.Counts
		radius, separated := 0.0, true
		for _, z := range eigen.Values(nil) {
			radius = max(radius, cmplx.Abs(z))
			separated = separated && math.Abs(real(z)) > 1e-3 && (imag(z) == 0 || math.Abs(imag(z)) > 1e-3)
			if real(z) < 0 {
				want.Left++
			} else {
				want.Right++
			}
			if imag(z) == 0 {
				want.Real++
			}
		}
		if !separated {
			continue
		}
		compared++
		if got, certain := f.Spectrum(matrix); got != want || !certain {
			t.Errorf("spectrum of %v: %+v, %v; want %+v", matrix, got, certain, want)
		}
		if n <= 3 || positive && n <= 5 {
			if got := real(f.Radius(matrix).Complex()); !(math.Abs(got-radius) < 1e-9*radius) {
				t.Errorf("radius of %v: %v, want %v", matrix, got, radius)
			}
		}
	}
	if compared < 100 {
		t.Errorf("only %d comparisons", compared)
	}
}

func TestRadiusIsExact(t *testing.T) {
	f := newFixture(t)
	for matrix, want := range map[string]string{
		"0, 0, 8; 1, 0, 0; 0, 1, 0": "2",
		"0, 0, 1; 1, 0, 0; 0, x, 0": "x^(1/3)",
		"1, -1; 1, 1":               "sqrt(2)",
		"q, q; tau, tau":            "q + tau",
		"n, 5; 0, 2":                "3",
		"1, -1; 1, -1":              "0",
	} {
		if got := f.Radius(f.matrix(matrix)); got.Sub(f.eval(want)).IsZero() != exact.Yes {
			t.Errorf("radius of %s: %s, want exactly %s", matrix, got.Decimal(20), want)
		}
	}
}

func BenchmarkSpectrum(b *testing.B) {
	f := newFixture(b)
	r := rand.New(rand.NewPCG(7, 8))
	rational := func() *expr.Expr { return expr.Const(big.NewRat(r.Int64N(2e6)-1e6, 1+r.Int64N(1e6))) }
	singular := randomMatrix(8, func() *expr.Expr { return expr.Const(exprtest.Rat(r)) })
	singular[7] = singular[0]
	for name, matrix := range map[string][][]*expr.Expr{
		"rational8": randomMatrix(8, rational),
		"singular8": singular,
		"quintic4": randomMatrix(4, func() *expr.Expr {
			return expr.Div(expr.Add(rational(), f.term("x^3")), expr.Add(rational(), f.term("x")))
		}),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, certain := f.Metered(nil).Spectrum(matrix); !certain {
					b.Fatal("not certain")
				}
			}
		})
	}
}
