package latex

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// An equilibrium is one that the manuscript prints or names.
type equilibrium struct {
	draft.Equilibrium
	symbol      symbol // as printed; may be empty
	from        *statement
	aliases     map[symbol]int
	coordinates []*syntax.Node // as printed, by state; nil where there is no formula
	points      []point        // where it is, at random parameters
	mixed       bool           // whether its coordinates hold at some of the points and fail at others
	printed     bool           // whether the output declares it even if no claim needs it
}

// coordinate returns the index of the state that s stands for at e, which may be nil.
func (e *equilibrium) coordinate(s symbol) (int, bool) {
	if e == nil {
		return 0, false
	}
	i, ok := e.aliases[s]
	return i, ok
}

func (c *claimer) findEquilibria(about []*statement) {
	var symbolic []*tuple
	for _, s := range about {
		if t := c.tupleIn(s); t != nil && t.isExplicit() {
			c.equilibrium(t)
		} else if t != nil && len(t.aliases) > 0 {
			symbolic = append(symbolic, t)
		} else if name, _ := s.sides[0].lone(); t == nil && isPointName(name) && s.isEquation() && !s.sides[len(s.sides)-1].at(0).is("{") {
			if n := len(s.sides[len(s.sides)-1].bracketed()); n > 1 && n != len(c.states) {
				c.out.Warnf(s.span, "%s is left out: it has %d coordinates, and the system has %d states", name, n, len(c.states))
			}
		}
	}
	for _, t := range symbolic {
		c.equilibrium(t)
	}
	for _, gather := range []func(*statement) *tuple{c.scattered, c.undecoratedPoint, c.leftover} {
		for _, s := range about {
			if t := gather(s); t != nil {
				c.equilibrium(t)
			}
		}
	}
	slices.SortStableFunc(c.equilibria, func(a, b *equilibrium) int { return a.from.index - b.from.index })
}

// equilibrium declares the point of a tuple, and claims its coordinates.
func (c *claimer) equilibrium(t *tuple) {
	e := &equilibrium{symbol: t.name, from: t.statement, aliases: t.aliases, coordinates: make([]*syntax.Node, len(c.states))}
	e.Name, e.Span = cmp.Or(t.name.String(), "E"), t.span
	if known := c.restated(t); known != nil && t.given == nil {
		maps.Copy(known.aliases, t.aliases)
		return
	}
	if !c.admit(t.statement) {
		return
	}
	announced := isPointName(t.name) || equilibriumWords.MatchString(c.context(t.statement)) || slices.ContainsFunc(slices.Collect(maps.Keys(t.aliases)), isCoordinate)
	r := &reading{claimer: c, at: e, findings: findings{guess: t.guess}}
	if f := catch(func() { r.coordinates(t) }); f != nil {
		if announced && (t.name != "" || len(t.aliases) > 0) {
			c.skip("the equilibrium "+e.Name, f)
		}
		return
	}
	if !c.completeSigns(e, t.omitted) {
		c.out.Warnf(t.span, "the equilibrium %s is left out: none with its signs was found in the whole system", e.Name)
		return
	}
	trial := c.try(e)
	numeric := !slices.ContainsFunc(identity(len(c.states)), func(i int) bool {
		return !slices.Contains(t.omitted, i) && (e.coordinates[i] == nil || e.coordinates[i].Has(syntax.Name))
	})
	switch {
	case r.general && trial.right == 0, !announced && (trial.right == 0 || numeric),
		trial.right == 0 && (t.name == "" && intervalLeads[t.lead] || !c.isMeant(t) && otherPointWords.MatchString(c.prose(t.statement))):
	case numeric && trial.right == 0 && !c.isExact(e.coordinates):
		if t.name != "" || equilibriumWords.MatchString(c.prose(t.statement)) {
			c.claim(t.statement, e.Name, "", c.printedAs(e), "its numbers may be rounded, or hold only for some values of the parameters")
		}
	case t.guess != "" && trial.right == 0 && c.printedAs(e) != nil: // it is no place for a Jacobian either
		c.claim(t.statement, e.Name, "", c.printedAs(e), t.guess)
	default:
		c.settle(e, trial, r.findings, t)
	}
}

// restated returns the equilibrium that a tuple without formulas only names again, or nil.
func (c *claimer) restated(t *tuple) *equilibrium {
	zeros := !slices.ContainsFunc(t.entries, func(r row) bool { return r != nil && r.String() != "0" })
	for _, e := range slices.Backward(c.equilibria) {
		shared := false
		for alias := range t.aliases {
			_, ok := e.coordinate(alias)
			shared = shared || ok
		}
		fits := true
		for i, entry := range t.entries {
			fits = fits && (entry == nil || e.Signs[i] == '0')
		}
		if zeros && fits && len(t.aliases) > 0 && (t.name != "" && e.symbol == t.name || shared && (t.name == "" || e.symbol == "") && !t.isExplicit()) {
			e.symbol = cmp.Or(e.symbol, t.name)
			return e
		}
	}
	return nil
}

