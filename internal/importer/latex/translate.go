package latex

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A translation is one system on its way to a model.
type translation struct {
	*manuscript
	vocabulary
	remainder remainder
	system    *system
	out       *draft.Model

	pool    draft.Names
	names   map[symbol]string // of states, parameters and lets; a function's key starts with ownFunction
	params  []symbol
	pending map[symbol]bool // the lets and rates that are being translated
	rates   map[symbol]*syntax.Node
	pi      *syntax.Node
	copied  int  // the length of the rates that were put into others
	forced  bool // whether the rates depend on time
	// unsure says why the system itself may have been misread, if it may.
	unsure string

	// The statements from start to before end are about this system, as far as their place tells.
	start, end int
}

func translate(m *manuscript, s *system) (*translation, *fault) {
	t := &translation{manuscript: m, system: s, out: &draft.Model{File: m.file},
		names: map[symbol]string{}, pending: map[symbol]bool{}, rates: map[symbol]*syntax.Node{}}
	if len(s.equations) > maxStates {
		return nil, faultf(s.last().span, source.TooLarge, "the system has more than %d equations", maxStates)
	}
	for _, e := range s.equations {
		if f := cmp.Or(e.refusal, t.indexed(e), e.diffusion()); f != nil {
			return nil, f
		}
	}
	t.bound()
	t.learnVocabulary()
	t.remainder = t.findRemainder()
	t.pool.Reserve("t", "jacobian", "reproduction")
	t.pool.Reserve(slices.Collect(maps.Keys(syntax.Functions))...)
	for _, state := range t.states {
		t.names[state] = t.pool.Take(state.String())
	}
	brace := t.unpairedBrace()
	if f := catch(t.addStates); f != nil {
		if brace != nil && f.Code == source.Malformed {
			f = brace
		}
		return nil, f
	}
	if brace != nil {
		t.distrust(brace.Span, brace.Message+", so the terms near it may be grouped wrongly")
	}
	t.addValues()
	t.warnOfOmissions()
	return t, nil
}

// indexed refuses an equation for x_i with i = 1, …, n. A sum in it is refused by its own name.
func (t *translation) indexed(e *equation) *fault {
	const what = "an equation for each value of an index"
	base, index, mark := e.state.parts()
	if index = cmp.Or(index, mark); len(index) != 1 || isDigit(index) || e.right.has(isRefused) {
		return nil
	}
	if other := newSymbol(base, "j", ""); index == "i" && t.system.mentions[other] && !t.system.has(other) {
		return refuse(e.left.span(), what)
	}
	for _, s := range t.statements[e.index:min(t.system.last().index+6, len(t.statements))] {
		if name, _ := s.sides[0].lone(); name == symbol(index) && len(s.sides) > 1 && (s.listed || s.relations[0] == "∈") {
			return refuse(s.span, what)
		}
	}
	return nil
}

func (e *equation) isCurly() bool { return e.left.has(func(b box) bool { return b.curly }) }

// diffusion refuses ∂u/∂t = D Δu, in which Δ would pass for a parameter.
func (e *equation) diffusion() *fault {
	if e.isCurly() && slices.Concat(e.left, e.right).has(func(b box) bool {
		return b.text == "Delta" || b.refusal == partial || refusals[b.text] == partial || b.text == string(e.state) && strings.Contains(subscript(b.sub), "x")
	}) {
		return refuse(e.left.span(), partial)
	}
	return nil
}

func isRefused(b box) bool { return refusals[b.text] != "" }

// bound finds the statements between the neighbouring systems.
func (t *translation) bound() {
	t.end = len(t.statements)
	for _, other := range t.rivals() {
		if other.first().index > t.system.last().index {
			t.end = min(t.end, other.first().index)
		} else {
			t.start = max(t.start, other.last().index+1)
		}
	}
}

// rivals returns the other systems that the text may turn to. A part of this one is none, nor is a scheme.
func (t *translation) rivals() []*system {
	return filter(t.systems, func(other *system) bool {
		return other != t.system && (t.rank(other) <= t.rank(t.system) || t.rank(other) == 1 && t.system.has(other.first().state))
	})
}

func (t *translation) learnVocabulary() {
	t.vocabulary = vocabulary{time: cmp.Or(t.system.time, "t"), states: t.system.states(), functions: map[symbol]int{}, plain: map[symbol]bool{}}
	for _, e := range t.system.equations {
		e.right.walk(func(in row, i int) {
			if in[i].kind == letterBox && !in.at(i+1).is("(") && (!in.at(i-1).is("(") || !in.at(i+1).is(")")) {
				t.plain[in[i].symbol()] = true
			}
		})
	}
	// The prose names a function as it defines or describes it: "where f(x) is the response".
	for _, s := range t.statements[t.start:t.end] {
		if d := defined(s.sides[0]); d != nil && d.args != nil && !t.isState(d.name) {
			t.functions[d.name] = len(d.args)
		}
	}
}

