package latex

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// ofTime is the argument of a Name that was written as a function of time.
const ofTime = "of time"

func named(s symbol, span source.Span) *syntax.Node {
	return &syntax.Node{Kind: syntax.Name, Text: string(s), Span: span}
}

// letter reads a symbol, with the brackets after it if they are not a factor.
func (p *parser) letter(b box) *syntax.Node {
	b = p.longName(b)
	if p.isState(b.indexed().symbol()) {
		b = b.indexed()
	}
	if plain := newSymbol(b.text, "", b.mark); b.sub.String() == "t" && p.isState(plain) && !p.isState(b.symbol()) {
		b.sub = nil // S_t is S(t)
	}
	s := b.symbol()
	if letters := p.spelledStates(b); letters != nil {
		p.in = slices.Concat(letters, p.in)
		return p.factor()
	}
	switch {
	case s == "e" && b.primes == 0 && b.sup != nil && !p.isState(s) && (len(b.sup) > 1 || b.sup[0].kind != numberBox):
		return draft.Call("exp", p.whole(b.sup))
	case s == "pi" && p.angle:
		return p.power(named(circleRatio, b.span), b)
	case b.primes > 1 && p.isState(s):
		panic(refuse(b.span, higher))
	case b.primes == 1 && p.isState(s):
		p.timeArgument(s)
		return p.power(syntax.New(syntax.Prime, "", named(s, b.span)), b)
	case strings.Contains(b.mark, "bold") && p.isState(s):
		panic(refuse(b.span, "a vector of states"))
	}
	s = s.marked(strings.Repeat("prime", b.primes))
	if b.sup != nil && !p.isState(s) && isLabel(b.sup, p.vocabulary) {
		p.doubtf(b.span, "the superscript of %s is read as a power, but may be part of its name", s)
	}
	n := named(s, b.span)
	if last, ok := p.timeArgument(s); ok {
		n.Args = []*syntax.Node{draft.Name(ofTime)}
		return p.power(p.power(n, b), last)
	}
	end := p.in.closing(0)
	if end < 0 || !p.in[0].is("(") && len(p.in[1:end].list()) == 1 {
		return p.power(n, b)
	}
	switch items := p.in[1:end].list(); {
	case len(items) == 1 && items[0].String() == "0" && p.functions[s] == 0:
		_, last := p.enclosed()
		return p.power(p.power(named(s.marked("start"), b.span), b), last)
	case p.isState(s) && len(items) > 1:
		panic(refuse(b.span, "a state with more arguments than time"))
	case p.isCall(s, items):
		_, last := p.enclosed()
		n.Kind, n.Text = syntax.Call, ownFunction+n.Text
		for _, item := range items {
			n.Args = append(n.Args, p.whole(item))
		}
		return p.power(p.power(n, b), last)
	case !p.isState(s) && !p.plain[s] && !p.angle && (s == "H" || s == "Theta" || items[0].at(0).symbol() == p.time):
		p.doubtf(b.span, "%s is read as a factor of the bracket after it, but may be a function", s)
	}
	return p.power(n, b)
}

// spelledStates returns the letters of a word such as \text{SI}, if each is a state and the word is none.
func (p *parser) spelledStates(b box) row {
	if len(b.text) < 2 || isGreek(b.text) || p.isState(b.symbol()) || b.sub != nil {
		return nil
	}
	var letters row
	for _, r := range b.text {
		if letters = append(letters, box{kind: letterBox, text: string(r), span: b.span}); !p.isState(symbol(r)) {
			return nil
		}
	}
	letters[len(letters)-1].sup = b.sup
	return letters
}

// isLabel reports whether a superscript is more likely a name, as in β^I and k^{on}, than a power.
func isLabel(sup row, v *vocabulary) bool {
	letters := !slices.ContainsFunc(sup, func(b box) bool { return b.kind != letterBox || isGreek(b.text) })
	return letters && (len(sup) > 1 || v.isState(sup[0].symbol()) || sup[0].text < "a")
}

// timeArgument takes the (t) after a symbol, and returns the closing bracket.
func (p *parser) timeArgument(s symbol) (box, bool) {
	if !p.in.at(0).is("(") || p.in.at(1).symbol() != p.time && p.in.at(1).symbol() != "t" || p.isState(p.in.at(1).symbol()) {
		return box{}, false
	}
	switch next := p.in.at(2); {
	case next.is(")") && p.in[1].sup == nil:
		_, last := p.enclosed()
		return last, true
	case (next.is("-") || next.is("+")) && (p.isState(s) || p.functions[s] == 1 && !p.plain[s]):
		panic(refuse(source.Span{Start: p.end.Start, End: max(p.end.End, p.in[max(p.in.closing(0), 0)].span.End)}, "a delay"))
	}
	return box{}, false
}

// isCall reports whether a symbol and the brackets after it are a function and its arguments.
// Nobody puts one factor in brackets, so f(x) is a call, but r(1 - x) only if r is known as a function.
func (p *parser) isCall(s symbol, items []row) bool {
	if len(items) > 1 {
		return true
	}
	if p.isState(s) {
		return false
	}
	if p.functions[s] == 1 && !p.plain[s] {
		return true
	}
	_, simple := simpleArgument(items[0])
	if functionLetters[s.base()] && !slices.ContainsFunc(items[0], func(b box) bool { return b.is("+") || b.is("-") }) {
		simple = true // f(x/y)
	}
	return simple && (p.functions[s] == 1 || !p.plain[s])
}

var functionLetters = seq.WordSet("f g F G Phi")

// simpleArgument returns the x of x or x(t).
func simpleArgument(r row) (symbol, bool) {
	if s, args := r.applied(); len(args) == 1 && len(args[0]) == 1 && times[args[0][0].text] {
		return s, true
	}
	return r.lone()
}

// rate reads a derivative, which must be that of a state.
func (p *parser) rate(b box) *syntax.Node {
	if b.refusal != "" {
		panic(refuse(b.span, b.refusal))
	}
	s, ok := differentiated(b)
	switch {
	case ok && p.isState(s) && (b.text == "" || symbol(b.text) == p.time):
		p.timeArgument(s)
		if strings.Contains(string(s), "bold") {
			panic(refuse(b.span, "a vector of states"))
		}
		return syntax.New(syntax.Prime, "", named(s, b.span))
	case ok && (s.base() == "W" || s.base() == "B"):
		panic(refuse(b.span, noise))
	}
	panic(faultf(b.span, source.Unsupported, "this is not the derivative of a state in time"))
}

// differentiated returns the x of dx/dt, dx(t)/dt, d(x)/dt or d[x]/dt.
func differentiated(b box) (symbol, bool) {
	r := b.args[0]
	if items := r.bracketed(); len(items) == 1 && !r.last().hasScripts() {
		r = items[0]
	}
	if open := slices.IndexFunc(r, box.opens); open > 0 && r.closing(open) == len(r)-1 && !r.last().hasScripts() {
		r = r[:open]
	}
	if len(r) == 0 || len(r) > maxWord {
		return "", false
	}
	name := r.last().indexed()
	for _, letter := range slices.Backward(r[:len(r)-1]) {
		if !letter.isPlain(letter.text) {
			return "", false
		}
		name.text = letter.text + name.text
	}
	return row{name}.lone()
}
