package sbml

import (
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A function stays one if several places call it and it maps numbers to a
// number. Any other is written out where it is called, which reads better for
// the function that COPASI wraps around each rate law, and makes ordinary terms
// of those that give a boolean, have no arguments or use the time.
type function struct {
	id      string
	element *element
	args    []string
	math    *element // nil if the file gives none
	uses    int

	tried, open bool
	argNodes    []*syntax.Node
	body        *syntax.Node   // if it stays a function
	calls       []*syntax.Node // which wait for its name
}

func (r *reader) declareFunctions() {
	definitions := r.model.items("listOfFunctionDefinitions")
	for _, e := range definitions {
		f := &function{id: e.attribute("id"), element: e}
		r.checkUnique(e)
		r.functions[f.id] = f
		if lambda := mathOf(e); lambda != nil {
			r.readLambda(f, lambda)
		}
	}
	r.model.walk(func(e *element) {
		if e.tag() == "apply" && len(e.children) > 0 {
			if f := r.functions[unwrap(e.children[0]).content()]; f != nil {
				f.uses++
			}
		}
	})
	for _, e := range definitions {
		if id := e.attribute("id"); r.functions[id].uses == 0 {
			r.draft.Remarks = append(r.draft.Remarks, "The function "+id+" is never called, and is left out.")
		}
	}
}

func (r *reader) readLambda(f *function, lambda *element) {
	seen := map[string]bool{}
	for i, c := range lambda.children {
		switch arg := c.child("ci"); {
		case lambda.tag() != "lambda":
		case c.tag() == "bvar" && arg != nil && !seen[arg.content()]:
			f.args, seen[arg.content()] = append(f.args, arg.content()), true
			continue
		case c.tag() != "bvar" && i == len(lambda.children)-1:
			f.math = c
			continue
		}
		r.fail(lambda, source.Malformed, "", "a function is a <lambda> of distinct arguments, each a <bvar>, and then one expression")
		return
	}
}

// standsFor reports whether an annotation says that f is a stand-in for
// something else, whose address holds that word. Tools wrote rateOf and random
// numbers in this way before SBML had them.
func (f *function) standsFor(word string) (found bool) {
	if annotation := f.element.child("annotation"); annotation != nil {
		for _, e := range annotation.children {
			found = found || strings.HasPrefix(e.Name.Space, "http://sbml.org/annotations/") &&
				strings.Contains(e.Name.Space+e.attribute("definition"), word)
		}
	}
	return found
}

func (r *reader) callFunction(e *element, args []*syntax.Node) *syntax.Node {
	f := r.functions[e.content()]
	switch {
	case f == nil:
		return r.fail(e, source.Malformed, "", "there is no function %.80q", e.content())
	case f.math == nil:
		return r.fail(e, source.Unsupported, "", "the function %s is called, but has no mathematics", f.id)
	case len(args) != len(f.args):
		return r.fail(e, source.Malformed, "", "the function %s cannot take %d arguments", f.id, len(args))
	case f.open:
		return r.fail(e, source.Malformed, "", "the function %s calls itself", f.id)
	case len(args) == 1 && f.standsFor("/Derivative"):
		return r.rateOf(r.asTerm(args[0]))
	}
	if !f.tried {
		f.tried = true
		r.tryToKeep(f)
	}
	if f.body == nil {
		return r.expand(f, args)
	}
	for i, a := range args {
		args[i] = r.asTerm(a)
	}
	call := draft.Call("", args...)
	f.calls = append(f.calls, call)
	return call
}

func (r *reader) tryToKeep(f *function) {
	if f.standsFor("/distribution") {
		r.fail(f.element, source.Unsupported, "", "the function %s draws random numbers, which is not supported", f.id)
	}
	if f.uses < 2 || len(f.args) == 0 {
		return
	}
	for range f.args {
		f.argNodes = append(f.argNodes, draft.Name(""))
	}
	before := r.dynamic
	if body := r.expand(f, f.argNodes); r.dynamic == before && !body.IsFormula() && len(body.Args) > 0 {
		f.body, r.kept = body, append(r.kept, f)
	}
}

func (r *reader) expand(f *function, args []*syntax.Node) *syntax.Node {
	s := scope{bound: map[string]*syntax.Node{}, function: f}
	for i, name := range f.args {
		s.bound[name] = args[i]
	}
	f.open = true
	defer func() { f.open = false }()
	return r.value(f.math, s)
}
