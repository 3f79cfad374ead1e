// Package typeset sets terms and formulas as mathematics.
package typeset

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// MaxBox is the Width of the widest piece that LaTeX leaves unbreakable. A
// line of 10-point text on A4 paper holds about 80.
const MaxBox = 66

// A Style says how names are set.
type Style struct {
	// Starred names get a star, as the coordinates of an equilibrium do.
	Starred []string

	raised bool // within an exponent
}

// LaTeX returns n for use in math mode, with amsmath. TeX can break the result
// across lines: a fraction, root or bracket that is wider than MaxBox is set
// in a linear form. A matrix is the exception, so check its Width first.
func (s Style) LaTeX(n *syntax.Node) string {
	switch n.Kind {
	case syntax.Number:
		return number(n.Text)
	case syntax.Name:
		if isPhrase(n.Text) {
			return s.phrase(n.Text)
		}
		return s.name(n.Text)
	case syntax.Sum:
		return s.sum(n, `\allowbreak `)
	case syntax.Negate:
		return "-" + s.operand(n.Args[0])
	case syntax.Product, syntax.Over:
		return s.quotient(n)
	case syntax.Power:
		return s.power(n.Args[0], n.Args[1])
	case syntax.Call:
		return s.call(n)
	case syntax.Prime:
		return s.base(n.Args[0]) + "'"
	case syntax.Index:
		return "{" + s.name(n.Text) + "}_{" + s.join(n.Args, ",") + "}"
	case syntax.Tuple:
		return s.bracket(n, "(", s.join(n.Args, `,\allowbreak `), ")")
	case syntax.Set:
		return s.bracket(n, `\{`, s.join(n.Args, `,\allowbreak `), `\}`)
	case syntax.List:
		return s.list(n)
	}
	return s.formula(n)
}

// isPhrase reports whether a name is words joined by underscores, as in
// death_rate, and not a symbol with a subscript, as in beta_max or Vm_h.
func isPhrase(name string) bool {
	base, subscript, letter := splitName(name)
	return letter == 0 && len(base) > 2 && len(subscript) > 2 && strings.Contains(name, "_") || len(name) > MaxBox/2
}

// phrase sets a name as it is written. A very long one may break.
func (s Style) phrase(name string) string {
	var pieces []string
	for piece := range slices.Chunk([]rune(name), longWord) {
		pieces = append(pieces, `\textit{`+Text(string(piece))+"}")
	}
	gap := ""
	if nameWidth(name) > MaxBox {
		gap = `\allowbreak `
	}
	if slices.Contains(s.Starred, name) {
		return strings.Join(pieces, gap) + "^{*}"
	}
	return strings.Join(pieces, gap)
}

func (s Style) join(nodes []*syntax.Node, separator string) string {
	return strings.Join(seq.Map(nodes, s.LaTeX), separator)
}

// sum puts gap after each sign. The outermost sum invites breaks that way.
func (s Style) sum(n *syntax.Node, gap string) string {
	if s.Width(n) <= MaxBox {
		gap = ""
	}
	var b strings.Builder
	for i, term := range n.Args {
		switch {
		case i == 0:
			b.WriteString(s.closed(term))
		case term.Kind == syntax.Negate:
			b.WriteString(" - " + gap + s.operand(term.Args[0]))
		default:
			b.WriteString(" + " + gap + s.operand(term))
		}
	}
	return b.String()
}

// operand sets a factor or a signed term, in brackets if it has signs itself.
func (s Style) operand(n *syntax.Node) string {
	switch n.Kind {
	case syntax.Sum:
		return s.bracket(n, "(", s.sum(n, ""), ")")
	case syntax.Negate:
		return s.bracket(n, "(", s.LaTeX(n), ")")
	}
	return s.closed(n)
}

// bracket encloses the text of n. Brackets that grow cannot span lines.
func (s Style) bracket(n *syntax.Node, opening, text, closing string) string {
	switch {
	case s.Width(n) > MaxBox:
		return `\Bigl` + opening + text + `\Bigr` + closing
	case strings.Contains(text, `\frac`) || strings.Contains(text, `\sqrt`) || strings.Contains(text, `\begin`):
		return `\left` + opening + text + `\right` + closing
	}
	return opening + text + closing
}

func (s Style) quotient(n *syntax.Node) string {
	above, below := fraction(n)
	switch {
	case len(below) == 0:
		return s.factors(above)
	case s.Width(n) <= MaxBox:
		return s.stack(s.line(above), s.line(below))
	}
	divisor := syntax.New(syntax.Product, "", below...)
	if s.Width(divisor) <= MaxBox {
		return s.stack("1", s.line(below)) + ` \cdot ` + s.factors(above)
	}
	return s.factors(above) + `\Big/\allowbreak ` + s.bracket(divisor, "(", s.line(below), ")")
}

// stack sets a fraction. Those within it keep their size, except in an exponent.
func (s Style) stack(above, below string) string {
	side := func(text string) string {
		if strings.Contains(text, `\frac`) && !s.raised {
			return `{\displaystyle ` + text + "}"
		}
		return "{" + text + "}"
	}
	return `\frac` + side(above) + side(below)
}

// line sets the factors on one side of a fraction bar.
func (s Style) line(factors []*syntax.Node) string {
	if len(factors) == 1 {
		return s.LaTeX(factors[0])
	}
	return s.factors(factors)
}

