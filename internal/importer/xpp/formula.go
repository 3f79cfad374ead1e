package xpp

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A parser reads one formula. XPPAUT has three levels of operators, each of
// which groups from the left:
//
//	^ ** < > <= >= == !=
//	* / &     and the signs - and not
//	+ - |
//
// So 2^3^2 is 64, and t>a+b is (t>a)+b. Truth is a number, and any number but 0
// is true. In the tree, names are in lower case and their spans are in the
// joined text.
type parser struct {
	*reader
	args   []string // of the function that is being defined
	source piece
	text   string // without its spaces, which mean nothing even inside a name
	places []int  // the offset in source of each byte of text
	next   int
	depth  int
}

var (
	nameToken   = pattern(`^NAME`)
	numberToken = pattern(`^` + numberPattern)
)

// readFormula gives d its body, or else its obstacle.
func (r *reader) readFormula(d *definition, text piece) {
	p := &parser{reader: r, args: d.args, source: text}
	var dense []byte
	for i := range len(text.text) {
		if c := text.text[i]; c >= utf8.RuneSelf || !unicode.IsSpace(rune(c)) {
			dense, p.places = append(dense, c), append(p.places, i)
		}
	}
	p.text = string(dense)
	fault := source.Catch[source.Diagnostic](func() {
		body := p.sum()
		if p.next < len(p.text) {
			p.unexpected("an operator")
		}
		d.body = numeric(body)
	})
	switch {
	case fault == nil:
	case fault.Code == source.Unsupported:
		d.obstacle = fault
	default:
		r.mistakes.Add(fault)
	}
}

// since returns the source of what has been read from an offset on.
func (p *parser) since(start int) piece {
	return p.source.slice(p.places[start], p.places[p.next-1]+1)
}

