package ode

import (
	"example.com/ecogen/analysis"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
)

// A System is the field of a model that knows where it may do something sudden.
// A solver that only samples the field would step over a short pulse.
type System struct {
	*program.System
	inTime   *marks // nil if the equations do not use t
	inStates *marks // nil if no jump depends on a state
}

// NewSystem compiles a model at the given parameters. The result is a *System.
func NewSystem(m *model.Model, params []float64) (analysis.System, error) {
	field, err := program.CompileField(m)
	if err != nil {
		return nil, err
	}
	s, err := SystemOf(field, params)
	if err != nil {
		return nil, err
	}
	return s, nil
}

// SystemOf is NewSystem for a field that is compiled already.
func SystemOf(field *program.Field, params []float64) (s *System, err error) {
	m := field.Flow
	s = &System{System: field.NewSystem(params)}
	inTime, inStates := landmarkTerms(m)
	if m.Time != nil {
		if s.inTime, err = inTime.compile(program.Inputs{Time: m.Time, Params: m.ParamSymbols()}, params); err != nil {
			return nil, err
		}
	}
	if len(inStates.counts)+len(inStates.signs) > 0 {
		if s.inStates, err = inStates.compile(program.InputsOf(m.Model), params); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// SetParams changes the parameters.
func (s *System) SetParams(params []float64) {
	s.System.SetParams(params)
	for _, m := range [...]*marks{s.inTime, s.inStates} {
		if m != nil {
			m.terms.SetParams(params)
		}
	}
}

// Starts returns the starts of a setting, rounded.
func Starts(m *model.Model, setting *model.Setting) [][]float64 {
	values := map[*expr.Expr]float64{}
	for i, x := range setting.Floats() {
		values[m.Params[i].Symbol] = x
	}
	value := expr.Evaluator(values)
	starts := make([][]float64, len(setting.Starts))
	for i, start := range setting.Starts {
		for _, e := range start {
			starts[i] = append(starts[i], value(e))
		}
	}
	return starts
}
