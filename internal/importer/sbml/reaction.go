package sbml

import (
	"math/big"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/dense"
)

// A reaction is a quantity, its rate in amount per time.
type reaction struct {
	*quantity
	law    *element // nil if it has none
	locals []*quantity
}

// A share is what one reaction does to one species: the net stoichiometry is
// the sum of a number and of those stoichiometries that have names.
type share struct {
	reaction       *reaction
	fixed          big.Rat
	made, consumed []*quantity
}

func (r *reader) declareReaction(e *element, species map[string]*species) *reaction {
	law := e.child("kineticLaw")
	j := &reaction{quantity: r.enter(reactionRole, e), law: mathOf(law)}
	if j.varies = j.law != nil; j.varies {
		for _, p := range append(law.items("listOfParameters"), law.items("listOfLocalParameters")...) {
			local := r.named(localRole, p)
			r.readValue(local, "value", "value")
			j.locals = append(j.locals, local)
		}
	}
	arrow := " -> "
	if _, given := e.lookup("reversible"); !given || r.flag(e, "reversible") {
		arrow = " <-> "
	}
	scheme := strings.TrimSpace(r.declareSide(j, "listOfReactants", species) + arrow + r.declareSide(j, "listOfProducts", species))
	if j.description != "" {
		j.description += ": "
	}
	j.description += scheme
	return j
}

// declareSide gives the reactants or the products their shares, and returns them as a chemist writes them.
func (r *reader) declareSide(j *reaction, list string, species map[string]*species) string {
	var written []string
	for _, e := range j.element.items(list) {
		if r.reference(e, "species", "species") == nil {
			continue
		}
		s := species[e.attribute("species")]
		if n := len(s.shares); n == 0 || s.shares[n-1].reaction != j {
			s.shares = append(s.shares, &share{reaction: j})
		}
		count := s.shares[len(s.shares)-1].include(r.stoichiometry(j, e), list == "listOfProducts")
		written = append(written, strings.TrimPrefix(count+" ", "1 ")+s.id)
	}
	return strings.Join(written, " + ")
}

// stoichiometry reads a species reference. The result has no node if it is a plain number.
func (r *reader) stoichiometry(j *reaction, e *element) *quantity {
	formula, q := e.child("stoichiometryMath"), &quantity{element: e}
	computed := mathOf(formula) != nil
	_, given := e.lookup("stoichiometry")
	if given || r.level != "2" {
		r.readValue(q, "stoichiometry", "stoichiometry")
	} else {
		q.start = one
	}
	var named *quantity
	switch {
	case e.attribute("id") != "" && (computed || r.level != "2"): // in level 2 the id has no value
		named = r.enter(stoichiometryRole, e)
	case computed, q.undefined != "":
		named = r.add(stoichiometryRole, j.id+"_"+e.attribute("species"), e)
	default:
		return q
	}
	if computed {
		named.rule, named.varies = formula, true
	} else {
		named.start, named.undefined = q.start, q.undefined
	}
	return named
}

// include adds a stoichiometry to the share, and returns it as text.
func (s *share) include(q *quantity, product bool) string {
	switch {
	case q.node == nil:
		text := syntax.Format(q.start)
		count, _ := new(big.Rat).SetString(text)
		if !product {
			count.Neg(count)
		}
		s.fixed.Add(&s.fixed, count)
		return text
	case product:
		s.made = append(s.made, q)
	default:
		s.consumed = append(s.consumed, q)
	}
	return q.id
}

// idle reports whether the reaction leaves the species alone, as it does a catalyst.
func (s *share) idle() bool {
	return s.reaction.law == nil || s.fixed.Sign() == 0 && len(s.made)+len(s.consumed) == 0
}

// flows returns the terms that a share adds to the rate of an amount.
func (r *reader) flows(s *share) (terms []*syntax.Node) {
	rate := s.reaction.node
	switch count, _ := s.fixed.Float64(); {
	case !dense.Finite(count):
		r.refuseNonFinite(s.reaction.element, "so large a stoichiometry")
	case count == 1:
		terms = append(terms, rate)
	case count == -1:
		terms = append(terms, syntax.Neg(rate))
	case count != 0:
		terms = append(terms, draft.Product(literal(count), rate))
	}
	for _, q := range s.made {
		terms = append(terms, draft.Product(r.use(q), rate))
	}
	for _, q := range s.consumed {
		terms = append(terms, syntax.Neg(draft.Product(r.use(q), rate)))
	}
	return terms
}

func (r *reader) translateReaction(j *reaction) {
	if j.law == nil {
		r.draft.Warnf(j.element.span, "%s has no kinetic law, so its rate is taken as 0", titled(j.element))
		j.body = zero
		return
	}
	locals := map[string]*syntax.Node{}
	for _, q := range j.locals {
		if locals[q.id] != nil {
			r.fail(q.element, source.Malformed, "", "the id %.80s is used twice in this kinetic law", q.id)
		}
		locals[q.id] = q.node
	}
	j.body = r.term(j.law, scope{bound: locals})
}
