package continuation

// The first Lyapunov coefficient of a Hopf point with Aq = iωq, Aᵀp = −iωp and
// ⟨q, q⟩ = ⟨p, q⟩ = 1 is
//
//	½ Re ⟨p, C(q, q, q̄) − 2 B(q, A⁻¹ B(q, q̄)) + B(q̄, (2iω − A)⁻¹ B(q, q))⟩,
//
// where B and C are the second and third derivatives of the field. Like MatCont,
// we do not divide it by ω.

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/seq"
)

// forms evaluate B(u, v) and C(u, v, w) on real vectors. Their states are x, u, v and w.
type forms [2]*program.Evaluator

func (f *field) compileForms() error {
	if f.forms != nil {
		return nil
	}
	inputs, derivatives := program.InputsOf(f.model.Model), seq.Map(f.model.Rates(), expr.Inliner())
	gradient := expr.Gradient(f.model.StateSymbols())
	inputs.States = slices.Clone(inputs.States)
	var compiled forms
	for order := range 3 {
		direction := make([]*expr.Expr, f.n)
		for i := range direction {
			direction[i] = expr.Symbol(fmt.Sprintf("(direction %d, %d)", order, i))
		}
		inputs.States = append(inputs.States, direction...)
		derivatives = seq.Map(derivatives, func(e *expr.Expr) *expr.Expr {
			return expr.Add(seq.Map(gradient(e), func(p expr.Partial) *expr.Expr { return expr.Mul(p.Slope, direction[p.Index]) })...)
		})
		if order > 0 {
			p, err := program.Compile(inputs, derivatives)
			if err != nil {
				return err
			}
			compiled[order-1] = p.NewEvaluator(f.params)
		}
	}
	f.forms = &compiled
	return nil
}

// form returns B or C at x on two or three complex vectors, by linearity in each.
func (f *field) form(x []float64, vectors ...[]complex128) []complex128 {
	evaluator := f.forms[len(vectors)-2]
	evaluator.SetParams(f.params)
	sum, out := make([]complex128, f.n), make([]float64, f.n)
	for parts := range 1 << len(vectors) {
		input, factor := slices.Clone(x), complex(1, 0)
		for k, vector := range vectors {
			if parts>>k&1 == 0 {
				input = append(input, cmplxs.Real(out, vector)...)
			} else {
				input, factor = append(input, cmplxs.Imag(out, vector)...), factor*1i
			}
		}
		evaluator.Eval(out, 0, input)
		for i, value := range out {
			sum[i] += factor * complex(value, 0)
		}
	}
	return sum
}

// resolve solves (A − shift)y = b, or the same with Aᵀ, within the level set. A
// is the Jacobian at the last point of the field. The result is NaN if it is singular.
func (c *chart) resolve(shift complex128, b []complex128, transposed bool) []complex128 {
	states := c.independent()
	n := len(states)
	system, parts := newLinear(2*n), make([]float64, 2*n)
	for row, i := range states {
		re, im := system.row(row), system.row(n+row)
		for column, j := range states {
			if re[column], _ = c.entry(i, j); transposed {
				re[column], _ = c.entry(j, i)
			}
		}
		re[row] -= real(shift)
		copy(im[n:], re[:n])
		re[n+row], im[row] = imag(shift), -imag(shift)
		parts[row], parts[n+row] = real(b[i]), imag(b[i])
	}
	if !system.factor() {
		return slices.Repeat([]complex128{cmplx.NaN()}, c.n)
	}
	system.solve(parts)
	y := make([]complex128, c.n)
	for row, i := range states {
		y[i] = complex(parts[row], parts[n+row])
		for _, l := range c.laws {
			if !transposed {
				y[l.pivot] -= complex(l.weights[i], 0) * y[i]
			}
		}
	}
	return y
}

// eigenvector returns a unit eigenvector of a block's eigenvalue iω, by inverse iteration.
func (c *chart) eigenvector(b *block, omega float64, transposed bool) []complex128 {
	y := make([]complex128, c.n)
	for _, i := range b.states {
		y[i] = cmplx.Rect(1, float64(i*i+1))
	}
	for range 4 {
		y = c.resolve(complex(1e-9*omega, omega), y, transposed)
		cmplxs.ScaleReal(1/cmplxs.Norm(y, 2), y)
	}
	return y
}

// lyapunov returns the coefficient at a Hopf point, and what its sign means.
func (c *chart) lyapunov(e *event) (float64, Form) {
	x, parameter := c.place(e.z)
	// The point is placed only so well. In van der Pol's equation that error is the whole coefficient.
	beside, _ := c.lyapunovAt(e, x, parameter+1e-12*c.axes[c.last()].slope(parameter))
	coefficient, size := c.lyapunovAt(e, x, parameter)
	switch {
	case !dense.Finite(coefficient) || math.Abs(coefficient) <= 1e-10*size || math.Abs(coefficient) < math.Abs(beside-coefficient):
		return 0, Degenerate
	case coefficient < 0:
		return coefficient, Supercritical
	}
	return coefficient, Subcritical
}

// lyapunovAt returns the coefficient, and the size of the terms that make it up.
func (c *chart) lyapunovAt(e *event, x []float64, parameter float64) (coefficient, size float64) {
	c.at(x, parameter)
	q, p := c.eigenvector(e.block, e.frequency, false), c.eigenvector(e.block, -e.frequency, true)
	conjugate := seq.Map(q, cmplx.Conj)
	mean := c.resolve(0, c.form(x, q, conjugate), false)
	harmonic := c.resolve(complex(0, 2*e.frequency), c.form(x, q, q), false)
	project := func(v []complex128) complex128 { return cmplxs.Dot(p, v) / cmplxs.Dot(p, q) }
	for _, term := range []complex128{
		project(c.form(x, q, q, conjugate)), -2 * project(c.form(x, q, mean)), -project(c.form(x, conjugate, harmonic)),
	} {
		coefficient, size = coefficient+real(term)/2, size+cmplx.Abs(term)/2
	}
	return coefficient, size
}
