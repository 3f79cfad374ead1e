// Package equilibria finds every admissible equilibrium of a model at given
// parameters, and its stability. The page docs/equilibria.md says how, and
// what is guaranteed.
//
// [Find] needs the formulas, and so takes a spec. [Near] needs only numbers, and
// so takes a generated model too.
package equilibria

import (
	"context"

	"example.com/ecogen/analysis/stability"
	"example.com/ecogen/internal/lang/opaque"
	"example.com/ecogen/internal/seq"
	engine "example.com/ecogen/internal/symbolic/equilibria"
	linear "example.com/ecogen/internal/symbolic/stability"
	"example.com/ecogen/spec"
)

// Options choose the parameters. The zero value takes the model's only
// scenario, or else its defaults, or else its first scenario.
type Options struct {
	Scenario string
	// Set overrides parameters, as in "K=4" or "m=1/3". Values are text so
	// that they are exact.
	Set []string
	// AllLevels ignores conservation laws. Without it, a model that conserves
	// a sum of states is analysed on the level set of its start.
	AllLevels bool
}

// A Result holds the equilibria of a model.
type Result struct {
	Equilibria []Equilibrium // the isolated ones
	Families   []Family
	Conserved  []string // the sums of states that never change, such as "S + I + R"
	Complete   bool     // it is certain that no equilibrium is missing
}

// An Equilibrium is a state at which the field vanishes.
type Equilibrium struct {
	Name  string    // from the model's equilibrium statements; may be empty
	State []float64 // in the order of the model's states

	Stability stability.Verdict
	// Exact says that the equilibrium is proved to exist and that Stability is
	// proved too. Otherwise they rest on floating point.
	Exact       bool
	Eigenvalues []complex128 // the largest real part first
	// Coefficients are c₁ to cₙ of det(λI − J) = λⁿ + c₁λⁿ⁻¹ + … + cₙ, and
	// Hurwitz has its Hurwitz determinants. Both are empty for very large models.
	Coefficients, Hurwitz []float64
	// Reproduction is R0, if the model names its infected compartments and
	// they are all empty here. Otherwise it is nil.
	Reproduction *float64
}

// A Family is a continuum of equilibria.
type Family struct {
	Dimension int
	Equations []string // that its admissible members satisfy, in the .eco language
	Example   Equilibrium
}

// Find returns the equilibria of m. It fails if the options do not fit the
// model, if the equations depend on time, or if ctx ends.
func Find(ctx context.Context, m *spec.Model, options Options) (*Result, error) {
	inner := opaque.Unwrap(m)
	setting, err := inner.Choose(options.Scenario, options.Set)
	if err != nil {
		return nil, err
	}
	found, err := engine.Analyze(ctx, inner, setting, engine.Options{AllLevels: options.AllLevels})
	if err != nil {
		return nil, err
	}
	r := &Result{Complete: found.Complete}
	for _, e := range found.Equilibria {
		r.Equilibria = append(r.Equilibria, convert(e))
	}
	for _, f := range found.Families {
		r.Families = append(r.Families, Family{f.Dimension, f.Equations(), convert(f.Example)})
	}
	for _, law := range found.Laws {
		r.Conserved = append(r.Conserved, law.Sum.String())
	}
	return r, nil
}

func convert(e *engine.Equilibrium) Equilibrium {
	s := e.Stability
	return Equilibrium{
		Name: e.Name(), State: e.State, Stability: stability.Verdict(s.Verdict), Exact: s.Certain, Eigenvalues: s.Eigenvalues,
		Coefficients: seq.Map(s.Coefficients, linear.Number.Float), Hurwitz: seq.Map(s.Hurwitz, linear.Number.Float), Reproduction: e.Reproduction,
	}
}
