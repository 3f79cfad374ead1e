package mend

import (
	"cmp"
	"math"
	"slices"

	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/symbolic/exact"
)

// maxCircuits bounds the readings of one wrong equation.
const maxCircuits = 6

// mendEquation tries ever larger edits on a goal that fails almost everywhere.
func (s *search) mendEquation() []*change {
	i := slices.IndexFunc(s.points, func(p *point) bool { return p.evaluator(nil).truth(s.goal) == exact.No })
	if i < 0 {
		return nil
	}
	circuits := s.circuits(s.points[i], s.goal)
	circuits = circuits[:min(len(circuits), maxCircuits)]
	sites, v := s.sites(), s.vocabulary()
	local := v.list(sites, slips...)
	singles := func(changes []*change) func(*circuit) []candidate {
		return func(c *circuit) []candidate { return c.singles(changes) }
	}
	// try screens what each finder finds in each circuit, along with other candidates.
	try := func(others []candidate, finders ...func(*circuit) []candidate) []*change {
		var candidates []candidate
		for _, c := range circuits {
			for _, find := range finders {
				candidates = append(candidates, find(c)...)
			}
		}
		return s.best(append(cheapest(candidates, maxScreened), others...), s.weighEquation)
	}

	// The body of a function has a value for each call, so it has no cells.
	var inFunctions []candidate
	for _, c := range local {
		if len(s.lets[c.site.let].Args) > 0 {
			inFunctions = append(inFunctions, single(c))
		}
	}
	found := try(inFunctions, singles(local), func(c *circuit) []candidate { return c.singles(v.list(sites, c.wrongNumber)) })
	if found == nil {
		found = try(nil, singles(v.list(sites, (*catalogue).renaming, (*catalogue).missingName)),
			func(c *circuit) []candidate { return c.singles(v.list(sites, c.missingTerm(v))) })
	}
	if found == nil {
		found = try(nil, func(c *circuit) []candidate { return c.pairs(local) })
	}
	if found == nil {
		found = try(nil, func(c *circuit) []candidate { return c.singles(v.list(sites, c.missingProducts())) })
	}
	return found
}

// weighEquation refuses a draft that spoils a right equation, and favours one
// that mends other wrong ones.
func (s *search) weighEquation(d draft) (penalty float64, ok bool) {
	e := s.points[0].evaluator(d.lets)
	for _, f := range s.wrong {
		if d.lets != nil && e.truth(f) == exact.Yes {
			penalty = -0.3
		}
	}
	return penalty, d.lets == nil || !slices.ContainsFunc(s.right, func(f *syntax.Node) bool { return e.truth(f) == exact.No })
}

// circuits returns the first equation in f that fails at p. One about
// eigenvalues has a reading for each eigenvalue that it may have meant.
func (s *search) circuits(p *point, f *syntax.Node) []*circuit {
	var circuits []*circuit
	e := p.evaluator(nil)
	switch variable, set := s.charpolyVariable(f), eigenvalueSet(f); {
	case e.truth(f) != exact.No:
	case set != nil:
		unmatched, unclaimed := e.match(set.Args)
		for _, z := range unclaimed {
			circuits = append(circuits, newCircuit(p.evaluator(nil), unmatched[0], z))
		}
	case variable != "":
		for _, z := range e.missedRoots(f.Args[1], variable) {
			if imag(z) >= 0 { // its conjugate would tell the same
				at := p.evaluator(nil)
				at.bound = map[string]complex128{variable: z}
				circuits = append(circuits, newCircuit(at, f.Args[1], 0))
			}
		}
	case f.Kind == syntax.Compare:
		for _, l := range links(f) {
			if !near(e.value(l.left), e.value(l.right)) {
				return []*circuit{newCircuit(e, sum(l.left, syntax.New(syntax.Negate, "", l.right)), 0)}
			}
		}
	default:
		for i := 0; i < len(f.Args) && circuits == nil; i++ {
			circuits = s.circuits(p, f.Args[i])
		}
	}
	return circuits
}

// singles returns the changes that mend the circuit on their own.
func (c *circuit) singles(changes []*change) []candidate {
	var found []candidate
	for _, ch := range changes {
		if x := c.byNode[ch.site.node]; x != nil && c.mends(x, c.value(ch.with)) {
			found = append(found, single(ch))
		}
	}
	return found
}

// maxPairs bounds the pairs that one circuit yields.
const maxPairs = 5000

// pairs returns the pairs of changes that mend the circuit together. The two
// meet in some sum, where their effects add, or in some product, where they
// multiply. So each such cell gets a table of the effects on it, in which every
// change looks up its complement: n log n work in place of n².
func (c *circuit) pairs(changes []*change) []candidate {
	effects := make([]table, len(c.cells))
	for i, ch := range changes {
		x := c.byNode[ch.site.node]
		if x == nil {
			continue
		}
		c.try(x, c.value(ch.with), func(a *cell) {
			if (a.node.Kind == syntax.Sum || a.node.Kind == syntax.Product || a == x) && finite(a.ought) && finite(a.trial) && !near(a.trial, a.value) {
				effects[a.order] = append(effects[a.order], entry{fingerprint(a.trial), a.trial, i})
			}
		})
	}
	var found []candidate
	seen := map[[2]int]bool{}
	for _, x := range c.cells {
		t := effects[x.order].sorted()
		for _, first := range t {
			complement := x.ought - first.value + x.value
			if x.node.Kind != syntax.Sum {
				complement = x.ought / first.value * x.value
			}
			for _, second := range t.find(complement) {
				pair := [2]int{first.index, second.index}
				if first.index <= second.index && !seen[pair] && len(found) < maxPairs {
					seen[pair] = true
					found = append(found, both(changes[first.index], changes[second.index]))
				}
			}
		}
	}
	return found
}

// both joins two changes. Slips of one kind, or in one term, are likelier.
func both(a, b *change) candidate {
	cost := a.cost + b.cost
	if a.phrase == b.phrase || a.site.term() == b.site.term() {
		cost -= 0.2
	}
	return candidate{changes: []*change{a, b}, cost: cost}
}

// A table finds things by their values, up to rounding.
type table []entry

type entry struct {
	key   float64
	value complex128
	index int
}

// fingerprint maps complex numbers to a line, along which they are sorted.
func fingerprint(z complex128) float64 { return real(z) + math.Phi*imag(z) }

func (t table) sorted() table {
	slices.SortFunc(t, func(a, b entry) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return a.index - b.index
	})
	return t
}

// find returns the entries of a sorted table whose values are about z.
func (t table) find(z complex128) table {
	if !finite(z) {
		return nil
	}
	key, margin := fingerprint(z), tolerance*size(z)/10+1e-14
	first, _ := slices.BinarySearchFunc(t, key-margin, func(e entry, key float64) int { return cmp.Compare(e.key, key) })
	last := first
	for last < len(t) && t[last].key <= key+margin {
		last++
	}
	return t[first:last]
}
