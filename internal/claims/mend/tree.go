package mend

import (
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
)

// A site is a place in the claim or in a let where a slip may be.
type site struct {
	node   *syntax.Node
	parent *site  // nil at the top of the goal or of a let
	let    string // "" in the claim
	// bound are the names that mean something only here.
	bound []string
	// subject is the name that the comparison around the site is about, which
	// must not appear on its other side.
	subject string
	// unknown marks the only side of an equation that has states.
	unknown bool
}

func (s *site) under(kind syntax.Kind) bool { return s.parent != nil && s.parent.node.Kind == kind }

func (s *site) isExponent() bool { return s.under(syntax.Power) && s.parent.node.Args[1] == s.node }

// isTerm reports whether s, with its sign, is a whole term of a sum or a whole value.
func (s *site) isTerm() bool {
	return !s.under(syntax.Product) && !s.under(syntax.Over) && !s.under(syntax.Negate) && !s.under(syntax.Power)
}

// isMagnitude reports whether s is a term without its sign.
func (s *site) isMagnitude() bool {
	return s.node.Kind != syntax.Negate && (s.isTerm() || s.under(syntax.Negate) && s.parent.isTerm())
}

// term returns the smallest whole term around s.
func (s *site) term() *site {
	for !s.isTerm() {
		s = s.parent
	}
	return s
}

func (s *site) contains(inner *site) bool {
	for inner != nil && inner != s {
		inner = inner.parent
	}
	return inner == s
}

// A change puts another tree at a site. That tree may hold the old one or parts
// of it, in which further changes still apply.
type change struct {
	site *site
	with *syntax.Node
	cost float64
	// The phrase describes the change: {old} and {new} stand for the two trees,
	// {it} for the detail, and {in} for the term around the site.
	phrase string
	detail *syntax.Node
}

// These take the place of a stray factor or term, and vanish from the result.
var (
	noFactor = syntax.Integer(1)
	noTerm   = syntax.Integer(0)
)

func over(n *syntax.Node) *syntax.Node { return syntax.New(syntax.Over, "", n) }

func product(factors ...*syntax.Node) *syntax.Node { return join(syntax.Product, factors) }

func sum(terms ...*syntax.Node) *syntax.Node { return join(syntax.Sum, terms) }

func raised(base, exponent *syntax.Node) *syntax.Node {
	return syntax.New(syntax.Power, "", base, exponent)
}

// join builds a sum or a product, unless there is only one operand.
func join(kind syntax.Kind, args []*syntax.Node) *syntax.Node {
	if len(args) == 1 && args[0].Kind != syntax.Over {
		return args[0]
	}
	return syntax.New(kind, "", args...)
}

// unsigned splits off the minus sign of a term. The function puts it back.
func unsigned(n *syntax.Node) (*syntax.Node, func(*syntax.Node) *syntax.Node) {
	if n.Kind == syntax.Negate {
		return n.Args[0], syntax.Neg
	}
	return n, func(n *syntax.Node) *syntax.Node { return n }
}

// splitAtBar sorts the operands of a product into factors and the factors of divisors.
func splitAtBar(args []*syntax.Node) (above, below []*syntax.Node) {
	for _, a := range args {
		if a.Kind == syntax.Over {
			below = append(below, a.Args[0].Operands(syntax.Product)...)
		} else {
			above = append(above, a)
		}
	}
	return above, below
}

// mapArgs returns n with f applied to its operands, or n itself if none differs.
func mapArgs(n *syntax.Node, f func(*syntax.Node) *syntax.Node) *syntax.Node {
	var args []*syntax.Node
	for i, a := range n.Args {
		if b := f(a); b != a {
			if args == nil {
				args = slices.Clone(n.Args)
			}
			args[i] = b
		}
	}
	if args == nil {
		return n
	}
	return n.With(args...)
}

// Replace returns n with each outermost node replaced for which with gives one.
func Replace(n *syntax.Node, with func(*syntax.Node) *syntax.Node) *syntax.Node {
	if other := with(n); other != nil {
		return other
	}
	return mapArgs(n, func(a *syntax.Node) *syntax.Node { return Replace(a, with) })
}

