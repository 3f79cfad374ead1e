package model

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

// Statements come in any order, so lets and equations are resolved on demand,
// and one that is asked for while it is being resolved is part of a cycle.
//
// A term or formula with a mistake resolves to nil. The mistake is reported
// where it stands, and whatever is built on it becomes nil without a word.

// A scope is what the names of a model mean. Parse fills it. After that only
// the derived terms change, so resolvers on many goroutines may share it.
type scope struct {
	grammar    syntax.Scope
	states     map[string]int
	params     map[string]int
	lets       map[string]*definition
	rates      []*definition // by state
	equilibria map[string]*Equilibrium
	scenarios  map[string]*Scenario // by spelled-out name
	targets    map[string]*Model    // of becomes, by the path as written
	shapes     map[*expr.Expr]shape

	mutex        sync.Mutex // guards the rest
	slopes       [][]*expr.Expr
	coefficients []*expr.Expr
	derived      map[string]quantity
}

// A quantity is a resolved term with the divisors that it was written with.
type quantity struct {
	value    *expr.Expr
	divisors *divisors
}

// A definition is a let, a function or the right-hand side of an equation.
type definition struct {
	syntax.Definition
	quantity
	isRate, started, finished bool
}

// divisors are those of one term. They refer to those of the lets and calls
// inside it, since copies would grow with the square of a chain of lets.
type divisors struct {
	own   []*expr.Expr
	inner []*divisors
}

// list returns each divisor once, leaving out the rational numbers.
func (d *divisors) list() []*expr.Expr {
	return slices.DeleteFunc(d.all(), func(e *expr.Expr) bool { return e == expr.Zero })
}

// all is like list, but keeps a zero.
func (d *divisors) all() (all []*expr.Expr) {
	listed := map[*expr.Expr]bool{}
	d.each(func(d *divisors) {
		for _, e := range d.own {
			if (e.Op() != expr.OpConst || e == expr.Zero) && !listed[e.Canonical()] {
				listed[e.Canonical()] = true
				all = append(all, e)
			}
		}
	})
	return all
}

// each calls do once for all that d refers to, and then for d.
func (d *divisors) each(do func(*divisors)) {
	visited := map[*divisors]bool{}
	var visit func(*divisors)
	visit = func(d *divisors) {
		if d.empty() || visited[d] {
			return
		}
		visited[d] = true
		for _, inner := range d.inner {
			visit(inner)
		}
		do(d)
	}
	visit(d)
}

func (d *divisors) empty() bool { return d == nil || len(d.own)+len(d.inner) == 0 }

// include makes d refer to those of the others that hold anything.
func (d *divisors) include(others ...*divisors) {
	for _, other := range others {
		if !other.empty() {
			d.inner = append(d.inner, other)
		}
	}
}

// A resolver gives meaning to the trees of one file, or to one later formula.
type resolver struct {
	*scope
	model    *Model
	file     *source.File // that the spans refer to
	open     Opener
	mistakes source.Diagnostics
	doubtful map[string]bool // names whose mistakes have been reported
	unsure   bool            // a mistake has left the number of states in doubt

	replaced map[string]*syntax.Node // other bodies for some lets
	reread   map[string]*definition  // the lets, resolved anew with those bodies

	frame
	pending  []*definition // those being resolved, outermost first
	calls    map[callKey]quantity
	prefixes map[callKey]int
	measured map[*expr.Expr]shape
	depth    int
	steps    int
}

// A frame is the part of a resolver that belongs to the term in hand.
type frame struct {
	bound    map[string]*expr.Expr // arguments, or the variable of charpoly
	divisors *divisors
	call     *syntax.Node // the outermost call being expanded, if any
	guarded  bool         // inside piecewise, where a division by zero may never be reached
}

func (m *Model) resolver(file *source.File) *resolver {
	return &resolver{
		scope: m.scope, model: m, file: file, frame: frame{divisors: &divisors{}},
		doubtful: map[string]bool{}, reread: map[string]*definition{},
		calls: map[callKey]quantity{}, prefixes: map[callKey]int{}, measured: map[*expr.Expr]shape{},
	}
}

