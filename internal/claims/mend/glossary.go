package mend

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
)

// A glossary says what the names of a model stand for.
type glossary struct {
	model   *model.Model
	symbols []*expr.Expr // the states, then the parameters
	index   map[string]int
	lets    map[string]syntax.Definition // functions too
	// given are the lets in the equations, which are right by definition.
	given map[string]bool
	reach map[*syntax.Node][]string
}

func newGlossary(m *model.Model) *glossary {
	g := &glossary{
		model: m, symbols: slices.Concat(m.StateSymbols(), m.ParamSymbols()), index: map[string]int{},
		lets: m.Definitions(), given: map[string]bool{}, reach: map[*syntax.Node][]string{},
	}
	for i, s := range g.symbols {
		g.index[s.Name()] = i
	}
	for _, s := range m.States {
		for _, name := range g.letsOf(s.Syntax) {
			g.given[name] = true
		}
	}
	return g
}

// letsOf returns the lets that n uses, directly or not, each once.
func (g *glossary) letsOf(n *syntax.Node) []string {
	names, known := g.reach[n]
	if known {
		return names
	}
	g.reach[n] = nil // an argument of a function may bear the name of a let that calls it
	seen := map[string]bool{}
	n.Walk(func(n *syntax.Node) {
		d, isLet := g.lets[n.Text]
		if !isLet || seen[n.Text] || n.Kind != syntax.Name && n.Kind != syntax.Call {
			return
		}
		for _, name := range append([]string{n.Text}, g.letsOf(d.Body)...) {
			if !seen[name] {
				seen[name], names = true, append(names, name)
			}
		}
	})
	g.reach[n] = names
	return names
}

// shareLet reports whether a and b use a common let that may be wrong.
func (g *glossary) shareLet(a, b *syntax.Node) bool {
	return slices.ContainsFunc(g.letsOf(a), func(name string) bool {
		return !g.given[name] && slices.Contains(g.letsOf(b), name)
	})
}

// isDerived reports whether n is a quantity that the model itself determines,
// such as trace or W'. There is nothing in it for an author to get wrong.
func (g *glossary) isDerived(n *syntax.Node) bool {
	if _, isLet := g.lets[n.Text]; isLet && n.Kind != syntax.Index {
		return false
	}
	switch n.Kind {
	case syntax.Name:
		_, isSymbol := g.index[n.Text]
		return !isSymbol && slices.Contains([]string{"trace", "determinant", "reproduction", "jacobian", "eigenvalues"}, n.Text)
	case syntax.Call:
		return slices.Contains([]string{"diff", "coefficient", "hurwitz", "count", "charpoly"}, n.Text)
	}
	return n.Kind == syntax.Prime || n.Kind == syntax.Index
}

// eigenvalueSet returns the set in a formula about eigenvalues, or else nil.
func eigenvalueSet(f *syntax.Node) *syntax.Node {
	if i := slices.IndexFunc(f.Args, func(a *syntax.Node) bool { return a.Kind == syntax.Set }); i >= 0 {
		return f.Args[i]
	}
	return nil
}

// charpolyVariable returns the name that a formula about the characteristic
// polynomial binds, or else "".
func (g *glossary) charpolyVariable(f *syntax.Node) string {
	if (f.Kind == syntax.Compare || f.Kind == syntax.HasFactor) && f.Args[0].Text == "charpoly" && f.Args[0].Kind == syntax.Call && g.isDerived(f.Args[0]) {
		return f.Args[0].Args[0].Text
	}
	return ""
}
