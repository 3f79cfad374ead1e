package decide

// This file is the meaning of formulas at one point. It shares nothing with
// their translation into polynomials, so each checks the other.

import (
	"slices"

	"example.com/ecogen/internal/claims/checker"
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/exact"
)

// Truth reports whether f holds at p. It is Unknown where one of its
// denominators vanishes.
func (p *Witness) Truth(f *model.Formula) exact.Truth {
	f = checker.Lower(p.context.model, p.context.judge.fence(f))
	if p.avoids(divisors(f)) != exact.Yes {
		return exact.Unknown
	}
	return p.truth(f)
}

// truth evaluates a lowered formula.
func (p *Witness) truth(f *model.Formula) exact.Truth { return exact.Evaluate(f, p.atom) }

func (p *Witness) atom(f *model.Formula) exact.Truth {
	switch {
	case f.Kind == model.Compare:
		if p.point.Smooth(slopesOfKinks(p.context.model, f)...) != exact.Yes {
			return exact.Unknown
		}
		return compare(p.Value(f.Left), p.Value(f.Right), exact.SignsOf(f.Relation))
	case f.Kind == model.Exists:
		if points, _, complete := p.matches(f.Equilibrium); len(points) > 0 || complete {
			return exact.TruthOf(len(points) > 0)
		}
	case checker.IsSpectral(f):
		return p.spectral(f)
	}
	return exact.Unknown
}

// slopesOfKinks returns the calls of sign that differentiating the equations
// may have put into a comparison. Where one is zero there is no derivative.
func slopesOfKinks(m *model.Model, f *model.Formula) (slopes []*expr.Expr) {
	expr.Walk(func(e *expr.Expr) {
		if e.Op() == expr.OpCall && e.Name() == "sign" && isSlopeOfKink(m, e) {
			slopes = append(slopes, e)
		}
	}, f.Left, f.Right)
	return slopes
}

// isSlopeOfKink reports whether another call on states in the equations has
// its kink where this call of sign has.
func isSlopeOfKink(m *model.Model, sign *expr.Expr) (found bool) {
	expr.Walk(func(e *expr.Expr) {
		found = found || e != sign && e.Kink() == sign.Args()[0] && slices.ContainsFunc(m.StateSymbols(), e.Has)
	}, m.RightSides()...)
	return found
}

// seemsTrue reports whether f is made of equalities that hold or whose sides
// no precision tells apart.
func (p *Witness) seemsTrue(f *model.Formula) bool {
	if f.Kind == model.Compare && f.Relation == model.Equal {
		return p.Value(f.Left).Sub(p.Value(f.Right)).Decimal(1) == "0"
	}
	return f.Kind == model.And && !slices.ContainsFunc(f.Args, func(a *model.Formula) bool { return !p.seemsTrue(a) })
}

// compare reports whether left - right has one of the signs.
func compare(left, right exact.Value, signs logic.Signs) exact.Truth {
	if left.Defined().And(right.Defined()) != exact.Yes {
		return exact.Unknown
	}
	gap := left.Sub(right)
	switch signs {
	case logic.Zero:
		return gap.IsZero()
	case logic.NonZero:
		return gap.IsZero().Not()
	}
	if ordered := left.IsReal().And(right.IsReal()); ordered != exact.Yes {
		return ordered
	}
	if sign, certain := gap.Sign(); certain {
		return exact.TruthOf(logic.SignOf(sign)&signs != 0)
	}
	return exact.Unknown
}

// has reports whether e has one of the signs.
func (p *Witness) has(e *expr.Expr, signs logic.Signs) exact.Truth {
	return compare(p.Value(e), p.point.Value(expr.Zero), signs)
}

// avoids reports whether no divisor vanishes.
func (p *Witness) avoids(divisors []*expr.Expr) exact.Truth {
	truth := exact.Yes
	for _, d := range divisors {
		truth = truth.And(p.has(d, logic.NonZero))
	}
	return truth
}

// Hyperbolic is the claim that no eigenvalue lies on the imaginary axis.
var Hyperbolic = &model.Formula{Kind: model.Hyperbolic}

