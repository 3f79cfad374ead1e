package latex

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/seq"
)

// A box is what a reader sees as one item of a formula, with its scripts.
// Braces, fonts and the sizes of brackets are gone, as they are on paper.
type box struct {
	kind     boxKind
	text     string
	mark     string // of a letter: the accents, stars and fonts that make it another symbol; of a break: its source
	sub, sup row
	primes   int
	args     []row   // of a fraction or root, or the operand of a derivative
	cells    [][]row // of a matrix or of cases
	refusal  string  // of a derivative that an ODE cannot have: its kind
	curly    bool    // of a derivative: whether it is written with ∂ or δ
	spaced   bool    // whether the source has a space before it
	span     source.Span
}

type boxKind uint8

const (
	letterBox     boxKind = iota + 1 // text is spelled out: x, beta, or a word that is a name
	numberBox                        // text is its digits
	signBox                          // an operator, relation, bracket or punctuation mark
	functionBox                      // text is its name in the language
	fractionBox                      // args[0] over args[1]
	rootBox                          // the args[1]-th root of args[0]
	derivativeBox                    // of args[0] by the variable text, which is empty for a dot
	matrixBox                        // in brackets or bars
	casesBox                         // a value by cases
	proseBox                         // words
	breakBox                         // text is the kind of break
	labelBox                         // text is a \label or a \tag
	unknownBox                       // text is a command that has no reading
)

// The breaks, any of which may part two equations, from the weakest.
const (
	thinBreak = "1"
	cellBreak = "2"
	wideBreak = "3"
	lineBreak = "4"
)

// A row is boxes side by side.
type row []box

var relations = seq.WordSet(`= < > ≤ ≥ ≠ ≈ ∈ → ⊂`)

func (b box) is(sign string) bool { return b.kind == signBox && b.text == sign }

func (b box) isRelation() bool { return b.kind == signBox && relations[b.text] }

func (b box) opens() bool { return b.is("(") || b.is("[") || b.is("{") }

func (b box) closes() bool { return b.is(")") || b.is("]") || b.is("}") }

// nesting is by how much b changes the number of open brackets.
func (b box) nesting() int {
	switch {
	case b.opens():
		return 1
	case b.closes():
		return -1
	}
	return 0
}

// isOperator reports whether b needs something on its right.
func (b box) isOperator() bool {
	return b.isRelation() || b.is("+") || b.is("-") || b.is("*") || b.is("/") || b.is("±")
}

// isCommand reports whether b is a command that has no reading.
func (b box) isCommand() bool { return b.kind == unknownBox && strings.HasPrefix(b.text, `\`) }

func (b box) hasScripts() bool { return b.sub != nil || b.sup != nil || b.primes > 0 }

// isPlain reports whether b is this letter and no more.
func (b box) isPlain(letter string) bool {
	return b.kind == letterBox && b.text == letter && b.mark == "" && !b.hasScripts()
}

// at returns the i-th box, or one of no kind if there is none.
func (r row) at(i int) box {
	if i < 0 || i >= len(r) {
		return box{}
	}
	return r[i]
}

func (r row) last() box { return r.at(len(r) - 1) }

func (r row) span() source.Span {
	start := r.at(0).span.Start
	return source.Span{Start: start, End: max(start, r.last().span.End)}
}

// tooNested is what closing returns when it gives up.
const tooNested = -2

// closing returns the index of the bracket that closes r[open], or else a negative number.
func (r row) closing(open int) int {
	if !r.at(open).opens() {
		return -1
	}
	for i, depth := open, 0; i < len(r); i++ {
		if depth += r[i].nesting(); depth == 0 {
			return i
		} else if depth > maxDepth {
			return tooNested
		}
	}
	return -1
}

// list splits r at the commas and semicolons outside brackets.
func (r row) list() []row {
	var items []row
	start, depth := 0, 0
	for i, b := range r {
		if depth += b.nesting(); depth == 0 && (b.is(",") || b.is(";")) {
			items, start = append(items, r[start:i]), i+1
		}
	}
	return append(items, r[start:])
}

// bracketed returns the items of r, if it is one pair of brackets.
func (r row) bracketed() []row {
	if len(r) < 3 || r.closing(0) != len(r)-1 {
		return nil
	}
	return r[1 : len(r)-1].list()
}

// tight returns r without its breaks and labels.
func (r row) tight() row {
	return slices.DeleteFunc(append(row{}, r...), func(b box) bool { return b.kind == breakBox || b.kind == labelBox })
}

// walk visits every box of r and of its parts, but not those of subscripts.
func (r row) walk(visit func(in row, i int)) {
	for i, b := range r {
		visit(r, i)
		b.sup.walk(visit)
		for _, part := range slices.Concat(b.args, slices.Concat(b.cells...)) {
			part.walk(visit)
		}
	}
}

// has reports whether any box that walk visits passes the test.
func (r row) has(test func(box) bool) (found bool) {
	r.walk(func(in row, i int) { found = found || test(in[i]) })
	return found
}

// String is the same for rows that read alike.
func (r row) String() string {
	var s strings.Builder
	for _, b := range r {
		s.WriteString(b.text + b.mark + strings.Repeat("'", b.primes))
		for i, part := range slices.Concat([]row{b.sub, b.sup}, b.args, slices.Concat(b.cells...)) {
			if part != nil {
				s.WriteString([]string{"_", "^", ""}[min(i, 2)] + "{" + part.String() + "}")
			}
		}
	}
	return s.String()
}
