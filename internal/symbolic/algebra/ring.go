// Package algebra carries expressions over to polynomials and back.
//
// Whatever is not rational becomes a kernel: a new variable that stands for a
// root, an exponential or another function of earlier variables. An identity
// between polynomials in the kernels is an identity between the expressions.
// The converse needs the kernels' relations, such as ρ² = u for ρ = sqrt(u),
// which are the caller's to use.
package algebra

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A Ring numbers the variables of a model: its parameters, then its states,
// then kernels and other symbols as they are met. It grows, so each goroutine
// needs its own; a Clone numbers the same way what both have in common.
type Ring struct {
	params, states int
	variables      []variable
	bySymbol       map[*expr.Expr]poly.Var
	byKernel       map[string]poly.Var
}

type variable struct {
	expr   *expr.Expr
	domain model.Domain
	kernel *Kernel
}

// A Kernel is a function of variables that come before its own.
type Kernel struct {
	// Name is Root, Power, Piecewise, or one of pi, exp, log, sin, cos, asin,
	// atan, atan2, abs, sign, min, max, floor, ceil and factorial.
	Name  string
	Args  []poly.Frac
	Index int // of a Root: 2 for a square root
}

// The names of the kernels that are powers.
const (
	Root  = "root"  // the principal value of Args[0]^(1/Index)
	Power = "power" // Args[0]^Args[1], with an exponent that is not a small fraction
)

// Piecewise names the kernel that is Args[1] where Args[0] > 0, and else Args[2].
const Piecewise = "piecewise"

// Evaluated returns the arguments of k that count at every point.
func (k *Kernel) Evaluated() []poly.Frac {
	if k.Name == Piecewise {
		return k.Args[:1]
	}
	return k.Args
}

// NewRing returns the ring of m.
func NewRing(m *model.Model) *Ring {
	r := &Ring{
		params: len(m.Params), states: len(m.States),
		bySymbol: map[*expr.Expr]poly.Var{}, byKernel: map[string]poly.Var{},
	}
	for _, p := range m.Params {
		v := r.Var(p.Symbol)
		r.variables[v].domain = p.Domain
	}
	for _, s := range m.States {
		v := r.Var(s.Symbol)
		r.variables[v].domain = s.Domain
	}
	return r
}

// Clone returns a ring that starts like r and grows apart from it.
func (r *Ring) Clone() *Ring {
	return &Ring{r.params, r.states, slices.Clone(r.variables), maps.Clone(r.bySymbol), maps.Clone(r.byKernel)}
}

// Len returns the number of variables so far.
func (r *Ring) Len() int { return len(r.variables) }

// Param returns the variable of the i-th parameter.
func (r *Ring) Param(i int) poly.Var { return poly.Var(i) }

// State returns the variable of the i-th state.
func (r *Ring) State(i int) poly.Var { return poly.Var(r.params + i) }

// IsState reports whether v is a state.
func (r *Ring) IsState(v poly.Var) bool { return int(v) >= r.params && int(v) < r.params+r.states }

// Face returns what a pattern of signs says of the states: the value 0 for
// those that are absent, and which are positive.
func (r *Ring) Face(signs []model.Sign) (zeros map[poly.Var]poly.Frac, positive []poly.Var) {
	zeros = map[poly.Var]poly.Frac{}
	for i, sign := range signs {
		switch sign {
		case model.Absent:
			zeros[r.State(i)] = poly.Frac{}
		case model.Present:
			positive = append(positive, r.State(i))
		}
	}
	return zeros, positive
}

// Var returns the variable of a symbol or an unknown. A new one is real.
func (r *Ring) Var(symbol *expr.Expr) poly.Var {
	v, ok := r.bySymbol[symbol]
	if !ok {
		v = poly.Var(len(r.variables))
		r.bySymbol[symbol] = v
		r.variables = append(r.variables, variable{expr: symbol, domain: model.Real})
	}
	return v
}

// Lookup is Var for a ring that must not grow.
func (r *Ring) Lookup(symbol *expr.Expr) (poly.Var, bool) {
	v, ok := r.bySymbol[symbol]
	return v, ok
}

// Fresh returns a new real variable that stands for nothing in the model.
func (r *Ring) Fresh() poly.Var { return r.Var(expr.Symbol("#" + strconv.Itoa(r.Len()))) }

// Domain returns the declared domain of v. For a kernel it is Real.
func (r *Ring) Domain(v poly.Var) model.Domain { return r.variables[v].domain }

// Kernel returns what v stands for, or nil if v is a symbol.
func (r *Ring) Kernel(v poly.Var) *Kernel { return r.variables[v].kernel }

