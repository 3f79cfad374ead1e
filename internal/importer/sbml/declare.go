package sbml

import (
	"maps"
	"slices"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/math/dense"
)

// declare makes the quantities of the file, and finds out which have a value and which vary.
func (r *reader) declare() {
	r.declareFunctions()
	for _, e := range r.model.items("listOfCompartments") {
		r.readValue(r.enter(variableRole, e), "size", "size")
	}
	species := map[string]*species{}
	for _, e := range r.model.items("listOfSpecies") {
		s := r.declareSpecies(e)
		r.species, species[s.id] = append(r.species, s), s
	}
	for _, e := range r.model.items("listOfParameters") {
		r.readValue(r.enter(variableRole, e), "value", "value")
	}
	for _, e := range r.model.items("listOfReactions") {
		r.reactions = append(r.reactions, r.declareReaction(e, species))
	}
	for _, e := range r.model.items("listOfRules") {
		if q := r.target(e, "variable"); q != nil {
			r.attachRule(q, e)
		}
	}
	for _, e := range r.model.items("listOfInitialAssignments") {
		if q := r.target(e, "symbol"); q != nil {
			r.attachAssignment(q, e)
		}
	}
	if len(r.mistakes) == 0 {
		for _, s := range r.species {
			r.classify(s)
		}
	}
}

// enter makes the quantity of an element with an id of the model's own.
func (r *reader) enter(role role, e *element) *quantity {
	q := r.named(role, e)
	r.checkUnique(e)
	r.ids[q.id] = q
	return q
}

// named makes a quantity with the id and the name of an element.
func (r *reader) named(role role, e *element) *quantity {
	q := r.add(role, e.attribute("id"), e)
	if q.id == "" {
		r.fail(e, source.Malformed, "", "%s has no id", titled(e))
	}
	if name := e.attribute("name"); name != q.id {
		q.description = name
	}
	return q
}

func (r *reader) checkUnique(e *element) {
	if id := e.attribute("id"); r.ids[id] != nil || r.functions[id] != nil {
		r.fail(e, source.Malformed, "", "the id %.80s is used twice", id)
	}
}

// readValue takes the start of q from an attribute, which messages call by a noun.
func (r *reader) readValue(q *quantity, attribute, noun string) {
	text, ok := q.element.lookup(attribute)
	if !ok {
		q.undefined = "has no " + noun
	} else if x := r.float(q.element, text); dense.Finite(x) {
		q.start = literal(x)
	} else {
		q.undefined = "has no finite " + noun
	}
}

// find returns the quantity of an id, or reports that there is none.
func (r *reader) find(e *element, id string) *quantity {
	q := r.ids[id]
	if q == nil && !r.mistakes.Full() && r.spend(e, len(r.ids)/100) {
		r.fail(e, source.Malformed, suggestion(id, slices.Collect(maps.Keys(r.ids))), "nothing with a value has the id %.80q", id)
	}
	return q
}

// reference returns the quantity that an attribute names, which must be an element with that tag.
func (r *reader) reference(e *element, attribute, tag string) *quantity {
	id := e.attribute(attribute)
	if q := r.ids[id]; q != nil && q.element.tag() == tag {
		return q
	}
	r.fail(e, source.Malformed, "", "%s=%.80q does not name a %s", attribute, id, tag)
	return nil
}

// target returns what a rule or an initial assignment sets. Without mathematics it sets nothing.
func (r *reader) target(e *element, attribute string) *quantity {
	q := r.find(e, e.attribute(attribute))
	switch {
	case q == nil:
	case q.role == reactionRole:
		r.fail(e, source.Malformed, "", "the rate of %s can only be set by its kinetic law", titled(q.element))
	case mathOf(e) == nil:
		r.draft.Warnf(e.span, "this %s for %s has no mathematics, and so no effect", e.tag(), q.id)
	default:
		return q
	}
	return nil
}

func (r *reader) attachRule(q *quantity, e *element) {
	if q.rule != nil {
		r.fail(e, source.Malformed, "", "%s has two rules", q.id)
	}
	if r.flag(q.element, "constant") {
		r.draft.Warnf(e.span, "%s is declared constant, but has a rule; the rule is followed", q.id)
	}
	if q.rule, q.varies = e, true; q.assigned() {
		q.undefined, q.start = "", nil
	}
}

func (r *reader) attachAssignment(q *quantity, e *element) {
	switch {
	case q.assignment != nil:
		r.fail(e, source.Malformed, "", "%s has two initial assignments", q.id)
	case q.assigned():
		r.draft.Warnf(e.span, "this initial assignment is left out: %s has an assignment rule, which holds at t = 0 too", q.id)
	default:
		q.assignment, q.undefined = e, ""
	}
}

// assigned reports whether a formula gives q at all times.
func (q *quantity) assigned() bool { return q.rule != nil && q.rule.tag() != "rateRule" }

// translate gives each quantity its rate, its body or its start.
func (r *reader) translate() {
	for _, q := range r.quantities {
		if q.assignment != nil {
			q.start = r.term(mathOf(q.assignment), scope{})
		}
		switch {
		case q.assigned():
			q.body = r.term(mathOf(q.rule), scope{})
		case q.rule != nil:
			q.rate = r.term(mathOf(q.rule), scope{})
		}
		if q.varies {
			r.use(q)
		}
	}
	for _, j := range r.reactions {
		r.translateReaction(j)
	}
	for _, s := range r.species {
		r.translateSpecies(s)
	}
}
