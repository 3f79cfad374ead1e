package latex

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
)

// A statement is one formula, such as a = b = c, however many lines it takes.
type statement struct {
	position
	index, region int
	display       bool
	sides         []row
	relations     []string // between the sides
	listed        bool     // more values follow it after a comma, as in i = 1, 2
	label         string
	span          source.Span
}

// isEquation reports whether s has sides, and all are said to be equal.
func (s *statement) isEquation() bool {
	return len(s.sides) > 1 && !slices.ContainsFunc(s.relations, func(r string) bool { return r != "=" })
}

// equalSides returns the first side, and those that follow it by "=".
func (s *statement) equalSides() []row {
	n := 0
	for n < len(s.relations) && s.relations[n] == "=" {
		n++
	}
	return s.sides[:n+1]
}

// statementsOf returns every formula of the regions, in order.
func statementsOf(regions []region) []*statement {
	var all []*statement
	for i, r := range regions {
		boxes := numbered(unbrace(layOut(r.tokens, 0)))
		labels := slices.DeleteFunc(slices.Clone(boxes), func(b box) bool { return b.kind != labelBox })
		at := r.position
		for _, clause := range clauses(boxes) {
			if len(clause) == 1 && clause[0].kind == proseBox {
				at.lead = clause[0].text[strings.LastIndex(clause[0].text, " ")+1:]
				continue
			}
			for _, formula := range formulas(clause, r.bare) {
				s := newStatement(formula, labels)
				if len(s.sides[0]) == 0 && len(s.sides) == 1 {
					continue
				}
				s.position, s.index, s.region, s.display = at, len(all), i, r.display
				if n := len(all); n == 0 || !all[n-1].absorb(s) {
					all = append(all, s)
				}
			}
		}
	}
	for _, s := range all {
		if end := &s.sides[len(s.sides)-1]; end.last().isRaisedStop() {
			*end = (*end)[:len(*end)-1]
		}
	}
	return all
}

// isRaisedStop reports whether b, at the end of a formula, is the \cdot that some set for a full stop after a fraction.
func (b box) isRaisedStop() bool { return b.is("*") && b.span.End-b.span.Start == len(`\cdot`) }

// absorb adds next to s if it only goes on with it, in a display of its own or after a stray comma.
func (s *statement) absorb(next *statement) bool {
	first, end := next.sides[0].at(0), &s.sides[len(s.sides)-1]
	if len(s.sides) == 1 || next.word != s.word || next.region != s.region && (!s.display || !next.display) {
		return false
	}
	switch {
	case end.last().isRaisedStop() && len(next.sides) > 1:
		return false
	case len(next.sides) == 1 && next.region == s.region && (first.kind == numberBox || first.kind == unknownBox):
		s.listed = true
	case len(next.sides[0]) == 0, end.last().isOperator(), len(*end) == 0,
		len(next.sides) == 1 && first.isOperator() && s.display:
		*end = append(*end, next.sides[0]...)
		s.sides, s.relations = append(s.sides, next.sides[1:]...), append(s.relations, next.relations...)
	default:
		return false
	}
	s.span.End = max(s.span.End, next.span.End)
	return true
}

// unbrace removes each curly bracket that has no partner, or that holds equations: it only gathers them.
func unbrace(r row) row {
	drop := make([]bool, len(r))
	var open []int
	for i, b := range r {
		switch {
		case b.is("{"):
			open, drop[i] = append(open, i), true
		case b.is("=") && len(open) > 0 && r.at(open[len(open)-1]-1).kind != functionBox:
			open = open[:len(open)-1]
		case b.is("}") && len(open) > 0:
			open, drop[open[len(open)-1]] = open[:len(open)-1], false
		case b.is("}"):
			drop[i] = true
		}
	}
	var out row
	for i, b := range r {
		if !drop[i] {
			out = append(out, b)
		}
	}
	return out
}

// numbered turns a typed equation number into a label, and a remark in brackets into prose.
// Both stand apart from the formula, at the end of a line.
func numbered(r row) row {
	var out row
	for i := 0; i < len(r); i++ {
		before := out.last()
		end := -1
		if skip := leader(r[i:]); skip > 0 {
			out, i = append(out, box{kind: breakBox, text: wideBreak, span: r[i].span}), i+skip-1
			continue
		}
		if before.kind == breakBox && before.text > thinBreak || before.is(",") || before.is(".") || isTypedNumber(r, i) {
			end = r[:min(len(r), i+40)].closing(i)
		}
		if after := r.at(end + 1); end < 0 || after.kind != 0 && after.kind != breakBox && after.kind != labelBox && !after.is(",") && !after.is(".") {
			out = append(out, r[i])
			continue
		}
		switch inner := r[i : end+1].tight(); {
		case tagText.MatchString(inner.String()):
			out, i = append(out, box{kind: labelBox, text: inner.String(), span: r[i].span}), end
		case slices.ContainsFunc(inner, box.isRelation), len(inner) == 3 && isWord(inner[1]):
			out, i = append(out, box{kind: proseBox, span: r[i].span}), end
		default:
			out = append(out, r[i])
		}
	}
	return out
}

