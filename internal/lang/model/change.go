package model

import (
	"errors"
	"fmt"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// An Opener finds the file that a becomes claim in the file from calls name.
// It returns the name by which messages should call it, and its contents.
type Opener func(from, name string) (path string, data []byte, err error)

// target loads the other model of a becomes claim. It leaves out that model's
// claims, so two files may refer to each other, or a file to itself.
func (r *resolver) target(n *syntax.Node) *Model {
	if m, ok := r.targets[n.Text]; ok {
		return m
	}
	if r.open == nil {
		r.fail(n.Span, source.BadTarget, fmt.Sprintf("cannot read %q: no other files can be opened here", n.Text), "")
		return nil
	}
	var m *Model
	path, data, err := r.open(r.file.Name, n.Text)
	if err == nil {
		m, err = parse(path, data, nil, false)
	}
	var mistakes source.Diagnostics
	if errors.As(err, &mistakes) {
		// Its lines are not shown: the path may lead to a file that is no model.
		line, column := mistakes[0].File.Position(mistakes[0].Span.Start)
		r.fail(n.Span, source.BadTarget, fmt.Sprintf("the other model has a mistake at %s:%d:%d", path, line, column), "run ecogen check on that file")
	} else if err != nil {
		r.fail(n.Span, source.BadTarget, fmt.Sprintf("cannot read %q: %v", n.Text, err), "the path starts from the folder of this file")
	}
	r.targets[n.Text] = m
	return m
}

// change resolves a becomes claim.
func (r *resolver) change(n *syntax.Node) *Change {
	target := r.target(n)
	if target == nil {
		return nil
	}
	given, ok := map[string]*syntax.Node{}, true
	for _, pair := range n.Args {
		name := pair.Args[0]
		_, isState := target.scope.states[name.Text]
		_, isParam := target.scope.params[name.Text]
		switch {
		case given[name.Text] != nil:
			r.fail(name.Span, source.Duplicate, name.Text+" is given twice", "")
		case !isState && !isParam && name.Text != "t":
			r.fail(name.Span, source.Undeclared, "the other model has no state or parameter "+name.Text,
				choices(name.Text, slices.Concat(keys(target.scope.states), keys(target.scope.params), []string{"t"})))
		default:
			given[name.Text] = pair.Args[1]
			continue
		}
		ok = false
	}
	if !ok {
		return nil
	}
	var missing []string
	onClock := expr.Substitution(map[*expr.Expr]*expr.Expr{timeSymbol: Clock})
	value := func(name string, allowed dependence, what string) *expr.Expr {
		term := given[name]
		if term == nil && !r.declares(name) {
			missing = append(missing, name)
			return nil
		} else if term == nil {
			term = &syntax.Node{Kind: syntax.Name, Text: name, Span: n.Span}
		}
		e := r.term(term)
		if e == nil || !r.depends(term, e, allowed, what+name) {
			ok = false
			return nil
		}
		if r.shape(e).depends&onTime != 0 {
			return onClock(e)
		}
		return e
	}
	c := &Change{Target: target, Time: Clock}
	c.States = seq.Map(target.States, func(s State) *expr.Expr { return value(s.Name, onStates|onParams|onTime, "the state ") })
	c.Params = seq.Map(target.Params, func(p Param) *expr.Expr { return value(p.Name, onParams, "the parameter ") })
	if given["t"] != nil && !target.scope.declares("t") {
		c.Time = value("t", onParams|onTime, "the time ")
	}
	if len(missing) > 0 {
		r.fail(n.Span, source.BadTarget, "nothing says what these names of the other model stand for: "+enumerate(missing), "add "+missing[0]+" = … after with")
	}
	if !ok || len(missing) > 0 {
		return nil
	}
	return c
}
