package model

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// A Setting gives every parameter a value, for a command that needs numbers.
type Setting struct {
	Name     string         // how it was chosen: "scenario base" or "the declared defaults"
	Scenario *Scenario      // nil for the declared defaults
	Values   []*expr.Expr   // constants, by parameter
	Starts   [][]*expr.Expr // each by state, in constants and parameters; there may be none
	Time     *big.Rat       // nil if not given
}

// Floats returns the values of the parameters, rounded.
func (s *Setting) Floats() []float64 { return seq.Map(s.Values, expr.Evaluator(nil)) }

// Choose applies assignments such as "K=4" to the named scenario. If the name
// is empty it takes the only scenario, or else the declared defaults if they
// suffice, or else the first scenario.
func (m *Model) Choose(scenario string, sets []string) (*Setting, error) {
	given := map[int]*expr.Expr{}
	for _, set := range sets {
		i, value, err := m.assignment(set)
		if err != nil {
			return nil, err
		}
		given[i] = value
	}
	chosen, err := m.pick(scenario, given)
	if err != nil {
		return nil, err
	}
	s := &Setting{Name: "the declared defaults", Scenario: chosen}
	if chosen != nil {
		s.Name = "scenario " + chosen.Name
	} else {
		chosen = m.declared()
	}
	s.Values, s.Starts, s.Time = slices.Clone(chosen.Values), chosen.Starts, chosen.Time
	var missing []string
	for i, p := range m.Params {
		if given[i] != nil {
			s.Values[i] = given[i]
		} else if s.Values[i] == nil {
			missing = append(missing, p.Name)
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("no value for %s in %s: give one with --set %s=VALUE, in a scenario, or as param %[3]s = VALUE",
			enumerate(missing), s.Name, missing[0])
	}
	if err := m.admit(s); err != nil {
		return nil, err
	}
	return s, nil
}

// pick returns the scenario to use, or nil for the declared defaults.
func (m *Model) pick(name string, given map[int]*expr.Expr) (*Scenario, error) {
	if name != "" {
		if s := m.scope.scenarios[syntax.Spell(name)]; s != nil {
			return s, nil
		}
		names := seq.Map(m.Scenarios, func(s *Scenario) string { return s.Name })
		return nil, fmt.Errorf("there is no scenario %q; %s", name, choices(name, names))
	}
	some, enough := false, true
	for i, p := range m.Params {
		some = some || p.Default != nil
		enough = enough && (p.Default != nil || given[i] != nil)
	}
	if len(m.Scenarios) == 0 || len(m.Scenarios) > 1 && some && enough {
		return nil, nil
	}
	return m.Scenarios[0], nil
}

// assignment reads name=value, and returns the parameter's index and its value.
func (m *Model) assignment(text string) (int, *expr.Expr, error) {
	refuse := func(reason string) (int, *expr.Expr, error) {
		return 0, nil, errors.New(source.Visible(fmt.Sprintf("--set %.60s: %s", text, reason)))
	}
	name, value, ok := strings.Cut(text, "=")
	name = syntax.Spell(strings.TrimSpace(name))
	if !ok || name == "" || strings.TrimSpace(value) == "" {
		return refuse("write name=value, such as K=4")
	}
	i, isParam := m.scope.params[name]
	switch _, isState := m.scope.states[name]; {
	case isState:
		return refuse(name + " is a state, not a parameter; a simulation takes --start " + name + "=VALUE")
	case m.scope.lets[name] != nil:
		return refuse(name + " is a let, not a parameter; set the parameters that it is made of")
	case !isParam:
		return refuse("there is no parameter " + name + "; " + choices(name, keys(m.scope.params)))
	case strings.Contains(value, "="):
		return refuse("give each parameter a --set of its own")
	}
	r, n, err := m.read("--set", value)
	if err == nil {
		if e := r.paramValue(i, n); e != nil {
			return i, e, nil
		}
		err = r.mistakes.Err()
	}
	mistakes, ok := errors.AsType[source.Diagnostics](err)
	if !ok {
		return 0, nil, err
	}
	return refuse(strings.TrimSuffix(mistakes[0].Message+"; "+mistakes[0].Hint, "; "))
}

// admit checks the values of s against the assumptions and the denominators, and
// its starts against the states' domains.
func (m *Model) admit(s *Setting) error {
	r := m.resolver(m.File)
	// Seen as constants, the parameters let shapes do the arithmetic, within its limits.
	r.scope = &scope{}
	for i, p := range m.Params {
		r.measured[p.Symbol] = r.shape(s.Values[i])
	}
	for _, f := range m.Assumptions {
		if r.truth(f) >= 0 {
			continue
		}
		var terms []*expr.Expr
		f.Walk(func(g *Formula) {
			if g.Kind == Compare {
				terms = append(terms, g.Left, g.Right)
			}
		})
		r.fail(f.Syntax.Span, source.Inadmissible, "this assumption fails for "+m.valuesIn(s, terms...), "change the values, or widen the assumption")
	}
	for _, d := range m.Denominators {
		if r.shape(d).constant == expr.Zero && len(r.mistakes) == 0 {
			return fmt.Errorf("the equations divide by %s, which is zero for %s", d, m.valuesIn(s, d))
		}
	}
	for _, start := range s.Starts {
		for i, value := range start {
			state := m.States[i]
			if sign, _ := r.constantSign(value); r.shape(value).overflow || r.shape(value).huge || sign < 0 && state.Domain != Real {
				r.fail(state.Span, source.Inadmissible, fmt.Sprintf("with these values the start of %s, %s, is negative or undefined", state.Name, value), "")
			}
		}
	}
	return r.mistakes.Err()
}

// valuesIn lists the values of the parameters in terms that hold no other symbol.
func (m *Model) valuesIn(s *Setting, terms ...*expr.Expr) string {
	return enumerate(seq.Map(expr.Symbols(terms...), func(x *expr.Expr) string {
		return x.Name() + " = " + s.Values[m.scope.params[x.Name()]].String()
	}))
}

// truth evaluates a condition whose terms are constants: 1 if it holds, -1 if
// it fails, and 0 if rounding leaves that open.
func (r *resolver) truth(f *Formula) int {
	args := seq.Map(f.Args, r.truth)
	switch {
	case f.Kind == And:
		return slices.Min(args)
	case f.Kind == Or:
		return slices.Max(args)
	case slices.Contains(args, 0):
		return 0
	case f.Kind == Not:
		return -args[0]
	case f.Kind == Implies:
		return max(-args[0], args[1])
	case f.Kind == Iff:
		return args[0] * args[1]
	}
	switch sign, known := r.constantSign(expr.Sub(f.Left, f.Right)); {
	case !known:
		return 0
	case f.Relation.Allows(sign):
		return 1
	}
	return -1
}
