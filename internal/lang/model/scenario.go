package model

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// allScenarios resolves the scenarios, each after the one that it extends.
func (r *resolver) allScenarios(declared []syntax.Scenario) {
	if len(declared)*len(r.model.Params) > maxValues {
		r.fail(declared[0].Name.Span, source.TooLarge, fmt.Sprintf("the scenarios hold more than the limit of %d values", maxValues), "")
		return
	}
	seen, trees := register{}, map[*Scenario]syntax.Scenario{}
	for _, d := range declared {
		key := syntax.Word{Text: syntax.Spell(d.Name.Text), Span: d.Name.Span}
		if r.enter(seen, key, "the scenario "+d.Name.Text+" is declared") {
			s := &Scenario{Name: d.Name.Text, Span: d.Name.Span}
			r.scenarios[key.Text], trees[s] = s, d
			r.model.Scenarios = append(r.model.Scenarios, s)
		}
	}
	defaults := r.model.declared()
	started, finished := map[*Scenario]bool{}, map[*Scenario]bool{}
	var resolve func(*Scenario)
	resolve = func(s *Scenario) {
		if started[s] {
			return
		}
		started[s] = true
		base, extends := defaults, trees[s].Extends
		if parent := r.scenarios[syntax.Spell(extends.Text)]; parent != nil {
			if resolve(parent); finished[parent] {
				base = parent
			} else {
				r.fail(extends.Span, source.Cycle, "the scenario "+s.Name+" extends itself", "")
			}
		} else if extends.Text != "" {
			r.unknown(extends, "scenario", maps.Keys(r.scenarios))
		}
		r.scenario(s, base, trees[s])
		finished[s] = true
	}
	for _, s := range r.model.Scenarios {
		resolve(s)
	}
}

// declared returns the values and the start that the declarations give.
func (m *Model) declared() *Scenario {
	s := &Scenario{Values: seq.Map(m.Params, func(p Param) *expr.Expr { return p.Default })}
	if start := seq.Map(m.States, func(s State) *expr.Expr { return s.Start }); !slices.Contains(start, nil) {
		s.Starts = [][]*expr.Expr{start}
	}
	return s
}

// scenario fills in s from its own entries over those of base.
func (r *resolver) scenario(s, base *Scenario, d syntax.Scenario) {
	s.Values, s.Starts, s.Time = slices.Clone(base.Values), base.Starts, base.Time
	seen := register{}
	for _, v := range d.Values {
		if i, ok := r.parameter(v.Name); ok && r.enter(seen, v.Name, v.Name.Text+" is set") {
			s.Values[i] = r.paramValue(i, v.Body)
		}
	}
	if len(d.Starts) > 0 {
		s.Starts = seq.Map(d.Starts, r.start)
	}
	if len(d.Times) > 0 {
		s.Time = r.duration(d.Times[0])
	}
	if len(d.Times) > 1 {
		r.twice(d.Times[1].Span, d.Times[0].Span, "the time is given")
	}
}

func (r *resolver) start(point *syntax.Node) []*expr.Expr {
	if !r.perState(point, "this start", "value") {
		return nil
	}
	values := make([]*expr.Expr, len(point.Args))
	for i, n := range point.Args {
		values[i] = r.startValue(i, n)
	}
	return values
}

func (r *resolver) duration(n *syntax.Node) *big.Rat {
	e := r.restricted(n, 0, "the time")
	if e == nil {
		return nil
	}
	if r.shape(e).float <= 0 {
		r.fail(n.Span, source.Inadmissible, "the time must be positive", "")
	}
	if exact, ok := e.Rat(); ok {
		return exact
	}
	return new(big.Rat).SetFloat64(r.shape(e).float) // such as 2 pi; the time only says where output ends
}

// paramValue resolves a value of the i-th parameter. A run may set a positive one to 0.
func (r *resolver) paramValue(i int, n *syntax.Node) *expr.Expr {
	p := r.model.Params[i]
	return r.admissible(n, r.restricted(n, 0, "the value of "+p.Name), p.Variable, "param")
}

func (r *resolver) startValue(i int, n *syntax.Node) *expr.Expr {
	s := r.model.States[i]
	return r.admissible(n, r.restricted(n, onParams, "the start of "+s.Name), s.Variable, "state")
}

// admissible returns e, or nil if it is a constant outside the domain of v.
func (r *resolver) admissible(n *syntax.Node, e *expr.Expr, v Variable, keyword string) *expr.Expr {
	if e == nil || v.Domain == Real {
		return e
	}
	if sign, _ := r.constantSign(e); sign < 0 {
		r.fail(n.Span, source.Inadmissible, v.Name+" cannot be negative", "to allow that, declare it as: "+keyword+" "+v.Name+" real")
		return nil
	}
	return e
}

// constantSign returns the sign of e if it is a constant. That of an irrational
// one is known only where rounding could not account for it.
func (r *resolver) constantSign(e *expr.Expr) (sign int, known bool) {
	s := r.shape(e)
	if s.constant == nil {
		return 0, false
	}
	if exact, ok := s.constant.Rat(); ok {
		return exact.Sign(), true
	}
	size := 0.0
	for _, term := range s.constant.Terms() {
		size += math.Abs(r.shape(term).float)
	}
	if math.Abs(s.float) > 1e-12*size {
		return int(math.Copysign(1, s.float)), true
	}
	return 0, false
}
