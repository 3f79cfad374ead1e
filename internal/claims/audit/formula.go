package audit

// This file finds what should stand in place of a wrong formula or number.

import (
	"cmp"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/nextgen"
)

// A side is one side of an equality, as written and as resolved.
type side struct {
	syntax *syntax.Node
	value  *expr.Expr
}

// The ranks of a side. The higher side of an equality is its subject, and the
// other is the printed formula for it.
const (
	rankNumber = iota
	rankFormula
	rankLet        // F
	rankOfStates   // x + y, at an equilibrium
	rankModelLet   // a let of the equations
	rankCoordinate // x, at an equilibrium
	rankDerived    // anything with jacobian[i, j], coefficient(k), W', reproduction, …
)

func (q *inquiry) rank(s side) int {
	isLet := s.value.Op() == expr.OpLet
	ofCoordinates := q.Claim.At != nil && len(q.statesOf(s.value)) > 0
	switch {
	case q.isDerived(s):
		return rankDerived
	case ofCoordinates && slices.Contains(q.model.StateSymbols(), s.value):
		return rankCoordinate
	case isLet && (ofCoordinates || contains(s.value, q.model.RightSides()...)):
		return rankModelLet
	case isLet:
		return rankLet
	case ofCoordinates:
		return rankOfStates
	case s.value.Op() == expr.OpConst:
		return rankNumber
	}
	return rankFormula
}

// isDerived reports whether s has a term that is computed from the model.
func (q *inquiry) isDerived(s side) (derived bool) {
	expr.Walk(func(e *expr.Expr) {
		declared := func(l model.Let) bool { return l.Value == e }
		derived = derived || e.Op() == expr.OpUnknown || e.Op() == expr.OpLet && !slices.ContainsFunc(q.model.Lets, declared)
	}, s.value)
	return derived || s.syntax.Kind == syntax.Prime || s.syntax.Kind == syntax.Index ||
		s.syntax.Kind == syntax.Call && s.syntax.Text == "diff"
}

func contains(node *expr.Expr, roots ...*expr.Expr) (found bool) {
	expr.Walk(func(e *expr.Expr) { found = found || e == node }, roots...)
	return found
}

func (q *inquiry) statesOf(e *expr.Expr) []*expr.Expr {
	return slices.DeleteFunc(slices.Clone(q.model.StateSymbols()), func(x *expr.Expr) bool { return !e.Has(x) })
}

// sides tells the subject of an equality from the formula printed for it.
func (q *inquiry) sides(f *model.Formula) (subject, printed side) {
	left, right := side{f.Syntax.Args[0], f.Left}, side{f.Syntax.Args[1], f.Right}
	if q.rank(right) > q.rank(left) {
		return right, left
	}
	return left, right
}

// explainFormula describes a wrong equality between two terms.
func (q *inquiry) explainFormula(fault *Fault, f *model.Formula) {
	subject, printed := q.sides(f)
	if printed.value == expr.Zero && q.isRelation(subject) {
		fault.Printed, fault.Correct = subject.syntax, q.truePolynomial(subject.value)
		fault.PrintedValue, fault.TrueValue = short(q.witness.Value(subject.value)), "0"
		return
	}
	fault.Subject, fault.Printed = subject.syntax, printed.syntax
	fault.PrintedValue, fault.TrueValue = q.valuesApart(printed.value, subject.value)
	if fault.TrueValue == infinite {
		return
	}
	for _, candidate := range q.candidates(subject, printed.value) {
		if q.proves(syntax.Comparison(subject.syntax, "=", candidate.Syntax())) {
			fault.Correct = candidate.Syntax()
			break
		}
	}
	fault.RightFor = q.rightFor(subject, printed)
}

// isRelation reports whether "s = 0" is an equation for the coordinates of an
// equilibrium, rather than a value for s.
func (q *inquiry) isRelation(s side) bool {
	return q.Claim.At != nil && q.rank(s) < rankCoordinate && len(q.statesOf(s.value)) > 0 &&
		(s.value.Op() != expr.OpLet || !contains(s.value, q.model.RightSides()...))
}

