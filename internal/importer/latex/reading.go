package latex

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A reading gives the symbols of a printed formula their meaning, at an equilibrium or at any point.
type reading struct {
	*claimer
	at *equilibrium // may be nil
	findings
}

// findings are what a reading has met with.
type findings struct {
	unknown string // a symbol that has no meaning; the formula cannot be a claim
	guess   string // a choice that may be wrong
	general bool   // whether it has plain states
	starred bool   // whether it has coordinates
}

func (f *findings) add(other findings) {
	f.unknown, f.guess = cmp.Or(f.unknown, other.unknown), cmp.Or(f.guess, other.guess)
	f.general, f.starred = f.general || other.general, f.starred || other.starred
}

// A helper is a symbol that only claims use, such as a letter in a matrix. It becomes a let.
type helper struct {
	name string // the symbol and a number; empty while it is being read, and if it cannot be
	findings
}

type helperKey struct {
	*definition
	at *equilibrium
}

// term reads a row of a statement, or panics with a *fault.
func (r *reading) term(text row, in *statement) *syntax.Node {
	t := r.read(text, in.span)
	for _, d := range t.doubts {
		r.guess = cmp.Or(r.guess, d.why)
	}
	return rename(r.uncalled(t.node), func(n *syntax.Node, args []*syntax.Node) *syntax.Node {
		s := symbol(strings.TrimPrefix(n.Text, ownFunction))
		switch {
		case n.Kind == syntax.Prime:
			panic(faultf(n.Args[0].Span, source.Unsupported, "it holds a rate"))
		case n.Kind == syntax.Name:
			return r.symbol(s, in)
		case r.names[symbol(n.Text)] != "":
			return draft.Call(r.names[symbol(n.Text)], args...)
		case len(args) == 1 && slices.Contains(r.params, s):
			return draft.Product(r.symbol(s, in), args[0])
		}
		r.unknown = cmp.Or(r.unknown, fmt.Sprintf("the function %s is not in the model", s))
		return draft.Call(s.String(), args...)
	})
}

// uncalled makes a symbol of each call that only recalls what a constant depends on, as β(T) and R0(u) do.
func (c *claimer) uncalled(n *syntax.Node) *syntax.Node {
	if n.Kind == syntax.Name || n.Kind == syntax.Prime {
		return n
	}
	args, formals := make([]*syntax.Node, len(n.Args)), make([]symbol, len(n.Args))
	name, own := strings.CutPrefix(n.Text, ownFunction)
	whole := symbol(name)
	for i, arg := range n.Args {
		args[i], formals[i] = c.uncalled(arg), symbol(arg.Text)
		own = own && arg.Kind == syntax.Name && arg.Text != ""
	}
	for i := 0; own && i < len(formals); i++ {
		whole = whole.marked(formals[i].String())
	}
	switch {
	case !own || c.names[symbol(n.Text)] != "":
	case c.names[whole] != "":
		return named(whole, n.Span)
	case slices.ContainsFunc(c.definitions[symbol(name)], func(d *definition) bool { return slices.Equal(d.args, formals) && c.isOfConstants(d) }):
		return named(symbol(name), n.Span)
	}
	return syntax.New(n.Kind, n.Text, args...)
}

// isOfConstants reports whether no argument of d, if it has any, is a state or a coordinate.
func (c *claimer) isOfConstants(d *definition) bool {
	return !slices.ContainsFunc(d.args, func(arg symbol) bool { return c.isState(arg) || c.undecorated(arg) != "" })
}

