package gallery

import (
	"slices"
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
)

func TestVariationsCoverTheClaims(t *testing.T) {
	m := modeltest.Parse(t, `
param a, b real, c, d
x' = x (a + b - c x - d)
equilibrium E = (+)
scenario one { a = 1, b = 1, c = 1, d = 1 }
scenario two extends one { a = 2 }
claim "1" in one: not fold at a ~ 4.0
claim "2" in one: branchpoint at b ~ 0 and branchpoint at b ~ -10
claim "3" in one at E: stable for c from 0 to 20
claim "4" in two: hopf at d ~ 1
`)
	want := []variation{{0, 2, 6}, {1, -11, 1}, {2, 0, 22}}
	if got := variations(m, m.Scenarios[0]); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
