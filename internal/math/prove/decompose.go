package prove

// This file is a cylindrical algebraic decomposition with McCallum's
// projection. It cuts space into cells on which every polynomial keeps its
// sign, and tests one point of each. That is a complete method, but its cost
// is doubly exponential in the number of variables, so it comes last.

import (
	"maps"
	"math/big"
	"slices"

	"example.com/ecogen/internal/math/algebraic"
	"example.com/ecogen/internal/math/logic"
	"example.com/ecogen/internal/math/poly"
)

func (p *prover) decompose(g *goal) *move {
	// Strict inequalities are far cheaper, so treat each boundary on its own.
	for _, v := range g.usedVars() {
		if signs := g.domain(v); signs == logic.NonNegative || signs == logic.NonPositive {
			return g.branch(poly.Variable(v), signs.Each()...)
		}
	}
	for _, f := range g.facts {
		if f.signs == logic.NonNegative || f.signs == logic.NonPositive {
			return g.branch(f.Poly, f.signs.Each()...)
		}
	}
	core := g.with()
	d := Decomposition{Open: !slices.ContainsFunc(g.facts, func(f fact) bool { return f.signs == logic.Zero })}
	if d.Open {
		// An open set that is not empty stays so without a hypersurface.
		core.facts = slices.DeleteFunc(core.facts, func(f fact) bool { return f.signs == logic.NonZero })
	}
	p.project(core, &d)
	if !p.lift(g, core, d, algebraic.Point{}, 0) {
		return nil
	}
	return by(d)
}

// usedVars returns the variables of the facts, in increasing order.
func (g *goal) usedVars() []poly.Var {
	used := map[poly.Var]bool{}
	for _, f := range g.facts {
		for _, v := range f.vars {
			used[v] = true
		}
	}
	return slices.Sorted(maps.Keys(used))
}

// project fills in the order and the levels of d, from the last variable down.
func (p *prover) project(g *goal, d *Decomposition) {
	var pending []*polynomial
	add := func(q poly.Poly) {
		for _, f := range logic.Atom(q, logic.Zero).Factors {
			whole := p.lookup(f)
			if g.plainSigns(whole.terms).Strict() {
				continue
			}
			p.factor(whole)
			for _, part := range whole.factors {
				if r := p.lookup(part); !g.plainSigns(r.terms).Strict() && !slices.Contains(pending, r) {
					pending = append(pending, r)
				}
			}
		}
	}
	for _, f := range g.facts {
		add(f.Poly)
	}
	for vars := g.usedVars(); len(vars) > 0; {
		v := slices.MinFunc(vars, func(a, b poly.Var) int { return burden(pending, a) - burden(pending, b) })
		vars = slices.DeleteFunc(vars, func(u poly.Var) bool { return u == v })
		var level []poly.Poly
		pending = slices.DeleteFunc(pending, func(q *polynomial) bool {
			if q.Poly.Has(v) {
				level = append(level, q.Poly)
			}
			return q.Poly.Has(v)
		})
		d.Order, d.Levels = slices.Insert(d.Order, 0, v), slices.Insert(d.Levels, 0, level)
		for i, q := range level {
			if len(vars) == 0 {
				break
			}
			coefficients := q.Coefficients(v)
			for _, c := range slices.Backward(coefficients) {
				add(c)
				if d.Open || g.plainSigns(c.Terms()).Strict() {
					break
				}
			}
			if g.domain(v) != logic.Any {
				add(coefficients[0]) // the resultant with v itself
			}
			add(poly.Discriminant(p.w, q, v))
			for _, r := range level[:i] {
				add(poly.Resultant(p.w, q, r, v))
			}
		}
	}
}

// burden ranks variables for projection: low degree first, then few terms.
func burden(polys []*polynomial, v poly.Var) int {
	degree, terms := 0, 0
	for _, q := range polys {
		if d := q.Poly.Degree(v); d > 0 {
			degree, terms = max(degree, d), terms+len(q.terms)
		}
	}
	return degree<<20 + terms
}

// lift tests the cells above a point and reports whether core fails on all.
func (p *prover) lift(g, core *goal, d Decomposition, at algebraic.Point, level int) bool {
	if level == len(d.Order) {
		for _, v := range g.formula().Vars() {
			if !at.Has(v) {
				at = at.With(v, big.NewRat(int64(p.draw(g.domain(v), 1)), 1))
			}
		}
		p.offer(g, at)
		return false
	}
	cells, regular := p.cells(g, at, d.Order[level], d.Levels[level], core.factsOfLast(d.Order[:level+1]), !d.Open)
	// McCallum's theorem does not cover a polynomial that vanishes on a whole
	// fibre, except on the last level, where only its sign matters.
	empty := regular || level == len(d.Order)-1
	for _, cell := range cells {
		if p.solved() || p.rejected >= maxRejected {
			return false
		}
		empty = p.lift(g, core, d, cell, level+1) && empty
	}
	return empty
}

// cells extends a point by one value of v from each gap between the roots of
// the polynomials, and by the roots themselves if asked. It keeps the points
// that satisfy the facts. It reports false if a polynomial vanishes for all v.
func (p *prover) cells(g *goal, at algebraic.Point, v poly.Var, polys []poly.Poly, facts []fact, roots bool) (cells []algebraic.Point, regular bool) {
	regular = true
	cuts := []poly.Poly{poly.Variable(v)}
	var equation *poly.Poly
	for _, q := range polys {
		if !slices.ContainsFunc(q.Coefficients(v), func(c poly.Poly) bool { return at.Sign(p.w, c) != 0 }) {
			regular = false
			continue
		}
		if slices.ContainsFunc(facts, func(f fact) bool { return f.signs == logic.Zero && f.Poly.Equal(q) }) {
			equation = &q
		}
		cuts = append(cuts, q)
	}
	if equation != nil {
		cells, _ = at.Extend(p.w, v, *equation)
	} else {
		samples, _ := at.Sectors(p.w, v, cuts...)
		for _, s := range samples {
			cells = append(cells, at.With(v, s))
		}
		for i := 0; roots && i < len(cuts); i++ {
			sections, _ := at.Extend(p.w, v, cuts[i])
			cells = append(cells, sections...)
		}
	}
	return slices.DeleteFunc(cells, func(cell algebraic.Point) bool {
		fails := func(f fact) bool { return logic.SignOf(cell.Sign(p.w, f.Poly))&f.signs == 0 }
		return logic.SignOf(cell.Sign(p.w, poly.Variable(v)))&g.domain(v) == 0 || slices.ContainsFunc(facts, fails)
	}), regular
}
