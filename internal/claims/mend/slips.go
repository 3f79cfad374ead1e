package mend

import (
	"slices"
	"strconv"

	"example.com/ecogen/internal/lang/syntax"
)

// Phrases that several slips share.
const (
	shouldBe   = "{old} should be {new}{in}"
	lacksTerm  = "{old} lacks a term {it}"
	lacksTimes = "{old} lacks a factor {it}"
	lacksOver  = "{old} lacks a divisor {it}"
	misplaced  = "the brackets are misplaced: {old} should be {new}"
)

// A catalogue collects the changes that undo slips at one site.
type catalogue struct {
	*vocabulary
	at      *site
	changes []*change
}

func (c *catalogue) add(cost float64, phrase string, with, detail *syntax.Node) {
	if c.at.let != "" {
		cost += 0.01 // all else being equal, the slip is where the claim fails
	}
	if c.at.unknown {
		cost += 0.05 // and in the formula, not in what it is a formula for
	}
	c.changes = append(c.changes, &change{c.at, with, cost, phrase, detail})
}

// slips are the kinds of mistake in a term that touch one place.
var slips = []func(*catalogue, *syntax.Node){
	(*catalogue).sign,
	(*catalogue).symbol,
	(*catalogue).number,
	(*catalogue).exponent,
	(*catalogue).stray,
	(*catalogue).missingFactor,
	(*catalogue).fraction,
	(*catalogue).openBrackets,
	(*catalogue).closeBrackets,
}

// list applies each kind of slip to the terms among the sites.
func (v *vocabulary) list(sites []*site, kinds ...func(*catalogue, *syntax.Node)) []*change {
	c := &catalogue{vocabulary: v}
	for _, c.at = range sites {
		for _, kind := range kinds {
			if !c.at.node.IsFormula() {
				kind(c, c.at.node)
			}
		}
	}
	return c.changes
}

func (c *catalogue) sign(n *syntax.Node) {
	if (c.at.isTerm() || c.at.isExponent()) && n.Text != "0" {
		cost := 0.9
		if c.at.under(syntax.Sum) && c.at.parent.node.Args[0] == n && n.Kind != syntax.Negate {
			cost += 0.001 // (r + d)² reads better than (-r - d)²
		}
		c.add(cost, "{old} has the wrong sign{in}", syntax.Neg(n), nil)
	}
}

func (c *catalogue) symbol(n *syntax.Node) {
	if n.Kind != syntax.Name && (n.Kind != syntax.Number || c.at.isExponent()) {
		return
	}
	for _, name := range c.namesAt(c.at) {
		if n.Kind == syntax.Number {
			c.add(1.4, shouldBe, name, nil)
		} else if name.Text != n.Text {
			c.add(c.confusion(n.Text, name.Text), shouldBe, name, nil)
		}
	}
	if n.Kind == syntax.Name && c.at.isMagnitude() {
		c.add(1.4, shouldBe, syntax.Integer(1), nil)
	}
}

func (c *catalogue) number(n *syntax.Node) {
	for k := 1; k <= 4 && n.Kind == syntax.Number && !c.at.isExponent(); k++ {
		if n.Text != strconv.Itoa(k) && (k > 1 || !c.at.under(syntax.Product)) {
			c.add(1.05, shouldBe, syntax.Integer(k), nil)
		}
	}
}

func (c *catalogue) exponent(n *syntax.Node) {
	const phrase = "the exponent of {it} should be "
	base, written := n, "1"
	switch {
	case n.Kind == syntax.Power:
		base, written = n.Args[0], n.Args[1].Text
		c.add(1, phrase+"1{in}", base, base)
	case n.Kind == syntax.Call && n.Text == "sqrt":
		c.add(1.2, shouldBe, n.Args[0], nil)
		return
	case n.Kind == syntax.Over || n.Kind == syntax.Negate || n.Kind == syntax.Number || c.at.under(syntax.Power):
		return
	case c.at.parent == nil || c.at.parent.node.IsFormula() || n.Kind == syntax.Sum:
		c.add(1.3, shouldBe, syntax.New(syntax.Call, "sqrt", n), nil)
	}
	highest, _ := strconv.Atoi(written)
	for k := 2; k <= min(highest, 8)+2; k++ {
		if exponent := syntax.Integer(k); exponent.Text != written {
			c.add(0.96+0.01*float64(k), phrase+exponent.Text+"{in}", raised(base, exponent), base)
		}
	}
}