// candidates proposes formulas for subject, those most like printed first.
func (q *inquiry) candidates(subject side, printed *expr.Expr) []*expr.Expr {
	spelled := q.spellReproduction(subject.value)
	candidates := q.forms(spelled)
	if q.isInvariant(subject) {
		if e := q.fromEntries(subject.syntax, printed); e != nil {
			candidates = append(candidates, e)
		}
	}
	if value, ok := q.witness.Value(subject.value).Rat(); ok && (q.Claim.In != nil || hasUnknown(spelled)) {
		candidates = append(candidates, expr.Const(value))
	}
	slices.SortStableFunc(candidates, q.likelier(printed))
	if len(candidates) == 1 && candidates[0].Canonical() == spelled.Canonical() {
		// The subject cannot be shortened, so the author was expanding it.
		q.guess(func(w *work.Meter, s *closedform.Solver) {
			if f, ok := s.Ring().Converter(w, nil).Frac(spelled); ok && !q.isDerived(subject) {
				candidates = slices.Insert(candidates, 0, s.Ring().FracExpr(f))
			}
		})
	}
	// To say that x is x would be true, and no help.
	isName := subject.value.Op() == expr.OpSymbol || subject.value.Op() == expr.OpLet
	return slices.DeleteFunc(append(candidates, expr.Inliner()(spelled)), func(e *expr.Expr) bool {
		return hasUnknown(e) || isName && contains(subject.value, e)
	})
}

// likelier orders equal formulas: those in the style of printed come first,
// and among them the shorter.
func (q *inquiry) likelier(printed *expr.Expr) func(a, b *expr.Expr) int {
	return func(a, b *expr.Expr) int { return cmp.Or(q.styleGap(a, printed)-q.styleGap(b, printed), byCost(a, b)) }
}

func hasUnknown(e *expr.Expr) (found bool) {
	expr.Walk(func(e *expr.Expr) { found = found || e.Op() == expr.OpUnknown }, e)
	return found
}

// styleGap is 0 if two formulas are written in the same things: numbers alone,
// parameters, or states too.
func (q *inquiry) styleGap(a, b *expr.Expr) int {
	style := func(e *expr.Expr) int { return min(len(expr.Symbols(e)), 1) + min(len(q.statesOf(e)), 1) }
	return max(style(a)-style(b), style(b)-style(a))
}

// explainNumber describes a wrong "subject ~ number".
func (q *inquiry) explainNumber(fault *Fault, f *model.Formula) {
	subject, number := f.Syntax.Args[0], f.Syntax.Args[1]
	if value, err := q.model.Term(syntax.Format(number)); err != nil || value == f.Left {
		subject, number = number, subject
	}
	fault.Subject, fault.Printed, fault.PrintedValue = subject, number, syntax.Format(number)
	fault.TrueValue = q.witness.Value(f.Left).Decimal(max(10, len(fault.PrintedValue)+2))
	if right, err := syntax.ParseTerm(fault.TrueValue); err == nil && q.proves(syntax.Comparison(subject, "~", right)) {
		fault.Correct = right
	}
}

// spellReproduction replaces the reproduction number in e by its closed form,
// if there is one.
func (q *inquiry) spellReproduction(e *expr.Expr) *expr.Expr {
	if q.Claim.At == nil || !e.Has(model.Reproduction) {
		return e
	}
	q.guess(func(w *work.Meter, _ *closedform.Solver) {
		generation, err := nextgen.Split(w, q.model, q.Claim.At.Signs)
		if err != nil {
			return
		}
		if radius, ok := generation.Radius(w); ok {
			e = expr.Substitution(map[*expr.Expr]*expr.Expr{model.Reproduction: radius.Value})(e)
		}
	})
	return e
}
