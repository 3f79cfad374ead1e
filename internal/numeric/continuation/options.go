package continuation

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// ParamNamed returns the index of a parameter, however its name is spelled.
func ParamNamed(m *model.Model, name string) (int, error) {
	name = syntax.Spell(strings.TrimSpace(name))
	names := seq.Map(m.Params, func(p model.Param) string { return p.Name })
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	if len(names) == 0 {
		return 0, fmt.Errorf("%s has no parameters", m.Name)
	}
	return 0, fmt.Errorf("%s has no parameter %.40q; it has %.200s", m.Name, name, strings.Join(names, ", "))
}

func (o Options) check(m *model.Model) error {
	p, from, to := m.Params[o.Param], min(o.From, o.To), max(o.From, o.To)
	size := max(math.Abs(from), math.Abs(to))
	extreme := func(x float64) bool { return x != 0 && !(1/maxMagnitude <= math.Abs(x) && math.Abs(x) <= maxMagnitude) }
	switch {
	case m.Time != nil:
		return fmt.Errorf("the equations of %s depend on the time t, so it has no equilibria; simulate it, or put a parameter in place of t", m.Name)
	case len(m.States) > maxStates:
		return fmt.Errorf("%s has %d states, and the limit is %d", m.Name, len(m.States), maxStates)
	case extreme(from) || extreme(to):
		return fmt.Errorf("each end of the range of %s must be 0 or have a size from %g to %g", p.Name, 1/maxMagnitude, maxMagnitude)
	case to-from <= 1e-9*size:
		return fmt.Errorf("the ends of the range of %s must differ within their first nine digits", p.Name)
	case from < 0 && p.Domain != model.Real:
		return fmt.Errorf("%s cannot be negative unless it is declared as param %[1]s real", p.Name)
	}
	return nil
}
