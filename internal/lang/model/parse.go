package model

import (
	"fmt"
	"maps"
	"path/filepath"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// Parse reads and resolves the file of that name. open finds the files of
// becomes claims, and may be nil. The error is a source.Diagnostics.
func Parse(name string, data []byte, open Opener) (*Model, error) {
	return parse(name, data, open, true)
}

func parse(name string, data []byte, open Opener, withClaims bool) (*Model, error) {
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	tree, mistakes := syntax.Parse(file)
	m := &Model{File: file, Class: ODE, scope: &scope{
		grammar: tree.Scope, states: map[string]int{}, params: map[string]int{}, lets: map[string]*definition{},
		equilibria: map[string]*Equilibrium{}, scenarios: map[string]*Scenario{},
		targets: map[string]*Model{}, derived: map[string]quantity{},
	}}
	r := m.resolver(file)
	r.open, r.mistakes, r.doubtful = open, mistakes, tree.Doubtful
	r.unsure = len(mistakes) > 0

	r.header(tree)
	if !r.declare(tree) {
		return nil, r.mistakes.Err()
	}
	r.nameEquilibria(tree.Equilibria)
	r.equations(tree)
	r.defaults(tree)
	r.conditions(tree)
	r.infected(tree)
	r.allScenarios(tree.Scenarios)
	if withClaims {
		r.claims(tree.Claims)
	}
	if err := r.mistakes.Err(); err != nil {
		return nil, err
	}
	r.shapes = r.measured
	return m, nil
}

func (r *resolver) header(tree *syntax.File) {
	m := r.model
	m.Name = strings.TrimSuffix(filepath.Base(r.file.Name), filepath.Ext(r.file.Name))
	if m.Name == "" || m.Name == "-" || strings.HasPrefix(m.Name, "<") {
		m.Name = "model"
	}
	if len(tree.Headers) > 0 {
		m.Name, m.Title = tree.Headers[0].Name.Text, tree.Headers[0].Title.Text
	}
	if len(tree.Headers) > 1 {
		r.twice(tree.Headers[1].Name.Span, tree.Headers[0].Name.Span, "the model is named")
	}
	m.Source = strings.Join(seq.Map(tree.Sources, func(w syntax.Word) string { return w.Text }), "; ")
}

// twice reports that something happens at two places, at the later of them.
func (r *resolver) twice(a, b source.Span, what string) {
	if r.mistakes.Full() {
		return
	}
	if a.Start < b.Start {
		a, b = b, a
	}
	line, _ := r.file.Position(b.Start)
	r.fail(a, source.Duplicate, what+" twice", fmt.Sprintf("the first is on line %d", line))
}

// A register finds names that are given twice.
type register map[string]source.Span

// enter reports whether name is new in seen, and complains if it is not.
func (r *resolver) enter(seen register, name syntax.Word, what string) bool {
	first, again := seen[name.Text]
	if again {
		r.twice(name.Span, first, what)
	} else {
		seen[name.Text] = name.Span
	}
	return !again
}

func variable(d syntax.Declaration, domain Domain) Variable {
	switch d.Domain {
	case "real":
		domain = Real
	case ">=":
		domain = NonNegative
	}
	return Variable{Name: d.Name.Text, Description: d.Description, Symbol: expr.Symbol(d.Name.Text), Domain: domain, Span: d.Name.Span}
}

// declare enters the states, parameters and lets, and reports whether there is a model to go on with.
func (r *resolver) declare(tree *syntax.File) bool {
	m, seen := r.model, register{}
	fresh := func(name syntax.Word) bool { return r.enter(seen, name, name.Text+" is declared") }
	addState := func(d syntax.Declaration) {
		r.states[d.Name.Text] = len(m.States)
		m.States, r.rates = append(m.States, State{Variable: variable(d, NonNegative)}), append(r.rates, nil)
	}
	for _, d := range tree.States {
		if d.Domain == ">" {
			r.fail(d.Name.Span, source.Misplaced, "a state is >= 0 or real, and cannot be marked > 0", "an equilibrium's pattern says which states are positive")
		}
		if fresh(d.Name) {
			addState(d)
		}
	}
	for _, d := range tree.Params {
		if fresh(d.Name) {
			r.params[d.Name.Text] = len(m.Params)
			m.Params = append(m.Params, Param{Variable: variable(d, Positive)})
		}
	}
	for _, d := range tree.Lets {
		if fresh(d.Name) {
			r.lets[d.Name.Text] = &definition{Definition: d}
		}
		arguments := register{}
		for _, a := range d.Args {
			r.enter(arguments, a, "the argument "+a.Text+" is named")
		}
	}
	strays := false
	for _, d := range tree.Equations {
		name := d.Name.Text
		if _, ok := r.states[name]; !ok {
			if r.declares(name) {
				r.fail(d.Name.Span, source.Duplicate, name+" has an equation, but is declared as a parameter or let", "only states have equations")
				strays = true
				continue
			}
			if len(tree.States) > 0 && !r.doubtful[name] {
				r.fail(d.Name.Span, source.Undeclared, name+" has an equation, but is not among the states", r.stateHint(name))
				strays = true
			}
			addState(syntax.Declaration{Name: d.Name})
		}
		if i := r.states[name]; r.rates[i] != nil {
			r.twice(d.Name.Span, r.rates[i].Name.Span, "the equation of "+name+" is given")
			strays = true
		} else {
			r.rates[i] = &definition{Definition: d, isRate: true}
		}
	}
	r.unsure = r.unsure || strays
	return r.checkStates(strays)
}

func (r *resolver) stateHint(name string) string {
	if r.mistakes.Full() {
		return ""
	}
	if near := source.Nearest(name, keys(r.states)); near != "" {
		return "did you mean " + near + "?"
	}
	return "add the line: state " + name
}

// checkStates reports states without an equation, unless a stray equation may be theirs.
func (r *resolver) checkStates(strays bool) bool {
	states := r.model.States
	if len(states) > maxStates {
		r.fail(states[maxStates].Span, source.TooLarge, fmt.Sprintf("the model has more than the limit of %d states", maxStates), "")
		return false
	}
	if len(states) == 0 && len(r.mistakes) == 0 {
		r.fail(source.Span{}, source.NoEquation, "the file has no equations", "write one for each state, such as x' = r*x*(1 - x/K)")
	}
	for i, s := range states {
		if r.rates[i] == nil && !strays && !r.doubtful[s.Name] {
			r.fail(s.Span, source.NoEquation, "the state "+s.Name+" has no equation", "add the line "+s.Name+"' = …, or declare it with param")
			r.unsure = true
		}
	}
	return len(states) > 0
}

func (r *resolver) nameEquilibria(declared []syntax.Equilibrium) {
	seen := register{}
	for _, d := range declared {
		if !r.enter(seen, d.Name, "the equilibrium "+d.Name.Text+" is declared") {
			continue
		}
		r.count(source.Span{Start: d.Signs[0].Span.Start, End: d.Signs[len(d.Signs)-1].Span.End}, len(d.Signs), "this pattern", "sign")
		e := &Equilibrium{Name: d.Name.Text, Span: d.Name.Span, Signs: seq.Map(d.Signs, func(w syntax.Word) Sign { return Sign(w.Text[0]) })}
		r.equilibria[e.Name], r.model.Equilibria = e, append(r.model.Equilibria, e)
	}
}

// equations resolves the lets and the right-hand sides.
func (r *resolver) equations(tree *syntax.File) {
	for _, d := range tree.Lets {
		if let := r.lets[d.Name.Text]; let != nil {
			r.resolve(let, d.Name.Span)
		}
	}
	m, all := r.model, &divisors{}
	for i, d := range r.rates {
		q := r.rate(i, m.States[i].Span)
		if q.value == nil || !r.depends(d.Body, q.value, onStates|onParams|onTime, "an equation") || !r.finite(d.Body, q.value) {
			continue
		}
		m.States[i].right, m.States[i].Syntax = q.value, d.Body
		all.inner = append(all.inner, q.divisors)
		if r.shape(q.value).depends&onTime != 0 {
			m.Time = timeSymbol
		}
	}
	m.Denominators = all.list()
}

// defaults resolves the values that the declarations give.
func (r *resolver) defaults(tree *syntax.File) {
	for _, d := range tree.Params {
		if i, ok := r.params[d.Name.Text]; ok && d.Value != nil {
			r.model.Params[i].Default = r.paramValue(i, d.Value)
		}
	}
	for _, d := range tree.States {
		if i := r.states[d.Name.Text]; d.Value != nil {
			r.model.States[i].Start = r.startValue(i, d.Value)
		}
	}
}

func (r *resolver) conditions(tree *syntax.File) {
	r.model.Assumptions = seq.Map(tree.Assumptions, func(n *syntax.Node) *Formula { return r.condition(n, onParams, "an assumption") })
	for _, d := range tree.Equilibria {
		if d.Where != nil {
			r.equilibria[d.Name.Text].Where = r.condition(d.Where, onStates|onParams, "the condition after where")
		}
	}
}

func (r *resolver) infected(tree *syntax.File) {
	m, place := r.model, map[string]int{}
	isState := func(name syntax.Word) bool {
		_, ok := r.states[name.Text]
		if !ok {
			r.unknown(name, "state", maps.Keys(r.states))
		}
		return ok
	}
	listed, given := register{}, register{}
	for _, name := range tree.Infected {
		if r.enter(listed, name, name.Text+" is listed") && isState(name) {
			place[name.Text] = len(m.Infected)
			m.Infected = append(m.Infected, Infected{State: r.states[name.Text]})
		}
	}
	for _, d := range tree.Infections {
		name := d.Name.Text
		value := r.restricted(d.Body, onStates|onParams|onTime, "new infections")
		if i, ok := place[name]; ok && r.enter(given, d.Name, "the new infections of "+name+" are given") {
			m.Infected[i].Infections = value
		} else if !ok && len(listed) == len(place) && isState(d.Name) && !r.doubtful[name] {
			r.fail(d.Name.Span, source.Misplaced, name+" is not an infected compartment", "add the line: infected "+name)
		}
	}
}

func (r *resolver) claims(declared []syntax.Claim) {
	labels := register{}
	for _, d := range declared {
		r.enter(labels, d.Label, fmt.Sprintf("the label %q is used", d.Label.Text))
		c := &Claim{Label: d.Label.Text, Notes: d.Notes, Formula: r.formula(d.Formula), Span: d.Span}
		if d.In.Text != "" {
			if c.In = r.scenarios[syntax.Spell(d.In.Text)]; c.In == nil {
				r.unknown(d.In, "scenario", maps.Keys(r.scenarios))
			}
		}
		if d.At.Text != "" {
			c.At = r.equilibrium(d.At)
		}
		if c.Formula != nil {
			c.Formula.Walk(func(f *Formula) { r.context(f, d) })
		}
		r.model.Claims = append(r.model.Claims, c)
	}
}

// context checks that a claim has the scenario and equilibrium that f speaks of.
func (r *resolver) context(f *Formula, c syntax.Claim) {
	if f.Syntax.Kind != syntax.Property {
		return
	}
	switch phrase := f.Syntax.Phrase(); {
	case c.In.Text == "" && phrase.NeedsScenario:
		r.fail(f.Syntax.Span, source.NoContext, "this needs a scenario", fmt.Sprintf("write claim %q in SCENARIO: …", c.Label.Text))
	case c.At.Text == "" && phrase.NeedsEquilibrium:
		r.fail(f.Syntax.Span, source.NoContext, "this needs an equilibrium", fmt.Sprintf("write claim %q in %s at EQUILIBRIUM: …", c.Label.Text, c.In.Text))
	}
}
