package nextgen

// Which terms are new infections is a matter of biology, and equations do not
// settle it: every sensible split has the same threshold, but not the same R0.
// This file reads the terms as an author would. A gain of an infected compartment
// that needs somebody infected is a new infection if
//
//   - a healthy compartment loses that very term, or
//   - no infected compartment loses it, and it either involves the healthy (by a
//     state, or by a remainder such as N - I) or is the compartment's own growth.
//
// Progression, migration and shedding are thus transitions. Only if that finds
// nothing do the gains count that share no rate with the losses of their source.

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/math/work"
)

// A flow is a term of an equation, with the terms that it expands into.
type flow struct {
	term  *expr.Expr
	parts []flow
}

type reader struct {
	w                 *work.Meter
	infected, healthy []*expr.Expr // symbols
	params            []*expr.Expr
	sign              func(*expr.Expr) int
	losses            map[*expr.Expr][]*expr.Expr // by state, as canonical positive terms
}

// infer returns the new infections of each infected compartment.
func infer(w *work.Meter, m model.Flow) []*expr.Expr {
	r := reader{w: w, params: m.ParamSymbols(), sign: expr.Fold(apparentSign), losses: map[*expr.Expr][]*expr.Expr{}}
	for _, c := range m.Infected {
		r.infected = append(r.infected, m.States[c.State].Symbol)
	}
	for _, s := range m.States {
		if !slices.Contains(r.infected, s.Symbol) {
			r.healthy = append(r.healthy, s.Symbol)
		}
	}
	flows := map[*expr.Expr]flow{}
	rates := m.Rates()
	for i, s := range m.States {
		flows[s.Symbol] = r.expand(rates[i])
		r.noteLosses(s.Symbol, flows[s.Symbol])
	}
	infections := make([]*expr.Expr, len(r.infected))
	for _, rule := range []func(into, gain *expr.Expr) bool{r.infects, r.unmatched} {
		found := false
		for i, x := range r.infected {
			infections[i], _ = r.gather(flows[x], func(gain *expr.Expr) bool { return rule(x, gain) })
			found = found || infections[i] != expr.Zero
		}
		if found {
			break
		}
	}
	return infections
}

// apparentSign is the sign that an author means a term to have: a factor such as
// 1 - p is taken to be positive.
func apparentSign(e *expr.Expr, signs []int) int {
	switch e.Op() {
	case expr.OpConst:
		value, _ := e.Rat()
		return value.Sign()
	case expr.OpSum, expr.OpLet:
		return slices.Max(signs)
	case expr.OpProduct:
		product := 1
		for _, s := range signs {
			product *= s
		}
		return product
	}
	return 1
}

func hasAny(e *expr.Expr, symbols []*expr.Expr) bool { return slices.ContainsFunc(symbols, e.Has) }

func (r *reader) hasState(e *expr.Expr) bool { return hasAny(e, r.infected) || hasAny(e, r.healthy) }

// opened returns the factors of e, with lets replaced by their bodies.
func (r *reader) opened(e *expr.Expr) []*expr.Expr {
	r.w.Spend(20)
	switch e.Op() {
	case expr.OpLet:
		return r.opened(e.Args()[0])
	case expr.OpProduct:
		var factors []*expr.Expr
		for _, f := range e.Args() {
			factors = append(factors, r.opened(f)...)
		}
		return factors
	}
	return []*expr.Expr{e}
}

func without(factors []*expr.Expr, i int) *expr.Expr {
	return expr.Mul(slices.Delete(slices.Clone(factors), i, i+1)...)
}

