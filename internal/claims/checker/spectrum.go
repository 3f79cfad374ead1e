package checker

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/symbolic/exact"
)

// The types of equilibrium.
var (
	stable     = spectral(model.Stable, Roots{Place: NotLeft})
	unstable   = spectral(model.Unstable, Roots{Some: true, Place: Right})
	saddle     = spectral(model.Saddle, Roots{Some: true, Place: Right}, Roots{Some: true, Place: Left})
	spiral     = spectral(model.Spiral, Roots{Some: true, Place: NotReal})
	node       = spectral(model.Node, Roots{Place: NotReal})
	hyperbolic = spectral(model.Hyperbolic, Roots{Place: Axis})
)

func spectral(kind model.Kind, conditions ...Roots) *Checker {
	return &Checker{Kind: kind, AnyClass: true, Mendable: true, Spectrum: conditions}
}

// Roots says that some eigenvalue of the Jacobian lies in a place, or that none does.
type Roots struct {
	Some  bool
	Place Place
}

// A Place is a part of the complex plane.
type Place uint8

// The places.
const (
	Left    Place = iota // Re λ < 0
	Axis                 // Re λ = 0
	Right                // Re λ > 0
	NotLeft              // Re λ ≥ 0
	NotReal              // Im λ ≠ 0
)

// LienardChipart returns c₁, …, cₙ and the Hurwitz determinants Δₙ₋₁, Δₙ₋₃, … of
// λⁿ + c₁λⁿ⁻¹ + … + cₙ. All roots lie to the left exactly if these are all positive.
func LienardChipart(c []*expr.Expr) []*expr.Expr {
	terms, hurwitz := slices.Clone(c), expr.Hurwitz(c)
	for k := len(c) - 1; k >= 2; k -= 2 {
		terms = append(terms, hurwitz[k-1])
	}
	return terms
}

// HoldsOf returns the truth of a spectral claim, given the counts of n eigenvalues.
// Counts by side that are not certain are still lower bounds.
func (c *Checker) HoldsOf(counts exact.Counts, n int, certain bool) exact.Truth {
	found := [...]int{Left: counts.Left, Axis: counts.Axis, Right: counts.Right, NotLeft: counts.Axis + counts.Right, NotReal: 0}
	if certain {
		found[NotReal] = n - counts.Real
	}
	truth := exact.Yes
	for _, roots := range c.Spectrum {
		holds := exact.Unknown
		if some := found[roots.Place] > 0; some || certain {
			holds = exact.TruthOf(some == roots.Some)
		}
		truth = truth.And(holds)
	}
	return truth
}
