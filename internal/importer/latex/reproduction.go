package latex

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/dense"
)

func isReproduction(s symbol) bool {
	base, sub, mark := s.parts()
	return base == "R" && (sub == "0" || sub == "o") && (mark == "" || mark == "cal")
}

// reproductionIn returns the definition that a statement gives of R0, of its square, or of
// a reproduction number with another name, such as R_c, or with none. It returns nil for any other statement.
func (c *claimer) reproductionIn(s *statement) (d *definition, squared bool) {
	sides, head := s.equalSides(), s.sides[0].at(0)
	if len(sides) > 1 && len(sides[0]) == 1 && head.kind == letterBox && head.text == "R" && head.sub != nil && !c.isState(head.symbol()) {
		if squared = head.sup.String() == "2"; !squared {
			head = head.indexed()
		}
		if name := head.symbol(); isReproduction(name) && squared || !isReproduction(name) && strings.Contains(c.context(s), "reprodu") && !isCoordinate(name) {
			return &definition{statement: s, name: name, bodies: sides[1:]}, squared
		}
	}
	for _, name := range []symbol{"R_0", "R_o", "R_0^cal", "R_o^cal"} {
		if i := slices.IndexFunc(c.definitions[name], func(d *definition) bool { return d.statement == s }); i >= 0 && !c.isState(name) {
			return c.definitions[name][i], false
		}
	}
	if len(sides) > 1 && len(sides[0]) == 1 && head.isCommand() && strings.Contains(c.context(s), "reprodu") {
		return &definition{statement: s, bodies: sides[1:]}, false // its macro is defined in another file
	}
	if len(s.sides) == 1 && copulas[s.lead] && strings.Contains(c.prose(s)[:s.said], "reprodu") {
		return &definition{statement: s, bodies: s.sides}, false
	}
	return nil, false
}

// reproduction claims the formula of a statement, if it gives R0.
func (c *claimer) reproduction(s *statement) {
	d, squared := c.reproductionIn(s)
	if d == nil || d.isConstant() || s.isSupposed() || !c.admit(s) {
		return
	}
	g := c.generation()
	r := &reading{claimer: c}
	if g != nil {
		r.at = g.at
	}
	body, found := r.definition(d)
	if body == nil {
		// ρ(FV⁻¹) is no formula to miss, but one with a macro from another file is.
		if text := d.bodies[len(d.bodies)-1]; isReproduction(d.name) && text.has(box.isCommand) {
			if f := catch(func() { r.term(text, s) }); f != nil {
				c.skip("R0", f)
			}
		}
		return
	}
	if squared {
		body = draft.Call("sqrt", body)
	}
	formula := syntax.Comparison(draft.Name("reproduction"), "=", body)
	if g != nil && found.unknown == "" {
		g = c.pinned(g, body, s)
	}
	switch {
	case !isReproduction(d.name) && (g == nil || found.unknown != "" || found.general || !c.isRadius(g, body)):
		// It may be the number of one strain or one route, or that at a later time.
	case found.unknown != "" && strings.Contains(d.text(), "rho("):
	case found.unknown != "":
		c.claim(s, "R0", "", formula, found.unknown)
	case g == nil:
		c.claim(s, "R0", "", formula, "the infected states and the disease-free equilibrium could not be inferred")
	default:
		doubt := ""
		if holds, why := c.tryReproduction(g, body); !holds {
			doubt = cmp.Or(found.guess, c.excuse(s), c.looseTotal(), c.unprotected(g, body), why, c.otherNumber(s))
		}
		if doubt == "" {
			doubt = c.assumeFractions(s)
		}
		c.claim(s, "R0", c.adopt(g), formula, doubt)
	}
}

