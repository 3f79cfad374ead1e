// Package sbml reads the ODEs of an SBML file of level 2 or 3.
//
// Everything that has a value becomes a quantity. The reader first finds which
// quantities change and how, then translates their mathematics. Terms refer to
// a quantity by sharing its one node, whose text is filled in afterwards, when
// it is known which built-in names the model needs. Last, starts are rewritten
// in parameters, and the quantities are sorted into states, parameters and lets.
package sbml

import (
	"fmt"
	"regexp"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

var xmlStart = regexp.MustCompile(`^\s*<(\?xml|!--|([\w.-]+:)?sbml\b)`)

// Sniff reports whether a file is XML that speaks of SBML.
func Sniff(in *draft.Input) bool {
	head := in.Head()
	return xmlStart.MatchString(head) && strings.Contains(head, "sbml")
}

// Read returns the model of a file. Its error is a source.Diagnostics.
func Read(in *draft.Input) (*draft.Model, error) {
	file, err := source.DecodeXML(in.Name, in.Data)
	if err != nil {
		return nil, err
	}
	root, err := parseXML(file)
	if err != nil {
		return nil, err
	}
	r := &reader{
		draft: &draft.Model{File: file}, model: root.child("model"), time: draft.Name("t"),
		ids: map[string]*quantity{}, functions: map[string]*function{}, byNode: map[*syntax.Node]*quantity{},
		builtins: map[string]bool{}, refused: map[string]bool{}, starts: map[*syntax.Node]*syntax.Node{},
	}
	r.checkDocument(root)
	for _, pass := range []func(){r.declare, r.translate, r.chooseNames, r.settleStarts, r.emit} {
		if len(r.mistakes) == 0 {
			pass()
		}
	}
	if err := r.mistakes.Err(); err != nil {
		return nil, err
	}
	return r.draft, nil
}

type reader struct {
	draft    *draft.Model
	mistakes source.Diagnostics
	level    string
	model    *element
	refused  map[string]bool // packages

	quantities []*quantity // in the order of the file, then those that we add
	ids        map[string]*quantity
	byNode     map[*syntax.Node]*quantity
	species    []*species
	reactions  []*reaction
	functions  map[string]*function
	kept       []*function // those that stay functions

	time     *syntax.Node    // every use of the time is this node
	dynamic  int             // how often the time or a rate of change has been used
	builtins map[string]bool // the names whose built-in meaning is needed
	steps    int

	names  draft.Names
	starts map[*syntax.Node]*syntax.Node // terms at t = 0
}

// A role is what a quantity is to the author.
type role uint8

// The roles, in the order in which their lets are printed.
const (
	startRole    role = iota // the value at t = 0 of another quantity
	variableRole             // a compartment, species or parameter
	localRole
	stoichiometryRole
	reactionRole
	measureRole // the amount or concentration of a species
)

// A quantity is a state if it has a rate, a let if it has a body, and otherwise
// a constant with the value start. With none of them it is undefined.
type quantity struct {
	role        role
	id          string // the name that it should have
	description string
	element     *element
	node        *syntax.Node

	rule, assignment *element // its rate or assignment rule, and its initial assignment
	varies           bool     // whether it may change in time
	undefined        string   // why it has no value, if it has none

	rate, body, start *syntax.Node
	initial           *syntax.Node // the name of its value at t = 0, once that is needed
}

// add makes a quantity, which has no name yet.
func (r *reader) add(role role, id string, e *element) *quantity {
	q := &quantity{role: role, id: id, element: e, node: draft.Name("")}
	r.quantities, r.byNode[q.node] = append(r.quantities, q), q
	return q
}

// use returns q as a term, and refuses one that has no value.
func (r *reader) use(q *quantity) *syntax.Node {
	if q.undefined != "" {
		r.refuseUndefined(q)
	}
	return q.node
}

func (r *reader) refuseUndefined(q *quantity) {
	r.fail(q.element, source.Unsupported, "give it a finite one, or an initial assignment", "%s %s, but the model needs one", titled(q.element), q.undefined)
}

// fail reports a mistake, and returns a term to go on with.
func (r *reader) fail(e *element, code source.Code, hint, format string, args ...any) *syntax.Node {
	r.mistakes.Add(&source.Diagnostic{File: r.draft.File, Span: e.span, Code: code, Message: fmt.Sprintf(format, args...), Hint: hint})
	return one
}

// flag reads a boolean attribute, which is false if it is missing.
func (r *reader) flag(e *element, name string) bool {
	switch value, given := e.lookup(name); {
	case value == "true" || value == "1":
		return true
	case given && value != "false" && value != "0":
		r.fail(e, source.Malformed, "", "%s must be true or false, not %.40q", name, value)
	}
	return false
}
