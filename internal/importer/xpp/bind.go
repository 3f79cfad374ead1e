package xpp

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
)

// A binding is what comes of looking up the names in a definition.
type binding struct {
	open, bound bool
	moves       bool        // whether it changes with the states or the time
	latest      *definition // the last moving fixed quantity that it reads
}

// builtins are XPPAUT's functions that the language has, with their names there.
var builtins = map[string]struct {
	name  string
	arity int
}{
	"sin": {"sin", 1}, "cos": {"cos", 1}, "tan": {"tan", 1},
	"asin": {"asin", 1}, "acos": {"acos", 1}, "atan": {"atan", 1}, "atan2": {"atan2", 2},
	"sinh": {"sinh", 1}, "cosh": {"cosh", 1}, "tanh": {"tanh", 1},
	"exp": {"exp", 1}, "ln": {"ln", 1}, "log": {"log", 1}, "log10": {"log10", 1}, "sqrt": {"sqrt", 1},
	"abs": {"abs", 1}, "sign": {"sign", 1}, "flr": {"floor", 1}, "ceil": {"ceil", 1},
	"min": {"min", 2}, "max": {"max", 2}, "mod": {"mod", 2}, "heav": {"heav", 1},
}

// lacking describes the rest of XPPAUT's own names.
var lacking = map[string]string{
	"delay": "a delay", "del_shft": "a delay",
	"ran": "noise (ran)", "normal": "noise (normal)", "poisson": "noise (poisson)",
	"shift": "an array (shift)", "ishift": "an array (ishift)",
	"erf": "the function erf", "erfc": "the function erfc", "lgamma": "the function lgamma",
	"besselj": "the function besselj", "bessely": "the function bessely", "besseli": "the function besseli",
	"hom_bcs": "a boundary condition (hom_bcs)",
	"mouse_x": "the mouse", "mouse_y": "the mouse", "mouse_vx": "the mouse", "mouse_vy": "the mouse",
}

// bind puts every formula into the names of the output.
func (r *reader) bind() {
	if !slices.ContainsFunc(r.definitions, func(d *definition) bool { return d.kind == state }) {
		r.mistakes.Add(&source.Diagnostic{File: r.model.File, Code: source.NoModel,
			Message: "the file has no differential equation", Hint: "write one as x'=… or dx/dt=…, before the line done"})
		return
	}
	r.definitions = slices.DeleteFunc(r.definitions, r.repeatsItself)
	r.chooseNames()
	for _, d := range r.definitions {
		if r.bindDefinition(d); d.kind == state && d.obstacle != nil {
			r.mistakes.Add(d.obstacle)
		}
	}
	for _, s := range r.starts {
		if d := r.symbols[strings.ToLower(s.name.text)]; d != nil && d.kind == state {
			d.start = r.number(s)
		} else if d == nil || d.kind != foreign {
			r.warnf(s.name, "%s has no equation, so its initial value is left out", s.name.text)
		}
	}
}

// repeatsItself reports whether d is like aux ica=ica, which only asks for a column that a let has anyway.
func (r *reader) repeatsItself(d *definition) bool {
	return d.kind == auxiliary && d.body != nil && d.body.Kind == syntax.Name &&
		d.body.Text == strings.ToLower(d.word.text) && r.symbols[d.body.Text] != nil
}

// chooseNames lets the states choose first, then the parameters, and so on.
func (r *reader) chooseNames() {
	r.names.Reserve("t", "piecewise")
	for key, f := range builtins {
		if r.symbols[key] == nil {
			r.names.Reserve(f.name)
		}
	}
	if r.symbols["pi"] == nil {
		r.names.Reserve("pi")
	}
	byKind := slices.SortedStableFunc(slices.Values(r.definitions), func(a, b *definition) int { return cmp.Compare(a.kind, b.kind) })
	for _, d := range byKind {
		key := strings.ToLower(d.word.text)
		if d.kind != auxiliary {
			d.name = r.names.Take(r.spellings[key])
			continue
		}
		d.name = r.names.Take(cmp.Or(tidy(d.word.text), "aux"))
		if _, isBuiltin := builtins[key]; r.symbols[key] == nil && !isBuiltin && key != "t" && key != "pi" {
			r.symbols[key] = d
		}
	}
	// An argument may hide only the name that it hides in XPPAUT.
	for _, key := range slices.Sorted(maps.Keys(r.arguments)) {
		if d := r.symbols[key]; d != nil && d.kind != function {
			r.arguments[key] = d.name
		} else if key != "t" {
			r.arguments[key] = r.names.Take(r.arguments[key])
		}
	}
	r.clock = "t"
	if r.startsLate() {
		r.clock = r.names.Take("time")
	}
}

