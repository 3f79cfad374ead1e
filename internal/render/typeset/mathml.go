package typeset

// This file says how each kind of node is set in MathML. How the result is kept
// within a narrow page is the business of mathml_run.go.

import (
	"cmp"
	"html"
	"slices"
	"strings"
	"unicode"

	"example.com/ecogen/internal/lang/syntax"
)

// A Mark says which part of a node is highlighted.
type Mark uint8

// The marks.
const (
	Whole    Mark = iota + 1
	Operator      // the sign, relation or connective alone
)

// MathML sets formulas for a web page, which must include the MathCSS.
type MathML struct {
	// Marks are set in elements of the class "marked".
	Marks map[*syntax.Node]Mark
	// Inline suits running text: fractions are small, and those of numbers slanted.
	Inline bool

	depth int // of the fractions, roots and exponents around the node in hand
}

// HTML returns n as a row of math elements, between which lines may break.
// A matrix is the exception, so check its Ems first.
func (m MathML) HTML(n *syntax.Node) string { return m.elements(m.set(n)) }

// Ems estimates the width of n set on one line.
func (m MathML) Ems(n *syntax.Node) float64 { return m.set(n).natural() }

func (m MathML) set(n *syntax.Node) run {
	if n.IsFormula() {
		return m.keep(m.marked(n, Whole, m.formula(n)))
	}
	return m.marked(n, Whole, m.keep(m.term(n)))
}

func (m MathML) marked(n *syntax.Node, mark Mark, r run) run {
	if m.Marks[n] != mark {
		return r
	}
	return r.highlighted()
}

func (m MathML) term(n *syntax.Node) run {
	switch n.Kind {
	case syntax.Number:
		return m.number(n.Text)
	case syntax.Name:
		return m.name(n.Text)
	case syntax.Sum:
		r := m.set(n.Args[0])
		for _, term := range n.Args[1:] {
			if term.Kind == syntax.Negate {
				r = append(r, m.marked(term, Whole, m.negated(term, infix("−")))...)
			} else {
				r = append(r, m.glue(m.marked(term, Whole, infix("+")), m.operand(term))...)
			}
		}
		return r
	case syntax.Negate:
		return m.negated(n, token(`mo form="prefix"`, "−", 0.9))
	case syntax.Product, syntax.Over:
		return m.quotient(n)
	case syntax.Power:
		return m.power(n.Args[0], n.Args[1])
	case syntax.Call:
		return m.call(n)
	case syntax.Prime:
		return m.glue(m.base(n.Args[0]), token(`mo lspace="0" rspace="0"`, "′", 0.4))
	case syntax.Index:
		return script("msub", m.name(n.Text), m.commas(n.Args).joined())
	case syntax.Set:
		return m.fence("{", m.commas(n.Args), "}")
	case syntax.List:
		if isMatrix(n) {
			return m.matrix(n)
		}
		return m.fence("[", m.commas(n.Args), "]")
	}
	return m.fence("(", m.commas(n.Args), ")")
}

func (m MathML) call(n *syntax.Node) run {
	if !n.IsBuiltin() {
		return m.apply(m.name(n.Text), n.Args)
	}
	switch n.Text {
	case "sqrt":
		return m.root(n.Args[0])
	case "abs":
		return m.fence("|", m.set(n.Args[0]), "|")
	case "floor":
		return m.fence("⌊", m.set(n.Args[0]), "⌋")
	case "ceil":
		return m.fence("⌈", m.set(n.Args[0]), "⌉")
	case "factorial":
		return m.glue(m.base(n.Args[0]), token(`mo form="postfix" lspace="0" rspace="0"`, "!", 0.4))
	case "piecewise":
		return m.cases(n.Args)
	case "diff":
		return m.partial(n.Args)
	case "log10":
		return m.apply(script("msub", upright("log"), token("mn", "10", 1)[0]), n.Args)
	}
	return m.apply(upright(n.Text), n.Args)
}

func (m MathML) apply(name run, args []*syntax.Node) run {
	return m.glue(name, m.fence("(", m.commas(args), ")"))
}

func (m MathML) commas(items []*syntax.Node) (r run) {
	for i, item := range items {
		next := m.set(item)
		if i+1 < len(items) {
			next = m.glue(next, token(`mo form="infix"`, ",", 0.5))
		}
		r = append(r, next...)
	}
	return r
}

func (m MathML) negated(n *syntax.Node, sign run) run {
	return m.glue(m.marked(n, Operator, sign), m.operand(n.Args[0]))
}

// operand sets a factor or a signed term, in brackets if it has signs itself.
func (m MathML) operand(n *syntax.Node) run {
	if n.Kind == syntax.Sum || n.Kind == syntax.Negate {
		return m.fence("(", m.set(n), ")")
	}
	return m.set(n)
}

