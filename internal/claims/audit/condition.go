package audit

// This file finds the right condition for a conclusion. It writes the
// conclusion as signs of a few quantities, strips from each the factors whose
// sign is proved, and then proves that what is left is equivalent.

import (
	"slices"
	"strings"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/claims/decide"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/syntax"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/closedform"
	"example.com/ecogen/internal/symbolic/exact"
)

// Lengths of conditions, in bytes.
const (
	readable     = 100 // past this, one in the coordinates may serve better
	maxCondition = 500 // the longest that is offered
)

// length is that of a condition, and counts a missing one as too long.
func length(condition *syntax.Node) int {
	if condition == nil {
		return 2 * maxCondition
	}
	return len(syntax.Format(condition))
}

// A criterion says that all of some quantities are positive, or that one is.
type criterion struct {
	quantities []*expr.Expr
	either     bool
	weak       bool // zero counts as positive
}

// rightCondition returns the condition for the claim's conclusion, or nil.
func (q *inquiry) rightCondition() *Condition {
	goal := q.goal()
	if goal == nil || goal.Syntax == nil || q.Claim.In != nil {
		return nil
	}
	// The goal may need no condition, or be true under none.
	never := &model.Formula{Kind: model.Not, Args: []*model.Formula{goal}}
	switch {
	case q.always(goal):
		return &Condition{Conclusion: goal.Syntax}
	case q.always(never):
		return &Condition{Conclusion: syntax.New(syntax.Not, "", goal.Syntax)}
	}
	formula := q.write(q.criterion(goal, q.model.ParamSymbols()))
	if checker.IsSpectral(goal) && length(formula) > readable {
		if starred := q.write(q.criterion(goal, q.model.StateSymbols())); 3*length(starred) < 2*length(formula) {
			formula = starred
		}
	}
	if formula == nil && goal.Kind == model.Stable {
		formula = q.openRouthHurwitz()
	}
	if formula == nil || goal.Kind == model.Compare && !q.clarifies(formula, goal.Syntax) {
		return nil
	}
	f := q.read(formula)
	if f == nil || !q.holds(implies(f, goal), decide.Quick) {
		return nil
	}
	c := &Condition{Conclusion: goal.Syntax, Formula: formula, Necessary: q.holds(implies(goal, f), decide.Quick)}
	// A condition that nothing meets is sufficient for anything.
	if q.ask(q.context, &model.Formula{Kind: model.Not, Args: []*model.Formula{f}}, nil, decide.Quick).Verdict != decide.Refuted {
		return nil
	}
	return c
}

// clarifies reports whether a condition for an inequality says something new:
// it is shorter than the inequality itself, or readable and replaces a printed one.
func (q *inquiry) clarifies(condition, inequality *syntax.Node) bool {
	a, b := syntax.Format(condition), syntax.Format(inequality)
	return a != b && (q.Claim.Formula.Kind != model.Compare && len(a) <= readable || len(a) < len(b))
}

// openRouthHurwitz returns the conditions of Liénard and Chipart by name,
// without those that always hold, or nil if none is left.
func (q *inquiry) openRouthHurwitz() *syntax.Node {
	n := len(q.model.States)
	if n > maxSpectrum {
		return nil
	}
	var open []*syntax.Node
	add := func(name string, k int) {
		positive := syntax.Comparison(syntax.New(syntax.Call, name, syntax.Integer(k)), ">", syntax.Integer(0))
		if f := q.read(positive); f == nil || !q.always(f) {
			open = append(open, positive)
		}
	}
	for k := 1; k <= n; k++ {
		add("coefficient", k)
	}
	for k := n - 1; k >= 2; k -= 2 {
		add("hurwitz", k)
	}
	return join(syntax.And, open)
}

// join connects formulas with "and" or "or". It returns nil for none.
func join(joint syntax.Kind, parts []*syntax.Node) *syntax.Node {
	switch len(parts) {
	case 0:
		return nil
	case 1:
		return parts[0]
	}
	return syntax.New(joint, "", parts...)
}

// goal returns the part of the claim for which a condition is sought: a
// property of an equilibrium wherever it stands, or else the conclusion.
func (q *inquiry) goal() *model.Formula {
	isProperty := func(f *model.Formula) bool { return f.Kind == model.Exists || checker.IsSpectral(f) }
	sides := append([]*model.Formula{q.conclusion}, q.given...)
	if q.conclusion.Kind == model.Iff {
		sides = q.conclusion.Args
	}
	if i := slices.IndexFunc(sides, isProperty); i >= 0 {
		return sides[i]
	}
	if sides[0].Kind == model.Compare {
		return sides[0]
	}
	return nil
}

// always reports whether f is proved, and spares the proof if a sample fails.
func (q *inquiry) always(f *model.Formula) bool {
	return !slices.ContainsFunc(q.samples(), func(p *decide.Witness) bool { return p.Truth(f) == exact.No }) &&
		q.holds(f, decide.Quick)
}