var punctuation = regexp.MustCompile(`[^\pL\pN_]+`)

// tidy makes a name of a title such as K.E. or log(N).
func tidy(title string) string {
	return strings.Join(strings.Fields(punctuation.ReplaceAllString(title, " ")), "_")
}

func (r *reader) bindDefinition(d *definition) {
	if d.bound {
		return
	}
	d.open = true
	if d.body != nil {
		d.body = r.translate(d, d.body)
	}
	d.open, d.bound = false, true
	switch {
	case d.obstacle != nil:
	case d.kind == derived && d.moves:
		d.obstacle = r.beyond(d.word, "a derived parameter that depends on a state or the time")
	case d.kind == fixed && d.latest != nil && d.latest.word.at > d.word.at:
		r.warnf(d.word, "%s uses %s, which is defined after it: XPPAUT takes an outdated value, and this model the current one",
			d.name, d.latest.name)
	}
}

// translate returns a part of the body of d with its names bound.
func (r *reader) translate(d *definition, n *syntax.Node) *syntax.Node {
	args := make([]*syntax.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = r.translate(d, arg)
	}
	text := n.Text
	if n.Kind == syntax.Name || n.Kind == syntax.Call {
		text = r.lookUp(d, n)
	}
	return syntax.New(n.Kind, text, args...)
}

// lookUp returns the output's name for a name or a call in the body of d.
func (r *reader) lookUp(d *definition, n *syntax.Node) string {
	key, at := n.Text, r.pieceOf(n)
	name, arity := key, 0
	builtin, isBuiltin := builtins[key]
	switch used := r.symbols[key]; {
	case key == conditional:
		return "piecewise"
	case n.Kind == syntax.Name && slices.Contains(d.args, key):
		return r.arguments[key]
	case used != nil:
		r.use(d, used, at)
		if used.kind == foreign {
			return name
		}
		name, arity = used.name, len(used.args)
	case key == "t":
		name, d.moves, r.usesTime = r.clock, true, true
	case key == "pi":
	case isBuiltin:
		name, arity = builtin.name, builtin.arity
		r.usesHeav = r.usesHeav || key == "heav"
		if key == "mod" && len(n.Args) == 2 && n.Args[1].Kind == syntax.Negate {
			r.warnf(at, "with a negative divisor, mod(a, b) is a - b*floor(a/b) here, but not in XPPAUT")
		}
	case lacking[key] != "":
		d.obstacle = cmp.Or(d.obstacle, r.beyond(at, lacking[key]))
		return name
	default:
		r.undeclared(at)
		return name
	}
	switch {
	case arity == len(n.Args):
	case arity == 0:
		r.fail(at, source.Malformed, at.text+" is not a function", "a product needs *")
	default:
		r.fail(at, source.Malformed, fmt.Sprintf("%s is called with %d arguments, but takes %d", at.text, len(n.Args), arity), "")
	}
	return name
}

// use passes on to d what is known of a definition that it uses.
func (r *reader) use(d, used *definition, at piece) {
	switch {
	case used.kind == state:
		d.moves = true
		return
	case used.open:
		d.obstacle = cmp.Or(d.obstacle, r.beyond(at, "a definition of "+used.name+" through itself"))
		return
	}
	r.bindDefinition(used)
	d.obstacle, d.moves = cmp.Or(d.obstacle, used.obstacle), d.moves || used.moves
	read := used.latest
	if used.kind != function {
		read = used
	}
	if read != nil && read.kind == fixed && read.moves && (d.latest == nil || read.word.at > d.latest.word.at) {
		d.latest = read
	}
}

func (r *reader) undeclared(at piece) {
	if r.mistakes.Full() {
		return
	}
	hint := "declare it, as in par " + at.text + "=1"
	if strings.ContainsAny(at.text, " \t") {
		hint = "a product needs *"
	} else if near := source.Nearest(at.text, slices.Concat(slices.Collect(maps.Keys(r.symbols)), slices.Collect(maps.Keys(builtins)))); near != "" {
		hint = "did you mean " + cmp.Or(r.spellings[near], near) + "?"
	}
	r.fail(at, source.Malformed, at.text+" is not declared", hint)
}

// heaviside is XPPAUT's step, which is 1 at 0.
func heaviside() draft.Let {
	x := draft.Name("x")
	step := draft.Call("piecewise", draft.Number("1"), syntax.Comparison(x, ">=", draft.Number("0")), draft.Number("0"))
	return draft.Let{Name: "heav", Args: []string{"x"}, Body: step}
}
