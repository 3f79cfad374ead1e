package latex

import (
	"slices"

	"example.com/ecogen/internal/seq"
)

// A definition is a statement that equates a symbol, or a function, with something.
type definition struct {
	*statement
	name   symbol
	args   []symbol // nil for a symbol, and for a function of time alone
	bodies []row    // the sides that it is said to equal
}

// definitionsOf returns the definitions of each symbol, in order. The start of x is the symbol x^start.
func definitionsOf(statements []*statement) map[symbol][]*definition {
	all := map[symbol][]*definition{}
	for _, s := range statements {
		sides := s.equalSides()
		if len(sides) < 2 {
			continue
		}
		add := func(head row, bodies ...row) {
			if d := defined(head); d != nil && len(all[d.name]) < maxDefinitions {
				d.statement, d.bodies = s, bodies
				all[d.name] = append(all[d.name], d)
			}
		}
		// (a, b) = (1, 2) defines each member.
		if names, values := sides[0].bracketed(), sides[len(sides)-1].bracketed(); len(names) > 1 && len(names) == len(values) {
			for i := range names {
				add(names[i], values[i])
			}
			continue
		}
		// In a = b = 1, both are defined. In S + I + R = N, N is.
		for i := 0; i < len(sides)-1 && (i == 0 || defined(sides[i-1]) != nil); i++ {
			add(sides[i], sides[i+1:]...)
		}
		if last := sides[len(sides)-1]; isSumOfSymbols(sides[0]) {
			add(last, sides[0])
		}
	}
	defineBackwards(statements, all)
	defineInProse(statements, all)
	return all
}

// defineBackwards takes β/γ = R_0 for a definition, if R_0 has no other.
func defineBackwards(statements []*statement, all map[symbol][]*definition) {
	for _, s := range statements {
		n := len(s.sides)
		name, _ := s.sides[n-1].lone()
		if n > 1 && isReproduction(name) && all[name] == nil && s.relations[n-2] == "=" && defined(s.sides[n-2]) == nil {
			all[name] = []*definition{{statement: s, name: name, bodies: s.sides[n-2 : n-1]}}
		}
	}
}

// copulas are the words that end "is", "is given by" and "is defined as".
var copulas = seq.WordSet("is by as equals")

// defineInProse takes "λ is βI" for a definition of a force of infection or of R0 that has no other.
func defineInProse(statements []*statement, all map[symbol][]*definition) {
	for i := 1; i < len(statements); i++ {
		head, s := statements[i-1], statements[i]
		name, _ := simpleArgument(head.sides[0])
		if (name.base() == "lambda" || isReproduction(name)) && all[name] == nil && len(head.sides) == 1 && len(s.sides) == 1 &&
			copulas[s.lead] && s.sentence == head.sentence && s.word-head.word <= adjacent && len(s.sides[0].symbols()) > 1 && !s.sides[0].symbols()[name] {
			all[name] = []*definition{{statement: s, name: name, bodies: s.sides}}
		}
	}
}

// defined reads the left side of a definition: k, λ(t), f(x, y) or x(0).
func defined(head row) *definition {
	if name, ok := head.lone(); ok {
		return &definition{name: name}
	}
	name, args := head.applied()
	if len(args) == 1 && (args[0].String() == "0" || args[0].String() == "t=0") {
		return &definition{name: name.marked("start")}
	}
	if !isCall(head) {
		return nil
	}
	d := &definition{name: name}
	for _, arg := range args {
		formal, _ := simpleArgument(arg)
		if slices.Contains(d.args, formal) {
			return nil
		}
		d.args = append(d.args, formal)
	}
	if len(d.args) == 1 && d.args[0] == "t" {
		d.args = nil
	}
	return d
}

// isSumOfSymbols reports whether r reads like S + I + R.
func isSumOfSymbols(r row) bool {
	terms := 0
	for len(r) > 0 {
		end := slices.IndexFunc(r, func(b box) bool { return b.is("+") })
		if end < 0 {
			end = len(r)
		}
		if _, ok := simpleArgument(r[:end]); !ok {
			return false
		}
		r, terms = r[min(end+1, len(r)):], terms+1
	}
	return terms > 1
}

// isConstant reports whether d gives only a number, with or without a unit.
func (d *definition) isConstant() bool {
	return !slices.ContainsFunc(d.bodies, func(r row) bool {
		return r.has(func(b box) bool { return b.kind == letterBox && !isWord(b) || b.kind == matrixBox })
	})
}

// conditionals are the words before an equality that is only supposed.
var conditionals = seq.WordSet("if when whenever for at case setting putting assuming suppose unless iff jika ketika si cuando")

func (s *statement) isSupposed() bool { return conditionals[s.lead] }

// text is the same for definitions that read alike.
func (d *definition) text() string { return d.bodies[len(d.bodies)-1].String() }

// follows reports whether s comes soon enough after the other to say what its symbols mean.
func (s *statement) follows(other *statement) bool {
	return s.index >= other.index && s.section == other.section && s.word-other.word <= nearby
}

// nearest returns the definition that a statement most likely relies on: the
// first that follows it closely, or else the latest before it, or else the next.
func nearest(candidates []*definition, to *statement) *definition {
	i := slices.IndexFunc(candidates, func(d *definition) bool { return d.index >= to.index })
	switch {
	case len(candidates) == 0:
		return nil
	case i < 0:
		return candidates[len(candidates)-1]
	case i == 0:
		return candidates[0]
	}
	before, after := candidates[i-1], candidates[i]
	if after.follows(to) && (after.sentence <= to.sentence+1 || after.word-to.word < to.word-before.word) && before.region != to.region {
		return after
	}
	return before
}

// differ reports whether the definitions say different things.
func differ(all []*definition) bool {
	return slices.ContainsFunc(all, func(d *definition) bool { return d.text() != all[0].text() })
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !keep(x) })
}
