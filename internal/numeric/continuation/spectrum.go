package continuation

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/lapack"

	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/stability"
)

// relativeNoise is the error to allow in an eigenvalue, for terms of size 1. It
// is below [dense.Simple] since it blurs the place of every crossing.
const relativeNoise dense.Noise = 1e-13

// A block is an irreducible diagonal block of the Jacobian.
type block struct {
	states          []int
	absent          bool      // its eigenvalues are rates of invasion
	a, re, im, work []float64 // scratch
}

func newBlock(states []int, absent bool) block {
	n := len(states)
	return block{states, absent, make([]float64, n*n), make([]float64, n), make([]float64, n), make([]float64, 8*n)}
}

// A spectrum holds the eigenvalues of a block, the largest real part first, so
// that each real part is continuous along a curve. They are NaN if unknown.
type spectrum struct {
	values []complex128
	noise  float64 // a real part this small may be zero
}

// entry returns an entry of the Jacobian within the level set, at the last point
// of the field, and the size of its terms.
func (c *chart) entry(i, j int) (value, size float64) {
	value, size = c.jacobian[i*c.n+j], c.size[i*c.n+j]
	for _, l := range c.laws {
		if weight := l.weights[j]; weight != 0 {
			value -= weight * c.jacobian[i*c.n+l.pivot]
			size += math.Abs(weight) * c.size[i*c.n+l.pivot]
		}
	}
	return value, size
}

// spectraAt returns the spectrum of each block at n, and keeps them there.
func (c *chart) spectraAt(n *node) []spectrum {
	if n.spectra == nil {
		c.at(c.place(n.z))
		n.spectra = seq.Map(c.blocks, c.spectrumOf)
	}
	return n.spectra
}

// spectrumOf calls LAPACK itself, with the block's scratch: [dense.Eigenvalues]
// would allocate at every step of every curve.
func (c *chart) spectrumOf(b block) spectrum {
	n, size := len(b.states), 0.0
	for row, i := range b.states {
		for column, j := range b.states {
			b.a[row*n+column], _ = c.entry(i, j)
		}
		// Of the entries, only the diagonal is free of the units of the states.
		_, diagonal := c.entry(i, i)
		size = max(size, diagonal)
	}
	s := spectrum{values: make([]complex128, n)}
	switch {
	case n == 1:
		b.re[0] = b.a[0]
	case !dense.AllFinite(b.a) || routines.Dgeev(lapack.LeftEVNone, lapack.RightEVNone, n, b.a, n, b.re, b.im, nil, 1, nil, 1, b.work, len(b.work)) > 0:
		return spectrum{values: slices.Repeat([]complex128{cmplx.NaN()}, n)}
	}
	for k := range s.values {
		s.values[k], size = complex(b.re[k], b.im[k]), max(size, math.Abs(b.im[k]), math.Abs(b.re[k]))
	}
	dense.SortEigenvalues(s.values)
	if dense.Finite(size) {
		s.noise = float64(relativeNoise) * size
	}
	return s
}

// determinant returns the least modulus of an eigenvalue, with the sign of their product.
func (s spectrum) determinant() float64 {
	least, sign := math.Inf(1), 1.0
	for _, value := range s.values {
		if least = min(least, cmplx.Abs(value)); real(value) < 0 && imag(value) == 0 {
			sign = -sign
		}
	}
	return sign * least
}

// singular reports whether an eigenvalue may be zero.
func (s spectrum) singular() bool { return math.Abs(s.determinant()) <= s.noise }

func verdictOf(spectra []spectrum) stability.Verdict {
	verdict := stability.Stable
	for _, s := range spectra {
		switch largest := real(s.values[0]); {
		case largest > s.noise:
			return stability.Unstable
		case math.IsNaN(largest):
			verdict = stability.Undecided
		case largest >= -s.noise && verdict == stability.Stable:
			verdict = stability.Nonhyperbolic
		}
	}
	return verdict
}