// coordinates reads what a tuple gives for each state, or what follows it for the symbols in it.
func (r *reading) coordinates(t *tuple) {
	e := r.at
	for i, entry := range t.entries {
		if entry != nil {
			e.coordinates[i] = r.term(entry, t.statement)
		}
	}
	for _, alias := range slices.Sorted(maps.Keys(t.aliases)) {
		i := t.aliases[alias]
		if e.coordinates[i] != nil {
			// Later formulas may use the symbol for the printed coordinate.
			d := &definition{statement: t.statement, name: alias, bodies: []row{t.entries[i]}}
			all := r.definitions[alias]
			at, _ := slices.BinarySearchFunc(all, t.index, func(d *definition, index int) int { return d.index - index })
			r.definitions[alias] = slices.Insert(all, at, d)
			for _, same := range r.definitions[alias] {
				r.spent[same] = r.spent[same] || same.statement == t.statement
			}
			continue
		}
		candidates := filter(r.candidates(alias, t.statement), func(d *definition) bool {
			if d.text() == "0" && d.sentence != t.sentence && (t.isExplicit() || !d.follows(t.statement)) {
				return false // it is that of another equilibrium
			}
			return !r.spent[d] && !d.isSupposed() && (!d.isConstant() || d.follows(t.statement))
		})
		d := cmp.Or(t.given[alias], nearest(candidates, t.statement))
		if d == nil {
			continue
		}
		r.spent[d] = true
		n, found := r.definition(d)
		if n == nil || found.unknown != "" {
			r.out.Warnf(d.span, "the formula for %s is left out: %s", alias, cmp.Or(found.unknown, "it cannot be read"))
			continue
		}
		if differ(filter(candidates, func(other *definition) bool { return other.sentence == d.sentence })) ||
			!d.follows(t.statement) && (d.section != t.section || differ(candidates)) {
			found.guess = cmp.Or(found.guess, fmt.Sprintf("the formula for %s at line %d may belong to another equilibrium", alias, r.line(d.span)))
		}
		e.coordinates[i] = n
		r.add(found)
	}
	for _, n := range e.coordinates {
		switch {
		case n != nil && n.Kind == syntax.Number && strings.Trim(n.Text, "0.") == "":
			e.Signs += "0"
		case r.out.Populations:
			e.Signs += "+"
		default:
			e.Signs += "*"
		}
	}
}

// isExact reports whether numbers can be meant for all parameters: 0 and 1, as
// in a scaled model, or any without a decimal point if there are no parameters.
func (c *claimer) isExact(coordinates []*syntax.Node) bool {
	return !slices.ContainsFunc(coordinates, func(n *syntax.Node) bool {
		return n != nil && n.Text != "0" && n.Text != "1" && (len(c.params) > 0 || strings.Contains(syntax.Format(n), "."))
	})
}

// A trial is how printed coordinates fare at the roots that have their signs.
type trial struct {
	right      int     // roots at which they hold
	at, others []point // the admissible roots at which they hold, and at which they do not
	stray      bool    // whether they fail at a root that is not admissible
}

func (c *claimer) rootsWith(signs string) []point {
	if _, ok := c.patterns[signs]; !ok {
		c.patterns[signs] = c.machine.roots(signs)
	}
	return c.patterns[signs]
}

func (c *claimer) try(e *equilibrium) (t trial) {
	values := c.compileAll(e.coordinates)
	for _, p := range slices.Concat(c.printedRoots(values), c.rootsWith(e.Signs)) {
		c.machine.moveTo(p)
		holds := true
		for i, v := range values {
			holds = holds && (v == nil || agree(v(), p.states[i]))
		}
		switch admissible := p.isAdmissible() || !c.out.Populations; {
		case holds && admissible:
			t.right, t.at = t.right+1, append(t.at, p)
		case holds:
			t.right++
		case admissible:
			t.others = append(t.others, p)
		default:
			t.stray = true
		}
	}
	return t
}

func (c *claimer) compileAll(nodes []*syntax.Node) []value {
	values := make([]value, len(nodes))
	for i, n := range nodes {
		if n != nil {
			values[i] = c.machine.compile(n)
		}
	}
	return values
}

// printedRoots returns the random points at which the coordinates are an equilibrium.
// One may be given by the others, so they are put in as often as there are states.
func (c *claimer) printedRoots(values []value) []point {
	return filter(c.machine.samples(5*rootSamples), func(p point) bool {
		c.machine.moveTo(p)
		for range values {
			for i, v := range values {
				if v != nil {
					p.states[i] = v()
					*c.machine.register(c.out.States[i].Name) = p.states[i]
				}
			}
		}
		return c.machine.isRoot(p)
	})
}

