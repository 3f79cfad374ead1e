package mend

import (
	"math"
	"slices"
	"strconv"

	"example.com/ecogen/internal/lang/syntax"
)

// The slips in this file have too many variants to list. They start from the
// value that a subtree ought to have, and recognise what it lacks.

// wrongNumber recognises any number in place of another, or as a missing factor.
func (c *circuit) wrongNumber(list *catalogue, n *syntax.Node) {
	x := c.byNode[n]
	switch {
	case x == nil:
	case n.Kind == syntax.Number:
		if number := recognise(x.ought); number != nil {
			list.add(1.15, shouldBe, number, nil)
		}
	case list.at.isMagnitude():
		if factor := recognise(x.ought / x.value); factor != nil {
			list.add(1.3, lacksTimes, product(n, factor), factor)
		}
	}
}

// recognise returns a positive z as a short decimal or a small fraction, or nil.
func recognise(z complex128) *syntax.Node {
	x := real(z)
	if !isReal(z) || x < 1e-6 || x > 1e6 {
		return nil
	}
	if short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 5, 64), 64); near(z, complex(short, 0)) {
		return syntax.New(syntax.Number, strconv.FormatFloat(short, 'f', -1, 64))
	}
	for d := 3; d <= 12 && x < 100; d++ {
		if k := math.Round(x * float64(d)); near(z, complex(k/float64(d), 0)) {
			return product(syntax.Integer(int(k)), over(syntax.Integer(d)))
		}
	}
	return nil
}

// A monomial is a list of factors and divisors.
type monomial []*syntax.Node

// monomials is a table of them by their absolute values.
type monomials struct {
	table
	list []monomial
}

// newMonomials lists 1, the atoms, and the products of two.
func (c *circuit) newMonomials(atoms []*syntax.Node) *monomials {
	m := &monomials{}
	add := func(value complex128, factors ...*syntax.Node) {
		value = complex(size(value), 0)
		m.table, m.list = append(m.table, entry{real(value), value, len(m.list)}), append(m.list, factors)
	}
	add(1)
	values := make([]complex128, len(atoms))
	for i, a := range atoms {
		values[i] = c.value(a)
		add(values[i], a)
		for j, b := range atoms[:i+1] {
			if !near(values[i]*values[j], 1) {
				add(values[i]*values[j], b, a)
			}
		}
	}
	m.sorted()
	return m
}

// deficit returns what must be added at a site where a term may be missing.
func (c *circuit) deficit(at *site) (deficit complex128, ok bool) {
	x := c.byNode[at.node]
	if x == nil || at.node.Kind != syntax.Sum && (at.under(syntax.Sum) || !at.isTerm() && !at.under(syntax.Over)) {
		return 0, false
	}
	deficit = x.ought - x.value
	return deficit, finite(deficit) && deficit != 0
}

// maxMissing bounds the terms that are offered at one site.
const maxMissing = 12

// missingTerm recognises a missing term as a monomial of up to four atoms, or
// as a term beside it times one of up to two.
func (c *circuit) missingTerm(v *vocabulary) func(*catalogue, *syntax.Node) {
	atoms := slices.Concat(v.names, v.brackets, []*syntax.Node{two})
	for _, a := range atoms {
		atoms = append(atoms, over(a))
	}
	halves := c.newMonomials(atoms)
	return func(list *catalogue, n *syntax.Node) {
		deficit, ok := c.deficit(list.at)
		if !ok {
			return
		}
		var found []monomial
		complete := func(first monomial, value complex128) {
			if ratio := deficit / value; isReal(ratio) {
				for _, e := range halves.find(complex(size(ratio), 0)) {
					found = append(found, slices.Concat(first, halves.list[e.index]).reduced())
				}
			}
		}
		starts := []monomial{nil}
		for _, name := range list.at.bound {
			variable := syntax.New(syntax.Name, name)
			starts = append(starts, monomial{variable}, monomial{variable, variable})
		}
		for _, start := range starts {
			scale := c.value(product(start...))
			for _, e := range halves.table {
				if ratio := deficit / scale; isReal(ratio) && len(halves.find(complex(size(ratio)/e.key, 0))) > 0 {
					complete(slices.Concat(start, halves.list[e.index]), scale*e.value)
				}
			}
		}
		for _, sibling := range n.Operands(syntax.Sum) {
			magnitude, _ := unsigned(sibling)
			complete(unplaced(magnitude).Operands(syntax.Product), c.value(magnitude))
		}
		slices.SortStableFunc(found, func(a, b monomial) int { return len(a) - len(b) })
		for _, m := range found[:min(len(found), maxMissing)] {
			term := m.term()
			if real(deficit/c.value(term)) < 0 {
				term = syntax.Neg(term)
			}
			list.addTerms(1.3+0.1*float64(len(m)), term)
		}
	}
}

