package latex

import (
	"fmt"
	"slices"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// excuse returns a reason, apart from its symbols, why a statement that fails may yet be right.
func (c *claimer) excuse(s *statement) string {
	switch {
	case c.unsure != "":
		return "the equations may have been misread: " + c.unsure
	case c.machine.exhausted():
		return "the model is too large to try the reading"
	}
	for _, p := range c.params {
		for _, d := range c.definitions[p] {
			if c.restricts(d, s) {
				return fmt.Sprintf("it may hold only for the value of %s at line %d", p, c.line(d.span))
			}
		}
	}
	for _, before := range c.statements[min(c.start, s.index):s.index] {
		if before.isEquation() && isSumOfSymbols(before.sides[0]) &&
			(c.areParams(before.sides[0]) || slices.Contains(c.params, "N") && before.sides[len(before.sides)-1].String() == "1") {
			return fmt.Sprintf("it may rest on the equality at line %d", c.line(before.span))
		}
	}
	return ""
}

// areParams reports whether every letter of r is a parameter.
func (c *claimer) areParams(r row) bool {
	return !r.has(func(b box) bool { return b.kind == letterBox && !slices.Contains(c.params, b.symbol()) })
}

// choices are the words before a value that is fixed from there on.
var choices = seq.WordSet("assume that let set take fix put choose generality")

// restricts reports whether an equality on a parameter may be a premise of s.
func (c *claimer) restricts(d *definition, s *statement) bool {
	switch {
	case d.args != nil, d.index < c.start, c.isBeside(d) && c.isRescaling(d):
		return false
	case d.isConstant() && slices.ContainsFunc(s.sides, func(r row) bool { return r.symbols()[d.name] }):
		return false // the number has not been put in
	case d.sentence == s.sentence, d.name.base() == "N" && d.text() == "1": // fractions, from wherever the text says so
		return true
	case d.index > s.index:
		return false
	case d.isConstant():
		special := d.text() == "0" || d.text() == "1" || d.isSupposed() || choices[d.lead]
		return d.section == s.section && (special || d.paragraph == s.paragraph) || choices[d.lead] && d.text() == "1"
	}
	// An eigenvalue is called λ even where a parameter is.
	return d.name != "lambda" && (d.section == s.section || !d.isSupposed() && !isCoordinate(symbol(d.text())))
}

// looseTotal says so if a parameter N may stand for the sum of the states, though the text does not say it
// in a formula. It then only divides, while the inflow, which would be μN, has a name of its own.
func (c *claimer) looseTotal() string {
	p := c.machine.samples(1)[0]
	c.machine.moveTo(point{p.params, c.machine.draw(len(p.states), 1e-12, 2e-12)})
	if slices.Max(evaluate(c.machine.rates)) < 1e-6 {
		return ""
	}
	for _, s := range c.params {
		if s.base() == "N" && !slices.ContainsFunc(c.out.States, func(v draft.Variable) bool { return multiplies(v.Rate, c.names[s]) }) {
			return fmt.Sprintf("%s is taken as a parameter, but may be the sum of the states", s)
		}
	}
	return ""
}

// multiplies reports whether a name occurs in n outside every divisor.
func multiplies(n *syntax.Node, name string) bool {
	return n.Kind == syntax.Name && n.Text == name ||
		n.Kind != syntax.Over && slices.ContainsFunc(n.Args, func(arg *syntax.Node) bool { return multiplies(arg, name) })
}