func (p *parser) unexpected(wanted string) {
	if p.next == len(p.text) {
		panic(p.diagnostic(p.source.from(len(p.source.text)), source.Malformed, "expected "+wanted+", but the line ends",
			`a formula goes on to the next line after \`))
	}
	c, size := utf8.DecodeRuneInString(p.text[p.next:])
	p.next += size
	at := p.since(p.next - size)
	if c == '[' && array.MatchString(p.text[p.next-size:]) {
		panic(p.beyond(at, "an array"))
	}
	hint := ""
	if wanted == "an operator" && (c == '(' || unicode.IsLetter(c)) {
		hint = "a product needs *"
	}
	panic(p.diagnostic(at, source.Malformed, fmt.Sprintf("expected %s, not %q", wanted, c), hint))
}

// take reads the first of the tokens that comes next, or returns "".
func (p *parser) take(tokens ...string) string {
	for _, token := range tokens {
		if end := p.next + len(token); end <= len(p.text) && strings.EqualFold(p.text[p.next:end], token) {
			p.next = end
			return token
		}
	}
	return ""
}

func (p *parser) expect(token string) {
	if p.take(token) == "" {
		p.unexpected(token)
	}
}

func (p *parser) atNot() bool {
	return len(p.text)-p.next > 3 && strings.EqualFold(p.text[p.next:p.next+4], "not(")
}

// sum = product {("+" | "-" | "|") product}
func (p *parser) sum() *syntax.Node {
	terms := []*syntax.Node{p.product()}
	for {
		switch p.take("+", "-", "|") {
		case "+":
			terms = append(terms, p.product())
		case "-":
			terms = append(terms, syntax.Neg(p.value(p.product())))
		case "|":
			terms = []*syntax.Node{connect(syntax.Or, p.chain(draft.Sum, terms), p.product())}
		default:
			return p.chain(draft.Sum, terms)
		}
	}
}

// product = signed {("*" | "/" | "&") signed}
func (p *parser) product() *syntax.Node {
	factors := []*syntax.Node{p.signed(p.power)}
	for {
		operator := p.take("*", "/", "&")
		if operator == "" {
			return p.chain(draft.Product, factors)
		}
		if p.atNot() {
			p.warnf(p.since(p.next-1), "this is read as written; XPPAUT 6 loses what stands before %snot", operator)
		}
		switch operand := p.signed(p.power); operator {
		case "*":
			factors = append(factors, operand)
		case "/":
			factors = append(factors, syntax.New(syntax.Over, "", p.value(operand)))
		case "&":
			factors = []*syntax.Node{connect(syntax.And, p.chain(draft.Product, factors), operand)}
		}
	}
}

// signed = {"-" | "+" | "not"} operand
func (p *parser) signed(operand func() *syntax.Node) *syntax.Node {
	if p.depth++; p.depth > syntax.MaxNesting {
		message := fmt.Sprintf("this is nested more than the limit of %d levels", syntax.MaxNesting)
		panic(p.diagnostic(p.since(p.next-1), source.TooDeep, message, ""))
	}
	if p.operands++; p.operands > maxOperands {
		message := fmt.Sprintf("the formulas have more than the limit of %d operands", maxOperands)
		panic(p.diagnostic(p.source.slice(0, 0), source.TooLarge, message, ""))
	}
	defer func() { p.depth-- }()
	switch {
	case p.take("-") != "":
		return syntax.Neg(p.value(p.signed(operand)))
	case p.take("+") != "":
		return p.signed(operand)
	case p.atNot():
		p.next += len("not")
		return syntax.New(syntax.Not, "", truth(p.signed(operand)))
	}
	return operand()
}

// power = atom {("^" | "**" | comparison) signed atom}
func (p *parser) power() *syntax.Node {
	start := p.next
	left := p.atom()
	for {
		switch operator := p.take("^", "**", "<=", ">=", "==", "!=", "<", ">"); operator {
		case "":
			return left
		case "^", "**":
			left = draft.Power(p.value(left), p.value(p.signed(p.atom)))
		default:
			right := p.value(p.signed(p.atom))
			left = syntax.Comparison(p.value(left), strings.Replace(operator, "==", "=", 1), right)
			left.Span = spanOf(p.since(start)) // until brackets close round it
		}
	}
}

// atom = number | name | name "(" sum {"," sum} ")" | group | "if" group "then" group "else" group
func (p *parser) atom() *syntax.Node {
	start := p.next
	if digits := numberToken.FindString(p.text[start:]); digits != "" {
		p.next += len(digits)
		return literal(digits)
	}
	name := nameToken.FindString(p.text[start:])
	if name == "" {
		if !strings.HasPrefix(p.text[start:], "(") {
			p.unexpected("a number, a name or (")
		}
		return p.group()
	}
	p.next += len(name)
	at, key, rest := p.since(start), strings.ToLower(name), p.text[p.next:]
	called := strings.HasPrefix(rest, "(")
	switch {
	case key == "int" && (strings.HasPrefix(rest, "{") || strings.HasPrefix(rest, "[")):
		panic(p.beyond(at, "a Volterra integral"))
	case key == "sum" && called:
		panic(p.beyond(at, "a sum over an index"))
	case key == "if" && called:
		return p.conditional()
	case !slices.Contains(p.args, key):
		p.key(piece{text: name})
	}
	n := draft.Name(key)
	if called {
		n = draft.Call(key)
		for p.take("(", ",") != "" {
			n.Args = append(n.Args, numeric(p.sum()))
			if !strings.HasPrefix(p.text[p.next:], ",") {
				break
			}
		}
		p.expect(")")
	}
	n.Span = spanOf(at)
	return n
}

// group = "(" sum ")"
func (p *parser) group() *syntax.Node {
	p.expect("(")
	n := p.sum()
	p.expect(")")
	return enclosed(n)
}

func (p *parser) conditional() *syntax.Node {
	condition := truth(p.group())
	p.expect("then")
	then := p.value(p.group())
	p.expect("else")
	otherwise := p.value(p.group())
	if otherwise.Kind == syntax.Call && otherwise.Text == conditional {
		return draft.Call(conditional, append([]*syntax.Node{then, condition}, otherwise.Args...)...)
	}
	return draft.Call(conditional, then, condition, otherwise)
}

// conditional is the name that piecewise has in a tree. No file can declare it.
const conditional = "if then else"

func spanOf(p piece) source.Span { return source.Span{Start: p.at, End: p.at + len(p.text)} }

func (r *reader) pieceOf(n *syntax.Node) piece {
	return piece{r.joined.String()[n.Span.Start:n.Span.End], n.Span.Start}
}

// enclosed marks a comparison as having brackets of its own.
func enclosed(n *syntax.Node) *syntax.Node {
	if n.Kind == syntax.Compare {
		n.Span = source.Span{}
	}
	return n
}

// value returns n as an operand of arithmetic.
func (p *parser) value(n *syntax.Node) *syntax.Node {
	if n.Kind == syntax.Compare && n.Span != (source.Span{}) {
		at := p.pieceOf(n)
		p.warnf(at, "XPPAUT compares before it adds or multiplies, so this is (%.40s), which is 1 or 0", at.text)
	}
	return numeric(n)
}

func numeric(n *syntax.Node) *syntax.Node {
	if n.IsFormula() {
		return draft.Call(conditional, draft.Number("1"), n, draft.Number("0"))
	}
	return n
}

func truth(n *syntax.Node) *syntax.Node {
	if n.IsFormula() {
		return n
	}
	return syntax.Comparison(n, "!=", draft.Number("0"))
}

// chain joins the operands of a sum or a product. One alone may stay a formula.
func (p *parser) chain(join func(...*syntax.Node) *syntax.Node, operands []*syntax.Node) *syntax.Node {
	if len(operands) == 1 {
		return operands[0]
	}
	for i, n := range operands {
		operands[i] = p.value(n)
	}
	return join(operands...)
}

// connect returns a and b, or a or b.
func connect(kind syntax.Kind, a, b *syntax.Node) *syntax.Node {
	if a.Kind == kind {
		a.Args = append(a.Args, truth(b))
		return a
	}
	return syntax.New(kind, "", truth(a), truth(b))
}
