package script

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/numeric/program"
	"example.com/ecogen/internal/seq"
)

// A Listing is straight-line code. Its inputs are the time t, the array x of
// states and the array p of parameters.
type Listing struct {
	States, Params []Assignment // of each element of x and of p to its name
	Fixed          []Assignment // in the parameters alone, to be computed once
	Body           []Assignment
	Outputs        []string

	taken map[string]bool
}

// An Assignment gives a variable its only value.
type Assignment struct{ Name, Value string }

var (
	called  = regexp.MustCompile(`(\w+)\(`)
	notWord = regexp.MustCompile(`^[^A-Za-z]|^$|\W`)
)

// NewListing returns a listing that only names its inputs. A name that the
// language cannot spell or has a use for is changed.
func (d *Dialect) NewListing(states, params []string) *Listing {
	l := &Listing{taken: seq.WordSet("t x p " + d.Reserved)}
	functions := []string{program.Expm1.Name(), program.Log1p.Name(), program.Pow.Name()}
	for _, f := range builtin.Table {
		functions = append(functions, f.Name)
	}
	for _, function := range functions {
		for _, call := range called.FindAllStringSubmatch(cmp.Or(d.Functions[function], function+"("), -1) {
			l.taken[call[1]] = true
		}
	}
	elements := func(array string, names []string) (list []Assignment) {
		for i, name := range names {
			list = append(list, Assignment{l.reserve(notWord.ReplaceAllString(name, "u")), fmt.Sprintf(d.Element, array, d.Base+i)})
		}
		return list
	}
	l.States, l.Params = elements("x", states), elements("p", params)
	return l
}

// reserve returns name, with as many underscores as make it new.
func (l *Listing) reserve(name string) string {
	for l.taken[name] {
		name += "_"
	}
	l.taken[name] = true
	return name
}

// Define gives a value a variable, and returns its name.
func (l *Listing) Define(value string, varies bool) string {
	name := l.reserve("v" + strconv.Itoa(len(l.Fixed)+len(l.Body)))
	if varies {
		l.Body = append(l.Body, Assignment{name, value})
	} else {
		l.Fixed = append(l.Fixed, Assignment{name, value})
	}
	return name
}

// List writes the very operations of a program, whose states and parameters have those names.
func (d *Dialect) List(p *program.Program, states, params []string) *Listing {
	l := d.NewListing(states, params)
	texts := []string{"t"} // by value
	for _, input := range slices.Concat(l.States, l.Params) {
		texts = append(texts, input.Name)
	}
	for _, in := range p.Code[len(texts):] {
		var args []string
		for _, a := range in.Operands() {
			args = append(args, texts[a])
		}
		switch {
		case in.Op == program.Const:
			texts = append(texts, d.Literal(in.Number))
		case d.Operators[in.Op] != "":
			texts = append(texts, l.Define(fill(d.Operators[in.Op], args), in.Varies))
		default:
			texts = append(texts, l.Define(d.Call(in.Op.Name(), args...), in.Varies))
		}
	}
	for _, v := range p.Outputs {
		l.Outputs = append(l.Outputs, texts[v])
	}
	return l
}
