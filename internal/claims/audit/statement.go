package audit

// This file explains a false claim that is not an equality: an inequality, a
// statement on stability or existence, or a theorem made of those.

import (
	"cmp"
	"math"
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/exact"
)

func (q *inquiry) judgeStatement() {
	f := q.Claim.Formula
	if !q.settle(q.offBoundary(q.ask(q.context, f, nil, decide.Thorough))) {
		return
	}
	q.markFormula(f)
	q.Comparisons, q.Counts = q.comparisons(), q.counts()
	if f.Any(checker.IsSpectral) || mentions(f, model.Eigenvalues, model.Charpoly) {
		q.Spectrum = q.spectrum()
	}
	if mentions(f, model.Stable, model.Unstable) {
		q.findFailingCondition()
	}
	if q.conclusion.Kind == model.Iff {
		a, b := q.conclusion.Args[0], q.conclusion.Args[1]
		q.Directions = []Direction{q.direction(a, b), q.direction(b, a)}
	}
	q.Condition = q.rightCondition()
}

// offBoundary exchanges a witness with an eigenvalue on the imaginary axis for
// a hyperbolic one, if there is any: an author could dismiss the borderline case.
func (q *inquiry) offBoundary(d decide.Decision) decide.Decision {
	if d.Verdict != decide.Refuted || d.Absent || !q.Claim.Formula.Any(checker.IsSpectral) ||
		d.Witness.Truth(decide.Hyperbolic) != exact.No {
		return d
	}
	if better := q.ask(q.context, implies(decide.Hyperbolic, q.Claim.Formula), nil, decide.Quick); better.Verdict == decide.Refuted {
		return better
	}
	return d
}

// spectrum returns the eigenvalues at the witness, rightmost first.
func (q *inquiry) spectrum() *Spectrum {
	values := q.witness.Eigenvalues()
	if len(values) > 0 && q.witness.Truth(decide.Hyperbolic) == exact.No {
		// Some real part is exactly zero, so the smallest is rounding noise.
		size := func(z complex128) float64 { return math.Abs(real(z)) }
		noise := size(slices.MinFunc(values, func(a, b complex128) int { return cmp.Compare(size(a), size(b)) }))
		for i, z := range values {
			if size(z) == noise {
				values[i] = complex(0, imag(z))
			}
		}
	}
	slices.SortStableFunc(values, func(a, b complex128) int { return cmp.Compare(real(b), real(a)) })
	return &Spectrum{Eigenvalues: values}
}

// comparisons evaluates those of the claim at the witness. Of a change of
// variables it takes the other model's equations that fail.
func (q *inquiry) comparisons() (list []Comparison) {
	add := func(written *syntax.Node, f *model.Formula) {
		c := Comparison{Formula: written, Holds: q.witness.Truth(f) == exact.Yes}
		c.Left, c.Right = q.valuesApart(f.Left, f.Right)
		list = append(list, c)
	}
	q.Claim.Formula.Walk(func(f *model.Formula) {
		switch {
		case f.Kind == model.Compare && q.witness.Truth(f) != exact.Unknown:
			add(f.Syntax, f)
		case f.Kind == model.Becomes:
			for i, equation := range checker.Lower(q.model, f).Args {
				if state := f.Change.Target.States[i]; q.witness.Truth(equation) == exact.No {
					add(syntax.Comparison(syntax.New(syntax.Prime, "", state.Symbol.Syntax()), "=", state.Syntax), equation)
				}
			}
		}
	})
	return list
}

// counts returns how many there are of each equilibrium that is said to exist.
func (q *inquiry) counts() (list []Count) {
	q.Claim.Formula.Walk(func(f *model.Formula) {
		if f.Kind != model.Exists {
			return
		}
		if n, known := q.witness.Value(f.Equilibrium.Count()).Rat(); known {
			if c := (Count{f.Equilibrium, q.orInfinite(f.Equilibrium.Count(), n.RatString())}); !slices.Contains(list, c) {
				list = append(list, c)
			}
		}
	})
	return list
}

// findFailingCondition looks for a Routh-Hurwitz condition that fails at the
// witness: first among the coefficients, which are the easier to check.
func (q *inquiry) findFailingCondition() {
	if len(q.model.States) > maxSpectrum {
		return
	}
	coefficients := expr.Characteristic(q.model.Jacobian())
	fails := func(name string, terms []*expr.Expr) bool {
		for k, e := range terms {
			value := q.witness.Value(e)
			if sign, certain := value.Sign(); certain && sign <= 0 {
				q.Spectrum.Failing, q.Spectrum.Value = syntax.New(syntax.Call, name, syntax.Integer(k+1)), short(value)
				return true
			}
		}
		return false
	}
	if !fails("coefficient", coefficients) {
		fails("hurwitz", expr.Hurwitz(coefficients))
	}
}

func (q *inquiry) direction(hypothesis, conclusion *model.Formula) Direction {
	d := Direction{If: hypothesis.Syntax, Then: conclusion.Syntax, Verdict: decide.Refuted}
	if f := implies(hypothesis, conclusion); q.witness.Truth(f) != exact.No {
		d.Verdict = q.decidePart(f, decide.Thorough).Verdict
	}
	return d
}
