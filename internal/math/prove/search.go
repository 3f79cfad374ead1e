package prove

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
	"example.com/ecogen/internal/math/work"
)

// A floatTerm is a term with its coefficient rounded.
type floatTerm struct {
	coef   float64
	powers []poly.Power
}

// balance returns log(P/N) at x, where P and N sum the positive terms of q and
// the sizes of the negative ones. It has the sign of q, and unlike q it is
// close to piecewise linear in log x, over any number of orders of magnitude.
func (q *polynomial) balance(x []float64) float64 {
	if q.floats == nil {
		for _, t := range q.terms {
			coef, _ := t.Coef.Float64()
			q.floats = append(q.floats, floatTerm{coef, t.Powers})
		}
	}
	plus, minus := 0.0, 0.0
	for _, t := range q.floats {
		value := t.coef
		for _, power := range t.powers {
			if power.Exp > 8 {
				value *= math.Pow(x[power.Var], float64(power.Exp))
				continue
			}
			for range power.Exp {
				value *= x[power.Var]
			}
		}
		if value > 0 {
			plus += value
		} else {
			minus -= value
		}
	}
	if plus == minus {
		return 0
	}
	return max(-farthest, min(math.Log(plus/minus), farthest))
}

const (
	farthest = 1000.0 // a balance beyond all that floats can hold
	missed   = 0.1    // added to the distance of an atom that fails, however narrowly
)

// distance returns a function that says how far f is from holding: 0 if it
// seems to hold.
func (p *prover) distance(f *logic.Formula) func(x []float64) float64 {
	if f.Op == logic.OpAtom {
		var polys []*polynomial
		for _, factor := range f.Factors {
			polys = append(polys, p.lookup(factor))
		}
		return func(x []float64) float64 {
			sign, nearest := logic.Positive, farthest
			for i, q := range polys {
				balance := q.balance(x)
				if math.IsNaN(balance) {
					return farthest
				}
				sign = sign.Times(f.Factors[i].Raise(logic.SignOf(int(math.Copysign(math.Ceil(math.Abs(balance)), balance)))))
				nearest = min(nearest, math.Abs(balance))
			}
			if sign&f.Signs != 0 {
				return 0
			}
			return missed + nearest
		}
	}
	var parts []func([]float64) float64
	for _, a := range f.Args {
		parts = append(parts, p.distance(a))
	}
	return func(x []float64) float64 {
		sum, least := 0.0, math.Inf(1)
		for _, part := range parts {
			d := part(x)
			sum, least = sum+d, min(least, d)
		}
		if f.Op == logic.OpOr {
			return least
		}
		return sum
	}
}

// smallNumbers are what a reader can check by hand, the simplest first.
var smallNumbers = []float64{1, 2, 3, 0.5, 4, 5, 0.25, 10, 0.1, 20, 0.05, 100, 0.01}

// draw returns a value with one of the signs, from the first reach small numbers.
func (p *prover) draw(signs logic.Signs, reach int) float64 {
	if signs == logic.Zero || signs&logic.Zero != 0 && reach > 1 && p.random.IntN(8) == 0 {
		return 0
	}
	x := smallNumbers[p.random.IntN(min(reach, len(smallNumbers)))]
	if signs&logic.Positive == 0 || signs&logic.Negative != 0 && reach > 1 && p.random.IntN(2) == 0 {
		return -x
	}
	return x
}

// sample looks for a solution among small numbers, and then further afield.
func (p *prover) sample(g *goal) *move {
	if slices.ContainsFunc(g.facts, func(f fact) bool { return f.signs == logic.Zero }) {
		return nil
	}
	draws, walks := 8, 0
	if !g.searched || len(g.facts) <= 1 && len(g.open) == 0 {
		draws, walks = 60, 1+3*p.attempt
	}
	g.searched = len(g.open) == 0 // the cases of a formula each deserve a search
	f := g.formula()
	p.try(attempts[p.attempt]/5, func() {
		p.roam(g, f.Vars(), p.distance(f), int64(1+f.Size()), draws, walks, func(at algebraic.Point) { p.offer(g, at) })
	})
	return nil
}

// Roam is a search for problems in which some variables are transcendental
// functions of the free ones. Derive fills those in, by variable, in floating
// point. The points that go to Accept are unchecked, and assign only free.
func Roam(w *work.Meter, budget int64, problem Problem, free []poly.Var, derive func(x []float64)) Answer {
	p := newProver(w, problem)
	p.try(budget, func() {
		g := &goal{open: []*logic.Formula{problem.Formula}}
		if _, contradicted := p.normalise(g); contradicted != nil {
			return
		}
		distance := p.distance(problem.Formula)
		x := make([]float64, problem.Fresh())
		derived := func(given []float64) float64 {
			copy(x, given)
			derive(x)
			return distance(x)
		}
		p.roam(g, free, derived, int64(100+problem.Formula.Size()/3), 300, 40, func(at algebraic.Point) {
			if p.Accept(at) {
				p.answer.Status, p.answer.Point, p.answer.Method = Solved, at, "a search among numbers"
			} else {
				p.rejected++
			}
		})
	})
	return p.answer
}