// settle declares e and makes its claim.
//
// A pattern of signs names every equilibrium that has it. If the printed one is
// right but has such company, as E+ has E-, the pattern is narrowed to it, and
// the claim is only that the rates vanish there.
func (c *claimer) settle(e *equilibrium, t trial, found findings, from *tuple) {
	complete := !slices.Contains(e.coordinates, nil)
	formula, doubt := c.printedAs(e), found.unknown
	e.points, e.mixed = slices.Concat(t.at, t.others), len(t.at) > 0 && len(t.others) > 0
	// The search may miss a twin that is admissible only for rare parameters, but a square root betrays it.
	twin := formula != nil && c.reach(formula)["sqrt"]
	several := len(t.others) > 0 || t.stray || twin || strings.Contains(e.Signs, "*")
	narrow := false
	switch {
	case doubt != "", formula == nil:
	case t.right > 0 && len(t.at) == 0 && len(t.others) > 0:
		doubt = "it seems never to be admissible, and another equilibrium has its signs"
	case t.right > 0 && several && complete && strings.Trim(e.Signs, "0") != "":
		narrow, e.Where, e.points = true, formula, t.at
	case t.right > 0 && (len(t.others) > 0 || twin):
		doubt = inCompany
	case t.right == 0:
		doubt = cmp.Or(found.guess, c.excuse(e.from), c.reordered(e))
		if !strings.Contains(e.Signs, "0") {
			doubt = cmp.Or(doubt, c.looseTotal())
		}
		if !c.isMeant(from) || from.name == "" && len(from.aliases) == 0 && len(t.others) == 0 {
			doubt = cmp.Or(doubt, "the text may not mean it as an equilibrium")
		}
	}
	e = c.register(e)
	e.printed = e.printed || doubt == "" && formula != nil
	if formula == nil {
		return
	}
	at := e.Name
	if narrow || complete && t.right == 0 && len(e.points) == 0 || strings.Trim(e.Signs, "0") == "" {
		at, formula = "", syntax.New(syntax.If, "", c.atRest(), formula)
	}
	c.claim(from.statement, e.Name, at, formula, doubt)
}

var intervalLeads = seq.WordSet("in on interval of to from within")

const inCompany = "several equilibria have these signs"

// hasCompany reports whether e names several points at the same parameters.
func (e *equilibrium) hasCompany() bool {
	for i := 1; i < len(e.points); i++ {
		if p, q := e.points[i], e.points[i-1]; slices.Equal(p.params, q.params) && !p.coincides(q) {
			return true
		}
	}
	return e.Where == nil && e.mixed
}

// register adds e to the equilibria, or returns the one that it repeats.
func (c *claimer) register(e *equilibrium) *equilibrium {
	for _, known := range c.equilibria {
		same := e.Where == nil && known.Where == nil || e.Where != nil && known.Where != nil && syntax.Format(e.Where) == syntax.Format(known.Where)
		if same && known.Signs == e.Signs && (known.symbol == e.symbol || e.symbol == "") {
			maps.Copy(known.aliases, e.aliases)
			return known
		}
	}
	if e.symbol == "" {
		for n := len(c.equilibria); n == len(c.equilibria) || !c.pool.Free(e.Name); n++ {
			e.Name = fmt.Sprintf("Eq%d", n+1)
		}
	}
	e.Name = c.pool.Take(e.Name)
	c.equilibria = append(c.equilibria, e)
	return e
}

// printedAs returns (x, y) = (…, …) for the coordinates that have a formula, or nil if it says no more than the signs.
func (c *claimer) printedAs(e *equilibrium) *syntax.Node {
	var states, values []*syntax.Node
	says := !slices.Contains(e.coordinates, nil)
	for i, n := range e.coordinates {
		if n != nil {
			states, values = append(states, draft.Name(c.out.States[i].Name)), append(values, n)
			says = says || e.Signs[i] != '0'
		}
	}
	if !says {
		return nil
	}
	return syntax.Comparison(grouped(states), "=", grouped(values))
}

// atRest returns (x', y') = (0, 0).
func (c *claimer) atRest() *syntax.Node {
	var rates, zeros []*syntax.Node
	for _, s := range c.out.States {
		rates, zeros = append(rates, syntax.New(syntax.Prime, "", draft.Name(s.Name))), append(zeros, draft.Number("0"))
	}
	return syntax.Comparison(grouped(rates), "=", grouped(zeros))
}

func grouped(members []*syntax.Node) *syntax.Node {
	if len(members) == 1 {
		return members[0]
	}
	return syntax.New(syntax.Tuple, "", members...)
}

// reordered says so if the coordinates are an equilibrium in another order.
func (c *claimer) reordered(e *equilibrium) string {
	if slices.Contains(e.coordinates, nil) {
		return ""
	}
	values := c.compileAll(e.coordinates)
	for _, p := range c.machine.samples(3) {
		c.machine.moveTo(p)
		printed := evaluate(values)
		if orders(len(printed), func(order []int) bool {
			for i, k := range order {
				p.states[k] = printed[i]
			}
			return c.machine.isRoot(p)
		}) {
			return "it is an equilibrium if the states are in another order"
		}
	}
	return ""
}
