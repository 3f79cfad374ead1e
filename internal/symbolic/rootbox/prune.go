package rootbox

import (
	"slices"

	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/math/interval"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/work"
)

// A Constraint says that Expr is defined and stands in the relation Rel to 0.
type Constraint struct {
	Expr *expr.Expr
	Rel  logic.Signs
}

// A pruner narrows boxes by a conjunction of constraints and its consequences.
type pruner struct {
	tape      *tape
	wanted    []logic.Signs // of each output of the tape
	functions []signed
	solved    []bool // the unknowns that a pivot gives in terms of the rest
}

type signed struct {
	*function
	wanted logic.Signs
}

func newPruner(w *work.Meter, vars []Var, constraints []Constraint) *pruner {
	p := &pruner{}
	var outputs, sums []*expr.Expr
	propagate := func(e *expr.Expr, r logic.Signs) { outputs, p.wanted = append(outputs, e), append(p.wanted, r) }
	prepare := func(e *expr.Expr, r logic.Signs) *function {
		f := newFunction(w, vars, e)
		if f != nil {
			p.functions = append(p.functions, signed{f, r})
			if r == logic.Zero {
				propagate(f.nested, logic.Zero)
			}
		}
		return f
	}
	for _, c := range constraints {
		propagate(c.Expr, c.Rel)
		if f := prepare(c.Expr, c.Rel); f != nil && c.Rel == logic.Zero {
			sums = append(sums, f.sum)
		}
	}
	pivots, eliminants, solved := consequences(w, vars, sums)
	for _, e := range pivots {
		propagate(e, logic.Zero)
	}
	for _, e := range eliminants {
		prepare(e, logic.Zero)
	}
	p.tape, p.solved = compile(vars, outputs...), solved
	return p
}

// maxSweeps bounds the contractions of a box between two cuts.
const maxSweeps = 8

// prune narrows b, and reports whether it may still hold a solution.
func (p *pruner) prune(w *work.Meter, b box) bool {
	given := slices.Clone(b)
	for range maxSweeps {
		before := slices.Clone(b)
		if !p.tape.contract(w, b, p.wanted) {
			return false
		}
		if !b.halved(before) {
			break
		}
	}
	for i := range b {
		b[i] = restrain(restrain(b[i], given[i]).Neg(), given[i].Neg()).Neg()
	}
	for _, f := range p.functions {
		// Krawczyk's operator serves equations in several unknowns better.
		q := inquiry{w, inquiryFuel, len(f.uses) == 1 || f.wanted != logic.Zero}
		if f.wanted == logic.NonZero {
			q.fuel = 1
		}
		if signs, _ := q.signs(f.function, b, 0); !signs.Meets(f.wanted) {
			return false
		}
	}
	return true
}

// restrain keeps a range that was contracted from given, and still reaches 0 or
// +∞, from running so far that way that a function would overflow at its end.
func restrain(x, given interval.Float) interval.Float {
	const far = 1 << 16
	switch {
	case x.Hi == inf:
		x.Lo = min(x.Lo, max(given.Lo, far))
	case x.Lo == 0 && x.Hi > 0:
		x.Hi = max(x.Hi, min(given.Hi, 1.0/far))
	}
	return x
}

// split cuts b across its broadest side, or returns nil if none is worth it.
func (p *pruner) split(b box) []box {
	side, at, broadest := -1, 0.0, -1.0
	for i, x := range b {
		score := breadth(x)
		if p.solved[i] {
			score /= 256 // it shrinks by itself unless its pivot vanishes
		}
		if c, ok := cut(x); ok && score > broadest {
			side, at, broadest = i, c, score
		}
	}
	if side < 0 {
		return nil
	}
	return []box{
		b.with(side, interval.Float{Lo: b[side].Lo, Hi: at}),
		b.with(side, interval.Float{Lo: at, Hi: b[side].Hi}),
	}
}