// roam draws points of small numbers and improves some of them among such
// numbers. Then it walks downhill in the logarithms of the variables, which
// reaches far-away regions.
func (p *prover) roam(g *goal, vars []poly.Var, distance func([]float64) float64, cost int64, draws, walks int, found func(algebraic.Point)) {
	if len(vars) == 0 {
		found(algebraic.Point{})
		return
	}
	x := make([]float64, slices.Max(vars)+1)
	measure := func() float64 {
		p.w.Spend(cost)
		p.answer.Tried++
		return distance(x)
	}
	for i := 0; i < draws+walks && !p.solved() && p.rejected < maxRejected; i++ {
		for _, v := range vars {
			x[v] = p.draw(g.domain(v), 1+(i+1)/2)
		}
		d, steps := measure(), 0
		if i >= draws {
			steps = 25 * len(vars)
		} else if walks > 0 && i%4 == 0 && cost < 300 {
			steps = 6 * len(vars)
		}
		for step := 0; step < steps && d > 0; step++ {
			v := vars[p.random.IntN(len(vars))]
			old := x[v]
			if i >= draws {
				x[v] *= math.Exp(p.random.NormFloat64() * [...]float64{0.1, 0.5, 2, 5}[step%4])
			} else {
				x[v] = p.draw(g.domain(v), 4+i/2)
			}
			if next := measure(); next < d && (x[v] == 0 || math.Abs(math.Log(math.Abs(x[v]))) < 60) {
				d = next
			} else {
				x[v] = old
			}
		}
		if d == 0 {
			found(rounded(vars, x, distance))
		}
	}
}

// rounded returns x in as few digits as keep its distance zero.
func rounded(vars []poly.Var, x []float64, distance func([]float64) float64) algebraic.Point {
	short := make([]float64, len(x))
	for digits := 2; ; digits++ {
		var at algebraic.Point
		for _, v := range vars {
			text := strconv.FormatFloat(x[v], 'g', digits, 64)
			short[v], _ = strconv.ParseFloat(text, 64)
			value, _ := new(big.Rat).SetString(text)
			at = at.With(v, value)
		}
		if digits == 17 || distance(short) == 0 {
			return at
		}
	}
}

// searchLines assigns the variables one by one in a random order. As soon as
// a fact has one variable left, that variable is chosen from the exact roots
// and the gaps between them, so no sliver or boundary on the line is missed.
func (p *prover) searchLines(g *goal) *move {
	vars := g.formula().Vars()
	p.try(attempts[p.attempt]/8, func() {
		for i := 0; i < 6+10*p.attempt && !p.solved(); i++ {
			p.random.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
			p.followLines(g, vars, 2+i)
		}
	})
	return nil
}

func (p *prover) followLines(g *goal, order []poly.Var, reach int) {
	var at algebraic.Point
	for i, v := range order {
		facts := g.factsOfLast(order[:i+1])
		if len(facts) == 0 {
			value, _ := new(big.Rat).SetString(strconv.FormatFloat(p.draw(g.domain(v), reach), 'g', -1, 64))
			at = at.With(v, value)
			continue
		}
		var polys []poly.Poly
		for _, f := range facts {
			polys = append(polys, f.Poly)
		}
		cells, _ := p.cells(g, at, v, polys, facts, !g.isOpen())
		if p.answer.Tried++; len(cells) == 0 {
			return
		}
		at = cells[p.random.IntN(len(cells))]
	}
	p.offer(g, at)
}

// factsOfLast returns the facts that the last of some variables completes.
func (g *goal) factsOfLast(vars []poly.Var) []fact {
	var facts []fact
	for _, f := range g.facts {
		pending := slices.ContainsFunc(f.vars, func(v poly.Var) bool { return !slices.Contains(vars, v) })
		if !pending && f.Poly.Has(vars[len(vars)-1]) {
			facts = append(facts, f)
		}
	}
	return facts
}

// isOpen reports whether the solutions of g form an open set.
func (g *goal) isOpen() bool {
	closed := func(s logic.Signs) bool { return s&logic.Zero != 0 && s != logic.Any }
	return !slices.ContainsFunc(slices.Collect(maps.Values(g.vars)), closed) &&
		!slices.ContainsFunc(g.facts, func(f fact) bool { return closed(f.signs) })
}