func (r *reading) symbol(s symbol, in *statement) *syntax.Node {
	if i, ok := r.at.coordinate(s); ok {
		r.starred = true
		return draft.Name(r.out.States[i].Name)
	}
	if name := r.names[s]; name != "" {
		r.general = r.general || r.isState(s)
		return draft.Name(name)
	}
	if s == circleRatio {
		return r.circleRatio()
	}
	candidates := r.candidates(s, in)
	if d := nearest(candidates, in); d != nil {
		if differ(candidates) && !d.follows(in) {
			r.guess = cmp.Or(r.guess, fmt.Sprintf("%s has several definitions", s))
		}
		if n := r.helper(d); n != nil {
			return n
		}
	}
	for _, p := range r.params { // "the cost c = α" gives a parameter a second name
		if slices.ContainsFunc(r.definitions[p], func(d *definition) bool {

			other, _ := d.bodies[0].lone()
			return other == s && !isCoordinate(s) && !d.isSupposed()
		}) {
			r.guess = cmp.Or(r.guess, fmt.Sprintf("%s is taken as %s", s, p))
			return draft.Name(r.names[p])
		}
	}
	if plain := r.undecorated(s); plain != "" && r.at != nil && !isReproduction(s) {
		if r.starred = true; !isCoordinate(s) || slices.ContainsFunc(r.equilibria, func(e *equilibrium) bool { _, ok := e.coordinate(s); return ok }) {
			r.guess = cmp.Or(r.guess, fmt.Sprintf("%s is taken as %s at %s", s, plain, r.at.Name))
		}
		return draft.Name(r.names[plain])
	}
	if s == "N" && r.isState("S") {
		r.guess = cmp.Or(r.guess, "N has no definition, and is taken as the sum of the states")
		return r.total()
	}
	r.unknown = cmp.Or(r.unknown, fmt.Sprintf("%s is not in the model, and has no definition that can be read", s))
	return draft.Name(s.String())
}

// total returns the sum of the states.
func (c *claimer) total() *syntax.Node {
	var states []*syntax.Node
	for _, s := range c.out.States {
		states = append(states, draft.Name(s.Name))
	}
	return draft.Sum(states...)
}

// candidates returns the definitions that may give a symbol of a claim its meaning.
func (c *claimer) candidates(s symbol, in *statement) []*definition {
	base, sub, mark := s.parts()
	all := c.definitions[s]
	if all == nil && isReproduction(s) { // one paper may set R0 in two fonts
		all = c.definitions[newSymbol(base, sub, map[string]string{"": "cal"}[mark])]
	}
	return filter(all, func(d *definition) bool {
		switch {
		case !c.isOfConstants(d), len(d.bodies[0].bracketed()) > 1, d.bodies[0].has(func(b box) bool { return b.kind == matrixBox }):
			return false
		case !c.scope[d.index] && (d.index < c.start || d.index > c.system.first().index):
			return false
		case d.isConstant(): // as in "if R0 = 1"
			return !isReproduction(s) && !d.isSupposed() && (d.follows(in) || c.undecorated(s) != "")
		}
		return true
	})
}

// undecorated returns the state or let of the model that s is a decorated form of, or "".
func (c *claimer) undecorated(s symbol) (plain symbol) {
	for _, state := range c.states {
		if s.decorates(state) && len(state) > len(plain) {
			plain = state
		}
	}
	base, sub, mark := s.parts()
	if bare := newSymbol(base, sub, ""); plain == "" && mark != "" && c.names[bare] != "" && !slices.Contains(c.params, bare) {
		return bare
	}
	if isReproduction(s) && mark == "cal" {
		return ""
	}
	return plain
}

// helper returns the let for a definition, or nil if none of its sides can be read.
// Most readings are discarded, so the let gets its name only when a claim is known to need it.
func (r *reading) helper(d *definition) *syntax.Node {
	h := r.helpers[helperKey{d, r.at}]
	if h == nil {
		h = new(helper)
		if r.helpers[helperKey{d, r.at}] = h; len(r.helpers) > maxHelpers {
			return nil
		}
		if body, found := r.definition(d); body != nil && found.unknown == "" {
			h.name, h.findings = fmt.Sprintf("%s %d", d.name, len(r.out.Lets)), found
			r.out.Lets = append(r.out.Lets, draft.Let{Name: h.name, Body: body, Span: d.span})
		}
	}
	if h.name == "" {
		return nil
	}
	r.add(h.findings)
	return draft.Name(h.name)
}

// definition reads the last side of d whose symbols are all known, or failing that any that can be read.
func (r *reading) definition(d *definition) (body *syntax.Node, found findings) {
	for _, text := range slices.Backward(d.bodies) {
		if len(d.bodies) > 1 && len(text.symbols()) == 0 && text.String() != "0" {
			continue // a value at some parameters
		}
		inner := &reading{claimer: r.claimer, at: r.at}
		var n *syntax.Node
		if catch(func() { n = inner.term(text, d.statement) }) == nil && (body == nil || inner.unknown == "") {
			if body, found = n, inner.findings; found.unknown == "" {
				break
			}
		}
	}
	return body, found
}
