package latex

import (
	"fmt"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/seq"
)

// warnOfOmissions points to what the author may have meant as a part of the system, and the model lacks.
func (t *translation) warnOfOmissions() {
	if i := slices.IndexFunc(t.system.equations, (*equation).isCurly); i >= 0 {
		t.distrust(t.system.equations[i].left.span(), "this is read as an ordinary derivative, since time is the only variable")
	}
	t.warnOfMissingEquations()
	t.warnOfCapitals()
	t.warnOfLeftovers()
}

// unpairedBrace returns the first brace without a partner in the system's displays, or nil.
func (t *translation) unpairedBrace() *fault {
	for i, e := range t.system.equations {
		if i > 0 && e.region == t.system.equations[i-1].region {
			continue
		}
		var open []token
		var previous token
		for _, next := range t.regions[e.region].tokens {
			switch {
			case sizes[previous.text]: // Markdown has eaten the backslash of \left\{
			case next.text == "{":
				open = append(open, next)
			case next.text == "}" && len(open) == 0:
				return faultf(next.span, source.Malformed, "this brace closes nothing")
			case next.text == "}":
				open = open[:len(open)-1]
			}
			previous = next
		}
		if len(open) > 0 {
			return faultf(open[len(open)-1].span, source.Malformed, "this brace is never closed")
		}
	}
	return nil
}

// warnOfCapitals warns of the count I left in a system for the fractions s and i.
func (t *translation) warnOfCapitals() {
	for i, p := range t.params {
		if small := symbol(strings.ToLower(string(p))); compartments[string(p)] && t.isState(small) && t.isState("s") {
			t.distrust(t.out.Params[i].Span, fmt.Sprintf("%s is taken as a parameter, but may be a slip for the state %s", p, small))
		}
	}
}

var compartments = seq.WordSet("S E I R")

// warnOfMissingEquations warns of a parameter that has an equation elsewhere.
func (t *translation) warnOfMissingEquations() {
	for _, other := range t.systems {
		for _, e := range other.equations {
			if slices.Contains(t.params, e.state) && len(other.equations) < 3 && e.index >= t.start && e.index <= t.end && other.uses(t.system) {
				t.out.Warnf(e.span, "%s is taken as a parameter, though this equation gives it a rate", e.state)
			}
		}
	}
}

// warnOfLeftovers warns of what stands in the system's displays, looks like a part of it, and is not used.
func (t *translation) warnOfLeftovers() {
	taken := map[int]bool{}
	for _, other := range t.systems {
		for _, e := range other.equations {
			taken[e.index] = true
		}
	}
	for _, s := range t.statements[t.start:t.end] {
		if taken[s.index] || !s.display || t.isBalance(s) || !slices.ContainsFunc(t.system.equations, func(e *equation) bool { return e.region == s.region }) {
			continue
		}
		stray := len(s.sides) == 1 && s.index > 0 && taken[s.index-1] && s.lead == t.statements[s.index-1].lead && s.sides[0].bracketed() == nil &&
			s.sides[0].has(func(b box) bool { return b.kind == letterBox && t.isState(b.symbol()) })
		if stray || len(s.sides) > 1 && (s.sides[0].has(isDerivative) || s.isEquation() && s.sides[0].String() == "0") {
			t.distrust(s.span, "this stands among the equations, but is not read as one of them")
		}
	}
}

// isBalance reports whether s only relates the rates of the states, as (S + I + R)' = 0 and I' = -S' - R' do.
func (t *translation) isBalance(s *statement) bool {
	if len(s.sides) != 2 || len(s.sides[0]) != 1 || !isDerivative(s.sides[0][0]) {
		return false
	}
	state, _ := differentiated(s.sides[0][0])
	return t.isState(state) && s.sides[1].has(isDerivative) || isSumOfSymbols(slices.Concat(s.sides[0][0].args[0].bracketed()...))
}
