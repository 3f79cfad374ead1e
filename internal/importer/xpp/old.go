package xpp

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/source"
)

var wholeNumber = pattern(`^\d+$`)

// oldStyle holds a file that opens with the number of its equations. There the
// names are declared first, and the formulas follow in the same order: those of
// the states, of the fixed quantities, and of the auxiliary ones.
type oldStyle struct {
	states, fixed, auxiliary []*definition
	formulas                 []piece
}

// oldStatement is command for the old style, in which only the first letter counts.
func (r *reader) oldStatement(word, rest piece) (done bool) {
	declare := func(k kind, list *[]*definition) {
		for _, s := range split(rest) {
			*list = append(*list, r.define(k, s.name))
		}
	}
	switch strings.ToLower(word.text[:1]) {
	case "v":
		declare(state, &r.old.states)
		r.initialValues(rest)
	case "f":
		declare(fixed, &r.old.fixed)
	case "a":
		declare(auxiliary, &r.old.auxiliary)
	case "o":
		r.old.formulas = append(r.old.formulas, rest)
	case "u":
		name, rest, _ := rest.cut(" \t")
		count, formula, _ := rest.cut(" \t")
		d := r.define(function, name)
		n, _ := strconv.Atoi(count.text)
		if n < 1 || n > maxArguments {
			r.fail(count, source.Malformed, "expected the number of arguments", "write user name count formula")
			break
		}
		for i := range n {
			arg := fmt.Sprint("arg", i+1)
			d.args, r.arguments[arg] = append(d.args, arg), arg
		}
		r.readFormula(d, formula)
	case "i", "k":
		r.refuse(word, "a Volterra integral equation")
	case "m", "r":
		r.refuse(word, "noise (markov)")
	case "t":
		r.defineForeign(rest, "a table")
	case "c":
		r.warnf(word, "the file of options %.40q is not read", rest.text)
	default:
		return r.command(word, rest)
	}
	return false
}

// endOldStyle gives each name its formula.
func (r *reader) endOldStyle() {
	formulas := r.old.formulas
	for _, list := range [][]*definition{r.old.states, r.old.fixed, r.old.auxiliary} {
		for _, d := range list {
			if len(formulas) == 0 {
				r.fail(d.word, source.Malformed, d.word.text+" has no formula", "a file that opens with a number needs an ode line for each name")
				return
			}
			r.readFormula(d, formulas[0])
			formulas = formulas[1:]
		}
	}
	for i, formula := range formulas {
		r.readFormula(r.define(auxiliary, piece{fmt.Sprint("aux", len(r.old.auxiliary)+i+1), formula.at}), formula)
	}
}