func (c *catalogue) stray(n *syntax.Node) {
	switch {
	case c.at.under(syntax.Sum):
		c.add(1.2+bulk(n), "the term {old} does not belong{in}", noTerm, nil)
	case n.Kind == syntax.Over:
		c.add(1.08+bulk(n), "the divisor {it} does not belong{in}", noFactor, n.Args[0])
	case c.at.under(syntax.Product) && n.Text != "1":
		c.add(1.03+bulk(n), "the factor {old} does not belong{in}", noFactor, nil)
	case n.Text != "0" && (c.at.under(syntax.List) || c.at.under(syntax.Tuple) || c.at.under(syntax.Compare) && c.at.parent.node.Text == "="):
		c.add(1.9, shouldBe, syntax.Integer(0), nil)
	}
}

// bulk is the cost of adding or dropping n, beyond that of a single name.
func bulk(n *syntax.Node) float64 {
	cost := -0.01
	n.Walk(func(*syntax.Node) { cost += 0.01 })
	return cost
}

var two = syntax.Integer(2)

func (c *catalogue) missingFactor(n *syntax.Node) {
	if !c.at.isMagnitude() || n.Text == "0" {
		return
	}
	for _, factor := range slices.Concat(c.namesAt(c.at), c.brackets, []*syntax.Node{two}) {
		c.add(1.1+bulk(factor), lacksTimes, product(n, factor), factor)
		c.add(1.15+bulk(factor), lacksOver, product(n, over(factor)), factor)
	}
}

// missingName undoes a missing term that is a single name or 1.
func (c *catalogue) missingName(n *syntax.Node) {
	if n.Kind == syntax.Over || c.at.under(syntax.Sum) || c.at.under(syntax.Negate) || c.at.isExponent() {
		return
	}
	cost := 1.4
	if c.at.under(syntax.Product) && n.Kind != syntax.Sum {
		cost = 1.9 // the brackets are missing too
	}
	for _, name := range append(c.namesAt(c.at), syntax.Integer(1)) {
		c.addTerms(cost, name)
		c.addTerms(cost, syntax.Neg(name))
	}
}

// fraction undoes a fraction that is upside down, or a factor on the wrong side of the bar.
func (c *catalogue) fraction(n *syntax.Node) {
	if n.Kind != syntax.Product {
		return
	}
	above, below := splitAtBar(n.Args)
	if len(below) > 0 {
		c.add(1.15, "{old} is upside down: it should be {new}", quotient(below, above), nil)
	}
	for i, a := range above {
		if a.Text != "1" {
			c.add(1.35, shouldBe, quotient(without(above, i), append(slices.Clone(below), a)), nil)
		}
	}
	for i, a := range below {
		c.add(1.35, shouldBe, quotient(append(slices.Clone(above), a), without(below, i)), nil)
	}
}

func quotient(above, below []*syntax.Node) *syntax.Node {
	if len(below) > 0 {
		above = append(slices.Clone(above), over(product(below...)))
	}
	return product(above...)
}

func without(nodes []*syntax.Node, i int) []*syntax.Node {
	return slices.Concat(nodes[:i], nodes[i+1:])
}

// openBrackets undoes brackets that should not be there, or that close too
// late or open too early: c*(a + b) for c*a + b or a + c*b.
func (c *catalogue) openBrackets(n *syntax.Node) {
	if !c.at.isTerm() {
		return
	}
	magnitude, signed := unsigned(n)
	factors := magnitude.Operands(syntax.Product)
	for i, factor := range factors {
		bracket, wrap := factor, func(n *syntax.Node) *syntax.Node { return n }
		if factor.Kind == syntax.Over || factor.Kind == syntax.Power {
			bracket = factor.Args[0]
			wrap = func(n *syntax.Node) *syntax.Node {
				return factor.With(append([]*syntax.Node{n}, factor.Args[1:]...)...)
			}
		}
		if bracket.Kind != syntax.Sum || bracket == n {
			continue
		}
		around := func(terms []*syntax.Node) *syntax.Node {
			return signed(product(slices.Concat(factors[:i], []*syntax.Node{wrap(sum(terms...))}, factors[i+1:])...))
		}
		for k := 1; k < min(len(bracket.Args), maxShift); k++ {
			head, tail := bracket.Args[:k:k], bracket.Args[k:]
			c.add(1.08, misplaced, sum(append([]*syntax.Node{around(head)}, tail...)...), nil)
			c.add(1.08, misplaced, sum(append(head, around(tail))...), nil)
		}
	}
}

