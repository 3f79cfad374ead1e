package dynamics

// This file draws the diagram that the claims of a scenario on one parameter share.

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/continuation"
	"example.com/ecogen/internal/symbolic/equilibria"
)

// A diagram reaches so many times as far from 0 as the printed values do.
const (
	usualReach = 2
	longReach  = 20 // if the usual one has no point of the kind
)

type diagramKey struct {
	scenario *model.Scenario
	param    int
	reach    float64
}

// A diagram is a bifurcation diagram with the claims that it serves.
type diagram struct {
	*continuation.Diagram
	parts []part
}

// A part is a formula inside a claim.
type part struct {
	claim   *model.Claim
	formula *model.Formula
}

// diagram varies the parameter of f over a range that holds every value that the
// scenario's claims print for it.
func (j *Judge) diagram(s *model.Scenario, f *model.Formula, reach float64) (*diagram, error) {
	param := slices.Index(j.model.ParamSymbols(), f.Variable)
	return j.diagrams.get(diagramKey{s, param, reach}, func() (d *diagram, err error) {
		d = new(diagram)
		far := 0.0
		for _, claim := range j.model.Claims {
			claim.Formula.Walk(func(g *model.Formula) {
				if claim.In == s && g.Variable == f.Variable {
					d.parts = append(d.parts, part{claim, g})
					for _, p := range g.Printed {
						far = max(far, math.Abs(float(p.Value)))
					}
				}
			})
		}
		far = cmp.Or(far, 1)
		options := continuation.Options{Param: param, To: reach * far, Quick: true}
		if j.model.Params[param].Domain == model.Real {
			options.From = -options.To
		}
		setting := settingOf(s)
		if s.Values[param] == nil {
			setting = settingWith(s, param, rounded(far, roughDigits))
		}
		d.Diagram, err = continuation.Trace(j.ctx, j.model, setting, options)
		if err != nil {
			return nil, fmt.Errorf("the equilibria cannot be followed in %s: %w", f.Variable.Name(), err)
		}
		return d, nil
	})
}

func (d *diagram) name() string { return d.Model.Params[d.Param].Name }

// span prints the range of the parameter.
func (d *diagram) span() string {
	return fmt.Sprintf("%s from %s to %s", d.name(), decimal(d.From, roughDigits), decimal(d.To, roughDigits))
}

// slice returns the equilibria at one value of the varied parameter, found
// exactly and without the diagram, or nil if the value is outside its domain.
func (j *Judge) slice(s *model.Scenario, param int, value *big.Rat) *equilibria.Result {
	if value.Sign() < 0 && j.model.Params[param].Domain != model.Real {
		return nil
	}
	r, err := j.analyze(settingWith(s, param, value))
	if err != nil {
		return nil
	}
	return r
}

// admits reports whether a parameter's domain and the assumptions allow a value.
func (j *Judge) admits(s *model.Scenario, param int, value *big.Rat) bool {
	p := j.model.Params[param]
	if p.Domain == model.Positive && value.Sign() == 0 {
		return false
	}
	_, err := j.model.Choose(s.Name, []string{p.Name + "=" + value.RatString()})
	return err == nil
}
