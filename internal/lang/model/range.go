package model

import (
	"fmt"
	"slices"
)

// A Range is the values over which one parameter is varied.
type Range struct {
	Param    int
	From, To float64
}

// ChooseVarying is Choose where the varied parameters need no values of their
// own. If they have none that will do, they get some from their ranges: at an
// unremarkable place, or else near an end.
func (m *Model) ChooseVarying(scenario string, sets []string, varied ...Range) (*Setting, error) {
	setting, err := m.Choose(scenario, sets)
	if err == nil {
		return setting, nil
	}
	const near, far, middle = 0.0137, 0.9871, 0.4637
	// Even and odd ranges get different shares, so that like ranges give unlike values.
	for _, shares := range [][2]float64{{middle, 1 - middle}, {near, far}, {far, near}, {near, 2 * near}, {far, far - near}} {
		filled := slices.Clip(sets)
		for k, r := range varied {
			share := shares[k%2]
			filled = append(filled, fmt.Sprintf("%s=%g", m.Params[r.Param].Name, (1-share)*r.From+share*r.To))
		}
		if setting, err = m.Choose(scenario, filled); err == nil {
			return setting, nil
		}
	}
	return nil, err
}
