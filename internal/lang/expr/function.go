package expr

import (
	"math/big"
	"slices"
	"sync"

	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/syntax"
)

// Pi is the constant π.
var Pi = intern(OpCall, "pi", nil, nil)

// Call applies a function of builtin.Table, or piecewise, or pi.
func Call(name string, args ...*Expr) *Expr {
	f := builtin.Named(name)
	switch {
	case name == "piecewise":
		return Piecewise(args[0], args[1], args[2])
	case name == Pi.name:
		return Pi
	case f == nil || f.Arity() != len(args):
		panic("expr: bad call of " + name)
	case f.Shorthand:
		return Formula(f.Definition, args...)
	case !slices.ContainsFunc(args, func(a *Expr) bool { return a.op != OpConst }):
		if value := fold(f, args[0], args[len(args)-1]); value != nil {
			return value
		}
	}
	return intern(OpCall, name, nil, slices.Clone(args))
}

var noFunction = &builtin.Function{}

// Function returns the row of the function that e calls. For any other
// expression, pi and piecewise among them, it returns an empty row.
func (e *Expr) Function() *builtin.Function {
	if e.op != OpCall || e == Pi || e.IsPiecewise() {
		return noFunction
	}
	return builtin.Named(e.name)
}

// Definition returns the call e written through other functions, or nil.
func (e *Expr) Definition() *Expr { return Formula(e.Function().Definition, e.args...) }

// Kink returns the term at whose zeros the call e changes its formula, or nil.
func (e *Expr) Kink() *Expr { return Formula(e.Function().Kink, e.args...) }

// Formula returns a formula of builtin.Table at the given arguments, or nil for
// an empty one.
func Formula(text string, args ...*Expr) *Expr {
	if text == "" {
		return nil
	}
	t, ok := templates.Load(text)
	if !ok {
		n, err := syntax.ParseTerm(text)
		if err != nil {
			panic("expr: bad formula " + text)
		}
		t, _ = templates.LoadOrStore(text, newTemplate(n))
	}
	return t.(template)(args)
}

// A template builds a formula from its arguments x and y.
type template func(args []*Expr) *Expr

// templates holds the formulas that have been read, by their text.
var templates sync.Map

func newTemplate(n *syntax.Node) template {
	if value, ok := new(big.Rat).SetString(n.Text); ok {
		number := Const(value)
		return func([]*Expr) *Expr { return number }
	}
	if i := slices.Index([]string{"x", "y"}, n.Text); i >= 0 {
		return func(args []*Expr) *Expr { return args[i] }
	}
	var parts []template
	for _, a := range n.Args {
		parts = append(parts, newTemplate(a))
	}
	return func(args []*Expr) *Expr {
		operands := make([]*Expr, len(parts))
		for i, part := range parts {
			operands[i] = part(args)
		}
		switch n.Kind {
		case syntax.Sum:
			return Add(operands...)
		case syntax.Product:
			return Mul(operands...)
		case syntax.Negate:
			return Neg(operands[0])
		case syntax.Over:
			return Pow(operands[0], minusOne)
		case syntax.Power:
			return Pow(operands[0], operands[1])
		}
		return Call(n.Text, operands...)
	}
}

// MaxFactorial is the largest number whose factorial Call computes.
const MaxFactorial = 1000

// fold returns the value of f at constants, or nil if it has no simpler form.
func fold(f *builtin.Function, x, y *Expr) *Expr {
	if f.Pieces != nil {
		return Piecewise(Formula(f.Kink, x, y), Formula(f.Pieces[0], x, y), Formula(f.Pieces[1], x, y))
	}
	n, whole := x.Int()
	switch {
	case f.Name == "sign":
		return Int(int64(x.value.Sign()))
	case f.Name == "floor":
		return floor(x)
	case f.Name == "ceil":
		return Neg(floor(Neg(x)))
	case f.Name == "atan2":
		return angle(x, y)
	case !whole:
		return nil
	case f.Name == "factorial" && 0 <= n && n <= MaxFactorial:
		return Const(new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(n))))
	}
	return Formula(f.Values[n])
}

func floor(x *Expr) *Expr {
	return Const(new(big.Rat).SetInt(new(big.Int).Div(x.value.Num(), x.value.Denom())))
}

// angle returns atan2(y, x) on the axes and the diagonals, and otherwise nil.
func angle(y, x *Expr) *Expr {
	if y != Zero && x != Zero && y != x && y != Neg(x) {
		return nil
	}
	eighths := [3][3]int64{{-3, -2, -1}, {4, 0, 0}, {3, 2, 1}}[y.value.Sign()+1][x.value.Sign()+1] // of a turn
	return Mul(Const(big.NewRat(eighths, 4)), Pi)
}
