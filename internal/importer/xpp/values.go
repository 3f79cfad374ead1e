package xpp

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A setting is name=value in a list. The value may be empty.
type setting struct{ name, value piece }

// A run holds the options that bear on a solution. Each is nil unless it is given.
type run struct{ total, t0 *syntax.Node }

// A set is a named list of values for parameters, states and options.
type set struct {
	name     string
	comments []string
	at       piece
	settings []setting
}

const numberPattern = `(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`

var (
	item          = pattern(`^[\s,;]*([^\s,;=]*)(?: = ((?:[-+] )?[^\s,;]*))?`)
	leadingNumber = pattern(`^[-+]?` + numberPattern)
	braces        = pattern(`^([^{]*)\{([^}]*)\}?(.*)$`)
)

// split divides text at commas and spaces, except for spaces round an equals sign.
func split(text piece) (list []setting) {
	for {
		m := text.match(item)
		if strings.Trim(m[0].text, ",; \t") == "" {
			return list
		}
		list = append(list, setting{m[1], m[2]})
		text = text.from(len(m[0].text))
	}
}

// named returns the items of a list that have a name, and reports the others.
func (r *reader) named(list []setting) []setting {
	return slices.DeleteFunc(list, func(s setting) bool {
		switch {
		case wholeName.MatchString(s.name.text):
			r.key(s.name)
			return false
		case array.MatchString(s.name.text):
			r.refuse(s.name, "an array")
		case leadingNumber.MatchString(s.name.text):
			r.fail(s.name, source.Malformed, "this number belongs to no name", "write name=value, with a decimal point and no spaces in the value")
		case s.value.text == "" || strings.HasSuffix(s.name.text, ")"): // a unit, or a stray x(0)=1
			r.warnf(s.name, "%.40q is not a name, and is left out", s.name.text)
		default:
			r.fail(s.name, source.Malformed, fmt.Sprintf("%.40q is not a name", s.name.text), "write name=value, with a number for the value")
		}
		return true
	})
}

// number reads a value as XPPAUT does: as the number with which it begins, or else 0.
func (r *reader) number(s setting) *syntax.Node {
	text := leadingNumber.FindString(s.value.text)
	whole := text == s.value.text
	if text == "" {
		text = "0"
	}
	if !whole {
		r.warnf(s.value, "%.40s is %s, not %.40s: XPPAUT reads only a number here", s.name.text, text, s.value.text)
	}
	return literal(text)
}

// literal returns a number in a plain spelling: 0.5 for .5, 25 for .25e02 and 1e-6 for 1.E-06.
func literal(text string) *syntax.Node {
	const exactDigits = 15 // so many survive the way through a float
	if x, err := strconv.ParseFloat(text, 64); err == nil && len(text) <= exactDigits && math.Abs(x) >= 0.01 && math.Abs(x) < 1000 {
		return draft.Number(strconv.FormatFloat(x, 'f', -1, 64))
	}
	digits, power, _ := strings.Cut(strings.ToLower(text), "e")
	unsigned := strings.TrimLeft(digits, "+-")
	whole, fraction, _ := strings.Cut(unsigned, ".")
	if whole = strings.TrimLeft(whole, "0"); whole == "" {
		whole = "0"
	}
	text = digits[:len(digits)-len(unsigned)] + strings.TrimSuffix(whole+"."+strings.TrimRight(fraction, "0"), ".")
	if n, err := strconv.Atoi(power); err == nil && n != 0 {
		text += "e" + strconv.Itoa(n)
	} else if err != nil && power != "" {
		text += "e" + power
	}
	return draft.Number(text)
}

func isZero(n *syntax.Node) bool {
	n = n.Unsigned()
	digits, _, _ := strings.Cut(n.Text, "e")
	return n.Kind == syntax.Number && digits == "0"
}

// initialValues reads a list of x=1, or of x(0)=1.
func (r *reader) initialValues(text piece) {
	list := split(text)
	for i, s := range list {
		if m := s.name.match(atZero); m != nil {
			list[i].name = m[1]
		}
	}
	r.starts = append(r.starts, r.named(list)...)
}

func (r *reader) parameters(text piece) {
	for _, s := range r.named(split(text)) {
		r.define(parameter, s.name).body = r.number(s)
	}
}

// initialValue reads left=value, where left is name(0). A formula there is the past of a delay
// equation, and does not give the start.
func (r *reader) initialValue(name, left, value piece) {
	r.key(name)
	r.starts = append(r.starts, setting{name, value})
	equals := strings.IndexByte(r.joined.String()[left.at:], '=') + left.at
	if strings.HasPrefix(value.text, "-") && strings.Contains(r.joined.String()[equals:value.at], " ") {
		r.warnf(value, "%s starts at %.40s, as written; XPPAUT 6 starts it at 0, because of the space before the sign", name.text, value.text)
	}
}

func (r *reader) readOptions(text piece) {
	for _, s := range split(text) {
		if !r.option(s, &r.options) {
			r.hasOptions = true
		}
	}
}

// option reads s if it is an option that bears on the solution. XPPAUT knows one by how its name begins.
func (r *reader) option(s setting, into *run) bool {
	name, value := strings.ToLower(s.name.text), strings.ToLower(s.value.text)
	switch {
	case value == "":
		return false
	case strings.HasPrefix(name, "total"):
		if total := r.number(s); total.Kind == syntax.Negate || isZero(total) {
			r.warnf(s.value, "the total time is not positive, and is left out")
		} else {
			into.total = total
		}
	case name == "t0":
		if into.t0 = r.number(s); !isZero(into.t0) {
			r.warnf(s.name, "runs start at t = 0, so t0 = %.40s must be added to the times that they print", s.value.text)
		}
	case name == "dt" && value[0] == '-':
		r.warnf(s.name, "the negative step is left out: time runs forward")
	case name == "fold":
		r.warnf(s.name, "%.40s is not folded onto a circle", s.value.text)
	case strings.HasPrefix(name, "meth") && value[0] == 'd':
		r.refuse(s.value, "a map (meth=discrete)")
	default:
		return false
	}
	return true
}

func (r *reader) readSet(word, rest piece) {
	m := rest.match(braces)
	if m == nil || m[1].trim().text == "" {
		r.fail(word, source.Malformed, "set needs a name and values", "write set name {a=1, x=0}")
		return
	}
	r.addSet(set{m[1].trim().text, r.comments, word, split(m[2])})
}

// action reads a comment of the form " {a=1} text, which in XPPAUT is a button that sets values.
func (r *reader) action(line piece) {
	const maxLabel = 24
	m := line.from(1).match(braces)
	if m == nil || !strings.Contains(m[2].text, "=") {
		r.comment(line.from(1).text)
		return
	}
	label := strings.TrimSpace(m[1].text + m[3].text)
	s := set{name: tidy(label), at: line, settings: split(m[2])}
	if s.name == "" || len(s.name) > maxLabel {
		s.name, s.comments = fmt.Sprint("action", len(r.sets)+1), slices.Collect(strings.Lines(label))
	}
	r.addSet(s)
	r.comments = nil
}

func (r *reader) addSet(s set) {
	if r.sets = append(r.sets, s); len(r.sets) == maxSets+1 {
		r.fail(s.at, source.TooLarge, fmt.Sprintf("the file has more than the limit of %d sets", maxSets), "")
	}
}
