package latex

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/dense"
	"example.com/ecogen/internal/seq"
)

var noiseWords = regexp.MustCompile(`noise|wiener|brownian`)

// declare makes a symbol of the system a let, if the text defines it, or else a parameter.
func (t *translation) declare(s symbol, use *syntax.Node) {
	varies := len(use.Args) > 0
	if d := t.meaning(s, varies); d != nil {
		defer t.enter(s, d.span)()
		t.warnOfMissingStates(d)
		body := t.bind(t.body(d), nil)
		t.names[s] = t.pool.Take(s.String())
		t.out.Lets = append(t.out.Lets, draft.Let{Name: t.names[s], Body: body, Span: d.span})
		return
	}
	if varies {
		last := t.system.last().sentence
		if s.base() == "xi" || noiseWords.MatchString(strings.Join(t.sentences[max(last-1, 0):min(last+3, len(t.sentences))], "")) {
			panic(refuse(use.Span, noise))
		}
		t.distrust(use.Span, fmt.Sprintf("%s is a function of time with no definition, and is taken as a constant", s))
	}
	for _, d := range t.definitions[s] {
		if d.index >= t.end && d.word-t.system.last().word <= distant && !d.isConstant() && t.isDynamic(d) {
			t.distrust(d.span, fmt.Sprintf("%s is taken as a parameter, since this definition comes after another system", s))
		}
	}
	t.names[s] = t.pool.Take(s.String())
	t.params = append(t.params, s)
	t.out.Params = append(t.out.Params, draft.Variable{Name: t.names[s], Span: use.Span})
}

// warnOfMissingStates warns of the R in N = S + I + R, if the system leaves out its equation.
func (t *translation) warnOfMissingStates(d *definition) {
	if !isSumOfSymbols(d.bodies[0]) || !t.isDynamic(d) {
		return
	}
	for _, b := range d.bodies[0] {
		if s := b.symbol(); b.kind == letterBox && len(b.text) == 1 && b.text < "a" && !t.isState(s) && t.meaning(s, false) == nil {
			t.distrust(b.span, fmt.Sprintf("%s is a part of %s but has no equation, and is taken as a parameter", s, d.name))
		}
	}
}

// call returns a call of the author's function, which it defines if it is new.
func (t *translation) call(use *syntax.Node, args []*syntax.Node) *syntax.Node {
	key, s := symbol(use.Text), symbol(strings.TrimPrefix(use.Text, ownFunction))
	if t.names[key] != "" {
		return draft.Call(t.names[key], args...)
	}
	candidates := filter(t.definitions[s], func(d *definition) bool {
		return len(d.args) == len(args) && d.index < t.end && !d.isConstant() && !slices.ContainsFunc(d.args, isCoordinate)
	})
	d := t.closest(candidates)
	if d == nil {
		// "where f = ax/(1 + x)" defines the f(x) of the equations.
		if !slices.ContainsFunc(use.Args, func(arg *syntax.Node) bool { return arg.Kind != syntax.Name }) && t.meaning(s, true) != nil {
			return t.bind(named(s, use.Span), nil)
		}
		if constant := t.unknownConstant(s, use, args); constant != nil {
			return constant
		}
		f := faultf(use.Span, source.Unsupported, "the function %s has no definition", s)
		f.open = true
		panic(f.hint(`define it, as in "where f(x) = …"; if this is a product, write \cdot before the bracket`))
	}
	t.warnOfRivals(d, candidates)
	defer t.enter(key, d.span)()
	let, formals := draft.Let{Span: d.span}, map[symbol]string{}
	for _, arg := range d.args {
		if formals[arg] = t.names[arg]; !t.isState(arg) {
			formals[arg] = t.pool.Take(arg.String() + "_")
		}
		let.Args = append(let.Args, formals[arg])
	}
	let.Body = t.bind(t.body(d), formals)
	let.Name = t.pool.Take(s.String())
	t.names[key], t.out.Lets = let.Name, append(t.out.Lets, let)
	return draft.Call(let.Name, args...)
}