// criterion proposes one for the goal. It has no quantities if none is known.
// Those for a spectrum are written in the given symbols where possible.
func (q *inquiry) criterion(goal *model.Formula, symbols []*expr.Expr) (c criterion) {
	switch goal.Kind {
	case model.Compare:
		gap := expr.Sub(goal.Left, goal.Right)
		if goal.Relation&model.Less != 0 {
			gap = expr.Neg(gap)
		}
		if goal.Relation != model.Equal && goal.Relation != model.NotEqual {
			c = criterion{quantities: q.forms(q.spellReproduction(gap))[:1], weak: goal.Relation&model.Equal != 0}
		}
	case model.Exists:
		q.guess(func(w *work.Meter, s *closedform.Solver) { c.quantities = existence(w, s, goal.Equilibrium) })
	case model.Stable, model.Unstable, model.Saddle:
		c.either = goal.Kind != model.Stable
		for _, f := range q.factors(expr.Add(symbols...)) {
			c.quantities = append(c.quantities, checker.LienardChipart(f)...)
		}
	case model.Spiral, model.Node:
		c.either, c.weak = goal.Kind == model.Spiral, goal.Kind == model.Node
		for _, f := range q.factors(expr.Add(symbols...)) {
			if len(f) == 2 {
				c.quantities = append(c.quantities, f.discriminant())
			}
		}
	}
	if c.either {
		for i, e := range c.quantities {
			c.quantities[i] = expr.Neg(e)
		}
	}
	return c
}

// existence returns the quantities that are positive where e exists, if it is
// of one kind and they are in parameters alone.
func existence(w *work.Meter, s *closedform.Solver, e *model.Equilibrium) (quantities []*expr.Expr) {
	var kinds []*closedform.Kind
	faces, _ := s.Faces(w, e.Signs)
	for _, face := range faces {
		kinds = append(kinds, face.Kinds(w)...)
	}
	kinds = slices.DeleteFunc(kinds, func(k *closedform.Kind) bool { return k.Shape == closedform.Special })
	if len(kinds) != 1 {
		return nil
	}
	for _, f := range kinds[0].Existence(w).Positive {
		if !kinds[0].HasStates(f) {
			quantities = append(quantities, s.Ring().FracExpr(f))
		}
	}
	return quantities
}

// write returns a criterion as a formula, or nil if there is none to read.
func (q *inquiry) write(c criterion) *syntax.Node {
	operator, joint := ">", syntax.And
	if c.weak {
		operator = ">="
	}
	if c.either {
		joint = syntax.Or
	}
	var parts []*syntax.Node
	var seen []string
	for _, e := range c.quantities {
		left, right := q.essence(e)
		if left == nil {
			return nil
		}
		if len(expr.Symbols(left, right)) == 0 {
			continue
		}
		part := syntax.Comparison(left.Syntax(), operator, right.Syntax())
		if left.Op() == expr.OpConst {
			part = syntax.Comparison(right.Syntax(), strings.Replace(operator, ">", "<", 1), left.Syntax())
		}
		text, whole := syntax.FormatWithin(part, maxCondition)
		if !whole {
			return nil
		}
		if !slices.Contains(seen, text) {
			parts, seen = append(parts, part), append(seen, text)
		}
	}
	if len(strings.Join(seen, "")) > maxCondition {
		return nil
	}
	return join(joint, parts)
}

// essence returns two sides whose difference has the sign of e, without the
// factors that keep one sign. They are nil if that is too hard.
func (q *inquiry) essence(e *expr.Expr) (left, right *expr.Expr) {
	const mostTerms = 60
	q.guess(func(w *work.Meter, s *closedform.Solver) {
		convert := s.Ring().Converter(w, nil)
		f, ok := convert.Frac(e)
		if !ok || f.IsZero() {
			return
		}
		content, factors := f.Num().Factor(w)
		sign := content.Sign()
		var open []poly.Poly
		for _, factor := range append(factors, f.DenFactors()...) {
			if factor.Exp%2 == 0 {
				continue
			}
			known := convert.Sign(factor.Poly)
			if known == 0 && factor.Poly.Len() > mostTerms {
				return
			}
			if known == 0 {
				known = q.signOf(s.Ring().PolyExpr(factor.Poly))
			}
			if known == 0 {
				open = append(open, factor.Poly)
			} else {
				sign *= known
			}
		}
		tidy := func(p poly.Poly) *expr.Expr { return s.Tidier(w).Expr(poly.FracOf(p)) }
		plus, minus := expr.One, expr.Zero
		if len(open) == 1 {
			p, m := open[0].SplitSigns()
			plus, minus = tidy(p), tidy(m)
			if larger, smaller := s.Tidier(w).Threshold(open[0]); larger != nil {
				plus, minus = larger, smaller
			}
		} else {
			for _, p := range open {
				plus = expr.Mul(plus, tidy(p))
			}
		}
		left, right = plus, minus
		if sign < 0 {
			left, right = minus, plus
		}
	})
	return left, right
}

// signOf returns the sign that e is proved to have in the context, or 0.
func (q *inquiry) signOf(e *expr.Expr) int {
	sign, _ := q.witness.Value(e).Sign()
	signed := expr.Mul(expr.Int(int64(sign)), e)
	if q.always(model.Comparison(signed, model.Greater, expr.Zero)) {
		return sign
	}
	return 0
}