// GatherDivisors writes each a/b/c of a term as a/(b*c).
func GatherDivisors(term *syntax.Node) *syntax.Node {
	return Replace(term, func(n *syntax.Node) *syntax.Node {
		above, below := splitAtBar(n.Args)
		if len(n.Args)-len(above) < 2 {
			return nil
		}
		return n.With(append(above, over(product(below...)))...)
	})
}

// rewrite returns n after the changes.
func rewrite(n *syntax.Node, changes []*change) *syntax.Node {
	if i := slices.IndexFunc(changes, func(c *change) bool { return c.site.node == n }); i >= 0 {
		return rewrite(changes[i].with, slices.Delete(slices.Clone(changes), i, i+1))
	}
	edited := mapArgs(n, func(a *syntax.Node) *syntax.Node { return rewrite(a, changes) })
	if edited == n && n.Span.End > 0 {
		return n
	}
	return tidy(edited)
}

// tidy gives an edited node the shape in which the parser would have read it.
func tidy(n *syntax.Node) *syntax.Node {
	switch n.Kind {
	case syntax.Negate:
		if n.Args[0].Kind == syntax.Negate {
			return n.Args[0].Args[0]
		}
	case syntax.Sum:
		terms := flatten(n, noTerm)
		if len(terms) == 0 {
			return syntax.Integer(0)
		}
		return sum(terms...)
	case syntax.Product:
		factors := flatten(n, noFactor)
		slices.SortStableFunc(factors, func(a, b *syntax.Node) int { return factorRank(a) - factorRank(b) })
		if len(factors) > 1 && factors[0].Text == "1" && factors[1].Kind != syntax.Over {
			factors = factors[1:]
		}
		if len(factors) == 0 || factors[0].Kind == syntax.Over {
			factors = slices.Insert(factors, 0, syntax.Integer(1))
		}
		return product(factors...)
	}
	return n
}

// flatten returns the operands of n and of the like nodes that an edit put in it.
func flatten(n, without *syntax.Node) []*syntax.Node {
	var args []*syntax.Node
	for _, a := range n.Args {
		if a.Kind == n.Kind && (a.Span.End == 0 || n.Span.End == 0) {
			args = append(args, a.Args...)
		} else if a != without {
			args = append(args, a)
		}
	}
	return args
}

// factorRank puts numbers first in a product, and divisors last.
func factorRank(n *syntax.Node) int {
	switch n.Kind {
	case syntax.Number:
		return 0
	case syntax.Over:
		return 2
	}
	return 1
}

// root returns the top of the let or the goal that holds s.
func (s *site) root() *site {
	for s.parent != nil {
		s = s.parent
	}
	return s
}

// editedLets returns the new bodies of the lets that the changes touch.
func editedLets(changes []*change) map[string]*syntax.Node {
	var lets map[string]*syntax.Node
	for _, c := range changes {
		if c.site.let != "" {
			if lets == nil {
				lets = map[string]*syntax.Node{}
			}
			lets[c.site.let] = rewrite(c.site.root().node, changes)
		}
	}
	return lets
}

// isVacuous reports whether the changes make something cancel that did not:
// a - a, a/a, or the same text on both sides of a relation.
func isVacuous(changes []*change) bool {
	return slices.ContainsFunc(changes, func(c *change) bool {
		root := c.site.root().node
		return cancellations(rewrite(root, changes)) > cancellations(root)
	})
}

func cancellations(root *syntax.Node) int {
	count := 0
	// shape returns a text that ignores the order of terms and factors.
	var shape func(*syntax.Node) string
	shape = func(n *syntax.Node) string {
		args := make([]string, len(n.Args))
		for i, a := range n.Args {
			args[i] = shape(a)
		}
		for i, a := range args {
			switch {
			case n.Kind == syntax.Sum && slices.Contains(args, "-"+a),
				n.Kind == syntax.Product && a != "1" && slices.Contains(args, "/"+a),
				n.IsFormula() && slices.Contains(args[:i], a):
				count++
			}
		}
		switch n.Kind {
		case syntax.Number, syntax.Name:
			return n.Text
		case syntax.Negate:
			return "-" + args[0]
		case syntax.Over:
			return "/" + args[0]
		case syntax.Sum, syntax.Product:
			slices.Sort(args)
		}
		return strconv.Itoa(int(n.Kind)) + n.Text + "(" + strings.Join(args, ",") + ")"
	}
	shape(root)
	return count
}