// Support returns, in order, the variables of the polynomials and those that
// their kernels depend on in turn.
func (r *Ring) Support(polys ...poly.Poly) []poly.Var {
	return r.under(polys, func(k *Kernel) []poly.Frac { return k.Args })
}

// Evaluated is Support without what occurs only in branches of a Piecewise.
func (r *Ring) Evaluated(polys ...poly.Poly) []poly.Var { return r.under(polys, (*Kernel).Evaluated) }

func (r *Ring) under(polys []poly.Poly, args func(*Kernel) []poly.Frac) []poly.Var {
	found := map[poly.Var]bool{}
	var add func([]poly.Var)
	add = func(vars []poly.Var) {
		for _, v := range vars {
			if k := r.Kernel(v); k != nil && !found[v] {
				for _, a := range args(k) {
					add(a.Vars())
				}
			}
			found[v] = true
		}
	}
	for _, p := range polys {
		add(p.Vars())
	}
	return slices.Sorted(maps.Keys(found))
}

// kernelVar returns the variable of a kernel, which is new unless an equal
// kernel has been met.
func (r *Ring) kernelVar(k Kernel) poly.Var {
	var key strings.Builder
	key.WriteString(k.Name + strconv.Itoa(k.Index))
	for _, a := range k.Args {
		for _, part := range []string{a.Num().Key(), a.Den().Key()} {
			key.WriteString(" " + strconv.Itoa(len(part)) + ":" + part)
		}
	}
	v, ok := r.byKernel[key.String()]
	if !ok {
		v = poly.Var(len(r.variables))
		r.byKernel[key.String()] = v
		r.variables = append(r.variables, variable{expr: r.kernelExpr(k), domain: model.Real, kernel: &k})
	}
	return v
}

func (r *Ring) kernelExpr(k Kernel) *expr.Expr {
	args := make([]*expr.Expr, len(k.Args))
	for i, a := range k.Args {
		args[i] = r.FracExpr(a)
	}
	switch k.Name {
	case Root:
		return expr.Pow(args[0], expr.Const(big.NewRat(1, int64(k.Index))))
	case Power:
		return expr.Pow(args[0], args[1])
	}
	return expr.Call(k.Name, args...)
}

// Expr returns the expression that v stands for.
func (r *Ring) Expr(v poly.Var) *expr.Expr { return r.variables[v].expr }

// PolyExpr returns p as a sum of monomials.
func (r *Ring) PolyExpr(p poly.Poly) *expr.Expr {
	var terms []*expr.Expr
	for _, t := range p.Terms() {
		factors := []*expr.Expr{expr.Const(t.Coef)}
		for _, power := range t.Powers {
			factors = append(factors, expr.Pow(r.Expr(power.Var), expr.Int(int64(power.Exp))))
		}
		terms = append(terms, expr.Mul(factors...))
	}
	return expr.Add(terms...)
}

// FracExpr returns f as an expanded numerator over a factored denominator.
func (r *Ring) FracExpr(f poly.Frac) *expr.Expr {
	factors := []*expr.Expr{r.PolyExpr(f.Num())}
	for _, d := range f.DenFactors() {
		factors = append(factors, expr.Pow(r.PolyExpr(d.Poly), expr.Int(int64(-d.Exp))))
	}
	return expr.Mul(factors...)
}

// Reduce rewrites p by ρⁿ = u for each root ρ, and by sin² = 1 - cos², until
// no root occurs to its own index and no sine is squared.
func (r *Ring) Reduce(w *work.Meter, p poly.Poly) poly.Frac {
	f := poly.FracOf(p)
	for v := poly.Var(r.Len() - 1); v >= 0; v-- {
		k := r.Kernel(v)
		if k == nil || f.Num().Degree(v) < 2 {
			continue
		}
		var index int
		var value poly.Frac
		switch k.Name {
		case Root:
			index, value = k.Index, k.Args[0]
		case "sin":
			cos := poly.Variable(r.kernelVar(Kernel{Name: "cos", Args: k.Args}))
			index, value = 2, poly.FracOf(poly.Int(1).Sub(cos.Mul(w, cos)))
		default:
			continue
		}
		var sum poly.Frac
		for n, c := range f.Num().Coefficients(v) {
			rest := c.Mul(w, poly.Variable(v).Pow(w, n%index))
			sum = sum.Add(w, poly.FracOf(rest).Mul(w, value.Pow(w, n/index)))
		}
		f = sum.Quo(w, poly.FracOf(f.Den()))
	}
	return f
}