// fail reports a mistake. One that only shows when a function is applied is the call's.
func (r *resolver) fail(span source.Span, code source.Code, message, hint string) {
	if r.call != nil {
		span = r.call.Span
	}
	r.mistakes.Add(&source.Diagnostic{File: r.file, Span: span, Code: code, Message: message, Hint: hint})
}

// within resolves a term in a frame of its own.
func (r *resolver) within(f frame, n *syntax.Node) quantity {
	outer := r.frame
	defer func() { r.frame = outer }()
	r.frame = f
	r.divisors = &divisors{}
	return quantity{r.term(n), r.divisors}
}

// use makes q part of the term in hand.
func (r *resolver) use(q quantity) *expr.Expr {
	r.divisors.include(q.divisors)
	return q.value
}

// let returns the let or function of that name, or nil.
func (r *resolver) let(name string) *definition {
	d := r.lets[name]
	if d == nil || len(r.replaced) == 0 {
		return d
	}
	if r.reread[name] == nil {
		r.reread[name] = &definition{Definition: d.Definition}
		if body, ok := r.replaced[name]; ok {
			r.reread[name].Body = body
		}
	}
	return r.reread[name]
}

// resolve returns the value of d, which is needed at the given place. That of
// a function is its body over stand-ins for the arguments.
func (r *resolver) resolve(d *definition, at source.Span) quantity {
	switch {
	case d.finished:
		return d.quantity
	case d.started:
		r.cycle(d, at)
		return quantity{}
	}
	d.started, r.pending = true, append(r.pending, d)
	bound := map[string]*expr.Expr{}
	for _, a := range d.Args {
		bound[a.Text] = expr.Symbol("(" + a.Text + ")")
	}
	d.quantity = r.within(frame{bound: bound}, d.Body)
	d.finished, r.pending = true, r.pending[:len(r.pending)-1]
	if d.value != nil && !d.isRate && len(d.Args) == 0 {
		d.value = expr.Let(d.Name.Text, d.value)
		if len(r.replaced) == 0 {
			r.model.Lets = append(r.model.Lets, Let{Name: d.Name.Text, Value: d.value, Syntax: d.Body, Span: d.Name.Span})
		}
	}
	return d.quantity
}

func (r *resolver) cycle(d *definition, at source.Span) {
	names := seq.Map(r.pending[slices.Index(r.pending, d):], func(d *definition) string {
		if d.isRate {
			return d.Name.Text + "'"
		}
		return d.Name.Text
	})
	if len(names) > 6 {
		names = slices.Concat(names[:3], []string{"…"}, names[len(names)-2:])
	}
	r.fail(at, source.Cycle, fmt.Sprintf("%[1]s is defined through itself: %[2]s → %[1]s", names[0], strings.Join(names, " → ")), "")
}

// Term reads a term over the model's names. Its error is a source.Diagnostics.
func (m *Model) Term(text string) (*expr.Expr, error) {
	r, n, err := m.read("term", text)
	if err != nil {
		return nil, err
	}
	return r.term(n), r.mistakes.Err()
}

// read parses a term from outside the file, and returns a resolver for it.
func (m *Model) read(origin, text string) (*resolver, *syntax.Node, error) {
	file, err := source.Decode(origin, []byte(text))
	if err != nil {
		return nil, nil, err
	}
	n, err := m.scope.grammar.ParseTerm(file)
	return m.resolver(file), n, err
}

// Reread resolves a formula, such as an edited claim. The lets and functions
// named in lets have those bodies in the formula, while the equations, and so
// the Jacobian, keep their own. Goroutines may call it at the same time.
func (m *Model) Reread(formula *syntax.Node, lets map[string]*syntax.Node) (*Formula, error) {
	r := m.resolver(m.File)
	r.replaced = lets
	return r.formula(formula), r.mistakes.Err()
}
