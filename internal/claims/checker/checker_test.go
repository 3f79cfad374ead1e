package checker_test

import (
	"slices"
	"testing"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/exact"
)

func TestEveryPhraseHasOneCheckerOfOneForm(t *testing.T) {
	for _, phrase := range syntax.Phrases() {
		c := checker.Of(&model.Formula{Kind: model.Kind(phrase.Name)})
		if !slices.Contains(checker.All, c) {
			t.Errorf("%s has no checker", phrase.Name)
		}
		if c.Test != nil && !phrase.NeedsScenario {
			t.Errorf("%s is tested numerically, so it must ask for a scenario", phrase.Name)
		}
	}
	for _, c := range checker.All {
		forms := []bool{c.Restate != nil, c.Spectrum != nil, c.Obligations != nil, c.Test != nil, c.Kind == model.Exists}
		if n := len(slices.DeleteFunc(forms, func(set bool) bool { return !set })); n != 1 {
			t.Errorf("%s has %d forms", c.Kind, n)
		}
		if checker.Of(&model.Formula{Kind: c.Kind}) != c {
			t.Errorf("%s is listed twice", c.Kind)
		}
	}
}

func TestSpectraFromCounts(t *testing.T) {
	const yes, no, open = exact.Yes, exact.No, exact.Unknown
	kinds := []model.Kind{model.Stable, model.Unstable, model.Saddle, model.Spiral, model.Node, model.Hyperbolic}
	for _, c := range []struct {
		roots   string
		counts  exact.Counts
		certain bool
		want    []exact.Truth
	}{
		{"-1, -2, -3", exact.Counts{Left: 3, Real: 3}, true, []exact.Truth{yes, no, no, no, yes, yes}},
		{"-1, ±i", exact.Counts{Left: 1, Axis: 2, Real: 1}, true, []exact.Truth{no, no, no, yes, no, no}},
		{"-1, 1 ± i", exact.Counts{Left: 1, Right: 2, Real: 1}, true, []exact.Truth{no, yes, yes, yes, no, yes}},
		{"1 and two others", exact.Counts{Right: 1}, false, []exact.Truth{no, yes, open, open, open, open}},
		{"-1 and two others", exact.Counts{Left: 1}, false, []exact.Truth{open, open, open, open, open, open}},
	} {
		for i, kind := range kinds {
			if got := checker.Of(&model.Formula{Kind: kind}).HoldsOf(c.counts, 3, c.certain); got != c.want[i] {
				t.Errorf("%s of %s: got %v, want %v", kind, c.roots, got, c.want[i])
			}
		}
	}
}
