package latex

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/syntax"
)

// This file decides where a printed Jacobian is taken.

// places returns nil for any point, the printed equilibria, and the interior one if none is that.
func (c *claimer) places() []*equilibrium {
	places := append([]*equilibrium{nil}, c.equilibria...)
	if c.out.Populations && !slices.ContainsFunc(c.equilibria, func(e *equilibrium) bool { return !strings.Contains(e.Signs, "0") }) {
		places = append(places, c.unprinted("E^star", strings.Repeat("+", len(c.states))))
	}
	return places
}

// unprinted returns an equilibrium that is known only by its signs.
func (c *claimer) unprinted(name symbol, signs string) *equilibrium {
	return &equilibrium{Equilibrium: draft.Equilibrium{Name: name.String(), Signs: signs},
		symbol: name, aliases: map[symbol]int{}, points: filter(c.rootsWith(signs), point.isAdmissible)}
}

// choose returns the reading that the text points to, and whether it does point
// to one. Otherwise it returns the one that fits best.
func (c *claimer) choose(readings []*matrix, s *statement, place row) (*matrix, bool) {
	general := readings[0]
	at := func(test func(e *equilibrium) bool) *matrix {
		var found *matrix
		for _, m := range readings[1:] {
			// A name that is used again means the latest.
			if test(m.at) && (found == nil || m.at.from != nil && m.at.from.index <= s.index) {
				found = m
			}
		}
		return found
	}
	if m := at(func(e *equilibrium) bool { return c.isNamedBy(e, place[:max(len(place)-1, 0)]) }); m != nil {
		return m, true
	}
	if general.unknown == "" && general.holds() {
		return general, true
	}
	var named *matrix
	if name, _ := place[max(len(place)-1, 0):].lone(); len(name) > 1 { // J_1 and J^* go with E_1 and E^*
		named = at(func(e *equilibrium) bool { return e.symbol[len(e.symbol.base()):] == name[1:] })
	}
	for _, before := range slices.Backward(c.statements[max(s.index-6, 0):s.index]) {
		if named != nil || before.sentence != s.sentence || writtenOut(before.sides[len(before.sides)-1]).at(0).kind == matrixBox {
			break
		}
		named = at(func(e *equilibrium) bool { return e.from == before || c.isNamedBy(e, before.sides[0]) })
	}
	plain := general.general && general.unknown == ""
	if plain && (anywhereWords.MatchString(c.prose(s)) || c.arrangement(c.members(place[:max(len(place)-1, 0)])) != nil) {
		return general, true
	}
	fitter := func(a, b *matrix) int { return a.errors() - b.errors() }
	if named != nil {
		return named, plain || named.starred || fitter(named, slices.MinFunc(readings, fitter)) == 0
	}
	described := filter(readings[1:], func(m *matrix) bool {
		boundary := strings.Contains(m.at.Signs, "0")
		return m.unknown == "" && (boundary && diseaseFreeWords.MatchString(c.prose(s)) ||
			!boundary && (m.starred && m.guess == "" || interiorWords.MatchString(c.prose(s))))
	})
	switch best := slices.MinFunc(readings, fitter); {
	case len(described) > 0 && (!best.holds() || plain):
		return slices.MinFunc(described, fitter), true
	case plain:
		return general, len(place) < 2
	case best.unknown != "":
		return readings[len(readings)-1], false
	default:
		return best, best.at != nil && best.at.from != nil && len(place) < 2 && s.follows(best.at.from)
	}
}

// isNamedBy reports whether the text holds the name of e, or its coordinates.
func (c *claimer) isNamedBy(e *equilibrium, text row) bool {
	if e.symbol != "" && text.String() == string(e.symbol) { // J_{DFE}
		return true
	}
	for i, b := range text {
		if b.kind == letterBox && b.asPoint().symbol() == e.symbol || i == 0 && c.isAt(e, text.list()) {
			return true
		}
		if end := text.closing(i); end > 0 && c.isAt(e, text[i+1:end].list()) {
			return true
		}
	}
	return false
}

// isAt reports whether the items are the coordinates of e, by their symbols or by their values.
func (c *claimer) isAt(e *equilibrium, items []row) bool {
	order := c.statesOf(len(items))
	if order == nil || len(e.points) == 0 {
		return false
	}
	r, p := &reading{claimer: c, at: e}, e.points[0]
	for k, item := range items {
		var n *syntax.Node
		if catch(func() { n = r.term(item, c.system.last().statement) }) != nil || r.findings != (findings{starred: r.starred}) {
			return false
		}
		zero := item.String() == "0"
		if c.machine.moveTo(p); !agree(c.machine.compile(n)(), p.states[order[k]]) || zero != (e.Signs[order[k]] == '0') {
			return false
		}
	}
	return true
}

// atArgument reads a matrix at the equilibrium whose coordinates the place gives, as J(K, 0) does, or returns nil.
func (c *claimer) atArgument(cells [][]row, s *statement, place row) *matrix {
	open := slices.IndexFunc(place, box.opens)
	end := place.closing(open)
	if end < 0 {
		return nil
	}
	items := place[open : end+1].bracketed()
	if len(items) != len(c.states) {
		return nil
	}
	t := &tuple{statement: s, aliases: map[symbol]int{}, entries: make([]row, len(items))}
	for k, i := range c.order {
		t.entries[i] = items[k]
	}
	e := &equilibrium{aliases: t.aliases, coordinates: make([]*syntax.Node, len(items))}
	r := &reading{claimer: c, at: e}
	if catch(func() { r.coordinates(t) }) != nil || r.findings != (findings{}) {
		return nil
	}
	trial := c.try(e)
	if e.points = trial.at; len(trial.others) > 0 || trial.stray || strings.Contains(e.Signs, "*") || c.reach(c.printedAs(e))["sqrt"] {
		e.Where = c.printedAs(e)
	}
	if m, f := c.readMatrix(cells, s, e); f == nil && len(m.points) > 0 {
		return m
	}
	return nil
}

// onBoundary returns a reading that holds at an equilibrium with absent states that the text does not print, or nil.
func (c *claimer) onBoundary(cells [][]row, s *statement) *matrix {
	const most = 3
	if len(c.states) > most {
		return nil
	}
	choices := 1<<len(c.states) - 1
	if !c.out.Populations {
		choices = 1 // signs single out no point but the origin
	}
	for choice := range choices {
		signs := ""
		for i := range c.states {
			signs += []string{"0", "+"}[choice>>i&1]
		}
		if slices.ContainsFunc(c.equilibria, func(e *equilibrium) bool { return e.Signs == signs }) {
			continue
		}
		if m, f := c.readMatrix(cells, s, c.unprinted("", signs)); f == nil && m.unknown == "" && !m.general && m.holds() {
			return m
		}
	}
	return nil
}
