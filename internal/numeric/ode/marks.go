package ode

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/program"
)

// A pulse is built from terms such as t − 50, sin(t) or floor(t/10), and lies
// where one of them changes sign, turns or jumps. These places are landmarks.
// This file finds the terms, and landmark.go keeps the steps to them.

// markTerms mark a landmark by a change in their integer part, or in their sign.
type markTerms struct {
	counts, signs []*expr.Expr
	jumps         bool // whether the field may jump at one
}

// What a term depends on.
const (
	usesTime = 1 << iota
	usesState
)

// landmarkTerms returns the marks in t alone, and those in the states. Of the
// latter only the ones that decide a jump count.
func landmarkTerms(m model.Flow) (inTime, inStates markTerms) {
	rates, variables := m.Rates(), m.StateSymbols()
	kinds := map[*expr.Expr]int{m.Time: usesTime}
	for _, x := range variables {
		kinds[x] = usesState
	}
	uses := expr.Fold(func(e *expr.Expr, args []int) int {
		set := kinds[e]
		for _, arg := range args {
			set |= arg
		}
		return set
	})
	speeds := m.Rates()
	if m.Time != nil {
		variables, speeds = append(variables, m.Time), append(speeds, expr.One)
	}
	gradient, deciding := expr.Gradient(variables), expr.Deciding(rates...)

	var nodes []*expr.Expr
	expr.Walk(func(e *expr.Expr) { nodes = append(nodes, e) }, rates...)
	reached := reach(rates, nodes, func(*expr.Expr) bool { return false })
	reachedInTime := reach(rates, nodes, func(c *expr.Expr) bool { return uses(c)&usesState != 0 })
	for _, e := range nodes {
		c := e.Trigger()
		terms, where := &inStates, reached[e]
		switch set := uses(cmp.Or(c, e)); {
		case set == usesTime:
			terms, where = &inTime, reachedInTime[e]
		case set == 0 || c == nil && !deciding(e):
			continue
		}
		terms.add(e, where)
		if c != nil {
			terms.addTurns(gradient(c), speeds, where)
		}
	}
	return inTime, inStates
}

// reach returns for each of the nodes, which come operands first, a term that
// is 1 where the roots need its value and 0 elsewhere. The fast oscillation of
// a branch that is not taken must not hold up the steps. Both branches of a
// condition that is open count as taken, which the masks of piecewise.Walk cannot say.
func reach(roots, nodes []*expr.Expr, open func(c *expr.Expr) bool) map[*expr.Expr]*expr.Expr {
	reached := make(map[*expr.Expr]*expr.Expr, len(nodes))
	for _, e := range roots {
		reached[e] = expr.One
	}
	for _, e := range slices.Backward(nodes) {
		for i, a := range e.Args() {
			where := reached[e]
			if i > 0 && e.IsPiecewise() && !open(e.Trigger()) {
				branches := [2]*expr.Expr{expr.Zero, expr.Zero}
				branches[i-1] = expr.One
				where = expr.Piecewise(where, expr.Piecewise(e.Trigger(), branches[0], branches[1]), expr.Zero)
			}
			if old := reached[a]; old != nil && where != expr.One {
				where = expr.Piecewise(old, expr.One, where)
			}
			reached[a] = where
		}
	}
	return reached
}

// add takes the marks of one node, for where it is reached.
func (m *markTerms) add(e, where *expr.Expr) {
	count := func(term *expr.Expr) { m.counts = append(m.counts, expr.Piecewise(where, term, expr.Zero)) }
	if e.Op() == expr.OpSum {
		m.sign(e, where)
	}
	if e.Op() != expr.OpCall {
		return
	}
	m.jumps = m.jumps || e.Trigger() != nil || e.Name() == "sign" || e.Name() == "atan2"
	switch args := e.Args(); e.Name() {
	case "sin", "cos", "tan": // quarters of the period
		count(expr.Div(expr.Mul(expr.Int(2), args[0]), expr.Pi))
	case "floor", "ceil":
		count(e)
	case "piecewise":
		count(expr.Piecewise(args[0], expr.One, expr.Zero))
	case "min", "max":
		m.sign(expr.Sub(args[0], args[1]), where)
	case "log", "log10":
		m.sign(e, where)
	}
}

func (m *markTerms) sign(term, where *expr.Expr) {
	m.signs = append(m.signs, expr.Piecewise(where, term, expr.Zero))
}

// slopeNoise is the share of its terms by which a slope must be negative to count so.
var slopeNoise = expr.Const(big.NewRat(1, 1e12))

// addTurns marks the turning points of a term along solutions, given its
// gradient and the speeds of the variables. Between two of them it can pass a
// threshold only once, so the ends of a step show whether it has.
func (m *markTerms) addTurns(gradient []expr.Partial, speeds []*expr.Expr, where *expr.Expr) {
	var parts []*expr.Expr
	for _, p := range gradient {
		for _, term := range p.Slope.Terms() {
			part := expr.Mul(term, speeds[p.Index])
			parts = append(parts, part, expr.Mul(slopeNoise, expr.Call("abs", part)))
		}
	}
	if slope := expr.Add(parts...); slope.Op() != expr.OpConst {
		m.sign(slope, where)
	}
}

func (m *markTerms) compile(inputs program.Inputs, params []float64) (*marks, error) {
	terms := slices.Concat(m.counts, m.signs)
	p, err := program.Compile(inputs, terms)
	if err != nil {
		return nil, err
	}
	compiled := &marks{terms: p.NewEvaluator(params), counts: len(m.counts), jumps: m.jumps}
	carve(len(terms), &compiled.here, &compiled.there)
	return compiled, nil
}