func (s Style) factors(factors []*syntax.Node) string {
	long := s.Width(syntax.New(syntax.Product, "", factors...)) > MaxBox
	var b strings.Builder
	for i, f := range factors {
		text := s.operand(f)
		switch {
		case i == 0:
		case text[0] >= '0' && text[0] <= '9' || text[0] == '.' || strings.HasPrefix(text, `\frac`):
			b.WriteString(` \cdot `)
		case long:
			b.WriteString(`\*\, `) // a break that leaves a × at the end of the line
		case isWord(f) || isWord(factors[i-1]):
			b.WriteString(`\, `)
		default:
			b.WriteString(" ")
		}
		b.WriteString(text)
	}
	return b.String()
}

func (s Style) power(base, exponent *syntax.Node) string {
	if s.Width(exponent) > MaxBox/2 {
		return s.base(base) + `\mathbin{\hat{}}` + s.bracket(exponent, "(", s.LaTeX(exponent), ")")
	}
	above := s
	above.raised = true
	return s.base(base) + "^{" + above.LaTeX(exponent) + "}"
}

// base sets what a superscript follows.
func (s Style) base(n *syntax.Node) string {
	switch {
	case n.Kind == syntax.Name && slices.Contains(s.Starred, n.Text):
		return "{" + s.LaTeX(n) + "}"
	case n.Kind == syntax.Name, n.Kind == syntax.Number && !strings.ContainsAny(n.Text, "eE"):
		return s.LaTeX(n)
	case n.Kind == syntax.Sum:
		return s.operand(n)
	}
	return s.bracket(n, "(", s.LaTeX(n), ")")
}

var (
	operatorNames = []string{"exp", "log", "ln", "min", "max", "sin", "cos", "tan", "sinh", "cosh", "tanh"}
	// uprightNames are the functions for which LaTeX has no command of the same name.
	uprightNames = []string{"sign", "mod", "asin", "acos", "atan", "atan2", "asinh", "acosh", "atanh"}
	fences       = map[string][2]string{"abs": {`\lvert `, `\rvert `}, "floor": {`\lfloor `, `\rfloor `}, "ceil": {`\lceil `, `\rceil `}}
)

func (s Style) call(n *syntax.Node) string {
	switch {
	case isCases(n):
		return s.cases(n)
	case isCall(n, "factorial"):
		return s.base(n.Args[0]) + "!"
	}
	args, name := s.join(n.Args, `,\allowbreak `), s.LaTeX(syntax.New(syntax.Name, n.Text))
	switch fence, fenced := fences[n.Text]; {
	case !n.IsBuiltin():
	case n.Text == "sqrt" && s.Width(n) <= MaxBox:
		return `\sqrt{` + args + "}"
	case n.Text == "sqrt":
		return s.bracket(n, "(", args, ")") + "^{1/2}"
	case fenced:
		return s.bracket(n, fence[0], args, fence[1])
	case n.Text == "log10":
		name = `\log_{10}`
	case slices.Contains(uprightNames, n.Text):
		name = `\operatorname{` + n.Text + "}"
	case slices.Contains(operatorNames, n.Text):
		name = `\` + n.Text
	}
	return name + s.bracket(n, "(", args, ")")
}

// list sets a matrix or a row.
func (s Style) list(n *syntax.Node) string {
	if !isMatrix(n) {
		return s.bracket(n, "[", s.join(n.Args, ", "), "]")
	}
	rows := make([]string, len(n.Args))
	for i, row := range n.Args {
		rows[i] = `\displaystyle ` + s.join(row.Args, ` & \displaystyle `)
	}
	gap := ` \\`
	if slices.ContainsFunc(rows, func(row string) bool { return strings.Contains(row, `\frac`) }) {
		gap += "[2.5ex]"
	}
	return `\left(\begin{array}{*{` + strconv.Itoa(len(n.Args[0].Args)) + "}{c}}\n" + strings.Join(rows, gap+"\n") + "\n" + `\end{array}\right)`
}

var (
	relations = map[string]string{"!=": `\ne`, "<=": `\le`, ">=": `\ge`, "~": `\approx`}
	joiners   = map[syntax.Kind]string{
		syntax.And: `\text{ and }\allowbreak `, syntax.Or: `\text{ or }\allowbreak `, syntax.If: `\text{ if }\allowbreak `,
		syntax.Implies: ` \implies `, syntax.Iff: ` \iff `,
		syntax.Include: ` \supseteq `, syntax.HasFactor: `\text{ has the factor }\allowbreak `,
	}
)

func (s Style) formula(n *syntax.Node) string {
	parts := make([]string, len(n.Args))
	for i, a := range n.Args {
		parts[i] = s.LaTeX(a)
		if a.Kind >= syntax.And && a.Kind <= syntax.Iff {
			parts[i] = s.bracket(a, "(", parts[i], ")")
		}
	}
	switch joiner, joins := joiners[n.Kind]; {
	case joins:
		return strings.Join(parts, joiner)
	case n.Kind == syntax.Not:
		return `\text{not }` + parts[0]
	case n.Kind != syntax.Compare:
		return `\text{` + Text(syntax.Format(n)) + "}"
	}
	for i, op := range n.Operators() {
		parts[i] += " " + cmp.Or(relations[op], op)
	}
	return strings.Join(parts, " ")
}

func number(digits string) string {
	mantissa, exponent, ok := strings.Cut(strings.ToLower(digits), "e")
	if len(mantissa) > MaxBox {
		mantissa = breakable(mantissa)
	}
	if !ok {
		return mantissa
	}
	power := "10^{" + strings.TrimPrefix(exponent, "+") + "}"
	if mantissa == "1" {
		return power
	}
	return mantissa + ` \times\nobreak ` + power
}

// breakable lets a long run of digits break after every tenth.
func breakable(digits string) string {
	var groups []string
	for group := range slices.Chunk([]byte(digits), 10) {
		groups = append(groups, string(group))
	}
	return strings.Join(groups, `\allowbreak `)
}
