package model

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/source"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/seq"
)

var (
	connectives = map[syntax.Kind]Kind{
		syntax.Not: Not, syntax.And: And, syntax.Or: Or, syntax.Implies: Implies, syntax.If: Implies, syntax.Iff: Iff,
	}
	relations = map[string]Relation{"<": Less, "=": Equal, ">": Greater, "<=": LessEqual, ">=": GreaterEqual, "!=": NotEqual}
)

// formula resolves n, or returns nil.
func (r *resolver) formula(n *syntax.Node) *Formula {
	if r.mistakes.Full() {
		return nil
	}
	if kind, ok := connectives[n.Kind]; ok {
		args := seq.Map(n.Args, r.formula)
		if n.Kind == syntax.If {
			slices.Reverse(args)
		}
		return connect(n, kind, args)
	}
	if n.Kind != syntax.Compare {
		return r.atom(n, r.phrase)
	}
	operators := n.Operators()
	if len(operators) == 1 {
		return r.compare(n)
	}
	links := make([]*Formula, len(operators))
	for i, operator := range operators {
		links[i] = r.compare(comparison(operator, n.Args[i], n.Args[i+1]))
	}
	return connect(n, And, links)
}

func connect(n *syntax.Node, kind Kind, args []*Formula) *Formula {
	if slices.Contains(args, nil) {
		return nil
	}
	return &Formula{Kind: kind, Args: args, Syntax: n}
}

// comparison builds one link of a chain, or one part of a tuple or matrix.
func comparison(operator string, left, right *syntax.Node) *syntax.Node {
	span := source.Span{Start: min(left.Span.Start, right.Span.Start), End: max(left.Span.End, right.Span.End)}
	return &syntax.Node{Kind: syntax.Compare, Text: operator, Args: []*syntax.Node{left, right}, Span: span}
}

// atom returns the formula that fill makes of n, with the divisors of its terms.
func (r *resolver) atom(n *syntax.Node, fill func(*Formula) bool) *Formula {
	r.frame = frame{divisors: &divisors{}}
	f := &Formula{Syntax: n}
	if !fill(f) {
		return nil
	}
	f.Denominators = r.divisors.list()
	return f
}

// compare resolves a comparison of two sides.
func (r *resolver) compare(n *syntax.Node) *Formula {
	left, right := n.Args[0], n.Args[1]
	for _, sides := range [][2]*syntax.Node{{left, right}, {right, left}} {
		word, other := sides[0], sides[1]
		switch {
		case word.Kind == syntax.Name && word.Text == "jacobian" && other.Kind == syntax.List:
			return r.matrix(n, word, other)
		case word.Kind == syntax.Name && word.Text == "eigenvalues" && other.Kind == syntax.Set:
			return r.atom(n, func(f *Formula) bool { return r.equality(n, "eigenvalues", false) && r.eigenvalues(f, other) })
		}
	}
	switch {
	case left.Kind == syntax.Tuple && right.Kind == syntax.Tuple:
		return r.tuples(n)
	case left.Kind == syntax.Call && left.Text == "charpoly" && r.lets["charpoly"] == nil:
		return r.atom(n, func(f *Formula) bool { return r.equality(n, "charpoly", false) && r.charpoly(f) })
	case n.Text == "~":
		if isPrinted(left) && !isPrinted(right) {
			left, right = right, left
		}
		return r.atom(n, func(f *Formula) bool {
			f.Kind, f.Left = Approx, r.term(left)
			return r.printed(f, right) && f.Left != nil
		})
	}
	return r.atom(n, func(f *Formula) bool {
		f.Kind, f.Relation, f.Left, f.Right = Compare, relations[n.Text], r.term(left), r.term(right)
		return f.Left != nil && f.Right != nil
	})
}

// equality checks that n compares with =, or with ~ if that is allowed.
func (r *resolver) equality(n *syntax.Node, what string, approximate bool) bool {
	if n.Text == "=" || n.Text == "~" && approximate {
		return true
	}
	r.fail(n.Span, source.Misplaced, what+" cannot be compared with "+n.Text, "use =")
	return false
}

