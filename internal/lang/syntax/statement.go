package syntax

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
)

// Parse reads a file. It leaves out each statement that has a mistake, and goes on to the next.
func Parse(file *source.File) (*File, source.Diagnostics) {
	all, mistakes := scanFile(file)
	statements := split(file.Text, all)
	f := &File{Scope: survey(file.Text, statements), Doubtful: map[string]bool{}}
	commaStyle := slices.ContainsFunc(statements, hasDecimalComma)
	for _, tokens := range statements {
		p := &parser{file: file, scope: f.Scope, tokens: tokens, commaStyle: commaStyle}
		before := *f
		if d := p.try(func() { p.statement(f, len(mistakes) > 0) }); d != nil {
			*f = before
			p.doubt(f)
			if mistakes.Add(d); mistakes.Full() {
				break
			}
		}
	}
	return f, mistakes
}

// doubt records the names that a faulty statement may have been meant to declare.
func (p *parser) doubt(f *File) {
	for i, t := range p.tokens {
		if state, _ := equationHead(p.file.Text, p.tokens[i:]); t.first && state.Text != "" {
			if f.Doubtful[state.Text] = true; i == 0 {
				return
			}
		}
	}
	head := p.tokens[0]
	if head.isWord("scenario") || head.isWord("equilibrium") {
		p.next = 1
		f.Doubtful[Spell(p.label().Text)] = true
		return
	}
	if head.isWord("claim") || head.isWord("assume") || head.isWord("note") {
		return
	}
	for _, t := range p.tokens {
		if t.kind == nameToken {
			f.Doubtful[t.text], f.Doubtful[differential(p.file.Text, t).Text] = true, true
		} else if t.kind == badToken && t.text == `"` { // the open string swallowed the rest of its line
			for _, inside := range scan(strings.TrimLeft(p.file.Text[t.span.Start:t.span.End], `"“”„«`)) {
				f.Doubtful[inside.text] = true
			}
		}
	}
}

// statement reads one statement into f. After a mistake, a note may have lost its claim.
func (p *parser) statement(f *File, afterMistake bool) {
	if state, length := equationHead(p.file.Text, p.tokens); state.Text != "" {
		p.next = length
		f.Equations = append(f.Equations, Definition{Name: state, Body: p.term()})
		p.accept(";")
		return
	}
	first := p.take()
	if first.kind != nameToken || !keywords[first.text] {
		p.fail(first.span, source.BadStatement, "a statement cannot start with "+p.written(first.span), p.statementHint(first))
	}
	switch first.text {
	case "model":
		f.Headers = append(f.Headers, p.header())
	case "source":
		f.Sources = append(f.Sources, p.quoted("the source", ""))
	case "state":
		f.States = append(f.States, several(p, p.declaration)...)
	case "param":
		f.Params = append(f.Params, several(p, p.declaration)...)
	case "assume":
		f.Assumptions = append(f.Assumptions, several(p, p.formula)...)
	case "let":
		f.Lets = append(f.Lets, several(p, p.let)...)
	case "equilibrium":
		f.Equilibria = append(f.Equilibria, several(p, p.equilibrium)...)
	case "scenario":
		f.Scenarios = append(f.Scenarios, p.scenario())
	case "infected":
		f.Infected = append(f.Infected, several(p, func() Word { return p.name("a state") })...)
	case "infections":
		f.Infections = append(f.Infections, several(p, p.assignment)...)
	case "claim":
		f.Claims = append(f.Claims, p.claim(first))
	case "note":
		note := p.quoted("the note", "").Text
		if last := len(f.Claims) - 1; last >= 0 {
			f.Claims[last].Notes = append(f.Claims[last].Notes, note)
		} else if !afterMistake {
			p.fail(first.span, source.BadStatement, "this note has no claim above it", "a remark on anything else is a comment, after #")
		}
	}
	p.accept(";")
}

// otherWords are what books and other programs call the statements.
var otherWords = map[string]string{
	"var": "state", "variable": "state", "compartment": "state", "specie": "state", "init": "state x = …", "initial": "state x = …",
	"const": "param", "constant": "param", "def": "let", "define": "let", "function": "let", "aux": "let",
	"equilibria": "equilibrium", "theorem": "claim", "assert": "claim",
}