// unknownConstant returns a parameter for an undefined function of parameters, such as β(T), or else nil.
func (t *translation) unknownConstant(s symbol, use *syntax.Node, args []*syntax.Node) *syntax.Node {
	whole := s
	for i, arg := range use.Args {
		if arg.Kind != syntax.Name || !slices.Contains(t.params, symbol(arg.Text)) || args[i].Text != t.names[symbol(arg.Text)] {
			return nil
		}
		whole = whole.marked(symbol(arg.Text).String())
	}
	if t.names[whole] == "" {
		t.distrust(use.Span, fmt.Sprintf("the function %s has no definition; its value here is taken as the parameter %s", s, whole))
	}
	return t.bind(named(whole, use.Span), nil)
}

func isCoordinate(s symbol) bool { return strings.Contains(string(s), "star") }

// body reads the first side of a definition that is more than another name for it.
func (t *translation) body(d *definition) *syntax.Node {
	i := slices.IndexFunc(d.bodies, func(r row) bool { _, lone := simpleArgument(r); return !lone && !isCall(r) })
	return t.trusted(d.bodies[max(i, 0)], d.span)
}

// closest returns the definition that is nearest to the system.
func (t *translation) closest(candidates []*definition) *definition {
	if i := slices.IndexFunc(candidates, t.isBeside); i >= 0 {
		return candidates[i]
	}
	return nearest(candidates, t.system.last().statement)
}

// isBeside reports whether a definition stands among the equations, or in the paragraph after them.
func (t *translation) isBeside(d *definition) bool {
	last := t.system.last()
	return d.index < t.end && (d.region >= t.system.first().region && d.index <= last.index ||
		d.follows(last.statement) || d.index > last.index && d.paragraph == last.paragraph && d.word-last.word <= distant)
}

// illustrations are the words before a formula that is one choice of many.
var illustrations = seq.WordSet("example examples instance")

func (t *translation) warnOfRivals(d *definition, candidates []*definition) {
	if illustrations[d.lead] {
		t.distrust(d.span, fmt.Sprintf("this definition of %s is taken, though the text gives it as an example", d.name))
	}
	if rivals := filter(candidates, func(other *definition) bool { return other.index >= t.start }); differ(rivals) {
		why := fmt.Sprintf("%s has several definitions, of which this one is taken", d.name)
		if t.out.Warnf(d.span, "%s", why); !t.isBeside(d) || differ(filter(rivals, t.isBeside)) {
			t.distrust(d.span, why)
		}
	}
}

// meaning returns the definition that makes a symbol of the system a let, or nil.
//
// Papers equate a parameter with a formula for many reasons: a threshold, a
// special case, a change of scale. So a formula in parameters counts only beside
// the system or before it, while one in the states or in time counts wherever it stands.
func (t *translation) meaning(s symbol, varies bool) *definition {
	switch r := t.remainder; {
	case r.definition != nil && s == r.name:
		return r.definition
	case s == r.total:
		return nil
	}
	candidates := filter(t.definitions[s], func(d *definition) bool {
		mentions := d.bodies[0].symbols()
		_, alias := d.bodies[0].lone()
		switch {
		case d.index >= t.end, d.isConstant(), len(d.bodies[0]) == 0, alias && len(d.bodies) == 1 && !t.isDynamic(d),
			d.bodies[0].has(func(b box) bool { return b.mark == "star" && !t.isState(b.symbol()) || b.kind == matrixBox }),
			slices.ContainsFunc(d.args, func(arg symbol) bool { return !t.isState(arg) && arg != t.time }):
			return false
		case t.isDynamic(d):
			return !mentions[s] && (varies || t.isBeside(d) || d.index < t.system.first().index || isSumOfSymbols(d.bodies[0]) || !d.isSupposed())
		}
		for other := range mentions {
			if t.pending[other] && !t.isState(other) || isReproduction(other) && !t.system.mentions[other] {
				return false // it turns another definition round, as β = R0 γ does
			}
		}
		return d.index >= t.start && !d.isSupposed() && !t.isRescaling(d) &&
			(t.isBeside(d) || d.index < t.system.first().index && t.system.first().word-d.word <= distant)
	})
	if dynamic := filter(candidates, t.isDynamic); len(dynamic) > 0 {
		candidates = dynamic
	}
	d := t.closest(candidates)
	if d != nil {
		t.warnOfRivals(d, candidates)
	}
	return d
}