func (p *Witness) spectral(f *model.Formula) exact.Truth {
	m, c := p.context.model, checker.Of(f)
	if checker.Obstacle(m, f) != nil || p.avoids(withoutJacobian(m)) != exact.Yes {
		return exact.Unknown
	}
	locate := p.point.Inertia
	if slices.ContainsFunc(c.Spectrum, func(roots checker.Roots) bool { return roots.Place == checker.NotReal }) {
		locate = p.point.Spectrum
	}
	counts, certain := locate(m.Jacobian())
	return c.HoldsOf(counts, len(m.States), certain)
}

// isNamed reports whether the state, if it is an equilibrium, is e.
func (p *Witness) isNamed(e *model.Equilibrium) exact.Truth {
	truth := exact.Yes
	for i, sign := range e.Signs {
		switch symbol := p.context.model.States[i].Symbol; sign {
		case model.Present:
			truth = truth.And(p.has(symbol, logic.Positive))
		case model.Absent:
			truth = truth.And(p.has(symbol, logic.Zero))
		}
	}
	if e.Where == nil || truth == exact.No {
		return truth
	}
	p.w.Spend(1000) // also ends a where that refers to its own equilibrium
	return truth.And(p.Truth(e.Where))
}

// A census holds all equilibria at a point's parameters.
type census = equilibria.Result

// solveCost is what one search for all equilibria is charged.
const solveCost = 200_000

// matches returns certified equilibria e at the parameters of p, with a sample
// from each family. They are complete if there is certainly no other isolated
// one and no other family.
func (p *Witness) matches(e *model.Equilibrium) (points []*Witness, isolated, complete bool) {
	p.w.Spend(solveCost)
	found := p.census.get(p.ctx, checkBudget, func(w *work.Meter) *census { return p.metered(p.ctx, w).solve() })
	if found == nil {
		return nil, true, false
	}
	isolated, complete = true, found.Complete
	take := func(candidate *equilibria.Equilibrium) bool {
		q := &Witness{context: p.context, ctx: p.ctx, w: p.w, point: candidate.Point(p.w), census: p.census}
		truth := q.isNamed(e)
		complete = complete && truth != exact.Unknown && candidate.Certified
		if truth == exact.Yes && candidate.Certified {
			points = append(points, q)
			return true
		}
		return false
	}
	for _, candidate := range found.Equilibria {
		take(candidate)
	}
	for _, family := range found.Families {
		isolated = !take(family.Sample) && isolated
		// A family may also meet the pattern where no sample shows it.
		complete = complete && excludes(e.Signs, family.Sample.Face)
		for _, edge := range family.Edges {
			take(edge)
		}
	}
	return points, isolated, complete
}

// cutsRealState reports whether e sets a real state to zero, which may leave
// one point of a family.
func cutsRealState(m *model.Model, e *model.Equilibrium) bool {
	for i, sign := range e.Signs {
		if sign == model.Absent && m.States[i].Domain == model.Real {
			return true
		}
	}
	return false
}

// excludes reports whether a pattern needs a state that is absent on a face.
func excludes(pattern, face []model.Sign) bool {
	for i, sign := range pattern {
		if sign == model.Present && face[i] == model.Absent {
			return true
		}
	}
	return false
}

// solve finds the equilibria, or returns nil if a parameter has no closed form.
func (p *Witness) solve() *census {
	m := p.context.model
	setting := &model.Setting{}
	for i, param := range m.Params {
		if r, ok := p.point.Value(param.Symbol).Rat(); ok {
			setting.Values = append(setting.Values, expr.Const(r))
			continue
		}
		value, solved := p.values[poly.Var(i)]
		if !solved {
			return nil
		}
		free := map[*expr.Expr]*expr.Expr{}
		for _, v := range p.free() {
			if r, ok := p.at.Rat(v); ok {
				free[p.ring.Expr(v)] = expr.Const(r)
			}
		}
		setting.Values = append(setting.Values, expr.Substitution(free)(p.ring.FracExpr(value)))
	}
	if slices.ContainsFunc(setting.Values, func(e *expr.Expr) bool { return len(expr.Symbols(e)) > 0 }) {
		return nil
	}
	found, _ := equilibria.Find(p.ctx, m, setting, equilibria.Options{AllLevels: true})
	return found
}
