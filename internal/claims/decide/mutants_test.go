package decide_test

// This file edits the syntax of claims, in ways that do and do not keep their meaning.

import (
	"math/rand/v2"
	"slices"

	"example.com/ecogen/internal/lang/syntax"
)

type node = syntax.Node

func number(text string) *node   { return syntax.New(syntax.Number, text) }
func negate(n *node) *node       { return syntax.New(syntax.Negate, "", n) }
func sum(terms ...*node) *node   { return syntax.New(syntax.Sum, "", terms...) }
func times(terms ...*node) *node { return syntax.New(syntax.Product, "", terms...) }
func not(n *node) *node          { return syntax.New(syntax.Not, "", n) }

// An edit returns the nodes that may stand in place of n.
type edit func(n *node) []*node

// variants returns the trees that differ from n by one edit.
func variants(n *node, e edit) []*node {
	all := e(n)
	if n.Kind == syntax.Prime || n.Kind == syntax.Index {
		return all
	}
	for i, a := range n.Args {
		for _, v := range variants(a, e) {
			all = append(all, n.With(slices.Replace(slices.Clone(n.Args), i, i+1, v)...))
		}
	}
	return all
}

func isScalar(n *node) bool {
	return !n.IsFormula() && !slices.Contains([]syntax.Kind{syntax.Over, syntax.Tuple, syntax.List, syntax.Set}, n.Kind)
}

// slips returns the edit that makes the mistakes of print.
func slips(symbol func() *node) edit {
	return func(n *node) (all []*node) {
		as := func(kind syntax.Kind, texts ...string) {
			for _, text := range texts {
				all = append(all, syntax.New(kind, text, n.Args...))
			}
		}
		if isScalar(n) {
			all = append(all, negate(n), times(n, symbol()), sum(n, symbol()), sum(n, number("1e-9")), times(n, number("1.000000001")))
		}
		switch n.Kind {
		case syntax.Name:
			all = append(all, symbol(), syntax.New(syntax.Power, "", n, number("2")))
		case syntax.Number:
			as(n.Kind, "1", "3", n.Text+"9")
		case syntax.Negate, syntax.Not, syntax.Over, syntax.Power:
			all = append(all, n.Args[0])
		case syntax.Sum, syntax.Product:
			all = append(all, n.Args[0])
			for i := 1; i < len(n.Args) && len(n.Args) > 2; i++ {
				all = append(all, n.With(slices.Delete(slices.Clone(n.Args), i, i+1)...))
			}
		case syntax.Compare:
			if len(n.Args) == 2 {
				as(n.Kind, "=", "!=", "<", "<=", ">", ">=")
			}
		case syntax.And, syntax.Or, syntax.Implies, syntax.If, syntax.Iff:
			all = append(all, n.Args...)
			as(syntax.And, "")
			as(syntax.Or, "")
			if len(n.Args) == 2 {
				as(syntax.If, "")
				as(syntax.Implies, "")
				as(syntax.Iff, "")
			}
		case syntax.Property:
			as(n.Kind, "stable", "unstable", "saddle", "spiral", "node", "hyperbolic")
		}
		if n.IsFormula() {
			all = append(all, not(n))
		}
		return all
	}
}

// rephrasings returns the edit that keeps the meaning.
func rephrasings(symbol, positive func() *node) edit {
	return func(n *node) (all []*node) {
		if s := symbol(); isScalar(n) {
			all = append(all, sum(times(sum(n, s), number("2")), negate(n), negate(s), negate(s)))
			p := positive()
			all = append(all, times(n, syntax.New(syntax.Call, "sqrt", times(p, p)), syntax.New(syntax.Over, "", p)))
		}
		reversed, negated := slices.Clone(n.Args), []*node{}
		slices.Reverse(reversed)
		for _, a := range n.Args {
			negated = append(negated, not(a))
		}
		switch n.Kind {
		case syntax.Sum, syntax.Set, syntax.Iff:
			all = append(all, n.With(reversed...))
		case syntax.Product:
			all = append(all, times(append([]*node{number("1")}, reversed...)...))
			if i := slices.IndexFunc(n.Args, func(a *node) bool { return a.Kind == syntax.Sum }); i >= 0 {
				var terms []*node
				for _, term := range n.Args[i].Args {
					terms = append(terms, n.With(slices.Replace(slices.Clone(n.Args), i, i+1, term)...))
				}
				all = append(all, sum(terms...))
			}
		case syntax.Compare:
			if p := positive(); len(n.Args) == 2 && n.Text != "~" && isScalar(n.Args[0]) && isScalar(n.Args[1]) {
				a, b := n.Args[0], n.Args[1]
				all = append(all, n.With(times(p, a), times(p, b)), n.With(sum(a, p), sum(b, p)), n.With(negate(b), negate(a)))
			}
		case syntax.And:
			all = append(all, n.With(reversed...), not(syntax.New(syntax.Or, "", negated...)))
		case syntax.Or:
			all = append(all, n.With(reversed...), not(syntax.New(syntax.And, "", negated...)))
		case syntax.If, syntax.Implies:
			all = append(all, n.With(negated[1], negated[0]))
		}
		if n.IsFormula() {
			all = append(all, not(not(n)))
		}
		return all
	}
}

// someOf returns at most n of the nodes.
func someOf(nodes []*node, n int, random *rand.Rand) []*node {
	random.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	return nodes[:min(n, len(nodes))]
}