// isTypedNumber reports whether a number in brackets stands at r[i], after a value and a space.
func isTypedNumber(r row, i int) bool {
	before := r.at(i - 1)
	return r[i].spaced && r.at(i+1).kind == numberBox && r[i+1].text != "0" && r.at(i+2).is(")") && !r[i+2].hasScripts() &&
		!before.isOperator() && before.kind != functionBox
}

// leader returns how many boxes of dots or dashes lead from the start of r to an equation number.
func leader(r row) int {
	r = r[:min(len(r), 60)]
	n := slices.IndexFunc(r, func(b box) bool {
		return refusals[b.text] != ellipsis && !b.is(".") && !b.is("-") && b.kind != breakBox
	})
	if n < 1 || r[0].kind == breakBox || r[0].is("-") && !r[1].is("-") || r.closing(n) < 0 || !tagText.MatchString(r[n:r.closing(n)+1].String()) {
		return 0
	}
	return n
}

// isWord reports whether b is prose or a name of several letters.
func isWord(b box) bool {
	return b.kind == proseBox || b.kind == letterBox && len(b.text) > 2 && !isGreek(b.text) && b.text != "ell"
}

// clauses splits r at punctuation and prose outside brackets. Other prose than a term in words is a clause of its own.
func clauses(r row) []row {
	var all []row
	start, depth := 0, 0
	var previous box
	for i, b := range r {
		operand := b.kind == proseBox && previous.isOperator() && !connectives[b.text]
		if b.kind != breakBox && b.kind != labelBox {
			previous = b
		}
		switch {
		case operand: // the words stand for a term, which must not be lost
		case b.opens():
			depth++
		case b.closes():
			depth = max(depth-1, 0)
		case b.is("=") && r.at(i-1).kind == breakBox:
			depth = 0 // a bracket was left open, which must not swallow the equations after it
		case depth > 0, b.is(".") && isProductDot(r, i):
		case b.is(","), b.is(";"), b.is(":"), b.is("."), b.kind == proseBox:
			all, start = append(all, r[start:i]), i+1
			if b.kind == proseBox {
				all = append(all, r[i:i+1])
			}
		}
	}
	return slices.DeleteFunc(append(all, r[start:]), func(r row) bool { return len(r) == 0 })
}

// isProductDot reports whether the full stop r[i] stands between factors, as in a.x.
func isProductDot(r row, i int) bool {
	next := r.at(i + 1)
	return next.kind == letterBox || next.kind == fractionBox || next.opens()
}

// formulas splits a clause at the breaks where one formula ends and the next
// begins. Between two relations, that is the strongest break with a value on
// both sides. After the last, it is a break before an annotation.
func formulas(r row, bare bool) []row {
	var all []row
	start, cut, strength, related := 0, -1, "", false
	var previous box
	gap := "" // the strongest break since the previous box
	for i, b := range r {
		if b.kind == breakBox || b.kind == labelBox {
			if b.kind == breakBox {
				gap = max(gap, b.text)
			}
			if bare && strings.HasPrefix(b.mark, newline) {
				gap = max(gap, cellBreak)
			}
			continue
		}
		apart := previous.kind != 0 && !previous.isOperator() && !previous.opens() && !b.isOperator() && !b.closes()
		switch {
		case apart && gap > thinBreak && (!related && gap > cellBreak || related && isAnnotation(r[i:])):
			all, start, cut, strength, related = append(all, r[start:i]), i, -1, "", false
		case apart && gap >= strength && (gap > thinBreak || (gap != "" || bare && b.spaced) && startsRate(r[i:])):
			cut, strength = i, gap
		case b.isRelation():
			if related && cut >= 0 {
				all, start = append(all, r[start:cut]), cut
			}
			cut, strength, related = -1, "", true
		}
		previous, gap = b, ""
	}
	return append(all, r[start:])
}

// startsRate reports whether r plainly starts with the left side of an ODE.
func startsRate(r row) bool {
	_, size := slashed(r)
	return size > 0 || (r[0].kind == derivativeBox || r[0].primes > 0) && r.at(1).is("=")
}

// isAnnotation reports whether r starts with a word that ends its line.
func isAnnotation(r row) bool {
	next := r.at(1)
	return (isWord(r[0]) || r[0].text == `\vdots`) && (next.kind == 0 || next.kind == labelBox || next.kind == breakBox && next.text == lineBreak)
}

// newStatement divides a formula at its relations. Its label is its own, or
// else the nearest in its region that follows it.
func newStatement(formula, labels row) *statement {
	r := formula.tight()
	s := &statement{span: r.span()}
	if i := slices.IndexFunc(formula, func(b box) bool { return b.kind == labelBox }); i >= 0 {
		s.label = formula[i].text
	} else if len(labels) > 0 {
		i, _ := slices.BinarySearchFunc(labels, s.span.Start, func(b box, start int) int { return b.span.Start - start })
		s.label = labels[min(i, len(labels)-1)].text
	}
	start, depth := 0, 0
	for i, b := range r {
		if depth += b.nesting(); b.isRelation() && (depth <= 0 || len(s.sides) > 0) {
			s.sides, s.relations, start = append(s.sides, joinDerivatives(r[start:i])), append(s.relations, b.text), i+1
		}
	}
	s.sides = append(s.sides, joinDerivatives(r[start:]))
	return s
}
