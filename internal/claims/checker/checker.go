// Package checker says, for each kind of claim, what it means and so how it is
// judged. Comparisons and the connectives need no checker; all else is listed
// in All, in the manner of go/analysis.
//
// A checker settles nothing by itself. It restates its claim in one of four
// forms, which the packages above know how to judge.
package checker

import (
	"fmt"
	"slices"

	"example.com/ecogen/internal/claims/dynamics"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// All are the checkers, one for each kind of claim.
var All = []*Checker{
	approx, eigenvalues, charpoly, becomes, exists,
	stable, unstable, saddle, spiral, node, hyperbolic,
	converges, branchPoint, fold, hopf, stableRange,
}

// A Checker is the meaning of one kind of claim.
type Checker struct {
	Kind model.Kind
	// AnyClass says that the meaning is the same for every class of model.
	// Without it, the claim is judged for flows alone.
	AnyClass bool
	// Requires, if set, says why a formula cannot be judged, or returns nil.
	Requires func(f *model.Formula) error
	// Mendable says that package mend can evaluate the claim, and so edit it.
	Mendable bool

	// At most one of the rest is set. With none, the claim is exists(E), which
	// is part of the prover's own language.

	// Restate returns comparisons that hold at exactly the points where f does.
	// The Denominators of the result bound the claim, in place of those of f.
	Restate func(m *model.Model, f *model.Formula) *model.Formula
	// Spectrum is the claim as conditions on the eigenvalues, which must all hold.
	Spectrum []Roots
	// Obligations reduces a claim about all solutions to statements at single
	// states. Together they imply it.
	Obligations func(m *model.Model, f *model.Formula) []Obligation
	// Test tries the claim in floating point, in a scenario.
	Test dynamics.Test
}

// An Obligation is a formula that must hold throughout a region of states.
type Obligation struct {
	Description     string
	Region, Formula *model.Formula
	// Exact says that the claim is false if the obligation fails. Otherwise it is
	// only sufficient, and its failure refutes nothing.
	Exact bool
}

// none stands for the checker of a comparison or a connective.
var none = &Checker{AnyClass: true, Mendable: true}

// Of returns the checker of f, which is empty for a comparison or a connective.
func Of(f *model.Formula) *Checker {
	if i := slices.IndexFunc(All, func(c *Checker) bool { return c.Kind == f.Kind }); i >= 0 {
		return All[i]
	}
	return none
}

// IsSpectral reports whether f says where the eigenvalues lie.
func IsSpectral(f *model.Formula) bool { return Of(f).Spectrum != nil }

// IsNumerical reports whether f is tested in floating point.
func IsNumerical(f *model.Formula) bool { return Of(f).Test != nil }

// IsGlobal reports whether f speaks of all solutions, and not of one point.
func IsGlobal(f *model.Formula) bool { return Of(f).Obligations != nil }

// Obstacle says why some part of f has no meaning for m, or returns nil.
func Obstacle(m *model.Model, f *model.Formula) (obstacle error) {
	f.Walk(func(part *model.Formula) {
		if obstacle == nil {
			obstacle = Of(part).obstacle(m, part)
		}
	})
	return obstacle
}

func (c *Checker) obstacle(m *model.Model, f *model.Formula) error {
	if c.Spectrum != nil && m.Class.Stability != model.LeftHalfPlane {
		return fmt.Errorf("%s is %s, where the signs of real parts do not decide stability", m.Name, m.Class.Name)
	}
	if _, err := m.Flow(); err != nil && !c.AnyClass {
		return err
	}
	if c.Requires != nil {
		return c.Requires(f)
	}
	return nil
}

// Lower restates every part of f that can be restated. What is left is
// comparisons, exists and spectra, under the connectives.
func Lower(m *model.Model, f *model.Formula) *model.Formula {
	return Rewrite(f, func(part *model.Formula) *model.Formula {
		c := Of(part)
		if c.Restate == nil || c.obstacle(m, part) != nil {
			return nil
		}
		lowered := c.Restate(m, part)
		lowered.Syntax, lowered.Part = part.Syntax, part.Part
		return lowered
	})
}

// Rewrite returns a copy of f with each outermost part replaced for which change gives one.
func Rewrite(f *model.Formula, change func(part *model.Formula) *model.Formula) *model.Formula {
	if changed := change(f); changed != nil {
		return changed
	}
	g := *f
	g.Args = make([]*model.Formula, len(f.Args))
	for i, arg := range f.Args {
		g.Args[i] = Rewrite(arg, change)
	}
	return &g
}

// allOf returns a conjunction that leaves out the zeros of the denominators.
func allOf(parts []*model.Formula, denominators ...*expr.Expr) *model.Formula {
	return &model.Formula{Kind: model.And, Args: parts, Denominators: denominators}
}