// addTerms offers terms that are missing at the site.
func (c *catalogue) addTerms(cost float64, terms ...*syntax.Node) {
	missing, phrase := sum(terms...), lacksTerm
	if len(terms) > 1 {
		phrase = "{old} lacks the terms {it}"
	}
	mentioned := missing.Any(func(n *syntax.Node) bool {
		return n.Kind == syntax.Name && (n.Text == c.at.subject || n.Text == c.at.let)
	})
	switch {
	case mentioned:
	case c.at.node.Text == "0":
		c.add(cost, shouldBe, missing, nil)
	default:
		c.add(cost, phrase, sum(c.at.node, missing), missing)
	}
}

// reduced collects the powers of each atom.
func (m monomial) reduced() monomial {
	var atoms []*syntax.Node
	exponents := map[string]int{}
	var collect func(n *syntax.Node, exponent int)
	collect = func(n *syntax.Node, exponent int) {
		if n.Kind == syntax.Power {
			if k, err := strconv.Atoi(n.Args[1].Text); err == nil {
				collect(n.Args[0], k*exponent)
				return
			}
		}
		switch text := syntax.Format(product(n)); {
		case n.Kind == syntax.Over:
			collect(n.Args[0], -exponent)
		case n.Kind == syntax.Product:
			for _, a := range n.Args {
				collect(a, exponent)
			}
		case text != "1":
			if _, seen := exponents[text]; !seen {
				atoms = append(atoms, n)
			}
			exponents[text] += exponent
		}
	}
	for _, n := range m {
		collect(n, 1)
	}
	var factors monomial
	for _, a := range atoms {
		k := exponents[syntax.Format(a)]
		if k > 1 || k < -1 {
			a = raised(a, syntax.Integer(max(k, -k)))
		}
		if k < 0 {
			a = over(a)
		}
		if k != 0 {
			factors = append(factors, a)
		}
	}
	return factors
}

// term writes m with one fraction bar.
func (m monomial) term() *syntax.Node { return rewrite(quotient(splitAtBar(m)), nil) }

// Limits of missingProducts, whose work grows with the fourth power of the names.
const (
	maxProductSums  = 3
	maxProductNames = 20
)

// missingProducts recognises two or three missing terms, each a name or a
// product of two, in the outermost sums. A sum that is written in lets is
// completed in lets.
func (c *circuit) missingProducts() func(*catalogue, *syntax.Node) {
	tried := 0
	return func(list *catalogue, n *syntax.Node) {
		deficit, ok := c.deficit(list.at)
		if !ok || !isReal(deficit) || n.Kind != syntax.Sum || tried == maxProductSums {
			return
		}
		tried++
		used := c.letsOf(n)
		names := slices.DeleteFunc(list.namesAt(list.at), func(name *syntax.Node) bool {
			return len(used) > 0 && !slices.ContainsFunc(used, func(let string) bool { return akin(let, name.Text) })
		})
		var terms []*syntax.Node
		var values table
		add := func(term *syntax.Node) {
			value := c.value(term)
			terms, values = append(terms, term), append(values, entry{fingerprint(value), value, len(terms)})
		}
		add(noTerm)
		for _, m := range c.newMonomials(names[:min(len(names), maxProductNames)]).list {
			add(m.term())
			add(syntax.Neg(m.term()))
		}
		sorted, found := slices.Clone(values).sorted(), 0
		for i, a := range values {
			for _, b := range values[i+1:] {
				for _, last := range sorted.find(deficit - a.value - b.value) {
					if last.index > b.index && found < maxMissing {
						found++
						missing := slices.DeleteFunc([]*syntax.Node{terms[a.index], terms[b.index], terms[last.index]}, func(n *syntax.Node) bool { return n == noTerm })
						list.addTerms(float64(len(missing)), missing...)
					}
				}
			}
		}
	}
}
