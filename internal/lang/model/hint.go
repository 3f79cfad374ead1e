package model

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// usage shows how to write the words that are not values by themselves.
var usage = map[string]string{
	"jacobian":    "jacobian = [[…], […]] or jacobian[1, 2]",
	"eigenvalues": "eigenvalues = {…} or eigenvalues include {…}",
}

// customary are the symbols that books use for the terms of claims.
var customary = map[string]string{
	"J": "jacobian", "det": "determinant", "Det": "determinant", "tr": "trace", "Tr": "trace", "R0": "reproduction",
}

// elsewhere are the names that other languages and books have for functions.
var elsewhere = map[string]string{
	"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctan2": "atan2", "arctg": "atan",
	"arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh", "arsinh": "asinh", "arcosh": "acosh", "artanh": "atanh",
	"ceiling": "ceil", "flr": "floor", "fmod": "mod", "fact": "factorial",
	"ifelse": step, "heav": step, "heaviside": step, "Heaviside": step,
}

const step = "piecewise(1, x > 0, 0)"

// inClaim reports whether n stands on a line that opens a claim.
func (r *resolver) inClaim(n *syntax.Node) bool {
	before := r.file.Text[:min(n.Span.Start, len(r.file.Text))]
	return strings.HasPrefix(strings.TrimSpace(before[strings.LastIndexByte(before, '\n')+1:]), "claim")
}

// undeclared reports a name that has no value, once.
func (r *resolver) undeclared(n *syntax.Node) {
	name := n.Text
	if r.doubtful[name] {
		return
	}
	r.doubtful[name] = true
	switch {
	case r.lets[name] == nil && name == "mod" && r.applied(n):
		r.fail(n.Span, source.Misplaced, "mod is a function", "write mod(a, b)")
	case r.lets[name] != nil, syntax.Functions[name] != 0 && r.applied(n):
		r.fail(n.Span, source.Misplaced, name+" is a function", "put its argument in brackets: "+name+"(x), or "+name+"(x)^2 for a square")
	case usage[name] != "":
		r.fail(n.Span, source.Misplaced, name+" is not a single value", "write "+usage[name])
	default:
		r.fail(n.Span, source.Undeclared, name+" is not declared", r.declareHint(n))
	}
}

// applied reports whether what follows the name n could be meant as its argument.
func (r *resolver) applied(n *syntax.Node) bool {
	rest := r.after(n)
	return rest != "" && !strings.ContainsAny(rest[:1], "*/+-),\n#")
}

// after returns the text that follows n, from its first mark.
func (r *resolver) after(n *syntax.Node) string {
	return strings.TrimLeft(r.file.Text[min(n.Span.End, len(r.file.Text)):], " \t")
}

func (r *resolver) declareHint(n *syntax.Node) string {
	names := slices.Concat(keys(r.states), keys(r.params), keys(r.lets), keys(r.bound))
	guess := strings.Join(r.factors(n.Text), "*")
	if known := elsewhere[n.Text]; known != "" && strings.HasPrefix(r.after(n), "(") {
		guess = known
	}
	if guess == "" && r.inClaim(n) {
		guess = customary[n.Text]
	}
	if guess == "" && strings.HasPrefix(r.after(n), "(") {
		guess = source.Nearest(n.Text, slices.Concat(keys(syntax.Functions), names, []string{"exists"}))
	}
	if guess == "" {
		guess = source.Nearest(n.Text, append(names, "trace", "determinant", "reproduction", "jacobian", "eigenvalues"))
	}
	switch {
	case r.file != r.model.File && guess == "":
		return ""
	case r.file != r.model.File:
		return "did you mean " + guess + "?"
	case guess != "":
		return "did you mean " + guess + "? If it is a new parameter, add the line: param " + n.Text
	case r.equilibria[n.Text] != nil:
		return n.Text + " is an equilibrium: write exists(" + n.Text + "), or put the claim at " + n.Text
	}
	return "if it is a parameter, add the line: param " + n.Text
}

// factors splits a name such as rx into the fewest declared names, or returns nil.
func (r *resolver) factors(name string) []string {
	splits := make([][]string, len(name)+1) // of each prefix
	splits[0] = []string{}
	for end := 1; end <= len(name); end++ {
		for start, before := range splits[:end] {
			part := name[start:end]
			if before != nil && (r.declares(part) || r.bound[part] != nil || part == "t" && start > 0) &&
				(splits[end] == nil || len(before)+1 < len(splits[end])) {
				splits[end] = append(slices.Clip(before), part)
			}
		}
	}
	return splits[len(name)]
}

func (s *scope) declares(name string) bool {
	_, state := s.states[name]
	_, param := s.params[name]
	return state || param || s.lets[name] != nil
}

func (r *resolver) notFunction(n *syntax.Node) {
	hint := "define it with let " + n.Text + "(u, v) = …"
	if near := cmp.Or(elsewhere[n.Text], source.Nearest(n.Text, append(keys(syntax.Functions), keys(r.lets)...))); near != "" {
		hint = "did you mean " + near + "?"
	}
	r.fail(n.Span, source.Undeclared, n.Text+" is not a function", hint)
}

// unknown reports a name that is not among those of its kind.
func (r *resolver) unknown(name syntax.Word, kind string, known iter.Seq[string]) {
	if !r.doubtful[syntax.Spell(name.Text)] && !r.mistakes.Full() {
		names := slices.Sorted(known)
		hint := choices(name.Text, names)
		if len(names) == 0 && kind == "equilibrium" {
			hint += "; name one by the signs of its states: equilibrium " + name.Text +
				" = (" + enumerate(slices.Repeat([]string{"+"}, len(r.states))) + ")"
		}
		r.fail(name.Span, source.Undeclared, "there is no "+kind+" "+name.Text, hint)
	}
}

// choices suggests the nearest of the known names, or else lists them.
func choices(name string, known []string) string {
	if near := source.Nearest(name, known); near != "" {
		return "did you mean " + near + "?"
	}
	if len(known) == 0 {
		return "the model has none"
	}
	return "the model has " + enumerate(known)
}

// enumerate lists the first few names.
func enumerate(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

func keys[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }

// Warnings describes the places that are valid but probably not meant, each
// after its file, line and column. So far that is a state written as N(t), which
// is the product of N and the time.
func (m *Model) Warnings() (warnings []string) {
	if m.Time == nil {
		return nil
	}
	var visit func(*syntax.Node)
	visit = func(n *syntax.Node) {
		for i, a := range n.Args {
			if visit(a); n.Kind != syntax.Product || i == 0 || a.Kind != syntax.Name || a.Text != "t" {
				continue
			}
			state := n.Args[i-1]
			if _, isState := m.scope.states[state.Text]; isState && m.File.Text[state.Span.End:a.Span.Start] == "(" && len(warnings) < source.MaxDiagnostics {
				line, column := m.File.Position(state.Span.Start)
				warnings = append(warnings, fmt.Sprintf("%s:%d:%d: warning: %s(t) means %[4]s*t; for the state, write %[4]s alone",
					m.File.Name, line, column, state.Text))
			}
		}
	}
	for _, l := range m.Lets {
		visit(l.Syntax)
	}
	for _, s := range m.States {
		visit(s.Syntax)
	}
	return warnings
}