// pinned returns g at one point of a line of disease-free equilibria, if the formula is meant
// for that point: without births any S is at rest, and R0 is printed for S = N or S = 1.
func (c *claimer) pinned(g *generation, formula *syntax.Node, s *statement) *generation {
	if strings.Count(g.at.Signs, "+") != 1 || !g.at.hasCompany() || c.isRadius(g, formula) {
		return g
	}
	i := strings.Index(g.at.Signs, "+")
	sizes := []*syntax.Node{draft.Number("1")}
	for _, p := range filter(c.params, func(p symbol) bool { return p.base() == "N" }) {
		sizes = append(sizes, draft.Name(c.names[p]))
	}
	for _, size := range sizes {
		at, coordinates := c.unprinted("DFE", g.at.Signs), slices.Repeat([]*syntax.Node{draft.Number("0")}, len(c.states))
		coordinates[i] = size
		at.Where, at.points = syntax.Comparison(draft.Name(c.out.States[i].Name), "=", size), c.printedRoots(c.compileAll(coordinates))
		if narrow := (&generation{at, g.infected, g.infections}); c.isRadius(narrow, formula) {
			c.out.Warnf(s.span, "R0 is taken where %s, since the disease-free equilibria form a line", syntax.Format(at.Where))
			return narrow
		}
	}
	return g
}

func (c *claimer) isRadius(g *generation, formula *syntax.Node) bool {
	holds, _ := c.tryReproduction(g, formula)
	return holds
}

// adopt writes the split into the model, and returns the name of its equilibrium.
func (c *claimer) adopt(g *generation) string {
	if !slices.Contains(c.equilibria, g.at) {
		g.at = c.register(g.at)
	}
	c.out.Infected, c.out.Infections = nil, nil
	for k, i := range g.infected {
		name := c.out.States[i].Name
		if c.out.Infected = append(c.out.Infected, name); g.infections[k] != nil {
			c.out.Infections = append(c.out.Infections, draft.Assignment{Name: name, Value: g.infections[k]})
		}
	}
	return g.at.Name
}

// assumeFractions assumes that factors such as 1 - p are positive, as a formula for R0 needs. If it cannot, it says why.
func (c *claimer) assumeFractions(s *statement) string {
	conditions := c.fractions()
	for _, p := range c.out.Params {
		if *c.machine.register(p.Name) = math.NaN(); p.Value != nil {
			*c.machine.register(p.Name) = c.machine.compile(p.Value)()
		}
	}
	if !c.areFractions(conditions) {
		return "a factor such as 1 - p is not positive at the printed values"
	}
	for _, condition := range conditions[len(c.out.Assumptions):] {
		c.out.Warnf(s.span, "R0 needs %s, which is assumed", syntax.Abridge(condition, 60))
	}
	c.out.Assumptions = conditions
	return ""
}

// areFractions reports whether none of the conditions fails at the machine's point.
func (c *claimer) areFractions(conditions []*syntax.Node) bool {
	return !slices.ContainsFunc(conditions, func(n *syntax.Node) bool { return c.machine.compile(n.Args[0])() <= 0 })
}

// unprotected says so if the formula is right where everyone is susceptible,
// while the disease-free equilibrium has others too, such as the vaccinated.
func (c *claimer) unprotected(g *generation, formula *syntax.Node) string {
	susceptible := slices.IndexFunc(c.states, func(s symbol) bool { return strings.EqualFold(s.base(), "S") })
	if susceptible < 0 || strings.Count(g.at.Signs, "+") < 2 {
		return ""
	}
	naive := *g.at
	naive.points = nil
	for _, p := range g.at.points {
		states := make([]float64, len(p.states))
		for _, x := range p.states {
			states[susceptible] += x
		}
		naive.points = append(naive.points, point{p.params, states})
	}
	if c.isRadius(&generation{&naive, g.infected, g.infections}, formula) {
		return "it holds where everyone is susceptible, which is not the disease-free equilibrium"
	}
	return ""
}

