package gallery

import (
	"math"
	"slices"

	"example.com/ecogen/internal/lang/model"
)

// A variation is a range of one parameter.
type variation struct {
	param    int
	from, to float64
}

// variations returns a range for each parameter that the claims in a scenario
// vary. It holds every value that they print, with room on both sides.
func variations(m *model.Model, scenario *model.Scenario) (all []variation) {
	for i, param := range m.Params {
		var values []float64
		for _, c := range m.Claims {
			if c.In != scenario {
				continue
			}
			c.Formula.Walk(func(f *model.Formula) {
				varies := []model.Kind{model.BranchPoint, model.Fold, model.Hopf, model.StableRange}
				if slices.Contains(varies, f.Kind) && f.Variable == param.Symbol {
					for _, printed := range f.Printed {
						x, _ := printed.Value.Float64()
						values = append(values, x)
					}
				}
			})
		}
		if values != nil {
			from, to := surround(slices.Min(values), slices.Max(values))
			if param.Domain != model.Real && from < to/4 {
				from = 0
			}
			all = append(all, variation{i, from, to})
		}
	}
	return all
}

// surround returns round numbers on either side of lo and hi.
func surround(lo, hi float64) (from, to float64) {
	room := (hi - lo) / 10
	if room == 0 {
		room = math.Abs(hi) / 2
	}
	if room == 0 {
		room = 1
	}
	unit := math.Pow10(int(math.Floor(math.Log10(room))))
	return math.Floor((lo-room)/unit) * unit, math.Ceil((hi+room)/unit) * unit
}
