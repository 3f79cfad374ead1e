package xpp

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// defaultTotal is the length of a run in XPPAUT if the file gives none.
const defaultTotal = "20"

// assemble fills in the model.
func (r *reader) assemble() {
	m := r.model
	if r.usesHeav {
		m.Lets = append(m.Lets, heaviside())
	}
	var outputs []draft.Let
	for _, d := range r.definitions {
		span := r.joined.span(d.word)
		switch {
		case d.obstacle != nil:
			r.warnf(d.word, "%.40s is left out: no equation needs it, and %s", d.word.text, d.obstacle.Message)
		case d.kind == state:
			m.States = append(m.States, draft.Variable{
				Name: d.name, Description: d.remark, Value: cmp.Or(d.start, draft.Number("0")), Rate: d.body, Above: d.comments, Span: span})
		case d.kind == parameter:
			m.Params = append(m.Params, draft.Variable{Name: d.name, Description: d.remark, Value: d.body, Span: span})
		case d.kind == auxiliary:
			outputs = append(outputs, r.let(d))
		default:
			m.Lets = append(m.Lets, r.let(d))
		}
	}
	if len(outputs) > 0 && outputs[0].Above == nil {
		outputs[0].Above = []string{"Auxiliary quantities"}
	}
	m.Lets = append(m.Lets, outputs...)
	r.scenarios(r.shiftClock())
	if r.hasOptions {
		m.Remarks = append(m.Remarks, "Imported from XPPAUT, without its options for plots and solvers.")
	}
}

func (r *reader) let(d *definition) draft.Let {
	l := draft.Let{Name: d.name, Body: d.body, Above: d.comments, Comment: d.remark, Span: r.joined.span(d.word)}
	for _, key := range d.args {
		l.Args = append(l.Args, r.arguments[key])
	}
	if d.kind == auxiliary && d.name != d.word.text {
		l.Comment = cmp.Or(l.Comment, "aux "+d.word.text)
	}
	return l
}

// startsLate reports whether some run starts at another time than 0.
func (r *reader) startsLate() bool {
	return r.options.t0 != nil && !isZero(r.options.t0) || r.symbols["t0"] == nil && slices.ContainsFunc(r.sets, func(s set) bool {
		return slices.ContainsFunc(s.settings, func(s setting) bool { return strings.EqualFold(s.name.text, "t0") })
	})
}

// shiftClock declares XPPAUT's time as t0 + t, since our runs start at 0. It
// returns the name of t0, or "" if there is no need.
func (r *reader) shiftClock() (t0 string) {
	if r.clock == "t" || !r.usesTime {
		return ""
	}
	m := r.model
	t0 = r.names.Take("t0")
	m.Params = append(m.Params, draft.Variable{Name: t0, Description: "the time at the start", Value: cmp.Or(r.options.t0, draft.Number("0"))})
	m.Lets = slices.Insert(m.Lets, 0, draft.Let{Name: r.clock, Body: draft.Sum(draft.Name(t0), draft.Name("t"))})
	return t0
}

// scenarios adds one for the file as it stands, and one for each set.
func (r *reader) scenarios(t0 string) {
	m := r.model
	if len(r.sets)*len(m.States) > maxStartValues {
		r.fail(r.sets[0].at, source.TooLarge, fmt.Sprintf("the sets times the states are more than the limit of %d", maxStartValues), "")
		return
	}
	var names draft.Names
	var sets []draft.Scenario
	for _, s := range r.sets {
		scenario := r.scenario(s, t0)
		if scenario.Values == nil && scenario.Start == nil && scenario.Time == nil {
			r.hasOptions = true
			continue
		}
		scenario.Name = names.Take(cmp.Or(tidy(s.name), "set"))
		sets = append(sets, scenario)
	}
	base := draft.Scenario{Name: names.Take("base"), Time: cmp.Or(r.options.total, draft.Number(defaultTotal))}
	if len(sets) > 0 {
		// Among several scenarios, commands take the first only if there are no defaults.
		for i, p := range m.Params {
			base.Values = append(base.Values, draft.Assignment{Name: p.Name, Value: p.Value})
			m.Params[i].Value = nil
		}
	}
	m.Scenarios = []draft.Scenario{base}
	for _, s := range sets {
		s.Extends = base.Name
		m.Scenarios = append(m.Scenarios, s)
	}
}

// scenario returns what a set changes.
func (r *reader) scenario(s set, t0 string) draft.Scenario {
	scenario := draft.Scenario{Above: s.comments, Span: r.joined.span(s.at)}
	values := map[string]*syntax.Node{}
	var changed []string
	var options run
	starts := false
	for _, item := range s.settings {
		switch d := r.symbols[strings.ToLower(item.name.text)]; {
		case item.value.text == "":
			r.warnf(item.name, "%.40s has no value, so it is left out of %.40s", item.name.text, s.name)
		case d != nil && (d.kind == state || d.kind == parameter):
			if starts = starts || d.kind == state; d.kind == parameter && values[d.name] == nil {
				changed = append(changed, d.name)
			}
			values[d.name] = r.number(item)
		case r.option(item, &options):
		case otherOption.MatchString(item.name.text):
			r.hasOptions = true
		default:
			r.warnf(item.name, "%.40s is not a parameter or a state, so it is left out of %.40s", item.name.text, s.name)
		}
	}
	if options.t0 != nil && t0 != "" {
		changed, values[t0] = append(changed, t0), options.t0
	}
	for _, name := range changed {
		scenario.Values = append(scenario.Values, draft.Assignment{Name: name, Value: values[name]})
	}
	if starts {
		for _, x := range r.model.States {
			scenario.Start = append(scenario.Start, cmp.Or(values[x.Name], x.Value))
		}
	}
	scenario.Time = options.total
	return scenario
}

// otherOption knows the options for plots and solvers, which tells them from a misspelt parameter.
var otherOption = pattern(`^(?:[xyz](?:p|plot|lo|hi|min|max)\d?|nplot|axes|phi|theta|lt|nmesh|bell|back|output|` +
	`dt|dtmin|dtmax|njmp|nout|trans\w*|meth\w*|a?tol\w*|bound\w*|maxstor\w*|seed|delay|poi\w+|range\w*|newt_\w+|jac_eps|` +
	`ntst|nmax|npr|ds|dsmin|dsmax|eps[lus]|par(?:min|max)|norm(?:min|max)|auto\w+)$`)