// isDynamic reports whether a definition depends on the states or on time, directly or through a chain of those around it.
func (t *translation) isDynamic(d *definition) bool {
	const most = 30
	chain := []*definition{d}
	for k := 0; k < len(chain); k++ {
		link := chain[k]
		if link.bodies[0].has(func(b box) bool { return b.kind == letterBox && (t.isState(b.symbol()) || b.symbol() == t.time) }) &&
			!strings.Contains(link.bodies[0].String(), "(0)") {
			return true
		}
		for _, s := range slices.Sorted(maps.Keys(link.bodies[0].symbols())) {
			for _, inner := range t.definitions[s] {
				prepares := link.follows(inner.statement) && !t.system.mentions[s] && !inner.isSupposed() && !isReproduction(s)
				if len(chain) < most && inner.args == nil && (inner.follows(link.statement) || prepares) && !slices.Contains(chain, inner) {
					chain = append(chain, inner)
				}
			}
		}
	}
	return false
}

// isRescaling reports whether a definition gives a parameter of this system by
// those of an earlier one, as a = r/K does. The parameter then stays one.
func (t *translation) isRescaling(d *definition) bool {
	for s := range d.bodies[0].symbols() {
		earlier := slices.ContainsFunc(t.systems, func(other *system) bool {
			return other.last().index < t.system.first().index && other.mentions[s] &&
				(!t.system.mentions[s] || other.time != t.system.time || !other.uses(t.system))
		})
		if s == d.name || earlier && !isSumOfSymbols(d.bodies[0]) {
			return true
		}
	}
	return false
}

// addValues gives each parameter and state the number that the text gives it, if it gives only one.
// Numbers for just a few of them are more likely the variations of a figure than a set of values.
func (t *translation) addValues() {
	give := func(variables []draft.Variable, value func(i int) *syntax.Node) {
		given := 0
		for i := range variables {
			if variables[i].Value = value(i); variables[i].Value != nil {
				given++
			}
		}
		for i := 0; 2*given < len(variables) && i < len(variables); i++ {
			variables[i].Value = nil
		}
	}
	give(t.out.States, func(i int) *syntax.Node { return t.value(t.states[i].marked("start")) })
	give(t.out.Params, func(i int) *syntax.Node {
		// A default of 0 would let the parameter be 0 in every claim.
		if v := t.value(t.params[i]); v != nil && syntax.Format(v) != "0" {
			return v
		}
		return nil
	})
}

func (t *translation) value(s symbol) *syntax.Node {
	all := filter(t.definitions[s], func(d *definition) bool {
		return d.args == nil && d.index >= t.start && d.index < t.end && (&definition{bodies: d.bodies[len(d.bodies)-1:]}).isConstant()
	})
	if len(all) == 0 || differ(all) || slices.ContainsFunc(all, func(d *definition) bool { return d.listed || d.isSupposed() }) {
		return nil
	}
	var number term
	r := all[0].bodies[len(all[0].bodies)-1]
	if len(r.symbols()) > 0 || catch(func() { number = t.read(r, all[0].span) }) != nil || len(number.doubts) > 0 {
		return nil
	}
	if !dense.Finite(newMachine(&draft.Model{}).compile(number.node)()) {
		return nil
	}
	return number.node
}
