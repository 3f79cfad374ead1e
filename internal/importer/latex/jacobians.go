package latex

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/dense"
)

var (
	jacobianWords    = regexp.MustCompile(`jacob|(variational|community|stability) matri|lineari[sz]|якоби|雅可比`)
	generationWords  = regexp.MustCompile(`generation|new infection|transition|transmission matri|compound`)
	diseaseFreeWords = regexp.MustCompile(`(disease|infection|virus) free|\bdfe\b|bebas penyakit|libre de`)
	interiorWords    = regexp.MustCompile(`endemi[ck]|interior|coexist|co exist|positive (equilibri|steady)`)
	anywhereWords    = regexp.MustCompile(`\b(any|arbitrary|general|generic)\b`)
)

// A matrix is a printed Jacobian, read at one equilibrium or at any point.
type matrix struct {
	findings
	at      *equilibrium
	states  []int            // those of its rows and columns, ascending
	entries [][]*syntax.Node // in that order
	// printed and actual are its values and the model's, at each point that was tried.
	printed, actual [][][]float64
	points          []point
}

// jacobian claims the matrix of a statement, if it is the Jacobian.
func (c *claimer) jacobian(s *statement) {
	cells, place, sure := c.jacobianIn(s)
	if cells == nil || !c.admit(s) {
		return
	}
	var readings []*matrix
	for _, at := range c.places() {
		m, f := c.readMatrix(cells, s, at)
		if f != nil {
			if sure && !slices.ContainsFunc(cells[0], func(r row) bool { return r.has(isSlope) }) {
				c.skip("the Jacobian", f)
			}
			return
		}
		readings = append(readings, m)
	}
	m, certain := c.choose(readings, s, place)
	if !m.holds() && (!certain || m.at != nil && m.at.hasCompany()) {
		if other := c.atArgument(cells, s, place); other != nil {
			m, certain = other, true
		} else if !certain {
			m = cmp.Or(c.onBoundary(cells, s), m)
		}
	}
	if m.errors() >= len(cells) && slices.Concat(s.sides...).has(func(b box) bool { return b.mark == barred }) {
		m.guess = cmp.Or(m.guess, "it stands in bars, and may be the determinant of another matrix")
	}
	doubt := m.unknown
	if doubt == "" && !m.holds() {
		if doubt = cmp.Or(m.guess, c.excuse(s), c.explain(m, readings, certain), c.looseTotal()); !sure && (doubt != "" || len(cells) < len(c.states)) {
			return
		}
	}
	if m.unknown != "" && !sure {
		return
	}
	at := ""
	if m.at != nil {
		if !slices.Contains(c.equilibria, m.at) {
			m.at = c.register(m.at)
		}
		at = m.at.Name
	}
	c.claim(s, strings.TrimSuffix("Jacobian at "+at, " at "), at, m.formula(len(c.states)), doubt)
}

// formula equates m with the Jacobian of a system of n states, or with its entries if m is only a block.
func (m *matrix) formula(n int) *syntax.Node {
	var rows, places []*syntax.Node
	for a, i := range m.states {
		rows = append(rows, syntax.New(syntax.List, "", m.entries[a]...))
		for _, j := range m.states {
			places = append(places, syntax.New(syntax.Index, "jacobian", draft.Number(strconv.Itoa(i+1)), draft.Number(strconv.Itoa(j+1))))
		}
	}
	if len(m.states) < n {
		return syntax.Comparison(grouped(places), "=", grouped(slices.Concat(m.entries...)))
	}
	return syntax.Comparison(draft.Name("jacobian"), "=", syntax.New(syntax.List, "", rows...))
}

// isSlope reports whether b belongs to an entry that is not worked out, such as ∂f/∂x.
func isSlope(b box) bool { return isDerivative(b) || b.is("∂") }