func (r *resolver) tuples(n *syntax.Node) *Formula {
	left, right := n.Args[0].Args, n.Args[1].Args
	if len(left) != len(right) {
		r.fail(n.Args[1].Span, source.WrongCount, fmt.Sprintf("this has %s, but the other side has %d", counted(len(right), "value"), len(left)), "")
		return nil
	}
	parts := make([]*Formula, len(left))
	for i := range parts {
		parts[i] = r.part(strconv.Itoa(i+1), comparison(n.Text, left[i], right[i]))
	}
	if n.Text == "!=" { // tuples differ if any member does
		return connect(n, Or, parts)
	}
	return connect(n, And, parts)
}

func (r *resolver) part(name string, n *syntax.Node) *Formula {
	f := r.compare(n)
	if f != nil {
		f.Part = name
	}
	return f
}

func (r *resolver) matrix(n, word, matrix *syntax.Node) *Formula {
	if !r.equality(n, "a matrix", true) || !r.perState(matrix, "this matrix", "row") {
		return nil
	}
	var parts []*Formula
	for i, row := range matrix.Args {
		if !r.perState(row, "this row", "value") {
			return nil
		}
		for j, value := range row.Args {
			entry := &syntax.Node{Kind: syntax.Index, Text: word.Text, Span: value.Span, Args: []*syntax.Node{
				syntax.New(syntax.Number, strconv.Itoa(i+1)), syntax.New(syntax.Number, strconv.Itoa(j+1)),
			}}
			parts = append(parts, r.part(fmt.Sprintf("%d,%d", i+1, j+1), comparison(n.Text, entry, value)))
		}
	}
	return connect(n, And, parts)
}

// perState checks that a list has one item for each state.
func (r *resolver) perState(list *syntax.Node, what, item string) bool {
	return r.count(list.Span, len(list.Args), what, item)
}

func (r *resolver) count(at source.Span, n int, what, item string) bool {
	states := r.model.States
	if n != len(states) && !r.unsure && !r.mistakes.Full() {
		r.fail(at, source.WrongCount, fmt.Sprintf("%s has %s, but the model has %s", what, counted(n, item), counted(len(states), "state")),
			"the states are "+enumerate(seq.Map(states, func(s State) string { return s.Name })))
	}
	return n == len(states)
}

// phrase fills in a formula that is neither a connective nor a comparison.
func (r *resolver) phrase(f *Formula) bool {
	switch n := f.Syntax; n.Kind {
	case syntax.Property:
		return r.property(f)
	case syntax.Include:
		f.Partial = true
		return r.eigenvalues(f, n.Args[1])
	case syntax.HasFactor:
		f.Partial = true
		return r.charpoly(f)
	case syntax.Exists:
		f.Kind, f.Equilibrium = Exists, r.equilibrium(syntax.Word{Text: n.Text, Span: n.Span})
		return f.Equilibrium != nil
	case syntax.Becomes:
		f.Kind, f.Change = Becomes, r.change(n)
		return f.Change != nil
	}
	r.fail(f.Syntax.Span, source.Misplaced, "a formula is needed here, not a value", "")
	return false
}

// property resolves the slots of a phrase.
func (r *resolver) property(f *Formula) bool {
	f.Kind = Kind(f.Syntax.Text)
	for k, slot := range f.Syntax.Phrase().Slots() {
		n, ok := f.Syntax.Args[k], false
		switch slot {
		case syntax.ParameterSlot:
			var i int
			i, ok = r.parameter(syntax.Word{Text: n.Text, Span: n.Span})
			if ok {
				f.Variable = r.model.Params[i].Symbol
			}
		case syntax.NumberSlot:
			ok = r.printed(f, n)
		case syntax.PointSlot:
			ok = r.destination(f, n)
		case syntax.TermSlot:
			value := r.term(n)
			f.Values, ok = append(f.Values, value), value != nil
		}
		if !ok {
			return false
		}
	}
	return true
}

func (r *resolver) eigenvalues(f *Formula, set *syntax.Node) bool {
	switch {
	case set.Kind != syntax.Set:
		r.fail(set.Span, source.Misplaced, "a set of values is needed here", "put them in braces: {a, b}")
		return false
	case (!f.Partial || len(set.Args) > len(r.rates)) && !r.perState(set, "this set", "value"):
		return false
	}
	f.Kind, f.Values = Eigenvalues, r.terms(set.Args)
	return f.Values != nil
}

