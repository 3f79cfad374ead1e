package program

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
)

// InputsOf returns the time, the states and the parameters of a model.
func InputsOf(m *model.Model) Inputs {
	return Inputs{Time: m.Time, States: m.StateSymbols(), Params: m.ParamSymbols()}
}

// A Field is the right-hand side of a model with its Jacobian, compiled.
// Goroutines may share it, each with a System of its own.
type Field struct {
	Flow model.Flow
	// Fused gives the rates, and then the Entries.
	Fused *Program
	// Entries are the places, row by row, where the Jacobian is not always zero.
	Entries []Entry

	rates *Program
}

// An Entry is a place in a matrix.
type Entry struct{ Row, Column int }

// CompileField differentiates and compiles the equations of a model.
func CompileField(m *model.Model) (*Field, error) {
	flow, err := m.Flow()
	if err != nil {
		return nil, err
	}
	f := &Field{Flow: flow}
	inputs, rates := InputsOf(m), flow.Rates()
	gradient := expr.Gradient(inputs.States)
	outputs := slices.Clone(rates)
	for i, rate := range rates {
		for _, partial := range gradient(rate) {
			f.Entries = append(f.Entries, Entry{i, partial.Index})
			outputs = append(outputs, partial.Slope)
		}
	}
	if f.rates, err = Compile(inputs, rates); err != nil {
		return nil, err
	}
	if f.Fused, err = Compile(inputs, outputs); err != nil {
		return nil, err
	}
	return f, nil
}

// A System is a field at given parameter values: the analysis.System of a
// model that was read at run time. It serves one goroutine.
type System struct {
	field        *Field
	rates, fused *Evaluator
	errors       []float64 // of Rounding, by value
}

// NewSystem returns the field at the given parameter values.
func (f *Field) NewSystem(params []float64) *System {
	return &System{field: f, rates: f.rates.NewEvaluator(params), fused: f.Fused.NewEvaluator(params)}
}

// SetParams changes the parameters.
func (s *System) SetParams(params []float64) {
	s.rates.SetParams(params)
	s.fused.SetParams(params)
}

// Dim returns the number of states.
func (s *System) Dim() int { return len(s.field.Flow.States) }

// NonNegative reports whether state i is never negative.
func (s *System) NonNegative(i int) bool { return s.field.Flow.States[i].Domain != model.Real }

// RHS sets rate to the right-hand side.
func (s *System) RHS(rate []float64, t float64, state []float64) { s.rates.Eval(rate, t, state) }

// Jacobian sets jac to the Jacobian, row by row.
func (s *System) Jacobian(jac []float64, t float64, state []float64) {
	s.fused.advance(t, state)
	n := s.Dim()
	clear(jac[:n*n])
	for k, v := range s.field.Fused.Outputs[n:] {
		entry := s.field.Entries[k]
		jac[entry.Row*n+entry.Column] = s.fused.values[v]
	}
}

// RHSJacobian does the work of RHS and of Jacobian.
func (s *System) RHSJacobian(rate, jac []float64, t float64, state []float64) {
	s.Jacobian(jac, t, state)
	for i, v := range s.field.Fused.Outputs[:s.Dim()] {
		rate[i] = s.fused.values[v]
	}
}
