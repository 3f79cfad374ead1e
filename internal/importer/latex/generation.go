package latex

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/dense"
)

// A generation is the split of a model that gives its reproduction number.
type generation struct {
	at         *equilibrium
	infected   []int
	infections []*syntax.Node // what enters each; nil for nothing
}

// generation infers the split, or returns nil. The disease-free equilibrium is
// the printed one that the text calls so, or the only printed one that can be,
// or else the one at which only the states named as susceptibles are present.
func (c *claimer) generation() *generation {
	var possible []*generation
	for _, e := range c.equilibria {
		if g := c.split(e); g != nil && e.from != nil && diseaseFreeWords.MatchString(c.prose(e.from)) {
			return g
		} else if g != nil && !slices.ContainsFunc(possible, func(other *generation) bool { return other.at.Signs == e.Signs }) {
			possible = append(possible, g)
		}
	}
	if len(possible) == 1 {
		return possible[0]
	}
	for _, present := range []string{"SsNTxX", "SsNTxXV", "SsNTxXVR"} {
		signs := ""
		for _, s := range c.states {
			signs += map[bool]string{true: "+", false: "0"}[strings.Contains(present, s.base())]
		}
		if g := c.split(c.unprinted("DFE", signs)); g != nil && len(possible) == 0 {
			return g
		}
	}
	return nil
}

// split returns the generation at e, or nil if e cannot be free of a disease.
//
// A new infection is a gain that needs both an absent state and a present one.
// The infected states are the absent ones from which a chain of flows leads to such a gain.
func (c *claimer) split(e *equilibrium) *generation {
	if len(e.points) == 0 || !c.out.Populations {
		return nil
	}
	present := func(name string) bool {
		return e.Signs[slices.IndexFunc(c.out.States, func(v draft.Variable) bool { return v.Name == name })] != '0'
	}
	p, n := e.points[0], len(c.states)
	flows := c.machine.slopes(c.machine.rates, p)
	infected, infections := make([]bool, n), make([]*syntax.Node, n)
	for i, s := range c.out.States {
		var gains []*syntax.Node
		for _, term := range expanded(s.Rate) {
			if e.Signs[i] != '0' || term.Kind == syntax.Negate || !c.mentionsState(term, present) {
				continue
			}
			active := false
			for j, slope := range c.machine.slopes([]value{c.machine.compile(term)}, p)[0] {
				if e.Signs[j] == '0' && !agree(slope, 0) {
					infected[j], active = true, true
				}
			}
			if active {
				gains = append(gains, term)
			}
		}
		if gains != nil {
			infections[i] = draft.Sum(gains...)
		}
	}
	for range n {
		for i := range n {
			for j := range n {
				infected[j] = infected[j] || infected[i] && e.Signs[j] == '0' && !agree(flows[i][j], 0)
			}
		}
	}
	g := &generation{at: e}
	for i := range n {
		if infected[i] {
			g.infected, g.infections = append(g.infected, i), append(g.infections, infections[i])
		}
	}
	if !slices.ContainsFunc(g.infections, func(n *syntax.Node) bool { return n != nil }) {
		return nil
	}
	return g
}

// expanded returns the terms of a rate, with I (βS - γ) multiplied out.
func expanded(rate *syntax.Node) []*syntax.Node {
	var terms []*syntax.Node
	for _, term := range rate.Operands(syntax.Sum) {
		i := slices.IndexFunc(term.Args, func(factor *syntax.Node) bool {
			return factor.Kind == syntax.Sum && factor.Args[0].Text != "1" && slices.ContainsFunc(factor.Args, func(n *syntax.Node) bool { return n.Kind == syntax.Negate })
		})
		if term.Kind != syntax.Product || i < 0 {
			terms = append(terms, term)
			continue
		}
		for _, part := range term.Args[i].Args {
			terms = append(terms, draft.Product(slices.Replace(slices.Clone(term.Args), i, i+1, part)...))
		}
	}
	return terms
}

// radius returns the spectral radius of F V⁻¹ at p, or NaN, and leaves the machine there.
func (c *claimer) radius(g *generation, infections []value, p point) float64 {
	n := len(g.infected)
	gains, all := c.machine.slopes(infections, p), c.machine.slopes(c.machine.rates, p)
	f, v := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for a, i := range g.infected {
		for b, j := range g.infected {
			f.Set(a, b, gains[a][j])
			v.Set(a, b, gains[a][j]-all[i][j])
		}
	}
	var k mat.Dense
	if !dense.AllFinite(v.RawMatrix().Data) || k.Solve(v, f) != nil {
		return math.NaN()
	}
	spectrum := dense.Eigenvalues(&k)
	if spectrum == nil {
		return math.NaN()
	}
	return dense.SpectralRadius(spectrum)
}