func (r *resolver) charpoly(f *Formula) bool {
	variables := f.Syntax.Args[0].Args
	if len(variables) != 1 || variables[0].Kind != syntax.Name {
		r.fail(f.Syntax.Args[0].Span, source.Misplaced, "charpoly takes the name of its variable", "write charpoly(lambda)")
		return false
	}
	// The variable hides any name of the model, so it needs a symbol of its own.
	name := variables[0].Text
	for name == "t" || r.declares(name) {
		name += "_"
	}
	f.Kind, f.Variable = Charpoly, expr.Symbol(name)
	r.bound = map[string]*expr.Expr{variables[0].Text: f.Variable}
	f.Right = r.term(f.Syntax.Args[1])
	return f.Right != nil
}

func (r *resolver) destination(f *Formula, n *syntax.Node) bool {
	if n.Kind == syntax.Name {
		f.Equilibrium = r.equilibriumAt(n)
		return f.Equilibrium != nil
	}
	values := []*syntax.Node{n}
	if n.Kind == syntax.Tuple {
		values = n.Args
	}
	return r.count(n.Span, len(values), "this point", "value") && r.printed(f, values...)
}

// printed appends numbers as a paper prints them to f.
func (r *resolver) printed(f *Formula, numbers ...*syntax.Node) bool {
	for _, n := range numbers {
		if !isPrinted(n) {
			r.fail(n.Span, source.NotPrinted, "a number as printed is needed here, such as 0.8165 or 2.5e-3",
				"its last digit says how close it must be; compare formulas with =")
			return false
		}
		value := r.term(n)
		if value == nil {
			return false
		}
		exact, _ := value.Rat()
		f.Printed = append(f.Printed, Printed{Value: exact, Unit: r.unit(n)})
	}
	return true
}

// isPrinted reports whether n is a number like 2.5 or -2.5*10^-3.
func isPrinted(n *syntax.Node) bool {
	n = n.Unsigned()
	if n.Kind != syntax.Product || len(n.Args) != 2 {
		return n.Kind == syntax.Number
	}
	scale := n.Args[1]
	if n.Args[0].Kind != syntax.Number || scale.Kind != syntax.Power || scale.Args[0].Text != "10" {
		return false
	}
	_, err := strconv.Atoi(scale.Args[1].Unsigned().Text)
	return err == nil
}

// unit returns the worth of the last digit of a printed number that has resolved.
func (r *resolver) unit(n *syntax.Node) *big.Rat {
	n = n.Unsigned()
	if n.Kind == syntax.Number {
		p, _ := r.number(n)
		return p.Unit
	}
	scale, _ := r.term(n.Args[1]).Rat()
	return new(big.Rat).Mul(r.unit(n.Args[0]), scale)
}

func (r *resolver) equilibriumAt(n *syntax.Node) *Equilibrium {
	if n.Kind != syntax.Name {
		r.fail(n.Span, source.Misplaced, "the name of an equilibrium is needed here", "")
		return nil
	}
	return r.equilibrium(syntax.Word{Text: n.Text, Span: n.Span})
}

func (r *resolver) equilibrium(name syntax.Word) *Equilibrium {
	e := r.equilibria[name.Text]
	if e == nil {
		r.unknown(name, "equilibrium", maps.Keys(r.equilibria))
	}
	return e
}

func (r *resolver) parameter(name syntax.Word) (int, bool) {
	i, ok := r.params[name.Text]
	if _, isState := r.states[name.Text]; isState {
		r.fail(name.Span, source.Misplaced, name.Text+" is a state, not a parameter", "a scenario gives the states their values with start (…)")
	} else if !ok {
		r.unknown(name, "parameter", maps.Keys(r.params))
	}
	return i, ok
}

// condition resolves a formula of exact comparisons, for assume and where.
func (r *resolver) condition(n *syntax.Node, allowed dependence, what string) *Formula {
	f := r.formula(n)
	if f == nil {
		return nil
	}
	ok := true
	f.Walk(func(g *Formula) {
		switch {
		case !ok || len(g.Args) > 0:
		case g.Kind == Compare:
			ok = r.depends(g.Syntax, g.Left, allowed, what) && r.depends(g.Syntax, g.Right, allowed, what)
		default:
			r.fail(g.Syntax.Span, source.Misplaced, what+" can only hold comparisons with = != < <= > >=", "")
			ok = false
		}
	})
	if !ok {
		return nil
	}
	return f
}