// jacobianIn returns the last square matrix of a statement that may be the
// Jacobian, what says where it is taken, and whether its name leaves no doubt.
func (c *claimer) jacobianIn(s *statement) (cells [][]row, place row, sure bool) {
	sides := s.equalSides()
	for _, side := range sides {
		side = writtenOut(side)
		b := side.at(0)
		if cells != nil && c.onlyNames(b.cells) && !slices.Concat(cells[0]...).has(isSlope) {
			continue
		}
		if len(side) == 2 && side[1].is("|") {
			b.sub = side[1].sub
		} else if len(side) != 1 {
			continue
		}
		if b.mark == barred && sides[len(sides)-1].String() == "0" {
			return nil, nil, false // a characteristic equation
		}
		if b.kind == matrixBox && b.sup == nil && c.statesOf(len(b.cells)) != nil &&
			!slices.ContainsFunc(b.cells, func(line []row) bool { return len(line) != len(b.cells) }) {
			cells, place = b.cells, slices.Concat(place, b.sub)
		} else if name := sides[0].at(0); b.kind == matrixBox && name.text == "J" && name.sup == nil && len(b.cells) > 1 {
			c.out.Warnf(s.span, "this Jacobian is left out: it is not a plain matrix of %d by %[1]d entries", len(c.states))
		}
	}
	head := sides[0]
	if cells == nil || slices.ContainsFunc(head, box.isOperator) && head.closing(1) != len(head)-1 {
		return nil, nil, false
	}
	first := head.at(0)
	if first.kind == matrixBox || len(head) == 0 {
		return cells, place, false
	}
	if first.text == "D" && head.at(1).kind == letterBox { // Df(E)
		first, head = head[1], head[1:]
		first.text = "J"
	}
	sure = first.kind == letterBox && (first.text == "J" || first.text == "Jac") && first.sup == nil
	if !sure && (first.kind != letterBox || first.sup != nil || !jacobianWords.MatchString(c.context(s)) || generationWords.MatchString(c.context(s))) {
		return nil, nil, false
	}
	first.text = "E"
	if len(head) == 2 && head[1].is("|") {
		head, place = head[:1], head[1].sub
	}
	return cells, slices.Concat(first.sub, head[1:], head[1:].last().sub, place, row{first}), sure
}

// writtenOut returns diag(a, b), or a matrix after a sign or a fraction, as a plain matrix, and any other row as it is.
func writtenOut(r row) row {
	if name, entries := r.applied(); name == "diag" && len(entries) <= maxClaimedStates {
		m := box{kind: matrixBox, cells: make([][]row, len(entries)), span: r.span()}
		for i, entry := range entries {
			m.cells[i] = slices.Repeat([]row{{{kind: numberBox, text: "0", span: m.span}}}, len(entries))
			m.cells[i][i] = entry
		}
		return row{m}
	}
	factor, m := r.at(0), r.last()
	if len(r) != 2 || m.kind != matrixBox || m.mark == barred || !factor.is("-") && factor.kind != fractionBox && factor.kind != numberBox {
		return r
	}
	lines := m.cells
	m.cells = make([][]row, len(lines))
	for i, line := range lines {
		for _, cell := range line {
			if cell.String() != "0" {
				cell = append(row{factor}, enclose("(", cell, ")", cell.span())...)
			}
			m.cells[i] = append(m.cells[i], cell)
		}
	}
	return row{m}
}

// onlyNames reports whether a matrix has a letter that is defined nowhere, so that it can only name the entries of the one before.
func (c *claimer) onlyNames(cells [][]row) bool {
	return slices.ContainsFunc(slices.Concat(cells...), func(cell row) bool {
		name, lone := cell.lone()
		return lone && c.names[name] == "" && c.definitions[name] == nil && c.undecorated(name) == ""
	})
}

func (c *claimer) readMatrix(cells [][]row, s *statement, at *equilibrium) (*matrix, *fault) {
	r, n := &reading{claimer: c, at: at}, len(cells)
	order := c.statesOf(n)
	m := &matrix{at: at, states: slices.Sorted(slices.Values(order)), entries: make([][]*syntax.Node, n)}
	for k, state := range order {
		order[k] = slices.Index(m.states, state)
	}
	letters := c.lettersOf(cells, s)
	if f := catch(func() {
		for i, line := range cells {
			entries := make([]*syntax.Node, n)
			for j, cell := range line {
				name, _ := cell.lone()
				if d := letters[name]; d != nil {
					entries[order[j]] = r.helper(d)
				}
				if entries[order[j]] == nil {
					entries[order[j]] = r.term(cell, s)
				}
			}
			m.entries[order[i]] = entries
		}
	}); f != nil {
		return nil, f
	}
	m.findings = r.findings
	points := c.machine.samples(6)
	if at != nil {
		points = at.points
	}
	values := c.compileAll(slices.Concat(m.entries...))
	for _, p := range points {
		actual := expr.Submatrix(c.machine.slopes(c.machine.rates, p), m.states)
		if dense.AllFinite(slices.Concat(actual...)) && m.unknown == "" {
			m.points, m.actual = append(m.points, p), append(m.actual, actual)
			m.printed = append(m.printed, slices.Collect(slices.Chunk(evaluate(values), n)))
		}
	}
	return m, nil
}

