// Package closedform solves a model for its equilibria with the parameters
// left symbolic, and writes quantities at them as short formulas.
//
// It works face by face. On a face, it divides the living states out of the
// rates, drops the factors that cannot vanish, and eliminates states one at a
// time, which leaves a triangular system (Wang, Elimination Methods, chapter 2).
// Whatever is not rational, such as exp(-mu*tau), is an opaque kernel in the
// sense of package algebra.
package closedform

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/algebra"
	"example.com/ecogen/internal/symbolic/tidy"
)

const (
	// formBudget is the work that one candidate formula may take.
	formBudget = 30_000_000
	// maxFormCost is the tidy.Cost of the longest formula worth showing.
	maxFormCost = 600
	// halfLine is the tidy.Cost of about half a printed line.
	halfLine = 40
)

// A Solver remembers the faces of one model. It serves one goroutine, and
// stays sound if a call runs out of work.
type Solver struct {
	model *model.Model
	ring  *algebra.Ring
	tidy  *tidy.Tidier
	faces map[string]*Face
}

// New returns a solver for m. Its formulas use the lets of the equations, and
// those without states that come before the first claim. The others are mostly
// what a paper claims, and would hide the answer behind a name.
func New(m *model.Model) *Solver {
	ring := algebra.NewRing(m)
	usable := map[*expr.Expr]bool{}
	expr.Walk(func(e *expr.Expr) { usable[e] = true }, m.RightSides()...)
	for _, l := range m.Lets {
		stateless := !slices.ContainsFunc(m.StateSymbols(), l.Value.Has)
		if stateless && (len(m.Claims) == 0 || l.Span.Start < m.Claims[0].Span.Start) {
			usable[l.Value] = true
		}
	}
	t := tidy.New(nil, ring, m).Using(func(let *expr.Expr) bool { return usable[let] })
	return &Solver{m, ring, t, map[string]*Face{}}
}

// Ring returns the ring of the solver's polynomials.
func (s *Solver) Ring() *algebra.Ring { return s.ring }

// Tidier returns the solver's way of writing formulas, charging w.
func (s *Solver) Tidier(w *work.Meter) *tidy.Tidier { return s.tidy.Metered(w) }

// Forms returns short formulas, best first, that equal e at the equilibria
// with these signs, or everywhere if signs is nil: one in parameters alone if
// there is a usable one, and others in the equilibrium's coordinates. They are
// candidates: one may fail where a pivot of the elimination vanishes.
func (s *Solver) Forms(w *work.Meter, signs []model.Sign, e *expr.Expr) []*expr.Expr {
	var forms []*expr.Expr
	offer := func(form func(*work.Meter) *expr.Expr) {
		w.Try(formBudget, func(w *work.Meter) {
			if f := form(w); f != nil && tidy.Cost(f) <= maxFormCost && !slices.Contains(forms, f) {
				forms = append(forms, f)
			}
		})
	}
	e = s.openLets(e)
	if signs != nil {
		if k := s.onlyKind(w, signs); k != nil {
			offer(func(w *work.Meter) *expr.Expr { return s.closed(w, k, e) })
		}
		offer(func(w *work.Meter) *expr.Expr { return s.starred(w, signs, e) })
		if len(forms) == 2 && tidy.Cost(forms[0]) > max(halfLine, 3*tidy.Cost(forms[1])) {
			slices.Reverse(forms)
		}
	}
	if signs == nil || len(forms) == 0 {
		offer(func(w *work.Meter) *expr.Expr { return s.Tidier(w).Simplify(e) })
	}
	return forms
}

// openLets inlines the lets that are not the user's, such as trace.
func (s *Solver) openLets(e *expr.Expr) *expr.Expr {
	return expr.Fold(func(e *expr.Expr, args []*expr.Expr) *expr.Expr {
		if e.Op() == expr.OpLet && !slices.ContainsFunc(s.model.Lets, func(l model.Let) bool { return l.Value == e }) {
			return args[0]
		}
		return e.With(args)
	})(e)
}

// onlyKind returns the one kind in general position that has these signs.
func (s *Solver) onlyKind(w *work.Meter, signs []model.Sign) *Kind {
	var kinds []*Kind
	faces, _ := s.Faces(w, signs)
	for _, f := range faces {
		for _, k := range f.Kinds(w) {
			if k.Shape != Special {
				kinds = append(kinds, k)
			}
		}
		if len(kinds) > 1 {
			return nil
		}
	}
	if len(kinds) == 0 {
		return nil
	}
	return kinds[0]
}

// closed writes e in parameters alone, or returns nil.
func (s *Solver) closed(w *work.Meter, k *Kind, e *expr.Expr) *expr.Expr {
	g, ok := k.Converter(w, nil).Frac(e)
	if !ok {
		return nil
	}
	value, ok := k.Substitute(w, g)
	if !ok || value.Num().Len() > maxTerms {
		return nil
	}
	t := s.Tidier(w).Knowing(k.FactorSign)
	if k.HasStates(value.Frac) {
		value.Frac = k.Shorten(w, t, value.Frac)
	}
	form := t.Expr(value.Frac)
	for _, step := range slices.Backward(k.Steps) {
		x := s.ring.Expr(step.State)
		switch {
		case !form.Has(x):
		case step.Poly.Degree(step.State) == 1:
			form = expr.Substitution(map[*expr.Expr]*expr.Expr{x: t.Expr(step.Solution(w).Frac)})(form)
		case step.Poly.Degree(step.State) == 2:
			c := k.Coefficients(w, step)
			if roots := k.Roots(w, t, step, t.Expr(c[2]), t.Expr(c[1]), t.Expr(c[0])); len(roots) == 1 {
				form = expr.Substitution(map[*expr.Expr]*expr.Expr{x: roots[0]})(form)
			}
		}
	}
	if slices.ContainsFunc(s.model.StateSymbols(), form.Has) {
		return nil
	}
	return form
}

// starred writes e in the coordinates of the equilibrium, or returns nil. A
// coordinate itself is written in the others.
func (s *Solver) starred(w *work.Meter, signs []model.Sign, e *expr.Expr) *expr.Expr {
	f := s.Face(w, signs)
	if f == nil {
		return nil
	}
	g, ok := f.Converter(w, nil).Frac(e)
	if !ok {
		return nil
	}
	if e.Op() != expr.OpSymbol || !f.HasStates(g) {
		return s.Tidier(w).Expr(f.Shorten(w, s.Tidier(w), g))
	}
	v := s.ring.Var(e)
	var best *expr.Expr
	for _, equation := range f.Equations {
		if p := equation.Num(); p.Degree(v) == 1 && !f.inKernel(v, p) {
			form := s.Tidier(w).Expr(Step{State: v, Poly: p}.Solution(w).Frac)
			if best == nil || tidy.Cost(form) < tidy.Cost(best) {
				best = form
			}
		}
	}
	return best
}