func (p *parser) statementHint(first token) string {
	name := p.written(first.span)
	near := cmp.Or(otherWords[strings.TrimSuffix(strings.ToLower(first.text), "s")], source.Nearest(first.text, slices.Collect(maps.Keys(keywords))))
	state := strings.TrimRight(strings.TrimSuffix(differential(p.file.Text, first).Text, "dt"), "_")
	switch {
	case first.kind != nameToken:
		return "to go on from the line above, end that line with an operator or a comma"
	case p.peek().is("'") && p.ahead(1).is("'"):
		return "equations are of first order: add a state v, with " + name + "' = v"
	case p.peek().is("(") && p.ahead(1).text == "0":
		return "give a start as state " + name + " = …, or in a scenario as start (…)"
	case slices.ContainsFunc(p.tokens[:min(len(p.tokens), 4)], func(t token) bool { return t.isWord("t") }):
		return "an equation reads x' = … or dx/dt = …, and a state has no (t) on either side"
	case p.peek().is("'"), p.peek().is("/"):
		return "an equation reads x' = … or dx/dt = …"
	case p.peek().is("=") && state != "" && (p.scope.declares(state) || strings.HasSuffix(name, "dt")):
		return "write " + state + "' = … or d" + state + "/dt = …"
	case p.peek().is("="):
		return "write let " + name + " = … for an abbreviation, param " + name + " = … for a parameter, or " + name + "' = … for an equation"
	case first.text == "start" || first.text == "time":
		return name + " belongs between the braces of a scenario"
	case strings.HasPrefix(strings.ToLower(first.text), "par"):
		return "did you mean param?"
	case near != "":
		return "did you mean " + near + "?"
	}
	return "a statement is an equation, or starts with one of: " + strings.Join(slices.Sorted(maps.Keys(keywords)), ", ")
}

// several = item { ("," | ";") item }
func several[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for (p.accept(",") || p.accept(";")) && p.peek().kind != endToken {
		items = append(items, item())
	}
	return items
}

// label reads the name of a model or scenario, which may be like lotka-volterra
// or 2a, as it was written. Its Text is empty if there is none.
func (p *parser) label() Word {
	first, start := p.peek(), p.next
	for t := first; t.kind == nameToken || t.kind == numberToken || t.is("-") || t.kind == symbolToken && reserved[t.text]; t = p.peek() {
		if p.take(); !t.touches(p.peek()) {
			break
		}
	}
	if p.next == start {
		return Word{}
	}
	span := p.since(first)
	return Word{p.file.Text[span.Start:span.End], span}
}

// The forms of statements, for hints.
const (
	headerForm   = `write model NAME "title"`
	scenarioForm = "a scenario reads scenario NAME { r = 1, start (0.5, 0.5), time 100 }"
	claimForm    = `write claim "label" in SCENARIO at EQUILIBRIUM: FORMULA; in and at are optional`
)

func (p *parser) scenarioName() Word {
	name := p.label()
	if name.Text == "" {
		p.expected("the name of a scenario", scenarioForm)
	}
	return name
}

// header = label [ string ]
func (p *parser) header() Header {
	h := Header{Name: p.label()}
	if h.Name.Text == "" {
		p.expected("the name of the model", headerForm)
	}
	if p.peek().kind != endToken {
		h.Title = p.quoted("the title", headerForm+", where the name is one word")
	}
	return h
}

// declaration = name [ string ] [ "real" | ">=" "0" | ">" "0" ] [ "=" term ], the parts in any order
func (p *parser) declaration() Declaration {
	if p.peek().kind == numberToken && p.ahead(1).isRelation() {
		p.expected("a name", "declare the name alone, and its bounds on a line of their own: assume 0 < m < 1")
	}
	d := Declaration{Name: p.name("a name")}
	for {
		switch t := p.peek(); {
		case t.kind == stringToken && d.Description == "":
			d.Description = p.take().text
		case d.Domain == "" && p.accept("real"):
			d.Domain = t.text
		case d.Domain == "" && (t.is(">=") || t.is(">")) && p.ahead(1).text == "0" && !tight(p.tokens, p.next+2):
			d.Domain = t.text
			p.next += 2
		case d.Value == nil && p.accept("="):
			d.Value = p.termBefore(func() bool { return p.peek().isWord("real") && !p.taken("real") })
		case t.isRelation():
			p.expected(`"," or the end of the statement`, "only real and >= 0 can be marked here; write other bounds as assume 0 < "+d.Name.Text+" < 1")
		case t.kind == nameToken:
			p.expected(`"," or the end of the statement`, "put commas between names, and a description in double quotes")
		default:
			return d
		}
	}
}