// otherNumber says so if R0 may be that of a simpler model than the system.
func (c *claimer) otherNumber(s *statement) string {
	for name, all := range c.definitions {
		base, sub, mark := name.parts()
		if base == "R" && !isReproduction(name) && !c.isState(name) && !isCoordinate(name) && (len(sub) == 1 && strings.Contains("cevCEV", sub) || sub == "eff") &&
			(mark == "" || mark == "cal") && !all[0].isConstant() && !all[0].bodies[0].symbols()["t"] && !all[0].bodies[0].symbols()[c.states[0]] {
			return "the text also has a control or effective number, so R0 may leave the controls out"
		}
	}
	if slices.ContainsFunc(c.rivals(), func(other *system) bool {
		return other.first().index > c.system.last().index && other.first().index < s.index && other.has(c.states[0])
	}) {
		return "it may belong to a submodel"
	}
	if prose := c.prose(s); strings.Contains(prose, "absence") || strings.Contains(prose, "without") || strings.Contains(prose, "classical") {
		return "it may belong to a simpler model"
	}
	return ""
}

// fractions returns 1 - p > 0 for each such factor of the equations, which only makes sense for a fraction p.
func (c *claimer) fractions() []*syntax.Node {
	var found []*syntax.Node
	seen := map[*syntax.Node]bool{}
	var visit func(n *syntax.Node)
	visit = func(n *syntax.Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		if n.Kind == syntax.Sum && n.Args[0].Text == "1" && n.Args[1].Kind == syntax.Negate && !c.mentionsState(n, c.machine.isState) {
			condition := syntax.Comparison(n, ">", draft.Number("0"))
			if !slices.ContainsFunc(found, func(other *syntax.Node) bool { return syntax.Format(other) == syntax.Format(condition) }) {
				found = append(found, condition)
			}
		}
		for _, arg := range n.Args {
			visit(arg)
		}
		if l := c.letNamed(n.Text); l != nil && l.Args == nil {
			visit(l.Body)
		}
	}
	for _, s := range c.out.States {
		visit(s.Rate)
	}
	return found
}

func (c *claimer) letNamed(name string) *draft.Let {
	if i := slices.IndexFunc(c.out.Lets, func(l draft.Let) bool { return l.Name == name }); i >= 0 {
		return &c.out.Lets[i]
	}
	return nil
}

// mentionsState reports whether n, or a let in it, has a name that passes the test.
func (c *claimer) mentionsState(n *syntax.Node, test func(name string) bool) bool {
	names := c.reach(n)
	return slices.ContainsFunc(c.out.States, func(v draft.Variable) bool { return names[v.Name] && test(v.Name) })
}

// tryReproduction reports whether a formula is the spectral radius of F V⁻¹.
// If not, it may give a reason why the formula can yet be right.
func (c *claimer) tryReproduction(g *generation, formula *syntax.Node) (holds bool, why string) {
	printed, conditions := c.machine.compile(formula), c.fractions()
	infections := make([]value, len(g.infections))
	for k, n := range g.infections {
		infections[k] = c.machine.compile(cmp.Or(n, draft.Number("0")))
	}
	compare := func(p point) (said, radius float64) {
		radius = c.radius(g, infections, p)
		return printed(), radius
	}
	var below, above *point
	tried, right := 0, 0
	for _, p := range g.at.points {
		said, radius := compare(p)
		if !dense.Finite(radius) || !c.areFractions(conditions) {
			continue
		}
		if tried++; agree(said, radius) {
			right++
		}
		if said < 1 {
			below = &p
		} else {
			above = &p
		}
	}
	switch {
	case tried == 0:
		return false, "no point was found at which to try the reading"
	case right == tried:
		return true, ""
	case g.at.hasCompany():
		return false, inCompany
	case below == nil || above == nil:
		return false, "it could not be compared with the model's threshold"
	}
	// Every split gives a number that is 1 at the same parameters. Find some by bisection.
	for range 40 {
		middle := point{slices.Clone(below.params), slices.Clone(below.states)}
		for i := range middle.params {
			middle.params[i] = math.Sqrt(below.params[i] * above.params[i])
		}
		if !c.machine.descend(middle) {
			return false, "it could not be compared with the model's threshold"
		}
		if said, _ := compare(middle); said < 1 {
			below = &middle
		} else {
			above = &middle
		}
	}
	if _, radius := compare(*above); !(math.Abs(radius-1) > 1e-4) {
		return false, "it has the right threshold, but counts generations in another way than our split"
	}
	return false, ""
}
