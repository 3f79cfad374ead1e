// Package script writes a program in other languages than Go. They differ
// little in straight-line arithmetic, so a language is one value, a [Dialect].
// The result is a [Listing] of assignments, for a template to lay out.
//
// A listing agrees with the program's evaluator where every instruction is
// defined. Elsewhere each language keeps its own rules: C's fmin drops a NaN,
// and Python raises an error, even in a branch that is not chosen.
package script

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/ecogen/internal/numeric/program"
)

// A Dialect says how a language spells arithmetic. Its formats are those of package fmt.
type Dialect struct {
	Name    string
	Imports string // the lines that give a file the language's own functions
	Helpers string // the definitions of those that it lacks

	Operators   map[program.Op]string // the formats of Neg, Add, Sub, Mul and Div
	Functions   map[string]string     // the formats of those that are not spelt name(a, b), by our name
	Conditional string                // the format of "if the first is positive, the second, else the third"

	Element       string // the format of an array and an index
	Base          int    // the first index
	Infinity, NaN string
	Reserved      string // words, besides those of the functions, that cannot name a variable
}

// Call writes a function of arguments, which are names, literals or in brackets.
func (d *Dialect) Call(function string, args ...string) string {
	if function == "piecewise" {
		return fill(d.Conditional, args)
	}
	if format, ok := d.Functions[function]; ok {
		return fill(format, args)
	}
	return function + "(" + strings.Join(args, ", ") + ")"
}

func fill(format string, args []string) string {
	values := make([]any, len(args))
	for i, a := range args {
		values[i] = a
	}
	return fmt.Sprintf(format, values...)
}

// Literal writes x so that it reads back as the same float, and can stand beside any operator.
func (d *Dialect) Literal(x float64) string {
	switch {
	case math.IsNaN(x):
		return d.NaN
	case math.Signbit(x):
		return "(-" + d.Literal(-x) + ")"
	case math.IsInf(x, 1):
		return d.Infinity
	}
	text := strconv.FormatFloat(x, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}