// lettersOf returns the definitions of a matrix that is all letters, which may be those of the model too.
func (c *claimer) lettersOf(cells [][]row, s *statement) map[symbol]*definition {
	letters := map[symbol]*definition{}
	for _, cell := range slices.Concat(cells...) {
		name, lone := cell.lone()
		i := slices.IndexFunc(c.definitions[name], func(d *definition) bool { return d.follows(s) && d.args == nil })
		if lone && i >= 0 {
			letters[name] = c.definitions[name][i]
		} else if cell.String() != "0" {
			return nil
		}
	}
	return letters
}

// wrong counts the entries that differ from the actual ones at some point.
func (m *matrix) wrong(actual [][][]float64, order []int) (count int) {
	for i, a := range order {
		for j, b := range order {
			for k, printed := range m.printed {
				if !agree(printed[i][j], actual[k][a][b]) {
					count++
					break
				}
			}
		}
	}
	return count
}

// errors is how many entries are wrong. All are, if the matrix could not be tried.
func (m *matrix) errors() int {
	if len(m.points) == 0 {
		return len(m.entries) * len(m.entries)
	}
	return m.wrong(m.actual, identity(len(m.entries)))
}

func identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func (m *matrix) holds() bool { return m.errors() == 0 }

// explain returns another reading under which a matrix that fails would be right, or "".
func (c *claimer) explain(m *matrix, readings []*matrix, certain bool) string {
	n, errors := len(m.entries), m.errors()
	nonzero := len(filter(slices.Concat(m.entries...), func(n *syntax.Node) bool { return n.Text != "0" }))
	switch {
	case len(m.points) == 0:
		return "no point was found at which to try the reading"
	case !certain:
		return "the text does not say plainly where it is taken"
	case m.wrong(c.frozen(m), identity(n)) < errors:
		return "it seems to treat a total of the states as a constant"
	case m.at != nil && m.at.hasCompany() && (m.holdsSomewhere() || !m.starred && !m.general):
		return inCompany
	case orders(n, func(order []int) bool { return 2*m.wrong(m.actual, order) < errors }):
		return "it fits better if the states are in another order"
	case n > 2 && 3*errors > 2*nonzero || errors == n*n || n < len(c.states) && 2*errors > nonzero:
		return "too few of its entries fit for it to be this model's Jacobian"
	}
	for _, other := range readings {
		// Terms vanish on the boundary, and their mistakes with them.
		fair := other.at != nil && (!other.general && other.guess == "" || !strings.Contains(other.at.Signs, "0"))
		if fair && other.holds() && (m.at == nil || !m.general || !m.at.hasFormula()) {
			return "it holds at " + other.at.Name + ", which may be meant"
		}
	}
	return ""
}

func (e *equilibrium) hasFormula() bool {
	return slices.ContainsFunc(e.coordinates, func(n *syntax.Node) bool { return n != nil })
}

// holdsSomewhere reports whether the whole matrix is right at one of its points.
func (m *matrix) holdsSomewhere() bool {
	for k := range m.points {
		if slices.EqualFunc(slices.Concat(m.printed[k]...), slices.Concat(m.actual[k]...), agree) {
			return true
		}
	}
	return false
}

// frozen returns the Jacobian at each point of m, with totals such as N held constant.
func (c *claimer) frozen(m *matrix) (matrices [][][]float64) {
	for _, p := range m.points {
		c.machine.moveTo(p)
		evaluate(c.machine.rates)
		c.machine.frozen = true
		matrices = append(matrices, expr.Submatrix(c.machine.slopes(c.machine.rates, p), m.states))
		c.machine.frozen = false
	}
	return matrices
}
