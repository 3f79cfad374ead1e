package syntax

// This file is the grammar of the claims that are made of words. The parser,
// the printers and the resolver all follow the table, and know no single row.

import (
	"cmp"
	"slices"
	"strings"

	"example.com/ecogen/internal/seq"
)

// A Phrase is one kind of claim as it is written.
type Phrase struct {
	// Name is the Text of its nodes, and the kind of its formulas.
	Name string
	// Pattern is words, symbols and slots, with spaces between them. If it has
	// more than one, the first two are not slots.
	Pattern string
	// Prose is the pattern as it is typeset, if that differs.
	Prose string
	// Hint follows a missing word. PARAMETER stands for the one that was read.
	Hint string
	// NeedsScenario and NeedsEquilibrium say that the claim must have "in" and "at".
	NeedsScenario, NeedsEquilibrium bool
}

// The slots of a pattern. Each takes one of the node's Args.
const (
	ParameterSlot = "PARAMETER" // the name of a parameter
	NumberSlot    = "NUMBER"    // a number as printed, good to its last digit
	PointSlot     = "POINT"     // the name of an equilibrium, or a number for each state
	TermSlot      = "TERM"      // any term
)

var phrases = []Phrase{
	{Name: "stable", Pattern: "stable"},
	{Name: "unstable", Pattern: "unstable"},
	{Name: "saddle", Pattern: "saddle"},
	{Name: "spiral", Pattern: "spiral"},
	{Name: "node", Pattern: "node"},
	{Name: "hyperbolic", Pattern: "hyperbolic"},
	{Name: "converges", Pattern: "converges to POINT", NeedsScenario: true},
	bifurcation("branchpoint", "branch point"),
	bifurcation("fold", "fold"),
	bifurcation("hopf", "Hopf point"),
	{
		Name: "stable range", Pattern: "stable for PARAMETER from NUMBER to NUMBER",
		Hint: "write stable for PARAMETER from 0 to 1.5", NeedsScenario: true, NeedsEquilibrium: true,
	},
}

func bifurcation(word, noun string) Phrase {
	return Phrase{
		Name: word, Pattern: word + " at PARAMETER ~ NUMBER", Prose: noun + " at PARAMETER ~ NUMBER",
		Hint: "write " + word + " at PARAMETER ~ 1.5, with the value as printed", NeedsScenario: true,
	}
}

// Phrases returns all that the language has.
func Phrases() []Phrase { return slices.Clone(phrases) }

// Phrase returns the row of a Property. A name that has none stands for itself.
func (n *Node) Phrase() Phrase {
	if i := slices.IndexFunc(phrases, func(p Phrase) bool { return p.Name == n.Text }); i >= 0 {
		return phrases[i]
	}
	return Phrase{Name: n.Text, Pattern: n.Text}
}

// IsSlot reports whether a part of a pattern is a slot.
func IsSlot(part string) bool {
	return part == ParameterSlot || part == NumberSlot || part == PointSlot || part == TermSlot
}

// Slots returns those of the pattern, in order.
func (p Phrase) Slots() []string {
	return slices.DeleteFunc(strings.Fields(p.Pattern), func(part string) bool { return !IsSlot(part) })
}

// Typeset returns the parts of the pattern as a reader should see them.
func (p Phrase) Typeset() []string { return strings.Fields(cmp.Or(p.Prose, p.Pattern)) }

// part returns the i-th part of the pattern, or "" past its end.
func (p Phrase) part(i int) string {
	if parts := strings.Fields(p.Pattern); i < len(parts) {
		return parts[i]
	}
	return ""
}

// properties maps each phrase of one word to its name.
var properties = func() map[string]string {
	names := map[string]string{}
	for _, p := range phrases {
		if p.part(1) == "" {
			names[p.Pattern] = p.Name
		}
	}
	return names
}()

// starts reports whether two words come next, and are not the user's product.
func (p *parser) starts(word, next string) bool {
	return p.peek().isWord(word) && p.ahead(1).isWord(next) && (!p.taken(word) || !p.taken(next))
}

// property reads a phrase of several parts, or returns nil. Rows that begin
// alike are followed together until they part, and a word goes before a slot.
func (p *parser) property() *Node {
	first := p.peek()
	rows := seq.Filter(phrases, func(row Phrase) bool {
		return strings.HasPrefix(row.Pattern, first.text) && p.starts(row.part(0), row.part(1))
	})
	if len(rows) == 0 {
		return nil
	}
	var args []*Node
	for i := 0; ; i++ {
		worded := seq.Filter(rows, func(row Phrase) bool { return p.sees(row.part(i)) })
		open := seq.Filter(rows, func(row Phrase) bool { return IsSlot(row.part(i)) })
		ended := seq.Filter(rows, func(row Phrase) bool { return row.part(i) == "" })
		switch {
		case len(worded) > 0:
			rows = worded
			p.take()
		case len(open) > 0:
			rows = seq.Filter(open, func(row Phrase) bool { return row.part(i) == open[0].part(i) })
			args = append(args, p.slot(rows[0].part(i), rows[0].part(i+1)))
		case len(ended) > 0:
			return p.node(first, Property, ended[0].Name, args...)
		default:
			hint := rows[0].Hint
			if len(args) > 0 {
				hint = strings.ReplaceAll(hint, ParameterSlot, args[0].Text)
			}
			p.expect(rows[0].part(i), hint)
		}
	}
}

// sees reports whether a word or symbol of a pattern comes next.
func (p *parser) sees(part string) bool {
	return part != "" && !IsSlot(part) && (p.peek().is(part) || p.peek().isWord(part))
}

// slot reads what fills a slot, up to the part that follows it.
func (p *parser) slot(slot, next string) *Node {
	switch slot {
	case ParameterSlot:
		return p.variable("a parameter")
	case PointSlot:
		return p.sideOf(p.scope.states)
	}
	return p.termBefore(func() bool { return p.sees(next) })
}

// property prints a phrase with its slots filled.
func (p *printer) property(n *Node) {
	args, space := n.Args, ""
	for part := range strings.FieldsSeq(n.Phrase().Pattern) {
		if IsSlot(part) {
			p.above(compareLevel, space, args[0])
			args = args[1:]
		} else {
			p.write(space, part)
		}
		space = " "
	}
}