// let = name [ "(" name { "," name } ")" ] "=" term
func (p *parser) let() Definition {
	d := Definition{Name: p.name("a name")}
	p.bound = map[string]bool{}
	if p.accept("(") {
		d.Args = several(p, func() Word { return p.name("the name of an argument") })
		p.expect(")", "")
		for _, a := range d.Args {
			p.bound[a.Text] = true
		}
	}
	p.expect("=", "")
	d.Body = p.term()
	return d
}

// assignment = name "=" term
func (p *parser) assignment() Definition {
	name := p.name("a name")
	p.expect("=", "")
	return Definition{Name: name, Body: p.term()}
}

// equilibrium = name "=" "(" sign { "," sign } ")" [ "where" formula ]
func (p *parser) equilibrium() Equilibrium {
	const hint = "a pattern is like (+, 0, *); state the coordinates in a claim at the equilibrium"
	e := Equilibrium{Name: p.name("the name of the equilibrium")}
	if p.peek().is("*") {
		p.expected(`"="`, "a star is not part of a name: write "+e.Name.Text+" or "+e.Name.Text+"star")
	}
	p.expect("=", hint)
	p.expect("(", hint)
	e.Signs = several(p, func() Word {
		if t := p.peek(); !t.is("+") && !t.is("*") && (t.kind != numberToken || t.text != "0") {
			p.expected("+, 0 or *", hint)
		}
		return p.take().word()
	})
	p.expect(")", hint)
	if p.accept("where") {
		e.Where = p.formula()
	}
	return e
}

// scenario = label [ "extends" label ] "{" { assignment | "start" tuple | "time" term } "}"
func (p *parser) scenario() Scenario {
	s := Scenario{Name: p.scenarioName()}
	if p.accept("extends") {
		s.Extends = p.scenarioName()
	}
	p.expect("{", scenarioForm)
	// keyword takes start or time, unless a parameter of that name is being set.
	keyword := func(word string) bool {
		if p.taken(word) && p.ahead(1).is("=") || !p.accept(word) {
			return false
		}
		p.accept("=")
		return true
	}
	p.stop = func() bool {
		t := p.peek()
		return p.ahead(1).is("=") || (t.text == "start" || t.text == "time") && !p.taken(t.text)
	}
	for !p.accept("}") {
		switch {
		case p.accept(","), p.accept(";"):
		case keyword("start"):
			s.Starts = append(s.Starts, p.point())
		case keyword("time"):
			s.Times = append(s.Times, p.term())
		case p.peek().is(":") && len(s.Times) > 0:
			p.expected("the end of the time", "runs start at 0, so give only the end: time 100")
		default:
			s.Values = append(s.Values, p.assignment())
		}
	}
	return s
}

// point = "(" term { "," term } ")"
func (p *parser) point() *Node {
	first := p.peek()
	if !first.is("(") && !first.is("[") {
		p.expected(`"("`, "write start (0.5, 0.5), with a value for each state")
	}
	values := p.list(p.scope.states, p.term)
	return p.node(first, Tuple, "", values...)
}

// claim = string [ "in" label ] [ "at" name ] ":" formula
func (p *parser) claim(first token) Claim {
	c := Claim{Label: p.quoted("a label", claimForm)}
	for !p.accept(":") {
		switch {
		case c.In.Text == "" && p.accept("in"):
			c.In = p.scenarioName()
		case c.At.Text == "" && p.accept("at"):
			c.At = p.name("the name of an equilibrium")
		default:
			p.expected(`":"`, claimForm)
		}
	}
	c.Formula = p.formula()
	c.Span = p.since(first)
	return c
}