// quotient sets a product. Factors after its last divisor stand beside the
// fraction, as they were written.
func (m MathML) quotient(n *syntax.Node) run {
	end := len(n.Args)
	for n.Kind == syntax.Product && end > 0 && n.Args[end-1].Kind != syntax.Over {
		end--
	}
	if end == 0 {
		return m.factors(nil, n.Args)
	}
	above, below := fraction(n.With(n.Args[:end]...))
	if m.Inline && len(n.Args) == 2 && above[0].Kind == syntax.Number && below[0].Kind == syntax.Number {
		return m.glue(m.glue(m.set(above[0]), slash), m.set(below[0]))
	}
	inner := m.inside()
	top, bottom := inner.line(above), inner.line(below)
	if !inner.boxes(top) || !inner.boxes(bottom) {
		return m.factors(m.fence("(", slices.Concat(m.fence("(", top, ")"), slash, m.fence("(", bottom, ")")), ")"), n.Args[end:])
	}
	return m.factors(stack(inner.box(top), inner.box(bottom)), n.Args[end:])
}

// line sets the factors on one side of a fraction bar.
func (m MathML) line(factors []*syntax.Node) run {
	if len(factors) == 1 {
		return m.set(factors[0])
	}
	return m.factors(nil, factors)
}

// factors appends factors to r, with a dot where they would read as one number
// or one fraction, and before a long bracket that may open a line.
func (m MathML) factors(r run, factors []*syntax.Node) run {
	for i, f := range factors {
		next := m.operand(f)
		switch {
		case len(r) == 0:
		case startsWithNumber(f), isQuotient(f) && r[len(r)-1].tall,
			f.Kind == syntax.Sum && r.width()+next.width() > 1.5*m.room():
			next = m.glue(infix("⋅"), next)
		case i == 0 || isSpaced(f) || isSpaced(factors[i-1]):
			next = m.glue(thinSpace, next)
		}
		r = append(r, next...)
	}
	return r
}

func startsWithNumber(n *syntax.Node) bool {
	return n.Kind == syntax.Number || (n.Kind == syntax.Power || n.Kind == syntax.Product) && startsWithNumber(n.Args[0])
}

func isQuotient(n *syntax.Node) bool {
	return slices.ContainsFunc(n.Args, func(a *syntax.Node) bool { return a.Kind == syntax.Over })
}

func isSpaced(n *syntax.Node) bool { return isWord(n) || n.Kind == syntax.Call }

func (m MathML) power(base, exponent *syntax.Node) run {
	inner := m.inside()
	inner.Inline = true
	lower, raised := m.base(base), inner.set(exponent)
	r := script("msup", lower, raised.joined())
	if raised.width() > 2 && r[len(r)-1].width > m.room()+overhang || raised.width() > m.room() {
		return slices.Concat(lower, m.glue(infix("^"), m.fence("(", raised, ")")))
	}
	return r
}

// base sets what a superscript follows.
func (m MathML) base(n *syntax.Node) run {
	if n.Kind == syntax.Name || n.Kind == syntax.Number && !strings.ContainsAny(n.Text, "eE") {
		return m.set(n)
	}
	return m.fence("(", m.set(n), ")")
}

func (m MathML) root(n *syntax.Node) run {
	inner := m.inside()
	radicand := inner.set(n)
	if !inner.boxes(radicand) {
		return script("msup", m.fence("(", radicand, ")"), token("mn", "1/2", 1.5)[0])
	}
	content := inner.box(radicand)
	return run{compound("msqrt", content, 1.2, content)}
}

func (m MathML) partial(args []*syntax.Node) run {
	d := token(`mi mathvariant="normal"`, "∂", 0.6)
	if variable := m.inside().set(args[1]); variable.width() <= m.room()/2 {
		return m.glue(stack(d[0], slices.Concat(d, variable).joined()), m.fence("(", m.set(args[0]), ")"))
	}
	return m.apply(upright("diff"), args)
}

func (m MathML) matrix(n *syntax.Node) run {
	var b strings.Builder
	columns := make([]float64, len(n.Args[0].Args))
	for _, row := range n.Args {
		b.WriteString("<mtr>")
		for j, entry := range row.Args {
			cell := m.set(entry).joined()
			columns[j] = max(columns[j], cell.natural)
			b.WriteString("<mtd>" + cell.element() + "</mtd>")
		}
		b.WriteString("</mtr>")
	}
	width := 2.0
	for _, column := range columns {
		width += column + 1
	}
	return run{{markup: `<mrow><mo>(</mo><mtable displaystyle="true">` + b.String() + "</mtable><mo>)</mo></mrow>", width: width, natural: width, tall: true}}
}

func (m MathML) number(digits string) run {
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(digits), "e")
	r := chunks("mn", mantissa)
	if !scaled {
		return r
	}
	raised := chunks("mn", cmp.Or(strings.TrimLeft(exponent, "+-0"), "0"))
	if strings.HasPrefix(exponent, "-") {
		raised = slices.Concat(token(`mo form="prefix"`, "−", 0.9), raised)
	}
	return append(r, m.glue(infix("×"), script("msup", chunks("mn", "10"), raised.joined()))...)
}

