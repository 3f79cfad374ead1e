package program

import "math"

// Rounding sets bounds to estimates of how far rounding moves each rate, at a
// time and a state that are taken as exact. Where terms cancel, as in
// 1 − 1/(1 + exp(−v)) for a large v, that is far more than the rate's last place.
func (s *System) Rounding(bounds []float64, t float64, state []float64) {
	e := s.rates
	e.advance(t, state)
	if s.errors == nil {
		s.errors = make([]float64, len(e.values))
	}
	// Fixed values keep an error of 0: theirs is the same at every call, and so is no noise.
	for v := e.program.Body; int(v) < len(e.values); v++ {
		s.errors[v] = carried(&e.program.Code[v], e.values, s.errors, e.values[v]) + 0x1p-53*math.Abs(e.values[v])
	}
	for i, v := range e.program.Outputs {
		bounds[i] = s.errors[v]
	}
}

// carried returns the error that an instruction's result inherits, to first order.
func carried(in *Instruction, values, errors []float64, result float64) (err float64) {
	a, b, da, db := values[in.Args[0]], values[in.Args[1]], errors[in.Args[0]], errors[in.Args[1]]
	switch in.Op {
	case Add, Sub:
		err = da + db
	case Mul:
		err = da*math.Abs(b) + db*math.Abs(a)
	case Div:
		err = (da + db*math.Abs(result)) / math.Abs(b)
	case Select:
		err = db
		if a <= 0 {
			err = errors[in.Args[2]]
		}
	case Const:
	default:
		if in.Op >= firstCall && in.Op.function().Slopes[0] == "0" {
			return 0 // a jump is no noise
		}
		err = math.Abs(compute(in.Op, a+da, b) - result)
	}
	if math.IsNaN(err) || math.IsInf(err, 0) {
		return 0
	}
	return err
}
