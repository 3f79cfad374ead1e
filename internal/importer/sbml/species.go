package sbml

import (
	"slices"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A species' id means its concentration, or its amount if it has only substance
// units. Rules and initial assignments set what the id means. Reactions change
// the amount, and it is the amount that stays the same when nothing acts on it.
//
// The id is the state wherever that is right. In a compartment that varies,
// S_amount is the state or the constant, and S = S_amount/size.
type species struct {
	*quantity
	compartment           *quantity
	amount, concentration *quantity
	shares                []*share

	counted bool // its id means its amount
	reacts  bool // reactions change it
}

func (r *reader) declareSpecies(e *element) *species {
	s := &species{quantity: r.enter(variableRole, e), compartment: r.reference(e, "compartment", "compartment")}
	s.amount, s.concentration = r.add(measureRole, s.id+"_amount", e), r.add(measureRole, s.id+"_conc", e)
	_, byAmount := e.lookup("initialAmount")
	_, byConcentration := e.lookup("initialConcentration")
	switch {
	case byAmount && byConcentration:
		r.fail(e, source.Malformed, "keep one of them", "%s has both an initial amount and an initial concentration", titled(e))
	case byAmount:
		r.readValue(s.quantity, "initialAmount", "initial value")
	default:
		r.readValue(s.quantity, "initialConcentration", "initial value")
	}
	return s
}

// isPoint reports whether a compartment has no dimensions and no size, and so holds only amounts.
func (r *reader) isPoint(c *quantity) bool {
	dimensions, given := c.element.lookup("spatialDimensions")
	return given && r.float(c.element, dimensions) == 0 && (c.undefined != "" || r.level == "2")
}

// classify finds how a species changes, once the rules are known.
func (r *reader) classify(s *species) {
	s.shares = slices.DeleteFunc(s.shares, (*share).idle)
	s.counted = r.flag(s.element, "hasOnlySubstanceUnits") || r.isPoint(s.compartment)
	constant := r.flag(s.element, "constant")
	s.reacts = !r.flag(s.element, "boundaryCondition") && len(s.shares) > 0
	switch {
	case s.reacts && s.rule != nil:
		r.fail(s.rule, source.Malformed, `to follow the rule alone, give the species boundaryCondition="true"`,
			"%s is changed both by this rule and by %s", s.id, titled(s.shares[0].reaction.element))
	case s.reacts && constant:
		r.draft.Warnf(s.element.span, "%s is constant, so reactions do not change it, although it is not on the boundary", s.id)
		s.reacts = false
	}
	s.varies = s.varies || s.reacts || s.diluted() && s.undefined == ""
}

// diluted reports whether the concentration follows from the amount, in a compartment that varies.
func (s *species) diluted() bool { return !s.counted && s.rule == nil && s.compartment.varies }

func (r *reader) translateSpecies(s *species) {
	if s.undefined != "" {
		return // if that matters, it has been reported
	}
	// The id means one of the two measures. The size converts it to the other.
	same, other := s.concentration, s.amount
	toOther, fromOther := draft.Product, func(a ...*syntax.Node) *syntax.Node { return draft.Quotient(a[0], a[1]) }
	if s.counted {
		same, other, toOther, fromOther = other, same, fromOther, toOther
	}
	size := s.compartment.node
	same.body, other.body = s.node, toOther(s.node, size)
	if s.compartment.undefined != "" {
		if other.body = s.node; !r.isPoint(s.compartment) {
			r.draft.Warnf(s.compartment.element.span, "%s %s, so concentrations in it are shown as if that were 1", titled(s.compartment.element), s.compartment.undefined)
		}
	}

	_, byAmount := s.element.lookup("initialAmount")
	given, converted := s.start, s.assignment == nil && !s.assigned() && byAmount != s.counted
	switch {
	case s.diluted():
		s.body, s.amount.body = draft.Quotient(s.amount.node, size), nil
		if s.amount.description = s.description; converted {
			s.start, s.amount.start = nil, given
		} else {
			s.amount.start = draft.Product(s.node, size)
		}
	case converted && !s.varies && !s.compartment.varies: // the number in the file is the parameter
		s.start, s.body = nil, fromOther(other.node, r.use(s.compartment))
		other.start, other.body, other.description = given, nil, s.description
	case converted && given != zero:
		s.start = fromOther(given, r.use(s.compartment))
	}

	switch {
	case s.diluted():
		if s.amount.varies = s.reacts; s.reacts {
			s.amount.rate = r.production(s)
		}
	case s.reacts && s.counted:
		s.rate = r.production(s)
	case s.reacts:
		s.rate = draft.Quotient(r.production(s), r.use(s.compartment))
	}
}

// production returns the rate of an amount: the conversion factor times Σ stoichiometry × rate.
func (r *reader) production(s *species) *syntax.Node {
	var terms []*syntax.Node
	for _, share := range s.shares {
		terms = append(terms, r.flows(share)...)
	}
	total := draft.Sum(terms...)
	for _, e := range []*element{s.element, r.model} {
		if _, given := e.lookup("conversionFactor"); given {
			if factor := r.reference(e, "conversionFactor", "parameter"); factor != nil {
				return multiply(r.use(factor), total)
			}
		}
	}
	return total
}