func (m MathML) name(name string) run {
	if name == "jacobian" {
		return token(`mi mathvariant="normal"`, "𝐉", 0.7)
	}
	base, subscript, _ := splitName(name)
	if subscript == "" {
		return letters(base)
	}
	var lowered run
	for i, part := range strings.Split(subscript, "_") {
		if i > 0 {
			lowered = append(lowered, token("mo", ",", 0.3)...)
		}
		lowered = append(lowered, letters(part)...)
	}
	if base == "" || len(lowered) == 0 || lowered.width() > m.room()/2 {
		return chunks("mi", name)
	}
	return script("msub", letters(base), lowered.joined())
}

// letters sets a name without a subscript.
func letters(text string) run {
	_, subscript, greek := syntax.SplitName(text)
	switch {
	case greek != 0 && subscript == "" && unicode.IsUpper(greek):
		return token(`mi mathvariant="normal"`, string(greek), 0.85)
	case greek != 0 && subscript == "":
		return token("mi", string(greek), 0.65)
	case strings.Trim(text, "0123456789") == "":
		return chunks("mn", text)
	}
	return chunks("mi", text)
}

var (
	relationSigns = map[string]string{"!=": "≠", "<=": "≤", ">=": "≥", "~": "≈"}
	connectives   = map[syntax.Kind]string{
		syntax.And: "and", syntax.Or: "or", syntax.If: "if", syntax.Implies: "implies", syntax.Iff: "if and only if",
		syntax.Include: "include", syntax.HasFactor: "has the factor",
	}
)

func relationSign(operator string) run { return infix(cmp.Or(relationSigns[operator], operator)) }

func (m MathML) formula(n *syntax.Node) run {
	parts := make([]run, len(n.Args))
	for i, a := range n.Args {
		parts[i] = m.set(a)
		if needsBrackets(a, n) {
			parts[i] = m.fence("(", parts[i], ")")
		}
	}
	switch n.Kind {
	case syntax.Property:
		return m.phrase(n, parts)
	case syntax.Exists:
		return append(m.name(n.Text), words(" exists")...)
	case syntax.Not:
		if n.Args[0].Kind == syntax.Exists {
			return slices.Concat(m.name(n.Args[0].Text), wordSpace, m.marked(n, Operator, words("does not exist")))
		}
		return slices.Concat(m.marked(n, Operator, words("not")), wordSpace, parts[0])
	case syntax.Becomes:
		if len(n.Args) == 0 {
			return words("becomes “" + n.Text + "”")
		}
		return append(words("becomes “"+n.Text+"” with "), m.commas(n.Args)...)
	}
	r := parts[0]
	for i, part := range parts[1:] {
		if n.Kind != syntax.Compare {
			r = slices.Concat(r, wordSpace, m.marked(n, Operator, words(connectives[n.Kind])), wordSpace, part)
			continue
		}
		r = append(r, m.glue(m.marked(n, Operator, relationSign(n.Operators()[i])), part)...)
	}
	return r
}

// phrase sets the words of a phrase around what fills its slots.
func (m MathML) phrase(n *syntax.Node, slots []run) (r run) {
	var relation run // waits for its right side
	for i, part := range n.Phrase().Typeset() {
		next := words(part)
		if syntax.IsSlot(part) {
			next, slots = slots[0], slots[1:]
		}
		switch {
		case part == "~" || part == "=":
			relation = relationSign(part)
		case relation != nil:
			r, relation = append(r, m.glue(relation, next)...), nil
		case i > 0:
			r = slices.Concat(r, wordSpace, next)
		default:
			r = next
		}
	}
	return r
}

// needsBrackets leaves to precedence only that "and" and "or" bind before "if".
func needsBrackets(part, whole *syntax.Node) bool {
	isConditional := func(n *syntax.Node) bool { return n.Kind >= syntax.Implies && n.Kind <= syntax.Iff }
	return isConditional(part) || (part.Kind == syntax.And || part.Kind == syntax.Or) && !isConditional(whole)
}

// token returns one element. The tag may have attributes.
func token(tag, text string, width float64) run {
	name, _, _ := strings.Cut(tag, " ")
	return run{{markup: "<" + tag + ">" + html.EscapeString(text) + "</" + name + ">", width: width, natural: width}}
}

func infix(sign string) run   { return token(`mo form="infix"`, sign, 1.35) }
func upright(name string) run { return chunks(`mi mathvariant="normal"`, name) }

func words(text string) (r run) {
	for i, word := range strings.Split(text, " ") {
		if i > 0 {
			r = append(r, wordSpace...)
		}
		r = append(r, chunks("mtext", word)...)
	}
	return r
}

// chunks sets text as one element, or as several if it is very long.
func chunks(tag, text string) (r run) {
	const longest = 14
	for chunk := range slices.Chunk([]rune(text), longest) {
		width := 0.0
		for _, c := range chunk {
			switch {
			case c == 'm' || c == 'w' || c == 'M' || c == 'W' || c > unicode.MaxLatin1:
				width++
			case unicode.IsUpper(c):
				width += 0.85
			default:
				width += 0.56
			}
		}
		r = append(r, token(tag, string(chunk), width)...)
	}
	return r
}