// expand multiplies out the sums that may mix flows of different kinds.
func (r *reader) expand(e *expr.Expr) flow {
	f := flow{term: e}
	if !hasAny(e, r.infected) {
		return f
	}
	factors := r.opened(e)
	for i, sum := range factors {
		if sum.Op() != expr.OpSum {
			continue
		}
		rest := without(factors, i)
		netRate := r.bare(rest) && r.sign(rest) > 0 // as in (β - γ) I
		if r.isRemainder(sum, rest) || !r.hasState(sum) && !netRate {
			continue
		}
		for _, t := range sum.Terms() {
			r.w.Spend(200)
			f.parts = append(f.parts, r.expand(expr.Mul(rest, t)))
		}
		break
	}
	return f
}

// bare reports whether e has only infected states in it, so that what it
// multiplies is a rate per head.
func (r *reader) bare(e *expr.Expr) bool { return !hasAny(e, r.params) && !hasAny(e, r.healthy) }

// isRemainder reports whether a sum that multiplies rest counts those who can be
// infected, like N - I - R or 1 - x, rather than gains less losses, like βS - γ.
func (r *reader) isRemainder(sum, rest *expr.Expr) bool {
	var addsState, takesState, takesConstant, weighted bool
	for _, t := range sum.Terms() {
		state, added := r.hasState(t), r.sign(t) > 0
		addsState = addsState || state && added
		takesState = takesState || state && !added
		takesConstant = takesConstant || !state && !added
		weighted = weighted || state && added && hasAny(t, r.params)
	}
	switch {
	case !takesState || r.sign(sum) < 0 || !hasAny(rest, r.infected):
		return false
	case addsState:
		return !r.bare(rest) && !takesConstant && !weighted
	}
	return !r.bare(rest) || !takesConstant
}

// key is the same for terms that differ only in order and in lets among the factors.
func (r *reader) key(term *expr.Expr) *expr.Expr { return expr.Mul(r.opened(term)...).Canonical() }

func (r *reader) noteLosses(state *expr.Expr, f flow) {
	if f.parts == nil && r.sign(f.term) < 0 {
		r.losses[state] = append(r.losses[state], r.key(expr.Neg(f.term)))
	}
	for _, part := range f.parts {
		r.noteLosses(state, part)
	}
}

// gather adds up the gains that count, as they were written where it can.
func (r *reader) gather(f flow, counts func(gain *expr.Expr) bool) (sum *expr.Expr, whole bool) {
	if f.parts == nil {
		if r.sign(f.term) > 0 && hasAny(f.term, r.infected) && counts(f.term) {
			return f.term, true
		}
		return expr.Zero, false
	}
	var terms []*expr.Expr
	whole = true
	for _, part := range f.parts {
		term, all := r.gather(part, counts)
		terms, whole = append(terms, term), whole && all
	}
	if whole {
		return f.term, true
	}
	return expr.Add(terms...), false
}

func (r *reader) lostBy(states []*expr.Expr, gain *expr.Expr) bool {
	key := r.key(gain)
	return slices.ContainsFunc(states, func(x *expr.Expr) bool { return slices.Contains(r.losses[x], key) })
}

func (r *reader) infects(into, gain *expr.Expr) bool {
	switch {
	case r.lostBy(r.healthy, gain):
		return true
	case r.lostBy(r.infected, gain):
		return false
	case hasAny(gain, r.healthy):
		return true
	}
	factors := r.opened(gain)
	for i, f := range factors {
		if f.Op() == expr.OpSum && r.isRemainder(f, without(factors, i)) {
			return true
		}
	}
	return !slices.ContainsFunc(r.infected, func(x *expr.Expr) bool { return x != into && gain.Has(x) })
}

// unmatched reports whether a gain shares no parameter with the losses of the
// compartments it comes from.
func (r *reader) unmatched(_, gain *expr.Expr) bool {
	var rates []*expr.Expr
	for _, p := range r.params {
		if gain.Has(p) {
			rates = append(rates, p)
		}
	}
	for _, source := range r.infected {
		if gain.Has(source) && slices.ContainsFunc(r.losses[source], func(loss *expr.Expr) bool { return hasAny(loss, rates) }) {
			return false
		}
	}
	return !r.lostBy(r.infected, gain)
}
