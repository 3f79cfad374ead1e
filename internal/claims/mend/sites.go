package mend

import (
	"slices"

	"example.com/ecogen/internal/lang/syntax"
)

// Limits on what is edited, and on what is put in.
const (
	maxSites    = 1500
	maxNames    = 64
	maxBrackets = 10
	maxBracket  = 40 // bytes
)

// sites lists the places of the goal and of its lets that may be edited.
func (s *search) sites() []*site {
	var all []*site
	var visit func(at site)
	visit = func(at site) {
		n := at.node
		if len(all) == maxSites || s.isDerived(n) {
			return
		}
		if n.Kind < syntax.Tuple || n.IsFormula() {
			all = append(all, &at)
		}
		for i, a := range n.Args {
			inner := at
			inner.node, inner.parent = a, &at
			if variable := s.charpolyVariable(n); variable != "" {
				inner.bound = []string{variable}
			} else if n.Kind == syntax.Compare && len(n.Args) == 2 {
				other := n.Args[1-i]
				if s.isSubject(n, i) {
					continue
				}
				if other.Kind == syntax.Name {
					inner.subject = other.Text
				}
				inner.unknown = n.Text == "=" && a.Any(s.isState) && !other.Any(s.isState)
			}
			visit(inner)
		}
	}
	visit(site{node: s.goal})
	for _, name := range s.letsOf(s.goal) {
		if d := s.lets[name]; !s.given[name] {
			at := site{node: d.Body, let: name}
			for _, a := range d.Args {
				at.bound = append(at.bound, a.Text)
			}
			visit(at)
		}
	}
	return all
}

// isSubject reports whether the i-th side of a comparison only says what the
// other side is a formula for: x in x = …, the 0 in … = 0, a lone let, or
// the one side that is computed from the model, as in 2*trace = ….
func (s *search) isSubject(comparison *syntax.Node, i int) bool {
	side, other := comparison.Args[i], comparison.Args[1-i]
	_, isLet := s.lets[side.Text]
	switch {
	case side.Kind == syntax.Name && isLet:
		return !s.given[side.Text] && comparison.Text == "=" || i == 0
	case s.isDerived(other):
		return false
	case comparison.Text == "=" && side.Any(s.isDerived) && !other.Any(s.isDerived):
		return true
	case side.Kind == syntax.Tuple:
		return i == 0
	case side.Kind == syntax.Number:
		return side.Text == "0" && !s.isState(other)
	}
	return s.isState(side) && (i == 0 || !s.isState(other))
}

func (g *glossary) isState(n *syntax.Node) bool {
	k, isSymbol := g.index[n.Text]
	return n.Kind == syntax.Name && isSymbol && k < len(g.model.States)
}

// A vocabulary is what an author may have left out or mistaken for something else.
type vocabulary struct {
	*glossary
	names    []*syntax.Node // states, parameters and lets; none is zero on the context
	brackets []*syntax.Node // short sums that occur as factors or divisors
}

func (s *search) vocabulary() *vocabulary {
	v, e := &vocabulary{glossary: s.glossary}, s.points[0].evaluator(nil)
	var names []string
	for _, n := range s.withBodies(s.goal) {
		n.Walk(func(n *syntax.Node) {
			if _, isSymbol := s.index[n.Text]; isSymbol && n.Kind == syntax.Name {
				names = append(names, n.Text)
			}
		})
	}
	for _, symbol := range s.symbols {
		names = append(names, symbol.Name())
	}
	used := s.letsOf(s.goal)
	var nearby []string // the lets that the claims about the same equilibrium name
	for _, other := range s.model.Claims {
		if other.At == s.claim.At && other.At != nil {
			other.Formula.Syntax.Walk(func(n *syntax.Node) { nearby = append(nearby, n.Text) })
		}
	}
	for _, l := range s.model.Lets {
		if s.given[l.Name] || slices.Contains(nearby, l.Name) || slices.ContainsFunc(used, func(name string) bool { return akin(name, l.Name) }) {
			names = append(names, l.Name)
		}
	}
	add := func(list *[]*syntax.Node, limit int, n *syntax.Node) {
		if len(*list) == limit || slices.ContainsFunc(*list, func(m *syntax.Node) bool { return syntax.Format(m) == syntax.Format(n) }) {
			return
		}
		if value := e.value(n); finite(value) && !near(value, 0) {
			*list = append(*list, n)
		}
	}
	seen := map[string]bool{}
	for _, name := range names {
		if !seen[name] {
			seen[name] = true
			add(&v.names, maxNames, syntax.New(syntax.Name, name))
		}
	}
	written := s.withBodies(s.goal)
	for _, state := range s.model.States {
		written = append(written, s.withBodies(state.Syntax)...)
	}
	for _, kind := range []syntax.Kind{syntax.Over, syntax.Power, syntax.Product} {
		for _, root := range written {
			root.Walk(func(n *syntax.Node) {
				for _, a := range n.Args {
					if n.Kind != kind || a.Kind != syntax.Sum {
						continue
					}
					if _, short := syntax.FormatWithin(a, maxBracket); short && len(s.letsOf(a)) == 0 {
						add(&v.brackets, maxBrackets, unplaced(a))
					}
				}
			})
		}
	}
	return v
}

// withBodies returns n and then the bodies of the lets that it uses.
func (g *glossary) withBodies(n *syntax.Node) []*syntax.Node {
	trees := []*syntax.Node{n}
	for _, name := range g.letsOf(n) {
		trees = append(trees, g.lets[name].Body)
	}
	return trees
}

// unplaced returns a copy of n that belongs to no site.
func unplaced(n *syntax.Node) *syntax.Node {
	return syntax.New(n.Kind, n.Text, mapArgs(n, unplaced).Args...)
}

// akin reports whether two names differ only in their subscripts.
func akin(a, b string) bool {
	baseA, _, _ := syntax.SplitName(a)
	baseB, _, _ := syntax.SplitName(b)
	return baseA == baseB
}

// namesAt returns the names that may be written at a site.
func (v *vocabulary) namesAt(at *site) []*syntax.Node {
	names := slices.DeleteFunc(slices.Clone(v.names), func(n *syntax.Node) bool {
		d, isLet := v.lets[n.Text]
		return n.Text == at.subject || isLet && (n.Text == at.let || slices.Contains(v.letsOf(d.Body), at.let))
	})
	for _, name := range at.bound {
		names = append(names, syntax.New(syntax.Name, name))
	}
	return names
}

// confusion is the cost of having written the name a for b.
func (v *vocabulary) confusion(a, b string) float64 {
	i, isSymbol := v.index[a]
	j, alsoSymbol := v.index[b]
	switch states := len(v.model.States); {
	case isSymbol != alsoSymbol:
		return 1.4
	case a[0] == b[0]:
		return 0.95
	case i < states != (j < states):
		return 1.2
	}
	return 1.05
}