func (t *translation) addStates() {
	for _, e := range t.system.equations {
		t.out.States = append(t.out.States, draft.Variable{Name: t.names[e.state], Rate: t.rateOf(e), Span: e.span})
	}
	// The T of an undefined β(T) was declared in vain.
	used := map[string]bool{}
	for _, s := range t.out.States {
		mention(s.Rate, used)
	}
	for _, l := range t.out.Lets {
		mention(l.Body, used)
	}
	t.out.Params = filter(t.out.Params, func(v draft.Variable) bool { return used[v.Name] })
	for _, p := range t.params {
		if !used[t.names[p]] {
			delete(t.names, p)
		}
	}
	t.params = filter(t.params, func(p symbol) bool { return t.names[p] != "" })
}

// rateOf solves an equation for its derivative.
func (t *translation) rateOf(e *equation) *syntax.Node {
	if t.rates[e.state] != nil {
		return t.rates[e.state]
	}
	defer t.enter(e.state, e.span)()
	rate := isolate(t.trusted(e.left, e.span), t.trusted(e.right, e.span))
	if rate == nil {
		panic(faultf(e.left.span(), source.Unsupported, "this equation cannot be solved for the rate of %s", e.state))
	}
	t.rates[e.state] = t.bind(rate, nil)
	return t.rates[e.state]
}

// otherRate returns the rate of a state, for use in the equation of another.
func (t *translation) otherRate(state *syntax.Node) *syntax.Node {
	rate := t.rateOf(t.system.equations[slices.Index(t.states, symbol(state.Text))])
	text, _ := syntax.FormatWithin(rate, maxFormula)
	if t.copied += len(text); t.copied >= maxFormula {
		panic(faultf(state.Span, source.TooLarge, "the rates that stand on right sides come to more than %d characters", maxFormula))
	}
	return rate
}

// enter notes that a symbol is being translated, and returns the function that ends this.
func (t *translation) enter(s symbol, span source.Span) func() {
	switch {
	case t.pending[s]:
		panic(faultf(span, source.Unsupported, "%s is given in terms of itself", symbol(strings.TrimPrefix(string(s), ownFunction))))
	case len(t.pending) > maxDepth:
		panic(nestedTooDeep(span))
	}
	t.pending[s] = true
	return func() { delete(t.pending, s) }
}

// trusted reads a part of the model, and warns of each doubtful place.
func (t *translation) trusted(r row, span source.Span) *syntax.Node {
	term := t.read(r, span)
	for _, d := range term.doubts {
		t.distrust(d.span, d.why)
	}
	return term.node
}

func (t *translation) distrust(span source.Span, why string) {
	t.out.Warnf(span, "%s", why)
	t.unsure = cmp.Or(t.unsure, why)
}

// isolate solves left = right for the one derivative on the left, or returns nil.
func isolate(left, right *syntax.Node) *syntax.Node {
	i := slices.IndexFunc(left.Args, func(n *syntax.Node) bool { return n.Has(syntax.Prime) })
	switch {
	case left.Kind == syntax.Prime:
		return right
	case i < 0:
		return nil
	case left.Kind == syntax.Negate:
		return isolate(left.Args[0], syntax.Neg(right))
	case left.Kind != syntax.Sum && left.Kind != syntax.Product:
		return nil
	}
	for _, other := range slices.Delete(slices.Clone(left.Args), i, i+1) {
		switch {
		case left.Kind == syntax.Sum:
			right = draft.Sum(right, syntax.Neg(other))
		case other.Kind == syntax.Over:
			right = draft.Product(other.Args[0], right)
		case other.Kind != syntax.Number || other.Text != "1":
			right = draft.Quotient(right, other)
		}
	}
	return isolate(left.Args[i], right)
}

// rename returns n with each name and each call of the author's functions replaced.
func rename(n *syntax.Node, replace func(n *syntax.Node, args []*syntax.Node) *syntax.Node) *syntax.Node {
	if n.Kind == syntax.Name || n.Kind == syntax.Prime {
		return replace(n, nil)
	}
	args := make([]*syntax.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = rename(arg, replace)
	}
	if n.Kind == syntax.Call && strings.HasPrefix(n.Text, ownFunction) {
		return replace(n, args)
	}
	return syntax.New(n.Kind, n.Text, args...)
}

// bind gives the symbols of a term the model's names, and declares each that is new.
// The formals are the arguments of the function that the term defines.
func (t *translation) bind(n *syntax.Node, formals map[symbol]string) *syntax.Node {
	return rename(n, func(n *syntax.Node, args []*syntax.Node) *syntax.Node {
		switch s := symbol(n.Text); {
		case n.Kind == syntax.Prime:
			return t.otherRate(n.Args[0])
		case n.Kind == syntax.Call:
			return t.call(n, args)
		case formals[s] != "":
			return draft.Name(formals[s])
		case s == t.time:
			t.forced = true
			return draft.Name("t")
		case s == circleRatio:
			return t.circleRatio()
		case t.names[s] == "":
			t.declare(s, n)
		}
		return draft.Name(t.names[symbol(n.Text)])
	})
}

// circleRatio returns π, by its own name unless a parameter has that.
func (t *translation) circleRatio() *syntax.Node {
	if t.pi == nil {
		if t.pi = draft.Name("pi"); !t.pool.Free("pi") {
			t.pi = draft.Call("acos", draft.Number("-1"))
		}
		t.pool.Reserve("pi")
	}
	return t.pi
}