// maxShift is the most terms across which a bracket is moved.
const maxShift = 5

// closeBrackets undoes brackets that are missing: a + b*c for (a + b)*c,
// c*a + b for c*(a + b), and -a + b for -(a + b).
func (c *catalogue) closeBrackets(n *syntax.Node) {
	if n.Kind != syntax.Sum {
		return
	}
	for i, term := range n.Args {
		magnitude, signed := unsigned(term)
		factors := magnitude.Operands(syntax.Product)
		for k := range factors {
			head, tail := factors[:k:k], factors[k:]
			for j := max(0, i-maxShift); j < i && k > 0; j++ {
				bracket := sum(append(slices.Clone(n.Args[j:i]), signed(product(head...)))...)
				c.regroup(n, j, i, product(append([]*syntax.Node{bracket}, tail...)...))
			}
			for j := i + 1; j < min(len(n.Args), i+maxShift) && (k > 0 || magnitude != term); j++ {
				var bracket *syntax.Node
				if tail[0].Kind != syntax.Over {
					bracket = sum(append([]*syntax.Node{product(tail...)}, n.Args[i+1:j+1]...)...)
				} else if len(tail) == 1 {
					bracket = over(sum(append([]*syntax.Node{tail[0].Args[0]}, n.Args[i+1:j+1]...)...))
				} else {
					break
				}
				c.regroup(n, i, j, signed(product(append(head, bracket)...)))
			}
		}
	}
}

// regroup puts one term in place of those of a sum from first to last.
func (c *catalogue) regroup(n *syntax.Node, first, last int, term *syntax.Node) {
	c.add(1.08, misplaced, sum(slices.Concat(n.Args[:first], []*syntax.Node{term}, n.Args[last+1:])...), nil)
}

// maxRenamed bounds the nodes that are copied for the renamings of one site.
const maxRenamed = 30_000

// renaming undoes a name that is wrong throughout a term or a formula, and two
// names that have changed places there.
func (c *catalogue) renaming(n *syntax.Node) {
	if !c.at.isMagnitude() || len(n.Args) == 0 {
		return
	}
	names, count, nodes := c.namesAt(c.at), map[string]int{}, 0
	n.Walk(func(n *syntax.Node) {
		nodes++
		if n.Kind == syntax.Name {
			count[n.Text]++
		}
	})
	budget := maxRenamed / nodes
	for i, a := range names {
		for j, b := range names {
			if count[a.Text] == 0 || i == j || budget <= 0 {
				continue
			}
			cost := c.confusion(a.Text, b.Text)
			if count[b.Text] > 0 && i < j {
				budget--
				c.add(cost+0.4, "`"+a.Text+"` and {it} have changed places in {old}", c.renamed(n, map[string]*syntax.Node{a.Text: b, b.Text: a}), b)
			}
			if count[a.Text] > 1 {
				budget--
				c.add(cost+0.3, "`"+a.Text+"` should be {it} throughout {old}", c.renamed(n, map[string]*syntax.Node{a.Text: b}), b)
			}
		}
	}
}

func (g *glossary) renamed(n *syntax.Node, names map[string]*syntax.Node) *syntax.Node {
	switch {
	case n.Kind == syntax.Name && names[n.Text] != nil:
		return names[n.Text]
	case n.Kind >= syntax.Call && g.isDerived(n):
		return n
	}
	return mapArgs(n, func(a *syntax.Node) *syntax.Node { return g.renamed(a, names) })
}
