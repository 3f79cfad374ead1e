package sbml

import (
	"encoding/xml"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// This file checks that a document holds only what the reader knows, so that nothing is dropped unseen.

// levelOf returns the rest of a namespace of SBML, such as 3/version1/comp/version1.
func levelOf(space string) (rest string, ok bool) {
	return strings.CutPrefix(space, "http://www.sbml.org/sbml/level")
}

// packageOf returns the package that a namespace belongs to, or "".
func packageOf(space string) string {
	if rest, ok := levelOf(space); ok && strings.Count(rest, "/") == 3 {
		return strings.Split(rest, "/")[2]
	}
	return ""
}

// isCore reports whether a namespace is that of SBML itself, or missing.
func isCore(space string) bool {
	_, ok := levelOf(space)
	return space == "" || ok && packageOf(space) == ""
}

// contents gives the children that each element may have, besides an annotation.
var contents = map[string][]string{
	"sbml": {"model"},
	"model": {
		"listOfFunctionDefinitions", "listOfUnitDefinitions", "listOfCompartmentTypes", "listOfSpeciesTypes",
		"listOfCompartments", "listOfSpecies", "listOfParameters", "listOfInitialAssignments", "listOfRules",
		"listOfConstraints", "listOfReactions", "listOfEvents",
	},
	"listOfFunctionDefinitions": {"functionDefinition"},
	"listOfCompartments":        {"compartment"},
	"listOfSpecies":             {"species"},
	"listOfParameters":          {"parameter"},
	"listOfLocalParameters":     {"localParameter"},
	"listOfInitialAssignments":  {"initialAssignment"},
	"listOfRules":               {"assignmentRule", "rateRule", "algebraicRule"},
	"listOfConstraints":         {"constraint"},
	"listOfReactions":           {"reaction"},
	"listOfEvents":              {"event"},
	"listOfReactants":           {"speciesReference"},
	"listOfProducts":            {"speciesReference"},
	"reaction":                  {"listOfReactants", "listOfProducts", "listOfModifiers", "kineticLaw"},
	"kineticLaw":                {"math", "listOfParameters", "listOfLocalParameters"},
	"speciesReference":          {"stoichiometryMath"},
	"stoichiometryMath":         {"math"},
	"functionDefinition":        {"math"},
	"initialAssignment":         {"math"},
	"assignmentRule":            {"math"},
	"rateRule":                  {"math"},
	"compartment":               {},
	"species":                   {},
	"parameter":                 {},
	"localParameter":            {},
}

// harmless are the packages that leave the equations alone, or add only MathML that is read anyway.
var harmless = []string{"layout", "render", "groups", "l3v2extendedmath"}

var packageHints = map[string]string{
	"comp": "flatten the model first, with libSBML for instance",
	"fbc":  "a flux balance model has constraints on its rates, not differential equations",
	"qual": "a qualitative model has no differential equations",
}

// checkDocument refuses other kinds of file, other levels and packages.
func (r *reader) checkDocument(root *element) {
	if root.tag() != "sbml" {
		r.fail(root, source.Malformed, "", "this is not SBML: the file starts with <%.40s>, not <sbml>", root.tag())
		return
	}
	switch r.level = root.attribute("level"); r.level {
	case "2", "3":
	case "1":
		r.fail(root, source.Unsupported, "convert it to level 2 or 3, with libSBML or COPASI", "SBML level 1 is not supported")
		return
	default:
		r.fail(root, source.Malformed, "", "<sbml> needs the level 2 or 3")
		return
	}
	for _, a := range root.Attr {
		name := packageOf(a.Name.Space)
		if a.Name.Local != "required" || slices.Contains(harmless, name) {
			continue
		}
		if name == "" {
			name = a.Name.Space
		}
		if required := strings.TrimSpace(a.Value); required == "true" || required == "1" {
			r.refusePackage(root, name)
		} else {
			r.draft.Warnf(root.span, "what the package %.80s adds is left out; the file says that it is not required", name)
		}
	}
	r.checkElement(root)
	if root.child("model") == nil {
		r.fail(root, source.NoModel, "", "the file holds no <model>")
	}
}

func (r *reader) refusePackage(e *element, name string) {
	if !r.refused[name] {
		r.refused[name] = true
		r.fail(e, source.Unsupported, packageHints[name], "the SBML package %.80s is not supported", name)
	}
}

func (r *reader) checkElement(e *element) {
	switch e.tag() {
	case "event":
		r.fail(e, source.Unsupported, "a step in time can be a piecewise in a rule", "%s is not supported: ODEs cannot reset a value", titled(e))
	case "algebraicRule":
		r.fail(e, source.Unsupported, "solve it for its unknown, and write an assignment rule", "an algebraic rule is not supported")
	case "constraint":
		r.draft.Warnf(e.span, "this constraint is left out, so nothing checks that it holds")
	case "reaction":
		if r.flag(e, "fast") {
			r.fail(e, source.Unsupported, `with fast="false" it runs at the rate of its kinetic law`, "the fast reaction %.80s is not supported", e.attribute("id"))
		}
		ofFluxBalance := func(a xml.Attr) bool { return packageOf(a.Name.Space) == "fbc" }
		if e.child("kineticLaw") == nil && slices.ContainsFunc(e.Attr, ofFluxBalance) {
			r.refusePackage(e, "fbc")
		}
	}
	allowed, read := contents[e.tag()]
	if !read {
		return
	}
	var seen []string
	for _, c := range e.children {
		switch name := packageOf(c.Name.Space); {
		case c.tag() == "annotation", slices.Contains(harmless, name):
		case name == "fbc" && c.tag() != "listOfObjectives" && c.tag() != "listOfFluxBounds": // genes and formulas
		case name != "":
			r.refusePackage(c, name)
		case !slices.Contains(allowed, c.tag()) || !isCore(c.Name.Space) && c.tag() != "math":
			r.fail(c, source.Malformed, suggestion(c.tag(), allowed), "<%.40s> does not belong in <%s>", c.tag(), e.tag())
		case slices.Contains(seen, c.tag()):
			r.fail(c, source.Malformed, "", "<%s> can have only one <%s>", e.tag(), c.tag())
		default:
			if !strings.HasPrefix(e.tag(), "listOf") {
				seen = append(seen, c.tag())
			}
			r.checkElement(c)
		}
	}
}

// titled names an element in a message: "the event E1", or "this event".
func titled(e *element) string {
	if id := e.attribute("id"); id != "" {
		return "the " + strings.Replace(e.tag(), "localP", "local p", 1) + " " + id
	}
	return "this " + e.tag()
}

func suggestion(word string, candidates []string) string {
	if len(word) > syntax.MaxName {
		return ""
	}
	if near := source.Nearest(word, candidates); near != "" {
		return "did you mean " + near + "?"
	}
	return ""
}
