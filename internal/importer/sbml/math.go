package sbml

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A scope holds the names that hide the model's ids.
type scope struct {
	bound    map[string]*syntax.Node // local parameters, or the arguments of a function
	function *function               // whose body is being read; it sees only its arguments
}

// maxSteps bounds the translation, in which calls may be written out inside each other.
const maxSteps = 2_000_000

// avogadro is the value that level 3 prescribes, whatever has been measured since.
var avogadro = draft.Number("6.02214179e23")

// mathOf returns the expression in the <math> of e, or nil if there is none.
func mathOf(e *element) *element {
	switch math := e.child("math"); {
	case math == nil || len(math.children) == 0 && math.content() == "":
		return nil
	case len(math.children) == 1:
		return unwrap(math.children[0])
	default:
		return math // which value refuses
	}
}

// unwrap returns the expression that <semantics> annotates.
func unwrap(e *element) *element {
	for e.tag() == "semantics" && len(e.children) > 0 {
		e = e.children[0]
	}
	return e
}

// symbolOf returns which csymbol of SBML e is, such as time, or "".
func symbolOf(e *element) string {
	if name, ok := strings.CutPrefix(e.attribute("definitionURL"), "http://www.sbml.org/sbml/symbols/"); ok && e.tag() == "csymbol" {
		return name
	}
	return ""
}

// spend counts steps, and reports whether to go on.
func (r *reader) spend(e *element, steps int) bool {
	before := r.steps
	if r.steps += steps; before <= maxSteps && r.steps > maxSteps {
		r.fail(e, source.TooLarge, "functions that each call the next one twice double the work at every level",
			"translating the mathematics takes more than the limit of %d steps", maxSteps)
	}
	return r.steps <= maxSteps
}

func (r *reader) term(e *element, s scope) *syntax.Node { return r.asTerm(r.value(e, s)) }

// value translates MathML into a term or a formula.
func (r *reader) value(e *element, s scope) *syntax.Node {
	if !r.spend(e, 1) || r.mistakes.Full() {
		return one
	}
	switch e = unwrap(e); e.tag() {
	case "cn":
		return r.number(e)
	case "ci":
		return r.identifier(e, s)
	case "apply":
		return r.apply(e, s)
	case "piecewise":
		return r.piecewise(e, s)
	case "true":
		return truth
	case "false":
		return falsehood
	case "pi":
		return r.pi()
	case "exponentiale":
		return r.call("exp", one)
	case "infinity", "notanumber":
		return r.refuseNonFinite(e, "<"+e.tag()+">")
	case "math":
		return r.fail(e, source.Malformed, "", "<math> must hold one expression in MathML")
	}
	switch symbolOf(e) {
	case "time":
		r.dynamic++
		r.builtins["t"] = true
		return r.time
	case "avogadro":
		return avogadro
	}
	return r.refuseMath(e)
}

func (r *reader) refuseMath(e *element) *syntax.Node {
	switch {
	case symbolOf(e) == "delay":
		return r.fail(e, source.Unsupported, "", "a delay is not supported: ODEs have no memory")
	case e.tag() == "csymbol":
		return r.fail(e, source.Unsupported, "", "the csymbol %.80q is not supported here", e.attribute("definitionURL"))
	}
	return r.fail(e, source.Malformed, "", "SBML does not allow <%.40s> here", e.tag())
}

func (r *reader) identifier(e *element, s scope) *syntax.Node {
	id := e.content()
	if n := s.bound[id]; n != nil {
		if q := r.byNode[n]; q != nil {
			return r.use(q)
		}
		return n
	}
	if s.function != nil {
		return r.fail(e, source.Malformed, "a function can only use its arguments", "%.80q is not an argument of %s", id, s.function.id)
	}
	if q := r.find(e, id); q != nil {
		return r.use(q)
	}
	return one
}

func (r *reader) apply(e *element, s scope) *syntax.Node {
	if len(e.children) == 0 {
		return r.fail(e, source.Malformed, "", "<apply> needs an operator")
	}
	head := unwrap(e.children[0])
	var args []*syntax.Node
	var qualifier *syntax.Node
	for _, c := range e.children[1:] {
		if c.tag() == qualifiers[head.tag()] && len(c.children) == 1 && qualifier == nil {
			qualifier = r.term(c.children[0], s)
		} else {
			args = append(args, r.value(c, s))
		}
	}
	name := head.tag()
	switch {
	case name == "ci":
		return r.callFunction(head, args)
	case symbolOf(head) != "": // rateOf, and the operators that level 3 version 1 has as csymbols
		name = symbolOf(head)
	}
	counts, known := arities[name]
	if unary[name] != "" || reciprocals[name] != "" || inverses[name] != "" {
		counts, known = []int{1}, true
	}
	switch {
	case !known:
		return r.refuseMath(head)
	case counts != nil && !slices.Contains(counts, len(args)), len(args) == 0 && (name == "min" || name == "max"):
		return r.fail(head, source.Malformed, "", "%s cannot take %d arguments", name, len(args))
	}
	if n := r.connect(name, args); n != nil {
		return n
	}
	for i, a := range args {
		args[i] = r.asTerm(a)
		r.spend(e, len(a.Unsigned().Args)/4) // long sums and products are copied
	}
	if !r.spend(e, 0) {
		return one
	}
	return r.operate(name, args, qualifier)
}
