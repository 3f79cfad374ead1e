package latex

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/seq"
)

// times are the letters that may stand for time where the notation leaves room for doubt.
var times = seq.WordSet("t tau T")

// isDifferential reports whether b is the d or ∂ of a derivative, perhaps with an order.
func isDifferential(b box) bool {
	return (b.kind == letterBox && b.text == "d" && b.mark == "" || b.is("∂")) && b.sub == nil
}

func isCurly(b box) bool { return b.is("∂") && !b.hasScripts() || b.isPlain("delta") }

// fraction returns above over below, or the derivative that it spells.
func fraction(above, below row, span source.Span) box {
	// dx/(x dt) is a rate per head.
	if n := len(below); n == 3 && isDifferential(above.at(0)) && isDifferential(below[1]) && times[below[2].text] {
		return box{kind: fractionBox, args: []row{{fraction(above, below[1:], span)}, below[:1]}, span: span}
	}
	// So is d(ln x)/dt.
	if n := len(above); n == 3 && isDifferential(above[0]) && (above[1].text == "ln" || above[1].text == "log") && !above[1].hasScripts() {
		if rate := fraction(row{above[0], above[2]}, below, span); rate.kind == derivativeBox {
			return box{kind: fractionBox, args: []row{{rate}, above[2:]}, span: span}
		}
	}
	// ∂x/∂t and δx/δt are often written for dx/dt. Only a second variable makes them partial.
	if d := above.at(0); len(above) > 1 && len(below) == 2 && isCurly(d) && below[0].text == d.text && isCurly(below[0]) &&
		below[1].isPlain("t") && !above.has(func(b box) bool { return b.is(",") }) {
		return box{kind: derivativeBox, text: "t", args: []row{above[1:]}, curly: true, span: span}
	}
	if len(below) != 2 || !isDifferential(above.at(0)) || !isDifferential(below[0]) || below[1].kind != letterBox ||
		below[0].sup != nil || !times[below[1].text] && (len(above) == 1 || below[1].sup != nil) {
		return box{kind: fractionBox, args: []row{above, below}, span: span}
	}
	b := box{kind: derivativeBox, text: string(below[1].symbol()), args: []row{above[1:]}, span: span}
	if b.refusal = order(above[0].sup); above[0].is("∂") {
		b.refusal = partial
	}
	return b
}

// order names a derivative of this order, unless it is the first.
func order(sup row) string {
	switch text := sup.String(); {
	case text == "" || text == "1":
		return ""
	case strings.Trim(text, "0123456789") == "":
		return higher
	}
	return fractional
}

// derivative lays out \dot x and the commands of the physics, diffcoeff and derivative packages.
func (s *setter) derivative(t token) bool {
	b := box{kind: derivativeBox, span: t.span}
	switch t.text {
	case `\dot`, `\Dot`, `\overdot`:
		b.args = []row{s.argument()}
	case `\ddot`, `\dddot`:
		b.args, b.refusal = []row{s.argument()}, higher
	case `\dv`, `\diff`, `\odv`, `\od`, `\derivative`, `\deriv`, `\pdv`, `\diffp`, `\pd`:
		s.in.accept("*")
		degree, _ := s.in.option()
		if t.text == `\diff` && s.in.peek() != "{" { // a bare \diff is an upright d
			s.add(box{kind: letterBox, text: "d", span: t.span})
			return true
		}
		operand, by := row{}, s.argument()
		if s.in.accept("{") {
			operand, by = by, s.nested(s.in.until("}")).tight()
		}
		b.text, b.args, b.refusal = string(by.at(0).symbol()), []row{operand}, order(s.nested(degree))
		if strings.Contains(t.text, "p") {
			b.refusal = partial
		}
	default:
		return false
	}
	s.add(b)
	return true
}

// joinDerivatives makes one box of each derivative that is written with several:
// d/dt x, dx/dt, D_t x and their partial and fractional kin.
func joinDerivatives(r row) row {
	var out row
	for i := 0; i < len(r); i++ {
		b := r[i]
		if d, size := slashed(r[i:]); size > 0 {
			b, i = d, i+size-1
		} else if d, ok := operator(r[i:], out); ok {
			if b = d; out.last().kind == unknownBox {
				out = out[:len(out)-1]
			}
		}
		if b.kind == derivativeBox && len(b.args[0]) == 0 && i+1 < len(r) {
			end := max(r.closing(i+1), i+1)
			b.args, i = []row{r[i+1 : end+1]}, end
		}
		out = append(out, b)
	}
	return out
}

// slashed reads dx/dt or dx(t)/dt at the start of r, and returns how many boxes it takes.
func slashed(r row) (box, int) {
	if !isDifferential(r[0]) {
		return box{}, 0
	}
	slash := slices.IndexFunc(r[:min(len(r), 12)], box.isOperator)
	if slash < 1 || !r[slash].is("/") || !isDifferential(r.at(slash+1)) || !times[r.at(slash+2).text] {
		return box{}, 0
	}
	return fraction(r[:slash], r[slash+1:slash+3], r[:slash+3].span()), slash + 3
}

// operator reads D_t, ∂_t or D^α at the start of r. Only at the start of a formula is D taken so.
func operator(r, before row) (box, bool) {
	b, d := r[0], box{kind: derivativeBox, text: "t", args: []row{nil}, span: r[0].span}
	byTime := b.sub.String() == "t"
	switch {
	case b.is("∂") && b.sub != nil:
		d.refusal = partial
		return d, true
	case b.kind != letterBox || b.text != "D" || r.at(1).kind != letterBox:
		return d, false
	case len(before) == 1 && before[0].kind == unknownBox: // Caputo's mark on the left
		d.refusal = fractional
		return d, true
	}
	d.refusal = order(b.sup)
	return d, len(before) == 0 && (byTime || d.refusal == fractional)
}
